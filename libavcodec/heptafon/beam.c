/*
 * Heptafon encoder: beam search over one channel's predictors, scales and codes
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

#include <assert.h>

#include "libavutil/common.h"

#include "beam.h"
#include "predict.h"

#define BATCH_GROUPS 8
#define BATCH_SIZE   (BATCH_GROUPS * HEPTAFON_TRIAL_LANES)

static_assert(BATCH_SIZE >= HEPTAFON_MAX_PATHS, "a batch must hold a flip of every path");

/** Trials collected for one call of the kernel, each with the index of the path that it extends. */
typedef struct Batch {
    HeptafonTrials trials[BATCH_GROUPS];
    uint8_t        parent[BATCH_SIZE];
    int            count;
} Batch;

/*
 * Hash the last two decoded samples of a trial, at a precision of about 1/8 of its quantiser step. Paths with
 * the same hash will predict the next unit almost identically, so only the cheapest needs to be kept.
 */
static av_always_inline uint32_t hash_state(const HeptafonTrials *t, int lane)
{
    int shift = FFMAX(heptafon_setting_scale(t->setting[lane], 1) - 3, 0);

    return (uint32_t)(t->d1[lane] >> shift) * 65599 + (t->d2[lane] >> shift);
}

static void insert_path(const HeptafonStage *stage, const HeptafonPath *path)
{
    HeptafonBeam *beam = stage->to;
    int slot = 0;

    /* Compete with the path that has the same state, if any. Otherwise append, or in a full beam replace the worst. */
    while (slot < beam->count && beam->path[slot].state_hash != path->state_hash)
        slot++;
    if (slot == stage->width)
        slot--;
    if (slot == beam->count)
        beam->count++;
    else if (beam->path[slot].cost <= path->cost)
        return;

    for (; slot > 0 && beam->path[slot - 1].cost > path->cost; slot--)
        beam->path[slot] = beam->path[slot - 1];
    beam->path[slot] = *path;
}

static av_always_inline void fill_lane(Batch *batch, int index, HeptafonState state, HeptafonChoice choice)
{
    HeptafonTrials *t = &batch->trials[(unsigned)index / HEPTAFON_TRIAL_LANES];
    int lane = (unsigned)index % HEPTAFON_TRIAL_LANES;

    t->d1[lane]      = state.history.d1;
    t->d2[lane]      = state.history.d2;
    t->d3[lane]      = state.history.d3;
    t->error[lane]   = state.error;
    t->setting[lane] = choice.setting;
    t->flips[lane]   = choice.flips;
}

/** A new path must cost less than this to enter the beam. */
static int64_t cost_to_beat(const HeptafonStage *stage)
{
    const HeptafonBeam *to = stage->to;
    int64_t limit;

    if (!to->count)
        return INT64_MAX;
    /* Prune paths that trail the best by three times what this unit has cost it. They are unlikely to catch up. */
    limit = to->path[0].cost + (to->path[0].cost - stage->from->path[0].cost) * 3;
    return to->count < stage->width ? limit : FFMIN(limit, to->path[stage->width - 1].cost);
}

/** Remove the smallest of *count keys and return it. */
static int64_t take_smallest(int64_t *keys, int *count)
{
    int64_t smallest = keys[--*count];

    for (int i = 0; i < *count; i++) {
        int64_t key = keys[i];

        keys[i]  = FFMAX(key, smallest);
        smallest = FFMIN(key, smallest);
    }
    return smallest;
}

/*
 * Merge a batch's results into the beam. Filtering them without branches and then inserting them cheapest
 * first is much faster than trying to insert each. If flipped is set, trial i is a variant of path i of
 * stage->to.
 */
static void keep_best_trials(const HeptafonStage *stage, const Batch *batch, int flipped)
{
    int64_t limit = cost_to_beat(stage);
    int64_t keys[BATCH_SIZE];
    int count = 0;

    for (unsigned i = 0; i < batch->count; i++) {
        const HeptafonTrials *t = &batch->trials[i / HEPTAFON_TRIAL_LANES];
        int lane      = i % HEPTAFON_TRIAL_LANES;
        int64_t cost  = stage->from->path[batch->parent[i]].cost + t->cost[lane];
        int redundant = 0;

        /* Most flips end in the same state as the unflipped path, and cost no less. */
        if (flipped)
            redundant = (cost >= stage->to->path[i].cost) & (hash_state(t, lane) == stage->to->path[i].state_hash);
        keys[count] = cost * BATCH_SIZE + i;
        count      += (cost < limit) & !redundant;
    }
    while (count) {
        uint64_t key = take_smallest(keys, &count);
        const HeptafonTrials *t = &batch->trials[key % BATCH_SIZE / HEPTAFON_TRIAL_LANES];
        int lane = key % HEPTAFON_TRIAL_LANES;
        HeptafonPath path = {
            .cost       = key / BATCH_SIZE,
            .state      = { { t->d1[lane], t->d2[lane], t->d3[lane] }, t->error[lane] },
            .choice     = { t->setting[lane], t->flips[lane] },
            .parent     = batch->parent[key % BATCH_SIZE],
            .state_hash = hash_state(t, lane),
        };

        if (path.cost < cost_to_beat(stage))
            insert_path(stage, &path);
        if (path.cost >= cost_to_beat(stage))
            break;
    }
}

static void run_batch(const HeptafonStage *stage, Batch *batch, int flipped)
{
    int nb_groups = (batch->count + HEPTAFON_TRIAL_LANES - 1) / HEPTAFON_TRIAL_LANES;

    if (!nb_groups)
        return;
    for (int i = batch->count; i < nb_groups * HEPTAFON_TRIAL_LANES; i++)
        fill_lane(batch, i, (HeptafonState){ 0 }, (HeptafonChoice){ 0 });
    stage->kernels->run[stage->half_rate](batch->trials, nb_groups, &stage->target);
    keep_best_trials(stage, batch, flipped);
    batch->count = 0;
}

static av_always_inline void add_trial(const HeptafonStage *stage, Batch *batch, int parent, HeptafonChoice choice)
{
    fill_lane(batch, batch->count, stage->from->path[parent].state, choice);
    batch->parent[batch->count++] = parent;
    if (batch->count == BATCH_SIZE)
        run_batch(stage, batch, 0);
}

/** Centre nb_scales consecutive scales on the one whose codes just cover the residual, and return the lowest. */
static int lowest_scale(const HeptafonStage *stage, unsigned residual, int nb_scales)
{
    /* av_log2() rounds down. For an odd number of scales, multiply by 1.5, about sqrt(2), to round to the
     * nearest scale instead. For an even number, multiply by 3, so that the range starts one scale higher. */
    unsigned biased = FFMIN(residual, 1 << 24) * 3 >> (nb_scales & 1);
    int scale       = av_log2(biased) - av_log2(-stage->target.min_code) - nb_scales / 2;

    return av_clip(scale, 0, HEPTAFON_MAX_SCALE + 1 - nb_scales);
}

/** Add trials for channel X, whose scale may change by the ride between the two halves of a unit. */
static void add_scale_pairs(const HeptafonStage *stage, Batch *batch, int predictor,
                            const unsigned residual[2], int nb_scales)
{
    int first  = lowest_scale(stage, residual[0], nb_scales);
    int second = lowest_scale(stage, residual[1], nb_scales);

    /* If the halves need scales further apart than a ride allows, raise the lower one. */
    first  = FFMAX(first,  second - HEPTAFON_MAX_RIDE);
    second = FFMAX(second, first  + HEPTAFON_MIN_RIDE);
    for (int a = first; a < first + nb_scales; a++)
        for (int b = second; b < second + nb_scales; b++)
            if (b - a >= HEPTAFON_MIN_RIDE && b - a <= HEPTAFON_MAX_RIDE)
                add_trial(stage, batch, 0, (HeptafonChoice){ heptafon_setting(predictor, a, b) });
}

/** Add trials for channel Y, which has one scale for the whole unit. */
static void add_scales(const HeptafonStage *stage, Batch *batch, int predictor,
                       const unsigned residual[2], int nb_scales)
{
    int first = lowest_scale(stage, FFMAX(residual[0], residual[1]), nb_scales);

    for (int a = first; a < first + nb_scales; a++)
        add_trial(stage, batch, 0, (HeptafonChoice){ heptafon_setting(predictor, a, a) });
}

void ff_heptafon_try_settings(const HeptafonStage *stage, int nb_scales)
{
    HeptafonHistory history = stage->from->path[0].state.history;
    Batch batch;

    batch.count      = 0;
    stage->to->count = 0;
    for (int p = 0; p < HEPTAFON_PREDICTORS; p++) {
        /* The first residual depends on how the previous unit was quantised, so compute it from the decoded history. */
        int32_t first       = (uint32_t)stage->target.sample[stage->half_rate] - heptafon_predict(history, p);
        unsigned residual[] = { FFMAX(stage->residuals->peak[p][0], FFABSU(first)), stage->residuals->peak[p][1] };

        if (!stage->target.max_code)
            add_trial(stage, &batch, 0, (HeptafonChoice){ heptafon_setting(p, 0, 0) });
        else if (stage->can_ride)
            add_scale_pairs(stage, &batch, p, residual, nb_scales);
        else
            add_scales(stage, &batch, p, residual, nb_scales);
    }
    run_batch(stage, &batch, 0);
}

void ff_heptafon_try_parents(const HeptafonStage *stage, int nb_settings)
{
    uint32_t settings[HEPTAFON_MAX_PATHS];
    Batch batch;

    batch.count = 0;
    nb_settings = FFMIN(nb_settings, stage->to->count);
    for (int i = 0; i < nb_settings; i++)
        settings[i] = stage->to->path[i].choice.setting;
    for (int parent = 1; parent < stage->from->count; parent++)
        for (int i = 0; i < nb_settings; i++)
            add_trial(stage, &batch, parent, (HeptafonChoice){ settings[i] });
    run_batch(stage, &batch, 0);
}

void ff_heptafon_try_flips(const HeptafonStage *stage)
{
    const HeptafonBeam *to = stage->to;
    int nb_codes = stage->target.max_code ? HEPTAFON_UNIT_SAMPLES >> stage->half_rate : 0;
    Batch batch;

    for (int i = 0; i < nb_codes; i++) {
        for (int k = 0; k < to->count; k++) {
            const HeptafonPath *path = &to->path[k];

            batch.parent[k] = path->parent;
            fill_lane(&batch, k, stage->from->path[path->parent].state,
                      (HeptafonChoice){ path->choice.setting, path->choice.flips | 1U << (31 - i) });
        }
        batch.count = to->count;
        run_batch(stage, &batch, 1);
    }
}
