/*
 * Heptafon encoder: choosing a sector's rotation and modes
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

#ifndef AVCODEC_HEPTAFON_SEARCH_H
#define AVCODEC_HEPTAFON_SEARCH_H

#include <stdint.h>

#include "analysis.h"
#include "beam.h"
#include "sector.h"
#include "trial.h"

#define HEPTAFON_MAX_MODE_PATHS 3
#define HEPTAFON_NO_MARGIN      (-1)

/** How hard to search. Raising any field trades speed for less error. See search.c for the terms. */
typedef struct HeptafonEffort {
    int rotation_margin;  ///< try the rotations whose estimated error is within this percentage of the lowest
    int mode_margin;      ///< the same for the modes of each unit; HEPTAFON_NO_MARGIN tries all
    int scales;           ///< scales to try with each predictor, for each half of a unit
    int settings;         ///< beam width of a candidate before refinement; at most paths
    int paths;            ///< beam width after refinement; 1 turns refinement off
    int flips;            ///< whether refinement also tries rounding each code the other way
    int refined;          ///< candidates to refine in each unit
    int mode_paths;       ///< mode paths that survive to the next unit
} HeptafonEffort;

/** A sequence of modes up to the end of a unit. Once the modes are fixed, each channel is searched separately. */
typedef struct HeptafonModePath {
    int          mode;    ///< of the last unit
    int          parent;  ///< index of the mode path that it extends, among the previous unit's survivors
    HeptafonBeam beam[HEPTAFON_CHANNELS];
} HeptafonModePath;

/** The settings and the working memory of one thread. */
typedef struct HeptafonSearch {
    HeptafonTrialContext  kernels;
    const HeptafonEffort *effort;
    const HeptafonEffort *hard_effort;  ///< for a sector that is tonal or clipped
    int                   noise_shaping;

    HeptafonSignal   signal[HEPTAFON_SIGNALS];
    int              odd_sums;  ///< the number of samples where left + right is odd
    HeptafonModePath mode_paths[HEPTAFON_UNITS + 1][HEPTAFON_MAX_MODE_PATHS];  ///< before each unit, and at the end
    HeptafonModePath candidates[HEPTAFON_MAX_MODE_PATHS * HEPTAFON_MODES];
} HeptafonSearch;

/** Find the sector that best codes HEPTAFON_SECTOR_SAMPLES of interleaved stereo. */
void ff_heptafon_search_sector(HeptafonSearch *s, HeptafonSector *sector, const int16_t *samples);

#endif /* AVCODEC_HEPTAFON_SEARCH_H */
