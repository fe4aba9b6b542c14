;******************************************************************************
;* Heptafon decoding kernel: eight sectors at once, one in each lane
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

%if ARCH_X86_64 && HAVE_AVX2_EXTERNAL

SECTION_RODATA 32

; A table for vpermd, indexed by a two-bit field. vpermd reads three bits, so
; with the entries given twice the field needs no masking.
%macro TABLE 5
%1: times 2 dd %2, %3, %4, %5
%endmacro

; Indexed by mode, as in ff_heptafon_codings. A code is assembled at the top of
; a lane: the masks select its two parts, "unused" is the number of bits below
; it, and "skip" is the number of X's bits that precede Y's.
;                  6BIT        3BIT        YSUB        XSUB
TABLE x_high_mask, 0xC0000000, 0x80000000, 0,          0xF0000000
TABLE x_low_mask,  0xF0000000, 0xC0000000, 0xF0000000, 0
TABLE x_high_bits, 2,          1,          0,          4
TABLE x_unused,    26,         29,         28,         28
TABLE x_half_rate, 0,          0,          0,          -1
TABLE y_high_mask, 0,          0x80000000, 0xF0000000, 0
TABLE y_low_mask,  0,          0xC0000000, 0,          0xF0000000
TABLE y_high_bits, 0,          1,          4,          0
TABLE y_unused,    0,          29,         28,         28
TABLE y_half_rate, 0,          0,          -1,         0
TABLE y_high_skip, 0,          1,          0,          0
TABLE y_low_skip,  0,          2,          0,          0

; by predictor:    HOLD LINEAR QUADRATIC WEIGHTED
TABLE factor1,     1,   2,     3,        2
TABLE factor2,     0,   -1,    -3,       1
TABLE factor3,     0,   0,     1,        1
TABLE sum_shift,   0,   0,     0,        2

; by rotation:     MID SIDE LEFT RIGHT
TABLE left_x,      1,  1,   1,   0
TABLE left_y,      1,  1,   0,   1
TABLE right_x,     1,  -1,  0,   1
TABLE right_y,     -1, 1,   1,   0

TABLE ride,        -2, -1, 0, 1

interleave: times 2 db 0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15
pd_1:       times 8 dd 1
pd_15:      times 8 dd 15
pd_31:      times 8 dd 31

SECTION .text

%define SECTOR_SIZE     512
%define RAW_OFFSET      8
%define PARAMS_OFFSET   22
%define DATA_OFFSET     92
%define UNITS           35
%define SAMPLE_SIZE     4
%define DECODED_SIZE    (563 * SAMPLE_SIZE)

; The stack frame, in vectors
%define SLOT(n)         rsp + (n) * 32
%define x_samples       SLOT(0)  ; 16
%define y_samples       SLOT(16) ; 16
%define x_history       SLOT(32) ; 3, newest first
%define y_history       SLOT(35) ; 3
%define matrix          SLOT(38) ; 4
%define words           SLOT(42) ; 3
%define params          SLOT(45)
%define high_mask       SLOT(46)
%define low_mask        SLOT(47)
%define high_bits       SLOT(48)
%define unused          SLOT(49)
%define FRAME_SIZE      50 * 32

; Load four dwords from each of the eight sectors, and transpose them so that
; m0-m3 hold one dword each, with one sector in each lane. Clobbers m4.
%macro LOAD_COLUMNS 1 ; address in the first sector
%assign %%i 0
%rep 4
    movu          xm %+ %%i, [%1 + %%i * SECTOR_SIZE]
    vinserti128    m %+ %%i, m %+ %%i, [%1 + (%%i + 4) * SECTOR_SIZE], 1
%assign %%i %%i + 1
%endrep
    TRANSPOSE4x4D   0, 1, 2, 3, 4
%endmacro

%macro LOOK_UP 3 ; stack slot, index, table
    vpermd         m0, %2, [%3]
    mova         [%1], m0
%endmacro

%macro STORE_RAW_SAMPLE 1 ; number of the sample, and of the register that has it
    pslld          m4, m%1, 16
    psrad          m4, 16
    psrad         m%1, 16
    mova [x_samples + %1 * 32], m4
    mova [y_samples + %1 * 32], m%1
    mova [x_history + (2 - %1) * 32], m4
    mova [y_history + (2 - %1) * 32], m%1
%endmacro

; Decode the code at the top of m7 (high bits) and m8 (low bits), and shift it out.
%macro DECODE_SAMPLE 4 ; dst, d1, d2, d3
    pand           m0, m8, [low_mask]
    pand           m1, m7, [high_mask]
    vpsrlvd        m0, m0, [high_bits]
    pslld          m7, 2
    pslld          m8, 4
    por            m0, m1
    vpsravd        m0, m0, [unused]
    vpsllvd        m0, m0, m9
    pmulld         m1, %4, m12
    pmulld         %1, %3, m11
    paddd          m1, %1
    pmulld         %1, %2, m10
    paddd          %1, m1
    por            m1, %2, m15          ; psignd would give 0 after a sample of 0
    vpsravd        %1, %1, m13
    psignd         m0, m1
    paddd          %1, m0
%endmacro

; Decode two samples. Every lane decodes two codes; a half-rate lane (mask m14)
; uses only the first, and interpolates the sample before it. m4-m6 hold the history.
%macro DECODE_PAIR 1 ; address of the first sample
    DECODE_SAMPLE  m2, m4, m5, m6
    DECODE_SAMPLE  m3, m2, m4, m5
    paddd          m0, m2, m4
    psrad          m0, 1
    vblendvps      m0, m2, m0, m14
    vblendvps      m6, m4, m5, m14
    vblendvps      m5, m2, m4, m14
    vblendvps      m4, m3, m2, m14
    mova         [%1], m0
    mova    [%1 + 32], m4
%endmacro

%macro DECODE_HALF 2 ; channel, half
    mova           m8, [words + (1 + %2) * 32]
%ifidn %1, y
    mova           m0, [params]
    psrld          m0, 12
    vpermd         m0, m0, [y_low_skip]
    vpsllvd        m8, m8, m0
%endif
    mov          posq, -8 * 32
%%pair:
    DECODE_PAIR    %1_samples + (%2 + 1) * 8 * 32 + posq
    add          posq, 2 * 32
    jl %%pair
%endmacro

%macro DECODE_CHANNEL 3 ; channel, positions of its scale and of its predictor
    mova           m3, [params]
    psrld          m2, m3, 12
    LOOK_UP        high_mask, m2, %1_high_mask
    LOOK_UP        low_mask,  m2, %1_low_mask
    LOOK_UP        high_bits, m2, %1_high_bits
    LOOK_UP        unused,    m2, %1_unused
    vpermd        m14, m2, [%1_half_rate]
    mova           m7, [words]
%ifidn %1, y
    vpermd         m0, m2, [y_high_skip]
    vpsllvd        m7, m7, m0
%endif
    psrld          m2, m3, %3
    vpermd        m10, m2, [factor1]
    vpermd        m11, m2, [factor2]
    vpermd        m12, m2, [factor3]
    vpermd        m13, m2, [sum_shift]
    psrld          m9, m3, %2
    pand           m9, [pd_15]
    mova           m4, [%1_history + 0 * 32]
    mova           m5, [%1_history + 1 * 32]
    mova           m6, [%1_history + 2 * 32]
    DECODE_HALF    %1, 0
%ifidn %1, x
    mova           m0, [params]
    psrld          m0, 14
    vpermd         m0, m0, [ride]
    paddd          m9, m0
    pand           m9, [pd_31]
%endif
    DECODE_HALF    %1, 1
    mova [%1_history + 0 * 32], m4
    mova [%1_history + 1 * 32], m5
    mova [%1_history + 2 * 32], m6
%endmacro

; Turn four samples of X and Y into clamped stereo, and store them by sector.
%macro OUTPUT_FOUR 2 ; dst, offset into the samples
%assign %%i 0
%rep 4
    mova           m4, [x_samples + %2 + %%i * 32]
    mova           m5, [y_samples + %2 + %%i * 32]
    psignd         m6, m4, m8
    psignd         m7, m5, m9
    psignd         m4, m10
    psignd         m5, m11
    paddd          m6, m7
    paddd          m4, m5
    packssdw       m6, m4
    pshufb         m %+ %%i, m6, m12
%assign %%i %%i + 1
%endrep
    TRANSPOSE4x4D   0, 1, 2, 3, 4
%assign %%i 0
%rep 4
    movu         [%1 + %%i * DECODED_SIZE], xm %+ %%i
    vextracti128 [%1 + (%%i + 4) * DECODED_SIZE], m %+ %%i, 1
%assign %%i %%i + 1
%endrep
%endmacro

%macro LOAD_MATRIX 0
    mova           m8, [matrix + 0 * 32]
    mova           m9, [matrix + 1 * 32]
    mova          m10, [matrix + 2 * 32]
    mova          m11, [matrix + 3 * 32]
    mova          m12, [interleave]
%endmacro

; void ff_heptafon_decode_groups_avx2(int16_t *dst, const uint8_t *src, int nb_groups)
INIT_YMM avx2
cglobal heptafon_decode_groups, 3, 6, 16, FRAME_SIZE, dst, src, groups, unit, data, pos
    mova          m15, [pd_1]
.group:
    LOAD_COLUMNS   srcq + RAW_OFFSET
    STORE_RAW_SAMPLE 0
    STORE_RAW_SAMPLE 1
    STORE_RAW_SAMPLE 2
    LOOK_UP        matrix + 0 * 32, m3, left_x
    LOOK_UP        matrix + 1 * 32, m3, left_y
    LOOK_UP        matrix + 2 * 32, m3, right_x
    LOOK_UP        matrix + 3 * 32, m3, right_y
    LOAD_MATRIX
    OUTPUT_FOUR    dstq, 0              ; three raw samples; the first unit overwrites the fourth
    add          dstq, 3 * SAMPLE_SIZE
    lea         dataq, [srcq + DATA_OFFSET]
    xor         unitd, unitd
.unit:
    LOAD_COLUMNS   dataq - 4            ; start a dword early, so as not to read past the last sector
    mova [words + 0 * 32], m1
    mova [words + 1 * 32], m2
    mova [words + 2 * 32], m3
    movd          xm0, [srcq + PARAMS_OFFSET + unitq * 2]
%assign lane 1
%rep 7
    pinsrw        xm0, [srcq + PARAMS_OFFSET + unitq * 2 + lane * SECTOR_SIZE], lane
%assign lane lane + 1
%endrep
    pmovzxwd       m0, xm0
    mova     [params], m0
    DECODE_CHANNEL x, 0, 8
    DECODE_CHANNEL y, 4, 10

    LOAD_MATRIX
    mov          posq, -16 * 32
.output:
    OUTPUT_FOUR    dstq, 16 * 32 + posq
    add          dstq, 4 * SAMPLE_SIZE
    add          posq, 4 * 32
    jl .output

    add         dataq, 12
    inc         unitd
    cmp         unitd, UNITS
    jl .unit

    add          srcq, 8 * SECTOR_SIZE
    add          dstq, 7 * DECODED_SIZE
    dec       groupsd
    jg .group
    RET

%endif
