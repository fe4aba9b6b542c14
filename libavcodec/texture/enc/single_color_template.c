/*
 * Texture encoding: BC1 and BC3 blocks of a single colour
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
 * Over a flat area, an error of a single code value is visible. Each candidate is therefore judged by its
 * decoded colour, with the rounding of both GPU models in single_color.h, and none is dithered.
 */

#ifndef AVCODEC_TEXTURE_ENC_SINGLE_COLOR_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_SINGLE_COLOR_TEMPLATE_C

#include "bc1_fit_template.c"
#include "single_color.h"
#include "ycocg_template.c"

LANES_FUNC av_noinline void encode_flat_rgb(Lanes words[2], const Pairs color[3], int is_bc1)
{
    ColorFit four, three;
    ColorBlock block;
    Lanes other[2];

    block.mean_weight = float_splat(1);
    for (int c = 0; c < 3; c++)
        block.sum[c] = low_half(color[c]) * 16;
    look_up_single_color(&four, &block, COLOR_RGB4);
    pack_color(words, &four, COLOR_RGB4);
    if (is_bc1) {
        look_up_single_color(&three, &block, COLOR_RGB3);
        pack_color(other, &three, COLOR_RGB3);
        pick_words(words, three.error < four.error, other, 2);
    }
}

/** Quantised endpoints for Co or Cg, and the chroma that each GPU model decodes at index 1. */
typedef struct FlatChroma {
    FloatLanes endpoint[2];
    FloatLanes exact, simple;
    FloatLanes distance; ///< between exact and the wanted chroma
} FlatChroma;

/** Find the nearest representable chroma below, and the nearest above, a chroma given in code values. */
LANES_INLINE void bracket_chroma(FlatChroma around[2], FloatLanes chroma, FloatLanes scale_field, int c)
{
    const FloatLanes scale  = scale_field * (255.0f / 31 / 8) + 1.0f;
    const FloatLanes third  = float_splat(255.0f / (float)(3 * max_quant(c))); /* of a quantiser step */
    const FloatLanes expand = float_splat(c == 1 ? 4.0625f : 8.25f);           /* bit replication, as a factor */
    const FloatLanes below  = float_trunc(float_clip((chroma * scale + 128.0f) / third, 0, 3 * max_quant(c) - 1));

    UNROLLED
    for (int i = 0; i < 2; i++) {
        const FloatLanes thirds = below + float_splat(i);
        FloatLanes *endpoint = around[i].endpoint, texel;

        endpoints_from_thirds(endpoint, thirds);
        texel = float_round((float_trunc(endpoint[0] * expand) * 2.0f +
                             float_trunc(endpoint[1] * expand)) * (1.0f / 3));
        around[i].simple   = (texel - 128.0f) / (scale_field + 1.0f);
        around[i].exact    = (thirds * third - 128.0f) / scale;
        around[i].distance = float_abs(around[i].exact - chroma);
    }
}

/** The squared RGB error after converting from YCoCg and rounding to 8 bits. */
LANES_INLINE FloatLanes decoded_error(const FloatLanes rgb[3], FloatLanes luma, FloatLanes co, FloatLanes cg)
{
    const FloatLanes base = luma + 0.5f, decoded[3] = { base - cg + co, base + cg, base - cg - co };
    FloatLanes error = { 0 };

    UNROLLED
    for (int c = 0; c < 3; c++) {
        FloatLanes diff = float_trunc(float_clip(decoded[c], 0, 255)) - rgb[c];

        error += diff * diff;
    }
    return error;
}

/**
 * Try all eight combinations of the two nearest values of luma, Co and Cg. Luma is a whole code value and is
 * not interpolated, so that grey stays grey.
 */
LANES_FUNC av_noinline void encode_flat_ycocg(Lanes words[4], const Pairs color[3])
{
    const Pairs co2 = color[0] - color[2], cg2 = color[1] - ((color[0] + color[2]) >> 1);
    const Lanes peak = lanes_max(lanes_abs(low_half(co2)), lanes_abs(low_half(cg2)));
    ColorFit best    = { .indices = splat(ALL_INDICES_1), .error = float_splat(HUGE_ERROR) };
    FloatLanes rgb[3], best_luma = { 0 };
    FlatChroma around[2][2];

    best.endpoint[2][0] = best.endpoint[2][1] = to_float(choose_scale_field(peak));
    for (int c = 0; c < 3; c++)
        rgb[c] = to_float(low_half(color[c])) * (1.0f / TEXTURE_CODE_UNIT);
    bracket_chroma(around[0], to_float(low_half(co2)) * (0.5f / TEXTURE_CODE_UNIT), best.endpoint[2][0], 0);
    bracket_chroma(around[1], to_float(low_half(cg2)) * (0.5f / TEXTURE_CODE_UNIT), best.endpoint[2][0], 1);

    for (int i = 0; i < 8; i++) {
        const FlatChroma *co = &around[0][i & 1], *cg = &around[1][i >> 1 & 1];
        const FloatLanes wanted = (rgb[0] + rgb[1] + rgb[2] + cg->exact) * (1.0f / 3);
        const FloatLanes luma   = float_trunc(float_clip(wanted + float_splat(i >> 2), 0, 255));
        /* The last term breaks ties in favour of the nearest chroma, which is safest on other decoders. */
        const FloatLanes error  = decoded_error(rgb, luma, co->exact,  cg->exact)  * (float)EXACT_GPU_WEIGHT +
                                  decoded_error(rgb, luma, co->simple, cg->simple) * (float)SIMPLE_GPU_WEIGHT +
                                  (co->distance + cg->distance) * 0x1p-6f;
        const Lanes better      = error < best.error;

        UNROLLED
        for (int end = 0; end < 2; end++) {
            best.endpoint[0][end] = float_pick(better, co->endpoint[end], best.endpoint[0][end]);
            best.endpoint[1][end] = float_pick(better, cg->endpoint[end], best.endpoint[1][end]);
        }
        best_luma  = float_pick(better, luma, best_luma);
        best.error = float_min(error, best.error);
    }
    words[0] = to_int(best_luma) * 0x101;
    words[1] = splat(0);
    pack_color(words + 2, &best, COLOR_COCG);
}

#endif /* AVCODEC_TEXTURE_ENC_SINGLE_COLOR_TEMPLATE_C */
