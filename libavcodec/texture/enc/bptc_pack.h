/*
 * Texture encoding: the bits of BC7 and BC6H blocks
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

/* Indices are held four bits each, with pixel 0 lowest. */

typedef struct BC7Fields {
    int mode;
    int partition, rotation, selector;
    uint32_t endpoints[3][2]; ///< [subset][end]: a byte a channel, red lowest, each with its p-bit
    uint64_t indices[2];      ///< of the colour, and of alpha where it has its own
} BC7Fields;

typedef struct BC6HFields {
    int mode;
    int partition;
    int endpoints[4][3];      ///< [2 * subset + end][channel], within the reach of the mode's offsets
    uint64_t indices;         ///< with each anchor's in the lower half
} BC6HFields;

/** A subset of a partition, in the forms that the encoder needs. */
typedef struct BPTCSubset {
    uint64_t nibbles;       ///< 1 in the index of each of its pixels
    float    inverse_count;
    uint16_t members;       ///< a bit for each of its pixels
    uint8_t  anchor;
} BPTCSubset;

FF_VISIBILITY_PUSH_HIDDEN
/** As [nb_subsets - 1][partition][subset]. Valid after ff_bptc_init_subsets(). */
extern BPTCSubset ff_bptc_enc_subsets[3][BPTC_PARTITIONS][3];
FF_VISIBILITY_POP_HIDDEN

/** To be called once. */
void ff_bptc_init_subsets(void);

/** Write a block. Endpoints are swapped in fields where an anchor needs it. */
void ff_bc7_pack(uint8_t *dst, BC7Fields *fields);

void ff_bc6h_pack(uint8_t *dst, const BC6HFields *fields);

#endif /* AVCODEC_TEXTURE_ENC_BPTC_PACK_H */
