/*
 * Checking a kernel that encodes a strip of blocks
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

#ifndef TESTS_CHECKASM_TEXTURE_ENC_STRIP_H
#define TESTS_CHECKASM_TEXTURE_ENC_STRIP_H

#include <string.h>

#include "libavcodec/texture/enc/dsp.h"
#include "libavutil/common.h"

#include "checkasm.h"
#include "guard_pages.h"

#define POISON 0xA5

static const char *const preset_names[TEXTURE_NB_PRESETS] = { "fast", "normal", "best", "ultrafast" };

/** Gives the samples of one block, by pixel and channel. They get clipped. */
typedef void (*DrawBlock)(int pixels[16][4]);

/** The other blocks are left with samples out of range, which must do no harm. */
static void draw_strip(TextureStrip *strip, int nb_blocks, DrawBlock draw_block)
{
    memset(strip, rnd() & 1 ? 0x7F : 0x80, sizeof(*strip));
    for (int block = 0; block < nb_blocks; block++) {
        int pixels[16][4], precision = rnd() & 1 ? -1 : -TEXTURE_CODE_UNIT;

        draw_block(pixels);
        for (int i = 0; i < 16; i++)
            for (int c = 0; c < 4; c++)
                strip->samples[c][i / 4][4 * block + i % 4] =
                    av_clip(pixels[i][c], 0, TEXTURE_MAX_SAMPLE) & precision;
    }
}

static void check_strips(int block_size, enum TexturePreset preset, DrawBlock draw_block, int nb_rounds)
{
    GuardedBuffer output = guarded_alloc(TEXTURE_STRIP_BLOCKS * block_size);
    GuardedBuffer expect = guarded_alloc(TEXTURE_STRIP_BLOCKS * block_size);
    size_t size          = output.end - output.start;
    static TextureStrip strip;
    declare_func(void, uint8_t *dst, const TextureStrip *strip, int nb_blocks, enum TexturePreset preset);

    for (int round = 0; round < nb_rounds; round++) {
        int nb_blocks = round < 9 ? round + 1 : 1 + rnd() % TEXTURE_STRIP_BLOCKS;
        uint8_t *dst  = round & 1 ? output.start : output.end - nb_blocks * block_size;

        draw_strip(&strip, nb_blocks, draw_block);
        memset(expect.start, POISON, size);
        memset(output.start, POISON, size);
        call_ref(expect.start + (dst - output.start), &strip, nb_blocks, preset);
        call_new(dst, &strip, nb_blocks, preset);
        if (memcmp(expect.start, output.start, size) != 0) {
            fail();
            break;
        }
    }
    draw_strip(&strip, TEXTURE_STRIP_BLOCKS, draw_block);
    bench_new(output.start, &strip, TEXTURE_STRIP_BLOCKS, preset);

    guarded_free(&output);
    guarded_free(&expect);
}

static void check_strip_kernel(TextureEncodeFunc kernel, const char *name, int block_size,
                               DrawBlock draw_block, int nb_rounds)
{
    for (int preset = 0; preset < TEXTURE_NB_PRESETS; preset++)
        if (check_func(kernel, "encode_%s_%s", name, preset_names[preset]))
            check_strips(block_size, preset, draw_block, nb_rounds);
    report("%s", name);
}

#endif /* TESTS_CHECKASM_TEXTURE_ENC_STRIP_H */
