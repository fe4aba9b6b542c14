/*
 * Hap shrinking: choosing each block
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
 * Blocks are chosen in order, each from candidates that repeat earlier bytes,
 * by their error plus lambda times the bytes that Snappy will need.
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

/** Snappy's element at the end of the bytes so far. */
typedef struct RDOToken {
    int distance;    ///< of the block that a copy reads from, or 0 in a literal
    int length; ///< of a copy
} RDOToken;

/** One thread's memory. Zero it before the first use. */
typedef struct RDOSearch {
    const RDODSPContext *dsp;
    const RDOFormat *format;
    RDOLZCosts lz;
    RDOHistory histories[RDO_MAX_SUBBLOCKS];
    /** By a hash of one, a few or many unshrunk blocks, the latest position at which they start. */
    int exact_matches[RDO_HASH_SPANS][1 << RDO_HASH_BITS];
    RDOToken token;
} RDOSearch;

typedef struct RDOBlock {
    RDOTarget target;
    int64_t lambda;           ///< the error that a byte is worth, where detail hides it
    const uint8_t *original;  ///< in its texture, whose other blocks are read too
    int nb_following;         ///< how many blocks come after it
} RDOBlock;

int ff_rdo_search_init(RDOSearch *s, const RDODSPContext *dsp, const RDOFormat *format, const RDOLZCosts *lz,
                              enum TexturePreset preset, int row_blocks);

void ff_rdo_search_uninit(RDOSearch *s);

/** Forget all blocks. Those that follow must lie one after another in memory. */
void ff_rdo_search_restart(RDOSearch *s);

/** Choose the next block. This adjusts the locks and the floor of its target. */
void ff_rdo_search_choose(RDOSearch *s, uint8_t *dst, RDOBlock *block);

/** Take the next block as it stands. */
void ff_rdo_search_keep(RDOSearch *s, const uint8_t *bytes, const RDOBlock *block);

#endif /* AVCODEC_TEXTURE_RDO_SEARCH_H */
