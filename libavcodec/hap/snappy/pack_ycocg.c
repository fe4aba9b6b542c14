/*
 * Snappy packer for photographs in Hap Q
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
 * Such a texture has a short match in most blocks, at no predictable place, so an ordinary packer spends
 * its time on mispredicted branches. This one lists the fields of some blocks that occurred before, and
 * then writes their copies, and takes no branch for either unless an element is long.
 */

#include "libavutil/macros.h"

#include "libavcodec/match_length.h"
#include "element.h"
#include "pack.h"

#define BLOCK_SIZE 16
#define HASH_BITS  12

/* This many blocks are listed at a time, so that few are listed in vain before a long copy. */
#define RUN_BLOCKS 64

/* A short literal is written by copying this many bytes, so no match is sought in the last MARGIN of a piece. */
#define LITERAL_COPY 64
#define MARGIN       (LITERAL_COPY + 2 * BLOCK_SIZE)

/* How much of a piece is packed before its ratio is believed. */
#define TRIAL_SIZE 4096

/* Each of these words of 4 bytes may start a match. Luma's endpoints are reached by extending one backward. */
enum { LUMA_INDICES = 4, CHROMA_ENDPOINTS = 8, CHROMA_INDICES = 12 };

/** Hash tables of the latest block with some bytes. A whole sub-block is preferred, as its match is longer. */
typedef struct Tables {
    uint16_t luma[1 << HASH_BITS], luma_indices[1 << HASH_BITS];
    uint16_t chroma[1 << HASH_BITS], chroma_endpoints[1 << HASH_BITS], chroma_indices[1 << HASH_BITS];
} Tables;

/** At least 4 bytes match here. */
typedef struct Match {
    uint16_t pos, offset;
} Match;

typedef struct Piece {
    const uint8_t *src;
    int size;
    uint8_t *out;
    int packed; ///< how much of src has been written
} Piece;

/** Enter a block in a table. @return the block that it replaces */
static av_always_inline int exchange(uint16_t *table, uint64_t bytes, int block)
{
    uint16_t *entry   = &table[bytes * UINT64_C(0x9E3779B97F4A7C15) >> (64 - HASH_BITS)];
    const int earlier = *entry;

    *entry = block;
    return earlier;
}

/* Compilers turn the conditional operator into a branch too readily. */
static av_always_inline int choose(int condition, int if_true, int if_false)
{
    return if_false ^ ((if_true ^ if_false) & -condition);
}

/** @return the new end of the list, which has room for three more */
static av_always_inline Match *list_matches(Match *list, Tables *t, const uint8_t *src, int block)
{
    const uint64_t luma = AV_RL64(src + block), chroma = AV_RL64(src + block + CHROMA_ENDPOINTS);
    const int by_luma           = exchange(t->luma,             luma,             block);
    const int by_luma_indices   = exchange(t->luma_indices,     luma >> 32,       block);
    const int by_chroma         = exchange(t->chroma,           chroma,           block);
    const int by_endpoints      = exchange(t->chroma_endpoints, (uint32_t)chroma, block);
    const int by_chroma_indices = exchange(t->chroma_indices,   chroma >> 32,     block);
    const int has_luma          = AV_RL64(src + by_luma) == luma;
    const int has_chroma        = AV_RL64(src + by_chroma + CHROMA_ENDPOINTS) == chroma;

    *list = (Match){ block + LUMA_INDICES, block - choose(has_luma, by_luma, by_luma_indices) };
    list += has_luma | (AV_RL32(src + by_luma_indices + LUMA_INDICES) == luma >> 32);
    *list = (Match){ block + CHROMA_ENDPOINTS, block - choose(has_chroma, by_chroma, by_endpoints) };
    list += has_chroma | (AV_RL32(src + by_endpoints + CHROMA_ENDPOINTS) == (uint32_t)chroma);
    *list = (Match){ block + CHROMA_INDICES, block - by_chroma_indices };
    return list + (!has_chroma & (AV_RL32(src + by_chroma_indices + CHROMA_INDICES) == chroma >> 32));
}

static av_always_inline int saves_bytes(int length, int is_far, int literal_length)
{
    return length >= SNAPPY_NEAR_MIN_LENGTH + (is_far & (literal_length > 0));
}

/** Write the literal up to start and the copy from there, if that saves bytes. Neither is long. */
static av_always_inline void put_short_elements(Piece *p, int start, int end, int offset)
{
    const int literal_length = start - p->packed, literal_size = literal_length + (literal_length > 0);
    const int length         = end - start;
    const int is_far         = (offset > SNAPPY_NEAR_MAX_OFFSET) | (length > SNAPPY_NEAR_MAX_LENGTH);
    const int is_taken       = saves_bytes(length, is_far, literal_length);
    const int near_tag       = offset >> 8 << 5 | (length - SNAPPY_NEAR_MIN_LENGTH) * 4 | SNAPPY_TAG_NEAR;
    const int far_tag        = (length - 1) * 4 | SNAPPY_TAG_FAR;

    p->out[0] = (literal_length - 1) * 4 | SNAPPY_TAG_LITERAL;
    memcpy(p->out + 1, p->src + p->packed, LITERAL_COPY);
    AV_WL32(p->out + literal_size, choose(is_far, far_tag, near_tag) | offset << 8);
    p->out   += choose(is_taken, literal_size + 2 + is_far, 0);
    p->packed = choose(is_taken, end, p->packed);
}

static av_always_inline void put_long_elements(Piece *p, int start, int end, int offset)
{
    if (!saves_bytes(end - start, offset > SNAPPY_NEAR_MAX_OFFSET, start - p->packed))
        return;
    if (start > p->packed)
        p->out = snappy_put_literal(p->out, p->src + p->packed, start - p->packed);
    for (; start < end; start += SNAPPY_FAR_MAX_LENGTH)
        p->out = snappy_put_copy(p->out, offset, FFMIN(end - start, SNAPPY_FAR_MAX_LENGTH));
    p->packed = end;
}

static av_always_inline void put_matches(Piece *p, const Match *match, const Match *list_end)
{
    for (; match < list_end; match++) {
        const int pos = match->pos, offset = match->offset;
        const uint8_t *here   = p->src + pos, *from = here - offset;
        const uint64_t before = AV_RB32(here - 4) ^ AV_RB32(from - 4), after = AV_RL64(here + 4) ^ AV_RL64(from + 4);
        const int extended    = pos - (ff_ctzll(before | UINT64_C(1) << 32) >> 3), start = FFMAX(extended, p->packed);

        if (after && start - p->packed <= SNAPPY_MAX_SHORT_LITERAL) {
            put_short_elements(p, start, pos + 4 + (ff_ctzll(after) >> 3), offset);
            continue;
        }
        put_long_elements(p, start, pos + ff_match_length(here, from, p->size - pos), offset);
        while (match + 1 < list_end && match[1].pos + 4 <= p->packed)
            match++;
    }
}

int ff_hap_snappy_pack_ycocg(uint8_t *dst, const uint8_t *src, int size)
{
    Piece p       = { .src = src, .size = size, .out = dst };
    Tables tables = { 0 }; // Every entry names the first block.

    if (size < TRIAL_SIZE)
        return 0;
    for (int block = BLOCK_SIZE; block < size - MARGIN;) {
        const int end = FFMIN(block + RUN_BLOCKS * BLOCK_SIZE, size - MARGIN);
        Match list[3 * RUN_BLOCKS], *list_end = list;

        for (; block < end; block += BLOCK_SIZE)
            list_end = list_matches(list_end, &tables, src, block);
        put_matches(&p, list, list_end);
        block = FFMAX(block, p.packed & -BLOCK_SIZE);
        if (block >= TRIAL_SIZE && p.out - dst + block - p.packed < block * 2 / 3)
            return 0;
    }
    if (p.packed < size)
        p.out = snappy_put_literal(p.out, src + p.packed, size - p.packed);
    return p.out - dst;
}
