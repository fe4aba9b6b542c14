/*
 * Texture encoding: block kernels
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

#ifndef AVCODEC_TEXTURE_ENC_DSP_H
#define AVCODEC_TEXTURE_ENC_DSP_H

#include <stddef.h>
#include <stdint.h>

#include "libavutil/mem_internal.h"

#define TEXTURE_STRIP_BLOCKS  64
#define TEXTURE_FRACTION_BITS 6
#define TEXTURE_CODE_UNIT     (1 << TEXTURE_FRACTION_BITS) ///< sample units per 8-bit code value
#define TEXTURE_MAX_SAMPLE    (255 * TEXTURE_CODE_UNIT)

/** A row of 4x4 blocks, short enough to stay in the L1 cache. Samples are fixed-point 8-bit code values. */
typedef struct TextureStrip {
    /** Indexed by [channel, in RGBA order][row][column]. Values range from 0 to TEXTURE_MAX_SAMPLE. */
    DECLARE_ALIGNED(64, int16_t, samples)[4][4][4 * TEXTURE_STRIP_BLOCKS];
} TextureStrip;

enum TexturePreset {
    TEXTURE_PRESET_FAST,
    TEXTURE_PRESET_NORMAL,
    TEXTURE_PRESET_BEST,
    TEXTURE_PRESET_ULTRAFAST,
    TEXTURE_NB_PRESETS
};

/**
 * Encode the first blocks of a strip. A block's bytes depend on its own samples
 * alone. Later blocks, and channels that the format lacks, need not be set.
 *
 * @param dst       receives nb_blocks blocks, with no alignment
 * @param nb_blocks from 1 to TEXTURE_STRIP_BLOCKS
 */
typedef void (*TextureEncodeFunc)(uint8_t *dst, const TextureStrip *strip, int nb_blocks,
                                  enum TexturePreset preset);

/**
 * Encode a row of blocks from half floats.
 *
 * @param src       four rows of 4 * nb_blocks pixels in native-endian rgbaf16,
 *                  of any bit pattern and aligned to a component
 * @param stride    bytes from one row of src to the next, possibly negative
 * @param nb_blocks at least 1
 */
typedef void (*TextureEncodeHalfFunc)(uint8_t *dst, const uint8_t *src, ptrdiff_t stride,
                                      int nb_blocks, enum TexturePreset preset);

typedef struct TextureEncDSPContext {
    /**
     * Fill the first blocks of a strip from four rows of 4 * nb_blocks rgba pixels.
     * @return whether they are all opaque
     */
    int (*load_rgba)(TextureStrip *strip, const uint8_t *src, ptrdiff_t stride, int nb_blocks);

    /* The formats with alpha reproduce an alpha of 0 or 255 exactly. */
    TextureEncodeFunc bc1;   ///< encodes RGB
    TextureEncodeFunc bc3;   ///< encodes RGBA
    TextureEncodeFunc ycocg; ///< encodes RGB as scaled YCoCg in a BC3 block
    TextureEncodeFunc bc4;   ///< encodes the alpha channel
    TextureEncodeFunc bc7;   ///< encodes RGBA; a block of one 8-bit colour is reproduced exactly

    /**
     * Indexed by is_signed. NaN is encoded as 0 and infinity as the largest finite value. The unsigned format
     * encodes negative values as 0. A block of one colour is reproduced exactly.
     */
    TextureEncodeHalfFunc bc6h[2];
} TextureEncDSPContext;

void ff_texture_enc_dsp_init(TextureEncDSPContext *c);
void ff_texture_enc_dsp_init_aarch64(TextureEncDSPContext *c);
void ff_texture_enc_dsp_init_x86(TextureEncDSPContext *c);

/**
 * Alpha bleeding: in each block that is partly transparent, give every pixel of alpha 0 the colour of the
 * nearest visible pixel. The invisible colours then no longer pull the endpoints away from the visible ones,
 * and leave no fringe when a GPU filters the texture.
 *
 * A block in which no colour exceeds its alpha is left alone. It may be premultiplied, and then a colour under
 * alpha 0 would be visible.
 */
void ff_texture_bleed_alpha(TextureStrip *strip, int nb_blocks);

#endif /* AVCODEC_TEXTURE_ENC_DSP_H */
