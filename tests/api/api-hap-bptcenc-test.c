/*
 * What the BC7 and BC6H encoders promise, on seeded blocks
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
 * The checksums that this prints show that every CPU and compiler gives the
 * same bytes. Everything else is judged by decoding the blocks.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavcodec/texture/dec/bptc.h"
#include "libavcodec/texture/enc/dsp.h"
#include "libavutil/adler32.h"

#include "tests/checkasm/texture_bptcenc_blocks.h"

#define NB_BLOCKS   384
#define ROW_VALUES  (NB_BLOCKS * 16)
#define NB_VALUES   (4 * ROW_VALUES)
#define HALF_SIGN   0x8000
#define HALF_DARK   0x2400 ///< 1/64
#define HALF_MAX    0x7BFF

enum Kernel { BC7, BC6H_UNSIGNED, BC6H_SIGNED, NB_KERNELS };

static const char *const kernel_names[] = { "bc7", "bc6h-unsigned", "bc6h-signed" };
static const char *const preset_names[] = { "fast", "normal", "best" };

/** A row of blocks. Value i is channel i % 4 of a pixel in block i % ROW_VALUES / 16. */
typedef union Picture {
    uint8_t  bytes[NB_VALUES];
    uint16_t halves[NB_VALUES];
} Picture;

typedef struct Test {
    enum Kernel    kernel;
    enum TexturePreset preset;
    TextureEncDSPContext encoder;
    BPTCDSPContext decoder;
    AVLFG   lfg;
    Picture source, decoded;
    uint8_t blocks[NB_BLOCKS][BPTC_BLOCK_SIZE];
} Test;

static void require(const Test *t, int holds, const char *what, int where)
{
    if (holds)
        return;
    fprintf(stderr, "%s, %s: %s (%d)\n", kernel_names[t->kernel], preset_names[t->preset], what, where);
    exit(1);
}

static ptrdiff_t stride(const Test *t)
{
    return t->kernel == BC7 ? ROW_VALUES : 2 * ROW_VALUES;
}

static int get(const Test *t, const Picture *picture, int i)
{
    return t->kernel == BC7 ? picture->bytes[i] : picture->halves[i];
}

static void set(Test *t, int i, int value)
{
    if (t->kernel == BC7)
        t->source.bytes[i] = value;
    else
        t->source.halves[i] = value;
}

static int is_coded(const Test *t, int i)
{
    return t->kernel == BC7 || i % 4 != 3;
}

/** How many steps of the format a value lies above zero. */
static int ordinal(int value)
{
    return value & HALF_SIGN ? HALF_SIGN - value : value;
}

static int miss(const Test *t, int i)
{
    return is_coded(t, i) ? abs(ordinal(get(t, &t->decoded, i)) - ordinal(get(t, &t->source, i))) : 0;
}

/** The ordinal, except that the floats near 0, which take up so many, count as one. */
static int brightness(const Test *t, const Picture *picture, int i)
{
    int value = ordinal(get(t, picture, i));

    if (t->kernel == BC7)
        return value;
    return is_coded(t, i) ? value - av_clip(value, -HALF_DARK, HALF_DARK) : 0;
}

static void encode(const Test *t, uint8_t *dst, int first, int nb_blocks)
{
    const uint8_t *src = (const uint8_t *)&t->source + stride(t) / NB_BLOCKS * first;
    static TextureStrip strip;

    if (t->kernel != BC7) {
        t->encoder.bc6h[t->kernel == BC6H_SIGNED](dst, src, stride(t), nb_blocks, t->preset);
        return;
    }
    for (int block = 0; block < nb_blocks; block += TEXTURE_STRIP_BLOCKS) {
        int count = FFMIN(nb_blocks - block, TEXTURE_STRIP_BLOCKS);

        t->encoder.load_rgba(&strip, src + 16 * block, stride(t), count);
        t->encoder.bc7(dst + BPTC_BLOCK_SIZE * block, &strip, count, t->preset);
    }
}

static void round_trip(Test *t)
{
    uint8_t *blocks = (uint8_t *)t->blocks, *pixels = (uint8_t *)&t->decoded;

    encode(t, blocks, 0, NB_BLOCKS);
    if (t->kernel == BC7)
        t->decoder.bc7(pixels, stride(t), blocks, NB_BLOCKS);
    else
        t->decoder.bc6h[t->kernel == BC6H_SIGNED](pixels, stride(t), blocks, NB_BLOCKS);
}

/** Every level of every channel, in blocks of one colour. */
static void test_flat_colors(Test *t)
{
    const int nb_levels = t->kernel == BC7 ? 256 : HALF_MAX + 1;

    /* The presets share this path, so they share out the levels too. */
    for (int first = t->kernel == BC7 ? 0 : t->preset * NB_BLOCKS; first < nb_levels; first += 3 * NB_BLOCKS) {
        for (int i = 0; i < NB_VALUES; i++) {
            int block = first + i % ROW_VALUES / 16;
            int level = (block + i % 4 * (block / 256 + 1) * 77) % nb_levels;

            set(t, i, t->kernel == BC6H_SIGNED && i % 4 == 1 ? level | HALF_SIGN : level);
        }
        round_trip(t);
        for (int i = 0; i < NB_VALUES; i++)
            require(t, !miss(t, i), "a flat colour changed", i);
    }
}

/** Ramps in any direction. They may be off by a step of a 7-bit endpoint, or in BC6H of a 12-bit one. */
static void test_ramps(Test *t)
{
    static const int tolerances[NB_KERNELS] = { 2, 8, 16 };

    for (int block = 0; block < NB_BLOCKS; block++) {
        int dx = av_lfg_get(&t->lfg) % 3, dy = av_lfg_get(&t->lfg) % 3;

        for (int c = 0; c < 4; c++) {
            int base  = t->kernel == BC7 ? 20 + av_lfg_get(&t->lfg) % 200 : 0x3000 + av_lfg_get(&t->lfg) % 0x4000;
            int slope = random_step(&t->lfg, t->kernel == BC7 ? 0 : 2);

            for (int i = 0; i < BPTC_PIXELS; i++)
                set(t, i / 4 * ROW_VALUES + 16 * block + i % 4 * 4 + c, base + slope * (i % 4 * dx + i / 4 * dy));
        }
    }
    round_trip(t);
    for (int i = 0; i < NB_VALUES; i++)
        require(t, miss(t, i) <= tolerances[t->kernel], "a ramp is too far off", i);
}

static void check_neighbors_do_not_matter(const Test *t)
{
    for (int block = 0; block < NB_BLOCKS; block += 13) {
        uint8_t alone[BPTC_BLOCK_SIZE];

        encode(t, alone, block, 1);
        require(t, !memcmp(alone, t->blocks[block], sizeof(alone)), "a block depends on its neighbours", block);
    }
}

static void check_every_mode_is_used(const Test *t)
{
    for (int mode = 0; mode < (t->kernel == BC7 ? BC7_MODES : BC6H_MODES); mode++) {
        int bits = t->kernel == BC7 ? mode + 1  : ff_bc6h_modes[mode].code_bits;
        int code = t->kernel == BC7 ? 1 << mode : ff_bc6h_modes[mode].code;
        int uses = 0;

        for (int block = 0; block < NB_BLOCKS; block++)
            uses += (t->blocks[block][0] & ((1 << bits) - 1)) == code;
        require(t, uses, "a mode is never used", mode);
    }
}

static void check_extreme_alpha(const Test *t)
{
    for (int i = 3; i < NB_VALUES; i += 4)
        if (t->source.bytes[i] == 0 || t->source.bytes[i] == 255)
            require(t, !miss(t, i), "a clear or opaque pixel changed", i);
}

/** Replace what the format cannot hold by its stand-in, which must give the same blocks. */
static void check_stand_ins(Test *t)
{
    static uint8_t blocks[NB_BLOCKS][BPTC_BLOCK_SIZE];

    for (int i = 0; i < NB_VALUES; i++) {
        int sign = t->source.halves[i] & HALF_SIGN, size = t->source.halves[i] - sign;

        if (size > HALF_MAX + 1 || (sign && t->kernel == BC6H_UNSIGNED))
            set(t, i, 0);
        else if (size > HALF_MAX)
            set(t, i, sign | HALF_MAX);
        require(t, (t->decoded.halves[i] & ~HALF_SIGN) <= HALF_MAX, "a decoded value is not finite", i);
    }
    encode(t, (uint8_t *)blocks, 0, NB_BLOCKS);
    require(t, !memcmp(blocks, t->blocks, sizeof(blocks)), "NaN, infinity or a sign did harm", 0);
}

/** @return the squared error */
static int64_t test_random_blocks(Test *t)
{
    int64_t total = 0;

    fill_block_row(&t->lfg, (uint8_t *)&t->source, stride(t), NB_BLOCKS, t->kernel == BC7 ? 8 : 16);
    /* Lone extremes, far from any line through the rest of their block. */
    for (int i = 0; i < NB_BLOCKS / 4; i++) {
        int pixel = av_lfg_get(&t->lfg) % (NB_VALUES / 4);

        if (t->kernel == BC7)
            set(t, 4 * pixel + 3, i & 1 ? 255 : 0);
        else
            set(t, 4 * pixel + i % 3, HALF_MAX + 1 + (i >> 1 & 1) + (i & 1) * HALF_SIGN);
    }
    round_trip(t);
    printf("%s %s %08x\n", kernel_names[t->kernel], preset_names[t->preset],
           (unsigned)av_adler32_update(1, (const uint8_t *)t->blocks, sizeof(t->blocks)));

    check_neighbors_do_not_matter(t);
    if (t->preset == TEXTURE_PRESET_BEST)
        check_every_mode_is_used(t);
    if (t->kernel == BC7)
        check_extreme_alpha(t);
    else
        check_stand_ins(t);
    for (int i = 0; i < NB_VALUES; i++) {
        int64_t gap = brightness(t, &t->decoded, i) - brightness(t, &t->source, i);

        total += gap * gap;
    }
    return total;
}

int main(void)
{
    static Test test;
    Test *t = &test;

    ff_texture_enc_dsp_init(&t->encoder);
    ff_bptcdsp_init(&t->decoder);
    for (int kernel = 0; kernel < NB_KERNELS; kernel++) {
        int64_t faster_error = INT64_MAX;

        for (int preset = TEXTURE_PRESET_FAST; preset <= TEXTURE_PRESET_BEST; preset++) {
            int64_t error;

            t->kernel = kernel;
            t->preset = preset;
            av_lfg_init(&t->lfg, 1);
            error = test_random_blocks(t);
            require(t, error < faster_error, "no better than the faster preset", 0);
            faster_error = error;
            test_flat_colors(t);
            test_ramps(t);
        }
    }
    return 0;
}
