/*
 * Hap encoder: choosing how hard to compress each frame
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

#ifndef AVCODEC_HAP_ENC_RATECONTROL_H
#define AVCODEC_HAP_ENC_RATECONTROL_H

#include "libavcodec/avcodec.h"
#include "libavcodec/rate_limit.h"
#include "options.h"
#include "packet.h"
#include "shrink.h"

/** Zero it before the first use. */
typedef struct HapRateControl {
    HapPacketizer *packetizer;
    enum HapPacker packer;        ///< for frames that are not shrunk
    enum HapPacker shrunk_packer;
    RateLimit limit;
    int min_level;                ///< the shrink level that every frame gets at least, or 0
    int needed_shrinking;         ///< whether the last frame needed more than the lowest level
    int nb_spare_frames;          ///< how many more frames in a row may leave part of their budget unused

    int may_shrink;
    HapShrinker shrinker;
} HapRateControl;

int ff_hap_rate_control_init(HapRateControl *rc, AVCodecContext *avctx, const HapEncOptions *options,
                             HapPacketizer *packetizer);

/**
 * Compress the block encoder's textures as the options ask, and leave the result in the packetizer.
 *
 * @param seconds how long the frame is shown, or 0 if that is unknown
 * @return the packet's size, or an error
 */
int ff_hap_rate_control_frame(HapRateControl *rc, AVCodecContext *avctx, AVRational seconds);

/** This also reports the data rate, if the shrink or rate_limit option was set. */
void ff_hap_rate_control_uninit(HapRateControl *rc, AVCodecContext *avctx);

#endif /* AVCODEC_HAP_ENC_RATECONTROL_H */
