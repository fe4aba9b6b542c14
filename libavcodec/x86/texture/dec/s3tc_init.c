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

S3TC_DECLARE_KERNELS(ff_s3tc_,                _ssse3);
S3TC_DECLARE_KERNELS(ff_s3tc_,                _avx2);
S3TC_DECLARE_KERNELS(ff_s3tc_uncached_,       _avx2);
S3TC_DECLARE_KERNELS(ff_s3tc_ideal_,          _sse4);
S3TC_DECLARE_KERNELS(ff_s3tc_ideal_,          _avx2);
S3TC_DECLARE_KERNELS(ff_s3tc_ideal_uncached_, _avx2);

void ff_s3tc_finish_sse(void);

void ff_s3tcdsp_init_x86(S3TCDSPContext *c, int min_blocks, int flags)
{
    int cpu_flags = av_get_cpu_flags();
    int ideal     = flags & S3TC_IDEAL;

    /* A row must hold at least one group of blocks. */
    if (EXTERNAL_SSSE3(cpu_flags) && min_blocks >= 4 && !ideal)
        S3TC_SET_KERNELS(c, ff_s3tc_, _ssse3);
    if (EXTERNAL_SSE4(cpu_flags) && min_blocks >= 4 && ideal)
        S3TC_SET_KERNELS(c, ff_s3tc_ideal_, _sse4);

    if (EXTERNAL_AVX2_FAST(cpu_flags) && min_blocks >= 8) {
        switch (flags) {
        case 0:                          S3TC_SET_KERNELS(c, ff_s3tc_,                _avx2); break;
        case S3TC_IDEAL:                 S3TC_SET_KERNELS(c, ff_s3tc_ideal_,          _avx2); break;
        case S3TC_UNCACHED:              S3TC_SET_KERNELS(c, ff_s3tc_uncached_,       _avx2); break;
        case S3TC_UNCACHED | S3TC_IDEAL: S3TC_SET_KERNELS(c, ff_s3tc_ideal_uncached_, _avx2); break;
        }
        if (flags & S3TC_UNCACHED)
            c->finish = ff_s3tc_finish_sse;
    }
}
