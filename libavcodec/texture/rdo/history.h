/*
 * Hap shrinking: finding earlier blocks that look alike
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
 * Each block that Snappy can still reach is described by a few numbers: once
 * as a whole, once by its head and once by its tail. Blocks whose numbers are
 * near those of a query are worth trying. A block's age is how many blocks ago
 * it was written.
 */

#ifndef AVCODEC_TEXTURE_RDO_HISTORY_H
#define AVCODEC_TEXTURE_RDO_HISTORY_H

#include "dsp.h"
#include "lz_costs.h"
#include "subblock.h"

extern const RDOVector ff_rdo_ones;

enum RDOMatchKind {
    RDO_MATCH_WHOLE,
    RDO_MATCH_ENDPOINTS,
    RDO_MATCH_INDICES,
    RDO_NB_MATCH_KINDS
};

/** Distances between wholes are in units of this much error. */
#define RDO_ERROR_PER_SSD 32

/** The distance of two tails that have nothing in common. */
#define RDO_UNRELATED_INDICES_SSD (1 << 16)

/** Where to look. */
typedef struct RDOSearchWindow {
    int nb_recent;   ///< among so many of the latest blocks, and all that a near copy reaches
    int nb_rows;     ///< and in so many rows above,
    int radius;      ///< so many blocks to either side
    int nb_tried;    ///< how many of the nearest to return, from 0 to RDO_LANES
} RDOSearchWindow;

typedef struct RDOMatch {
    int distance;
    int ssd;
} RDOMatch;

/** Of one part of the blocks. */
typedef struct RDOHistory {
    const RDODSPContext *dsp;
    const RDOSubblock *subblock;
    const RDOSearchWindow *windows; ///< for each aspect
    int row_blocks;
    int max_near_distance;         ///< the greatest for a near copy
    int max_distance;

    int position;         ///< how many blocks were added
    int mask;
    RDOPixels *pixels; ///< a ring, indexed by position & mask
    RDOTable tables[RDO_NB_MATCH_KINDS];
} RDOHistory;

int ff_rdo_history_init(RDOHistory *h, const RDODSPContext *dsp, const RDOSubblock *subblock,
                               const RDOSearchWindow *windows, const RDOLZCosts *lz, int block_size, int row_blocks);

void ff_rdo_history_uninit(RDOHistory *h);

/** Add a part that has these bytes and looks like these pixels. */
void ff_rdo_history_add(RDOHistory *h, const uint8_t *bytes, const RDOPixels *pixels);

/** Add the part of this age again. */
void ff_rdo_history_repeat(RDOHistory *h, int distance);

static inline const RDOPixels *rdo_history_pixels(const RDOHistory *h, int distance)
{
    return &h->pixels[(h->position - distance) & h->mask];
}

/** Describe the pixels that a whole part should give, and a head if heads are searched. */
void ff_rdo_describe_pixels(const RDOHistory *h, RDOQuery *whole, RDOQuery *endpoints,
                                   const RDOPixels *pixels);

/** Describe a tail by the pattern of its steps, at any scale. @return the pattern's length, 0 if it is flat */
int ff_rdo_describe_indices(RDOQuery *query, const RDOVector *pattern);

/**
 * @param matches     receives the nearest blocks, best first
 * @param far_penalty what a far copy adds to the distance
 * @return how many there are
 */
int ff_rdo_history_find(const RDOHistory *h, enum RDOMatchKind kind, RDOQuery *query,
                               int far_penalty, RDOMatch matches[RDO_LANES]);

#endif /* AVCODEC_TEXTURE_RDO_HISTORY_H */
