/*
 * Heptafon encoder: choosing a sector's rotation and modes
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
 * The search is a beam search on two tiers. The outer one, in this file, keeps a few sequences of modes (mode
 * paths). Each of those holds a beam of paths for each channel, which beam.c extends.
 *
 * For each unit, every mode path is extended in each promising mode by a quick search from its best paths. The
 * best of these candidates are refined with a wider search, and the survivors go on to the next unit. At the
 * end of the sector, the cheapest is traced back to get the codes.
 *
 * All arithmetic is on integers and within one sector, so the result does not depend on the CPU or on threads.
 */

#include <string.h>

#include "libavutil/common.h"

#include "search.h"

/* A greedy search, used only to compare rotations. */
static const HeptafonEffort quick_effort = {
    .mode_margin = 100, .scales = 2, .settings = 1, .paths = 1, .refined = 1, .mode_paths = 1,
};

static const uint8_t rotation_signals[HEPTAFON_ROTATIONS][HEPTAFON_CHANNELS] = {
    [HEPTAFON_MID]   = { HEPTAFON_SIGNAL_MID,   HEPTAFON_SIGNAL_SIDE  },
    [HEPTAFON_SIDE]  = { HEPTAFON_SIGNAL_SIDE,  HEPTAFON_SIGNAL_MID   },
    [HEPTAFON_LEFT]  = { HEPTAFON_SIGNAL_LEFT,  HEPTAFON_SIGNAL_RIGHT },
    [HEPTAFON_RIGHT] = { HEPTAFON_SIGNAL_RIGHT, HEPTAFON_SIGNAL_LEFT  },
};

/** The rotation and unit that are being searched, and with what effort. */
typedef struct SearchPos {
    int rotation;
    int unit;
    const HeptafonEffort *effort;
} SearchPos;

static const HeptafonSignal *channel_signal(const HeptafonSearch *s, int rotation, int ch)
{
    return &s->signal[rotation_signals[rotation][ch]];
}

/** Convert a squared error in X and Y to the squared error in left and right. */
static int64_t stereo_cost(const HeptafonSearch *s, int rotation, int64_t cost)
{
    if (rotation == HEPTAFON_LEFT || rotation == HEPTAFON_RIGHT)
        return cost;
    /* An error in mid or side reaches both channels. Where left + right is odd, one of them is also off by 1. */
    return 2 * cost + s->odd_sums;
}

static int64_t total_cost(const HeptafonModePath *modes)
{
    return modes->beam[HEPTAFON_X].path[0].cost + modes->beam[HEPTAFON_Y].path[0].cost;
}

static void init_mode_path(const HeptafonSearch *s, HeptafonModePath *modes, int rotation)
{
    for (int ch = 0; ch < HEPTAFON_CHANNELS; ch++) {
        const int32_t *x = channel_signal(s, rotation, ch)->sample;

        modes->beam[ch].count   = 1;
        modes->beam[ch].path[0] = (HeptafonPath){ .state.history = { x[2], x[1], x[0] } };
    }
}

static void set_target(const HeptafonSearch *s, HeptafonTarget *target, SearchPos pos, int mode, int ch)
{
    const HeptafonSignal *signal = channel_signal(s, pos.rotation, ch);
    HeptafonCoding coding = ff_heptafon_codings[mode][ch];
    int codes = 1 << (coding.high_bits + coding.low_bits);

    memcpy(target->sample, &signal->sample[HEPTAFON_RAW_SAMPLES + pos.unit * HEPTAFON_UNIT_SAMPLES],
           sizeof(target->sample));
    memcpy(target->knot, &signal->knot[pos.unit * HEPTAFON_HALF_UNIT], sizeof(target->knot));
    target->shaping  = signal->shaping[pos.unit];
    target->min_code = -(codes / 2);
    target->max_code = (codes - 1) / 2;
}

static void init_stage(const HeptafonSearch *s, HeptafonStage *stage, SearchPos pos,
                       const HeptafonModePath *from, HeptafonModePath *to, int ch)
{
    stage->kernels   = &s->kernels;
    stage->from      = &from->beam[ch];
    stage->to        = &to->beam[ch];
    stage->width     = pos.effort->paths;
    stage->half_rate = ff_heptafon_codings[to->mode][ch].half_rate;
    stage->residuals = &channel_signal(s, pos.rotation, ch)->residuals[pos.unit][stage->half_rate];
    stage->can_ride  = ch == HEPTAFON_X;
    set_target(s, &stage->target, pos, to->mode, ch);
}

static int64_t estimate_mode(const HeptafonSearch *s, SearchPos pos, int mode)
{
    int64_t estimate = 0;

    for (int ch = 0; ch < HEPTAFON_CHANNELS; ch++)
        estimate += ff_heptafon_estimate_cost(channel_signal(s, pos.rotation, ch), pos.unit,
                                              ff_heptafon_codings[mode][ch]);
    return estimate;
}

static int64_t estimate_rotation(const HeptafonSearch *s, int rotation)
{
    int64_t total = 0;

    for (SearchPos pos = { rotation }; pos.unit < HEPTAFON_UNITS; pos.unit++) {
        int64_t lowest = INT64_MAX;

        for (int mode = 0; mode < HEPTAFON_MODES; mode++) {
            int64_t estimate = estimate_mode(s, pos, mode);

            lowest = FFMIN(lowest, estimate);
        }
        total += lowest;
    }
    return stereo_cost(s, rotation, total);
}

static int within_margin(int64_t estimate, int64_t lowest, int percentage)
{
    return percentage == HEPTAFON_NO_MARGIN || estimate * 100 <= lowest * (100 + percentage);
}

/**
 * Make a candidate: extend the parent of modes through this unit, in the mode that modes names.
 *
 * @return 0 if the candidate was abandoned, because coding Y alone already took its cost to the limit
 */
static int extend_mode_path(const HeptafonSearch *s, HeptafonModePath *modes, SearchPos pos, int64_t limit)
{
    const HeptafonModePath *from = &s->mode_paths[pos.unit][modes->parent];

    for (int ch = HEPTAFON_Y; ch >= HEPTAFON_X; ch--) {
        HeptafonStage stage;

        init_stage(s, &stage, pos, from, modes, ch);
        stage.width = pos.effort->settings;
        ff_heptafon_try_settings(&stage, pos.effort->scales);
        if (ch == HEPTAFON_Y && stage.to->path[0].cost + from->beam[HEPTAFON_X].path[0].cost >= limit)
            return 0;
    }
    return 1;
}

/** The cost at or above which a candidate is dropped, given the cost of the best one. */
static int64_t prune_threshold(const HeptafonSearch *s, SearchPos pos, int64_t best)
{
    /* If several candidates are refined, allow a margin of what this unit has cost the best one. Refinement
     * and later units can make up that much. */
    return pos.effort->refined > 1 ? 2 * best - total_cost(&s->mode_paths[pos.unit][0]) : best;
}

/** Extend each of the nb_mode_paths mode paths in each promising mode, and return the number of candidates. */
static int list_candidates(HeptafonSearch *s, HeptafonModePath **list, SearchPos pos, int nb_mode_paths)
{
    int64_t estimate[HEPTAFON_MODES], lowest = INT64_MAX, limit = INT64_MAX;
    int count = 0;

    /* 6BIT gives Y no bits, and the resulting error is hard to estimate. So 6BIT is always tried, but last,
     * when a tight limit lets it be abandoned after the quick trial of Y. */
    for (int mode = HEPTAFON_6BIT + 1; mode < HEPTAFON_MODES; mode++) {
        estimate[mode] = estimate_mode(s, pos, mode);
        lowest         = FFMIN(lowest, estimate[mode]);
    }
    for (int i = 1; i <= HEPTAFON_MODES; i++) {
        int mode = i % HEPTAFON_MODES;

        if (mode != HEPTAFON_6BIT && !within_margin(estimate[mode], lowest, pos.effort->mode_margin))
            continue;
        for (int parent = 0; parent < nb_mode_paths; parent++) {
            HeptafonModePath *modes = &s->candidates[count];

            modes->parent = parent;
            modes->mode   = mode;
            if (extend_mode_path(s, modes, pos, limit)) {
                list[count++] = modes;
                limit = FFMIN(limit, prune_threshold(s, pos, total_cost(modes)));
            }
        }
    }
    return count;
}

/** Widen a candidate's beams with the parent's other paths and, if the effort allows, with flipped codes. */
static void refine_candidate(const HeptafonSearch *s, HeptafonModePath *modes, SearchPos pos)
{
    for (int ch = 0; ch < HEPTAFON_CHANNELS && pos.effort->paths > 1; ch++) {
        HeptafonStage stage;

        init_stage(s, &stage, pos, &s->mode_paths[pos.unit][modes->parent], modes, ch);
        ff_heptafon_try_parents(&stage, pos.effort->settings);
        if (pos.effort->flips)
            ff_heptafon_try_flips(&stage);
    }
}

/** Sort the candidates by cost, and return how many of them, up to max_count, are worth keeping. */
static int sort_and_prune(const HeptafonSearch *s, HeptafonModePath **mode_paths, int count, int max_count,
                          SearchPos pos)
{
    int64_t limit;

    /* An insertion sort is stable, unlike qsort(), so ties are resolved the same way on every platform. */
    for (int i = 1; i < count; i++)
        for (int k = i; k > 0 && total_cost(mode_paths[k]) < total_cost(mode_paths[k - 1]); k--)
            FFSWAP(HeptafonModePath *, mode_paths[k], mode_paths[k - 1]);

    limit = prune_threshold(s, pos, total_cost(mode_paths[0]));
    count = FFMIN(count, max_count);
    while (count > 1 && total_cost(mode_paths[count - 1]) >= limit)
        count--;
    return count;
}

static void copy_mode_path(HeptafonModePath *dst, const HeptafonModePath *src)
{
    dst->mode   = src->mode;
    dst->parent = src->parent;
    for (int ch = 0; ch < HEPTAFON_CHANNELS; ch++) {
        dst->beam[ch].count = src->beam[ch].count;
        memcpy(dst->beam[ch].path, src->beam[ch].path, src->beam[ch].count * sizeof(HeptafonPath));
    }
}

/** Extend nb_mode_paths mode paths through one unit, and return the number of survivors. */
static int search_unit(HeptafonSearch *s, SearchPos pos, int nb_mode_paths)
{
    HeptafonModePath *mode_paths[FF_ARRAY_ELEMS(s->candidates)];
    int count = list_candidates(s, mode_paths, pos, nb_mode_paths);

    count = sort_and_prune(s, mode_paths, count, pos.effort->refined, pos);
    for (int i = 0; i < count; i++)
        refine_candidate(s, mode_paths[i], pos);

    count = sort_and_prune(s, mode_paths, count, pos.effort->mode_paths, pos);
    for (int i = 0; i < count; i++)
        copy_mode_path(&s->mode_paths[pos.unit + 1][i], mode_paths[i]);
    return count;
}

static int64_t search_rotation(HeptafonSearch *s, int rotation, const HeptafonEffort *effort)
{
    SearchPos pos     = { rotation, 0, effort };
    int nb_mode_paths = 1;

    init_mode_path(s, &s->mode_paths[0][0], rotation);
    for (; pos.unit < HEPTAFON_UNITS; pos.unit++)
        nb_mode_paths = search_unit(s, pos, nb_mode_paths);
    return stereo_cost(s, rotation, total_cost(&s->mode_paths[HEPTAFON_UNITS][0]));
}

/** Trace a channel's best path back from the end of the sector, and store its parameters and codes. */
static void backtrack_channel(const HeptafonSearch *s, HeptafonSector *sector, int ch)
{
    const HeptafonModePath *modes = &s->mode_paths[HEPTAFON_UNITS][0];
    const HeptafonPath *path      = &modes->beam[ch].path[0];

    for (SearchPos pos = { sector->rotation, HEPTAFON_UNITS - 1 }; pos.unit >= 0; pos.unit--) {
        HeptafonUnit *unit    = &sector->unit[pos.unit];
        HeptafonChoice choice = path->choice;
        HeptafonTarget target;

        unit->mode = modes->mode;
        modes = &s->mode_paths[pos.unit][modes->parent];
        path  = &modes->beam[ch].path[path->parent];
        set_target(s, &target, pos, unit->mode, ch);
        ff_heptafon_quantize_channel(&unit->channel[ch], path->state, choice, &target,
                                     ff_heptafon_codings[unit->mode][ch].half_rate);
    }
    for (int i = 0; i < HEPTAFON_RAW_SAMPLES; i++)
        sector->raw[i][ch] = channel_signal(s, sector->rotation, ch)->sample[i];
}

/** Shortlist the rotations by estimated error. If several remain, compare them with a quick search. */
static int choose_rotation(HeptafonSearch *s, const HeptafonEffort *effort)
{
    int64_t estimate[HEPTAFON_ROTATIONS], lowest = INT64_MAX, best_cost = INT64_MAX;
    int shortlist[HEPTAFON_ROTATIONS], nb_listed = 0, best = 0;

    for (int rotation = 0; rotation < HEPTAFON_ROTATIONS; rotation++) {
        estimate[rotation] = estimate_rotation(s, rotation);
        lowest = FFMIN(lowest, estimate[rotation]);
    }
    for (int rotation = 0; rotation < HEPTAFON_ROTATIONS; rotation++)
        if (within_margin(estimate[rotation], lowest, effort->rotation_margin))
            shortlist[nb_listed++] = rotation;

    for (int i = 0; i < nb_listed && best_cost; i++) {
        int64_t cost = nb_listed > 1 ? search_rotation(s, shortlist[i], &quick_effort) : 0;

        if (cost < best_cost) {
            best_cost = cost;
            best      = shortlist[i];
        }
    }
    return best;
}

/*
 * The estimates that prune the search ignore the feedback of quantisation noise, and fail in two cases. On
 * pure tones, the quadratic predictor amplifies that noise until it exceeds the signal's own residual. In
 * clipped audio, flat peaks and steep edges fall in the same unit and must share its scale.
 */
static int is_hard_to_estimate(const HeptafonSignal *signal)
{
    return ff_heptafon_is_tonal(signal) || ff_heptafon_is_clipped(signal);
}

static int needs_hard_effort(const HeptafonSearch *s)
{
    if (s->hard_effort == s->effort)
        return 0;
    return is_hard_to_estimate(&s->signal[HEPTAFON_SIGNAL_LEFT]) ||
           is_hard_to_estimate(&s->signal[HEPTAFON_SIGNAL_RIGHT]);
}

void ff_heptafon_search_sector(HeptafonSearch *s, HeptafonSector *sector, const int16_t *samples)
{
    const HeptafonEffort *effort = s->effort;

    ff_heptafon_analyze(s->signal, samples, s->noise_shaping);
    s->odd_sums = 0;
    for (int i = 0; i < HEPTAFON_SECTOR_SAMPLES; i++)
        s->odd_sums += (samples[2 * i] ^ samples[2 * i + 1]) & 1;

    if (needs_hard_effort(s))
        effort = s->hard_effort;
    sector->rotation = choose_rotation(s, effort);
    search_rotation(s, sector->rotation, effort);
    for (int ch = 0; ch < HEPTAFON_CHANNELS; ch++)
        backtrack_channel(s, sector, ch);
}
