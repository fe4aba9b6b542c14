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
#include <string.h>

#include "cost.h"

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

#define MAX_RUN_BONUS (6 * BYTE)

/* A near copy's 2 bytes, less the largest bonus for the run that it may start. */
#define MIN_COPY_BYTES (2 - MAX_RUN_BONUS / BYTE)

/* The roughness that rounding to 8 bits gives a gradient. */
#define ROUNDING_ROUGHNESS (4 * SHRINK_SQUARED_LEVEL)

const ShrinkPixels ff_hap_shrink_nothing;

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

/* Only a block's first part is ever BC4. The unshrunk bytes are always allowed. */
static int keeps_locks(const Choice *c, const Candidate *candidate)
{
    const ShrinkPart *part = c->format->parts[0];

    return !part->keeps_locks || same_bytes(candidate->bytes, c->block->unshrunk, 0, part->size) ||
           part->keeps_locks(candidate->bytes, &c->block->target.locked);
}

int ff_hap_shrink_consider(Choice *c, const Candidate *candidate, int64_t error, int64_t bonus)
{
    ShrinkElement element;
    int64_t cost = discounted(c, error) + c->lambda * estimate_size(c, candidate, &element) / BYTE - bonus;

    if (cost >= c->cost || !keeps_locks(c, candidate))
        return 0;
    c->best    = *candidate;
    c->element = element;
    c->error   = error;
    c->cost    = cost;
    return 1;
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

void ff_hap_shrink_try_copy(Choice *c, int age)
{
    const ShrinkHistory *histories = c->s->histories;
    const int has_two_parts = c->format->nb_parts > 1;
    Candidate candidate = c->best;
    int64_t error;

    if (!is_in_reach(c->s, age))
        return;
    error = c->dsp->error(&c->block->target, shrink_history_pixels(&histories[0], age),
                          has_two_parts ? shrink_history_pixels(&histories[1], age) : &ff_hap_shrink_nothing);
    if (!is_promising(c, error, MIN_COPY_BYTES))
        return;
    AV_COPY64U(candidate.bytes, earlier(c, age));
    if (c->format->block_size > 8)
        AV_COPY64U(candidate.bytes + 8, earlier(c, age) + 8);
    for (int p = 0; p < SHRINK_MAX_PARTS; p++)
        candidate.ages[p][HEAD] = candidate.ages[p][TAIL] = age;
    if (ff_hap_shrink_consider(c, &candidate, error, run_bonus(c, age)))
        for (int p = 0; p < c->format->nb_parts; p++)
            c->pixels[p] = *shrink_history_pixels(&histories[p], age);
}

/** The squared error that remains when a plane is fitted to the block's brightness. */
static int64_t roughness(const ShrinkDSPContext *dsp, const ShrinkPixels *source)
{
    static const int16_t axis[4] = { 4730, 4730, 4730, 8192 }; // colour and alpha both have the length 8192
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

/** A sample that the unshrunk block does not reach cannot be asked of its rivals. */
static void unlock_missed_samples(ShrinkTarget *target, const ShrinkPixels parts[SHRINK_MAX_PARTS])
{
    for (int c = 0; c < 4; c++) {
        for (int i = 0; i < SHRINK_PIXELS; i++) {
            const int16_t sum = parts[0].channels[c].v[i] + parts[1].channels[c].v[i];
            const int shown   = (av_clip(sum, 0, TEXTURE_MAX_SAMPLE) + TEXTURE_LEVEL / 2) & -TEXTURE_LEVEL;

            if (shown != target->source.channels[c].v[i])
                target->locked.channels[c].v[i] = 0;
        }
    }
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
        unlock_missed_samples(target, c->pixels);
        c->unshrunk_error = c->dsp->error(target, &c->pixels[0], &c->pixels[1]);
    }

    /* A better mean must not pay for worse pixels. */
    target->mean_floor = huge_floor;
    squares            = c->dsp->error(target, &c->pixels[0], &c->pixels[1]) - huge_floor;
    target->mean_floor = c->unshrunk_error - squares;

    masking   = FFMAX(roughness(c->dsp, &target->source) - ROUNDING_ROUGHNESS, 0) +
                squares * 3 / 8 + SHRINK_SQUARED_LEVEL / 4;
    c->lambda = BYTE + (masking < full ? c->block->lambda * masking / full : c->block->lambda);
}

void ff_hap_shrink_begin_choice(Choice *c, ShrinkTarget *target, const ShrinkShape shapes[])
{
    Candidate unshrunk = { 0 };

    measure_unshrunk(c, target);
    memcpy(unshrunk.bytes, c->block->unshrunk, c->format->block_size);
    for (int p = 0; p < c->format->nb_parts; p++)
        unshrunk.head_sizes[p] = shapes[p].head_size;
    c->cost      = INT64_MAX;
    c->nb_copies = 0;
    /* If the next blocks are the same, they will want it too. */
    ff_hap_shrink_consider(c, &unshrunk, c->unshrunk_error, 2 * run_bonus(c, 1));
}
