/*
 * Hap encoder: input kernels, aarch64 dispatch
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

#include "libavutil/aarch64/cpu.h"
#include "libavutil/attributes.h"
#include "libavutil/cpu.h"

#include "libavcodec/hap/enc/inputdsp.h"

void ff_hap_scale8_neon(int16_t *dst, const uint8_t *src, ptrdiff_t src_stride,
                        int width, int height, const HapSampleScale *scale);
void ff_hap_scale16_neon(int16_t *dst, const uint8_t *src, ptrdiff_t src_stride,
                         int width, int height, const HapSampleScale *scale);
void ff_hap_double_rows_neon(int16_t *dst, const int16_t *src, int width, const HapChromaFilter *filter);
void ff_hap_double_columns_neon(int16_t *dst, const int16_t *src, int width, const HapChromaFilter *filter);
void ff_hap_yuv_to_rgb_neon(int16_t *planes, int width, const HapColorMatrix *matrix);

av_cold void ff_hap_input_dsp_init_aarch64(HapInputDSPContext *c)
{
    if (have_neon(av_get_cpu_flags())) {
        c->scale[0]       = ff_hap_scale8_neon;
        c->scale[1]       = ff_hap_scale16_neon;
        c->double_rows    = ff_hap_double_rows_neon;
        c->double_columns = ff_hap_double_columns_neon;
        c->yuv_to_rgb     = ff_hap_yuv_to_rgb_neon;
    }
}
