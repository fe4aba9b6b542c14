/*
 * checkasm test of the Hap encoder's input kernels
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

#include "libavcodec/hap/enc/inputdsp.h"

#include "checkasm.h"
#include "guard_pages.h"

#define MAX_ROWS 12
#define NB_TRIALS 16

typedef int16_t Rows[MAX_ROWS][HAP_INPUT_STRIDE];

static void randomize(void *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)data)[i] = rnd();
}

/** Any factor but -32768, whose square the instruction sets round differently. */
static int16_t random_factor(void)
{
    return (int)(rnd() % 65535) - 32767;
}

/** Two copies of the same noise, so that a stray write shows. */
static void poison(Rows out[2])
{
    randomize(out[0], sizeof(Rows));
    memcpy(out[1], out[0], sizeof(Rows));
}

static void expect_same(Rows out[2])
{
    if (memcmp(out[0], out[1], sizeof(Rows)) != 0)
        fail();
}

static void check_scale(int sample_size)
{
    GuardedBuffer in = guarded_alloc(sizeof(Rows));
    Rows out[2];

    declare_func(void, int16_t *dst, const uint8_t *src, ptrdiff_t src_stride,
                 int width, int height, const HapSampleScale *scale);

    randomize(in.start, in.end - in.start);
    for (int i = 0; i < NB_TRIALS; i++) {
        const HapSampleScale scale = { .shift = rnd() % 9, .offset = rnd() % 16385, .gain = random_factor() };
        const int width  = HAP_INPUT_STEP + rnd() % (HAP_INPUT_STRIDE - HAP_INPUT_STEP + 1);
        const int height = 1 + rnd() % 6, line = width * sample_size;
        const uint8_t *src = i & 1 ? in.end - height * line : in.start;
        ptrdiff_t stride   = line;

        if (i & 2) {
            src   += (height - 1) * stride;
            stride = -stride;
        }
        poison(out);
        call_ref(*out[0], src, stride, width, height, &scale);
        call_new(*out[1], src, stride, width, height, &scale);
        expect_same(out);
        if (!i)
            bench_new(*out[1], in.start, HAP_INPUT_STRIDE, HAP_INPUT_STRIDE, 4, &scale);
    }
    guarded_free(&in);
}

static void check_doubling(void)
{
    HapChromaFilter filter;
    Rows in, out[2];

    declare_func(void, int16_t *dst, const int16_t *src, int width, const HapChromaFilter *filter);

    for (int i = 0; i < NB_TRIALS; i++) {
        const int width = 1 + rnd() % (HAP_INPUT_STRIDE / 2);

        for (int tap = 0; tap < 2 * HAP_CHROMA_TAPS; tap++)
            filter.taps[tap & 1][tap / 2] = random_factor();
        randomize(in, sizeof(in));
        poison(out);
        call_ref(*out[0], *in, width, &filter);
        call_new(*out[1], *in, width, &filter);
        expect_same(out);
    }
    bench_new(*out[1], *in, HAP_INPUT_STRIDE / 2, &filter);
}

static void check_yuv_to_rgb(void)
{
    Rows planes[2];

    declare_func(void, int16_t *planes, int width, const HapColorMatrix *matrix);

    for (int i = 0; i < NB_TRIALS; i++) {
        const HapColorMatrix matrix = { random_factor(), random_factor(), random_factor(), random_factor() };
        const int width = 1 + rnd() % HAP_INPUT_STRIDE;

        poison(planes);
        call_ref(*planes[0], width, &matrix);
        call_new(*planes[1], width, &matrix);
        expect_same(planes);
        if (!i)
            bench_new(*planes[1], HAP_INPUT_STRIDE, &matrix);
    }
}

void checkasm_check_hap_inputdsp(void)
{
    HapInputDSPContext dsp;

    ff_hap_input_dsp_init(&dsp);

    for (int size = 1; size <= 2; size++)
        if (check_func(dsp.scale[size - 1], "hap_scale%d", 8 * size))
            check_scale(size);
    report("scale");

    if (check_func(dsp.double_rows, "hap_double_rows"))
        check_doubling();
    if (check_func(dsp.double_columns, "hap_double_columns"))
        check_doubling();
    report("chroma");

    if (check_func(dsp.yuv_to_rgb, "hap_yuv_to_rgb"))
        check_yuv_to_rgb();
    report("yuv_to_rgb");
}
