/*
 * Texture RDO: finding earlier blocks that look alike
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

/**
 * @file
 * A nearest-neighbour search over the sub-blocks in the compressor's window. Each has up to three
 * feature vectors, which describe its pixels, its endpoints and its indices. The sum of squared
 * differences (SSD) between feature vectors predicts the error of reusing those bytes, so only the
 * nearest few need a real trial.
 */

#ifndef AVCODEC_TEXTURE_RDO_HISTORY_H
#define AVCODEC_TEXTURE_RDO_HISTORY_H

#include <stdint.h>

#include "libavcodec/texture/enc/dsp.h"
#include "formats.h"
#include "lz_costs.h"

#define RDO_GROUP      8  ///< how many entries are compared with a query at once
#define RDO_MAX_PAIRS  10 ///< the longest feature vector, in pairs of features
#define RDO_MAX_RANGES 18

enum RDOMatchKind {
    RDO_MATCH_WHOLE,
    RDO_MATCH_ENDPOINTS,
    RDO_MATCH_INDICES,
    RDO_NB_MATCH_KINDS
};

/** Consecutive groups of entries that are searched. */
typedef struct RDORange {
    int distance; ///< a match distance that lies in the first and oldest group
    int nb_groups;
    int is_far;   ///< whether a copy from there takes the longer form
} RDORange;

/** The feature vectors of one kind. */
typedef struct RDOTable {
    /**
     * A ring buffer of groups, transposed for SIMD. A group is a row of biases, and then a row for each
     * pair of features. A row has 32 bits for each entry.
     */
    int32_t (*rows)[RDO_GROUP];
    RDORange ranges[RDO_MAX_RANGES];
    int nb_ranges;
    int nb_tried; ///< how many of the best matches get a trial, from 0 to RDO_GROUP
} RDOTable;

/** The history of one sub-block position, such as the alpha halves of BC3 blocks. Zero it before the first use. */
typedef struct RDOHistory {
    int16_t (*pixels)[RDO_PIXELS]; ///< a ring buffer, with each entry's channels side by side
    RDOTable tables[RDO_NB_MATCH_KINDS];
} RDOHistory;

/** The compressor's window, in blocks. */
typedef struct RDOWindow {
    int mask;              ///< one less than the number of entries in a ring buffer
    int max_distance;
    int max_near_distance; ///< the longest match distance of a near copy
    int row_blocks;        ///< the match distance of the block above
} RDOWindow;

int ff_rdo_history_init(RDOHistory *h, enum RDOSubblockType type, const RDOWindow *window, enum TexturePreset preset);

void ff_rdo_history_uninit(RDOHistory *h);

#endif /* AVCODEC_TEXTURE_RDO_HISTORY_H */
