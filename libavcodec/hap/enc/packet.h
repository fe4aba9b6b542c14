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
#include "shrink.h"
#include "block_encode.h"
#include "libavcodec/hap/write.h"

/** The encoder's options for smaller files. */
typedef struct HapSizeOptions {
    int shrink;
    int64_t rate_limit; ///< in bits per second, or 0 for none
} HapSizeOptions;

/** Zero it before the first use. */
typedef struct HapOutput {
    const HapTextureEncoder *encoder;
    HapSizeOptions options;
    HapSourceTexture textures[HAP_MAX_TEXTURES];
    int nb_textures;
    enum HapPacker packer;
    HapWriter writer;
    int nb_jobs;
    int can_reuse_pieces; ///< whether the writer holds the previous frame, as the quick packer left it

    int can_shrink;
    HapShrinker shrinker;
    int level; ///< of the last frame that was shrunk, where the next search starts
    int has_warned, has_warned_of_duration;

    int64_t nb_frames;
    int64_t total_bytes;
    double total_seconds, peak_rate;
} HapOutput;

int ff_hap_output_init(HapOutput *out, AVCodecContext *avctx, const HapTextureEncoder *encoder,
                       int nb_chunks, int use_snappy, const HapSizeOptions *options);

/**
 * Make a packet of the encoder's textures, on the context's threads.
 * @param seconds how long the frame is shown, or 0 if that is unknown
 */
int ff_hap_output_packet(HapOutput *out, AVCodecContext *avctx, AVPacket *pkt, AVRational seconds);

/** This reports the data rate, if an option for smaller files was set. */
void ff_hap_output_uninit(HapOutput *out, AVCodecContext *avctx);

#endif /* AVCODEC_HAP_ENC_PACKET_H */
