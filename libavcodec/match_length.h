/*
 * The length of a match, for LZ77 compressors and their models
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

#ifndef AVCODEC_MATCH_LENGTH_H
#define AVCODEC_MATCH_LENGTH_H

#include <stdint.h>

#include "libavutil/attributes.h"
#include "libavutil/intmath.h"
#include "libavutil/intreadwrite.h"

/** @return how many bytes from a and b on are equal, up to limit */
static av_always_inline int ff_match_length(const uint8_t *a, const uint8_t *b, int limit)
{
    int length = 0;

    for (; length + 8 <= limit; length += 8) {
        uint64_t difference = AV_RL64(a + length) ^ AV_RL64(b + length);

        if (difference)
            return length + ff_ctzll(difference) / 8;
    }
    while (length < limit && a[length] == b[length])
        length++;
    return length;
}

#endif /* AVCODEC_MATCH_LENGTH_H */
