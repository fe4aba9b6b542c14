/*
 * Access Software H2O demuxer: seeking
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
 * A file has no index, so a seek reads on from the last known key frame. The frames that the target
 * needs are sent with AV_PKT_FLAG_DISCARD, and the generic code turns them into one key frame.
 */

#include "libavformat/url.h"

#include "demux.h"

/* Beyond this, preroll is decoded even though a later key frame may make that needless. */
#define MAX_HELD_PREROLL (16 << 20)

static int64_t held_size(const AVPacket *pkt)
{
    return pkt->size + AV_INPUT_BUFFER_PADDING_SIZE + sizeof(PacketListEntry);
}

static void drop_preroll(H2ODemuxContext *h)
{
    ff_packet_list_free(&h->preroll);
    h->preroll_size = 0;
}

int ff_h2o_hold_preroll(H2ODemuxContext *h, AVPacket *pkt)
{
    int ret;

    if (pkt->flags & AV_PKT_FLAG_KEY)
        drop_preroll(h);
    if ((ret = ff_packet_list_put(&h->preroll, pkt, NULL, 0)) >= 0)
        h->preroll_size += held_size(&h->preroll.tail->pkt);
    return ret;
}

int ff_h2o_release_preroll(H2ODemuxContext *h, AVPacket *pkt)
{
    const int is_complete = h->cursor.frame > h->wanted_frame;
    const int is_too_long = h->preroll_size > MAX_HELD_PREROLL && h->preroll.head != h->preroll.tail;

    if (!(is_complete || is_too_long) || ff_packet_list_get(&h->preroll, pkt) < 0)
        return 0;
    h->preroll_size -= held_size(pkt);
    return 1;
}

void ff_h2o_end_preroll(H2ODemuxContext *h)
{
    if (h->wants_earlier)
        h->preroll.tail->pkt.flags &= ~AV_PKT_FLAG_DISCARD;
    else
        drop_preroll(h);
    h->wanted_frame = -1;
}

/* Learn the seek points up to a frame. Returns AVERROR_EOF if the movie ends before it. */
static int scan_to_frame(AVFormatContext *s, int64_t frame)
{
    H2ODemuxContext *h = s->priv_data;
    const H2OCursor resume = h->cursor;
    AVPacket *audio = av_packet_alloc();
    int ret = audio ? 0 : AVERROR(ENOMEM);

    h->cursor = h->seek_points[h->nb_seek_points - 1];
    while (h->frames_seen <= frame && ret >= 0) {
        ret = ff_check_interrupt(&s->interrupt_callback) ? AVERROR_EXIT : ff_h2o_read_frame(s, NULL, audio);
        av_packet_unref(audio);
    }
    av_packet_free(&audio);
    h->cursor = resume;
    return ret;
}

int ff_h2o_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags)
{
    H2ODemuxContext *h = s->priv_data;
    const int backward = flags & AVSEEK_FLAG_BACKWARD;
    const AVStream *st = s->streams[stream_index];
    const H2OCursor *point;
    int64_t ms, frame, sample = 0;
    int ret;

    timestamp = av_clip64(timestamp, 0, H2O_MAX_MS);
    ms    = av_rescale_q_rnd(timestamp, st->time_base, (AVRational) { 1, 1000 },
                             backward ? AV_ROUND_DOWN : AV_ROUND_UP);
    frame = (ms + (backward ? 0 : h->frame_ms - 1)) / h->frame_ms;

    /* Only the data can tell whether there is a frame past the header's count. */
    ret = h2o_is_seekable(s) && frame >= h->nb_frames ? scan_to_frame(s, frame) : 0;
    if (ret == AVERROR_EOF && (backward || !h->video))
        frame = FFMAX(h->frames_seen - 1, 0);
    else if (ret < 0)
        return ret;

    if (h->audio)
        sample = st == h->audio ? timestamp : INT64_MAX;
    if (h->audio && h->video)
        sample = FFMIN(sample, h2o_ms_to_samples(h, frame * h->frame_ms));

    point = ff_h2o_find_seek_point(h, frame, sample);
    if ((ret = ff_h2o_window_move(&h->window, point->pos)) < 0)
        return ret;
    av_packet_unref(h->next_audio);
    drop_preroll(h);
    h->cursor        = *point;
    h->wants_earlier = backward;
    h->wanted_frame  = frame;
    h->wanted_sample = sample;
    h->end_status    = AVERROR_EOF;
    return 0;
}
