/*
 * The checksum of Ogg pages, by carry-less multiplication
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

#include "libavutil/aarch64/asm.S"

// The same condition is in crc_init.c.
#if HAVE_AS_ARCH_DIRECTIVE || defined(__ARM_FEATURE_AES)

#if HAVE_AS_ARCH_DIRECTIVE
        .arch           armv8-a+crypto
#endif

const fold_constants, align=4
        // x^512 and x^576 modulo the polynomial
        .quad           0xE6228B11, 0x8833794C
        .byte           15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0
endconst

.macro reverse a, b, c, d
        tbl             \a\().16b, {\a\().16b}, v7.16b
        tbl             \b\().16b, {\b\().16b}, v7.16b
        tbl             \c\().16b, {\c\().16b}, v7.16b
        tbl             \d\().16b, {\d\().16b}, v7.16b
.endm

.macro fold sum, next
        pmull           v4.1q,  \sum\().1d, v6.1d
        pmull2          \sum\().1q, \sum\().2d, v6.2d
        eor             v4.16b, v4.16b, \next\().16b
        eor             \sum\().16b, \sum\().16b, v4.16b
.endm

// void ff_ogg_crc_fold_pmull(uint8_t *block, const uint8_t *buf, size_t size, uint32_t checksum)
function ff_ogg_crc_fold_pmull, export=1
        movrel          x4,  fold_constants
        ldp             q6,  q7,  [x4]
        ld1             {v0.16b, v1.16b, v2.16b, v3.16b}, [x1], #64
        fmov            s4,  w3
        eor             v0.16b, v0.16b, v4.16b
        reverse         v0,  v1,  v2,  v3
        b               2f
1:      ld1             {v16.16b, v17.16b, v18.16b, v19.16b}, [x1], #64
        reverse         v16, v17, v18, v19
        fold            v0,  v16
        fold            v1,  v17
        fold            v2,  v18
        fold            v3,  v19
2:      subs            x2,  x2,  #64
        b.gt            1b
        reverse         v0,  v1,  v2,  v3
        st1             {v0.16b, v1.16b, v2.16b, v3.16b}, [x0]
        ret
endfunc

#endif
