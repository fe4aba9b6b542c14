;******************************************************************************
;* BC6H and BC7 (BPTC) decoding kernels for x86-64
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

; texture/dec/bptc_plans.h explains the method and these structs. A macro's "lane"
; is the offset into a plan's vectors: 0 for AVX2, 0 and then 16 for SSE.

%define VECTOR 32

struc Fields
    .shuffle:        resb VECTOR
    .scale:          resb VECTOR
    .mask:           resb VECTOR
endstruc

struc Indices
    .fields:         resb Fields_size
    .weights:        resb VECTOR
endstruc

struc BC7Variant
    .color:          resq 1
    .alpha:          resq 1
    .subsets:        resq 1
    .order:          resq 1
endstruc

struc BC7Plan
    .endpoints:      resb Fields_size * 2
    .pbits:          resb Fields_size
    .opaque:         resb VECTOR
    .widen:          resb VECTOR * 2
    .variants:       resb BC7Variant_size * 64
    .variant_scale:  resd 1
    alignb VECTOR
endstruc

struc BC6HShape
    .indices:        resb Indices_size
    .subsets:        resb VECTOR * 2
endstruc

struc BC6HPlan
    .stray_bytes:    resb VECTOR
    .stray_bits:     resb VECTOR
    .runs:           resb Fields_size
    .strays:         resb Fields_size
    .delta_sign:     resb VECTOR
    .base:           resb VECTOR
    .scale:          resb VECTOR
    .half_step:      resb VECTOR
    .unsigned_max:   resb VECTOR
    .signed_limit:   resb VECTOR
    .signed_mask:    resb VECTOR
    .shapes:         resq 1
    .partition_mask: resd 1
endstruc

SECTION_RODATA 32

pb_8:              times 32 db 8
pw_64:             times 16 dw 64
pw_512:            times 16 dw 512
pw_0x4000:         times 16 dw 0x4000
pw_0x8000:         times 16 dw 0x8000
pw_0xff00:         times 16 dw 0xff00
pw_minus_1:        times 16 dw -1
half_one:          times 16 dw 0x3c00
unsigned_to_half:  times 16 dw 31 << 10
signed_to_half:    times 16 dw 31 << 11
signed_rounding:   times  8 dd 1 << 13
unsigned_rounding: times  8 dd (1 << 13) + (0x8000 << 14) ; also undoes the bias
pair_channels:     times  2 db 0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15
join_pairs:                 dd 0, 4, 1, 5, 2, 6, 3, 7

cextern bc7_plans
cextern bc6h_plans

SECTION .text

%macro LOAD_LANES 2 ; dst, 16 bytes for each lane
%if mmsize == 32
    vbroadcasti128 %1, %2
%else
    movu           %1, %2
%endif
%endmacro

; Finding a block's endpoints is a long chain of dependent steps, so it is done
; one block ahead, where it overlaps with work on the pixels. %1_START leaves
; the endpoints on the stack, and its variant or shape in nextq.
%macro DECODE_ROW 2-3 ; format, bytes in a row of a block, signedness
    lea      stride3q, [strideq * 3]
    %1_START       %3
.block:
    LOAD_LANES     m0, [srcq]
    LOAD_LANES     m1, [rsp]
    LOAD_LANES     m2, [rsp + 16]
    mov      currentq, nextq
    dec       blocksd
    jz .pixels
    add          srcq, 16
    %1_START       %3
.pixels:
    %1_FINISH      %3
    add          dstq, %2
    test      blocksd, blocksd
    jnz .block
    RET
%endmacro

%macro EXTRACT 3 ; dst, src, address of Fields
    pshufb         %1, %2, [%3 + Fields.shuffle]
    pmullw         %1, [%3 + Fields.scale]
    pand           %1, [%3 + Fields.mask]
%endmacro

; Each pixel's weight times 256, from the block in m0.
%macro WEIGHTS 3 ; dst, tmp, address of Indices
    EXTRACT        %2, m0, %3 + Indices.fields
    mova           %1, [%3 + Indices.weights]
    pshufb         %1, %2
%endmacro

; Two channels' endpoints a lane, in 8 bytes each, from the block in m6.
%macro BC7_ENDPOINTS 1 ; lane
    EXTRACT        m3, m6, planq + BC7Plan.endpoints + %1
    EXTRACT        m4, m6, planq + BC7Plan.endpoints + Fields_size + %1
    EXTRACT        m5, m6, planq + BC7Plan.pbits + %1
    por            m4, [planq + BC7Plan.opaque + %1]
    por            m3, m5
    por            m4, m5
    pmulhuw        m3, [planq + BC7Plan.widen + %1]
    pmulhuw        m4, [planq + BC7Plan.widen + VECTOR + %1]
    packuswb       m3, m4
    mova   [rsp + %1], m3
%endmacro

%macro BC7_START 0
    movzx       nextd, word [srcq]
    mov         pland, nextd
    or          pland, 1 << 8 ; the reserved mode
    tzcnt       pland, pland
    imul        pland, BC7Plan_size
    add         planq, plansq
    imul        nextd, [planq + BC7Plan.variant_scale]
    shr         nextd, 10 - 5
    and         nextd, 63 * BC7Variant_size
    lea         nextq, [planq + BC7Plan.variants + nextq]
    LOAD_LANES     m6, [srcq]
    BC7_ENDPOINTS   0
%if mmsize == 16
    BC7_ENDPOINTS  16
%endif
%endmacro

; The bytes 64 - weight and weight, for each pixel.
%macro BC7_WEIGHTS 2 ; dst, address of Indices
    WEIGHTS        %1, m3, %2
    pmulhuw        %1, m9
    paddw          %1, m10
%endmacro

%macro BC7_INTERPOLATE 4 ; dst, endpoints, subsets, weights
    pshufb         %1, %2, %3
    pmaddubsw      %1, %4
    pmulhrsw       %1, m11
%endmacro

; Two rows a lane, the upper in m3 and the lower in m4, from the endpoints of
; red and green in m1, and of blue and alpha in m2.
%macro BC7_PIXELS 1 ; lane
    BC7_WEIGHTS    m7, colorq + %1
    mova           m6, [subsetsq + %1]
    paddb          m8, m6, m12
    BC7_INTERPOLATE m4, m1, m6, m7
    BC7_INTERPOLATE m3, m1, m8, m7
    BC7_INTERPOLATE m5, m2, m6, m7
    packuswb       m4, m3
    BC7_WEIGHTS    m7, alphaq + %1
    BC7_INTERPOLATE m3, m2, m8, m7
    packuswb       m5, m3
    mova           m6, [orderq]
    shufps         m3, m4, m5, q2020
    shufps         m4, m5, q3131
    pshufb         m3, m6
    pshufb         m4, m6
%endmacro

%macro BC7_FINISH 0
    mov        colorq, [currentq + BC7Variant.color]
    mov        alphaq, [currentq + BC7Variant.alpha]
    mov      subsetsq, [currentq + BC7Variant.subsets]
    mov        orderq, [currentq + BC7Variant.order]
    BC7_PIXELS      0
    movu       [dstq], xm3
    movu       [dstq + strideq], xm4
%if mmsize == 32
    vextracti128 [dstq + strideq * 2], m3, 1
    vextracti128 [dstq + stride3q], m4, 1
%else
    BC7_PIXELS     16
    movu       [dstq + strideq * 2], m3
    movu       [dstq + stride3q], m4
%endif
%endmacro

%macro BC7 0
cglobal bptc_bc7, 4, 13, 13, VECTOR, dst, stride, src, blocks, stride3, plans, plan, \
                                     current, next, color, alpha, subsets, order
    lea        plansq, [bc7_plans]
    mova           m9, [pw_0xff00]
    mova          m10, [pw_64]
    mova          m11, [pw_512]
    mova          m12, [pb_8]
    DECODE_ROW    BC7, 16
%endmacro

%macro BC6H_GATHER_STRAYS 1 ; lane
    pshufb         m3, m6, [planq + BC6HPlan.stray_bytes + %1]
    mova           m4, [planq + BC6HPlan.stray_bits + %1]
    pand           m3, m4
    pcmpeqb        m3, m4
    pmovmskb  straysd, m3
%endmacro

; The result is biased by -0x8000, since pmaddwd is signed.
%macro BC6H_UNQUANTIZE_unsigned 0
    pxor           m3, m3
    pcmpeqw        m3, m7
    pcmpeqw        m4, m7, [planq + BC6HPlan.unsigned_max]
    por            m4, [planq + BC6HPlan.half_step]
    pandn          m3, m4
    por            m3, m7
    pxor           m3, m14
%endmacro

%macro BC6H_UNQUANTIZE_signed 0
    pabsw          m3, m7
    paddw          m4, m3, [pw_minus_1] ; so that 0x8000 compares as positive
    pcmpgtw        m4, [planq + BC6HPlan.signed_limit]
    por            m3, [planq + BC6HPlan.half_step]
    por            m3, m4
    pand           m3, [planq + BC6HPlan.signed_mask]
    psignw         m3, m7
%endmacro

; Two channels' endpoints a lane, from the block in m6 and its strays in m5.
%macro BC6H_ENDPOINTS 2 ; lane, signedness
    EXTRACT        m7, m6, planq + BC6HPlan.runs + %1
    EXTRACT        m3, m5, planq + BC6HPlan.strays + %1
    mova           m4, [planq + BC6HPlan.delta_sign + %1]
    psrlw          m7, 7
    pxor           m7, m4
    pxor           m7, m3
    pshufb         m3, m7, [planq + BC6HPlan.base + %1]
    psubw          m7, m4
    paddw          m7, m3
    pmullw         m7, [planq + BC6HPlan.scale]
    BC6H_UNQUANTIZE_%2 ; m7 to m3
    mova   [rsp + %1], m3
%endmacro

%macro BC6H_START 1 ; signedness
    movzx       pland, byte [srcq]
    and         pland, 31
    mov         planq, [plansq + planq * 8]
    movzx       nextd, word [srcq + 77 / 8] ; the partition is at bit 77
    shr         nextd, 77 % 8
    and         nextd, [planq + BC6HPlan.partition_mask]
    imul        nextd, BC6HShape_size
    add         nextq, [planq + BC6HPlan.shapes]
    LOAD_LANES     m6, [srcq]
    BC6H_GATHER_STRAYS 0
    movd          xm5, straysd
%if mmsize == 32
    vpbroadcastd   m5, xm5
%else
    BC6H_GATHER_STRAYS 16
    pinsrw         m5, straysd, 1
    BC6H_ENDPOINTS 16, %1
%endif
    BC6H_ENDPOINTS  0, %1
%endmacro

; One channel as halves, from the weights in m6 and m7 and subsets in m8 and m9.
%macro BC6H_INTERPOLATE 3 ; dst, endpoints, signedness
    pshufb         %1, %2, m8
    pshufb        m10, %2, m9
    pmaddwd        %1, m6
    pmaddwd       m10, m7
    paddd          %1, m12
    paddd         m10, m12
    psrad          %1, 14
    psrad         m10, 14
%ifidn %3, signed
    packssdw       %1, m10
    pand          m10, %1, m14
    pabsw          %1, %1
    pmulhuw        %1, m13
    por            %1, m10
%else
    packusdw       %1, m10
    pmulhuw        %1, m13
%endif
%endmacro

; Two columns a lane, from the endpoints of red and green in m1 and of blue in m2.
%macro BC6H_PIXELS 2 ; lane, signedness
    WEIGHTS        m4, m3, currentq + BC6HShape.indices + %1
    mova           m7, [pw_0x4000]
    psubw          m7, m4
    punpcklwd      m6, m7, m4
    punpckhwd      m7, m4
    mova           m8, [currentq + BC6HShape.subsets + %1]
    mova           m9, [currentq + BC6HShape.subsets + VECTOR + %1]
    BC6H_INTERPOLATE m3, m1, %2
    BC6H_INTERPOLATE m5, m2, %2
    paddb          m8, m11
    paddb          m9, m11
    BC6H_INTERPOLATE m4, m1, %2

    SBUTTERFLY     wd, 3, 4, 7
    punpckhwd      m6, m5, m15
    punpcklwd      m5, m15
    SBUTTERFLY     dq, 3, 5, 7
    SBUTTERFLY     dq, 4, 6, 7
    movu [dstq + %1], m3
    movu [dstq + %1 + strideq], m5
    movu [dstq + %1 + strideq * 2], m4
    movu [dstq + %1 + stride3q], m6
%endmacro

%macro BC6H_FINISH 1 ; signedness
    BC6H_PIXELS     0, %1
%if mmsize == 16
    BC6H_PIXELS    16, %1
%endif
%endmacro

%macro BC6H 1 ; signedness
cglobal bptc_bc6h_%1, 4, 10, 16, VECTOR, dst, stride, src, blocks, stride3, plans, plan, \
                                         current, next, strays
    lea        plansq, [bc6h_plans]
    mova          m11, [pb_8]
    mova          m12, [%1_rounding]
    mova          m13, [%1_to_half]
    mova          m14, [pw_0x8000]
    mova          m15, [half_one]
    DECODE_ROW   BC6H, 32, %1
%endmacro

INIT_XMM ssse3
BC7

INIT_XMM sse4
BC6H unsigned
BC6H signed

%if HAVE_AVX2_EXTERNAL
INIT_YMM avx2
BC7
BC6H unsigned
BC6H signed

; F16C has no CPU flag of its own here, but came before AVX2 on every make.
cglobal bptc_half_to_planar, 5, 6, 5, g, b, r, rgba, width, x
    mova           m3, [pair_channels]
    mova           m4, [join_pairs]
    xor            xd, xd
    sub        widthd, 8
    jl .tail
.eight:
    movu           m0, [rgbaq + xq * 8]
    movu           m1, [rgbaq + xq * 8 + 32]
    pshufb         m0, m3
    pshufb         m1, m3
    vpermd         m0, m4, m0
    vpermd         m1, m4, m1
    punpckhqdq     m2, m0, m1 ; green, alpha
    punpcklqdq     m0, m1     ; red, blue
    vextracti128  xm1, m0, 1
    vcvtph2ps      m0, xm0
    vcvtph2ps      m1, xm1
    vcvtph2ps      m2, xm2
    movu [rq + xq * 4], m0
    movu [bq + xq * 4], m1
    movu [gq + xq * 4], m2
    add            xd, 8
    cmp            xd, widthd
    jle .eight
.tail:
    add        widthd, 8
    jmp .more
.one:
    vcvtph2ps     xm0, [rgbaq + xq * 8]
    movss     [rq + xq * 4], xm0
    extractps [gq + xq * 4], xm0, 1
    extractps [bq + xq * 4], xm0, 2
    inc            xd
.more:
    cmp            xd, widthd
    jl .one
    RET
%endif
