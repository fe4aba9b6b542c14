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
#ifndef AVCODEC_TEXTURE_RDO_FORMATS_H
#define AVCODEC_TEXTURE_RDO_FORMATS_H

#include "libavcodec/texture/format.h"
#include "history.h"
#include "subblock.h"

#define RDO_MAX_SUBBLOCKS 2

typedef struct RDOFormat {
    int block_size;
    int nb_subblocks;
    const RDOSubblock *subblocks[RDO_MAX_SUBBLOCKS];
    int has_color, has_alpha;

    /* Both are in squared code values, summed over a block. */
    int lambda;       ///< the error that one byte is worth, at a moderate strength
    int full_masking; ///< a block with less activity gets a lambda that is smaller in proportion
} RDOFormat;

/** @return NULL for a format that RDO does not support */
const RDOFormat *ff_rdo_format(enum TextureFormat type);

/** @return the search window for each RDOMatchKind of a sub-block */
const RDOSearchWindow *ff_rdo_windows(const RDOFormat *format, int subblock, enum TexturePreset preset);

#endif /* AVCODEC_TEXTURE_RDO_FORMATS_H */
