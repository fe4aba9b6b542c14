/*
 * Frame durations for encoders with a rate limit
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

#include "libavutil/common.h"

#include "encode.h"
#include "frame_duration.h"

/* A time base with more ticks in a second is a clock, and not the frame rate. */
#define MAX_FRAME_RATE 240

static AVRational constant_duration(const AVCodecContext *avctx)
{
    const int counts_frames = !(avctx->flags & AV_CODEC_FLAG_FRAME_DURATION) &&
                              av_cmp_q(avctx->time_base, av_make_q(1, MAX_FRAME_RATE)) >= 0;

    if (avctx->framerate.num > 0 && avctx->framerate.den > 0)
        return av_inv_q(avctx->framerate);
    return counts_frames ? avctx->time_base : av_make_q(0, 1);
}

/* A context with a constant frame rate, whose frames carry no durations, needs no wait. */
static int needs_next_frame(const AVCodecContext *avctx)
{
    /* Filters that drop or retime frames leave their durations unset or stale. */
    return avctx->flags & AV_CODEC_FLAG_FRAME_DURATION || !constant_duration(avctx).num;
}

static AVRational in_seconds(const AVCodecContext *avctx, int64_t ticks)
{
    return av_mul_q(avctx->time_base, av_make_q(av_clip64(ticks, 0, INT_MAX), 1));
}

static int64_t interval(int64_t start, int64_t end)
{
    return start == AV_NOPTS_VALUE || end == AV_NOPTS_VALUE ? 0 : av_sat_sub64(end, start);
}

/** @param next the frame that follows, or NULL if it is not known */
static AVRational frame_duration(const AVCodecContext *avctx, int64_t previous_pts,
                                 const AVFrame *frame, const AVFrame *next)
{
    /* The most reliable comes first. The last serves for the end of a clip. */
    const AVRational candidates[] = {
        in_seconds(avctx, next ? interval(frame->pts, next->pts) : 0),
        in_seconds(avctx, frame->duration),
        constant_duration(avctx),
        in_seconds(avctx, interval(previous_pts, frame->pts)),
    };

    for (int i = 0; i < FF_ARRAY_ELEMS(candidates); i++)
        if (candidates[i].num > 0 && candidates[i].den > 0)
            return candidates[i];
    return av_make_q(0, 1);
}

static int encode_frame(FrameTimer *timer, AVCodecContext *avctx, AVPacket *pkt,
                        const AVFrame *frame, const AVFrame *next)
{
    const int ret = timer->encode(avctx, pkt, frame, frame_duration(avctx, timer->previous_pts, frame, next));

    timer->previous_pts = frame->pts;
    if (ret < 0)
        return ret;
    pkt->pts      = frame->pts;
    pkt->duration = frame->duration;
    return ff_encode_reordered_opaque(avctx, pkt, frame);
}

int ff_frame_timer_encode(FrameTimer *timer, AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame,
                          int *got_packet)
{
    int ret = 0;

    if (!timer->delayed) {
        *got_packet = !!frame;
        return frame ? encode_frame(timer, avctx, pkt, frame, NULL) : 0;
    }

    *got_packet = !!timer->delayed->buf[0];
    if (*got_packet)
        ret = encode_frame(timer, avctx, pkt, timer->delayed, frame);
    av_frame_unref(timer->delayed);
    return ret >= 0 && frame ? av_frame_ref(timer->delayed, frame) : ret;
}

av_cold int ff_frame_timer_init(FrameTimer *timer, AVCodecContext *avctx, TimedEncodeFunc encode, int may_wait)
{
    timer->encode       = encode;
    timer->previous_pts = AV_NOPTS_VALUE;
    if (!may_wait || !needs_next_frame(avctx) || avctx->flags & AV_CODEC_FLAG_LOW_DELAY)
        return 0;
    avctx->delay   = 1;
    timer->delayed = av_frame_alloc();
    return timer->delayed ? 0 : AVERROR(ENOMEM);
}

av_cold void ff_frame_timer_uninit(FrameTimer *timer)
{
    av_frame_free(&timer->delayed);
}
