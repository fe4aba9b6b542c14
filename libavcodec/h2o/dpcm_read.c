/*
 * H2O compressed audio: reading a payload
 *
 * This file is part of FFmpeg.
 *
 * FFmpeg is free software; you can redistribute it and/or
 * modify it under the terms of the GNU Lesser General Public
 * License as published by the Free Software Foundation; either
 * version 2.1 of the License, or (at your option) any later version.
 *
 * FFmpeg is distributed in the hope that it will be useful,
 * but WITHOUT ANY WARRANTY; without even the implied warranty of
 * MERCHANTABILITY or FITNESS FOR A PARTICULAR PURPOSE.  See the GNU
 * Lesser General Public License for more details.
 *
 * You should have received a copy of the GNU Lesser General Public
 * License along with FFmpeg; if not, write to the Free Software
 * Foundation, Inc., 51 Franklin Street, Fifth Floor, Boston, MA 02110-1301 USA
 */

#define BITSTREAM_READER_LE
#include "libavcodec/get_bits.h"
#include "libavcodec/mathops.h"

#include "dpcm.h"

#define MAX_SPARE_BYTES 64

typedef struct Channel {
    unsigned sample;
    int width;
    int repeats;
} Channel;

typedef struct Payload {
    GetBitContext gb;
    Channel channels[H2O_DPCM_MAX_CHANNELS];
    int shift;
} Payload;

static const char *open_payload(Payload *p, H2OAudioFormat format, const uint8_t *data, int size)
{
    if (init_get_bits8(&p->gb, data, size) < 0 ||
        get_bits_left(&p->gb) < 8 + format.channels * (4 + format.depth))
        return "it is too short for its header";
    if ((get_bits(&p->gb, 4) & (H2O_DPCM_STEREO | H2O_DPCM_8_BITS)) != h2o_dpcm_flags(format))
        return "its channels or depth differ from the stream's";

    p->shift = get_bits(&p->gb, 4);
    for (int ch = 0; ch < format.channels; ch++) {
        p->channels[ch].width   = get_bits(&p->gb, 4) + 1;
        p->channels[ch].sample  = get_bits(&p->gb, format.depth);
        /* The first turn outputs that sample. */
        p->channels[ch].repeats = 1;
    }
    return NULL;
}

/* Returns 0 at the end of the payload. */
static av_always_inline int obey_escape(GetBitContext *gb, Channel *c, enum H2ODpcmEscape escape)
{
    int command;

    if (escape != H2O_ESCAPE_COMMAND) {
        c->width = av_clip(c->width + (escape == H2O_ESCAPE_WIDEN ? 1 : -1),
                           H2O_DPCM_MIN_WIDTH, H2O_DPCM_MAX_WIDTH);
        return 1;
    }
    command = get_bits(gb, 4);
    if (command == H2O_COMMAND_REPEAT)
        c->repeats = get_bits(gb, 8);
    else
        c->width = command + 1;
    return command != H2O_COMMAND_END;
}

/* Returns 0 at the end of the payload or of the data. */
static av_always_inline int take_turn(GetBitContext *gb, Channel *c, int depth)
{
    while (!c->repeats) {
        const unsigned field = get_bits(gb, c->width);
        const int escape = 2 * field == 1U << c->width ? get_bits(gb, 2) : H2O_ESCAPE_NONE;

        if (escape == H2O_ESCAPE_NONE) {
            c->sample = (c->width == depth ? 0 : c->sample) + sign_extend(field, c->width);
            return get_bits_left(gb) >= 0;
        }
        if (!obey_escape(gb, c, escape) || get_bits_left(gb) < 0)
            return 0;
    }
    c->repeats--;
    return 1;
}

/* Returns how many turns were taken by all channels. */
static av_always_inline int take_turns(Payload *p, void *samples, int max_turns, int channels, int depth)
{
    for (int turn = 0; turn < max_turns; turn++) {
        for (int ch = 0; ch < channels; ch++) {
            Channel *c = &p->channels[ch];

            if (!take_turn(&p->gb, c, depth))
                return turn;
            if (samples && depth == 8)
                ((uint8_t  *)samples)[turn * channels + ch] = c->sample << p->shift;
            else if (samples)
                ((uint16_t *)samples)[turn * channels + ch] = c->sample << p->shift;
        }
    }
    return max_turns;
}

/* Damaged bits can look like the end mark. Only zeros, or a few other bytes, may follow a true one. */
static int ends_early(const GetBitContext *gb, const uint8_t *data, int size)
{
    for (int i = get_bits_count(gb) / 8 + 1 + MAX_SPARE_BYTES; i < size; i++)
        if (data[i])
            return 1;
    return 0;
}

int ff_h2o_dpcm_count(H2OAudioFormat format, const uint8_t *data, int size, const char **damage)
{
    const int limit = H2O_DPCM_MAX_SAMPLES / format.channels;
    Payload p = { 0 };
    int count;

    if ((*damage = open_payload(&p, format, data, size)))
        return 0;
    count = format.channels == 1 ? take_turns(&p, NULL, limit + 1, 1, format.depth)
                                 : take_turns(&p, NULL, limit + 1, 2, format.depth);
    if (count > limit) {
        *damage = "it holds more than 16777216 samples";
        return 0;
    }
    /* A payload may also just run out, without an end mark. */
    if (ends_early(&p.gb, data, size))
        *damage = "it goes on after its end mark";
    return count;
}

void ff_h2o_dpcm_decode(void *samples, int nb_samples, H2OAudioFormat format,
                        const uint8_t *data, int size)
{
    Payload p = { 0 };

    if (open_payload(&p, format, data, size))
        return;
    if (format.channels == 1)
        take_turns(&p, samples, nb_samples, 1, format.depth);
    else
        take_turns(&p, samples, nb_samples, 2, format.depth);
}
