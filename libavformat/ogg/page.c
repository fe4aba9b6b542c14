/*
 * Finding and writing Ogg pages (RFC 3533)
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

#include "libavutil/intreadwrite.h"

#include "libavformat/avio_internal.h"
#include "libavformat/oggdec.h"

#include "crc.h"
#include "page.h"

enum HeaderOffset {
    FLAGS       = 5,
    GRANULE     = 6,
    SERIAL      = 14,
    SEQUENCE    = 18,
    CHECKSUM    = 22,
    NB_SEGMENTS = 26,
    HEADER_SIZE = 27,
};

#define SIGNATURE       "OggS" // the string's terminator matches the version byte, 0
#define SIGNATURE_SIZE  5
#define MAX_HEADER_SIZE (HEADER_SIZE + OGG_MAX_SEGMENTS)
#define MAX_PAGE_SIZE   (MAX_HEADER_SIZE + OGG_MAX_BODY)
#define CHUNK_SIZE      4096

/* A backward search reads stretches of the file that grow between these sizes. */
#define MIN_WINDOW (128 << 10)
#define MAX_WINDOW (8 << 20)

static int move_to(AVIOContext *pb, int64_t pos)
{
    int64_t ret = avio_seek(pb, pos, SEEK_SET);

    return FFMIN(ret, 0);
}

/** @return result, unless reading failed or the position cannot be restored */
static int return_to(AVIOContext *pb, int64_t pos, int result)
{
    int error = pb->eof_reached ? pb->error : 0;
    int ret   = move_to(pb, pos);

    return error < 0 ? error : ret < 0 ? ret : result;
}

static int read_header(AVIOContext *pb, OggPageHeader *page)
{
    uint8_t header[HEADER_SIZE];

    page->pos = avio_tell(pb);
    if (avio_read(pb, header, HEADER_SIZE) != HEADER_SIZE || memcmp(header, SIGNATURE, SIGNATURE_SIZE) != 0)
        return 0;

    page->flags       = header[FLAGS];
    page->granule     = AV_RL64(header + GRANULE);
    page->serial      = AV_RL32(header + SERIAL);
    page->sequence    = AV_RL32(header + SEQUENCE);
    page->nb_segments = header[NB_SEGMENTS];
    if (page->nb_segments && avio_read(pb, page->segments, page->nb_segments) != page->nb_segments)
        return 0;

    page->end = avio_tell(pb);
    for (int i = 0; i < page->nb_segments; i++)
        page->end += page->segments[i];
    return 1;
}

static int input_reaches(AVIOContext *pb, int64_t end)
{
    uint8_t last;

    if (avio_tell(pb) >= end || (pb->seekable & AVIO_SEEKABLE_NORMAL && avio_size(pb) >= end))
        return 1;
    return avio_seek(pb, end - 1, SEEK_SET) >= 0 && avio_read(pb, &last, 1) == 1;
}

int ff_ogg_peek_page(AVIOContext *pb, OggPageHeader *page)
{
    // oggdec.c makes its own request for a page once it has read the signature. Asking for that much more here
    // saves the buffer from growing a second time.
    int ret = ffio_ensure_seekback(pb, MAX_PAGE_SIZE + SIGNATURE_SIZE);

    if (ret < 0)
        return ret;
    ret = read_header(pb, page) && input_reaches(pb, page->end);
    return return_to(pb, page->pos, ret);
}

static int has_right_checksum(AVIOContext *pb, const OggPageHeader *page)
{
    OggCRCFunction update_checksum = ff_ogg_crc_function();
    uint8_t chunk[CHUNK_SIZE];
    uint32_t stored = 0, checksum = 0;

    for (int64_t pos = page->pos; pos < page->end; pos += CHUNK_SIZE) {
        int size = FFMIN(page->end - pos, CHUNK_SIZE);

        if (avio_read(pb, chunk, size) != size)
            return return_to(pb, page->pos, 0);
        if (pos == page->pos) {
            stored = AV_RB32(chunk + CHECKSUM);
            AV_WB32(chunk + CHECKSUM, 0);
        }
        checksum = update_checksum(checksum, chunk, size);
    }
    return return_to(pb, page->pos, checksum == stored);
}

/** Move to the next signature that starts before limit. */
static int find_signature(AVIOContext *pb, int64_t pos, int64_t limit)
{
    uint8_t chunk[CHUNK_SIZE];

    for (; pos < limit; pos += CHUNK_SIZE - SIGNATURE_SIZE + 1) {
        int size, ret;

        if ((ret = move_to(pb, pos)) < 0 || (ret = ffio_ensure_seekback(pb, CHUNK_SIZE)) < 0)
            return ret;
        size = avio_read(pb, chunk, CHUNK_SIZE);
        for (int i = 0; i + SIGNATURE_SIZE <= size && pos + i < limit; i++)
            if (!memcmp(chunk + i, SIGNATURE, SIGNATURE_SIZE))
                return move_to(pb, pos + i);
        if (size < CHUNK_SIZE)
            break;
    }
    return pb->eof_reached && pb->error ? pb->error : AVERROR_EOF;
}

int ff_ogg_find_page(AVIOContext *pb, int64_t pos, int64_t limit, OggPageHeader *page)
{
    int ret;

    while ((ret = find_signature(pb, pos, limit)) >= 0) {
        if ((ret = ff_ogg_peek_page(pb, page)) > 0)
            ret = has_right_checksum(pb, page);
        if (ret)
            break;
        pos = page->pos + 1;
    }
    return FFMIN(ret, 0);
}

int ff_ogg_next_page(AVIOContext *pb, int64_t limit, OggPageHeader *page)
{
    int64_t pos = page->end;
    int ret;

    if (pos >= limit)
        return AVERROR_EOF;
    if ((ret = move_to(pb, pos)) < 0)
        return ret;
    if (read_header(pb, page) && page->granule == -1)
        return 0;
    return ff_ogg_find_page(pb, pos, limit, page);
}

int ff_ogg_count_packets(const OggPageHeader *page, int first_segment)
{
    int count = 0;

    // Most pages of a large packet are full, and end none.
    if (page->end - page->pos == MAX_PAGE_SIZE)
        return 0;
    for (int i = first_segment; i < page->nb_segments; i++) {
        int continued = i ? page->segments[i - 1] == OGG_FULL_SEGMENT : page->flags & OGG_FLAG_CONT;

        count += page->segments[i] < OGG_FULL_SEGMENT && (page->segments[i] || continued);
    }
    return count;
}

static int ends_packet_of(const OggPageHeader *page, uint32_t serial)
{
    return page->serial == serial && page->granule >= 0 && ff_ogg_count_packets(page, 0);
}

int ff_ogg_find_packet_end(AVIOContext *pb, uint32_t serial, int64_t pos, int64_t limit, OggPageHeader *page)
{
    int ret = ff_ogg_find_page(pb, pos, limit, page);

    while (ret >= 0 && !ends_packet_of(page, serial))
        ret = ff_ogg_next_page(pb, limit, page);
    return ret;
}

int ff_ogg_find_last_packet_end(AVIOContext *pb, uint32_t serial, int64_t floor, int64_t limit,
                                int64_t max_granule, OggPageHeader *found)
{
    found->pos = -1;
    for (int window = MIN_WINDOW; limit > floor; window = FFMIN(2 * window, MAX_WINDOW)) {
        int64_t pos = FFMAX(limit - window, floor);
        OggPageHeader page;
        int ret = ff_ogg_find_page(pb, pos, limit, &page);

        for (; ret >= 0; ret = ff_ogg_next_page(pb, limit, &page))
            if (ends_packet_of(&page, serial) && page.granule <= max_granule)
                *found = page;
        if (ret != AVERROR_EOF)
            return ret;
        if (found->pos >= 0)
            return 0;
        limit = pos;
    }
    return AVERROR_EOF;
}

/** Lay out a page's header with a checksum of zero, and return its size. */
static int format_header(uint8_t *header, const OggPageHeader *page)
{
    memcpy(header, SIGNATURE, SIGNATURE_SIZE);
    header[FLAGS] = page->flags;
    AV_WL64(header + GRANULE,  page->granule);
    AV_WL32(header + SERIAL,   page->serial);
    AV_WL32(header + SEQUENCE, page->sequence);
    AV_WB32(header + CHECKSUM, 0);
    header[NB_SEGMENTS] = page->nb_segments;
    memcpy(header + HEADER_SIZE, page->segments, page->nb_segments);
    return HEADER_SIZE + page->nb_segments;
}

static void set_checksum(uint8_t *header, int header_size, const uint8_t *body, int size)
{
    OggCRCFunction update_checksum = ff_ogg_crc_function();

    AV_WB32(header + CHECKSUM, update_checksum(update_checksum(0, header, header_size), body, size));
}

/** Read past the I/O buffer, which would cost another copy of the data. */
static int read_directly(AVIOContext *pb, uint8_t *buf, int size)
{
    int direct = pb->direct, ret;

    pb->direct = 1;
    ret        = avio_read(pb, buf, size);
    pb->direct = direct;
    return ret == size;
}

int ff_ogg_read_inner_page(AVIOContext *pb, uint32_t serial, uint32_t sequence, uint8_t *body)
{
    uint8_t expected[MAX_HEADER_SIZE], header[MAX_HEADER_SIZE];
    OggPageHeader page = {
        .pos         = avio_tell(pb),
        .granule     = -1,
        .flags       = OGG_FLAG_CONT,
        .serial      = serial,
        .sequence    = sequence,
        .nb_segments = OGG_MAX_SEGMENTS,
    };

    memset(page.segments, OGG_FULL_SEGMENT, OGG_MAX_SEGMENTS);
    format_header(expected, &page);
    if (!read_directly(pb, header, MAX_HEADER_SIZE) || memcmp(header, expected, CHECKSUM) != 0 ||
        !read_directly(pb, body, OGG_MAX_BODY))
        return return_to(pb, page.pos, 0);

    set_checksum(expected, MAX_HEADER_SIZE, body, OGG_MAX_BODY);
    return memcmp(header, expected, MAX_HEADER_SIZE) != 0 ? return_to(pb, page.pos, 0) : 1;
}

void ff_ogg_write_page(AVIOContext *pb, const OggPageHeader *page, const uint8_t *body, int size)
{
    uint8_t header[MAX_HEADER_SIZE];
    int header_size = format_header(header, page);

    set_checksum(header, header_size, body, size);
    avio_write(pb, header, header_size);
    avio_write(pb, body, size);
}
