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
 * The search seeds the indices from the pixels' positions on the block's principal axis. It then alternates
 * between fitting endpoints to the indices by least squares and giving each pixel its nearest index; one such
 * round is a refit. Slower presets try more seeds.
 *
 * The endpoints are coarsely quantised, so a block with little contrast has two more candidates: its mean as a
 * single colour, and an ordered dither around that mean.
 *
 * Each step is a long chain of dependent operations. So several groups of blocks take each step in turn, which
 * lets a CPU overlap their chains.
 */

#ifndef AVCODEC_TEXTURE_ENC_BC1_SEARCH_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC1_SEARCH_TEMPLATE_C

#include "bc1_fit_template.c"

/* A block with a smaller range spans about one quantiser step, and may fit best with only part of the palette. */
#define NARROW_RANGE (10.0f * TEXTURE_CODE_UNIT)
/* A block with a smaller range is taken for part of a gradient, where an error in its mean shows as banding. */
#define SMOOTH_RANGE (2.75f * TEXTURE_CODE_UNIT)

/* An error in a block's mean is more visible than noise of the same energy, and counts this many times as much. */
#define MEAN_WEIGHT 1.5f

/** Biases that make the search accept more squared error, for the sake of looks or compression. */
typedef struct ColorTuning {
    float      smooth_weight; ///< replaces MEAN_WEIGHT in gradients: more gives less banding but more dither
    FloatLanes flat_bonus;    ///< subtracted from a single-colour block's error, as such blocks compress well
} ColorTuning;

/** Where to assume the endpoints for a first assignment of indices. Blocks below NARROW_RANGE use narrow. */
typedef struct ColorSeed {
    Insets wide, narrow;
} ColorSeed;

static const ColorSeed color_seeds[] = {
    { .wide = { .low =  0.07f, .high =  0.07f }, .narrow = { .low = -0.2f, .high = -0.15f } },
    { .wide = { .low =  0.11f, .high =  0.02f }, .narrow = { .low =  0.1f, .high = -0.3f  } },
    { .wide = { .low =  0.02f, .high =  0.11f }, .narrow = { .low = -0.8f, .high = -0.3f  } },
    { .wide = { .low = -0.3f,  .high =  0.08f }, .narrow = { .low =  0.0f, .high = -1.2f  } },
    { .wide = { .low =  0.08f, .high = -0.3f  }, .narrow = { .low = -1.2f, .high =  0.0f  } },
    { .wide = { .low =  0.16f, .high =  0.16f }, .narrow = { .low = -0.3f, .high =  0.1f  } },
    { .wide = { .low = -0.1f,  .high = -0.1f  }, .narrow = { .low =  0.1f, .high =  0.1f  } },
    { .wide = { .low =  0.25f, .high =  0.0f  }, .narrow = { .low = -1.0f, .high = -1.0f  } },
    { .wide = { .low =  0.0f,  .high =  0.25f }, .narrow = { .low = -0.3f, .high = -0.8f  } },
    { .wide = { .low = -0.7f,  .high =  0.0f  }, .narrow = { .low =  0.2f, .high = -0.7f  } },
    { .wide = { .low =  0.0f,  .high = -0.7f  }, .narrow = { .low = -0.7f, .high =  0.2f  } },
    { .wide = { .low = -0.5f,  .high = -0.5f  }, .narrow = { .low = -0.5f, .high = -1.6f  } },
};

typedef struct ColorEffort {
    int first_seed, nb_seeds; ///< the entries of color_seeds to try; more can escape a poor local minimum
    int nb_refits_each;       ///< refits after each seed; the time is multiplied by nb_seeds
    int nb_refits_best;       ///< further refits of the best result only
} ColorEffort;

/** The state of the search for one group of blocks. The caller sets the tuning, and the block's samples and means. */
typedef struct ColorSearch {
    ColorBlock  block;
    ColorTuning tuning;
    ColorFit    best, last;
    IndexMap    seed_map;
    ColorMap    map;
    ColorSums   sums;
} ColorSearch;

/** How many groups are searched together. */
#define MAX_SEARCHES 4

#define FOR_SEARCHES(s, searches, count) \
    for (ColorSearch *s = (searches); s < (searches) + (count); s++) // NOLINT(bugprone-macro-parentheses)

LANES_INLINE void keep_better_color(ColorFit *best, const ColorFit *fit, Lanes allowed, enum ColorMode mode)
{
    Lanes better = allowed & (fit->error < best->error);

    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        best->endpoint[c][0] = float_pick(better, fit->endpoint[c][0], best->endpoint[c][0]);
        best->endpoint[c][1] = float_pick(better, fit->endpoint[c][1], best->endpoint[c][1]);
    }
    best->indices = pick(better, fit->indices, best->indices);
    best->error   = float_pick(better, fit->error, best->error);
}

LANES_INLINE void init_seed_map(IndexMap *map, const Projection *proj, const ColorSeed *seed, enum ColorMode mode)
{
    Lanes is_narrow = proj->range < NARROW_RANGE;

    inset_index_map(map, proj,
                    float_pick(is_narrow, float_splat(seed->narrow.low),  float_splat(seed->wide.low)),
                    float_pick(is_narrow, float_splat(seed->narrow.high), float_splat(seed->wide.high)),
                    max_index(mode));
}

LANES_INLINE void seed_indices(Pairs indices[NB_PAIRS], const Projection *proj, const IndexMap *map,
                               enum ColorMode mode)
{
    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++)
        indices[i] = nearest_index(map, proj->positions[i], max_index(mode));
}

/**
 * Make an ordered dither of two neighbouring indices. Their proportion reproduces the mean of the channel in
 * which a single colour would have the largest error.
 */
LANES_INLINE void dither_indices(Pairs indices[NB_PAIRS], const ColorBlock *block, enum ColorMode mode)
{
    static const uint8_t bayer[NB_PAIRS][2] = {
        { 0, 8 }, { 2, 10 }, { 12, 4 }, { 14, 6 }, { 3, 11 }, { 1, 9 }, { 15, 7 }, { 13, 5 },
    };
    FloatLanes worst = float_splat(-1), mean = { 0 };
    Pairs sixteenths;

    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        FloatLanes thirds = block->mean[c] * 3.0f, diff = thirds - float_round(thirds);
        FloatLanes error  = diff * diff * float_splat(quant_weight(c, mode));

        mean  = float_pick(error > worst, block->mean[c], mean);
        worst = float_max(error, worst);
    }
    sixteenths = in_both_halves(round_to_int((mean - float_trunc(mean)) * (3 * 16.0f)));
    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++)
        indices[i] = (sixteenths + pairs_of(bayer[i][0], bayer[i][1])) >> 4;
}

LANES_INLINE void try_single_color(ColorFit *best, const ColorBlock *block, const ColorTuning *tuning, Lanes allowed,
                                   enum ColorMode mode)
{
    ColorFit fit;

    if (mode == COLOR_COCG)
        fit_single_color(&fit, block, mode);
    else
        look_up_single_color(&fit, block, mode);
    fit.error -= tuning->flat_bonus;
    keep_better_color(best, &fit, allowed, mode);
}

LANES_INLINE void project_on_principal_axes(ColorSearch *searches, int count, int nb_rounds, enum ColorMode mode)
{
    FOR_SEARCHES(s, searches, count)
        find_axis_factors(s->map.factors, &s->block, nb_rounds, mode);
    FOR_SEARCHES(s, searches, count)
        project_block(&s->block, s->map.factors, mode);
}

/** Set each search's sums for the indices of a seed. */
LANES_INLINE void measure_seed(ColorSearch *searches, int count, const ColorSeed *seed, enum ColorMode mode)
{
    FOR_SEARCHES(s, searches, count)
        init_seed_map(&s->seed_map, &s->block.proj, seed, mode);
    FOR_SEARCHES(s, searches, count) {
        Pairs indices[NB_PAIRS];

        seed_indices(indices, &s->block.proj, &s->seed_map, mode);
        measure_indices(&s->sums, &s->block, indices, mode);
    }
}

/** Set each search's sums for the indices that are nearest in its best fit, or in its last. */
LANES_INLINE void measure_nearest(ColorSearch *searches, int count, int uses_best, enum ColorMode mode)
{
    FOR_SEARCHES(s, searches, count)
        init_color_map(&s->map, uses_best ? &s->best : &s->last, mode);
    FOR_SEARCHES(s, searches, count) {
        Pairs indices[NB_PAIRS];

        map_colors(indices, &s->block, &s->map, mode);
        measure_indices(&s->sums, &s->block, indices, mode);
    }
}

/** Give the best fits their nearest indices, in the blocks whose range is at least min_range. */
LANES_INLINE void reassign_indices(ColorSearch *searches, int count, float min_range, enum ColorMode mode)
{
    FOR_SEARCHES(s, searches, count)
        init_color_map(&s->map, &s->best, mode);
    FOR_SEARCHES(s, searches, count) {
        Pairs indices[NB_PAIRS];

        map_colors(indices, &s->block, &s->map, mode);
        s->best.indices = pick(s->block.proj.range < min_range, s->best.indices, pack_indices(indices));
    }
}

/** Fit the endpoints once, from the first seed, and keep the better of that and the mean as a single colour. */
LANES_INLINE void fit_colors_once(ColorSearch *searches, int count, enum ColorMode mode)
{
    project_on_principal_axes(searches, count, 0, mode);
    measure_seed(searches, count, &color_seeds[0], mode);
    FOR_SEARCHES(s, searches, count) {
        s->block.mean_weight = float_splat(16);
        fit_endpoints(&s->best, &s->block, &s->sums, 2, mode);
    }
    reassign_indices(searches, count, 0, mode);
    FOR_SEARCHES(s, searches, count) {
        ColorFit mean;

        fit_single_color(&mean, &s->block, mode);
        keep_better_color(&s->best, &mean, splat(-1), mode);
    }
}

/** Project each block on its principal axis, and choose the weight of its mean. */
LANES_INLINE void prepare_color_searches(ColorSearch *searches, int count, enum ColorMode mode)
{
    project_on_principal_axes(searches, count, 1, mode);
    FOR_SEARCHES(s, searches, count)
        s->block.mean_weight = 16.0f * float_pick(s->block.proj.range < SMOOTH_RANGE,
                                                  float_splat(s->tuning.smooth_weight), float_splat(MEAN_WEIGHT));
}

LANES_INLINE void try_dither(ColorSearch *searches, int count, enum ColorMode mode)
{
    ColorSearch *smooth[MAX_SEARCHES];
    int nb_smooth = 0;

    FOR_SEARCHES(s, searches, count) {
        smooth[nb_smooth] = s;
        nb_smooth        += any_lane(s->block.proj.range < SMOOTH_RANGE);
    }
    for (int i = 0; i < nb_smooth; i++) {
        Pairs indices[NB_PAIRS];

        dither_indices(indices, &smooth[i]->block, mode);
        measure_indices(&smooth[i]->sums, &smooth[i]->block, indices, mode);
    }
    for (int i = 0; i < nb_smooth; i++) {
        ColorFit fit;

        fit_endpoints(&fit, &smooth[i]->block, &smooth[i]->sums, 3, mode);
        keep_better_color(&smooth[i]->best, &fit, smooth[i]->block.proj.range < SMOOTH_RANGE, mode);
    }
}

LANES_INLINE void search_colors(ColorSearch *searches, int count, const ColorEffort *effort, enum ColorMode mode)
{
    const int passes_each = 1 + effort->nb_refits_each, nb_seed_passes = effort->nb_seeds * passes_each;
    const ColorSeed *seed = &color_seeds[effort->first_seed];

    /* Each seed and its refits, then the refits of the best. A single loop inlines fit_endpoints() only once. */
    for (int pass = 0, next_seed = 0; pass < nb_seed_passes + effort->nb_refits_best; pass++) {
        if (pass == next_seed && pass < nb_seed_passes) {
            measure_seed(searches, count, seed++, mode);
            next_seed += passes_each;
        } else {
            measure_nearest(searches, count, pass == 1 || pass >= nb_seed_passes, mode);
        }
        FOR_SEARCHES(s, searches, count) {
            ColorFit *fit = pass ? &s->last : &s->best;

            fit_endpoints(fit, &s->block, &s->sums, 2, mode);
            if (pass)
                keep_better_color(&s->best, fit, splat(-1), mode);
        }
    }

    /* Nearest indices lower the squared error but may shift the mean, so blocks with a narrow range keep the
     * indices that their endpoints were fitted to. */
    reassign_indices(searches, count, NARROW_RANGE, mode);
    if (mode != COLOR_RGB3)
        try_dither(searches, count, mode);

    /* A single colour suits only RGB blocks of narrow range, but is always tried for chroma. */
    FOR_SEARCHES(s, searches, count) {
        const Lanes allowed = mode == COLOR_COCG ? splat(-1) : s->block.proj.range < NARROW_RANGE;

        if (any_lane(allowed))
            try_single_color(&s->best, &s->block, &s->tuning, allowed, mode);
    }
}

#endif /* AVCODEC_TEXTURE_ENC_BC1_SEARCH_TEMPLATE_C */
