/*
 * Texture encoding: the search for a BC1 or BC3 colour block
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
 * The pixels first get their steps from where they lie on the block's principal
 * axis. Two moves then take turns: the best endpoints for the steps, and the
 * nearest step for each pixel. A slower preset starts from more guesses.
 *
 * The endpoints are coarse, so a block with little contrast has two more
 * candidates: its mean colour all over, and an ordered dither around that.
 */

#ifndef AVCODEC_TEXTURE_ENC_BC1_SEARCH_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC1_SEARCH_TEMPLATE_C

#include "bc1_fit_template.c"

/* A line shorter than this is apt to use only some of the steps between two codes. */
#define SHORT_LINE  (10.0f * TEXTURE_LEVEL)
/* One shorter than this is part of a gradient, where an error of the mean shows as a band. */
#define SMOOTH_LINE (2.75f * TEXTURE_LEVEL)

/* How many times an error of the block's mean counts, beside noise of the same size. */
#define MEAN_WEIGHT 1.5f

/** What a search trades against squared error. */
typedef struct ColorGoals {
    float      smooth_weight; ///< MEAN_WEIGHT in a gradient: more gives finer bands, and more noise
    FloatLanes flat_bonus;    ///< the error that a block of one colour is worth, since it compresses well
} ColorGoals;

/** A first guess at the steps. */
typedef struct ColorStart {
    Insets long_line, short_line;
} ColorStart;

static const ColorStart color_starts[] = {
    { .long_line = {  0.07f,  0.07f }, .short_line = { -0.2f, -0.15f } },
    { .long_line = {  0.11f,  0.02f }, .short_line = {  0.1f, -0.3f  } },
    { .long_line = {  0.02f,  0.11f }, .short_line = { -0.8f, -0.3f  } },
    { .long_line = { -0.3f,   0.08f }, .short_line = {  0.0f, -1.2f  } },
    { .long_line = {  0.08f, -0.3f  }, .short_line = { -1.2f,  0.0f  } },
    { .long_line = {  0.16f,  0.16f }, .short_line = { -0.3f,  0.1f  } },
    { .long_line = { -0.1f,  -0.1f  }, .short_line = {  0.1f,  0.1f  } },
    { .long_line = {  0.25f,  0.0f  }, .short_line = { -1.0f, -1.0f  } },
    { .long_line = {  0.0f,   0.25f }, .short_line = { -0.3f, -0.8f  } },
    { .long_line = { -0.7f,   0.0f  }, .short_line = {  0.2f, -0.7f  } },
    { .long_line = {  0.0f,  -0.7f  }, .short_line = { -0.7f,  0.2f  } },
    { .long_line = { -0.5f,  -0.5f  }, .short_line = { -0.5f, -1.6f  } },
};

typedef struct ColorEffort {
    int first_start, nb_starts; ///< of color_starts
    int nb_refits_each;         ///< turns of the two moves after each start
    int nb_refits_best;         ///< and after the best of them
} ColorEffort;

LANES_INLINE void keep_better_color(ColorFit *best, const ColorFit *fit, Lanes allowed, enum ColorMode mode)
{
    Lanes better = allowed & (fit->error < best->error);

    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        best->code[c][0] = float_pick(better, fit->code[c][0], best->code[c][0]);
        best->code[c][1] = float_pick(better, fit->code[c][1], best->code[c][1]);
    }
    best->steps = pick(better, fit->steps, best->steps);
    best->error = float_pick(better, fit->error, best->error);
}

LANES_INLINE void guess_steps(Pairs steps[NB_PAIRS], const Line *line, const ColorStart *start,
                              enum ColorMode mode)
{
    Lanes is_short = line->length < SHORT_LINE;
    Ruler ruler;

    lay_ruler(&ruler, line,
              float_pick(is_short, float_splat(start->short_line.low),  float_splat(start->long_line.low)),
              float_pick(is_short, float_splat(start->short_line.high), float_splat(start->long_line.high)),
              last_step(mode));
    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++)
        steps[i] = step_at(&ruler, line->positions[i], last_step(mode));
}

/** Mix two steps so as to hit the mean of the channel that a single colour misses most. */
LANES_INLINE void dither_steps(Pairs steps[NB_PAIRS], const ColorBlock *block, enum ColorMode mode)
{
    static const uint8_t bayer[NB_PAIRS][2] = {
        { 0, 8 }, { 2, 10 }, { 12, 4 }, { 14, 6 }, { 3, 11 }, { 1, 9 }, { 15, 7 }, { 13, 5 },
    };
    FloatLanes worst = float_splat(-1), mean = { 0 };
    Pairs sixteenths;

    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        FloatLanes thirds = block->mean[c] * 3.0f, miss = thirds - float_round(thirds);
        FloatLanes error  = miss * miss * float_splat(code_weight(c, mode));

        mean  = float_pick(error > worst, block->mean[c], mean);
        worst = float_max(error, worst);
    }
    sixteenths = in_both_halves(round_to_int((mean - float_trunc(mean)) * (3 * 16.0f)));
    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++)
        steps[i] = (sixteenths + pairs_of(bayer[i][0], bayer[i][1])) >> 4;
}

/** A single pass, or the mean colour. */
LANES_INLINE void guess_color(ColorFit *fit, ColorBlock *block, enum ColorMode mode)
{
    Pairs steps[NB_PAIRS];
    ColorFit mean;

    place_on_axis(block, 0, mode);
    block->mean_weight = float_splat(16);
    guess_steps(steps, &block->line, &color_starts[0], mode);
    fit_endpoints(fit, block, steps, 2, mode);
    find_nearest_steps(steps, block, fit, mode);
    fit->steps = pack_steps(steps);
    round_mean(&mean, block, mode);
    keep_better_color(fit, &mean, splat(-1), mode);
}

LANES_INLINE void try_mean(ColorFit *best, const ColorBlock *block, const ColorGoals *goals, Lanes allowed,
                           enum ColorMode mode)
{
    ColorFit fit;

    if (mode == COLOR_COCG)
        round_mean(&fit, block, mode);
    else
        look_up_mean(&fit, block, mode);
    fit.error -= goals->flat_bonus;
    keep_better_color(best, &fit, allowed, mode);
}

/** Set the block's line, and how much its mean counts. */
LANES_INLINE void prepare_color_search(ColorBlock *block, const ColorGoals *goals, enum ColorMode mode)
{
    place_on_axis(block, 1, mode);
    block->mean_weight = 16.0f * float_pick(block->line.length < SMOOTH_LINE, float_splat(goals->smooth_weight),
                                            float_splat(MEAN_WEIGHT));
}

LANES_INLINE void search_color(ColorFit *best, const ColorBlock *block, const ColorGoals *goals,
                               const ColorEffort *effort, enum ColorMode mode)
{
    const int passes_each = 1 + effort->nb_refits_each, nb_start_passes = effort->nb_starts * passes_each;
    const ColorStart *start = &color_starts[effort->first_start];
    const Lanes is_short = block->line.length < SHORT_LINE, is_smooth = block->line.length < SMOOTH_LINE;
    Pairs steps[NB_PAIRS];
    ColorFit fit;

    *best = (ColorFit){ .error = float_splat(HUGE_ERROR) };
    for (int pass = 0, next_start = 0; pass < nb_start_passes + effort->nb_refits_best; pass++) {
        if (pass == next_start && pass < nb_start_passes) {
            guess_steps(steps, &block->line, start++, mode);
            next_start += passes_each;
        } else {
            find_nearest_steps(steps, block, pass < nb_start_passes ? &fit : best, mode);
        }
        fit_endpoints(&fit, block, steps, 2, mode);
        keep_better_color(best, &fit, splat(-1), mode);
    }

    /* The nearest steps have less error, but may shift the mean. */
    find_nearest_steps(steps, block, best, mode);
    best->steps = pick(is_short, best->steps, pack_steps(steps));

    if (mode != COLOR_RGB3 && any_lane(is_smooth)) {
        dither_steps(steps, block, mode);
        fit_endpoints(&fit, block, steps, 3, mode);
        keep_better_color(best, &fit, is_smooth, mode);
    }
    if (mode == COLOR_COCG || any_lane(is_short))
        try_mean(best, block, goals, mode == COLOR_COCG ? splat(-1) : is_short, mode);
}

#endif /* AVCODEC_TEXTURE_ENC_BC1_SEARCH_TEMPLATE_C */
