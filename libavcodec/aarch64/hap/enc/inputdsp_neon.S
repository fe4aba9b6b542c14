/*
 * Hap encoder: kernels that turn planar pictures into RGB strips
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

#define ROW        512 // bytes in HAP_INPUT_STRIDE samples
#define PLANE      (4 * ROW)
#define STEP       32
#define SCALED     16
#define MAX_SAMPLE (255 * 64)

// Sixteen samples from position \x of the row.
.macro scale_samples bits, x
        add             x8,  x0,  \x,  lsl #1
.if \bits == 16
        add             x7,  x1,  \x,  lsl #1
        ld1             {v0.8h, v1.8h}, [x7]
.else
        ldr             q1,  [x1, \x]
        uxtl            v0.8h,  v1.8b
        uxtl2           v1.8h,  v1.16b
.endif
.irp v, v0.8h, v1.8h
        ushl            \v, \v, v4.8h
        ushr            \v, \v, #1
        sub             \v, \v, v5.8h
        sqrdmulh        \v, \v, v6.8h
.endr
        st1             {v0.8h, v1.8h}, [x8]
.endm

.macro scale_function bits
function ff_hap_scale\bits\()_neon, export=1
        ld3r            {v4.8h, v5.8h, v6.8h}, [x5]
        sub             w3,  w3,  #SCALED
1:      mov             x6,  #0
2:      scale_samples   \bits, x6
        add             x6,  x6,  #SCALED
        cmp             x6,  x3
        b.lt            2b
        // The last samples end with the row, and may overlap those before.
        scale_samples   \bits, x3
        add             x1,  x1,  x2
        add             x0,  x0,  #ROW
        subs            w4,  w4,  #1
        b.gt            1b
        ret
endfunc
.endm

scale_function 8
scale_function 16

// The taps are in v0.
.macro filter dst, a, b, c, d, phase
        sqrdmulh        \dst\().8h, \a\().8h, v0.h[4 * \phase + 0]
        sqrdmulh        v24.8h,     \b\().8h, v0.h[4 * \phase + 1]
        sqrdmulh        v25.8h,     \c\().8h, v0.h[4 * \phase + 2]
        sqrdmulh        v26.8h,     \d\().8h, v0.h[4 * \phase + 3]
        add             \dst\().8h, \dst\().8h, v24.8h
        add             v25.8h,     v25.8h,     v26.8h
        add             \dst\().8h, \dst\().8h, v25.8h
.endm

.macro align_width w
        add             \w,  \w,  #(STEP - 1)
        and             \w,  \w,  #(-STEP)
.endm

function ff_hap_double_rows_neon, export=1
        ld1             {v0.8h}, [x3]
        align_width     w2
1:      ldr             q17, [x1, #(1 * ROW)]
        ldr             q18, [x1, #(2 * ROW)]
        ldr             q19, [x1, #(3 * ROW)]
        ldr             q20, [x1, #(4 * ROW)]
        ldr             q21, [x1, #(5 * ROW)]
        ldr             q16, [x1], #16
        filter          v1,  v16, v17, v18, v19, 0
        filter          v2,  v17, v18, v19, v20, 1
        filter          v3,  v17, v18, v19, v20, 0
        filter          v4,  v18, v19, v20, v21, 1
        str             q2,  [x0, #(1 * ROW)]
        str             q3,  [x0, #(2 * ROW)]
        str             q4,  [x0, #(3 * ROW)]
        str             q1,  [x0], #16
        subs            w2,  w2,  #8
        b.gt            1b
        ret
endfunc

function ff_hap_double_columns_neon, export=1
        ld1             {v0.8h}, [x3]
        align_width     w2
        mov             w3,  #4
1:      mov             x4,  x0
        mov             x5,  x1
        mov             w6,  w2
2:      ldur            q17, [x5, #2]
        ldur            q18, [x5, #4]
        ldur            q19, [x5, #6]
        ldur            q20, [x5, #8]
        ldr             q16, [x5], #16
        filter          v1,  v16, v17, v18, v19, 0
        filter          v2,  v17, v18, v19, v20, 1
        st2             {v1.8h, v2.8h}, [x4], #32
        subs            w6,  w6,  #8
        b.gt            2b
        add             x0,  x0,  #ROW
        add             x1,  x1,  #ROW
        subs            w3,  w3,  #1
        b.gt            1b
        ret
endfunc

function ff_hap_yuv_to_rgb_neon, export=1
        ld1             {v0.4h}, [x2]
        movi            v6.8h,  #0
        mov             w2,  #MAX_SAMPLE
        dup             v7.8h,  w2
        align_width     w1
        mov             w3,  #4
1:      mov             x4,  x0
        mov             w6,  w1
2:      ldr             q1,  [x4]
        ldr             q2,  [x4, #(1 * PLANE)]
        ldr             q3,  [x4, #(2 * PLANE)]
        add             v2.8h,  v2.8h,  v2.8h
        add             v3.8h,  v3.8h,  v3.8h
        sqrdmulh        v16.8h, v3.8h,  v0.h[0]
        sqrdmulh        v17.8h, v2.8h,  v0.h[1]
        sqrdmulh        v19.8h, v3.8h,  v0.h[2]
        sqrdmulh        v18.8h, v2.8h,  v0.h[3]
        add             v17.8h, v17.8h, v19.8h
.irp v, v16.8h, v17.8h, v18.8h
        sqadd           \v, \v, v1.8h
        smax            \v, \v, v6.8h
        smin            \v, \v, v7.8h
.endr
        str             q17, [x4, #(1 * PLANE)]
        str             q18, [x4, #(2 * PLANE)]
        str             q16, [x4], #16
        subs            w6,  w6,  #8
        b.gt            2b
        add             x0,  x0,  #ROW
        subs            w3,  w3,  #1
        b.gt            1b
        ret
endfunc
