;******************************************************************************
;* Apple Video (RPZA) block painting, x86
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

struc RPZACursor
    .src:     resq 1
    .src_end: resq 1
    .dst:     resq 1
    .dst_end: resq 1
endstruc

SECTION_RODATA

swap_bytes:     db 1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14
repeat_colors:  times 4 db 1, 0, 3, 2
repeat_fill:    times 8 db 2, 1
channel_to_top: dw 2, 2, 64, 64, 2048, 2048, 0, 0
weights_near_a: times 4 dw 21, 11
weights_near_b: times 4 dw 11, 21
channel_places: times 2 dw 1024, 32, 1, 0

; For each byte of indices, the shuffle that picks its four pixels from a
; palette with entries 0 to 3 in words 5, 0, 2 and 4.
%define ENTRY_WORDS 0x4205
line_shuffles:
%assign byte_value 0
%rep 256
    %assign shift 6
    %rep 4
        dw 0x0100 + 0x0202 * ((ENTRY_WORDS >> (4 * ((byte_value >> shift) & 3))) & 15)
        %assign shift shift - 2
    %endrep
    %assign byte_value byte_value + 1
%endrep

SECTION .text

; Makes the palette in m0.
%macro LOAD_PALETTE 1 ; address of colors A and B
    movd           m2, [%1]
    pshufb         m2, [repeat_colors]
    pmullw         m0, m2, m3
    psrlw          m0, 11           ; red, green and blue as pairs of A and B
    pmaddwd        m1, m0, m4
    pmaddwd        m0, m5
    packssdw       m0, m1
    psrlw          m0, 5
    pmaddwd        m0, m6           ; red + green, then blue, for each blend
    psrlq          m1, m0, 32
    por            m0, m1
    shufps         m0, m2, q0020
%endmacro

%macro PICK_TWO_LINES 3 ; result, scratch, address of their indices
    movzx         opd, byte [%3]
    movq           %2, [shufflesq + opq * 8]
    movzx         opd, byte [%3 + 1]
    movhps         %2, [shufflesq + opq * 8]
    pshufb         %1, m0, %2
%endmacro

%macro STORE_BLOCK 2 ; top lines, bottom lines
    movq   [dstq], %1
    movhps [dstq + strideq], %1
    movq   [dstq + strideq * 2], %2
    movhps [dstq + stride3q], %2
    add          dstq, 8
%endmacro

%macro PAINT_INDEXED 1 ; address of the indices
    PICK_TWO_LINES m1, m7, %1
    PICK_TWO_LINES m2, m7, %1 + 2
    STORE_BLOCK    m1, m2
%endmacro

%macro CHECK_SOURCE 1 ; size of the opcode with its data
    lea         nextq, [srcq + %1]
    cmp         nextq, src_endq
    ja .stop
%endmacro

%macro CHECK_RUN 1 ; the type's opcode for one block
    lea      run_endq, [dstq + (opq - %1 + 1) * 8]
    cmp      run_endq, dst_endq
    ja .stop
%endmacro

; Each type ends with branches of its own, which predict better than shared ones.
%macro NEXT_OPCODE 0
    mov          srcq, nextq
    cmp          dstq, dst_endq
    jae .stop
    movzx         opd, byte [srcq]
    test          opb, opb
%endmacro

; void ff_rpza_paint_row(RPZACursor *cursor, ptrdiff_t stride, int may_skip)
%macro PAINT_ROW 0
cglobal rpza_paint_row, 3, 12, 8, cursor, stride, may_skip, src, dst, op, next, \
                                  src_end, dst_end, run_end, stride3, shuffles
    mov         nextq, [cursorq + RPZACursor.src]
    mov      src_endq, [cursorq + RPZACursor.src_end]
    mov          dstq, [cursorq + RPZACursor.dst]
    mov      dst_endq, [cursorq + RPZACursor.dst_end]
    lea      stride3q, [strideq * 3]
    lea     shufflesq, [line_shuffles]
    mova           m3, [channel_to_top]
    mova           m4, [weights_near_a]
    mova           m5, [weights_near_b]
    mova           m6, [channel_places]
    NEXT_OPCODE
    js .run

.single:
    CHECK_SOURCE    8
    cmp byte [srcq + 2], 0
    jge .raw
    LOAD_PALETTE  srcq
    PAINT_INDEXED srcq + 4
    NEXT_OPCODE
    jns .single

.run:
    cmp           opd, 0xA0
    jae .fill
    test    may_skipd, may_skipd
    jz .stop
    CHECK_SOURCE    1
    CHECK_RUN    0x80
    mov          dstq, run_endq
    NEXT_OPCODE
    js .run
    jmp .single

.raw:
    CHECK_SOURCE   32
    movu           m1, [srcq]
    movu           m2, [srcq + 16]
    pshufb         m1, [swap_bytes]
    pshufb         m2, [swap_bytes]
    STORE_BLOCK    m1, m2
    NEXT_OPCODE
    jns .single
    jmp .run

.fill:
    cmp           opd, 0xC0
    jae .indexed
    CHECK_SOURCE    3
    CHECK_RUN    0xA0
    movd           m1, [srcq]
    pshufb         m1, [repeat_fill]
.fill_block:
    STORE_BLOCK    m1, m1
    cmp          dstq, run_endq
    jb .fill_block
    NEXT_OPCODE
    js .run
    jmp .single

.indexed:
    cmp           opd, 0xE0
    jae .stop
    CHECK_SOURCE 5 + (opq - 0xC0 + 1) * 4
    CHECK_RUN    0xC0
    LOAD_PALETTE srcq + 1
.indexed_block:
    PAINT_INDEXED srcq + 5
    add          srcq, 4
    cmp          dstq, run_endq
    jb .indexed_block
    NEXT_OPCODE
    js .run
    jmp .single

.stop:
    mov [cursorq + RPZACursor.src], srcq
    mov [cursorq + RPZACursor.dst], dstq
    RET
%endmacro

INIT_XMM ssse3
PAINT_ROW
INIT_XMM avx
PAINT_ROW
