/*
 * Test of the BC7 and BC6H encoding kernels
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

#include "libavcodec/hap/bptc_tables.h"
#include "libavcodec/hap/enc_bptc.h"
#include "libavutil/common.h"

#include "checkasm.h"
#include "guard_pages.h"

#define MAX_BLOCKS 43
#define MAX_WIDTH  (MAX_BLOCKS * 4 * 8)
#define MAX_GAP    32
#define DST_SIZE   ((MAX_BLOCKS + 1) * BPTC_BLOCK_SIZE)

static int random_step(int bits)
{
    return (int)(rnd() & ((2 << bits) - 1)) - (1 << bits);
}

/** Up to three noisy ramps of any steepness, in the shape of a partition, so that every mode gets used. */
static void make_block(int pixels[BPTC_PIXELS][4], int depth)
{
    const uint8_t *subsets = ff_bptc_partitions[rnd() & 1][rnd() % BPTC_PARTITIONS];
    int contrast = rnd() % depth, steepness = rnd() % (depth - 2), noise = rnd() % depth;
    int places[BPTC_PIXELS];

    for (int i = 0; i < BPTC_PIXELS; i++)
        places[i] = random_step(3);
    for (int c = 0; c < 4; c++) {
        int base = rnd() & ((1 << depth) - 1), offsets[3], slopes[3];

        for (int subset = 0; subset < 3; subset++) {
            offsets[subset] = random_step(contrast);
            slopes[subset]  = random_step(steepness);
        }
        for (int i = 0; i < BPTC_PIXELS; i++)
            pixels[i][c] = av_clip_uintp2(base + offsets[subsets[i]] + slopes[subsets[i]] * places[i] / 4 +
                                          random_step(noise) / 8, depth);
    }
}

static void fill_row(uint8_t *src, ptrdiff_t stride, int nb_blocks, int depth)
{
    for (int block = 0; block < nb_blocks; block++) {
        int pixels[BPTC_PIXELS][4], flat = rnd() % 8 == 0, opaque = rnd() & 1;

        make_block(pixels, depth);
        for (int i = 0; i < BPTC_PIXELS * 4; i++) {
            uint8_t *row = src + i / 16 * stride;
            int value    = opaque && i % 4 == 3 ? 255 : pixels[flat ? 0 : i / 4][i % 4];

            if (depth == 8)
                row[16 * block + i % 16] = value;
            else
                ((uint16_t *)row)[16 * block + i % 16] = value;
        }
    }
}

static void check_kernel(HapEncodeRowFunc kernel, const char *name, int depth, enum HapPreset preset)
{
    static const char *const preset_names[] = { "fast", "normal", "best" };
    GuardedBuffer in, out;

    declare_func(void, uint8_t *dst, const uint8_t *src, ptrdiff_t stride, int nb_blocks, enum HapPreset preset);

    if (!check_func(kernel, "%s_%s", name, preset_names[preset]))
        return;

    in  = guarded_alloc(4 * (MAX_WIDTH + MAX_GAP));
    out = guarded_alloc(DST_SIZE);
    for (int round = 0; round < 24; round++) {
        int nb_blocks    = round < 9 ? round + 1 : 1 + rnd() % MAX_BLOCKS;
        int width        = nb_blocks * 2 * depth, size = nb_blocks * BPTC_BLOCK_SIZE;
        ptrdiff_t stride = width + rnd() % MAX_GAP / 2 * 2;
        uint8_t *src     = round & 1 ? in.start  : in.end  - (3 * stride + width);
        uint8_t *dst     = round & 1 ? out.start : out.end - size;
        uint8_t expected[DST_SIZE];

        if (round & 2) {
            src   += 3 * stride;
            stride = -stride;
        }
        fill_row(src, stride, nb_blocks, depth);
        memset(expected, 0x55, sizeof(expected));
        memset(out.start, 0xAA, out.end - out.start);
        call_ref(expected, src, stride, nb_blocks, preset);
        call_new(dst,      src, stride, nb_blocks, preset);
        if (memcmp(expected, dst, size) || (dst == out.start ? dst[size] : dst[-1]) != 0xAA)
            fail();
    }
    fill_row(in.start, MAX_WIDTH, 32, depth);
    bench_new(out.start, in.start, MAX_WIDTH, 32, preset);
    guarded_free(&in);
    guarded_free(&out);
}

void checkasm_check_hap_bptcenc(void)
{
    BPTCEncDSPContext c;

    ff_bptcencdsp_init(&c);
    for (int preset = HAP_PRESET_FAST; preset <= HAP_PRESET_BEST; preset++)
        check_kernel(c.bc7, "bc7", 8, preset);
    report("bc7");

    for (int preset = HAP_PRESET_FAST; preset <= HAP_PRESET_BEST; preset++) {
        check_kernel(c.bc6h[0], "bc6h_unsigned", 16, preset);
        check_kernel(c.bc6h[1], "bc6h_signed",   16, preset);
    }
    report("bc6h");
}
