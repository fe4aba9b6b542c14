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

#include <string.h>

#include "libavutil/common.h"
#include "libavutil/intmath.h"
#include "libavutil/intreadwrite.h"

#include "blocks.h"
#include "h2o.h"

#define EVERY_BYTE 0x01010101U

typedef struct Painter {
    const uint16_t *next, *end;
    uint8_t *row;
    ptrdiff_t stride;
    int column, columns;
} Painter;

/* For each row of a mask, the little-endian pixels that it selects. */
static const uint32_t row_masks[16] = {
    0x00000000, 0x000000FF, 0x0000FF00, 0x0000FFFF, 0x00FF0000, 0x00FF00FF, 0x00FFFF00, 0x00FFFFFF,
    0xFF000000, 0xFF0000FF, 0xFF00FF00, 0xFF00FFFF, 0xFFFF0000, 0xFFFF00FF, 0xFFFFFF00, 0xFFFFFFFF,
};

static av_always_inline uint8_t *current_block(const Painter *p)
{
    return p->row + p->column * H2O_BLOCK_SIZE;
}

/* Wraps before a block and not after one, so that no pointer passes the picture. */
static av_always_inline void wrap_row(Painter *p)
{
    while (p->column >= p->columns) {
        p->column -= p->columns;
        p->row    += p->stride * H2O_BLOCK_SIZE;
    }
}

static av_always_inline void fill_blocks(Painter *p, int count, int colour)
{
    while (count) {
        int in_row;

        wrap_row(p);
        in_row = FFMIN(count, p->columns - p->column);
        for (int y = 0; y < H2O_BLOCK_SIZE; y++) {
            uint8_t *dst = current_block(p) + y * p->stride;

            if (in_row == 1)
                AV_WN32(dst, colour * EVERY_BYTE);
            else
                memset(dst, colour, in_row * H2O_BLOCK_SIZE);
        }
        p->column += in_row;
        count     -= in_row;
    }
}

static av_always_inline void paint_pattern(uint8_t *dst, ptrdiff_t stride, unsigned mask,
                                           const uint8_t *colours)
{
    const uint32_t clear = colours[0] * EVERY_BYTE;
    const uint32_t flip  = colours[1] * EVERY_BYTE ^ clear;

    for (int y = 0; y < H2O_BLOCK_SIZE; y++)
        AV_WL32(dst + y * stride, clear ^ (flip & row_masks[mask >> 4 * y & 15]));
}

static av_always_inline void paint_masked(uint8_t *dst, ptrdiff_t stride, unsigned mask,
                                          const uint8_t *pixels)
{
    if (mask == H2O_FULL_MASK) {
        for (int y = 0; y < H2O_BLOCK_SIZE; y++)
            memcpy(dst + y * stride, pixels + y * H2O_BLOCK_SIZE, H2O_BLOCK_SIZE);
        return;
    }
    for (; mask; mask &= mask - 1) {
        const int bit = ff_ctz(mask);

        dst[(bit >> 2) * stride + (bit & 3)] = *pixels++;
    }
}

/* Returns how many of the blocks there were symbols for. */
static av_always_inline int mask_blocks(Painter *p, int count, int is_pattern, int paint)
{
    for (int done = 0; done < count; done++) {
        unsigned mask;
        int length;

        if (p->next == p->end)
            return done;
        mask   = AV_RL16(p->next);
        length = is_pattern ? 2 : 1 + (av_popcount(mask) + 1) / 2;
        if (p->end - p->next < length)
            return done;
        if (paint) {
            wrap_row(p);
            if (is_pattern)
                paint_pattern(current_block(p), p->stride, mask, (const uint8_t *)(p->next + 1));
            else
                paint_masked(current_block(p), p->stride, mask, (const uint8_t *)(p->next + 1));
            p->column++;
        }
        p->next += length;
    }
    return count;
}

/* Returns how many of the blocks were done. */
static av_always_inline int run_opcode(Painter *p, int opcode, int count, int paint)
{
    if (opcode >= H2O_OP_MASKED)
        return mask_blocks(p, count, 0, paint);
    if (opcode >= H2O_OP_PATTERN)
        return mask_blocks(p, count, 1, paint);
    if (paint && opcode & 0xFF)
        fill_blocks(p, count, opcode & 0xFF);
    else if (paint)
        p->column += count;
    return count;
}

static av_always_inline H2OWalk walk_blocks(const H2OPlane *plane, const H2OSymbols *symbols,
                                            enum H2ODialect dialect, int paint)
{
    Painter p = {
        .next    = symbols->values,
        .end     = symbols->values + symbols->count,
        .row     = plane->data,
        .stride  = plane->stride,
        .columns = plane->width / H2O_BLOCK_SIZE,
    };
    const int total = p.columns * (plane->height / H2O_BLOCK_SIZE);
    H2OWalk walk = { 0 };

    while (walk.blocks < total && p.next < p.end) {
        const int opcode = AV_RL16(p.next);
        const int is_run = opcode < H2O_OP_PATTERN;
        int count, done;

        if (opcode >= H2O_OP_INVALID) {
            walk.damage = "an opcode is invalid";
            break;
        }
        p.next++;
        count = is_run ? h2o_run_length(opcode >> 8, dialect) : opcode % H2O_MAX_OP_BLOCKS + 1;
        walk.long_runs += is_run && opcode >> 8 >= H2O_SHORT_RUNS;
        walk.paints    |= !is_run || opcode & 0xFF;
        walk.was_cut    = count > total - walk.blocks;

        count = FFMIN(count, total - walk.blocks);
        done  = run_opcode(&p, opcode, count, paint);
        walk.blocks += done;
        if (done < count)
            break;
    }
    if (walk.blocks < total && !walk.damage)
        walk.damage = symbols->bad_code ? "a Huffman code is undefined" : "the video data ends early";
    walk.symbols = p.next - symbols->values;
    return walk;
}

H2OWalk ff_h2o_scan_blocks(const H2OPlane *plane, const H2OSymbols *symbols, enum H2ODialect dialect)
{
    return walk_blocks(plane, symbols, dialect, 0);
}

H2OWalk ff_h2o_paint_blocks(const H2OPlane *plane, const H2OSymbols *symbols, enum H2ODialect dialect)
{
    return walk_blocks(plane, symbols, dialect, 1);
}
