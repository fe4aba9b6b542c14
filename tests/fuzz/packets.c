/*
 * A stream's packets as a fuzz input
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

#include <string.h>

#include "libavcodec/defs.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "packets.h"

#define HEADER_SIZE    12
#define SEPARATOR      "~PKT"
#define SEPARATOR_SIZE 4
#define MAX_PACKETS    256

/** Move past the next separator. @return the size of the data before it */
static int next_part(PacketReader *reader)
{
    const uint8_t *start = reader->pos, *pos = start;

    while ((pos = memchr(pos, SEPARATOR[0], reader->end - pos))) {
        if (reader->end - pos >= SEPARATOR_SIZE && AV_RN32(pos) == AV_RN32(SEPARATOR)) {
            reader->pos = pos + SEPARATOR_SIZE;
            return pos - start;
        }
        pos++;
    }
    reader->pos = reader->end;
    return reader->end - start;
}

int packets_read_header(PacketReader *reader, const uint8_t *data, int size, AVCodecParameters *par)
{
    int extradata_size;

    if (size < HEADER_SIZE)
        return AVERROR_EOF;
    par->width       = AV_RL16(data);
    par->height      = AV_RL16(data + 2);
    par->codec_tag   = AV_RL32(data + 4);
    par->sample_rate = AV_RL16(data + 8);
    par->bits_per_coded_sample = data[10];
    if (data[11])
        av_channel_layout_default(&par->ch_layout, data[11]);

    *reader = (PacketReader){ .pos = data + HEADER_SIZE, .end = data + size };
    extradata_size = next_part(reader);
    if (extradata_size) {
        par->extradata = av_mallocz(extradata_size + AV_INPUT_BUFFER_PADDING_SIZE);
        if (!par->extradata)
            return AVERROR(ENOMEM);
        memcpy(par->extradata, data + HEADER_SIZE, extradata_size);
        par->extradata_size = extradata_size;
    }
    return 0;
}

/** @return the part's flags */
static int read_part(PacketReader *reader, const uint8_t **data, int *size)
{
    int flags;

    if (reader->pos == reader->end)
        return AVERROR_EOF;
    flags = *reader->pos++;
    *data = reader->pos;
    *size = next_part(reader);
    return flags;
}

int packets_read(PacketReader *reader, AVPacket *pkt)
{
    const uint8_t *data, *extradata = NULL;
    int flags, size, extradata_size, ret;

    av_packet_unref(pkt);
    while ((flags = read_part(reader, &data, &size)) >= 0 && (flags & PACKET_EXTRADATA || !size)) {
        extradata      = flags & PACKET_EXTRADATA ? data : NULL;
        extradata_size = size;
    }
    if (flags < 0 || reader->pts == MAX_PACKETS)
        return AVERROR_EOF;

    ret = av_new_packet(pkt, size);
    if (ret < 0)
        return ret;
    memcpy(pkt->data, data, size);
    pkt->pts   = reader->pts++;
    pkt->flags = (flags & PACKET_KEY     ? AV_PKT_FLAG_KEY     : 0) |
                 (flags & PACKET_CORRUPT ? AV_PKT_FLAG_CORRUPT : 0);
    reader->flush_first = flags & PACKET_FLUSH_FIRST;

    if (extradata) {
        uint8_t *side = av_packet_new_side_data(pkt, AV_PKT_DATA_NEW_EXTRADATA, extradata_size);

        if (!side)
            return AVERROR(ENOMEM);
        memcpy(side, extradata, extradata_size);
    }
    return 0;
}

void packets_write_header(AVIOContext *pb, const AVCodecParameters *par)
{
    avio_wl16(pb, par->width);
    avio_wl16(pb, par->height);
    avio_wl32(pb, par->codec_tag);
    avio_wl16(pb, par->sample_rate);
    avio_w8(pb, par->bits_per_coded_sample);
    avio_w8(pb, par->ch_layout.nb_channels);
    avio_write(pb, par->extradata, par->extradata_size);
}

static void write_part(AVIOContext *pb, int flags, const uint8_t *data, int size)
{
    avio_write(pb, SEPARATOR, SEPARATOR_SIZE);
    avio_w8(pb, flags);
    avio_write(pb, data, size);
}

void packets_write(AVIOContext *pb, const AVPacket *pkt)
{
    size_t size;
    const uint8_t *extradata = av_packet_get_side_data(pkt, AV_PKT_DATA_NEW_EXTRADATA, &size);

    if (extradata)
        write_part(pb, PACKET_EXTRADATA, extradata, size);
    write_part(pb, pkt->flags & AV_PKT_FLAG_KEY ? PACKET_KEY : 0, pkt->data, pkt->size);
}
