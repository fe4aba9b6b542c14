/*
 * Tests of the kernels of texture RDO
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

#include "libavcodec/texture/rdo/dsp.h"
#include "libavcodec/texture/enc/dsp.h"
#include "checkasm.h"

#define NB_TRIALS 64
#define NB_GROUPS 16
#define MAX_PAIRS 10

/* Narrow ranges give the cases of real pictures, and the widest gives those that wrap around. */
static void randomize(void *words, size_t size, int bits)
{
    int16_t *word = words;

    for (size_t i = 0; i < size / sizeof(*word); i++)
        word[i] = (int16_t)rnd() >> (16 - bits);
}

static int random_bits(void)
{
    return 4 + rnd() % 13;
}

static void random_ramp(RDORamp *ramp)
{
    randomize(ramp, sizeof(*ramp), random_bits());
    for (int i = 0; i < RDO_PIXELS; i++) {
        ramp->subsets[i]        = rnd() % RDO_MAX_SUBSETS;
        ramp->selector_limit[i] = rnd() % 16;
    }
    ramp->selector_weight = 32768 / (2 + rnd() % 14);
    ramp->weight_unit = rnd() & 1 ? 512 : 1;
}

static void check_reconstruct(const RDODSPContext *c)
{
    RDOPixels base, expected, actual;
    RDOVector selectors;
    RDORamp ramp;

    declare_func(void, RDOPixels *, const RDOPixels *, const RDORamp *, const RDOVector *);

    if (!check_func(c->reconstruct, "draw"))
        return;
    for (int trial = 0; trial < NB_TRIALS; trial++) {
        random_ramp(&ramp);
        randomize(&base, sizeof(base), random_bits());
        for (int i = 0; i < RDO_PIXELS; i++)
            selectors.v[i] = rnd() % (32768 / ramp.selector_weight + 1);
        actual = base;
        call_ref(&expected, &base, &ramp, &selectors);
        call_new(&actual, &actual, &ramp, &selectors);
        if (memcmp(&expected, &actual, sizeof(actual)) != 0)
            fail();
    }
    bench_new(&actual, &base, &ramp, &selectors);
}

static void check_subtract(const RDODSPContext *c)
{
    RDOPixels inputs[2], expected, actual;

    declare_func(void, RDOPixels *, const RDOPixels *, const RDOPixels *);

    if (!check_func(c->subtract, "subtract"))
        return;
    randomize(inputs, sizeof(inputs), 16);
    randomize(&actual, sizeof(actual), 16);
    call_ref(&expected, &inputs[0], &inputs[1]);
    call_new(&actual, &inputs[0], &inputs[1]);
    if (memcmp(&expected, &actual, sizeof(actual)) != 0)
        fail();
    bench_new(&actual, &inputs[0], &inputs[1]);
}

static void check_fit_selectors(const RDODSPContext *c)
{
    RDOVector expected, actual;
    RDOPixels pixels;
    RDORamp ramp;

    declare_func(void, RDOVector *, const RDOPixels *, const RDORamp *);

    if (!check_func(c->fit_selectors, "fit_steps"))
        return;
    for (int trial = 0; trial < NB_TRIALS; trial++) {
        random_ramp(&ramp);
        randomize(&pixels, sizeof(pixels), random_bits());
        randomize(&actual, sizeof(actual), 16);
        call_ref(&expected, &pixels, &ramp);
        call_new(&actual, &pixels, &ramp);
        if (memcmp(&expected, &actual, sizeof(actual)) != 0)
            fail();
    }
    bench_new(&actual, &pixels, &ramp);
}

static void check_error(const RDODSPContext *c)
{
    int64_t expected, actual;
    RDOPixels subblocks[2];
    RDOTarget target;

    declare_func(int64_t, const RDOTarget *, const RDOPixels *, const RDOPixels *);

    if (!check_func(c->error, "error"))
        return;
    for (int trial = 0; trial < NB_TRIALS; trial++) {
        const int max_sample = rnd() & 1 ? TEXTURE_MAX_SAMPLE : TEXTURE_CODE_UNIT;

        memset(&target, 0, sizeof(target));
        randomize(subblocks, sizeof(subblocks), random_bits());
        for (int channel = 0; channel < 4; channel++) {
            for (int i = 0; i < RDO_PIXELS; i++) {
                target.source.channels[channel].v[i]  = rnd() % (max_sample + 1);
                target.weights.channels[channel].v[i] = rnd() % 12289;
            }
        }
        target.locked.channels[trial / 4 % 4].v[rnd() % RDO_PIXELS] = -(trial % 4 == 0);
        target.mean_floor = rnd() % (1 << 24);
        expected          = call_ref(&target, &subblocks[0], &subblocks[1]);
        actual            = call_new(&target, &subblocks[0], &subblocks[1]);
        if (expected != actual)
            fail();
    }
    bench_new(&target, &subblocks[0], &subblocks[1]);
}

static void check_correlate(const RDODSPContext *c)
{
    int32_t expected[4], actual[4];
    RDOVector factors;
    RDOPixels pixels;

    declare_func(void, int32_t *, const RDOPixels *, const RDOVector *);

    if (!check_func(c->correlate, "correlate"))
        return;
    for (int trial = 0; trial < NB_TRIALS; trial++) {
        randomize(&pixels, sizeof(pixels), random_bits());
        randomize(&factors, sizeof(factors), random_bits());
        memset(actual, 0xA5, sizeof(actual));
        call_ref(expected, &pixels, &factors);
        call_new(actual, &pixels, &factors);
        if (memcmp(expected, actual, sizeof(actual)) != 0)
            fail();
    }
    bench_new(actual, &pixels, &factors);
}

static void check_project(const RDODSPContext *c)
{
    RDOVector expected, actual;
    RDOPixels pixels;
    int16_t axis[4];

    declare_func(void, RDOVector *, const RDOPixels *, const int16_t *);

    if (!check_func(c->project, "project"))
        return;
    for (int trial = 0; trial < NB_TRIALS; trial++) {
        randomize(&pixels, sizeof(pixels), random_bits());
        randomize(axis, sizeof(axis), 15);
        randomize(&actual, sizeof(actual), 16);
        call_ref(&expected, &pixels, axis);
        call_new(&actual, &pixels, axis);
        if (memcmp(&expected, &actual, sizeof(actual)) != 0)
            fail();
    }
    bench_new(&actual, &pixels, axis);
}

static void check_nearest(const RDODSPContext *c, int nb_pairs)
{
    RDORow rows[NB_GROUPS * (MAX_PAIRS + 1)];
    const RDOTable table = { .rows = rows, .nb_pairs = nb_pairs, .group_mask = NB_GROUPS - 1 };
    uint32_t expected[RDO_LANES], actual[RDO_LANES];
    RDOQuery query;

    declare_func(void, uint32_t *, const RDOTable *, const RDOQuery *, int, int);

    if (!check_func(c->nearest, "nearest_%d", nb_pairs))
        return;
    for (int trial = 0; trial < NB_TRIALS; trial++) {
        const int bits = 4 + rnd() % 7, first = rnd() % 2000, last = first + rnd() % NB_GROUPS;

        randomize(rows, sizeof(rows), bits);
        randomize(query.features, sizeof(query.features), bits);
        for (int i = 0; i < NB_GROUPS * RDO_LANES; i++)
            rows[i / RDO_LANES * (nb_pairs + 1)].biases[i % RDO_LANES] = rnd() % (1 << 2 * bits);
        query.bias     = rnd() % (1 << 2 * bits);
        query.position = last * RDO_LANES + rnd() % 100;
        for (int lane = 0; lane < RDO_LANES; lane++)
            expected[lane] = actual[lane] = rnd();
        call_ref(expected, &table, &query, first, last);
        call_new(actual, &table, &query, first, last);
        if (memcmp(expected, actual, sizeof(actual)) != 0)
            fail();
    }
    bench_new(actual, &table, &query, 0, NB_GROUPS - 1);
}

void checkasm_check_texture_rdo(void)
{
    RDODSPContext c;

    ff_rdo_dsp_init(&c);
    check_reconstruct(&c);
    check_subtract(&c);
    check_fit_selectors(&c);
    check_error(&c);
    check_correlate(&c);
    check_project(&c);
    report("pixels");

    check_nearest(&c, 4);
    check_nearest(&c, 8);
    check_nearest(&c, MAX_PAIRS);
    report("nearest");
}
