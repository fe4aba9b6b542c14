/*
 * Compare Hap's Snappy decompressor with libsnappy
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
 * Random streams use every kind of element, also those that no compressor
 * writes. Damaged ones must be refused exactly when libsnappy refuses them.
 */

#include <snappy-c.h>
#include <string.h>

#include "libavcodec/bytestream.h"
#include "libavcodec/hap/unsnap.h"
#include "libavutil/avassert.h"
#include "libavutil/lfg.h"
#include "libavutil/mem.h"

#define NB_STREAMS 20000
#define MAX_LENGTH 3000

static AVLFG lfg;

static int random_below(int limit)
{
    return av_lfg_get(&lfg) % limit;
}

/* From 1 to limit, and mostly small. */
static int random_count(int limit)
{
    int scale = 4 << random_below(10);

    return 1 + random_below(FFMIN(limit, scale));
}

static int put_literal(uint8_t **out, int room)
{
    int length = random_count(FFMIN(room, 300));
    int field  = length > 256 ? 2 + random_below(3) : length > 60 || !random_below(8) ? 1 + random_below(4) : 0;

    bytestream_put_byte(out, (field ? 59 + field : length - 1) << 2);
    for (int i = 0; i < field; i++)
        bytestream_put_byte(out, (length - 1) >> 8 * i);
    for (int i = 0; i < length; i++)
        bytestream_put_byte(out, av_lfg_get(&lfg));
    return length;
}

static int put_copy(uint8_t **out, int written, int room)
{
    int length = random_count(FFMIN(room, 64)), distance = random_count(written);

    if (length >= 4 && length <= 11 && distance < 2048 && random_below(2)) {
        bytestream_put_byte(out, distance >> 8 << 5 | (length - 4) << 2 | 1);
        bytestream_put_byte(out, distance);
    } else if (random_below(8)) {
        bytestream_put_byte(out, (length - 1) << 2 | 2);
        bytestream_put_le16(out, distance);
    } else {
        bytestream_put_byte(out, (length - 1) << 2 | 3);
        bytestream_put_le32(out, distance);
    }
    return length;
}

static int make_stream(uint8_t *stream, int length)
{
    uint8_t *out = stream;

    if (length >= 0x80)
        bytestream_put_byte(&out, length | 0x80);
    bytestream_put_byte(&out, length >= 0x80 ? length >> 7 : length);
    for (int written = 0; written < length;)
        written += written && random_below(3) ? put_copy(&out, written, length - written)
                                              : put_literal(&out, length - written);
    return out - stream;
}

/* The buffers are of the exact size, for the sanitizers. Returns whether the stream is valid. */
static int compare(const uint8_t *stream, int size)
{
    uint8_t *src = av_memdup(stream, size), *actual, *expected;
    int length   = ff_hap_snappy_length(stream, size), valid;
    size_t room  = FFMAX(length, 0);

    actual   = av_malloc(room);
    expected = av_malloc(room);
    av_assert0(src && actual && expected);
    valid = snappy_uncompress((const char *)src, size, (char *)expected, &room) == SNAPPY_OK;
    av_assert0(valid == (length >= 0 && ff_hap_unsnap(actual, length, src, size) >= 0));
    av_assert0(!valid || !memcmp(actual, expected, room));
    av_free(src);
    av_free(actual);
    av_free(expected);
    return valid;
}

int main(void)
{
    static uint8_t stream[6 * MAX_LENGTH + 2];
    int nb_refused = 0;

    av_lfg_init(&lfg, 1);
    for (int i = 0; i < NB_STREAMS; i++) {
        int size = make_stream(stream, 1 + random_below(MAX_LENGTH));
        int damaged_byte = random_below(size);

        av_assert0(compare(stream, size));
        av_assert0(!compare(stream, 1 + random_below(size - 1)));
        stream[damaged_byte] = random_below(2) ? av_lfg_get(&lfg) : 0;
        nb_refused += !compare(stream, size);
    }
    av_assert0(nb_refused > NB_STREAMS / 20);
    return 0;
}
