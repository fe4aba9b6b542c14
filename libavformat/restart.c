/*
 * Starting a stream with a true keyframe after a seek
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

#include "libavutil/mathematics.h"
#include "libavutil/mem.h"

#include "demux.h"
#include "internal.h"
#include "packet_list_compat.h"
#include "restart.h"
#include "restart_internal.h"

/* The most that is read of other streams while waiting for a stream's first packet */
#define MAX_READ_AHEAD (64 << 20)

typedef struct RestartCodec {
    enum AVCodecID id;
    const char *filter;
    /**
     * The filter merges any run of frames, and marks the result as a keyframe if it is one.
     * It takes a first packet that is marked for the start of the stream.
     */
    int can_merge;
} RestartCodec;

static const RestartCodec codecs[] = {
    { .id = AV_CODEC_ID_H2O,  .filter = "h2o_restart" },
    { .id = AV_CODEC_ID_RPZA, .filter = "rpza_restart", .can_merge = 1 },
};

typedef struct Seek {
    int stream_index;
    int64_t timestamp;
    int flags;        ///< as given to the demuxer
    int wants_any;    ///< the caller asked for any frame, as it is stored
    int is_exact;     ///< all video can start at any frame
    int reads_on;     ///< the demuxer does not seek: the packets up to the target are read
    int is_at_start;  ///< and none was delivered before
} Seek;

struct FFRestart {
    int is_bypassed;  ///< our own calls go straight to the demuxer
    int is_pending;   ///< nothing has been read since the seek
    Seek seek;
    AVPacket *pkt;

    RestartStream *streams;
    unsigned nb_streams;
    int64_t start;    ///< the first picture's time, if that is later than where reading began
    PacketList ready;
    int64_t ready_size;
    int error;        ///< what ended the reading, to be returned after those packets
};

static const RestartCodec *find_codec(const AVStream *st)
{
    for (int i = 0; i < FF_ARRAY_ELEMS(codecs); i++)
        if (codecs[i].id == st->codecpar->codec_id && av_bsf_get_by_name(codecs[i].filter))
            return &codecs[i];
    return NULL;
}

static void close_streams(FFRestart *r)
{
    for (unsigned i = 0; i < r->nb_streams; i++) {
        av_bsf_free(&r->streams[i].filter);
        av_packet_free(&r->streams[i].candidate);
        av_packet_free(&r->streams[i].first);
    }
    av_freep(&r->streams);
    r->nb_streams = 0;
}

static int open_stream(RestartStream *rs, const AVStream *st, const Seek *seek)
{
    const RestartCodec *codec = find_codec(st);
    int ret;

    if (!codec || st->discard == AVDISCARD_ALL || (codec->can_merge && seek->wants_any))
        return 0;
    rs->can_merge   = codec->can_merge;
    rs->is_at_start = seek->is_at_start;
    rs->candidate   = av_packet_alloc();
    rs->first       = av_packet_alloc();
    if (!rs->candidate || !rs->first)
        return AVERROR(ENOMEM);
    if ((ret = av_bsf_alloc(av_bsf_get_by_name(codec->filter), &rs->filter)) < 0)
        return ret;

    rs->filter->time_base_in = st->time_base;
    if ((ret = avcodec_parameters_copy(rs->filter->par_in, st->codecpar)) < 0 ||
        (ret = av_bsf_init(rs->filter)) < 0)
        av_bsf_free(&rs->filter);
    /* A stream whose parameters the filter refuses can still be copied. */
    return ret == AVERROR(ENOMEM) ? ret : 0;
}

static int open_streams(AVFormatContext *s, FFRestart *r)
{
    int ret = 0;

    if (!(r->streams = av_calloc(s->nb_streams, sizeof(*r->streams))))
        return AVERROR(ENOMEM);
    r->nb_streams = s->nb_streams;
    for (unsigned i = 0; i < r->nb_streams && ret >= 0; i++)
        ret = open_stream(&r->streams[i], s->streams[i], &r->seek);
    return ret;
}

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

static void drop_ready_packets(FFRestart *r)
{
    ff_packet_list_free(&r->ready);
    r->ready_size = 0;
    r->error      = 0;
}

/* Like the demuxers, this takes the target to the nearest tick of the stream. */
static int compare_with_target(const AVFormatContext *s, const Seek *seek, const AVStream *st, int64_t time)
{
    const int64_t target = av_rescale_q_rnd(seek->timestamp, s->streams[seek->stream_index]->time_base,
                                            st->time_base, AV_ROUND_NEAR_INF | AV_ROUND_PASS_MINMAX);

    return FFDIFFSIGN(time, target);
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

    /* A filter may add to the packets after its keyframe, but those for discarding are the file's own. */
    if (is_first || !(pkt->flags & AV_PKT_FLAG_DISCARD))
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

/* For a frame that starts before the target. The stream's last one stays on the screen. */
static int is_shown_at_target(const AVFormatContext *s, const Seek *seek, const AVPacket *pkt)
{
    const AVStream *st = s->streams[pkt->stream_index];
    const int64_t end  = av_sat_add64(pkt->dts, pkt->duration);
    const int is_last  = st->duration > 0 && end == av_sat_add64(FFMAX(st->start_time, 0), st->duration);

    return is_last || compare_with_target(s, seek, st, end) > 0;
}

/* Merges the frames before the one that is shown at the target, in case the demuxer landed earlier. */
static int approach_target(const AVFormatContext *s, FFRestart *r, RestartStream *rs, AVPacket *pkt)
{
    const AVStream *st  = s->streams[pkt->stream_index];
    const int backward  = r->seek.flags & AVSEEK_FLAG_BACKWARD;
    const int order     = compare_with_target(s, &r->seek, st, pkt->dts);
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
        ret = rs->has_output ? queue_packet(r, pkt) : 0;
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

    drop_ready_packets(r);
    for (unsigned i = 0; i < r->nb_streams; i++) {
        if (!r->streams[i].filter)
            continue;
        av_bsf_flush(r->streams[i].filter);
        av_packet_unref(r->streams[i].candidate);
        r->streams[i].has_output = 0;
    }
    seek_ret = av_seek_frame(s, r->seek.stream_index, r->seek.timestamp, r->seek.flags);
    return ret < 0 ? ret : seek_ret < 0 ? seek_ret : read_ahead(s, r);
}

static int finish_seek(AVFormatContext *s, FFRestart *r)
{
    int ret;

    r->is_pending = 0;
    if (!r->streams && (ret = open_streams(s, r)) < 0)
        return ret;
    /* If the caller has turned the video off, no picture will say where the other streams start. */
    if (r->seek.reads_on && !awaits_first_packet(r))
        r->start = av_rescale_q(r->seek.timestamp, s->streams[r->seek.stream_index]->time_base, AV_TIME_BASE_Q);

    ret = read_ahead(s, r);
    return ret < 0 || r->seek.reads_on ? ret : complete_first_packets(s, r);
}

int ff_restart_handles_read(AVFormatContext *s)
{
    const FFRestart *r = ffformatcontext(s)->restart;

    return r && !r->is_bypassed;
}

int ff_restart_read(AVFormatContext *s, AVPacket *pkt)
{
    FFRestart *r = ffformatcontext(s)->restart;
    int ret;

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

/* Returns a video stream if all of them can start at any frame. */
static AVStream *find_merging_video(const AVFormatContext *s)
{
    AVStream *found = NULL;

    for (unsigned i = 0; i < s->nb_streams; i++) {
        AVStream *st = s->streams[i];
        const RestartCodec *codec = find_codec(st);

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
static void consider_reading_on(AVFormatContext *s, AVStream *st, Seek *seek)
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
                        (next_dts != AV_NOPTS_VALUE && compare_with_target(s, seek, st, next_dts) <= 0);
}

int ff_restart_handles_seek(AVFormatContext *s)
{
    const FFRestart *r = ffformatcontext(s)->restart;

    if (r)
        return !r->is_bypassed;
    for (unsigned i = 0; i < s->nb_streams; i++)
        if (find_codec(s->streams[i]))
            return 1;
    return 0;
}

static FFRestart *alloc_restart(void)
{
    FFRestart *r = av_mallocz(sizeof(*r));

    if (!r || !(r->pkt = av_packet_alloc())) {
        av_free(r);
        return NULL;
    }
    r->start = AV_NOPTS_VALUE;
    return r;
}

int ff_restart_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags)
{
    FFFormatContext *const si = ffformatcontext(s);
    AVStream *video = find_merging_video(s);
    Seek seek = {
        .stream_index = stream_index,
        .timestamp    = timestamp,
        .flags        = flags,
        .wants_any    = flags & (AVSEEK_FLAG_ANY | AVSEEK_FLAG_BYTE),
    };
    FFRestart *r;
    int ret = 0;

    if (!(r = si->restart ? si->restart : alloc_restart()))
        return AVERROR(ENOMEM);
    si->restart = r;

    /* The default stream depends on which are discarded, and the seek may have to be repeated. */
    if (stream_index < 0 && !(flags & AVSEEK_FLAG_BYTE)) {
        seek.stream_index = av_find_default_stream_index(s);
        seek.timestamp    = av_rescale_q(timestamp, AV_TIME_BASE_Q, s->streams[seek.stream_index]->time_base);
    }
    if (video && !seek.wants_any) {
        seek.is_exact = 1;
        consider_reading_on(s, video, &seek);
        seek.flags |= indexes_every_frame(video) ? AVSEEK_FLAG_ANY : 0;
    }
    if (!seek.reads_on) {
        r->is_bypassed = 1;
        ret = av_seek_frame(s, seek.stream_index, seek.timestamp, seek.flags);
        r->is_bypassed = 0;
        if (ret < 0)
            return ret;
    }

    if (seek.reads_on) {
        /* What was read for an earlier seek is still needed. */
        for (unsigned i = 0; i < r->nb_streams; i++)
            r->streams[i].has_output = 0;
    } else {
        drop_ready_packets(r);
        close_streams(r);
    }
    r->seek       = seek;
    r->start      = AV_NOPTS_VALUE;
    r->is_pending = 1;
    return ret;
}

void ff_restart_flush(AVFormatContext *s)
{
    FFRestart *r = ffformatcontext(s)->restart;

    if (r)
        drop_ready_packets(r);
}

void ff_restart_free(AVFormatContext *s)
{
    FFFormatContext *const si = ffformatcontext(s);

    if (!si->restart)
        return;
    drop_ready_packets(si->restart);
    close_streams(si->restart);
    av_packet_free(&si->restart->pkt);
    av_freep(&si->restart);
}
