/*
 * Hap shrinking: choosing each block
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

#include "libavutil/intreadwrite.h"

#include "libavcodec/hap/snappy/element.h"
#include "search.h"

/* Sizes are in these parts of a byte. */
#define BYTE 16

/* Players spend their time on elements rather than on bytes, so each is
 * charged this much beyond its size. */
#define ELEMENT_CHARGE (BYTE / 2)

#define LITERAL_SIZE (1 * BYTE + ELEMENT_CHARGE)
#define NEAR_SIZE    (2 * BYTE + ELEMENT_CHARGE)
#define FAR_SIZE     (3 * BYTE + ELEMENT_CHARGE)

/* A block that ends in a copy is likely to make the next one start a literal. */
#define BROKEN_LITERAL_SIZE (LITERAL_SIZE / 4)

/* How many bytes of the unshrunk texture are compared to see how far a copy will go. */
#define LOOKAHEAD SNAPPY_FAR_MAX_LENGTH

#define MAX_RUN_BONUS (6 * BYTE)

#define FAR_TAIL_PENALTY (SHRINK_UNRELATED_TAILS / 64)

/* New indices make up for most of a head's distance. */
#define HEAD_ERROR_PER_DISTANCE (SHRINK_ERROR_PER_DISTANCE / 4)

/* The roughness that rounding to 8 bits gives a gradient. */
#define ROUNDING_ROUGHNESS (4 * SHRINK_SQUARED_LEVEL)

enum { HEAD, TAIL };

typedef struct Candidate {
    uint8_t bytes[SHRINK_MAX_BLOCK_SIZE];
    int ages[SHRINK_MAX_PARTS][2]; ///< of the blocks that each head and tail repeat, or 0
    int head_sizes[SHRINK_MAX_PARTS];
} Candidate;

/** The search for one block. */
typedef struct Choice {
    ShrinkSearch *s;
    const ShrinkDSPContext *dsp;
    const ShrinkFormat *format;
    const ShrinkBlock *block;
    const uint8_t *place;          ///< where it will be written

    Candidate best;
    ShrinkPixels pixels[SHRINK_MAX_PARTS]; ///< of best; zero for a part that the format lacks
    ShrinkElement element;                 ///< after best
    int64_t error, cost;
    int64_t unshrunk_error;
    int64_t lambda;

    int nb_copies;
    int copy_ages[SHRINK_MAX_PARTS * SHRINK_LANES]; ///< of parts that were worth trying, whose whole blocks are too
} Choice;

/** The search for one part, while the other stays as it is. */
typedef struct PartChoice {
    int index, offset;
    const ShrinkPart *part;
    const ShrinkHistory *history;
    const ShrinkPixels *others;
    ShrinkPixels wanted;           ///< the source less the other part
    int32_t sums[4];               ///< of wanted

    /* Each of these heads is tried with each of these tails. */
    int nb_heads, nb_tails;
    struct { ShrinkShape shape; int age; } heads[SHRINK_LANES + 1];
    struct { ShrinkVector steps; int age, kind; } tails[SHRINK_LANES];
} PartChoice;

static const ShrinkPixels nothing;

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

static av_always_inline int copy_size(const Choice *c, int age, int length)
{
    if (length <= SNAPPY_NEAR_MAX_LENGTH && age <= c->s->histories[0].near_age)
        return NEAR_SIZE;
    /* The further copies that a long one needs are paid for byte by byte. */
    return FAR_SIZE + FAR_SIZE * FFMAX(length - SHRINK_MAX_BLOCK_SIZE, 0) / SNAPPY_FAR_MAX_LENGTH;
}

/** @return what Snappy will need for the candidate, which leaves it in this element */
static int estimate_size(const Choice *c, const Candidate *candidate, ShrinkElement *element)
{
    int size = 0, start = 0;

    *element = c->s->element;
    for (int p = 0; p < c->format->nb_parts; p++) {
        for (int half = HEAD; half <= TAIL; half++) {
            const int head_size = candidate->head_sizes[p], age = candidate->ages[p][half];
            const int length    = half == HEAD ? head_size : c->format->parts[p]->size - head_size;

            if (element->age && (element->age == age ||
                                 same_bytes(candidate->bytes, earlier(c, element->age), start, start + length))) {
                size -= copy_size(c, element->age, element->length);
                element->length += length;
                size += copy_size(c, element->age, element->length);
            } else if (age && (length >= SNAPPY_NEAR_MIN_LENGTH || age == candidate->ages[p][TAIL])) {
                *element = (ShrinkElement){ .age = age, .length = length };
                size += copy_size(c, age, length);
            } else {
                size += length * BYTE + (element->age ? LITERAL_SIZE : 0);
                *element = (ShrinkElement){ 0 };
            }
            start += length;
        }
    }
    return size + (element->age ? BROKEN_LITERAL_SIZE : 0);
}

/** Beating the unshrunk block is welcome, but hardly worth bytes. */
static av_always_inline int64_t discounted(const Choice *c, int64_t error)
{
    return FFMAX(error, c->unshrunk_error - (c->unshrunk_error - error) / 16);
}

/** @return whether the candidate is the new best, whose pixels the caller must then set */
static int consider(Choice *c, const Candidate *candidate, int64_t error, int64_t bonus)
{
    ShrinkElement element;
    int64_t cost = discounted(c, error) + c->lambda * estimate_size(c, candidate, &element) / BYTE - bonus;

    if (cost >= c->cost)
        return 0;
    c->best    = *candidate;
    c->element = element;
    c->error   = error;
    c->cost    = cost;
    return 1;
}

/** Whether a candidate of this error can win, if at least so many of its bytes are new. */
static av_always_inline int is_promising(const Choice *c, int64_t error, int nb_new_bytes)
{
    return discounted(c, error) + c->lambda * nb_new_bytes < c->cost;
}

static av_always_inline void draw(const ShrinkDSPContext *dsp, ShrinkPixels *dst, const ShrinkShape *shape)
{
    dsp->draw(dst, &nothing, &shape->ramps[0], &shape->steps[0]);
    if (shape->nb_ramps > 1)
        dsp->draw(dst, dst, &shape->ramps[1], &shape->steps[1]);
}

static av_always_inline int is_in_reach(const ShrinkSearch *s, int age)
{
    return age > 0 && age <= FFMIN(s->histories[0].position, s->histories[0].max_age);
}

/** A copy is likely to go on for as long as the unshrunk blocks repeat at its age. */
static int64_t run_bonus(const Choice *c, int age)
{
    const int size      = c->format->block_size;
    const uint8_t *next = c->block->unshrunk + size;
    const int limit     = FFMIN(c->block->nb_following, LOOKAHEAD / size) * size;
    const int length    = snappy_match_length(next, next - age * size, limit);

    return c->lambda * (MAX_RUN_BONUS * length / (length + SHRINK_MAX_BLOCK_SIZE)) / BYTE;
}

static void try_block_copy(Choice *c, int age)
{
    const ShrinkHistory *histories = c->s->histories;
    const int has_two_parts = c->format->nb_parts > 1;
    Candidate candidate = c->best;
    int64_t error;

    if (!is_in_reach(c->s, age))
        return;
    error = c->dsp->error(&c->block->target, shrink_history_pixels(&histories[0], age),
                          has_two_parts ? shrink_history_pixels(&histories[1], age) : &nothing);
    if (!is_promising(c, error, -MAX_RUN_BONUS / BYTE + 2))
        return;
    AV_COPY64U(candidate.bytes, earlier(c, age));
    if (c->format->block_size > 8)
        AV_COPY64U(candidate.bytes + 8, earlier(c, age) + 8);
    for (int p = 0; p < SHRINK_MAX_PARTS; p++)
        candidate.ages[p][HEAD] = candidate.ages[p][TAIL] = age;
    if (consider(c, &candidate, error, run_bonus(c, age)))
        for (int p = 0; p < c->format->nb_parts; p++)
            c->pixels[p] = *shrink_history_pixels(&histories[p], age);
}

static av_always_inline void copy_part(const PartChoice *pc, uint8_t *dst, const uint8_t *block)
{
    AV_COPY64U(dst, block + pc->offset);
    if (pc->part->size > 8)
        AV_COPY64U(dst + 8, block + pc->offset + 8);
}

static void consider_part(Choice *c, const PartChoice *pc, const uint8_t *bytes, int head_size,
                          int head_age, int tail_age, const ShrinkPixels *pixels, int64_t error)
{
    Candidate candidate = c->best;

    copy_part(pc, candidate.bytes + pc->offset, bytes - pc->offset);
    candidate.ages[pc->index][HEAD] = head_age;
    candidate.ages[pc->index][TAIL] = tail_age;
    candidate.head_sizes[pc->index] = head_size;
    if (consider(c, &candidate, error, 0))
        c->pixels[pc->index] = *pixels;
}

static void try_part_copy(Choice *c, const PartChoice *pc, int age)
{
    const ShrinkPixels *pixels = shrink_history_pixels(pc->history, age);
    const int64_t error        = c->dsp->error(&c->block->target, pixels, pc->others);

    if (is_promising(c, error, 0))
        consider_part(c, pc, earlier(c, age) + pc->offset, c->best.head_sizes[pc->index], age, age, pixels, error);
}

static void set_gains(ShrinkRamp *ramp, int nb_subsets, int nb_steps)
{
    for (int s = 0; s < nb_subsets; s++) {
        int64_t squared_length = 1, scale;

        for (int ch = 0; ch < 4; ch++)
            squared_length += ramp->span[ch][s] * ramp->span[ch][s];
        scale = ((int64_t)nb_steps << (SHRINK_GAIN_BITS + 24)) / squared_length;
        for (int ch = 0; ch < 4; ch++)
            ramp->gain[ch][s] = av_clip64((ramp->span[ch][s] * scale + (1 << 23)) >> 24, -INT16_MAX, INT16_MAX);
    }
}

/** Take an earlier head, and fit indices to it. */
static void try_head(Choice *c, PartChoice *pc, int age)
{
    ShrinkShape *shape = &pc->heads[pc->nb_heads].shape;
    uint8_t bytes[SHRINK_MAX_BLOCK_SIZE];
    ShrinkPixels pixels;
    int64_t error;

    for (int i = 0; i < pc->nb_heads; i++)
        if (same_bytes(earlier(c, age), earlier(c, pc->heads[i].age), pc->offset,
                       pc->offset + pc->heads[i].shape.head_size))
            return;
    pc->heads[pc->nb_heads++].age = age;
    pc->part->read(shape, earlier(c, age) + pc->offset);
    for (int i = 0; i < shape->nb_ramps; i++) {
        set_gains(&shape->ramps[i], shape->nb_subsets, shape->nb_steps[i]);
        c->dsp->fit_steps(&shape->steps[i], &pc->wanted, &shape->ramps[i]);
    }
    draw(c->dsp, &pixels, shape);
    error = c->dsp->error(&c->block->target, &pixels, pc->others);
    if (!is_promising(c, error, pc->part->size - shape->head_size))
        return;
    copy_part(pc, bytes, earlier(c, age));
    pc->part->write_steps(bytes, shape);
    consider_part(c, pc, bytes, shape->head_size, age, 0, &pixels, error);
}

/** Least squares. @return 0 if the steps are all equal */
static int fit_line(const Choice *c, const PartChoice *pc, ShrinkLine *line, const ShrinkVector *steps)
{
    const int n = pc->part->tail_steps;
    int sum = 0, squares = 0, variance, rest;
    int32_t products[4];
    int64_t inverse;

    for (int i = 0; i < SHRINK_PIXELS; i++) {
        sum     += steps->v[i];
        squares += steps->v[i] * steps->v[i];
    }
    variance = SHRINK_PIXELS * squares - sum * sum;
    if (!variance)
        return 0;
    inverse = (1 << 30) / variance;

    c->dsp->correlate(products, &pc->wanted, steps);
    rest = SHRINK_PIXELS * n - sum;
    for (int ch = 0; ch < 4; ch++) {
        int slope = (SHRINK_PIXELS * products[ch] - sum * pc->sums[ch]) * inverse >> 26; // in 1/16

        line->ends[0][ch] = (16 * pc->sums[ch] - slope * sum)  / (16 * SHRINK_PIXELS);
        line->ends[1][ch] = (16 * pc->sums[ch] + slope * rest) / (16 * SHRINK_PIXELS);
    }
    line->aa = n * (rest - sum) + squares + SHRINK_MEAN_WEIGHT * rest * rest / SHRINK_PIXELS;
    line->bb =                    squares + SHRINK_MEAN_WEIGHT * sum  * sum  / SHRINK_PIXELS;
    line->ab = 2 * (n * sum     - squares + SHRINK_MEAN_WEIGHT * sum  * rest / SHRINK_PIXELS);
    return 1;
}

/** Take an earlier tail, and fit endpoints to it. */
static void try_tail(Choice *c, PartChoice *pc, int age)
{
    const int head_size = pc->part->size - pc->part->tail_size;
    ShrinkVector *steps = &pc->tails[pc->nb_tails].steps;
    uint8_t bytes[SHRINK_MAX_BLOCK_SIZE];
    ShrinkPixels pixels;
    ShrinkShape shape;
    ShrinkLine line;
    int64_t error;

    for (int i = 0; i < pc->nb_tails; i++)
        if (same_bytes(earlier(c, age), earlier(c, pc->tails[i].age), pc->offset + head_size,
                       pc->offset + pc->part->size))
            return;
    copy_part(pc, bytes, earlier(c, age));
    pc->tails[pc->nb_tails].age    = age;
    pc->tails[pc->nb_tails++].kind = pc->part->read_tail(steps, bytes);
    if (!fit_line(c, pc, &line, steps) || !pc->part->write_head(bytes, &line))
        return;
    pc->part->read(&shape, bytes);
    draw(c->dsp, &pixels, &shape);
    error = c->dsp->error(&c->block->target, &pixels, pc->others);
    if (is_promising(c, error, 0))
        consider_part(c, pc, bytes, head_size, 0, age, &pixels, error);
}

static void try_heads_with_tails(Choice *c, const PartChoice *pc)
{
    const int head_size = pc->part->size - pc->part->tail_size;
    uint8_t bytes[SHRINK_MAX_BLOCK_SIZE];
    ShrinkPixels pixels;

    for (int h = 0; h < pc->nb_heads; h++) {
        for (int t = 0; t < pc->nb_tails; t++) {
            int64_t error;

            if (pc->heads[h].shape.tail_kind != pc->tails[t].kind)
                continue;
            c->dsp->draw(&pixels, &nothing, &pc->heads[h].shape.ramps[0], &pc->tails[t].steps);
            error = c->dsp->error(&c->block->target, &pixels, pc->others);
            if (!is_promising(c, error, 2))
                continue;
            copy_part(pc, bytes, earlier(c, pc->tails[t].age));
            memcpy(bytes, earlier(c, pc->heads[h].age) + pc->offset, head_size);
            consider_part(c, pc, bytes, head_size, pc->heads[h].age, pc->tails[t].age, &pixels, error);
        }
    }
}

/**
 * Describe the steps that the wanted pixels would take on the unshrunk ramp, before rounding.
 *
 * @return about the length of their detail in 1/16 of a level, 0 if they have none
 */
static int describe_wanted_tail(const Choice *c, const PartChoice *pc, ShrinkQuery *query, const ShrinkShape *shape)
{
    const ShrinkRamp *ramp = &shape->ramps[0];
    int length = 0, scale;
    ShrinkVector pattern;
    int16_t axis[4];

    for (int ch = 0; ch < 4; ch++)
        length += FFABS(ramp->span[ch][0]);
    if (!length)
        return 0;
    scale = (1 << 29) / length;
    for (int ch = 0; ch < 4; ch++)
        axis[ch] = ramp->span[ch][0] * scale >> 16;
    c->dsp->project(&pattern, &pc->wanted, axis);
    length = ff_hap_shrink_describe_tail(query, &pattern);

    /* Where the first pixel must lie in the lower half, the ramp can run either way. */
    if (ramp->last_step[0] < shape->nb_steps[0] && length && query->features[0] > 0)
        for (int i = 0; i < SHRINK_PIXELS; i++)
            query->features[i] *= -1;
    return length;
}

static void search_wholes(Choice *c, PartChoice *pc, ShrinkQuery *query, int far_penalty)
{
    ShrinkMatch matches[SHRINK_LANES];
    int count = ff_hap_shrink_history_find(pc->history, SHRINK_WHOLE, query, far_penalty, matches);

    /* The distance leaves out some of the error, and hardly ever overstates it. */
    for (int i = 0; i < count && matches[i].distance * SHRINK_ERROR_PER_DISTANCE < c->cost; i++) {
        if (c->format->nb_parts > 1) {
            try_part_copy(c, pc, matches[i].age);
            c->copy_ages[c->nb_copies++] = matches[i].age;
        } else {
            try_block_copy(c, matches[i].age);
        }
    }
}

static void search_heads(Choice *c, PartChoice *pc, ShrinkQuery *query, int far_penalty)
{
    ShrinkMatch matches[SHRINK_LANES];
    int count = ff_hap_shrink_history_find(pc->history, SHRINK_HEAD, query, far_penalty, matches);

    for (int i = 0; i < count && matches[i].distance * HEAD_ERROR_PER_DISTANCE < c->cost; i++)
        try_head(c, pc, matches[i].age);
}

static void search_tails(Choice *c, PartChoice *pc, const ShrinkShape *unshrunk)
{
    ShrinkMatch matches[SHRINK_LANES];
    ShrinkQuery query;
    const int64_t length = describe_wanted_tail(c, pc, &query, unshrunk);
    const int64_t energy = 2 * length * length;
    int count;

    /* Even the best of the tails loses a share of the detail. */
    if (!length || energy / 16 > c->cost)
        return;
    count = ff_hap_shrink_history_find(pc->history, SHRINK_TAIL, &query, FAR_TAIL_PENALTY, matches);
    for (int i = 0; i < count && energy * matches[i].distance / SHRINK_UNRELATED_TAILS < c->cost; i++)
        try_tail(c, pc, matches[i].age);
}

/** Whether a part of which only some bytes repeat can still win. */
static av_always_inline int may_gain_by_halves(const Choice *c, const PartChoice *pc)
{
    const int *ages = c->best.ages[pc->index];

    return !ages[HEAD] || ages[HEAD] != ages[TAIL] || c->error - c->unshrunk_error > 3 * c->lambda;
}

static void search_part(Choice *c, int index, const ShrinkShape *unshrunk)
{
    const ShrinkReach *reaches = c->s->histories[index].reaches;
    const int continued_age    = index ? c->best.ages[0][TAIL] : c->s->element.age;
    const int far_penalty      = FFMIN(c->lambda / SHRINK_ERROR_PER_DISTANCE, SHRINK_NO_MATCH / 2);
    ShrinkQuery whole, head;
    PartChoice pc;

    pc.index    = index;
    pc.offset   = index * c->format->parts[0]->size;
    pc.part     = c->format->parts[index];
    pc.history  = &c->s->histories[index];
    pc.others   = &c->pixels[!index];
    pc.nb_heads = pc.nb_tails = 0;

    if (continued_age && c->format->nb_parts > 1) {
        try_part_copy(c, &pc, continued_age);
        if (c->best.ages[index][TAIL] == continued_age && c->error <= c->unshrunk_error)
            return;
    }
    c->dsp->subtract(&pc.wanted, &c->block->target.source, pc.others);
    c->dsp->correlate(pc.sums, &pc.wanted, &ff_hap_shrink_ones);
    ff_hap_shrink_describe_pixels(pc.history, &whole, &head, &pc.wanted);
    search_wholes(c, &pc, &whole, far_penalty);
    if (!may_gain_by_halves(c, &pc))
        return;

    if (continued_age)
        try_head(c, &pc, continued_age);
    if (reaches[SHRINK_HEAD].nb_tried)
        search_heads(c, &pc, &head, far_penalty);
    if (reaches[SHRINK_TAIL].nb_tried)
        search_tails(c, &pc, unshrunk);
    try_heads_with_tails(c, &pc);
}

static void read_block(const ShrinkSearch *s, ShrinkShape shapes[], ShrinkPixels pixels[], const uint8_t *bytes)
{
    for (int p = 0; p < s->format->nb_parts; p++) {
        s->format->parts[p]->read(&shapes[p], bytes);
        draw(s->dsp, &pixels[p], &shapes[p]);
        bytes += s->format->parts[p]->size;
    }
}

static av_always_inline int is_twin(const ShrinkBlock *block, int offset)
{
    return AV_RN64(block->unshrunk) == AV_RN64(block->unshrunk - offset);
}

/** Note where the unshrunk blocks from here on start. @param ages receives where they last did, longest first */
static void find_twins(ShrinkSearch *s, const ShrinkBlock *block, int ages[SHRINK_TWIN_SPANS])
{
    const int size = s->format->block_size, position = s->histories[0].position;
    const int spans[SHRINK_TWIN_SPANS] = { size, 32, LOOKAHEAD };
    const int limit = (FFMIN(block->nb_following, LOOKAHEAD) + 1) * size;
    uint64_t hash = 0;

    for (int i = 0, offset = 0; i < SHRINK_TWIN_SPANS; i++) {
        int *twin, age;

        for (; offset < FFMIN(spans[i], limit); offset += 8)
            hash = (hash << 5 | hash >> 59) + (AV_RL64(block->unshrunk + offset) ^ hash >> 31);
        twin = &s->twins[i][hash * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SHRINK_TWIN_BITS)];
        age  = position - *twin;
        ages[SHRINK_TWIN_SPANS - 1 - i] = is_in_reach(s, age) && is_twin(block, age * size) ? age : 0;
        *twin = position;
    }
}

/** The squared error that remains when a plane is fitted to the block's brightness. */
static int64_t roughness(const ShrinkDSPContext *dsp, const ShrinkPixels *source)
{
    static const int16_t axis[4] = { 4730, 4730, 4730, 8192 };
    int64_t sum = 0, across = 0, down = 0, squares = 0;
    ShrinkVector values;

    dsp->project(&values, source, axis);
    UNROLLED
    for (int i = 0; i < SHRINK_PIXELS; i++) {
        int value = values.v[i];

        sum     += value;
        across  += value * (2 * (i & 3)  - 3);
        down    += value * (2 * (i >> 2) - 3);
        squares += value * value;
    }
    return squares - (5 * sum * sum + across * across + down * down) / 80;
}

/**
 * Set what candidates are measured against. Detail hides new errors, and so do
 * those that the block has already. On a smooth, clean block they show as bands.
 */
static void measure_unshrunk(Choice *c, ShrinkTarget *target)
{
    const int64_t huge_floor = SHRINK_FORBIDDEN / 2, full = c->format->full_masking * SHRINK_SQUARED_LEVEL;
    int64_t squares, masking;

    target->mean_floor = 0;
    c->unshrunk_error  = c->dsp->error(target, &c->pixels[0], &c->pixels[1]);
    if (c->unshrunk_error == SHRINK_FORBIDDEN) {
        target->locked    = nothing;
        c->unshrunk_error = c->dsp->error(target, &c->pixels[0], &c->pixels[1]);
    }

    /* A better mean must not pay for worse pixels. */
    target->mean_floor = huge_floor;
    squares            = c->dsp->error(target, &c->pixels[0], &c->pixels[1]) - huge_floor;
    target->mean_floor = c->unshrunk_error - squares;

    masking   = FFMAX(roughness(c->dsp, &target->source) - ROUNDING_ROUGHNESS, 0) +
                squares * 3 / 8 + SHRINK_SQUARED_LEVEL / 4;
    c->lambda = BYTE + c->block->lambda * FFMIN(masking, full) / full;
}

void ff_hap_shrink_search_choose(ShrinkSearch *s, uint8_t *dst, ShrinkBlock *block)
{
    const ShrinkFormat *format = s->format;
    ShrinkShape shapes[SHRINK_MAX_PARTS];
    Candidate unshrunk = { 0 };
    int twins[SHRINK_TWIN_SPANS];
    Choice c;

    c.s         = s;
    c.dsp       = s->dsp;
    c.format    = format;
    c.block     = block;
    c.place     = dst;
    c.nb_copies = 0;
    c.cost      = INT64_MAX;
    c.pixels[1] = nothing;

    read_block(s, shapes, c.pixels, block->unshrunk);
    measure_unshrunk(&c, &block->target);
    memcpy(unshrunk.bytes, block->unshrunk, format->block_size);
    for (int p = 0; p < format->nb_parts; p++)
        unshrunk.head_sizes[p] = shapes[p].head_size;
    /* If the next blocks are the same, they will want it too. */
    consider(&c, &unshrunk, c.unshrunk_error, 2 * run_bonus(&c, 1));
    find_twins(s, block, twins);

    /* A clear block can repeat one that looks nothing like it, which no search would find. */
    try_block_copy(&c, s->element.age || c.unshrunk_error ? s->element.age : 1);
    if (!s->element.age || c.element.age != s->element.age || c.error > c.unshrunk_error) {
        for (int i = 0; i < SHRINK_TWIN_SPANS; i++)
            if (!i || twins[i] != twins[i - 1])
                try_block_copy(&c, twins[i]);
        for (int p = 0; p < format->nb_parts; p++)
            search_part(&c, p, &shapes[p]);
        for (int i = 0; i < c.nb_copies; i++)
            try_block_copy(&c, c.copy_ages[i]);
    }

    s->element = c.element;
    if (s->element.length > 2 * SNAPPY_FAR_MAX_LENGTH)
        s->element.length -= SNAPPY_FAR_MAX_LENGTH;
    memcpy(dst, c.best.bytes, format->block_size);
    for (int p = 0; p < format->nb_parts; p++) {
        const int *ages = c.best.ages[p];

        if (ages[HEAD] && ages[HEAD] == ages[TAIL])
            ff_hap_shrink_history_repeat(&s->histories[p], ages[HEAD]);
        else
            ff_hap_shrink_history_add(&s->histories[p], dst + p * format->parts[0]->size, &c.pixels[p]);
    }
}

void ff_hap_shrink_search_keep(ShrinkSearch *s, const uint8_t *bytes, const ShrinkBlock *block)
{
    int twins[SHRINK_TWIN_SPANS];
    ShrinkPixels pixels[SHRINK_MAX_PARTS];
    ShrinkShape shapes[SHRINK_MAX_PARTS];

    s->element = (ShrinkElement){ 0 };
    find_twins(s, block, twins);
    read_block(s, shapes, pixels, bytes);
    for (int p = 0; p < s->format->nb_parts; p++)
        ff_hap_shrink_history_add(&s->histories[p], bytes + p * s->format->parts[0]->size, &pixels[p]);
}

void ff_hap_shrink_search_restart(ShrinkSearch *s)
{
    memset(s->twins, -1, sizeof(s->twins));
    s->element = (ShrinkElement){ 0 };
    for (int p = 0; p < s->format->nb_parts; p++)
        s->histories[p].position = 0;
}

av_cold int ff_hap_shrink_search_init(ShrinkSearch *s, const ShrinkDSPContext *dsp, const ShrinkFormat *format,
                                      enum TexturePreset preset, int row_blocks)
{
    int ret = 0;

    s->dsp    = dsp;
    s->format = format;
    for (int p = 0; p < format->nb_parts && ret >= 0; p++)
        ret = ff_hap_shrink_history_init(&s->histories[p], dsp, format->parts[p],
                                         ff_hap_shrink_reaches(format, p, preset), format->block_size, row_blocks);
    return ret;
}

av_cold void ff_hap_shrink_search_uninit(ShrinkSearch *s)
{
    for (int p = 0; p < SHRINK_MAX_PARTS; p++)
        ff_hap_shrink_history_uninit(&s->histories[p]);
}
