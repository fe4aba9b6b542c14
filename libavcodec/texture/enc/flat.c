/*
 * Texture encoding: the nearest encoding of a single colour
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

#include <limits.h>
#include <string.h>

#include "libavutil/attributes.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "flat.h"

/* How far past 0 or 255 a channel may aim and leave it to the decoder to clip. */
#define MAX_OVERSHOOT 16

FlatPair ff_s3tc_flat_pairs[NB_BLENDS][2][512];

static av_cold int blend_levels(enum FlatBlend blend, int first, int second)
{
    int third = (2 * first + second) / 3;

    if (blend == BLEND_THIRD)
        return third;
    if (blend == BLEND_HALF)
        return (first + second) / 2;
    return (third - 128) / (1 << (blend - BLEND_CHROMA)) + 128;
}

/* A GPU rounds and weighs in its own way and keeps chroma's fraction. It
 * agrees best where the endpoints are close and nothing is rounded off. */
static av_cold int gpu_risk(enum FlatBlend blend, int first, int second, int value)
{
    int risk = FFABS(first - second);

    if (blend >= BLEND_CHROMA) {
        int stored = 128 + (value - 128) * (1 << (blend - BLEND_CHROMA));
        risk += 8 * FFABS(2 * first + second - 3 * stored);
    }
    return risk;
}

static av_cold void init_pairs(FlatPair pairs[512], enum FlatBlend blend, int bits)
{
    FlatPair exact[256];
    int risks[256];

    for (int value = 0; value < 256; value++)
        risks[value] = INT_MAX;

    for (int codes = 0; codes < 1 << 2 * bits; codes++) {
        int a      = codes >> bits, b = codes & ((1 << bits) - 1);
        int first  = (a * WIDEN_FACTOR(bits) + WIDEN_BIAS(bits)) >> 2 * bits;
        int second = (b * WIDEN_FACTOR(bits) + WIDEN_BIAS(bits)) >> 2 * bits;
        int value  = blend_levels(blend, first, second);
        int risk   = gpu_risk(blend, first, second, value);

        if (risk < risks[value]) {
            risks[value] = risk;
            exact[value] = (FlatPair){ { a, b }, value };
        }
    }

    for (int i = 0; i < 512; i++) {
        int least = INT_MAX;

        for (int value = 0; value < 256; value++) {
            int distance = FFABS(4 * value - (2 * i + 1));

            if (risks[value] != INT_MAX && distance < least) {
                least    = distance;
                pairs[i] = exact[value];
            }
        }
    }
}

av_cold void ff_s3tc_flat_init(void)
{
    for (int blend = 0; blend < NB_BLENDS; blend++)
        for (int channel = 0; channel < 2; channel++)
            init_pairs(ff_s3tc_flat_pairs[blend][channel], blend, 5 + channel);
}

static void write_color(uint8_t dst[8], enum FlatBlend blend, const FlatPair pairs[3])
{
    int first  = pairs[0].code[0] << 11 | pairs[1].code[0] << 5 | pairs[2].code[0];
    int second = pairs[0].code[1] << 11 | pairs[1].code[1] << 5 | pairs[2].code[1];
    int index  = first == second ? 0 : 2;

    /* The order of the endpoints selects the mode. */
    if (blend == BLEND_HALF ? first > second : first < second) {
        FFSWAP(int, first, second);
        index += blend != BLEND_HALF;
    }
    AV_WL16(dst,     first);
    AV_WL16(dst + 2, second);
    AV_WL32(dst + 4, index * 0x55555555U);
}

/** @return the squared error */
static int find_rgb_pairs(FlatPair pairs[3], enum FlatBlend blend, const uint8_t *rgb)
{
    int error = 0;

    for (int c = 0; c < 3; c++) {
        /* Ties go down for some values and up for others, so a ramp keeps its mean. */
        pairs[c] = ff_s3tc_flat_pairs[blend][c == 1][2 * rgb[c] - (rgb[c] >> 3 & 1)];
        error   += (pairs[c].value - rgb[c]) * (pairs[c].value - rgb[c]);
    }
    return error;
}

void ff_s3tc_flat_bc1(uint8_t dst[8], const uint8_t *rgb)
{
    FlatPair third[3], half[3];

    if (find_rgb_pairs(half, BLEND_HALF, rgb) < find_rgb_pairs(third, BLEND_THIRD, rgb))
        write_color(dst, BLEND_HALF, half);
    else
        write_color(dst, BLEND_THIRD, third);
}

void ff_s3tc_flat_bc3_color(uint8_t dst[8], const uint8_t *rgb)
{
    FlatPair pairs[3];

    find_rgb_pairs(pairs, BLEND_THIRD, rgb);
    write_color(dst, BLEND_THIRD, pairs);
}

/** Write the block that decodes to r, g, b before clipping, if there is one. */
static int try_ycocg(uint8_t dst[16], int r, int g, int b)
{
    int y  = (r + 2 * g + b) / 4;
    int co = (r - b) / 2 + 128;
    int cg = g - y + 128;

    if ((r + 2 * g + b) & 3 || (y | co | cg) & ~0xFF)
        return 0;

    for (int log2_scale = 2; log2_scale >= 0; log2_scale--) {
        enum FlatBlend blend = BLEND_CHROMA + log2_scale;
        int scale_code      = (1 << log2_scale) - 1;
        FlatPair pairs[3] = {
            ff_s3tc_flat_pairs[blend][0][2 * co],
            ff_s3tc_flat_pairs[blend][1][2 * cg],
            { { scale_code, scale_code } },
        };

        if (pairs[0].value == co && pairs[1].value == cg) {
            AV_WL64(dst, y * 0x101);
            write_color(dst + 8, blend, pairs);
            return 1;
        }
    }
    return 0;
}

typedef struct Aim {
    int value; ///< of a channel before clipping
    int error;
} Aim;

/** List what a channel may decode to, nearest first, up to an error of INT_MAX / 4. */
static void list_aims(Aim *aims, int wanted)
{
    /* The direction varies with the value so that a ramp keeps its mean. */
    int side = wanted & 4 ? -1 : 1;

    for (int step = 0; step <= 6; step++) {
        int offset = (step + 1) / 2 * (step & 1 ? side : -side);
        int value  = wanted + offset;

        if (value & ~0xFF)
            continue;
        for (int i = 0; i <= (value % 255 ? 0 : MAX_OVERSHOOT); i++)
            *aims++ = (Aim){ value ? value + i : -i, offset * offset };
    }
    aims->error = INT_MAX / 4;
}

void ff_s3tc_flat_ycocg(uint8_t dst[16], const uint8_t *rgb)
{
    Aim aims[3][8 + MAX_OVERSHOOT];
    int least = INT_MAX / 4;

    for (int c = 0; c < 3; c++)
        list_aims(aims[c], rgb[c]);

    for (const Aim *g = aims[1]; g->error < least; g++)
        for (const Aim *r = aims[0]; g->error + r->error < least; r++)
            for (const Aim *b = aims[2]; g->error + r->error + b->error < least; b++)
                if (try_ycocg(dst, r->value, g->value, b->value))
                    least = g->error + r->error + b->error;
}
