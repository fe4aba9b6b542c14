/*
 * Heptafon encoder: beam search over one channel's predictors, scales and codes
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

#ifndef AVCODEC_HEPTAFON_BEAM_H
#define AVCODEC_HEPTAFON_BEAM_H

#include <stdint.h>

#include "analysis.h"
#include "sector.h"
#include "trial.h"

#define HEPTAFON_MAX_PATHS 24

/** One way to code a channel from the start of the sector to the end of a unit. Its cost is the squared error. */
typedef struct HeptafonPath {
    int64_t        cost;
    HeptafonState  state;
    HeptafonChoice choice;      ///< for the last unit
    int            parent;      ///< index of the path that it extends, in the previous unit's beam
    uint32_t       state_hash;  ///< equal for paths whose last decoded samples are nearly the same
} HeptafonPath;

/** The survivors of the search: the cheapest paths with distinct states, sorted by cost. */
typedef struct HeptafonBeam {
    int          count;
    HeptafonPath path[HEPTAFON_MAX_PATHS];
} HeptafonBeam;

/** One stage of the search: extending the paths of a beam through one unit, in a given mode. */
typedef struct HeptafonStage {
    const HeptafonTrialContext *kernels;
    const HeptafonBeam         *from;
    HeptafonBeam               *to;
    int                         width;     ///< the beam width: how many paths to keep
    HeptafonTarget              target;
    const HeptafonResiduals    *residuals;
    int                         half_rate;
    int                         can_ride;  ///< whether the scale may change in the middle of the unit
} HeptafonStage;

/** Fill stage->to by extending the best path of stage->from with each predictor, at nb_scales likely scales. */
void ff_heptafon_try_settings(const HeptafonStage *stage, int nb_scales);

/** Improve stage->to by trying its nb_settings best settings on the other paths of stage->from. */
void ff_heptafon_try_parents(const HeptafonStage *stage, int nb_settings);

/**
 * Improve stage->to by rounding each code in turn the other way. That adds error to its own sample, but can
 * improve the prediction of later ones.
 */
void ff_heptafon_try_flips(const HeptafonStage *stage);

#endif /* AVCODEC_HEPTAFON_BEAM_H */
