/*
 * Hap shrinking: what differs between the textures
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
#include "tuning.h"

/* The lambdas make a level cost each format about the same share of its quality. */
static const ShrinkFormat formats[] = {
    [HAP_TEXTURE_BC1] = {
        .block_size = 8,  .nb_parts = 1, .parts = { &ff_hap_shrink_bc1 },
        .has_color  = 1,  .lambda = 256, .full_masking = 256,
    },
    [HAP_TEXTURE_BC3] = {
        .block_size = 16, .nb_parts = 2, .parts = { &ff_hap_shrink_alpha, &ff_hap_shrink_bc3_color },
        .has_color  = 1,  .has_alpha = 1, .lambda = 160, .full_masking = 256,
    },
    [HAP_TEXTURE_YCOCG] = {
        .block_size = 16, .nb_parts = 2, .parts = { &ff_hap_shrink_luma, &ff_hap_shrink_chroma },
        .has_color  = 1,  .lambda = 19, .full_masking = 40,
    },
    [HAP_TEXTURE_BC4] = {
        .block_size = 8,  .nb_parts = 1, .parts = { &ff_hap_shrink_alpha },
        .has_alpha  = 1,  .lambda = 19, .full_masking = 40,
    },
    [HAP_TEXTURE_BC7] = {
        .block_size = 16, .nb_parts = 1, .parts = { &ff_hap_shrink_bc7 },
        .has_color  = 1,  .has_alpha = 1, .lambda = 15, .full_masking = 40,
    },
};

const ShrinkFormat *ff_hap_shrink_format(enum HapTextureType type)
{
    return formats[type].nb_parts ? &formats[type] : NULL;
}

/* Whole parts give most of the gain. Every head and tail that is tried buys a little more with time. */
static const ShrinkReach wholes_only[SHRINK_NB_ASPECTS] = {
    [SHRINK_WHOLE] = { .nb_rows = 4, .radius = 16, .nb_tried = 2 },
};

static const ShrinkReach with_tails[SHRINK_NB_ASPECTS] = {
    [SHRINK_WHOLE] = { .nb_rows = 4, .radius = 16, .nb_tried = 2 },
    [SHRINK_TAIL]  = { .nb_tried = 2 },
};

static const ShrinkReach with_heads_and_tails[SHRINK_NB_ASPECTS] = {
    [SHRINK_WHOLE] = { .nb_rows = 4, .radius = 16, .nb_tried = 1 },
    [SHRINK_HEAD]  = { .nb_rows = 4, .radius = 16, .nb_tried = 3 },
    [SHRINK_TAIL]  = { .nb_tried = 2 },
};

static const ShrinkReach wide[SHRINK_NB_ASPECTS] = {
    [SHRINK_WHOLE] = { .nb_rows = 16, .radius = 96, .nb_tried = 6 },
    [SHRINK_HEAD]  = { .nb_rows = 8,  .radius = 48, .nb_tried = 6 },
    [SHRINK_TAIL]  = { .nb_recent = 1024, .nb_tried = 6 },
};

const ShrinkReach *ff_hap_shrink_reaches(const ShrinkFormat *format, int part, enum TexturePreset preset)
{
    const int tail_size = format->parts[part]->tail_size;

    if (preset == TEXTURE_PRESET_BEST)
        return wide;
    if (format->parts[part] == &ff_hap_shrink_bc7)
        return with_heads_and_tails;
    /* A copy of four bytes saves hardly one. */
    return tail_size > 4 && preset == TEXTURE_PRESET_NORMAL ? with_tails : wholes_only;
}
