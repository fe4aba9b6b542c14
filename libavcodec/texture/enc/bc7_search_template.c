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
#include "bc7_presets.h"
#include "dsp.h"
#include "load_store_template.c"

/** One encoding of the block in each lane, with its error. The fields are those of BC7Fields. */
typedef struct BC7Candidate {
    Lanes      mode, partition, rotation, selector;
    Lanes      endpoints[3][2];
    Lanes      indices[2][2];
    FloatLanes error;
} BC7Candidate;

typedef struct BC7Search {
    FloatLanes      pixels[4][BPTC_PIXELS];
    Subset          whole;          ///< all 16 pixels
    PartitionScores scores;
    int             nb_partitions;  ///< how many partitions to rank
    int             scored_subsets; ///< the number of subsets for which scores is valid, or 0
    int             opaque;         ///< whether the current trials are those for opaque blocks
    Lanes           is_opaque;      ///< the lanes whose block has alpha 255 throughout
    Lanes           active;         ///< the lanes that the current trial may change
    BC7Candidate    best;
} BC7Search;

LANES_INLINE void add_line(BC7Candidate *cand, const LineFit *fit, int subset, int index_set)
{
    UNROLLED
    for (int i = 0; i < 2; i++) {
        cand->endpoints[subset][i]  |= fit->endpoints[i];
        cand->indices[index_set][i] |= fit->indices[i];
    }
    cand->error += fit->error;
}

LANES_FUNC void keep_better_bc7(BC7Search *s, const BC7Candidate *cand)
{
    BC7Candidate *best = &s->best;
    Lanes better       = s->active & (cand->error < best->error);

    best->mode      = pick(better, cand->mode,      best->mode);
    best->partition = pick(better, cand->partition, best->partition);
    best->rotation  = pick(better, cand->rotation,  best->rotation);
    best->selector  = pick(better, cand->selector,  best->selector);
    best->error     = float_pick(better, cand->error, best->error);
    for (int i = 0; i < 2; i++) {
        for (int subset = 0; subset < 3; subset++)
            best->endpoints[subset][i] = pick(better, cand->endpoints[subset][i], best->endpoints[subset][i]);
        for (int set = 0; set < 2; set++)
            best->indices[set][i] = pick(better, cand->indices[set][i], best->indices[set][i]);
    }
}

/**
 * Encode the block's mean colour in mode 5. Its 7-bit endpoints give only every other code value, but index 1
 * between two neighbouring endpoints gives the rest, so any flat colour is exact.
 */
LANES_FUNC void fit_mean_color(LineFit *fit, const BC7Search *s)
{
    *fit = (LineFit){ .indices = { splat(0x11111111), splat(0x11111111) } };
    for (int c = 0; c < 3; c++) {
        FloatLanes sum = { 0 };
        Lanes value, quant;

        for (int i = 0; i < BPTC_PIXELS; i++)
            sum += s->pixels[c][i];
        value = to_int(sum * 0x1p-4f + 0.5f);
        quant = value >> 1;
        fit->endpoints[0] |= quant << 8 * c;
        fit->endpoints[1] |= (quant + (value & 1) - (value >> 7)) << 8 * c;
        for (int i = 0; i < BPTC_PIXELS; i++)
            fit->error += (s->pixels[c][i] - to_float(value)) * (s->pixels[c][i] - to_float(value));
    }
}

/** Try mode 4 or 5, in which the channel chosen by the rotation has its own endpoints and indices. */
LANES_FUNC void try_separate_channel(BC7Search *s, const BC7Trial *trial, int rotation, int selector)
{
    const BC7Mode *mode = &ff_bc7_modes[trial->mode];
    const int separate  = (rotation + 3) % 4;
    BC7Candidate cand   = { .mode = splat(trial->mode), .rotation = splat(rotation), .selector = splat(selector) };
    LineFormat three    = { .quant_bits = mode->color_bits,
                            .index_bits = selector ? mode->index2_bits : mode->index_bits };
    LineFormat one      = { .channels   = { s->pixels[separate] }, .slots = { 3 },
                            .quant_bits = mode->alpha_bits,
                            .index_bits = selector ? mode->index_bits : mode->index2_bits };
    LineFit fit;

    for (int i = 0; i < 3; i++) {
        int c = i + (i >= separate);

        three.channels[i] = s->pixels[c];
        three.slots[i]    = c == 3 ? separate : c;
    }
    (rotation ? fit_two_colors_alpha : fit_rgb)(&fit, &three, &s->whole, trial->effort);
    if (trial->mode == 5 && !rotation) {
        LineFit mean;

        fit_mean_color(&mean, s);
        keep_better_line(&fit, &mean);
    }
    add_line(&cand, &fit, 0, 0);
    (rotation ? fit_one_color : fit_alpha)(&fit, &one, &s->whole, trial->effort);
    add_line(&cand, &fit, 0, 1);
    keep_better_bc7(s, &cand);
}

/** Try one partition in any other mode. Gives up as soon as no lane can beat its best candidate. */
LANES_FUNC void try_partition(BC7Search *s, const BC7Trial *trial, const Lanes *partition)
{
    const BC7Mode *mode = &ff_bc7_modes[trial->mode];
    BC7Candidate cand   = { .mode = splat(trial->mode), .partition = *partition };
    LineFormat format   = {
        .channels   = { s->pixels[0], s->pixels[1], s->pixels[2], s->pixels[3] },
        .slots      = { 0, 1, 2, 3 },
        .quant_bits = mode->color_bits + mode->endpoint_pbits + mode->subset_pbits,
        .index_bits = mode->index_bits,
        .pbits      = mode->endpoint_pbits ? PBITS_EACH : mode->subset_pbits ? PBITS_SHARED : PBITS_NONE,
    };

    if (s->opaque && mode->alpha_bits) {
        format.pbits = PBITS_SET;
        for (int i = 0; i < mode->nb_subsets; i++)
            cand.endpoints[i][0] = cand.endpoints[i][1] = lanes_shl(splat(0xFF), 24);
    }
    for (int i = 0; i < mode->nb_subsets; i++) {
        Subset subset;
        LineFit fit;

        select_subset(&subset, mode->nb_subsets, partition, i);
        (s->opaque ? fit_rgb : fit_rgba)(&fit, &format, &subset, trial->effort);
        add_line(&cand, &fit, i, 0);
        if (!any_lane(s->active & (cand.error < s->best.error)))
            return;
    }
    keep_better_bc7(s, &cand);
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
    Lanes ranking[BC7_MAX_CANDIDATES];

    ranking[0] = splat(0);
    if (mode->nb_subsets > 1) {
        if (s->scored_subsets != mode->nb_subsets)
            score_bc7_partitions(s, mode);
        rank_partitions(ranking, trial->nb_candidates, &s->scores,
                        FFMIN(s->nb_partitions, 1 << mode->partition_bits), mode->index_bits);
    }
    for (int i = 0; i < trial->nb_candidates; i++) {
        if (mode->rotation_bits)
            try_separate_channel(s, trial, i >> mode->selector_bits, i & mode->selector_bits);
        else
            try_partition(s, trial, &ranking[i]);
    }
}

LANES_FUNC void run_bc7_trials(BC7Search *s, const BC7Trial *trials, int opaque)
{
    s->opaque         = opaque;
    s->scored_subsets = 0;
    for (const BC7Trial *trial = trials; trial->nb_candidates; trial++) {
        s->active = (opaque ? s->is_opaque : ~s->is_opaque) & (s->best.error > float_splat(trial->skip_error));
        if (any_lane(s->active))
            run_bc7_trial(s, trial);
    }
}

LANES_FUNC void run_bc7_modes(BC7Search *s, const BC7ModeList *modes)
{
    s->nb_partitions = modes->nb_partitions;
    run_bc7_trials(s, modes->opaque,     1);
    run_bc7_trials(s, modes->with_alpha, 0);
}

LANES_FUNC void load_bc7_pixels(BC7Search *s, const Group *group)
{
    for (int c = 0; c < 4; c++) {
        const FloatLanes scale = float_splat(c < 3 ? 1.0f / TEXTURE_CODE_UNIT : ALPHA_SCALE);
        Pairs samples[NB_PAIRS];

        load_channel(samples, group, c);
        for (int i = 0; i < NB_PAIRS; i++) {
            /* Alpha is rounded to whole code values, so that 0 and 255 can be recognised. */
            Pairs pair = c < 3 ? samples[i] : (samples[i] + TEXTURE_CODE_UNIT / 2) >> TEXTURE_FRACTION_BITS;

            s->pixels[c][2 * i +  HAVE_BIGENDIAN] = to_float(low_half(pair))  * scale;
            s->pixels[c][2 * i + !HAVE_BIGENDIAN] = to_float(high_half(pair)) * scale;
        }
    }
}

/** Load a group, and take the mean colour as the initial candidate for the blocks with constant alpha. */
LANES_FUNC void start_bc7_search(BC7Search *s, const Group *group)
{
    const Lanes no_partition = { 0 };
    Lanes flat_alpha = splat(-1), alpha;
    LineFit mean;

    load_bc7_pixels(s, group);
    for (int i = 1; i < BPTC_PIXELS; i++)
        flat_alpha &= s->pixels[3][i] == s->pixels[3][0];
    alpha        = to_int(s->pixels[3][0] * (1.0f / ALPHA_SCALE));
    s->is_opaque = flat_alpha & (alpha == 255);

    fit_mean_color(&mean, s);
    s->best = (BC7Candidate){
        .mode      = splat(5),
        .endpoints = { { lanes_shl(alpha, 24), lanes_shl(alpha, 24) } },
        .error     = float_mask(~flat_alpha, float_splat(HUGE_ERROR)),
    };
    add_line(&s->best, &mean, 0, 0);
    select_subset(&s->whole, 1, &no_partition, 0);
}

LANES_FUNC void store_bc7_lane(uint8_t *dst, const BC7Candidate *cand, int lane)
{
    BC7Fields fields = {
        .mode     = cand->mode[lane],     .partition = cand->partition[lane],
        .rotation = cand->rotation[lane], .selector  = cand->selector[lane],
    };

    for (int i = 0; i < 2; i++) {
        for (int subset = 0; subset < 3; subset++)
            fields.endpoints[subset][i] = cand->endpoints[subset][i][lane];
        fields.indices[i] = join_halves(cand->indices[i], lane);
    }
    ff_bc7_pack(dst, &fields);
}

/** The blocks of a strip that need a second search, packed together so that they fill the vector lanes. */
typedef struct RetryBlocks {
    TextureStrip strip;
    float        errors[TEXTURE_STRIP_BLOCKS];  ///< from the first search, which the second must beat
    uint8_t      origins[TEXTURE_STRIP_BLOCKS]; ///< each block's position in the original strip
    int          count;
} RetryBlocks;

static void add_retry_block(RetryBlocks *retries, const TextureStrip *strip, int block, float error)
{
    for (int c = 0; c < 4; c++)
        for (int y = 0; y < 4; y++)
            AV_COPY64(&retries->strip.samples[c][y][4 * retries->count], &strip->samples[c][y][4 * block]);
    retries->errors[retries->count]    = error;
    retries->origins[retries->count++] = block;
}

LANES_FUNC void retry_blocks(uint8_t *dst, BC7Search *s, const RetryBlocks *retries, const BC7ModeList *modes)
{
    for (int first = 0; first < retries->count; first += NB_LANES) {
        const Group group = group_at(&retries->strip, first, retries->count);
        FloatLanes errors = { 0 };

        for (int lane = 0; lane < NB_LANES; lane++)
            if (block_in_lane(lane) < group.nb_blocks)
                errors[lane] = retries->errors[first + block_in_lane(lane)];
        start_bc7_search(s, &group);
        s->best.error = errors;
        run_bc7_modes(s, modes);
        for (int lane = 0; lane < NB_LANES; lane++)
            if (block_in_lane(lane) < group.nb_blocks && s->best.error[lane] < errors[lane])
                store_bc7_lane(dst + BPTC_BLOCK_SIZE * retries->origins[first + block_in_lane(lane)], &s->best, lane);
    }
}

LANES_FUNC void encode_bc7_strip(uint8_t *dst, const TextureStrip *strip, int nb_blocks, enum TexturePreset preset)
{
    const BC7Preset *searches = &bc7_presets[preset];
    RetryBlocks retries;
    BC7Search s;

    retries.count = 0;
    for (int first = 0; first < nb_blocks; first += NB_LANES) {
        const Group group = group_at(strip, first, nb_blocks);

        start_bc7_search(&s, &group);
        run_bc7_modes(&s, searches->first);
        for (int lane = 0; lane < NB_LANES; lane++) {
            const int block = first + block_in_lane(lane);

            if (block >= nb_blocks)
                continue;
            store_bc7_lane(dst + BPTC_BLOCK_SIZE * block, &s.best, lane);
            if (searches->retry && s.best.error[lane] > searches->retry_error)
                add_retry_block(&retries, strip, block, s.best.error[lane]);
        }
    }
    retry_blocks(dst, &s, &retries, searches->retry);
    leave_lanes();
}

#endif /* AVCODEC_TEXTURE_ENC_BC7_SEARCH_TEMPLATE_C */
