/*
 * Hap frame parser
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

#ifndef AVCODEC_HAP_PARSE_H
#define AVCODEC_HAP_PARSE_H

#include <stdint.h>

#include "libavcodec/packet.h"
#include "variant.h"

typedef struct HapChunk {
    const uint8_t *data;
    int size;
    int is_snappy;
    int texture_offset;
    int unpacked_size;
    int unpack_error;
} HapChunk;

typedef struct HapTexture {
    enum HapTextureType type;
    const uint8_t *section;     ///< with its header
    int section_size;

    /* Set by ff_hap_parse_chunks() */
    int size;                   ///< unpacked
    HapChunk *chunks;
    int nb_chunks;
    const uint8_t *data;        ///< the blocks, once ff_hap_unpack_chunk() has run

    unsigned chunks_allocated;
    uint8_t *buffer;
    unsigned buffer_allocated;
} HapTexture;

/**
 * A checked frame, which points into its packet.
 * Zero it before the first use, and reuse it to keep its buffers.
 */
typedef struct HapFrame {
    const HapVariant *variant;
    HapTexture textures[HAP_MAX_TEXTURES];  ///< colour first
    int nb_textures;

    const AVPacket *pkt;
    void *logctx;
} HapFrame;

/** Find a packet's textures and its variant. */
int ff_hap_parse_textures(HapFrame *frame, const AVPacket *pkt, void *logctx);

/**
 * Read the textures' chunk tables, check that they fill the picture,
 * and allocate what unpacking needs.
 *
 * @return the number of jobs for ff_hap_unpack_chunk(), which is 0 if the
 *         textures lie whole in the packet, or an error
 */
int ff_hap_parse_chunks(HapFrame *frame, int width, int height);

/** Jobs may run in any order, on any threads. */
void ff_hap_unpack_chunk(HapFrame *frame, int job);

/** After the last job: report the first one that failed. */
int ff_hap_check_unpacked(const HapFrame *frame);

void ff_hap_frame_uninit(HapFrame *frame);

#endif /* AVCODEC_HAP_PARSE_H */
