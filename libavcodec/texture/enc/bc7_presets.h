/*
 * Texture encoding: which BC7 modes each preset tries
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

#ifndef AVCODEC_TEXTURE_ENC_BC7_PRESETS_H
#define AVCODEC_TEXTURE_ENC_BC7_PRESETS_H

#include <stdint.h>

#include "bptc_analysis_template.c"
#include "dsp.h"

#define BC7_MAX_TRIALS     7
#define BC7_MAX_CANDIDATES 8

/** One mode to try, and how hard. Errors are squared code values, summed over a block. */
typedef struct BC7Trial {
    uint8_t    mode;
    uint8_t    nb_candidates; ///< best-ranked partitions to fit; in modes 4 and 5, rotations and index selectors
    LineEffort effort;
    uint16_t   skip_error;    ///< skip blocks whose error is already this low; higher is faster and less exact
} BC7Trial;

/** The modes to try, in order. Each list ends with an empty trial. Modes 0 to 3 cannot store alpha. */
typedef struct BC7ModeList {
    int      nb_partitions; ///< how many to rank; the last 32 are mostly stripes and checks, and seldom win
    BC7Trial opaque[BC7_MAX_TRIALS + 1];
    BC7Trial with_alpha[BC7_MAX_TRIALS + 1];
} BC7ModeList;

static const BC7ModeList bc7_fast = {
    .nb_partitions = BPTC_PARTITIONS / 2,
    .opaque = {
        { .mode = 6, .nb_candidates = 1, .effort = { .nb_seeds = 1, .nb_passes = 1 } },
        { .mode = 1, .nb_candidates = 1, .effort = { .nb_seeds = 1, .nb_passes = 1 }, .skip_error = 48 },
    },
    .with_alpha = {
        { .mode = 6, .nb_candidates = 1, .effort = { .nb_seeds = 1, .nb_passes = 1 } },
        { .mode = 5, .nb_candidates = 1, .effort = { .nb_seeds = 1, .nb_passes = 1 } },
        { .mode = 4, .nb_candidates = 2, .effort = { .nb_seeds = 1, .nb_passes = 1 } },
    },
};

static const BC7ModeList bc7_fast_retry = {
    .nb_partitions = BPTC_PARTITIONS,
    .opaque = {
        { .mode = 2, .nb_candidates = 2, .effort = { .nb_seeds = 1, .nb_passes = 1 } },
        { .mode = 4, .nb_candidates = 8, .effort = { .nb_seeds = 1, .nb_passes = 1 }, .skip_error = 3000 },
    },
};

static const BC7ModeList bc7_normal = {
    .nb_partitions = BPTC_PARTITIONS / 2,
    .opaque = {
        { .mode = 6, .nb_candidates = 1, .effort = { .nb_seeds = 1, .nb_passes = 1 } },
        { .mode = 1, .nb_candidates = 1, .effort = { .nb_seeds = 2, .nb_passes = 1 }, .skip_error = 8 },
        { .mode = 3, .nb_candidates = 1, .effort = { .nb_seeds = 1, .nb_passes = 1 }, .skip_error = 16 },
    },
    .with_alpha = {
        { .mode = 6, .nb_candidates = 1, .effort = { .nb_seeds = 1, .nb_passes = 1 } },
        { .mode = 5, .nb_candidates = 1, .effort = { .nb_seeds = 1, .nb_passes = 1 } },
        { .mode = 4, .nb_candidates = 2, .effort = { .nb_seeds = 2, .nb_passes = 1 } },
        { .mode = 7, .nb_candidates = 1, .effort = { .nb_seeds = 1, .nb_passes = 1 }, .skip_error = 64 },
    },
};

static const BC7ModeList bc7_normal_retry = {
    .nb_partitions = BPTC_PARTITIONS,
    .opaque = {
        { .mode = 2, .nb_candidates = 2, .effort = { .nb_seeds = 1, .nb_passes = 1 } },
        { .mode = 0, .nb_candidates = 1, .effort = { .nb_seeds = 1, .nb_passes = 1 } },
        { .mode = 4, .nb_candidates = 8, .effort = { .nb_seeds = 1, .nb_passes = 1 }, .skip_error = 1500 },
    },
    .with_alpha = {
        { .mode = 4, .nb_candidates = 8, .effort = { .nb_seeds = 1, .nb_passes = 1 } },
    },
};

static const BC7ModeList bc7_best = {
    .nb_partitions = BPTC_PARTITIONS,
    .opaque = {
        { .mode = 6, .nb_candidates = 1, .effort = { .nb_seeds = 7, .nb_passes = 2 } },
        { .mode = 1, .nb_candidates = 6, .effort = { .nb_seeds = 5, .nb_passes = 1 } },
        { .mode = 3, .nb_candidates = 4, .effort = { .nb_seeds = 3, .nb_passes = 1 } },
        { .mode = 0, .nb_candidates = 3, .effort = { .nb_seeds = 3, .nb_passes = 1 } },
        { .mode = 2, .nb_candidates = 2, .effort = { .nb_seeds = 2, .nb_passes = 1 } },
        { .mode = 4, .nb_candidates = 8, .effort = { .nb_seeds = 2, .nb_passes = 1 } },
        { .mode = 5, .nb_candidates = 4, .effort = { .nb_seeds = 2, .nb_passes = 1 } },
    },
    .with_alpha = {
        { .mode = 6, .nb_candidates = 1, .effort = { .nb_seeds = 7, .nb_passes = 2 } },
        { .mode = 5, .nb_candidates = 4, .effort = { .nb_seeds = 3, .nb_passes = 2 } },
        { .mode = 4, .nb_candidates = 8, .effort = { .nb_seeds = 3, .nb_passes = 2 } },
        { .mode = 7, .nb_candidates = 6, .effort = { .nb_seeds = 3, .nb_passes = 1 } },
    },
};

/**
 * Where three or more colours meet, as in graphics, the modes that suit most blocks leave a large error. The
 * few blocks like that are searched again with other modes.
 */
typedef struct BC7Preset {
    const BC7ModeList *first, *retry;
    float              retry_error; ///< a block with more error than this is retried; lower is slower and better
} BC7Preset;

static const BC7Preset bc7_presets[TEXTURE_NB_PRESETS] = {
    [TEXTURE_PRESET_ULTRAFAST] = { .first = &bc7_fast },
    [TEXTURE_PRESET_FAST]      = { .first = &bc7_fast,   .retry = &bc7_fast_retry,   .retry_error = 1000 },
    [TEXTURE_PRESET_NORMAL]    = { .first = &bc7_normal, .retry = &bc7_normal_retry, .retry_error = 400 },
    [TEXTURE_PRESET_BEST]      = { .first = &bc7_best },
};

#endif /* AVCODEC_TEXTURE_ENC_BC7_PRESETS_H */
