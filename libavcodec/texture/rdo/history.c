/*
 * Texture RDO: finding earlier blocks that look alike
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

#include "libavcodec/mathops.h"
#include "history.h"

/* Patterns of selectors are normalised to a length of 1 << PATTERN_BITS. */
#define PATTERN_BITS 8

/* An entry with this bias is too far from every query to be found. */
#define VACANT (1 << 30)

/* Dividing a channel's sum by this gives a feature that has the same weight in the SSD as the mean has in the error. */
#define SUM_PER_FEATURE 37

/* The unit of the features is a quarter of a code value. */
#define QUARTER_CODE (TEXTURE_CODE_UNIT / 4)

const RDOVector ff_rdo_ones = { { 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1 } };

/* The length of each kind of feature vector, in pairs of features. */
static const int nb_pairs[RDO_NB_MATCH_KINDS] = {
    [RDO_MATCH_WHOLE] = 10, [RDO_MATCH_ENDPOINTS] = 4, [RDO_MATCH_INDICES] = 8,
};

av_cold int ff_rdo_history_init(RDOHistory *h, const RDODSPContext *dsp, const RDOSubblock *subblock,
                                const RDOSearchWindow *windows, const RDOLZCosts *lz, int block_size, int row_blocks)
{
    const int capacity = (lz->max_offset + 1) / block_size;

    h->dsp               = dsp;
    h->subblock          = subblock;
    h->windows           = windows;
    h->row_blocks        = row_blocks;
    h->max_near_distance = lz->max_near_offset / block_size;
    h->max_distance      = capacity - 2 * RDO_LANES; // The ring is cleared and searched in whole groups.
    h->mask              = capacity - 1;
    h->pixels            = av_malloc_array(capacity, sizeof(*h->pixels));
    if (!h->pixels)
        return AVERROR(ENOMEM);
    for (int i = 0; i < RDO_NB_MATCH_KINDS; i++) {
        RDOTable *table = &h->tables[i];

        table->nb_pairs   = nb_pairs[i];
        table->group_mask = capacity / RDO_LANES - 1;
        table->rows       = av_malloc_array(capacity / RDO_LANES, (nb_pairs[i] + 1) * sizeof(*table->rows));
        if (!table->rows)
            return AVERROR(ENOMEM);
    }
    return 0;
}

av_cold void ff_rdo_history_uninit(RDOHistory *h)
{
    av_freep(&h->pixels);
    for (int i = 0; i < RDO_NB_MATCH_KINDS; i++)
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
static av_always_inline int subtract_mean(int16_t *dst, const RDOVector *src)
{
    int sum = RDO_PIXELS / 2;

    UNROLLED
    for (int i = 0; i < RDO_PIXELS; i++)
        sum += src->v[i];
    UNROLLED
    for (int i = 0; i < RDO_PIXELS; i++)
        dst[i] = src->v[i] - (sum >> 4);
    return (sum & 15) - RDO_PIXELS / 2;
}

static av_always_inline int is_searched(const RDOHistory *h, enum RDOMatchKind kind)
{
    return h->windows[kind].nb_tried;
}

void ff_rdo_describe_pixels(const RDOHistory *h, RDOQuery *whole, RDOQuery *endpoints,
                            const RDOPixels *pixels)
{
    int16_t *means = whole->features + RDO_PIXELS;
    int32_t sums[4], spreads[4];
    int remainder, energy, length;
    RDOVector detail;

    /* A whole sub-block's features are its pixels along the main axis, less their mean, and each channel's mean. */
    h->dsp->correlate(sums, pixels, &ff_rdo_ones);
    h->dsp->project(&detail, pixels, h->subblock->axis);
    remainder = subtract_mean(whole->features, &detail);
    energy    = squared_length(whole->features, RDO_PIXELS);
    for (int c = 0; c < 4; c++)
        means[c] = sums[c] / SUM_PER_FEATURE;
    whole->bias = (energy + squared_length(means, 4) + 1) / 2;
    if (!is_searched(h, RDO_MATCH_ENDPOINTS))
        return;

    /*
     * The endpoints' features are each channel's mean, and its slope against the pixels' position
     * along the main axis.
     */
    memcpy(detail.v, whole->features, sizeof(detail.v));
    h->dsp->correlate(spreads, pixels, &detail);
    length = ff_sqrt(energy) + 1;
    for (int c = 0; c < 4; c++) {
        endpoints->features[c]     = means[c];
        endpoints->features[4 + c] = (spreads[c] - sums[c] / RDO_PIXELS * remainder) / (length * QUARTER_CODE);
    }
    endpoints->bias = (squared_length(endpoints->features, 8) + 1) / 2;
}

int ff_rdo_describe_indices(RDOQuery *query, const RDOVector *pattern)
{
    int length, scale;

    subtract_mean(query->features, pattern);
    length = ff_sqrt(squared_length(query->features, RDO_PIXELS));
    if (!length)
        return 0;
    scale = (1 << (16 + PATTERN_BITS)) / length;
    for (int i = 0; i < RDO_PIXELS; i++)
        query->features[i] = query->features[i] * scale >> 16;
    query->bias = (squared_length(query->features, RDO_PIXELS) + 1) / 2;
    return length;
}

static av_always_inline RDORow *group_at(const RDOHistory *h, enum RDOMatchKind kind, int position)
{
    return h->tables[kind].rows + (position & h->mask) / RDO_LANES * (nb_pairs[kind] + 1);
}

/** @return the group of the next entry, which is cleared if it is a new one */
static av_always_inline RDORow *open_group(const RDOHistory *h, enum RDOMatchKind kind)
{
    RDORow *rows = group_at(h, kind, h->position);

    if (h->position % RDO_LANES == 0) {
        memset(rows + 1, 0, nb_pairs[kind] * sizeof(*rows));
        for (int lane = 0; lane < RDO_LANES; lane++)
            rows->biases[lane] = VACANT;
    }
    return rows;
}

/** @param entry NULL to leave the place vacant */
static av_always_inline void store(RDOHistory *h, enum RDOMatchKind kind, const RDOQuery *entry)
{
    const int lane = h->position & (RDO_LANES - 1);
    RDORow *rows   = open_group(h, kind);

    if (!entry)
        return;
    rows->biases[lane] = entry->bias;
    for (int i = 0; i < nb_pairs[kind]; i++)
        memcpy(rows[i + 1].features[lane], entry->features + 2 * i, sizeof(*rows->features));
}

void ff_rdo_history_add(RDOHistory *h, const uint8_t *bytes, const RDOPixels *pixels)
{
    RDOQuery whole, endpoints, indices;
    RDOVector selectors;
    int has_indices = is_searched(h, RDO_MATCH_INDICES) && h->subblock->read_indices(&selectors, bytes);

    /* Scale the selectors, so that subtracting their mean keeps its fraction. */
    for (int i = 0; has_indices && i < RDO_PIXELS; i++)
        selectors.v[i] *= RDO_PIXELS;
    has_indices = has_indices && ff_rdo_describe_indices(&indices, &selectors);
    ff_rdo_describe_pixels(h, &whole, &endpoints, pixels);
    store(h, RDO_MATCH_WHOLE, &whole);
    if (is_searched(h, RDO_MATCH_ENDPOINTS))
        store(h, RDO_MATCH_ENDPOINTS, &endpoints);
    if (is_searched(h, RDO_MATCH_INDICES))
        store(h, RDO_MATCH_INDICES, has_indices ? &indices : NULL);
    h->pixels[h->position++ & h->mask] = *pixels;
}

static av_always_inline void repeat_entry(RDOHistory *h, enum RDOMatchKind kind, int distance)
{
    const int to_lane  = h->position & (RDO_LANES - 1), from_lane = (h->position - distance) & (RDO_LANES - 1);
    const RDORow *from = group_at(h, kind, h->position - distance);
    RDORow *to         = open_group(h, kind);

    for (int i = 0; i <= nb_pairs[kind]; i++)
        memcpy(to[i].features[to_lane], from[i].features[from_lane], sizeof(*to->features));
}

void ff_rdo_history_repeat(RDOHistory *h, int distance)
{
    repeat_entry(h, RDO_MATCH_WHOLE, distance);
    if (is_searched(h, RDO_MATCH_ENDPOINTS))
        repeat_entry(h, RDO_MATCH_ENDPOINTS, distance);
    if (is_searched(h, RDO_MATCH_INDICES))
        repeat_entry(h, RDO_MATCH_INDICES, distance);
    h->pixels[h->position & h->mask] = *rdo_history_pixels(h, distance);
    h->position++;
}

/** Search the groups that hold the blocks between two match distances, as far as those exist. */
static av_always_inline void search_distances(const RDOHistory *h, enum RDOMatchKind kind, const RDOQuery *query,
                                              uint32_t best[RDO_LANES], int nearest, int farthest)
{
    farthest = FFMIN3(farthest, h->max_distance, h->position);
    if (nearest <= farthest)
        h->dsp->nearest(best, &h->tables[kind], query,
                        (h->position - farthest) >> 3, (h->position - nearest) >> 3);
}

int ff_rdo_history_find(const RDOHistory *h, enum RDOMatchKind kind, RDOQuery *query,
                        int far_penalty, RDOMatch matches[RDO_LANES])
{
    const RDOSearchWindow *window = &h->windows[kind];
    const int near_end = h->max_near_distance + 1 - RDO_LANES, recent_end = FFMAX(window->nb_recent, near_end);
    uint32_t best[RDO_LANES];
    int count = 0;

    memset(best, 0xFF, sizeof(best));
    query->position = h->position;
    search_distances(h, kind, query, best, 1, near_end);
    query->bias += far_penalty;
    search_distances(h, kind, query, best, near_end + 1, recent_end);
    for (int row = 1; row <= window->nb_rows; row++)
        search_distances(h, kind, query, best, FFMAX(row * h->row_blocks - window->radius, recent_end + 1),
                         row * h->row_blocks + window->radius);
    query->bias -= far_penalty;

    while (count < window->nb_tried) {
        uint32_t least = UINT32_MAX;

        UNROLLED
        for (int lane = 0; lane < RDO_LANES; lane++)
            least = FFMIN(least, best[lane]);
        if (least >> RDO_DISTANCE_BITS == RDO_NO_MATCH)
            break;
        matches[count++] = (RDOMatch){ av_zero_extend(least, RDO_DISTANCE_BITS), least >> RDO_DISTANCE_BITS };
        best[(h->position - least) % RDO_LANES] = UINT32_MAX;
    }
    return count;
}
