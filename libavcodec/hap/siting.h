/*
 * Hap encoder: finding where the chroma samples lie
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
 * H.264, HEVC and MPEG-4 say that chroma lies on the left luma sample of each pair, unless the
 * encoder said otherwise. But FFmpeg's scaler, and much else that starts from RGB, centres it.
 * Colour edges coincide with edges in brightness, so the picture can tell the two apart.
 */

#ifndef AVCODEC_HAP_SITING_H
#define AVCODEC_HAP_SITING_H

#include <stdint.h>

#include "libavutil/frame.h"

/** How far chroma lies to the right of the left luma sample, in quarters of one. */
enum HapChromaShift {
    HAP_CHROMA_LEFT,
    HAP_CHROMA_BETWEEN, ///< for a picture that fits both: a quarter of the wrong choice's squared error
    HAP_CHROMA_CENTERED,
};

/** Zero it before the first frame. */
typedef struct HapSiting {
    enum HapChromaShift shift;
    int64_t evidence; ///< how much the frame that decided had
    int nb_frames;
} HapSiting;

/**
 * Look at the next frame, which is planar YUV with half as many chroma columns.
 * The answer changes only with a frame that has far more colour detail than any before,
 * as at a cut, so a still picture never moves.
 */
enum HapChromaShift ff_hap_find_siting(HapSiting *siting, const AVFrame *frame);

#endif /* AVCODEC_HAP_SITING_H */
