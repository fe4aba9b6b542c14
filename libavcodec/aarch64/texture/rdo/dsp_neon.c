/*
 * Texture RDO: NEON kernels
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
#include <arm_neon.h>

#include "libavutil/aarch64/cpu.h"
#include "libavutil/attributes.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"

#include "libavcodec/texture/rdo/dsp.h"
#include "libavcodec/texture/enc/dsp.h"

/* A vector holds half of a block's pixels, or half of a group's entries. */
#define HALF_PIXELS (RDO_PIXELS / 2)
#define HALF_LANES  (RDO_LANES / 2)

static av_always_inline int16x8_t load(const RDOPixels *pixels, int channel, int first)
{
    return vld1q_s16(pixels->channels[channel].v + first);
}

/* GCC takes the signed forms of these never to wrap around. */
static av_always_inline int16x8_t add(int16x8_t a, int16x8_t b)
{
    return vreinterpretq_s16_u16(vaddq_u16(vreinterpretq_u16_s16(a), vreinterpretq_u16_s16(b)));
}

static av_always_inline int16x8_t subtract(int16x8_t a, int16x8_t b)
{
    return vreinterpretq_s16_u16(vsubq_u16(vreinterpretq_u16_s16(a), vreinterpretq_u16_s16(b)));
}

/** The table lookup that gives each pixel its subset's word. */
static av_always_inline uint8x16_t subset_lookup(const RDORamp *ramp, int first)
{
    return vreinterpretq_u8_u16(vmlaq_n_u16(vdupq_n_u16(0x0100), vmovl_u8(vld1_u8(ramp->subsets + first)), 0x0202));
}

static av_always_inline int16x8_t spread(const int16_t values[RDO_MAX_SUBSETS], uint8x16_t lookup)
{
    const int16x8_t table = vcombine_s16(vld1_s16(values), vdup_n_s16(0));

    return vreinterpretq_s16_u8(vqtbl1q_u8(vreinterpretq_u8_s16(table), lookup));
}

static void reconstruct_neon(RDOPixels *dst, const RDOPixels *base, const RDORamp *ramp, const RDOVector *selectors)
{
    const uint16x8_t rounding = vdupq_n_u16(ramp->weight_unit / 2), mask = vdupq_n_u16(-ramp->weight_unit);

    UNROLLED
    for (int i = 0; i < RDO_PIXELS; i += HALF_PIXELS) {
        const uint8x16_t lookup = subset_lookup(ramp, i);
        const uint16x8_t exact = vmulq_n_u16(vreinterpretq_u16_s16(vld1q_s16(selectors->v + i)), ramp->selector_weight);
        const uint16x8_t weight = vandq_u16(vaddq_u16(exact, rounding), mask);
        const int16x8_t negated = vreinterpretq_s16_u16(vsubq_u16(vdupq_n_u16(0), weight));

        UNROLLED
        for (int c = 0; c < 4; c++) {
            int16x8_t start = add(load(base, c, i), spread(ramp->start[c], lookup));

            vst1q_s16(dst->channels[c].v + i, subtract(start, vqrdmulhq_s16(spread(ramp->span[c], lookup), negated)));
        }
    }
}

static void subtract_neon(RDOPixels *dst, const RDOPixels *a, const RDOPixels *b)
{
    UNROLLED
    for (int i = 0; i < RDO_PIXELS; i += HALF_PIXELS) {
        UNROLLED
        for (int c = 0; c < 4; c++)
            vst1q_s16(dst->channels[c].v + i, subtract(load(a, c, i), load(b, c, i)));
    }
}

static void fit_selectors_neon(RDOVector *selectors, const RDOPixels *pixels, const RDORamp *ramp)
{
    UNROLLED
    for (int i = 0; i < RDO_PIXELS; i += HALF_PIXELS) {
        const uint8x16_t lookup = subset_lookup(ramp, i);
        int32x4_t low = vdupq_n_s32(1 << (RDO_GAIN_BITS - 1)), high = low;
        uint16x8_t nearest;

        UNROLLED
        for (int c = 0; c < 4; c++) {
            int16x8_t offset = subtract(load(pixels, c, i), spread(ramp->start[c], lookup));
            int16x8_t gain   = spread(ramp->gain[c], lookup);

            low  = vmlal_s16(low, vget_low_s16(offset), vget_low_s16(gain));
            high = vmlal_high_s16(high, offset, gain);
        }
        nearest = vqmovun_high_s32(vqmovun_s32(vshrq_n_s32(low, RDO_GAIN_BITS)),
                                   vshrq_n_s32(high, RDO_GAIN_BITS));
        vst1q_s16(selectors->v + i,
                  vreinterpretq_s16_u16(vminq_u16(nearest, vmovl_u8(vld1_u8(ramp->selector_limit + i)))));
    }
}

static av_always_inline int32x4_t add_products(int32x4_t sums, int16x8_t a, int16x8_t b)
{
    return vmlal_high_s16(vmlal_s16(sums, vget_low_s16(a), vget_low_s16(b)), a, b);
}

/** The sum of the lanes of each of four vectors. */
static av_always_inline int32x4_t sum_each(const int32x4_t v[4])
{
    return vpaddq_s32(vpaddq_s32(v[0], v[1]), vpaddq_s32(v[2], v[3]));
}

static int64_t error_neon(const RDOTarget *target, const RDOPixels *a, const RDOPixels *b)
{
    int32x4_t squares = vdupq_n_s32(0), sums[4], totals;
    int16x8_t missed_locks = vdupq_n_s16(0);
    int64_t means;

    UNROLLED
    for (int c = 0; c < 4; c++) {
        sums[c] = vdupq_n_s32(0);
        UNROLLED
        for (int i = 0; i < RDO_PIXELS; i += HALF_PIXELS) {
            uint8x8_t shown = vqrshrun_n_s16(add(load(a, c, i), load(b, c, i)), TEXTURE_FRACTION_BITS);
            int16x8_t miss  = vreinterpretq_s16_u16(vshll_n_u8(shown, TEXTURE_FRACTION_BITS));

            miss         = subtract(miss, load(&target->source, c, i));
            missed_locks = vorrq_s16(missed_locks, vandq_s16(miss, load(&target->locked, c, i)));
            miss         = vqrdmulhq_s16(miss, load(&target->weights, c, i));
            squares      = add_products(squares, miss, miss);
            sums[c]      = vpadalq_s16(sums[c], miss);
        }
    }
    if (vmaxvq_u16(vreinterpretq_u16_s16(missed_locks)))
        return RDO_FORBIDDEN;

    totals = sum_each(sums);
    means  = vaddvq_s64(vmlal_high_s32(vmull_s32(vget_low_s32(totals), vget_low_s32(totals)), totals, totals));
    return vaddvq_u32(vreinterpretq_u32_s32(squares)) +
           FFMAX(means * RDO_MEAN_WEIGHT / RDO_PIXELS, target->mean_floor);
}

static void correlate_neon(int32_t sums[4], const RDOPixels *pixels, const RDOVector *factors)
{
    int32x4_t products[4];

    UNROLLED
    for (int c = 0; c < 4; c++) {
        products[c] = add_products(vdupq_n_s32(0), load(pixels, c, 0), vld1q_s16(factors->v));
        products[c] = add_products(products[c], load(pixels, c, HALF_PIXELS), vld1q_s16(factors->v + HALF_PIXELS));
    }
    vst1q_s32(sums, sum_each(products));
}

static void project_neon(RDOVector *dst, const RDOPixels *pixels, const int16_t axis[4])
{
    UNROLLED
    for (int i = 0; i < RDO_PIXELS; i += HALF_PIXELS) {
        int16x8_t sum = vdupq_n_s16(0);

        UNROLLED
        for (int c = 0; c < 4; c++)
            sum = add(sum, vqrdmulhq_n_s16(load(pixels, c, i), axis[c]));
        vst1q_s16(dst->v + i, sum);
    }
}

static av_always_inline void search_groups(uint32_t best[RDO_LANES], const RDOTable *table,
                                           const RDOQuery *query, int first, int last, int nb_pairs)
{
    static const uint32_t lanes[HALF_LANES] = { 0, 1, 2, 3 };
    uint32x4_t least[2] = { vld1q_u32(best), vld1q_u32(best + HALF_LANES) };
    uint32x4_t distances = vsubq_u32(vdupq_n_u32(query->position - first * RDO_LANES), vld1q_u32(lanes));

    for (int group = first; group <= last; group++) {
        const RDORow *rows = table->rows + (group & table->group_mask) * (nb_pairs + 1);

        UNROLLED
        for (int half = 0; half < 2; half++) {
            int32x4_t low = vdupq_n_s32(0), high = low;
            uint32x4_t ssd;

            UNROLLED
            for (int i = 0; i < nb_pairs; i++) {
                int16x8_t pair     = vreinterpretq_s16_u32(vdupq_n_u32(AV_RN32(query->features + 2 * i)));
                int16x8_t features = vld1q_s16(rows[i + 1].features[half * HALF_LANES]);

                low  = vmlal_s16(low, vget_low_s16(features), vget_low_s16(pair));
                high = vmlal_high_s16(high, features, pair);
            }
            ssd         = vreinterpretq_u32_s32(vld1q_s32(rows->biases + half * HALF_LANES));
            ssd         = vaddq_u32(ssd, vdupq_n_u32(query->bias));
            ssd         = vsubq_u32(ssd, vreinterpretq_u32_s32(vpaddq_s32(low, high)));
            ssd         = vsliq_n_u32(distances, vminq_u32(ssd, vdupq_n_u32(RDO_NO_MATCH)), RDO_DISTANCE_BITS);
            least[half] = vminq_u32(least[half], ssd);
            distances   = vsubq_u32(distances, vdupq_n_u32(HALF_LANES));
        }
    }
    vst1q_u32(best, least[0]);
    vst1q_u32(best + HALF_LANES, least[1]);
}

static void nearest_neon(uint32_t best[RDO_LANES], const RDOTable *table, const RDOQuery *query,
                         int first, int last)
{
    switch (table->nb_pairs) {
    case 4:  search_groups(best, table, query, first, last, 4);  break;
    case 8:  search_groups(best, table, query, first, last, 8);  break;
    default: search_groups(best, table, query, first, last, 10); break;
    }
}

av_cold void ff_rdo_dsp_init_aarch64(RDODSPContext *c)
{
    if (have_neon(av_get_cpu_flags())) {
        c->reconstruct   = reconstruct_neon;
        c->subtract      = subtract_neon;
        c->fit_selectors = fit_selectors_neon;
        c->error         = error_neon;
        c->correlate     = correlate_neon;
        c->project       = project_neon;
        c->nearest       = nearest_neon;
    }
}
