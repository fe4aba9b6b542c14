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

#ifndef AVFORMAT_OGGUVS_DEMUX_H
#define AVFORMAT_OGGUVS_DEMUX_H

#include "libavcodec/uvs/header.h"

#include "avformat.h"
#include "oggdec.h"
#include "oggpage.h"
#include "ogguvs.h"
#include "ogguvs_clock.h"

/** A UVS stream; the private data of its ogg_stream. */
struct OggUVSStream {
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
    AVBufferPool *pool;
    int pool_size;
    AVPacket *top;       ///< a top field that waits for its partner
    OggUVSField top_field;
    int joining;         ///< no frame has come since a seek, so lone fields are expected
    int64_t min_pts;     ///< earlier frames precede the seek's target

    int warned_of_size;
    int nb_timed_frames;
    int64_t shortest_duration;
    int uneven_durations;
};

/** The pages of a stream of any codec. */
typedef struct OggUVSTrack {
    int synced;             ///< next_sequence is known
    uint32_t next_sequence;
    int open;               ///< its last page is still to come
    int discarding;         ///< the start of the current packet is gone
    int64_t resume_pos;     ///< after a seek, the first page that matters
    int64_t resume_pts;     ///< of the first audio packet to end after that page
} OggUVSTrack;

typedef struct OggUVSDemuxer {
    OggUVSTrack *tracks;
    int nb_tracks;
    int first_stream;       ///< the index of the first UVS stream

    OggPageHeader page;     ///< the one being read
    int page_unchecked;
    int between_pages;      ///< a seek may have ended in the middle of a page
    int64_t seek_pos;       ///< where our own seek ended, or -1

    int damaged;            ///< the user has yet to be told
    AVPacket *ready;
} OggUVSDemuxer;

/** Log an error, and have a packet flagged as corrupt follow. */
void ff_ogg_uvs_report_damage(AVFormatContext *s, const char *format, ...) av_printf_format(2, 3);

/** Give every stream so far a track. */
int ff_ogg_uvs_add_tracks(AVFormatContext *s);

/** Forget what depends on the position in the file. */
void ff_ogg_uvs_restart(AVFormatContext *s);

static inline OggUVSDemuxer *ff_ogg_uvs_demuxer(AVFormatContext *s)
{
    return ((struct ogg *)s->priv_data)->uvs;
}

static inline struct ogg_stream *ff_ogg_uvs_ogg_stream(AVFormatContext *s, int idx)
{
    return &((struct ogg *)s->priv_data)->streams[idx];
}

static inline void ff_ogg_uvs_expect_headers(struct ogg_stream *os)
{
    OggUVSStream *uvs = os->private;

    os->header = uvs->main_header_is_due = uvs->headers_left = 1;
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

#endif /* AVFORMAT_OGGUVS_DEMUX_H */
