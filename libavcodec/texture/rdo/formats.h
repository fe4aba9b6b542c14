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

    /* Both in squared levels, summed over a block. */
    int lambda;       ///< the error that a byte is worth at level 50
    int full_masking; ///< the roughness below which a block gets only a share of lambda
} RDOFormat;

/** @return NULL for a texture that cannot be shrunk */
const RDOFormat *ff_rdo_format(enum TextureFormat type);

/** @return where to look for each RDOMatchKind of a part */
const RDOSearchWindow *ff_rdo_windows(const RDOFormat *format, int subblock, enum TexturePreset preset);

#endif /* AVCODEC_TEXTURE_RDO_FORMATS_H */
