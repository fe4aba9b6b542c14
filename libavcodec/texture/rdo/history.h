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
#include "subblock.h"

extern const ShrinkVector ff_hap_shrink_ones;

enum ShrinkAspect {
    SHRINK_WHOLE,
    SHRINK_HEAD,
    SHRINK_TAIL,
    SHRINK_NB_ASPECTS
};

/** Distances between wholes are in units of this much error. */
#define SHRINK_ERROR_PER_DISTANCE 32

/** The distance of two tails that have nothing in common. */
#define SHRINK_UNRELATED_TAILS (1 << 16)

/** Where to look. */
typedef struct ShrinkReach {
    int nb_recent;   ///< among so many of the latest blocks, and all that a near copy reaches
    int nb_rows;     ///< and in so many rows above,
    int radius;      ///< so many blocks to either side
    int nb_tried;    ///< how many of the nearest to return, from 0 to SHRINK_LANES
} ShrinkReach;

typedef struct ShrinkMatch {
    int age;
    int distance;
} ShrinkMatch;

/** Of one part of the blocks. */
typedef struct ShrinkHistory {
    const ShrinkDSPContext *dsp;
    const ShrinkPart *part;
    const ShrinkReach *reaches; ///< for each aspect
    int row_blocks;
    int near_age;         ///< the greatest for a near copy
    int max_age;

    int position;         ///< how many blocks were added
    int mask;
    ShrinkPixels *pixels; ///< a ring, indexed by position & mask
    ShrinkTable tables[SHRINK_NB_ASPECTS];
} ShrinkHistory;

int ff_hap_shrink_history_init(ShrinkHistory *h, const ShrinkDSPContext *dsp, const ShrinkPart *part,
                               const ShrinkReach *reaches, int block_size, int row_blocks);

void ff_hap_shrink_history_uninit(ShrinkHistory *h);

/** Add a part that has these bytes and looks like these pixels. */
void ff_hap_shrink_history_add(ShrinkHistory *h, const uint8_t *bytes, const ShrinkPixels *pixels);

/** Add the part of this age again. */
void ff_hap_shrink_history_repeat(ShrinkHistory *h, int age);

static inline const ShrinkPixels *shrink_history_pixels(const ShrinkHistory *h, int age)
{
    return &h->pixels[(h->position - age) & h->mask];
}

/** Describe the pixels that a whole part should give, and a head if heads are searched. */
void ff_hap_shrink_describe_pixels(const ShrinkHistory *h, ShrinkQuery *whole, ShrinkQuery *head,
                                   const ShrinkPixels *pixels);

/** Describe a tail by the pattern of its steps, at any scale. @return the pattern's length, 0 if it is flat */
int ff_hap_shrink_describe_tail(ShrinkQuery *query, const ShrinkVector *pattern);

/**
 * @param matches     receives the nearest blocks, best first
 * @param far_penalty what a far copy adds to the distance
 * @return how many there are
 */
int ff_hap_shrink_history_find(const ShrinkHistory *h, enum ShrinkAspect aspect, ShrinkQuery *query,
                               int far_penalty, ShrinkMatch matches[SHRINK_LANES]);

#endif /* AVCODEC_TEXTURE_RDO_HISTORY_H */
