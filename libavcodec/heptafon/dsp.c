/*
 * Heptafon decoding kernels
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

#include "config.h"

#include "libavutil/attributes.h"
#include "libavutil/common.h"

#include "dsp.h"
#include "predict.h"

typedef int32_t SamplePair[HEPTAFON_CHANNELS];

static av_always_inline HeptafonHistory reconstruct_channel(SamplePair *dst, int ch, HeptafonHistory h,
                                                            const HeptafonChannelData *channel,
                                                            int predictor, int half_rate)
{
    for (int i = 0; i < HEPTAFON_UNIT_SAMPLES; i += 2) {
        int scale = channel->scale[i / HEPTAFON_HALF_UNIT];

        if (!half_rate)
            h = heptafon_reconstruct(h, predictor, channel->code[i], scale);
        h = heptafon_reconstruct(h, predictor, channel->code[i + 1], scale);
        dst[i][ch]     = half_rate ? heptafon_midpoint(h) : h.d2;
        dst[i + 1][ch] = h.d1;
    }
    return h;
}

static HeptafonHistory decode_channel(SamplePair *dst, int ch, HeptafonHistory h, const HeptafonUnit *unit)
{
    const HeptafonChannelData *channel = &unit->channel[ch];
    int half_rate = ff_heptafon_codings[unit->mode][ch].half_rate;

    /* Inline the loop once for each predictor, so that it does not branch on every sample. */
    switch (channel->predictor) {
    case HEPTAFON_HOLD:      return reconstruct_channel(dst, ch, h, channel, HEPTAFON_HOLD,      half_rate);
    case HEPTAFON_LINEAR:    return reconstruct_channel(dst, ch, h, channel, HEPTAFON_LINEAR,    half_rate);
    case HEPTAFON_QUADRATIC: return reconstruct_channel(dst, ch, h, channel, HEPTAFON_QUADRATIC, half_rate);
    default:                 return reconstruct_channel(dst, ch, h, channel, HEPTAFON_WEIGHTED,  half_rate);
    }
}

/** Convert the coded channels X and Y to left and right. */
static void rotate(SamplePair *samples, int rotation)
{
    for (int i = 0; i < HEPTAFON_SECTOR_SAMPLES && rotation != HEPTAFON_LEFT; i++) {
        uint32_t x = samples[i][HEPTAFON_X];
        uint32_t y = samples[i][HEPTAFON_Y];

        samples[i][0] = rotation == HEPTAFON_RIGHT ? y : x + y;
        samples[i][1] = rotation == HEPTAFON_RIGHT ? x : rotation == HEPTAFON_MID ? x - y : y - x;
    }
}

void ff_heptafon_synthesize(int32_t dst[HEPTAFON_SECTOR_SAMPLES][HEPTAFON_CHANNELS],
                            const HeptafonSector *sector)
{
    for (int ch = 0; ch < HEPTAFON_CHANNELS; ch++) {
        HeptafonHistory h = { 0 };

        for (int i = 0; i < HEPTAFON_RAW_SAMPLES; i++) {
            dst[i][ch] = sector->raw[i][ch];
            h = heptafon_push(h, dst[i][ch]);
        }
        for (int i = 0; i < HEPTAFON_UNITS; i++)
            h = decode_channel(dst + HEPTAFON_RAW_SAMPLES + i * HEPTAFON_UNIT_SAMPLES, ch, h, &sector->unit[i]);
    }
    rotate(dst, sector->rotation);
}

void ff_heptafon_decode_sectors(int16_t *dst, const uint8_t *src, int nb_sectors)
{
    for (; nb_sectors > 0; nb_sectors--, src += HEPTAFON_SECTOR_SIZE) {
        SamplePair samples[HEPTAFON_SECTOR_SAMPLES];
        HeptafonSector sector;

        ff_heptafon_read_sector(&sector, src);
        ff_heptafon_synthesize(samples, &sector);
        for (int i = 0; i < HEPTAFON_SECTOR_SAMPLES; i++) {
            *dst++ = av_clip_int16(samples[i][0]);
            *dst++ = av_clip_int16(samples[i][1]);
        }
    }
}

static void decode_groups_c(int16_t *dst, const uint8_t *src, int nb_groups)
{
    ff_heptafon_decode_sectors(dst, src, nb_groups * HEPTAFON_SECTOR_GROUP);
}

av_cold void ff_heptafon_dsp_init(HeptafonDSPContext *dsp)
{
    dsp->decode_groups = decode_groups_c;

#if ARCH_AARCH64 && HAVE_NEON
    ff_heptafon_dsp_init_aarch64(dsp);
#elif ARCH_X86_64 && HAVE_X86ASM
    ff_heptafon_dsp_init_x86(dsp);
#endif
}
