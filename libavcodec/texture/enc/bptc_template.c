/*
 * Texture encoding: BC7 and BC6H row kernels, built once for each vector width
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

#ifndef AVCODEC_TEXTURE_ENC_BPTC_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BPTC_TEMPLATE_C

#include "bc6h_search_template.c"
#include "bc7_search_template.c"
#include "dsp.h"

/** Encode NB_LANES blocks. */
typedef void (*EncodeBlocks)(uint8_t *dst, const uint8_t *src, ptrdiff_t stride, enum TexturePreset preset);

/** @param block_width the bytes of src in one row of a block */
LANES_FUNC void encode_bptc_row(uint8_t *dst, const uint8_t *src, ptrdiff_t stride, int nb_blocks,
                                enum TexturePreset preset, EncodeBlocks encode, size_t block_width)
{
    for (; nb_blocks >= NB_LANES; nb_blocks -= NB_LANES) {
        encode(dst, src, stride, preset);
        src += NB_LANES * block_width;
        dst += NB_LANES * BPTC_BLOCK_SIZE;
    }
    if (nb_blocks) {
        uint16_t padded[4][NB_LANES * 4 * 4] = { 0 };
        uint8_t blocks[NB_LANES][BPTC_BLOCK_SIZE];

        for (int y = 0; y < 4; y++)
            memcpy(padded[y], src + y * stride, nb_blocks * block_width);
        encode((uint8_t *)blocks, (const uint8_t *)padded, sizeof(padded[0]), preset);
        memcpy(dst, blocks, nb_blocks * sizeof(blocks[0]));
    }
#ifdef LANES_AVX2
    /* GCC omits this after calls that pass vectors, which slows the caller's SSE code. */
    _mm256_zeroupper();
#endif
}

LANES_FUNC void encode_unsigned_blocks(uint8_t *dst, const uint8_t *src, ptrdiff_t stride, enum TexturePreset preset)
{
    encode_bc6h_blocks(dst, src, stride, preset, 0);
}

LANES_FUNC void encode_signed_blocks(uint8_t *dst, const uint8_t *src, ptrdiff_t stride, enum TexturePreset preset)
{
    encode_bc6h_blocks(dst, src, stride, preset, 1);
}

LANES_FUNC void bc7_row(uint8_t *dst, const TextureStrip *strip, int nb_blocks, enum TexturePreset preset)
{
    for (int first = 0; first < nb_blocks; first += NB_LANES) {
        uint8_t blocks[NB_LANES * BPTC_BLOCK_SIZE];
        Lanes pixels[BPTC_PIXELS];

        load_pixels(pixels, strip, first, nb_blocks - first, 0, 3);
        encode_bc7_blocks(blocks, pixels, preset == TEXTURE_PRESET_ULTRAFAST ? TEXTURE_PRESET_FAST : preset);
        memcpy(dst + first * BPTC_BLOCK_SIZE, blocks, FFMIN(nb_blocks - first, NB_LANES) * BPTC_BLOCK_SIZE);
    }
}

static void bc6h_unsigned_row(uint8_t *dst, const uint8_t *src, ptrdiff_t stride, int nb_blocks,
                              enum TexturePreset preset)
{
    encode_bptc_row(dst, src, stride, nb_blocks, preset, encode_unsigned_blocks, 32);
}

static void bc6h_signed_row(uint8_t *dst, const uint8_t *src, ptrdiff_t stride, int nb_blocks,
                            enum TexturePreset preset)
{
    encode_bptc_row(dst, src, stride, nb_blocks, preset, encode_signed_blocks, 32);
}

static av_cold av_unused void set_bptc_kernels(TextureEncDSPContext *c)
{
    c->bc7     = bc7_row;
    c->bc6h[0] = bc6h_unsigned_row;
    c->bc6h[1] = bc6h_signed_row;
}

#endif /* AVCODEC_TEXTURE_ENC_BPTC_TEMPLATE_C */
