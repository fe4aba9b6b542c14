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
    const uint8_t *in_packet;   ///< the blocks, if they lie whole in the packet

    /* Set by ff_hap_plan_unpacking() */
    const uint8_t *data;        ///< the blocks, once the jobs have run
    uint8_t *destination;       ///< where the jobs write them, or NULL if there are no jobs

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

    /* Framings that not every player reads. They are known once the chunks are listed. */
    int has_draft_framing;
    int has_needless_long_header;

    int is_quiet;                           ///< set by the caller, to log nothing
    const uint8_t *packet_data;
    int64_t packet_position;
    void *logctx;
} HapFrame;

/** Find a packet's textures and its variant. */
int ff_hap_parse_textures(HapFrame *frame, const AVPacket *pkt, void *logctx);

/** Read the textures' chunk tables, and check that they fill the picture. */
int ff_hap_parse_chunks(HapFrame *frame, int width, int height);

/** Write a chunk to its place in a texture, and to no other byte. It logs nothing. */
int ff_hap_unpack_chunk(const HapChunk *chunk, uint8_t *texture);

/** @return AVERROR_INVALIDDATA */
int ff_hap_report_corrupt_chunk(const HapFrame *frame, const HapTexture *tex, int index);

/**
 * Decide where the textures go.
 *
 * @param destinations room for each texture. With NULL, those that lie whole in the packet stay there,
 *                     and the others go to the frame's own buffers.
 * @return the number of jobs for ff_hap_run_unpacking_job(), which may be 0, or an error
 */
int ff_hap_plan_unpacking(HapFrame *frame, uint8_t *const *destinations);

/** Jobs may run in any order, on any threads. */
void ff_hap_run_unpacking_job(HapFrame *frame, int job);

/** After the last job: report the first one that failed. */
int ff_hap_check_unpacked(const HapFrame *frame);

void ff_hap_frame_uninit(HapFrame *frame);

#endif /* AVCODEC_HAP_PARSE_H */
