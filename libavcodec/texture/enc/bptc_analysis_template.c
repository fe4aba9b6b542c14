/*
 * Texture encoding: principal axes and partition ranking for BC6H and BC7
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
 * A partition divides a block's pixels into subsets. Each subset has a line: two
 * endpoints in colour space, with its palette interpolated between them. Fitting
 * all partitions would be slow, so they are ranked by an estimate of their error.
 */

#ifndef AVCODEC_TEXTURE_ENC_BPTC_ANALYSIS_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BPTC_ANALYSIS_TEMPLATE_C

#include "libavutil/common.h"

#include "libavcodec/texture/bptc_tables.h"
#include "bptc_pack.h"
#include "float_lanes.h"

#define MAX_CHANNELS 4
#define MAX_SEEDS    7

/** How hard to fit one line. The time grows with the product of the two fields. */
typedef struct LineEffort {
    uint8_t nb_seeds;  ///< initial index assignments to try, up to MAX_SEEDS; more can escape a local minimum
    uint8_t nb_passes; ///< rounds of fitting endpoints and reassigning indices from each seed
} LineEffort;

/** The pixels of one subset. Each lane may have a different partition. */
typedef struct Subset {
    Lanes      mask[BPTC_PIXELS]; ///< set in the lanes where the pixel belongs to the subset
    FloatLanes count;
} Subset;

/** The sums of the channels, and of their pairwise products, over some pixels. See triangle_index(). */
typedef struct Moments {
    FloatLanes sum[MAX_CHANNELS];
    FloatLanes product[MAX_CHANNELS * (MAX_CHANNELS + 1) / 2];
} Moments;

/** For each partition, how well its subsets are approximated by their principal axes. */
typedef struct PartitionScores {
    FloatLanes off_axis[BPTC_PARTITIONS]; ///< sum of squared distances from the axes
    FloatLanes on_axis[BPTC_PARTITIONS];  ///< sum of squared distances along the axes, from the means
} PartitionScores;

/** The position of element (a, b) of a symmetric matrix that is stored as its lower triangle. */
LANES_INLINE int triangle_index(int a, int b)
{
    return a > b ? a * (a + 1) / 2 + b : b * (b + 1) / 2 + a;
}

LANES_INLINE int triangle_size(int nb_channels)
{
    return triangle_index(nb_channels, 0);
}

/** Combine one lane's indices for pixels 0-7 and 8-15 into 64 bits. */
LANES_INLINE uint64_t join_halves(const Lanes halves[2], int lane)
{
    return (uint64_t)(uint32_t)halves[1][lane] << 32 | (uint32_t)halves[0][lane];
}

LANES_FUNC void select_subset(Subset *subset, int nb_subsets, const Lanes *partition, int index)
{
    Lanes members = { 0 }, count = { 0 };

    UNROLLED
    for (int lane = 0; lane < NB_LANES; lane++)
        members[lane] = ff_bptc_enc_subsets[nb_subsets - 1][(*partition)[lane]][index].members;
    UNROLLED
    for (int i = 0; i < BPTC_PIXELS; i++) {
        subset->mask[i] = lanes_shl(members, 31 - i) >> 31;
        count          -= subset->mask[i];
    }
    subset->count = to_float(count);
}

/**
 * The interpolation weight of the second endpoint for an index: the entry of ff_bptc_weights, divided by 64.
 *
 * @param weight_step 64 / the highest index
 */
LANES_INLINE FloatLanes index_weight(FloatLanes index, FloatLanes weight_step)
{
    return float_trunc(index * weight_step + 0.5f) * 0x1p-6f;
}

LANES_INLINE void add_pixel(Moments *m, const FloatLanes *const channels[], int pixel, Lanes mask,
                            int nb_channels)
{
    FloatLanes value[MAX_CHANNELS];

    UNROLLED
    for (int a = 0; a < nb_channels; a++) {
        value[a]   = float_mask(mask, channels[a][pixel]);
        m->sum[a] += value[a];
        UNROLLED
        for (int b = 0; b <= a; b++)
            m->product[triangle_index(a, b)] += value[a] * value[b];
    }
}

/** dst = a + sign * b */
LANES_INLINE void add_moments(Moments *dst, const Moments *a, int sign, const Moments *b, int nb_channels)
{
    UNROLLED
    for (int i = 0; i < nb_channels; i++)
        dst->sum[i] = sign > 0 ? a->sum[i] + b->sum[i] : a->sum[i] - b->sum[i];
    UNROLLED
    for (int i = 0; i < triangle_size(nb_channels); i++)
        dst->product[i] = sign > 0 ? a->product[i] + b->product[i] : a->product[i] - b->product[i];
}

/**
 * Compute the scatter matrix, which is the covariance matrix times the number of pixels.
 *
 * @return its trace
 */
LANES_INLINE FloatLanes get_scatter(FloatLanes scatter[], const Moments *m, FloatLanes inverse_count,
                                    int nb_channels)
{
    FloatLanes trace = { 0 };

    UNROLLED
    for (int a = 0; a < nb_channels; a++) {
        FloatLanes mean = m->sum[a] * inverse_count;

        UNROLLED
        for (int b = 0; b <= a; b++)
            scatter[triangle_index(a, b)] = m->product[triangle_index(a, b)] - mean * m->sum[b];
        trace = a ? trace + scatter[triangle_index(a, a)] : scatter[0];
    }
    return trace;
}

/** Find the principal axis by power iteration. Its length is at most about 1, and 0 for a flat subset. */
LANES_INLINE void find_principal_axis(FloatLanes axis[], const Moments *m, FloatLanes count, int nb_channels)
{
    FloatLanes scatter[FF_ARRAY_ELEMS(m->product)];
    FloatLanes trace        = get_scatter(scatter, m, 1.0f / count, nb_channels);
    FloatLanes scale        = float_mask(trace > 0x1p-4f, float_ratio(float_splat(1), trace));
    FloatLanes max_variance = float_splat(-HUGE_ERROR);

    UNROLLED
    for (int i = 0; i < triangle_size(nb_channels); i++)
        scatter[i] = float_clip(scatter[i] * scale, -1, 1);
    UNROLLED
    for (int a = 0; a < nb_channels; a++) {
        Lanes wider = scatter[triangle_index(a, a)] > max_variance;

        max_variance = float_max(scatter[triangle_index(a, a)], max_variance);
        UNROLLED
        for (int b = 0; b < nb_channels; b++)
            axis[b] = a ? float_pick(wider, scatter[triangle_index(a, b)], axis[b]) : scatter[triangle_index(a, b)];
    }
    UNROLLED
    for (int round = 0; round < 2; round++) {
        FloatLanes next[MAX_CHANNELS] = { 0 };

        UNROLLED
        for (int a = 0; a < nb_channels; a++) {
            UNROLLED
            for (int b = 0; b < nb_channels; b++)
                next[a] += scatter[triangle_index(a, b)] * axis[b];
        }
        UNROLLED
        for (int a = 0; a < nb_channels; a++)
            axis[a] = next[a];
    }
}

/**
 * Project a subset's pixels on their principal axis, scaled to the range 0 to 1. Pixels outside the subset get
 * arbitrary finite positions.
 */
LANES_INLINE void project_on_principal_axis(FloatLanes positions[BPTC_PIXELS], const FloatLanes *const channels[],
                                            const Subset *subset, int nb_channels)
{
    FloatLanes low = float_splat(HUGE_ERROR), high = -low, axis[MAX_CHANNELS] = { float_splat(1) }, scale;

    if (nb_channels > 1) {
        Moments m = { 0 };

        for (int i = 0; i < BPTC_PIXELS; i++)
            add_pixel(&m, channels, i, subset->mask[i], nb_channels);
        find_principal_axis(axis, &m, subset->count, nb_channels);
    }
    for (int i = 0; i < BPTC_PIXELS; i++) {
        FloatLanes outside  = float_mask(~subset->mask[i], float_splat(HUGE_ERROR));
        FloatLanes position = channels[0][i] * axis[0];

        UNROLLED
        for (int c = 1; c < nb_channels; c++)
            position += channels[c][i] * axis[c];
        positions[i] = position;
        low          = float_min(low,  position + outside);
        high         = float_max(high, position - outside);
    }
    scale = float_ratio(float_splat(1), high - low);
    for (int i = 0; i < BPTC_PIXELS; i++)
        positions[i] = (positions[i] - low) * scale;
}

/** The initial index for a position on the axis. Seeds differ in which indices the outermost pixels get. */
LANES_INLINE FloatLanes seed_index(FloatLanes position, FloatLanes max_index, int seed)
{
    /* How many indices inside each end of the palette the outermost pixels go. Negative values clip them. */
    static const struct {
        float low, high;
    } insets[MAX_SEEDS] = {
        { .low =  0,    .high =  0    },
        { .low =  1,    .high =  0    },
        { .low =  0,    .high =  1    },
        { .low = -0.5f, .high = -0.5f },
        { .low =  1,    .high =  1    },
        { .low =  0.5f, .high = -0.5f },
        { .low = -0.5f, .high =  0.5f },
    };
    FloatLanes low = float_splat(insets[seed].low), high = max_index - float_splat(insets[seed].high);

    return float_trunc(float_min(float_max(position * (high - low) + (low + 0.5f), float_splat(0)), max_index));
}

/**
 * Add a subset to a partition's score. The spread along the principal axis is the scatter matrix's largest
 * eigenvalue x, and the spread off it is about the second largest, y. Their sum is about the trace, and their
 * product about the sum of the principal 2x2 minors. For any subset that fits a line well y is small, so
 * minors / trace approximates it without finding the axis.
 */
LANES_INLINE void score_subset(FloatLanes *off_axis, FloatLanes *on_axis, const Moments *m,
                               const BPTCSubset *subset, int nb_channels)
{
    FloatLanes scatter[FF_ARRAY_ELEMS(m->product)], minors = { 0 }, diagonal_sum, second_eigen;
    FloatLanes trace = get_scatter(scatter, m, float_splat(subset->inverse_count), nb_channels);

    diagonal_sum = scatter[0];
    UNROLLED
    for (int a = 1; a < nb_channels; a++) {
        minors       += diagonal_sum * scatter[triangle_index(a, a)];
        diagonal_sum += scatter[triangle_index(a, a)];
        UNROLLED
        for (int b = 0; b < a; b++)
            minors -= scatter[triangle_index(a, b)] * scatter[triangle_index(a, b)];
    }
    second_eigen = float_ratio(minors, trace);
    *off_axis   += second_eigen;
    *on_axis    += trace - second_eigen;
}

LANES_INLINE void score_partitions(PartitionScores *scores, const FloatLanes *const channels[],
                                   int nb_subsets, int nb_partitions, int nb_channels)
{
    Moments rows[4][16], block = { 0 }; /* the moments of all 16 combinations of pixels in each row */

    for (int y = 0; y < 4; y++) {
        add_moments(&rows[y][0], &block, -1, &block, nb_channels);
        for (int x = 0; x < 4; x++) {
            Moments pixel = { 0 };

            add_pixel(&pixel, channels, 4 * y + x, splat(-1), nb_channels);
            for (int left = 0; left < 1 << x; left++)
                add_moments(&rows[y][1 << x | left], &rows[y][left], 1, &pixel, nb_channels);
        }
        add_moments(&block, &block, 1, &rows[y][15], nb_channels);
    }

    for (int partition = 0; partition < nb_partitions; partition++) {
        const BPTCSubset *subsets = ff_bptc_enc_subsets[nb_subsets - 1][partition];
        FloatLanes off_axis = { 0 }, on_axis = { 0 };
        Moments rest, part;

        UNROLLED
        for (int subset = 1; subset < nb_subsets; subset++) {
            unsigned members = subsets[subset].members;

            UNROLLED
            for (int y = 1; y < 4; y++)
                add_moments(&part, y > 1 ? &part : &rows[0][members & 15], 1,
                            &rows[y][members >> 4 * y & 15], nb_channels);
            add_moments(&rest, subset > 1 ? &rest : &block, -1, &part, nb_channels);
            score_subset(&off_axis, &on_axis, &part, &subsets[subset], nb_channels);
        }
        score_subset(&off_axis, &on_axis, &rest, &subsets[0], nb_channels);
        scores->off_axis[partition] = off_axis;
        scores->on_axis[partition]  = on_axis;
    }
}

/** List the nb_wanted partitions with the lowest estimated error, best first. */
LANES_FUNC void rank_partitions(Lanes *ranking, int nb_wanted, const PartitionScores *scores,
                                int nb_partitions, int index_bits)
{
    /* The fraction of the spread along the axis that remains as error once positions are rounded to indices. */
    FloatLanes index_noise = float_splat(index_bits == 2 ? 56 : 6) * 0x1p-10f;
    Lanes keys[BPTC_PARTITIONS], next = { 0 };

    for (int partition = 0; partition < nb_partitions; partition++) {
        FloatLanes error = scores->off_axis[partition] + scores->on_axis[partition] * index_noise;

        /* Positive floats sort like their bit patterns. The lowest bits are replaced by the partition number. */
        keys[partition] = (lanes_max((Lanes)error, splat(0)) & -BPTC_PARTITIONS) | partition;
    }
    for (int i = 0; i < nb_wanted; i++) {
        Lanes min_key = splat(INT32_MAX);

        /* Subtracting next wraps the keys that are already listed around to large values, so they are skipped. */
        for (int partition = 0; partition < nb_partitions; partition++)
            min_key = lanes_min(min_key, (keys[partition] - next) & INT32_MAX);
        ranking[i] = (next + min_key) & (BPTC_PARTITIONS - 1);
        next      += min_key + 1;
    }
}

#endif /* AVCODEC_TEXTURE_ENC_BPTC_ANALYSIS_TEMPLATE_C */
