/*
 * Snappy elements: their limits, and writing them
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
#ifndef AVCODEC_HAP_SNAPPY_ELEMENT_H
#define AVCODEC_HAP_SNAPPY_ELEMENT_H

#include <stdint.h>
#include <string.h>

#include "libavutil/attributes.h"
#include "libavutil/intreadwrite.h"

/* A near copy takes 2 bytes, a far one 3, and a short literal 1 besides its data. */
#define SNAPPY_NEAR_MAX_OFFSET   2047
#define SNAPPY_NEAR_MIN_LENGTH   4
#define SNAPPY_NEAR_MAX_LENGTH   11
#define SNAPPY_FAR_LENGTH_BITS   6
#define SNAPPY_FAR_MAX_LENGTH    (1 << SNAPPY_FAR_LENGTH_BITS)
#define SNAPPY_MAX_SHORT_LITERAL 60

enum SnappyTag {
    SNAPPY_TAG_LITERAL,
    SNAPPY_TAG_NEAR,
    SNAPPY_TAG_FAR,
};

/** @param length from 1 to 65536 */
static av_always_inline uint8_t *snappy_put_literal(uint8_t *dst, const uint8_t *src, int length)
{
    if (length <= SNAPPY_MAX_SHORT_LITERAL) {
        *dst++ = (length - 1) << 2 | SNAPPY_TAG_LITERAL;
    } else {
        int field_size = length > 256 ? 2 : 1;

        *dst++ = (SNAPPY_MAX_SHORT_LITERAL - 1 + field_size) << 2 | SNAPPY_TAG_LITERAL;
        AV_WL16(dst, length - 1);
        dst += field_size;
    }
    memcpy(dst, src, length);
    return dst + length;
}

/** @param length from 1 to SNAPPY_FAR_MAX_LENGTH */
static av_always_inline uint8_t *snappy_put_copy(uint8_t *dst, int offset, int length)
{
    if (offset <= SNAPPY_NEAR_MAX_OFFSET &&
        length >= SNAPPY_NEAR_MIN_LENGTH && length <= SNAPPY_NEAR_MAX_LENGTH) {
        dst[0] = offset >> 8 << 5 | (length - SNAPPY_NEAR_MIN_LENGTH) << 2 | SNAPPY_TAG_NEAR;
        dst[1] = offset;
        return dst + 2;
    }
    dst[0] = (length - 1) << 2 | SNAPPY_TAG_FAR;
    AV_WL16(dst + 1, offset);
    return dst + 3;
}

#endif /* AVCODEC_HAP_SNAPPY_ELEMENT_H */
