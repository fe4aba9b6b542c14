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

#include <limits.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/error.h"
#include "libavutil/intmath.h"
#include "libavutil/mem.h"

#include "h2o.h"
#include "plan.h"

#define BLOCK_PIXELS (H2O_BLOCK_SIZE * H2O_BLOCK_SIZE)

/* Typical costs in bits, a symbol's share of the code definitions included */
#define OPCODE_BITS      9
#define PLAIN_MASK_BITS  4
#define OTHER_MASK_BITS 18
#define PAIR_BITS       13
#define IMPOSSIBLE      (INT_MAX / 4)

enum Mode {
    MODE_SKIP,
    MODE_FILL,
    MODE_PATTERN,
    MODE_MASKED,
    NB_MODES,
};

typedef struct Block {
    uint8_t pixels[BLOCK_PIXELS];
    unsigned changed; ///< a mask
    unsigned pattern; ///< the pixels that differ from the first
    int second;       ///< their colour, or -1 if they have several
} Block;

typedef struct Pictures {
    const H2OPlane *picture;
    const uint8_t *previous;
    int columns, nb_blocks;
} Pictures;

/* A mask of the pixels in which two rows of a block differ. */
static av_always_inline unsigned differences(uint32_t a, uint32_t b)
{
    const uint32_t bits = a ^ b;
    const uint32_t tops = (bits | ((bits & 0x7F7F7F7F) + 0x7F7F7F7F)) & 0x80808080;

    return tops * 0x00204081U >> 28;
}

static av_always_inline unsigned pixels_other_than(const Block *block, unsigned colour)
{
    unsigned mask = 0;

    for (int i = 0; i < BLOCK_PIXELS; i += H2O_BLOCK_SIZE)
        mask |= differences(AV_RL32(block->pixels + i), colour * 0x01010101U) << i;
    return mask;
}

static void load_block(Block *block, const Pictures *p, int index)
{
    ptrdiff_t offset = (index / p->columns * p->picture->stride + index % p->columns) * H2O_BLOCK_SIZE;

    block->changed = p->previous ? 0 : H2O_FULL_MASK;
    for (int i = 0; i < BLOCK_PIXELS; i += H2O_BLOCK_SIZE, offset += p->picture->stride) {
        memcpy(block->pixels + i, p->picture->data + offset, H2O_BLOCK_SIZE);
        if (p->previous)
            block->changed |= differences(AV_RL32(block->pixels + i), AV_RL32(p->previous + offset)) << i;
    }
    block->pattern = pixels_other_than(block, block->pixels[0]);
    block->second  = block->pixels[block->pattern ? ff_ctz(block->pattern) : 0];
    if (pixels_other_than(block, block->second) & block->pattern)
        block->second = -1;
}

static int mask_bits(unsigned mask)
{
    return mask && mask != H2O_FULL_MASK ? OTHER_MASK_BITS : PLAIN_MASK_BITS;
}

static int update_bits(unsigned mask)
{
    return mask_bits(mask) + (av_popcount(mask) + 1) / 2 * PAIR_BITS;
}

static unsigned update_mask(const Block *block)
{
    return update_bits(block->changed) < update_bits(H2O_FULL_MASK) ? block->changed : H2O_FULL_MASK;
}

static void weigh_block(int bits[NB_MODES], const Block *block)
{
    bits[MODE_SKIP]    = block->changed ? IMPOSSIBLE : 0;
    bits[MODE_FILL]    = block->pattern || !block->pixels[0] ? IMPOSSIBLE : 0;
    bits[MODE_PATTERN] = block->second < 0 ? IMPOSSIBLE : mask_bits(block->pattern) + PAIR_BITS;
    bits[MODE_MASKED]  = update_bits(update_mask(block));
}

static int cheapest_mode(const int totals[NB_MODES])
{
    int best = 0;

    for (int mode = 1; mode < NB_MODES; mode++)
        if (totals[mode] < totals[best])
            best = mode;
    return best;
}

/* Finds the cheapest sequence of modes, where a switch costs an opcode. Returns whether any block changes. */
static int choose_modes(uint8_t *modes, const Pictures *p)
{
    int totals[NB_MODES] = { 0 };
    int colour = -1, changed = 0, mode;

    for (int index = 0; index < p->nb_blocks; index++) {
        const int best = cheapest_mode(totals), base = totals[best];
        int bits[NB_MODES];
        Block block;

        load_block(&block, p, index);
        weigh_block(bits, &block);
        if (block.pixels[0] != colour)
            totals[MODE_FILL] = IMPOSSIBLE;
        colour   = block.pixels[0];
        changed |= block.changed;

        /* Until the backward pass, this holds two bits for each mode: the best mode before it. */
        modes[index] = 0;
        for (mode = 0; mode < NB_MODES; mode++) {
            const int stay = totals[mode] - base;

            modes[index] |= (stay <= OPCODE_BITS ? mode : best) << 2 * mode;
            totals[mode]  = FFMIN(stay, OPCODE_BITS) + bits[mode];
        }
    }

    mode = cheapest_mode(totals);
    for (int index = p->nb_blocks - 1; index >= 0; index--) {
        const int before = modes[index] >> 2 * mode & 3;

        modes[index] = mode;
        mode         = before;
    }
    return changed;
}

static uint16_t *put_run(uint16_t *dst, int count, int colour, int long_runs)
{
    for (int code = (long_runs ? H2O_NB_RUN_CODES : H2O_SHORT_RUNS) - 1; count >= H2O_SHORT_RUNS; code--)
        for (const int run = h2o_run_length(code, H2O_DIALECT_GAME); count >= run; count -= run)
            *dst++ = code << 8 | colour;
    if (count)
        *dst++ = (count - 1) << 8 | colour;
    return dst;
}

/* The lower colour goes first, so that a pair of colours has one symbol. */
static uint16_t *put_pattern(uint16_t *dst, const Block *block)
{
    const int first = block->pixels[0], second = block->second;

    *dst++ = first <= second ? block->pattern : block->pattern ^ H2O_FULL_MASK;
    *dst++ = FFMIN(first, second) | FFMAX(first, second) << 8;
    return dst;
}

static uint16_t *put_masked(uint16_t *dst, const Block *block)
{
    unsigned mask = update_mask(block);

    *dst++ = mask;
    while (mask) {
        const int low = block->pixels[ff_ctz(mask)];

        mask  &= mask - 1;
        /* A lone pixel is doubled, which is the likeliest pair. */
        *dst++ = low | (mask ? block->pixels[ff_ctz(mask)] : low) << 8;
        mask  &= mask - 1;
    }
    return dst;
}

static int first_pixel(const Pictures *p, int index)
{
    return p->picture->data[(index / p->columns * p->picture->stride + index % p->columns) * H2O_BLOCK_SIZE];
}

/* How many blocks from this one on can share an opcode, or a row of run opcodes. */
static int count_alike(const uint8_t *modes, const Pictures *p, int index)
{
    const int mode  = modes[index];
    const int limit = FFMIN(p->nb_blocks - index, mode >= MODE_PATTERN ? H2O_MAX_OP_BLOCKS : INT_MAX);
    int count = 1;

    while (count < limit && modes[index + count] == mode &&
           (mode != MODE_FILL || first_pixel(p, index + count) == first_pixel(p, index)))
        count++;
    return count;
}

static uint16_t *put_opcodes(uint16_t *dst, const uint8_t *modes, const Pictures *p, int long_runs)
{
    for (int index = 0, count; index < p->nb_blocks; index += count) {
        const int mode = modes[index];

        count = count_alike(modes, p, index);
        if (mode < MODE_PATTERN) {
            dst = put_run(dst, count, mode == MODE_FILL ? first_pixel(p, index) : 0, long_runs);
            continue;
        }
        *dst++ = (mode == MODE_PATTERN ? H2O_OP_PATTERN : H2O_OP_MASKED) + count - 1;
        for (int i = 0; i < count; i++) {
            Block block;

            load_block(&block, p, index + i);
            dst = mode == MODE_PATTERN ? put_pattern(dst, &block) : put_masked(dst, &block);
        }
    }
    return dst;
}

int ff_h2o_plan_blocks(H2OPlan *plan, const H2OPlane *picture, const uint8_t *previous, int long_runs)
{
    const int columns = picture->width / H2O_BLOCK_SIZE;
    const Pictures p  = { picture, previous, columns, columns * (picture->height / H2O_BLOCK_SIZE) };

    plan->nb_symbols = 0;
    if (!p.nb_blocks)
        return 0;
    av_fast_malloc(&plan->modes, &plan->modes_allocated, p.nb_blocks);
    av_fast_malloc(&plan->symbols, &plan->symbols_allocated,
                   sizeof(*plan->symbols) * H2O_MAX_BLOCK_SYMBOLS * p.nb_blocks);
    if (!plan->modes || !plan->symbols)
        return AVERROR(ENOMEM);

    if (choose_modes(plan->modes, &p))
        plan->nb_symbols = put_opcodes(plan->symbols, plan->modes, &p, long_runs) - plan->symbols;
    return 0;
}
