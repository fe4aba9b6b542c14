/*
 * Texture encoding: BC4 blocks, which also hold the alpha or luma of BC3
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
 * A ramp is a block's palette: values evenly spaced between two 8-bit endpoints.
 * The search seeds linear indices (see indices_template.c), fits endpoints to
 * them by least squares, and keeps the best result.
 */

#ifndef AVCODEC_TEXTURE_ENC_BC4_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC4_TEMPLATE_C

#include "libavutil/macros.h"

#include "dsp.h"
#include "indices_template.c"

/* RAMP6 leaves samples this close to 0 or 255 out of the fit, since its palette has both as constants. */
#define NEAR_LIMIT (3 * TEXTURE_CODE_UNIT / 2)

/*
 * The least distance between the endpoints, in code values. An IndexMap needs at least 2, and 3 rounds better
 * on a GPU that interpolates with 8 bits.
 */
#define MIN_SPAN 3

/** BC4's two modes. Each has the value of its highest linear index. */
enum RampMode {
    RAMP6 = 5, ///< six values from endpoint to endpoint, plus the constants 0 and 255
    RAMP8 = 7, ///< eight values from endpoint to endpoint
};

/** The pixels to which a ramp is fitted. */
typedef struct RampPixels {
    Projection proj;              ///< with one channel, the positions are the samples themselves
    Pairs      covered[NB_PAIRS]; ///< RAMP6 only: masks of the pixels that take part in the fit
    FloatLanes count, inv_count;  ///< the number of those pixels, and its reciprocal
    FloatLanes mean;              ///< in code values
    FloatLanes max_low, min_high; ///< the highest allowed low endpoint, and the lowest allowed high one
} RampPixels;

typedef struct Ramp {
    FloatLanes low, high; ///< the endpoints, in whole code values
    FloatLanes error;     ///< squared error, minus a term that is the same for all ramps
} Ramp;

typedef struct RampSums {
    IndexStats stats;
    FloatLanes covariance; ///< of the samples with the index, in code values, summed over the pixels
} RampSums;

/** Where to assume the endpoints for a first assignment of indices. The most useful come first. */
static const Insets ramp_seeds[] = {
    { .low =  0.02f,  .high =  0.02f  }, { .low =  0.055f, .high = -0.01f  },
    { .low = -0.01f,  .high =  0.055f }, { .low = -0.11f,  .high =  0.025f },
    { .low =  0.025f, .high = -0.11f  }, { .low =  0.06f,  .high =  0.06f  },
    { .low = -0.03f,  .high = -0.03f  }, { .low =  0.1f,   .high =  0.02f  },
    { .low =  0.02f,  .high =  0.1f   }, { .low = -0.1f,   .high =  0.07f  },
    { .low =  0.07f,  .high = -0.1f   }, { .low = -0.2f,   .high =  0.0f   },
    { .low =  0.0f,   .high = -0.2f   }, { .low = -0.15f,  .high = -0.03f  },
    { .low = -0.03f,  .high = -0.15f  }, { .low = -0.15f,  .high = -0.15f  },
    { .low =  0.03f,  .high = -0.25f  }, { .low = -0.25f,  .high =  0.03f  },
    { .low = -0.4f,   .high =  0.0f   }, { .low =  0.0f,   .high = -0.4f   },
};

typedef struct RampEffort {
    int nb_seeds;  ///< how many of ramp_seeds to try; each costs one least-squares fit
    int nb_refits; ///< how often to reassign the best ramp's indices and fit it again
} RampEffort;

/* Without seeds, RAMP8 simply runs from the lowest pixel to the highest, and RAMP6 is not tried. */
static const struct {
    RampEffort ramp8, ramp6;
} ramp_efforts[TEXTURE_NB_PRESETS] = {
    [TEXTURE_PRESET_FAST]   = { .ramp8 = { .nb_seeds = 1 } },
    [TEXTURE_PRESET_NORMAL] = { .ramp8 = { .nb_seeds = 5 }, .ramp6 = { .nb_seeds = 5 } },
    [TEXTURE_PRESET_BEST]   = { .ramp8 = { .nb_seeds = FF_ARRAY_ELEMS(ramp_seeds), .nb_refits = 2 },
                                .ramp6 = { .nb_seeds = FF_ARRAY_ELEMS(ramp_seeds), .nb_refits = 2 } },
};

LANES_INLINE void limit_ramp(Ramp *ramp, const RampPixels *pixels)
{
    ramp->low  = float_min(float_max(ramp->low, float_splat(0)), pixels->max_low);
    ramp->high = float_max(float_min(ramp->high, float_splat(255)),
                           float_max(pixels->min_high, ramp->low + (float)MIN_SPAN));
}

LANES_INLINE void ramp_index_map(IndexMap *map, const Ramp *ramp, enum RampMode mode)
{
    init_index_map(map, ramp->low * (float)TEXTURE_CODE_UNIT,
                   float_splat((float)mode / TEXTURE_CODE_UNIT) / (ramp->high - ramp->low));
}

/** Assign indices with a map, and gather the sums for a least-squares fit. */
LANES_INLINE void measure_map(RampSums *dst, const RampPixels *pixels, const IndexMap *map, enum RampMode mode)
{
    IndexSums sums  = { 0 };
    DotSum products = { 0 };

    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++) {
        Pairs indices = nearest_index(map, pixels->proj.positions[i], mode);

        if (mode == RAMP6)
            indices &= pixels->covered[i];
        add_indices(&sums, indices);
        add_dot(&products, indices, pixels->proj.positions[i]);
    }
    get_index_stats(&dst->stats, &sums, pixels->inv_count);
    dst->covariance = to_float(dot_total(&products)) * (1.0f / TEXTURE_CODE_UNIT) - dst->stats.total * pixels->mean;
}

/** Fit endpoints by least squares, and update best where the error is lower. */
LANES_INLINE void try_ramp(Ramp *best, const RampPixels *pixels, const RampSums *sums, enum RampMode mode)
{
    const FloatLanes covariance = sums->covariance;
    const IndexStats stats      = sums->stats;
    FloatLanes slope, diff;
    Lanes better;
    Ramp ramp;

    /* Round the distance between the endpoints first, then position them so as to preserve the mean. */
    ramp.high  = float_round(covariance * stats.inverse * float_splat(mode));
    ramp.low   = float_round(pixels->mean - ramp.high * (stats.mean * float_splat(1.0f / mode)));
    ramp.high += ramp.low;
    limit_ramp(&ramp, pixels);

    slope      = (ramp.high - ramp.low) * float_splat(1.0f / mode);
    diff       = ramp.low - pixels->mean + slope * stats.mean;
    ramp.error = slope * (slope * stats.scatter - (covariance + covariance)) + diff * diff * pixels->count;

    better      = ramp.error < best->error;
    best->low   = float_pick(better, ramp.low,  best->low);
    best->high  = float_pick(better, ramp.high, best->high);
    best->error = float_min(ramp.error, best->error);
}

/* The seeds take each step in turn, so that a CPU can overlap their chains of dependent operations. */
LANES_INLINE void search_ramp(Ramp *best, const RampPixels *pixels, const RampEffort *effort, enum RampMode mode)
{
    IndexMap maps[FF_ARRAY_ELEMS(ramp_seeds)];
    RampSums sums[FF_ARRAY_ELEMS(ramp_seeds)];
    Ramp found = { .error = float_splat(HUGE_ERROR) };

    for (int i = 0; i < effort->nb_seeds; i++)
        inset_index_map(&maps[i], &pixels->proj, float_splat(ramp_seeds[i].low), float_splat(ramp_seeds[i].high), mode);
    for (int refit = 0; refit <= effort->nb_refits; refit++) {
        const int count = refit ? 1 : effort->nb_seeds;

        if (refit)
            ramp_index_map(maps, &found, mode);
        for (int i = 0; i < count; i++)
            measure_map(&sums[i], pixels, &maps[i], mode);
        for (int i = 0; i < count; i++)
            try_ramp(&found, pixels, &sums[i], mode);
    }
    *best = found;
}

/** Pack endpoints and stored indices into the two little-endian words of a block. */
LANES_INLINE void pack_ramp(Lanes words[2], FloatLanes first, FloatLanes second, const Pairs stored[NB_PAIRS])
{
    Lanes rows[4];

    UNROLLED
    for (int y = 0; y < 4; y++)
        rows[y] = pairs_dot(stored[2 * y] | stored[2 * y + 1] << 6, pairs_of(1, 8));
    words[0] = to_int(first) | to_int(second) << 8 | rows[0] << 16 | lanes_shl(rows[1], 28);
    words[1] = rows[1] >> 4 | rows[2] << 8 | lanes_shl(rows[3], 20);
}

/** Convert a linear index to the format's order, in which the endpoints are 0 and 1 and the rest follow. */
LANES_INLINE Pairs stored_index(Pairs index, enum RampMode mode)
{
    Pairs stored = index - (index != 0); /* a true comparison is -1 */

    return stored - ((index == (int16_t)mode) & (int16_t)mode);
}

LANES_INLINE void pack_ramp8(Lanes words[2], const Ramp *ramp, const Pairs samples[NB_PAIRS])
{
    Pairs stored[NB_PAIRS];
    IndexMap map;

    ramp_index_map(&map, ramp, RAMP8);
    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++)
        stored[i] = stored_index(RAMP8 - nearest_index(&map, samples[i], RAMP8), RAMP8);
    pack_ramp(words, ramp->high, ramp->low, stored);
}

/**
 * Measure the error of a ramp, with each pixel at its nearest palette entry.
 *
 * @param stored receives the stored indices; used for RAMP6 only
 * @return the squared error, on a scale that is comparable only with other results of this function
 */
LANES_INLINE Lanes measure_ramp(Pairs stored[NB_PAIRS], const Ramp *ramp, const Pairs samples[NB_PAIRS],
                                enum RampMode mode)
{
    const FloatLanes step_size = (ramp->high - ramp->low) * float_splat((float)TEXTURE_CODE_UNIT / (float)mode);
    const Pairs low   = in_both_halves(to_int(ramp->low) * TEXTURE_CODE_UNIT);
    const Pairs slope = in_both_halves(round_to_int(step_size));
    DotSum error = { 0 };
    IndexMap map;

    ramp_index_map(&map, ramp, mode);
    for (int i = 0; i < NB_PAIRS; i++) {
        Pairs index = nearest_index(&map, samples[i], mode);
        Pairs diff  = samples[i] - low - index * slope;

        diff = pairs_max(diff, -diff);
        if (mode == RAMP6) {
            /* Use stored index 6 (the constant 0) or 7 (255) where it is nearest, or the sample rounds to it. */
            Pairs is_bright = samples[i] > TEXTURE_MAX_SAMPLE / 2;
            Pairs to_limit  = pairs_min(samples[i], TEXTURE_MAX_SAMPLE - samples[i]);
            Pairs at_limit  = (to_limit <= diff) | (to_limit <= TEXTURE_CODE_UNIT / 2);

            diff      = pairs_min(diff, to_limit);
            stored[i] = (Pairs)pick((Lanes)at_limit, (Lanes)(6 - is_bright), (Lanes)stored_index(index, RAMP6));
        }
        add_dot(&error, diff >> 2, diff >> 2);
    }
    return dot_total(&error);
}

/** Search RAMP6, and replace the encoded RAMP8 block in those allowed lanes where RAMP6 has less error. */
LANES_FUNC av_noinline void try_ramp6(Lanes words[2], const Ramp *ramp8, const Lanes *allowed,
                                      const Pairs samples[NB_PAIRS], const RampEffort *effort)
{
    Pairs lows = pairs_splat(TEXTURE_MAX_SAMPLE), highs = { 0 }, count = { 0 }, stored[NB_PAIRS];
    Lanes better, other[2];
    RampPixels pixels;
    Ramp ramp;

    for (int i = 0; i < NB_PAIRS; i++) {
        Pairs covered = (samples[i] > NEAR_LIMIT) & (samples[i] < TEXTURE_MAX_SAMPLE - NEAR_LIMIT);

        pixels.covered[i]        = covered;
        pixels.proj.positions[i] = samples[i] & covered;
        count -= covered;
        lows   = pairs_min(lows,  samples[i] | (~covered & INT16_MAX));
        highs  = pairs_max(highs, samples[i] & covered);
    }
    set_projection_range(&pixels.proj, pairs_lower(lows), pairs_higher(highs));
    pixels.count     = to_float(lanes_max(pairs_sum(count), splat(1)));
    pixels.inv_count = 1.0f / pixels.count;
    pixels.mean      = to_float(sum_samples(pixels.proj.positions)) * pixels.inv_count * (1.0f / TEXTURE_CODE_UNIT);
    pixels.max_low   = float_splat(255 - MIN_SPAN);
    pixels.min_high  = float_splat(0);
    search_ramp(&ramp, &pixels, effort, RAMP6);

    better = *allowed & (measure_ramp(stored, &ramp, samples, RAMP6) < measure_ramp(NULL, ramp8, samples, RAMP8));
    pack_ramp(other, ramp.low, ramp.high, stored);
    pick_words(words, better, other, 2);
}

LANES_INLINE Lanes round_to_8bit(Lanes sample)
{
    return (sample + TEXTURE_CODE_UNIT / 2) >> TEXTURE_FRACTION_BITS;
}

/**
 * Set a ramp from the lowest pixel to the highest, and the limits on the endpoints for a later search.
 *
 * @return a mask of the blocks whose range is so narrow that a search is not needed
 */
LANES_INLINE Lanes min_max_ramp(Ramp *ramp, RampPixels *pixels, Lanes low, Lanes high, int is_alpha)
{
    Lanes is_narrow = round_to_8bit(high) - round_to_8bit(low) <= (is_alpha ? RAMP8 : MIN_SPAN);

    if (is_alpha) {
        /* Span at least 7 code values: a ramp of consecutive values is exact in every decoder. Where the ramp
         * reaches 0 or 255, pin that endpoint, so that transparent and opaque pixels stay so. */
        low  = lanes_min(round_to_8bit(low), splat(255 - RAMP8));
        high = lanes_max(round_to_8bit(high), low + RAMP8);
        pixels->max_low  = float_mask(low  !=   0, float_splat(255 - MIN_SPAN));
        pixels->min_high = float_mask(high == 255, float_splat(255));
    } else {
        /* A GPU converts the interpolated luma to RGB before rounding, so fractions of a code value matter.
         * Bias the endpoints outward, so that the ramp covers them. */
        low  = round_to_8bit(low  - TEXTURE_CODE_UNIT / 4);
        high = round_to_8bit(high + TEXTURE_CODE_UNIT / 4);
        pixels->max_low  = float_splat(255 - MIN_SPAN);
        pixels->min_high = float_splat(0);
    }
    ramp->low  = to_float(low);
    ramp->high = to_float(high);
    limit_ramp(ramp, pixels);
    return is_narrow;
}

/** RAMP6 can win only if the block has a use for its constants, and is too wide for RAMP8 to be exact. */
LANES_INLINE Lanes may_gain_from_ramp6(Lanes low, Lanes high)
{
    const Lanes has_extreme   = (low <= NEAR_LIMIT) | (high >= TEXTURE_MAX_SAMPLE - NEAR_LIMIT);
    const Lanes exceeds_ramp8 = high - low > RAMP8 * TEXTURE_CODE_UNIT;

    return has_extreme & exceeds_ramp8;
}

/**
 * @param pixels   the caller puts the samples in proj.positions; the other fields are set here
 * @param is_alpha 1 for alpha, where 0 and 255 must stay exact; 0 for the luma of YCoCg
 */
LANES_FUNC av_noinline void encode_bc4(Lanes words[2], RampPixels *pixels, int is_alpha, enum TexturePreset preset)
{
    const Pairs *samples = pixels->proj.positions;
    Lanes low, high, is_flat, is_narrow, may_gain;
    Ramp ramp, found;

    find_range(&low, &high, samples);
    is_flat = is_alpha ? round_to_8bit(low) == round_to_8bit(high) : splat(0);
    if (!any_lane(~is_flat)) {
        words[0] = round_to_8bit(low) * 0x101;
        words[1] = splat(0);
        return;
    }

    is_narrow = min_max_ramp(&ramp, pixels, low, high, is_alpha);
    if (ramp_efforts[preset].ramp8.nb_seeds && any_lane(~is_narrow)) {
        set_projection_range(&pixels->proj, low, high);
        pixels->count     = float_splat(16);
        pixels->inv_count = float_splat(1.0f / 16);
        pixels->mean      = to_float(sum_samples(samples)) * (1.0f / (16 * TEXTURE_CODE_UNIT));
        search_ramp(&found, pixels, &ramp_efforts[preset].ramp8, RAMP8);
        ramp.low  = float_pick(is_narrow, ramp.low,  found.low);
        ramp.high = float_pick(is_narrow, ramp.high, found.high);
    }
    pack_ramp8(words, &ramp, samples);
    words[0]  = pick(is_flat, round_to_8bit(low) * 0x101, words[0]);
    words[1] &= ~is_flat;

    may_gain = may_gain_from_ramp6(low, high);
    if (ramp_efforts[preset].ramp6.nb_seeds && any_lane(may_gain))
        try_ramp6(words, &ramp, &may_gain, samples, &ramp_efforts[preset].ramp6);
}

#endif /* AVCODEC_TEXTURE_ENC_BC4_TEMPLATE_C */
