/*
 * Resynchronizing to Ogg pages, and noticing lost ones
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

#ifndef AVFORMAT_OGG_SYNC_H
#define AVFORMAT_OGG_SYNC_H

#include <stdint.h>

#include "libavutil/attributes.h"

#include "libavformat/avformat.h"
#include "libavformat/oggdec.h"

#include "page.h"

/** Follows the pages of one stream, of any codec. */
typedef struct OggTrack {
    int synced;             ///< next_sequence is known
    uint32_t next_sequence;
    int open;               ///< its last page is still to come
    int discarding;         ///< the start of the current packet is gone
    int follows_damage;     ///< a packet has been lost since the last one that was delivered
    int64_t resume_pos;     ///< after a seek, its pages before this offset are skipped
    int64_t resume_pts;     ///< of the first audio packet to end after the page at resume_pos
} OggTrack;

/**
 * The checks around each page that oggdec.c reads. By itself, that joins the
 * pieces of a packet across a gap, and gives up after 64 KiB of foreign bytes.
 */
typedef struct OggSync {
    AVFormatContext *s;
    OggTrack *tracks;       ///< indexed like the streams
    int nb_tracks;

    OggPageHeader page;     ///< the one being read
    int page_unchecked;     ///< it has not passed the demuxer's checksum
    int after_seek;         ///< the position may be inside a page, which is no damage
    int damaged;            ///< damage has been logged, but no packet has been flagged for it
} OggSync;

static inline struct ogg_stream *ff_ogg_stream(AVFormatContext *s, int idx)
{
    return &((struct ogg *)s->priv_data)->streams[idx];
}

/** Start following a file from the page of stream idx that has just been read. */
int ff_ogg_sync_init(OggSync *sync, AVFormatContext *s, int idx);
void ff_ogg_sync_uninit(OggSync *sync);

/** Forget what depends on the position in the file. */
void ff_ogg_sync_restart(OggSync *sync);

/** Log an error, and set sync->damaged. */
void ff_ogg_report_damage(OggSync *sync, const char *format, ...) av_printf_format(2, 3);

/**
 * A shortcut through a large packet of stream idx: append the full pages that
 * continue it, up to packet_size bytes in all, with no copy. Any other page,
 * damaged ones included, is left for oggdec.c to read.
 */
int ff_ogg_sync_read_inner_pages(OggSync *sync, int idx, int packet_size);

/** Move to the next page that is worth reading, and put its header in sync->page. */
int ff_ogg_sync_before_page(OggSync *sync);

/**
 * Account for an intact page of stream idx, before it is split into packets.
 * A packet that has lost a part, or has outgrown max_packet_size, is dropped.
 * @return 1 if pages of the stream are missing before this one, 0 if not, or a negative error code
 */
int ff_ogg_sync_after_page(OggSync *sync, int idx, int64_t max_packet_size);

#endif /* AVFORMAT_OGG_SYNC_H */
