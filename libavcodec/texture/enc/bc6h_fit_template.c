/*
 * Texture encoding: fitting BC6H endpoints and indices to a partition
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
 * A channel's value appears in four forms:
 * - half: the bits of a half float's magnitude as an integer, negated if the value is negative
 * - unq: the unquantised 16-bit scale on which BC6H interpolates, proportional to half
 * - quant: unq reduced to the endpoint precision of a mode
 * - tone: the tone-mapped scale on which errors are measured. Like half it is roughly logarithmic, but it
 *   turns linear below a knee. Otherwise the many octaves between 0 and 0.001 would outweigh every visible
 *   difference in a block.
 */

#ifndef AVCODEC_TEXTURE_ENC_BC6H_FIT_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC6H_FIT_TEMPLATE_C

#include "bptc_analysis_template.c"

#define HALF_MAX 0x7BFF

typedef struct HDRBlock {
    Lanes      half[3][BPTC_PIXELS];
    FloatLanes tone[3][BPTC_PIXELS];
    FloatLanes relative[3][BPTC_PIXELS]; ///< tone minus the first pixel's, to keep sums of products precise
    FloatLanes knee;
    int        is_signed;
} HDRBlock;

/** One encoding of the block in each lane, with its error. The fields are those of BC6HFields. */
typedef struct BC6HCandidate {
    Lanes      mode, partition;
    Lanes      quant[4][3];
    Lanes      indices[2];
    FloatLanes error;
} BC6HCandidate;

/**
 * The least-squares endpoints for one channel of one subset. Moving them by d0 and d1 adds an error of
 * square[0] * d0^2 + 2 * cross * d0 * d1 + square[1] * d1^2.
 */
typedef struct HDRLine {
    FloatLanes unq[2];
    FloatLanes square[2], cross;
} HDRLine;

typedef struct HDRSubset {
    Subset     pixels;
    Lanes      anchor;
    FloatLanes weights[BPTC_PIXELS]; ///< each pixel's interpolation weight, from 0 to 1
    Lanes      unq[3][2];            ///< the current endpoints, as [channel][endpoint]
    HDRLine    lines[3];
} HDRSubset;

/** a with the sign of b. a must not be negative. */
LANES_INLINE Lanes with_sign(Lanes a, Lanes b)
{
    return (a ^ b >> 31) - (b >> 31);
}

/** The absolute value of a half, as a float. */
LANES_INLINE FloatLanes half_magnitude(Lanes half)
{
    Lanes bits = lanes_abs(half);

    return float_pick(bits < 1 << 10, to_float(bits) * 0x1p-24f,
                      (FloatLanes)((bits << 13) + ((127 - 15) << 23)));
}

/** Approximate 1024 * log2(1 + |value| / knee), with the value's sign, by subtracting the bits of floats. */
LANES_INLINE FloatLanes half_to_tone(const HDRBlock *block, Lanes half)
{
    Lanes rise = (Lanes)(half_magnitude(half) + block->knee) - (Lanes)block->knee;

    return to_float(with_sign(rise, half)) * 0x1p-13f;
}

/** Approximate the derivative of tone with respect to half. It is kept above 0, so that black pixels count too. */
LANES_INLINE FloatLanes tone_slope(const HDRBlock *block, Lanes half)
{
    FloatLanes magnitude = half_magnitude(half);

    return float_max(magnitude / (magnitude + block->knee), float_splat(0x1p-6f));
}

LANES_INLINE Lanes unq_to_half(const HDRBlock *block, Lanes unq)
{
    return with_sign(lanes_abs(unq) * 31 >> (6 - block->is_signed), unq);
}

/** The unq value of least magnitude that decodes to this half. */
LANES_INLINE Lanes half_to_unq(const HDRBlock *block, Lanes half)
{
    return with_sign(lanes_div((lanes_abs(half) << (6 - block->is_signed)) + 30, splat(31)), half);
}

LANES_INLINE int max_quant(const HDRBlock *block, int bits)
{
    return (1 << (bits - block->is_signed)) - 1;
}

LANES_INLINE Lanes unq_to_quant(const HDRBlock *block, FloatLanes unq, int bits)
{
    Lanes whole = to_int(float_clip(unq, block->is_signed ? -0x7FFF : 0, max_quant(block, 16)) +
                         float_pick(unq < 0.0f, float_splat(-0.5f), float_splat(0.5f)));

    return with_sign(lanes_abs(whole) >> (16 - bits), whole);
}

LANES_INLINE Lanes quant_to_unq(const HDRBlock *block, Lanes quant, int bits)
{
    Lanes magnitude = lanes_abs(quant);
    Lanes unq       = (magnitude << (16 - bits) | 0x8000 >> bits) & (magnitude != 0);

    return with_sign(unq | ((magnitude == max_quant(block, bits)) & max_quant(block, 16)), quant);
}

LANES_INLINE Lanes interpolate(const Lanes unq[2], Lanes weight)
{
    return unq[0] + (((unq[1] - unq[0]) * weight + 32) >> BPTC_WEIGHT_BITS);
}

/**
 * Solve for one channel's endpoints by weighted least squares, as a correction to subset->unq.
 *
 * @param residuals each pixel's distance, in unq, from its value interpolated between subset->unq
 * @param slopes    each pixel's weight: how fast its error in tone grows with its residual
 */
LANES_INLINE void solve_hdr_line(HDRSubset *subset, int c, const FloatLanes residuals[], const FloatLanes slopes[])
{
    FloatLanes square[2] = { 0 }, rhs[2] = { 0 }, cross = { 0 }, inverse;
    HDRLine *line = &subset->lines[c];

    for (int i = 0; i < BPTC_PIXELS; i++) {
        FloatLanes slope  = float_mask(subset->pixels.mask[i], slopes[i]);
        FloatLanes second = slope * subset->weights[i], first = slope - second;

        square[0] += first  * first;
        square[1] += second * second;
        cross     += first  * second;
        rhs[0]    += first  * (slope * residuals[i]);
        rhs[1]    += second * (slope * residuals[i]);
    }
    /* A little damping keeps the system solvable when all pixels have the same index. */
    for (int end = 0; end < 2; end++)
        line->square[end] = square[end] + square[end] * 0x1p-13f + 0x1p-24f;
    line->cross = cross;
    inverse     = 1.0f / (line->square[0] * line->square[1] - cross * cross);
    for (int end = 0; end < 2; end++)
        line->unq[end] = to_float(subset->unq[c][end]) +
                         (rhs[end] * line->square[!end] - rhs[!end] * cross) * inverse;
}

/**
 * Seed the indices from the pixels' positions on the principal axis, and fit endpoints to them. The direction
 * is chosen so that the top bit of the anchor's index is 0, as the format requires.
 */
LANES_FUNC void seed_hdr_lines(HDRSubset *subset, const HDRBlock *block, int index_bits, int seed)
{
    const FloatLanes *const channels[3] = { block->relative[0], block->relative[1], block->relative[2] };
    FloatLanes max_index = float_splat((1 << index_bits) - 1), weight_step = 64.0f / max_index;
    FloatLanes positions[BPTC_PIXELS], residuals[BPTC_PIXELS], slopes[BPTC_PIXELS];
    Lanes reverse = { 0 };

    project_on_principal_axis(positions, channels, &subset->pixels, 3);
    for (int i = 0; i < BPTC_PIXELS; i++) {
        subset->weights[i] = index_weight(seed_index(positions[i], max_index, seed), weight_step);
        reverse           |= (subset->anchor == i) & (subset->weights[i] > 0.5f);
    }
    for (int i = 0; i < BPTC_PIXELS; i++)
        subset->weights[i] = float_pick(reverse, 1.0f - subset->weights[i], subset->weights[i]);

    for (int c = 0; c < 3; c++) {
        Lanes unq[BPTC_PIXELS], sum = { 0 }, mean;

        for (int i = 0; i < BPTC_PIXELS; i++) {
            unq[i]    = half_to_unq(block, block->half[c][i]);
            slopes[i] = tone_slope(block, block->half[c][i]);
            sum      += unq[i] & subset->pixels.mask[i];
        }
        mean = to_int(to_float(sum) / subset->pixels.count);
        for (int i = 0; i < BPTC_PIXELS; i++)
            residuals[i] = to_float(unq[i] - mean);
        subset->unq[c][0] = subset->unq[c][1] = mean;
        solve_hdr_line(subset, c, residuals, slopes);
    }
}

/** Improve the endpoints by one Gauss-Newton step on the error in tone, keeping the indices fixed. */
LANES_FUNC void refine_hdr_lines(HDRSubset *subset, const HDRBlock *block)
{
    FloatLanes unq_per_half = float_splat(64 >> block->is_signed) / 31.0f;

    for (int c = 0; c < 3; c++) {
        FloatLanes residuals[BPTC_PIXELS], slopes[BPTC_PIXELS];

        for (int i = 0; i < BPTC_PIXELS; i++) {
            Lanes decoded   = unq_to_half(block, interpolate(subset->unq[c], to_int(subset->weights[i] * 64.0f)));
            FloatLanes diff = block->tone[c][i] - half_to_tone(block, decoded);
            FloatLanes gap  = to_float(lanes_abs(block->half[c][i] - decoded));

            /* Use the secant's slope where it is steeper than the tangent, so that the step cannot overshoot. */
            slopes[i]    = float_max(tone_slope(block, decoded), float_ratio(float_abs(diff), gap));
            residuals[i] = diff / slopes[i] * unq_per_half;
        }
        solve_hdr_line(subset, c, residuals, slopes);
    }
}

/**
 * Quantise one channel's endpoints for a mode. The second endpoint of each subset is first moved to compensate
 * for the rounding error of the first.
 *
 * @return the error that quantising adds
 */
LANES_INLINE FloatLanes quantize_hdr_channel(Lanes quant[4], Lanes unq[4], const HDRSubset subsets[],
                                             const HDRBlock *block, const BC6HMode *mode, int c)
{
    const int delta_limit = 1 << (mode->delta_bits[c] - 1);
    FloatLanes error      = { 0 };

    for (int subset = 0; subset < mode->nb_subsets; subset++) {
        const HDRLine *line = &subsets[subset].lines[c];
        FloatLanes diff[2];

        UNROLLED
        for (int end = 0; end < 2; end++) {
            int i = 2 * subset + end;
            FloatLanes target = end ? line->unq[1] - diff[0] * line->cross / line->square[1] : line->unq[0];

            quant[i] = unq_to_quant(block, target, mode->endpoint_bits);
            if (i && mode->transformed)
                quant[i] = quant[0] + lanes_clip(quant[i] - quant[0], -delta_limit, delta_limit - 1);
            unq[i]    = quant_to_unq(block, quant[i], mode->endpoint_bits);
            diff[end] = to_float(unq[i]) - line->unq[end];
        }
        error += diff[0] * (diff[0] * line->square[0] + diff[1] * line->cross * 2.0f) +
                 diff[1] * diff[1] * line->square[1];
    }
    return error;
}

/** Choose the mode that adds the least quantisation error, and set the endpoints in cand and subsets from it. */
LANES_FUNC void choose_hdr_mode(BC6HCandidate *cand, HDRSubset subsets[], int nb_subsets, const HDRBlock *block)
{
    FloatLanes min_error = float_splat(HUGE_ERROR);

    for (int m = 0; m < BC6H_MODES; m++) {
        Lanes quant[3][4], unq[3][4], better;
        FloatLanes error = { 0 };

        if (ff_bc6h_modes[m].nb_subsets != nb_subsets)
            continue;
        for (int c = 0; c < 3; c++)
            error += quantize_hdr_channel(quant[c], unq[c], subsets, block, &ff_bc6h_modes[m], c);
        better     = error < min_error;
        min_error  = float_min(error, min_error);
        cand->mode = pick(better, splat(m), cand->mode);
        for (int i = 0; i < 2 * nb_subsets; i++) {
            for (int c = 0; c < 3; c++) {
                Lanes *endpoint = &subsets[i >> 1].unq[c][i & 1];

                cand->quant[i][c] = pick(better, quant[c][i], cand->quant[i][c]);
                *endpoint         = pick(better, unq[c][i], *endpoint);
            }
        }
    }
}

/**
 * Find the nearest of four consecutive palette entries.
 *
 * @return the bits of the squared error as a float, with the lowest four replaced by the index
 */
LANES_INLINE Lanes nearest_of_four(const FloatLanes palette[][3], int first, const HDRBlock *block, int pixel)
{
    Lanes min_error = splat(INT32_MAX);

    UNROLLED
    for (int index = first; index < first + 4; index++) {
        FloatLanes r = palette[index][0] - block->tone[0][pixel];
        FloatLanes g = palette[index][1] - block->tone[1][pixel];
        FloatLanes b = palette[index][2] - block->tone[2][pixel];

        min_error = lanes_min(min_error, ((Lanes)(r * r + g * g + b * b) & ~15) | index);
    }
    return min_error;
}

/**
 * Give each pixel of a subset its nearest palette entry, and add the indices and the error to cand. The anchor
 * pixel is limited to the lower half of the palette.
 */
LANES_FUNC void assign_hdr_indices(BC6HCandidate *cand, HDRSubset *subset, const HDRBlock *block, int index_bits)
{
    const int nb_entries   = 1 << index_bits;
    FloatLanes weight_step = 64.0f / float_splat(nb_entries - 1), palette[16][3];

    for (int index = 0; index < nb_entries; index++) {
        Lanes weight = splat(ff_bptc_weights[index_bits - 2][index]);

        for (int c = 0; c < 3; c++)
            palette[index][c] = half_to_tone(block, unq_to_half(block, interpolate(subset->unq[c], weight)));
    }
    for (int i = 0; i < BPTC_PIXELS; i++) {
        Lanes lower = splat(INT32_MAX), upper = lower, min_error;

        for (int first = 0; first < nb_entries / 2; first += 4) {
            lower = lanes_min(lower, nearest_of_four(palette, first,                  block, i));
            upper = lanes_min(upper, nearest_of_four(palette, first + nb_entries / 2, block, i));
        }
        min_error = pick(subset->anchor == i, lower, lanes_min(lower, upper)) & subset->pixels.mask[i];

        subset->weights[i]     = index_weight(to_float(min_error & 15), weight_step);
        cand->indices[i >> 3] |= lanes_shl(min_error & 15, 4 * (i & 7));
        cand->error           += (FloatLanes)(min_error & ~15);
    }
}

#endif /* AVCODEC_TEXTURE_ENC_BC6H_FIT_TEMPLATE_C */
