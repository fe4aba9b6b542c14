/*
 * Quick Snappy packer, for builds without libsnappy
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
#include "libavutil/macros.h"

#include "libavcodec/match_length.h"
#include "element.h"
#include "pack.h"

#define HASH_BITS 14
#define MIN_MATCH 4

/* The fields of a texture block start at even bytes. */
#define STEP 2

/* The step grows by STEP after each 1 << SKIP_SHIFT bytes without a match. */
#define SKIP_SHIFT 7

static av_always_inline unsigned hash(uint32_t bytes)
{
    return bytes * 0x9E3779B1u >> (32 - HASH_BITS);
}

int ff_hap_snappy_pack_quick(uint8_t *dst, const uint8_t *src, int size)
{
    uint16_t last_seen[1 << HASH_BITS] = { 0 };
    uint8_t *out = dst;
    int packed = 0, pos = STEP;

    while (pos + MIN_MATCH <= size) {
        uint32_t bytes = AV_RL32(src + pos);
        int offset     = pos - last_seen[hash(bytes)];
        int end;

        last_seen[hash(bytes)] = pos;
        if (AV_RL32(src + pos - offset) != bytes) {
            pos += STEP * (1 + ((pos - packed) >> SKIP_SHIFT));
            continue;
        }
        end = pos + ff_match_length(src + pos, src + pos - offset, size - pos);
        while (pos > FFMAX(packed, offset) && src[pos - 1] == src[pos - 1 - offset])
            pos--;
        if (pos > packed)
            out = snappy_put_literal(out, src + packed, pos - packed);
        for (; pos < end; pos += SNAPPY_FAR_MAX_LENGTH)
            out = snappy_put_copy(out, offset, FFMIN(end - pos, SNAPPY_FAR_MAX_LENGTH));
        packed = end;
        pos    = FFALIGN(end, STEP);
    }
    if (packed < size)
        out = snappy_put_literal(out, src + packed, size - packed);
    return out - dst;
}
