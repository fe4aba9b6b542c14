/*
 * Texture RDO: the cost of a candidate block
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
#ifndef AVCODEC_TEXTURE_RDO_COST_H
#define AVCODEC_TEXTURE_RDO_COST_H

#include "libavutil/intreadwrite.h"

#include "search.h"

/* This many bytes of the original texture are compared to predict how long a copy will become. */
#define LOOKAHEAD 64

enum { ENDPOINTS, INDICES };

typedef struct RDOCandidate {
    uint8_t bytes[RDO_MAX_BLOCK_SIZE];
    int distances[RDO_MAX_SUBBLOCKS][2]; ///< the match distance of each sub-block's endpoints and indices
    int endpoints_sizes[RDO_MAX_SUBBLOCKS];
} RDOCandidate;

/** The state of the search for one block. */
typedef struct RDODecision {
    RDOPixels pixels[RDO_MAX_SUBBLOCKS]; ///< of the best candidate, or zeros for a missing sub-block
    RDOSearch *s;
    const RDODSPContext *dsp;
    const RDOFormat *format;
    const RDOBlock *block;
    const uint8_t *dst;                  ///< where the block will be written

    RDOCandidate best;
    RDOToken token; ///< the token that is open after the best candidate
    int64_t error, cost;
    int64_t original_error;
    int64_t lambda;

    int nb_copies;
    int copy_distances[RDO_MAX_SUBBLOCKS * RDO_LANES]; ///< where one sub-block matched, so the whole block may too
} RDODecision;

extern const RDOPixels ff_rdo_zero_pixels;

static av_always_inline const uint8_t *earlier(const RDODecision *c, int distance)
{
    return c->dst - distance * c->format->block_size;
}

/** Whether bytes start to end of two blocks are equal. */
static av_always_inline int same_bytes(const uint8_t *a, const uint8_t *b, int start, int end)
{
    uint64_t difference = 0;

    for (int word = start & ~7; word < end; word += 8) {
        int below = FFMAX(start - word, 0), above = FFMAX(word + 8 - end, 0);

        difference |= (AV_RL64(a + word) ^ AV_RL64(b + word)) << 8 * above >> 8 * (above + below);
    }
    return !difference;
}

/**
 * A candidate with less error than the original gets credit for only a sixteenth of the gain, since
 * the aim is to save bytes.
 */
static av_always_inline int64_t discounted(const RDODecision *c, int64_t error)
{
    return FFMAX(error, c->original_error - (c->original_error - error) / 16);
}

/** Whether a candidate with this error can still beat the best, given that it takes at least nb_new_bytes. */
static av_always_inline int is_promising(const RDODecision *c, int64_t error, int nb_new_bytes)
{
    return discounted(c, error) + c->lambda * nb_new_bytes < c->cost;
}

static av_always_inline void reconstruct(const RDODSPContext *dsp, RDOPixels *dst, const RDOUnpacked *unpacked)
{
    dsp->reconstruct(dst, &ff_rdo_zero_pixels, &unpacked->ramps[0], &unpacked->selectors[0]);
    if (unpacked->nb_ramps > 1)
        dsp->reconstruct(dst, dst, &unpacked->ramps[1], &unpacked->selectors[1]);
}

static av_always_inline int is_valid_distance(const RDOSearch *s, int distance)
{
    return distance > 0 && distance <= FFMIN(s->histories[0].position, s->histories[0].max_distance);
}

/** Start with the original block as the best candidate. c->pixels must hold its pixels. */
void ff_rdo_begin_decision(RDODecision *c, RDOTarget *target, const RDOUnpacked unpacked[]);

/** @return whether the candidate is the new best, whose pixels the caller must then set */
int ff_rdo_consider(RDODecision *c, const RDOCandidate *candidate, int64_t error, int64_t bonus);

/** Try a copy of the whole block at this match distance, if there is such a block. */
void ff_rdo_try_copy(RDODecision *c, int distance);

/** Try to replace one sub-block of the best candidate with bytes that occurred earlier. */
void ff_rdo_search_subblock(RDODecision *c, int index, const RDOUnpacked *original);

#endif /* AVCODEC_TEXTURE_RDO_COST_H */
