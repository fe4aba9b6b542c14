/*
 * Texture RDO: choosing each block of a texture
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
 * Rate-distortion optimisation (RDO) of a texture that an LZ77 compressor will pack. The texture has
 * been encoded already, and those blocks are called the originals. Each is replaced, in order, by the
 * candidate with the least cost, which is its error plus lambda times its estimated size after
 * compression. Candidates repeat the bytes of earlier blocks, in whole or in part.
 *
 * A match distance is counted in blocks: 1 is the previous block, and 0 means no match.
 */

#ifndef AVCODEC_TEXTURE_RDO_SEARCH_H
#define AVCODEC_TEXTURE_RDO_SEARCH_H

#include <stdint.h>

#include "history.h"

#define RDO_HASH_BITS  12
#define RDO_HASH_SPANS 2

/** A match offset is given for each run of this many bytes. */
#define RDO_OFFSET_STEP 4

/** The LZ token that the last block ended in, and that the next one may extend. */
typedef struct RDOToken {
    int distance; ///< the match distance of a copy, or 0 for a run of literals
    int length;   ///< the bytes that a copy has covered so far
} RDOToken;

/** Blocks that follow those of the last strip in the texture. The pointers are to the first of them. */
typedef struct RDOStrip {
    const TextureStrip *pixels;
    int nb_blocks;
    /**
     * Whether the pixels' alpha is shown, by this texture or by another. If so, an error in colour counts less
     * where a pixel is transparent.
     */
    int shows_alpha;
    int64_t lambda;          ///< the error that one byte is worth, in a block with enough detail to mask it

    const uint8_t *original; ///< points into the original texture, whose other blocks are read too
    int nb_following;        ///< how many blocks of it come after the strip

    uint8_t *dst;            ///< points into the new texture, whose earlier blocks are read too
    uint16_t *offsets;       ///< receives how many bytes back the new bytes were copied from, or 0
    uint64_t kept;           ///< a bit for each block that the caller has written to those two itself

    const uint8_t *previous; ///< the same blocks in the last frame, or NULL
    const uint16_t *previous_offsets;
} RDOStrip;

typedef struct RDOSearch RDOSearch;

typedef void (*RDOSearchFunc)(RDOSearch *s, const RDOStrip *strip);

/** The state of one thread's search. Zero it before the first use. */
struct RDOSearch {
    RDOSearchFunc choose_blocks;

    RDOLZCosts lz;
    RDOWindow window;
    RDOHistory histories[RDO_MAX_SUBBLOCKS];
    int position; ///< how many blocks have been chosen
    RDOToken token;

    /** Hash tables over one and over several original blocks. Each entry is the latest position with that hash. */
    uint16_t exact_matches[RDO_HASH_SPANS][1 << RDO_HASH_BITS];
    uint64_t rolling_hash;
};

int ff_rdo_search_init(RDOSearch *s, enum TextureFormat format, const RDOLZCosts *lz, enum TexturePreset preset,
                       int row_blocks);

/** Forget all blocks, so that the next strip may start anywhere. */
void ff_rdo_search_restart(RDOSearch *s);

void ff_rdo_search_uninit(RDOSearch *s);

RDOSearchFunc ff_rdo_search_func_c(enum TextureFormat format);
RDOSearchFunc ff_rdo_search_func_sse4(enum TextureFormat format);
RDOSearchFunc ff_rdo_search_func_avx2(enum TextureFormat format);
RDOSearchFunc ff_rdo_search_func_neon(enum TextureFormat format);

void ff_rdo_search_init_aarch64(RDOSearch *s, enum TextureFormat format);
void ff_rdo_search_init_x86(RDOSearch *s, enum TextureFormat format);

#endif /* AVCODEC_TEXTURE_RDO_SEARCH_H */
