/*
 * Restart after a seek: filtering the packets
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

/**
 * @file
 * The work is left to the first read after the seek. By then the caller has chosen its streams,
 * and one that seeks many times without reading pays nothing.
 */

#include "libavformat/internal.h"

#include "state.h"

/* The most that is read of other streams while waiting for a stream's first packet */
#define MAX_READ_AHEAD (64 << 20)

static int queue_packet(FFRestart *r, AVPacket *pkt)
{
    const int ret = ff_packet_list_put(&r->ready, pkt, NULL, 0);

    if (ret < 0)
        av_packet_unref(pkt);
    else
        r->ready_size += r->ready.tail->pkt.size + sizeof(PacketListEntry);
    return ret;
}

static void dequeue_packet(FFRestart *r, AVPacket *pkt)
{
    ff_packet_list_get(&r->ready, pkt);
    r->ready_size -= pkt->size + sizeof(PacketListEntry);
}

/* Passes on a packet of a stream that has a filter. The first output is the keyframe. */
static int filter_packet(FFRestart *r, RestartStream *rs, AVPacket *pkt)
{
    const int is_first = !rs->has_output;
    int ret = 0;

    if (!rs->has_input) {
        rs->landing           = restart_place(pkt);
        rs->landing_is_marked = pkt->flags & AV_PKT_FLAG_KEY;
    }
    if (is_first && rs->can_merge)
        restart_set_key(pkt, rs->is_at_start && !rs->has_input);
    rs->has_input = 1;

    /* A filter may add to the packets after its keyframe. One that merges also takes an edit's hidden frames. */
    if (is_first || rs->can_merge || !(pkt->flags & AV_PKT_FLAG_DISCARD))
        ret = restart_run_filter(rs->filter, pkt);
    if (ret < 0)
        return ret == AVERROR(EAGAIN) ? 0 : ret;
    rs->has_output = 1;

    if (is_first && rs->first->size && restart_is_at(pkt, restart_place(rs->first))) {
        /* The seek has been repeated, after looking back. */
        av_packet_unref(pkt);
        av_packet_move_ref(pkt, rs->first);
    } else if (is_first && rs->can_merge && !(pkt->flags & AV_PKT_FLAG_KEY) && pkt->dts != AV_NOPTS_VALUE) {
        av_packet_unref(rs->first);
        ret = av_packet_ref(rs->first, pkt);
    }
    return ret < 0 ? ret : queue_packet(r, pkt);
}

/* The stored packets pass, except that the first frame becomes a keyframe if it is none. */
static int pass_opening_packet(FFRestart *r, RestartStream *rs, AVPacket *pkt)
{
    const int mark = pkt->flags & AV_PKT_FLAG_KEY, is_start = !rs->has_input;
    int ret;

    rs->has_input = 1;
    if (pkt->flags & AV_PKT_FLAG_DISCARD)
        return queue_packet(r, pkt);
    rs->has_output = 1;
    restart_set_key(pkt, is_start && !mark);
    if ((ret = restart_run_filter(rs->filter, pkt)) < 0)
        return ret;
    pkt->flags |= mark;
    return queue_packet(r, pkt);
}

/* For a frame that starts before the target. The stream's last one stays on the screen. */
static int is_shown_at_target(const AVFormatContext *s, const RestartSeek *seek, const AVPacket *pkt)
{
    const AVStream *st = s->streams[pkt->stream_index];
    const int64_t end  = av_sat_add64(pkt->dts, pkt->duration);
    const int is_last  = st->duration > 0 && end == av_sat_add64(FFMAX(st->start_time, 0), st->duration);

    return is_last || restart_compare_with_target(s, seek, st, end) > 0;
}

/* Merges the frames before the one that is shown at the target, in case the demuxer landed earlier. */
static int approach_target(const AVFormatContext *s, FFRestart *r, RestartStream *rs, AVPacket *pkt)
{
    const AVStream *st  = s->streams[pkt->stream_index];
    const int backward  = r->seek.flags & AVSEEK_FLAG_BACKWARD;
    const int order     = restart_compare_with_target(s, &r->seek, st, pkt->dts);
    const int is_better = order <= 0 || !backward;
    int ret;

    if (rs->candidate->size) {
        if (is_better && !(rs->candidate->flags & AV_PKT_FLAG_DISCARD)) {
            rs->candidate->flags |= AV_PKT_FLAG_DISCARD;
            r->start = av_rescale_q(pkt->dts, st->time_base, AV_TIME_BASE_Q);
        }
        if ((ret = filter_packet(r, rs, rs->candidate)) < 0)
            return ret;
    }
    if (order >= 0 || (backward && is_shown_at_target(s, &r->seek, pkt)))
        return filter_packet(r, rs, pkt);

    /* A duration may be too short, so only the next frame can tell whether this is the one. */
    av_packet_move_ref(rs->candidate, pkt);
    return 0;
}

/* At the end of the file, the last frame is the nearest to the target. */
static int accept_candidates(FFRestart *r)
{
    int ret = 0;

    for (unsigned i = 0; i < r->nb_streams && ret >= 0; i++)
        if (r->streams[i].filter && r->streams[i].candidate->size)
            ret = filter_packet(r, &r->streams[i], r->streams[i].candidate);
    return ret;
}

/* Reads one packet, and queues what comes of it. */
static int read_packet(AVFormatContext *s, FFRestart *r)
{
    AVPacket *pkt = r->pkt;
    RestartStream *rs;
    int ret = av_read_frame(s, pkt);

    if (ret < 0) {
        r->error = ret;
        return ret == AVERROR_EOF ? accept_candidates(r) : 0;
    }
    rs = pkt->stream_index < r->nb_streams ? &r->streams[pkt->stream_index] : NULL;
    if (!rs || !rs->filter)
        ret = queue_packet(r, pkt);
    else if (!pkt->size)
        ret = rs->has_output || r->seek.is_none ? queue_packet(r, pkt) : 0;
    else if (!rs->has_output && rs->opens_as_stored)
        ret = pass_opening_packet(r, rs, pkt);
    else if (!rs->has_output && r->seek.is_exact && pkt->dts != AV_NOPTS_VALUE)
        ret = approach_target(s, r, rs, pkt);
    else
        ret = filter_packet(r, rs, pkt);
    av_packet_unref(pkt);
    return ret;
}

/* Other streams start with the first picture. */
static void drop_early_packets(const AVFormatContext *s, FFRestart *r)
{
    while (r->ready.head && r->start != AV_NOPTS_VALUE) {
        const AVPacket *pkt = &r->ready.head->pkt;
        const AVStream *st  = s->streams[pkt->stream_index];
        const int64_t end   = av_sat_add64(pkt->dts, FFMAX(pkt->duration, 1));

        if (pkt->dts == AV_NOPTS_VALUE || (pkt->stream_index < r->nb_streams && r->streams[st->index].filter) ||
            av_compare_ts(end, st->time_base, r->start, AV_TIME_BASE_Q) > 0)
            break;
        dequeue_packet(r, r->pkt);
        av_packet_unref(r->pkt);
    }
}

static int awaits_first_packet(const FFRestart *r)
{
    for (unsigned i = 0; i < r->nb_streams; i++)
        if (r->streams[i].filter && r->streams[i].can_merge && !r->streams[i].has_output)
            return 1;
    return 0;
}

/* Nothing is delivered until it is known where the video starts, and whether the seek has to be repeated. */
static int read_ahead(AVFormatContext *s, FFRestart *r)
{
    int ret = 0;

    while (ret >= 0 && !r->error && awaits_first_packet(r) && r->ready_size < MAX_READ_AHEAD) {
        ret = read_packet(s, r);
        drop_early_packets(s, r);
    }
    return ret;
}

static int complete_first_packets(AVFormatContext *s, FFRestart *r)
{
    int has_moved = 0, ret = 0, seek_ret;

    for (unsigned i = 0; i < r->nb_streams && ret >= 0; i++) {
        if (r->streams[i].filter && r->streams[i].first->size) {
            has_moved = 1;
            ret       = ff_restart_look_back(s, s->streams[i], &r->streams[i]);
        }
    }
    if (!has_moved)
        return 0;

    ff_restart_drop_ready(r);
    for (unsigned i = 0; i < r->nb_streams; i++) {
        if (!r->streams[i].filter)
            continue;
        av_bsf_flush(r->streams[i].filter);
        av_packet_unref(r->streams[i].candidate);
        r->streams[i].has_output = 0;
    }
    seek_ret = av_seek_frame(s, r->seek.stream_index, r->seek.demuxer_timestamp, r->seek.demuxer_flags);
    return ret < 0 ? ret : seek_ret < 0 ? seek_ret : read_ahead(s, r);
}

static int finish_seek(AVFormatContext *s, FFRestart *r)
{
    int ret;

    r->is_pending = 0;
    if (!r->streams && (ret = ff_restart_open_streams(s, r)) < 0)
        return ret;
    /* If the caller has turned the video off, no picture will say where the other streams start. */
    if (r->seek.reads_on && !awaits_first_packet(r))
        r->start = av_rescale_q(r->seek.timestamp, s->streams[r->seek.stream_index]->time_base, AV_TIME_BASE_Q);

    ret = read_ahead(s, r);
    return ret < 0 || r->seek.reads_on ? ret : complete_first_packets(s, r);
}

static int start_without_seek(AVFormatContext *s)
{
    FFRestart *r = ffformatcontext(s)->restart = ff_restart_alloc();

    if (!r)
        return AVERROR(ENOMEM);
    r->seek.is_none = 1;
    return ff_restart_open_streams(s, r);
}

int ff_restart_handles_read(AVFormatContext *s)
{
    FFFormatContext *const si = ffformatcontext(s);

    if (si->restart)
        return !si->restart->is_bypassed;
    if (si->has_left_start)
        return 0;
    si->has_left_start = 1;
    for (unsigned i = 0; i < s->nb_streams; i++)
        if (ff_restart_merges_hidden_frames(s, s->streams[i]))
            return 1;
    return 0;
}

int ff_restart_read(AVFormatContext *s, AVPacket *pkt)
{
    FFRestart *r;
    int ret;

    if (!ffformatcontext(s)->restart && (ret = start_without_seek(s)) < 0)
        return ret;
    r = ffformatcontext(s)->restart;

    r->is_bypassed = 1;
    ret = r->is_pending ? finish_seek(s, r) : 0;
    drop_early_packets(s, r);
    while (ret >= 0 && !r->error && !r->ready.head) {
        ret = read_packet(s, r);
        drop_early_packets(s, r);
    }
    r->is_bypassed = 0;

    /* Like av_read_frame(), this leaves the packet blank on failure, whatever it held. */
    av_packet_move_ref(pkt, r->pkt);
    if (ret >= 0 && r->ready.head)
        dequeue_packet(r, pkt);
    else if (ret >= 0)
        FFSWAP(int, ret, r->error);
    return ret;
}
