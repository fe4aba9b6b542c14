/*
 * Thorough Snappy packer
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
 * An optimal parse. A copy costs the same at any near offset, and the same at any far one, so at each
 * position only the longest match of each kind matters. The first pass finds those with hash chains.
 * The second runs backward, and finds the cheapest sequence of elements from each position to the end
 * of the piece.
 *
 * Only even offsets are tried, since a texture repeats in whole blocks.
 */

#include "libavutil/common.h"
#include "libavutil/mem.h"

#include "libavcodec/match_length.h"
#include "costs.h"
#include "element.h"
#include "pack.h"

#define HASH_BITS 15
#define HISTORY   (SNAPPY_MAX_OFFSET + 1)
#define WINDOW    (HISTORY + SNAPPY_PIECE_SIZE)
#define MIN_STEP  2

/* Matches are measured up to this length. The rest of a longer one is found again from where this much ends. */
#define MAX_MATCH (16 * SNAPPY_FAR_MAX_LENGTH)

/* Short keys find the nearest matches, and long keys the longest. */
static const struct KeyKind {
    int length; ///< the bytes that are hashed
    int step;   ///< between the positions that are indexed
    int depth;  ///< the most candidates tried at a position
    int window; ///< how much of the stream before the piece is indexed
} key_kinds[] = {
    { .length = 32, .step = 8, .depth = 16, .window = HISTORY },
    { .length = 16, .step = 4, .depth = 16, .window = HISTORY },
    { .length =  8, .step = 4, .depth = 16, .window = HISTORY },
    { .length =  4, .step = 2, .depth =  8, .window = SNAPPY_NEAR_MAX_OFFSET + 1 },
};

#define NB_KEY_KINDS FF_ARRAY_ELEMS(key_kinds)

/** Hash chains. Each entry is a position in the window, divided by the step. */
typedef struct Index {
    uint16_t latest[1 << HASH_BITS];
    uint16_t earlier[WINDOW / MIN_STEP];
} Index;

/** A match has its last position in the piece in the high 16 bits, and its offset in the low 16. 0 is no match. */
typedef uint32_t Match;

/** A copy has its length in the high 16 bits, and its offset in the low 16. 0 stands for a literal. */
typedef uint32_t Copy;

/** The second pass replaces each position's matches with its choice. */
typedef union Position {
    struct { Match nearby, any; } matches;
    struct { Copy after_copy, after_literal; } choice;
} Position;

struct SnappySearch {
    Index indexes[NB_KEY_KINDS];

    const uint8_t *src;
    int size, history;

    Position positions[SNAPPY_PIECE_SIZE];
    int32_t cost[SNAPPY_PIECE_SIZE + 1]; ///< the cost from here to the end, if an element starts here
};

SnappySearch *ff_hap_snappy_search_alloc(void)
{
    return av_malloc(sizeof(SnappySearch));
}

static av_always_inline int match_end(Match match)
{
    return (match >> 16) + 1;
}

static av_always_inline unsigned hash_key(const uint8_t *key, int length)
{
    const uint64_t factor = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = (length < 8 ? AV_RL32(key) : AV_RL64(key)) * factor;

    for (int i = 8; i < length; i += 8)
        hash = ((hash << 32 | hash >> 32) ^ AV_RL64(key + i)) * factor;
    return hash >> (64 - HASH_BITS);
}

/** Link each position to the last one before it that has the same hash. */
static av_always_inline void build_index(SnappySearch *s, int kind)
{
    const struct KeyKind *key = &key_kinds[kind];
    const uint8_t *window     = s->src - s->history;
    const int last            = s->history + s->size - key->length;
    Index *index              = &s->indexes[kind];

    memset(index->latest, 0, sizeof(index->latest));
    for (int i = FFMAX(s->history - key->window, 0) / key->step; i * key->step <= last; i++) {
        uint16_t *latest = &index->latest[hash_key(window + i * key->step, key->length)];

        index->earlier[i] = *latest;
        *latest = i;
    }
}

const uint16_t *ff_hap_snappy_link_pairs(SnappySearch *s, const uint8_t *src, int size, int history)
{
    s->src     = src;
    s->size    = size;
    s->history = history;
    build_index(s, NB_KEY_KINDS - 1);
    return s->indexes[NB_KEY_KINDS - 1].earlier;
}

/** Record the match that covers pos at this offset. @return its end, or pos if there is none */
static av_always_inline int try_offset(SnappySearch *s, int pos, int offset)
{
    const uint8_t *src = s->src, *from = src - offset;
    const int first = FFMAX3(0, offset - s->history, pos - SNAPPY_FAR_MAX_LENGTH);
    int start = pos, end;
    Position *p;
    Match match;

    if (AV_RN32(src + pos) != AV_RN32(from + pos))
        return pos;
    end = pos + ff_match_length(src + pos, from + pos, FFMIN(s->size - pos, MAX_MATCH));
    while (start - 8 >= first && AV_RN64(src + start - 8) == AV_RN64(from + start - 8))
        start -= 8;
    while (start > first && src[start - 1] == from[start - 1])
        start--;

    match          = (Match)(end - 1) << 16 | offset;
    p              = &s->positions[start];
    p->matches.any = FFMAX(p->matches.any, match);
    if (offset <= SNAPPY_NEAR_MAX_OFFSET)
        p->matches.nearby = FFMAX(p->matches.nearby, match);
    return end;
}

/**
 * Look for matches of the key at pos, unless a known one covers it.
 *
 * @param covered the end of the match that reaches farthest so far
 * @return the new such end
 */
static av_always_inline int search(SnappySearch *s, int kind, int pos, int covered)
{
    const struct KeyKind *key = &key_kinds[kind];
    const uint16_t *earlier   = s->indexes[kind].earlier;
    const int here            = (s->history + pos) / key->step;
    int entry = here, end = covered;

    if (pos % key->step || pos + key->length <= covered || pos + key->length > s->size)
        return covered;
    for (int i = 0; i < key->depth && entry && end < pos + 2 * SNAPPY_FAR_MAX_LENGTH; i++) {
        int offset, candidate_end;

        entry  = earlier[entry];
        offset = (here - entry) * key->step;
        if (offset > SNAPPY_MAX_OFFSET)
            break;
        candidate_end = try_offset(s, pos, offset);
        end           = FFMAX(end, candidate_end);
    }
    return end;
}

static void find_matches(SnappySearch *s)
{
    Match nearby = 0, any = 0;
    int covered  = 0;

    memset(s->positions, 0, s->size * sizeof(*s->positions));
    build_index(s, 0);
    build_index(s, 1);
    build_index(s, 2);
    build_index(s, 3);
    for (int pos = 0; pos < s->size; pos += MIN_STEP) {
        covered = search(s, 0, pos, covered);
        covered = search(s, 1, pos, covered);
        covered = search(s, 2, pos, covered);
        covered = search(s, 3, pos, covered);
        pos     = FFMAX(pos, (covered - key_kinds[0].length) & -MIN_STEP);
    }
    /* A match that starts earlier and covers a position is a match there too. */
    for (Position *p = s->positions; p < s->positions + s->size; p++) {
        p->matches.nearby = nearby = FFMAX(nearby, p->matches.nearby);
        p->matches.any    = any    = FFMAX(any,    p->matches.any);
    }
}

static av_always_inline Copy make_copy(Match match, int length)
{
    return length << 16 | (match & 0xFFFF);
}

/* The rest of the piece hardly ever costs more from a later position, so a
 * copy is tried only at its greatest length. */
static void choose_elements(SnappySearch *s)
{
    int literal_cost = 0; // This is the cost from here to the end, if a literal is open.

    s->cost[s->size] = 0;
    for (int pos = s->size - 1; pos >= 0; pos--) {
        Position *p     = &s->positions[pos];
        int near_length = FFMIN(match_end(p->matches.nearby) - pos, SNAPPY_NEAR_MAX_LENGTH);
        int far_length  = match_end(p->matches.any) - pos;
        int copy_cost   = INT_MAX;
        Copy copy       = 0;

        if (far_length > SNAPPY_FAR_MAX_LENGTH) {
            copy                 = make_copy(p->matches.any, SNAPPY_FAR_MAX_LENGTH);
            s->cost[pos]         = literal_cost = SNAPPY_FAR_COST + s->cost[pos + SNAPPY_FAR_MAX_LENGTH];
            p->choice.after_copy = p->choice.after_literal = copy;
            continue;
        }
        if (far_length > 1) {
            copy_cost = SNAPPY_FAR_COST + s->cost[pos + far_length];
            copy      = make_copy(p->matches.any, far_length);
        }
        if (near_length >= SNAPPY_NEAR_MIN_LENGTH && SNAPPY_NEAR_COST + s->cost[pos + near_length] < copy_cost) {
            copy_cost = SNAPPY_NEAR_COST + s->cost[pos + near_length];
            copy      = make_copy(p->matches.nearby, near_length);
        }
        literal_cost           += SNAPPY_BYTE_COST;
        p->choice.after_copy    = copy_cost <= literal_cost + SNAPPY_LITERAL_COST ? copy : 0;
        p->choice.after_literal = copy_cost <  literal_cost                ? copy : 0;
        s->cost[pos]            = FFMIN(copy_cost, literal_cost + SNAPPY_LITERAL_COST);
        literal_cost            = FFMIN(copy_cost, literal_cost);
    }
}

static uint8_t *put_elements(const SnappySearch *s, uint8_t *dst)
{
    for (int pos = 0; pos < s->size;) {
        Copy copy  = s->positions[pos].choice.after_copy;
        int length = copy >> 16;

        if (copy) {
            dst = snappy_put_copy(dst, copy & 0xFFFF, length);
        } else {
            length = 1;
            while (pos + length < s->size && !s->positions[pos + length].choice.after_literal)
                length++;
            dst = snappy_put_literal(dst, s->src + pos, length);
        }
        pos += length;
    }
    return dst;
}

int ff_hap_snappy_pack_thorough(SnappySearch *s, uint8_t *dst, const uint8_t *src,
                                int size, int history)
{
    s->src     = src;
    s->size    = size;
    s->history = FFMIN(history, HISTORY) & ~7;
    find_matches(s);
    choose_elements(s);
    return put_elements(s, dst) - dst;
}
