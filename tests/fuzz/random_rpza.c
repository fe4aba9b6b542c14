/*
 * Random valid RPZA frames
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

#include "libavcodec/bytestream.h"

#include "random_stream.h"

#define TOP_BIT 0x8000

enum { SKIP = 0x80, FILL = 0xA0, INDEXED = 0xC0 };

static int put_color(AVLFG *lfg, uint8_t **pos, int mask, int set)
{
    int color = (av_lfg_get(lfg) & mask) | set;

    bytestream_put_be16(pos, color);
    return color;
}

static int mix(int a, int b, int weight_of_a)
{
    int color = 0;

    for (int shift = 0; shift < 15; shift += 5)
        color |= (weight_of_a * (a >> shift & 31) + (32 - weight_of_a) * (b >> shift & 31)) / 32 << shift;
    return color;
}

static void put_fill(AVLFG *lfg, uint8_t **pos, uint16_t (*pixels)[16], int blocks)
{
    int color = put_color(lfg, pos, 0xFFFF, 0);

    for (int i = 0; i < 16 * blocks; i++)
        pixels[i / 16][i % 16] = color;
}

static void put_indexed(AVLFG *lfg, uint8_t **pos, uint16_t (*pixels)[16], int blocks, int bare)
{
    const int a = put_color(lfg, pos, bare ? 0x7FFF : 0xFFFF, 0);
    const int b = put_color(lfg, pos, 0xFFFF, bare ? TOP_BIT : 0);
    const int palette[4] = { b, mix(a, b, 11), mix(a, b, 21), a };

    for (int block = 0; block < blocks; block++) {
        uint32_t indices = av_lfg_get(lfg);

        bytestream_put_be32(pos, indices);
        for (int i = 0; i < 16; i++)
            pixels[block][i] = palette[indices >> (30 - 2 * i) & 3];
    }
}

static void put_raw(AVLFG *lfg, uint8_t **pos, uint16_t pixels[16])
{
    for (int i = 0; i < 16; i++)
        pixels[i] = put_color(lfg, pos, i < 2 ? 0x7FFF : 0xFFFF, 0);
}

/** @return the number of blocks */
static int put_opcode(AVLFG *lfg, uint8_t **pos, uint16_t (*pixels)[16], int left, int skip)
{
    const int run    = 1 + random_below(lfg, random_below(lfg, 4) ? 3 : 32);
    const int blocks = FFMIN(run, left);

    if (skip) {
        bytestream_put_byte(pos, SKIP + run - 1);
        return blocks;
    }
    switch (random_below(lfg, 4)) {
    case 0:
        bytestream_put_byte(pos, FILL + run - 1);
        put_fill(lfg, pos, pixels, blocks);
        return blocks;
    case 1:
        bytestream_put_byte(pos, INDEXED + run - 1);
        put_indexed(lfg, pos, pixels, blocks, 0);
        return blocks;
    case 2:
        put_indexed(lfg, pos, pixels, 1, 1);
        return 1;
    default:
        put_raw(lfg, pos, pixels[0]);
        return 1;
    }
}

int random_rpza_frame(AVLFG *lfg, uint8_t *buf, uint16_t (*pixels)[16], int blocks, int key)
{
    static const int skips_in_256[] = { 1, 32, 128, 250, 256 };
    const int skips = key ? 0 : skips_in_256[random_below(lfg, FF_ARRAY_ELEMS(skips_in_256))];
    const int last  = key || random_below(lfg, 4) ? blocks : random_below(lfg, blocks);
    uint8_t *pos    = buf + 4;

    /* Stock FFmpeg refuses a frame of less than a byte for 32 blocks. */
    for (int done = 0; done < last || pos - buf - 4 < blocks / 32;)
        done += put_opcode(lfg, &pos, pixels + done, blocks - done, random_below(lfg, 256) < skips);

    AV_WB32(buf, 0xE1000000 | (pos - buf));
    return pos - buf;
}
