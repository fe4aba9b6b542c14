/*
 * BC1, BC3 and BC4 decoding kernels for AArch64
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

// The kernels work on a group of 4 blocks. They first make the palettes and
// levels of the whole group, then write it a block at a time. The last group
// of a row overlaps the one before, so there is no tail.
//
// x0, x5-x7  the four rows of dst      v0       multipliers
// x2, x4     src and alpha             v4-v7    each block's 16 levels
// w3         blocks after this group   v8-v11   the same of a separate alpha
// x8         row_shuffles              v12-v15  RGB palettes, or luma's fractions
// x9         constants                 v24-v31  shuffles from levels to pixels

#include "libavutil/aarch64/asm.S"
#include "transpose.S"

// Offsets in constants
#define LEVEL_ENDS      0
#define FIFTHS         32
#define SEVENTHS       64
#define LEVEL_BYTES    96
#define LEVEL_SHIFTS  128
#define LAST_LEVEL    144
#define FACTORS       160
#define IDEAL_FACTORS 176

// Lanes of FACTORS, in 32768ths but for the first two
#define WIDEN5        v0.h[0]
#define WIDEN6        v0.h[1]
#define SIXTH         v0.h[2]
#define ROUND5        v0.h[3]
#define ROUND6        v0.h[4]
#define LEVEL_35TH    v0.h[5]

// Lanes of IDEAL_FACTORS. The C kernels explain the numbers.
#define TO_CO         v1.h[0]
#define TO_CG         v1.h[1]
#define TO_HALF       v1.h[2]
#define TO_DIVISOR    v1.h[3]
#define RED_ZERO      v1.h[4]
#define GREEN_ZERO    v1.h[5]
#define SCALE_ONE     v1.h[6]
#define OFFSET_35TH   v1.h[7]

// The stack holds d8-d15, and then YCoCg's palettes.
#define TO_ADD         64
#define TO_SUBTRACT   128
#define LIMITS        192
#define STACK_SIZE    256

const constants, align=4
        .byte           0, 0, 0, 0, 0, 0, 0, 0, 8, 8, 8, 8, 8, 8, 8, 8
        .byte           1, 1, 1, 1, 1, 1, 1, 1, 9, 9, 9, 9, 9, 9, 9, 9
        // The weights of either end, in 35ths
        .byte           35,  0, 28, 21, 14,  7,  0,  0, 35,  0, 28, 21, 14,  7,  0,  0
        .byte            0, 35,  7, 14, 21, 28,  0, 35,  0, 35,  7, 14, 21, 28,  0, 35
        .byte           35,  0, 30, 25, 20, 15, 10,  5, 35,  0, 30, 25, 20, 15, 10,  5
        .byte            0, 35,  5, 10, 15, 20, 25, 30,  0, 35,  5, 10, 15, 20, 25, 30
        // The bytes that hold each pair of indices, and where it starts in them
        .byte            2,  3,  2,  3,  3,  4,  4,  5,  5,  6,  5,  6,  6,  7,  7,  7
        .byte           10, 11, 10, 11, 11, 12, 12, 13, 13, 14, 13, 14, 14, 15, 15, 15
        .short          0, -6, -4, -2, 0, -6, -4, -2
        .byte           0, 0, 0, 0, 0, 0, 0, 255, 0, 0, 0, 0, 0, 0, 0, 255
        .short          263, 259, 5462, 22462, 22106, 936, 0, 0
        .short          5040, 2480, 315, 18, 62 * 128, 126 * 128, 496, 29960
endconst

const level_shuffles, align=4
.irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        .byte           \n, \n, \n, 255
.endr
.irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        .byte           255, 255, 255, \n
.endr
endconst

// Always above the true value, so that a negative product rounds to one below its quotient.
const reciprocals, align=4
.set scale, 1
.rept 32
        .short          16384 / scale + 1
.set scale, scale + 1
.endr
endconst

// For each byte of four indices, the shuffle that picks their pixels from a palette.
const row_shuffles, align=4
.set entry, 0
.rept 1024
        .word           0x03020100 + 0x04040404 * (((entry >> 2) >> (2 * (entry & 3))) & 3)
.set entry, entry + 1
.endr
endconst

// Out: v1 = the two end colours of each block.
.macro load_colors block_size
        ldp             q1,  q2,  [x2]
.if \block_size == 16
        ldp             q3,  q4,  [x2, #32]
        zip2            v1.2d,  v1.2d,  v2.2d
        zip2            v2.2d,  v3.2d,  v4.2d
.endif
        uzp1            v1.4s,  v1.4s,  v2.4s
.endm

// In: v2 and v3 = the weights of a word's own end and of the other, in sixths.
.macro interpolate out, in, ideal
        rev32           v4.8h,  \in\().8h
        mul             \out\().8h, \in\().8h, v2.8h
        mla             \out\().8h, v4.8h,  v3.8h
.if \ideal
        mul             \in\().8h, \in\().8h, v5.8h
.else
        sqdmulh         \out\().8h, \out\().8h, SIXTH
.endif
.endm

// In: v1. Out: v16-v18 = red, green and blue of palette entries 0 and 1, v19-v21 = of 2 and 3.
// They are 8-bit levels, or if ideal, sixths of a step.
.macro channels has_three_colors, ideal
        movi            v2.8h,  #4
        movi            v3.8h,  #2
.if \has_three_colors
        rev32           v4.8h,  v1.8h
        movi            v5.4s,  #3
        cmhs            v4.8h,  v4.8h,  v1.8h
        trn1            v4.8h,  v4.8h,  v4.8h
        bit             v2.16b, v5.16b, v4.16b
        bit             v3.16b, v5.16b, v4.16b
.endif
        shl             v17.8h, v1.8h,  #5
        shl             v18.8h, v1.8h,  #11
        ushr            v16.8h, v1.8h,  #11
        ushr            v17.8h, v17.8h, #10
        ushr            v18.8h, v18.8h, #11
.if \ideal
        movi            v5.8h,  #6
.else
        mul             v16.8h, v16.8h, WIDEN5
        mul             v17.8h, v17.8h, WIDEN6
        mul             v18.8h, v18.8h, WIDEN5
        urshr           v16.8h, v16.8h, #5
        urshr           v17.8h, v17.8h, #6
        urshr           v18.8h, v18.8h, #5
.endif
        interpolate     v19, v16, \ideal
        interpolate     v20, v17, \ideal
        interpolate     v21, v18, \ideal
.endm

.macro round_sixths red, green, blue
        add             \red\().8h,   \red\().8h,   \red\().8h
        add             \blue\().8h,  \blue\().8h,  \blue\().8h
        sqrdmulh        \green\().8h, \green\().8h, ROUND6
        sqrdmulh        \red\().8h,   \red\().8h,   ROUND5
        sqrdmulh        \blue\().8h,  \blue\().8h,  ROUND5
.endm

// In: channels, which are clamped to bytes. Out: v12-v15 = a palette of 4 pixels for each block.
.macro palettes alpha, r01=v16, g01=v17, b01=v18, r23=v19, g23=v20, b23=v21
        sqxtun          v4.8b,  \r01\().8h
        sqxtun          v5.8b,  \g01\().8h
        sqxtun          v6.8b,  \b01\().8h
        sqxtun2         v4.16b, \r23\().8h
        sqxtun2         v5.16b, \g23\().8h
        sqxtun2         v6.16b, \b23\().8h
        movi            v7.16b, #\alpha
        zip1            v8.16b, v4.16b, v5.16b
        zip2            v9.16b, v4.16b, v5.16b
        zip1            v10.16b, v6.16b, v7.16b
        zip2            v11.16b, v6.16b, v7.16b
        zip1            v4.8h,  v8.8h,  v10.8h
        zip2            v5.8h,  v8.8h,  v10.8h
        zip1            v6.8h,  v9.8h,  v11.8h
        zip2            v7.8h,  v9.8h,  v11.8h
        zip1            v12.2d, v4.2d,  v6.2d
        zip2            v13.2d, v4.2d,  v6.2d
        zip1            v14.2d, v5.2d,  v7.2d
        zip2            v15.2d, v5.2d,  v7.2d
.endm

.macro keep_palettes offset
        stp             q12, q13, [sp, #\offset]
        stp             q14, q15, [sp, #\offset + 32]
.endm

// In: three channels, and v4-v7 = reciprocals. Out: what they differ from luma by.
.macro truncated_offsets red, green, blue
        ushr            \blue\().8h, \blue\().8h, #3
        movi            v2.16b, #2
        movi            v3.8h,  #1, lsl #8
        mul             \blue\().8h, \blue\().8h, v2.8h
        shl             \red\().8h,   \red\().8h,   #1
        shl             \green\().8h, \green\().8h, #1
        add             \blue\().8h,  \blue\().8h,  v3.8h
        sub             \red\().8h,   \red\().8h,   v3.8h
        sub             \green\().8h, \green\().8h, v3.8h
        tbl             v2.16b, {v4.16b, v5.16b, v6.16b, v7.16b}, \blue\().16b
        sqdmulh         \red\().8h,   \red\().8h,   v2.8h
        sqdmulh         \green\().8h, \green\().8h, v2.8h
        usra            \red\().8h,   \red\().8h,   #15         // toward zero
        usra            \green\().8h, \green\().8h, #15
        neg             \blue\().8h,  \red\().8h
        sub             \red\().8h,   \red\().8h,   \green\().8h
        sub             \blue\().8h,  \blue\().8h,  \green\().8h
.endm

// Divides by v2, rounding down. Its reciprocal in v3 gives a quotient that is right or one too high.
.macro divide_down out, in
        scvtf           \out\().4s, \in\().4s
        fmul            \out\().4s, \out\().4s, v3.4s
        fcvtns          \out\().4s, \out\().4s
        mls             \in\().4s,  \out\().4s, v2.4s
        ssra            \out\().4s, \in\().4s,  #31
.endm

.macro ideal_offsets_half out_r, out_g, out_b, red, green, scale, lanes, upper
        smull\upper     v2.4s,  \scale\().\lanes, TO_DIVISOR
        smull\upper     v5.4s,  \scale\().\lanes, TO_HALF
        smull\upper     v7.4s,  \green\().\lanes, TO_CG
        smull\upper     v14.4s, \red\().\lanes,   TO_CO
        scvtf           v3.4s,  v2.4s
        fmov            v15.4s, #1.0
        sub             v6.4s,  v5.4s,  v7.4s
        fdiv            v3.4s,  v15.4s, v3.4s
        add             v5.4s,  v5.4s,  v7.4s
        add             v4.4s,  v6.4s,  v14.4s
        sub             v6.4s,  v6.4s,  v14.4s
        divide_down     \out_r, v4
        divide_down     \out_g, v5
        divide_down     \out_b, v6
.endm

// In: three channels in sixths. Out: what they differ from luma by, in 35ths.
.macro ideal_offsets red, green, blue
        movi            v2.8h,  #85
        dup             v3.8h,  RED_ZERO
        dup             v4.8h,  GREEN_ZERO
        dup             v5.8h,  SCALE_ONE
        mul             \red\().8h,   \red\().8h,   v2.8h
        mul             \green\().8h, \green\().8h, v2.8h
        mul             \blue\().8h,  \blue\().8h,  v2.8h
        sub             \red\().8h,   \red\().8h,   v3.8h
        sub             \green\().8h, \green\().8h, v4.8h
        add             \blue\().8h,  \blue\().8h,  v5.8h
        ideal_offsets_half v8,  v9,  v10, \red, \green, \blue, 4h
        ideal_offsets_half v11, v12, v13, \red, \green, \blue, 8h, 2
        uzp1            \red\().8h,   v8.8h,  v11.8h
        uzp1            \green\().8h, v9.8h,  v12.8h
        uzp1            \blue\().8h,  v10.8h, v13.8h
.endm

// Leaves an offset's whole levels. Its fraction becomes a limit:
// a fraction of luma above that carries one level more.
.macro split_offset offset, limit
        add             \offset\().8h, \offset\().8h, v2.8h
        sub             \limit\().8h,  v3.8h,  \offset\().8h
        sqdmulh         \offset\().8h, \offset\().8h, OFFSET_35TH
        ushr            \offset\().8h, \offset\().8h, #5
        mla             \limit\().8h,  \offset\().8h, v4.8h
        sub             \offset\().8h, \offset\().8h, v5.8h
.endm

// In: channels. Out: the palettes on the stack.
.macro ycocg_palettes ideal
.if \ideal
        ldr             q1,  [x9, #IDEAL_FACTORS]
        ideal_offsets   v16, v17, v18
        ideal_offsets   v19, v20, v21
        movi            v2.8h,  #35, lsl #8     // 256 levels make any offset positive
        movi            v3.8h,  #34
        movi            v4.8h,  #35
        movi            v5.8h,  #1,  lsl #8
        split_offset    v16, v10
        split_offset    v17, v11
        split_offset    v18, v12
        split_offset    v19, v13
        split_offset    v20, v14
        split_offset    v21, v15
        palettes        0, v10, v11, v12, v13, v14, v15
        keep_palettes   LIMITS
.else
        ld1             {v4.8h, v5.8h, v6.8h, v7.8h}, [x10]
        truncated_offsets v16, v17, v18
        truncated_offsets v19, v20, v21
.endif
        palettes        255
        keep_palettes   TO_ADD
.irp offset, v16.8h, v17.8h, v18.8h, v19.8h, v20.8h, v21.8h
        neg             \offset, \offset
.endr
        palettes        0
        keep_palettes   TO_SUBTRACT
.endm

// In: v1 = two BC4 blocks. Out: the 16 levels of each, and if asked for, their fractions in 35ths.
.macro level_pair round, out0, out1, fractions0, fractions1
        ldp             q16, q17, [x9, #LEVEL_ENDS]
        ldp             q18, q19, [x9, #FIFTHS]
        ldp             q20, q21, [x9, #SEVENTHS]
        ldp             q22, q23, [x9, #LEVEL_SHIFTS]   // and LAST_LEVEL
        tbl             v16.16b, {v1.16b}, v16.16b
        tbl             v17.16b, {v1.16b}, v17.16b
        cmhi            v2.16b,  v16.16b, v17.16b
        bic             v23.16b, v23.16b, v2.16b
        bit             v18.16b, v20.16b, v2.16b
        bit             v19.16b, v21.16b, v2.16b
        orr             v17.16b, v17.16b, v23.16b       // with fifths, the last level is 255
        umull           v20.8h,  v16.8b,  v18.8b
        umull2          v21.8h,  v16.16b, v18.16b
        umlal           v20.8h,  v17.8b,  v19.8b
        umlal2          v21.8h,  v17.16b, v19.16b

        ldp             q16, q17, [x9, #LEVEL_BYTES]
        movi            v18.16b, #7
        movi            v19.16b, #8
        tbl             v16.16b, {v1.16b}, v16.16b
        tbl             v17.16b, {v1.16b}, v17.16b
        ushl            v16.8h,  v16.8h,  v22.8h
        ushl            v17.8h,  v17.8h,  v22.8h
        sli             v16.8h,  v16.8h,  #5            // an index in each byte
        sli             v17.8h,  v17.8h,  #5
        and             v16.16b, v16.16b, v18.16b
        bif             v17.16b, v19.16b, v18.16b       // into the second palette

.ifnb \fractions0
        uzp1            v3.16b,  v20.16b, v21.16b
.endif
.if \round
        sqrdmulh        v20.8h,  v20.8h,  LEVEL_35TH
        sqrdmulh        v21.8h,  v21.8h,  LEVEL_35TH
.else
        movi            v2.8h,   #3                     // makes up for a factor that is a little low
        add             v20.8h,  v20.8h,  v2.8h
        add             v21.8h,  v21.8h,  v2.8h
        sqdmulh         v20.8h,  v20.8h,  LEVEL_35TH
        sqdmulh         v21.8h,  v21.8h,  LEVEL_35TH
.endif
        uzp1            v20.16b, v20.16b, v21.16b
        tbl             \out0\().16b, {v20.16b}, v16.16b
        tbl             \out1\().16b, {v20.16b}, v17.16b
.ifnb \fractions0
        movi            v2.16b,  #35
        mls             v3.16b,  v20.16b, v2.16b
        tbl             \fractions0\().16b, {v3.16b}, v16.16b
        tbl             \fractions1\().16b, {v3.16b}, v17.16b
.endif
.endm

// Out: v1 = the level halves of two BC3 blocks.
.macro load_level_halves pair
        ldp             q1,  q2,  [x2, #32 * \pair]
        zip1            v1.2d,  v1.2d,  v2.2d
.endm

.macro bc4_levels src, round, out0, out1, out2, out3
        ldr             q1,  [\src]
        level_pair      \round, \out0, \out1
        ldr             q1,  [\src, #16]
        level_pair      \round, \out2, \out3
.endm

// Out: v16-v19 = for each row of a block, the shuffle that picks its pixels from a palette.
.macro load_row_shuffles block_size, block
        ldrb            w11, [x2, #\block_size * (\block + 1) - 4]
        ldrb            w12, [x2, #\block_size * (\block + 1) - 3]
        ldrb            w13, [x2, #\block_size * (\block + 1) - 2]
        ldrb            w14, [x2, #\block_size * (\block + 1) - 1]
        ldr             q16, [x8, x11, lsl #4]
        ldr             q17, [x8, x12, lsl #4]
        ldr             q18, [x8, x13, lsl #4]
        ldr             q19, [x8, x14, lsl #4]
.endm

.macro insert_alpha levels
        tbx             v16.16b, {\levels\().16b}, v28.16b
        tbx             v17.16b, {\levels\().16b}, v29.16b
        tbx             v18.16b, {\levels\().16b}, v30.16b
        tbx             v19.16b, {\levels\().16b}, v31.16b
.endm

.macro store_rows offset
        str             q16, [x0, #\offset]
        str             q17, [x5, #\offset]
        str             q18, [x6, #\offset]
        str             q19, [x7, #\offset]
.endm

.macro rgb_block block_size, block, palette, alpha
        load_row_shuffles \block_size, \block
        tbl             v16.16b, {\palette\().16b}, v16.16b
        tbl             v17.16b, {\palette\().16b}, v17.16b
        tbl             v18.16b, {\palette\().16b}, v18.16b
        tbl             v19.16b, {\palette\().16b}, v19.16b
.if \block_size == 16
        insert_alpha    \alpha
.endif
        store_rows      (16*\block)
.endm

// In: the row's shuffle, and the block's palettes in v1-v3. Out: its pixels.
.macro ycocg_row ideal, row, to_luma, luma, fractions
        tbl             v20.16b, {\luma\().16b}, \to_luma\().16b
        tbl             v21.16b, {v1.16b}, \row\().16b
.if \ideal
        tbl             v22.16b, {\fractions\().16b}, \to_luma\().16b
        tbl             v23.16b, {v3.16b}, \row\().16b
        cmhi            v22.16b, v22.16b, v23.16b
        sub             v20.16b, v20.16b, v22.16b       // 255 has no fraction, so this cannot wrap
.endif
        tbl             \row\().16b, {v2.16b}, \row\().16b
        uqadd           v20.16b, v20.16b, v21.16b
        uqsub           \row\().16b, v20.16b, \row\().16b
.endm

.macro ycocg_block ideal, has_alpha, block, luma, alpha, fractions
        load_row_shuffles 16, \block
        ldr             q1,  [sp, #TO_ADD      + 16 * \block]
        ldr             q2,  [sp, #TO_SUBTRACT + 16 * \block]
.if \ideal
        ldr             q3,  [sp, #LIMITS      + 16 * \block]
.endif
        ycocg_row       \ideal, v16, v24, \luma, \fractions
        ycocg_row       \ideal, v17, v25, \luma, \fractions
        ycocg_row       \ideal, v18, v26, \luma, \fractions
        ycocg_row       \ideal, v19, v27, \luma, \fractions
.if \has_alpha
        insert_alpha    \alpha
.endif
        store_rows      (16*\block)
.endm

.macro begin_row
        stp             d8,  d9,  [sp, #-STACK_SIZE]!
        stp             d10, d11, [sp, #16]
        stp             d12, d13, [sp, #32]
        stp             d14, d15, [sp, #48]
        movrel          x8,  level_shuffles
        ld1             {v24.16b, v25.16b, v26.16b, v27.16b}, [x8], #64
        ld1             {v28.16b, v29.16b, v30.16b, v31.16b}, [x8]
        movrel          x8,  row_shuffles
        movrel          x9,  constants
        movrel          x10, reciprocals
        ldr             q0,  [x9, #FACTORS]
        mov             w15, #4
        sub             w3,  w3,  #4
1:
        add             x5,  x0,  x1
        add             x6,  x0,  x1,  lsl #1
        add             x7,  x5,  x1,  lsl #1
.endm

// The arguments are log2 of a block's bytes in a row of dst, and in src.
.macro end_row dst_shift, src_shift, has_alpha=0
        cmp             w3,  w15
        csel            w11, w3,  w15, lt
        add             x0,  x0,  x11, lsl #\dst_shift
        add             x2,  x2,  x11, lsl #\src_shift
.if \has_alpha
        add             x4,  x4,  x11, lsl #3
.endif
        sub             w3,  w3,  w11
        cbnz            w11, 1b
        ldp             d14, d15, [sp, #48]
        ldp             d12, d13, [sp, #32]
        ldp             d10, d11, [sp, #16]
        ldp             d8,  d9,  [sp], #STACK_SIZE
        ret
.endm

.macro rgb_kernel name, ideal, block_size, src_shift, has_three_colors
function ff_s3tc_\name\()_neon, export=1
        begin_row
        load_colors     \block_size
        channels        \has_three_colors, \ideal
.if \ideal
        round_sixths    v16, v17, v18
        round_sixths    v19, v20, v21
.endif
        palettes        255
.if \block_size == 16
        load_level_halves 0
        level_pair      \ideal, v4, v5
        load_level_halves 1
        level_pair      \ideal, v6, v7
.endif
        rgb_block       \block_size, 0, v12, v4
        rgb_block       \block_size, 1, v13, v5
        rgb_block       \block_size, 2, v14, v6
        rgb_block       \block_size, 3, v15, v7
        end_row         4, \src_shift
endfunc
.endm

.macro luma_pair ideal, pair, out0, out1, fractions0, fractions1
        load_level_halves \pair
.if \ideal
        level_pair      0, \out0, \out1, \fractions0, \fractions1
.else
        level_pair      0, \out0, \out1
.endif
.endm

.macro ycocg_kernel name, ideal, has_alpha
function ff_s3tc_\name\()_neon, export=1
        begin_row
        load_colors     16
        channels        0, \ideal
        ycocg_palettes  \ideal
        luma_pair       \ideal, 0, v4, v5, v12, v13
        luma_pair       \ideal, 1, v6, v7, v14, v15
.if \has_alpha
        bc4_levels      x4, \ideal, v8, v9, v10, v11
.endif
        ycocg_block     \ideal, \has_alpha, 0, v4, v8,  v12
        ycocg_block     \ideal, \has_alpha, 1, v5, v9,  v13
        ycocg_block     \ideal, \has_alpha, 2, v6, v10, v14
        ycocg_block     \ideal, \has_alpha, 3, v7, v11, v15
        end_row         4, 4, \has_alpha
endfunc
.endm

.macro gray_kernel name, ideal
function ff_s3tc_\name\()_neon, export=1
        begin_row
        bc4_levels      x2, \ideal, v4, v5, v6, v7
        transpose_4x4S  v16, v17, v18, v19, v4, v5, v6, v7, v20, v21, v22, v23
        store_rows      0
        end_row         2, 3
endfunc
.endm

rgb_kernel   bc1,               0,  8, 3, 1
rgb_kernel   ideal_bc1,         1,  8, 3, 1
rgb_kernel   bc3,               0, 16, 4, 0
rgb_kernel   ideal_bc3,         1, 16, 4, 0
ycocg_kernel ycocg,             0, 0
ycocg_kernel ideal_ycocg,       1, 0
ycocg_kernel ycocg_alpha,       0, 1
ycocg_kernel ideal_ycocg_alpha, 1, 1
gray_kernel  bc4,               0
gray_kernel  ideal_bc4,         1
