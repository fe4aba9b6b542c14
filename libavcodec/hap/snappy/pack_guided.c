/*
 * Snappy packer that is told where the matches are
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
 * A greedy parse, in a quarter of the thorough packer's time. The caller's offsets give the matches
 * that it has made on purpose, and one hash chain gives the short ones that arose by chance.
 */

#include "libavutil/macros.h"

#include "libavcodec/match_length.h"
#include "costs.h"
#include "element.h"
#include "pack.h"

#define CHAIN_DEPTH 4

/*
 * Where long copies cover much of a piece, as in graphics, each has many rivals, and the thorough packer
 * saves up to a tenth by finding the longest.
 */
#define LONG_COPY            32
#define MAX_LONG_BYTES(size) ((size) / 4)

typedef struct Match {
    int start, end, offset;
} Match;

typedef struct Piece {
    const uint8_t *src;
    int size, history;
    uint8_t *out;
    int packed;     ///< how much of src has been written
    int long_bytes; ///< how much of that is in long copies
    Match pending;  ///< the last copy, which the next one may still cut short or replace
} Piece;

static av_always_inline int copy_cost(int offset, int length)
{
    return (offset <= SNAPPY_NEAR_MAX_OFFSET) & (length <= SNAPPY_NEAR_MAX_LENGTH) ? SNAPPY_NEAR_COST : SNAPPY_FAR_COST;
}

/** What a match saves, beside a literal that starts where the pending copy ends. */
static av_always_inline int gain(const Piece *p, Match match)
{
    const Match *last = &p->pending;
    const int start   = FFMAX(match.start, last->end);
    const int saved   = (match.end - start) * SNAPPY_BYTE_COST + (start == last->end ? SNAPPY_LITERAL_COST : 0);

    if (match.start == last->start && last->offset)
        return saved + copy_cost(last->offset, last->end - last->start) -
               copy_cost(match.offset, match.end - match.start);
    return saved - copy_cost(match.offset, match.end - start);
}

static av_always_inline int is_match(const Piece *p, int pos, int offset)
{
    const int is_valid = (unsigned)offset - 1 < (unsigned)FFMIN(p->history + pos, SNAPPY_MAX_OFFSET);

    return is_valid & (AV_RN32(p->src + pos) == AV_RN32(p->src + pos - (offset & -is_valid)));
}

/** Extend a match both ways, but not to before the pending copy. */
static av_always_inline Match measure_match(const Piece *p, int pos, int offset)
{
    const uint8_t *src = p->src, *from = src - offset;
    const int first    = FFMAX(p->pending.start, pos - SNAPPY_FAR_MAX_LENGTH);
    int start          = pos;

    while (start > first && start - 8 >= offset - p->history) {
        const uint64_t difference = AV_RB64(src + start - 8) ^ AV_RB64(from + start - 8);

        start -= difference ? ff_ctzll(difference) / 8 : 8;
        if (difference)
            break;
    }
    return (Match){ FFMAX(start, first), pos + ff_match_length(src + pos, from + pos, p->size - pos), offset };
}

static av_always_inline void put_pending(Piece *p)
{
    const Match copy = p->pending;

    if (copy.start > p->packed)
        p->out = snappy_put_literal(p->out, p->src + p->packed, copy.start - p->packed);
    for (int pos = copy.start; pos < copy.end; pos += SNAPPY_FAR_MAX_LENGTH)
        p->out = snappy_put_copy(p->out, copy.offset, FFMIN(copy.end - pos, SNAPPY_FAR_MAX_LENGTH));
    p->packed      = copy.end;
    p->long_bytes += copy.end - copy.start >= LONG_COPY ? copy.end - copy.start : 0;
}

/** Where two matches overlap, the first ends early only if that gives it the near form. */
static av_always_inline void add_copy(Piece *p, Match match)
{
    Match *last = &p->pending;

    if (match.start > last->start) {
        if (match.start <= last->start + SNAPPY_NEAR_MAX_LENGTH && last->offset <= SNAPPY_NEAR_MAX_OFFSET)
            last->end = FFMIN(last->end, last->start + SNAPPY_NEAR_MAX_LENGTH);
        put_pending(p);
        match.start = FFMAX(match.start, last->end);
    }
    *last = match;
}

static av_always_inline void keep_better(const Piece *p, Match *best, int *best_gain, int pos, int offset)
{
    const Match match    = measure_match(p, pos, offset);
    const int match_gain = gain(p, match);

    if (match_gain > *best_gain) {
        *best      = match;
        *best_gain = match_gain;
    }
}

int ff_hap_snappy_pack_guided(SnappySearch *s, uint8_t *dst, const uint8_t *src, int size, int history,
                              const uint16_t *offsets)
{
    Piece p = { .src = src, .size = size, .history = FFMIN(history, SNAPPY_MAX_OFFSET + 1) & ~7, .out = dst };
    const uint16_t *earlier = ff_hap_snappy_link_pairs(s, src, size, p.history);

    for (int pos = 0; pos + SNAPPY_GUIDE_STEP <= size; pos = FFMAX(pos + 2, (p.pending.end - 2) & ~1)) {
        const int given = pos % SNAPPY_GUIDE_STEP ? 0 : offsets[pos / SNAPPY_GUIDE_STEP], here = (p.history + pos) / 2;
        int best_gain = -1, entry = earlier[here], precedes_literal;
        Match best = { 0 };

        if (is_match(&p, pos, given))
            keep_better(&p, &best, &best_gain, pos, given);
        for (int i = 0; i < CHAIN_DEPTH && entry && is_match(&p, pos, 2 * (here - entry)); i++, entry = earlier[entry])
            keep_better(&p, &best, &best_gain, pos, 2 * (here - entry));
        if (best.end <= p.pending.end)
            continue;

        precedes_literal = best.end + SNAPPY_GUIDE_STEP <= size && !offsets[best.end / SNAPPY_GUIDE_STEP];
        if (best_gain >= (precedes_literal ? SNAPPY_LITERAL_COST : 0))
            add_copy(&p, best);
        if (p.long_bytes > MAX_LONG_BYTES(size))
            return ff_hap_snappy_pack_thorough(s, dst, src, size, history);
    }
    put_pending(&p);
    if (p.packed < size)
        p.out = snappy_put_literal(p.out, src + p.packed, size - p.packed);
    return p.out - dst;
}
