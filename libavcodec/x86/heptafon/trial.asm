;******************************************************************************
;* Heptafon encoder kernels: eight trial quantisations of a unit, one in each lane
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

; by predictor:       HOLD LINEAR QUADRATIC WEIGHTED
factor1:   times 2 dd 1,   2,     3,        2
factor2:   times 2 dd 0,   -1,    -3,       1
factor3:   times 2 dd 0,   0,     1,        1
sum_shift: times 2 dd 0,   0,     0,        2

pd_1:      times 8 dd 1
pd_15:     times 8 dd 15
feedback:  times 8 dd 11
max_error: times 8 dd 1 << 17
min_error: times 8 dd -(1 << 17)

SECTION .text

struc Target
    .sample:   resd 16
    .knot:     resd 8
    .shaping:  resd 1
    .min_code: resd 1
    .max_code: resd 1
endstruc

struc Trials
    .d1:       resd 8
    .d2:       resd 8
    .d3:       resd 8
    .error:    resd 8
    .setting:  resd 8
    .flips:    resd 8
    .cost:     resq 8
endstruc

%define shaping  rsp + 0 * 32
%define min_code rsp + 1 * 32
%define max_code rsp + 2 * 32
%define rounding rsp + 3 * 32

; Registers: m4-m6 history, m7 error, m8 flips, m9 scale, m10-m13 the predictor's
; factors and shift, m14 and m15 the 64-bit costs of the even and the odd lanes

%macro SHAPED_TARGET 1 ; offset of the sample; result in m3
    vpbroadcastd   m3, [targetq + Target.sample + posq * 4 + %1 * 4]
    pmulld         m7, [shaping]
    psrad          m7, 8
    psubd          m3, m7
%endmacro

%macro KNOT_TARGET 0 ; result in m3
    vpbroadcastd   m3, [targetq + Target.knot + posq * 2]
    pmulld         m0, m4, [feedback]
    psrad          m0, 6
    psubd          m3, m0
%endmacro

; Quantise the target in m3, and push the decoded sample onto the history.
%macro CODE_SAMPLE 0
    pmulld         m6, m12
    pmulld         m0, m5, m11
    paddd          m0, m6
    mova           m6, m5
    mova           m5, m4
    pmulld         m4, m10
    paddd          m4, m0
    vpsravd        m4, m4, m13          ; prediction
    por            m2, m5, [pd_1]       ; psignd would give 0 after a sample of 0
    psrad          m1, m8, 31
    paddd          m8, m8
    pand           m1, [rounding]
    psubd          m0, m3, m4
    psignd         m0, m2
    pxor           m0, m1
    paddd          m0, [rounding]
    vpsravd        m0, m0, m9
    pmaxsd         m0, [min_code]
    pminsd         m0, [max_code]
    vpsllvd        m0, m0, m9
    psignd         m0, m2
    paddd          m4, m0
%endmacro

%macro ADD_ERROR 1 ; decoded value; its target is in m3
    psubd          m7, m3, %1
    pmaxsd         m7, [min_error]
    pminsd         m7, [max_error]
    psrlq          m1, m7, 32
    pmuldq         m0, m7, m7
    pmuldq         m1, m1
    paddq         m14, m0
    paddq         m15, m1
%endmacro

%macro RUN_HALF 2 ; rate, half
    mova           m9, [trialsq + Trials.setting]
    psrld          m9, 8 + 8 * %2
    pand           m9, [pd_15]
    mova           m0, [pd_1]
    vpsllvd        m0, m0, m9
    psrld          m0, 1
    mova   [rounding], m0
%%sample:
%ifidn %1, full
    SHAPED_TARGET  0
    CODE_SAMPLE
    ADD_ERROR      m4
    inc          posd
%else
    KNOT_TARGET
    CODE_SAMPLE
    paddd          m2, m4, m5
    psrad          m2, 1
    SHAPED_TARGET  0
    ADD_ERROR      m2
    SHAPED_TARGET  1
    ADD_ERROR      m4
    add          posd, 2
%endif
    cmp          posd, 8 + 8 * %2
    jl %%sample
%endmacro

; void ff_heptafon_run_<rate>_rate_avx2(HeptafonTrials *trials, int count, const HeptafonTarget *target)
%macro RUN_TRIALS 1 ; rate
cglobal heptafon_run_%1_rate, 3, 4, 16, 4 * 32, trials, count, target, pos
    vpbroadcastd   m0, [targetq + Target.shaping]
    vpbroadcastd   m1, [targetq + Target.min_code]
    vpbroadcastd   m2, [targetq + Target.max_code]
    mova    [shaping], m0
    mova   [min_code], m1
    mova   [max_code], m2
.trials:
    mova           m4, [trialsq + Trials.d1]
    mova           m5, [trialsq + Trials.d2]
    mova           m6, [trialsq + Trials.d3]
    mova           m7, [trialsq + Trials.error]
    mova           m8, [trialsq + Trials.flips]
    mova           m0, [trialsq + Trials.setting]
    vpermd        m10, m0, [factor1]
    vpermd        m11, m0, [factor2]
    vpermd        m12, m0, [factor3]
    vpermd        m13, m0, [sum_shift]
    pxor          m14, m14
    pxor          m15, m15
    xor          posd, posd
    RUN_HALF       %1, 0
    RUN_HALF       %1, 1
    mova [trialsq + Trials.d1], m4
    mova [trialsq + Trials.d2], m5
    mova [trialsq + Trials.d3], m6
    mova [trialsq + Trials.error], m7
    punpcklqdq     m0, m14, m15
    punpckhqdq     m1, m14, m15
    mova         [trialsq + Trials.cost +  0], xm0
    mova         [trialsq + Trials.cost + 16], xm1
    vextracti128 [trialsq + Trials.cost + 32], m0, 1
    vextracti128 [trialsq + Trials.cost + 48], m1, 1
    add       trialsq, Trials_size
    dec        countd
    jg .trials
    RET
%endmacro

INIT_YMM avx2
RUN_TRIALS full
RUN_TRIALS half

%endif
