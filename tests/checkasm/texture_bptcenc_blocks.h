/*
 * Random blocks for the tests of the BC7 and BC6H encoders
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

#ifndef TESTS_CHECKASM_TEXTURE_BPTCENC_BLOCKS_H
#define TESTS_CHECKASM_TEXTURE_BPTCENC_BLOCKS_H

#include <stddef.h>
#include <stdint.h>

#include "libavcodec/texture/bptc_tables.h"
#include "libavutil/common.h"
#include "libavutil/lfg.h"

static int random_step(AVLFG *lfg, int bits)
{
    return (int)(av_lfg_get(lfg) & ((2 << bits) - 1)) - (1 << bits);
}

/** Up to three noisy ramps of any steepness, in the shape of a partition, so that every mode gets used. */
static void make_block(AVLFG *lfg, int pixels[BPTC_PIXELS][4], int depth)
{
    unsigned shape         = av_lfg_get(lfg);
    const uint8_t *subsets = ff_bptc_partitions[shape & 1][shape / 2 % BPTC_PARTITIONS];
    int contrast           = av_lfg_get(lfg) % depth;
    int steepness          = av_lfg_get(lfg) % (depth - 2);
    int noise              = av_lfg_get(lfg) % depth;
    int places[BPTC_PIXELS];

    for (int i = 0; i < BPTC_PIXELS; i++)
        places[i] = random_step(lfg, 3);
    for (int c = 0; c < 4; c++) {
        int base = av_lfg_get(lfg) & ((1 << depth) - 1), offsets[3], slopes[3];

        for (int subset = 0; subset < 3; subset++) {
            offsets[subset] = random_step(lfg, contrast);
            slopes[subset]  = random_step(lfg, steepness);
        }
        for (int i = 0; i < BPTC_PIXELS; i++)
            pixels[i][c] = av_clip_uintp2(base + offsets[subsets[i]] + slopes[subsets[i]] * places[i] / 4 +
                                          random_step(lfg, noise) / 8, depth);
    }
}

/** Four rows of rgba for a depth of 8, or of rgbaf16 with any bit patterns for 16. */
static void fill_block_row(AVLFG *lfg, uint8_t *src, ptrdiff_t stride, int nb_blocks, int depth)
{
    for (int block = 0; block < nb_blocks; block++) {
        int pixels[BPTC_PIXELS][4], flat = av_lfg_get(lfg) % 8 == 0, opaque = av_lfg_get(lfg) & 1;

        make_block(lfg, pixels, depth);
        for (int i = 0; i < BPTC_PIXELS * 4; i++) {
            uint8_t *row = src + i / 16 * stride;
            int value    = opaque && i % 4 == 3 ? 255 : pixels[flat ? 0 : i / 4][i % 4];

            if (depth == 8)
                row[16 * block + i % 16] = value;
            else
                ((uint16_t *)row)[16 * block + i % 16] = value;
        }
    }
}

#endif /* TESTS_CHECKASM_TEXTURE_BPTCENC_BLOCKS_H */
