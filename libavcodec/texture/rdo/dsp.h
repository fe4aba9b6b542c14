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
/**
 * @file
 * Samples are in 1/64 of a code value, as in a TextureStrip. A selector is a pixel's index renumbered
 * in order along the line from one endpoint to the other.
 *
 * Sums wrap around, so every version of a kernel gives the same result for any input.
 */

#ifndef AVCODEC_TEXTURE_RDO_DSP_H
#define AVCODEC_TEXTURE_RDO_DSP_H

#include <stdint.h>

#include "libavutil/mem_internal.h"

#define UNROLLED _Pragma("GCC unroll 16")

#define RDO_PIXELS      16
#define RDO_MAX_SUBSETS 4

#define RDO_GAIN_BITS 17

/** Errors are squared differences, and this is the error of one colour sample that is off by one code value. */
#define RDO_ERROR_UNIT 256

/** The error of a block that misses a locked sample. */
#define RDO_FORBIDDEN (INT64_C(1) << 50)

/** An error in a block's mean is added this many times more, because it shows as banding. */
#define RDO_MEAN_WEIGHT 2

#define RDO_LANES         8
#define RDO_DISTANCE_BITS 13
#define RDO_NO_MATCH      ((1u << (32 - RDO_DISTANCE_BITS)) - 1)

typedef struct RDOVector {
    DECLARE_ALIGNED(32, int16_t, v)[RDO_PIXELS];
} RDOVector;

typedef struct RDOPixels {
    RDOVector channels[4]; ///< red, green, blue, alpha
} RDOPixels;

/** What a block should look like. */
typedef struct RDOTarget {
    RDOPixels source;
    RDOPixels weights;  ///< for each sample's error, in 1/32768, from 0 to 12288
    RDOPixels locked;   ///< -1 for a sample that must come back exactly, else 0
    int64_t mean_floor; ///< a lower bound on the term for the error in the means
} RDOTarget;

/** The lines between a block's endpoints, one for each subset of its pixels. The arrays are [channel][subset]. */
typedef struct RDORamp {
    int16_t start[4][RDO_MAX_SUBSETS];
    int16_t span[4][RDO_MAX_SUBSETS];
    int16_t gain[4][RDO_MAX_SUBSETS];   ///< projects a sample to a selector, with RDO_GAIN_BITS fractional bits
    uint8_t subsets[RDO_PIXELS];
    uint8_t selector_limit[RDO_PIXELS]; ///< each pixel's largest selector, which is lower for an anchor
    uint16_t selector_weight;           ///< the interpolation weight of selector 1, in 1/32768
    uint16_t weight_unit;               ///< weights are rounded to a multiple of this power of two
} RDORamp;

/**
 * Feature vectors are stored in groups of RDO_LANES, transposed for SIMD. A row holds one pair of
 * features of each vector in the group, or their biases.
 */
typedef union RDORow {
    DECLARE_ALIGNED(32, int16_t, features)[RDO_LANES][2];
    int32_t biases[RDO_LANES]; ///< half the sum of the squared features, rounded up
} RDORow;

/** A ring buffer of groups. Each is a row of biases and then nb_pairs rows of features. */
typedef struct RDOTable {
    RDORow *rows;
    int nb_pairs; ///< 4, 8 or 10
    int group_mask;
} RDOTable;

typedef struct RDOQuery {
    int16_t features[20];
    int32_t bias;
    int position; ///< match distances are counted back from here
} RDOQuery;

typedef struct RDODSPContext {
    /** Interpolate each pixel from its selector, and add it to base's. dst may be base. */
    void (*reconstruct)(RDOPixels *dst, const RDOPixels *base, const RDORamp *ramp, const RDOVector *selectors);

    void (*subtract)(RDOPixels *dst, const RDOPixels *a, const RDOPixels *b);

    /** Find the selector that comes nearest to each pixel. */
    void (*fit_selectors)(RDOVector *selectors, const RDOPixels *pixels, const RDORamp *ramp);

    /** The weighted squared error of a + b, once rounded for an 8-bit display, or RDO_FORBIDDEN. */
    int64_t (*error)(const RDOTarget *target, const RDOPixels *a, const RDOPixels *b);

    /** Each channel's dot product with the factors. */
    void (*correlate)(int32_t sums[4], const RDOPixels *pixels, const RDOVector *factors);

    /** Each pixel's dot product with an axis that is in 1/32768. */
    void (*project)(RDOVector *dst, const RDOPixels *pixels, const int16_t axis[4]);

    /**
     * Search the groups from first to last. For each lane, best keeps the least key so far, which is
     * min(SSD / 2, RDO_NO_MATCH) << RDO_DISTANCE_BITS | match distance.
     */
    void (*nearest)(uint32_t best[RDO_LANES], const RDOTable *table, const RDOQuery *query,
                    int first, int last);
} RDODSPContext;

void ff_rdo_dsp_init(RDODSPContext *c);
void ff_rdo_dsp_init_x86(RDODSPContext *c);
void ff_rdo_dsp_init_aarch64(RDODSPContext *c);

#endif /* AVCODEC_TEXTURE_RDO_DSP_H */
