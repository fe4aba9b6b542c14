/*
 * The 8-bit block encoders, judged as GPUs show their blocks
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

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavcodec/texture/dec/bptc.h"
#include "libavcodec/texture/enc/dsp.h"
#include "libavutil/lfg.h"

#include "gpu_model.h"

#define WIDTH     (4 * TEXTURE_STRIP_BLOCKS)
#define HEIGHT    64
#define NB_BLOCKS (WIDTH * HEIGHT / 16)

typedef struct Format {
    const char *name;
    enum GPUFormat gpu_format; ///< unless it is BC7
    int is_bc7, has_color, has_alpha;
    double min_smooth;         ///< in dB, on gradients with fractions
    int max_flat_miss;         ///< in levels, for any single colour
    TextureEncodeFunc encode;
} Format;

typedef struct Test {
    const Format *format;
    enum TexturePreset preset;
    BPTCDSPContext bptc;
    AVLFG   lfg;
    float   source[HEIGHT][WIDTH][4];
    uint8_t blocks[NB_BLOCKS * 16];
    uint8_t shown[HEIGHT][WIDTH][4];
} Test;

#define FOR_EACH_PIXEL for (int y = 0; y < HEIGHT; y++) for (int x = 0; x < WIDTH; x++)

static void require(const Test *t, int holds, const char *what, double figure)
{
    if (holds)
        return;
    fprintf(stderr, "%s, preset %d: %s (%g)\n", t->format->name, t->preset, what, figure);
    exit(1);
}

static int draw(Test *t, int count)
{
    return av_lfg_get(&t->lfg) % count;
}

static size_t block_size(const Test *t)
{
    return t->format->is_bc7 ? 16 : gpu_block_size(t->format->gpu_format);
}

/** Set a pixel. The channels that the format lacks are 255. */
static void paint(Test *t, int x, int y, double r, double g, double b, double a)
{
    const double rgba[4] = { r, g, b, a };

    for (int c = 0; c < 4; c++)
        t->source[y][x][c] = (c < 3 ? t->format->has_color : t->format->has_alpha) ? av_clipd(rgba[c], 0, 255) : 255;
}

/** Load a row of blocks, from one of them on. */
static void load_strip(const Test *t, TextureStrip *strip, int block_x, int block_y)
{
    for (int y = 0; y < 4; y++)
        for (int x = 4 * block_x; x < WIDTH; x++)
            for (int c = 0; c < 4; c++)
                strip->samples[c][y][x - 4 * block_x] = lrintf(t->source[4 * block_y + y][x][c] * TEXTURE_CODE_UNIT);
    ff_texture_bleed_alpha(strip, TEXTURE_STRIP_BLOCKS - block_x);
}

static void encode(Test *t)
{
    static TextureStrip strip;

    for (int block_y = 0; block_y < HEIGHT / 4; block_y++) {
        load_strip(t, &strip, 0, block_y);
        t->format->encode(t->blocks + block_size(t) * TEXTURE_STRIP_BLOCKS * block_y, &strip,
                          TEXTURE_STRIP_BLOCKS, t->preset);
    }
}

static PictureScore show(Test *t, enum GPUModel model)
{
    uint8_t *shown = (uint8_t *)t->shown;

    memset(t->shown, 255, sizeof(t->shown));
    if (t->format->is_bc7) {
        for (size_t y = 0; y < HEIGHT; y += 4)
            t->bptc.bc7(shown + y * sizeof(t->shown[0]), sizeof(t->shown[0]), t->blocks + y * WIDTH, WIDTH / 4);
    } else {
        gpu_show_texture(shown, WIDTH, HEIGHT, t->blocks, t->format->gpu_format, model);
    }
    return score_picture((const float *)t->source, shown, WIDTH, HEIGHT);
}

static void require_no_cast(const Test *t, const PictureScore *score)
{
    for (int c = 0; c < 3; c++)
        require(t, fabs(score->bias[c]) <= 0.2, "the picture has a cast", score->bias[c]);
}

/** The first 256 blocks are the greys, and the rest any colour. */
static void test_flat_colors(Test *t)
{
    for (int block = 0; block < NB_BLOCKS; block++) {
        int rgb[3];

        for (int c = 0; c < 3; c++)
            rgb[c] = block < 256 ? block : draw(t, 288) - 16;
        for (int i = 0; i < 16; i++)
            paint(t, block * 4 % WIDTH + i % 4, block * 4 / WIDTH * 4 + i / 4, rgb[0], rgb[1], rgb[2], 255);
    }
    encode(t);
    for (int model = 0; model < NB_GPU_MODELS; model++) {
        PictureScore score = show(t, model);

        if (model == GPU_IDEAL)
            require_no_cast(t, &score);
        FOR_EACH_PIXEL {
            const int block    = y / 4 * TEXTURE_STRIP_BLOCKS + x / 4;
            const int is_exact = block == 0 || block == 255 || (block < 256 && t->format->gpu_format == GPU_YCOCG);

            require(t, !memcmp(t->shown[y][x], t->shown[y & ~3][x & ~3], 4), "a flat block has a pattern", block);
            require(t, block >= 256 || t->shown[y][x][0] == t->shown[y][x][2], "a grey has a tint", block);
            for (int c = 0; c < 3; c++)
                require(t, fabsf(t->shown[y][x][c] - t->source[y][x][c]) <= (is_exact ? 0 : t->format->max_flat_miss),
                        "a flat colour is too far off", block);
        }
    }
}

/** Skies and shadows that change by well under a level in a block. */
static void test_gradients(Test *t)
{
    static const struct { double start[3], across[3], down[3]; } gradients[] = {
        { {  80, 150, 205 }, { 20, -18, -17 }, {   1, -3,  4 } },
        { {   2,   3,  24 }, { 11,  10,  -5 }, {  -1,  2, -3 } },
        { {  30, 140, 120 }, { 14,  -6,   9 }, {   2,  5,  7 } },
        { { 170, 160, 150 }, { -9, -12, -15 }, {  -2, -2, -1 } },
    };

    for (int i = 0; i < FF_ARRAY_ELEMS(gradients); i++) {
        PictureScore score;

        FOR_EACH_PIXEL {
            double rgb[3];

            for (int c = 0; c < 3; c++)
                rgb[c] = gradients[i].start[c] + gradients[i].across[c] * x / WIDTH + gradients[i].down[c] * y / HEIGHT;
            paint(t, x, y, rgb[0], rgb[1], rgb[2], 255);
        }
        encode(t);
        score = show(t, GPU_IDEAL);
        require(t, score.smooth >= t->format->min_smooth, "a gradient has bands", score.smooth);
        require_no_cast(t, &score);
        score = show(t, GPU_TEXEL8);
        require(t, score.psnr >= 48.3, "a gradient is poor on a simple GPU", score.psnr);
    }
}

static double triangle_wave(int position, int period)
{
    return abs(2 * (position % period) - period) / (double)period;
}

/** Shading and noise, under an alpha with soft edges and wide clear and opaque areas. */
static void paint_cutout(Test *t)
{
    FOR_EACH_PIXEL {
        double light = 40 + 130 * triangle_wave(2 * x + y, 53) + draw(t, 1 + x / 16);

        paint(t, x, y, light + 50 * triangle_wave(y, 37), light, light * 0.7 + draw(t, 3),
              floor(1400 * triangle_wave(x + 2 * y, 61) * triangle_wave(x + 3, 83) - 200));
    }
}

static void check_neighbors_do_not_matter(const Test *t)
{
    static TextureStrip strip;

    for (int block = 0; block < NB_BLOCKS; block += 7) {
        uint8_t alone[16];

        load_strip(t, &strip, block % TEXTURE_STRIP_BLOCKS, block / TEXTURE_STRIP_BLOCKS);
        t->format->encode(alone, &strip, 1, t->preset);
        require(t, !memcmp(alone, t->blocks + block * block_size(t), block_size(t)),
                "a block depends on its neighbours", block);
    }
}

/** @return the PSNR, of alpha if there is nothing else */
static double test_cutout(Test *t)
{
    PictureScore clean, junk;

    paint_cutout(t);
    encode(t);
    check_neighbors_do_not_matter(t);
    for (int model = NB_GPU_MODELS - 1; model >= GPU_IDEAL; model--) {
        clean = show(t, model);
        FOR_EACH_PIXEL
            if (t->source[y][x][3] == 0 || t->source[y][x][3] == 255)
                require(t, t->shown[y][x][3] == t->source[y][x][3], "a clear or opaque pixel changed", x);
    }
    require_no_cast(t, &clean);

    FOR_EACH_PIXEL
        for (int c = 0; c < 3 && t->format->has_color && t->source[y][x][3] == 0; c++)
            t->source[y][x][c] = draw(t, 256);
    encode(t);
    junk = show(t, GPU_IDEAL);
    require(t, junk.psnr >= clean.psnr - 0.2, "hidden colours spoil the visible ones", clean.psnr - junk.psnr);
    return t->format->has_color ? clean.psnr : clean.alpha_psnr;
}

/** BC4 has a step for each of eight neighbouring levels. */
static void test_gentle_alpha(Test *t)
{
    FOR_EACH_PIXEL
        paint(t, x, y, 0, 0, 0, (x & ~3) - 2 + draw(t, 1 + y / 8));
    encode(t);
    for (int model = 0; model < NB_GPU_MODELS; model++) {
        show(t, model);
        FOR_EACH_PIXEL
            require(t, t->shown[y][x][3] == t->source[y][x][3], "a gentle alpha changed", x);
    }
}

/** Crossing stripes, so that three or four colours meet in many blocks. @return the PSNR */
static double score_graphics(Test *t, enum TexturePreset preset)
{
    static const uint8_t colors[4][3] = { { 20, 30, 90 }, { 250, 140, 10 }, { 10, 200, 60 }, { 240, 220, 240 } };

    FOR_EACH_PIXEL {
        const uint8_t *rgb = colors[(2 * x + y) / 11 % 2 + (x + 3 * (HEIGHT - y)) / 13 % 2 * 2];

        paint(t, x, y, rgb[0], rgb[1], rgb[2], 255);
    }
    t->preset = preset;
    encode(t);
    return show(t, GPU_IDEAL).psnr;
}

/** Under a busy luma, a chroma that varies by a level is stored as one, so that Snappy finds it again. */
static void test_chroma_repeats(Test *t)
{
    int nb_plain = 0;

    FOR_EACH_PIXEL {
        const int light = 60 + draw(t, 40);

        paint(t, x, y, light + 20 + draw(t, 3), light, light - 10 + draw(t, 3), 255);
    }
    t->preset = TEXTURE_PRESET_NORMAL;
    encode(t);
    for (size_t block = 0; block < NB_BLOCKS; block++) {
        const uint32_t indices = AV_RL32(t->blocks + 16 * block + 12);

        nb_plain += indices == (indices & 3) * 0x55555555;
    }
    require(t, nb_plain >= NB_BLOCKS * 49 / 50, "too few blocks have a single chroma", nb_plain);
}

/** One block with a visible left half and a clear right one. @return the red of its rightmost pixel */
static int filled_red(int visible_red, int alpha, int hidden_red)
{
    static TextureStrip strip;

    for (int i = 0; i < 16; i++) {
        strip.samples[0][i / 4][i % 4] = (i % 4 < 2 ? visible_red - 1 + i % 4 : hidden_red) * TEXTURE_CODE_UNIT;
        strip.samples[3][i / 4][i % 4] = (i % 4 < 2 ? alpha : 0) * TEXTURE_CODE_UNIT;
    }
    ff_texture_bleed_alpha(&strip, 1);
    return strip.samples[0][2][3] / TEXTURE_CODE_UNIT;
}

static void test_hidden_colors(const Test *t)
{
    require(t, filled_red(200, 255, 90) == 200, "a hidden colour is not the nearest visible one", 0);
    require(t, filled_red(200, 100,  0) == 200, "black stays beside straight alpha", 0);
    require(t, filled_red( 90, 100,  0) ==   0, "premultiplied black changed", 0);
    require(t, filled_red(200,   0, 90) ==  90, "a wholly clear block changed", 0);
}

static void test_format(Test *t)
{
    static const enum TexturePreset fastest_first[] = {
        TEXTURE_PRESET_ULTRAFAST, TEXTURE_PRESET_FAST, TEXTURE_PRESET_NORMAL, TEXTURE_PRESET_BEST,
    };
    double faster_psnr = 36.2;

    for (int i = 0; i < FF_ARRAY_ELEMS(fastest_first); i++) {
        double psnr;

        t->preset = fastest_first[i];
        av_lfg_init(&t->lfg, 1);
        psnr = test_cutout(t);
        require(t, psnr >= faster_psnr, "worse than the faster preset", faster_psnr - psnr);
        faster_psnr = psnr;

        if (t->format->has_color)
            test_flat_colors(t);
        if (t->format->has_color && (t->preset == TEXTURE_PRESET_NORMAL || t->preset == TEXTURE_PRESET_BEST))
            test_gradients(t);
        if (t->format->has_alpha && !t->format->is_bc7)
            test_gentle_alpha(t);
    }
    if (t->format->gpu_format == GPU_YCOCG)
        test_chroma_repeats(t);
    if (t->format->is_bc7) {
        const double best = score_graphics(t, TEXTURE_PRESET_BEST);
        const double gap  = best - score_graphics(t, TEXTURE_PRESET_NORMAL);

        require(t, gap <= 0.8, "graphics are far below the best preset", gap);
    }
}

static void test_formats(Test *t, const TextureEncDSPContext *dsp)
{
    const Format formats[] = {
        { .name = "bc1", .encode = dsp->bc1, .gpu_format = GPU_BC1,
          .has_color = 1, .min_smooth = 52.7, .max_flat_miss = 2 },
        { .name = "bc3", .encode = dsp->bc3, .gpu_format = GPU_BC3,
          .has_color = 1, .has_alpha = 1, .min_smooth = 52.1, .max_flat_miss = 2 },
        { .name = "ycocg", .encode = dsp->ycocg, .gpu_format = GPU_YCOCG,
          .has_color = 1, .min_smooth = 57.8, .max_flat_miss = 3 },
        { .name = "bc4", .encode = dsp->bc4, .gpu_format = GPU_BC4,
          .has_alpha = 1 },
        { .name = "bc7", .encode = dsp->bc7, .is_bc7 = 1,
          .has_color = 1, .has_alpha = 1, .min_smooth = 62.1 },
    };

    for (int i = 0; i < FF_ARRAY_ELEMS(formats); i++) {
        t->format = &formats[i];
        test_format(t);
    }
    test_hidden_colors(t);
    t->format = NULL;
}

int main(void)
{
    static Test test;
    TextureEncDSPContext dsp;

    ff_texture_enc_dsp_init(&dsp);
    ff_bptcdsp_init(&test.bptc);
    test_formats(&test, &dsp);
    return 0;
}
