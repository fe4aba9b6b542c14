/*
 * Texture encoding: assigning S3TC indices, and their least-squares sums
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
 * The palette of an S3TC block is evenly spaced between its two endpoints. The encoders number its entries in
 * that order, from 0 at one endpoint to max_index at the other, and convert these linear indices to the
 * format's own order only when they pack the block.
 *
 * Once each pixel has an index, a few sums give both the least-squares endpoints and the error of any other
 * endpoints, without another pass over the pixels.
 */

#ifndef AVCODEC_TEXTURE_ENC_INDICES_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_INDICES_TEMPLATE_C

#include "float_lanes.h"

/** The pixels of a block, projected on an axis. Their positions span at most TEXTURE_MAX_SAMPLE. */
typedef struct Projection {
    Pairs      positions[NB_PAIRS];
    FloatLanes low, range; ///< the lowest position, and the distance from it to the highest
} Projection;

/**
 * How far each endpoint lies inside the outermost pixel, as a fraction of the projection's range. A negative
 * inset puts the endpoint outside.
 */
typedef struct Insets {
    float low, high;
} Insets;

/** A fixed-point linear function from a position on the axis to an index. */
typedef struct IndexMap {
    Pairs factor, offset;
} IndexMap;

#define INDEX_FRAC_BITS 4 ///< fractional bits of an index before it is rounded

/** The sums of the indices and of their squares. Even and odd pixels are summed separately. */
typedef struct IndexSums {
    Pairs indices, squares;
} IndexSums;

/** The statistics of a block's indices that a least-squares fit needs. */
typedef struct IndexStats {
    FloatLanes total, mean;
    FloatLanes scatter; ///< the sum of squared deviations from the mean
    FloatLanes inverse; ///< 1 / scatter, kept finite where the scatter is 0
} IndexStats;

LANES_INLINE Lanes sum_samples(const Pairs samples[NB_PAIRS])
{
    Lanes sum = { 0 };

    UNROLLED
    for (int i = 0; i < NB_PAIRS; i += 2)
        sum += pairs_sum(samples[i] + samples[i + 1]);
    return sum;
}

LANES_INLINE void find_range(Lanes *low, Lanes *high, const Pairs samples[NB_PAIRS])
{
    Pairs lows = samples[0], highs = samples[0];

    UNROLLED
    for (int i = 1; i < NB_PAIRS; i++) {
        lows  = pairs_min(lows,  samples[i]);
        highs = pairs_max(highs, samples[i]);
    }
    *low  = pairs_lower(lows);
    *high = pairs_higher(highs);
}

LANES_INLINE void set_projection_range(Projection *proj, Lanes low, Lanes high)
{
    proj->low   = to_float(low);
    proj->range = to_float(lanes_max(high - low, splat(1)));
}

/** @param origin the position that maps to index 0 */
LANES_INLINE void init_index_map(IndexMap *map, FloatLanes origin, FloatLanes indices_per_unit)
{
    const FloatLanes factor = float_round(float_min(indices_per_unit * (float)(32768 << INDEX_FRAC_BITS),
                                                    float_splat(INT16_MAX)));

    map->factor = in_both_halves(to_int(factor));
    map->offset = in_both_halves(round_to_int(float_splat(((1 << INDEX_FRAC_BITS) - 1) * 0.5f) -
                                              origin * factor * 0x1p-15f));
}

/** Map positions to indices as if the endpoints lay at the insets low and high; see Insets. */
LANES_INLINE void inset_index_map(IndexMap *map, const Projection *proj, FloatLanes low, FloatLanes high, int max_index)
{
    init_index_map(map, proj->low + proj->range * low, float_splat(max_index) / (proj->range * (1.0f - low - high)));
}

/** The nearest index to a position. It may be negative or above max_index. */
LANES_INLINE Pairs unclipped_index(const IndexMap *map, Pairs position)
{
    return pairs_wrapping_add(pairs_scale(position, map->factor), map->offset) >> INDEX_FRAC_BITS;
}

LANES_INLINE Pairs nearest_index(const IndexMap *map, Pairs position, int max_index)
{
    return pairs_clip(unclipped_index(map, position), 0, max_index);
}

LANES_INLINE void add_indices(IndexSums *sums, Pairs indices)
{
    sums->indices += indices;
    sums->squares += indices * indices;
}

/** @param inv_count 1 / the number of pixels */
LANES_INLINE void get_index_stats(IndexStats *stats, const IndexSums *sums, FloatLanes inv_count)
{
    stats->total   = to_float(pairs_sum(sums->indices));
    stats->mean    = stats->total * inv_count;
    stats->scatter = to_float(pairs_sum(sums->squares)) - stats->total * stats->mean;
    stats->inverse = 1.0f / float_max(stats->scatter, float_splat(0x1p-2f));
}

#endif /* AVCODEC_TEXTURE_ENC_INDICES_TEMPLATE_C */
