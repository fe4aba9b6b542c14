/*
 * Where the NEON kernels find the fields of the BC6H and BC7 plans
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

#ifndef AVCODEC_AARCH64_TEXTURE_DEC_BPTC_OFFSETS_H
#define AVCODEC_AARCH64_TEXTURE_DEC_BPTC_OFFSETS_H

#define BC7_VARIANTS         384
#define BC7_VARIANT_SCALE   2432
#define BC7_PLAN_SIZE       2464
#define BC6H_SHAPES          480
#define BC6H_PARTITION_MASK  488
#define BC6H_SHAPE_SIZE      192

#endif /* AVCODEC_AARCH64_TEXTURE_DEC_BPTC_OFFSETS_H */
