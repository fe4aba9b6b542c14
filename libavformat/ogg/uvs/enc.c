/*
 * OggUVS: the mapping in the Ogg muxer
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

#include "libavutil/mem.h"

#include "libavcodec/uvs/header.h"
#include "libavcodec/uvs/packet.h"

#include "libavformat/internal.h"
#include "libavformat/ogg/mux.h"
#include "libavformat/ogg/queue.h"

#include "clock.h"
#include "color.h"

/* The samples before time zero that Vorbis and Opus may need. More would fill pages with negative granule positions. */
#define MAX_PRIMING 8192

typedef struct UVSMuxStream {
    UVSHeader header;
    uint8_t main_header[UVS_MAX_MAIN_SIZE];
    uint8_t layout[UVS_MAX_LAYOUT_SIZE];
    int64_t next_start; ///< the earliest time, in granule ticks, at which the next frame can start
    int64_t duration;   ///< of the last frame at a variable rate
    int warned_of_overlap;
} UVSMuxStream;

typedef struct OggUVSMuxer {
    AVFormatContext *s;
    UVSMuxStream *streams;
    OggQueue *queue;
    AVPacket *packet;
} OggUVSMuxer;

static int create_muxer(AVFormatContext *s, void **priv)
{
    OggUVSMuxer *m = *priv = av_mallocz(sizeof(*m));

    if (!m)
        return AVERROR(ENOMEM);
    m->s       = s;
    m->streams = av_calloc(s->nb_streams, sizeof(*m->streams));
    m->queue   = ff_ogg_queue_alloc(s);
    m->packet  = av_packet_alloc();
    return m->streams && m->queue && m->packet ? 0 : AVERROR(ENOMEM);
}

static void uvs_uninit(void **priv)
{
    OggUVSMuxer *muxer = *priv;

    if (!muxer)
        return;
    ff_ogg_queue_free(&muxer->queue);
    av_packet_free(&muxer->packet);
    av_freep(&muxer->streams);
    av_freep(priv);
}

static int uvs_init_stream(AVFormatContext *s, void **priv, AVStream *st,
                           uint8_t *headers[3], int header_sizes[3])
{
    AVRational aspect = st->sample_aspect_ratio, time_base;
    UVSMuxStream *stream;
    UVSHeader *h;
    int ret;

    if (!*priv && (ret = create_muxer(s, priv)) < 0)
        return ret;
    stream = &((OggUVSMuxer *)*priv)->streams[st->index];
    h      = &stream->header;
    if ((ret = ff_uvs_parse_extradata(h, st->codecpar->extradata, st->codecpar->extradata_size, s)) < 0)
        return ret;

    if (aspect.num > 0 && aspect.den > 0)
        av_reduce(&h->aspect.num, &h->aspect.den, aspect.num, aspect.den, UINT16_MAX);
    // A copied stream gains a layout packet, unless only its packets can tell the layout.
    h->nb_extra_headers = !h->wide_rows_size;
    headers[0]      = stream->main_header;
    header_sizes[0] = ff_uvs_write_main_header(h, stream->main_header);
    headers[2]      = stream->layout;
    header_sizes[2] = h->nb_extra_headers ? ff_uvs_write_layout(h, stream->layout) : 0;

    // Granules that count fields get timestamps that count frames, so that no frame can start on an odd field.
    time_base = av_mul_q(ff_uvs_time_base(h), av_make_q(h->timebase ? 1 : h->nb_fields, 1));
    avpriv_set_pts_info(st, 64, time_base.num, time_base.den);
    return ff_ogg_uvs_color_to_comments(st);
}

static void uvs_start_stream(void *priv, int stream_index, uint32_t serial, uint32_t sequence)
{
    OggUVSMuxer *muxer = priv;

    ff_ogg_queue_start_stream(muxer->queue, stream_index, serial, sequence,
                              muxer->s->streams[stream_index]->codecpar->codec_id == AV_CODEC_ID_UVS);
}

static int check_frame(AVFormatContext *s, const UVSHeader *h, const AVPacket *pkt)
{
    int64_t limit = ff_ogg_uvs_max_granule(h) / 4;
    int needed = ff_uvs_min_frame_size(h);

    if (pkt->size < needed || pkt->size % h->nb_fields) {
        av_log(s, AV_LOG_ERROR, "Packet of %d bytes in stream %d does not hold a UVS frame: "
               "the layout needs %d\n", pkt->size, pkt->stream_index, needed);
        return AVERROR_INVALIDDATA;
    }
    if (pkt->pts < -limit || pkt->pts > limit || pkt->duration > limit) {
        av_log(s, AV_LOG_ERROR, "A frame of stream %d has no time that UVS can hold\n", pkt->stream_index);
        return AVERROR(EINVAL);
    }
    return 0;
}

/** The time from a frame's start to the end of one of its fields. */
static int64_t field_end(const UVSMuxStream *stream, int field)
{
    const UVSHeader *h = &stream->header;

    return h->field_rate.num ? ff_ogg_uvs_ticks(h, field + 1) : stream->duration * (field + 1) / h->nb_fields;
}

/** @return when the frame starts, in granule ticks */
static int64_t place_frame(OggUVSMuxer *muxer, UVSMuxStream *stream, const AVPacket *pkt)
{
    const UVSHeader *h = &stream->header;
    int64_t start = h->timebase ? pkt->pts : pkt->pts * h->nb_fields;

    if (start < stream->next_start) {
        if (start >= 0 && !stream->warned_of_overlap) {
            av_log(muxer->s, AV_LOG_WARNING, "Frames of stream %d come faster than its UVS header's "
                   "rate, and are delayed. Use -fps_mode cfr, or a higher rate\n", pkt->stream_index);
            stream->warned_of_overlap = 1;
        }
        start = stream->next_start;
    }

    if (h->field_rate.num) {
        stream->next_start = start + (h->timebase ? 1 : h->nb_fields);
    } else {
        // A frame starts where the one before ends, so that one has to fill any gap.
        ff_ogg_queue_retime(muxer->queue, pkt->stream_index, start);
        stream->duration   = FFMAX(pkt->duration > 0 ? pkt->duration : stream->duration, h->nb_fields);
        stream->next_start = start + h->nb_fields;
    }
    return start;
}

static int ends_by_time_zero(const AVPacket *pkt)
{
    return pkt->pts < 0 && pkt->pts + pkt->duration <= 0;
}

static int write_frame(OggUVSMuxer *muxer, const AVPacket *pkt)
{
    UVSMuxStream *stream = &muxer->streams[pkt->stream_index];
    const UVSHeader *h = &stream->header;
    int ret = check_frame(muxer->s, h, pkt);
    int64_t start;

    // A copy that was cut can start before time zero, which Ogg cannot express.
    if (ret < 0 || ends_by_time_zero(pkt))
        return ret;

    start = place_frame(muxer, stream, pkt);
    for (int field = 0; field < h->nb_fields && ret >= 0; field++) {
        int size = pkt->size / h->nb_fields;
        int64_t end = start + field_end(stream, field);
        OggQueuePacket packet = {
            .buf       = pkt->buf,
            .data      = pkt->data + (size_t)field * size,
            .size      = size,
            .granule   = end,
            .end       = end,
            .time_base = ff_uvs_time_base(h),
        };

        ret = ff_ogg_queue_put(muxer->queue, pkt->stream_index, &packet);
    }
    return ret;
}

static int has_nothing_to_write(const AVStream *st, const AVPacket *pkt, int64_t granule)
{
    switch (st->codecpar->codec_id) {
    case AV_CODEC_ID_UVS:
        return !pkt->size || ff_uvs_is_damage_marker(pkt);
    case AV_CODEC_ID_FLAC:
        // Unlike lapped codecs, FLAC cannot mark samples before zero as not to be played.
        return !pkt->size || granule <= 0;
    default:
        return !pkt->size || granule < -MAX_PRIMING;
    }
}

static int uvs_write_packet(void *priv, const AVPacket *pkt, int64_t granule)
{
    OggUVSMuxer *muxer = priv;
    const AVStream *st = muxer->s->streams[pkt->stream_index];
    AVPacket *counted  = muxer->packet;
    int ret;

    if (has_nothing_to_write(st, pkt, granule))
        return 0;
    if ((ret = av_packet_ref(counted, pkt)) < 0)
        return ret;

    if (st->codecpar->codec_id == AV_CODEC_ID_UVS) {
        ret = write_frame(muxer, counted);
    } else {
        OggQueuePacket packet = {
            .buf       = counted->buf,
            .data      = counted->data,
            .size      = counted->size,
            .granule   = granule,
            .end       = av_sat_add64(pkt->pts, pkt->duration),
            .time_base = st->time_base,
        };

        ret = ff_ogg_queue_put(muxer->queue, pkt->stream_index, &packet);
    }
    av_packet_unref(counted);
    return ret;
}

static int uvs_flush(void *priv, int end_of_file)
{
    OggUVSMuxer *muxer = priv;

    return ff_ogg_queue_flush(muxer->queue, end_of_file);
}

const OggMuxMapping ff_uvs_mux_mapping = {
    .codec_id     = AV_CODEC_ID_UVS,
    .init_stream  = uvs_init_stream,
    .start_stream = uvs_start_stream,
    .write_packet = uvs_write_packet,
    .flush        = uvs_flush,
    .uninit       = uvs_uninit,
};
