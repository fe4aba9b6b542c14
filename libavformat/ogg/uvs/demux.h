/*
 * OggUVS: the demuxer's state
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

#ifndef AVFORMAT_OGG_UVS_DEMUX_H
#define AVFORMAT_OGG_UVS_DEMUX_H

#include "libavcodec/uvs/header.h"

#include "libavformat/avformat.h"
#include "libavformat/ogg/sync.h"
#include "libavformat/oggdec.h"

#include "clock.h"

/** A UVS stream; the private data of its ogg_stream. */
typedef struct OggUVSStream {
    UVSHeader header;
    int has_header;
    uint32_t serial;

    /* Header packets: the stream's own, or those of a stream chained to it */
    UVSHeader incoming;
    int main_header_is_due;
    int64_t headers_left;
    int64_t time_offset;

    /* Where the fields begin */
    int64_t last_header_pos;
    int fields_on_header_page;
    OggUVSClock first_clock;

    OggUVSClock clock;
    AVBufferPool *spares; ///< see ff_ogg_hand_over_buffer()
    AVBufferPool *pool;   ///< for frames that have to be copied
    int pool_size;
    AVPacket *top;        ///< a top field that waits for its partner
    OggUVSField top_field;
    int joining;          ///< no frame has come since a seek, so lone fields are expected
    int64_t min_pts;      ///< earlier frames precede the seek's target

    int warned_of_size;
    int nb_timed_frames;
    int64_t shortest_duration;
    int uneven_durations;
} OggUVSStream;

/** A file with one or more UVS streams; its ogg.file_private. */
typedef struct OggUVSDemuxer {
    OggSync sync;
    int first_stream;    ///< the index of the first UVS stream
    int64_t seek_pos;    ///< where our own seek ended, or -1
} OggUVSDemuxer;

/** The header callback of struct ogg_codec, for a stream that has its private data. */
int ff_ogg_uvs_read_header_packet(AVFormatContext *s, int idx);

/* The callbacks of struct ogg_file_ops */
int ff_ogg_uvs_before_page(AVFormatContext *s);
int ff_ogg_uvs_after_page(AVFormatContext *s, int idx);
int ff_ogg_uvs_read_packet(AVFormatContext *s, AVPacket *pkt,
                           int (*read_ogg_packet)(AVFormatContext *s, AVPacket *pkt));
int ff_ogg_uvs_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags);
int ff_ogg_uvs_read_durations(AVFormatContext *s);

/** Forget what depends on the position in the file. */
void ff_ogg_uvs_restart(AVFormatContext *s);

static inline OggUVSDemuxer *ff_ogg_uvs_demuxer(AVFormatContext *s)
{
    return ((struct ogg *)s->priv_data)->file_private;
}

static inline OggSync *ff_ogg_uvs_sync(AVFormatContext *s)
{
    return &ff_ogg_uvs_demuxer(s)->sync;
}

/** @return NULL for a stream of another codec */
static inline OggUVSStream *ff_ogg_uvs_stream(AVFormatContext *s, int idx)
{
    return ogg_stream_has_file_ops(s->priv_data, idx) ? ff_ogg_stream(s, idx)->private : NULL;
}

static inline void ff_ogg_uvs_expect_headers(struct ogg_stream *os)
{
    OggUVSStream *uvs = os->private;

    os->header = uvs->main_header_is_due = uvs->headers_left = 1;
}

/** Whether a page is the first of another stream that is chained on. */
static inline int ff_ogg_uvs_starts_chain(const OggUVSStream *uvs, const OggPageHeader *page)
{
    return page->flags & OGG_FLAG_BOS && page->pos > uvs->last_header_pos;
}

/** How many fields end on a page of the stream. */
static inline int ff_ogg_uvs_count_fields(const OggUVSStream *uvs, const OggPageHeader *page)
{
    if (page->pos <= uvs->last_header_pos)
        return page->pos == uvs->last_header_pos ? uvs->fields_on_header_page : 0;
    return ff_ogg_count_packets(page, 0);
}

/** The most bytes of a field that the header accounts for. */
static inline int ff_ogg_uvs_field_size(const UVSHeader *h)
{
    int64_t size = FFMAX3(h->min_field_size[0], h->min_field_size[1], h->wide_rows_size);

    return FFMIN(FFMAX(size, h->field_size), UVS_MAX_FRAME_SIZE / h->nb_fields);
}

#endif /* AVFORMAT_OGG_UVS_DEMUX_H */
