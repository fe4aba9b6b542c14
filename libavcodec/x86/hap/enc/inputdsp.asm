;******************************************************************************
;* Hap encoder: kernels that turn planar pictures into RGB strips
;*
;* This file is part of FFmpeg.
;*
;* FFmpeg is free software; you can redistribute it and/or
;* modify it under the terms of the GNU Lesser General Public
;* License as published by the Free Software Foundation; either
;* version 2.1 of the License, or (at your option) any later version.
;*
;* FFmpeg is distributed in the hope that it will be useful,
;* but WITHOUT ANY WARRANTY; without even the implied warranty of
;* MERCHANTABILITY or FITNESS FOR A PARTICULAR PURPOSE.  See the GNU
;* Lesser General Public License for more details.
;*
;* You should have received a copy of the GNU Lesser General Public
;* License along with FFmpeg; if not, write to the Free Software
;* Foundation, Inc., 51 Franklin Street, Fifth Floor, Boston, MA 02110-1301 USA
;******************************************************************************

%include "libavutil/x86/x86util.asm"

%define ROW   512 ; bytes in HAP_INPUT_STRIDE samples
%define PLANE 4 * ROW
%define STEP  32

SECTION_RODATA 64

max_sample:  times 32 dw 255 * 64
; These put the quadwords of punpcklwd's and punpckhwd's results in order.
first_half:  dq 0, 1,  8,  9, 2, 3, 10, 11
second_half: dq 4, 5, 12, 13, 6, 7, 14, 15

SECTION .text

%macro SPLAT_WORD 2 ; register number, address
%if cpuflag(avx2)
    vpbroadcastw   m%1, [%2]
%else
    pinsrw         m%1, [%2], 0
    SPLATW         m%1, m%1
%endif
%endmacro

%macro SCALE_VECTOR 2 ; bits, position
%if %1 == 16
    movu            m0, [srcq + 2 * %2]
%else
    pmovzxbw        m0, [srcq + %2]
%endif
    psllw           m0, xm1
    psrlw           m0, 1
    psubw           m0, m2
    pmulhrsw        m0, m3
    movu [dstq + 2 * %2], m0
%endmacro

%macro SCALE 1 ; bits
cglobal hap_scale%1, 6, 6, 4, dst, src, stride, last, height, x
    SPLAT_WORD       2, xq + 2
    SPLAT_WORD       3, xq + 4
    movzx           xd, word [xq]
    movd           xm1, xd
    sub          lastd, mmsize / 2
.row:
    xor             xd, xd
.vector:
    SCALE_VECTOR    %1, xq
    add             xd, mmsize / 2
    cmp             xd, lastd
    jl .vector
    ; The last vector ends with the row, and may overlap the one before.
    SCALE_VECTOR    %1, lastq
    add           srcq, strideq
    add           dstq, ROW
    dec        heightd
    jg .row
    RET
%endmacro

; Taps of phase 0 in m8 to m11, and of phase 1 in m12 to m15.
%macro LOAD_TAPS 0
%assign tap 0
%rep 8
    %assign register 8 + tap
    SPLAT_WORD register, filterq + 2 * tap
    %assign tap tap + 1
%endrep
%endmacro

; m7 is scratch.
%macro FILTER 9 ; result, four inputs, four taps
    pmulhrsw       m%1, m%2, m%6
    pmulhrsw        m7, m%3, m%7
    paddw          m%1, m7
    pmulhrsw        m7, m%4, m%8
    paddw          m%1, m7
    pmulhrsw        m7, m%5, m%9
    paddw          m%1, m7
%endmacro

%macro LOAD_INPUTS 2 ; count, bytes between them
%assign input 0
%rep %1
    movu       m %+ input, [srcq + input * %2]
    %assign input input + 1
%endrep
%endmacro

%macro ALIGN_WIDTH 0
    add         widthd, STEP - 1
    and         widthd, -STEP
%endmacro

%macro ADD_CLIP_STORE 2 ; register number, plane
    paddsw         m%1, m0
    pmaxsw         m%1, m8
    pminsw         m%1, m9
    movu [planesq + %2 * PLANE], m%1
%endmacro

%macro INPUT_KERNELS 0
SCALE 8
SCALE 16

cglobal hap_double_rows, 4, 4, 16, dst, src, width, filter
    LOAD_TAPS
    ALIGN_WIDTH
.vector:
    LOAD_INPUTS      6, ROW
    FILTER           6, 0, 1, 2, 3,  8,  9, 10, 11
    movu [dstq + 0 * ROW], m6
    FILTER           6, 1, 2, 3, 4, 12, 13, 14, 15
    movu [dstq + 1 * ROW], m6
    FILTER           6, 1, 2, 3, 4,  8,  9, 10, 11
    movu [dstq + 2 * ROW], m6
    FILTER           6, 2, 3, 4, 5, 12, 13, 14, 15
    movu [dstq + 3 * ROW], m6
    add           srcq, mmsize
    add           dstq, mmsize
    sub         widthd, mmsize / 2
    jg .vector
    RET

cglobal hap_double_columns, 4, 4, 16 + 2 * (mmsize == 64), dst, src, width, filter
%if mmsize == 64
    mova           m16, [first_half]
    mova           m17, [second_half]
%endif
    LOAD_TAPS
    ALIGN_WIDTH
.vector:
%rep 4
    LOAD_INPUTS      5, 2
    FILTER           5, 0, 1, 2, 3,  8,  9, 10, 11
    FILTER           6, 1, 2, 3, 4, 12, 13, 14, 15
    punpckhwd       m7, m5, m6
    punpcklwd       m5, m6
%if mmsize == 64
    mova            m6, m5
    vpermt2q        m6, m16, m7
    vpermt2q        m5, m17, m7
    SWAP             5, 7
    movu        [dstq], m6
%elif mmsize == 32
    vinserti128     m6, m5, xm7, 1
    vperm2i128      m7, m5, m7, 0x31
    movu        [dstq], m6
%else
    movu        [dstq], m5
%endif
    movu [dstq + mmsize], m7
    add           srcq, ROW
    add           dstq, ROW
%endrep
    add           srcq, mmsize - PLANE
    add           dstq, 2 * mmsize - PLANE
    sub         widthd, mmsize / 2
    jg .vector
    RET

cglobal hap_yuv_to_rgb, 3, 3, 10, planes, width, matrix
    SPLAT_WORD       4, matrixq + 0
    SPLAT_WORD       5, matrixq + 2
    SPLAT_WORD       6, matrixq + 4
    SPLAT_WORD       7, matrixq + 6
    pxor            m8, m8
    mova            m9, [max_sample]
    ALIGN_WIDTH
.vector:
%rep 4
    movu            m0, [planesq + 0 * PLANE]
    movu            m1, [planesq + 1 * PLANE]
    movu            m2, [planesq + 2 * PLANE]
    paddw           m1, m1
    paddw           m2, m2
    pmulhrsw        m3, m2, m4
    ADD_CLIP_STORE   3, 0
    pmulhrsw        m3, m1, m5
    pmulhrsw        m2, m6
    paddw           m3, m2
    ADD_CLIP_STORE   3, 1
    pmulhrsw        m1, m7
    ADD_CLIP_STORE   1, 2
    add        planesq, ROW
%endrep
    add        planesq, mmsize - PLANE
    sub         widthd, mmsize / 2
    jg .vector
    RET
%endmacro

INIT_XMM sse4
INPUT_KERNELS

%if HAVE_AVX2_EXTERNAL
INIT_YMM avx2
INPUT_KERNELS
%endif

%if HAVE_AVX512ICL_EXTERNAL
INIT_ZMM avx512icl
INPUT_KERNELS
%endif
