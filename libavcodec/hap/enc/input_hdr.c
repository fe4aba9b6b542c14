/*
 * Hap encoder: converting a strip of blocks to half floats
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
#include "libavutil/intfloat.h"
#include "libavutil/intreadwrite.h"

#include "input.h"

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

static uint16_t half_of_integer(const uint8_t *src, const AVPixFmtDescriptor *desc)
{
    const int depth  = desc->comp[0].depth;
    const int sample = depth == 8 ? *src : desc->flags & AV_PIX_FMT_FLAG_BE ? AV_RB16(src) : AV_RL16(src);

    return nearest_half(av_float2int((float)sample / ((1 << depth) - 1)));
}

static void convert_component(uint16_t *dst, const HapInput *input, int component, int x, int y, int width)
{
    const AVComponentDescriptor *comp = &input->desc->comp[component];
    const uint8_t *src = ff_hap_locate(input, component, x, y);

    if (input->desc->flags & AV_PIX_FMT_FLAG_FLOAT) {
        for (int i = 0; i < width; i++, src += comp->step)
            dst[4 * i] = comp->depth == 16 ? AV_RN16(src) : nearest_half(AV_RN32(src));
    } else {
        for (int i = 0; i < width; i++, src += comp->step)
            dst[4 * i] = half_of_integer(src, input->desc);
    }
}

void ff_hap_load_half_strip(const HapInput *input, HapHalfStrip *strip, int block_x, int block_y, int nb_blocks)
{
    const int is_gray    = input->desc->nb_components < 3;
    const int left       = block_x * HAP_BLOCK_DIM;
    const int full_width = nb_blocks * HAP_BLOCK_DIM;
    const int width      = FFMIN(full_width, input->width - left);

    for (int row = 0; row < HAP_BLOCK_DIM; row++) {
        const int y   = FFMIN(block_y * HAP_BLOCK_DIM + row, input->height - 1);
        uint16_t *dst = strip->samples[row];

        for (int c = 0; c < 3; c++)
            convert_component(dst + c, input, is_gray ? 0 : c, left, y, width);
        if (ff_hap_input_has_alpha(input))
            convert_component(dst + 3, input, input->desc->nb_components - 1, left, y, width);
        for (int x = width; x < full_width; x++)
            memcpy(dst + 4 * x, dst + 4 * (width - 1), 4 * sizeof(*dst));
    }
}
