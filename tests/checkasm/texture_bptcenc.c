/*
 * Test of the BC7 and BC6H encoding kernels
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

#include "libavcodec/texture/bptc_tables.h"
#include "libavcodec/texture/enc/dsp.h"

#include "checkasm.h"
#include "guard_pages.h"
#include "texture_bptcenc_blocks.h"
#include "texture_enc_strip.h"

#define MAX_BLOCKS 43
#define MAX_WIDTH  (MAX_BLOCKS * 4 * 8)
#define MAX_GAP    32
#define DST_SIZE   ((MAX_BLOCKS + 1) * BPTC_BLOCK_SIZE)

static AVLFG lfg;

static void draw_bc7_block(int pixels[BPTC_PIXELS][4])
{
    int flat = rnd() % 8 == 0, opaque = rnd() & 1;

    make_block(&lfg, pixels, 14);
    for (int i = 0; i < BPTC_PIXELS; i++)
        for (int c = 0; c < 4; c++)
            pixels[i][c] = opaque && c == 3 ? TEXTURE_MAX_SAMPLE : pixels[flat ? 0 : i][c];
}

static void check_bc6h(TextureEncodeHalfFunc kernel, const char *name, enum TexturePreset preset)
{
    GuardedBuffer in, out;

    declare_func(void, uint8_t *dst, const uint8_t *src, ptrdiff_t stride, int nb_blocks, enum TexturePreset preset);

    if (!check_func(kernel, "encode_%s_%s", name, preset_names[preset]))
        return;

    in  = guarded_alloc(4 * (MAX_WIDTH + MAX_GAP));
    out = guarded_alloc(DST_SIZE);
    for (int round = 0; round < 24; round++) {
        int nb_blocks    = round < 9 ? round + 1 : 1 + rnd() % MAX_BLOCKS;
        int width        = nb_blocks * 32, size = nb_blocks * BPTC_BLOCK_SIZE;
        ptrdiff_t stride = width + rnd() % MAX_GAP / 2 * 2;
        uint8_t *src     = round & 1 ? in.start  : in.end  - (3 * stride + width);
        uint8_t *dst     = round & 1 ? out.start : out.end - size;
        uint8_t expected[DST_SIZE];

        if (round & 2) {
            src   += 3 * stride;
            stride = -stride;
        }
        fill_block_row(&lfg, src, stride, nb_blocks, 16);
        memset(expected, 0x55, sizeof(expected));
        memset(out.start, 0xAA, out.end - out.start);
        call_ref(expected, src, stride, nb_blocks, preset);
        call_new(dst,      src, stride, nb_blocks, preset);
        if (memcmp(expected, dst, size) != 0 || (dst == out.start ? dst[size] : dst[-1]) != 0xAA)
            fail();
    }
    fill_block_row(&lfg, in.start, MAX_WIDTH, 32, 16);
    bench_new(out.start, in.start, MAX_WIDTH, 32, preset);
    guarded_free(&in);
    guarded_free(&out);
}

void checkasm_check_texture_bptcenc(void)
{
    TextureEncDSPContext c;

    av_lfg_init(&lfg, rnd());
    ff_texture_enc_dsp_init(&c);
    check_strip_kernel(c.bc7, "bc7", BPTC_BLOCK_SIZE, draw_bc7_block, 20);

    for (int preset = 0; preset < TEXTURE_NB_PRESETS; preset++) {
        check_bc6h(c.bc6h[0], "bc6h_unsigned", preset);
        check_bc6h(c.bc6h[1], "bc6h_signed",   preset);
    }
    report("bc6h");
}
