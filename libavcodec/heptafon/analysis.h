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

#ifndef AVCODEC_HEPTAFON_ANALYSIS_H
#define AVCODEC_HEPTAFON_ANALYSIS_H

#include <stdint.h>

#include "sector.h"

#define HEPTAFON_DYNAMIC_SHAPING (-1)

/** The signals that a rotation can put in a channel. */
enum HeptafonSignalKind {
    HEPTAFON_SIGNAL_MID,
    HEPTAFON_SIGNAL_SIDE,
    HEPTAFON_SIGNAL_LEFT,
    HEPTAFON_SIGNAL_RIGHT,
    HEPTAFON_SIGNALS
};

/** The prediction residuals of one unit, measured open-loop: predicted from the input, not from decoded samples. */
typedef struct HeptafonResiduals {
    int32_t peak[HEPTAFON_PREDICTORS][2]; ///< each predictor's largest magnitude in each half of the unit
    int64_t min_squares;                  ///< the sum of the two squared peaks, for the best predictor
} HeptafonResiduals;

/** One signal over a sector, and what is measured on it. See HeptafonTarget for the first three fields. */
typedef struct HeptafonSignal {
    int32_t           sample[HEPTAFON_SECTOR_SAMPLES];
    int32_t           knot[HEPTAFON_UNITS * HEPTAFON_HALF_UNIT];
    int32_t           shaping[HEPTAFON_UNITS];
    HeptafonResiduals residuals[HEPTAFON_UNITS][2];     ///< indexed by half_rate
    int64_t           half_rate_loss[HEPTAFON_UNITS];   ///< squared error of interpolating every other sample
    int64_t           energy[HEPTAFON_UNITS];
} HeptafonSignal;

/**
 * Derive the four signals from a sector of input, and measure them.
 *
 * @param samples       a sector of interleaved stereo
 * @param noise_shaping a strength in 256ths, or HEPTAFON_DYNAMIC_SHAPING
 */
void ff_heptafon_analyze(HeptafonSignal signal[HEPTAFON_SIGNALS], const int16_t *samples, int noise_shaping);

/** Whether the quadratic predictor does best in most units, as it does on pure tones. */
int ff_heptafon_is_tonal(const HeptafonSignal *signal);

/** Whether more than a few samples are at or near full scale. */
int ff_heptafon_is_clipped(const HeptafonSignal *signal);

/** Estimate the squared error of a unit from its residuals, without quantising it. */
int64_t ff_heptafon_estimate_cost(const HeptafonSignal *signal, int unit, HeptafonCoding coding);

#endif /* AVCODEC_HEPTAFON_ANALYSIS_H */
