/*
 * OggUVS packets between libavformat and libavcodec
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

#ifndef AVCODEC_UVS_PACKET_H
#define AVCODEC_UVS_PACKET_H

#include "libavutil/macros.h"

#include "libavcodec/packet.h"

#include "header.h"

/*
 * The demuxer reports damage by flagging the next frame as corrupt. If the file
 * ends first, it sends a packet that holds no frame: the damage marker. That has
 * one byte, because avcodec_send_packet() refuses an empty packet.
 */
#define UVS_MARKER_SIZE  1
#define UVS_MARKER_FLAGS (AV_PKT_FLAG_CORRUPT | AV_PKT_FLAG_DISCARD)

static inline int ff_uvs_is_damage_marker(const AVPacket *pkt)
{
    return pkt->size == UVS_MARKER_SIZE && (pkt->flags & UVS_MARKER_FLAGS) == UVS_MARKER_FLAGS;
}

/** The size of the smallest packet that holds a frame. */
static inline int ff_uvs_min_frame_size(const UVSHeader *h)
{
    return FFMAX(h->min_field_size[0], h->min_field_size[1]) * h->nb_fields;
}

#endif /* AVCODEC_UVS_PACKET_H */
