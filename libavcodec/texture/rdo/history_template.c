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

#ifndef AVCODEC_TEXTURE_RDO_HISTORY_TEMPLATE_C
#define AVCODEC_TEXTURE_RDO_HISTORY_TEMPLATE_C

#include <math.h>

#include "search.h"
#include "subblock_template.c"

/** One unit of SSD between whole sub-blocks stands for this much error. */
#define ERROR_PER_SSD 32

/* Patterns of selectors are normalised to this length. */
#define PATTERN_LENGTH 256

/** The SSD between two patterns of indices that are uncorrelated. */
#define UNRELATED_INDICES_SSD (PATTERN_LENGTH * PATTERN_LENGTH)

/* A match's key has half of its SSD in the high bits, and its match distance less one in the low. */
#define DISTANCE_BITS 13
#define NO_MATCH      ((1u << (32 - DISTANCE_BITS)) - 1)

/* An entry with this bias is too far from every query to be found. */
#define VACANT (1 << 30)

/* The unit of the features is a quarter of a code value. */
#define QUARTER_CODE (TEXTURE_CODE_UNIT / 4.0f)

/* Dividing a channel's sum by this gives a feature that has the same weight in the SSD as the mean has in the error. */
#define SUM_PER_FEATURE 37

#define GROUP_PARTS (RDO_GROUP / NB_LANES)

/** A feature vector. Features from RDO_PIXELS on are in extra. */
typedef struct Features {
    union {
        Vector vector;
        uint32_t pairs[RDO_PIXELS / 2];
    } main;
    uint32_t extra[RDO_MAX_PAIRS - RDO_PIXELS / 2];
    int32_t bias; ///< half the sum of the squared features, rounded up
} Features;

/** For each lane of the groups, the least key. */
typedef struct Matches {
    UnsignedLanes keys[GROUP_PARTS];
} Matches;

typedef struct Match {
    int distance; ///< 0 if there is no match
    int ssd;
} Match;

LANES_INLINE int nb_pairs(enum RDOMatchKind kind, enum RDOSubblockType type)
{
    if (kind == RDO_MATCH_ENDPOINTS)
        return channels_in(type);
    return RDO_PIXELS / 2 + (kind == RDO_MATCH_INDICES ? 0 : channels_in(type) == 1 ? 1 : 2);
}

LANES_INLINE uint32_t pair_at(const Features *features, int index)
{
    return index < RDO_PIXELS / 2 ? features->main.pairs[index] : features->extra[index - RDO_PIXELS / 2];
}

LANES_INLINE uint32_t make_pair(int first, int second)
{
    return (uint16_t)first | (uint32_t)second << 16;
}

LANES_INLINE int is_searched(const RDOHistory *h, enum RDOMatchKind kind)
{
    return h->tables[kind].nb_tried;
}

/** A whole sub-block's features are its pixels along the main axis, and its means. */
LANES_INLINE void describe_pixels(Features *features, const Vector pixels[], enum RDOSubblockType type)
{
    const int16_t *axis = rdo_subblocks[type].axis;
    Vector *detail      = &features->main.vector;
    int means[4] = { 0 }, energy;
    Totals sums;

    project(detail, pixels, channels_in(type), axis);
    if (channels_in(type) == 1) {
        /* The pixels hold a third of the mean's weight already, so these have the square root of the rest. */
        sums     = moments(detail);
        energy   = sums[1];
        means[0] = sums[0] * 181 >> 9;
    } else {
        /* The same goes for whichever of luma and orange chroma is the main axis. The other factors are 1 / 37
         * divided by the length of their direction. */
        sums   = add_up(sum_of(&pixels[0]), sum_of(&pixels[1]), sum_of(&pixels[2]), dot(detail, detail));
        energy = sums[3];
        means[0] = (sums[0] + sums[1] + sums[2])     * (type == RDO_CHROMA ? 128 : 104) >> 13;
        means[1] = (sums[0] - sums[2])               * (type == RDO_CHROMA ? 128 : 157) >> 13;
        means[2] = (2 * sums[1] - sums[0] - sums[2]) * 90 >> 13;
        if (type == RDO_BC7)
            means[3] = sum_channels(&pixels[3], 1)[0] / SUM_PER_FEATURE;
    }
    features->extra[0] = make_pair(means[0], means[1]);
    features->extra[1] = make_pair(means[2], means[3]);
    FOR_EACH(c, 4)
        energy += means[c] * means[c];
    features->bias = (energy + 1) >> 1;
}

/** Subtract a vector's mean. @return its length after that */
LANES_INLINE float remove_mean(Vector *values)
{
    const Totals totals = moments(values);
    const int mean      = (totals[0] + RDO_PIXELS / 2) >> 4;

    FOR_EACH(i, NB_PARTS)
        values->parts[i] -= (int16_t)mean;
    return sqrtf((float)(totals[1] - mean * (2 * totals[0] - RDO_PIXELS * mean)));
}

/** The endpoints' features are each channel's mean, and its slope against the pixels' place along the main axis. */
LANES_INLINE void describe_endpoints(Features *features, const Vector pixels[], enum RDOSubblockType type)
{
    /* Luma counts in three channels. */
    const float weight = type == RDO_LUMA ? 1.732f : 1;
    const Totals sums  = sum_channels(pixels, channels_in(type));
    int energy = 0, remainder;
    Totals products;
    Vector detail;
    float scale;

    project(&detail, pixels, channels_in(type), rdo_subblocks[type].axis);
    scale     = weight / ((remove_mean(&detail) + 1) * QUARTER_CODE);
    remainder = moments(&detail)[0];
    products  = correlate(pixels, channels_in(type), &detail) - (sums >> 4) * remainder;
    FOR_EACH(c, channels_in(type)) {
        const int mean = (int)((float)sums[c] * (weight / SUM_PER_FEATURE)), slope = (int)((float)products[c] * scale);

        features->main.pairs[c] = make_pair(mean, slope);
        energy                 += mean * mean + slope * slope;
    }
    features->bias = (energy + 1) >> 1;
}

/**
 * The features of a pattern of selectors do not depend on its offset or scale.
 *
 * @param pattern has values from -8191 to 8191
 * @return the length of the pattern less its mean, which is 0 if it is flat
 */
LANES_INLINE int describe_indices(Features *features, const Vector *pattern)
{
    Vector *values = &features->main.vector;
    int length, factor, multiplier;

    *values    = *pattern;
    length     = (int)remove_mean(values);
    /* pairs_scale() takes only factors below 1, so a short pattern is multiplied first. */
    multiplier = length > PATTERN_LENGTH ? 1 : PATTERN_LENGTH / 4;
    factor     = (PATTERN_LENGTH << 15) / FFMAX(length * multiplier, PATTERN_LENGTH + 1);
    FOR_EACH(i, NB_PARTS)
        values->parts[i] = pairs_scale(values->parts[i] * (int16_t)multiplier, pairs_splat(factor));
    features->bias = length ? (moments(values)[1] + 1) >> 1 : VACANT;
    return length;
}

LANES_INLINE Vector *history_pixels(const RDOSearch *s, int index, int distance, enum RDOSubblockType type)
{
    return (Vector *)s->histories[index].pixels + ((s->position - distance) & s->window.mask) * channels_in(type);
}

LANES_INLINE int32_t *group_rows(const RDOSearch *s, const RDOTable *table, int group, int count)
{
    return table->rows[(group & s->window.mask / (unsigned)RDO_GROUP) * (count + 1)];
}

LANES_INLINE void store_features(const RDOSearch *s, const RDOHistory *h, const Features *features,
                                 enum RDOMatchKind kind, enum RDOSubblockType type)
{
    const int count = nb_pairs(kind, type);
    int32_t *entry  = group_rows(s, &h->tables[kind], s->position >> 3, count) + (s->position & (RDO_GROUP - 1));

    entry[0] = features->bias;
    FOR_EACH(i, count)
        entry[(i + 1) * RDO_GROUP] = pair_at(features, i);
}

/** Enter a sub-block at the search's position. */
LANES_INLINE void add_to_history(const RDOSearch *s, int index, Bits bits, const Vector pixels[],
                                 enum RDOSubblockType type)
{
    const RDOHistory *h = &s->histories[index];
    Vector *stored      = history_pixels(s, index, 0, type);
    Features features;

    describe_pixels(&features, pixels, type);
    store_features(s, h, &features, RDO_MATCH_WHOLE, type);
    if (is_searched(h, RDO_MATCH_ENDPOINTS)) {
        describe_endpoints(&features, pixels, type);
        store_features(s, h, &features, RDO_MATCH_ENDPOINTS, type);
    }
    if (is_searched(h, RDO_MATCH_INDICES)) {
        Vector selectors;
        const int is_usable = read_lone_selectors(&selectors, bits, type);

        /* Scale the selectors, so that subtracting their mean keeps its fraction. A flat pattern is not found. */
        FOR_EACH(i, NB_PARTS)
            selectors.parts[i] *= (int16_t)(is_usable ? 512 : 0);
        describe_indices(&features, &selectors);
        store_features(s, h, &features, RDO_MATCH_INDICES, type);
    }
    FOR_EACH(c, channels_in(type))
        stored[c] = pixels[c];
}

LANES_INLINE Lanes load_lanes(const int32_t *values)
{
    Lanes lanes;

    memcpy(&lanes, values, sizeof(lanes));
    return lanes;
}

/** @param far_penalty is added to the SSD of blocks that need a far copy */
LANES_INLINE void find_matches(Matches *matches, const RDOSearch *s, int index, const Features *query, int far_penalty,
                               enum RDOMatchKind kind, enum RDOSubblockType type)
{
    static const int32_t lane_numbers[RDO_GROUP] = { 0, 1, 2, 3, 4, 5, 6, 7 };
    const RDOTable *table = &s->histories[index].tables[kind];
    const int count       = nb_pairs(kind, type);
    Pairs pairs[RDO_MAX_PAIRS];

    FOR_EACH(i, count)
        pairs[i] = (Pairs)splat(pair_at(query, i));
    FOR_EACH(part, GROUP_PARTS) {
        UnsignedLanes least = (UnsignedLanes)splat(-1);

        for (const RDORange *range = table->ranges; range < table->ranges + table->nb_ranges; range++) {
            const int first  = (s->position - range->distance) >> 3, end = first + range->nb_groups;
            const Lanes bias = splat(query->bias + (range->is_far ? far_penalty : 0));
            int group        = FFMAX(first, 0);
            /* For entries that the newest group does not have yet, this is negative, and sets all of the key's SSD. */
            Lanes distances  = s->position - 1 - group * RDO_GROUP - load_lanes(lane_numbers + part * NB_LANES);

            for (; group < end; group++, distances -= RDO_GROUP) {
                const int32_t *rows = group_rows(s, table, group, count) + part * NB_LANES;
                DotSum products     = { 0 };
                UnsignedLanes ssd;

                FOR_EACH(i, count)
                    add_dot(&products, (Pairs)load_lanes(rows + (i + 1) * RDO_GROUP), pairs[i]);
                ssd   = (UnsignedLanes)(load_lanes(rows) + bias - dot_total(&products));
                ssd   = unsigned_min(ssd, (UnsignedLanes)splat(NO_MATCH));
                least = unsigned_min(least, ssd << DISTANCE_BITS | (UnsignedLanes)distances);
            }
        }
        matches->keys[part] = least;
    }
}

/** Remove the best of the matches, and return it. */
LANES_INLINE Match take_match(Matches *matches)
{
    UnsignedLanes least = matches->keys[0];

#if NB_LANES == 8
    least = unsigned_min(least, SHUFFLE(UnsignedLanes, least, least, 4, 5, 6, 7, 0, 1, 2, 3));
#else
    least = unsigned_min(least, matches->keys[1]);
#endif
    least = unsigned_min(least, SHUFFLE(UnsignedLanes, least, least, IN_EACH_QUAD(2, 3, 0, 1)));
    least = unsigned_min(least, SHUFFLE(UnsignedLanes, least, least, IN_EACH_QUAD(1, 0, 3, 2)));
    FOR_EACH(part, GROUP_PARTS)
        matches->keys[part] |= (UnsignedLanes)(matches->keys[part] == least);
    return (Match){
        .distance = least[0] >> DISTANCE_BITS == NO_MATCH ? 0 : av_zero_extend(least[0], DISTANCE_BITS) + 1,
        .ssd      = least[0] >> DISTANCE_BITS,
    };
}

#endif /* AVCODEC_TEXTURE_RDO_HISTORY_TEMPLATE_C */
