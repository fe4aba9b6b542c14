/*
 * Texture encoding: the builds of the kernels, one for each instruction set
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

#ifndef AVCODEC_TEXTURE_ENC_KERNELS_H
#define AVCODEC_TEXTURE_ENC_KERNELS_H

#include "dsp.h"

/* Each function sets the kernels of its family: S3TC is BC1, BC3 and BC4, and BPTC is BC6H and BC7. */
void ff_s3tc_enc_init_c(TextureEncDSPContext *c);
void ff_s3tc_enc_init_sse4(TextureEncDSPContext *c);
void ff_s3tc_enc_init_avx2(TextureEncDSPContext *c);
void ff_s3tc_enc_init_avx512icl(TextureEncDSPContext *c);
void ff_s3tc_enc_init_neon(TextureEncDSPContext *c);

void ff_bptc_enc_init_c(TextureEncDSPContext *c);
void ff_bptc_enc_init_sse4(TextureEncDSPContext *c);
void ff_bptc_enc_init_avx2(TextureEncDSPContext *c);
void ff_bptc_enc_init_avx512icl(TextureEncDSPContext *c);
void ff_bptc_enc_init_neon(TextureEncDSPContext *c);

#endif /* AVCODEC_TEXTURE_ENC_KERNELS_H */
