/*
 * H2O compressed audio: writing a payload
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

#include <limits.h>

#define BITSTREAM_WRITER_LE
#include "libavutil/common.h"
#include "libavutil/intmath.h"

#include "libavcodec/mathops.h"
#include "libavcodec/put_bits.h"

#include "dpcm.h"

#define PLAN_STEPS   512
#define MAX_REPEATS  255
#define ESCAPE_BITS  2
#define COMMAND_BITS (ESCAPE_BITS + 4)
#define REPEAT_BITS  (COMMAND_BITS + 8)
#define IMPOSSIBLE   (INT_MAX / 2)

typedef struct Source {
    const void *samples;
    int nb_samples;
    H2OAudioFormat format;
    int shift;
} Source;

/** One sample, or a row of samples that equal the one before them */
typedef struct Step {
    int sample;
    int delta;
    int count;
} Step;

typedef struct Channel {
    int index;
    int width;
    Step step;
    int turns_left;            ///< of that step
    int is_repeat;             ///< they need no more bits
    uint8_t plan[PLAN_STEPS];  ///< the width for each of the next steps
    int planned, done;
} Channel;

static av_always_inline unsigned stored_sample(const Source *s, int index)
{
    return s->format.depth == 8 ? ((const uint8_t  *)s->samples)[index]
                                : ((const uint16_t *)s->samples)[index];
}

static av_always_inline int get_sample(const Source *s, int channel, int turn)
{
    return stored_sample(s, turn * s->format.channels + channel) >> s->shift;
}

static int common_shift(const Source *s)
{
    unsigned bits = 1U << (s->format.depth - 1);

    for (int i = 0; i < s->nb_samples * s->format.channels && !(bits & 1); i++)
        bits |= stored_sample(s, i);
    return ff_ctz(bits);
}

static av_always_inline Step get_step(const Source *s, int channel, int turn)
{
    const int sample = get_sample(s, channel, turn);
    /* Bits that the shift pushes out are free, so the difference may wrap. */
    const int delta  = sign_extend(sample - get_sample(s, channel, turn - 1), s->format.depth - s->shift);
    int count = 1;

    while (!delta && count < MAX_REPEATS && turn + count < s->nb_samples &&
           get_sample(s, channel, turn + count) == sample)
        count++;
    return (Step) { sample, delta, count };
}

static av_always_inline int step_field(const Step *step, int width, int depth)
{
    return width == depth ? sign_extend(step->sample, depth) : step->delta;
}

static av_always_inline int plain_bits(const Step *step, int width, int depth)
{
    const int field = step_field(step, width, depth), top = 1 << (width - 1);

    if (field < -top || field >= top)
        return IMPOSSIBLE;
    return step->count * (width + (field == -top ? ESCAPE_BITS : 0));
}

static av_always_inline int is_better_repeated(const Step *step, int width, int depth)
{
    return step->count > 1 && width + REPEAT_BITS < plain_bits(step, width, depth);
}

static int cheapest_width(const int *bits, int depth, int escape_counts)
{
    int best = H2O_DPCM_MIN_WIDTH;

    for (int width = best + 1; width <= depth; width++)
        if (bits[width] + escape_counts * width < bits[best] + escape_counts * best)
            best = width;
    return best;
}

/* One Viterbi step: from the fewest bits that reach each width before it, find those after it. */
static av_always_inline void weigh_step(int *after, uint8_t *from, const int *before, const Step *step, int depth)
{
    const int far = cheapest_width(before, depth, 1);

    for (int width = H2O_DPCM_MIN_WIDTH; width <= depth; width++) {
        const int own = is_better_repeated(step, width, depth) ? width + REPEAT_BITS
                                                               : plain_bits(step, width, depth);
        int best = before[width], source = width;

        after[width] = IMPOSSIBLE;
        if (own == IMPOSSIBLE)
            continue;
        for (int near = width - 1; near <= width + 1; near += 2) {
            if (before[near] + near + ESCAPE_BITS < best) {
                best   = before[near] + near + ESCAPE_BITS;
                source = near;
            }
        }
        if (width > H2O_DPCM_MIN_WIDTH && before[far] + far + COMMAND_BITS < best) {
            best   = before[far] + far + COMMAND_BITS;
            source = far;
        }
        after[width] = FFMIN(best + own, IMPOSSIBLE);
        from[width]  = source;
    }
}

/* Finds the widths that take the fewest bits for the next steps. Before the first, any width is free. */
static void plan_widths(Channel *c, const Source *s, int turn)
{
    const int depth = s->format.depth, is_first = !c->width;
    uint8_t from[PLAN_STEPS][H2O_DPCM_MAX_WIDTH + 1];
    int bits[2][H2O_DPCM_MAX_WIDTH + 2];
    int steps = 0, width;

    for (width = 0; width < FF_ARRAY_ELEMS(bits[0]); width++) {
        const int is_free = is_first ? width >= H2O_DPCM_MIN_WIDTH && width <= depth : width == c->width;

        bits[0][width] = is_free ? 0 : IMPOSSIBLE;
        bits[1][width] = IMPOSSIBLE;
    }
    for (; steps < PLAN_STEPS && turn < s->nb_samples; steps++) {
        const Step step = get_step(s, c->index, turn);

        weigh_step(bits[~steps & 1], from[steps], bits[steps & 1], &step, depth);
        turn += step.count;
    }

    c->planned = steps;
    c->done    = 0;
    width      = cheapest_width(bits[steps & 1], depth, 0);
    while (steps--) {
        c->plan[steps] = width;
        width          = from[steps][width];
    }
    c->width = width;
}

static void put_escape(PutBitContext *pb, int width, enum H2ODpcmEscape escape)
{
    put_bits(pb, width, (1 << width) / 2);
    put_bits(pb, ESCAPE_BITS, escape);
}

static void put_command(PutBitContext *pb, int width, int command)
{
    put_escape(pb, width, H2O_ESCAPE_COMMAND);
    put_bits(pb, COMMAND_BITS - ESCAPE_BITS, command);
}

static void put_width(PutBitContext *pb, Channel *c, int width)
{
    if (FFABS(width - c->width) == 1)
        put_escape(pb, c->width, width > c->width ? H2O_ESCAPE_WIDEN : H2O_ESCAPE_NARROW);
    else if (width != c->width)
        put_command(pb, c->width, width - 1);
    c->width = width;
}

static void put_field(PutBitContext *pb, int width, int field)
{
    if (2 * field == -(1 << width))
        put_escape(pb, width, H2O_ESCAPE_NONE);
    else
        put_sbits(pb, width, field);
}

static void put_turn(PutBitContext *pb, Channel *c, const Source *s, int turn)
{
    const int depth = s->format.depth;

    if (!c->turns_left) {
        if (c->done == c->planned)
            plan_widths(c, s, turn);
        put_width(pb, c, c->plan[c->done++]);

        c->step       = get_step(s, c->index, turn);
        c->turns_left = c->step.count;
        c->is_repeat  = is_better_repeated(&c->step, c->width, depth);
        if (c->is_repeat) {
            put_command(pb, c->width, H2O_COMMAND_REPEAT);
            put_bits(pb, REPEAT_BITS - COMMAND_BITS, c->step.count);
        }
    }
    if (!c->is_repeat)
        put_field(pb, c->width, step_field(&c->step, c->width, depth));
    c->turns_left--;
}

int ff_h2o_dpcm_encode(uint8_t *dst, H2OAudioFormat format, const void *samples, int nb_samples)
{
    Source s = { samples, nb_samples, format };
    Channel channels[H2O_DPCM_MAX_CHANNELS] = { { .index = 0 }, { .index = 1 } };
    PutBitContext pb;

    s.shift = common_shift(&s);
    init_put_bits(&pb, dst, h2o_dpcm_max_size(format, nb_samples));
    put_bits(&pb, 4, h2o_dpcm_flags(format));
    put_bits(&pb, 4, s.shift);
    for (int ch = 0; ch < format.channels; ch++) {
        plan_widths(&channels[ch], &s, 1);
        put_bits(&pb, 4, channels[ch].width - 1);
        put_bits(&pb, format.depth, get_sample(&s, ch, 0));
    }

    for (int turn = 1; turn < nb_samples; turn++)
        for (int ch = 0; ch < format.channels; ch++)
            put_turn(&pb, &channels[ch], &s, turn);

    put_command(&pb, channels[0].width, H2O_COMMAND_END);
    flush_put_bits(&pb);
    return put_bytes_output(&pb);
}
