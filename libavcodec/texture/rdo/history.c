/*
 * Hap shrinking: finding earlier blocks that look alike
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

#include "libavutil/error.h"
#include "libavutil/mem.h"

#include "libavcodec/hap/snappy/element.h"
#include "libavcodec/hap/snappy/pack.h"
#include "libavcodec/mathops.h"
#include "history.h"

/* The length that patterns are scaled to. */
#define PATTERN_BITS 8

/* The bias of an entry that must not be found. */
#define VACANT (1 << 30)

/* Turns the sum of a channel into a feature that weighs as the mean does in the error. */
#define SUM_PER_FEATURE 37

/* Features are in this many units of a sample. */
#define QUARTER_LEVEL (TEXTURE_LEVEL / 4)

const ShrinkVector ff_hap_shrink_ones = { { 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1 } };

static const int nb_pairs[SHRINK_NB_ASPECTS] = { [SHRINK_WHOLE] = 10, [SHRINK_HEAD] = 4, [SHRINK_TAIL] = 8 };

av_cold int ff_hap_shrink_history_init(ShrinkHistory *h, const ShrinkDSPContext *dsp, const ShrinkPart *part,
                                       const ShrinkReach *reaches, int block_size, int row_blocks)
{
    const int capacity = (SNAPPY_MAX_OFFSET + 1) / block_size;

    h->dsp        = dsp;
    h->part       = part;
    h->reaches    = reaches;
    h->row_blocks = row_blocks;
    h->near_age   = SNAPPY_NEAR_MAX_OFFSET / block_size;
    h->max_age    = capacity - 2 * SHRINK_LANES; // the ring is cleared and searched in whole groups
    h->mask       = capacity - 1;
    h->pixels     = av_malloc_array(capacity, sizeof(*h->pixels));
    if (!h->pixels)
        return AVERROR(ENOMEM);
    for (int i = 0; i < SHRINK_NB_ASPECTS; i++) {
        ShrinkTable *table = &h->tables[i];

        table->nb_pairs   = nb_pairs[i];
        table->group_mask = capacity / SHRINK_LANES - 1;
        table->rows       = av_malloc_array(capacity / SHRINK_LANES, (nb_pairs[i] + 1) * sizeof(*table->rows));
        if (!table->rows)
            return AVERROR(ENOMEM);
    }
    return 0;
}

av_cold void ff_hap_shrink_history_uninit(ShrinkHistory *h)
{
    av_freep(&h->pixels);
    for (int i = 0; i < SHRINK_NB_ASPECTS; i++)
        av_freep(&h->tables[i].rows);
}

static av_always_inline int squared_length(const int16_t *values, int count)
{
    int sum = 0;

    UNROLLED
    for (int i = 0; i < count; i++)
        sum += values[i] * values[i];
    return sum;
}

/** @return the sum of dst, which rounding leaves near 0 */
static av_always_inline int subtract_mean(int16_t *dst, const ShrinkVector *src)
{
    int sum = SHRINK_PIXELS / 2;

    UNROLLED
    for (int i = 0; i < SHRINK_PIXELS; i++)
        sum += src->v[i];
    UNROLLED
    for (int i = 0; i < SHRINK_PIXELS; i++)
        dst[i] = src->v[i] - (sum >> 4);
    return (sum & 15) - SHRINK_PIXELS / 2;
}

static av_always_inline int is_searched(const ShrinkHistory *h, enum ShrinkAspect aspect)
{
    return h->reaches[aspect].nb_tried;
}

void ff_hap_shrink_describe_pixels(const ShrinkHistory *h, ShrinkQuery *whole, ShrinkQuery *head,
                                   const ShrinkPixels *pixels)
{
    int16_t *means = whole->features + SHRINK_PIXELS;
    int32_t sums[4], spreads[4];
    int remainder, energy, length;
    ShrinkVector detail;

    /* A whole is its detail along the part's axis, and the mean of each channel. */
    h->dsp->correlate(sums, pixels, &ff_hap_shrink_ones);
    h->dsp->project(&detail, pixels, h->part->axis);
    remainder = subtract_mean(whole->features, &detail);
    energy    = squared_length(whole->features, SHRINK_PIXELS);
    for (int c = 0; c < 4; c++)
        means[c] = sums[c] / SUM_PER_FEATURE;
    whole->bias = (energy + squared_length(means, 4) + 1) / 2;
    if (!is_searched(h, SHRINK_HEAD))
        return;

    /* A head is the means, and how far each channel follows the detail. */
    memcpy(detail.v, whole->features, sizeof(detail.v));
    h->dsp->correlate(spreads, pixels, &detail);
    length = ff_sqrt(energy) + 1;
    for (int c = 0; c < 4; c++) {
        head->features[c]     = means[c];
        head->features[4 + c] = (spreads[c] - sums[c] / SHRINK_PIXELS * remainder) / (length * QUARTER_LEVEL);
    }
    head->bias = (squared_length(head->features, 8) + 1) / 2;
}

int ff_hap_shrink_describe_tail(ShrinkQuery *query, const ShrinkVector *pattern)
{
    int length, scale;

    subtract_mean(query->features, pattern);
    length = ff_sqrt(squared_length(query->features, SHRINK_PIXELS));
    if (!length)
        return 0;
    scale = (1 << (16 + PATTERN_BITS)) / length;
    for (int i = 0; i < SHRINK_PIXELS; i++)
        query->features[i] = query->features[i] * scale >> 16;
    query->bias = (squared_length(query->features, SHRINK_PIXELS) + 1) / 2;
    return length;
}

static av_always_inline ShrinkRow *group_at(const ShrinkHistory *h, enum ShrinkAspect aspect, int position)
{
    return h->tables[aspect].rows + (position & h->mask) / SHRINK_LANES * (nb_pairs[aspect] + 1);
}

/** @return the group of the next entry, which is cleared if it is a new one */
static av_always_inline ShrinkRow *open_group(const ShrinkHistory *h, enum ShrinkAspect aspect)
{
    ShrinkRow *rows = group_at(h, aspect, h->position);

    if (h->position % SHRINK_LANES == 0) {
        memset(rows + 1, 0, nb_pairs[aspect] * sizeof(*rows));
        for (int lane = 0; lane < SHRINK_LANES; lane++)
            rows->biases[lane] = VACANT;
    }
    return rows;
}

/** @param entry NULL to leave the place vacant */
static av_always_inline void store(ShrinkHistory *h, enum ShrinkAspect aspect, const ShrinkQuery *entry)
{
    const int lane  = h->position & (SHRINK_LANES - 1);
    ShrinkRow *rows = open_group(h, aspect);

    if (!entry)
        return;
    rows->biases[lane] = entry->bias;
    for (int i = 0; i < nb_pairs[aspect]; i++)
        memcpy(rows[i + 1].features[lane], entry->features + 2 * i, sizeof(*rows->features));
}

void ff_hap_shrink_history_add(ShrinkHistory *h, const uint8_t *bytes, const ShrinkPixels *pixels)
{
    ShrinkQuery whole, head, tail;
    ShrinkVector steps;
    int has_tail = is_searched(h, SHRINK_TAIL) && h->part->read_tail(&steps, bytes);

    /* The mean of the steps needs a fraction. */
    for (int i = 0; has_tail && i < SHRINK_PIXELS; i++)
        steps.v[i] *= SHRINK_PIXELS;
    has_tail = has_tail && ff_hap_shrink_describe_tail(&tail, &steps);
    ff_hap_shrink_describe_pixels(h, &whole, &head, pixels);
    store(h, SHRINK_WHOLE, &whole);
    if (is_searched(h, SHRINK_HEAD))
        store(h, SHRINK_HEAD, &head);
    if (is_searched(h, SHRINK_TAIL))
        store(h, SHRINK_TAIL, has_tail ? &tail : NULL);
    h->pixels[h->position++ & h->mask] = *pixels;
}

static av_always_inline void repeat_entry(ShrinkHistory *h, enum ShrinkAspect aspect, int age)
{
    const int to_lane = h->position & (SHRINK_LANES - 1), from_lane = (h->position - age) & (SHRINK_LANES - 1);
    const ShrinkRow *from = group_at(h, aspect, h->position - age);
    ShrinkRow *to         = open_group(h, aspect);

    for (int i = 0; i <= nb_pairs[aspect]; i++)
        memcpy(to[i].features[to_lane], from[i].features[from_lane], sizeof(*to->features));
}

void ff_hap_shrink_history_repeat(ShrinkHistory *h, int age)
{
    repeat_entry(h, SHRINK_WHOLE, age);
    if (is_searched(h, SHRINK_HEAD))
        repeat_entry(h, SHRINK_HEAD, age);
    if (is_searched(h, SHRINK_TAIL))
        repeat_entry(h, SHRINK_TAIL, age);
    h->pixels[h->position & h->mask] = *shrink_history_pixels(h, age);
    h->position++;
}

/** Search the groups that hold the blocks of these ages, as far as they exist. */
static av_always_inline void search_ages(const ShrinkHistory *h, enum ShrinkAspect aspect, const ShrinkQuery *query,
                                         uint32_t best[SHRINK_LANES], int youngest, int oldest)
{
    oldest = FFMIN3(oldest, h->max_age, h->position);
    if (youngest <= oldest)
        h->dsp->nearest(best, &h->tables[aspect], query,
                        (h->position - oldest) >> 3, (h->position - youngest) >> 3);
}

int ff_hap_shrink_history_find(const ShrinkHistory *h, enum ShrinkAspect aspect, ShrinkQuery *query,
                               int far_penalty, ShrinkMatch matches[SHRINK_LANES])
{
    const ShrinkReach *reach = &h->reaches[aspect];
    const int near_end = h->near_age + 1 - SHRINK_LANES, recent_end = FFMAX(reach->nb_recent, near_end);
    uint32_t best[SHRINK_LANES];
    int count = 0;

    memset(best, 0xFF, sizeof(best));
    query->position = h->position;
    search_ages(h, aspect, query, best, 1, near_end);
    query->bias += far_penalty;
    search_ages(h, aspect, query, best, near_end + 1, recent_end);
    for (int row = 1; row <= reach->nb_rows; row++)
        search_ages(h, aspect, query, best, FFMAX(row * h->row_blocks - reach->radius, recent_end + 1),
                    row * h->row_blocks + reach->radius);
    query->bias -= far_penalty;

    while (count < reach->nb_tried) {
        uint32_t least = UINT32_MAX;

        UNROLLED
        for (int lane = 0; lane < SHRINK_LANES; lane++)
            least = FFMIN(least, best[lane]);
        if (least >> SHRINK_AGE_BITS == SHRINK_NO_MATCH)
            break;
        matches[count++] = (ShrinkMatch){ av_zero_extend(least, SHRINK_AGE_BITS), least >> SHRINK_AGE_BITS };
        best[(h->position - least) % SHRINK_LANES] = UINT32_MAX;
    }
    return count;
}
