/*
 * BC1, BC3 and BC4 decoding kernels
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

#ifndef AVCODEC_TEXTURE_DEC_S3TC_H
#define AVCODEC_TEXTURE_DEC_S3TC_H

#include <stddef.h>
#include <stdint.h>

/**
 * A kernel decodes a row of nb_blocks blocks to exactly 4 rows of
 * 4 * nb_blocks pixels. Nothing need be aligned.
 */
typedef struct S3TCDSPContext {
    /* to rgba */
    void (*bc1)  (uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);
    void (*bc3)  (uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);
    void (*ycocg)(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);
    void (*ycocg_alpha)(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks,
                        const uint8_t *bc4_alpha);
    /* to gray */
    void (*bc4)  (uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);
} S3TCDSPContext;

/** Choose kernels for rows of at least min_blocks blocks. */
void ff_s3tcdsp_init(S3TCDSPContext *c, int min_blocks);
void ff_s3tcdsp_init_x86(S3TCDSPContext *c, int min_blocks);

/* These give the levels that FFmpeg's Hap decoder always has; four are one below the nearest. */
static inline int ff_s3tc_widen5(int value)
{
    return (value * 263 + 16) >> 5;
}

static inline int ff_s3tc_widen6(int value)
{
    return (value * 259 + 32) >> 6;
}

#endif /* AVCODEC_TEXTURE_DEC_S3TC_H */
