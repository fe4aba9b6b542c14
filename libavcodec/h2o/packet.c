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

#include "libavutil/error.h"
#include "libavutil/log.h"

#include "libavcodec/bytestream.h"

#include "packet.h"

static int get_payload(void *logctx, GetByteContext *gb, H2OPayload *payload, int flag)
{
    const int left = bytestream2_get_bytes_left(gb) - H2O_SIZE_FIELD;

    if (left < 0 || bytestream2_peek_le32u(gb) > left) {
        av_log(logctx, AV_LOG_ERROR, "Payload 0x%02X at byte %d passes the end of its packet\n",
               flag, bytestream2_tell(gb));
        return AVERROR_INVALIDDATA;
    }
    payload->size = bytestream2_get_le32u(gb);
    payload->data = gb->buffer;
    bytestream2_skipu(gb, payload->size);
    return 0;
}

int ff_h2o_split_packet(void *logctx, H2OPacket *packet, const uint8_t *data, int size)
{
    GetByteContext gb;
    int flags, ret = 0;

    if (size < 1 || size > H2O_MAX_PACKET_SIZE) {
        av_log(logctx, AV_LOG_ERROR, "No frame can have a packet of %d bytes\n", size);
        return AVERROR_INVALIDDATA;
    }
    bytestream2_init(&gb, data, size);
    flags   = bytestream2_get_byteu(&gb);
    *packet = (H2OPacket) { .is_start = !!(flags & H2O_PACKET_START) };

    if (flags & H2O_PACKET_STATE)
        ret = get_payload(logctx, &gb, &packet->state, H2O_PACKET_STATE);
    for (int type = 0; type < H2O_NB_VIDEO_PAYLOADS && ret >= 0; type++)
        if (flags & h2o_payload_flag(type))
            ret = get_payload(logctx, &gb, &packet->payloads[type], h2o_payload_flag(type));
    return ret;
}

int ff_h2o_packet_size(const H2OPacket *packet)
{
    int size = 1 + (packet->state.data ? H2O_SIZE_FIELD + packet->state.size : 0);

    for (int type = 0; type < H2O_NB_VIDEO_PAYLOADS; type++)
        if (packet->payloads[type].data)
            size += H2O_SIZE_FIELD + packet->payloads[type].size;
    return size;
}

/* Returns the flag if there is such a payload. */
static int put_payload(uint8_t **dst, const H2OPayload *payload, int flag)
{
    if (!payload->data)
        return 0;
    bytestream_put_le32(dst, payload->size);
    bytestream_put_buffer(dst, payload->data, payload->size);
    return flag;
}

void ff_h2o_join_packet(uint8_t *dst, const H2OPacket *packet)
{
    uint8_t *flags = dst++;

    *flags  = packet->is_start ? H2O_PACKET_START : 0;
    *flags |= put_payload(&dst, &packet->state, H2O_PACKET_STATE);
    for (int type = 0; type < H2O_NB_VIDEO_PAYLOADS; type++)
        *flags |= put_payload(&dst, &packet->payloads[type], h2o_payload_flag(type));
}
