/*
 * Texture encoding: BC1 and BC3 colour blocks for the ultrafast preset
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
 * Each block gets one least-squares fit, and no error is measured. Each stage runs over the whole strip before
 * the next begins, so that the CPU can work on the next group of blocks while one waits for a division.
 */

#ifndef AVCODEC_TEXTURE_ENC_BC1_ULTRAFAST_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC1_ULTRAFAST_TEMPLATE_C

#include "bc1_fit_template.c"
#include "load_store_template.c"

/* Below 1/8, so that the outermost pixels still round to indices 0 and 3, and no index needs clipping. */
#define ULTRAFAST_INSET 0.06f
/* A block whose projection has a smaller range than this is encoded as its mean colour. */
#define ULTRAFAST_FLAT_RANGE (6.5f * TEXTURE_CODE_UNIT)

/** The state of one group of blocks between the stages. */
typedef struct UltrafastFit {
    ColorBlock block;
    Pairs      factors[3];
    IndexMap   map;
    ColorSums  sums;
} UltrafastFit;

/**
 * Approximate the principal axis by the covariance of each channel with a luma-like blend of red and green.
 * Any blend works unless it is orthogonal to the true axis. The covariance is taken over the differences
 * between opposite pixels, which saves subtracting the mean.
 */
LANES_INLINE void ultrafast_axis(UltrafastFit *state)
{
    ColorBlock *block  = &state->block;
    DotSum products[3] = { 0 };
    FloatLanes axis[3];

    UNROLLED
    for (int i = 0; i < NB_PAIRS / 2; i++) {
        Pairs differences[3], blend;

        UNROLLED
        for (int c = 0; c < 3; c++)
            differences[c] = block->samples[c][i] - block->samples[c][NB_PAIRS - 1 - i];
        blend = (differences[1] + (differences[0] >> 1)) >> 1;
        UNROLLED
        for (int c = 0; c < 3; c++)
            add_dot(&products[c], differences[c], blend);
    }

    /* Add a small bias toward the grey axis, which takes over where the sums are 0, as in a symmetric block. */
    UNROLLED
    for (int c = 0; c < 3; c++) {
        axis[c]       = to_float(dot_total(&products[c])) + (float)(TEXTURE_CODE_UNIT * TEXTURE_CODE_UNIT);
        block->sum[c] = sum_samples(block->samples[c]);
    }
    scale_axis(state->factors, axis, COLOR_RGB4);
}

LANES_INLINE void ultrafast_project(UltrafastFit *state)
{
    project_block(&state->block, state->factors, COLOR_RGB4);
    inset_index_map(&state->map, &state->block.proj, float_splat(ULTRAFAST_INSET), float_splat(ULTRAFAST_INSET), 3);
}

LANES_INLINE void ultrafast_indices(UltrafastFit *state)
{
    Pairs indices[NB_PAIRS];

    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++)
        indices[i] = unclipped_index(&state->map, state->block.proj.positions[i]);
    measure_indices(&state->sums, &state->block, indices, COLOR_RGB4);
}

LANES_INLINE void ultrafast_endpoints(Lanes words[2], const UltrafastFit *state)
{
    const ColorSums *sums   = &state->sums;
    const Lanes is_flat     = state->block.proj.range < ULTRAFAST_FLAT_RANGE;
    const FloatLanes center = float_pick(is_flat, float_splat(1), sums->stats.mean) * float_splat(1.0f / 3);
    ColorFit fit;

    UNROLLED
    for (int c = 0; c < 3; c++) {
        FloatLanes mean  = quant_mean(&state->block, c);
        FloatLanes slope = float_pick(is_flat, mean - float_round(mean), sums->covariance[c] * sums->stats.inverse);
        FloatLanes span  = float_round(slope * 3.0f);
        FloatLanes first = float_round(mean - span * center);

        fit.endpoint[c][0] = float_clip(first,        0, max_quant(c));
        fit.endpoint[c][1] = float_clip(first + span, 0, max_quant(c));
    }
    fit.indices = pick(is_flat, splat(ALL_INDICES_1), sums->indices);
    pack_color(words, &fit, COLOR_RGB4);
}

/** Encode the 8 colour bytes of each block. block_size is 8 for BC1 and 16 for BC3. */
LANES_INLINE void encode_rgb_ultrafast(uint8_t *dst, int block_size, const TextureStrip *strip, int nb_blocks)
{
    UltrafastFit fits[TEXTURE_STRIP_BLOCKS / NB_LANES];
    const int nb_groups = (nb_blocks + NB_LANES - 1) / NB_LANES;

    for (int i = 0; i < nb_groups; i++) {
        const Group group = group_at(strip, i * NB_LANES, nb_blocks);

        UNROLLED
        for (int c = 0; c < 3; c++)
            load_channel(fits[i].block.samples[c], &group, c);
        ultrafast_axis(&fits[i]);
    }
    for (int i = 0; i < nb_groups; i++)
        ultrafast_project(&fits[i]);
    for (int i = 0; i < nb_groups; i++)
        ultrafast_indices(&fits[i]);
    for (int i = 0; i < nb_groups; i++) {
        const Group group = group_at(strip, i * NB_LANES, nb_blocks);
        Lanes words[2];

        ultrafast_endpoints(words, &fits[i]);
        store_words(dst + group.first * block_size, block_size, words, &group);
    }
}

#endif /* AVCODEC_TEXTURE_ENC_BC1_ULTRAFAST_TEMPLATE_C */
