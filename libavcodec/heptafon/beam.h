/*
 * Heptafon encoder: the search within one channel of a unit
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

/** A way to code a channel from the start of the sector to the end of a unit. */
typedef struct HeptafonPath {
    int64_t        cost;
    HeptafonState  state;
    HeptafonChoice choice;      ///< for the last unit
    int            parent;      ///< index of the path that it continues
    uint32_t       state_hash;  ///< equal for paths that end in much the same state
} HeptafonPath;

/** The cheapest paths that end in different states, cheapest first. */
typedef struct HeptafonBeam {
    int          count;
    HeptafonPath path[HEPTAFON_MAX_PATHS];
} HeptafonBeam;

/** The job of taking a beam through one unit in one mode. */
typedef struct HeptafonStage {
    const HeptafonTrialContext *kernels;
    const HeptafonBeam         *from;
    HeptafonBeam               *to;
    int                         width;  ///< paths to keep
    HeptafonTarget              target;
    const HeptafonResiduals    *residuals;
    int                         half_rate;
    int                         can_ride;
} HeptafonStage;

/** Fill step->to by continuing the best path with each predictor, at nb_scales likely scales. */
void ff_heptafon_try_settings(const HeptafonStage *stage, int nb_scales);

/** Improve step->to by continuing the other paths with its nb_settings best settings. */
void ff_heptafon_try_parents(const HeptafonStage *stage, int nb_settings);

/** Improve step->to with codes that are not the nearest, but pay off later in the unit. */
void ff_heptafon_try_flips(const HeptafonStage *stage);

#endif /* AVCODEC_HEPTAFON_BEAM_H */
