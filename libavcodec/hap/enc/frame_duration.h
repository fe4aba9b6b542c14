/*
 * Hap encoder: how long each frame is shown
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

#ifndef AVCODEC_HAP_ENC_FRAME_DURATION_H
#define AVCODEC_HAP_ENC_FRAME_DURATION_H

#include "libavutil/frame.h"
#include "libavutil/rational.h"

#include "libavcodec/avcodec.h"

/**
 * Whether only the next frame's timestamp can tell a frame's duration. A context
 * that has a constant frame rate, and whose frames carry no durations, needs no such wait.
 */
int ff_hap_duration_needs_next_frame(const AVCodecContext *avctx);

/**
 * @param previous_pts AV_NOPTS_VALUE for the first frame
 * @param next         the frame that follows, or NULL if it is not known
 * @return the duration in seconds, or 0 if nothing tells it
 */
AVRational ff_hap_frame_duration(const AVCodecContext *avctx, int64_t previous_pts,
                                 const AVFrame *frame, const AVFrame *next);

#endif /* AVCODEC_HAP_ENC_FRAME_DURATION_H */
