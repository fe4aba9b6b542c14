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

/* Levels are interpolated in fifths or sevenths, so they are exact in this many parts. */
#define LEVEL_PARTS 35

/* Expand an endpoint to 8 bits as texturedsp.c does. Four codes come out one below the nearest value. */
static av_always_inline int widen5(int value)
{
    return (value * 263 + 16) >> 5;
}

static av_always_inline int widen6(int value)
{
    return (value * 259 + 32) >> 6;
}

static av_always_inline void truncated_palette(uint8_t palette[4][4], const uint8_t *half, int three_colors)
{
    for (int i = 0; i < 2; i++) {
        int color = AV_RL16(half + 2 * i);

        palette[i][0] = widen5(color >> 11);
        palette[i][1] = widen6(color >> 5 & 0x3F);
        palette[i][2] = widen5(color & 0x1F);
        palette[i][3] = palette[i + 2][3] = 255;
    }
    for (int c = 0; c < 3; c++) {
        unsigned a = palette[0][c], b = palette[1][c];

        palette[2][c] = three_colors ? (a + b) / 2 : (2 * a + b) / 3;
        palette[3][c] = three_colors ? 0           : (a + 2 * b) / 3;
    }
}

/* A palette entry exactly, in sixths of a step of its 5 or 6 bits. */
static av_always_inline void exact_color(int sixths[3], const uint8_t *half, int index, int three_colors)
{
    static const uint8_t weights[2][4][2] = {
        { { 6, 0 }, { 0, 6 }, { 4, 2 }, { 2, 4 } },
        { { 6, 0 }, { 0, 6 }, { 3, 3 }, { 0, 0 } },
    };
    const uint8_t *weight = weights[three_colors][index];
    int a = AV_RL16(half), b = AV_RL16(half + 2);

    sixths[0] = weight[0] * (a >> 11)       + weight[1] * (b >> 11);
    sixths[1] = weight[0] * (a >> 5 & 0x3F) + weight[1] * (b >> 5 & 0x3F);
    sixths[2] = weight[0] * (a & 0x1F)      + weight[1] * (b & 0x1F);
}

static av_always_inline void ideal_palette(uint8_t palette[4][4], const uint8_t *half, int three_colors)
{
    for (int i = 0; i < 4; i++) {
        int sixths[3];

        exact_color(sixths, half, i, three_colors);
        palette[i][0] = (255U * sixths[0] + 3 * 31) / (6 * 31);
        palette[i][1] = (255U * sixths[1] + 3 * 63) / (6 * 63);
        palette[i][2] = (255U * sixths[2] + 3 * 31) / (6 * 31);
        palette[i][3] = 255;
    }
}

/* The palette of a level half exactly, in LEVEL_PARTS. */
static av_always_inline void exact_levels(unsigned palette[8], const uint8_t *half)
{
    unsigned a = half[0], b = half[1];

    palette[0] = LEVEL_PARTS * a;
    palette[1] = LEVEL_PARTS * b;
    if (a > b) {
        for (int i = 1; i < 7; i++)
            palette[i + 1] = LEVEL_PARTS / 7 * ((7 - i) * a + i * b);
    } else {
        for (int i = 1; i < 5; i++)
            palette[i + 1] = LEVEL_PARTS / 5 * ((5 - i) * a + i * b);
        palette[6] = 0;
        palette[7] = LEVEL_PARTS * 255;
    }
}

static av_always_inline void decode_levels(uint8_t levels[16], const uint8_t *half, int ideal)
{
    uint64_t indices = AV_RL64(half) >> 16;
    unsigned palette[8];

    exact_levels(palette, half);
    for (int i = 0; i < 8; i++)
        palette[i] = (palette[i] + (ideal ? LEVEL_PARTS / 2 : 0)) / LEVEL_PARTS;
    for (int i = 0; i < 16; i++, indices >>= 3)
        levels[i] = palette[indices & 7];
}

static av_always_inline void rgb_block(uint8_t *dst, ptrdiff_t stride,
                                       const uint8_t *half, const uint8_t *alpha, int ideal)
{
    int three_colors = !alpha && AV_RL16(half) <= AV_RL16(half + 2);
    uint32_t indices = AV_RL32(half + 4);
    uint8_t palette[4][4];

    if (ideal)
        ideal_palette(palette, half, three_colors);
    else
        truncated_palette(palette, half, three_colors);
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++, indices >>= 2) {
            uint8_t *pixel = dst + y * stride + 4 * x;

            memcpy(pixel, palette[indices & 3], 4);
            if (alpha)
                pixel[3] = alpha[4 * y + x];
        }
    }
}

static av_always_inline void truncated_ycocg_block(uint8_t *dst, ptrdiff_t stride,
                                                   const uint8_t *block, const uint8_t *alpha)
{
    uint32_t indices = AV_RL32(block + HALF_SIZE + 4);
    uint8_t palette[4][4], luma[16];
    int co[4], cg[4];

    decode_levels(luma, block, 0);
    truncated_palette(palette, block + HALF_SIZE, 0);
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

static av_always_inline int divide_down(int dividend, int divisor)
{
    return dividend / divisor - (dividend % divisor < 0);
}

/**
 * What red, green and blue differ from luma by, plus a half, in LEVEL_PARTS.
 * Luma is a whole number of those, so rounding down here changes no pixel.
 */
static av_always_inline void ideal_chroma_offsets(int offsets[3], const int sixths[3])
{
    int red   = 85 * sixths[0] -  62 * 128;    //  62 * (R - 128)
    int green = 85 * sixths[1] - 126 * 128;    // 126 * (G - 128)
    int scale = 85 * sixths[2] + 496;          // 496 * (B / 8 + 1)
    /* These three have the denominator 18 * scale. */
    int co    = 18 * LEVEL_PARTS * 496 /  62 * red;
    int cg    = 18 * LEVEL_PARTS * 496 / 126 * green;
    int half  = 18 * LEVEL_PARTS / 2 * scale;

    offsets[0] = divide_down(half + co - cg, 18 * scale);
    offsets[1] = divide_down(half      + cg, 18 * scale);
    offsets[2] = divide_down(half - co - cg, 18 * scale);
}

static av_always_inline void ideal_ycocg_block(uint8_t *dst, ptrdiff_t stride,
                                               const uint8_t *block, const uint8_t *alpha)
{
    uint64_t luma_indices = AV_RL64(block) >> 16;
    uint32_t indices      = AV_RL32(block + HALF_SIZE + 4);
    unsigned lumas[8];
    int offsets[4][3];

    exact_levels(lumas, block);
    for (int i = 0; i < 4; i++) {
        int sixths[3];

        exact_color(sixths, block + HALF_SIZE, i, 0);
        ideal_chroma_offsets(offsets[i], sixths);
    }
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++, indices >>= 2, luma_indices >>= 3) {
            uint8_t *pixel = dst + y * stride + 4 * x;
            int luma       = lumas[luma_indices & 7];

            for (int c = 0; c < 3; c++)
                pixel[c] = av_clip_uint8((luma + offsets[indices & 3][c]) / LEVEL_PARTS);
            pixel[3] = alpha ? alpha[4 * y + x] : 255;
        }
    }
}

#define DEFINE_KERNELS(name, ideal)                                                                 \
static void name##_bc1_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks)         \
{                                                                                                   \
    for (int i = 0; i < nb_blocks; i++, src += HALF_SIZE, dst += 16)                                \
        rgb_block(dst, stride, src, NULL, ideal);                                                   \
}                                                                                                   \
                                                                                                    \
static void name##_bc3_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks)         \
{                                                                                                   \
    for (int i = 0; i < nb_blocks; i++, src += 2 * HALF_SIZE, dst += 16) {                          \
        uint8_t alpha[16];                                                                          \
                                                                                                    \
        decode_levels(alpha, src, ideal);                                                           \
        rgb_block(dst, stride, src + HALF_SIZE, alpha, ideal);                                      \
    }                                                                                               \
}                                                                                                   \
                                                                                                    \
static void name##_ycocg_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks)       \
{                                                                                                   \
    for (int i = 0; i < nb_blocks; i++, src += 2 * HALF_SIZE, dst += 16)                            \
        name##_ycocg_block(dst, stride, src, NULL);                                                 \
}                                                                                                   \
                                                                                                    \
static void name##_ycocg_alpha_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks, \
                                 const uint8_t *bc4_alpha)                                          \
{                                                                                                   \
    for (int i = 0; i < nb_blocks; i++, src += 2 * HALF_SIZE, bc4_alpha += HALF_SIZE, dst += 16) {  \
        uint8_t alpha[16];                                                                          \
                                                                                                    \
        decode_levels(alpha, bc4_alpha, ideal);                                                     \
        name##_ycocg_block(dst, stride, src, alpha);                                                \
    }                                                                                               \
}                                                                                                   \
                                                                                                    \
static void name##_bc4_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks)         \
{                                                                                                   \
    for (int i = 0; i < nb_blocks; i++, src += HALF_SIZE, dst += 4) {                               \
        uint8_t levels[16];                                                                         \
                                                                                                    \
        decode_levels(levels, src, ideal);                                                          \
        for (int y = 0; y < 4; y++)                                                                 \
            memcpy(dst + y * stride, &levels[4 * y], 4);                                            \
    }                                                                                               \
}

DEFINE_KERNELS(truncated, 0)
DEFINE_KERNELS(ideal,     1)

static void finish_c(void)
{
}

void ff_s3tcdsp_init(S3TCDSPContext *c, int min_blocks, int flags)
{
    if (flags & S3TC_IDEAL)
        S3TC_SET_KERNELS(c, ideal_, _c);
    else
        S3TC_SET_KERNELS(c, truncated_, _c);
    c->finish = finish_c;

#if ARCH_AARCH64
    ff_s3tcdsp_init_aarch64(c, min_blocks, flags);
#elif ARCH_X86_64 && HAVE_X86ASM
    ff_s3tcdsp_init_x86(c, min_blocks, flags);
#endif
}
