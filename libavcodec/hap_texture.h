/*
 * The textures in a Hap packet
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
 * Gives a Hap packet's compressed textures to a program that draws them with a GPU. No decoder is
 * needed, and no pixel is decoded. doc/examples/hap_texture.c is a player that is built on this.
 *
 * Only libavcodec allocates these structs, and fields may be added to their ends. All fields are
 * read-only.
 */

#ifndef AVCODEC_HAP_TEXTURE_H
#define AVCODEC_HAP_TEXTURE_H

#include <stddef.h>
#include <stdint.h>

#include "packet.h"

/** These are also the values of AVCodecContext.profile, which avcodec_profile_name() names. */
enum AVHapVariant {
    AV_HAP_VARIANT_HAP,         ///< BC1. It is opaque, so ignore the alpha of BC1's three-colour mode
    AV_HAP_VARIANT_ALPHA,       ///< BC3
    AV_HAP_VARIANT_Q,           ///< BC3 with scaled YCoCg
    AV_HAP_VARIANT_Q_ALPHA,     ///< BC3 with scaled YCoCg, and then BC4 with the alpha
    AV_HAP_VARIANT_ALPHA_ONLY,  ///< BC4
    AV_HAP_VARIANT_R,           ///< BC7
    AV_HAP_VARIANT_HDR,         ///< BC6H, whose sign may change from frame to frame
};

enum AVHapBlockFormat {
    AV_HAP_BLOCK_BC1,           ///< DXT1
    AV_HAP_BLOCK_BC3,           ///< DXT5
    AV_HAP_BLOCK_BC4,           ///< unsigned RGTC1
    AV_HAP_BLOCK_BC6H_UNSIGNED,
    AV_HAP_BLOCK_BC6H_SIGNED,
    AV_HAP_BLOCK_BC7,
};

/**
 * Blocks of 4x4 pixels, left to right and then down, with no gap between rows. The picture starts at the
 * top left, and may end inside the last blocks.
 */
typedef struct AVHapTexture {
    enum AVHapBlockFormat format;

    /**
     * Nonzero if red, green, blue and alpha hold Co, Cg, their scale and Y, which a shader
     * must convert to RGB.
     */
    int is_scaled_ycocg;

    int width_in_blocks, height_in_blocks;

    /** The bytes in all the blocks. */
    size_t size;

    /**
     * The blocks inside the packet's data, at any alignment, if they are stored there without
     * compression. Otherwise NULL, and av_hap_unpack() gives them.
     */
    const uint8_t *data;

    /** The number of parts that av_hap_unpack() can unpack side by side, which is at least 1. */
    int nb_chunks;
} AVHapTexture;

typedef struct AVHapFrame {
    enum AVHapVariant variant;

    /** 0 unless the last call of av_hap_frame_parse() succeeded. */
    int nb_textures;

    /** The colour comes first. */
    const AVHapTexture *const *textures;
} AVHapFrame;

/** @return an empty frame, to be reused for any number of packets, or NULL */
AVHapFrame *av_hap_frame_alloc(void);

/** Free a frame, which may be NULL, and set the pointer to NULL. */
void av_hap_frame_free(AVHapFrame **frame);

/**
 * Check a packet's framing, and describe its textures in place of the frame's earlier ones. This
 * allocates only if a texture has more chunks than any before it.
 *
 * @param pkt     The frame points into its data, and takes no reference: keep the data for as long as
 *                you use the textures. It needs no padding.
 * @param width   the picture's width in pixels, from the container
 * @param height  likewise
 * @param log_ctx for av_log(), here and in av_hap_unpack(); may be NULL
 * @return 0, AVERROR_INVALIDDATA for a damaged packet, AVERROR(EINVAL) for an impossible size, or
 *         AVERROR(ENOMEM)
 */
int av_hap_frame_parse(AVHapFrame *frame, const AVPacket *pkt, int width, int height, void *log_ctx);

#define AV_HAP_ALL_CHUNKS (-1)

/**
 * Write a texture's blocks to dst. This allocates nothing, and calls for different chunks or different
 * buffers may run at the same time.
 *
 * Snappy reads back what it has written, which is very slow in write-combined memory. So map an upload
 * buffer for reading too, or choose a host-cached memory type.
 *
 * @param texture  an index into frame->textures
 * @param chunk    AV_HAP_ALL_CHUNKS, or the index of one. A chunk touches only its own part of dst.
 * @param dst      the start of the whole texture, whichever the chunk, at any alignment
 * @param dst_size at least the texture's size. Nothing is written beyond the texture.
 * @return 0, AVERROR(EINVAL) for a wrong index or too small a buffer, or AVERROR_INVALIDDATA for
 *         damaged data, which leaves dst partly written
 */
int av_hap_unpack(const AVHapFrame *frame, int texture, int chunk, uint8_t *dst, size_t dst_size);

#endif /* AVCODEC_HAP_TEXTURE_H */
