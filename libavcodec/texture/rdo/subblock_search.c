/*
 * Hap shrinking: candidates for one part of a block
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

#include "cost.h"

#define FAR_TAIL_PENALTY (SHRINK_UNRELATED_TAILS / 64)

/* New indices make up for most of a head's distance. */
#define HEAD_ERROR_PER_DISTANCE (SHRINK_ERROR_PER_DISTANCE / 4)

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

static av_always_inline void copy_part(const PartChoice *pc, uint8_t *dst, const uint8_t *src)
{
    AV_COPY64U(dst, src);
    if (pc->part->size > 8)
        AV_COPY64U(dst + 8, src + 8);
}

static void consider_part(Choice *c, const PartChoice *pc, const uint8_t *bytes, int head_size,
                          int head_age, int tail_age, const ShrinkPixels *pixels, int64_t error)
{
    Candidate candidate = c->best;

    copy_part(pc, candidate.bytes + pc->offset, bytes);
    candidate.ages[pc->index][HEAD] = head_age;
    candidate.ages[pc->index][TAIL] = tail_age;
    candidate.head_sizes[pc->index] = head_size;
    if (ff_hap_shrink_consider(c, &candidate, error, 0))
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
    copy_part(pc, bytes, earlier(c, age) + pc->offset);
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
    copy_part(pc, bytes, earlier(c, age) + pc->offset);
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
            c->dsp->draw(&pixels, &ff_hap_shrink_nothing, &pc->heads[h].shape.ramps[0], &pc->tails[t].steps);
            error = c->dsp->error(&c->block->target, &pixels, pc->others);
            if (!is_promising(c, error, 2))
                continue;
            copy_part(pc, bytes, earlier(c, pc->tails[t].age) + pc->offset);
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
            ff_hap_shrink_try_copy(c, matches[i].age);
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

void ff_hap_shrink_search_part(Choice *c, int index, const ShrinkShape *unshrunk)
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
