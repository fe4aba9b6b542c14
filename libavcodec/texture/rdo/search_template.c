/*
 * Texture RDO: choosing each block of a strip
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
 * The whole search is compiled once for each format and instruction set, since it is made of many steps
 * that are too small to be worth a call.
 */

#ifndef AVCODEC_TEXTURE_RDO_SEARCH_TEMPLATE_C
#define AVCODEC_TEXTURE_RDO_SEARCH_TEMPLATE_C

#include "subblock_search_template.c"

/* A block that stays as it was in the last frame does not flicker, which is worth this much. */
#define STEADY_BONUS (2 * RDO_BYTE)

LANES_INLINE uint64_t hash_word(const uint8_t *bytes)
{
    const uint64_t product = AV_RL64(bytes) * UINT64_C(0x9E3779B97F4A7C15);

    return product ^ product >> 32;
}

/**
 * Find earlier positions at which the original texture has the same bytes as here, and enter this
 * position in the hash tables.
 *
 * @param distances receives a match distance for the next LOOKAHEAD bytes, and one for the block alone, or 0
 */
LANES_INLINE void find_exact_matches(RDOSearch *s, const Decision *c, int distances[RDO_HASH_SPANS],
                                     enum TextureFormat format)
{
    const int size       = ff_texture_block_size(format);
    const uint8_t *ahead = c->original + FFMIN(c->nb_following, LOOKAHEAD / size - 1) * size;
    uint64_t hashes[RDO_HASH_SPANS] = { s->rolling_hash, 0 };

    /* The shifts drop each word from the rolling hash after LOOKAHEAD bytes. */
    FOR_EACH(i, size / 8) {
        hashes[0] = (hashes[0] << 8) + hash_word(ahead + 8 * i);
        hashes[1] = (hashes[1] << 8) + hash_word(c->original + 8 * i);
    }
    s->rolling_hash = hashes[0];

    FOR_EACH(i, RDO_HASH_SPANS) {
        uint16_t *latest = &s->exact_matches[i][hashes[i] * UINT64_C(0x9E3779B97F4A7C15) >> (64 - RDO_HASH_BITS)];
        int distance     = (uint16_t)(s->position - *latest);

        distance    &= -is_valid_distance(s, distance);
        distances[i] = distance & -(AV_RN64(c->original) == AV_RN64(c->original - distance * size));
        *latest      = s->position;
    }
}

/** Where the match offset of a sub-block's endpoints or indices lies among those of the block. */
LANES_INLINE int offset_index(int subblock, int field, enum TextureFormat format)
{
    return format == TEXTURE_FORMAT_BC7 ? 3 * field : 2 * subblock + field;
}

/** Try the block that was here in the last frame. Its copies count if what they copied has stayed too. */
LANES_INLINE void try_previous(Decision *c, const uint8_t *bytes, const uint16_t *offsets, enum TextureFormat format)
{
    const int size      = ff_texture_block_size(format);
    Candidate candidate = { .bits = load_bits(bytes, size) };
    Vector subblocks[RDO_MAX_SUBBLOCKS][4];
    const Pixels pixels = { { subblocks[0], subblocks[1] } };
    int64_t error;
    Ramp ramp;

    FOR_EACH(p, nb_subblocks(format))
        read_pixels(subblocks[p], &ramp, subblock_bits(candidate.bits, p, format), subblock_type(format, p));
    error = error_of(c, pixels, format);
    if (cost_of(c, error, -STEADY_BONUS) >= c->cost)
        return;

    candidate.endpoints_size = ramp.endpoints_size;
    FOR_EACH(p, nb_subblocks(format)) {
        const enum RDOSubblockType type = subblock_type(format, p);
        const int edges[3] = { 8 * p, 8 * p + endpoints_size_of(&candidate, type), 8 * p + rdo_subblocks[type].size };

        FOR_EACH(field, 2) {
            const int distance = offsets[offset_index(p, field, format)] / size;

            if (is_valid_distance(c->s, distance) &&
                same_bytes(candidate.bits, earlier_block(c, distance, format), edges[field], edges[field + 1]))
                candidate.distances[p][field] = distance;
        }
    }
    consider(c, &candidate, pixels, error, STEADY_BONUS, format);
}

/**
 * Whether the best candidate extends the open copy and adds no error. That costs almost nothing, so
 * the search can end.
 */
LANES_INLINE int continues_without_loss(const Decision *c)
{
    return c->token.distance && c->token.distance == c->s->token.distance && c->error <= c->original_error;
}

LANES_INLINE void search_block(Decision *c, const int exact_matches[RDO_HASH_SPANS], int64_t lambda,
                               enum TextureFormat format)
{
    const int open_distance = c->s->token.distance;
    Ramp ramps[RDO_MAX_SUBBLOCKS];
    CopyList copies;

    begin_decision(c, ramps, lambda, format);

    /*
     * First try to extend the open copy. If there is none and the original has no error, try the
     * previous block instead. A transparent block can repeat one of any colour, which the search by
     * looks would not find.
     */
    try_copy(c, open_distance ? open_distance : !c->original_error, format);
    if (continues_without_loss(c))
        return;
    for (int i = 0; i < RDO_HASH_SPANS; i++)
        if (!i || exact_matches[i] != exact_matches[i - 1])
            try_copy(c, exact_matches[i], format);

    copies.count = 0;
    FOR_EACH(p, nb_subblocks(format))
        search_subblock(c, &copies, &ramps[p], (Place){ format, p, subblock_type(format, p) });
    for (int i = 0; i < copies.count; i++)
        try_copy(c, copies.distances[i], format);
}

LANES_INLINE void write_block(uint8_t *dst, uint16_t *offsets, const Candidate *best, enum TextureFormat format)
{
    const int size = ff_texture_block_size(format);

    FOR_EACH(i, size / 8)
        AV_WL64(dst + 8 * i, best->bits.words[i]);
    FOR_EACH(i, size / RDO_OFFSET_STEP)
        offsets[i] = size * (format == TEXTURE_FORMAT_BC7 ? best->distances[0][i / 2] : best->distances[i / 2][i % 2]);
}

LANES_INLINE void choose_blocks(RDOSearch *s, const RDOStrip *strip, enum TextureFormat format)
{
    const int size = ff_texture_block_size(format);
    Decision c;

    c.s = s;
    for (int block = 0; block < strip->nb_blocks; block++) {
        const int start = block * size;
        int exact_matches[RDO_HASH_SPANS];

        c.original     = strip->original + start;
        c.dst          = strip->dst + start;
        c.nb_following = strip->nb_following + strip->nb_blocks - 1 - block;
        find_exact_matches(s, &c, exact_matches, format);

        if (strip->kept >> block & 1) {
            Ramp ramp;

            c.best.bits = load_bits(c.dst, size);
            c.token     = (RDOToken){ 0 };
            FOR_EACH(p, nb_subblocks(format))
                read_pixels(c.pixels[p], &ramp, subblock_bits(c.best.bits, p, format), subblock_type(format, p));
        } else {
            load_target(&c.target, strip->pixels, block, strip->shows_alpha, format);
            search_block(&c, exact_matches, strip->lambda, format);
            if (strip->previous)
                try_previous(&c, strip->previous + start, strip->previous_offsets + start / RDO_OFFSET_STEP, format);
            write_block(strip->dst + start, strip->offsets + start / RDO_OFFSET_STEP, &c.best, format);
        }

        FOR_EACH(p, nb_subblocks(format))
            add_to_history(s, p, subblock_bits(c.best.bits, p, format), c.pixels[p], subblock_type(format, p));
        s->token = c.token;
        s->position++;
    }
    leave_lanes();
}

#define DEFINE_SEARCH(name, format) \
    LANES_FUNC void name(RDOSearch *s, const RDOStrip *strip) { choose_blocks(s, strip, format); }

DEFINE_SEARCH(choose_bc1_blocks,   TEXTURE_FORMAT_BC1)
DEFINE_SEARCH(choose_bc3_blocks,   TEXTURE_FORMAT_BC3)
DEFINE_SEARCH(choose_ycocg_blocks, TEXTURE_FORMAT_YCOCG)
DEFINE_SEARCH(choose_bc4_blocks,   TEXTURE_FORMAT_BC4)
DEFINE_SEARCH(choose_bc7_blocks,   TEXTURE_FORMAT_BC7)

static const RDOSearchFunc search_funcs[TEXTURE_NB_FORMATS] = {
    [TEXTURE_FORMAT_BC1]   = choose_bc1_blocks,
    [TEXTURE_FORMAT_BC3]   = choose_bc3_blocks,
    [TEXTURE_FORMAT_YCOCG] = choose_ycocg_blocks,
    [TEXTURE_FORMAT_BC4]   = choose_bc4_blocks,
    [TEXTURE_FORMAT_BC7]   = choose_bc7_blocks,
};

#endif /* AVCODEC_TEXTURE_RDO_SEARCH_TEMPLATE_C */
