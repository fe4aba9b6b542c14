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

#ifndef AVFORMAT_OGG_PAGE_H
#define AVFORMAT_OGG_PAGE_H

#include <stdint.h>

#include "libavformat/avio.h"

#define OGG_MAX_SEGMENTS 255
#define OGG_FULL_SEGMENT 255 ///< any shorter segment ends a packet
#define OGG_MAX_BODY     (OGG_MAX_SEGMENTS * OGG_FULL_SEGMENT)

typedef struct OggPageHeader {
    int64_t pos;
    int64_t end;     ///< where the next page starts
    int64_t granule; ///< -1 if no packet ends on the page
    int flags;
    uint32_t serial;
    uint32_t sequence;
    int nb_segments;
    uint8_t segments[OGG_MAX_SEGMENTS];
} OggPageHeader;

/**
 * Look at the page that starts at the current position, which does not change.
 * The checksum is not checked.
 * @return 1 for a whole page, 0 if there is none, or a negative I/O error
 */
int ff_ogg_peek_page(AVIOContext *pb, OggPageHeader *page);

/**
 * Move to the first page with a right checksum that starts from pos up to limit.
 * @return 0, AVERROR_EOF if there is none, or an I/O error
 */
int ff_ogg_find_page(AVIOContext *pb, int64_t pos, int64_t limit, OggPageHeader *page);

/**
 * Like ff_ogg_find_page(), from the end of *page. The bodies of pages without
 * a granule position are not read, which makes passing large packets cheap.
 */
int ff_ogg_next_page(AVIOContext *pb, int64_t limit, OggPageHeader *page);

/** How many packets with data end on a page, from one of its segments on. */
int ff_ogg_count_packets(const OggPageHeader *page, int first_segment);

/** Find the first page from pos up to limit on which a packet of one stream ends. */
int ff_ogg_find_packet_end(AVIOContext *pb, uint32_t serial, int64_t pos, int64_t limit, OggPageHeader *page);

/** Find the last such page from floor up to limit whose granule position is at most max_granule. */
int ff_ogg_find_last_packet_end(AVIOContext *pb, uint32_t serial, int64_t floor, int64_t limit,
                                int64_t max_granule, OggPageHeader *found);

/**
 * If the next page lies wholly inside a packet, is full and intact, and has
 * these numbers, read its body. The input must be seekable.
 * @param body  has room for OGG_MAX_BODY bytes, which may be overwritten in any case
 * @return 1 if so, 0 if not and the position is unchanged, or a negative I/O error
 */
int ff_ogg_read_inner_page(AVIOContext *pb, uint32_t serial, uint32_t sequence, uint8_t *body);

/** Write a page; its pos and end are ignored. */
void ff_ogg_write_page(AVIOContext *pb, const OggPageHeader *page, const uint8_t *body, int size);

#endif /* AVFORMAT_OGG_PAGE_H */
