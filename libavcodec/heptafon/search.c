/*
 * Heptafon encoder: the search over a sector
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
 * Each unit is drafted in the promising modes, by trying settings on the best
 * path so far. The best drafts are refined, and several ways to code the unit
 * are carried on, so that the units after it decide between them. Everything
 * is integer arithmetic on one sector, so no CPU or thread changes the result.
 */

#include <string.h>

#include "libavutil/common.h"

#include "search.h"

/* For choosing among rotations. */
static const HeptafonEffort quick_effort = {
    .mode_margin = 100, .scales = 2, .settings = 1, .paths = 1, .refined = 1, .plans = 1,
};

static const uint8_t rotation_signals[HEPTAFON_ROTATIONS][HEPTAFON_CHANNELS] = {
    [HEPTAFON_MID]   = { HEPTAFON_SIGNAL_MID,   HEPTAFON_SIGNAL_SIDE  },
    [HEPTAFON_SIDE]  = { HEPTAFON_SIGNAL_SIDE,  HEPTAFON_SIGNAL_MID   },
    [HEPTAFON_LEFT]  = { HEPTAFON_SIGNAL_LEFT,  HEPTAFON_SIGNAL_RIGHT },
    [HEPTAFON_RIGHT] = { HEPTAFON_SIGNAL_RIGHT, HEPTAFON_SIGNAL_LEFT  },
};

/** Where a pass over the sector stands, and how hard it searches. */
typedef struct Place {
    int rotation;
    int unit;
    const HeptafonEffort *effort;
} Place;

static const HeptafonSignal *signal_at(const HeptafonSearch *s, int rotation, int ch)
{
    return &s->signal[rotation_signals[rotation][ch]];
}

/** Turn the cost in X and Y into that in left and right. */
static int64_t stereo_cost(const HeptafonSearch *s, int rotation, int64_t cost)
{
    if (rotation == HEPTAFON_LEFT || rotation == HEPTAFON_RIGHT)
        return cost;
    /* An error in mid or side reaches both channels. Where left + right is odd, one of them is also off by 1. */
    return 2 * cost + s->odd_sums;
}

static int64_t plan_cost(const HeptafonPlan *plan)
{
    return plan->beam[HEPTAFON_X].path[0].cost + plan->beam[HEPTAFON_Y].path[0].cost;
}

static void start_plan(const HeptafonSearch *s, HeptafonPlan *plan, int rotation)
{
    for (int ch = 0; ch < HEPTAFON_CHANNELS; ch++) {
        const int32_t *x = signal_at(s, rotation, ch)->sample;

        plan->beam[ch].count   = 1;
        plan->beam[ch].path[0] = (HeptafonPath){ .state.history = { x[2], x[1], x[0] } };
    }
}

static void set_target(const HeptafonSearch *s, HeptafonTarget *target, Place place, int mode, int ch)
{
    const HeptafonSignal *signal = signal_at(s, place.rotation, ch);
    HeptafonCoding coding = ff_heptafon_codings[mode][ch];
    int codes = 1 << (coding.high_bits + coding.low_bits);

    memcpy(target->sample, &signal->sample[HEPTAFON_RAW_SAMPLES + place.unit * HEPTAFON_UNIT_SAMPLES],
           sizeof(target->sample));
    memcpy(target->knot, &signal->knot[place.unit * HEPTAFON_HALF_UNIT], sizeof(target->knot));
    target->shaping  = signal->shaping[place.unit];
    target->min_code = -(codes / 2);
    target->max_code = (codes - 1) / 2;
}

static void set_step(const HeptafonSearch *s, HeptafonStep *step, Place place,
                     const HeptafonPlan *from, HeptafonPlan *to, int ch)
{
    step->kernels   = &s->kernels;
    step->from      = &from->beam[ch];
    step->to        = &to->beam[ch];
    step->width     = place.effort->paths;
    step->half_rate = ff_heptafon_codings[to->mode][ch].half_rate;
    step->misses    = &signal_at(s, place.rotation, ch)->misses[place.unit][step->half_rate];
    step->can_ride  = ch == HEPTAFON_X;
    set_target(s, &step->target, place, to->mode, ch);
}

static int64_t guess_mode(const HeptafonSearch *s, Place place, int mode)
{
    int64_t guess = 0;

    for (int ch = 0; ch < HEPTAFON_CHANNELS; ch++)
        guess += ff_heptafon_guess_cost(signal_at(s, place.rotation, ch), place.unit, ff_heptafon_codings[mode][ch]);
    return guess;
}

static int64_t guess_rotation(const HeptafonSearch *s, int rotation)
{
    int64_t total = 0;

    for (Place place = { rotation }; place.unit < HEPTAFON_UNITS; place.unit++) {
        int64_t lowest = INT64_MAX;

        for (int mode = 0; mode < HEPTAFON_MODES; mode++) {
            int64_t guess = guess_mode(s, place, mode);

            lowest = FFMIN(lowest, guess);
        }
        total += lowest;
    }
    return stereo_cost(s, rotation, total);
}

static int within_margin(int64_t guess, int64_t lowest, int percentage)
{
    return percentage == HEPTAFON_NO_MARGIN || guess * 100 <= lowest * (100 + percentage);
}

/** @return 0 if the plan is given up, because its cost reaches limit before X is coded */
static int draft_plan(const HeptafonSearch *s, HeptafonPlan *plan, Place place, int64_t limit)
{
    const HeptafonPlan *from = &s->plans[place.unit][plan->parent];

    for (int ch = HEPTAFON_Y; ch >= HEPTAFON_X; ch--) {
        HeptafonStep step;

        set_step(s, &step, place, from, plan, ch);
        step.width = place.effort->settings;
        ff_heptafon_try_settings(&step, place.effort->scales);
        if (ch == HEPTAFON_Y && step.to->path[0].cost + from->beam[HEPTAFON_X].path[0].cost >= limit)
            return 0;
    }
    return 1;
}

/** The cost from which a plan has no hope beside one that costs best. */
static int64_t hopeless_cost(const HeptafonSearch *s, Place place, int64_t best)
{
    /* Refining, and the units to come, can make up for as much as this unit costs. */
    return place.effort->refined > 1 ? 2 * best - plan_cost(&s->plans[place.unit][0]) : best;
}

/** Continue nb_plans plans in each promising mode, and return the number of drafts. */
static int draft_plans(HeptafonSearch *s, HeptafonPlan **drafts, Place place, int nb_plans)
{
    int64_t guess[HEPTAFON_MODES], lowest = INT64_MAX, limit = INT64_MAX;
    int count = 0;

    /* 6BIT is always tried, and last: the error of Y without bits is hard to estimate but quick to measure. */
    for (int mode = HEPTAFON_6BIT + 1; mode < HEPTAFON_MODES; mode++) {
        guess[mode] = guess_mode(s, place, mode);
        lowest      = FFMIN(lowest, guess[mode]);
    }
    for (int i = 1; i <= HEPTAFON_MODES; i++) {
        int mode = i % HEPTAFON_MODES;

        if (mode != HEPTAFON_6BIT && !within_margin(guess[mode], lowest, place.effort->mode_margin))
            continue;
        for (int parent = 0; parent < nb_plans; parent++) {
            HeptafonPlan *plan = &s->candidates[count];

            plan->parent = parent;
            plan->mode   = mode;
            if (draft_plan(s, plan, place, limit)) {
                drafts[count++] = plan;
                limit = FFMIN(limit, hopeless_cost(s, place, plan_cost(plan)));
            }
        }
    }
    return count;
}

static void refine_plan(const HeptafonSearch *s, HeptafonPlan *plan, Place place)
{
    for (int ch = 0; ch < HEPTAFON_CHANNELS && place.effort->paths > 1; ch++) {
        HeptafonStep step;

        set_step(s, &step, place, &s->plans[place.unit][plan->parent], plan, ch);
        ff_heptafon_try_parents(&step, place.effort->settings);
        if (place.effort->flips)
            ff_heptafon_try_flips(&step);
    }
}

/** Sort the plans, and return how many of them, up to max_count, are worth keeping. */
static int rank_plans(const HeptafonSearch *s, HeptafonPlan **plans, int count, int max_count, Place place)
{
    int64_t limit;

    /* Stable, unlike qsort(), so that ties fall the same way everywhere. */
    for (int i = 1; i < count; i++)
        for (int k = i; k > 0 && plan_cost(plans[k]) < plan_cost(plans[k - 1]); k--)
            FFSWAP(HeptafonPlan *, plans[k], plans[k - 1]);

    limit = hopeless_cost(s, place, plan_cost(plans[0]));
    count = FFMIN(count, max_count);
    while (count > 1 && plan_cost(plans[count - 1]) >= limit)
        count--;
    return count;
}

static void copy_plan(HeptafonPlan *dst, const HeptafonPlan *src)
{
    dst->mode   = src->mode;
    dst->parent = src->parent;
    for (int ch = 0; ch < HEPTAFON_CHANNELS; ch++) {
        dst->beam[ch].count = src->beam[ch].count;
        memcpy(dst->beam[ch].path, src->beam[ch].path, src->beam[ch].count * sizeof(HeptafonPath));
    }
}

/** Take nb_plans plans through a unit, and return how many come out. */
static int search_unit(HeptafonSearch *s, Place place, int nb_plans)
{
    HeptafonPlan *plans[FF_ARRAY_ELEMS(s->candidates)];
    int count = draft_plans(s, plans, place, nb_plans);

    count = rank_plans(s, plans, count, place.effort->refined, place);
    for (int i = 0; i < count; i++)
        refine_plan(s, plans[i], place);

    count = rank_plans(s, plans, count, place.effort->plans, place);
    for (int i = 0; i < count; i++)
        copy_plan(&s->plans[place.unit + 1][i], plans[i]);
    return count;
}

static int64_t search_rotation(HeptafonSearch *s, int rotation, const HeptafonEffort *effort)
{
    Place place  = { rotation, 0, effort };
    int nb_plans = 1;

    start_plan(s, &s->plans[0][0], rotation);
    for (; place.unit < HEPTAFON_UNITS; place.unit++)
        nb_plans = search_unit(s, place, nb_plans);
    return stereo_cost(s, rotation, plan_cost(&s->plans[HEPTAFON_UNITS][0]));
}

/** Follow the best path of a channel back from the end, and write down its codes. */
static void trace_channel(const HeptafonSearch *s, HeptafonSector *sector, int ch)
{
    const HeptafonPlan *plan = &s->plans[HEPTAFON_UNITS][0];
    const HeptafonPath *path = &plan->beam[ch].path[0];

    for (Place place = { sector->rotation, HEPTAFON_UNITS - 1 }; place.unit >= 0; place.unit--) {
        HeptafonUnit *unit    = &sector->unit[place.unit];
        HeptafonChoice choice = path->choice;
        HeptafonTarget target;

        unit->mode = plan->mode;
        plan = &s->plans[place.unit][plan->parent];
        path = &plan->beam[ch].path[path->parent];
        set_target(s, &target, place, unit->mode, ch);
        ff_heptafon_code_track(&unit->track[ch], path->state, choice, &target,
                               ff_heptafon_codings[unit->mode][ch].half_rate);
    }
    for (int i = 0; i < HEPTAFON_RAW_SAMPLES; i++)
        sector->raw[i][ch] = signal_at(s, sector->rotation, ch)->sample[i];
}

static int choose_rotation(HeptafonSearch *s, const HeptafonEffort *effort)
{
    int64_t guess[HEPTAFON_ROTATIONS], lowest = INT64_MAX, best_cost = INT64_MAX;
    int rivals[HEPTAFON_ROTATIONS], nb_rivals = 0, best = 0;

    for (int rotation = 0; rotation < HEPTAFON_ROTATIONS; rotation++) {
        guess[rotation] = guess_rotation(s, rotation);
        lowest = FFMIN(lowest, guess[rotation]);
    }
    for (int rotation = 0; rotation < HEPTAFON_ROTATIONS; rotation++)
        if (within_margin(guess[rotation], lowest, effort->rival_margin))
            rivals[nb_rivals++] = rotation;

    for (int i = 0; i < nb_rivals && best_cost; i++) {
        int64_t cost = nb_rivals > 1 ? search_rotation(s, rivals[i], &quick_effort) : 0;

        if (cost < best_cost) {
            best_cost = cost;
            best      = rivals[i];
        }
    }
    return best;
}

/*
 * The estimates that narrow the search take no account of coding errors. On
 * tones, the quadratic predictor amplifies those beyond the signal's own misses.
 * In clipped audio, flat peaks and steep edges share a unit and its scale.
 */
static int is_hard_to_estimate(const HeptafonSignal *signal)
{
    return ff_heptafon_is_tonal(signal) || ff_heptafon_is_clipped(signal);
}

void ff_heptafon_search_sector(HeptafonSearch *s, HeptafonSector *sector, const int16_t *samples)
{
    const HeptafonEffort *effort = s->effort;

    ff_heptafon_analyze(s->signal, samples, s->noise_shaping);
    s->odd_sums = 0;
    for (int i = 0; i < HEPTAFON_SECTOR_SAMPLES; i++)
        s->odd_sums += (samples[2 * i] ^ samples[2 * i + 1]) & 1;

    for (int kind = HEPTAFON_SIGNAL_LEFT; kind <= HEPTAFON_SIGNAL_RIGHT && effort != s->hard_effort; kind++)
        if (is_hard_to_estimate(&s->signal[kind]))
            effort = s->hard_effort;
    sector->rotation = choose_rotation(s, effort);
    search_rotation(s, sector->rotation, effort);
    for (int ch = 0; ch < HEPTAFON_CHANNELS; ch++)
        trace_channel(s, sector, ch);
}
