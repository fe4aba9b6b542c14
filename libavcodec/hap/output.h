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
#ifndef AVCODEC_HAP_OUTPUT_H
#define AVCODEC_HAP_OUTPUT_H

#include "libavcodec/avcodec.h"
#include "textures.h"
#include "write.h"

/** Zero it before the first use. */
typedef struct HapOutput {
    HapSourceTexture textures[HAP_MAX_TEXTURES];
    int nb_textures;
    enum HapPacker packer;
    HapWriter writer;
    int nb_jobs;
} HapOutput;

int ff_hap_output_init(HapOutput *out, AVCodecContext *avctx, const HapTextureEncoder *encoder,
                       int nb_chunks, int use_snappy);

/** Make a packet of the encoder's textures, on the context's threads. */
int ff_hap_output_packet(HapOutput *out, AVCodecContext *avctx, AVPacket *pkt);

void ff_hap_output_uninit(HapOutput *out, AVCodecContext *avctx);

#endif /* AVCODEC_HAP_OUTPUT_H */
