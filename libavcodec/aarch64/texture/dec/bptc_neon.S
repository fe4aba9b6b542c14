/*
 * BC6H and BC7 decoding kernels for AArch64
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

// texture/dec/bptc_plans.h explains the method and the structs. A plan's vector
// takes two registers. The vectors are read in the order that they stand in.

#include "libavutil/aarch64/asm.S"
#include "bptc_offsets.h"
#include "transpose.S"

// Applies the BPTCFields at an address, and steps over it. Changes v16-v21.
.macro extract out0, out1, in, address
        ld1             {v16.16b, v17.16b, v18.16b, v19.16b}, [\address], #64
        ld1             {v20.16b, v21.16b}, [\address], #32
        tbl             v16.16b, {\in\().16b}, v16.16b
        tbl             v17.16b, {\in\().16b}, v17.16b
        mul             v16.8h,  v16.8h,  v18.8h
        mul             v17.8h,  v17.8h,  v19.8h
        and             \out0\().16b, v16.16b, v20.16b
        and             \out1\().16b, v17.16b, v21.16b
.endm

// In: two channels' endpoints at the top of their words. Out: the first = all 16, widened to bytes.
.macro bc7_widen first, second, pbits, widen_first, widen_second
        orr             \first\().16b,  \first\().16b,  \pbits\().16b
        orr             \second\().16b, \second\().16b, \pbits\().16b
        uzp1            v20.16b, \widen_first\().16b, \widen_second\().16b
        uzp2            \first\().16b, \first\().16b, \second\().16b
        umull           v21.8h,  \first\().8b,  v20.8b
        umull2          v22.8h,  \first\().16b, v20.16b
        uzp2            v21.16b, v21.16b, v22.16b
        orr             \first\().16b, \first\().16b, v21.16b
.endm

// Out: v3 and v4 = each pixel's weights for its first and second endpoint.
.macro bc7_weights indices
        extract         v3,  v4,  v0,  \indices
        ldr             q16, [\indices]
        uzp2            v4.16b,  v3.16b,  v4.16b
        tbl             v4.16b,  {v16.16b}, v4.16b
        sub             v3.16b,  v30.16b, v4.16b
.endm

.macro bc7_channel out, endpoints, firsts, seconds
        tbl             v16.16b, {\endpoints\().16b}, \firsts\().16b
        tbl             v17.16b, {\endpoints\().16b}, \seconds\().16b
        umull           v18.8h,  v16.8b,  v3.8b
        umull2          v19.8h,  v16.16b, v3.16b
        umlal           v18.8h,  v17.8b,  v4.8b
        umlal2          v19.8h,  v17.16b, v4.16b
        rshrn           \out\().8b,  v18.8h, #6
        rshrn2          \out\().16b, v19.8h, #6
.endm

function ff_bptc_bc7_neon, export=1
        movrel          x4,  X(ff_bc7_plans)
        mov             w5,  #BC7_PLAN_SIZE
        movi            v30.16b, #64
        movi            v31.16b, #8
1:
        ldrh            w7,  [x2]
        ld1             {v0.16b}, [x2], #16
        orr             w6,  w7,  #(1 << 8)             // the reserved mode
        rbit            w6,  w6
        clz             w6,  w6
        umaddl          x6,  w6,  w5,  x4               // the plan
        ldr             w8,  [x6, #BC7_VARIANT_SCALE]
        mul             w7,  w7,  w8
        ubfx            w7,  w7,  #10, #6
        add             x7,  x6,  x7,  lsl #5
        ldp             x8,  x9,  [x7, #BC7_VARIANTS]           // color, alpha
        ldp             x10, x11, [x7, #BC7_VARIANTS + 16]      // subsets, order

        extract         v1,  v2,  v0,  x6               // red, blue
        extract         v3,  v4,  v0,  x6               // green, alpha
        extract         v5,  v6,  v0,  x6               // pbits
        ldr             q7,  [x6, #16]                  // opaque
        ldp             q16, q17, [x6, #32]             // widen
        ldp             q18, q19, [x6, #64]
        orr             v4.16b,  v4.16b,  v7.16b
        bc7_widen       v1,  v3,  v5,  v16, v18
        bc7_widen       v2,  v4,  v6,  v17, v19

        ld2             {v5.16b, v6.16b}, [x10]
        add             v22.16b, v5.16b,  v31.16b
        add             v23.16b, v6.16b,  v31.16b
        bc7_weights     x8
        bc7_channel     v24, v1,  v5,  v6
        bc7_channel     v25, v1,  v22, v23
        bc7_channel     v26, v2,  v5,  v6
        bc7_weights     x9
        bc7_channel     v27, v2,  v22, v23

        ldr             q7,  [x11]
        transpose_4x4S  v24, v25, v26, v27, v24, v25, v26, v27, v16, v17, v18, v19
        mov             x12, x0
.irp row, v24.16b, v25.16b, v26.16b, v27.16b
        tbl             \row, {\row}, v7.16b
        st1             {\row}, [x12], x1
.endr
        add             x0,  x0,  #16
        subs            w3,  w3,  #1
        b.gt            1b
        ret
endfunc

// In: the runs and strays of two channels, and the plan's vectors. Out: their stored values,
// at the top of the words.
.macro bc6h_join runs, strays, delta_sign, base, scale
        ushr            \runs\().8h,  \runs\().8h,  #7
        eor             \strays\().16b, \strays\().16b, \delta_sign\().16b
        eor             \runs\().16b, \runs\().16b, \strays\().16b
        tbl             \strays\().16b, {\runs\().16b}, \base\().16b
        sub             \runs\().8h,  \runs\().8h,  \delta_sign\().8h
        add             \runs\().8h,  \runs\().8h,  \strays\().8h
        mul             \runs\().8h,  \runs\().8h,  \scale\().8h
.endm

// In: v16 = half_step, v17 = unsigned_max.
.macro bc6h_unquantize_unsigned value
        cmeq            v3.8h,   \value\().8h, v17.8h
        cmtst           v4.8h,   \value\().8h, \value\().8h
        orr             v3.16b,  v3.16b,  v16.16b
        and             v3.16b,  v3.16b,  v4.16b
        orr             \value\().16b, \value\().16b, v3.16b
.endm

// In: v16 = half_step, v18 = signed_limit, v19 = signed_mask.
.macro bc6h_unquantize_signed value
        abs             v3.8h,   \value\().8h
        cmtst           v4.8h,   \value\().8h, \value\().8h
        cmlt            v5.8h,   \value\().8h, #0
        add             v6.8h,   v3.8h,   v4.8h         // less 1, so that 0x8000 compares as positive
        orr             v3.16b,  v3.16b,  v16.16b
        cmgt            v6.8h,   v6.8h,   v18.8h
        and             v4.16b,  v4.16b,  v19.16b
        orr             v3.16b,  v3.16b,  v6.16b
        and             v3.16b,  v3.16b,  v4.16b
        eor             v3.16b,  v3.16b,  v5.16b
        sub             \value\().8h, v3.8h, v5.8h
.endm

// One channel of 8 pixels as halves. In: v5 and the argument = the two weights, times 256.
.macro bc6h_channel sign, out, endpoints, firsts, seconds, weights
        tbl             v16.16b, {\endpoints\().16b}, \firsts\().16b
        tbl             v17.16b, {\endpoints\().16b}, \seconds\().16b
        \sign\()mull    v18.4s,  v16.4h,  v5.4h
        \sign\()mull2   v19.4s,  v16.8h,  v5.8h
        \sign\()mlal    v18.4s,  v17.4h,  \weights\().4h
        \sign\()mlal2   v19.4s,  v17.8h,  \weights\().8h
        rshrn           v16.4h,  v18.4s,  #14
        rshrn2          v16.8h,  v19.4s,  #14
        // x * 31 / 32 rounded down is x less x / 32 rounded up, which needs no wider lanes.
.ifc \sign, s
        abs             v17.8h,  v16.8h
        uhadd           v18.8h,  v17.8h,  v28.8h
        ushr            v18.8h,  v18.8h,  #4
        sub             \out\().8h,  v17.8h,  v18.8h
        bit             \out\().16b, v16.16b, v26.16b
.else
        uhadd           v18.8h,  v16.8h,  v28.8h
        ushr            v18.8h,  v18.8h,  #4
        uhsub           \out\().8h,  v16.8h,  v18.8h
.endif
.endm

// In: the endpoints of red and green in v1, and of blue in v2.
.macro bc6h_two_rows sign, weights
        ld2             {v6.8h, v7.8h}, [x7], #32
        sub             v5.8h,   v29.8h,  \weights\().8h
        bc6h_channel    \sign, v20, v1, v6, v7, \weights
        bc6h_channel    \sign, v22, v2, v6, v7, \weights
        add             v6.16b,  v6.16b,  v31.16b
        add             v7.16b,  v7.16b,  v31.16b
        bc6h_channel    \sign, v21, v1, v6, v7, \weights
        zip1            v16.8h,  v20.8h,  v21.8h
        zip2            v17.8h,  v20.8h,  v21.8h
        zip1            v18.8h,  v22.8h,  v30.8h
        zip2            v19.8h,  v22.8h,  v30.8h
        zip1            v20.4s,  v16.4s,  v18.4s
        zip1            v21.4s,  v17.4s,  v19.4s
        zip2            v22.4s,  v16.4s,  v18.4s
        zip2            v23.4s,  v17.4s,  v19.4s
        st1             {v20.16b, v21.16b}, [x12], x1
        st1             {v22.16b, v23.16b}, [x12], x1
.endm

.macro bc6h_kernel signedness, sign
function ff_bptc_bc6h_\signedness\()_neon, export=1
        movrel          x4,  X(ff_bc6h_plans)
        mov             w5,  #BC6H_SHAPE_SIZE
        movrel          x6,  bit_values
        ld1r            {v27.2d}, [x6]
        movi            v26.8h,  #0x80, lsl #8
        movi            v28.8h,  #31
        movi            v29.8h,  #0x40, lsl #8
        movi            v30.8h,  #0x3C, lsl #8          // 1.0
        movi            v31.16b, #8
1:
        ldrb            w6,  [x2]
        ldurh           w7,  [x2, #77 / 8]              // the partition is at bit 77
        ld1             {v0.16b}, [x2], #16
        and             w6,  w6,  #31
        ldr             x6,  [x4, x6, lsl #3]           // the plan
        ldr             w8,  [x6, #BC6H_PARTITION_MASK]
        ldr             x9,  [x6, #BC6H_SHAPES]
        and             w7,  w8,  w7,  lsr #5
        umaddl          x7,  w7,  w5,  x9               // the shape

        // Gather the strays into 32 bits.
        ld1             {v16.16b, v17.16b, v18.16b, v19.16b}, [x6], #64
        tbl             v16.16b, {v0.16b}, v16.16b
        tbl             v17.16b, {v0.16b}, v17.16b
        cmtst           v16.16b, v16.16b, v18.16b
        cmtst           v17.16b, v17.16b, v19.16b
        and             v16.16b, v16.16b, v27.16b
        and             v17.16b, v17.16b, v27.16b
        addp            v5.16b,  v16.16b, v17.16b
        addp            v5.16b,  v5.16b,  v5.16b
        addp            v5.16b,  v5.16b,  v5.16b

        extract         v1,  v2,  v0,  x6
        extract         v3,  v4,  v5,  x6
        ld1             {v16.16b, v17.16b, v18.16b, v19.16b}, [x6], #64
        ldr             q20, [x6]                       // from here on, both lanes are the same
        bc6h_join       v1,  v3,  v16, v18, v20
        bc6h_join       v2,  v4,  v17, v19, v20
        ldr             q16, [x6, #32]
.ifc \sign, s
        ldr             q18, [x6, #96]
        ldr             q19, [x6, #128]
.else
        ldr             q17, [x6, #64]
.endif
        bc6h_unquantize_\signedness v1
        bc6h_unquantize_\signedness v2

        extract         v5,  v6,  v0,  x7
        ldr             q16, [x7], #32
        tbl             v5.16b,  {v16.16b}, v5.16b
        tbl             v6.16b,  {v16.16b}, v6.16b
        zip1            v3.2d,   v5.2d,   v6.2d
        zip2            v4.2d,   v5.2d,   v6.2d
        mov             x12, x0
        bc6h_two_rows   \sign, v3
        bc6h_two_rows   \sign, v4
        add             x0,  x0,  #32
        subs            w3,  w3,  #1
        b.gt            1b
        ret
endfunc
.endm

const bit_values, align=3
        .byte           1, 2, 4, 8, 16, 32, 64, 128
endconst

bc6h_kernel unsigned, u
bc6h_kernel signed,   s

.macro widen_eight plane, halves
        fcvtl           v4.4s,  \halves\().4h
        fcvtl2          v5.4s,  \halves\().8h
        st1             {v4.4s, v5.4s}, [\plane], #32
.endm

function ff_bptc_half_to_planar_neon, export=1
        b               2f
1:
        ld4             {v0.8h, v1.8h, v2.8h, v3.8h}, [x3], #64
        widen_eight     x2,  v0
        widen_eight     x0,  v1
        widen_eight     x1,  v2
2:
        subs            w4,  w4,  #8
        b.ge            1b
        adds            w4,  w4,  #8
        b.eq            4f
3:
        ld1             {v0.4h}, [x3], #8
        fcvtl           v0.4s,  v0.4h
        st1             {v0.s}[0], [x2], #4
        st1             {v0.s}[1], [x0], #4
        st1             {v0.s}[2], [x1], #4
        subs            w4,  w4,  #1
        b.gt            3b
4:
        ret
endfunc
