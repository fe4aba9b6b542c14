/*
 * H2O video packets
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

#ifndef AVCODEC_H2O_PACKET_H
#define AVCODEC_H2O_PACKET_H

#include <stdint.h>

#include "h2o.h"

typedef struct H2OPayload {
    const uint8_t *data; ///< NULL when the frame has no such payload
    int size;
} H2OPayload;

typedef struct H2OPacket {
    int is_start;
    H2OPayload state;
    H2OPayload payloads[H2O_NB_VIDEO_PAYLOADS];
} H2OPacket;

/** Find the payloads in a packet, to which they then point. */
int ff_h2o_split_packet(void *logctx, H2OPacket *packet, const uint8_t *data, int size);

int ff_h2o_packet_size(const H2OPacket *packet);

/** Write the ff_h2o_packet_size() bytes of a packet. */
void ff_h2o_join_packet(uint8_t *dst, const H2OPacket *packet);

#endif /* AVCODEC_H2O_PACKET_H */
