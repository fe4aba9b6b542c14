;******************************************************************************
;* The checksum of Ogg pages, by carry-less multiplication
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

SECTION_RODATA

reverse_bytes: db 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0

; x^n and x^(n + 64) modulo the polynomial, where n is the number of bits in a block
factors_64:    dq 0xE6228B11, 0x8833794C
factors_128:   dq 0x567FDDEB, 0x10BD4D7C

SECTION .text

; int ff_ogg_cpuid_ecx(int leaf)
cglobal ogg_cpuid_ecx, 1, 1
    push          rbx
    mov           eax, r0d
    xor           ecx, ecx
    cpuid
    mov           eax, ecx
    pop           rbx
    RET

%macro LOAD_REVERSED 2 ; register, vector of the block
    movu           %1, [bufq + %2 * mmsize]
    pshufb         %1, m7
%endmacro

%macro FOLD 1 ; vector of the block, and its register
    LOAD_REVERSED  m4, %1
%if mmsize == 32
    vpclmulqdq     m5, m%1, m6, 0x00
    vpclmulqdq    m%1, m%1, m6, 0x11
%else
    pclmulqdq      m5, m%1, m6, 0x00
    pclmulqdq     m%1, m6, 0x11
%endif
    pxor           m4, m5
    pxor          m%1, m4
%endmacro

%macro STORE_REVERSED 1
    pshufb        m%1, m7
    movu [blockq + %1 * mmsize], m%1
%endmacro

; void ff_ogg_crc_fold(uint8_t *block, const uint8_t *buf, size_t size, uint32_t checksum)
%macro CRC_FOLD 1 ; block size, which is four vectors
cglobal ogg_crc_fold, 4, 4, 8, block, buf, size, checksum
    VBROADCASTI128 m6, [factors_%1]
    VBROADCASTI128 m7, [reverse_bytes]
    movd          xm4, checksumd
    movu           m0, [bufq]
    pxor           m0, m4
    pshufb         m0, m7
    LOAD_REVERSED  m1, 1
    LOAD_REVERSED  m2, 2
    LOAD_REVERSED  m3, 3
    jmp .next
.fold:
    FOLD            0
    FOLD            1
    FOLD            2
    FOLD            3
.next:
    add          bufq, %1
    sub         sizeq, %1
    jg .fold
    STORE_REVERSED  0
    STORE_REVERSED  1
    STORE_REVERSED  2
    STORE_REVERSED  3
    RET
%endmacro

INIT_XMM clmul
CRC_FOLD 64

; An assembler that knows these instructions knows VPCLMULQDQ.
%if HAVE_AVX512ICL_EXTERNAL
INIT_YMM avx2
CRC_FOLD 128
%endif
