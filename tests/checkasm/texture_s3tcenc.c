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

#include "libavutil/common.h"

#include "libavcodec/texture/enc/dsp.h"

#include "checkasm.h"
#include "guard_pages.h"

#define MAX_BLOCKS 40
#define MAX_GAP    24 ///< bytes between rows
#define ROUNDS     48
#define POISON     0xA5

/* Spreads from none to more than the whole range give flat, smooth, noisy and
 * clipped blocks, each of which takes its own path. */
static void draw_block(uint8_t *pixels, ptrdiff_t stride)
{
    int spread = (1 << rnd() % 11) - 1, noise = spread >> rnd() % 8;
    int base[4], slope[4];

    for (int c = 0; c < 4; c++) {
        base[c]  = (int)(rnd() % 320) - 32;
        slope[c] = (int)(rnd() % (2 * spread + 1)) - spread;
    }
    for (int i = 0; i < 16; i++) {
        int place = rnd() % 17;

        for (int c = 0; c < 4; c++)
            pixels[i / 4 * stride + i % 4 * 4 + c] =
                av_clip_uint8(base[c] + slope[c] * place / 16 + (int)(rnd() & noise) - noise / 2);
    }
}

static void check_rows(int block_size, enum TexturePreset preset)
{
    GuardedBuffer input  = guarded_alloc(4 * (MAX_BLOCKS * 16 + MAX_GAP));
    GuardedBuffer output = guarded_alloc(MAX_BLOCKS * block_size);
    GuardedBuffer expect = guarded_alloc(MAX_BLOCKS * block_size);
    size_t size          = output.end - output.start;
    declare_func(void, uint8_t *dst, const uint8_t *src, ptrdiff_t stride, int nb_blocks,
                 enum TexturePreset preset);

    for (int round = 0; round < ROUNDS; round++) {
        int nb_blocks    = 1 + rnd() % MAX_BLOCKS;
        ptrdiff_t stride = nb_blocks * 16 + rnd() % MAX_GAP;
        uint8_t *src     = round & 1 ? input.start  : input.end  - 3 * stride - nb_blocks * 16;
        uint8_t *dst     = round & 2 ? output.start : output.end - nb_blocks * block_size;

        if (round & 4) {
            src   += 3 * stride;
            stride = -stride;
        }
        for (int i = 0; i < nb_blocks; i++)
            draw_block(src + 16 * i, stride);
        memset(expect.start, POISON, size);
        memset(output.start, POISON, size);

        call_ref(expect.start + (dst - output.start), src, stride, nb_blocks, preset);
        call_new(dst, src, stride, nb_blocks, preset);
        if (memcmp(expect.start, output.start, size) != 0) {
            fail();
            break;
        }
    }

    for (int i = 0; i < MAX_BLOCKS; i++)
        draw_block(input.start + 16 * i, MAX_BLOCKS * 16);
    bench_new(output.start, input.start, MAX_BLOCKS * 16, MAX_BLOCKS, preset);

    guarded_free(&input);
    guarded_free(&output);
    guarded_free(&expect);
}

static void check_kernel(TextureEncodeFunc kernel, const char *name, int block_size)
{
    static const char *const presets[] = { "fast", "normal", "best" };

    for (int preset = 0; preset < FF_ARRAY_ELEMS(presets); preset++)
        if (check_func(kernel, "s3tc_encode_%s_%s", name, presets[preset]))
            check_rows(block_size, preset);
    report("%s", name);
}

void checkasm_check_texture_s3tcenc(void)
{
    TextureEncDSPContext c;

    ff_texture_encdsp_init(&c);
    check_kernel(c.bc1,   "bc1",    8);
    check_kernel(c.bc3,   "bc3",   16);
    check_kernel(c.ycocg, "ycocg", 16);
    check_kernel(c.bc4,   "bc4",    8);
}
