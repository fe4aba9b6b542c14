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

#ifndef AVCODEC_TEXTURE_RDO_COST_TEMPLATE_C
#define AVCODEC_TEXTURE_RDO_COST_TEMPLATE_C

#include "libavcodec/match_length.h"
#include "history_template.c"
#include "target_template.c"

#define MAX_BLOCK_SIZE 16

/* This many bytes of the original texture are compared to predict how long a copy will become. */
#define LOOKAHEAD 64

/* The most that a copy is credited for the copies that are likely to follow it. */
#define MAX_RUN_BONUS (6 * RDO_BYTE)

/* Rounding to 8 bits gives even a perfect gradient this much activity. */
#define ROUNDING_ACTIVITY (4 * RDO_ERROR_UNIT)

enum { ENDPOINTS, INDICES };

typedef struct Candidate {
    Bits bits;
    int distances[RDO_MAX_SUBBLOCKS][2]; ///< the match distance of each sub-block's endpoints and indices
    int endpoints_size;                  ///< for BC7 alone, where it depends on the mode
} Candidate;

/** The state of the search for one block. */
typedef struct Decision {
    Target target;
    const RDOSearch *s;
    const uint8_t *original; ///< the block in the original texture
    const uint8_t *dst;      ///< where it will be written
    int nb_following;        ///< how many blocks come after it

    int64_t lambda;
    int64_t original_error;
    int64_t least_means;     ///< a lower bound on the term for the error in the means

    Candidate best;
    Vector pixels[RDO_MAX_SUBBLOCKS][4]; ///< of the best candidate
    RDOToken token;                      ///< the token that is open after it
    int64_t error, cost;
} Decision;

LANES_INLINE Bits load_bits(const uint8_t *bytes, int size)
{
    return (Bits){ { AV_RL64(bytes), size > 8 ? AV_RL64(bytes + 8) : 0 } };
}

LANES_INLINE Bits subblock_bits(Bits block, int index, enum TextureFormat format)
{
    return nb_subblocks(format) > 1 ? (Bits){ { block.words[index] } } : block;
}

LANES_INLINE Bits earlier_block(const Decision *c, int distance, enum TextureFormat format)
{
    return load_bits(c->dst - distance * ff_texture_block_size(format), ff_texture_block_size(format));
}

/** The bits of a word that lie before a byte of the block. */
LANES_INLINE uint64_t mask_before(int byte, int word)
{
    return byte >= 8 * word + 8 ? UINT64_MAX : byte <= 8 * word ? 0 : ~(UINT64_MAX << 8 * (byte - 8 * word));
}

/** Whether bytes start to end of two blocks are equal. */
LANES_INLINE int same_bytes(Bits a, Bits b, int start, int end)
{
    uint64_t difference = 0;

    FOR_EACH(i, 2)
        difference |= (a.words[i] ^ b.words[i]) & mask_before(end, i) & ~mask_before(start, i);
    return !difference;
}

LANES_INLINE int is_valid_distance(const RDOSearch *s, int distance)
{
    return (unsigned)distance - 1 < (unsigned)FFMIN(s->position, s->window.max_distance);
}

LANES_INLINE Pixels best_pixels(const Decision *c)
{
    return (Pixels){ { c->pixels[0], c->pixels[1] } };
}

LANES_INLINE int64_t error_of(const Decision *c, Pixels pixels, enum TextureFormat format)
{
    const Error error = measure_error(&c->target, pixels, format);

    return error.squares + FFMAX(error.means, c->least_means);
}

/**
 * A candidate with less error than the original gets credit for only a sixteenth of the gain, since
 * the aim is to save bytes.
 *
 * @param size in RDO_BYTE
 */
LANES_INLINE int64_t cost_of(const Decision *c, int64_t error, int size)
{
    return FFMAX(error, c->original_error - ((c->original_error - error) >> 4)) + (c->lambda * size >> 4);
}

/** Whether a candidate with this error can still beat the best, given that it takes at least nb_new_bytes. */
LANES_INLINE int is_promising(const Decision *c, int64_t error, int nb_new_bytes)
{
    return cost_of(c, error, nb_new_bytes * RDO_BYTE) < c->cost;
}

LANES_INLINE int copy_size(const RDOSearch *s, RDOToken token)
{
    const RDOLZCosts *lz = &s->lz;
    const int is_near    = (token.length <= lz->max_near_length) & (token.distance <= s->window.max_near_distance);
    /* A long copy needs further tokens. Their cost is spread evenly over its bytes, so that no block pays for all. */
    const int further    = lz->far_copy * FFMAX(token.length - MAX_BLOCK_SIZE, 0) >> lz->log2_max_length;

    return is_near ? lz->near_copy : lz->far_copy + further;
}

/**
 * Continue the token with some bytes of a block, or start a new one.
 *
 * @param distance where those bytes may be copied from, or 0
 * @return the size that this adds, in RDO_BYTE
 */
LANES_INLINE int add_field(const Decision *c, RDOToken *token, Bits bits, int start, int end, int distance,
                           enum TextureFormat format)
{
    const RDOToken open = *token;

    if (open.distance && same_bytes(bits, earlier_block(c, open.distance, format), start, end)) {
        token->length += end - start;
        return copy_size(c->s, *token) - copy_size(c->s, open);
    }
    *token = (RDOToken){ .distance = distance, .length = end - start };
    return distance ? copy_size(c->s, *token) : (end - start) * RDO_BYTE + (open.distance ? c->s->lz.literal : 0);
}

/** After a copy, the next block may have to start a new literal, so a part of that is charged to this one. */
LANES_INLINE int closing_size(const Decision *c, RDOToken token)
{
    return token.distance ? c->s->lz.literal >> 2 : 0;
}

LANES_INLINE int endpoints_size_of(const Candidate *candidate, enum RDOSubblockType type)
{
    return type == RDO_BC7 ? candidate->endpoints_size : rdo_subblocks[type].size - rdo_subblocks[type].indices_size;
}

/**
 * @param token receives the token that is open after the candidate
 * @return the candidate's size after compression, in RDO_BYTE
 */
LANES_INLINE int estimate_size(const Decision *c, const Candidate *candidate, RDOToken *token,
                               enum TextureFormat format)
{
    int size = 0;

    *token = c->s->token;
    FOR_EACH(p, nb_subblocks(format)) {
        const enum RDOSubblockType type = subblock_type(format, p);
        const int *distances = candidate->distances[p];
        const int start      = 8 * p, middle = start + endpoints_size_of(candidate, type);
        const int end        = start + rdo_subblocks[type].size;
        const int is_copied  = middle - start >= c->s->lz.min_copy_length || distances[ENDPOINTS] == distances[INDICES];

        size += add_field(c, token, candidate->bits, start, middle, is_copied ? distances[ENDPOINTS] : 0, format);
        size += add_field(c, token, candidate->bits, middle, end, distances[INDICES], format);
    }
    return size + closing_size(c, *token);
}

/*
 * Whether the candidate stores locked samples exactly. BC4 needs a check of its own, and is always a
 * block's first sub-block. One that equals the original's passes, since nothing better is on offer.
 */
LANES_INLINE int keeps_locks(const Decision *c, Bits bits, Pixels pixels, enum TextureFormat format)
{
    const enum RDOSubblockType type = subblock_type(format, 0);

    if (!c->target.has_locks)
        return 1;
    if (misses_locks(&c->target, pixels, format))
        return 0;
    return !is_bc4(type) || bits.words[0] == AV_RL64(c->original) ||
           keeps_bc4_locks(bits.words[0], &c->target.locked[type == RDO_ALPHA ? ALPHA : 0]);
}

/** Make a candidate the best, if it costs less and keeps the locks. */
LANES_INLINE void offer(Decision *c, const Candidate *candidate, Pixels pixels, RDOToken token,
                        int64_t error, int64_t cost, enum TextureFormat format)
{
    if (cost >= c->cost || !keeps_locks(c, candidate->bits, pixels, format))
        return;
    c->best  = *candidate;
    c->token = token;
    c->error = error;
    c->cost  = cost;
    FOR_EACH(p, nb_subblocks(format)) {
        FOR_EACH(ch, channels_in(subblock_type(format, p)))
            c->pixels[p][ch] = pixels.subblocks[p][ch];
    }
}

/** @param bonus is taken off the candidate's size */
LANES_INLINE void consider(Decision *c, const Candidate *candidate, Pixels pixels, int64_t error, int bonus,
                           enum TextureFormat format)
{
    RDOToken token;
    const int size = estimate_size(c, candidate, &token, format);

    offer(c, candidate, pixels, token, error, cost_of(c, error, size - bonus), format);
}

/**
 * Credit a copy for the following blocks that it will probably cover too. Those are the blocks that
 * the original texture also repeats at this match distance.
 *
 * @return a size in RDO_BYTE
 */
LANES_INLINE int run_bonus(const Decision *c, int distance, enum TextureFormat format)
{
    const int size      = ff_texture_block_size(format);
    const uint8_t *next = c->original + size;
    const int limit     = FFMIN(c->nb_following, LOOKAHEAD / size) * size;
    const int length    = ff_match_length(next, next - distance * size, limit);

    return MAX_RUN_BONUS * length / (length + MAX_BLOCK_SIZE);
}

/** Try a copy of the whole block at this match distance, if there is such a block. */
LANES_INLINE void try_copy(Decision *c, int distance, enum TextureFormat format)
{
    Candidate candidate = {
        .distances = { { distance, distance }, { distance, distance } }, .endpoints_size = c->best.endpoints_size,
    };
    RDOToken token = c->s->token;
    Pixels pixels  = { 0 };
    int64_t error;
    int size;

    if (!is_valid_distance(c->s, distance))
        return;
    FOR_EACH(p, nb_subblocks(format))
        pixels.subblocks[p] = history_pixels(c->s, p, distance, subblock_type(format, p));
    error = error_of(c, pixels, format);
    if (!is_promising(c, error, -MAX_RUN_BONUS / RDO_BYTE + 2))
        return;
    candidate.bits = earlier_block(c, distance, format);
    size  = add_field(c, &token, candidate.bits, 0, ff_texture_block_size(format), distance, format);
    size += closing_size(c, token) - run_bonus(c, distance, format);
    offer(c, &candidate, pixels, token, error, cost_of(c, error, size), format);
}

/**
 * Start with the original block as the best candidate, and adapt lambda to visual masking. Detail hides
 * new errors, and so does the error that the block has already. In a smooth, clean block they would show
 * as banding, so it gets a smaller lambda.
 *
 * @param ramps receives the original's
 */
LANES_INLINE void begin_decision(Decision *c, Ramp ramps[], int64_t lambda, enum TextureFormat format)
{
    const int64_t full = rdo_formats[format].full_masking * RDO_ERROR_UNIT;
    int64_t masking;
    Error error;
    int size;

    c->best = (Candidate){ .bits = load_bits(c->original, ff_texture_block_size(format)) };
    FOR_EACH(p, nb_subblocks(format))
        read_pixels(c->pixels[p], &ramps[p], subblock_bits(c->best.bits, p, format), subblock_type(format, p));
    c->best.endpoints_size = ramps[0].endpoints_size;
    if (c->target.has_locks)
        unlock_missed_samples(&c->target, best_pixels(c), format);

    /* No candidate can make up for worse pixels with a better mean than the original's. */
    error          = measure_error(&c->target, best_pixels(c), format);
    c->least_means = error.means;
    c->error       = c->original_error = error.squares + error.means;

    masking   = FFMAX(activity(&c->target, format) - ROUNDING_ACTIVITY, 0) + (error.squares * 3 >> 3) +
                RDO_ERROR_UNIT / 4;
    c->lambda = RDO_BYTE + (uint64_t)lambda * FFMIN(masking, full) / full;

    /* If the next blocks equal this one, they can copy it, so the original gets a bonus for that run. */
    size    = estimate_size(c, &c->best, &c->token, format);
    c->cost = cost_of(c, c->error, size - 2 * run_bonus(c, 1, format));
}

#endif /* AVCODEC_TEXTURE_RDO_COST_TEMPLATE_C */
