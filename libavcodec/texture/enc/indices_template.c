/*
 * Texture encoding: evenly spaced steps on a line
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
 * A GPU shows the values of an S3TC block at even steps between its endpoints.
 * Once each pixel has its step, a few sums therefore give both the best
 * endpoints and the error of any others, without another look at the pixels.
 */

#ifndef AVCODEC_TEXTURE_ENC_INDICES_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_INDICES_TEMPLATE_C

#include "float_lanes.h"

/** Where the pixels lie along a line, in units that span at most TEXTURE_MAX_SAMPLE. */
typedef struct Line {
    Pairs      positions[NB_PAIRS];
    FloatLanes low, length;
} Line;

/** How far the outer steps lie inside the outermost pixels, as shares of the line's length. */
typedef struct Insets {
    float low, high;
} Insets;

/** What turns a position into a step. */
typedef struct Ruler {
    Pairs factor, offset;
} Ruler;

#define RULER_BITS 4 ///< of a step's fraction

/** Sums over the pixels, in two halves. */
typedef struct StepSums {
    Pairs steps, squares;
} StepSums;

/** How the steps of a block are distributed. */
typedef struct StepSpread {
    FloatLanes total, mean;
    FloatLanes scatter; ///< the sum of squared distances from the mean
    FloatLanes inverse; ///< of the scatter; finite even where that is 0
} StepSpread;

LANES_INLINE Lanes sum_samples(const Pairs samples[NB_PAIRS])
{
    Lanes sum = { 0 };

    UNROLLED
    for (int i = 0; i < NB_PAIRS; i += 2)
        sum += pairs_sum(samples[i] + samples[i + 1]);
    return sum;
}

LANES_INLINE void find_range(Lanes *low, Lanes *high, const Pairs samples[NB_PAIRS])
{
    Pairs lows = samples[0], highs = samples[0];

    UNROLLED
    for (int i = 1; i < NB_PAIRS; i++) {
        lows  = pairs_min(lows,  samples[i]);
        highs = pairs_max(highs, samples[i]);
    }
    *low  = pairs_lower(lows);
    *high = pairs_higher(highs);
}

LANES_INLINE void set_line_range(Line *line, Lanes low, Lanes high)
{
    line->low    = to_float(low);
    line->length = to_float(lanes_max(high - low, splat(1)));
}

/** @param origin the position of step 0 */
LANES_INLINE void set_ruler(Ruler *ruler, FloatLanes origin, FloatLanes steps_per_unit)
{
    const FloatLanes factor = float_round(float_min(steps_per_unit * (float)(32768 << RULER_BITS),
                                                    float_splat(INT16_MAX)));

    ruler->factor = in_both_halves(to_int(factor));
    ruler->offset = in_both_halves(round_to_int(float_splat(((1 << RULER_BITS) - 1) * 0.5f) -
                                                origin * factor * 0x1p-15f));
}

/** Put the outer steps at these Insets. */
LANES_INLINE void lay_ruler(Ruler *ruler, const Line *line, FloatLanes low, FloatLanes high, int last_step)
{
    set_ruler(ruler, line->low + line->length * low, float_splat(last_step) / (line->length * (1.0f - low - high)));
}

/** The nearest step, which may lie beyond the endpoints. */
LANES_INLINE Pairs read_ruler(const Ruler *ruler, Pairs position)
{
    return pairs_wrapping_add(pairs_scale(position, ruler->factor), ruler->offset) >> RULER_BITS;
}

LANES_INLINE Pairs step_at(const Ruler *ruler, Pairs position, int last_step)
{
    return pairs_clip(read_ruler(ruler, position), 0, last_step);
}

LANES_INLINE void add_steps(StepSums *sums, Pairs steps)
{
    sums->steps   += steps;
    sums->squares += steps * steps;
}

/** @param share 1 / the number of pixels */
LANES_INLINE void get_spread(StepSpread *spread, const StepSums *sums, FloatLanes share)
{
    spread->total   = to_float(pairs_sum(sums->steps));
    spread->mean    = spread->total * share;
    spread->scatter = to_float(pairs_sum(sums->squares)) - spread->total * spread->mean;
    spread->inverse = 1.0f / float_max(spread->scatter, float_splat(0x1p-2f));
}

#endif /* AVCODEC_TEXTURE_ENC_INDICES_TEMPLATE_C */
