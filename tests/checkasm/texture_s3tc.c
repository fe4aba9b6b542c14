/*
 * Tests of the BC1, BC3 and BC4 decoding kernels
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

#include "libavutil/macros.h"

#include "libavcodec/texture/dec/s3tc.h"

#include "checkasm.h"
#include "guard_pages.h"

#define MAX_BLOCKS 64
#define MAX_GAP    33
#define SRC_SIZE   (MAX_BLOCKS * 16)
#define DST_SIZE   (4 * (MAX_BLOCKS * 16 + MAX_GAP))
#define ROUNDS     128

typedef struct Buffers {
    GuardedBuffer src, alpha, expected, actual;
} Buffers;

/* What the kernels were chosen for. */
typedef struct Choice {
    int min_blocks, flags;
} Choice;

#define KERNEL_NAME(name, choice) "%s%s%s_min%d", name,                                 \
    (choice).flags & S3TC_IDEAL    ? "_ideal"    : "",                                  \
    (choice).flags & S3TC_UNCACHED ? "_uncached" : "", (choice).min_blocks

/* One call's arguments. Odd rounds lie at the very end of the buffers, even ones at the start. */
typedef struct Round {
    int nb_blocks;
    ptrdiff_t stride, dst_offset;
    uint8_t *src, *alpha;
} Round;

static uint8_t *random_blocks(const GuardedBuffer *buf, int size, int at_end)
{
    uint8_t *blocks = at_end ? buf->end - size : buf->start;

    for (int i = 0; i < size; i++)
        blocks[i] = rnd();
    /* Equal end points switch modes, and chance alone rarely gives them. */
    for (int i = 0; i < size; i += 8)
        if (!(rnd() & 7))
            memset(blocks + i, blocks[i], 4);
    return blocks;
}

/* Kernels may take a shortcut through a run of equal blocks, or of equal pairs of them. */
static void repeat_blocks(uint8_t *blocks, int nb_blocks, int block_size)
{
    int period = (1 + rnd() % 2) * block_size;
    int size   = nb_blocks * block_size;

    for (int i = period + rnd() % 8 * block_size; i < size; i++)
        blocks[i] = blocks[i - period];
    blocks[rnd() % size] ^= 1 << rnd() % 8;
}

/* Or through blocks that have one level each. */
static void flatten_levels(uint8_t *blocks, int nb_blocks, int block_size)
{
    int size = nb_blocks * block_size;

    for (int i = 0; i < size; i += block_size)
        memset(blocks + i + 2, 0, 6);
    blocks[rnd() % size] ^= 1 << rnd() % 8;
}

static Round new_round(const Buffers *b, int index, Choice choice, int block_size, int block_width)
{
    ptrdiff_t capacity = b->actual.end - b->actual.start;
    int at_end = index & 1;
    Round r;

    r.nb_blocks  = choice.min_blocks + rnd() % (MAX_BLOCKS - choice.min_blocks + 1);
    r.stride     = r.nb_blocks * block_width + rnd() % MAX_GAP;
    if (choice.flags & S3TC_UNCACHED) {
        r.nb_blocks &= ~1;
        r.stride     = FFALIGN(r.nb_blocks * block_width + rnd() % MAX_GAP, S3TC_UNCACHED_ALIGN);
    }
    r.dst_offset = at_end ? capacity - 3 * r.stride - r.nb_blocks * block_width : 0;
    if (choice.flags & S3TC_UNCACHED)
        r.dst_offset &= -S3TC_UNCACHED_ALIGN;
    if (index & 2) {
        r.dst_offset += 3 * r.stride;
        r.stride      = -r.stride;
    }
    r.src   = random_blocks(&b->src,   r.nb_blocks * block_size, at_end);
    r.alpha = random_blocks(&b->alpha, r.nb_blocks * 8,          at_end);
    if (index & 8)
        flatten_levels(r.src, r.nb_blocks, block_size);
    if (index & 4) {
        repeat_blocks(r.src,   r.nb_blocks, block_size);
        repeat_blocks(r.alpha, r.nb_blocks, 8);
    }
    memset(b->expected.start, 0xA5, capacity);
    memset(b->actual.start,   0xA5, capacity);
    return r;
}

static int differs(const Buffers *b)
{
    return memcmp(b->expected.start, b->actual.start, b->actual.end - b->actual.start) != 0;
}

static void check_kernel(const Buffers *b, void *kernel, const char *name, Choice choice,
                         int block_size, int block_width)
{
    declare_func(void, uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);

    if (!check_func(kernel, KERNEL_NAME(name, choice)))
        return;
    for (int i = 0; i < ROUNDS; i++) {
        Round r = new_round(b, i, choice, block_size, block_width);

        call_ref(b->expected.start + r.dst_offset, r.stride, r.src, r.nb_blocks);
        call_new(b->actual.start   + r.dst_offset, r.stride, r.src, r.nb_blocks);
        if (differs(b))
            fail();
    }
    bench_new(b->actual.start, MAX_BLOCKS * block_width, b->src.start, MAX_BLOCKS);
}

static void check_ycocg_alpha(const Buffers *b, const S3TCDSPContext *c, Choice choice)
{
    declare_func(void, uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks,
                 const uint8_t *alpha);

    if (!check_func(c->ycocg_alpha, KERNEL_NAME("ycocg_alpha", choice)))
        return;
    for (int i = 0; i < ROUNDS; i++) {
        Round r = new_round(b, i, choice, 16, 16);

        call_ref(b->expected.start + r.dst_offset, r.stride, r.src, r.nb_blocks, r.alpha);
        call_new(b->actual.start   + r.dst_offset, r.stride, r.src, r.nb_blocks, r.alpha);
        if (differs(b))
            fail();
    }
    bench_new(b->actual.start, MAX_BLOCKS * 16, b->src.start, MAX_BLOCKS, b->alpha.start);
}

void checkasm_check_texture_s3tc(void)
{
    static const Choice choices[] = {
        { .min_blocks = 4 },
        { .min_blocks = 8 },
        { .min_blocks = 8, .flags = S3TC_UNCACHED },
        { .min_blocks = 4, .flags = S3TC_IDEAL },
        { .min_blocks = 8, .flags = S3TC_IDEAL },
        { .min_blocks = 8, .flags = S3TC_IDEAL | S3TC_UNCACHED },
    };
    Buffers b = { guarded_alloc(SRC_SIZE), guarded_alloc(SRC_SIZE),
                  guarded_alloc(DST_SIZE), guarded_alloc(DST_SIZE) };

    for (int i = 0; i < FF_ARRAY_ELEMS(choices); i++) {
        S3TCDSPContext c;

        ff_s3tcdsp_init(&c, choices[i].min_blocks, choices[i].flags);
        check_kernel(&b, c.bc1,   "bc1",   choices[i],  8, 16);
        check_kernel(&b, c.bc3,   "bc3",   choices[i], 16, 16);
        check_kernel(&b, c.bc4,   "bc4",   choices[i],  8,  4);
        check_kernel(&b, c.ycocg, "ycocg", choices[i], 16, 16);
        check_ycocg_alpha(&b, &c, choices[i]);
    }
    report("decode");

    guarded_free(&b.src);
    guarded_free(&b.alpha);
    guarded_free(&b.expected);
    guarded_free(&b.actual);
}
