/*
 * Texture encoding: BC7 and BC6H row kernels, built once for each instruction set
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

#define HALF_BLOCK_WIDTH (4 * 4 * sizeof(uint16_t)) ///< the bytes in one row of a block of rgbaf16

LANES_FUNC void encode_bc6h_row(uint8_t *dst, const uint8_t *src, ptrdiff_t stride, int nb_blocks,
                                enum TexturePreset preset, int is_signed)
{
    for (; nb_blocks >= NB_LANES; nb_blocks -= NB_LANES) {
        encode_bc6h_blocks(dst, src, stride, preset, is_signed);
        src += NB_LANES * HALF_BLOCK_WIDTH;
        dst += NB_LANES * BPTC_BLOCK_SIZE;
    }
    if (nb_blocks) {
        uint16_t padded[4][NB_LANES * 4 * 4] = { 0 };
        uint8_t blocks[NB_LANES][BPTC_BLOCK_SIZE];

        for (int y = 0; y < 4; y++)
            memcpy(padded[y], src + y * stride, nb_blocks * HALF_BLOCK_WIDTH);
        encode_bc6h_blocks((uint8_t *)blocks, (const uint8_t *)padded, sizeof(padded[0]), preset, is_signed);
        memcpy(dst, blocks, nb_blocks * sizeof(blocks[0]));
    }
    leave_lanes();
}

static void bc6h_unsigned_row(uint8_t *dst, const uint8_t *src, ptrdiff_t stride, int nb_blocks,
                              enum TexturePreset preset)
{
    encode_bc6h_row(dst, src, stride, nb_blocks, preset, 0);
}

static void bc6h_signed_row(uint8_t *dst, const uint8_t *src, ptrdiff_t stride, int nb_blocks,
                            enum TexturePreset preset)
{
    encode_bc6h_row(dst, src, stride, nb_blocks, preset, 1);
}

static av_cold av_unused void set_bptc_kernels(TextureEncDSPContext *c)
{
    c->bc7     = encode_bc7_strip;
    c->bc6h[0] = bc6h_unsigned_row;
    c->bc6h[1] = bc6h_signed_row;
}

#endif /* AVCODEC_TEXTURE_ENC_BPTC_TEMPLATE_C */
