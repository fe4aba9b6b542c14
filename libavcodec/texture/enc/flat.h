/*
 * Texture encoding: the nearest encoding of a single colour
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

#ifndef AVCODEC_TEXTURE_ENC_FLAT_H
#define AVCODEC_TEXTURE_ENC_FLAT_H

#include <stdint.h>

/** How a decoder turns a pair of endpoint codes into the colour at index 2. */
enum FlatBlend {
    BLEND_THIRD,  ///< RGB, a third of the way from the first endpoint
    BLEND_HALF,   ///< RGB, half way: BC1's three-colour mode
    BLEND_CHROMA, ///< a third of the way, less 128, divided by 1, 2 or 4 (add 0, 1 or 2)
    NB_BLENDS = BLEND_CHROMA + 3,
};

typedef struct FlatPair {
    uint8_t code[2];
    uint8_t value;  ///< what they decode to
} FlatPair;

/**
 * The best codes by blend, channel (1 has 6 bits, 0 has 5) and wanted value.
 * Entry i serves the values from i / 2 to (i + 1) / 2. Chroma is offset by 128.
 */
extern FlatPair ff_s3tc_flat_pairs[NB_BLENDS][2][512];

/** Fill ff_s3tc_flat_pairs. To be called once. */
void ff_s3tc_flat_init(void);

/**
 * Write the block that comes nearest to the RGB of one rgba pixel.
 * @{
 */
void ff_s3tc_flat_bc1(uint8_t dst[8], const uint8_t *rgb);
void ff_s3tc_flat_bc3_color(uint8_t dst[8], const uint8_t *rgb);
void ff_s3tc_flat_ycocg(uint8_t dst[16], const uint8_t *rgb);
/** @} */

/* A decoder widens a code of 5 or 6 bits to (code * FACTOR + BIAS) >> 2 * bits. */
#define WIDEN_FACTOR(bits) (((1 << (bits)) + 1) * 255)
#define WIDEN_BIAS(bits)   (((1 << (bits)) + 1) << ((bits) - 1))

#endif /* AVCODEC_TEXTURE_ENC_FLAT_H */
