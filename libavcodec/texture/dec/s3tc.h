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

    /** With S3TC_UNCACHED, a thread calls this after its last kernel, so that others see its pixels. */
    void (*finish)(void);
} S3TCDSPContext;

enum S3TCFlags {
    /**
     * Compute Direct3D's formulas and the YCoCg shader exactly, and round
     * once, halves up. The default is texturedsp.c's picture, which rounds
     * down at each step.
     */
    S3TC_IDEAL    = 1 << 0,
    /**
     * The picture is too large for the cache, so kernels may use non-temporal stores.
     * dst and stride must be multiples of S3TC_UNCACHED_ALIGN, and nb_blocks even.
     */
    S3TC_UNCACHED = 1 << 1,
};

#define S3TC_UNCACHED_ALIGN 32

/**
 * Choose kernels for rows of at least min_blocks blocks.
 * @param flags any of enum S3TCFlags
 */
void ff_s3tcdsp_init(S3TCDSPContext *c, int min_blocks, int flags);
void ff_s3tcdsp_init_aarch64(S3TCDSPContext *c, int min_blocks, int flags);
void ff_s3tcdsp_init_x86(S3TCDSPContext *c, int min_blocks, int flags);

/** Declare the kernels named PREFIXbc1SUFFIX and so on, or put them in a context. */
#define S3TC_DECLARE_KERNELS(prefix, suffix)                                                        \
void prefix##bc1##suffix  (uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);      \
void prefix##bc3##suffix  (uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);      \
void prefix##bc4##suffix  (uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);      \
void prefix##ycocg##suffix(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);      \
void prefix##ycocg_alpha##suffix(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks, \
                                 const uint8_t *bc4_alpha)

#define S3TC_SET_KERNELS(c, prefix, suffix) do {        \
    (c)->bc1         = prefix##bc1##suffix;             \
    (c)->bc3         = prefix##bc3##suffix;             \
    (c)->bc4         = prefix##bc4##suffix;             \
    (c)->ycocg       = prefix##ycocg##suffix;           \
    (c)->ycocg_alpha = prefix##ycocg_alpha##suffix;     \
} while (0)

#endif /* AVCODEC_TEXTURE_DEC_S3TC_H */
