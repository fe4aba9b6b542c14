/*
 * Texture RDO: the layout and tuning of each block format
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
#include "formats.h"

/* The lambdas are chosen so that one strength costs every format about the same share of its quality. */
static const RDOFormat formats[TEXTURE_NB_FORMATS] = {
    [TEXTURE_FORMAT_BC1] = {
        .block_size = 8,  .nb_subblocks = 1, .subblocks = { &ff_rdo_bc1 },
        .has_color  = 1,  .lambda = 256, .full_masking = 256,
    },
    [TEXTURE_FORMAT_BC3] = {
        .block_size = 16, .nb_subblocks = 2, .subblocks = { &ff_rdo_alpha, &ff_rdo_bc3_color },
        .has_color  = 1,  .has_alpha = 1, .lambda = 160, .full_masking = 256,
    },
    [TEXTURE_FORMAT_YCOCG] = {
        .block_size = 16, .nb_subblocks = 2, .subblocks = { &ff_rdo_luma, &ff_rdo_chroma },
        .has_color  = 1,  .lambda = 19, .full_masking = 40,
    },
    [TEXTURE_FORMAT_BC4] = {
        .block_size = 8,  .nb_subblocks = 1, .subblocks = { &ff_rdo_alpha },
        .has_alpha  = 1,  .lambda = 19, .full_masking = 40,
    },
    [TEXTURE_FORMAT_BC7] = {
        .block_size = 16, .nb_subblocks = 1, .subblocks = { &ff_rdo_bc7 },
        .has_color  = 1,  .has_alpha = 1, .lambda = 15, .full_masking = 40,
    },
};

const RDOFormat *ff_rdo_format(enum TextureFormat type)
{
    return formats[type].nb_subblocks ? &formats[type] : NULL;
}

/*
 * Matches of whole sub-blocks give most of the gain. Matches of endpoints or indices alone add a
 * little, and take time.
 */
static const RDOSearchWindow whole_only[RDO_NB_MATCH_KINDS] = {
    [RDO_MATCH_WHOLE] = { .nb_rows = 4, .radius = 16, .nb_tried = 2 },
};

static const RDOSearchWindow with_indices[RDO_NB_MATCH_KINDS] = {
    [RDO_MATCH_WHOLE]   = { .nb_rows = 4, .radius = 16, .nb_tried = 2 },
    [RDO_MATCH_INDICES] = { .nb_tried = 2 },
};

static const RDOSearchWindow with_endpoints_and_indices[RDO_NB_MATCH_KINDS] = {
    [RDO_MATCH_WHOLE]     = { .nb_rows = 4, .radius = 16, .nb_tried = 1 },
    [RDO_MATCH_ENDPOINTS] = { .nb_rows = 4, .radius = 16, .nb_tried = 3 },
    [RDO_MATCH_INDICES]   = { .nb_tried = 2 },
};

static const RDOSearchWindow wide[RDO_NB_MATCH_KINDS] = {
    [RDO_MATCH_WHOLE]     = { .nb_rows = 16, .radius = 96, .nb_tried = 6 },
    [RDO_MATCH_ENDPOINTS] = { .nb_rows = 8,  .radius = 48, .nb_tried = 6 },
    [RDO_MATCH_INDICES]   = { .nb_recent = 1024, .nb_tried = 6 },
};

const RDOSearchWindow *ff_rdo_windows(const RDOFormat *format, int subblock, enum TexturePreset preset)
{
    const int indices_size = format->subblocks[subblock]->indices_size;

    if (preset == TEXTURE_PRESET_BEST)
        return wide;
    if (format->subblocks[subblock] == &ff_rdo_bc7)
        return with_endpoints_and_indices;
    /* A copy of only four bytes of indices saves at most one, which is not worth the search. */
    return indices_size > 4 && preset == TEXTURE_PRESET_NORMAL ? with_indices : whole_only;
}
