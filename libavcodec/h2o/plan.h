/*
 * H2O encoding: choosing the opcodes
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

#ifndef AVCODEC_H2O_PLAN_H
#define AVCODEC_H2O_PLAN_H

#include <stdint.h>

#include "blocks.h"

/** The caller frees modes and symbols. */
typedef struct H2OPlan {
    uint8_t *modes;
    unsigned modes_allocated;
    uint16_t *symbols; ///< native-endian
    unsigned symbols_allocated;
    int nb_symbols;    ///< 0 when no block changes
} H2OPlan;

/**
 * Find opcodes that draw a picture exactly.
 *
 * @param previous  pixels with the same stride that they are drawn over, or NULL for any
 * @param long_runs whether to use the game dialect's; without them both dialects read the result
 */
int ff_h2o_plan_blocks(H2OPlan *plan, const H2OPlane *picture, const uint8_t *previous, int long_runs);

#endif /* AVCODEC_H2O_PLAN_H */
