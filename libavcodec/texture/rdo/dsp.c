/*
 * Hap shrinking: kernels on one block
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

static void draw_c(ShrinkPixels *dst, const ShrinkPixels *base, const ShrinkRamp *ramp, const ShrinkVector *steps)
{
    for (int i = 0; i < SHRINK_PIXELS; i++) {
        const int subset = ramp->subsets[i];
        /* Negated, since the whole span, 32768, fits int16_t only as -32768. */
        const int16_t share = -((steps->v[i] * ramp->step_share + ramp->share_unit / 2) & -ramp->share_unit);

        for (int c = 0; c < 4; c++)
            dst->channels[c].v[i] = base->channels[c].v[i] + ramp->start[c][subset] -
                                    multiply_rounded(ramp->span[c][subset], share);
    }
}

static void subtract_c(ShrinkPixels *dst, const ShrinkPixels *a, const ShrinkPixels *b)
{
    for (int c = 0; c < 4; c++)
        for (int i = 0; i < SHRINK_PIXELS; i++)
            dst->channels[c].v[i] = a->channels[c].v[i] - b->channels[c].v[i];
}

static void fit_steps_c(ShrinkVector *steps, const ShrinkPixels *pixels, const ShrinkRamp *ramp)
{
    for (int i = 0; i < SHRINK_PIXELS; i++) {
        const int subset = ramp->subsets[i];
        uint32_t sum     = 1 << (SHRINK_GAIN_BITS - 1);

        for (int c = 0; c < 4; c++)
            sum += (int16_t)(pixels->channels[c].v[i] - ramp->start[c][subset]) * ramp->gain[c][subset];
        steps->v[i] = av_clip((int32_t)sum >> SHRINK_GAIN_BITS, 0, ramp->last_step[i]);
    }
}

static int64_t error_c(const ShrinkTarget *target, const ShrinkPixels *a, const ShrinkPixels *b)
{
    int64_t squared_sums = 0;
    uint32_t squares     = 0;
    int missed_locks     = 0;

    for (int c = 0; c < 4; c++) {
        int64_t sum = 0;

        for (int i = 0; i < SHRINK_PIXELS; i++) {
            int value = av_clip((int16_t)(a->channels[c].v[i] + b->channels[c].v[i]), 0, TEXTURE_MAX_SAMPLE);
            int miss  = ((value + TEXTURE_LEVEL / 2) & -TEXTURE_LEVEL) - target->source.channels[c].v[i];

            missed_locks |= miss & target->locked.channels[c].v[i];
            miss          = multiply_rounded(miss, target->weights.channels[c].v[i]);
            squares      += miss * miss;
            sum          += miss;
        }
        squared_sums += sum * sum;
    }
    if (missed_locks)
        return SHRINK_FORBIDDEN;
    return squares + FFMAX(SHRINK_MEAN_WEIGHT * squared_sums / SHRINK_PIXELS, target->mean_floor);
}

static void correlate_c(int32_t sums[4], const ShrinkPixels *pixels, const ShrinkVector *factors)
{
    for (int c = 0; c < 4; c++) {
        uint32_t sum = 0;

        for (int i = 0; i < SHRINK_PIXELS; i++)
            sum += pixels->channels[c].v[i] * factors->v[i];
        sums[c] = sum;
    }
}

static void project_c(ShrinkVector *dst, const ShrinkPixels *pixels, const int16_t axis[4])
{
    for (int i = 0; i < SHRINK_PIXELS; i++) {
        int sum = 0;

        for (int c = 0; c < 4; c++)
            sum += multiply_rounded(pixels->channels[c].v[i], axis[c]);
        dst->v[i] = sum;
    }
}

static void nearest_c(uint32_t best[SHRINK_LANES], const ShrinkTable *table, const ShrinkQuery *query,
                      int first, int last)
{
    for (int group = first; group <= last; group++) {
        const ShrinkRow *rows = table->rows + (group & table->group_mask) * (table->nb_pairs + 1);

        for (int lane = 0; lane < SHRINK_LANES; lane++) {
            uint32_t age      = av_zero_extend(query->position - group * SHRINK_LANES - lane, SHRINK_AGE_BITS);
            uint32_t distance = (uint32_t)rows[0].biases[lane] + query->bias;

            for (int i = 0; i < table->nb_pairs; i++) {
                distance -= rows[i + 1].features[lane][0] * query->features[2 * i];
                distance -= rows[i + 1].features[lane][1] * query->features[2 * i + 1];
            }
            best[lane] = FFMIN(best[lane], FFMIN(distance, SHRINK_NO_MATCH) << SHRINK_AGE_BITS | age);
        }
    }
}

av_cold void ff_hap_shrink_dsp_init(ShrinkDSPContext *c)
{
    c->draw      = draw_c;
    c->subtract  = subtract_c;
    c->fit_steps = fit_steps_c;
    c->error     = error_c;
    c->correlate = correlate_c;
    c->project   = project_c;
    c->nearest   = nearest_c;

#if ARCH_X86_64 && HAVE_AVX2
    ff_hap_shrink_dsp_init_x86(c);
#elif ARCH_AARCH64 && HAVE_INTRINSICS_NEON
    ff_hap_shrink_dsp_init_aarch64(c);
#endif
}
