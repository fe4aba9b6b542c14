/*
 * BC1, BC3 and BC4 decoding kernels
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

#include "config.h"

#include <string.h>

#include "libavutil/attributes.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "s3tc.h"

/* BC1 is one colour half, BC4 one level half, and BC3 a level half then a colour half. */
#define HALF_SIZE 8

static av_always_inline void color_palette(uint8_t palette[4][4], const uint8_t *half,
                                           int has_three_color_mode)
{
    int three_colors = has_three_color_mode && AV_RL16(half) <= AV_RL16(half + 2);

    for (int i = 0; i < 2; i++) {
        int color = AV_RL16(half + 2 * i);

        palette[i][0] = ff_s3tc_widen5(color >> 11);
        palette[i][1] = ff_s3tc_widen6(color >> 5 & 0x3F);
        palette[i][2] = ff_s3tc_widen5(color & 0x1F);
        palette[i][3] = palette[i + 2][3] = 255;
    }
    for (int c = 0; c < 3; c++) {
        unsigned a = palette[0][c], b = palette[1][c];

        palette[2][c] = three_colors ? (a + b) / 2 : (2 * a + b) / 3;
        palette[3][c] = three_colors ? 0           : (a + 2 * b) / 3;
    }
}

static av_always_inline void decode_levels(uint8_t levels[16], const uint8_t *half)
{
    unsigned a = half[0], b = half[1];
    uint8_t palette[8] = { a, b, [7] = 255 };
    uint64_t indices   = AV_RL64(half) >> 16;

    if (a > b) {
        for (int i = 1; i < 7; i++)
            palette[i + 1] = ((7 - i) * a + i * b) / 7;
    } else {
        for (int i = 1; i < 5; i++)
            palette[i + 1] = ((5 - i) * a + i * b) / 5;
    }
    for (int i = 0; i < 16; i++, indices >>= 3)
        levels[i] = palette[indices & 7];
}

static av_always_inline void rgb_block(uint8_t *dst, ptrdiff_t stride,
                                       const uint8_t *half, const uint8_t *alpha)
{
    uint32_t indices = AV_RL32(half + 4);
    uint8_t palette[4][4];

    color_palette(palette, half, !alpha);
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++, indices >>= 2) {
            uint8_t *pixel = dst + y * stride + 4 * x;

            memcpy(pixel, palette[indices & 3], 4);
            if (alpha)
                pixel[3] = alpha[4 * y + x];
        }
    }
}

static av_always_inline void ycocg_block(uint8_t *dst, ptrdiff_t stride,
                                         const uint8_t *block, const uint8_t *alpha)
{
    uint32_t indices = AV_RL32(block + HALF_SIZE + 4);
    uint8_t palette[4][4], luma[16];
    int co[4], cg[4];

    decode_levels(luma, block);
    color_palette(palette, block + HALF_SIZE, 0);
    for (int i = 0; i < 4; i++) {
        int scale = (palette[i][2] >> 3) + 1;

        co[i] = (palette[i][0] - 128) / scale;
        cg[i] = (palette[i][1] - 128) / scale;
    }
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++, indices >>= 2) {
            uint8_t *pixel = dst + y * stride + 4 * x;
            int level = luma[4 * y + x], i = indices & 3;

            pixel[0] = av_clip_uint8(level + co[i] - cg[i]);
            pixel[1] = av_clip_uint8(level + cg[i]);
            pixel[2] = av_clip_uint8(level - co[i] - cg[i]);
            pixel[3] = alpha ? alpha[4 * y + x] : 255;
        }
    }
}

static void bc1_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks)
{
    for (int i = 0; i < nb_blocks; i++)
        rgb_block(dst + 16 * i, stride, src + HALF_SIZE * i, NULL);
}

static void bc3_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks)
{
    for (int i = 0; i < nb_blocks; i++, src += 2 * HALF_SIZE) {
        uint8_t alpha[16];

        decode_levels(alpha, src);
        rgb_block(dst + 16 * i, stride, src + HALF_SIZE, alpha);
    }
}

static void ycocg_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks)
{
    for (int i = 0; i < nb_blocks; i++)
        ycocg_block(dst + 16 * i, stride, src + 2 * HALF_SIZE * i, NULL);
}

static void ycocg_alpha_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks,
                          const uint8_t *bc4_alpha)
{
    for (int i = 0; i < nb_blocks; i++) {
        uint8_t alpha[16];

        decode_levels(alpha, bc4_alpha + HALF_SIZE * i);
        ycocg_block(dst + 16 * i, stride, src + 2 * HALF_SIZE * i, alpha);
    }
}

static void bc4_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks)
{
    for (int i = 0; i < nb_blocks; i++) {
        uint8_t levels[16];

        decode_levels(levels, src + HALF_SIZE * i);
        for (int y = 0; y < 4; y++)
            memcpy(dst + y * stride + 4 * i, levels + 4 * y, 4);
    }
}

void ff_s3tcdsp_init(S3TCDSPContext *c, int min_blocks)
{
    c->bc1         = bc1_c;
    c->bc3         = bc3_c;
    c->ycocg       = ycocg_c;
    c->ycocg_alpha = ycocg_alpha_c;
    c->bc4         = bc4_c;

#if ARCH_X86_64 && HAVE_X86ASM
    ff_s3tcdsp_init_x86(c, min_blocks);
#endif
}
