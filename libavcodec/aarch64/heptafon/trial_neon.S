/*
 * Heptafon encoder trials, NEON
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

// HeptafonTarget
#define TARGET_KNOT    64
#define TARGET_SHAPING 96 // followed by min_code and max_code

// HeptafonTrials
#define TRIALS_D1      0
#define TRIALS_D2      32
#define TRIALS_D3      64
#define TRIALS_ERROR   96
#define TRIALS_SETTING 128
#define TRIALS_FLIPS   160
#define TRIALS_COST    192
#define TRIALS_SIZE    256

#define SCRATCH_SIZE   (2 * 3 * 16) // the predictors' factors

// The eight trials run as two sets of four lanes, interleaved to hide instruction latency.
// A set is named by its byte offset within each array of HeptafonTrials, and has these registers:
.macro define_set set, d1, d2, d3, error, cost_low, cost_high, flips, scale, unscale, rounding
d1_\set         .req    \d1
d2_\set         .req    \d2
d3_\set         .req    \d3
error_\set      .req    \error
cost_low_\set   .req    \cost_low
cost_high_\set  .req    \cost_high
flips_\set      .req    \flips          // in the top half; the low byte is the predictor's shift
scale_\set      .req    \scale
unscale_\set    .req    \unscale        // -scale
rounding_\set   .req    \rounding
.endm

        define_set      0,  v12, v13, v14, v15, v16, v17, v18, v19, v20, v21
        define_set      16, v22, v23, v24, v25, v26, v27, v28, v29, v30, v31

factors_0       .req    x5
factors_16      .req    x6

// Both sets share these:
//   v4        the input sample
//   v5        the knot's term from HeptafonTarget
//   v6        the current code's bit of flips
//   v7        the noise shaping weight, and HEPTAFON_KNOT_FEEDBACK
//   v8, v9    the range of codes
//   v10, v11  the range of errors

.macro load reg, offset
        add             x9,  x0,  #\offset
        ld1             {\reg\().4s}, [x9]
.endm

.macro store reg, offset
        add             x9,  x0,  #\offset
        st1             {\reg\().4s}, [x9]
.endm

.macro start_set set
        load            v3,  (TRIALS_SETTING + \set)
        table_index     v3,  0
        look_up         x7,  v1,  v2,  v3,  v4
        st1             {v1.4s, v2.4s, v3.4s}, [factors_\set]
        load            v0,  (TRIALS_FLIPS + \set)
        ushr            v0.4s,  v0.4s,  #8
        sli             v4.4s,  v0.4s,  #8
        mov             flips_\set\().16b, v4.16b
        load            d1_\set,    (TRIALS_D1 + \set)
        load            d2_\set,    (TRIALS_D2 + \set)
        load            d3_\set,    (TRIALS_D3 + \set)
        load            error_\set, (TRIALS_ERROR + \set)
        movi            cost_low_\set\().4s,  #0
        movi            cost_high_\set\().4s, #0
.endm

.macro finish_set set
        store           d1_\set,        (TRIALS_D1 + \set)
        store           d2_\set,        (TRIALS_D2 + \set)
        store           d3_\set,        (TRIALS_D3 + \set)
        store           error_\set,     (TRIALS_ERROR + \set)
        store           cost_low_\set,  (TRIALS_COST + 2 * \set)
        store           cost_high_\set, (TRIALS_COST + 2 * \set + 16)
.endm

.macro set_scale set, half
        load            v0,  (TRIALS_SETTING + \set)
        movi            v1.4s,  #1
        shl             v0.4s,  v0.4s,  #(20 - 8 * \half)
        ushr            scale_\set\().4s, v0.4s, #28
        ushl            v1.4s,  v1.4s,  scale_\set\().4s
        neg             unscale_\set\().4s, scale_\set\().4s
        ushr            rounding_\set\().4s, v1.4s, #1
.endm

// Compute the noise-shaped target for the sample in v4. It replaces the previous error in its register.
.macro shaped_target set
        mul             v0.4s,  error_\set\().4s, v7.s[0]
        sshr            v0.4s,  v0.4s,  #8
        sub             error_\set\().4s, v4.4s, v0.4s
.endm

// Compute the target for the knot in v5, into v3.
.macro knot_target set
        mul             v3.4s,  d1_\set\().4s, v7.s[1]
        sshr            v3.4s,  v3.4s,  #6
        sub             v3.4s,  v5.4s,  v3.4s
.endm

// Quantise a target, and push the decoded sample onto the history.
.macro code_sample set, target
        ld1             {v0.4s, v1.4s, v2.4s}, [factors_\set]
        mul             v2.4s,  v2.4s,  d3_\set\().4s
        mla             v2.4s,  v1.4s,  d2_\set\().4s
        mla             v2.4s,  v0.4s,  d1_\set\().4s
        sign_of         v1,  d1_\set
        mov             d3_\set\().16b, d2_\set\().16b
        mov             d2_\set\().16b, d1_\set\().16b
        sshl            d1_\set\().4s, v2.4s, flips_\set\().4s
        cmtst           v2.4s,  flips_\set\().4s, v6.4s
        sub             v0.4s,  \target\().4s, d1_\set\().4s
        and             v2.16b, v2.16b, rounding_\set\().16b
        mul             v0.4s,  v0.4s,  v1.4s
        eor             v0.16b, v0.16b, v2.16b
        add             v0.4s,  v0.4s,  rounding_\set\().4s     // srshl would not wrap as the C code does
        sshl            v0.4s,  v0.4s,  unscale_\set\().4s
        smax            v0.4s,  v0.4s,  v8.4s
        smin            v0.4s,  v0.4s,  v9.4s
        sshl            v0.4s,  v0.4s,  scale_\set\().4s
        mla             d1_\set\().4s, v0.4s, v1.4s
.endm

// Subtract a decoded value from the result of shaped_target, and add the squared error to the cost.
.macro add_error set, value
        sub             v0.4s,  error_\set\().4s, \value\().4s
        smax            v0.4s,  v0.4s,  v10.4s
        smin            error_\set\().4s, v0.4s, v11.4s
        smlal           cost_low_\set\().2d,  error_\set\().2s, error_\set\().2s
        smlal2          cost_high_\set\().2d, error_\set\().4s, error_\set\().4s
.endm

.macro full_rate_sample set
        shaped_target   \set
        code_sample     \set, error_\set
        add_error       \set, d1_\set
.endm

.macro half_rate_knot set
        knot_target     \set
        code_sample     \set, v3
        add             v3.4s,  d1_\set\().4s, d2_\set\().4s
        sshr            v3.4s,  v3.4s,  #1
        shaped_target   \set
        add_error       \set, v3
.endm

.macro run_half rate, half
        set_scale       0,   \half
        set_scale       16,  \half
        add             x8,  x3,  #32
2:      ld1r            {v4.4s}, [x3], #4
.ifc \rate, full
        full_rate_sample 0
        full_rate_sample 16
.else
        ld1r            {v5.4s}, [x4], #4
        half_rate_knot  0
        half_rate_knot  16
        ld1r            {v4.4s}, [x3], #4
        shaped_target   0
        add_error       0,   d1_0
        shaped_target   16
        add_error       16,  d1_16
.endif
        ushr            v6.4s,  v6.4s,  #1
        cmp             x3,  x8
        b.lo            2b
.endm

// void ff_heptafon_run_<rate>_rate_neon(HeptafonTrials *trials, int count, const HeptafonTarget *target)
.macro run_trials rate
function ff_heptafon_run_\rate\()_rate_neon, export=1
        enter           SCRATCH_SIZE
        mov             factors_0,  sp
        add             factors_16, sp,  #(SCRATCH_SIZE / 2)
        movrel          x7,  predictor_tables
        add             x9,  x2,  #TARGET_SHAPING
        ld3r            {v7.4s, v8.4s, v9.4s}, [x9]
        mov             w9,  #11                        // HEPTAFON_KNOT_FEEDBACK
        mov             v7.s[1], w9
        movi            v11.4s, #2, lsl #16
        neg             v10.4s, v11.4s
1:
        start_set       0
        start_set       16
        movi            v6.4s,  #0x80, lsl #24
        mov             x3,  x2
        add             x4,  x2,  #TARGET_KNOT
        run_half        \rate, 0
        run_half        \rate, 1
        finish_set      0
        finish_set      16
        add             x0,  x0,  #TRIALS_SIZE
        subs            w1,  w1,  #1
        b.gt            1b
        leave           SCRATCH_SIZE
endfunc
.endm

        run_trials      full
        run_trials      half
