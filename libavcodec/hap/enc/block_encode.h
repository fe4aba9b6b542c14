/*
 * Hap encoder: filling a frame's textures with blocks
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

#ifndef AVCODEC_HAP_ENC_BLOCK_ENCODE_H
#define AVCODEC_HAP_ENC_BLOCK_ENCODE_H

#include <stdatomic.h>

#include "libavcodec/avcodec.h"
#include "libavcodec/texture/enc/dsp.h"
#include "block_reuse.h"
#include "input.h"
#include "libavcodec/hap/variant.h"

typedef struct HapEncTexture {
    enum HapTextureType type;
    uint8_t *data; ///< others must not write to it, as unchanged blocks stay for the next frame
    int size;
} HapEncTexture;

/** Zero it before the first use. */
typedef struct HapBlockEncoder {
    const HapInput *input;
    enum TexturePreset preset;
    HapEncTexture textures[HAP_MAX_TEXTURES];
    int nb_textures;
    int reuses_blocks;
    HapBlockReuse reuse;

    /** This is set once any pixel is not opaque. */
    atomic_int saw_transparency;
} HapBlockEncoder;

/**
 * @param is_signed    for Hap HDR
 * @param reuse_blocks whether to keep a copy of each frame, and encode only what changes
 */
int ff_hap_block_encoder_init(HapBlockEncoder *enc, const HapInput *input, enum TexturePreset preset,
                              int is_signed, int reuse_blocks);

/** Encode the input's frame on the context's threads. */
int ff_hap_encode_blocks(HapBlockEncoder *enc, AVCodecContext *avctx);

void ff_hap_block_encoder_uninit(HapBlockEncoder *enc);

#endif /* AVCODEC_HAP_ENC_BLOCK_ENCODE_H */
