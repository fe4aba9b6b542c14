/*
 * Hap Image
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

/**
 * @file
 * A signature, and then sections as in a Hap frame: the size, and the frame itself.
 * @see https://github.com/Vidvox/hap-image
 */

#ifndef AVFORMAT_STILL_HPZ_H
#define AVFORMAT_STILL_HPZ_H

#include <stdint.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"

#include "libavcodec/hap/section.h"

#define HPZ_SIGNATURE          MKTAG(0x88, 'H', 'a', 'p')
#define HPZ_SIGNATURE_SIZE     4
#define HPZ_SECTION_DIMENSIONS 0x05
#define HPZ_DIMENSIONS_SIZE    8

typedef struct HpzSection {
    int type;
    int header_size;
    int64_t size;       ///< with the header
} HpzSection;

/** @param header HAP_SHORT_HEADER_SIZE bytes, or HAP_LONG_HEADER_SIZE if the first three are zero */
static inline HpzSection hpz_section(const uint8_t *header)
{
    if (AV_RL24(header))
        return (HpzSection){ header[3], HAP_SHORT_HEADER_SIZE, HAP_SHORT_HEADER_SIZE + AV_RL24(header) };
    return (HpzSection){ header[3], HAP_LONG_HEADER_SIZE, HAP_LONG_HEADER_SIZE + (int64_t)AV_RL32(header + 4) };
}

static inline int hpz_is_texture(int type)
{
    return type >> 4 >= HAP_PACKING_STORED && type >> 4 <= HAP_PACKING_CHUNKED;
}

static inline int hpz_is_frame(int type)
{
    return type == HAP_SECTION_IMAGES || hpz_is_texture(type);
}

#endif /* AVFORMAT_STILL_HPZ_H */
