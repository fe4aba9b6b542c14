/*
 * Hap encoder: the constants that take a frame's samples to RGB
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

#ifndef AVCODEC_HAP_ENC_INPUT_COEFFS_H
#define AVCODEC_HAP_ENC_INPUT_COEFFS_H

#include "libavutil/pixfmt.h"

#include "inputdsp.h"

/** The tags that say how to read YUV. Unspecified values are read as the scaler reads them. */
typedef struct HapColorTags {
    enum AVColorSpace matrix;
    enum AVColorRange range;
    int chroma_x, chroma_y; ///< the first chroma sample's position, from 0 to 256 between two luma samples
} HapColorTags;

/** It has no padding, so memcmp() tells whether two are the same. */
typedef struct HapInputCoeffs {
    HapSampleScale full; ///< for RGB, gray and alpha
    HapSampleScale luma;
    HapSampleScale chroma;
    HapChromaFilter columns, rows;
    HapColorMatrix matrix;
} HapInputCoeffs;

/** Whether the matrix can be honoured. Any other is read as BT.601. */
int ff_hap_knows_matrix(enum AVColorSpace matrix);

/** @param depth the bits in a sample, from 8 to 16 */
void ff_hap_compute_input_coeffs(HapInputCoeffs *coeffs, int depth, const HapColorTags *tags);

#endif /* AVCODEC_HAP_ENC_INPUT_COEFFS_H */
