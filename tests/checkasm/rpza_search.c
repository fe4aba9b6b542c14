/*
 * Tests of the RPZA encoder's search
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

#include "libavcodec/rpza/enc/search.h"
#include "libavcodec/texture/enc/dsp.h"
#include "libavutil/common.h"

#include "checkasm.h"
#include "guard_pages.h"

#define MAX_COLUMNS 80 ///< more than two of the longest runs
#define ROUNDS      12
#define FRAMES      3

/** Pixels along a line in RGB, with noise. The spreads give fills, palettes, raw blocks and clipping. */
static void draw_stretch(RPZASourceColumn *columns, int nb_columns, int row)
{
    const int spread = (1 << rnd() % 16) - 1, noise = spread >> rnd() % 8;
    int base[3], slope[3];

    for (int c = 0; c < 3; c++) {
        base[c]  = (int)(rnd() % (320 * TEXTURE_CODE_UNIT)) - 32 * TEXTURE_CODE_UNIT;
        slope[c] = (int)(rnd() % (2 * spread + 1)) - spread;
    }
    for (int i = 0; i < 16 * nb_columns; i++) {
        const int place = rnd() % 17;

        for (int c = 0; c < 3; c++)
            columns[i / 16].samples[c][i % 16 / 2][row][i % 2] =
                av_clip(base[c] + slope[c] * place / 16 + (int)(rnd() & noise), 0, TEXTURE_MAX_SAMPLE);
    }
}

/** After the first frame, some stretches stay, and so do all rows from a random column on. */
static void draw_band(RPZASourceColumn *columns, int nb_columns, int is_first)
{
    const int end = is_first ? nb_columns : 1 + rnd() % nb_columns;

    for (int row = 0; row < RPZA_BAND_ROWS; row++) {
        for (int x = 0, length; x < end; x += length) {
            length = 1 + rnd() % (1 << rnd() % 8);
            length = FFMIN(length, end - x);
            if (is_first || rnd() % 3)
                draw_stretch(columns + x, length, row);
        }
    }
}

static float draw_weight(void)
{
    return rnd() % 8 ? 1.0f / (float)(1 + rnd() % 2) : RPZA_WEIGHT_EXACT;
}

static RPZASearchParams draw_params(int is_first)
{
    return (RPZASearchParams){
        .lambda         = (float)(27 << rnd() % 8),
        .raw_price      = 32,
        .skip_weight    = draw_weight(),
        .fill_weight    = draw_weight(),
        .palette_weight = draw_weight(),
        .has_short_form = rnd() & 1,
        .may_skip       = !is_first && rnd() % 4,
        .max_kept_level = is_first ? -1 : 1,
        .level          = rnd() % 3,
    };
}

/* Every array of a column has four bytes for each row. */
static int are_equal(const RPZAColumn *a, const RPZAColumn *b, int nb_columns, int nb_rows)
{
    for (size_t offset = 0; offset < nb_columns * sizeof(*a); offset += sizeof(a->type))
        if (memcmp((const char *)a + offset, (const char *)b + offset, nb_rows * sizeof(*a->type)) != 0)
            return 0;
    return 1;
}

static void *place(const GuardedBuffer *buffer, size_t size, int is_at_end)
{
    return is_at_end ? buffer->end - size : buffer->start;
}

static void check_search(void)
{
    GuardedBuffer sources = guarded_alloc(MAX_COLUMNS * sizeof(RPZASourceColumn));
    GuardedBuffer results = guarded_alloc(MAX_COLUMNS * sizeof(RPZAColumn));
    GuardedBuffer paths   = guarded_alloc(MAX_COLUMNS * sizeof(RPZAPathColumn));
    static RPZAColumn previous[MAX_COLUMNS], expected[MAX_COLUMNS];
    RPZASearchParams params;
    RPZABand band;
    declare_func(void, const RPZABand *band, const RPZASearchParams *params);

    for (int round = 0; round < ROUNDS; round++) {
        const int nb_columns     = round == ROUNDS - 1 ? MAX_COLUMNS : 1 + rnd() % MAX_COLUMNS;
        RPZASourceColumn *source = place(&sources, nb_columns * sizeof(*source), round & 1);
        RPZAColumn *actual       = place(&results, nb_columns * sizeof(*actual), round & 1);

        band = (RPZABand){
            .source     = source,
            .previous   = previous,
            .path       = place(&paths, nb_columns * sizeof(*band.path), round & 1),
            .nb_columns = nb_columns,
            .nb_rows    = round & 2 ? RPZA_BAND_ROWS : 1 + rnd() % RPZA_BAND_ROWS,
        };
        memset(previous, 0, sizeof(previous));
        for (int frame = 0; frame < FRAMES; frame++) {
            params = draw_params(!frame);
            draw_band(source, nb_columns, !frame);
            memset(expected, 0, sizeof(expected));
            band.next = expected;
            call_ref(&band, &params);

            memset(actual,    0x55, nb_columns * sizeof(*actual));
            memset(band.path, 0x55, nb_columns * sizeof(*band.path));
            band.next = actual;
            call_new(&band, &params);
            if (!are_equal(actual, expected, nb_columns, band.nb_rows))
                fail();
            memcpy(previous, expected, sizeof(previous));
        }
    }
    params = draw_params(1);
    bench_new(&band, &params);
    guarded_free(&sources);
    guarded_free(&results);
    guarded_free(&paths);
}

void checkasm_check_rpza_search(void)
{
    if (check_func(ff_rpza_get_search(), "rpza_search"))
        check_search();
    report("search");
}
