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
#include <string.h>

#include "libavcodec/match_length.h"
#include "cost.h"

/* The most that a copy is credited for the copies that are likely to follow it. */
#define MAX_RUN_BONUS (6 * RDO_BYTE)

/* Rounding to 8 bits gives even a perfect gradient this much activity. */
#define ROUNDING_ACTIVITY (4 * RDO_ERROR_UNIT)

const RDOPixels ff_rdo_zero_pixels;

static av_always_inline int copy_size(const RDODecision *c, int distance, int length)
{
    const RDOLZCosts *lz = &c->s->lz;

    if (length <= lz->max_near_length && distance <= c->s->histories[0].max_near_distance)
        return lz->near_copy;
    /* A long copy needs further tokens. Their cost is spread evenly over its bytes, so that no block pays for all. */
    return lz->far_copy + (lz->far_copy * FFMAX(length - RDO_MAX_BLOCK_SIZE, 0) >> lz->log2_max_length);
}

/** Whether the open token is a copy that also gives these bytes of the candidate. */
static av_always_inline int extends_copy(const RDODecision *c, const RDOToken *token, const RDOCandidate *candidate,
                                         int distance, int start, int end)
{
    return token->distance &&
           (token->distance == distance || same_bytes(candidate->bytes, earlier(c, token->distance), start, end));
}

/**
 * @param token receives the token that is open after the candidate
 * @return the candidate's size after compression, in RDO_BYTE
 */
static int estimate_size(const RDODecision *c, const RDOCandidate *candidate, RDOToken *token)
{
    const RDOLZCosts *lz = &c->s->lz;
    int size = 0, start = 0;

    *token = c->s->token;
    for (int p = 0; p < c->format->nb_subblocks; p++) {
        const int *distances     = candidate->distances[p];
        const int endpoints_size = candidate->endpoints_sizes[p];

        for (int field = ENDPOINTS; field <= INDICES; field++) {
            const int distance = distances[field];
            const int length   = field == ENDPOINTS ? endpoints_size : c->format->subblocks[p]->size - endpoints_size;

            if (extends_copy(c, token, candidate, distance, start, start + length)) {
                size -= copy_size(c, token->distance, token->length);
                token->length += length;
                size += copy_size(c, token->distance, token->length);
            } else if (distance && (length >= lz->min_copy_length || distance == distances[INDICES])) {
                *token = (RDOToken){ .distance = distance, .length = length };
                size += copy_size(c, distance, length);
            } else {
                size += length * RDO_BYTE + (token->distance ? lz->literal : 0);
                *token = (RDOToken){ 0 };
            }
            start += length;
        }
    }
    /* After a copy, the next block may have to start a new literal, so charge a part of that here. */
    return size + (token->distance ? lz->literal / 4 : 0);
}

/*
 * Whether the candidate stores locked samples exactly. Only BC4 needs this check, and it is always a
 * block's first sub-block. A sub-block that equals the original's passes, since nothing better is on
 * offer.
 */
static int keeps_locks(const RDODecision *c, const RDOCandidate *candidate)
{
    const RDOSubblock *subblock = c->format->subblocks[0];

    return !subblock->keeps_locks || same_bytes(candidate->bytes, c->block->original, 0, subblock->size) ||
           subblock->keeps_locks(candidate->bytes, &c->block->target.locked);
}

int ff_rdo_consider(RDODecision *c, const RDOCandidate *candidate, int64_t error, int64_t bonus)
{
    RDOToken token;
    int64_t cost = discounted(c, error) + c->lambda * estimate_size(c, candidate, &token) / RDO_BYTE - bonus;

    if (cost >= c->cost || !keeps_locks(c, candidate))
        return 0;
    c->best  = *candidate;
    c->token = token;
    c->error = error;
    c->cost  = cost;
    return 1;
}

/**
 * Credit a copy for the following blocks that it will probably cover too. Those are the blocks that
 * the original texture also repeats at this match distance.
 */
static int64_t run_bonus(const RDODecision *c, int distance)
{
    const int size      = c->format->block_size;
    const uint8_t *next = c->block->original + size;
    const int limit     = FFMIN(c->block->nb_following, LOOKAHEAD / size) * size;
    const int length    = ff_match_length(next, next - distance * size, limit);

    return c->lambda * (MAX_RUN_BONUS * length / (length + RDO_MAX_BLOCK_SIZE)) / RDO_BYTE;
}

void ff_rdo_try_copy(RDODecision *c, int distance)
{
    const RDOHistory *histories = c->s->histories;
    const int has_two_subblocks = c->format->nb_subblocks > 1;
    const int least_bytes = c->s->lz.near_copy / RDO_BYTE - MAX_RUN_BONUS / RDO_BYTE;
    RDOCandidate candidate = c->best;
    int64_t error;

    if (!is_valid_distance(c->s, distance))
        return;
    error = c->dsp->error(&c->block->target, rdo_history_pixels(&histories[0], distance),
                          has_two_subblocks ? rdo_history_pixels(&histories[1], distance) : &ff_rdo_zero_pixels);
    if (!is_promising(c, error, least_bytes))
        return;
    AV_COPY64U(candidate.bytes, earlier(c, distance));
    if (c->format->block_size > 8)
        AV_COPY64U(candidate.bytes + 8, earlier(c, distance) + 8);
    for (int p = 0; p < RDO_MAX_SUBBLOCKS; p++)
        candidate.distances[p][ENDPOINTS] = candidate.distances[p][INDICES] = distance;
    if (ff_rdo_consider(c, &candidate, error, run_bonus(c, distance)))
        for (int p = 0; p < c->format->nb_subblocks; p++)
            c->pixels[p] = *rdo_history_pixels(&histories[p], distance);
}

/** The block's spatial activity: the squared error that remains when a plane is fitted to its brightness. */
static int64_t activity(const RDODSPContext *dsp, const RDOPixels *source)
{
    /* Project each pixel on the grey diagonal, plus its alpha. The factors give the result in quarters of a sample. */
    static const int16_t axis[4] = { 4730, 4730, 4730, 8192 };
    int64_t sum = 0, across = 0, down = 0, squares = 0;
    RDOVector values;

    dsp->project(&values, source, axis);
    UNROLLED
    for (int i = 0; i < RDO_PIXELS; i++) {
        int value = values.v[i];

        sum     += value;
        across  += value * (2 * (i & 3)  - 3);
        down    += value * (2 * (i >> 2) - 3);
        squares += value * value;
    }
    return squares - (5 * sum * sum + across * across + down * down) / 80;
}

/** Where the original block already misses a locked sample, candidates need not hit it either. */
static void unlock_missed_samples(RDOTarget *target, const RDOPixels subblocks[RDO_MAX_SUBBLOCKS])
{
    for (int c = 0; c < 4; c++) {
        for (int i = 0; i < RDO_PIXELS; i++) {
            const int16_t sum = subblocks[0].channels[c].v[i] + subblocks[1].channels[c].v[i];
            const int shown   = (av_clip(sum, 0, TEXTURE_MAX_SAMPLE) + TEXTURE_CODE_UNIT / 2) & -TEXTURE_CODE_UNIT;

            if (shown != target->source.channels[c].v[i])
                target->locked.channels[c].v[i] = 0;
        }
    }
}

/**
 * Measure the original block's error, and adapt lambda to visual masking. Detail hides new errors, and
 * so does the error that the block has already. In a smooth, clean block they would show as banding,
 * so it gets a smaller lambda.
 */
static void measure_original(RDODecision *c, RDOTarget *target)
{
    const int64_t huge_floor = RDO_FORBIDDEN / 2, full = c->format->full_masking * RDO_ERROR_UNIT;
    int64_t squares, masking;

    target->mean_floor = 0;
    c->original_error  = c->dsp->error(target, &c->pixels[0], &c->pixels[1]);
    if (c->original_error == RDO_FORBIDDEN) {
        unlock_missed_samples(target, c->pixels);
        c->original_error = c->dsp->error(target, &c->pixels[0], &c->pixels[1]);
    }

    /*
     * The error is the sum of a term for the pixels and a term for their mean, and the kernel returns
     * only the sum. With a huge mean_floor the second term is known, which gives the first. From then
     * on, no candidate's term for the mean counts as less than the original's, so it cannot make up
     * for worse pixels with a better mean.
     */
    target->mean_floor = huge_floor;
    squares            = c->dsp->error(target, &c->pixels[0], &c->pixels[1]) - huge_floor;
    target->mean_floor = c->original_error - squares;

    masking   = FFMAX(activity(c->dsp, &target->source) - ROUNDING_ACTIVITY, 0) +
                squares * 3 / 8 + RDO_ERROR_UNIT / 4;
    c->lambda = RDO_BYTE + (masking < full ? c->block->lambda * masking / full : c->block->lambda);
}

void ff_rdo_begin_decision(RDODecision *c, RDOTarget *target, const RDOUnpacked unpacked[])
{
    RDOCandidate original = { 0 };

    measure_original(c, target);
    memcpy(original.bytes, c->block->original, c->format->block_size);
    for (int p = 0; p < c->format->nb_subblocks; p++)
        original.endpoints_sizes[p] = unpacked[p].endpoints_size;
    c->cost      = INT64_MAX;
    c->nb_copies = 0;
    /* If the next blocks equal this one, they can copy it, so the original gets a bonus for that run. */
    ff_rdo_consider(c, &original, c->original_error, 2 * run_bonus(c, 1));
}
