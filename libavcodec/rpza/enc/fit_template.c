/*
 * RPZA encoder: fitting colours to blocks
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
 * A code is a channel's five bits, and its value is the code widened to eight. The decoder rounds the two
 * middle entries of a palette down to codes, so unlike BC1's they are unevenly spaced and may leave the line
 * between the endpoints. Indices and errors therefore come from the true entries.
 *
 * A cost is a squared error less the sum of the squared samples, which is the same for all ways to code the
 * pixels. Costs are exact integers, with COST_UNIT to a squared code value.
 */

#ifndef AVCODEC_RPZA_ENC_FIT_TEMPLATE_C
#define AVCODEC_RPZA_ENC_FIT_TEMPLATE_C

#include "libavcodec/texture/enc/bc1_search_template.c"
#include "band.h"

#define MAX_CODE 31

/* Coarse samples have this many fractional bits, so that eight of them add up within 16 bits. */
#define COARSE_BITS 4
#define COST_BITS   (COARSE_BITS - 1)
#define COST_UNIT   (1 << COST_BITS)

/* A code's value is 8.25 times the code, rounded down. That rounding takes off 0.375 on average. */
#define VALUE_PER_CODE 8.25f
#define VALUE_BIAS     0.375f

/* On average, the decoder's rounding takes this much of a code off a middle entry. */
#define BLEND_BIAS (15.5f / 32)

/* A fit tries this many whole spans in each channel. */
#define NB_SPANS 2

typedef struct Block {
    ColorBlock fine;
    Pairs coarse[3][NB_PAIRS];
    Lanes sum[3]; ///< of the coarse samples
} Block;

/** The codes of colours B and A, which are entries 0 and 3. */
typedef struct Palette {
    Lanes first[3], last[3];
} Palette;

/** For each entry of a palette, the number of its pixels and the sum of their coarse samples. */
typedef struct Tally {
    Lanes count[4];
    Lanes sum[3][4];
} Tally;

LANES_INLINE Lanes value_of(Lanes code)
{
    return code << 3 | code >> 2;
}

LANES_INLINE Pairs pairs_value_of(Pairs code)
{
    return code << 3 | code >> 2;
}

LANES_INLINE int channel_shift(int c)
{
    return 10 - 5 * c;
}

LANES_INLINE Lanes pack_rgb555(const Lanes codes[3])
{
    return codes[0] << channel_shift(0) | codes[1] << channel_shift(1) | codes[2];
}

/** Apple's encoder puts the larger colour first. Swapping the two only reverses the palette. */
LANES_INLINE Lanes pack_palette(const Palette *palette)
{
    const Lanes first = pack_rgb555(palette->first), last = pack_rgb555(palette->last);

    return lanes_max(first, last) << 16 | lanes_min(first, last);
}

LANES_INLINE void unpack_palette(Palette *palette, Lanes colors)
{
    UNROLLED
    for (int c = 0; c < 3; c++) {
        palette->first[c] = colors >> channel_shift(c)        & MAX_CODE;
        palette->last[c]  = colors >> (16 + channel_shift(c)) & MAX_CODE;
    }
}

/** How far an entry's code lies from that of entry 0, if that of entry 3 lies span away. */
LANES_INLINE Pairs entry_offset(Pairs span, int entry)
{
    return entry == 3 ? span : span * pairs_splat(entry == 1 ? 11 : 21) >> 5;
}

/** Load the blocks of NB_LANES rows. */
LANES_INLINE void load_block(Block *block, const RPZASourceColumn *column, int row)
{
    enum { SHIFT = TEXTURE_FRACTION_BITS - COARSE_BITS };

    UNROLLED
    for (int c = 0; c < 3; c++) {
        Pairs sum = { 0 };

        UNROLLED
        for (int i = 0; i < NB_PAIRS; i++) {
            memcpy(&block->fine.samples[c][i], column->samples[c][i][row], sizeof(Pairs));
            block->coarse[c][i] = (block->fine.samples[c][i] + (1 << (SHIFT - 1))) >> SHIFT;
            sum                += block->coarse[c][i];
        }
        block->sum[c] = pairs_sum(sum);
    }
}

/** The code that is nearest to each sample. */
LANES_INLINE Pairs nearest_codes(Pairs samples)
{
    enum {
        STEP   = (int)(VALUE_PER_CODE * TEXTURE_CODE_UNIT),
        /* The last term undoes the rounding of the product, which has five fractional bits. */
        OFFSET = (int)(VALUE_BIAS * TEXTURE_CODE_UNIT) + STEP / 2 - STEP / 64,
        FACTOR = (32768 * 32 + STEP / 2) / STEP,
    };

    return pairs_scale(samples + OFFSET, pairs_splat(FACTOR)) >> 5;
}

/** The squared error of RGB555 pixels, in coarse samples. */
LANES_INLINE Lanes measure_pixels(const Block *block, const Pairs pixels[NB_PAIRS])
{
    DotSum error = { 0 };

    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++) {
        UNROLLED
        for (int c = 0; c < 3; c++) {
            const Pairs diff = (pairs_value_of(pixels[i] >> channel_shift(c) & MAX_CODE) << COARSE_BITS) -
                               block->coarse[c][i];

            add_dot(&error, diff, diff);
        }
    }
    return dot_total(&error);
}

/** The cost of a raw block, and its error as measure_pixels() gives it. */
LANES_INLINE void measure_raw(Lanes *cost, Lanes *error, const Block *block)
{
    DotSum costs = { 0 }, errors = { 0 };

    UNROLLED
    for (int c = 0; c < 3; c++) {
        UNROLLED
        for (int i = 0; i < NB_PAIRS; i++) {
            const Pairs value = pairs_value_of(nearest_codes(block->fine.samples[c][i]));
            const Pairs diff  = (value << COARSE_BITS) - block->coarse[c][i];

            add_dot(&costs,  value, (value << COST_BITS) - block->coarse[c][i]);
            add_dot(&errors, diff,  diff);
        }
    }
    *cost  = dot_total(&costs);
    *error = dot_total(&errors);
}

/** The cost of giving one code to count samples with this sum. */
LANES_INLINE Lanes cost_of_code(Lanes code, Lanes count, Lanes sum)
{
    const Lanes value = value_of(code);

    return value * ((count * value << COST_BITS) - sum);
}

/** Convert a sum of count coarse samples to a sum of codes. */
LANES_INLINE FloatLanes sum_in_codes(Lanes sum, FloatLanes count)
{
    return to_float(sum) * (1 / (VALUE_PER_CODE * (1 << COARSE_BITS))) + count * (VALUE_BIAS / VALUE_PER_CODE);
}

/** Fit one colour to count pixels. @return its cost */
LANES_INLINE Lanes fit_fill(Lanes codes[3], Lanes count, const Lanes sum[3])
{
    const FloatLanes pixels = to_float(count), inverse = 1.0f / pixels;
    Lanes cost = { 0 };

    UNROLLED
    for (int c = 0; c < 3; c++) {
        codes[c] = round_to_int(sum_in_codes(sum[c], pixels) * inverse);
        cost    += cost_of_code(codes[c], count, sum[c]);
    }
    return cost;
}

/**
 * Give each pixel the index of the nearest entry. An entry's score is how far the pixel lies beyond the plane
 * halfway from entry 0 to it, times their distance, so the nearest entry has the highest score.
 */
LANES_INLINE void assign_indices(Pairs indices[NB_PAIRS], const Block *block, const Palette *palette)
{
    Pairs origin[3], steps[4][3], thresholds[4] = { 0 }, length = pairs_splat(1), scale;

    UNROLLED
    for (int c = 0; c < 3; c++) {
        const Pairs first = in_both_halves(palette->first[c]), span = in_both_halves(palette->last[c]) - first;

        origin[c] = pairs_value_of(first);
        UNROLLED
        for (int k = 1; k < 4; k++)
            steps[k][c] = pairs_value_of(first + entry_offset(span, k)) - origin[c];
        length += pairs_max(steps[3][c], -steps[3][c]);
    }
    /* Scale the steps up as far as no score can overflow. */
    scale = in_both_halves(lanes_div(splat(INT16_MAX), low_half(length)));
    UNROLLED
    for (int k = 1; k < 4; k++) {
        UNROLLED
        for (int c = 0; c < 3; c++) {
            const Pairs halfway = (origin[c] + origin[c] + steps[k][c]) << (TEXTURE_FRACTION_BITS - 1);

            steps[k][c]   *= scale;
            thresholds[k] += pairs_scale(halfway, steps[k][c]);
        }
    }

    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++) {
        Pairs scores[4] = { 0 }, best_of_low, best_of_high;

        UNROLLED
        for (int k = 1; k < 4; k++)
            scores[k] = project_pair(&block->fine, steps[k], i, COLOR_RGB4) - thresholds[k];
        best_of_low  = pairs_max(scores[0], scores[1]);
        best_of_high = pairs_max(scores[2], scores[3]);
        indices[i]   = -(pairs_max(scores[1], best_of_high) > scores[0]) - (best_of_high > best_of_low) -
                       (scores[3] > pairs_max(best_of_low, scores[2]));
    }
}

/** Add a block's pixels to a tally. */
LANES_INLINE void tally_block(Tally *tally, const Block *block, const Pairs indices[NB_PAIRS])
{
    tally->count[0] += 2 * NB_PAIRS;
    UNROLLED
    for (int c = 0; c < 3; c++)
        tally->sum[c][0] += block->sum[c];

    UNROLLED
    for (int k = 1; k < 4; k++) {
        Pairs counts = { 0 }, sums[3] = { 0 };

        UNROLLED
        for (int i = 0; i < NB_PAIRS; i++) {
            const Pairs matches = indices[i] == pairs_splat(k);

            counts -= matches;
            UNROLLED
            for (int c = 0; c < 3; c++)
                sums[c] += matches & block->coarse[c][i];
        }
        tally->count[k] += pairs_sum(counts);
        tally->count[0] -= pairs_sum(counts);
        UNROLLED
        for (int c = 0; c < 3; c++) {
            tally->sum[c][k] += pairs_sum(sums[c]);
            tally->sum[c][0] -= pairs_sum(sums[c]);
        }
    }
}

/** The same as entry_offset(), for whole numbers in floats. The added 32 makes truncation round down. */
LANES_INLINE FloatLanes float_entry_offset(FloatLanes span, int entry)
{
    return entry == 3 ? span : float_trunc(span * float_splat(entry == 1 ? 11.0f / 32 : 21.0f / 32) + 32.0f) - 32.0f;
}

/**
 * Fit a palette to a tally. In each channel, least squares give the span from the first code to the last.
 * The whole spans around that are then tried, each with the first code that best preserves the mean.
 *
 * @return the palette's cost
 */
LANES_INLINE Lanes fit_palette(Palette *palette, const Tally *tally)
{
    static const float weights[4] = { 0, 11.0f / 32, 21.0f / 32, 1 };
    FloatLanes count[4], deviation[4], total = { 0 }, center = { 0 }, scatter = { 0 }, inverse, per_scatter, bias;
    Lanes cost = { 0 };

    UNROLLED
    for (int k = 0; k < 4; k++) {
        count[k] = to_float(tally->count[k]);
        total   += count[k];
        center  += count[k] * float_splat(weights[k]);
    }
    inverse = 1.0f / total;
    UNROLLED
    for (int k = 0; k < 4; k++) {
        deviation[k] = float_splat(weights[k]) - center * inverse;
        scatter     += count[k] * deviation[k] * deviation[k];
    }
    per_scatter = 1.0f / float_max(scatter, float_splat(0x1p-4f));
    bias        = (count[1] * deviation[1] + count[2] * deviation[2]) * BLEND_BIAS;

    UNROLLED
    for (int c = 0; c < 3; c++) {
        FloatLanes sum[4], sum_of_all = { 0 }, covariance = bias, lowest;
        FloatLanes min_error = float_splat(HUGE_ERROR), best_first = { 0 }, best_span = { 0 };

        UNROLLED
        for (int k = 0; k < 4; k++) {
            sum[k]      = sum_in_codes(tally->sum[c][k], count[k]);
            sum_of_all += sum[k];
            covariance += sum[k] * deviation[k];
        }
        lowest = float_clip(float_round(covariance * per_scatter - (NB_SPANS - 1) * 0.5f),
                            -MAX_CODE, MAX_CODE + 1 - NB_SPANS);

        UNROLLED
        for (int i = 0; i < NB_SPANS; i++) {
            const FloatLanes span = lowest + float_splat(i);
            FloatLanes rest = sum_of_all, error = { 0 }, first;

            UNROLLED
            for (int k = 1; k < 4; k++) {
                const FloatLanes offset = float_entry_offset(span, k), offsets = offset * count[k];

                rest  -= offsets;
                error += offset * (offsets - sum[k] - sum[k]);
            }
            first  = float_max(float_round(rest * inverse), float_max(-span, float_splat(0)));
            first  = float_min(first, float_splat(MAX_CODE) - float_max(span, float_splat(0)));
            error += first * (first * total - rest - rest);

            best_first = float_pick(error < min_error, first, best_first);
            best_span  = float_pick(error < min_error, span,  best_span);
            min_error  = float_min(error, min_error);
        }

        palette->first[c] = to_int(best_first);
        palette->last[c]  = to_int(best_first + best_span);
        cost             += cost_of_code(palette->first[c], tally->count[0], tally->sum[c][0]);
        UNROLLED
        for (int k = 1; k < 4; k++)
            cost += cost_of_code(to_int(best_first + float_entry_offset(best_span, k)),
                                 tally->count[k], tally->sum[c][k]);
    }
    return cost;
}

/** Paint pixels from a palette, as the decoder does. */
LANES_INLINE void paint_indices(Pairs pixels[NB_PAIRS], const Palette *palette, const Pairs indices[NB_PAIRS])
{
    Pairs entries[4] = { 0 };

    UNROLLED
    for (int c = 0; c < 3; c++) {
        const Pairs first = in_both_halves(palette->first[c]), span = in_both_halves(palette->last[c]) - first;

        UNROLLED
        for (int k = 0; k < 4; k++)
            entries[k] |= (k ? first + entry_offset(span, k) : first) << channel_shift(c);
    }
    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++) {
        pixels[i] = entries[0];
        UNROLLED
        for (int k = 1; k < 4; k++)
            pixels[i] = (Pairs)pick((Lanes)(indices[i] == pairs_splat(k)), (Lanes)entries[k], (Lanes)pixels[i]);
    }
}

/** Pack indices in the bitstream's order, with the first pixel in the top bits. */
LANES_INLINE Lanes pack_index_bits(const Pairs indices[NB_PAIRS])
{
    Lanes bits = { 0 };

    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++)
        bits = lanes_shl(bits, 4) | pairs_dot(indices[i], pairs_of(4, 1));
    return bits;
}

#endif /* AVCODEC_RPZA_ENC_FIT_TEMPLATE_C */
