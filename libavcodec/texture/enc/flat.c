/*
 * Texture encoding: BC1 and BC3 blocks of a single colour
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

#include "libavutil/attributes.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "flat.h"

#define NB_ENTRIES FF_ARRAY_ELEMS(ff_s3tc_flat_pairs[0][0])

/* GPUs differ in their weights for the endpoints, which shows less the closer those are. */
#define MAX_CODE_GAP 4

/* How much the picture of each kind of decoder counts. */
#define EXACT_WEIGHT  2 ///< a GPU that follows Direct3D's formulas
#define SIMPLE_WEIGHT 1 ///< one that works with 8 bits
#define ALL_WEIGHTS   (EXACT_WEIGHT + SIMPLE_WEIGHT)

uint32_t ff_s3tc_flat_pairs[2][2][(TEXTURE_MAX_SAMPLE >> FLAT_SHIFT) + 1];

static int square(int x)
{
    return x * x;
}

static int widen(int code, int bits)
{
    return code << (8 - bits) | code >> (2 * bits - 8);
}

/** The level at index 2, as a simple GPU has it. @param parts 2 or 3 */
static int simple_blend(int first, int second, int bits, int parts)
{
    return ROUNDED_DIV(widen(first, bits) * (parts - 1) + widen(second, bits), parts);
}

static av_cold void add_pair(uint32_t *table, int *costs, int first, int second, int bits, int parts)
{
    const int exact  = ROUNDED_DIV((first * (parts - 1) + second) * 255, parts * ((1 << bits) - 1)) * TEXTURE_LEVEL;
    const int simple = simple_blend(first, second, bits, parts) * TEXTURE_LEVEL;
    const int from   = FFMAX(exact - 3 * TEXTURE_LEVEL, 0) >> FLAT_SHIFT;
    const int to     = FFMIN(exact + 3 * TEXTURE_LEVEL, TEXTURE_MAX_SAMPLE) >> FLAT_SHIFT;

    for (int i = from; i <= to; i++) {
        int error = (EXACT_WEIGHT  * square(exact  - (i << FLAT_SHIFT)) +
                     SIMPLE_WEIGHT * square(simple - (i << FLAT_SHIFT))) /
                    (ALL_WEIGHTS * TEXTURE_LEVEL * TEXTURE_LEVEL / FLAT_ERROR_UNIT);
        int cost  = error + FFABS(first - second);

        if (cost < costs[i]) {
            costs[i] = cost;
            table[i] = first | second << 8 | error << 16;
        }
    }
}

static av_cold void init_table(uint32_t *table, int bits, int parts)
{
    const int max_code = (1 << bits) - 1;
    int costs[NB_ENTRIES];

    for (int i = 0; i < NB_ENTRIES; i++)
        costs[i] = INT_MAX;
    for (int first = 0; first <= max_code; first++)
        for (int second = FFMAX(first - MAX_CODE_GAP, 0); second <= FFMIN(first + MAX_CODE_GAP, max_code); second++)
            add_pair(table, costs, first, second, bits, parts);
}

av_cold void ff_s3tc_flat_init(void)
{
    for (int has_three = 0; has_three < 2; has_three++)
        for (int has_6_bits = 0; has_6_bits < 2; has_6_bits++)
            init_table(ff_s3tc_flat_pairs[has_three][has_6_bits], 5 + has_6_bits, 3 - has_three);
}

/** @param pairs the codes of each channel, as in ff_s3tc_flat_pairs */
static void write_color(uint8_t dst[8], const uint32_t pairs[3], int has_three)
{
    int first  = (pairs[0]      & 0xFF) << 11 | (pairs[1]      & 0xFF) << 5 | (pairs[2]      & 0xFF);
    int second = (pairs[0] >> 8 & 0xFF) << 11 | (pairs[1] >> 8 & 0xFF) << 5 | (pairs[2] >> 8 & 0xFF);
    int index  = first == second ? 0 : 2;

    /* The order of the endpoints selects the mode. */
    if (has_three ? first > second : first < second) {
        FFSWAP(int, first, second);
        index += !has_three;
    }
    AV_WL16(dst,     first);
    AV_WL16(dst + 2, second);
    AV_WL32(dst + 4, index * 0x55555555U);
}

/** @return the squared error */
static unsigned find_rgb_pairs(uint32_t pairs[3], const int rgb[3], int has_three)
{
    unsigned error = 0;

    for (int c = 0; c < 3; c++) {
        pairs[c] = ff_s3tc_flat_pairs[has_three][c == 1][(rgb[c] + (1 << FLAT_SHIFT) / 2) >> FLAT_SHIFT];
        error   += pairs[c] >> 16;
    }
    return error;
}

void ff_s3tc_flat_bc1(uint8_t dst[8], const int rgb[3])
{
    uint32_t pairs[2][3];
    int has_three = find_rgb_pairs(pairs[1], rgb, 1) < find_rgb_pairs(pairs[0], rgb, 0);

    write_color(dst, pairs[has_three], has_three);
}

void ff_s3tc_flat_bc3_color(uint8_t dst[8], const int rgb[3])
{
    uint32_t pairs[3];

    find_rgb_pairs(pairs, rgb, 0);
    write_color(dst, pairs, 0);
}

/** A pair of codes for Co or Cg, and the chroma that each kind of GPU gets from it, in a sample's units. */
typedef struct FlatChroma {
    uint32_t pair;
    int exact, simple;
} FlatChroma;

/** The two that lie around a value. */
static av_always_inline void bracket_chroma(FlatChroma around[2], int chroma, int bits, int scale_code)
{
    const int max_thirds = 3 * ((1 << bits) - 1);
    const int scale      = 31 * 8 + 255 * scale_code; /* in 1 / (31 * 8) */
    const int stored     = chroma * scale / (31 * 8) + 128 * TEXTURE_LEVEL;
    const int below      = av_clip(stored * max_thirds / TEXTURE_MAX_SAMPLE, 0, max_thirds - 1);

    for (int i = 0; i < 2; i++) {
        int first = (below + i + 1) / 3, second = below + i - 2 * first;

        around[i].pair   = first | second << 8;
        around[i].exact  = ((below + i) * TEXTURE_MAX_SAMPLE / max_thirds - 128 * TEXTURE_LEVEL) * (31 * 8) / scale;
        around[i].simple = (simple_blend(first, second, bits, 3) - 128) * TEXTURE_LEVEL / (scale_code + 1);
    }
}

static av_always_inline int ycocg_error(const int rgb[3], int luma, int co, int cg)
{
    const int shown[3] = { luma + co - cg, luma + cg, luma - co - cg };
    int error = 0;

    for (int c = 0; c < 3; c++)
        error += square(av_clip((shown[c] + TEXTURE_LEVEL / 2) & -TEXTURE_LEVEL, 0, TEXTURE_MAX_SAMPLE) - rgb[c]);
    return error;
}

static av_always_inline void write_ycocg(uint8_t dst[16], const int rgb[3], int co, int cg, int scale_code)
{
    uint32_t pairs[3] = { 0, 0, scale_code * 0x101 };
    FlatChroma cos[2], cgs[2];
    int least = INT_MAX, best_luma = 0;

    bracket_chroma(cos, co, 5, scale_code);
    bracket_chroma(cgs, cg, 6, scale_code);
    for (int i = 0; i < 8; i++) {
        const FlatChroma *o = &cos[i & 1], *g = &cgs[i >> 1 & 1];
        int luma  = av_clip_uint8((rgb[0] + rgb[1] + rgb[2] + g->exact) / (3 * TEXTURE_LEVEL) + (i >> 2));
        int error = EXACT_WEIGHT  * ycocg_error(rgb, luma * TEXTURE_LEVEL, o->exact,  g->exact) +
                    SIMPLE_WEIGHT * ycocg_error(rgb, luma * TEXTURE_LEVEL, o->simple, g->simple);

        /* Among those that round alike, the nearest is the safest on any other decoder. */
        error += FFABS(o->exact - co) + FFABS(g->exact - cg);
        if (error < least) {
            least     = error;
            best_luma = luma;
            pairs[0]  = o->pair;
            pairs[1]  = g->pair;
        }
    }
    AV_WL64(dst, best_luma * 0x101);
    write_color(dst + 8, pairs, 0);
}

void ff_s3tc_flat_ycocg(uint8_t dst[16], const int rgb[3])
{
    const int co   = (rgb[0] - rgb[2]) / 2, cg = (2 * rgb[1] - rgb[0] - rgb[2]) / 4;
    const int peak = 2 * FFMAX(FFABS(co), FFABS(cg));

    if (peak <= CHROMA_SPAN / 4)
        write_ycocg(dst, rgb, co, cg, 3);
    else if (peak <= CHROMA_SPAN / 2)
        write_ycocg(dst, rgb, co, cg, 1);
    else
        write_ycocg(dst, rgb, co, cg, 0);
}
