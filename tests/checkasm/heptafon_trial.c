/*
 * Heptafon encoder kernel test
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

#include <string.h>

#include "libavcodec/heptafon/trial.h"
#include "libavcodec/mathops.h"

#include "checkasm.h"
#include "guard_pages.h"

#define MAX_COUNT 8

static void fill_target(HeptafonTarget *target, int depth)
{
    static const uint8_t code_bits[] = { 0, 3, 4, 6 };
    int codes = 1 << code_bits[rnd() % FF_ARRAY_ELEMS(code_bits)];

    for (int i = 0; i < HEPTAFON_UNIT_SAMPLES; i++)
        target->sample[i] = sign_extend(rnd(), depth);
    for (int i = 0; i < HEPTAFON_HALF_UNIT; i++)
        target->knot[i] = sign_extend(rnd(), depth + 1);
    target->shaping  = (int)(rnd() % 511) - 255;
    target->min_code = -(codes / 2);
    target->max_code = (codes - 1) / 2;
}

static void fill_trials(HeptafonTrials *t, int depth)
{
    memset(t, 0xA5, sizeof(*t));
    for (int lane = 0; lane < HEPTAFON_TRIAL_LANES; lane++) {
        /* Now and then, a history that has run away. */
        int history_depth = rnd() % 8 ? depth : 32;
        int predictor     = rnd() % HEPTAFON_PREDICTORS;
        int first_scale   = rnd() % depth;

        t->d1[lane]      = sign_extend(rnd(), history_depth);
        t->d2[lane]      = sign_extend(rnd(), history_depth);
        t->d3[lane]      = sign_extend(rnd(), history_depth);
        t->error[lane]   = sign_extend(rnd(), depth);
        t->flips[lane]   = rnd();
        t->setting[lane] = heptafon_setting(predictor, first_scale, rnd() % depth);
    }
}

static void *place(const GuardedBuffer *buf, size_t size, int at_end)
{
    return at_end ? buf->end - size : buf->start;
}

static void check_run(const GuardedBuffer bufs[3], int count, int depth, int at_end)
{
    size_t size = count * sizeof(HeptafonTrials);
    HeptafonTrials *expected = place(&bufs[0], size, at_end);
    HeptafonTrials *actual   = place(&bufs[1], size, at_end);
    HeptafonTarget *target   = place(&bufs[2], sizeof(*target), at_end);

    declare_func(void, HeptafonTrials *trials, int count, const HeptafonTarget *target);

    fill_target(target, depth);
    for (int i = 0; i < count; i++)
        fill_trials(&expected[i], depth);
    memcpy(bufs[1].start, bufs[0].start, bufs[0].end - bufs[0].start);

    call_ref(expected, count, target);
    call_new(actual, count, target);
    if (memcmp(bufs[0].start, bufs[1].start, bufs[0].end - bufs[0].start) != 0)
        fail();
    if (depth == 16)
        bench_new(actual, 1, target);
}

void checkasm_check_heptafon_trial(void)
{
    GuardedBuffer bufs[3];
    HeptafonTrialContext c;

    for (int i = 0; i < FF_ARRAY_ELEMS(bufs); i++)
        bufs[i] = guarded_alloc(MAX_COUNT * sizeof(HeptafonTrials));

    ff_heptafon_trial_init(&c);
    for (int half_rate = 0; half_rate < 2; half_rate++)
        if (check_func(c.run[half_rate], "heptafon_run_%s_rate", half_rate ? "half" : "full"))
            for (int i = 0; i < 64; i++)
                check_run(bufs, 1 + rnd() % MAX_COUNT, 1 + i / 4, i % 2);
    report("run");

    for (int i = 0; i < FF_ARRAY_ELEMS(bufs); i++)
        guarded_free(&bufs[i]);
}
