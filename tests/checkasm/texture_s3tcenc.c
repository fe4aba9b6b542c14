/*
 * checkasm test of the S3TC encoders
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

#include "libavcodec/texture/enc/dsp.h"

#include "checkasm.h"
#include "guard_pages.h"
#include "texture_enc_strip.h"

#define MAX_GAP 24 ///< bytes between rows
#define ROUNDS  40

/* Spreads from none to more than the whole range give flat, smooth, noisy and
 * clipped blocks, each of which takes its own path. */
static void draw_block(int pixels[16][4])
{
    int spread = (1 << rnd() % 17) - 1, noise = spread >> rnd() % 8;

    for (int i = 0; i < 16; i++)
        pixels[i][3] = rnd() % 17;
    for (int c = 0; c < 4; c++) {
        int base  = (int)(rnd() % (320 * TEXTURE_CODE_UNIT)) - 32 * TEXTURE_CODE_UNIT;
        int slope = (int)(rnd() % (2 * spread + 1)) - spread;

        /* Until alpha is drawn, it holds each pixel's place on the line. */
        for (int i = 0; i < 16; i++)
            pixels[i][c] = base + slope * pixels[i][3] / 16 + (int)(rnd() & noise) - noise / 2;
    }
}

/** If it is not opaque, that is for a single pixel. */
static void draw_rgba(uint8_t *src, ptrdiff_t stride, int nb_blocks, int is_opaque)
{
    const int row = rnd() % 4, column = rnd() % (4 * nb_blocks);

    for (int y = 0; y < 4; y++)
        for (int i = 0; i < 16 * nb_blocks; i++)
            src[y * stride + i] = i % 4 == 3 ? 255 : rnd();
    if (!is_opaque)
        src[row * stride + (4 * column + 3)] = rnd() % 255;
}

static void check_load_rgba(void)
{
    GuardedBuffer input = guarded_alloc(4 * (TEXTURE_STRIP_BLOCKS * 16 + MAX_GAP));
    static TextureStrip strip;
    declare_func(int, TextureStrip *strip, const uint8_t *src, ptrdiff_t stride, int nb_blocks);

    for (int round = 0; round < ROUNDS; round++) {
        int nb_blocks    = 1 + rnd() % TEXTURE_STRIP_BLOCKS, is_opaque, wrong;
        ptrdiff_t stride = nb_blocks * 16 + rnd() % MAX_GAP;
        uint8_t *src     = round & 1 ? input.start : input.end - 3 * stride - nb_blocks * 16;

        if (round & 2) {
            src   += 3 * stride;
            stride = -stride;
        }
        draw_rgba(src, stride, nb_blocks, round & 4);
        memset(&strip, POISON, sizeof(strip));
        is_opaque = call_new(&strip, src, stride, nb_blocks);
        wrong     = is_opaque != !!(round & 4);
        for (int y = 0; y < 4; y++)
            for (int i = 0; i < 16 * nb_blocks; i++)
                wrong |= strip.samples[i % 4][y][i / 4] != src[y * stride + i] * TEXTURE_CODE_UNIT;
        if (wrong)
            fail();
    }
    bench_new(&strip, input.start, TEXTURE_STRIP_BLOCKS * 16, TEXTURE_STRIP_BLOCKS);
    guarded_free(&input);
}

void checkasm_check_texture_s3tcenc(void)
{
    TextureEncDSPContext c;

    ff_texture_enc_dsp_init(&c);
    if (check_func(c.load_rgba, "texture_load_rgba"))
        check_load_rgba();
    report("load_rgba");

    check_strip_kernel(c.bc1,   "bc1",    8, draw_block, ROUNDS);
    check_strip_kernel(c.bc3,   "bc3",   16, draw_block, ROUNDS);
    check_strip_kernel(c.ycocg, "ycocg", 16, draw_block, ROUNDS);
    check_strip_kernel(c.bc4,   "bc4",    8, draw_block, ROUNDS);
}
