/*
 * Texture encoding: loading pixels into vector lanes, and storing encoded blocks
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

#ifndef AVCODEC_TEXTURE_ENC_LOAD_STORE_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_LOAD_STORE_TEMPLATE_C

#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"

#include "dsp.h"
#include "lanes.h"

/** NB_LANES consecutive blocks of a strip, which are encoded together. */
typedef struct Group {
    const TextureStrip *strip;
    int first;
    int nb_blocks; ///< from 1 to NB_LANES; the last group of a strip may be partial
} Group;

LANES_INLINE Group group_at(const TextureStrip *strip, int first, int nb_blocks)
{
    return (Group){ .strip = strip, .first = first, .nb_blocks = FFMIN(nb_blocks - first, NB_LANES) };
}

/** Which block of a group a lane holds. This order needs the fewest shuffles to load and store. */
LANES_INLINE int block_in_lane(int lane)
{
    return (lane & 2 ? NB_LANES / 2 : 0) + lane / 4 * 2 + (lane & 1);
}

/** Load one channel of a group. The unused lanes of a partial group are set to zero. */
LANES_INLINE void load_channel(Pairs pairs[NB_PAIRS], const Group *group, int channel)
{
    UNROLLED
    for (int y = 0; y < 4; y++) {
        const int16_t *row = &group->strip->samples[channel][y][4 * group->first];
        FloatLanes left, right; /* typed as floats, so that each shuffle is one shufps on x86 */

        memcpy(&left,  row,                sizeof(left));
        memcpy(&right, row + 2 * NB_LANES, sizeof(right));
        pairs[2 * y]     = (Pairs)SHUFFLE(Lanes, left, right, IN_EACH_QUAD(0, 2, NB_LANES,     NB_LANES + 2));
        pairs[2 * y + 1] = (Pairs)SHUFFLE(Lanes, left, right, IN_EACH_QUAD(1, 3, NB_LANES + 1, NB_LANES + 3));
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

/** Store 8 bytes of each block, as two little-endian words. The blocks are block_size bytes apart. */
LANES_INLINE void store_words(uint8_t *dst, int block_size, const Lanes words[2], const Group *group)
{
    const Lanes joined[2] = {
        SHUFFLE(Lanes, words[0], words[1], IN_EACH_QUAD(0, NB_LANES,     1, NB_LANES + 1)),
        SHUFFLE(Lanes, words[0], words[1], IN_EACH_QUAD(2, NB_LANES + 2, 3, NB_LANES + 3)),
    };
    uint32_t in_order[NB_LANES][2];

    if (!HAVE_BIGENDIAN && block_size == sizeof(in_order[0]) && group->nb_blocks == NB_LANES) {
        memcpy(dst,                     &joined[0], sizeof(joined[0]));
        memcpy(dst + sizeof(joined[0]), &joined[1], sizeof(joined[1]));
        return;
    }
    memcpy(in_order, joined, sizeof(in_order));
    for (int block = 0; block < group->nb_blocks; block++)
        AV_WL64(dst + block * block_size, in_order[block][0] | (uint64_t)in_order[block][1] << 32);
}

/** Deinterleave 2 * NB_LANES rgba pixels, and scale them to samples. */
LANES_INLINE void split_rgba(Pairs channels[4], const uint8_t *src)
{
#if defined(X86)
    /* Within each 128 bits, put the red and green of four pixels first, and their blue and alpha after. */
    static const uint8_t bytes[4][16] = {
        { 0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15 },
        { 0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15 },
        { 0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15 },
        { 0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15 },
    };
    Lanes order, in[2], halves[2];

    memcpy(&order, bytes, sizeof(order));
    UNROLLED
    for (int i = 0; i < 2; i++) {
#if defined(LANES_AVX512)
        const __m512i left = _mm512_loadu_si512(src), right = _mm512_loadu_si512(src + 64);

        in[i] = (Lanes)(i ? _mm512_shuffle_i32x4(left, right, _MM_SHUFFLE(3, 1, 3, 1))
                          : _mm512_shuffle_i32x4(left, right, _MM_SHUFFLE(2, 0, 2, 0)));
#elif defined(LANES_AVX2)
        in[i] = (Lanes)_mm256_inserti128_si256(_mm256_castsi128_si256(_mm_loadu_si128((const void *)(src + 16 * i))),
                                               _mm_loadu_si128((const void *)(src + 16 * i + 32)), 1);
#else
        memcpy(&in[i], src + 16 * i, sizeof(in[i]));
#endif
        in[i] = (Lanes)X86(shuffle_epi8, in[i], order);
    }
    halves[0] = (Lanes)X86(unpacklo_epi64, in[0], in[1]);
    halves[1] = (Lanes)X86(unpackhi_epi64, in[0], in[1]);
    UNROLLED
    for (int c = 0; c < 4; c++)
        channels[c] = (Pairs)X86(maddubs_epi16, halves[c / 2], pairs_splat(TEXTURE_CODE_UNIT << 8 * (c & 1)));
#elif defined(NEON)
    const uint8x8x4_t in = vld4_u8(src);

    UNROLLED
    for (int c = 0; c < 4; c++)
        channels[c] = (Pairs)vshll_n_u8(in.val[c], TEXTURE_FRACTION_BITS);
#else
    for (int c = 0; c < 4; c++)
        for (int x = 0; x < 2 * NB_LANES; x++)
            channels[c][x] = src[4 * x + c] * TEXTURE_CODE_UNIT;
#endif
}

LANES_FUNC int load_rgba(TextureStrip *strip, const uint8_t *src, ptrdiff_t stride, int nb_blocks)
{
    Pairs common_alpha = pairs_splat(TEXTURE_MAX_SAMPLE);
    int x = 0, is_opaque;

    for (; x + 2 * NB_LANES <= 4 * nb_blocks; x += 2 * NB_LANES) {
        UNROLLED
        for (int y = 0; y < 4; y++) {
            const uint8_t *pixels = src + y * stride + 4 * x;
            Pairs channels[4];

            /* Prefetch the next strip. Its address may lie outside the frame, so it is computed as an integer. */
            __builtin_prefetch((const void *)((uintptr_t)pixels + 16 * nb_blocks)); // NOLINT(*-int-to-ptr)
            split_rgba(channels, pixels);
            UNROLLED
            for (int c = 0; c < 4; c++)
                memcpy(&strip->samples[c][y][x], &channels[c], sizeof(channels[c]));
            common_alpha &= channels[3];
        }
    }
    is_opaque = !any_lane((Lanes)(common_alpha != TEXTURE_MAX_SAMPLE));
    for (; x < 4 * nb_blocks; x++) {
        for (int y = 0; y < 4; y++) {
            for (int c = 0; c < 4; c++)
                strip->samples[c][y][x] = src[y * stride + 4 * x + c] * TEXTURE_CODE_UNIT;
            is_opaque &= strip->samples[3][y][x] == TEXTURE_MAX_SAMPLE;
        }
    }
    leave_lanes();
    return is_opaque;
}

#endif /* AVCODEC_TEXTURE_ENC_LOAD_STORE_TEMPLATE_C */
