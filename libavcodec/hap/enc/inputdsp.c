/*
 * Hap encoder: kernels that turn planar pictures into RGB strips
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

#include "libavutil/attributes.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "libavcodec/texture/enc/dsp.h"
#include "inputdsp.h"

static void scale8_c(int16_t *dst, const uint8_t *src, ptrdiff_t src_stride,
                     int width, int height, const HapSampleScale *scale)
{
    for (int y = 0; y < height; y++, dst += HAP_INPUT_STRIDE, src += src_stride)
        for (int x = 0; x < width; x++)
            dst[x] = ff_hap_scale_sample(src[x], scale);
}

static void scale16_c(int16_t *dst, const uint8_t *src, ptrdiff_t src_stride,
                      int width, int height, const HapSampleScale *scale)
{
    for (int y = 0; y < height; y++, dst += HAP_INPUT_STRIDE, src += src_stride)
        for (int x = 0; x < width; x++)
            dst[x] = ff_hap_scale_sample(AV_RN16(src + 2 * x), scale);
}

static av_always_inline int16_t interpolate(const int16_t *src, ptrdiff_t step, int position,
                                            const HapChromaFilter *filter)
{
    const int16_t *taps = filter->taps[position & 1];

    src += (position + 1) / 2 * step;
    return ff_hap_q15_product(src[0],        taps[0]) + ff_hap_q15_product(src[step],     taps[1]) +
           ff_hap_q15_product(src[2 * step], taps[2]) + ff_hap_q15_product(src[3 * step], taps[3]);
}

static void double_rows_c(int16_t *dst, const int16_t *src, int width, const HapChromaFilter *filter)
{
    for (int y = 0; y < 4; y++, dst += HAP_INPUT_STRIDE)
        for (int x = 0; x < FFALIGN(width, HAP_INPUT_STEP); x++)
            dst[x] = interpolate(src + x, HAP_INPUT_STRIDE, y, filter);
}

static void double_columns_c(int16_t *dst, const int16_t *src, int width, const HapChromaFilter *filter)
{
    for (int y = 0; y < 4; y++, dst += HAP_INPUT_STRIDE, src += HAP_INPUT_STRIDE)
        for (int x = 0; x < FFALIGN(width, HAP_INPUT_STEP); x++) {
            dst[2 * x]     = interpolate(src + x, 1, 0, filter);
            dst[2 * x + 1] = interpolate(src + x, 1, 1, filter);
        }
}

static void yuv_to_rgb_c(int16_t *planes, int width, const HapColorMatrix *matrix)
{
    for (int y = 0; y < 4; y++) {
        int16_t *r = planes + y * HAP_INPUT_STRIDE, *g = r + 4 * HAP_INPUT_STRIDE, *b = g + 4 * HAP_INPUT_STRIDE;

        for (int x = 0; x < FFALIGN(width, HAP_INPUT_STEP); x++) {
            const int16_t luma = r[x], u = 2 * g[x], v = 2 * b[x];
            const int16_t to_green = ff_hap_q15_product(u, matrix->u_to_g) + ff_hap_q15_product(v, matrix->v_to_g);

            r[x] = av_clip(luma + ff_hap_q15_product(v, matrix->v_to_r), 0, TEXTURE_MAX_SAMPLE);
            g[x] = av_clip(luma + to_green,                              0, TEXTURE_MAX_SAMPLE);
            b[x] = av_clip(luma + ff_hap_q15_product(u, matrix->u_to_b), 0, TEXTURE_MAX_SAMPLE);
        }
    }
}

av_cold void ff_hap_input_dsp_init(HapInputDSPContext *c)
{
    c->scale[0]       = scale8_c;
    c->scale[1]       = scale16_c;
    c->double_rows    = double_rows_c;
    c->double_columns = double_columns_c;
    c->yuv_to_rgb     = yuv_to_rgb_c;

#if ARCH_AARCH64
    ff_hap_input_dsp_init_aarch64(c);
#elif ARCH_X86_64 && HAVE_X86ASM
    ff_hap_input_dsp_init_x86(c);
#endif
}
