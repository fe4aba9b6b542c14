/*
 * Restart after a seek: choosing how to reach the target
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

#include "libavformat/internal.h"

#include "state.h"

/* Returns a video stream if all of them can start at any frame. */
static AVStream *find_merging_video(const AVFormatContext *s)
{
    AVStream *found = NULL;

    for (unsigned i = 0; i < s->nb_streams; i++) {
        AVStream *st = s->streams[i];
        const RestartCodec *codec = ff_restart_find_codec(st);

        if (st->codecpar->codec_type != AVMEDIA_TYPE_VIDEO || st->disposition & AV_DISPOSITION_ATTACHED_PIC)
            continue;
        if (!codec || !codec->can_merge || st->discard == AVDISCARD_NONKEY)
            return NULL;
        found = found ? found : st;
    }
    return found;
}

/* Demuxers that index more than the keyframes can land on any frame. */
static int indexes_every_frame(AVStream *st)
{
    for (int i = 0; i < avformat_index_get_entries_count(st); i++)
        if (!(avformat_index_get_entry(st, i)->flags & AVINDEX_KEYFRAME))
            return 1;
    return 0;
}

static const AVPacket *next_buffered_packet(AVFormatContext *s, const AVStream *st)
{
    for (const PacketListEntry *entry = ffformatcontext(s)->packet_buffer.head; entry; entry = entry->next)
        if (entry->pkt.stream_index == st->index)
            return &entry->pkt;
    return NULL;
}

/* A pipe has no way back, and a file without marks or an index has no place to land. So no frame is skipped. */
static void consider_reading_on(AVFormatContext *s, AVStream *st, RestartSeek *seek)
{
    const AVPacket *next   = next_buffered_packet(s, st);
    const int64_t next_dts = next ? next->dts : ffstream(st)->cur_dts;
    const int is_pipe      = s->pb && !(s->pb->seekable & AVIO_SEEKABLE_NORMAL);
    const int is_unmarked  = next && !(next->flags & AV_PKT_FLAG_KEY) && !avformat_index_get_entries_count(st);
    const int64_t first    = ffstream(st)->first_dts;

    if (!is_pipe && !is_unmarked)
        return;
    seek->is_at_start = first == AV_NOPTS_VALUE || next_dts == first;
    seek->reads_on    = seek->is_at_start ||
                        (next_dts != AV_NOPTS_VALUE && restart_compare_with_target(s, seek, st, next_dts) <= 0);
}

int64_t ff_restart_avoid_hidden_frames(AVStream *st, int64_t timestamp)
{
    const AVIndexEntry *entries = ffstream(st)->index_entries;
    int i;

    while (timestamp > INT64_MIN &&
           (i = av_index_search_timestamp(st, timestamp, AVSEEK_FLAG_BACKWARD | AVSEEK_FLAG_ANY)) >= 0 &&
           entries[i].flags & AVINDEX_DISCARD_FRAME) {
        for (; i >= 0 && entries[i].flags & AVINDEX_DISCARD_FRAME; i--)
            timestamp = FFMIN(timestamp, entries[i].timestamp);
        timestamp = av_sat_sub64(timestamp, 1);
    }
    return timestamp;
}

static void plan_exact_seek(AVFormatContext *s, AVStream *video, RestartSeek *seek)
{
    const AVRational time_base = s->streams[seek->stream_index]->time_base;
    const int64_t target = av_rescale_q(seek->timestamp, time_base, video->time_base);
    const int64_t safe   = ff_restart_avoid_hidden_frames(video, target);

    seek->is_exact = 1;
    consider_reading_on(s, video, seek);
    if (indexes_every_frame(video))
        seek->demuxer_flags |= AVSEEK_FLAG_ANY;
    if (safe < target) {
        seek->demuxer_timestamp = av_rescale_q_rnd(safe, video->time_base, time_base, AV_ROUND_DOWN);
        seek->demuxer_flags    |= AVSEEK_FLAG_BACKWARD;
    }
}

int ff_restart_handles_seek(AVFormatContext *s)
{
    const FFRestart *r = ffformatcontext(s)->restart;

    ffformatcontext(s)->has_left_start = 1;
    if (r && r->is_bypassed)
        return 0;
    if (s->flags & AVFMT_FLAG_NORESTART) {
        /* The caller may have set the flag since the last seek. */
        ff_restart_free(s);
        return 0;
    }
    if (r)
        return 1;
    for (unsigned i = 0; i < s->nb_streams; i++)
        if (ff_restart_find_codec(s->streams[i]))
            return 1;
    return 0;
}

int ff_restart_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags)
{
    FFFormatContext *const si = ffformatcontext(s);
    AVStream *video = find_merging_video(s);
    RestartSeek seek = {
        .stream_index = stream_index,
        .timestamp    = timestamp,
        .flags        = flags,
        .wants_any    = flags & (AVSEEK_FLAG_ANY | AVSEEK_FLAG_BYTE),
    };
    FFRestart *r;
    int ret = 0;

    if (stream_index >= (int)s->nb_streams)
        return AVERROR(EINVAL);
    if (!(r = si->restart ? si->restart : ff_restart_alloc()))
        return AVERROR(ENOMEM);
    si->restart = r;

    /* The default stream depends on which are discarded, and the seek may have to be repeated. */
    if (stream_index < 0 && !(flags & AVSEEK_FLAG_BYTE)) {
        seek.stream_index = av_find_default_stream_index(s);
        seek.timestamp    = av_rescale_q(timestamp, AV_TIME_BASE_Q, s->streams[seek.stream_index]->time_base);
    }
    seek.demuxer_timestamp = seek.timestamp;
    seek.demuxer_flags     = seek.flags;
    if (video && !seek.wants_any)
        plan_exact_seek(s, video, &seek);

    if (!seek.reads_on) {
        r->is_bypassed = 1;
        ret = av_seek_frame(s, seek.stream_index, seek.demuxer_timestamp, seek.demuxer_flags);
        r->is_bypassed = 0;
        if (ret < 0)
            return ret;
        ff_restart_drop_ready(r);
    }
    if (!seek.reads_on || r->seek.is_none)
        ff_restart_close_streams(r);

    /* When reading on, the filters stay, as they may hold frames that were read for an earlier seek. */
    for (unsigned i = 0; i < r->nb_streams; i++)
        r->streams[i].has_output = 0;
    r->seek       = seek;
    r->start      = AV_NOPTS_VALUE;
    r->is_pending = 1;
    return ret;
}
