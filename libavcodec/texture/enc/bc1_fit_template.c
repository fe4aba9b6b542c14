/*
 * Texture encoding: the steps in fitting a BC1 or BC3 colour block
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

#ifndef AVCODEC_TEXTURE_ENC_BC1_FIT_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC1_FIT_TEMPLATE_C

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "flat.h"
#include "lanes.h"

enum ColorMode {
    COLOR_RGB4,  ///< four RGB colours
    COLOR_RGB3,  ///< BC1's three RGB colours, without its black
    COLOR_COCG,  ///< four pairs of scaled chroma
};

/* What a step of one in a decoded channel measures. Once luma has made up for
 * what it can, errors in Co and Cg cost 3 : 4 in RGB, nearly 14^2 : 16^2. */
#define RGB_UNIT  8
#define CO_UNIT  14
#define CG_UNIT  16

typedef struct ColorBlock {
    Pairs pixels[3][8];  ///< by channel, in the units above
    Pairs by_pixel[16][2]; ///< the same, as channels 0 and 1, and channel 2 and zero
    Lanes sum[3];
    Lanes log2_scale;    ///< chroma only
} ColorBlock;

typedef struct ColorFit {
    Lanes code[3][2];    ///< by channel and endpoint
    Lanes steps;         ///< 2 bits a pixel: its place from endpoint 0 to endpoint 1
    Lanes error;         ///< squared, less a constant of the block
} ColorFit;

/** The pixels that share each step. */
typedef struct Clusters {
    Lanes count[4];
    Lanes sum[3][4];
} Clusters;

/** Sums over the pixels, for least squares. */
typedef struct Moments {
    Lanes steps, squares;
    Lanes products[3];   ///< of step and value, by channel
} Moments;

/** Where the pixels lie on a line. */
typedef struct Projection {
    Pairs position[8];
    Lanes low, high;
} Projection;

LANES_INLINE int nb_channels(enum ColorMode mode)
{
    return mode == COLOR_COCG ? 2 : 3;
}

LANES_INLINE int last_step(enum ColorMode mode)
{
    return mode == COLOR_RGB3 ? 2 : 3;
}

LANES_INLINE int channel_unit(int c, enum ColorMode mode)
{
    return mode != COLOR_COCG ? RGB_UNIT : c ? CG_UNIT : CO_UNIT;
}

LANES_INLINE int code_bits(int c)
{
    return c == 1 ? 6 : 5;
}

LANES_INLINE int max_code(int c)
{
    return (1 << code_bits(c)) - 1;
}

LANES_INLINE Lanes widen_code(Lanes code, int c)
{
    const int bits = code_bits(c);

    return (times(code, WIDEN_FACTOR(bits)) + WIDEN_BIAS(bits)) >> 2 * bits;
}

LANES_INLINE Lanes chroma_scale(const ColorBlock *block)
{
    return lanes_max(block->log2_scale * 2, splat(1));
}

/** One channel of the colours that a decoder derives from two codes, in units. */
LANES_INLINE void decode_channel(Lanes palette[4], const ColorBlock *block, int c,
                                 Lanes code0, Lanes code1, enum ColorMode mode)
{
    Lanes first = widen_code(code0, c), last = widen_code(code1, c);

    palette[0]               = first;
    palette[last_step(mode)] = last;
    if (mode == COLOR_RGB3) {
        palette[1] = (first + last) >> 1;
    } else {
        palette[1] = third(first + last + first);
        palette[2] = third(first + last + last);
    }

    UNROLLED
    for (int step = 0; step <= last_step(mode); step++) {
        if (mode == COLOR_COCG)
            palette[step] = lanes_div(palette[step] - 128, chroma_scale(block));
        palette[step] *= channel_unit(c, mode);
    }
}

/** The code of a value in units, with 8 bits of fraction. */
LANES_INLINE Lanes exact_code(const ColorBlock *block, int c, Lanes value, enum ColorMode mode)
{
    Lanes level = value * (16 / RGB_UNIT); /* with 4 bits of fraction */

    if (mode == COLOR_COCG) {
        /* Aim at the middle of the levels that the decoder's division merges. */
        Lanes scale = chroma_scale(block);

        level = value * (4096 / channel_unit(c, mode)) >> 8;
        level = level * scale + (scale - 1) * lanes_clip(level, -8, 8) + 128 * 16;
    }
    /* The 3 makes up for interpolation that rounds down. */
    return times(lanes_clip(level + 3, 0, 255 * 16), max_code(c) * 257 + 1) >> 12;
}

LANES_INLINE void sum_channels(ColorBlock *block, enum ColorMode mode)
{
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        Pairs sum = { 0 };

        UNROLLED
        for (int i = 0; i < 8; i++)
            sum += block->pixels[c][i];
        block->sum[c] = pairs_sum(sum);
    }
}

/**
 * The covariance of every channel with the one that varies most. That is one
 * step of power iteration, and fitting endpoints acts as a second.
 *
 * @return the mean squared distance of the pixels from their mean, in units
 */
LANES_INLINE Lanes find_axis(Lanes axis[3], const ColorBlock *block, enum ColorMode mode)
{
    Lanes covariance[3][3], widest, variance = { 0 };

    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        UNROLLED
        for (int d = 0; d <= c; d++) {
            Lanes products = { 0 };

            UNROLLED
            for (int i = 0; i < 8; i++)
                products += pairs_dot(block->pixels[c][i], block->pixels[d][i]);
            covariance[c][d] = covariance[d][c] = (products * 16 - block->sum[c] * block->sum[d]) >> 8;
        }
    }

    widest = covariance[0][0];
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        UNROLLED
        for (int d = 0; d < nb_channels(mode); d++)
            axis[d] = c ? pick(covariance[c][c] > widest, covariance[c][d], axis[d]) : covariance[0][d];
        widest    = lanes_max(widest, covariance[c][c]);
        variance += covariance[c][c];
    }
    return variance;
}

/** Project the pixels on an axis, which gets scaled down until they fit 16 bits. */
LANES_INLINE void project(Projection *line, const ColorBlock *block, Lanes axis[3],
                          enum ColorMode mode)
{
    Lanes length = { 0 };
    Pairs weights[3];

    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++)
        length += lanes_abs(axis[c]);
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        axis[c]    = lanes_div(axis[c], (length >> 7) + 1);
        weights[c] = in_both_halves(axis[c]);
    }

    UNROLLED
    for (int i = 0; i < 8; i++) {
        Pairs position = { 0 };

        UNROLLED
        for (int c = 0; c < nb_channels(mode); c++)
            position += (block->pixels[c][i] >> 3) * weights[c];
        line->position[i] = position;
    }
}

/** Lay a line along an axis, from the first pixel to the last. */
LANES_INLINE void span_pixels(Projection *line, const ColorBlock *block, Lanes axis[3],
                              enum ColorMode mode)
{
    Pairs low, high;

    project(line, block, axis, mode);
    low = high = line->position[0];
    UNROLLED
    for (int i = 1; i < 8; i++) {
        low  = pairs_min(low,  line->position[i]);
        high = pairs_max(high, line->position[i]);
    }
    line->low  = pairs_lower(low);
    line->high = pairs_higher(high);
}

/**
 * Give each pixel the nearest of evenly spaced steps on the line.
 * @param inset0, inset1 of the outer steps from the line's ends, in 1/32 of its length
 */
LANES_INLINE Lanes split_line(const Projection *line, int inset0, int inset1, enum ColorMode mode)
{
    Lanes length = line->high - line->low;
    Pairs bounds[3];
    UnsignedPairs steps = { 0 };

    UNROLLED
    for (int step = 0; step < last_step(mode); step++) {
        int place = 8 * inset0 + (32 - inset0 - inset1) * (8 * step + 4) / last_step(mode);

        bounds[step] = in_both_halves(line->low + (length * av_clip_uint8(place) >> 8));
    }
    UNROLLED
    for (int i = 7; i >= 0; i--) {
        steps <<= 2;
        UNROLLED
        for (int step = 0; step < last_step(mode); step++)
            steps -= (UnsignedPairs)(line->position[i] > bounds[step]);
    }
    return (Lanes)steps;
}

LANES_INLINE Pairs step_of(Lanes steps, int i)
{
    return (Pairs)steps >> 2 * i & 3;
}

LANES_INLINE void gather_clusters(Clusters *clusters, const ColorBlock *block, Lanes steps,
                                  enum ColorMode mode)
{
    clusters->count[0] = splat(16);
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++)
        clusters->sum[c][0] = block->sum[c];

    UNROLLED
    for (int step = 1; step <= last_step(mode); step++) {
        Pairs count = { 0 }, sum[3] = { 0 };

        UNROLLED
        for (int i = 0; i < 8; i++) {
            Pairs member = step_of(steps, i) == (int16_t)step;

            count -= member;
            UNROLLED
            for (int c = 0; c < nb_channels(mode); c++)
                sum[c] += member & block->pixels[c][i];
        }
        clusters->count[step] = pairs_sum(count);
        clusters->count[0]   -= clusters->count[step];
        UNROLLED
        for (int c = 0; c < nb_channels(mode); c++) {
            clusters->sum[c][step] = pairs_sum(sum[c]);
            clusters->sum[c][0]   -= clusters->sum[c][step];
        }
    }
}

LANES_INLINE void gather_moments(Moments *moments, const ColorBlock *block, Lanes steps,
                                 enum ColorMode mode)
{
    Pairs sum = { 0 }, squares = { 0 };
    Lanes products[3] = { 0 };

    UNROLLED
    for (int i = 0; i < 8; i++) {
        Pairs step = step_of(steps, i);

        sum     += step;
        squares += step * step;
        UNROLLED
        for (int c = 0; c < nb_channels(mode); c++)
            products[c] += pairs_dot(step, block->pixels[c][i]);
    }
    *moments = (Moments){ pairs_sum(sum), pairs_sum(squares), { products[0], products[1], products[2] } };
}

LANES_INLINE void moments_of_clusters(Moments *moments, const Clusters *clusters, enum ColorMode mode)
{
    *moments = (Moments){ 0 };
    UNROLLED
    for (int step = 1; step <= last_step(mode); step++) {
        moments->steps   += clusters->count[step] * step;
        moments->squares += clusters->count[step] * (step * step);
        UNROLLED
        for (int c = 0; c < nb_channels(mode); c++)
            moments->products[c] += clusters->sum[c][step] * step;
    }
}

/** Least squares: one channel's endpoints, as codes with 8 bits of fraction. */
LANES_INLINE void solve_channel(Lanes exact[2], const ColorBlock *block, const Moments *moments,
                                int c, enum ColorMode mode)
{
    const int last = last_step(mode);
    Lanes spread = lanes_max(moments->squares * 16 - moments->steps * moments->steps, splat(1));
    Lanes span   = lanes_div((moments->products[c] * 16 - moments->steps * block->sum[c]) * last, spread);
    Lanes first  = lanes_div(block->sum[c] * last - span * moments->steps, splat(16 * last));

    exact[0] = exact_code(block, c, first,        mode);
    exact[1] = exact_code(block, c, first + span, mode);
}

/** The squared error of one channel, less a constant of the block. */
LANES_INLINE Lanes channel_error(const ColorBlock *block, const Clusters *clusters, int c,
                                 Lanes code0, Lanes code1, enum ColorMode mode)
{
    Lanes palette[4], error = { 0 };

    decode_channel(palette, block, c, code0, code1, mode);
    UNROLLED
    for (int step = 0; step <= last_step(mode); step++)
        error += palette[step] * (palette[step] * clusters->count[step] - 2 * clusters->sum[c][step]);
    return error;
}

/** Set the codes for the steps by rounding. */
LANES_INLINE void round_endpoints(ColorFit *fit, const ColorBlock *block, enum ColorMode mode)
{
    Moments moments;

    gather_moments(&moments, block, fit->steps, mode);
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        Lanes exact[2], lost;

        /* The second code makes up for what rounding the first has lost,
         * which keeps gradients from banding. */
        solve_channel(exact, block, &moments, c, mode);
        fit->code[c][0] = (exact[0] + 128) >> 8;
        lost            = exact[0] - (fit->code[c][0] << 8);
        fit->code[c][1] = lanes_clip((exact[1] + (lost >> 1) + 128) >> 8, 0, max_code(c));
    }
}

/** Set the codes for the steps to the best of rounding each one up or down. */
LANES_INLINE void fit_endpoints(ColorFit *fit, const ColorBlock *block, enum ColorMode mode)
{
    Clusters clusters;
    Moments moments;

    gather_clusters(&clusters, block, fit->steps, mode);
    moments_of_clusters(&moments, &clusters, mode);
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        Lanes exact[2], down[2], least = splat(INT32_MAX);

        solve_channel(exact, block, &moments, c, mode);
        down[0] = lanes_min(exact[0] >> 8, splat(max_code(c) - 1));
        down[1] = lanes_min(exact[1] >> 8, splat(max_code(c) - 1));

        /* Errors are multiples of 4, which leaves two bits for the choice. */
        UNROLLED
        for (int up = 0; up < 4; up++)
            least = lanes_min(least, up + channel_error(block, &clusters, c, down[0] + (up & 1),
                                                        down[1] + (up >> 1), mode));
        fit->code[c][0] = down[0] + (least      & 1);
        fit->code[c][1] = down[1] + (least >> 1 & 1);
    }
}

/** Set the codes so that step 1 comes nearest to the block's mean. */
LANES_INLINE void fit_mean(ColorFit *fit, const ColorBlock *block, enum ColorMode mode)
{
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        int unit    = channel_unit(c, mode);
        int offset  = mode == COLOR_COCG ? 128 : 0;
        Lanes total = block->sum[c] + 16 * offset * unit;
        Lanes entry = lanes_div(total, splat(8 * unit));
        Lanes blend = mode == COLOR_COCG ? block->log2_scale + BLEND_CHROMA :
                      splat(mode == COLOR_RGB3 ? BLEND_HALF : BLEND_THIRD);
        Lanes codes = { 0 };

        /* Ties go down for some values and up for others, so a ramp keeps its mean. */
        entry = lanes_div(total - (entry >> 4 & 1), splat(8 * unit));
        UNROLLED
        for (int lane = 0; lane < NB_LANES; lane++)
            codes[lane] = AV_RL16(ff_s3tc_flat_pairs[blend[lane]][c == 1][entry[lane]].code);
        fit->code[c][0] = codes & 0xFF;
        fit->code[c][1] = codes >> 8;
    }
}

/** Give each pixel the step that lies nearest along the line between the endpoints. */
LANES_INLINE void project_steps(ColorFit *fit, const ColorBlock *block)
{
    Lanes first[3], last[3], axis[3], lost;
    Projection line;

    UNROLLED
    for (int c = 0; c < 3; c++) {
        first[c] = widen_code(fit->code[c][0], c);
        last[c]  = widen_code(fit->code[c][1], c);
        axis[c]  = last[c] - first[c];
    }
    project(&line, block, axis, COLOR_RGB4);
    line.low   = first[0] * axis[0] + first[1] * axis[1] + first[2] * axis[2];
    line.high  = last[0]  * axis[0] + last[1]  * axis[1] + last[2]  * axis[2];
    /* The inner colours are rounded down. */
    lost       = (axis[0] + axis[1] + axis[2]) >> 2;
    line.low  -= lost;
    line.high -= lost;
    fit->steps = split_line(&line, 0, 0, COLOR_RGB4);
}

/** Give each pixel its nearest colour, and set the error. */
LANES_INLINE void assign_steps(ColorFit *fit, const ColorBlock *block, enum ColorMode mode)
{
    /* |p - c|^2 - |p|^2 = |c|^2 - 2 p.c, here less the same for colour 0.
     * All of it is a multiple of 4, which leaves two bits for the step. Those
     * hold step ^ 2, so that ties go both ways and do not shift the mean. */
    Lanes weights[4][3], bias[4] = { splat(2), splat(3), splat(0), splat(1) };
    Lanes steps = { 0 }, error = { 0 };

    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        Lanes palette[4];

        decode_channel(palette, block, c, fit->code[c][0], fit->code[c][1], mode);
        error += palette[0] * (palette[0] * 16 - 2 * block->sum[c]);
        UNROLLED
        for (int step = 1; step <= last_step(mode); step++) {
            weights[step][c] = 2 * (palette[0] - palette[step]);
            bias[step]      += palette[step] * palette[step] - palette[0] * palette[0];
        }
    }

    UNROLLED
    for (int step = 1; step <= last_step(mode); step++)
        weights[step][0] = (Lanes)make_pairs(weights[step][0], weights[step][1]);

    for (int i = 15; i >= 0; i--) {
        Lanes least = bias[0];

        UNROLLED
        for (int step = 1; step <= last_step(mode); step++) {
            Lanes distance = bias[step] + pairs_dot(block->by_pixel[i][0], (Pairs)weights[step][0]);

            if (nb_channels(mode) == 3)
                distance += pairs_dot(block->by_pixel[i][1], (Pairs)weights[step][2]);
            least = lanes_min(least, distance);
        }
        steps  = lanes_shl(steps, 2) | (least & 3);
        error += least & ~3;
    }
    fit->steps = steps ^ ~0x55555555;
    fit->error = error;
}

/** Prepare for assign_steps(). */
LANES_INLINE void regroup_by_pixel(ColorBlock *block, enum ColorMode mode)
{
    for (int i = 0; i < 8; i++) {
        Pairs first = block->pixels[0][i], second = block->pixels[1][i];

        block->by_pixel[i][0]     = make_pairs((Lanes)first, (Lanes)second);
        block->by_pixel[i + 8][0] = make_pairs(high_half(first), high_half(second));
        if (nb_channels(mode) == 3) {
            block->by_pixel[i][1]     = make_pairs((Lanes)block->pixels[2][i], splat(0));
            block->by_pixel[i + 8][1] = (Pairs)high_half(block->pixels[2][i]);
        }
    }
}

/** The two little-endian words of a block. */
LANES_INLINE void pack_color(Lanes words[2], const ColorFit *fit, enum ColorMode mode)
{
    Lanes first  = fit->code[0][0] << 11 | fit->code[1][0] << 5 | fit->code[2][0];
    Lanes second = fit->code[0][1] << 11 | fit->code[1][1] << 5 | fit->code[2][1];
    Lanes low    = fit->steps      & 0x55555555;
    Lanes high   = fit->steps >> 1 & 0x55555555;
    Lanes larger = lanes_max(first, second), smaller = lanes_min(first, second);

    /* The order of the endpoints selects the mode. Equal ones select three
     * colours and black, so they get index 0. */
    if (mode == COLOR_RGB3) {
        /* Steps 0, 1, 2 are indices 0, 2, 1. */
        words[0] = smaller | lanes_shl(larger, 16);
        words[1] = lanes_shl(low, 1) | (high ^ ((first > second) & ~low & 0x55555555));
    } else {
        /* Steps 0, 1, 2, 3 are indices 0, 2, 3, 1. */
        words[0] = larger | lanes_shl(smaller, 16);
        words[1] = lanes_shl(low ^ high, 1) | (high ^ ((first < second) & 0x55555555));
    }
    words[1] &= first != second;
}

#endif /* AVCODEC_TEXTURE_ENC_BC1_FIT_TEMPLATE_C */
