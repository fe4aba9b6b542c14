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

#include "formats.h"
#include "history.h"
#include "lz_costs.h"

#define RDO_MAX_BLOCK_SIZE 16
#define RDO_HASH_BITS      12
#define RDO_HASH_SPANS     3

/** The LZ token that the last block ended in, and that the next one may extend. */
typedef struct RDOToken {
    int distance; ///< the match distance of a copy, or 0 for a run of literals
    int length;   ///< the bytes that a copy has covered so far
} RDOToken;

/** The state of one thread's search. Zero it before the first use. */
typedef struct RDOSearch {
    const RDODSPContext *dsp;
    const RDOFormat *format;
    RDOLZCosts lz;
    RDOHistory histories[RDO_MAX_SUBBLOCKS];
    /** Hash tables over one, a few and many original blocks. Each entry is the latest position with that hash. */
    int exact_matches[RDO_HASH_SPANS][1 << RDO_HASH_BITS];
    RDOToken token;
} RDOSearch;

typedef struct RDOBlock {
    RDOTarget target;
    int64_t lambda;          ///< the error that one byte is worth, in a block with enough detail to mask it
    const uint8_t *original; ///< points into the original texture, whose other blocks are read too
    int nb_following;        ///< how many blocks come after it
} RDOBlock;

int ff_rdo_search_init(RDOSearch *s, const RDODSPContext *dsp, const RDOFormat *format, const RDOLZCosts *lz,
                       enum TexturePreset preset, int row_blocks);

void ff_rdo_search_uninit(RDOSearch *s);

/** Forget all blocks. Those that follow must lie one after another in memory. */
void ff_rdo_search_restart(RDOSearch *s);

/** Choose the next block, and write it to dst. This changes the locks and the mean_floor of its target. */
void ff_rdo_search_choose(RDOSearch *s, uint8_t *dst, RDOBlock *block);

/** Record a next block that the caller has chosen, so that later ones can repeat it. */
void ff_rdo_search_keep(RDOSearch *s, const uint8_t *bytes, const RDOBlock *block);

#endif /* AVCODEC_TEXTURE_RDO_SEARCH_H */
