/*
 * Apple Video (RPZA) bitstream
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
 * The parser is inline because it runs for each block.
 */

#ifndef AVCODEC_RPZA_BITSTREAM_H
#define AVCODEC_RPZA_BITSTREAM_H

#include <stdint.h>

#include "libavutil/attributes.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"

#define RPZA_MARKER       0xE1
#define RPZA_HEADER_SIZE  4
#define RPZA_LENGTH_MASK  0xFFFFFF

#define RPZA_BLOCK_SIDE   4
#define RPZA_BLOCK_BYTES  8 ///< one line of a block
#define RPZA_COLOR_SIZE   2
#define RPZA_INDICES_SIZE 4
#define RPZA_MAX_RUN      32

/* Up to 8K, a frame that stops early is taken on trust. */
#define RPZA_TRUSTED_BLOCKS (1 << 21)

/** The top three bits of a run's opcode. The others are its number of blocks, less one. */
enum RPZAOpcode {
    RPZA_OP_SKIP    = 0x80,
    RPZA_OP_FILL    = 0xA0,
    RPZA_OP_INDEXED = 0xC0,
    RPZA_OP_INVALID = 0xE0,
};

enum RPZARunType {
    RPZA_RUN_SKIP,
    RPZA_RUN_FILL,
    RPZA_RUN_INDEXED,
    RPZA_RUN_RAW,

    /* These have no blocks. */
    RPZA_RUN_END,           ///< the packet has no more opcodes
    RPZA_RUN_CUT,           ///< the packet ends inside the opcode's data
    RPZA_RUN_INVALID,
};

/** The blocks of one opcode. */
typedef struct RPZARun {
    enum RPZARunType type;
    int blocks;
    const uint8_t *colors;  ///< 1 to fill with, 2 for a palette, or 16 for a raw block
    const uint8_t *indices; ///< RPZA_INDICES_SIZE bytes for each indexed block
    const uint8_t *next;    ///< the following opcode
} RPZARun;

static inline int rpza_blocks(int pixels)
{
    return (pixels + RPZA_BLOCK_SIDE - 1U) / RPZA_BLOCK_SIDE;
}

static av_always_inline RPZARun rpza_checked_run(enum RPZARunType type, int blocks,
                                                 const uint8_t *colors, int nb_colors,
                                                 const uint8_t *end)
{
    const int colors_size = nb_colors * RPZA_COLOR_SIZE;
    const int size = colors_size + (type == RPZA_RUN_INDEXED ? blocks * RPZA_INDICES_SIZE : 0);

    if (end - colors < size)
        return (RPZARun){ .type = RPZA_RUN_CUT };
    return (RPZARun){ type, blocks, colors, colors + colors_size, colors + size };
}

/**
 * Parse the opcode at buf. All the data of the run lies before end.
 *
 * @param blocks_left the blocks that the picture lacks; a longer run is cut to that
 */
static av_always_inline RPZARun rpza_parse_run(const uint8_t *buf, const uint8_t *end,
                                               int64_t blocks_left)
{
    int blocks;

    if (buf == end)
        return (RPZARun){ .type = RPZA_RUN_END };

    /* A single block starts with its first color. The top bit of the second gives its type. */
    if (buf[0] < RPZA_OP_SKIP) {
        if (end - buf > 2 && buf[2] >= 0x80)
            return rpza_checked_run(RPZA_RUN_INDEXED, 1, buf, 2, end);
        return rpza_checked_run(RPZA_RUN_RAW, 1, buf, 16, end);
    }

    blocks = FFMIN(buf[0] % RPZA_MAX_RUN + 1, blocks_left);
    if (buf[0] < RPZA_OP_FILL)
        return rpza_checked_run(RPZA_RUN_SKIP, blocks, buf + 1, 0, end);
    if (buf[0] < RPZA_OP_INDEXED)
        return rpza_checked_run(RPZA_RUN_FILL, blocks, buf + 1, 1, end);
    if (buf[0] < RPZA_OP_INVALID)
        return rpza_checked_run(RPZA_RUN_INDEXED, blocks, buf + 1, 2, end);
    return (RPZARun){ .type = RPZA_RUN_INVALID };
}

/** Whether a first frame is too short for a picture so large that its size is probably forged. */
static inline int rpza_is_size_suspect(int64_t blocks, int frame_size)
{
    return blocks > RPZA_TRUSTED_BLOCKS && frame_size < blocks / RPZA_MAX_RUN;
}

/** The length in a frame's header, which has no room for the top bits of a large one. */
static inline int64_t rpza_declared_size(const uint8_t *frame, int size)
{
    return (size & ~RPZA_LENGTH_MASK) | AV_RB24(frame + 1);
}

/**
 * For opcodes that stop before the last block: tell a frame that leaves the rest unchanged from a damaged one.
 *
 * @param stop what was found at that offset in place of a run
 */
static inline int rpza_stops_cleanly(const uint8_t *frame, int size, int offset, enum RPZARunType stop)
{
    const int64_t declared = rpza_declared_size(frame, size);

    return offset == declared || (stop == RPZA_RUN_END && offset > declared);
}

#endif /* AVCODEC_RPZA_BITSTREAM_H */
