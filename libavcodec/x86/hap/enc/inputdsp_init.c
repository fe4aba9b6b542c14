/*
 * Hap encoder: input kernels, x86 dispatch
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

#include "libavutil/attributes.h"
#include "libavutil/cpu.h"
#include "libavutil/x86/cpu.h"

#include "libavcodec/hap/enc/inputdsp.h"

#define DECLARE_KERNELS(cpu)                                                                                  \
void ff_hap_scale8_ ## cpu(int16_t *dst, const uint8_t *src, ptrdiff_t src_stride,                            \
                           int width, int height, const HapSampleScale *scale);                               \
void ff_hap_scale16_ ## cpu(int16_t *dst, const uint8_t *src, ptrdiff_t src_stride,                           \
                            int width, int height, const HapSampleScale *scale);                              \
void ff_hap_double_rows_ ## cpu(int16_t *dst, const int16_t *src, int width, const HapChromaFilter *filter);    \
void ff_hap_double_columns_ ## cpu(int16_t *dst, const int16_t *src, int width, const HapChromaFilter *filter); \
void ff_hap_yuv_to_rgb_ ## cpu(int16_t *planes, int width, const HapColorMatrix *matrix)

#define KERNELS(cpu) (HapInputDSPContext) {                              \
    .scale          = { ff_hap_scale8_ ## cpu, ff_hap_scale16_ ## cpu }, \
    .double_rows    = ff_hap_double_rows_ ## cpu,                        \
    .double_columns = ff_hap_double_columns_ ## cpu,                     \
    .yuv_to_rgb     = ff_hap_yuv_to_rgb_ ## cpu,                         \
}

DECLARE_KERNELS(sse4);
DECLARE_KERNELS(avx2);
DECLARE_KERNELS(avx512icl);

av_cold void ff_hap_input_dsp_init_x86(HapInputDSPContext *c)
{
    int cpu_flags = av_get_cpu_flags();

    if (EXTERNAL_SSE4(cpu_flags))
        *c = KERNELS(sse4);
#if HAVE_AVX2_EXTERNAL
    if (EXTERNAL_AVX2_FAST(cpu_flags))
        *c = KERNELS(avx2);
#endif
#if HAVE_AVX512ICL_EXTERNAL
    if (EXTERNAL_AVX512ICL(cpu_flags))
        *c = KERNELS(avx512icl);
#endif
}
