/*
 * Texture encoding: moving blocks between a strip, the lanes and a texture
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

#ifndef AVCODEC_TEXTURE_ENC_GROUP_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_GROUP_TEMPLATE_C

#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"

#include "dsp.h"
#include "lanes.h"

/** NB_LANES blocks side by side in a strip. */
typedef struct Group {
    const TextureStrip *strip;
    int first;
    int nb_blocks; ///< the ones that exist, from 1 to NB_LANES
} Group;

/** The lanes are in the order that takes the fewest shuffles. */
LANES_INLINE int block_in_lane(int lane)
{
    return NB_LANES == 8 ? (lane & 1) | (lane >> 1 & 2) | (lane << 1 & 4) : lane;
}

/** Load one channel of a group. Blocks that do not exist are zero. */
LANES_INLINE void load_channel(Pairs pairs[NB_PAIRS], const Group *group, int channel)
{
    UNROLLED
    for (int y = 0; y < 4; y++) {
        const int16_t *row = &group->strip->samples[channel][y][4 * group->first];
        FloatLanes left, right; /* as floats, x86 has one instruction for each shuffle */

        memcpy(&left,  row,                sizeof(left));
        memcpy(&right, row + 2 * NB_LANES, sizeof(right));
        pairs[2 * y]     = (Pairs)SHUFFLE(Lanes, left, right, IN_EACH_HALF(0, 2, NB_LANES,     NB_LANES + 2));
        pairs[2 * y + 1] = (Pairs)SHUFFLE(Lanes, left, right, IN_EACH_HALF(1, 3, NB_LANES + 1, NB_LANES + 3));
    }
    if (group->nb_blocks < NB_LANES) {
        Lanes exists = { 0 };

        UNROLLED
        for (int lane = 0; lane < NB_LANES; lane++)
            exists[lane] = block_in_lane(lane);
        exists = exists < group->nb_blocks;
        UNROLLED
        for (int i = 0; i < NB_PAIRS; i++)
            pairs[i] &= (Pairs)exists;
    }
}

/** Write two little-endian words from each lane, to NB_LANES blocks that lie block_size apart. */
LANES_INLINE void store_words(uint8_t *dst, int block_size, const Lanes words[2])
{
    const Lanes joined[2] = {
        SHUFFLE(Lanes, words[0], words[1], IN_EACH_HALF(0, NB_LANES,     1, NB_LANES + 1)),
        SHUFFLE(Lanes, words[0], words[1], IN_EACH_HALF(2, NB_LANES + 2, 3, NB_LANES + 3)),
    };
    uint32_t in_order[NB_LANES][2];

    memcpy(in_order, joined, sizeof(in_order));
    if (!HAVE_BIGENDIAN && block_size == sizeof(in_order[0])) {
        memcpy(dst, in_order, sizeof(in_order));
        return;
    }
    UNROLLED
    for (int block = 0; block < NB_LANES; block++)
        AV_WL64(dst + block * block_size, in_order[block][0] | (uint64_t)in_order[block][1] << 32);
}

/** Write NB_LANES blocks, whether or not they all exist. */
typedef void (*EncodeGroup)(uint8_t *dst, const Group *group, enum TexturePreset preset);

LANES_FUNC void encode_strip(uint8_t *dst, const TextureStrip *strip, int nb_blocks,
                             enum TexturePreset preset, EncodeGroup encode_group, size_t block_size)
{
    Group group = { .strip = strip, .nb_blocks = NB_LANES };
    uint8_t last[NB_LANES * 16];

    for (; group.first + NB_LANES <= nb_blocks; group.first += NB_LANES)
        encode_group(dst + group.first * block_size, &group, preset);
    group.nb_blocks = nb_blocks - group.first;
    if (group.nb_blocks) {
        encode_group(last, &group, preset);
        memcpy(dst + group.first * block_size, last, group.nb_blocks * block_size);
    }
    leave_lanes();
}

#if NB_LANES == 8
#define EVERY_OTHER(i) i, (i) + 2, (i) + 4, (i) + 6, (i) + 8, (i) + 10, (i) + 12, (i) + 14, \
                       (i) + 16, (i) + 18, (i) + 20, (i) + 22, (i) + 24, (i) + 26, (i) + 28, (i) + 30
#else
#define EVERY_OTHER(i) i, (i) + 2, (i) + 4, (i) + 6, (i) + 8, (i) + 10, (i) + 12, (i) + 14
#endif

LANES_FUNC void load_rgba(TextureStrip *strip, const uint8_t *src, ptrdiff_t stride, int nb_blocks)
{
    const int step = 2 * NB_LANES;

    for (int y = 0; y < 4; y++) {
        const uint8_t *row = src + y * stride;
        int x = 0;

        for (; x + step <= 4 * nb_blocks; x += step) {
            UnsignedPairs in[2], halves[2]; /* red with green, and blue with alpha */

            memcpy(&in[0], row + 4 * x,            sizeof(in[0]));
            memcpy(&in[1], row + 4 * x + 2 * step, sizeof(in[1]));
            halves[0] = SHUFFLE(UnsignedPairs, in[0], in[1], EVERY_OTHER(0));
            halves[1] = SHUFFLE(UnsignedPairs, in[0], in[1], EVERY_OTHER(1));
            UNROLLED
            for (int c = 0; c < 4; c++) {
                UnsignedPairs both = halves[c / 2];
                UnsignedPairs out  = ((c & 1) == HAVE_BIGENDIAN ? both & 0xFF : both >> 8) << TEXTURE_LEVEL_BITS;

                memcpy(&strip->samples[c][y][x], &out, sizeof(out));
            }
        }
        for (; x < 4 * nb_blocks; x++)
            for (int c = 0; c < 4; c++)
                strip->samples[c][y][x] = row[4 * x + c] * TEXTURE_LEVEL;
    }
}

#endif /* AVCODEC_TEXTURE_ENC_GROUP_TEMPLATE_C */
