/*
 * H2O encoding: palettes for true-colour pictures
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

#ifndef AVCODEC_H2O_QUANTIZE_H
#define AVCODEC_H2O_QUANTIZE_H

#include <stdint.h>

#include "libavutil/frame.h"

#include "blocks.h"

typedef struct H2OQuantizer H2OQuantizer;

/** Free the result with av_free(). */
H2OQuantizer *ff_h2o_quantizer_alloc(void);

/**
 * Map an RGB24 or GRAY8 frame to a palette of 6-bit colours. The last frame's palette is kept
 * while its error stays low, because a new one changes every pixel.
 */
void ff_h2o_quantize(H2OQuantizer *q, const H2OPlane *dst, uint32_t *palette, const AVFrame *frame);

#endif /* AVCODEC_H2O_QUANTIZE_H */
