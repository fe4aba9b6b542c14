/*
 * Tests of the BC6H and BC7 decoding kernels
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

#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"

#include "libavcodec/texture/dec/bptc.h"
#include "libavcodec/texture/bptc_tables.h"

#include "checkasm.h"
#include "guard_pages.h"

#define MAX_BLOCKS  64
#define MAX_GAP     40 ///< bytes between rows
#define MAX_PICTURE (4 * (MAX_BLOCKS * 32 + MAX_GAP))
#define ROUNDS      2048
#define MAX_WIDTH   67
#define POISON      0xA5

typedef struct Format {
    int block_width; ///< bytes in one row of a decoded block
    void (*draw_mode)(uint8_t *block);
} Format;

/* Random bits would rarely give the later modes, or the reserved one. */
static void draw_bc7_mode(uint8_t *block)
{
    block[0] = (block[0] | 1) << rnd() % (BC7_MODES + 1);
}

static void draw_bc6h_mode(uint8_t *block)
{
    int number = rnd() % (BC6H_MODES + 1);

    while (FFMIN(ff_bc6h_mode_number(block[0]), BC6H_MODES) != number)
        block[0] = rnd();
}

/* Sparse and dense bits reach the ends of the ranges, which are special cases. */
static void draw_block(uint8_t *block, const Format *format)
{
    int thinning    = rnd() % 5;
    uint32_t invert = rnd() & 1 ? UINT32_MAX : 0;

    for (int i = 0; i < BPTC_BLOCK_SIZE; i += 4) {
        uint32_t bits = rnd();

        for (int j = 0; j < thinning; j++)
            bits &= rnd();
        AV_WN32(block + i, bits ^ invert);
    }
    format->draw_mode(block);
}

/** Put size bytes at random against either guard page, or at any alignment. */
static uint8_t *place(const GuardedBuffer *buf, size_t size, int unit)
{
    size_t slack = rnd() & 1 ? rnd() % 32 / unit * unit : 0;

    return rnd() & 1 ? buf->start + slack : buf->end - size - slack;
}

static void check_rows(const Format *format)
{
    GuardedBuffer input  = guarded_alloc(MAX_BLOCKS * BPTC_BLOCK_SIZE + 32);
    GuardedBuffer output = guarded_alloc(MAX_PICTURE + 32);
    GuardedBuffer expect = guarded_alloc(MAX_PICTURE + 32);
    size_t size          = output.end - output.start;
    declare_func(void, uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);

    for (int round = 0; round < ROUNDS; round++) {
        int nb_blocks    = 1 + rnd() % MAX_BLOCKS;
        int row_size     = nb_blocks * format->block_width;
        ptrdiff_t stride = row_size + rnd() % MAX_GAP;
        uint8_t *src     = place(&input, nb_blocks * BPTC_BLOCK_SIZE, 1);
        uint8_t *dst     = place(&output, 3 * stride + row_size, 1);

        if (rnd() & 1) {
            dst   += 3 * stride;
            stride = -stride;
        }
        for (int i = 0; i < nb_blocks; i++)
            draw_block(src + i * BPTC_BLOCK_SIZE, format);
        memset(expect.start, POISON, size);
        memset(output.start, POISON, size);

        call_ref(expect.start + (dst - output.start), stride, src, nb_blocks);
        call_new(dst, stride, src, nb_blocks);
        if (memcmp(expect.start, output.start, size) != 0) {
            fail();
            break;
        }
    }

    for (int i = 0; i < MAX_BLOCKS; i++)
        draw_block(input.start + i * BPTC_BLOCK_SIZE, format);
    bench_new(output.start, MAX_BLOCKS * format->block_width, input.start, MAX_BLOCKS);

    guarded_free(&input);
    guarded_free(&output);
    guarded_free(&expect);
}

static void check_half_to_planar(void)
{
    GuardedBuffer input = guarded_alloc(MAX_WIDTH * 8 + 32);
    GuardedBuffer output[3], expect[3];
    float *new[3], *ref[3];
    int differs = 0;
    size_t size;
    declare_func(void, float *g, float *b, float *r, const uint16_t *rgba, int width);

    for (int p = 0; p < 3; p++) {
        output[p] = guarded_alloc(MAX_WIDTH * sizeof(float) + 32);
        expect[p] = guarded_alloc(MAX_WIDTH * sizeof(float) + 32);
    }
    size = output[0].end - output[0].start;

    /* Each channel goes through every half. */
    for (int pixel = 0; pixel <= UINT16_MAX && !differs;) {
        int width      = 1 + rnd() % MAX_WIDTH;
        uint16_t *rgba = (uint16_t *)place(&input, width * 8, sizeof(*rgba));

        for (int x = 0; x < width; x++, pixel++)
            for (int c = 0; c < 4; c++)
                rgba[4 * x + c] = pixel * (2 * c + 1) + c;
        for (int p = 0; p < 3; p++) {
            uint8_t *dst = place(&output[p], width * sizeof(float), sizeof(float));

            new[p] = (float *)dst;
            ref[p] = (float *)(expect[p].start + (dst - output[p].start));
            memset(expect[p].start, POISON, size);
            memset(output[p].start, POISON, size);
        }

        call_ref(ref[0], ref[1], ref[2], rgba, width);
        call_new(new[0], new[1], new[2], rgba, width);
        for (int p = 0; p < 3; p++)
            differs |= memcmp(expect[p].start, output[p].start, size) != 0;
    }
    if (differs)
        fail();

    bench_new((float *)output[0].start, (float *)output[1].start, (float *)output[2].start,
              (const uint16_t *)input.start, 64);

    guarded_free(&input);
    for (int p = 0; p < 3; p++) {
        guarded_free(&output[p]);
        guarded_free(&expect[p]);
    }
}

void checkasm_check_texture_bptc(void)
{
    static const Format bc7  = { 16, draw_bc7_mode };
    static const Format bc6h = { 32, draw_bc6h_mode };
    BPTCDSPContext dsp;

    ff_bptcdsp_init(&dsp);

    if (check_func(dsp.bc7, "bc7"))
        check_rows(&bc7);
    report("bc7");

    for (int is_signed = 0; is_signed < 2; is_signed++)
        if (check_func(dsp.bc6h[is_signed], "bc6h_%s", is_signed ? "signed" : "unsigned"))
            check_rows(&bc6h);
    report("bc6h");

    if (check_func(dsp.half_to_planar, "half_to_planar"))
        check_half_to_planar();
    report("half_to_planar");
}
