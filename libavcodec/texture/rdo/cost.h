/*
 * Hap shrinking: weighing the candidates for one block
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

/* How many bytes of the unshrunk texture are compared to see how far a copy will go. */
#define LOOKAHEAD 64

enum { ENDPOINTS, INDICES };

typedef struct RDOCandidate {
    uint8_t bytes[RDO_MAX_BLOCK_SIZE];
    int distances[RDO_MAX_SUBBLOCKS][2]; ///< of the blocks that each head and tail repeat, or 0
    int endpoints_sizes[RDO_MAX_SUBBLOCKS];
} RDOCandidate;

/** The search for one block. */
typedef struct RDODecision {
    RDOPixels pixels[RDO_MAX_SUBBLOCKS]; ///< of the best candidate; zero for a part that the format lacks
    RDOSearch *s;
    const RDODSPContext *dsp;
    const RDOFormat *format;
    const RDOBlock *block;
    const uint8_t *dst;          ///< where it will be written

    RDOCandidate best;
    RDOToken token;         ///< after the best candidate
    int64_t error, cost;
    int64_t original_error;
    int64_t lambda;

    int nb_copies;
    int copy_distances[RDO_MAX_SUBBLOCKS * RDO_LANES]; ///< of parts that were worth trying, whose whole blocks are too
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

/** Beating the unshrunk block is welcome, but hardly worth bytes. */
static av_always_inline int64_t discounted(const RDODecision *c, int64_t error)
{
    return FFMAX(error, c->original_error - (c->original_error - error) / 16);
}

/** Whether a candidate of this error can win, if at least so many of its bytes are new. */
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

/** Make the unshrunk block, whose pixels must be set, the first candidate. */
void ff_rdo_begin_decision(RDODecision *c, RDOTarget *target, const RDOUnpacked unpacked[]);

/** @return whether the candidate is the new best, whose pixels the caller must then set */
int ff_rdo_consider(RDODecision *c, const RDOCandidate *candidate, int64_t error, int64_t bonus);

/** Try the whole block of this age, if there is one. */
void ff_rdo_try_copy(RDODecision *c, int distance);

/** Try earlier bytes in one part of the best candidate so far. */
void ff_rdo_search_subblock(RDODecision *c, int index, const RDOUnpacked *original);

#endif /* AVCODEC_TEXTURE_RDO_COST_H */
