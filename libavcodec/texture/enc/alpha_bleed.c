/*
 * Texture encoding: bleeding visible colours into transparent pixels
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

#include "libavutil/intmath.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"

#include "dsp.h"

/* Sets of pixels are bit masks, with bit 4 * y + x for each pixel. */
#define ALL_PIXELS   0xFFFF
#define LEFT_COLUMN  0x1111
#define RIGHT_COLUMN 0x8888

/* How far a premultiplied colour may exceed its alpha through the rounding of a conversion to YUV and back. */
#define PREMULTIPLIED_SLACK (2 * TEXTURE_CODE_UNIT)

static int16_t *sample_at(TextureStrip *strip, int channel, int block, int pixel)
{
    return &strip->samples[channel][pixel >> 2][4 * block + (pixel & 3)];
}

/** @return a bit for each pixel whose alpha does not round to 0 */
static unsigned find_visible(TextureStrip *strip, int block)
{
    unsigned visible = 0;

    for (int i = 0; i < 16; i++)
        visible |= (*sample_at(strip, 3, block, i) >= TEXTURE_CODE_UNIT / 2) << i;
    return visible;
}

/** Whether the pixels are all visible or all transparent, as in most blocks. Tests four pixels at a time. */
static int has_uniform_visibility(TextureStrip *strip, int block)
{
    const uint64_t each = 0x0001000100010001, top_bits = each << 15;
    uint64_t all = top_bits, any = 0;

    for (int y = 0; y < 4; y++) {
        uint64_t visible = AV_RN64A(sample_at(strip, 3, block, 4 * y)) + each * (0x8000 - TEXTURE_CODE_UNIT / 2);

        all &= visible;
        any |= visible;
    }
    return all == top_bits || !(any & top_bits);
}

static int may_be_premultiplied(TextureStrip *strip, int block)
{
    for (int i = 0; i < 16; i++)
        for (int c = 0; c < 3; c++)
            if (*sample_at(strip, c, block, i) > *sample_at(strip, 3, block, i) + PREMULTIPLIED_SLACK)
                return 0;
    return 1;
}

/** Give each pixel i in the set the colour of pixel i + offset. */
static void copy_colors(TextureStrip *strip, int block, unsigned pixels, int offset)
{
    for (; pixels; pixels &= pixels - 1) {
        int i = ff_ctz(pixels);

        for (int c = 0; c < 3; c++)
            *sample_at(strip, c, block, i) = *sample_at(strip, c, block, i + offset);
    }
}

/** Grow the visible area by a pixel at a time until it covers the block. */
static void dilate_colors(TextureStrip *strip, int block, unsigned filled)
{
    static const int8_t offsets[4] = { -1, 1, -4, 4 };

    while (filled != ALL_PIXELS) {
        const unsigned reached[4] = {
            filled << 1 & ~LEFT_COLUMN, filled >> 1 & ~RIGHT_COLUMN, filled << 4, filled >> 4,
        };

        for (int i = 0; i < FF_ARRAY_ELEMS(offsets); i++) {
            copy_colors(strip, block, reached[i] & ALL_PIXELS & ~filled, offsets[i]);
            filled |= reached[i] & ALL_PIXELS;
        }
    }
}

void ff_texture_bleed_alpha(TextureStrip *strip, int nb_blocks)
{
    for (int block = 0; block < nb_blocks; block++)
        if (!has_uniform_visibility(strip, block) && !may_be_premultiplied(strip, block))
            dilate_colors(strip, block, find_visible(strip, block));
}
