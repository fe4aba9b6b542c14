/*
 * Heptafon encoder: analysis of a sector's input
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

#include <stdlib.h>

#include "libavutil/common.h"

#include "analysis.h"
#include "trial.h"

/*
 * Dynamic noise shaping measures the spectral tilt over this many units on either side of a unit. Its
 * strength, in 256ths, is at most TILT_STRENGTH.
 */
#define TILT_RADIUS   2
#define TILT_STRENGTH 96

/*
 * A channel with no bits cannot correct its prediction, so it drifts. Its squared error is estimated as this
 * many times the squared peak residuals.
 */
#define DRIFT_FACTOR 128

/* The thresholds of ff_heptafon_is_tonal() and ff_heptafon_is_clipped(). */
#define MIN_TONAL_UNITS     (HEPTAFON_UNITS * 9 / 10)
#define MIN_CLIPPED_SAMPLES (HEPTAFON_SECTOR_SAMPLES / 32)
/* Below full scale, because resampling leaves a ripple on clipped peaks. */
#define CLIPPING_THRESHOLD  31000

static int32_t feedback(int32_t sample)
{
    return sample * HEPTAFON_KNOT_FEEDBACK >> HEPTAFON_KNOT_FEEDBACK_BITS;
}

/*
 * At half rate, each coded sample (knot) also contributes half of the interpolated sample on either side. The
 * least-squares knots k therefore solve the tridiagonal system k[n - 1] + 6 k[n] + k[n + 1] = 2 x[-1] + 4 x[0]
 * + 2 x[1], where x[0] is the input at knot n. This function is the backward pass of the solution. The trials
 * make the forward pass, using the knots as they were actually quantised.
 */
static void find_knots(HeptafonSignal *signal)
{
    const int32_t *x = &signal->sample[HEPTAFON_SECTOR_SAMPLES - 1];
    int i = FF_ARRAY_ELEMS(signal->knot) - 1;

    signal->knot[i] = x[0] + feedback(x[-2]);
    while (i--) {
        x -= 2;
        /* Arranged so that a constant signal comes out exact. */
        signal->knot[i] = x[0] + feedback(x[0]) +
                          feedback(2 * (x[-1] + x[1]) - 3 * x[0] + feedback(x[0]) - signal->knot[i + 1]);
    }
}

static av_always_inline int64_t squared_peaks(const HeptafonResiduals *residuals, int predictor)
{
    int64_t first = residuals->peak[predictor][0], second = residuals->peak[predictor][1];

    return first * first + second * second;
}

static av_always_inline void measure_residuals(HeptafonResiduals *residuals, const int32_t *x,
                                               HeptafonHistory h, int half_rate)
{
    for (int half = 0; half < 2; half++, x += HEPTAFON_HALF_UNIT) {
        int hold = 0, linear = 0, quadratic = 0, weighted = 0;

        for (int i = half_rate; i < HEPTAFON_HALF_UNIT; i += 1 + half_rate) {
            hold      = FFMAX(hold,      abs(x[i] - heptafon_predict(h, HEPTAFON_HOLD)));
            linear    = FFMAX(linear,    abs(x[i] - heptafon_predict(h, HEPTAFON_LINEAR)));
            quadratic = FFMAX(quadratic, abs(x[i] - heptafon_predict(h, HEPTAFON_QUADRATIC)));
            weighted  = FFMAX(weighted,  abs(x[i] - heptafon_predict(h, HEPTAFON_WEIGHTED)));
            h = heptafon_push(h, x[i]);
        }
        residuals->peak[HEPTAFON_HOLD][half]      = hold;
        residuals->peak[HEPTAFON_LINEAR][half]    = linear;
        residuals->peak[HEPTAFON_QUADRATIC][half] = quadratic;
        residuals->peak[HEPTAFON_WEIGHTED][half]  = weighted;
    }
    residuals->min_squares = INT64_MAX;
    for (int p = 0; p < HEPTAFON_PREDICTORS; p++)
        residuals->min_squares = FFMIN(residuals->min_squares, squared_peaks(residuals, p));
}

static void measure_unit(HeptafonSignal *signal, int unit)
{
    const int32_t *x = &signal->sample[HEPTAFON_RAW_SAMPLES + unit * HEPTAFON_UNIT_SAMPLES];
    HeptafonHistory full_rate = { x[-1], x[-2], x[-3] };
    int64_t loss = 0, energy = 0;

    measure_residuals(&signal->residuals[unit][0], x, full_rate, 0);
    measure_residuals(&signal->residuals[unit][1], x, unit ? (HeptafonHistory){ x[-1], x[-3], x[-5] } : full_rate, 1);
    for (int i = 0; i < HEPTAFON_UNIT_SAMPLES; i += 2) {
        int64_t error = x[i] - ((x[i - 1] + x[i + 1]) >> 1);

        loss   += error * error;
        energy += (int64_t)x[i] * x[i] + (int64_t)x[i + 1] * x[i + 1];
    }
    signal->half_rate_loss[unit] = loss;
    signal->energy[unit]         = energy;
}

/* Shape the quantisation noise to follow the signal's spectral tilt, measured by its autocorrelation at lag 1. */
static void set_dynamic_shaping(HeptafonSignal *signal)
{
    int64_t energy[HEPTAFON_UNITS + 1] = { 0 }, correlation[HEPTAFON_UNITS + 1] = { 0 };

    for (int unit = 0; unit < HEPTAFON_UNITS; unit++) {
        const int32_t *x = &signal->sample[HEPTAFON_RAW_SAMPLES + unit * HEPTAFON_UNIT_SAMPLES];
        int64_t products = 0;

        for (int i = 0; i < HEPTAFON_UNIT_SAMPLES; i++)
            products += (int64_t)x[i] * x[i - 1];
        energy[unit + 1]      = energy[unit] + signal->energy[unit];
        correlation[unit + 1] = correlation[unit] + products;
    }
    for (int unit = 0; unit < HEPTAFON_UNITS; unit++) {
        int start = FFMAX(unit - TILT_RADIUS, 0);
        int end   = FFMIN(unit + TILT_RADIUS + 1, HEPTAFON_UNITS);
        int64_t tilt = TILT_STRENGTH * (correlation[end] - correlation[start]) / (energy[end] - energy[start] + 1);

        signal->shaping[unit] = av_clip64(tilt, -TILT_STRENGTH, TILT_STRENGTH);
    }
}

void ff_heptafon_analyze(HeptafonSignal signal[HEPTAFON_SIGNALS], const int16_t *samples, int noise_shaping)
{
    for (int i = 0; i < HEPTAFON_SECTOR_SAMPLES; i++) {
        int left = samples[2 * i], right = samples[2 * i + 1];

        /* With mid and side both rounded down, the right channel is exact and the left is off by at most 1. */
        signal[HEPTAFON_SIGNAL_MID  ].sample[i] = (left + right) >> 1;
        signal[HEPTAFON_SIGNAL_SIDE ].sample[i] = (left - right) >> 1;
        signal[HEPTAFON_SIGNAL_LEFT ].sample[i] = left;
        signal[HEPTAFON_SIGNAL_RIGHT].sample[i] = right;
    }
    for (int i = 0; i < HEPTAFON_SIGNALS; i++) {
        find_knots(&signal[i]);
        for (int unit = 0; unit < HEPTAFON_UNITS; unit++) {
            measure_unit(&signal[i], unit);
            signal[i].shaping[unit] = noise_shaping;
        }
        if (noise_shaping == HEPTAFON_DYNAMIC_SHAPING)
            set_dynamic_shaping(&signal[i]);
    }
}

int ff_heptafon_is_tonal(const HeptafonSignal *signal)
{
    int count = 0;

    for (int unit = 0; unit < HEPTAFON_UNITS; unit++) {
        const HeptafonResiduals *residuals = &signal->residuals[unit][0];

        count += residuals->min_squares && residuals->min_squares == squared_peaks(residuals, HEPTAFON_QUADRATIC);
    }
    return count >= MIN_TONAL_UNITS;
}

int ff_heptafon_is_clipped(const HeptafonSignal *signal)
{
    int count = 0;

    for (int i = 0; i < HEPTAFON_SECTOR_SAMPLES; i++)
        count += abs(signal->sample[i]) >= CLIPPING_THRESHOLD;
    return count >= MIN_CLIPPED_SAMPLES;
}

int64_t ff_heptafon_estimate_cost(const HeptafonSignal *signal, int unit, HeptafonCoding coding)
{
    int64_t residuals = signal->residuals[unit][coding.half_rate].min_squares;
    int bits          = coding.high_bits + coding.low_bits;
    int is_lossless   = residuals * 2 < 1 << 2 * bits; /* the residuals fit at scale 0 */
    int64_t noise;

    if (!bits)
        return FFMIN(signal->energy[unit], residuals * DRIFT_FACTOR);

    /* Codes that just cover a peak residual r have a quantiser step of 2 * r >> bits, and each sample adds
     * noise of step^2 / 12. The factor 3 comes from summing that over half a unit, rounded up. */
    noise = is_lossless ? 0 : residuals * 3 >> 2 * bits;
    /* half_rate_loss is for plain decimation. Least-squares knots lose about a quarter less. */
    return coding.half_rate ? noise + signal->half_rate_loss[unit] * 3 / 4 : noise;
}
