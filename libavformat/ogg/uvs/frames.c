/*
 * OggUVS: from Ogg packets to frames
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

#include <inttypes.h>
#include <string.h>

#include "libavcodec/uvs/packet.h"

#include "libavformat/ogg/audio.h"
#include "libavformat/ogg/buffer.h"

#include "demux.h"

/** How many frames a variable rate is guessed from. */
#define NB_TIMED_FRAMES 8

#define TAG_SIZE 4

static void skip_field_tag(const UVSHeader *h, AVPacket *pkt)
{
    if (h->revision == UVS_LATE && pkt->size == (int64_t)h->field_size + TAG_SIZE &&
        (!memcmp(pkt->data, "FLD0", TAG_SIZE) || !memcmp(pkt->data, "FLD1", TAG_SIZE))) {
        pkt->data += TAG_SIZE;
        pkt->size -= TAG_SIZE;
    }
}

/** @return whether the packet holds its field */
static int check_field_size(AVFormatContext *s, OggUVSStream *uvs, AVPacket *pkt, int field)
{
    const UVSHeader *h = &uvs->header;
    int largest = ff_ogg_uvs_field_size(h);

    if (pkt->size < h->min_field_size[field]) {
        ff_ogg_report_damage(ff_ogg_uvs_sync(s),
                             "The UVS packet at byte %"PRId64" is too short: it has %d bytes, "
                             "and the layout needs %d\n", pkt->pos, pkt->size, h->min_field_size[field]);
        return 0;
    }
    if (pkt->size > largest) {
        if (h->field_size && !uvs->warned_of_size)
            av_log(s, AV_LOG_WARNING, "The UVS packet at byte %"PRId64" has %d bytes, "
                   "more than the header's %d\n", pkt->pos, pkt->size, largest);
        uvs->warned_of_size = 1;
        pkt->size = largest;
    }
    return 1;
}

/** Copy a packet's data to the start of a frame that has field_size bytes for each field. */
static int copy_to_frame(OggUVSStream *uvs, AVPacket *pkt, int field_size)
{
    int size = field_size * uvs->header.nb_fields;
    AVBufferRef *buf;

    // Sized by data that has arrived, as the header can claim anything.
    if (size > uvs->pool_size) {
        av_buffer_pool_uninit(&uvs->pool);
        uvs->pool      = av_buffer_pool_init(size + AV_INPUT_BUFFER_PADDING_SIZE, NULL);
        uvs->pool_size = uvs->pool ? size : 0;
    }
    if (!uvs->pool || !(buf = av_buffer_pool_get(uvs->pool)))
        return AVERROR(ENOMEM);

    memcpy(buf->data, pkt->data, pkt->size);
    memset(buf->data + pkt->size, 0, field_size - pkt->size);
    memset(buf->data + size, 0, AV_INPUT_BUFFER_PADDING_SIZE);
    av_buffer_unref(&pkt->buf);
    pkt->buf  = buf;
    pkt->data = buf->data;
    pkt->size = field_size;
    return 0;
}

/** Move a field out of the demuxer's own buffer, to the start of a frame. */
static int start_frame(AVFormatContext *s, OggUVSStream *uvs, AVPacket *pkt)
{
    struct ogg_stream *os = ff_ogg_stream(s, pkt->stream_index);
    int frame_size = pkt->size * uvs->header.nb_fields;
    int ret;

    // A small field would tie up a buffer many times its size.
    if (pkt->data != os->buf || pkt->size < OGG_MAX_BODY)
        return copy_to_frame(uvs, pkt, pkt->size);
    if ((ret = ff_ogg_hand_over_buffer(uvs->spares, os, pkt, frame_size)) < 0)
        return ret;
    memset(pkt->data + frame_size, 0, AV_INPUT_BUFFER_PADDING_SIZE);
    return 0;
}

/** Replace a bottom field by its frame. */
static int join_fields(OggUVSStream *uvs, AVPacket *pkt)
{
    AVPacket *top = uvs->top;
    int ret;

    if (pkt->size > top->size && (ret = copy_to_frame(uvs, top, pkt->size)) < 0)
        return ret;
    memcpy(top->data + top->size, pkt->data, pkt->size);
    memset(top->data + top->size + pkt->size, 0, top->size - pkt->size);
    top->size *= 2;
    av_packet_move_ref(pkt, top);
    return 0;
}

static void report_lone_field(AVFormatContext *s, const OggUVSStream *uvs, const AVPacket *pkt, int bottom)
{
    if (!uvs->joining)
        ff_ogg_report_damage(ff_ogg_uvs_sync(s),
                             "Dropped the %s field at byte %"PRId64", whose %s field is lost\n",
                             bottom ? "bottom" : "top", pkt->pos, bottom ? "top" : "bottom");
}

/**
 * @param field  is extended to the whole frame
 * @return 1 if pkt is now a frame, 0 if not, or a negative error code
 */
static int pair_fields(AVFormatContext *s, OggUVSStream *uvs, AVPacket *pkt, OggUVSField *field)
{
    int bottom = field->number & 1;
    int ret;

    if (uvs->top->buf && (!bottom || field->number != uvs->top_field.number + 1)) {
        report_lone_field(s, uvs, uvs->top, 0);
        av_packet_unref(uvs->top);
    }
    if (!bottom) {
        if ((ret = start_frame(s, uvs, pkt)) < 0)
            return ret;
        av_packet_move_ref(uvs->top, pkt);
        uvs->top_field = *field;
        return 0;
    }
    if (!uvs->top->buf) {
        report_lone_field(s, uvs, pkt, 1);
        return 0;
    }
    field->start = uvs->top_field.start;
    ret = join_fields(uvs, pkt);
    return ret < 0 ? ret : 1;
}

/**
 * Probing measures a variable rate only if it sees many frames, and otherwise
 * takes the timebase for the rate. Give it the exact rate of even durations,
 * and a fair one where frames are so large that it will see few.
 */
static void guess_frame_rate(AVFormatContext *s, OggUVSStream *uvs, const AVPacket *pkt)
{
    AVStream *st = s->streams[pkt->stream_index];
    int is_large = (int64_t)pkt->size * NB_TIMED_FRAMES > s->probesize;

    if (uvs->nb_timed_frames == NB_TIMED_FRAMES || pkt->duration <= 0)
        return;
    if (!uvs->nb_timed_frames++)
        uvs->shortest_duration = pkt->duration;
    uvs->uneven_durations |= pkt->duration != uvs->shortest_duration;
    uvs->shortest_duration = FFMIN(uvs->shortest_duration, pkt->duration);

    if (uvs->uneven_durations && !is_large)
        st->r_frame_rate = av_make_q(0, 1);
    else
        av_reduce(&st->r_frame_rate.num, &st->r_frame_rate.den,
                  uvs->header.timebase, uvs->shortest_duration, INT_MAX);
    if (is_large)
        st->avg_frame_rate = st->r_frame_rate;
}

/**
 * @param pkt  points into the demuxer's own buffer
 * @return 1 if pkt is now a frame to deliver, 0 if not, or a negative error code
 */
static int take_field(AVFormatContext *s, OggUVSStream *uvs, AVPacket *pkt)
{
    const OggPageHeader *page = &ff_ogg_uvs_sync(s)->page;
    const UVSHeader *h = &uvs->header;
    int following = ff_ogg_count_packets(page, ff_ogg_stream(s, pkt->stream_index)->segp);
    int is_last_page = page->flags & OGG_FLAG_EOS;
    OggUVSField field;
    int ret;

    if (!pkt->size) {
        if (!is_last_page && page->pos > uvs->last_header_pos)
            ff_ogg_report_damage(ff_ogg_uvs_sync(s),
                                 "The UVS packet at byte %"PRId64" is empty\n", pkt->pos);
        return 0;
    }
    if (following >= uvs->clock.nb_fields) // a header that shares the first field's page
        return 0;

    field = ff_ogg_uvs_clock_field(&uvs->clock, h, uvs->clock.nb_fields - 1 - following);
    skip_field_tag(h, pkt);
    if (!check_field_size(s, uvs, pkt, field.number & (h->nb_fields - 1)))
        return 0;
    if (h->nb_fields == 2 && (ret = pair_fields(s, uvs, pkt, &field)) <= 0)
        return ret;
    if (h->nb_fields == 1 && (ret = start_frame(s, uvs, pkt)) < 0)
        return ret;

    pkt->pts      = pkt->dts = uvs->time_offset + field.start;
    pkt->duration = FFMAX(field.end - field.start, 0);
    pkt->flags    = AV_PKT_FLAG_KEY;
    if (pkt->pts < uvs->min_pts)
        return 0;
    uvs->min_pts = INT64_MIN;
    uvs->joining = 0;
    if (!h->field_rate.num)
        guess_frame_rate(s, uvs, pkt);
    return 1;
}

static void drop_last_fields(AVFormatContext *s)
{
    for (int i = 0; i < ff_ogg_uvs_sync(s)->nb_tracks; i++) {
        OggUVSStream *uvs = ff_ogg_uvs_stream(s, i);

        if (uvs && uvs->top->buf) {
            av_log(s, AV_LOG_WARNING, "Dropped the top field at byte %"PRId64", as the stream "
                   "ends before its bottom field\n", uvs->top->pos);
            av_packet_unref(uvs->top);
        }
    }
}

/** An error code would end the reading in most programs, so damage is reported by a flag on the next frame. */
static void flag_damage(AVFormatContext *s, AVPacket *pkt)
{
    OggSync *sync   = ff_ogg_uvs_sync(s);
    OggTrack *track = &sync->tracks[pkt->stream_index];
    int follows_damage = track->follows_damage;

    track->follows_damage = 0;
    if (ff_ogg_uvs_stream(s, pkt->stream_index)) {
        follows_damage |= sync->damaged;
        sync->damaged   = 0;
    }
    // The packet itself is intact, and must not be thrown away.
    if (follows_damage && !(s->flags & AVFMT_FLAG_DISCARD_CORRUPT))
        pkt->flags |= AV_PKT_FLAG_CORRUPT;
}

static int end_file(AVFormatContext *s, AVPacket *pkt)
{
    OggUVSDemuxer *demuxer = ff_ogg_uvs_demuxer(s);
    int ret;

    drop_last_fields(s);
    if (!demuxer->sync.damaged)
        return AVERROR_EOF;
    if ((ret = av_new_packet(pkt, UVS_MARKER_SIZE)) < 0)
        return ret;
    memset(pkt->data, 0, pkt->size);
    pkt->stream_index     = demuxer->first_stream;
    pkt->flags            = UVS_MARKER_FLAGS;
    demuxer->sync.damaged = 0;
    return 0;
}

int ff_ogg_uvs_read_packet(AVFormatContext *s, AVPacket *pkt,
                           int (*read_ogg_packet)(AVFormatContext *s, AVPacket *pkt))
{
    OggUVSDemuxer *demuxer = ff_ogg_uvs_demuxer(s);
    int ret = 0;

    if (s->io_repositioned && avio_tell(s->pb) != demuxer->seek_pos)
        ff_ogg_uvs_restart(s);
    demuxer->seek_pos = -1;

    while (!ret) {
        av_packet_unref(pkt);
        if ((ret = read_ogg_packet(s, pkt)) >= 0) {
            OggUVSStream *uvs = ff_ogg_uvs_stream(s, pkt->stream_index);

            ret = uvs ? take_field(s, uvs, pkt) : ff_ogg_resume_audio(&demuxer->sync, pkt);
        }
    }
    if (ret < 0)
        return ret == AVERROR_EOF ? end_file(s, pkt) : ret;
    flag_damage(s, pkt);
    return 0;
}
