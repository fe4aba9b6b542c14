/*
 * Decoding plans for the SIMD BC6H and BC7 kernels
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
 * The SIMD kernels run the same instructions for every block, since the modes
 * of real pictures are too mixed for branch prediction. What differs between
 * modes and partitions is kept in vectors, which are worked out once from the
 * specification's tables. x86's bptc.asm and AArch64's bptc_neon.S mirror the
 * structs below, which assume a little-endian machine with 64-bit pointers.
 *
 * A vector has two lanes of 16 bytes. AVX2 takes both at once, with the block
 * in each, and SSE and NEON take them in turn.
 */

#ifndef AVCODEC_TEXTURE_DEC_BPTC_PLANS_H
#define AVCODEC_TEXTURE_DEC_BPTC_PLANS_H

#include <stdint.h>

#include "libavutil/attributes_internal.h"
#include "libavutil/mem_internal.h"

#include "libavcodec/texture/bptc_tables.h"

typedef union BPTCVector {
    DECLARE_ALIGNED(32, uint8_t, u8)[32];
    uint16_t u16[16];
    uint32_t u32[8];
} BPTCVector;

/** Moves a bit field to each of 16 words: shuffle, multiply, mask. */
typedef struct BPTCFields {
    BPTCVector shuffle, scale, mask;
} BPTCFields;

typedef struct BPTCIndices {
    BPTCFields fields;       ///< each pixel's index, in the high byte
    BPTCVector weights;
} BPTCIndices;

/** What the partition, or the rotation and the selector, decide. */
typedef struct BC7Variant {
    const BPTCIndices *color, *alpha;
    const BPTCVector *subsets; ///< shuffles a channel's endpoints to the pixels
    const BPTCVector *order;   ///< interleaves and rotates the channels of 4 pixels
} BC7Variant;

/** A lane holds one channel's endpoints: red and blue, then green and alpha. */
typedef struct BC7Plan {
    BPTCFields endpoints[2]; ///< at the top of their words
    BPTCFields pbits;        ///< just below them
    BPTCVector opaque;       ///< the alpha of a mode that stores none
    BPTCVector widen[2];     ///< multipliers that repeat the top bits
    BC7Variant variants[BPTC_PARTITIONS]; ///< by the 6 bits after the mode
    uint32_t variant_scale;  ///< moves those bits to bit 10
    uint32_t padding[7];     ///< for one size, whatever alignment the machine gives a vector
} BC7Plan;

/** The first lane has the left two pixels of each row, the second the right two. */
typedef struct BC6HShape {
    BPTCIndices indices;
    BPTCVector subsets[2];   ///< as in BC7Variant, for the upper and the lower two rows
} BC6HShape;

/**
 * Word 4 * channel + endpoint holds an endpoint. Its low bits are one run in
 * the block; the others are strays, which are first gathered into 32 bits.
 */
typedef struct BC6HPlan {
    BPTCVector stray_bytes, stray_bits; ///< where each stray is in the block
    BPTCFields runs;         ///< from the block, to bit 7
    BPTCFields strays;       ///< from the gathered bits, to their place
    BPTCVector delta_sign;
    BPTCVector base;         ///< shuffles the first endpoint to its deltas
    BPTCVector scale;        ///< moves an endpoint to the top of its word, for which:
    BPTCVector half_step;
    BPTCVector unsigned_max;
    BPTCVector signed_limit; ///< a magnitude that exceeds this by 2 or more saturates
    BPTCVector signed_mask;  ///< the bits that a magnitude may have
    const BC6HShape *shapes; ///< by partition
    uint32_t partition_mask;
} BC6HPlan;

FF_VISIBILITY_PUSH_HIDDEN
extern BC7Plan ff_bc7_plans[BC7_MODES + 1]; ///< the last is the reserved mode's
extern const BC6HPlan *ff_bc6h_plans[32];   ///< by the block's first 5 bits
FF_VISIBILITY_POP_HIDDEN

/** Fill in the plans. May be called any number of times, from any thread. */
void ff_bptc_init_plans(void);

#endif /* AVCODEC_TEXTURE_DEC_BPTC_PLANS_H */
