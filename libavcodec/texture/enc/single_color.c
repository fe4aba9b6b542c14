/*
 * Texture encoding: tables of the best BC1 endpoints for a single colour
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

#include "single_color.h"

#define NB_ENTRIES FF_ARRAY_ELEMS(ff_s3tc_single_color[0][0])

/* GPUs interpolate with slightly different weights. Keeping the endpoints close keeps that difference small. */
#define MAX_ENDPOINT_GAP 4

/* Every sample is within this distance of some pair's interpolated value, so a pair need not be tried further. */
#define MAX_DISTANCE (3 * TEXTURE_CODE_UNIT)

uint32_t ff_s3tc_single_color[2][2][(TEXTURE_MAX_SAMPLE >> FLAT_SHIFT) + 1];

static int square(int x)
{
    return x * x;
}

static int expand(int quant, int bits)
{
    return quant << (8 - bits) | quant >> (2 * bits - 8);
}

/**
 * Try one pair of quantised endpoints for every nearby sample, and enter it where it beats the table's pair.
 * Of two pairs with a similar error, the one with closer endpoints wins.
 *
 * @param parts the number of intervals between the endpoints: 3 with four colours, 2 with three
 */
static av_cold void add_pair(uint32_t *table, int *costs, int first, int second, int bits, int parts)
{
    const int exact  = ROUNDED_DIV((first * (parts - 1) + second) * 255, parts * ((1 << bits) - 1)) * TEXTURE_CODE_UNIT;
    const int simple = ROUNDED_DIV(expand(first, bits) * (parts - 1) + expand(second, bits), parts) * TEXTURE_CODE_UNIT;
    const int from   = FFMAX(exact - MAX_DISTANCE, 0) >> FLAT_SHIFT;
    const int to     = FFMIN(exact + MAX_DISTANCE, TEXTURE_MAX_SAMPLE) >> FLAT_SHIFT;

    for (int i = from; i <= to; i++) {
        int error = (EXACT_GPU_WEIGHT  * square(exact  - (i << FLAT_SHIFT)) +
                     SIMPLE_GPU_WEIGHT * square(simple - (i << FLAT_SHIFT))) /
                    ((EXACT_GPU_WEIGHT + SIMPLE_GPU_WEIGHT) * TEXTURE_CODE_UNIT * TEXTURE_CODE_UNIT / FLAT_ERROR_UNIT);
        int cost  = error + FFABS(first - second);

        if (cost < costs[i]) {
            costs[i] = cost;
            table[i] = first | second << 8 | error << 16;
        }
    }
}

static av_cold void init_table(uint32_t *table, int bits, int parts)
{
    const int max_quant = (1 << bits) - 1;
    int costs[NB_ENTRIES];

    for (int i = 0; i < NB_ENTRIES; i++)
        costs[i] = INT_MAX;
    for (int first = 0; first <= max_quant; first++) {
        const int last = FFMIN(first + MAX_ENDPOINT_GAP, max_quant);

        for (int second = FFMAX(first - MAX_ENDPOINT_GAP, 0); second <= last; second++)
            add_pair(table, costs, first, second, bits, parts);
    }
}

av_cold void ff_s3tc_single_color_init(void)
{
    for (int has_three = 0; has_three < 2; has_three++)
        for (int has_6_bits = 0; has_6_bits < 2; has_6_bits++)
            init_table(ff_s3tc_single_color[has_three][has_6_bits], 5 + has_6_bits, 3 - has_three);
}
