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

/**
 * @file
 * A block is one or two sub-blocks, whose pixels add up to what a GPU shows: BC3 has one for alpha and
 * one for colour. A sub-block's bytes hold its endpoints and then its indices. Either of those can be
 * copied from an earlier block, and the other is then fitted to the pixels.
 *
 * The tables are in a header, so that the search can be compiled for each format with them as constants.
 */

#ifndef AVCODEC_TEXTURE_RDO_FORMATS_H
#define AVCODEC_TEXTURE_RDO_FORMATS_H

#include <stdint.h>

#include "libavutil/attributes.h"

#include "libavcodec/texture/format.h"

#define RDO_PIXELS        16
#define RDO_MAX_SUBBLOCKS 2

/** Errors are squared differences, and this is the error of one colour sample that is off by one code value. */
#define RDO_ERROR_UNIT 256

/** An error in a block's mean is added this many times more, because it shows as banding. */
#define RDO_MEAN_WEIGHT 2

enum RDOSubblockType {
    RDO_BC1,
    RDO_BC3_COLOR,
    RDO_CHROMA,
    RDO_LUMA,
    RDO_ALPHA,
    RDO_BC7,
};

typedef struct RDOSubblock {
    int size;
    int indices_size; ///< the bytes of the indices that can be given new endpoints
    int max_selector; ///< of those indices
    int16_t axis[4];  ///< the direction of most detail in its channels, scaled by its weight in the error
} RDOSubblock;

static const RDOSubblock rdo_subblocks[] = {
    [RDO_BC1]       = { .size = 8,  .indices_size = 4, .max_selector = 3,  .axis = { 1182, 1182, 1182 } },
    [RDO_BC3_COLOR] = { .size = 8,  .indices_size = 4, .max_selector = 3,  .axis = { 1182, 1182, 1182 } },
    [RDO_CHROMA]    = { .size = 8,  .indices_size = 4, .max_selector = 3,  .axis = { 1448, 0, -1448 } },
    [RDO_LUMA]      = { .size = 8,  .indices_size = 6, .max_selector = 7,  .axis = { 3546 } },
    [RDO_ALPHA]     = { .size = 8,  .indices_size = 6, .max_selector = 7,  .axis = { 2048 } },
    [RDO_BC7]       = { .size = 16, .indices_size = 8, .max_selector = 15, .axis = { 1182, 1182, 1182, 1182 } },
};

/** 1 for luma or alpha, 3 for RGB, or 4 for RGBA. */
static av_always_inline int channels_in(enum RDOSubblockType type)
{
    return type == RDO_LUMA || type == RDO_ALPHA ? 1 : type == RDO_BC7 ? 4 : 3;
}

typedef struct RDOFormat {
    int nb_subblocks; ///< 0 for a format that RDO does not support
    enum RDOSubblockType subblocks[RDO_MAX_SUBBLOCKS];
    int has_color, has_alpha;

    /* Both are in squared code values, summed over a block. */
    int lambda;       ///< the error that one byte is worth, at a moderate strength
    int full_masking; ///< a block with less activity gets a lambda that is smaller in proportion
} RDOFormat;

/* The lambdas are chosen so that one strength costs every format about the same share of its quality. */
static const RDOFormat rdo_formats[TEXTURE_NB_FORMATS] = {
    [TEXTURE_FORMAT_BC1] = {
        .nb_subblocks = 1, .subblocks = { RDO_BC1 },
        .has_color    = 1, .lambda = 256, .full_masking = 256,
    },
    [TEXTURE_FORMAT_BC3] = {
        .nb_subblocks = 2, .subblocks = { RDO_ALPHA, RDO_BC3_COLOR },
        .has_color    = 1, .has_alpha = 1, .lambda = 160, .full_masking = 256,
    },
    [TEXTURE_FORMAT_YCOCG] = {
        .nb_subblocks = 2, .subblocks = { RDO_LUMA, RDO_CHROMA },
        .has_color    = 1, .lambda = 19, .full_masking = 40,
    },
    [TEXTURE_FORMAT_BC4] = {
        .nb_subblocks = 1, .subblocks = { RDO_ALPHA },
        .has_alpha    = 1, .lambda = 19, .full_masking = 40,
    },
    [TEXTURE_FORMAT_BC7] = {
        .nb_subblocks = 1, .subblocks = { RDO_BC7 },
        .has_color    = 1, .has_alpha = 1, .lambda = 15, .full_masking = 40,
    },
};

#endif /* AVCODEC_TEXTURE_RDO_FORMATS_H */
