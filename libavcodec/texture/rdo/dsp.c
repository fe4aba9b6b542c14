/*
 * Texture RDO: kernels on one block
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

#include "libavcodec/texture/enc/dsp.h"
#include "dsp.h"

static av_always_inline int16_t multiply_rounded(int16_t value, int16_t factor)
{
    return (value * factor + (1 << 14)) >> 15;
}

static void reconstruct_c(RDOPixels *dst, const RDOPixels *base, const RDORamp *ramp, const RDOVector *selectors)
{
    for (int i = 0; i < RDO_PIXELS; i++) {
        const int subset = ramp->subsets[i];
        /* The weight is negated, because that of the far endpoint, 32768, fits int16_t only as -32768. */
        const int16_t weight = -((selectors->v[i] * ramp->selector_weight + ramp->weight_unit / 2) &
                                 -ramp->weight_unit);

        for (int c = 0; c < 4; c++)
            dst->channels[c].v[i] = base->channels[c].v[i] + ramp->start[c][subset] -
                                    multiply_rounded(ramp->span[c][subset], weight);
    }
}

static void subtract_c(RDOPixels *dst, const RDOPixels *a, const RDOPixels *b)
{
    for (int c = 0; c < 4; c++)
        for (int i = 0; i < RDO_PIXELS; i++)
            dst->channels[c].v[i] = a->channels[c].v[i] - b->channels[c].v[i];
}

static void fit_selectors_c(RDOVector *selectors, const RDOPixels *pixels, const RDORamp *ramp)
{
    for (int i = 0; i < RDO_PIXELS; i++) {
        const int subset = ramp->subsets[i];
        uint32_t sum     = 1 << (RDO_GAIN_BITS - 1);

        for (int c = 0; c < 4; c++)
            sum += (int16_t)(pixels->channels[c].v[i] - ramp->start[c][subset]) * ramp->gain[c][subset];
        selectors->v[i] = av_clip((int32_t)sum >> RDO_GAIN_BITS, 0, ramp->selector_limit[i]);
    }
}

static int64_t error_c(const RDOTarget *target, const RDOPixels *a, const RDOPixels *b)
{
    int64_t squared_sums = 0;
    uint32_t squares     = 0;
    int missed_locks     = 0;

    for (int c = 0; c < 4; c++) {
        int64_t sum = 0;

        for (int i = 0; i < RDO_PIXELS; i++) {
            int value = av_clip((int16_t)(a->channels[c].v[i] + b->channels[c].v[i]), 0, TEXTURE_MAX_SAMPLE);
            int miss  = ((value + TEXTURE_CODE_UNIT / 2) & -TEXTURE_CODE_UNIT) - target->source.channels[c].v[i];

            missed_locks |= miss & target->locked.channels[c].v[i];
            miss          = multiply_rounded(miss, target->weights.channels[c].v[i]);
            squares      += miss * miss;
            sum          += miss;
        }
        squared_sums += sum * sum;
    }
    if (missed_locks)
        return RDO_FORBIDDEN;
    return squares + FFMAX(RDO_MEAN_WEIGHT * squared_sums / RDO_PIXELS, target->mean_floor);
}

static void correlate_c(int32_t sums[4], const RDOPixels *pixels, const RDOVector *factors)
{
    for (int c = 0; c < 4; c++) {
        uint32_t sum = 0;

        for (int i = 0; i < RDO_PIXELS; i++)
            sum += pixels->channels[c].v[i] * factors->v[i];
        sums[c] = sum;
    }
}

static void project_c(RDOVector *dst, const RDOPixels *pixels, const int16_t axis[4])
{
    for (int i = 0; i < RDO_PIXELS; i++) {
        int sum = 0;

        for (int c = 0; c < 4; c++)
            sum += multiply_rounded(pixels->channels[c].v[i], axis[c]);
        dst->v[i] = sum;
    }
}

static void nearest_c(uint32_t best[RDO_LANES], const RDOTable *table, const RDOQuery *query,
                      int first, int last)
{
    for (int group = first; group <= last; group++) {
        const RDORow *rows = table->rows + (group & table->group_mask) * (table->nb_pairs + 1);

        for (int lane = 0; lane < RDO_LANES; lane++) {
            uint32_t distance = av_zero_extend(query->position - group * RDO_LANES - lane, RDO_DISTANCE_BITS);
            uint32_t ssd      = (uint32_t)rows[0].biases[lane] + query->bias;

            for (int i = 0; i < table->nb_pairs; i++) {
                ssd -= rows[i + 1].features[lane][0] * query->features[2 * i];
                ssd -= rows[i + 1].features[lane][1] * query->features[2 * i + 1];
            }
            best[lane] = FFMIN(best[lane], FFMIN(ssd, RDO_NO_MATCH) << RDO_DISTANCE_BITS | distance);
        }
    }
}

av_cold void ff_rdo_dsp_init(RDODSPContext *c)
{
    c->reconstruct   = reconstruct_c;
    c->subtract      = subtract_c;
    c->fit_selectors = fit_selectors_c;
    c->error         = error_c;
    c->correlate     = correlate_c;
    c->project       = project_c;
    c->nearest       = nearest_c;

#if ARCH_X86_64 && HAVE_AVX2
    ff_rdo_dsp_init_x86(c);
#elif ARCH_AARCH64 && HAVE_INTRINSICS_NEON
    ff_rdo_dsp_init_aarch64(c);
#endif
}
