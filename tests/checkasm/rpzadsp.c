/*
 * checkasm test of the RPZA kernel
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

#include "libavcodec/rpza/dsp.h"
#include "libavutil/common.h"

#include "checkasm.h"
#include "guard_pages.h"

#define MAX_BLOCKS   80
#define MAX_STRIDE   (MAX_BLOCKS * RPZA_BLOCK_BYTES + 16)
#define PICTURE_SIZE (RPZA_BLOCK_SIDE * MAX_STRIDE)
#define MAX_SOURCE   (MAX_BLOCKS * 32 + 256)
#define ROUNDS       2000

static void fill_randomly(uint8_t *buf, int size)
{
    for (int i = 0; i < size; i++)
        buf[i] = rnd();
}

/* Random bytes are opcodes already, but invalid ones and long runs would soon end the row. */
static int make_opcodes(uint8_t *src, int blocks, int flawless)
{
    uint8_t *pos = src;

    fill_randomly(src, MAX_SOURCE);
    while (blocks > 0) {
        int longest = rnd() % 8 ? 2 : RPZA_MAX_RUN;
        RPZARun run;

        if (flawless || rnd() % 32) {
            if (*pos >= 0xE0)
                *pos -= 0x40;
            if (*pos >= 0x80)
                *pos = (*pos & 0xE0) | rnd() % FFMIN(blocks, longest);
        }
        run = rpza_parse_run(pos, src + MAX_SOURCE, RPZA_MAX_RUN);
        if (!run.blocks)
            return pos + 200 - src;
        blocks -= run.blocks;
        pos    += run.next - pos;
    }
    return pos - src;
}

static RPZACursor make_cursor(const uint8_t *src, int size, uint8_t *picture,
                              ptrdiff_t stride, int blocks)
{
    uint8_t *dst = stride > 0 ? picture : picture - 3 * stride;

    return (RPZACursor){ src, src + size, dst, dst + blocks * RPZA_BLOCK_BYTES };
}

static void check_random_row(const GuardedBuffer *source, const GuardedBuffer *output, int at_end)
{
    const int blocks   = 1 + rnd() % MAX_BLOCKS;
    const int pitch    = blocks * RPZA_BLOCK_BYTES + rnd() % 9 * 2;
    const int area     = 3 * pitch + blocks * RPZA_BLOCK_BYTES;
    const int stride   = rnd() & 1 ? pitch : -pitch;
    const int may_skip = rnd() % 8 > 0;
    uint8_t opcodes[MAX_SOURCE], expected[PICTURE_SIZE];
    uint8_t *src, *actual = at_end ? output->end - area : output->start;
    int size = make_opcodes(opcodes, blocks, 0);
    RPZACursor ref, new;

    declare_func(void, RPZACursor *cursor, ptrdiff_t stride, int may_skip);

    if (rnd() & 1)
        size = rnd() % size;
    src = at_end ? source->end - size - 1 : source->start;
    memcpy(src, opcodes, size + 1);
    fill_randomly(expected, area);
    memcpy(actual, expected, area);

    ref = make_cursor(src, size, expected, stride, blocks);
    new = make_cursor(src, size, actual,   stride, blocks);
    call_ref(&ref, stride, may_skip);
    call_new(&new, stride, may_skip);
    if (ref.src != new.src || ref.dst - expected != new.dst - actual ||
        memcmp(expected, actual, area) != 0)
        fail();
}

static RPZACursor *rewind_cursor(RPZACursor *cursor, const RPZACursor *start)
{
    *cursor = *start;
    return cursor;
}

static void bench_row(uint8_t *src, uint8_t *picture)
{
    const RPZACursor start = make_cursor(src, make_opcodes(src, MAX_BLOCKS, 1),
                                         picture, MAX_STRIDE, MAX_BLOCKS);
    RPZACursor cursor = start;

    declare_func(void, RPZACursor *cursor, ptrdiff_t stride, int may_skip);

    call_ref(rewind_cursor(&cursor, &start), MAX_STRIDE, 1);
    if (cursor.dst != cursor.dst_end)
        fail();
    bench_new(rewind_cursor(&cursor, &start), MAX_STRIDE, 1);
}

void checkasm_check_rpzadsp(void)
{
    RPZADSPContext dsp;

    ff_rpza_dsp_init(&dsp);
    if (check_func(dsp.paint_row, "rpza_paint_row")) {
        GuardedBuffer source = guarded_alloc(MAX_SOURCE);
        GuardedBuffer output = guarded_alloc(PICTURE_SIZE);

        for (int round = 0; round < ROUNDS; round++)
            check_random_row(&source, &output, round & 1);
        bench_row(source.start, output.start);

        guarded_free(&source);
        guarded_free(&output);
    }
    report("paint_row");
}
