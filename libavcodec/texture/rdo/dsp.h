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
/**
 * @file
 * Samples are in 1/64 of a level, as in a TextureStrip. Sums wrap around, so
 * every version of a kernel gives the same result for any input.
 */

#ifndef AVCODEC_TEXTURE_RDO_DSP_H
#define AVCODEC_TEXTURE_RDO_DSP_H

#include <stdint.h>

#include "libavutil/mem_internal.h"

#define UNROLLED _Pragma("GCC unroll 16")

#define SHRINK_PIXELS      16
#define SHRINK_MAX_SUBSETS 4

#define SHRINK_GAIN_BITS   17

/** The error of a block that misses a locked sample. */
#define SHRINK_FORBIDDEN   (INT64_C(1) << 50)

/** An error in a block's mean counts this many more times, since it shows as a band. */
#define SHRINK_MEAN_WEIGHT 2

#define SHRINK_LANES       8
#define SHRINK_AGE_BITS    13
#define SHRINK_NO_MATCH    ((1u << (32 - SHRINK_AGE_BITS)) - 1)

typedef struct ShrinkVector {
    DECLARE_ALIGNED(32, int16_t, v)[SHRINK_PIXELS];
} ShrinkVector;

typedef struct ShrinkPixels {
    ShrinkVector channels[4]; ///< red, green, blue, alpha
} ShrinkPixels;

/** What a block should look like. */
typedef struct ShrinkTarget {
    ShrinkPixels source;
    ShrinkPixels weights;     ///< for each sample's error, in 1/32768, from 0 to 12288
    ShrinkPixels locked;      ///< -1 for a sample that must come back exactly, else 0
    int64_t mean_floor;       ///< the least that the error of the means counts as
} ShrinkTarget;

/** The lines through RGBA that a block's pixels lie on. The arrays are [channel][subset]. */
typedef struct ShrinkRamp {
    int16_t start[4][SHRINK_MAX_SUBSETS];
    int16_t span[4][SHRINK_MAX_SUBSETS];
    int16_t gain[4][SHRINK_MAX_SUBSETS]; ///< steps for each unit of a sample, with SHRINK_GAIN_BITS fractional bits
    uint8_t subsets[SHRINK_PIXELS];
    uint8_t last_step[SHRINK_PIXELS];    ///< the farthest that each pixel's index can go
    uint16_t step_share;                 ///< one step's share of the span, in 1/32768
    uint16_t share_unit;                 ///< shares are rounded to this power of two
} ShrinkRamp;

/** One row of a group: two features, or the bias, of each of its entries. */
typedef union ShrinkRow {
    DECLARE_ALIGNED(32, int16_t, features)[SHRINK_LANES][2];
    int32_t biases[SHRINK_LANES];        ///< half the sum of the squared features, rounded up
} ShrinkRow;

/** A ring of groups, each a row of biases and then nb_pairs rows of features. */
typedef struct ShrinkTable {
    ShrinkRow *rows;
    int nb_pairs;                        ///< 4, 8 or 10
    int group_mask;
} ShrinkTable;

typedef struct ShrinkQuery {
    int16_t features[20];
    int32_t bias;
    int position;                        ///< from which the ages of entries are counted
} ShrinkQuery;

typedef struct ShrinkDSPContext {
    /** Add to base the pixels that lie so many steps along the ramp. dst may be base. */
    void (*draw)(ShrinkPixels *dst, const ShrinkPixels *base, const ShrinkRamp *ramp, const ShrinkVector *steps);

    void (*subtract)(ShrinkPixels *dst, const ShrinkPixels *a, const ShrinkPixels *b);

    /** Find the step of the ramp that is nearest to each pixel. */
    void (*fit_steps)(ShrinkVector *steps, const ShrinkPixels *pixels, const ShrinkRamp *ramp);

    /** The weighted squared error of a + b, once rounded for an 8-bit display, or SHRINK_FORBIDDEN. */
    int64_t (*error)(const ShrinkTarget *target, const ShrinkPixels *a, const ShrinkPixels *b);

    /** Each channel's dot product with the factors. */
    void (*correlate)(int32_t sums[4], const ShrinkPixels *pixels, const ShrinkVector *factors);

    /** Each pixel's dot product with an axis that is in 1/32768. */
    void (*project)(ShrinkVector *dst, const ShrinkPixels *pixels, const int16_t axis[4]);

    /**
     * For each lane, keep in best the least key among the groups from first to last.
     * A key is min(squared distance / 2, SHRINK_NO_MATCH) << SHRINK_AGE_BITS | age.
     */
    void (*nearest)(uint32_t best[SHRINK_LANES], const ShrinkTable *table, const ShrinkQuery *query,
                    int first, int last);
} ShrinkDSPContext;

void ff_hap_shrink_dsp_init(ShrinkDSPContext *c);
void ff_hap_shrink_dsp_init_x86(ShrinkDSPContext *c);
void ff_hap_shrink_dsp_init_aarch64(ShrinkDSPContext *c);

#endif /* AVCODEC_TEXTURE_RDO_DSP_H */
