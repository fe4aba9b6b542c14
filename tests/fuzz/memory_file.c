/*
 * A file in memory, for the fuzz targets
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

#include <string.h>

#include "libavformat/avformat.h"
#include "libavutil/mem.h"

#include "memory_file.h"

#define IO_BUFFER_SIZE 1024

static int read_file(void *opaque, uint8_t *buf, int size)
{
    MemoryFile *file = opaque;

    if (file->pos >= file->size)
        return AVERROR_EOF;
    size = FFMIN(size, file->size - file->pos);
    memcpy(buf, file->data + file->pos, size);
    file->pos += size;
    return size;
}

static int write_file(void *opaque, const uint8_t *buf, int size)
{
    MemoryFile *file = opaque;

    if (size > file->capacity - file->pos) {
        file->is_full = 1;
        return AVERROR(ENOSPC);
    }
    memcpy(file->data + file->pos, buf, size);
    file->pos += size;
    file->size = FFMAX(file->size, file->pos);
    return size;
}

static int64_t seek_file(void *opaque, int64_t offset, int whence)
{
    MemoryFile *file = opaque;

    if (whence == AVSEEK_SIZE)
        return file->size;
    if (whence != SEEK_SET || offset < 0)
        return AVERROR(EINVAL);
    return file->pos = offset;
}

static void close_file(MemoryFile *file)
{
    if (file->pb)
        av_freep(&file->pb->buffer);
    avio_context_free(&file->pb);
}

int memory_file_alloc(MemoryFile *file, int capacity)
{
    *file = (MemoryFile){ .data = av_mallocz(capacity + AVPROBE_PADDING_SIZE), .capacity = capacity };
    return file->data ? 0 : AVERROR(ENOMEM);
}

int memory_file_open(MemoryFile *file, int mode)
{
    uint8_t *buffer = av_malloc(IO_BUFFER_SIZE);

    close_file(file);
    file->pos = 0;
    if (buffer)
        file->pb = avio_alloc_context(buffer, IO_BUFFER_SIZE, mode & FILE_WRITE, file, read_file, write_file,
                                      mode & FILE_PIPE ? NULL : seek_file);
    if (!file->pb)
        av_free(buffer);
    return file->pb ? 0 : AVERROR(ENOMEM);
}

void memory_file_free(MemoryFile *file)
{
    close_file(file);
    av_freep(&file->data);
}
