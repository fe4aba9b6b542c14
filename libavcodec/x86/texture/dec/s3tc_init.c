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

#include "libavutil/cpu.h"
#include "libavutil/x86/cpu.h"

#include "libavcodec/texture/dec/s3tc.h"

#define DECLARE_KERNELS(opt)                                                                      \
void ff_s3tc_bc1_##opt  (uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);       \
void ff_s3tc_bc3_##opt  (uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);       \
void ff_s3tc_bc4_##opt  (uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);       \
void ff_s3tc_ycocg_##opt(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);       \
void ff_s3tc_ycocg_alpha_##opt(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks,  \
                              const uint8_t *bc4_alpha)

#define KERNELS(opt) (S3TCDSPContext){          \
    .bc1         = ff_s3tc_bc1_##opt,            \
    .bc3         = ff_s3tc_bc3_##opt,            \
    .bc4         = ff_s3tc_bc4_##opt,            \
    .ycocg       = ff_s3tc_ycocg_##opt,          \
    .ycocg_alpha = ff_s3tc_ycocg_alpha_##opt,    \
}

DECLARE_KERNELS(ssse3);
DECLARE_KERNELS(avx2);

void ff_s3tcdsp_init_x86(S3TCDSPContext *c, int min_blocks)
{
    int cpu_flags = av_get_cpu_flags();

    /* A row must hold at least one group of blocks. */
    if (EXTERNAL_SSSE3(cpu_flags) && min_blocks >= 4)
        *c = KERNELS(ssse3);
    if (EXTERNAL_AVX2_FAST(cpu_flags) && min_blocks >= 8)
        *c = KERNELS(avx2);
}
