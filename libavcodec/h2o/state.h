/*
 * Access Software H2O: the part of a canvas that no frame can restore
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
 * A seek replaces earlier frames with one. That cannot say which dialect they proved, how far they
 * enlarged the canvas, or what they left in the margin of the view that no whole block covers.
 * So its packet has one more payload, which is never written to a file:
 * the fields of H2OStateOffset, then the margin's pixels, row by row.
 */

#ifndef AVCODEC_H2O_STATE_H
#define AVCODEC_H2O_STATE_H

#include "blocks.h"
#include "h2o.h"

enum H2OStateOffset {
    H2O_STATE_DIALECT    = 0,
    H2O_STATE_IS_SETTLED = 1,
    H2O_STATE_WIDTH      = 2, ///< of the canvas, in 16 bits
    H2O_STATE_HEIGHT     = 4,
    H2O_STATE_MARGIN     = 6,
};

#define H2O_MAX_STATE_SIZE (H2O_STATE_MARGIN + 2 * (H2O_BLOCK_SIZE - 1) * H2O_MAX_DIMENSION)

/** @return the first pixel of a row that belongs to the margin */
static inline int h2o_margin_start(const H2OPlane *view, int y)
{
    return y < view->height - view->height % H2O_BLOCK_SIZE ? view->width - view->width % H2O_BLOCK_SIZE : 0;
}

#endif /* AVCODEC_H2O_STATE_H */
