/*
 * Texture encoding: tables of the best BC1 endpoints for a single colour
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

/* GPUs decode the same block slightly differently. Errors are a weighted average over two models of a GPU. */
#define EXACT_GPU_WEIGHT  2 ///< "exact": evaluates Direct3D's formulas at full precision
#define SIMPLE_GPU_WEIGHT 1 ///< "simple": expands the endpoints to 8 bits, and rounds the result to 8 bits

#define FLAT_SHIFT      3    ///< a sample is shifted right by this to index the table
#define FLAT_ERROR_UNIT 1024 ///< the table's error for being off by one code value

FF_VISIBILITY_PUSH_HIDDEN
/**
 * For one channel of a flat (single-colour) block: the endpoints whose first interpolated value is nearest to
 * a sample. Indexed by [three-colour mode][channel has 6 bits][sample >> FLAT_SHIFT].
 *
 * An entry holds the first quantised endpoint in bits 0-7, the second in bits 8-15, and the squared error of
 * the decoded value from bit 16 up.
 */
extern uint32_t ff_s3tc_single_color[2][2][(TEXTURE_MAX_SAMPLE >> FLAT_SHIFT) + 1];
FF_VISIBILITY_POP_HIDDEN

/** Fill ff_s3tc_single_color. To be called once. */
void ff_s3tc_single_color_init(void);

#endif /* AVCODEC_TEXTURE_ENC_SINGLE_COLOR_H */
