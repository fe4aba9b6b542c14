/*
 * What the OggUVS tests share; written apart from the library's own code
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

#ifndef TESTS_API_UVS_TEST_H
#define TESTS_API_UVS_TEST_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavformat/avformat.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/lfg.h"
#include "libavutil/mem.h"

#define IO_BUFFER_SIZE 4096

static AVLFG generator;
static unsigned current_seed;

#define CHECK(condition) ((condition) ? (void)0 : fail(#condition, __LINE__))

static av_noreturn void fail(const char *condition, int line)
{
    fprintf(stderr, "seed %u, line %d: %s\n", current_seed, line, condition);
    exit(1);
}

static inline void use_seed(unsigned seed)
{
    av_lfg_init(&generator, current_seed = seed);
}

static inline int between(int low, int high)
{
    return low + av_lfg_get(&generator) % (high - low + 1);
}

static inline void fill_randomly(uint8_t *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        data[i] = av_lfg_get(&generator);
}

typedef struct Bytes {
    uint8_t *data;
    unsigned size, capacity;
    int64_t pos; ///< of a reader
} Bytes;

static inline int append(void *opaque, const uint8_t *data, int size)
{
    Bytes *bytes = opaque;

    bytes->data = av_fast_realloc(bytes->data, &bytes->capacity, bytes->size + size + 1);
    CHECK(bytes->data);
    if (size)
        memcpy(bytes->data + bytes->size, data, size);
    bytes->size += size;
    return size;
}

static inline void append32(Bytes *bytes, uint32_t value)
{
    uint8_t data[4];

    AV_WB32(data, value);
    append(bytes, data, 4);
}

static inline void append16s(Bytes *bytes, unsigned first, unsigned second)
{
    append32(bytes, first << 16 | second);
}

typedef struct MainHeader {
    int late, width, height;
    AVRational rate;
    uint32_t timebase, field_size, nb_extra, colorspace, interlaced, layout_id;
} MainHeader;

static inline void append_main_header(Bytes *bytes, const MainHeader *h)
{
    append(bytes, h->late ? "UVS     " : "UVS\0\0\0\0", 8);
    append32(bytes, 0);
    append16s(bytes, h->width, h->height);
    append16s(bytes, 1, 1);
    append16s(bytes, h->rate.num, h->rate.den);
    if (h->late)
        append32(bytes, h->timebase);
    append32(bytes, h->field_size);
    append32(bytes, h->nb_extra);
    append32(bytes, h->colorspace);
    append32(bytes, h->interlaced);
    append32(bytes, h->layout_id);
}

static inline int read_bytes(void *opaque, uint8_t *data, int size)
{
    Bytes *bytes = opaque;

    size = FFMIN(size, FFMAX(bytes->size - bytes->pos, 0));
    if (!size)
        return AVERROR_EOF;
    memcpy(data, bytes->data + bytes->pos, size);
    bytes->pos += size;
    return size;
}

static inline int64_t seek_bytes(void *opaque, int64_t offset, int whence)
{
    Bytes *bytes = opaque;

    return whence == AVSEEK_SIZE ? bytes->size : (bytes->pos = offset);
}

static inline void free_io(AVIOContext *pb)
{
    av_freep(&pb->buffer);
    avio_context_free(&pb);
}

/** @return NULL if the demuxer refuses the input */
static inline AVFormatContext *open_source(void *source, int (*read)(void *, uint8_t *, int),
                                           int64_t (*seek)(void *, int64_t, int))
{
    AVFormatContext *s = avformat_alloc_context();
    AVIOContext *pb = avio_alloc_context(av_malloc(IO_BUFFER_SIZE), IO_BUFFER_SIZE, 0, source, read, NULL, seek);

    CHECK(s && pb);
    s->pb = pb;
    if (avformat_open_input(&s, NULL, av_find_input_format("ogg"), NULL) < 0)
        free_io(pb);
    return s;
}

static inline AVFormatContext *open_bytes(Bytes *bytes, int seekable)
{
    bytes->pos = 0;
    return open_source(bytes, read_bytes, seekable ? seek_bytes : NULL);
}

static inline void close_source(AVFormatContext *s)
{
    AVIOContext *pb = s->pb;

    avformat_close_input(&s);
    free_io(pb);
}

#endif /* TESTS_API_UVS_TEST_H */
