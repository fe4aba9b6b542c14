/*
 * Heptafon sector reading and writing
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

#include <string.h>

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "libavcodec/mathops.h"

#include "sector.h"

#define UNIT_WORDS (HEPTAFON_UNIT_DATA_SIZE / 4)

const HeptafonCoding ff_heptafon_codings[HEPTAFON_MODES][HEPTAFON_CHANNELS] = {
    [HEPTAFON_6BIT] = { { .high_bits = 2, .low_bits  = 4 }, { 0 } },
    [HEPTAFON_3BIT] = { { .high_bits = 1, .low_bits  = 2 }, { .high_bits = 1, .low_bits = 2, .shared = 1 } },
    [HEPTAFON_YSUB] = { { .low_bits  = 4 },                 { .high_bits = 4, .half_rate = 1 } },
    [HEPTAFON_XSUB] = { { .high_bits = 4, .half_rate = 1 }, { .low_bits  = 4 } },
};

/* The position of the lowest bit of code i's high part in word 0, and of its low part in word 1 or 2. */
static int high_position(HeptafonCoding coding, int i)
{
    return 32 - 2 * (i - coding.half_rate) - (coding.high_bits << coding.shared);
}

static int low_position(HeptafonCoding coding, int i)
{
    return 32 - 4 * (i % HEPTAFON_HALF_UNIT) - (coding.low_bits << coding.shared);
}

static av_always_inline void read_codes(int8_t *code, const uint32_t *words, HeptafonCoding coding)
{
    int bits = coding.high_bits + coding.low_bits;

    memset(code, 0, HEPTAFON_UNIT_SAMPLES);
    for (int i = coding.half_rate; bits && i < HEPTAFON_UNIT_SAMPLES; i += 1 + coding.half_rate) {
        uint32_t low_word = words[1 + i / HEPTAFON_HALF_UNIT];
        unsigned high = 0, low = 0;

        if (coding.high_bits)
            high = av_zero_extend(words[0] >> high_position(coding, i), coding.high_bits);
        if (coding.low_bits)
            low  = av_zero_extend(low_word >> low_position(coding, i), coding.low_bits);
        code[i] = sign_extend(high << coding.low_bits | low, bits);
    }
}

static void write_codes(uint32_t *words, const int8_t *code, HeptafonCoding coding)
{
    for (int i = coding.half_rate; i < HEPTAFON_UNIT_SAMPLES; i += 1 + coding.half_rate) {
        uint32_t *low_word = &words[1 + i / HEPTAFON_HALF_UNIT];

        if (coding.high_bits)
            words[0]  |= av_zero_extend(code[i] >> coding.low_bits, coding.high_bits) << high_position(coding, i);
        if (coding.low_bits)
            *low_word |= av_zero_extend(code[i], coding.low_bits) << low_position(coding, i);
    }
}

static av_always_inline void read_unit_codes(HeptafonUnit *unit, const uint32_t *words, int mode)
{
    read_codes(unit->channel[HEPTAFON_X].code, words, ff_heptafon_codings[mode][HEPTAFON_X]);
    read_codes(unit->channel[HEPTAFON_Y].code, words, ff_heptafon_codings[mode][HEPTAFON_Y]);
}

static void read_unit(HeptafonUnit *unit, unsigned params, const uint8_t *data)
{
    const uint32_t words[UNIT_WORDS] = { AV_RL32(data), AV_RL32(data + 4), AV_RL32(data + 8) };
    HeptafonChannelData *x = &unit->channel[HEPTAFON_X];
    HeptafonChannelData *y = &unit->channel[HEPTAFON_Y];

    x->scale[0]  = params & 15;
    x->scale[1]  = x->scale[0] + heptafon_ride(params);
    y->scale[0]  = params >> 4 & 15;
    y->scale[1]  = y->scale[0];
    x->predictor = params >>  8 & 3;
    y->predictor = params >> 10 & 3;
    unit->mode   = params >> 12 & 3;

    /* Inline the reader once for each mode, so that the field widths are constants. */
    switch (unit->mode) {
    case HEPTAFON_6BIT: read_unit_codes(unit, words, HEPTAFON_6BIT); break;
    case HEPTAFON_3BIT: read_unit_codes(unit, words, HEPTAFON_3BIT); break;
    case HEPTAFON_YSUB: read_unit_codes(unit, words, HEPTAFON_YSUB); break;
    case HEPTAFON_XSUB: read_unit_codes(unit, words, HEPTAFON_XSUB); break;
    }
}

static void write_unit(uint8_t *params, uint8_t *data, const HeptafonUnit *unit)
{
    const HeptafonChannelData *x = &unit->channel[HEPTAFON_X];
    const HeptafonChannelData *y = &unit->channel[HEPTAFON_Y];
    uint32_t words[UNIT_WORDS] = { 0 };
    int ride = x->scale[1] - x->scale[0];

    AV_WL16(params, x->scale[0] | y->scale[0] << 4 | x->predictor << 8 | y->predictor << 10 |
                    unit->mode << 12 | (ride - HEPTAFON_MIN_RIDE) << 14);
    for (int ch = 0; ch < HEPTAFON_CHANNELS; ch++)
        write_codes(words, unit->channel[ch].code, ff_heptafon_codings[unit->mode][ch]);
    for (int i = 0; i < UNIT_WORDS; i++)
        AV_WL32(data + 4 * i, words[i]);
}

void ff_heptafon_read_sector(HeptafonSector *sector, const uint8_t *src)
{
    sector->rotation = src[HEPTAFON_ROTATION_OFFSET] % HEPTAFON_ROTATIONS;
    for (int i = 0; i < HEPTAFON_RAW_SAMPLES; i++)
        for (int ch = 0; ch < HEPTAFON_CHANNELS; ch++)
            sector->raw[i][ch] = sign_extend(AV_RL16(src + HEPTAFON_RAW_OFFSET + 4 * i + 2 * ch), 16);
    for (int i = 0; i < HEPTAFON_UNITS; i++)
        read_unit(&sector->unit[i], AV_RL16(src + HEPTAFON_PARAMS_OFFSET + 2 * i),
                  src + HEPTAFON_DATA_OFFSET + HEPTAFON_UNIT_DATA_SIZE * i);
}

void ff_heptafon_write_sector(uint8_t *dst, const HeptafonSector *sector)
{
    memset(dst, 0, HEPTAFON_PARAMS_OFFSET);
    dst[HEPTAFON_ROTATION_OFFSET] = sector->rotation;
    for (int i = 0; i < HEPTAFON_RAW_SAMPLES; i++)
        for (int ch = 0; ch < HEPTAFON_CHANNELS; ch++)
            AV_WL16(dst + HEPTAFON_RAW_OFFSET + 4 * i + 2 * ch, sector->raw[i][ch]);
    for (int i = 0; i < HEPTAFON_UNITS; i++)
        write_unit(dst + HEPTAFON_PARAMS_OFFSET + 2 * i,
                   dst + HEPTAFON_DATA_OFFSET + HEPTAFON_UNIT_DATA_SIZE * i, &sector->unit[i]);
}
