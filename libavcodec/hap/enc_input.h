/*
 * Hap encoder: from frames to the pixels that kernels take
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

#ifndef AVCODEC_HAP_ENC_INPUT_H
#define AVCODEC_HAP_ENC_INPUT_H

#include <stddef.h>
#include <stdint.h>

#include "libavutil/frame.h"
#include "libavutil/mem_internal.h"

#include "libavcodec/avcodec.h"
#include "variant.h"

#define HAP_TILE_BLOCKS 64

/**
 * Part of a row of blocks. It holds rgbaf16 when the frame has floats, and
 * else rgba, in which a gray frame is the alpha.
 */
typedef struct HapTile {
    const uint8_t *pixels; ///< in the frame if that will do, else in buffer
    ptrdiff_t stride;
    DECLARE_ALIGNED(32, uint16_t, buffer)[HAP_BLOCK_DIM][HAP_TILE_BLOCKS * HAP_BLOCK_DIM * 4];
} HapTile;

/**
 * Get up to HAP_TILE_BLOCKS blocks. Where they reach past the picture, its edge repeats.
 *
 * @param avctx gives the size and the pixel format: rgba, gray8,
 *              or any native-endian float format
 */
void ff_hap_load_tile(HapTile *tile, const AVCodecContext *avctx, const AVFrame *frame,
                      int block_x, int block_y, int nb_blocks);

#endif /* AVCODEC_HAP_ENC_INPUT_H */
