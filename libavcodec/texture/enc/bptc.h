/*
 * Texture encoding: BC7 and BC6H block kernels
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

#ifndef AVCODEC_TEXTURE_ENC_BPTC_H
#define AVCODEC_TEXTURE_ENC_BPTC_H

#include "dsp.h"

typedef struct BPTCEncDSPContext {
    /** Alpha 0 and 255 are kept exactly, and so is a block of one colour. */
    TextureEncodeFunc bc7;

    /**
     * As [is_signed]. NaN becomes 0, infinity the largest finite value, and
     * for unsigned a negative value 0. A block of one colour is kept exactly.
     */
    TextureEncodeFunc bc6h[2];
} BPTCEncDSPContext;

void ff_bptcencdsp_init(BPTCEncDSPContext *c);
void ff_bptcencdsp_init_sse4(BPTCEncDSPContext *c);
void ff_bptcencdsp_init_avx2(BPTCEncDSPContext *c);

#endif /* AVCODEC_TEXTURE_ENC_BPTC_H */
