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

#ifndef AVCODEC_HEPTAFON_TRIAL_H
#define AVCODEC_HEPTAFON_TRIAL_H

#include <stdint.h>

#include "libavutil/mem_internal.h"

#include "predict.h"
#include "sector.h"

#define HEPTAFON_TRIAL_LANES 8

#define HEPTAFON_SHAPING_BITS 8

/*
 * At half rate, the decoder interpolates linearly between the coded samples, which are called knots here. The
 * least-squares value of a knot is a term computed from the input, minus 3 - 2 * sqrt(2) times the previous
 * decoded knot. That factor is approximated as 11 / 64.
 */
#define HEPTAFON_KNOT_FEEDBACK      11
#define HEPTAFON_KNOT_FEEDBACK_BITS 6

/* The assembly depends on the layout of the next two structures. */

/** What one channel of a unit should decode to, and the range of its codes. */
typedef struct HeptafonTarget {
    int32_t sample[HEPTAFON_UNIT_SAMPLES];
    int32_t knot[HEPTAFON_HALF_UNIT];  ///< for each knot, the term computed from the input
    int32_t shaping;                   ///< noise shaping: the weight of the previous error, in 256ths
    int32_t min_code, max_code;
} HeptafonTarget;

/** Trial encodings of one target, one in each SIMD lane. The fields are those of HeptafonState and HeptafonChoice. */
typedef struct HeptafonTrials {
    /* in and out */
    DECLARE_ALIGNED(32, int32_t, d1)[HEPTAFON_TRIAL_LANES];
    int32_t  d2[HEPTAFON_TRIAL_LANES];
    int32_t  d3[HEPTAFON_TRIAL_LANES];
    int32_t  error[HEPTAFON_TRIAL_LANES];
    /* in */
    uint32_t setting[HEPTAFON_TRIAL_LANES];
    uint32_t flips[HEPTAFON_TRIAL_LANES];
    /* out */
    int64_t  cost[HEPTAFON_TRIAL_LANES];
} HeptafonTrials;

/** The state of a channel between two units. */
typedef struct HeptafonState {
    HeptafonHistory history;
    int32_t         error;  ///< the last sample's error against its noise-shaped target
} HeptafonState;

/** The choices that determine the codes of a unit. */
typedef struct HeptafonChoice {
    uint32_t setting;  ///< the predictor and scales, packed by heptafon_setting()
    uint32_t flips;    ///< one bit per code, from the top bit down: round to the second-nearest value
} HeptafonChoice;

static inline uint32_t heptafon_setting(unsigned predictor, unsigned first_scale, unsigned second_scale)
{
    return predictor | first_scale << 8 | second_scale << 16;
}

static inline int heptafon_setting_predictor(uint32_t setting)
{
    return setting & 3;
}

static inline int heptafon_setting_scale(uint32_t setting, int half)
{
    return setting >> (8 << half) & 15;
}

typedef struct HeptafonTrialContext {
    /**
     * Quantise the target in every lane of trials[0..count - 1], with count > 0. The cost is the sum of the
     * squared errors against the noise-shaped target. Indexed by half_rate.
     */
    void (*run[2])(HeptafonTrials *trials, int count, const HeptafonTarget *target);
} HeptafonTrialContext;

void ff_heptafon_trial_init(HeptafonTrialContext *c);
void ff_heptafon_trial_init_aarch64(HeptafonTrialContext *c);
void ff_heptafon_trial_init_x86(HeptafonTrialContext *c);

/** Repeat the winning trial, and store its parameters and codes in channel. */
void ff_heptafon_quantize_channel(HeptafonChannelData *channel, HeptafonState state, HeptafonChoice choice,
                                  const HeptafonTarget *target, int half_rate);

#endif /* AVCODEC_HEPTAFON_TRIAL_H */
