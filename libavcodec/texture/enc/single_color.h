/*
 * Texture encoding: the best BC1 endpoints for a single value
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

#ifndef AVCODEC_TEXTURE_ENC_SINGLE_COLOR_H
#define AVCODEC_TEXTURE_ENC_SINGLE_COLOR_H

#include <stdint.h>

#include "libavutil/attributes_internal.h"

#include "dsp.h"

/* How much the picture of each kind of GPU counts. */
#define EXACT_GPU_WEIGHT  2 ///< one that follows Direct3D's formulas without loss
#define SIMPLE_GPU_WEIGHT 1 ///< one that works with 8 bits

#define FLAT_SHIFT      3    ///< from a sample to its entry in the table
#define FLAT_ERROR_UNIT 1024 ///< a squared error of one level

FF_VISIBILITY_PUSH_HIDDEN
/**
 * The endpoints whose colour at index 2 comes nearest to a sample, as
 * [has three colours][has 6 bits][sample >> FLAT_SHIFT]. An entry holds the
 * first code, the second code << 8, and the squared error as shown << 16.
 */
extern uint32_t ff_s3tc_single_color[2][2][(TEXTURE_MAX_SAMPLE >> FLAT_SHIFT) + 1];
FF_VISIBILITY_POP_HIDDEN

/** Fill ff_s3tc_flat_pairs. To be called once. */
void ff_s3tc_single_color_init(void);

#endif /* AVCODEC_TEXTURE_ENC_SINGLE_COLOR_H */
