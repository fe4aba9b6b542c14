/*
 * Texture encoding: vectors that hold a block in each lane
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
 * All arithmetic on lanes is exact integer arithmetic, and no lane affects
 * another, so every vector width and every CPU gives the same bytes.
 *
 * Define LANES_SSE4 or LANES_AVX2 before inclusion to get code for that CPU.
 */

#ifndef AVCODEC_TEXTURE_ENC_LANES_H
#define AVCODEC_TEXTURE_ENC_LANES_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "config.h"

#include "libavutil/attributes.h"

#include "dsp.h"

/* X86() names the few instructions that GCC does not find from portable C. */
#if defined(LANES_AVX2)
#include <immintrin.h>
#define NB_LANES 8
#define LANES_FUNC static av_unused __attribute__((target("avx2")))
#define X86(op, a, b) _mm256_ ## op((__m256i)(a), (__m256i)(b))
#elif defined(LANES_SSE4)
#include <smmintrin.h>
#define NB_LANES 4
#define LANES_FUNC static av_unused __attribute__((target("sse4.1")))
#define X86(op, a, b) _mm_ ## op((__m128i)(a), (__m128i)(b))
#else
#define NB_LANES 4
#define LANES_FUNC static av_unused
#endif

#if NB_LANES == 8
#define IN_EACH_HALF(a, b, c, d) a, b, c, d, (a) + 4, (b) + 4, (c) + 4, (d) + 4
#else
#define IN_EACH_HALF(a, b, c, d) a, b, c, d
#endif

#ifdef __has_feature
#if __has_feature(address_sanitizer) || __has_feature(undefined_behavior_sanitizer)
#define LANES_SANITIZED
#endif
#endif

/* Inlining and unrolling keep arrays of vectors in registers. With emulated vectors
 * or a sanitizer's checks in every copy of the code, a file takes minutes to compile. */
#if !defined(__SSE2__) && !defined(__ARM_NEON)
#define LANES_INLINE LANES_FUNC av_noinline
#define UNROLLED
#elif defined(LANES_SANITIZED) || defined(__SANITIZE_ADDRESS__)
#define LANES_INLINE LANES_FUNC
#define UNROLLED
#else
#define LANES_INLINE LANES_FUNC av_always_inline
#define UNROLLED     _Pragma("GCC unroll 16")
#endif

#ifdef __clang__
#define SHUFFLE(a, b, order) __builtin_shufflevector(a, b, order)
#else
#define SHUFFLE(a, b, order) __builtin_shuffle(a, b, (Lanes){ order })
#endif

/* A comparison gives a mask: -1 in the lanes where it holds, else 0. */
typedef int32_t  Lanes         __attribute__((vector_size(4 * NB_LANES)));
typedef uint32_t UnsignedLanes __attribute__((vector_size(4 * NB_LANES)));
typedef float    FloatLanes    __attribute__((vector_size(4 * NB_LANES)));

/* Two 16-bit values in each lane: of pixel i in the low half, and of pixel
 * i + 8 in the high one. Loops over a block's pixels so take 8 turns. */
typedef int16_t  Pairs         __attribute__((vector_size(4 * NB_LANES)));
typedef uint16_t UnsignedPairs __attribute__((vector_size(4 * NB_LANES)));

LANES_INLINE Lanes splat(int32_t x)
{
    return (Lanes){ 0 } + x;
}

LANES_INLINE Lanes pick(Lanes mask, Lanes if_set, Lanes if_clear)
{
    return (mask & if_set) | (~mask & if_clear);
}

#ifdef X86
#define EXTREME(type, name, op, comparison)                 \
LANES_INLINE type name(type a, type b)                      \
{                                                           \
    return (type)X86(op, a, b);                             \
}
#else
#define EXTREME(type, name, op, comparison)                 \
LANES_INLINE type name(type a, type b)                      \
{                                                           \
    return (type)pick((Lanes)(a comparison b), (Lanes)a, (Lanes)b); \
}
#endif

EXTREME(Lanes, lanes_min, min_epi32, <)
EXTREME(Lanes, lanes_max, max_epi32, >)
EXTREME(Pairs, pairs_min, min_epi16, <)
EXTREME(Pairs, pairs_max, max_epi16, >)

LANES_INLINE Lanes lanes_abs(Lanes a)
{
    return lanes_max(a, -a);
}

LANES_INLINE Lanes lanes_clip(Lanes a, int low, int high)
{
    return lanes_min(lanes_max(a, splat(low)), splat(high));
}

/** Shift left where bits may reach the sign. */
LANES_INLINE Lanes lanes_shl(Lanes a, int count)
{
    return (Lanes)((UnsignedLanes)a << count);
}

/**
 * a / b rounded toward zero, for |a| < 2^23 and b > 0. In that range no
 * rounding of the float quotient can reach the next integer.
 */
LANES_INLINE Lanes lanes_div(Lanes a, Lanes b)
{
    return __builtin_convertvector(__builtin_convertvector(a, FloatLanes) /
                                   __builtin_convertvector(b, FloatLanes), Lanes);
}

LANES_INLINE int any_lane(Lanes mask)
{
    uint64_t words[NB_LANES / 2], any = 0;

    memcpy(words, &mask, sizeof(words));
    UNROLLED
    for (int i = 0; i < NB_LANES / 2; i++)
        any |= words[i];
    return any != 0;
}

LANES_INLINE Lanes low_half(Pairs a)
{
    return lanes_shl((Lanes)a, 16) >> 16;
}

LANES_INLINE Lanes high_half(Pairs a)
{
    return (Lanes)a >> 16;
}

LANES_INLINE Pairs make_pairs(Lanes low, Lanes high)
{
    return (Pairs)((low & 0xFFFF) | lanes_shl(high, 16));
}

LANES_INLINE Pairs in_both_halves(Lanes a)
{
    return make_pairs(a, a);
}

/** The sum of the two products in each lane. */
LANES_INLINE Lanes pairs_dot(Pairs a, Pairs b)
{
#ifdef X86
    return (Lanes)X86(madd_epi16, a, b);
#else
    return low_half(a) * low_half(b) + high_half(a) * high_half(b);
#endif
}

LANES_INLINE Lanes pairs_sum(Pairs a)
{
    return pairs_dot(a, (Pairs){ 0 } + 1);
}

LANES_INLINE Lanes pairs_lower(Pairs a)
{
    return lanes_min(low_half(a), high_half(a));
}

LANES_INLINE Lanes pairs_higher(Pairs a)
{
    return lanes_max(low_half(a), high_half(a));
}

/** a * factor, where both fit 16 bits with a sign and factor is not negative. */
LANES_INLINE Lanes times(Lanes a, int factor)
{
#ifdef X86
    return pairs_dot((Pairs)a, (Pairs)splat(factor));
#else
    return a * factor;
#endif
}

/** a / 3, for a from 0 to 2047. */
LANES_INLINE Lanes third(Lanes a)
{
    return times(a, 683) >> 11;
}

/** The moves that take a pair of endpoints to the pairs around it. */
#define NB_NEIGHBORS 8
static const int8_t neighbors[NB_NEIGHBORS][2] = {
    { 1, 0 }, { -1, 0 }, { 0, 1 }, { 0, -1 }, { 1, -1 }, { -1, 1 }, { 1, 1 }, { -1, -1 },
};

/** The block that load_pixels() puts in a lane. */
LANES_INLINE int block_in_lane(int lane)
{
    return lane;
}

/** Load up to NB_LANES blocks as rgba, so that pixels[i] holds pixel i of each. */
LANES_FUNC void load_pixels(Lanes pixels[16], const TextureStrip *strip, int first, int nb_blocks,
                            int first_channel, int last_channel)
{
    memset(pixels, 0, 16 * sizeof(*pixels));
    for (int c = first_channel; c <= last_channel; c++)
        for (int lane = 0; lane < NB_LANES && lane < nb_blocks; lane++)
            for (int i = 0; i < 16; i++)
                ((uint8_t *)&pixels[i])[4 * lane + c] =
                    (strip->samples[c][i >> 2][4 * (first + lane) + (i & 3)] + TEXTURE_LEVEL / 2) / TEXTURE_LEVEL;
}

/** Component 0 (red) to 3 (alpha) of loaded pixels i and i + 8. */
LANES_INLINE Pairs component(const Lanes pixels[16], int i, int index)
{
    int byte = HAVE_BIGENDIAN ? 3 - index : index;
    UnsignedLanes first = (UnsignedLanes)pixels[i], second = (UnsignedLanes)pixels[i + 8];
    UnsignedPairs both  = (UnsignedPairs)(byte & 2 ? first >> 16 | (second & 0xFFFF0000) :
                                                     (first & 0xFFFF) | second << 16);

    return (Pairs)(byte & 1 ? both >> 8 : both & 0xFF);
}

#endif /* AVCODEC_TEXTURE_ENC_LANES_H */
