/*
 * BC1, BC3 and BC4 decoding kernels for AArch64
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
#include "libavutil/cpu.h"

#include "libavcodec/texture/dec/s3tc.h"

S3TC_DECLARE_KERNELS(ff_s3tc_,       _neon);
S3TC_DECLARE_KERNELS(ff_s3tc_ideal_, _neon);

void ff_s3tcdsp_init_aarch64(S3TCDSPContext *c, int min_blocks, int flags)
{
    /* A row must hold at least one group of blocks. */
    if (!have_neon(av_get_cpu_flags()) || min_blocks < 4)
        return;
    if (flags & S3TC_IDEAL)
        S3TC_SET_KERNELS(c, ff_s3tc_ideal_, _neon);
    else
        S3TC_SET_KERNELS(c, ff_s3tc_, _neon);
}
