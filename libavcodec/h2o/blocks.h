/*
 * H2O block opcodes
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

#ifndef AVCODEC_H2O_BLOCKS_H
#define AVCODEC_H2O_BLOCKS_H

#include <stddef.h>
#include <stdint.h>

#include "codes.h"
#include "h2o.h"

#define H2O_OP_PATTERN    0x4000
#define H2O_OP_MASKED     0x5000
#define H2O_OP_INVALID    0x6000
#define H2O_MAX_OP_BLOCKS 4096
#define H2O_FULL_MASK     0xFFFF

#define H2O_NB_RUN_CODES  64
/** The run codes below this stand for one block more, in both dialects. */
#define H2O_SHORT_RUNS    59

/** An opcode, a mask and 16 pixels */
#define H2O_MAX_BLOCK_SYMBOLS 10

/** A picture, or the part of one that is in view. */
typedef struct H2OPlane {
    uint8_t *data;
    ptrdiff_t stride;
    int width, height;
} H2OPlane;

/** What came of following a frame's opcodes. */
typedef struct H2OWalk {
    const char *damage; ///< why it stopped before the last block, or NULL
    int blocks;         ///< how many were done
    int symbols;        ///< how many were used
    int long_runs;      ///< how many runs had a length that depends on the dialect
    int was_cut;        ///< the last opcode went past the last block
    int paints;         ///< something was not skipped
} H2OWalk;

static inline int h2o_run_length(int code, enum H2ODialect dialect)
{
    if (code < H2O_SHORT_RUNS)
        return code + 1;
    if (dialect != H2O_DIALECT_WIKI)
        return 128 << (code - H2O_SHORT_RUNS);
    return code == H2O_SHORT_RUNS ? 60 : 64 << (code - H2O_SHORT_RUNS);
}

/** Follow the opcodes over a plane of this size, without touching its pixels. */
H2OWalk ff_h2o_scan_blocks(const H2OPlane *plane, const H2OSymbols *symbols, enum H2ODialect dialect);

H2OWalk ff_h2o_paint_blocks(const H2OPlane *plane, const H2OSymbols *symbols, enum H2ODialect dialect);

#endif /* AVCODEC_H2O_BLOCKS_H */
