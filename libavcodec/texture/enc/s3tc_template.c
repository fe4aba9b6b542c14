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

/** Try BC1's three-colour mode, and replace the encoded blocks in the lanes where that has less error. */
LANES_INLINE void try_three_colors(Lanes words[][2], ColorSearch *searches, int count, enum TexturePreset preset)
{
    FloatLanes errors[MAX_SEARCHES];

    for (int i = 0; i < count; i++)
        errors[i] = searches[i].best.error;
    if (preset == TEXTURE_PRESET_BEST)
        search_colors(searches, count, &rgb_efforts[preset], COLOR_RGB3);
    for (int i = 0; i < count; i++) {
        ColorSearch *s        = &searches[i];
        const Lanes is_smooth = s->block.proj.range < SMOOTH_RANGE;
        Lanes other[2];

        if (preset != TEXTURE_PRESET_BEST) {
            if (!any_lane(is_smooth))
                continue;
            try_single_color(&s->best, &s->block, &s->tuning, is_smooth, COLOR_RGB3);
        }
        pack_color(other, &s->best, COLOR_RGB3);
        pick_words(words[i], s->best.error < errors[i], other, 2);
    }
}

/** @param searches their blocks' samples are set */
LANES_FUNC av_noinline void search_rgb(Lanes words[][2], ColorSearch *searches, int count, int is_bc1,
                                       enum TexturePreset preset)
{
    FOR_SEARCHES(s, searches, count) {
        /* Smooth blocks are dithered more readily in BC1. Its three-colour mode adds single colours, which serve
         * many of these blocks without any dither. */
        s->tuning.smooth_weight = is_bc1 ? 3.5f : 2;
        s->tuning.flat_bonus    = float_splat(2);
        find_means(&s->block, COLOR_RGB4);
    }
    if (preset == TEXTURE_PRESET_FAST) {
        fit_colors_once(searches, count, COLOR_RGB4);
    } else {
        prepare_color_searches(searches, count, COLOR_RGB4);
        search_colors(searches, count, &rgb_efforts[preset], COLOR_RGB4);
    }
    for (int i = 0; i < count; i++)
        pack_color(words[i], &searches[i].best, COLOR_RGB4);
    if (is_bc1 && preset != TEXTURE_PRESET_FAST)
        try_three_colors(words, searches, count, preset);
}

/** The blocks of a group in which all pixels have one colour. */
typedef struct FlatBlocks {
    Lanes mask;
    Pairs color[3]; ///< one pixel of each block
} FlatBlocks;

/** Load the RGB samples of a group of blocks. @return whether any of them is not flat */
LANES_INLINE int load_rgb(Pairs rgb[3][NB_PAIRS], FlatBlocks *flat, const Group *group)
{
    Pairs differences = { 0 };

    UNROLLED
    for (int c = 0; c < 3; c++) {
        load_channel(rgb[c], group, c);
        flat->color[c] = in_both_halves((Lanes)rgb[c][0]);
        UNROLLED
        for (int i = 0; i < NB_PAIRS; i++)
            differences |= rgb[c][i] ^ flat->color[c];
    }
    flat->mask = (Lanes)differences == 0;
    return any_lane(~flat->mask);
}

LANES_INLINE int groups_in_batch(int first, int nb_blocks)
{
    return FFMIN((nb_blocks - first + NB_LANES - 1) / NB_LANES, MAX_SEARCHES);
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
    for (int first = 0; first < nb_blocks; first += MAX_SEARCHES * NB_LANES) {
        const int nb_groups = groups_in_batch(first, nb_blocks);
        ColorSearch searches[MAX_SEARCHES];
        FlatBlocks flat[MAX_SEARCHES];
        Lanes found[MAX_SEARCHES][2];
        int count = 0;

        for (int i = 0; i < nb_groups; i++) {
            const Group group = group_at(strip, first + i * NB_LANES, nb_blocks);

            count += load_rgb(searches[count].block.samples, &flat[i], &group);
        }
        if (count)
            search_rgb(found, searches, count, is_bc1, preset);
        for (int i = 0, next = 0; i < nb_groups; i++) {
            const Group group = group_at(strip, first + i * NB_LANES, nb_blocks);
            Lanes words[2]    = { 0 };

            if (any_lane(flat[i].mask))
                encode_flat_rgb(words, flat[i].color, is_bc1);
            if (any_lane(~flat[i].mask))
                pick_words(words, ~flat[i].mask, found[next++], 2);
            store_words(dst + group.first * block_size, block_size, words, &group);
        }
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
    for (int first = 0; first < nb_blocks; first += MAX_SEARCHES * NB_LANES) {
        const int nb_groups = groups_in_batch(first, nb_blocks);
        Pairs rgb[MAX_SEARCHES][3][NB_PAIRS];
        FlatBlocks flat[MAX_SEARCHES];
        Lanes found[MAX_SEARCHES][4];
        int count = 0;

        for (int i = 0; i < nb_groups; i++) {
            const Group group = group_at(strip, first + i * NB_LANES, nb_blocks);

            count += load_rgb(rgb[count], &flat[i], &group);
        }
        if (count)
            encode_ycocg(found, rgb, count, preset);
        for (int i = 0, next = 0; i < nb_groups; i++) {
            const Group group = group_at(strip, first + i * NB_LANES, nb_blocks);
            Lanes words[4]    = { 0 };

            if (any_lane(flat[i].mask))
                encode_flat_ycocg(words, flat[i].color);
            if (any_lane(~flat[i].mask))
                pick_words(words, ~flat[i].mask, found[next++], 4);
            store_words(dst + group.first * 16,     16, words,     &group);
            store_words(dst + group.first * 16 + 8, 16, words + 2, &group);
        }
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
