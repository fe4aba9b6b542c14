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

enum TexturePreset {
    TEXTURE_PRESET_FAST,
    TEXTURE_PRESET_NORMAL,
    TEXTURE_PRESET_BEST,
};

/**
 * Encode a row of whole 4x4 blocks. Each block depends on its own pixels only.
 *
 * @param dst       receives nb_blocks blocks, with no alignment
 * @param src       four rows of 4 * nb_blocks pixels, aligned to a component:
 *                  rgba, or for BC6H native-endian rgbaf16 of any bit pattern
 * @param stride    bytes from one row of src to the next, possibly negative
 * @param nb_blocks at least 1
 */
typedef void (*TextureEncodeFunc)(uint8_t *dst, const uint8_t *src, ptrdiff_t stride,
                                 int nb_blocks, enum TexturePreset preset);

typedef struct TextureEncDSPContext {
    TextureEncodeFunc bc1;
    TextureEncodeFunc bc3;
    TextureEncodeFunc ycocg; ///< BC3 that holds scaled YCoCg
    TextureEncodeFunc bc4;   ///< of the alpha component
} TextureEncDSPContext;

void ff_texture_encdsp_init(TextureEncDSPContext *c);
void ff_texture_encdsp_init_sse4(TextureEncDSPContext *c);
void ff_texture_encdsp_init_avx2(TextureEncDSPContext *c);

#endif /* AVCODEC_TEXTURE_ENC_DSP_H */
