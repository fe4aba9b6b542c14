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

LANES_INLINE void seed_indices(Pairs indices[NB_PAIRS], const Projection *proj, const ColorSeed *seed,
                               enum ColorMode mode)
{
    Lanes is_narrow = proj->range < NARROW_RANGE;
    IndexMap map;

    inset_index_map(&map, proj,
                    float_pick(is_narrow, float_splat(seed->narrow.low),  float_splat(seed->wide.low)),
                    float_pick(is_narrow, float_splat(seed->narrow.high), float_splat(seed->wide.high)),
                    max_index(mode));
    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++)
        indices[i] = nearest_index(&map, proj->positions[i], max_index(mode));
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

/** Fit the endpoints once, from the first seed, and keep the better of that and the mean as a single colour. */
LANES_INLINE void fit_color_once(ColorFit *fit, ColorBlock *block, enum ColorMode mode)
{
    Pairs indices[NB_PAIRS];
    ColorFit mean;

    project_on_principal_axis(block, 0, mode);
    block->mean_weight = float_splat(16);
    seed_indices(indices, &block->proj, &color_seeds[0], mode);
    fit_endpoints(fit, block, indices, 2, mode);
    find_nearest_indices(indices, block, fit, mode);
    fit->indices = pack_indices(indices);
    fit_single_color(&mean, block, mode);
    keep_better_color(fit, &mean, splat(-1), mode);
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

/** Project the block on its principal axis, and choose the weight of its mean. */
LANES_INLINE void prepare_color_search(ColorBlock *block, const ColorTuning *tuning, enum ColorMode mode)
{
    project_on_principal_axis(block, 1, mode);
    block->mean_weight = 16.0f * float_pick(block->proj.range < SMOOTH_RANGE, float_splat(tuning->smooth_weight),
                                            float_splat(MEAN_WEIGHT));
}

LANES_INLINE void search_color(ColorFit *best, const ColorBlock *block, const ColorTuning *tuning,
                               const ColorEffort *effort, enum ColorMode mode)
{
    const int passes_each = 1 + effort->nb_refits_each, nb_seed_passes = effort->nb_seeds * passes_each;
    const ColorSeed *seed = &color_seeds[effort->first_seed];
    const Lanes is_narrow = block->proj.range < NARROW_RANGE, is_smooth = block->proj.range < SMOOTH_RANGE;
    Pairs indices[NB_PAIRS];
    ColorFit fit;

    *best = (ColorFit){ .error = float_splat(HUGE_ERROR) };
    /* Each seed and its refits, then the refits of the best. A single loop inlines fit_endpoints() only once. */
    for (int pass = 0, next_seed = 0; pass < nb_seed_passes + effort->nb_refits_best; pass++) {
        const int starts_seed = pass == next_seed && pass < nb_seed_passes;

        if (starts_seed) {
            seed_indices(indices, &block->proj, seed++, mode);
            next_seed += passes_each;
        } else {
            find_nearest_indices(indices, block, pass < nb_seed_passes ? &fit : best, mode);
        }
        fit_endpoints(&fit, block, indices, 2, mode);
        keep_better_color(best, &fit, splat(-1), mode);
    }

    /* Reassign the indices for the final endpoints. That lowers the squared error but may shift the mean, so
     * blocks with a narrow range keep the indices that their endpoints were fitted to. */
    find_nearest_indices(indices, block, best, mode);
    best->indices = pick(is_narrow, best->indices, pack_indices(indices));

    if (mode != COLOR_RGB3 && any_lane(is_smooth)) {
        dither_indices(indices, block, mode);
        fit_endpoints(&fit, block, indices, 3, mode);
        keep_better_color(best, &fit, is_smooth, mode);
    }
    /* A single colour suits only RGB blocks of narrow range, but is always tried for chroma. */
    if (mode == COLOR_COCG || any_lane(is_narrow))
        try_single_color(best, block, tuning, mode == COLOR_COCG ? splat(-1) : is_narrow, mode);
}

#endif /* AVCODEC_TEXTURE_ENC_BC1_SEARCH_TEMPLATE_C */
