/*
 * Texture encoding: BC1 and BC3 blocks of a single colour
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
 * Over a flat area, a level's difference is plain to see. Here, therefore, each
 * candidate is judged as it will be shown, with the rounding of each kind of decoder.
 */

#ifndef AVCODEC_TEXTURE_ENC_FLAT_H
#define AVCODEC_TEXTURE_ENC_FLAT_H

#include <stdint.h>

#include "libavutil/attributes_internal.h"

#include "dsp.h"

/* YCoCg takes the largest scale at which twice its chroma stays within this.
 * Only 1, 2 and 4 are used, because some decoders shift where they should divide. */
#define CHROMA_SPAN (252 * TEXTURE_LEVEL)

#define FLAT_SHIFT      3    ///< from a sample to its entry in the table
#define FLAT_ERROR_UNIT 1024 ///< a squared error of one level

FF_VISIBILITY_PUSH_HIDDEN
/**
 * The endpoints whose colour at index 2 comes nearest to a sample, as
 * [has three colours][has 6 bits][sample >> FLAT_SHIFT]. An entry holds the
 * first code, the second code << 8, and the squared error << 16.
 */
extern uint32_t ff_s3tc_flat_pairs[2][2][(TEXTURE_MAX_SAMPLE >> FLAT_SHIFT) + 1];
FF_VISIBILITY_POP_HIDDEN

/** Fill ff_s3tc_flat_pairs. To be called once. */
void ff_s3tc_flat_init(void);

/**
 * Write the block that comes nearest to three samples.
 * @{
 */
void ff_s3tc_flat_bc1(uint8_t dst[8], const int rgb[3]);
void ff_s3tc_flat_bc3_color(uint8_t dst[8], const int rgb[3]);
void ff_s3tc_flat_ycocg(uint8_t dst[16], const int rgb[3]);
/** @} */

#endif /* AVCODEC_TEXTURE_ENC_FLAT_H */
