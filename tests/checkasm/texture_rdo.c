/*
 * Tests of the search of texture RDO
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

#include "libavutil/common.h"

#include "libavcodec/texture/enc/dsp.h"
#include "libavcodec/texture/rdo/search.h"
#include "checkasm.h"

#define NB_ROWS    12
#define NB_BLOCKS  (NB_ROWS * TEXTURE_STRIP_BLOCKS)
#define MAX_SIZE   (16 * NB_BLOCKS)
#define NB_FRAMES  2

typedef struct Picture {
    TextureStrip rows[NB_ROWS];
    uint8_t original[MAX_SIZE];
} Picture;

typedef struct Result {
    uint8_t data[MAX_SIZE];
    uint16_t offsets[MAX_SIZE / RDO_OFFSET_STEP];
} Result;

/* The window is shorter than the picture, so that the ring buffers wrap around. */
static const RDOLZCosts lz_costs = {
    .literal         = RDO_BYTE, .near_copy       = 2 * RDO_BYTE, .far_copy        = 3 * RDO_BYTE,
    .min_copy_length = 4,        .max_near_length = 11,           .log2_max_length = 6,
    .max_near_offset = 511,      .max_offset      = 4095,
};

/** Few colours with little noise give many matches, and the strongest noise gives the extremes of each sum. */
static void draw_block(TextureStrip *strip, int block, int shows_alpha)
{
    const int color = rnd() % 5, noise = rnd() % 8 ? (1 << rnd() % 17) - 1 : 0, is_grey = rnd() & 1;

    for (int i = 0; i < RDO_PIXELS; i++) {
        const int shared = rnd() & noise;

        for (int c = 0; c < 4; c++) {
            const int mean   = (color * (c + 1) % 5) * TEXTURE_MAX_SAMPLE / 4 + (color == 4) * TEXTURE_MAX_SAMPLE;
            const int sample = av_clip(mean + (is_grey ? shared : rnd() & noise) - noise / 2, 0, TEXTURE_MAX_SAMPLE);

            strip->samples[c][i / 4][4 * block + i % 4] = c == 3 && !shows_alpha ? TEXTURE_MAX_SAMPLE : sample;
        }
    }
}

/** @param one_in how few of the blocks are drawn anew */
static void draw_picture(Picture *picture, enum TextureFormat format, int shows_alpha, int one_in)
{
    const int row_size = TEXTURE_STRIP_BLOCKS * ff_texture_block_size(format);
    TextureEncDSPContext dsp;
    TextureEncodeFunc encode;

    ff_texture_enc_dsp_init(&dsp);
    encode = format == TEXTURE_FORMAT_BC1 ? dsp.bc1 : format == TEXTURE_FORMAT_BC3   ? dsp.bc3   :
             format == TEXTURE_FORMAT_BC4 ? dsp.bc4 : format == TEXTURE_FORMAT_YCOCG ? dsp.ycocg : dsp.bc7;
    for (int row = 0; row < NB_ROWS; row++) {
        for (int block = 0; block < TEXTURE_STRIP_BLOCKS; block++)
            if (rnd() % one_in == 0)
                draw_block(&picture->rows[row], block, shows_alpha);
        encode(picture->original + row * row_size, &picture->rows[row], TEXTURE_STRIP_BLOCKS, TEXTURE_PRESET_NORMAL);
    }
}

/** Give the strip the members that depend on the row. The others stay. */
static void point_at_row(RDOStrip *strip, const Picture *picture, Result *result, const Result *previous, int row,
                         enum TextureFormat format)
{
    const int start = row * TEXTURE_STRIP_BLOCKS * ff_texture_block_size(format);

    strip->pixels           = &picture->rows[row];
    strip->nb_blocks        = TEXTURE_STRIP_BLOCKS;
    strip->nb_following     = NB_BLOCKS - (row + 1) * TEXTURE_STRIP_BLOCKS;
    strip->original         = picture->original + start;
    strip->dst              = result->data + start;
    strip->offsets          = result->offsets + start / RDO_OFFSET_STEP;
    strip->previous         = previous ? previous->data + start : NULL;
    strip->previous_offsets = previous ? previous->offsets + start / RDO_OFFSET_STEP : NULL;
}

static void compare_searches(RDOSearch searches[2], enum TextureFormat format)
{
    static Result expected, actual, previous;
    static Picture picture;
    RDOStrip strip = { .shows_alpha = rdo_formats[format].has_alpha || (format == TEXTURE_FORMAT_YCOCG && rnd() & 1) };

    declare_func(void, RDOSearch *, const RDOStrip *);

    for (int frame = 0; frame < NB_FRAMES; frame++) {
        draw_picture(&picture, format, strip.shows_alpha, frame ? 3 : 1);
        actual = previous = expected;
        ff_rdo_search_restart(&searches[0]);
        ff_rdo_search_restart(&searches[1]);
        for (int row = 0; row < NB_ROWS; row++) {
            strip.lambda = (int64_t)rdo_formats[format].lambda * RDO_ERROR_UNIT << rnd() % 17 >> 5;
            strip.kept   = frame ? (uint64_t)rnd() << rnd() % 33 : 0;
            point_at_row(&strip, &picture, &expected, frame ? &previous : NULL, row, format);
            call_ref(&searches[0], &strip);
            point_at_row(&strip, &picture, &actual, frame ? &previous : NULL, row, format);
            call_new(&searches[1], &strip);
        }
        if (memcmp(&expected, &actual, sizeof(actual)) != 0)
            fail();
    }
}

static void check_format(enum TextureFormat format, enum TexturePreset preset, const char *name)
{
    static RDOSearch searches[2];

    memset(searches, 0, sizeof(searches));
    if (ff_rdo_search_init(&searches[0], format, &lz_costs, preset, TEXTURE_STRIP_BLOCKS) >= 0 &&
        ff_rdo_search_init(&searches[1], format, &lz_costs, preset, TEXTURE_STRIP_BLOCKS) >= 0 &&
        check_func(searches[0].choose_blocks, "choose_%s_blocks_%d", name, preset))
        compare_searches(searches, format);
    ff_rdo_search_uninit(&searches[0]);
    ff_rdo_search_uninit(&searches[1]);
}

void checkasm_check_texture_rdo(void)
{
    static const char *const names[TEXTURE_NB_FORMATS] = {
        [TEXTURE_FORMAT_BC1] = "bc1", [TEXTURE_FORMAT_BC3] = "bc3", [TEXTURE_FORMAT_YCOCG] = "ycocg",
        [TEXTURE_FORMAT_BC4] = "bc4", [TEXTURE_FORMAT_BC7] = "bc7",
    };

    for (int format = 0; format < TEXTURE_NB_FORMATS; format++) {
        if (!names[format])
            continue;
        for (int preset = TEXTURE_PRESET_FAST; preset <= TEXTURE_PRESET_BEST; preset++)
            check_format(format, preset, names[format]);
        report("%s", names[format]);
    }
}
