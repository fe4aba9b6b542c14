/*
 * Starting a stream with a true keyframe after a seek: shared state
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

#ifndef AVFORMAT_RESTART_INTERNAL_H
#define AVFORMAT_RESTART_INTERNAL_H

#include <stdint.h>

#include "libavcodec/bsf.h"

#include "avformat.h"

/** Tells a packet from the others of its stream. An edit list can repeat a position, or a time. */
typedef struct RestartPlace {
    int64_t pos, dts;
} RestartPlace;

typedef struct RestartStream {
    AVBSFContext *filter; ///< NULL for a stream that is left alone
    int can_merge;
    int is_at_start;      ///< the next packet is the stream's first
    int has_input, has_output;

    /* For codecs that can merge */
    RestartPlace landing; ///< the first packet after the seek
    int landing_is_marked;
    AVPacket *candidate;  ///< the latest frame before the target, while a nearer one may follow
    AVPacket *first;      ///< the first output if that is no keyframe; looking back adds earlier frames to it
} RestartStream;

static inline RestartPlace restart_place(const AVPacket *pkt)
{
    return (RestartPlace) { .pos = pkt->pos, .dts = pkt->dts };
}

static inline int restart_is_at(const AVPacket *pkt, RestartPlace place)
{
    return pkt->pos == place.pos && pkt->dts == place.dts;
}

/** Marks may be false, so only a stream's first packet goes to a merging filter as a keyframe. */
static inline void restart_set_key(AVPacket *pkt, int is_start)
{
    pkt->flags = (pkt->flags & ~AV_PKT_FLAG_KEY) | (is_start ? AV_PKT_FLAG_KEY : 0);
}

/** @return 0 with the output in pkt, or AVERROR(EAGAIN) if the filter absorbed the packet */
static inline int restart_run_filter(AVBSFContext *filter, AVPacket *pkt)
{
    const int ret = av_bsf_send_packet(filter, pkt);

    if (ret < 0) {
        av_packet_unref(pkt);
        return ret;
    }
    return av_bsf_receive_packet(filter, pkt);
}

/**
 * Merge earlier frames into rs->first until it is a keyframe. This leaves the demuxer anywhere.
 * Input that cannot be read back gets a warning, and is no error.
 */
int ff_restart_look_back(AVFormatContext *s, AVStream *st, RestartStream *rs);

#endif /* AVFORMAT_RESTART_INTERNAL_H */
