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

#include "tuning.h"
#include "history.h"

#define SHRINK_SQUARED_LEVEL  256
#define SHRINK_MAX_BLOCK_SIZE 16
#define SHRINK_TWIN_BITS      12
#define SHRINK_TWIN_SPANS     3

/** Snappy's element at the end of the bytes so far. */
typedef struct ShrinkElement {
    int age;    ///< of the block that a copy reads from, or 0 in a literal
    int length; ///< of a copy
} ShrinkElement;

/** One thread's memory. Zero it before the first use. */
typedef struct ShrinkSearch {
    const ShrinkDSPContext *dsp;
    const ShrinkFormat *format;
    ShrinkHistory histories[SHRINK_MAX_PARTS];
    /** By a hash of one, a few or many unshrunk blocks, the latest position at which they start. */
    int twins[SHRINK_TWIN_SPANS][1 << SHRINK_TWIN_BITS];
    ShrinkElement element;
} ShrinkSearch;

typedef struct ShrinkBlock {
    ShrinkTarget target;
    int64_t lambda;           ///< the error that a byte is worth, where detail hides it
    const uint8_t *unshrunk;  ///< in its texture, whose other blocks are read too
    int nb_following;         ///< how many blocks come after it
} ShrinkBlock;

int ff_hap_shrink_search_init(ShrinkSearch *s, const ShrinkDSPContext *dsp, const ShrinkFormat *format,
                              enum TexturePreset preset, int row_blocks);

void ff_hap_shrink_search_uninit(ShrinkSearch *s);

/** Forget all blocks. Those that follow must lie one after another in memory. */
void ff_hap_shrink_search_restart(ShrinkSearch *s);

/** Choose the next block. This adjusts the locks and the floor of its target. */
void ff_hap_shrink_search_choose(ShrinkSearch *s, uint8_t *dst, ShrinkBlock *block);

/** Take the next block as it stands. */
void ff_hap_shrink_search_keep(ShrinkSearch *s, const uint8_t *bytes, const ShrinkBlock *block);

#endif /* AVCODEC_TEXTURE_RDO_SEARCH_H */
