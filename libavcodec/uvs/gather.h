/*
 * OggUVS sample gathering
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

#ifndef AVCODEC_UVS_GATHER_H
#define AVCODEC_UVS_GATHER_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline void ff_uvs_gather_row(uint8_t *restrict dst, ptrdiff_t dst_step,
                                     const uint8_t *restrict src, ptrdiff_t src_step, int width)
{
    if (dst_step == 1 && src_step == 1) {
        memcpy(dst, src, width);
        return;
    }
    for (int x = 0; x < width; x++)
        dst[x * dst_step] = src[x * src_step];
}

/** Sample x of the row comes from column columns[x]. */
static inline void ff_uvs_gather_columns(uint8_t *restrict dst, const uint8_t *restrict src,
                                         ptrdiff_t src_step, const uint16_t *columns, int width)
{
    for (int x = 0; x < width; x++)
        dst[x] = src[columns[x] * src_step];
}

#endif /* AVCODEC_UVS_GATHER_H */
