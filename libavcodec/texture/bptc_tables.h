/*
 * BC6H and BC7 (BPTC) tables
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
 * The tables that Khronos' ARB_texture_compression_bptc defines. A block is
 * read from the lowest bit of its first byte up, and its pixels are numbered
 * left to right, then down.
 */

#ifndef AVCODEC_TEXTURE_BPTC_TABLES_H
#define AVCODEC_TEXTURE_BPTC_TABLES_H

#include <stdint.h>

#include "libavutil/attributes_internal.h"

#define BPTC_BLOCK_SIZE     16 ///< bytes
#define BPTC_PIXELS         16
#define BPTC_PARTITIONS     64
#define BPTC_WEIGHT_BITS     6

#define BC7_MODES            8
#define BC6H_MODES          14
#define BC6H_MAX_FIELDS     24
#define BC6H_PARTITION_BITS  5

/**
 * Mode n starts with n clear bits and a set one. Its fields follow in the
 * order below; colours go by channel, then by subset, then by endpoint.
 */
typedef struct BC7Mode {
    uint8_t nb_subsets;
    uint8_t partition_bits;
    uint8_t rotation_bits;
    uint8_t selector_bits;  ///< a set selector swaps the roles of the two index sets
    uint8_t color_bits;
    uint8_t alpha_bits;     ///< 0 in an opaque mode
    uint8_t endpoint_pbits; ///< 1 if each endpoint has one more low bit, for all channels
    uint8_t subset_pbits;   ///< 1 if a subset's two endpoints share such a bit
    uint8_t index_bits;
    uint8_t index2_bits;    ///< 0 if alpha has no indices of its own
} BC7Mode;

/** The contents of ff_bc7_modes, for code that needs them as constants. */
#define BC7_MODE_TABLE {               \
    { 3, 4, 0, 0, 4, 0, 1, 0, 3, 0 },  \
    { 2, 6, 0, 0, 6, 0, 0, 1, 3, 0 },  \
    { 3, 6, 0, 0, 5, 0, 0, 0, 2, 0 },  \
    { 2, 6, 0, 0, 7, 0, 1, 0, 2, 0 },  \
    { 1, 0, 2, 1, 5, 6, 0, 0, 2, 3 },  \
    { 1, 0, 2, 0, 7, 8, 0, 0, 2, 2 },  \
    { 1, 0, 0, 0, 7, 7, 1, 0, 4, 0 },  \
    { 2, 6, 0, 0, 5, 5, 1, 0, 2, 0 },  \
}

/** A run of bits in a block that holds value >> shift of one endpoint's channel. */
typedef struct BC6HField {
    uint8_t endpoint;       ///< 2 * subset + end
    uint8_t channel;        ///< red, green, blue
    uint8_t shift;
    uint8_t bits;           ///< 0 in unused entries, which come last
} BC6HField;

/**
 * A block holds the code, the fields, then either a partition and 3-bit
 * indices (two subsets) or 4-bit indices (one subset).
 */
typedef struct BC6HMode {
    uint8_t code;
    uint8_t code_bits;
    uint8_t nb_subsets;
    uint8_t transformed;    ///< 1 if the other endpoints are offsets from the first
    uint8_t endpoint_bits;
    uint8_t delta_bits[3];  ///< stored size of the other endpoints, by channel
    BC6HField fields[BC6H_MAX_FIELDS];
} BC6HMode;

FF_VISIBILITY_PUSH_HIDDEN
/** Each pixel's subset, as [nb_subsets - 2][partition][pixel]. */
extern const uint8_t ff_bptc_partitions[2][BPTC_PARTITIONS][BPTC_PIXELS];

/**
 * The pixel whose index is stored without its top bit, which is zero, as
 * [nb_subsets - 2][partition][subset]. With one subset it is pixel 0.
 */
extern const uint8_t ff_bptc_anchors[2][BPTC_PARTITIONS][3];

/** The second endpoint's share in 64ths, as [index_bits - 2][index]. */
extern const uint8_t ff_bptc_weights[3][16];

extern const BC7Mode  ff_bc7_modes[BC7_MODES];
extern const BC6HMode ff_bc6h_modes[BC6H_MODES];
FF_VISIBILITY_POP_HIDDEN

/** @return each pixel's subset, for any number of subsets */
static inline const uint8_t *ff_bptc_subsets(int nb_subsets, int partition)
{
    static const uint8_t one_subset[BPTC_PIXELS] = { 0 };

    return nb_subsets > 1 ? ff_bptc_partitions[nb_subsets - 2][partition] : one_subset;
}

/** @return a mask with bit n set if pixel n is an anchor */
static inline unsigned ff_bptc_anchor_mask(int nb_subsets, int partition)
{
    unsigned mask = 1;

    for (int i = 1; i < nb_subsets; i++)
        mask |= 1 << ff_bptc_anchors[nb_subsets - 2][partition][i];
    return mask;
}

/** @return the index in ff_bc6h_modes, or at least BC6H_MODES for a reserved mode */
static inline int ff_bc6h_mode_number(int first_byte)
{
    if (!(first_byte & 2))
        return first_byte & 1;
    return (first_byte & 1 ? 10 : 2) + (first_byte >> 2 & 7);
}

#endif /* AVCODEC_TEXTURE_BPTC_TABLES_H */
