/*
 * Hap encoder: finding the blocks that changed since the last frame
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

#ifndef AVCODEC_HAP_ENC_BLOCK_REUSE_H
#define AVCODEC_HAP_ENC_BLOCK_REUSE_H

/**
 * @file
 * For each frame, call ff_hap_reuse_begin(). If that returns 1, call ff_hap_reuse_compare_row() for
 * every row of blocks, on any threads. Only when all of those are done, call
 * ff_hap_reuse_list_changed().
 */

#include <stdatomic.h>
#include <stdint.h>

#include "input.h"

typedef struct HapPlaneCopy {
    /**
     * A copy of the last frame that was compared. Each row of blocks is stored as columns that are 8
     * bytes wide. A reference to the frame would not do, because some programs paint over a frame that
     * they have sent.
     */
    uint64_t *words;
    int line_size, nb_lines;     ///< of the plane, in bytes and lines
    int block_size, block_lines; ///< the width in bytes and the height of one block in this plane
    int flags;                   ///< the flags that a block gets when this plane changes
} HapPlaneCopy;

/** Zero it before the first use. */
typedef struct HapBlockReuse {
    enum AVPixelFormat pix_fmt;
    int row_blocks, nb_rows;
    HapPlaneCopy planes[4];
    int nb_planes;

    uint8_t *flags; ///< a byte for each block, with a border of zeros all round
    ptrdiff_t flags_stride;
    HapInputCoeffs coeffs;

    int is_copy_current; ///< whether the copy holds the frame before the coming one
    int is_known;        ///< whether the flags tell what changed in this frame
    atomic_int nb_changed;
    int frames_to_skip;
} HapBlockReuse;

/** Make ready for the input's pixel format. This does nothing if that is the same as before. */
int ff_hap_reuse_set_format(HapBlockReuse *reuse, const HapInput *input);

/** @return whether to compare this frame, which is not worth the time while nearly all blocks change */
int ff_hap_reuse_begin(HapBlockReuse *reuse, const HapInput *input);

void ff_hap_reuse_compare_row(HapBlockReuse *reuse, const HapInput *input, int block_y);

/**
 * Find the blocks whose pixels may have changed, among up to 64 from block_x on.
 *
 * @param list has room for 64, and receives their indices, counted from block_x
 * @return how many there are
 */
int ff_hap_reuse_list_changed(const HapBlockReuse *reuse, uint8_t *list, int block_x, int block_y, int nb_blocks);

void ff_hap_reuse_uninit(HapBlockReuse *reuse);

#endif /* AVCODEC_HAP_ENC_BLOCK_REUSE_H */
