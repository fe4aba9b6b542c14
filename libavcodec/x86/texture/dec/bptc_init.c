/*
 * BC6H and BC7 (BPTC) decoding kernels for x86-64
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

#include "libavcodec/texture/dec/bptc.h"
#include "libavcodec/texture/dec/bptc_plans.h"

#define DECLARE_KERNEL(name) \
    void ff_bptc_ ## name(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks)

DECLARE_KERNEL(bc7_ssse3);
DECLARE_KERNEL(bc7_avx2);
DECLARE_KERNEL(bc6h_unsigned_sse4);
DECLARE_KERNEL(bc6h_unsigned_avx2);
DECLARE_KERNEL(bc6h_signed_sse4);
DECLARE_KERNEL(bc6h_signed_avx2);

void ff_bptc_half_to_planar_avx2(float *g, float *b, float *r, const uint16_t *rgba, int width);

av_cold void ff_bptcdsp_init_x86(BPTCDSPContext *c)
{
    int cpu_flags = av_get_cpu_flags();

    ff_bptc_init_plans();

    if (EXTERNAL_SSSE3(cpu_flags))
        c->bc7 = ff_bptc_bc7_ssse3;

    if (EXTERNAL_SSE4(cpu_flags)) {
        c->bc6h[0] = ff_bptc_bc6h_unsigned_sse4;
        c->bc6h[1] = ff_bptc_bc6h_signed_sse4;
    }

    if (EXTERNAL_AVX2_FAST(cpu_flags)) {
        c->bc7            = ff_bptc_bc7_avx2;
        c->bc6h[0]        = ff_bptc_bc6h_unsigned_avx2;
        c->bc6h[1]        = ff_bptc_bc6h_signed_avx2;
        c->half_to_planar = ff_bptc_half_to_planar_avx2;
    }
}
