/*
 * Texture encoding: the search among BC6H's partitions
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

#ifndef AVCODEC_TEXTURE_ENC_BC6H_SEARCH_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC6H_SEARCH_TEMPLATE_C

#include "bc6h_fit_template.c"
#include "dsp.h"

#define BC6H_PARTITIONS (1 << BC6H_PARTITION_BITS)
#define BC6H_FINEST_MODE 13 ///< one subset, with a base endpoint of 16 bits
#define HALF_INFINITY    0x7C00

typedef struct BC6HPreset {
    LineEffort one_subset, two_subsets;
    uint8_t    nb_partitions; ///< two-subset partitions to fit, best estimate first; each adds a full fit
} BC6HPreset;

static const BC6HPreset bc6h_presets[] = {
    [TEXTURE_PRESET_FAST] = {
        .one_subset    = { .nb_seeds = 1, .nb_passes = 1 },
        .two_subsets   = { .nb_seeds = 1, .nb_passes = 1 },
        .nb_partitions = 1,
    },
    [TEXTURE_PRESET_NORMAL] = {
        .one_subset    = { .nb_seeds = 1, .nb_passes = 2 },
        .two_subsets   = { .nb_seeds = 1, .nb_passes = 2 },
        .nb_partitions = 2,
    },
    [TEXTURE_PRESET_BEST] = {
        .one_subset    = { .nb_seeds = 5, .nb_passes = 2 },
        .two_subsets   = { .nb_seeds = 3, .nb_passes = 2 },
        .nb_partitions = 5,
    },
};

/** Convert the bits of a half float to the half form. NaN becomes 0, and infinity the largest finite value. */
LANES_INLINE Lanes sanitize_half(Lanes bits, int is_signed)
{
    Lanes magnitude = bits & 0x7FFF, negative = bits > 0x7FFF;

    magnitude = lanes_min(magnitude, splat(HALF_MAX)) & (magnitude <= HALF_INFINITY);
    return is_signed ? with_sign(magnitude, negative) : magnitude & ~negative;
}

/** Load NB_LANES consecutive blocks, one in each lane. */
LANES_FUNC void load_hdr_block(HDRBlock *block, const uint8_t *src, ptrdiff_t stride)
{
    Lanes peak = { 0 };

    for (int i = 0; i < BPTC_PIXELS; i++) {
        const uint16_t *pixel = (const uint16_t *)(src + (i >> 2) * stride) + 4 * (i & 3);

        for (int c = 0; c < 3; c++) {
            Lanes bits = { 0 };

            UNROLLED
            for (int lane = 0; lane < NB_LANES; lane++)
                bits[lane] = pixel[BPTC_PIXELS * lane + c];
            block->half[c][i] = sanitize_half(bits, block->is_signed);
            peak              = lanes_max(peak, lanes_abs(block->half[c][i]));
        }
    }

    /* The eye cannot see detail far below the brightest value, so the knee is 1/64 of the block's peak. It is
     * capped at 1/64, so that a highlight does not make the ordinary tones beside it count for nothing. */
    block->knee = float_clip(half_magnitude(peak) * 0x1p-6f, 0x1p-14f, 0x1p-6f);
    for (int c = 0; c < 3; c++) {
        for (int i = 0; i < BPTC_PIXELS; i++) {
            block->tone[c][i]     = half_to_tone(block, block->half[c][i]);
            block->relative[c][i] = block->tone[c][i] - block->tone[c][0];
        }
    }
}

/** Take the first pixel's colour as the initial candidate for the whole block. This is exact for a flat block. */
LANES_FUNC void start_bc6h_search(BC6HCandidate *best, const HDRBlock *block)
{
    *best = (BC6HCandidate){ .mode = splat(BC6H_FINEST_MODE) };
    for (int c = 0; c < 3; c++) {
        best->quant[0][c] = best->quant[1][c] = half_to_unq(block, block->half[c][0]);
        for (int i = 1; i < BPTC_PIXELS; i++)
            best->error += block->relative[c][i] * block->relative[c][i];
    }
}

LANES_FUNC void keep_better_bc6h(BC6HCandidate *best, const BC6HCandidate *cand)
{
    Lanes better = cand->error < best->error;

    best->mode      = pick(better, cand->mode,      best->mode);
    best->partition = pick(better, cand->partition, best->partition);
    best->error     = float_min(cand->error, best->error);
    for (int i = 0; i < 2; i++)
        best->indices[i] = pick(better, cand->indices[i], best->indices[i]);
    for (int i = 0; i < 4; i++)
        for (int c = 0; c < 3; c++)
            best->quant[i][c] = pick(better, cand->quant[i][c], best->quant[i][c]);
}

LANES_FUNC void try_hdr_partition(BC6HCandidate *best, const HDRBlock *block, int nb_subsets,
                                  const Lanes *partition, LineEffort effort)
{
    const int index_bits = nb_subsets == 1 ? 4 : 3;
    HDRSubset subsets[2];

    for (int i = 0; i < nb_subsets; i++) {
        select_subset(&subsets[i].pixels, nb_subsets, partition, i);
        for (int lane = 0; lane < NB_LANES; lane++)
            subsets[i].anchor[lane] = ff_bptc_enc_subsets[nb_subsets - 1][(*partition)[lane]][i].anchor;
    }
    for (int seed = 0; seed < effort.nb_seeds; seed++) {
        for (int pass = 0; pass < effort.nb_passes; pass++) {
            BC6HCandidate cand = { .partition = *partition };

            for (int i = 0; i < nb_subsets; i++) {
                if (pass)
                    refine_hdr_lines(&subsets[i], block);
                else
                    seed_hdr_lines(&subsets[i], block, index_bits, seed);
            }
            choose_hdr_mode(&cand, subsets, nb_subsets, block);
            for (int i = 0; i < nb_subsets; i++)
                assign_hdr_indices(&cand, &subsets[i], block, index_bits);
            keep_better_bc6h(best, &cand);
        }
    }
}

LANES_FUNC av_noinline void rank_hdr_partitions(Lanes *ranking, int nb_wanted, const HDRBlock *block)
{
    const FloatLanes *const channels[3] = { block->relative[0], block->relative[1], block->relative[2] };
    PartitionScores scores;

    score_partitions(&scores, channels, 2, BC6H_PARTITIONS, 3);
    rank_partitions(ranking, nb_wanted, &scores, BC6H_PARTITIONS, 3);
}

LANES_FUNC void store_bc6h_lane(uint8_t *dst, const BC6HCandidate *cand, int lane)
{
    BC6HFields fields = {
        .mode      = cand->mode[lane],
        .partition = cand->partition[lane],
        .indices   = join_halves(cand->indices, lane),
    };

    for (int i = 0; i < 4; i++)
        for (int c = 0; c < 3; c++)
            fields.endpoints[i][c] = cand->quant[i][c][lane];
    ff_bc6h_pack(dst, &fields);
}

/** Encode NB_LANES blocks. */
LANES_FUNC void encode_bc6h_blocks(uint8_t *dst, const uint8_t *src, ptrdiff_t stride,
                                   enum TexturePreset preset, int is_signed)
{
    const BC6HPreset *effort = &bc6h_presets[preset == TEXTURE_PRESET_ULTRAFAST ? TEXTURE_PRESET_FAST : preset];
    const Lanes no_partition = { 0 };
    Lanes ranking[BC6H_PARTITIONS];
    BC6HCandidate best;
    HDRBlock block;

    block.is_signed = is_signed;
    load_hdr_block(&block, src, stride);
    start_bc6h_search(&best, &block);
    if (any_lane(best.error > 0.0f)) {
        try_hdr_partition(&best, &block, 1, &no_partition, effort->one_subset);
        rank_hdr_partitions(ranking, effort->nb_partitions, &block);
        for (int i = 0; i < effort->nb_partitions; i++)
            try_hdr_partition(&best, &block, 2, &ranking[i], effort->two_subsets);
    }
    for (int lane = 0; lane < NB_LANES; lane++)
        store_bc6h_lane(dst + BPTC_BLOCK_SIZE * lane, &best, lane);
}

#endif /* AVCODEC_TEXTURE_ENC_BC6H_SEARCH_TEMPLATE_C */
