/*
 * Hap encoder: from textures to a packet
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
#ifndef AVCODEC_HAP_ENC_PACKET_H
#define AVCODEC_HAP_ENC_PACKET_H

#include "libavcodec/avcodec.h"
#include "libavcodec/hap/write.h"
#include "block_encode.h"

/** Zero it before the first use. */
typedef struct HapPacketizer {
    const HapBlockEncoder *encoder;
    HapSourceTexture textures[HAP_MAX_TEXTURES]; ///< the block encoder's
    int nb_textures;
    HapWriter writer;
    int nb_jobs;
    int can_reuse_pieces;     ///< whether the writer holds the previous frame's textures, as the quick packer left them
} HapPacketizer;

void ff_hap_packetizer_init(HapPacketizer *p, const HapBlockEncoder *encoder, int nb_chunks);

/**
 * Compress a frame on the context's threads. Rate control may do this several times.
 *
 * @param textures p->textures, or shrunk versions of them
 * @return the size that the packet would have, or an error
 */
int ff_hap_pack_textures(HapPacketizer *p, AVCodecContext *avctx, const HapSourceTexture *textures,
                         enum HapPacker packer);

/** @param size what the last ff_hap_pack_textures() returned */
int ff_hap_write_packet(HapPacketizer *p, AVCodecContext *avctx, AVPacket *pkt, int size);

void ff_hap_packetizer_uninit(HapPacketizer *p);

#endif /* AVCODEC_HAP_ENC_PACKET_H */
