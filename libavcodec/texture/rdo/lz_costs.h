/*
 * Texture RDO: what the lossless stage charges for bytes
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

#ifndef AVCODEC_TEXTURE_RDO_LZ_COSTS_H
#define AVCODEC_TEXTURE_RDO_LZ_COSTS_H

/** Costs are in fixed point, and this is the cost of one byte. */
#define RDO_BYTE 16

/**
 * The model of an LZ77 compressor whose tokens have fixed sizes. A token is a run of literal
 * bytes, or a copy of earlier ones. A short copy from nearby has a cheaper form than the others.
 */
typedef struct RDOLZCosts {
    int literal; ///< the cost of starting a run of literals, without its bytes
    int near_copy;
    int far_copy;

    int min_copy_length; ///< a shorter copy is not worth starting
    int max_near_length;
    int log2_max_length; ///< a longer copy takes several tokens
    int max_near_offset;
    int max_offset;      ///< one less than a power of two, and at most 65535
} RDOLZCosts;

#endif /* AVCODEC_TEXTURE_RDO_LZ_COSTS_H */
