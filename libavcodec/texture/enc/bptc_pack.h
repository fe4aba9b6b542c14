/*
 * Texture encoding: packing BC7 and BC6H blocks into bits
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

#ifndef AVCODEC_TEXTURE_ENC_BPTC_PACK_H
#define AVCODEC_TEXTURE_ENC_BPTC_PACK_H

#include <stdint.h>

#include "libavcodec/texture/bptc_tables.h"

/* In these structures each index takes four bits, whatever its width in the block. Pixel 0 is in the lowest. */

typedef struct BC7Fields {
    int mode;
    int partition, rotation, selector;
    uint32_t endpoints[3][2]; ///< [subset][endpoint]: one byte per channel, red lowest, including any p-bit
    uint64_t indices[2];      ///< the colour indices, and the separate alpha indices of modes 4 and 5
} BC7Fields;

typedef struct BC6HFields {
    int mode;
    int partition;
    int endpoints[4][3];      ///< [2 * subset + endpoint][channel]: absolute; differences must fit the mode
    uint64_t indices;         ///< the top bit of each anchor's index must be 0
} BC6HFields;

/** A subset of a partition, in the forms that the encoder needs. */
typedef struct BPTCSubset {
    uint64_t nibbles;       ///< a 1 in the four-bit index field of each of its pixels
    float    inverse_count; ///< 1 / the number of its pixels
    uint16_t members;       ///< a bit for each of its pixels
    uint8_t  anchor;        ///< the pixel whose index is stored without its top bit
} BPTCSubset;

FF_VISIBILITY_PUSH_HIDDEN
/** Indexed by [nb_subsets - 1][partition][subset]. Valid after ff_bptc_init_subsets(). */
extern BPTCSubset ff_bptc_enc_subsets[3][BPTC_PARTITIONS][3];
FF_VISIBILITY_POP_HIDDEN

/** To be called once. */
void ff_bptc_init_subsets(void);

/** Write a block. This modifies fields where an anchor index requires the endpoints to be swapped. */
void ff_bc7_pack(uint8_t *dst, BC7Fields *fields);

void ff_bc6h_pack(uint8_t *dst, const BC6HFields *fields);

#endif /* AVCODEC_TEXTURE_ENC_BPTC_PACK_H */
