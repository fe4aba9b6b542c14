/*
 * BC6H and BC7 decoding kernels for AArch64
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

#include <assert.h>
#include <stddef.h>

#include "libavutil/aarch64/cpu.h"
#include "libavutil/attributes.h"
#include "libavutil/cpu.h"

#include "libavcodec/texture/dec/bptc.h"
#include "libavcodec/texture/dec/bptc_plans.h"

#include "bptc_offsets.h"

static_assert(offsetof(BC7Plan, variants)        == BC7_VARIANTS        &&
              offsetof(BC7Plan, variant_scale)   == BC7_VARIANT_SCALE   &&
              sizeof(BC7Plan)                    == BC7_PLAN_SIZE       &&
              offsetof(BC6HPlan, shapes)         == BC6H_SHAPES         &&
              offsetof(BC6HPlan, partition_mask) == BC6H_PARTITION_MASK &&
              sizeof(BC6HShape)                  == BC6H_SHAPE_SIZE,
              "bptc_offsets.h does not match the plans");

void ff_bptc_bc7_neon          (uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);
void ff_bptc_bc6h_unsigned_neon(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);
void ff_bptc_bc6h_signed_neon  (uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);
void ff_bptc_half_to_planar_neon(float *g, float *b, float *r, const uint16_t *rgba, int width);

av_cold void ff_bptcdsp_init_aarch64(BPTCDSPContext *c)
{
    if (have_neon(av_get_cpu_flags())) {
        ff_bptc_init_plans();

        c->bc7            = ff_bptc_bc7_neon;
        c->bc6h[0]        = ff_bptc_bc6h_unsigned_neon;
        c->bc6h[1]        = ff_bptc_bc6h_signed_neon;
        c->half_to_planar = ff_bptc_half_to_planar_neon;
    }
}
