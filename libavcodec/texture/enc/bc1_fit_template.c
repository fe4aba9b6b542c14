/*
 * Texture encoding: principal axis and least-squares fit of a BC1 or BC3 colour block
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
 * Endpoints are held quantised, from 0 to max_quant(): 5 bits for red and blue,
 * and 6 for green. A quantiser step is the distance between two such values.
 * Indices are linear, as indices_template.c describes.
 */

#ifndef AVCODEC_TEXTURE_ENC_BC1_FIT_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC1_FIT_TEMPLATE_C

#include "dsp.h"
#include "indices_template.c"
#include "single_color.h"

#define ALL_INDICES_1 0x55555555

enum ColorMode {
    COLOR_RGB4,  ///< four RGB colours
    COLOR_RGB3,  ///< BC1's three-colour mode; its fourth entry, black, is never used
    COLOR_COCG,  ///< four colours, with scaled Co in red and scaled Cg in green
};

typedef struct ColorBlock {
    Pairs      samples[3][NB_PAIRS];
    Lanes      sum[3];
    FloatLanes mean[3];     ///< in quantiser steps
    Projection proj;        ///< the pixels, projected on the principal axis
    FloatLanes mean_weight; ///< weight of the mean's squared error; 16, the pixel count, is neutral
} ColorBlock;

typedef struct ColorFit {
    FloatLanes endpoint[3][2]; ///< quantised, as [channel][first or second]
    Lanes      indices;        ///< two bits for each pixel, placed as index_shift() says
    FloatLanes error;          ///< weighted squared error, minus a term that is the same for all fits
} ColorFit;

/** A fixed-point linear function from a colour to an index. */
typedef struct ColorMap {
    Pairs factors[3], offset;
} ColorMap;

#define COLOR_MAP_FRAC_BITS 6

/** What a least-squares fit of the endpoints needs to know of some indices. */
typedef struct ColorSums {
    IndexStats stats;
    FloatLanes covariance[3]; ///< of each channel with the index, in quantiser steps, summed over the pixels
    Lanes      indices;       ///< as in ColorFit
} ColorSums;

LANES_INLINE int nb_channels(enum ColorMode mode)
{
    return mode == COLOR_COCG ? 2 : 3;
}

LANES_INLINE int max_index(enum ColorMode mode)
{
    return mode == COLOR_RGB3 ? 2 : 3;
}

LANES_INLINE int max_quant(int c)
{
    return c == 1 ? 63 : 31;
}

/** The factor that converts samples to quantiser steps. */
LANES_INLINE float quant_per_sample(int c)
{
    return c == 1 ? 63.0f / TEXTURE_MAX_SAMPLE : 31.0f / TEXTURE_MAX_SAMPLE;
}

/**
 * The squared RGB error that results from an error of one code value in a channel. An error in Co moves red
 * and blue, so it counts twice. An error in Cg moves all three, but luma is fitted afterwards and absorbs part
 * of it, so it counts 8/3 rather than 3 times.
 */
LANES_INLINE float channel_weight(int c, enum ColorMode mode)
{
    return mode != COLOR_COCG ? 1 : c ? 8.0f / 3 : 2;
}

/** The squared RGB error that results from an error of one quantiser step in a channel. */
LANES_INLINE float quant_weight(int c, enum ColorMode mode)
{
    return channel_weight(c, mode) * (c == 1 ? 255.0f * 255 / (63 * 63) : 255.0f * 255 / (31 * 31));
}

/** The bit position of the indices of pair i, within each 16-bit half of ColorFit.indices. */
LANES_INLINE int index_shift(int i)
{
    return 4 * (i & 3) + 2 * (i >> 2);
}

LANES_INLINE Pairs unpack_indices(Lanes indices, int i)
{
    return (Pairs)indices >> index_shift(i) & 3;
}

LANES_INLINE FloatLanes quant_mean(const ColorBlock *block, int c)
{
    return to_float(block->sum[c]) * float_splat(quant_per_sample(c) / 16);
}

LANES_INLINE void find_means(ColorBlock *block, enum ColorMode mode)
{
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        block->sum[c]  = sum_samples(block->samples[c]);
        block->mean[c] = quant_mean(block, c);
    }
}

/**
 * Find the principal axis by power iteration on the covariance matrix. The iteration starts from the row of
 * the channel with the largest variance. The result is not normalised.
 */
LANES_INLINE void find_principal_axis(FloatLanes axis[3], const ColorBlock *block, int nb_rounds, enum ColorMode mode)
{
    DotSum products[3][3] = { 0 };
    FloatLanes covariance[3][3], max_variance;
    Pairs mean[3];

    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++)
        mean[c] = in_both_halves((block->sum[c] + 8) >> 4);
    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++) {
        UNROLLED
        for (int c = 0; c < nb_channels(mode); c++) {
            UNROLLED
            for (int d = 0; d <= c; d++)
                add_dot(&products[c][d], block->samples[c][i] - mean[c], block->samples[d][i] - mean[d]);
        }
    }
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        UNROLLED
        for (int d = 0; d <= c; d++)
            covariance[c][d] = covariance[d][c] = to_float(dot_total(&products[c][d]));
    }

    max_variance = covariance[0][0];
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        UNROLLED
        for (int d = 0; d < nb_channels(mode); d++)
            axis[d] = c ? float_pick(covariance[c][c] > max_variance, covariance[c][d], axis[d]) : covariance[0][d];
        max_variance = float_max(max_variance, covariance[c][c]);
    }
    UNROLLED
    for (int round = 0; round < nb_rounds; round++) {
        FloatLanes next[3];

        UNROLLED
        for (int c = 0; c < nb_channels(mode); c++) {
            next[c] = covariance[c][0] * axis[0];
            UNROLLED
            for (int d = 1; d < nb_channels(mode); d++)
                next[c] += covariance[c][d] * axis[d];
        }
        UNROLLED
        for (int c = 0; c < nb_channels(mode); c++)
            axis[c] = next[c];
    }
}

/** Project pair i on an axis: the sum over the channels of sample * factor / 32768, modulo 65536. */
LANES_INLINE Pairs project_pair(const ColorBlock *block, const Pairs factors[3], int i, enum ColorMode mode)
{
    Pairs position = pairs_scale(block->samples[0][i], factors[0]);

    UNROLLED
    for (int c = 1; c < nb_channels(mode); c++)
        position = pairs_wrapping_add(position, pairs_scale(block->samples[c][i], factors[c]));
    return position;
}

/** Convert an axis to factors for project_pair(), scaled so that no position overflows 16 bits. */
LANES_INLINE void scale_axis(Pairs factors[3], const FloatLanes axis[3], enum ColorMode mode)
{
    FloatLanes length = float_splat(0x1p-10f), scale;

    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++)
        length += float_abs(axis[c]);
    scale = (float)INT16_MAX / length;
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++)
        factors[c] = in_both_halves(to_int(axis[c] * scale));
}

/** Project all pixels on an axis, and set block->proj. */
LANES_INLINE void project_block(ColorBlock *block, const Pairs factors[3], enum ColorMode mode)
{
    Lanes low, high;

    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++)
        block->proj.positions[i] = project_pair(block, factors, i, mode);
    find_range(&low, &high, block->proj.positions);
    set_projection_range(&block->proj, low, high);
}

/** Find the factors that project the block on its principal axis, with nb_rounds of power iteration. */
LANES_INLINE void find_axis_factors(Pairs factors[3], const ColorBlock *block, int nb_rounds, enum ColorMode mode)
{
    FloatLanes axis[3];

    find_principal_axis(axis, block, nb_rounds, mode);
    scale_axis(factors, axis, mode);
}

LANES_INLINE Lanes pack_indices(const Pairs indices[NB_PAIRS])
{
    UnsignedPairs packed = { 0 };

    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++)
        packed |= (UnsignedPairs)indices[i] << index_shift(i);
    return (Lanes)packed;
}

LANES_INLINE void measure_indices(ColorSums *dst, const ColorBlock *block, const Pairs indices[NB_PAIRS],
                                  enum ColorMode mode)
{
    DotSum products[3] = { 0 };
    IndexSums sums     = { 0 };

    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++) {
        add_indices(&sums, indices[i]);
        UNROLLED
        for (int c = 0; c < nb_channels(mode); c++)
            add_dot(&products[c], indices[i], block->samples[c][i]);
    }
    dst->indices = pack_indices(indices);
    get_index_stats(&dst->stats, &sums, float_splat(1.0f / 16));
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++)
        dst->covariance[c] = (to_float(dot_total(&products[c])) - dst->stats.mean * to_float(block->sum[c])) *
                             float_splat(quant_per_sample(c));
}

/** Map each colour to the index of the nearest one in a fit's palette. */
LANES_INLINE void init_color_map(ColorMap *map, const ColorFit *fit, enum ColorMode mode)
{
    FloatLanes gradient[3], length = float_splat(0x1p-10f), origin = { 0 }, scale;

    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        FloatLanes span = fit->endpoint[c][1] - fit->endpoint[c][0];

        gradient[c] = span * float_splat(quant_weight(c, mode));
        length     += gradient[c] * span;
        origin     += gradient[c] * fit->endpoint[c][0];
    }
    scale = float_splat(max_index(mode) << COLOR_MAP_FRAC_BITS) / length;
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++)
        map->factors[c] = in_both_halves(round_to_int(gradient[c] * float_splat(quant_per_sample(c) * 32768) * scale));
    map->offset = in_both_halves(round_to_int(float_splat(((1 << COLOR_MAP_FRAC_BITS) - 1) * 0.5f) - origin * scale));
}

LANES_INLINE void map_colors(Pairs indices[NB_PAIRS], const ColorBlock *block, const ColorMap *map, enum ColorMode mode)
{
    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++) {
        const Pairs position = pairs_wrapping_add(project_pair(block, map->factors, i, mode), map->offset);

        indices[i] = pairs_clip(position >> COLOR_MAP_FRAC_BITS, 0, max_index(mode));
    }
}

/**
 * Fit quantised endpoints to fixed indices by least squares, and set the fit's error. In each channel the
 * span, which is the second endpoint minus the first, is rounded first. The pair is then positioned so as to
 * preserve the block's mean.
 *
 * @param nb_spans how many integer spans to try around the least-squares span
 */
LANES_INLINE void fit_endpoints(ColorFit *fit, const ColorBlock *block, const ColorSums *sums, int nb_spans,
                                enum ColorMode mode)
{
    /* Rescale the statistics so that the indices run from 0 to 1. */
    const FloatLanes per_index = float_splat(1.0f / max_index(mode)), *covariance = sums->covariance;
    const FloatLanes center    = sums->stats.mean * per_index;
    const FloatLanes scatter   = sums->stats.scatter * (per_index * per_index);
    const FloatLanes inverse   = sums->stats.inverse * float_splat(max_index(mode));

    fit->indices = sums->indices;
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        FloatLanes twice_cov = covariance[c] * (per_index + per_index);
        FloatLanes lowest    = float_round(covariance[c] * inverse - float_splat((float)(nb_spans - 1) / 2));
        FloatLanes min_error = { 0 };

        UNROLLED
        for (int i = 0; i < nb_spans; i++) {
            FloatLanes span  = i ? lowest + float_splat(i) : lowest;
            FloatLanes first = float_round(block->mean[c] - span * center);
            FloatLanes last  = float_clip(first + span, 0, max_quant(c));
            FloatLanes diff, error;

            first = float_clip(first, 0, max_quant(c));
            span  = last - first;
            diff  = first - block->mean[c] + span * center;
            error = span * (span * scatter - twice_cov) + diff * diff * block->mean_weight;

            fit->endpoint[c][0] = i ? float_pick(error < min_error, first, fit->endpoint[c][0]) : first;
            fit->endpoint[c][1] = i ? float_pick(error < min_error, last,  fit->endpoint[c][1]) : last;
            min_error           = i ? float_min(error, min_error) : error;
        }
        min_error *= float_splat(quant_weight(c, mode));
        fit->error = c ? fit->error + min_error : min_error;
    }
}

/** Find the closest two endpoints that interpolate to thirds / 3 quantiser steps at index 1. */
LANES_INLINE void endpoints_from_thirds(FloatLanes endpoint[2], FloatLanes thirds)
{
    endpoint[0] = float_round(thirds * (1.0f / 3));
    endpoint[1] = thirds - endpoint[0] * 2.0f;
}

/** Encode the block as its mean colour, rounded to a third of a quantiser step. Four-colour modes only. */
LANES_INLINE void fit_single_color(ColorFit *fit, const ColorBlock *block, enum ColorMode mode)
{
    FloatLanes error = { 0 };

    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        FloatLanes thirds = float_round(block->mean[c] * 3.0f);
        FloatLanes diff   = thirds * (1.0f / 3) - block->mean[c];

        endpoints_from_thirds(fit->endpoint[c], thirds);
        error += diff * diff * float_splat(quant_weight(c, mode));
    }
    fit->indices = splat(ALL_INDICES_1);
    fit->error   = error * block->mean_weight;
}

/** Encode an RGB block as its mean colour, using the tables that account for how GPUs round. */
LANES_INLINE void look_up_single_color(ColorFit *fit, const ColorBlock *block, enum ColorMode mode)
{
    /* The tables' errors include the rounding to 8 bits, and those of other fits do not. Subtract its average,
     * 1/12 for each channel, so that the two can be compared. */
    Lanes error = splat(-3 * FLAT_ERROR_UNIT / 12);

    UNROLLED
    for (int c = 0; c < 3; c++) {
        const uint32_t *table = ff_s3tc_single_color[mode == COLOR_RGB3][c == 1];
        Lanes index = (block->sum[c] + (8 << FLAT_SHIFT)) >> (4 + FLAT_SHIFT), pair = { 0 };

        UNROLLED
        for (int lane = 0; lane < NB_LANES; lane++)
            pair[lane] = table[index[lane]];
        fit->endpoint[c][0] = to_float(pair      & 0xFF);
        fit->endpoint[c][1] = to_float(pair >> 8 & 0xFF);
        error              += pair >> 16;
    }
    fit->indices = splat(ALL_INDICES_1);
    fit->error   = to_float(error) * (1.0f / FLAT_ERROR_UNIT) * block->mean_weight;
}

/** Pack a fit into the two little-endian words of a colour block: endpoints, then indices. */
LANES_INLINE void pack_color(Lanes words[2], const ColorFit *fit, enum ColorMode mode)
{
    Lanes first   = to_int(fit->endpoint[0][0] * 2048.0f + fit->endpoint[1][0] * 32.0f + fit->endpoint[2][0]);
    Lanes second  = to_int(fit->endpoint[0][1] * 2048.0f + fit->endpoint[1][1] * 32.0f + fit->endpoint[2][1]);
    Lanes larger  = lanes_max(first, second), smaller = lanes_min(first, second);
    Lanes indices = HAVE_BIGENDIAN ? lanes_shl(fit->indices, 16) | lanes_shr(fit->indices, 16) : fit->indices;
    Lanes moved   = (indices ^ indices >> 14) & 0xCCCC, low, high;

    /* Undo index_shift(), so that pixel i is at bit 2 * i. */
    indices ^= moved | moved << 14;
    low      = indices      & 0x55555555;
    high     = indices >> 1 & 0x55555555;

    /* The order of the endpoints selects the mode, so they may have to be swapped and the indices reversed.
     * Equal endpoints select the three-colour mode, where index 3 is black, so such a block gets index 0
     * throughout. */
    if (mode == COLOR_RGB3) {
        /* Linear indices 0, 1, 2 are stored as 0, 2, 1. */
        words[0] = smaller | lanes_shl(larger, 16);
        words[1] = lanes_shl(low, 1) | (high ^ ((first > second) & ~low & 0x55555555));
    } else {
        /* Linear indices 0, 1, 2, 3 are stored as 0, 2, 3, 1. */
        words[0] = larger | lanes_shl(smaller, 16);
        words[1] = lanes_shl(low ^ high, 1) | (high ^ ((first < second) & 0x55555555));
    }
    words[1] &= first != second;
}

#endif /* AVCODEC_TEXTURE_ENC_BC1_FIT_TEMPLATE_C */
