;******************************************************************************
;* BC1, BC3 and BC4 decoding kernels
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

; The kernels work on a group of blocks: 4 with SSSE3, 8 with AVX2. They first
; make the palettes of the whole group, then write it in 4 steps of one block a
; lane. The last group of a row overlaps the one before, so there is no tail.
; They are assembled once for each set of the flags in s3tc.h.

%include "libavutil/x86/x86util.asm"

SECTION_RODATA 32

%macro LANES 2+ ; directive, the contents of each lane
    %1 %2
    %1 %2
%endmacro

%define Z 0x80

swap_words:     LANES db, 2, 3, 0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13
first_word:     LANES db, 0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13
mask5:          times 16 dw 0x1F << 6
mask6:          times 16 dw 0x3F << 5
widen5:         times 16 dw 4208
widen6:         times 16 dw 4144
third:          times 16 dw 21846
half_and_black: times 8  dw 32768, 0
opaque_words:   times 16 dw 0xFF00
pw_128:         times 16 dw 128

; For the ideal picture. The C kernels explain the numbers.
%macro WORDS 1-*
%rep %0
pw_%1:          times 16 dw %1
%rotate 1
%endrep
%endmacro

WORDS 2, 4, 6, 31, 34, 35, 63, 85, 256, 496
own_in_halves:   times 8  dw 3 - 4, 0 - 4   ; what the three-colour mode changes the weights by
other_in_halves: times 8  dw 3 - 2, 0 - 2
round5:          times 16 dw 22462          ; 255 / (12 * 31)
round6:          times 16 dw 22106          ; 255 / ( 6 * 63)
round_35th:      times 16 dw 936
red_zero:        times 16 dw  62 * 128
green_zero:      times 16 dw 126 * 128
to_co:           times 8  dw 5040, 0
to_cg:           times 8  dw 0, 2480
to_half:         times 8  dw 315, 0
to_divisor:      times 8  dw 18, 0
ps_1:            times 8  dd 1.0
offset_bias:     times 16 dw 256 * 35
offset_35th:     times 16 dw 59919          ; 32 / 35

level_ends:     times 16 db 0, 1
level_order:    times 16 db -1, 1
; The ends' weights in 35ths, and what turns those for fifths into those for sevenths.
fifths:         LANES db, 35, 0, 0, 35, 28, 7, 21, 14, 14, 21, 7, 28, 0, 0, 0, 0
to_sevenths:    LANES db, 0, 0, 0, 0, 2, -2, 4, -4, 6, -6, 8, -8, 10, 25, 5, 30
last_is_255:    LANES dw, 0, 0, 0, 0, 0, 0, 0, 255 * 35
level_35th:     times 16 dw 1873            ; exact for multiples of 5 and of 7
; The bytes that hold each pair of 3-bit indices, and the factor that lifts it to the top.
level_bytes:    LANES db, 2, 3, 2, 3, 3, 4, 4, 5, 5, 6, 5, 6, 6, 7, 7, Z
level_lift:     times 4 dw 1 << 10, 1 << 4, 1 << 6, 1 << 8
top_6_bits:     times 16 dw 0xFC00
level_spread:   times 16 dw (1 << 14) + (1 << 3)
past_ends:      times 4 dd 0xFFFF0000, 0xFFFFFFFF
first_level:    LANES db, Z, 0, Z, 0, Z, 4, Z, 4, Z, 8, Z, 8, Z, 12, Z, 12
swap_bytes:     LANES db, 1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14

; LEVELS gives each pair of pixels in reverse.
to_alpha:
%assign n 0
%rep 4
    LANES db, Z, Z, Z, n + 1, Z, Z, Z, n, Z, Z, Z, n + 3, Z, Z, Z, n + 2
%assign n n + 4
%endrep

to_luma:
%assign n 0
%rep 4
    LANES db, n + 1, n + 1, n + 1, Z, n, n, n, Z, n + 3, n + 3, n + 3, Z, n + 2, n + 2, n + 2, Z
%assign n n + 4
%endrep

row_shifts:
%assign n 0
%rep 4
    LANES dd, n, n + 2, n + 4, n + 6
%assign n n + 8
%endrep

%macro RECIPROCALS 2 ; first scale, byte: 32768 / scale, rounded up, for 16 scales
%assign n 0
%rep 32
%assign scale %1 + (n & 15)
    db (((32767 + scale) / scale) >> (8 * %2)) & 0xFF
%assign n n + 1
%endrep
%endmacro

reciprocals_low_1:   RECIPROCALS  1, 0
reciprocals_high_1:  RECIPROCALS  1, 1
reciprocals_low_17:  RECIPROCALS 17, 0
reciprocals_high_17: RECIPROCALS 17, 1
pb_112:         times 32 db 112
pb_16:          times 32 db 16

; For each byte of four indices, the shuffle that picks their pixels from a palette.
row_shuffles:
%assign n 0
%rep 1024
    dd 0x03020100 + 0x04040404 * (((n >> 2) >> (2 * (n & 3))) & 3)
%assign n n + 1
%endrep

SECTION .text

%define GROUP (mmsize / 4)

; Out: m0 = the two end colours of each block, m15 = its indices.
; With AVX2, even blocks go to the low lane and odd ones to the high lane.
%macro LOAD_COLORS 1 ; block size
%if %1 == 16
    movu            m0, [srcq + 0 * mmsize]
    movu            m2, [srcq + 1 * mmsize]
    movu            m1, [srcq + 2 * mmsize]
    movu            m3, [srcq + 3 * mmsize]
    punpckhqdq      m0, m2
    punpckhqdq      m1, m3
%elif cpuflag(avx2)
    vpermq          m0, [srcq + 0 * mmsize], q3120
    vpermq          m1, [srcq + 1 * mmsize], q3120
%else
    movu            m0, [srcq + 0 * mmsize]
    movu            m1, [srcq + 1 * mmsize]
%endif
%if cpuflag(avx2)
    shufps         m15, m0, m1, q3131
%endif
    shufps          m0, m1, q2020
%endmacro

; With the three-colour mode, m6 is set in the blocks that do not use it.
%macro INTERPOLATE 3 ; out, in, has the three-colour mode
    pshufb         m%1, m%2, [swap_words]
    paddw          m%1, m%2
%if %3
    pand            m8, m6, m%2
    paddw          m%1, m8
    pmulhuw        m%1, m7
%else
    paddw          m%1, m%2
    pmulhuw        m%1, [third]
%endif
%endmacro

; In: m0. Out: m7 set in the blocks of three colours, and m6 clear.
%macro FIND_THREE_COLORS 0
    pshufb          m6, m0, [swap_words]
    psubusw         m7, m0, m6
    pxor            m6, m6
    pcmpeqw         m7, m6
    pshufb          m7, [first_word]
%endmacro

; In: m0. Out: m0-m2 = red, green and blue of palette entries 0 and 1, m3-m5 = of 2 and 3.
%macro CHANNELS 1 ; has the three-colour mode
%if %1
    FIND_THREE_COLORS
    pcmpeqw         m6, m7
    pand            m7, [half_and_black]
    pand            m8, m6, [third]
    por             m7, m8
%endif
    pand            m1, m0, [mask6]
    psllw           m2, m0, 6
    psrlw           m0, 5
    pand            m2, [mask5]
    pand            m0, [mask5]
    pmulhrsw        m1, [widen6]
    pmulhrsw        m2, [widen5]
    pmulhrsw        m0, [widen5]
    INTERPOLATE      3, 0, %1
    INTERPOLATE      4, 1, %1
    INTERPOLATE      5, 2, %1
%endmacro

; In: m7 and m6 = the weights of a word's own end and of the other.
%macro INTERPOLATE_SIXTHS 2 ; out, in and out
    pshufb         m%1, m%2, [swap_words]
    pmullw          m8, m%2, m7
    pmullw         m%1, m6
    pmullw         m%2, [pw_6]
    paddw          m%1, m8
%endmacro

; As CHANNELS, but in sixths of a step.
%macro EXACT_CHANNELS 1 ; has the three-colour mode
%if %1
    FIND_THREE_COLORS
    pand            m6, m7, [other_in_halves]
    pand            m7, [own_in_halves]
    paddw           m6, [pw_2]
    paddw           m7, [pw_4]
%else
    mova            m6, [pw_2]
    mova            m7, [pw_4]
%endif
    psrlw           m1, m0, 5
    pand            m2, m0, [pw_31]
    psrlw           m0, 11
    pand            m1, [pw_63]
    INTERPOLATE_SIXTHS 3, 0
    INTERPOLATE_SIXTHS 4, 1
    INTERPOLATE_SIXTHS 5, 2
%endmacro

%macro ROUND_SIXTHS 3 ; red, green, blue
    paddw          m%1, m%1
    paddw          m%3, m%3
    pmulhrsw       m%1, [round5]
    pmulhrsw       m%2, [round6]
    pmulhrsw       m%3, [round5]
%endmacro

; In: red and green bytes, then blue and alpha bytes, of entries 0 and 1; the same of 2 and 3.
; Out: in those four, a palette of 4 pixels for each step.
%macro INTERLEAVE_PALETTES 5 ; rg01, ba01, rg23, ba23, scratch
    SBUTTERFLY      wd, %1, %2, %5
    SBUTTERFLY      wd, %3, %4, %5
    SBUTTERFLY     qdq, %1, %3, %5
    SBUTTERFLY     qdq, %2, %4, %5
    SWAP            %2, %3
%endmacro

; In: m0-m5 from CHANNELS. Out: m0-m3.
%macro RGB_PALETTES 0
    psllw           m1, 8
    psllw           m4, 8
    por             m0, m1
    por             m3, m4
    INTERLEAVE_PALETTES 0, 2, 3, 5, 4
    SWAP             1, 2
    SWAP             2, 3
    SWAP             3, 5
%endmacro

%macro UNSCALE 2 ; chroma, reciprocal
    psubw          m%1, [pw_128]
    pabsw           m8, m%1
    paddw           m8, m8
    pmulhuw         m8, m%2
    psignw          m8, m%1
    SWAP             8, %1
%endmacro

; In: Co, Cg. Out: what red, green and blue differ from luma by.
%macro CHROMA_OFFSETS 3 ; Co and red, Cg and green, blue
    pxor           m%3, m%3
    psubw          m%3, m%1
    psubw          m%1, m%2
    psubw          m%3, m%2
%endmacro

; In: m8-m13 = offsets. Out: four palettes of the positive ones, as bytes.
%macro OFFSET_PALETTES 5 ; 4 outputs, opaque
    packuswb       m%1, m8, m11
    packuswb       m%3, m9, m12
    packuswb       m%2, m10, m13
%if %5
    pcmpeqb        m%4, m%4
%else
    pxor           m%4, m%4
%endif
    SBUTTERFLY      bw, %1, %3, 14
    SBUTTERFLY      bw, %2, %4, 14
    INTERLEAVE_PALETTES %1, %2, %3, %4, 14
%endmacro

; In: m8-m13 = offsets. Out: m0-m3 to add to luma, m4-m7 to subtract from it.
%macro SIGNED_OFFSET_PALETTES 1 ; opaque
    OFFSET_PALETTES  0, 1, 2, 3, %1
    pcmpeqw         m4, m4
%assign %%j 8
%rep 6
    psignw  m %+ %%j, m4
%assign %%j %%j + 1
%endrep
    OFFSET_PALETTES  4, 5, 6, 7, 0
%endmacro

; In: m0-m5 from CHANNELS. Out: m0-m3 to add to luma, m4-m7 to subtract from it.
%macro YCOCG_PALETTES 1 ; opaque
    psrlw           m2, 3
    psrlw           m5, 3
    packuswb        m2, m5                      ; scale - 1
    psubb           m5, m2, [pb_16]             ; negative, so picking 0, below 16
    paddb           m2, [pb_112]                ; negative from 16 on
    mova            m6, [reciprocals_low_1]
    mova            m7, [reciprocals_high_1]
    mova            m8, [reciprocals_low_17]
    mova            m9, [reciprocals_high_17]
    pshufb          m6, m2
    pshufb          m7, m2
    pshufb          m8, m5
    pshufb          m9, m5
    por             m6, m8
    por             m7, m9
    SBUTTERFLY      bw, 6, 7, 8
    UNSCALE          0, 6
    UNSCALE          1, 6
    UNSCALE          3, 7
    UNSCALE          4, 7
    CHROMA_OFFSETS   0, 1, 2
    CHROMA_OFFSETS   3, 4, 5
%assign %%i 0
%assign %%j 8
%rep 6
    SWAP           %%i, %%j
%assign %%i %%i + 1
%assign %%j %%j + 1
%endrep
    SIGNED_OFFSET_PALETTES %1
%endmacro

; Divides dwords by m13, rounding down. Its reciprocal in m14 gives a quotient
; that is right or one too high.
%macro DIVIDE_DOWN 1
    cvtdq2ps       m12, m%1
    mulps          m12, m14
    cvtps2dq       m12, m12
    pmulld         m11, m12, m13
    pcmpgtd        m11, m%1
    paddd          m%1, m11, m12
%endmacro

; In: pairs of red and green, and the scale in the low words. Out: three offsets.
%macro IDEAL_OFFSETS_HALF 3 ; pairs and red, scale and green, blue
    pmaddwd        m13, m%2, [to_divisor]
    pmaddwd        m%2, [to_half]
    cvtdq2ps       m12, m13
    mova           m14, [ps_1]
    divps          m14, m12
    pmaddwd        m11, m%1, [to_cg]
    pmaddwd        m12, m%1, [to_co]
    psubd          m%3, m%2, m11
    paddd          m%2, m11
    paddd          m%1, m%3, m12
    psubd          m%3, m12
    DIVIDE_DOWN     %1
    DIVIDE_DOWN     %2
    DIVIDE_DOWN     %3
%endmacro

; In: three channels in sixths. Out: what they differ from luma by, in 35ths.
%macro IDEAL_OFFSETS 3
    pmullw         m%1, [pw_85]
    pmullw         m%2, [pw_85]
    pmullw         m%3, [pw_85]
    psubw          m%1, [red_zero]
    psubw          m%2, [green_zero]
    paddw          m%3, [pw_496]
    punpckhwd       m6, m%1, m%2
    punpcklwd      m%1, m%2
    punpckhwd       m7, m%3, m%3
    punpcklwd      m%2, m%3, m%3
    IDEAL_OFFSETS_HALF %1, %2, %3
    IDEAL_OFFSETS_HALF  6,  7,  8
    packssdw       m%1, m6
    packssdw       m%2, m7
    packssdw       m%3, m8
%endmacro

%define SLOT(n) [rsp + (n) * mmsize]
%define LAST_PIXELS (10 * IDEAL)                ; after the slots that the ideal palettes use

; Keeps an offset's whole levels in a slot. Its fraction becomes a limit:
; a fraction of luma above that carries one level more.
%macro SPLIT_OFFSET 2 ; offset and slot, limit
    paddw          m%1, [offset_bias]
    pmulhuw         m6, m%1, [offset_35th]
    psrlw           m6, 5
    pmullw         m%2, m6, [pw_35]
    psubw           m6, [pw_256]
    paddw          m%2, [pw_34]
    psubw          m%2, m%1
    mova  SLOT(4 + %1), m6
%endmacro

; In: m0-m5 from EXACT_CHANNELS.
; Out: m0-m3 to add to luma, slots 0-3 = limits, slots 4-7 to subtract from luma.
%macro IDEAL_YCOCG_PALETTES 1 ; opaque
    IDEAL_OFFSETS    0, 1, 2
    IDEAL_OFFSETS    3, 4, 5
    SPLIT_OFFSET     0,  8
    SPLIT_OFFSET     1,  9
    SPLIT_OFFSET     2, 10
    SPLIT_OFFSET     3, 11
    SPLIT_OFFSET     4, 12
    SPLIT_OFFSET     5, 13
    OFFSET_PALETTES  0, 1, 2, 3, 0
    mova       SLOT(0), m0
    mova       SLOT(1), m1
    mova       SLOT(2), m2
    mova       SLOT(3), m3
%assign %%j 8
%rep 6
    mova      m %+ %%j, SLOT(%%j - 4)
%assign %%j %%j + 1
%endrep
    SIGNED_OFFSET_PALETTES %1
    mova       SLOT(4), m4
    mova       SLOT(5), m5
    mova       SLOT(6), m6
    mova       SLOT(7), m7
%endmacro

; In: a BC4 block at the start of each lane. Out: m12 = its palette in 35ths, m13 = its
; indices in the low 3 bits of each byte. Bit 3 is arbitrary. Changes m14.
%macro READ_LEVEL_BLOCK 1
    pshufb         m12, m%1, [level_ends]
    pmaddubsw      m14, m12, [level_order]
    psraw          m14, 15                      ; set if the first end is the greater
    pand           m13, m14, [to_sevenths]
    pandn          m14, [last_is_255]
    paddb          m13, [fifths]
    pmaddubsw      m12, m13
    por            m12, m14
    pshufb         m13, m%1, [level_bytes]
    pmullw         m13, [level_lift]
    pand           m13, [top_6_bits]
    pmulhuw        m13, [level_spread]          ; the first index to the high byte, the second to the low
%endmacro

; In: a BC4 block at the start of each lane. Out: its 16 levels. Changes m12-m14.
%macro LEVELS 1
    READ_LEVEL_BLOCK %1
%if IDEAL
    pmulhrsw       m12, [round_35th]
%else
    pmulhuw        m12, [level_35th]
%endif
    packuswb       m12, m12
    pshufb         m%1, m12, m13
%endmacro

; As LEVELS, but split into whole levels and 35ths.
%macro EXACT_LEVELS 2 ; in and whole levels, fractions
    READ_LEVEL_BLOCK %1
    pmulhuw        m%1, m12, [level_35th]
    pmullw         m14, m%1, [pw_35]
    psubw          m%2, m12, m14
    packuswb       m%1, m%1
    packuswb       m%2, m%2
    pshufb         m%1, m13
    pshufb         m%2, m13
%endmacro

; Puts the indices of a step's blocks in m8.
%macro STEP_INDICES 1
%if cpuflag(avx2)
    pshufd          m8, m15, %1 * q1111
%endif
%endmacro

; Readies m12 for PICK.
%macro ROW_INDICES 3 ; block size, step, row
%if cpuflag(avx2)
    vpsrlvd        m12, m8, [row_shifts + 32 * %3]
%else
    movzx         tmpd, byte [srcq + %1 * (%2 + 1) - 4 + %3]
    add           tmpd, tmpd
    mova           m12, [shufflesq + tmpq * 8]
%endif
%endmacro

%macro PICK 2 ; out, palette
%if cpuflag(avx2)
    vpermilps      m%1, m%2, m12
%else
    pshufb         m%1, m%2, m12
%endif
%endmacro

%macro STORE_ROW 3 ; in, step, row
%if %3 == 3
    STORE [dstq + stride3q + %2 * mmsize], m%1
%else
    STORE [dstq + strideq * %3 + %2 * mmsize], m%1
%endif
%endmacro

%macro BEGIN_KERNEL 2-3 0 ; name, arguments, slots on the stack
%xdefine %%name PREFIX %+ %1
%assign %%stack (%3) * mmsize
cglobal %%name, %2, 8, 16, %%stack, dst, stride, src, blocks, alpha, stride3, shuffles, tmp
    lea       stride3q, [strideq * 3]
%if notcpuflag(avx2)
    lea      shufflesq, [row_shuffles]
%endif
    sub        blocksd, GROUP                   ; those after this group
.group:
%endmacro

%macro END_KERNEL 2-3 0 ; bytes a block in a row of dst, in src, in alpha
    mov           tmpd, GROUP
    cmp        blocksd, tmpd
    cmovl         tmpd, blocksd
    shl           tmpd, 2
%if %3
    lea         alphaq, [alphaq + tmpq * (%3 / 4)]
%endif
    lea           dstq, [dstq + tmpq * (%1 / 4)]
    lea           srcq, [srcq + tmpq * (%2 / 4)]
    shr           tmpd, 2
    sub        blocksd, tmpd
    test          tmpd, tmpd
    jnz .group
    RET
%endmacro

%macro RGB_STEP 3 ; block size, has levels, step
    STEP_INDICES    %3
%if %2
    movu            m9, [srcq + %3 * mmsize]
    LEVELS           9
%endif
%assign %%row 0
%rep 4
    ROW_INDICES     %1, %3, %%row
    PICK            13, %3
%if %2
    pshufb         m14, m9, [to_alpha + 32 * %%row]
    por            m13, m14
%endif
    STORE_ROW       13, %3, %%row
%assign %%row %%row + 1
%endrep
%endmacro

; In: m0-m5 from CHANNELS, with any alpha in the high bytes of blue.
%macro RGB_GROUP 2 ; block size, has levels
    RGB_PALETTES
    RGB_STEP        %1, %2, 0
    RGB_STEP        %1, %2, 1
    RGB_STEP        %1, %2, 2
    RGB_STEP        %1, %2, 3
%endmacro

%macro RGB_CHANNELS 1 ; block size
    LOAD_COLORS     %1
%if IDEAL
    EXACT_CHANNELS  %1 == 8
    ROUND_SIXTHS     0, 1, 2
    ROUND_SIXTHS     3, 4, 5
%else
    CHANNELS        %1 == 8
%endif
%endmacro

%macro BC1_KERNEL 0
    BEGIN_KERNEL   bc1, 4
    RGB_CHANNELS     8
    por             m2, [opaque_words]
    por             m5, [opaque_words]
    RGB_GROUP        8, 0
    END_KERNEL      16, 8
%endmacro

; Most of a picture is wholly opaque or clear. Where all level indices of a
; group are zero, each block's first level goes into its palette.
%macro BC3_KERNEL 0
    BEGIN_KERNEL   bc3, 4
    RGB_CHANNELS    16
    movu            m6, [srcq + 0 * mmsize]
    movu            m8, [srcq + 1 * mmsize]
    movu            m7, [srcq + 2 * mmsize]
    movu            m9, [srcq + 3 * mmsize]
    punpcklqdq      m6, m8
    punpcklqdq      m7, m9
    por             m8, m6, m7
    pand            m8, [past_ends]
    pxor            m9, m9
    pcmpeqb         m8, m9
    pmovmskb      tmpd, m8
    cmp           tmpd, (1 << mmsize) - 1
    jne .with_levels
    shufps          m6, m7, q2020
    pshufb          m6, [first_level]
    por             m2, m6
    por             m5, m6
    SAVE_MM_PERMUTATION before_group
    RGB_GROUP       16, 0
    jmp .end_of_group
.with_levels:
    LOAD_MM_PERMUTATION before_group
    RGB_GROUP       16, 1
.end_of_group:
    END_KERNEL      16, 16
%endmacro

%macro YCOCG_STEP 3 ; has alpha, step and palette to add, palette to subtract
    STEP_INDICES    %2
    movu            m9, [srcq + %2 * mmsize]
%if IDEAL
    mova           m%3, SLOT(%3)
%assign %%limits    4 + (%2 + 1) % 4            ; the other steps' registers are free
%assign %%fractions 4 + (%2 + 2) % 4
    mova m %+ %%limits, SLOT(%2)
    EXACT_LEVELS     9, %%fractions
%else
    LEVELS           9
%endif
%if %1
%if cpuflag(avx2)
    vbroadcasti128 m10, [alphaq + 16 * %2]
    vpermq         m10, m10, q1100
%else
    movq           m10, [alphaq + 8 * %2]
%endif
    LEVELS          10
%endif
%assign %%row 0
%rep 4
    ROW_INDICES     16, %2, %%row
    pshufb         m11, m9, [to_luma + 32 * %%row]
%if IDEAL
    pshufb         m13, m %+ %%fractions, [to_luma + 32 * %%row]
    PICK            14, %%limits
    pcmpgtb        m13, m14
    psubb          m11, m13                     ; 255 has no fraction, so this cannot wrap
%endif
    PICK            13, %2
    PICK            14, %3
    paddusb        m11, m13
    psubusb        m11, m14
%if %1
    pshufb         m14, m10, [to_alpha + 32 * %%row]
    por            m11, m14
%endif
    STORE_ROW       11, %2, %%row
%if %2 == 3
    mova SLOT(LAST_PIXELS + %%row), m11
%endif
%assign %%row %%row + 1
%endrep
%endmacro

; Clears bytes of m0 where a step of the next group differs from m1, or its alpha from m2.
%macro COMPARE_STEP 2 ; step, has alpha
    movu            m3, [srcq + (4 + %1) * mmsize]
    pcmpeqb         m3, m1
    pand            m0, m3
%if %2 && %1 < 2
    movu            m3, [alphaq + (2 + %1) * mmsize]
    pcmpeqb         m3, m2
    pand            m0, m3
%endif
%endmacro

; Graphics have long runs of equal blocks. While the next group only repeats
; this one's last step, store those pixels again.
%macro REPEAT_LAST_STEP 1 ; has alpha
.repeat:
    cmp        blocksd, GROUP
    jl .end_of_group
    mov           tmpq, [srcq + 3 * mmsize]     ; a quick test, which photographs fail
    cmp           tmpq, [srcq + 7 * mmsize]
    jne .end_of_group
    movu            m1, [srcq + 3 * mmsize]
%if %1 && cpuflag(avx2)
    vbroadcasti128  m2, [alphaq + 48]
%elif %1
    movddup         m2, [alphaq + 24]
%endif
    pcmpeqb         m0, m0
    COMPARE_STEP     0, %1
    COMPARE_STEP     1, %1
    COMPARE_STEP     2, %1
    COMPARE_STEP     3, %1
    pmovmskb      tmpd, m0
    cmp           tmpd, (1 << mmsize) - 1
    jne .end_of_group

    add           dstq, 4 * mmsize
    add           srcq, 4 * mmsize
%if %1
    add         alphaq, 2 * mmsize
%endif
    sub        blocksd, GROUP
%assign %%row 0
%rep 4
    mova            m0, SLOT(LAST_PIXELS + %%row)
    STORE_ROW        0, 0, %%row
    STORE_ROW        0, 1, %%row
    STORE_ROW        0, 2, %%row
    STORE_ROW        0, 3, %%row
%assign %%row %%row + 1
%endrep
    jmp .repeat
.end_of_group:
%endmacro

%macro YCOCG_KERNEL 3 ; name, arguments, has alpha
    BEGIN_KERNEL    %1, %2, LAST_PIXELS + 4
    LOAD_COLORS     16
%if IDEAL
    EXACT_CHANNELS   0
    IDEAL_YCOCG_PALETTES %3 == 0
%else
    CHANNELS         0
    YCOCG_PALETTES  %3 == 0
%endif
    YCOCG_STEP      %3, 0, 4
    YCOCG_STEP      %3, 1, 5
    YCOCG_STEP      %3, 2, 6
    YCOCG_STEP      %3, 3, 7
    REPEAT_LAST_STEP %3
    END_KERNEL      16, 16, 8 * %3
%endmacro

%macro GRAY_KERNEL 0
    BEGIN_KERNEL   bc4, 4
    movu           xm0, [srcq]
    movu           xm2, [srcq + 16]
%if cpuflag(avx2)
    vinserti128     m0, [srcq + 32], 1
    vinserti128     m2, [srcq + 48], 1
%endif
    punpckhqdq      m1, m0, m0
    punpckhqdq      m3, m2, m2
    LEVELS           0
    LEVELS           1
    LEVELS           2
    LEVELS           3
    mova            m4, [swap_bytes]
    pshufb          m0, m4
    pshufb          m1, m4
    pshufb          m2, m4
    pshufb          m3, m4
    TRANSPOSE4x4D    0, 1, 2, 3, 4
    STORE_ROW        0, 0, 0
    STORE_ROW        1, 0, 1
    STORE_ROW        2, 0, 2
    STORE_ROW        3, 0, 3
    END_KERNEL       4, 8
%endmacro

%macro KERNELS 3 ; prefix, ideal, the instruction that stores RGBA
%define PREFIX %1
%assign IDEAL  %2
%define STORE  %3
BC1_KERNEL
BC3_KERNEL
YCOCG_KERNEL ycocg, 4, 0
YCOCG_KERNEL ycocg_alpha, 5, 1
%define STORE movu                              ; a group of grey blocks may start at any byte
GRAY_KERNEL
%endmacro

INIT_XMM sse
cglobal s3tc_finish, 0, 0
    sfence
    RET

INIT_XMM ssse3
KERNELS s3tc_, 0, movu
INIT_XMM sse4
KERNELS s3tc_ideal_, 1, movu
%if HAVE_AVX2_EXTERNAL
INIT_YMM avx2
KERNELS s3tc_, 0, movu
KERNELS s3tc_ideal_, 1, movu
KERNELS s3tc_uncached_, 0, movntdq
KERNELS s3tc_ideal_uncached_, 1, movntdq
%endif
