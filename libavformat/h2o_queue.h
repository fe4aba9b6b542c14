/*
 * H2O muxer: packets that wait for their frame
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

#ifndef AVFORMAT_H2O_QUEUE_H
#define AVFORMAT_H2O_QUEUE_H

#include <limits.h>

#include "libavutil/error.h"
#include "libavutil/fifo.h"

#include "libavcodec/packet.h"

static inline AVFifo *h2o_queue_alloc(void)
{
    AVFifo *queue = av_fifo_alloc2(16, sizeof(AVPacket *), AV_FIFO_FLAG_AUTO_GROW);

    if (queue)
        av_fifo_auto_grow_limit(queue, INT_MAX / sizeof(AVPacket *));
    return queue;
}

static inline int h2o_queue_add(AVFifo *queue, const AVPacket *pkt)
{
    AVPacket *copy = av_packet_clone(pkt);
    const int ret = copy ? av_fifo_write(queue, &copy, 1) : AVERROR(ENOMEM);

    if (ret < 0)
        av_packet_free(&copy);
    return ret;
}

/** @return the oldest packet, which stays in the queue, or NULL */
static inline AVPacket *h2o_queue_first(const AVFifo *queue)
{
    AVPacket *pkt;

    return av_fifo_peek(queue, &pkt, 1, 0) < 0 ? NULL : pkt;
}

static inline void h2o_queue_drop(AVFifo *queue)
{
    AVPacket *pkt;

    if (av_fifo_read(queue, &pkt, 1) >= 0)
        av_packet_free(&pkt);
}

static inline void h2o_queue_free(AVFifo **queue)
{
    while (*queue && av_fifo_can_read(*queue))
        h2o_queue_drop(*queue);
    av_fifo_freep2(queue);
}

#endif /* AVFORMAT_H2O_QUEUE_H */
