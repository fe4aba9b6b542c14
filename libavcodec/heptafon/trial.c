/*
 * Heptafon encoder kernels: trial quantisation of one channel of a unit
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

#include "config.h"

#include "libavutil/attributes.h"
#include "libavutil/common.h"

#include "trial.h"

/* Errors are clipped to this many bits, so that a trial that diverges cannot overflow. */
#define ERROR_BITS 17

/** The value that sample i should decode to: the input, with the previous error fed back for noise shaping. */
static av_always_inline int32_t shaped_target(const HeptafonState *state, const HeptafonTarget *target, int i)
{
    return target->sample[i] - (state->error * target->shaping >> HEPTAFON_SHAPING_BITS);
}

/** The least-squares value for the knot at sample i, given the previous knot as it was decoded. */
static av_always_inline int32_t knot_target(const HeptafonState *state, const HeptafonTarget *target, int i)
{
    int32_t feedback = (uint32_t)state->history.d1 * HEPTAFON_KNOT_FEEDBACK;

    return target->knot[i / 2] - (feedback >> HEPTAFON_KNOT_FEEDBACK_BITS);
}

/** Record the error of sample i against its noise-shaped target, and return the square of that error. */
static av_always_inline int64_t add_error(HeptafonState *state, const HeptafonTarget *target, int i, uint32_t value)
{
    int32_t error = shaped_target(state, target, i) - value;

    state->error = av_clip(error, -(1 << ERROR_BITS), 1 << ERROR_BITS);
    return (int64_t)state->error * state->error;
}

/** Quantise a unit, advance the state, and return the cost. The codes are stored unless codes is NULL. */
static av_always_inline int64_t run_trial(int8_t *codes, HeptafonState *state, HeptafonChoice choice,
                                          const HeptafonTarget *target, int predictor, int half_rate)
{
    int64_t cost = 0;

    for (int i = half_rate; i < HEPTAFON_UNIT_SAMPLES; i += 1 + half_rate) {
        int scale         = heptafon_setting_scale(choice.setting, i / HEPTAFON_HALF_UNIT);
        uint32_t rounding = 1 << scale >> 1;
        uint32_t wanted   = half_rate ? knot_target(state, target, i) : shaped_target(state, target, i);
        uint32_t delta    = heptafon_apply_sign(state->history, wanted - heptafon_predict(state->history, predictor));
        /* A flip inverts the bit that decides the rounding, which gives the second-nearest code. */
        int32_t rounded   = (delta ^ (choice.flips >> 31) * rounding) + rounding;
        int code          = av_clip(rounded >> scale, target->min_code, target->max_code);

        if (codes)
            codes[i] = code;
        choice.flips <<= 1;
        state->history = heptafon_reconstruct(state->history, predictor, code, scale);
        if (half_rate)
            cost += add_error(state, target, i - 1, heptafon_midpoint(state->history));
        cost += add_error(state, target, i, state->history.d1);
    }
    return cost;
}

/* Inline the loop once for each predictor, so that it does not branch on every sample. */
static av_always_inline int64_t run_choice(int8_t *codes, HeptafonState *state, HeptafonChoice choice,
                                           const HeptafonTarget *target, int half_rate)
{
    switch (heptafon_setting_predictor(choice.setting)) {
    case HEPTAFON_HOLD:      return run_trial(codes, state, choice, target, HEPTAFON_HOLD,      half_rate);
    case HEPTAFON_LINEAR:    return run_trial(codes, state, choice, target, HEPTAFON_LINEAR,    half_rate);
    case HEPTAFON_QUADRATIC: return run_trial(codes, state, choice, target, HEPTAFON_QUADRATIC, half_rate);
    default:                 return run_trial(codes, state, choice, target, HEPTAFON_WEIGHTED,  half_rate);
    }
}

static av_always_inline void run_lanes(HeptafonTrials *trials, int count, const HeptafonTarget *target, int half_rate)
{
    for (HeptafonTrials *t = trials; t < trials + count; t++) {
        for (int i = 0; i < HEPTAFON_TRIAL_LANES; i++) {
            HeptafonState state   = { { t->d1[i], t->d2[i], t->d3[i] }, t->error[i] };
            HeptafonChoice choice = { t->setting[i], t->flips[i] };

            t->cost[i]  = run_choice(NULL, &state, choice, target, half_rate);
            t->d1[i]    = state.history.d1;
            t->d2[i]    = state.history.d2;
            t->d3[i]    = state.history.d3;
            t->error[i] = state.error;
        }
    }
}

static void run_full_rate_c(HeptafonTrials *trials, int count, const HeptafonTarget *target)
{
    run_lanes(trials, count, target, 0);
}

static void run_half_rate_c(HeptafonTrials *trials, int count, const HeptafonTarget *target)
{
    run_lanes(trials, count, target, 1);
}

void ff_heptafon_quantize_channel(HeptafonChannelData *channel, HeptafonState state, HeptafonChoice choice,
                                  const HeptafonTarget *target, int half_rate)
{
    *channel = (HeptafonChannelData){
        .predictor = heptafon_setting_predictor(choice.setting),
        .scale     = { heptafon_setting_scale(choice.setting, 0), heptafon_setting_scale(choice.setting, 1) },
    };
    run_trial(channel->code, &state, choice, target, channel->predictor, half_rate);
}

av_cold void ff_heptafon_trial_init(HeptafonTrialContext *c)
{
    c->run[0] = run_full_rate_c;
    c->run[1] = run_half_rate_c;

#if ARCH_AARCH64 && HAVE_NEON
    ff_heptafon_trial_init_aarch64(c);
#elif ARCH_X86_64 && HAVE_X86ASM
    ff_heptafon_trial_init_x86(c);
#endif
}
