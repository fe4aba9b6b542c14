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

/** One unit of SSD between whole sub-blocks stands for this much error. */
#define RDO_ERROR_PER_SSD 32

/** The SSD between two patterns of indices that are uncorrelated. */
#define RDO_UNRELATED_INDICES_SSD (1 << 16)

/** Which earlier blocks are searched, besides those that are close enough for a near copy. */
typedef struct RDOSearchWindow {
    int nb_recent; ///< how many of the latest blocks are searched
    int nb_rows;   ///< how many rows of blocks above are searched
    int radius;    ///< how many blocks to the left and right are searched in those rows
    int nb_tried;  ///< how many of the best matches get a trial, from 0 to RDO_LANES
} RDOSearchWindow;

typedef struct RDOMatch {
    int distance;
    int ssd;
} RDOMatch;

/** The history of one sub-block position, such as the alpha halves of BC3 blocks. */
typedef struct RDOHistory {
    const RDODSPContext *dsp;
    const RDOSubblock *subblock;
    const RDOSearchWindow *windows; ///< indexed by enum RDOMatchKind
    int row_blocks;
    int max_near_distance;          ///< the longest match distance of a near copy
    int max_distance;

    int position;      ///< how many blocks were added
    int mask;
    RDOPixels *pixels; ///< a ring, indexed by position & mask
    RDOTable tables[RDO_NB_MATCH_KINDS];
} RDOHistory;

int ff_rdo_history_init(RDOHistory *h, const RDODSPContext *dsp, const RDOSubblock *subblock,
                        const RDOSearchWindow *windows, const RDOLZCosts *lz, int block_size, int row_blocks);

void ff_rdo_history_uninit(RDOHistory *h);

/** Append a sub-block that has these bytes and decodes to these pixels. */
void ff_rdo_history_add(RDOHistory *h, const uint8_t *bytes, const RDOPixels *pixels);

/** Append the sub-block at this match distance again. */
void ff_rdo_history_repeat(RDOHistory *h, int distance);

static inline const RDOPixels *rdo_history_pixels(const RDOHistory *h, int distance)
{
    return &h->pixels[(h->position - distance) & h->mask];
}

/** Compute the feature vectors of some pixels: for a whole match, and for endpoints if those are searched. */
void ff_rdo_describe_pixels(const RDOHistory *h, RDOQuery *whole, RDOQuery *endpoints,
                            const RDOPixels *pixels);

/**
 * Compute the feature vector of a pattern of selectors, which does not depend on its offset or scale.
 *
 * @return the length of the pattern less its mean, which is 0 if it is flat
 */
int ff_rdo_describe_indices(RDOQuery *query, const RDOVector *pattern);

/**
 * @param far_penalty is added to the SSD of blocks that need a far copy
 * @param matches receives the best matches, the best first
 * @return how many there are
 */
int ff_rdo_history_find(const RDOHistory *h, enum RDOMatchKind kind, RDOQuery *query,
                        int far_penalty, RDOMatch matches[RDO_LANES]);

#endif /* AVCODEC_TEXTURE_RDO_HISTORY_H */
