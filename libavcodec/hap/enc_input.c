/*
 * Hap encoder: from frames to the pixels that kernels take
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
#include "libavutil/intreadwrite.h"
#include "libavutil/pixdesc.h"

#include "enc_input.h"

#define HALF_ONE       0x3C00
#define HALF_MAX       0x7BFF
#define FLOAT_INFINITY 0x7F800000

/**
 * Round to the nearest finite half, and NaN to zero. libavutil's float2half()
 * rounds or truncates depending on the compiler, which would change the output.
 */
static uint16_t nearest_half(uint32_t bits)
{
    uint32_t magnitude = bits & INT32_MAX;
    int exponent       = (int)(magnitude >> 23) - 127 + 15;
    int shift          = 13;

    if (magnitude > FLOAT_INFINITY || exponent < -10)
        return 0;
    if (exponent > 0) {
        magnitude -= (127 - 15) << 23;
    } else {
        magnitude = (magnitude & 0x7FFFFF) | 1 << 23;
        shift    += 1 - exponent;
    }
    magnitude = (magnitude + (1 << (shift - 1)) - 1 + (magnitude >> shift & 1)) >> shift;
    return (bits >> 16 & 0x8000) | FFMIN(magnitude, HALF_MAX);
}

static const uint8_t *locate(const AVFrame *frame, const AVComponentDescriptor *comp, int x, int y)
{
    return frame->data[comp->plane] + (ptrdiff_t)y * frame->linesize[comp->plane] + x * comp->step;
}

static void convert_floats(uint16_t *dst, const AVFrame *frame, const AVPixFmtDescriptor *desc,
                           int x, int y, int width)
{
    for (int c = 0; c < 3; c++) {
        const AVComponentDescriptor *comp = &desc->comp[desc->flags & AV_PIX_FMT_FLAG_RGB ? c : 0];
        const uint8_t *src = locate(frame, comp, x, y) + comp->offset;

        for (int i = 0; i < width; i++, src += comp->step)
            dst[4 * i + c] = comp->depth == 16 ? AV_RN16(src) : nearest_half(AV_RN32(src));
    }
    for (int i = 0; i < width; i++)
        dst[4 * i + 3] = HALF_ONE;
}

static void convert_gray(uint8_t *dst, const uint8_t *src, int width)
{
    for (int i = 0; i < width; i++)
        AV_WL32(dst + 4 * i, (uint32_t)src[i] << 24);
}

void ff_hap_load_tile(HapTile *tile, const AVCodecContext *avctx, const AVFrame *frame,
                      int block_x, int block_y, int nb_blocks)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(avctx->pix_fmt);
    const int is_float   = !!(desc->flags & AV_PIX_FMT_FLAG_FLOAT);
    const int is_ready   = avctx->pix_fmt == AV_PIX_FMT_RGBA || avctx->pix_fmt == AV_PIX_FMT_RGBAF16;
    const int pixel_size = is_float ? 8 : 4;
    const int left       = block_x * HAP_BLOCK_DIM, top = block_y * HAP_BLOCK_DIM;
    const int full_width = nb_blocks * HAP_BLOCK_DIM;
    const int width      = FFMIN(full_width, avctx->width - left);

    if (is_ready && width == full_width && top + HAP_BLOCK_DIM <= avctx->height) {
        tile->pixels = locate(frame, desc->comp, left, top);
        tile->stride = frame->linesize[0];
        return;
    }

    for (int row = 0; row < HAP_BLOCK_DIM; row++) {
        const int y  = FFMIN(top + row, avctx->height - 1);
        uint8_t *dst = (uint8_t *)tile->buffer[row];

        if (is_ready)
            memcpy(dst, locate(frame, desc->comp, left, y), width * pixel_size);
        else if (is_float)
            convert_floats(tile->buffer[row], frame, desc, left, y, width);
        else
            convert_gray(dst, locate(frame, desc->comp, left, y), width);

        for (int x = width; x < full_width; x++)
            memcpy(dst + x * pixel_size, dst + (width - 1) * pixel_size, pixel_size);
    }
    tile->pixels = (const uint8_t *)tile->buffer;
    tile->stride = sizeof(tile->buffer[0]);
}
