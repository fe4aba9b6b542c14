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
 * The encoders process NB_LANES blocks at once, one in each 32-bit lane of a SIMD vector. Every operation here
 * has one exact result and no lane affects another, so every vector width and every CPU gives the same bytes.
 *
 * Define LANES_SSE4, LANES_AVX2, LANES_AVX512 or LANES_NEON before inclusion to get code for that instruction
 * set. Only LANES_INLINE functions take or return a vector by value, because the Windows ABI passes vectors
 * through memory.
 */

#ifndef AVCODEC_TEXTURE_ENC_LANES_H
#define AVCODEC_TEXTURE_ENC_LANES_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "config.h"

#include "libavutil/attributes.h"

#if defined(LANES_AVX512) || defined(LANES_AVX2) || defined(LANES_SSE4)
#include <immintrin.h>
/* When clang targets MSVC, its immintrin.h has only what the command line enables. */
#if defined(__clang__) && defined(_MSC_VER)
#include <smmintrin.h>
#include <avxintrin.h>
#include <avx2intrin.h>
#include <avx512fintrin.h>
#include <avx512bwintrin.h>
#include <avx512dqintrin.h>
#include <avx512vnniintrin.h>
#endif
#elif defined(LANES_NEON)
#include <arm_neon.h>
#endif

/* X86() and NEON() call an intrinsic, for operations that compilers do not generate well from portable C. */
#if defined(LANES_AVX512)
#include "x86_unaligned_moves.h"
#define NB_LANES 16
#define LANES_FUNC static av_unused __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,avx512vnni")))
#define X86(op, a, b) _mm512_ ## op((__m512i)(a), (__m512i)(b))
#elif defined(LANES_AVX2)
#include "x86_unaligned_moves.h"
#define NB_LANES 8
#define LANES_FUNC static av_unused __attribute__((target("avx2")))
#define X86(op, a, b) _mm256_ ## op((__m256i)(a), (__m256i)(b))
#elif defined(LANES_SSE4)
#define NB_LANES 4
#define LANES_FUNC static av_unused __attribute__((target("sse4.1")))
#define X86(op, a, b) _mm_ ## op((__m128i)(a), (__m128i)(b))
#else
#define NB_LANES 4
#define LANES_FUNC static av_unused
#endif

#ifdef LANES_NEON
#define NEON(op, type, a, b) op((type)(a), (type)(b))
#endif

#ifdef __has_feature
#if __has_feature(address_sanitizer) || __has_feature(undefined_behavior_sanitizer)
#define LANES_SANITIZED
#endif
#endif

/*
 * Forced inlining and unrolling keep arrays of vectors in registers. Both are turned off where vectors are
 * emulated or a sanitizer is on, because a file would then take minutes to compile.
 */
#if !defined(__SSE2__) && !defined(__ARM_NEON)
#define LANES_INLINE LANES_FUNC av_noinline
#define UNROLLED
#elif defined(LANES_SANITIZED) || defined(__SANITIZE_ADDRESS__)
#define LANES_INLINE LANES_FUNC
#define UNROLLED
#else
#define LANES_INLINE LANES_FUNC inline __attribute__((always_inline))
#define UNROLLED     _Pragma("GCC unroll 16")
#endif

/** Build a vector from elements of a and b. The elements of b are numbered after those of a. */
#ifdef __clang__
#define SHUFFLE(type, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(type, a, b, ...) __builtin_shuffle(a, b, (type){ __VA_ARGS__ })
#endif

/* Repeat a shuffle pattern for each group of four lanes, because x86 shuffles work within 128 bits. */
#define QUAD_AT(n, a, b, c, d) (a) + (n), (b) + (n), (c) + (n), (d) + (n)
#if NB_LANES == 16
#define IN_EACH_QUAD(...) __VA_ARGS__, QUAD_AT(4, __VA_ARGS__), QUAD_AT(8, __VA_ARGS__), QUAD_AT(12, __VA_ARGS__)
#elif NB_LANES == 8
#define IN_EACH_QUAD(...) __VA_ARGS__, QUAD_AT(4, __VA_ARGS__)
#else
#define IN_EACH_QUAD(...) __VA_ARGS__
#endif

#define LANES_VECTOR __attribute__((vector_size(4 * NB_LANES)))

/* Comparing two vectors gives a mask: -1 in the lanes where the comparison holds, and 0 in the others. */
typedef int32_t  Lanes         LANES_VECTOR;
typedef uint32_t UnsignedLanes LANES_VECTOR;
typedef float    FloatLanes    LANES_VECTOR;

/* Pairs holds two 16-bit values in each lane. Pair i of a block is its pixels 2 * i and 2 * i + 1. */
#define NB_PAIRS 8
typedef int16_t  Pairs         LANES_VECTOR;
typedef uint16_t UnsignedPairs LANES_VECTOR;

LANES_INLINE Lanes splat(int32_t x)
{
    return (Lanes){ 0 } + x;
}

LANES_INLINE Pairs pairs_splat(int16_t x)
{
    return (Pairs){ 0 } + x;
}

/** Broadcast a pair of values to every lane. */
LANES_INLINE Pairs pairs_of(uint8_t first, uint8_t second)
{
    return (Pairs)splat(HAVE_BIGENDIAN ? first << 16 | second : second << 16 | first);
}

LANES_INLINE Lanes pick(Lanes mask, Lanes if_set, Lanes if_clear)
{
    return (mask & if_set) | (~mask & if_clear);
}

/** Copy others to words, in the lanes where the mask is set. */
LANES_INLINE void pick_words(Lanes *words, Lanes mask, const Lanes *others, int nb_words)
{
    UNROLLED
    for (int i = 0; i < nb_words; i++)
        words[i] = pick(mask, others[i], words[i]);
}

#if defined(X86)
#define EXTREME(type, name, comparison, x86, neon, neon_type) \
    LANES_INLINE type name(type a, type b) { return (type)X86(x86, a, b); }
#elif defined(NEON)
#define EXTREME(type, name, comparison, x86, neon, neon_type) \
    LANES_INLINE type name(type a, type b) { return (type)NEON(neon, neon_type, a, b); }
#else
#define EXTREME(type, name, comparison, x86, neon, neon_type) \
    LANES_INLINE type name(type a, type b) { return (type)pick((Lanes)(a comparison b), (Lanes)a, (Lanes)b); }
#endif

EXTREME(Lanes, lanes_min, <, min_epi32, vminq_s32, int32x4_t)
EXTREME(Lanes, lanes_max, >, max_epi32, vmaxq_s32, int32x4_t)
EXTREME(UnsignedLanes, unsigned_min, <, min_epu32, vminq_u32, uint32x4_t)
EXTREME(Pairs, pairs_min, <, min_epi16, vminq_s16, int16x8_t)
EXTREME(Pairs, pairs_max, >, max_epi16, vmaxq_s16, int16x8_t)

LANES_INLINE Lanes lanes_abs(Lanes a)
{
    return lanes_max(a, -a);
}

LANES_INLINE Lanes lanes_clip(Lanes a, int low, int high)
{
    return lanes_min(lanes_max(a, splat(low)), splat(high));
}

LANES_INLINE Pairs pairs_clip(Pairs a, int low, int high)
{
    return pairs_min(pairs_max(a, pairs_splat(low)), pairs_splat(high));
}

/** Shift left as unsigned, so that bits may safely reach the sign bit. */
LANES_INLINE Lanes lanes_shl(Lanes a, int count)
{
    return (Lanes)((UnsignedLanes)a << count);
}

/** Logical shift right. */
LANES_INLINE Lanes lanes_shr(Lanes a, int count)
{
    return (Lanes)((UnsignedLanes)a >> count);
}

LANES_INLINE int any_lane(Lanes mask)
{
#if defined(LANES_AVX512)
    return X86(test_epi32_mask, mask, mask) != 0;
#elif defined(LANES_AVX2)
    return !X86(testz_si256, mask, mask);
#elif defined(LANES_SSE4)
    return !X86(testz_si128, mask, mask);
#elif defined(NEON)
    return vmaxvq_u32((uint32x4_t)mask) != 0;
#else
    return (mask[0] | mask[1] | mask[2] | mask[3]) != 0;
#endif
}

LANES_INLINE Lanes low_half(Pairs a)
{
    return lanes_shl((Lanes)a, 16) >> 16;
}

LANES_INLINE Lanes high_half(Pairs a)
{
    return (Lanes)a >> 16;
}

/** Copy the low 16 bits of each lane to both of its halves. */
LANES_INLINE Pairs in_both_halves(Lanes a)
{
#if defined(X86)
    return (Pairs)X86(shuffle_epi8, a, ((Lanes){ IN_EACH_QUAD(0, 1, 2, 3) } * 0x04040404 + 0x01000100));
#elif defined(NEON)
    return (Pairs)(HAVE_BIGENDIAN ? NEON(vtrn2q_s16, int16x8_t, a, a) : NEON(vtrn1q_s16, int16x8_t, a, a));
#else
    return (Pairs)((a & 0xFFFF) | lanes_shl(a, 16));
#endif
}

/** The dot product of the two pairs in each lane. */
LANES_INLINE Lanes pairs_dot(Pairs a, Pairs b)
{
#if defined(X86)
    return (Lanes)X86(madd_epi16, a, b);
#elif defined(NEON)
    return (Lanes)vpaddq_s32(vmull_s16(vget_low_s16((int16x8_t)a), vget_low_s16((int16x8_t)b)),
                             NEON(vmull_high_s16, int16x8_t, a, b));
#else
    return low_half(a) * low_half(b) + high_half(a) * high_half(b);
#endif
}

/** An accumulator for pairs_dot(), in the form that is fastest on each CPU. Initialise it with zeros. */
typedef struct DotSum {
#ifdef NEON
    int32x4_t halves[2];
#else
    Lanes total;
#endif
} DotSum;

LANES_INLINE void add_dot(DotSum *sum, Pairs a, Pairs b)
{
#ifdef NEON
    sum->halves[0] = vmlal_s16(sum->halves[0], vget_low_s16((int16x8_t)a), vget_low_s16((int16x8_t)b));
    sum->halves[1] = vmlal_high_s16(sum->halves[1], (int16x8_t)a, (int16x8_t)b);
#elif defined(LANES_AVX512)
    sum->total = (Lanes)_mm512_dpwssd_epi32((__m512i)sum->total, (__m512i)a, (__m512i)b);
#else
    sum->total += pairs_dot(a, b);
#endif
}

LANES_INLINE Lanes dot_total(const DotSum *sum)
{
#ifdef NEON
    return (Lanes)vpaddq_s32(sum->halves[0], sum->halves[1]);
#else
    return sum->total;
#endif
}

LANES_INLINE Lanes pairs_sum(Pairs a)
{
#ifdef NEON
    return (Lanes)vpaddlq_s16((int16x8_t)a);
#else
    return pairs_dot(a, pairs_splat(1));
#endif
}

/** The smaller value of each pair. */
LANES_INLINE Lanes pairs_lower(Pairs a)
{
    return lanes_min(low_half(a), high_half(a));
}

/** The larger value of each pair. */
LANES_INLINE Lanes pairs_higher(Pairs a)
{
    return lanes_max(low_half(a), high_half(a));
}

/** a * factor / 32768, rounded to nearest. The factor is not -32768. */
LANES_INLINE Pairs pairs_scale(Pairs a, Pairs factor)
{
#if defined(X86)
    return (Pairs)X86(mulhrs_epi16, a, factor);
#elif defined(NEON)
    return (Pairs)NEON(vqrdmulhq_s16, int16x8_t, a, factor);
#else
    Lanes low  = low_half(a)  * low_half(factor)  + 0x4000;
    Lanes high = high_half(a) * high_half(factor) + 0x4000;

    return (Pairs)((low >> 15 & 0xFFFF) | lanes_shl(high >> 15, 16));
#endif
}

/** a + b, wrapping around. */
LANES_INLINE Pairs pairs_wrapping_add(Pairs a, Pairs b)
{
    return (Pairs)((UnsignedPairs)a + (UnsignedPairs)b);
}

/** Call this at the end of each kernel, to clear the upper halves of the AVX registers. */
LANES_INLINE void leave_lanes(void)
{
#if defined(LANES_AVX512) || defined(LANES_AVX2)
    /* GCC does not always emit vzeroupper itself, and the caller's SSE code is slow without it. */
    _mm256_zeroupper();
#endif
}

#endif /* AVCODEC_TEXTURE_ENC_LANES_H */
