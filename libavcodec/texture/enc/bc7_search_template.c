/*
 * Texture encoding: the search among BC7's modes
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

#ifndef AVCODEC_TEXTURE_ENC_BC7_SEARCH_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC7_SEARCH_TEMPLATE_C

#include "bc7_fit_template.c"
#include "dsp.h"

#define BC7_MAX_TRIALS 7
#define BC7_MAX_RANKED 8

/** One step of a preset's search. */
typedef struct BC7Trial {
    uint8_t    mode;
    uint8_t    nb_choices;  ///< partitions, or rotations and selectors, to try
    LineEffort effort;
    uint8_t    good_enough; ///< a block with no more squared error than this skips the step
} BC7Trial;

/* Modes 0 to 3 have no alpha. Each list ends with an empty trial. */
static const BC7Trial bc7_opaque_plans[][BC7_MAX_TRIALS + 1] = {
    [TEXTURE_PRESET_FAST] = {
        { 6, 1, { 1, 1 } }, { 1, 1, { 1, 1 }, 48 },
    },
    [TEXTURE_PRESET_NORMAL] = {
        { 6, 1, { 1, 1 } }, { 1, 1, { 2, 1 }, 8 }, { 3, 1, { 1, 1 }, 8 },
    },
    [TEXTURE_PRESET_BEST] = {
        { 6, 1, { 7, 2 } }, { 1, 6, { 5, 1 } }, { 3, 4, { 3, 1 } }, { 0, 3, { 3, 1 } },
        { 2, 2, { 2, 1 } }, { 4, 8, { 2, 1 } }, { 5, 4, { 2, 1 } },
    },
};

static const BC7Trial bc7_alpha_plans[][BC7_MAX_TRIALS + 1] = {
    [TEXTURE_PRESET_FAST] = {
        { 6, 1, { 1, 1 } }, { 5, 1, { 1, 1 } }, { 4, 2, { 1, 1 } },
    },
    [TEXTURE_PRESET_NORMAL] = {
        { 6, 1, { 1, 1 } }, { 5, 1, { 1, 1 } }, { 4, 2, { 2, 1 } }, { 7, 1, { 1, 1 }, 64 },
    },
    [TEXTURE_PRESET_BEST] = {
        { 6, 1, { 7, 2 } }, { 5, 4, { 3, 2 } }, { 4, 8, { 3, 2 } }, { 7, 6, { 3, 1 } },
    },
};

/** BC7Fields for each lane. */
typedef struct BC7Choice {
    Lanes      mode, partition, rotation, selector;
    Lanes      endpoints[3][2];
    Lanes      indices[2][2];
    FloatLanes error;
} BC7Choice;

typedef struct BC7Search {
    FloatLanes      pixels[4][BPTC_PIXELS];
    Subset          whole;
    PartitionScores scores;
    int             nb_partitions;  ///< to consider
    int             scored_subsets; ///< what scores holds, or 0
    int             opaque;         ///< whether the current plan is for opaque blocks
    Lanes           active;         ///< the lanes that the current trial may change
    BC7Choice       best;
} BC7Search;

LANES_INLINE void add_line(BC7Choice *choice, const LineFit *fit, int subset, int index_set)
{
    UNROLLED
    for (int i = 0; i < 2; i++) {
        choice->endpoints[subset][i]  |= fit->endpoints[i];
        choice->indices[index_set][i] |= fit->indices[i];
    }
    choice->error += fit->error;
}

LANES_FUNC void keep_better_bc7(BC7Search *s, const BC7Choice *choice)
{
    BC7Choice *best = &s->best;
    Lanes better    = s->active & (choice->error < best->error);

    best->mode      = pick(better, choice->mode,      best->mode);
    best->partition = pick(better, choice->partition, best->partition);
    best->rotation  = pick(better, choice->rotation,  best->rotation);
    best->selector  = pick(better, choice->selector,  best->selector);
    best->error     = float_pick(better, choice->error, best->error);
    for (int i = 0; i < 2; i++) {
        for (int subset = 0; subset < 3; subset++)
            best->endpoints[subset][i] = pick(better, choice->endpoints[subset][i], best->endpoints[subset][i]);
        for (int set = 0; set < 2; set++)
            best->indices[set][i] = pick(better, choice->indices[set][i], best->indices[set][i]);
    }
}

/**
 * The block's mean colour in mode 5. Index 1 between two neighbouring 7-bit
 * codes gives each level that no code does, so a flat colour is exact.
 */
LANES_FUNC void fit_mean_color(LineFit *fit, const BC7Search *s)
{
    *fit = (LineFit){ .indices = { splat(0x11111111), splat(0x11111111) } };
    for (int c = 0; c < 3; c++) {
        FloatLanes sum = { 0 }, squares = { 0 }, mean;
        Lanes level, code;

        for (int i = 0; i < BPTC_PIXELS; i++) {
            sum     += s->pixels[c][i];
            squares += s->pixels[c][i] * s->pixels[c][i];
        }
        level = to_int(sum * 0x1p-4f + 0.5f);
        mean  = to_float(level);
        code  = level >> 1;
        fit->endpoints[0] |= code << 8 * c;
        fit->endpoints[1] |= (code + (level & 1) - (level >> 7)) << 8 * c;
        fit->error        += squares + mean * (mean * 16.0f - sum * 2.0f);
    }
}

/** Modes 4 and 5, where one channel has a line of its own. */
LANES_FUNC void try_separate_channel(BC7Search *s, const BC7Trial *trial, int rotation, int selector)
{
    const BC7Mode *mode = &ff_bc7_modes[trial->mode];
    const int apart     = (rotation + 3) % 4;
    BC7Choice choice    = { .mode = splat(trial->mode), .rotation = splat(rotation), .selector = splat(selector) };
    LineFormat three    = { .code_bits  = mode->color_bits,
                            .index_bits = selector ? mode->index2_bits : mode->index_bits };
    LineFormat one      = { .channels   = { s->pixels[apart] }, .slots = { 3 },
                            .code_bits  = mode->alpha_bits,
                            .index_bits = selector ? mode->index_bits : mode->index2_bits };
    LineFit fit;

    for (int i = 0; i < 3; i++) {
        int c = i + (i >= apart);

        three.channels[i] = s->pixels[c];
        three.slots[i]    = c == 3 ? apart : c;
    }
    (rotation ? fit_two_colors_alpha : fit_rgb)(&fit, &three, &s->whole, trial->effort);
    if (trial->mode == 5 && !rotation) {
        LineFit mean;

        fit_mean_color(&mean, s);
        keep_better_line(&fit, &mean);
    }
    add_line(&choice, &fit, 0, 0);
    (rotation ? fit_one_color : fit_alpha)(&fit, &one, &s->whole, trial->effort);
    add_line(&choice, &fit, 0, 1);
    keep_better_bc7(s, &choice);
}

/** The other modes, with a line for each subset. */
LANES_FUNC void try_partition(BC7Search *s, const BC7Trial *trial, Lanes partition)
{
    const BC7Mode *mode = &ff_bc7_modes[trial->mode];
    BC7Choice choice    = { .mode = splat(trial->mode), .partition = partition };
    LineFormat format   = {
        .channels   = { s->pixels[0], s->pixels[1], s->pixels[2], s->pixels[3] },
        .slots      = { 0, 1, 2, 3 },
        .code_bits  = mode->color_bits + mode->endpoint_pbits + mode->subset_pbits,
        .index_bits = mode->index_bits,
        .pbits      = mode->endpoint_pbits ? PBITS_EACH : mode->subset_pbits ? PBITS_SHARED : PBITS_NONE,
    };

    if (s->opaque && mode->alpha_bits) {
        format.pbits = PBITS_SET;
        for (int i = 0; i < mode->nb_subsets; i++)
            choice.endpoints[i][0] = choice.endpoints[i][1] = lanes_shl(splat(0xFF), 24);
    }
    for (int i = 0; i < mode->nb_subsets; i++) {
        Subset subset;
        LineFit fit;

        select_subset(&subset, mode->nb_subsets, partition, i);
        (s->opaque ? fit_rgb : fit_rgba)(&fit, &format, &subset, trial->effort);
        add_line(&choice, &fit, i, 0);
        if (!any_lane(s->active & (choice.error < s->best.error)))
            return;
    }
    keep_better_bc7(s, &choice);
}

LANES_FUNC av_noinline void score_bc7_partitions(BC7Search *s, const BC7Mode *mode)
{
    const FloatLanes *const channels[4] = { s->pixels[0], s->pixels[1], s->pixels[2], s->pixels[3] };

    if (mode->alpha_bits)
        score_partitions(&s->scores, channels, 2, s->nb_partitions, 4);
    else if (mode->nb_subsets == 2)
        score_partitions(&s->scores, channels, 2, s->nb_partitions, 3);
    else
        score_partitions(&s->scores, channels, 3, s->nb_partitions, 3);
    s->scored_subsets = mode->nb_subsets;
}

LANES_FUNC void run_bc7_trial(BC7Search *s, const BC7Trial *trial)
{
    const BC7Mode *mode = &ff_bc7_modes[trial->mode];
    Lanes ranking[BC7_MAX_RANKED];

    ranking[0] = splat(0);
    if (mode->nb_subsets > 1) {
        if (s->scored_subsets != mode->nb_subsets)
            score_bc7_partitions(s, mode);
        rank_partitions(ranking, trial->nb_choices, &s->scores,
                        FFMIN(s->nb_partitions, 1 << mode->partition_bits), mode->index_bits);
    }
    for (int i = 0; i < trial->nb_choices; i++) {
        if (mode->rotation_bits)
            try_separate_channel(s, trial, i >> mode->selector_bits, i & mode->selector_bits);
        else
            try_partition(s, trial, ranking[i]);
    }
}

LANES_FUNC void run_bc7_plan(BC7Search *s, enum TexturePreset preset, int opaque, Lanes lanes)
{
    const BC7Trial *plan = opaque ? bc7_opaque_plans[preset] : bc7_alpha_plans[preset];

    s->opaque         = opaque;
    s->scored_subsets = 0;
    for (const BC7Trial *trial = plan; trial->nb_choices; trial++) {
        s->active = lanes & (s->best.error > float_splat(trial->good_enough));
        if (any_lane(s->active))
            run_bc7_trial(s, trial);
    }
}

/** Start from the mean colour, for the lanes where alpha is the same all over. */
LANES_FUNC void start_bc7_search(BC7Search *s, Lanes alpha, Lanes even_alpha)
{
    LineFit mean;

    fit_mean_color(&mean, s);
    s->best = (BC7Choice){
        .mode      = splat(5),
        .endpoints = { { lanes_shl(alpha, 24), lanes_shl(alpha, 24) } },
        .error     = float_mask(~even_alpha, float_splat(HUGE_ERROR)),
    };
    add_line(&s->best, &mean, 0, 0);
    select_subset(&s->whole, 1, splat(0), 0);
}

LANES_FUNC void store_bc7_lane(uint8_t *dst, const BC7Choice *choice, int lane)
{
    BC7Fields fields = {
        .mode     = choice->mode[lane],     .partition = choice->partition[lane],
        .rotation = choice->rotation[lane], .selector  = choice->selector[lane],
    };

    for (int i = 0; i < 2; i++) {
        for (int subset = 0; subset < 3; subset++)
            fields.endpoints[subset][i] = choice->endpoints[subset][i][lane];
        fields.indices[i] = join_halves(choice->indices[i], lane);
    }
    ff_bc7_pack(dst, &fields);
}

LANES_INLINE Lanes pixel_byte(Lanes pixel, int index)
{
    return pixel >> 8 * (HAVE_BIGENDIAN ? 3 - index : index) & 0xFF;
}

/** Encode NB_LANES blocks. */
LANES_FUNC void encode_bc7_blocks(uint8_t *dst, const Lanes pixels[BPTC_PIXELS], enum TexturePreset preset)
{
    Lanes alpha, even_alpha = splat(-1), opaque;
    BC7Search s;

    alpha = pixel_byte(pixels[0], 3);
    for (int i = 0; i < BPTC_PIXELS; i++) {
        UNROLLED
        for (int c = 0; c < 4; c++)
            s.pixels[c][i] = to_float(pixel_byte(pixels[i], c) * (c == 3 ? ALPHA_SCALE : 1));
        even_alpha &= pixel_byte(pixels[i], 3) == alpha;
    }
    opaque = even_alpha & (alpha == 255);

    /* The second half are stripes and checks, which are seldom the best. */
    s.nb_partitions = preset == TEXTURE_PRESET_BEST ? BPTC_PARTITIONS : BPTC_PARTITIONS / 2;
    start_bc7_search(&s, alpha, even_alpha);
    run_bc7_plan(&s, preset, 1, opaque);
    run_bc7_plan(&s, preset, 0, ~opaque);
    for (int lane = 0; lane < NB_LANES; lane++)
        store_bc7_lane(dst + BPTC_BLOCK_SIZE * block_in_lane(lane), &s.best, lane);
}

#endif /* AVCODEC_TEXTURE_ENC_BC7_SEARCH_TEMPLATE_C */
