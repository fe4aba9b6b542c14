/*
 * Texture encoding: BC1, BC3 and BC4 kernels, built once for each instruction set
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

#ifndef AVCODEC_TEXTURE_ENC_S3TC_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_S3TC_TEMPLATE_C

#include "bc1_search_template.c"
#include "bc1_ultrafast_template.c"
#include "bc4_template.c"
#include "dsp.h"
#include "load_store_template.c"
#include "single_color_template.c"
#include "ycocg_template.c"

/* The ultrafast and fast presets fit each block once, and do not use this table. */
static const ColorEffort rgb_efforts[TEXTURE_NB_PRESETS] = {
    [TEXTURE_PRESET_NORMAL] = { .first_seed = 1, .nb_seeds = 2, .nb_refits_best = 1 },
    [TEXTURE_PRESET_BEST]   = { .nb_seeds = FF_ARRAY_ELEMS(color_seeds), .nb_refits_each = 2, .nb_refits_best = 1 },
};

/** Try BC1's three-colour mode, and replace the encoded block in the lanes where that has less error. */
LANES_INLINE void try_three_colors(Lanes words[2], FloatLanes error, const ColorBlock *block,
                                   const ColorTuning *tuning, enum TexturePreset preset)
{
    const Lanes is_smooth = block->proj.range < SMOOTH_RANGE;
    ColorFit fit = { .error = float_splat(HUGE_ERROR) };
    Lanes other[2];

    if (preset == TEXTURE_PRESET_BEST)
        search_color(&fit, block, tuning, &rgb_efforts[preset], COLOR_RGB3);
    else if (any_lane(is_smooth))
        try_single_color(&fit, block, tuning, is_smooth, COLOR_RGB3);
    else
        return;
    pack_color(other, &fit, COLOR_RGB3);
    pick_words(words, fit.error < error, other, 2);
}

LANES_FUNC av_noinline void search_rgb(Lanes words[2], ColorBlock *block, int is_bc1, enum TexturePreset preset)
{
    /* Smooth blocks are dithered more readily in BC1. Its three-colour mode adds single colours, which serve
     * many of these blocks without any dither. */
    const ColorTuning tuning = { .smooth_weight = is_bc1 ? 3.5f : 2, .flat_bonus = float_splat(2) };
    ColorFit fit;

    find_means(block, COLOR_RGB4);
    prepare_color_search(block, &tuning, COLOR_RGB4);
    search_color(&fit, block, &tuning, &rgb_efforts[preset], COLOR_RGB4);
    pack_color(words, &fit, COLOR_RGB4);
    if (is_bc1)
        try_three_colors(words, fit.error, block, &tuning, preset);
}

LANES_FUNC av_noinline void fit_rgb_once(Lanes words[2], ColorBlock *block)
{
    ColorFit fit;

    find_means(block, COLOR_RGB4);
    fit_color_once(&fit, block, COLOR_RGB4);
    pack_color(words, &fit, COLOR_RGB4);
}

/**
 * Load the RGB samples of a group of blocks.
 *
 * @param color receives one pixel of each block
 * @return a mask of the blocks in which all pixels have that colour
 */
LANES_INLINE Lanes load_rgb(Pairs rgb[3][NB_PAIRS], Pairs color[3], const Group *group)
{
    Pairs differences = { 0 };

    UNROLLED
    for (int c = 0; c < 3; c++) {
        load_channel(rgb[c], group, c);
        color[c] = in_both_halves((Lanes)rgb[c][0]);
        UNROLLED
        for (int i = 0; i < NB_PAIRS; i++)
            differences |= rgb[c][i] ^ color[c];
    }
    return (Lanes)differences == 0;
}

/** Encode the 8 colour bytes of each block. block_size is 8 for BC1 and 16 for BC3. */
LANES_INLINE void encode_rgb(uint8_t *dst, int block_size, const TextureStrip *strip, int nb_blocks,
                             enum TexturePreset preset)
{
    const int is_bc1 = block_size == 8;

    if (preset == TEXTURE_PRESET_ULTRAFAST) {
        encode_rgb_ultrafast(dst, block_size, strip, nb_blocks);
        return;
    }
    for (int first = 0; first < nb_blocks; first += NB_LANES) {
        const Group group = group_at(strip, first, nb_blocks);
        Lanes words[2] = { 0 }, flat_words[2], is_flat;
        ColorBlock block;
        Pairs color[3];

        is_flat = load_rgb(block.samples, color, &group);
        if (any_lane(~is_flat)) {
            if (preset == TEXTURE_PRESET_FAST)
                fit_rgb_once(words, &block);
            else
                search_rgb(words, &block, is_bc1, preset);
        }
        if (any_lane(is_flat)) {
            encode_flat_rgb(flat_words, color, is_bc1);
            pick_words(words, is_flat, flat_words, 2);
        }
        store_words(dst + first * block_size, block_size, words, &group);
    }
}

/** Encode the 8 alpha bytes of each block. block_size is 8 for BC4 and 16 for BC3. */
LANES_INLINE void encode_alpha(uint8_t *dst, int block_size, const TextureStrip *strip, int nb_blocks,
                               enum TexturePreset preset)
{
    for (int first = 0; first < nb_blocks; first += NB_LANES) {
        const Group group = group_at(strip, first, nb_blocks);
        RampPixels alpha;
        Lanes words[2];

        load_channel(alpha.proj.positions, &group, 3);
        encode_bc4(words, &alpha, 1, preset);
        store_words(dst + first * block_size, block_size, words, &group);
    }
}

LANES_FUNC void bc1_strip(uint8_t *dst, const TextureStrip *strip, int nb_blocks, enum TexturePreset preset)
{
    encode_rgb(dst, 8, strip, nb_blocks, preset);
    leave_lanes();
}

LANES_FUNC void bc3_strip(uint8_t *dst, const TextureStrip *strip, int nb_blocks, enum TexturePreset preset)
{
    encode_alpha(dst, 16, strip, nb_blocks, preset);
    encode_rgb(dst + 8, 16, strip, nb_blocks, preset);
    leave_lanes();
}

LANES_FUNC void ycocg_strip(uint8_t *dst, const TextureStrip *strip, int nb_blocks, enum TexturePreset preset)
{
    for (int first = 0; first < nb_blocks; first += NB_LANES) {
        const Group group = group_at(strip, first, nb_blocks);
        Lanes words[4] = { 0 }, flat_words[4], is_flat;
        Pairs rgb[3][NB_PAIRS], color[3];

        is_flat = load_rgb(rgb, color, &group);
        if (any_lane(~is_flat))
            encode_ycocg(words, rgb, preset);
        if (any_lane(is_flat)) {
            encode_flat_ycocg(flat_words, color);
            pick_words(words, is_flat, flat_words, 4);
        }
        store_words(dst + first * 16,     16, words,     &group);
        store_words(dst + first * 16 + 8, 16, words + 2, &group);
    }
    leave_lanes();
}

LANES_FUNC void bc4_strip(uint8_t *dst, const TextureStrip *strip, int nb_blocks, enum TexturePreset preset)
{
    encode_alpha(dst, 8, strip, nb_blocks, preset);
    leave_lanes();
}

static av_cold av_unused void set_s3tc_kernels(TextureEncDSPContext *c)
{
    c->load_rgba = load_rgba;
    c->bc1       = bc1_strip;
    c->bc3       = bc3_strip;
    c->ycocg     = ycocg_strip;
    c->bc4       = bc4_strip;
}

#endif /* AVCODEC_TEXTURE_ENC_S3TC_TEMPLATE_C */
