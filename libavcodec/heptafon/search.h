/*
 * Heptafon encoder: the search over a sector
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

/** How hard to search. */
typedef struct HeptafonEffort {
    int rotation_margin;  ///< rotations guessed to be within this percentage of the best get a trial
    int mode_margin;      ///< the same for modes
    int scales;           ///< scales tried for each half of a unit
    int settings;         ///< settings kept by a draft; at most as many as paths
    int paths;            ///< paths kept for each channel of a refined plan
    int flips;            ///< refining tries codes other than the nearest
    int refined;          ///< drafts refined in each unit
    int mode_paths;       ///< plans carried to the next unit
} HeptafonEffort;

/** A sequence of modes up to the end of a unit. Given the modes, the two channels are independent. */
typedef struct HeptafonModePath {
    int          mode;    ///< of the last unit
    int          parent;  ///< index of the plan that it continues
    HeptafonBeam beam[HEPTAFON_CHANNELS];
} HeptafonModePath;

/** The settings and the working memory of one thread. */
typedef struct HeptafonSearch {
    HeptafonTrialContext  kernels;
    const HeptafonEffort *effort;
    const HeptafonEffort *hard_effort;  ///< for a sector that is tonal or clipped
    int                   noise_shaping;

    HeptafonSignal   signal[HEPTAFON_SIGNALS];
    int              odd_sums;  ///< samples at which left + right is odd
    HeptafonModePath mode_paths[HEPTAFON_UNITS + 1][HEPTAFON_MAX_MODE_PATHS];  ///< before each unit, and at the end
    HeptafonModePath candidates[HEPTAFON_MAX_MODE_PATHS * HEPTAFON_MODES];
} HeptafonSearch;

/** Find the sector that best codes HEPTAFON_SECTOR_SAMPLES of interleaved stereo. */
void ff_heptafon_search_sector(HeptafonSearch *s, HeptafonSector *sector, const int16_t *samples);

#endif /* AVCODEC_HEPTAFON_SEARCH_H */
