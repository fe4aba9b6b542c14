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
 * The pixels are first split into clusters along their principal axis. Two
 * steps then take turns: the best endpoints for the clusters, and the best
 * cluster for each pixel. Both measure the colours that a decoder gives,
 * rounding included. A slower preset starts from more splits.
 */

#ifndef AVCODEC_TEXTURE_ENC_BC1_SEARCH_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC1_SEARCH_TEMPLATE_C

#include "libavutil/macros.h"

#include "bc1_fit_template.c"
#include "lanes.h"
#include "dsp.h"

/* A block of little variance does better with one well-aimed colour, its
 * mean, than with a line between rounded endpoints. In between, measure. */
#define MEAN_WINS_BELOW  ( 3 * RGB_UNIT * RGB_UNIT)
#define MEAN_LOSES_ABOVE (12 * RGB_UNIT * RGB_UNIT)

LANES_INLINE void copy_codes(ColorFit *dst, const ColorFit *src, Lanes mask, enum ColorMode mode)
{
    UNROLLED
    for (int c = 0; c < nb_channels(mode); c++) {
        dst->code[c][0] = pick(mask, src->code[c][0], dst->code[c][0]);
        dst->code[c][1] = pick(mask, src->code[c][1], dst->code[c][1]);
    }
}

/** Measure the codes of a fit, and keep it in the lanes where it is allowed and better. */
LANES_INLINE void try_codes(ColorFit *best, ColorFit *fit, Lanes allowed, const ColorBlock *block,
                            enum ColorMode mode)
{
    Lanes better;

    assign_steps(fit, block, mode);
    better = allowed & (fit->error < best->error);
    copy_codes(best, fit, better, mode);
    best->steps = pick(better, fit->steps, best->steps);
    best->error = pick(better, fit->error, best->error);
}

/** Fit endpoints to the steps of one fit, and try them. */
LANES_INLINE void try_refit(ColorFit *best, ColorFit *fit, const ColorBlock *block,
                            enum ColorMode mode)
{
    fit_endpoints(fit, block, mode);
    try_codes(best, fit, splat(-1), block, mode);
}

/** Try moving each channel's codes by one. */
LANES_INLINE void try_neighbors(ColorFit *best, const ColorBlock *block, enum ColorMode mode)
{
    for (int i = 0; i < nb_channels(mode) * NB_NEIGHBORS; i++) {
        int c        = i / NB_NEIGHBORS;
        ColorFit fit = *best;

        for (int end = 0; end < 2; end++)
            fit.code[c][end] = lanes_clip(fit.code[c][end] + neighbors[i % NB_NEIGHBORS][end],
                                          0, max_code(c));
        try_codes(best, &fit, splat(-1), block, mode);
    }
}

/** A single pass that measures nothing: the error is not set. */
LANES_INLINE void guess_color(ColorFit *fit, ColorBlock *block, enum ColorMode mode)
{
    Lanes axis[3];
    Lanes smooth = find_axis(axis, block, mode) < MEAN_WINS_BELOW;
    Projection line;

    span_pixels(&line, block, axis, mode);
    fit->steps = split_line(&line, 1, 1, mode);
    round_endpoints(fit, block, mode);
    if (any_lane(smooth)) {
        ColorFit mean;

        fit_mean(&mean, block, mode);
        copy_codes(fit, &mean, smooth, mode);
    }

    if (mode == COLOR_RGB4) {
        project_steps(fit, block);
    } else {
        regroup_by_pixel(block, mode);
        assign_steps(fit, block, mode);
    }
}

LANES_INLINE void search_color(ColorFit *best, ColorBlock *block, enum TexturePreset preset,
                               enum ColorMode mode)
{
    /* For split_line(). */
    static const int8_t insets[][2] = {
        {   1,   1 }, { 5, 5 }, { -5, -5 }, { -10, 1 }, { 1, -10 }, { 5, -1 }, { -1, 5 },
        { -16, -16 }, { 9, 1 }, {  1,  9 }, { -24, 0 }, { 0, -24 }, { 8,  8 },
    };
    const int thorough  = preset == TEXTURE_PRESET_BEST;
    const int nb_starts = thorough ? FF_ARRAY_ELEMS(insets) : mode == COLOR_COCG ? 1 : 2;
    Lanes axis[3];
    Lanes smooth = find_axis(axis, block, mode) < MEAN_LOSES_ABOVE;
    Projection line;
    ColorFit fit;

    span_pixels(&line, block, axis, mode);
    regroup_by_pixel(block, mode);
    *best = (ColorFit){ .error = splat(INT32_MAX) };

    for (int start = 0; start < nb_starts; start++) {
        fit.steps = split_line(&line, insets[start][0], insets[start][1], mode);
        round_endpoints(&fit, block, mode);
        try_codes(best, &fit, splat(-1), block, mode);
        if (thorough)
            try_refit(best, &fit, block, mode);
    }
    fit.steps = best->steps;
    try_refit(best, &fit, block, mode);

    if (any_lane(smooth)) {
        fit_mean(&fit, block, mode);
        try_codes(best, &fit, smooth, block, mode);
    }
    if (thorough)
        try_neighbors(best, block, mode);
}

#endif /* AVCODEC_TEXTURE_ENC_BC1_SEARCH_TEMPLATE_C */
