/*
 * RPZA encoder: choosing keyframes and shrink levels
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

#ifndef AVCODEC_RPZA_ENC_RATECONTROL_H
#define AVCODEC_RPZA_ENC_RATECONTROL_H

#include "libavcodec/avcodec.h"
#include "libavcodec/rate_limit.h"
#include "budget.h"
#include "options.h"
#include "picture.h"

/** Zero it before the first use. */
typedef struct RPZARateControl {
    const RPZAEncOptions *options;
    RPZAPicture *picture;
    int key_interval;  ///< INT_MAX if only the first frame is a keyframe
    int next_keyframe; ///< in how many frames one is due, or INT_MAX

    RateLimit limit;
    RPZAHistory history;
    int keyframe_size; ///< what the shown picture would take as a keyframe; known only under a limit
    int level;         ///< of the latest result
    int settled_level; ///< the level to which still areas were last allowed to improve
} RPZARateControl;

void ff_rpza_rate_control_init(RPZARateControl *rc, const AVCodecContext *avctx, const RPZAEncOptions *options,
                               RPZAPicture *picture);

/**
 * Code the picture's input as the options ask, and put it in a packet.
 *
 * @param seconds how long the frame is shown, or 0 if that is unknown
 */
int ff_rpza_rate_control_frame(RPZARateControl *rc, AVCodecContext *avctx, AVPacket *pkt, AVRational seconds);

/** Report the data rate, if the shrink or rate_limit option was set. */
void ff_rpza_rate_control_report(const RPZARateControl *rc, AVCodecContext *avctx);

#endif /* AVCODEC_RPZA_ENC_RATECONTROL_H */
