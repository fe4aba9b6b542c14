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

#ifndef AVCODEC_FRAME_DURATION_H
#define AVCODEC_FRAME_DURATION_H

#include <stdint.h>

#include "libavutil/frame.h"
#include "libavutil/rational.h"

#include "avcodec.h"

/** @param seconds how long the frame is shown, or 0 if nothing tells it */
typedef int (*TimedEncodeFunc)(AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame, AVRational seconds);

typedef struct FrameTimer {
    TimedEncodeFunc encode;
    AVFrame *delayed; ///< allocated if each frame waits for the next one's timestamp
    int64_t previous_pts;
} FrameTimer;

/** @param may_wait whether true durations are worth a delay of one frame, where only timestamps can tell them */
int ff_frame_timer_init(FrameTimer *timer, AVCodecContext *avctx, TimedEncodeFunc encode, int may_wait);

/** The body of the callback of an encoder with AV_CODEC_CAP_DELAY. It also sets the packet's timing. */
int ff_frame_timer_encode(FrameTimer *timer, AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame,
                          int *got_packet);

void ff_frame_timer_uninit(FrameTimer *timer);

#endif /* AVCODEC_FRAME_DURATION_H */
