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
 * Wraps textures in the published framing. For each frame, call ff_hap_writer_begin(),
 * ff_hap_writer_pack() for each job, ff_hap_writer_size(), and then ff_hap_writer_output() for each
 * job. The jobs of one step may run on any threads, in any order.
 */

#ifndef AVCODEC_HAP_WRITE_H
#define AVCODEC_HAP_WRITE_H

#include <stddef.h>
#include <stdint.h>

#include "snappy/pack.h"
#include "variant.h"

#define HAP_MAX_WRITTEN_CHUNKS 64

enum HapPacker {
    HAP_PACKER_NONE,
    HAP_PACKER_QUICK,       ///< ours for Hap Q photographs; for the rest, libsnappy if the build has it
    HAP_PACKER_GUIDED,      ///< needs the textures' offsets
    HAP_PACKER_THOROUGH,
};

typedef struct HapSourceTexture {
    enum HapTextureType type;
    const uint8_t *data;     ///< must stay valid until the frame is output
    int size;                ///< a positive number of whole blocks, in bytes
    int nb_chunks;           ///< from 1 to HAP_MAX_WRITTEN_CHUNKS; cut to the number of blocks
    const uint16_t *offsets; ///< for ff_hap_snappy_pack_guided(), or NULL
} HapSourceTexture;

typedef struct HapWrittenChunk {
    enum HapTextureType type;
    const uint8_t *data;
    const uint16_t *offsets;
    int size;
    int first_piece, nb_pieces;

    /* Set by ff_hap_writer_size(). */
    int is_snappy;
    int written_size;
} HapWrittenChunk;

/** A job: up to SNAPPY_PIECE_SIZE bytes of a chunk. */
typedef struct HapWrittenPiece {
    const HapWrittenChunk *chunk;
    int start, size;        ///< within the chunk
    const uint8_t *packed;
    int packed_size;
    int frame_offset;
} HapWrittenPiece;

/** Zero it before the first use. */
typedef struct HapWriter {
    HapSourceTexture textures[HAP_MAX_TEXTURES];
    int nb_textures;
    enum HapPacker packer;
    HapWrittenChunk chunks[HAP_MAX_TEXTURES * HAP_MAX_WRITTEN_CHUNKS];
    int nb_chunks;

    HapWrittenPiece *pieces;
    unsigned pieces_size;
    uint8_t *scratch;       ///< SNAPPY_PIECE_ROOM bytes for each piece
    unsigned scratch_size;
    SnappySearch **searches; ///< one for each thread
    int nb_searches;
} HapWriter;

/**
 * Start a frame, with the colour texture first. The textures' data is not read yet.
 *
 * @param nb_threads more than any thread index that ff_hap_writer_pack() will get
 * @return the number of jobs, or an error
 */
int ff_hap_writer_begin(HapWriter *w, const HapSourceTexture *textures, int nb_textures,
                        enum HapPacker packer, int nb_threads);

/**
 * Compress one piece. With HAP_PACKER_NONE the call is optional. With HAP_PACKER_QUICK it is optional
 * if the last frame began with the same arguments and had the same bytes in this piece.
 */
void ff_hap_writer_pack(HapWriter *w, int job, int thread);

/**
 * Lay out the frame. A chunk that did not shrink is stored.
 *
 * @return the size of the frame, or AVERROR(ERANGE) if no packet can hold it
 */
int ff_hap_writer_size(HapWriter *w);

/** Write a job's share of the frame, which starts at dst. */
void ff_hap_writer_output(const HapWriter *w, uint8_t *dst, int job);

void ff_hap_writer_uninit(HapWriter *w);

#endif /* AVCODEC_HAP_WRITE_H */
