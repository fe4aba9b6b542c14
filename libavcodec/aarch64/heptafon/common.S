/*
 * Tables and macros shared by the Heptafon NEON kernels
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

// A table has four words, one for each value of a two-bit field.
const predictor_tables, align=4
        //              HOLD LINEAR QUADRATIC WEIGHTED
        .word           1,   2,     3,        2         // factor of the newest sample
        .word           0,   -1,    -3,       1
        .word           0,   0,     1,        1
        .word           0,   0,     0,        -2        // shift of the sum
endconst

// Turn the two-bit field at bit \position of each lane of \source into tbl indices in v0,
// which select the matching word of a table.
// Clobbers v1, v2 and w15.
.macro table_index source, position
        shl             v1.4s,  \source\().4s, #(30 - \position)
        mov             w15, #0x0100
        movk            w15, #0x0302, lsl #16
        ushr            v1.4s,  v1.4s,  #30
        movi            v2.16b, #4
        dup             v0.4s,  w15
        mla             v0.4s,  v1.4s,  v2.4s
.endm

// Load four tables into consecutive registers, and replace each by its words that v0 selects.
.macro look_up address, a, b, c, d
        ld1             {\a\().4s, \b\().4s, \c\().4s, \d\().4s}, [\address]
        tbl             \a\().16b, {\a\().16b}, v0.16b
        tbl             \b\().16b, {\b\().16b}, v0.16b
        tbl             \c\().16b, {\c\().16b}, v0.16b
        tbl             \d\().16b, {\d\().16b}, v0.16b
.endm

// Set \dst to -1 in the lanes where \sample is negative, and to 1 in the others.
.macro sign_of dst, sample
        cmlt            \dst\().4s, \sample\().4s, #0
        orr             \dst\().4s, #1
.endm

// Save the callee-saved registers d8 to d15, and reserve stack space.
.macro enter scratch_size
        stp             d8,  d9,  [sp, #-64]!
        stp             d10, d11, [sp, #16]
        stp             d12, d13, [sp, #32]
        stp             d14, d15, [sp, #48]
        sub             sp,  sp,  #\scratch_size
.endm

.macro leave scratch_size
        add             sp,  sp,  #\scratch_size
        ldp             d14, d15, [sp, #48]
        ldp             d12, d13, [sp, #32]
        ldp             d10, d11, [sp, #16]
        ldp             d8,  d9,  [sp], #64
        ret
.endm
