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

/**
 * @file
 * The codec parameters and the extradata come first. Each packet follows as a
 * separator, a byte of flags and its data. With separators in place of sizes,
 * a mutation that inserts bytes spoils one packet and not all that follow.
 */

#ifndef TESTS_FUZZ_PACKETS_H
#define TESTS_FUZZ_PACKETS_H

#include "libavcodec/codec_par.h"
#include "libavcodec/packet.h"
#include "libavformat/avio.h"

enum {
    PACKET_KEY         = 1 << 0,
    PACKET_FLUSH_FIRST = 1 << 1,
    PACKET_CORRUPT     = 1 << 2,
    PACKET_EXTRADATA   = 1 << 3,    ///< not a packet, but new extradata for the next one
};

typedef struct PacketReader {
    const uint8_t *pos, *end;
    int64_t pts;
    int flush_first;                ///< of the packet last read
} PacketReader;

/** Sets all but the codec's type and ID. */
int packets_read_header(PacketReader *reader, const uint8_t *data, int size, AVCodecParameters *par);

/** @return AVERROR_EOF after the last one */
int packets_read(PacketReader *reader, AVPacket *pkt);

void packets_write_header(AVIOContext *pb, const AVCodecParameters *par);
void packets_write(AVIOContext *pb, const AVPacket *pkt);

#endif /* TESTS_FUZZ_PACKETS_H */
