/*
 * Snappy decompression for Hap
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

#include "config.h"

#include <limits.h>
#if CONFIG_LIBSNAPPY
#include <snappy-c.h>
#endif

#include "libavutil/error.h"

#include "libavcodec/bytestream.h"
#include "libavcodec/snappy.h"
#include "unsnap.h"

#define MAX_LENGTH_BYTES 5

/* No element expands more than a copy of 64 bytes that is coded in 3. */
#define MAX_EXPANSION 22

static int read_length(GetByteContext *gb)
{
    int64_t length = 0;

    for (int i = 0; i < MAX_LENGTH_BYTES && bytestream2_get_bytes_left(gb); i++) {
        int byte = bytestream2_get_byteu(gb);

        length |= (int64_t)(byte & 0x7F) << 7 * i;
        if (byte < 0x80)
            return length <= INT_MAX ? length : AVERROR_INVALIDDATA;
    }
    return AVERROR_INVALIDDATA;
}

int ff_hap_snappy_length(const uint8_t *src, int size)
{
    GetByteContext gb;
    int length;

    bytestream2_init(&gb, src, size);
    length = read_length(&gb);
    return length / MAX_EXPANSION <= size ? length : AVERROR_INVALIDDATA;
}

#if CONFIG_LIBSNAPPY

int ff_hap_unsnap(uint8_t *dst, int length, const uint8_t *src, int size)
{
    size_t written = length;

    if (snappy_uncompress((const char *)src, size, (char *)dst, &written) != SNAPPY_OK)
        return AVERROR_INVALIDDATA;
    return written == length ? 0 : AVERROR_INVALIDDATA;
}

#else

#define LONG_LITERAL 60

/* A little-endian field, or -1 at the end of the stream. */
static int64_t read_field(GetByteContext *gb, int nb_bytes)
{
    int64_t value = 0;

    if (bytestream2_get_bytes_left(gb) < nb_bytes)
        return -1;
    for (int i = 0; i < nb_bytes; i++)
        value |= (int64_t)bytestream2_get_byteu(gb) << 8 * i;
    return value;
}

/* The bytes that the next element writes, or 0 if it is cut short or copies from nowhere. */
static int64_t skip_element(GetByteContext *gb)
{
    int tag = bytestream2_get_byteu(gb);
    int64_t count = tag >> 2, distance;

    switch (tag & 3) {
    case 0:
        if (count >= LONG_LITERAL)
            count = read_field(gb, count - LONG_LITERAL + 1);
        if (count >= bytestream2_get_bytes_left(gb))
            return 0;
        bytestream2_skipu(gb, count + 1);
        return count + 1;
    case 1:
        distance = read_field(gb, 1);
        return distance >= 0 && (distance || count >> 3) ? (count & 7) + 4 : 0;
    default:
        return read_field(gb, tag & 1 ? 4 : 2) > 0 ? count + 1 : 0;
    }
}

int ff_hap_unsnap(uint8_t *dst, int length, const uint8_t *src, int size)
{
    int64_t written = 0, room = length;
    GetByteContext gb;

    /* ff_snappy_uncompress() accepts streams that leave gaps in the output. */
    bytestream2_init(&gb, src, size);
    read_length(&gb);
    while (bytestream2_get_bytes_left(&gb)) {
        int64_t count = skip_element(&gb);
        if (!count)
            return AVERROR_INVALIDDATA;
        written += count;
    }
    if (written != length)
        return AVERROR_INVALIDDATA;

    bytestream2_init(&gb, src, size);
    return ff_snappy_uncompress(&gb, dst, &room);
}

#endif
