/*
 * Heptafon decoding, NEON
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

#include "common.S"

#define SECTOR_SIZE   512
#define RAW_OFFSET    8
#define PARAMS_OFFSET 22
#define DATA_OFFSET   92
#define UNITS         35
#define SAMPLE_SIZE   4
#define DECODED_SIZE  (563 * SAMPLE_SIZE)
#define SCRATCH_SIZE  (16 * 16) // a unit of X

// A code is assembled at the top of a lane and then shifted down, so the bits
// below it do not matter. That frees the low byte of the high-bits mask to hold
// a shift count: the number of bits in data word 0 that precede the code.
const coding_tables, align=4
        //              6BIT        3BIT        YSUB        XSUB
        .word           0xC0000000, 0x80000000, 0,          0xF0000000  // X: mask of the high bits
        .word           -2,         -1,         0,          0           //    shift of the low bits to below them
        .word           -26,        -29,        -28,        -28         //    shift of the whole code
        .word           0,          0,          0,          -1          //    half rate
        .word           0,          0x80000001, 0xF0000000, 0           // Y: the same
        .word           -32,        1,          0,          0
        .word           -28,        -29,        -28,        -28
        .word           0,          0,          -1,         0
endconst

const rotation_tables, align=4
        //              MID SIDE LEFT RIGHT
        .word           1,  1,   1,   0                 // X in left
        .word           1,  1,   0,   1                 // Y in left
        .word           1,  -1,  0,   1                 // X in right
        .word           -1, 1,   1,   0                 // Y in right
endconst

// Each lane decodes a sector.
//   v7        the codes' low bits that remain to be decoded in this half of the unit
//   v8-v10    the history of X, newest first, and v11-v13 that of Y
//   v14       the unit's parameters
//   v15       the codes' high bits that remain to be decoded in this unit
//   v16-v19   from rotation_tables, v20-v23 from coding_tables, v24-v27 from predictor_tables
//   v28       the scale
//   v29-v31   the unit's data words
//   x10-x13   the output of each sector

// Decode the code at the top of v15 and v7, and shift it out.
.macro decode_sample dst, d1, d2, d3
        ushl            v0.4s,  v7.4s,  v21.4s
        mul             \dst\().4s, \d3\().4s, v26.4s
        bit             v0.16b, v15.16b, v20.16b
        shl             v7.4s,  v7.4s,  #4
        mla             \dst\().4s, \d2\().4s, v25.4s
        sshl            v0.4s,  v0.4s,  v22.4s
        shl             v15.4s, v15.4s, #2
        mla             \dst\().4s, \d1\().4s, v24.4s
        ushl            v0.4s,  v0.4s,  v28.4s
        sign_of         v1,  \d1
        sshl            \dst\().4s, \dst\().4s, v27.4s
        mla             \dst\().4s, v0.4s,  v1.4s
.endm

// Decode two samples, to v4 and \d1. Every lane decodes two codes; a half-rate lane
// uses only the first, and interpolates the sample before it.
.macro decode_pair d1, d2, d3
        decode_sample   v4,  \d1, \d2, \d3
        decode_sample   v5,  v4,  \d1, \d2
        add             v6.4s,  v4.4s,  \d1\().4s
        bif             \d2\().16b, \d1\().16b, v23.16b
        bif             \d1\().16b, v4.16b, v23.16b
        bit             v5.16b, v4.16b, v23.16b
        sshr            v6.4s,  v6.4s,  #1
        mov             \d3\().16b, \d2\().16b
        mov             \d2\().16b, \d1\().16b
        mov             \d1\().16b, v5.16b
        bit             v4.16b, v6.16b, v23.16b
.endm

.macro mix dst, x, y, x_factor, y_factor
        mul             \dst\().4s, \x\().4s, \x_factor\().4s
        mla             \dst\().4s, \y\().4s, \y_factor\().4s
        sqxtn           \dst\().4h, \dst\().4s
.endm

// Turn two samples of X and Y into clamped stereo, and store them by sector.
.macro output_pair first_x, first_y, second_x, second_y
        mix             v0,  \first_x,  \first_y,  v16, v17
        mix             v1,  \first_x,  \first_y,  v18, v19
        mix             v2,  \second_x, \second_y, v16, v17
        mix             v3,  \second_x, \second_y, v18, v19
        st4             {v0.h, v1.h, v2.h, v3.h}[0], [x10], #8
        st4             {v0.h, v1.h, v2.h, v3.h}[1], [x11], #8
        st4             {v0.h, v1.h, v2.h, v3.h}[2], [x12], #8
        st4             {v0.h, v1.h, v2.h, v3.h}[3], [x13], #8
.endm

.macro split_raw_sample x, y, both
        shl             \x\().4s, \both\().4s, #16
        sshr            \y\().4s, \both\().4s, #16
        sshr            \x\().4s, \x\().4s, #16
.endm

.macro start_channel codings, scale_position, predictor_position
        table_index     v14, 12
        look_up         \codings, v20, v21, v22, v23
        table_index     v14, \predictor_position
        look_up         x6,  v24, v25, v26, v27
        shl             v28.4s, v14.4s, #(28 - \scale_position)
        ushl            v15.4s, v29.4s, v20.4s
        ushr            v28.4s, v28.4s, #28
        mov             x9,  sp
.endm

.macro ride
        ushr            v0.4s,  v14.4s, #14
        movi            v1.4s,  #2
        movi            v2.4s,  #31
        add             v28.4s, v28.4s, v0.4s
        sub             v28.4s, v28.4s, v1.4s
        and             v28.16b, v28.16b, v2.16b
.endm

// Decode half a unit. X's samples are kept on the stack, and are output together with Y's.
.macro decode_half channel, word
        mov             v7.16b, \word\().16b
        mov             w15, #4
3:
.ifc \channel, x
        decode_pair     v8,  v9,  v10
        stp             q4,  q8,  [x9], #32
.else
        decode_pair     v11, v12, v13
        ldp             q5,  q6,  [x9], #32
        output_pair     v5,  v4,  v6,  v11
.endif
        subs            w15, w15, #1
        b.gt            3b
.endm

// void ff_heptafon_decode_groups_neon(int16_t *dst, const uint8_t *src, int nb_groups)
function ff_heptafon_decode_groups_neon, export=1
        enter           SCRATCH_SIZE
        lsl             w2,  w2,  #1                    // four sectors at a time
        movrel          x4,  coding_tables
        add             x5,  x4,  #64
        movrel          x6,  predictor_tables
        movrel          x7,  rotation_tables
        mov             x8,  #SECTOR_SIZE
        movi            v14.4s, #0
1:
        mov             x10, x0
        add             x11, x10, #DECODED_SIZE
        add             x12, x11, #DECODED_SIZE
        add             x13, x12, #DECODED_SIZE
        add             x9,  x1,  #RAW_OFFSET
.irp lane, 0, 1, 2, 3
        ld4             {v4.s, v5.s, v6.s, v7.s}[\lane], [x9], x8
.endr
        table_index     v7,  0
        look_up         x7,  v16, v17, v18, v19
        split_raw_sample v10, v13, v4
        split_raw_sample v9,  v12, v5
        split_raw_sample v8,  v11, v6
        output_pair     v10, v13, v9,  v12
        output_pair     v8,  v11, v8,  v11              // the first unit overwrites the duplicate
.irp output, x10, x11, x12, x13
        sub             \output, \output, #SAMPLE_SIZE
.endr

        add             x14, x1,  #DATA_OFFSET
        add             x1,  x1,  #PARAMS_OFFSET
        mov             w3,  #UNITS
2:
        mov             x9,  x14
        mov             x15, x1
.irp lane, 0, 1, 2, 3
        ld3             {v29.s, v30.s, v31.s}[\lane], [x9], x8
.endr
.irp lane, 0, 2, 4, 6
        ld1             {v14.h}[\lane], [x15], x8
.endr
        start_channel   x4,  0,   8
        decode_half     x,   v30
        ride
        decode_half     x,   v31
        start_channel   x5,  4,   10
        decode_half     y,   v30
        decode_half     y,   v31
        add             x14, x14, #12
        add             x1,  x1,  #2
        subs            w3,  w3,  #1
        b.gt            2b

        mov             x0,  x13
        add             x1,  x14, #(3 * SECTOR_SIZE)
        subs            w2,  w2,  #1
        b.gt            1b
        leave           SCRATCH_SIZE
endfunc
