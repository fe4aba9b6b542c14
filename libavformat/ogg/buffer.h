/*
 * Handing an Ogg stream's buffer to a packet, in place of a copy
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

#ifndef AVFORMAT_OGG_BUFFER_H
#define AVFORMAT_OGG_BUFFER_H

#include "libavutil/buffer.h"

#include "libavcodec/packet.h"

#include "libavformat/oggdec.h"

/** Make a pool for the buffers that packets give back. Free it with av_buffer_pool_uninit(). */
AVBufferPool *ff_ogg_spare_buffers(void);

/**
 * Give a packet the buffer in which its stream assembled it, and the stream a spare.
 * @param pkt       has just been read, has no buffer, and starts at os->buf
 * @param capacity  how many bytes the packet must be able to hold, without the padding, which is not cleared
 */
int ff_ogg_hand_over_buffer(AVBufferPool *spares, struct ogg_stream *os, AVPacket *pkt, int capacity);

#endif /* AVFORMAT_OGG_BUFFER_H */
