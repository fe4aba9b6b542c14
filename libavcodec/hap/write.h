/*
 * Hap frame writer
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
 * Wraps textures in the published framing. For each frame:
 * ff_hap_writer_begin(), ff_hap_writer_compress() for each job on any
 * threads, ff_hap_writer_size(), then ff_hap_writer_output().
 */

#ifndef AVCODEC_HAP_WRITE_H
#define AVCODEC_HAP_WRITE_H

#include <stddef.h>
#include <stdint.h>

#include "variant.h"

#define HAP_MAX_WRITTEN_CHUNKS 64

typedef struct HapSourceTexture {
    enum HapTextureType type;
    const uint8_t *data;    ///< must stay valid until the frame is output
    int size;               ///< a positive number of whole blocks, in bytes
    int nb_chunks;          ///< from 1 to HAP_MAX_WRITTEN_CHUNKS; cut to the number of blocks
} HapSourceTexture;

typedef struct HapWrittenChunk {
    const uint8_t *data;
    int size;
    int is_snappy;
    size_t scratch_offset;
} HapWrittenChunk;

/** Zero it before the first use. */
typedef struct HapWriter {
    HapSourceTexture textures[HAP_MAX_TEXTURES];
    int nb_textures;
    HapWrittenChunk chunks[HAP_MAX_TEXTURES * HAP_MAX_WRITTEN_CHUNKS];
    uint8_t *scratch;
    unsigned scratch_size;
} HapWriter;

/**
 * Start a frame, with the colour texture first. The textures' data is not read yet.
 *
 * @param snappy whether to compress; without libsnappy it has no effect
 * @return the number of compression jobs, which is 0 for a stored frame, or an error
 */
int ff_hap_writer_begin(HapWriter *w, const HapSourceTexture *textures,
                        int nb_textures, int snappy);

/** Compress one chunk. One that does not shrink stays stored. */
void ff_hap_writer_compress(HapWriter *w, int job);

/** @return the size of the frame, or AVERROR(ERANGE) if no packet can hold it */
int ff_hap_writer_size(const HapWriter *w);

/** Write the ff_hap_writer_size() bytes of the frame. */
void ff_hap_writer_output(const HapWriter *w, uint8_t *dst);

void ff_hap_writer_uninit(HapWriter *w);

#endif /* AVCODEC_HAP_WRITE_H */
