/*
 * Writing Ogg packets in order of time, in bounded memory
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

#ifndef AVFORMAT_OGG_QUEUE_H
#define AVFORMAT_OGG_QUEUE_H

#include <stdint.h>

#include "libavformat/avformat.h"

/**
 * Each packet ends a page, and the pages of all streams follow the times at
 * which their packets end. A stream's newest packet waits for the next, as only
 * then is it known not to be the last. When too much piles up behind it, it is
 * written, provided that its stream can still be marked as ended afterwards.
 * Otherwise the packets of the other streams go ahead of it.
 */
typedef struct OggQueue OggQueue;

typedef struct OggQueuePacket {
    AVBufferRef *buf;
    const uint8_t *data;
    int size;
    int64_t granule;
    int64_t end;
    AVRational time_base; ///< of end
} OggQueuePacket;

OggQueue *ff_ogg_queue_alloc(AVFormatContext *s);
void ff_ogg_queue_free(OggQueue **queue);

/**
 * @param sequence           the number of the stream's next page
 * @param empty_packet_ends  whether its codec allows an empty last packet
 */
void ff_ogg_queue_start_stream(OggQueue *queue, int stream_index, uint32_t serial,
                               uint32_t sequence, int empty_packet_ends);

/** Add a packet, taking a new reference to its buffer, and write those that are due. */
int ff_ogg_queue_put(OggQueue *queue, int stream_index, const OggQueuePacket *packet);

/** Move the end of a stream's newest packet, if that has not been written. */
void ff_ogg_queue_retime(OggQueue *queue, int stream_index, int64_t granule);

int ff_ogg_queue_flush(OggQueue *queue, int end_of_file);

#endif /* AVFORMAT_OGG_QUEUE_H */
