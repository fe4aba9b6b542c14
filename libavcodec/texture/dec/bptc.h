/*
 * BC6H and BC7 (BPTC) decoding kernels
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

#ifndef AVCODEC_TEXTURE_DEC_BPTC_H
#define AVCODEC_TEXTURE_DEC_BPTC_H

#include <stddef.h>
#include <stdint.h>

/**
 * No kernel needs any alignment beyond that of its pointers' types, and none
 * reads or writes outside what it is asked for.
 */
typedef struct BPTCDSPContext {
    /**
     * Decode nb_blocks >= 1 blocks to 4 rows of 4 * nb_blocks RGBA pixels.
     * The stride is in bytes and may be negative.
     */
    void (*bc7)(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);

    /** The same to native-endian RGBAF16 with alpha 1.0, indexed by is_signed. */
    void (*bc6h[2])(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);

    /**
     * Widen width >= 1 RGBAF16 pixels to planes, dropping alpha. Every value
     * is kept exactly, except that a signalling NaN becomes quiet.
     */
    void (*half_to_planar)(float *g, float *b, float *r, const uint16_t *rgba, int width);
} BPTCDSPContext;

void ff_bptcdsp_init(BPTCDSPContext *c);
void ff_bptcdsp_init_aarch64(BPTCDSPContext *c);
void ff_bptcdsp_init_x86(BPTCDSPContext *c);

#endif /* AVCODEC_TEXTURE_DEC_BPTC_H */
