/*
 * Reading a Hap texture in parts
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

#include "libavutil/error.h"
#include "libavutil/macros.h"
#include "libavutil/mem.h"

#include "reader.h"

#define MAX_HISTORY (1 << 16)

/* The window slides only when that frees at least this many times as many bytes as it has to move. */
#define SLIDE_RATIO 4

static int position_in_chunk(const HapReader *r)
{
    return r->chunk->unpacked_size - r->stream.left;
}

/* The earliest byte of the chunk that a copy at this position, or a later one, can refer to. */
static int earliest_source(const HapReader *r, int position)
{
    return r->copy_range == HAP_COPIES_IN_FRAGMENT ? position & -MAX_HISTORY : position - MAX_HISTORY;
}

static void begin_chunk(HapReader *r, const HapChunk *chunk)
{
    r->chunk         = chunk;
    r->history_start = r->written;
    if (chunk->is_snappy)
        r->stream = ff_hap_snappy_begin(chunk->data, chunk->size);
    else
        r->stream = (HapSnappyStream){ .in   = chunk->data, .in_end       = chunk->data + chunk->size,
                                       .left = chunk->size, .literal_left = chunk->size };
}

static void pass_finished_chunks(HapReader *r)
{
    while (!r->stream.left)
        begin_chunk(r, r->chunk + 1);
}

/* Whether the next bytes are part of a literal, and no copy will need them in the window. */
static int can_stay_in_packet(const HapReader *r, int size)
{
    int position = position_in_chunk(r), literal = r->stream.literal_left;

    return r->read == r->written && literal >= size &&
           (literal == r->stream.left || earliest_source(r, position + literal) >= position + size);
}

static const uint8_t *take_from_packet(HapReader *r, int size)
{
    r->stream.in           += size;
    r->stream.left         -= size;
    r->stream.literal_left -= size;
    r->history_start        = r->read = r->written = 0;
    return r->stream.in - size;
}

static void slide_window(HapReader *r)
{
    int position = position_in_chunk(r);
    int history  = FFMIN(position - earliest_source(r, position), r->written - r->history_start);
    int kept     = FFMAX(history, r->written - r->read);
    int freed    = r->written - kept;

    if (freed < SLIDE_RATIO * kept)
        return;
    memmove(r->window, r->window + freed, kept);
    r->read         -= freed;
    r->written       = kept;
    r->history_start = kept - history;
}

const uint8_t *ff_hap_read(HapReader *r, int size)
{
    if (r->read == r->written)
        pass_finished_chunks(r);
    if (can_stay_in_packet(r, size))
        return take_from_packet(r, size);

    slide_window(r);
    while (r->written - r->read < size) {
        int count;

        pass_finished_chunks(r);
        count = ff_hap_snappy_unpack_part(&r->stream, r->window + r->written, r->read + size - r->written,
                                          r->written - r->history_start);
        if (count < 0)
            return NULL;
        r->written += count;
    }
    r->read += size;
    return r->window + r->read - size;
}

int ff_hap_reader_start(HapReader *r, const HapTexture *tex, int offset, int max_size, enum HapCopyRange copy_range)
{
    const HapChunk *chunk = tex->chunks;

    av_fast_malloc(&r->window, &r->window_allocated,
                   FFMIN((SLIDE_RATIO + 1) * MAX_HISTORY + max_size, tex->size) + HAP_SNAPPY_OVERRUN);
    if (!r->window)
        return AVERROR(ENOMEM);
    r->copy_range = copy_range;
    r->read       = r->written = 0;

    while (chunk->texture_offset + chunk->unpacked_size <= offset)
        chunk++;
    begin_chunk(r, chunk);
    for (int skip = offset - chunk->texture_offset; skip > 0; skip -= max_size)
        if (!ff_hap_read(r, FFMIN(skip, max_size)))
            return AVERROR_INVALIDDATA;
    return 0;
}

void ff_hap_reader_uninit(HapReader *r)
{
    av_freep(&r->window);
    r->window_allocated = 0;
}
