/*
 * Texture encoding: fitting BC6H lines to a partition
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
 * A value appears in four forms:
 * - half:  the bits of a half float's magnitude, negated for a negative one
 * - level: the scale on which the format interpolates, a multiple of half
 * - code:  a level cut to a mode's precision
 * - tone:  the scale on which errors are measured. Like half it is close to a
 *          logarithm, but below a knee it turns linear. Otherwise the gulf
 *          between 0 and 0.001 would outweigh all that can be seen in a block.
 */

#ifndef AVCODEC_TEXTURE_ENC_BC6H_FIT_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC6H_FIT_TEMPLATE_C

#include "bptc_analysis_template.c"

#define HALF_MAX 0x7BFF

typedef struct HDRBlock {
    Lanes      half[3][BPTC_PIXELS];
    FloatLanes tone[3][BPTC_PIXELS];
    FloatLanes relative[3][BPTC_PIXELS]; ///< tone less the first pixel's, so that sums of products stay precise
    FloatLanes knee;
    int        is_signed;
} HDRBlock;

/** BC6HFields for each lane. */
typedef struct BC6HChoice {
    Lanes      mode, partition;
    Lanes      codes[4][3];
    Lanes      indices[2];
    FloatLanes error;
} BC6HChoice;

/** One channel of one subset: its least-squares levels, and how the error grows as they are rounded. */
typedef struct HDRLine {
    FloatLanes level[2];
    FloatLanes square[2], cross;
} HDRLine;

typedef struct HDRSubset {
    Subset     pixels;
    Lanes      anchor;
    FloatLanes weights[BPTC_PIXELS]; ///< of the second endpoint
    Lanes      levels[3][2];         ///< as the decoder sees them
    HDRLine    lines[3];
} HDRSubset;

/** a with the sign of b, for a >= 0. */
LANES_INLINE Lanes with_sign(Lanes a, Lanes b)
{
    return (a ^ b >> 31) - (b >> 31);
}

LANES_INLINE FloatLanes half_magnitude(Lanes half)
{
    Lanes bits = lanes_abs(half);

    return float_pick(bits < 1 << 10, to_float(bits) * 0x1p-24f,
                      (FloatLanes)((bits << 13) + ((127 - 15) << 23)));
}

LANES_INLINE FloatLanes half_to_tone(const HDRBlock *block, Lanes half)
{
    Lanes rise = (Lanes)(half_magnitude(half) + block->knee) - (Lanes)block->knee;

    return to_float(with_sign(rise, half)) * 0x1p-13f;
}

/** The approximate slope of tone over half. It is never 0, so that black pixels count in a fit too. */
LANES_INLINE FloatLanes tone_slope(const HDRBlock *block, Lanes half)
{
    FloatLanes magnitude = half_magnitude(half);

    return float_max(magnitude / (magnitude + block->knee), float_splat(0x1p-6f));
}

LANES_INLINE Lanes level_to_half(const HDRBlock *block, Lanes level)
{
    return with_sign(lanes_abs(level) * 31 >> (6 - block->is_signed), level);
}

/** The level nearest to 0 that gives this half. */
LANES_INLINE Lanes half_to_level(const HDRBlock *block, Lanes half)
{
    return with_sign(lanes_div((lanes_abs(half) << (6 - block->is_signed)) + 30, splat(31)), half);
}

LANES_INLINE int last_code(const HDRBlock *block, int bits)
{
    return (1 << (bits - block->is_signed)) - 1;
}

LANES_INLINE Lanes level_to_code(const HDRBlock *block, FloatLanes level, int bits)
{
    Lanes whole = to_int(float_clip(level, block->is_signed ? -0x7FFF : 0, last_code(block, 16)) +
                         float_pick(level < 0.0f, float_splat(-0.5f), float_splat(0.5f)));

    return with_sign(lanes_abs(whole) >> (16 - bits), whole);
}

LANES_INLINE Lanes code_to_level(const HDRBlock *block, Lanes code, int bits)
{
    Lanes size  = lanes_abs(code);
    Lanes level = (size << (16 - bits) | 0x8000 >> bits) & (size != 0);

    return with_sign(level | ((size == last_code(block, bits)) & last_code(block, 16)), code);
}

LANES_INLINE Lanes blend_levels(const Lanes levels[2], Lanes weight)
{
    return levels[0] + (((levels[1] - levels[0]) * weight + 32) >> BPTC_WEIGHT_BITS);
}

/**
 * Weighted least squares for one channel.
 * @param misses how far each pixel's level lies from the line through subset->levels
 * @param slopes the error in tone that each pixel gets from a miss of one level
 */
LANES_INLINE void solve_hdr_line(HDRSubset *subset, int c, const FloatLanes misses[], const FloatLanes slopes[])
{
    FloatLanes square[2] = { 0 }, pull[2] = { 0 }, cross = { 0 }, inverse;
    HDRLine *line = &subset->lines[c];

    for (int i = 0; i < BPTC_PIXELS; i++) {
        FloatLanes slope  = float_mask(subset->pixels.has[i], slopes[i]);
        FloatLanes second = slope * subset->weights[i], first = slope - second;

        square[0] += first  * first;
        square[1] += second * second;
        cross     += first  * second;
        pull[0]   += first  * (slope * misses[i]);
        pull[1]   += second * (slope * misses[i]);
    }
    /* A little damping gives an answer also when all pixels share an index. */
    for (int end = 0; end < 2; end++)
        line->square[end] = square[end] + square[end] * 0x1p-13f + 0x1p-24f;
    line->cross = cross;
    inverse     = 1.0f / (line->square[0] * line->square[1] - cross * cross);
    for (int end = 0; end < 2; end++)
        line->level[end] = to_float(subset->levels[c][end]) +
                           (pull[end] * line->square[!end] - pull[!end] * cross) * inverse;
}

/** Fit first lines to the pixels' places on their axis, directed so that the anchor's index is in the lower half. */
LANES_FUNC void guess_hdr_lines(HDRSubset *subset, const HDRBlock *block, int index_bits, int start)
{
    const FloatLanes *const channels[3] = { block->relative[0], block->relative[1], block->relative[2] };
    FloatLanes last_index = float_splat((1 << index_bits) - 1), weight_step = 64.0f / last_index;
    FloatLanes places[BPTC_PIXELS], misses[BPTC_PIXELS], slopes[BPTC_PIXELS];
    Lanes reverse = { 0 };

    place_on_axis(places, channels, &subset->pixels, 3);
    for (int i = 0; i < BPTC_PIXELS; i++) {
        subset->weights[i] = index_weight(guess_index(places[i], last_index, start), weight_step);
        reverse           |= (subset->anchor == i) & (subset->weights[i] > 0.5f);
    }
    for (int i = 0; i < BPTC_PIXELS; i++)
        subset->weights[i] = float_pick(reverse, 1.0f - subset->weights[i], subset->weights[i]);

    for (int c = 0; c < 3; c++) {
        Lanes levels[BPTC_PIXELS], sum = { 0 }, mean;

        for (int i = 0; i < BPTC_PIXELS; i++) {
            levels[i] = half_to_level(block, block->half[c][i]);
            slopes[i] = tone_slope(block, block->half[c][i]);
            sum      += levels[i] & subset->pixels.has[i];
        }
        mean = to_int(to_float(sum) / subset->pixels.count);
        for (int i = 0; i < BPTC_PIXELS; i++)
            misses[i] = to_float(levels[i] - mean);
        subset->levels[c][0] = subset->levels[c][1] = mean;
        solve_hdr_line(subset, c, misses, slopes);
    }
}

/** A Gauss-Newton step on the error in tone, with the indices held. */
LANES_FUNC void refine_hdr_lines(HDRSubset *subset, const HDRBlock *block)
{
    FloatLanes levels_per_half = float_splat(64 >> block->is_signed) / 31.0f;

    for (int c = 0; c < 3; c++) {
        FloatLanes misses[BPTC_PIXELS], slopes[BPTC_PIXELS];

        for (int i = 0; i < BPTC_PIXELS; i++) {
            Lanes shown     = level_to_half(block, blend_levels(subset->levels[c], to_int(subset->weights[i] * 64.0f)));
            FloatLanes miss = block->tone[c][i] - half_to_tone(block, shown);
            FloatLanes gap  = to_float(lanes_abs(block->half[c][i] - shown));

            /* The slope is at least that of the chord to the pixel, so that the step cannot overshoot it. */
            slopes[i] = float_max(tone_slope(block, shown), float_ratio(float_abs(miss), gap));
            misses[i] = miss / slopes[i] * levels_per_half;
        }
        solve_hdr_line(subset, c, misses, slopes);
    }
}

/**
 * Round one channel's endpoints to a mode. Each second one offsets the rounding error of the first.
 * @return the error that this adds
 */
LANES_INLINE FloatLanes round_hdr_channel(Lanes codes[4], Lanes levels[4], const HDRSubset subsets[],
                                          const HDRBlock *block, const BC6HMode *mode, int c)
{
    const int reach  = 1 << (mode->delta_bits[c] - 1);
    FloatLanes error = { 0 };

    for (int subset = 0; subset < mode->nb_subsets; subset++) {
        const HDRLine *line = &subsets[subset].lines[c];
        FloatLanes miss[2];

        UNROLLED
        for (int end = 0; end < 2; end++) {
            int i = 2 * subset + end;
            FloatLanes goal = end ? line->level[1] - miss[0] * line->cross / line->square[1] : line->level[0];

            codes[i] = level_to_code(block, goal, mode->endpoint_bits);
            if (i && mode->transformed)
                codes[i] = codes[0] + lanes_clip(codes[i] - codes[0], -reach, reach - 1);
            levels[i] = code_to_level(block, codes[i], mode->endpoint_bits);
            miss[end] = to_float(levels[i]) - line->level[end];
        }
        error += miss[0] * (miss[0] * line->square[0] + miss[1] * line->cross * 2.0f) +
                 miss[1] * miss[1] * line->square[1];
    }
    return error;
}

/** Set the mode that holds the lines best, with its codes and their levels. */
LANES_FUNC void choose_hdr_mode(BC6HChoice *choice, HDRSubset subsets[], int nb_subsets, const HDRBlock *block)
{
    FloatLanes least = float_splat(HUGE_ERROR);

    for (int m = 0; m < BC6H_MODES; m++) {
        Lanes codes[3][4], levels[3][4], better;
        FloatLanes error = { 0 };

        if (ff_bc6h_modes[m].nb_subsets != nb_subsets)
            continue;
        for (int c = 0; c < 3; c++)
            error += round_hdr_channel(codes[c], levels[c], subsets, block, &ff_bc6h_modes[m], c);
        better       = error < least;
        least        = float_min(error, least);
        choice->mode = pick(better, splat(m), choice->mode);
        for (int i = 0; i < 2 * nb_subsets; i++) {
            for (int c = 0; c < 3; c++) {
                Lanes *level = &subsets[i >> 1].levels[c][i & 1];

                choice->codes[i][c] = pick(better, codes[c][i], choice->codes[i][c]);
                *level              = pick(better, levels[c][i], *level);
            }
        }
    }
}

/** @return the least error among 4 entries, as the bits of a float with the index in the low four */
LANES_INLINE Lanes nearest_of_four(const FloatLanes palette[][3], int first, const HDRBlock *block, int pixel)
{
    Lanes least = splat(INT32_MAX);

    UNROLLED
    for (int index = first; index < first + 4; index++) {
        FloatLanes r = palette[index][0] - block->tone[0][pixel];
        FloatLanes g = palette[index][1] - block->tone[1][pixel];
        FloatLanes b = palette[index][2] - block->tone[2][pixel];

        least = lanes_min(least, ((Lanes)(r * r + g * g + b * b) & ~15) | index);
    }
    return least;
}

/** Give each pixel of a subset its nearest entry, and add the indices and the error to choice. */
LANES_FUNC void assign_hdr_indices(BC6HChoice *choice, HDRSubset *subset, const HDRBlock *block, int index_bits)
{
    const int nb_entries   = 1 << index_bits;
    FloatLanes weight_step = 64.0f / float_splat(nb_entries - 1), palette[16][3];

    for (int index = 0; index < nb_entries; index++) {
        Lanes weight = splat(ff_bptc_weights[index_bits - 2][index]);

        for (int c = 0; c < 3; c++)
            palette[index][c] = half_to_tone(block, level_to_half(block, blend_levels(subset->levels[c], weight)));
    }
    for (int i = 0; i < BPTC_PIXELS; i++) {
        Lanes lower = splat(INT32_MAX), upper = lower, least;

        for (int first = 0; first < nb_entries / 2; first += 4) {
            lower = lanes_min(lower, nearest_of_four(palette, first,                  block, i));
            upper = lanes_min(upper, nearest_of_four(palette, first + nb_entries / 2, block, i));
        }
        least = pick(subset->anchor == i, lower, lanes_min(lower, upper)) & subset->pixels.has[i];

        subset->weights[i]       = index_weight(to_float(least & 15), weight_step);
        choice->indices[i >> 3] |= lanes_shl(least & 15, 4 * (i & 7));
        choice->error           += (FloatLanes)(least & ~15);
    }
}

#endif /* AVCODEC_TEXTURE_ENC_BC6H_FIT_TEMPLATE_C */
