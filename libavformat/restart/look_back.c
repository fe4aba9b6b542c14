/*
 * Restart after a seek: fetching the frames that the target needs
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
 * Steps back from the target in stretches of growing length. Each stretch is read once, forward,
 * and merged with the frame that stands for all the later ones. So the search ends as soon as the
 * picture is complete, whatever the marks say, and holds only one frame in memory.
 */

#include "libavutil/common.h"
#include "libavutil/mem.h"

#include "state.h"

/* Each step refills the I/O buffer, so the first stretch should be much longer than that. */
#define FIRST_STRETCH_BYTES  (256 << 10)
#define FIRST_STRETCH_FRAMES 64
#define STRETCH_GROWTH       4

typedef struct LookBack {
    AVFormatContext *s;
    AVStream *st;
    AVBSFContext *filter;
    AVPacket *pkt;
    AVPacket *merged;      ///< stands for the frames from earliest up to the target
    RestartPlace earliest;
} LookBack;

static int64_t first_timestamp(AVStream *st)
{
    const AVIndexEntry *entry = avformat_index_get_entry(st, 0);

    if (entry)
        return entry->timestamp;
    return st->start_time == AV_NOPTS_VALUE ? 0 : FFMIN(st->start_time, 0);
}

static int64_t first_stretch(AVStream *st, const RestartStream *rs)
{
    const int frames = av_clip(FIRST_STRETCH_BYTES / rs->first->size, 1, FIRST_STRETCH_FRAMES);

    /* If only some frames are marked, the marks are probably true, and the shortest step lands on one. */
    if (!rs->landing_is_marked && av_index_search_timestamp(st, rs->landing.dts, AVSEEK_FLAG_BACKWARD) >= 0)
        return 1;
    return frames * av_clip64(rs->first->duration, 1, INT_MAX);
}

static int is_shown_entry(AVStream *st, int index, int64_t timestamp)
{
    const AVIndexEntry *entry = avformat_index_get_entry(st, index);

    return entry && entry->timestamp == timestamp && !(entry->flags & AVINDEX_DISCARD_FRAME);
}

/* Whether the index and the duration agree that this is the last packet of the stretch. */
static int ends_stretch(const LookBack *l, const AVPacket *pkt)
{
    int index;

    /* The timestamps of hidden frames are not unique. */
    if (pkt->flags & AV_PKT_FLAG_DISCARD || l->earliest.is_hidden ||
        av_sat_add64(pkt->dts, pkt->duration) != l->earliest.dts)
        return 0;
    index = av_index_search_timestamp(l->st, pkt->dts, AVSEEK_FLAG_ANY);
    return is_shown_entry(l->st, index, pkt->dts) && is_shown_entry(l->st, index + 1, l->earliest.dts);
}

static int has_reached_target(const LookBack *l, const AVPacket *pkt)
{
    return !(pkt->flags & AV_PKT_FLAG_DISCARD) && pkt->dts >= l->merged->dts;
}

static int feed_filter(LookBack *l, AVPacket *pkt, int is_start)
{
    restart_set_key(pkt, is_start);
    return restart_run_filter(l->filter, pkt);
}

static int seek_back(LookBack *l, int64_t timestamp)
{
    const int has_mark  = av_index_search_timestamp(l->st, timestamp, AVSEEK_FLAG_BACKWARD) >= 0;
    const int has_entry = av_index_search_timestamp(l->st, timestamp, AVSEEK_FLAG_BACKWARD | AVSEEK_FLAG_ANY) >= 0;

    return av_seek_frame(l->s, l->st->index, timestamp,
                         AVSEEK_FLAG_BACKWARD | (has_entry && !has_mark ? AVSEEK_FLAG_ANY : 0));
}

static int merge_stretch(LookBack *l, int64_t from, int is_start)
{
    RestartPlace first = l->earliest;
    int is_first = 1, is_joined = 0;
    int ret = seek_back(l, ff_restart_avoid_hidden_frames(l->st, from));

    if (ret < 0)
        return ret;
    av_bsf_flush(l->filter);

    while (!is_joined) {
        av_packet_unref(l->pkt);
        if ((ret = av_read_frame(l->s, l->pkt)) < 0)
            return ret;
        if (l->pkt->stream_index != l->st->index || !l->pkt->size)
            continue;
        if ((is_joined = restart_is_at(l->pkt, l->earliest)) || has_reached_target(l, l->pkt))
            break;

        is_joined = ends_stretch(l, l->pkt);
        if (is_first)
            first = restart_place(l->pkt);
        l->pkt->flags |= AV_PKT_FLAG_DISCARD;
        if ((ret = feed_filter(l, l->pkt, is_start && is_first)) != AVERROR(EAGAIN))
            return ret < 0 ? ret : AVERROR_BUG;
        is_first = 0;
    }

    /* A seek that landed too late has read frames that are merged already, which does no harm. */
    if (is_joined)
        l->earliest = first;
    return feed_filter(l, l->merged, is_start && is_first);
}

static int merge_until_complete(LookBack *l, int64_t stretch)
{
    const int64_t start = first_timestamp(l->st);
    int64_t from = INT64_MAX;
    int ret = 0;

    while (ret >= 0 && from > start && !(l->merged->flags & AV_PKT_FLAG_KEY)) {
        from    = FFMAX(av_sat_sub64(FFMIN(l->earliest.dts, from), stretch), start);
        ret     = merge_stretch(l, from, from == start);
        stretch = FFMIN(stretch, INT64_MAX / STRETCH_GROWTH) * STRETCH_GROWTH;
    }
    return ret;
}

int ff_restart_look_back(AVFormatContext *s, AVStream *st, RestartStream *rs)
{
    const unsigned nb_streams = s->nb_streams;
    enum AVDiscard *discards  = av_malloc_array(nb_streams, sizeof(*discards));
    LookBack l = {
        .s        = s,
        .st       = st,
        .filter   = rs->filter,
        .pkt      = av_packet_alloc(),
        .merged   = rs->first,
        .earliest = rs->landing,
    };
    int ret = AVERROR(ENOMEM);

    if (discards && l.pkt) {
        for (unsigned i = 0; i < nb_streams; i++) {
            discards[i]            = s->streams[i]->discard;
            s->streams[i]->discard = i == st->index ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
        }
        ret = merge_until_complete(&l, first_stretch(st, rs));
        for (unsigned i = 0; i < nb_streams; i++)
            s->streams[i]->discard = discards[i];
    }
    av_packet_free(&l.pkt);
    av_free(discards);

    if (ret == AVERROR(ENOMEM) || ret == AVERROR_EXIT)
        return ret;
    if (ret < 0)
        av_log(s, AV_LOG_WARNING, "Stream %d: the frames before the seek's target cannot be read (%s), "
               "so parts of the picture may be wrong\n", st->index, av_err2str(ret));
    return 0;
}
