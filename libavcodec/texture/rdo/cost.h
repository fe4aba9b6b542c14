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

#include "libavcodec/hap/snappy/element.h"
#include "search.h"

/* How many bytes of the unshrunk texture are compared to see how far a copy will go. */
#define LOOKAHEAD SNAPPY_FAR_MAX_LENGTH

enum { HEAD, TAIL };

typedef struct Candidate {
    uint8_t bytes[SHRINK_MAX_BLOCK_SIZE];
    int ages[SHRINK_MAX_PARTS][2]; ///< of the blocks that each head and tail repeat, or 0
    int head_sizes[SHRINK_MAX_PARTS];
} Candidate;

/** The search for one block. */
typedef struct Choice {
    ShrinkPixels pixels[SHRINK_MAX_PARTS]; ///< of the best candidate; zero for a part that the format lacks
    ShrinkSearch *s;
    const ShrinkDSPContext *dsp;
    const ShrinkFormat *format;
    const ShrinkBlock *block;
    const uint8_t *place;          ///< where it will be written

    Candidate best;
    ShrinkElement element;         ///< after the best candidate
    int64_t error, cost;
    int64_t unshrunk_error;
    int64_t lambda;

    int nb_copies;
    int copy_ages[SHRINK_MAX_PARTS * SHRINK_LANES]; ///< of parts that were worth trying, whose whole blocks are too
} Choice;

extern const ShrinkPixels ff_hap_shrink_nothing;

static av_always_inline const uint8_t *earlier(const Choice *c, int age)
{
    return c->place - age * c->format->block_size;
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
static av_always_inline int64_t discounted(const Choice *c, int64_t error)
{
    return FFMAX(error, c->unshrunk_error - (c->unshrunk_error - error) / 16);
}

/** Whether a candidate of this error can win, if at least so many of its bytes are new. */
static av_always_inline int is_promising(const Choice *c, int64_t error, int nb_new_bytes)
{
    return discounted(c, error) + c->lambda * nb_new_bytes < c->cost;
}

static av_always_inline void draw(const ShrinkDSPContext *dsp, ShrinkPixels *dst, const ShrinkShape *shape)
{
    dsp->draw(dst, &ff_hap_shrink_nothing, &shape->ramps[0], &shape->steps[0]);
    if (shape->nb_ramps > 1)
        dsp->draw(dst, dst, &shape->ramps[1], &shape->steps[1]);
}

static av_always_inline int is_in_reach(const ShrinkSearch *s, int age)
{
    return age > 0 && age <= FFMIN(s->histories[0].position, s->histories[0].max_age);
}

/** Make the unshrunk block, whose pixels must be set, the first candidate. */
void ff_hap_shrink_begin_choice(Choice *c, ShrinkTarget *target, const ShrinkShape shapes[]);

/** @return whether the candidate is the new best, whose pixels the caller must then set */
int ff_hap_shrink_consider(Choice *c, const Candidate *candidate, int64_t error, int64_t bonus);

/** Try the whole block of this age, if there is one. */
void ff_hap_shrink_try_copy(Choice *c, int age);

/** Try earlier bytes in one part of the best candidate so far. */
void ff_hap_shrink_search_part(Choice *c, int index, const ShrinkShape *unshrunk);

#endif /* AVCODEC_TEXTURE_RDO_COST_H */
