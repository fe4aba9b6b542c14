/*
 * Texture encoding: BC3 blocks that hold scaled YCoCg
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
 * The colour half of the block holds Co in red and Cg in green, both multiplied by
 * a scale that blue records. The alpha half holds luma. Chroma is encoded first,
 * so that luma can compensate for part of its error.
 */

#ifndef AVCODEC_TEXTURE_ENC_YCOCG_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_YCOCG_TEMPLATE_C

#include "bc1_search_template.c"
#include "bc4_template.c"

#define CHROMA_ZERO (128 * TEXTURE_CODE_UNIT)

/*
 * The chroma scale is 1 plus this much for each quantiser step of blue. The exact GPU model of single_color.h
 * adds 1.028 and the simple one 1. This value is as close to the simple model as it can be while the exact
 * model's mean error stays under 0.2 code values.
 */
#define SCALE_PER_BLUE_STEP 1.024f

/*
 * How much extra squared RGB error to accept in return for a block with a single chroma, whose bytes tend to
 * repeat and so compress well. Detail in a block masks the error, so the bonus rises with it.
 */
#define MIN_FLAT_BONUS 16
#define MAX_FLAT_BONUS 35

/* A block whose luma has a smaller range than this is given constant luma. */
#define FLAT_LUMA_RANGE (TEXTURE_CODE_UNIT * 7 / 8)

static const ColorEffort chroma_efforts[TEXTURE_NB_PRESETS] = {
    [TEXTURE_PRESET_NORMAL] = { .nb_seeds = 1, .nb_refits_best = 1 },
    [TEXTURE_PRESET_BEST]   = { .nb_seeds = FF_ARRAY_ELEMS(color_seeds), .nb_refits_each = 1, .nb_refits_best = 1 },
};

/**
 * Push samples of 0 and 255 outward by half a code value. The decoder clips errors beyond these limits, so the
 * remaining errors would all point inward and tint pure colours.
 */
LANES_INLINE void overshoot_limits(Pairs rgb[3][NB_PAIRS])
{
    for (int c = 0; c < 3; c++) {
        UNROLLED
        for (int i = 0; i < NB_PAIRS; i++)
            rgb[c][i] += ((rgb[c][i] == 0) - (rgb[c][i] == TEXTURE_MAX_SAMPLE)) * (TEXTURE_CODE_UNIT / 2);
    }
}

/** Choose the single-chroma bonus from green's vertical second differences, which are 0 in a gradient. */
LANES_INLINE FloatLanes find_flat_bonus(const Pairs green[NB_PAIRS])
{
    Lanes activity = { 0 };

    UNROLLED
    for (int i = 0; i < NB_PAIRS / 2; i++) {
        Pairs curvature = (green[i] - green[i + 2]) - (green[i + 2] - green[i + 4]);

        activity += pairs_sum(pairs_max(curvature, -curvature));
    }
    return float_clip(to_float(activity) * (4.0f / TEXTURE_CODE_UNIT) - (float)MIN_FLAT_BONUS,
                      MIN_FLAT_BONUS, MAX_FLAT_BONUS);
}

/**
 * Choose the largest scale at which the chroma still fits. Only the scales 1, 2 and 4 are used, because some
 * decoders shift instead of dividing.
 *
 * @param peak twice the largest magnitude of Co and Cg
 * @return the value for the endpoints' blue field: 0, 1 or 3
 */
LANES_INLINE Lanes choose_scale_field(Lanes peak)
{
    const Lanes fits_scale_2 = peak <= 126 * TEXTURE_CODE_UNIT;
    const Lanes fits_scale_4 = peak <=  63 * TEXTURE_CODE_UNIT;

    return (fits_scale_2 & 1) | (fits_scale_4 & 2);
}

/**
 * Convert a block to Co and Cg as they are stored: scaled, and centred on CHROMA_ZERO.
 *
 * @param scale receives the scale that was applied
 * @return the blue field that records this scale
 */
LANES_INLINE Lanes load_chroma(ColorBlock *chroma, FloatLanes *scale, const Pairs rgb[3][NB_PAIRS])
{
    Pairs lows = { 0 }, highs = { 0 }, multiplier, factor;
    Lanes scale_field, power;

    /* Compute 2 * Co and 2 * Cg, and their range. */
    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++) {
        Pairs co = rgb[0][i] - rgb[2][i], cg = rgb[1][i] - ((rgb[0][i] + rgb[2][i]) >> 1);

        chroma->samples[0][i] = co;
        chroma->samples[1][i] = cg;
        lows  = pairs_min(lows,  pairs_min(co, cg));
        highs = pairs_max(highs, pairs_max(co, cg));
    }

    scale_field = choose_scale_field(pairs_higher(pairs_max(highs, -lows)));
    power       = scale_field + 1;
    *scale      = to_float(scale_field) * SCALE_PER_BLUE_STEP + 1.0f;

    /* Multiply by scale / 2. pairs_scale() takes only factors below 1, so the power of two is applied first. */
    multiplier = in_both_halves(power);
    factor     = in_both_halves(round_to_int(*scale * 16384.0f / to_float(power)));
    UNROLLED
    for (int c = 0; c < 2; c++) {
        UNROLLED
        for (int i = 0; i < NB_PAIRS; i++)
            chroma->samples[c][i] = pairs_clip(pairs_scale(chroma->samples[c][i] * multiplier, factor) + CHROMA_ZERO,
                                               0, TEXTURE_MAX_SAMPLE);
    }
    find_means(chroma, COLOR_COCG);
    return scale_field;
}

/** Compute the luma that minimises each pixel's RGB error, given its decoded Cg. Co cancels out of this. */
LANES_INLINE void load_luma(Pairs luma[NB_PAIRS], const Pairs rgb[3][NB_PAIRS], const ColorFit *chroma,
                            FloatLanes scale)
{
    const FloatLanes units = (TEXTURE_MAX_SAMPLE / 63.0f) / scale;
    const Pairs first = in_both_halves(round_to_int((chroma->endpoint[1][0] - 128 * 63 / 255.0f) * units));
    const Pairs slope = in_both_halves(round_to_int((chroma->endpoint[1][1] - chroma->endpoint[1][0]) *
                                                    units * (1.0f / 3)));
    const Pairs third = pairs_splat((32768 + 1) / 3);

    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++) {
        Pairs cg = first + unpack_indices(chroma->indices, i) * slope;

        luma[i] = pairs_clip(pairs_scale(rgb[0][i] + rgb[2][i], third) + pairs_scale(rgb[1][i] + cg, third),
                             0, TEXTURE_MAX_SAMPLE);
    }
}

/** Replace luma that hardly varies by its mean. The blocks of a gradient then repeat, and compress well. */
LANES_INLINE void flatten_luma(Pairs luma[NB_PAIRS])
{
    Lanes low, high, is_flat, mean;

    find_range(&low, &high, luma);
    is_flat = high - low < FLAT_LUMA_RANGE;
    if (!any_lane(is_flat))
        return;
    mean = (Lanes)in_both_halves((sum_samples(luma) + 8) >> 4);
    for (int i = 0; i < NB_PAIRS; i++)
        luma[i] = (Pairs)pick(is_flat, mean, (Lanes)luma[i]);
}

/** @param rgb the samples of up to MAX_SEARCHES groups, which are modified */
LANES_FUNC av_noinline void encode_ycocg(Lanes words[][4], Pairs rgb[][3][NB_PAIRS], int count,
                                         enum TexturePreset preset)
{
    const int favors_size = preset == TEXTURE_PRESET_NORMAL; /* the others favour speed or quality */
    ColorSearch chroma[MAX_SEARCHES];
    FloatLanes scales[MAX_SEARCHES];
    Lanes scale_fields[MAX_SEARCHES];

    for (int i = 0; i < count; i++) {
        const FloatLanes flat_bonus = favors_size ? find_flat_bonus(rgb[i][1]) : float_splat(0);

        overshoot_limits(rgb[i]);
        scale_fields[i]                = load_chroma(&chroma[i].block, &scales[i], rgb[i]);
        chroma[i].tuning.smooth_weight = 4;
        chroma[i].tuning.flat_bonus    = flat_bonus * (scales[i] * scales[i]);
    }
    if (chroma_efforts[preset].nb_seeds) {
        prepare_color_searches(chroma, count, COLOR_COCG);
        search_colors(chroma, count, &chroma_efforts[preset], COLOR_COCG);
    } else {
        fit_colors_once(chroma, count, COLOR_COCG);
    }

    for (int i = 0; i < count; i++) {
        ColorFit *fit = &chroma[i].best;
        RampPixels luma;

        fit->endpoint[2][0] = fit->endpoint[2][1] = to_float(scale_fields[i]);
        pack_color(words[i] + 2, fit, COLOR_COCG);
        load_luma(luma.proj.positions, rgb[i], fit, scales[i]);
        if (favors_size)
            flatten_luma(luma.proj.positions);
        encode_bc4(words[i], &luma, 0, preset);
    }
}

#endif /* AVCODEC_TEXTURE_ENC_YCOCG_TEMPLATE_C */
