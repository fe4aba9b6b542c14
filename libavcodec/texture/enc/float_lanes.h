/*
 * Texture encoding: lanes of floats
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
 * Only operations that IEEE 754 rounds correctly are used, and none makes a
 * NaN, so every CPU gives the same bytes. That needs the compiler flags in
 * the Makefile, which rule out fused and extended-precision arithmetic.
 */

#ifndef AVCODEC_TEXTURE_ENC_FLOAT_LANES_H
#define AVCODEC_TEXTURE_ENC_FLOAT_LANES_H

#include "libavutil/intfloat.h"

#include "lanes.h"

#if defined(LANES_AVX512)
#define X86_FLOAT(op) _mm512_ ## op ## _ps
#define X86_ROUND _mm512_roundscale_ps
#define X86_ROUND_TO_INT _mm512_cvtps_epi32
#elif defined(LANES_AVX2)
#define X86_FLOAT(op) _mm256_ ## op ## _ps
#define X86_ROUND _mm256_round_ps
#define X86_ROUND_TO_INT _mm256_cvtps_epi32
#elif defined(LANES_SSE4)
#define X86_FLOAT(op) _mm_ ## op ## _ps
#define X86_ROUND _mm_round_ps
#define X86_ROUND_TO_INT _mm_cvtps_epi32
#endif

/** Larger than any real error, yet small enough that a sum of several does not overflow. */
#define HUGE_ERROR 0x1p100f

LANES_INLINE FloatLanes float_splat(float x)
{
    return (FloatLanes)splat(av_float2int(x));
}

LANES_INLINE FloatLanes to_float(Lanes a)
{
    return __builtin_convertvector(a, FloatLanes);
}

/** Rounds toward zero. */
LANES_INLINE Lanes to_int(FloatLanes a)
{
    return __builtin_convertvector(a, Lanes);
}

/**
 * a / b rounded toward zero, for |a| < 2^23 and b > 0. In that range no
 * rounding of the float quotient can reach the next integer.
 */
LANES_INLINE Lanes lanes_div(Lanes a, Lanes b)
{
    return to_int(to_float(a) / to_float(b));
}

/** Rounds toward zero, for |a| < 2^31. */
LANES_INLINE FloatLanes float_trunc(FloatLanes a)
{
#ifdef X86_FLOAT
    return X86_ROUND(a, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC);
#elif defined(NEON)
    return (FloatLanes)vrndq_f32((float32x4_t)a);
#else
    return to_float(to_int(a));
#endif
}

/** Rounds to nearest, and ties to even, for |a| < 2^22. */
LANES_INLINE FloatLanes float_round(FloatLanes a)
{
#ifdef X86_FLOAT
    return X86_ROUND(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
#elif defined(NEON)
    return (FloatLanes)vrndnq_f32((float32x4_t)a);
#else
    return a + 0x1.8p23f - 0x1.8p23f;
#endif
}

LANES_INLINE Lanes round_to_int(FloatLanes a)
{
#ifdef X86_FLOAT
    return (Lanes)X86_ROUND_TO_INT(a);
#elif defined(NEON)
    return (Lanes)vcvtnq_s32_f32((float32x4_t)a);
#else
    return to_int(float_round(a));
#endif
}

LANES_INLINE FloatLanes float_pick(Lanes mask, FloatLanes if_set, FloatLanes if_clear)
{
#if defined(LANES_AVX2) || defined(LANES_SSE4)
    return X86_FLOAT(blendv)(if_clear, if_set, (FloatLanes)mask);
#else
    return (FloatLanes)pick(mask, (Lanes)if_set, (Lanes)if_clear);
#endif
}

/** a where the mask is set, else 0. */
LANES_INLINE FloatLanes float_mask(Lanes mask, FloatLanes a)
{
    return (FloatLanes)(mask & (Lanes)a);
}

LANES_INLINE FloatLanes float_min(FloatLanes a, FloatLanes b)
{
#ifdef X86_FLOAT
    return X86_FLOAT(min)(a, b);
#elif defined(NEON)
    return (FloatLanes)NEON(vminq_f32, float32x4_t, a, b);
#else
    return float_pick(a < b, a, b);
#endif
}

LANES_INLINE FloatLanes float_max(FloatLanes a, FloatLanes b)
{
#ifdef X86_FLOAT
    return X86_FLOAT(max)(a, b);
#elif defined(NEON)
    return (FloatLanes)NEON(vmaxq_f32, float32x4_t, a, b);
#else
    return float_pick(a > b, a, b);
#endif
}

LANES_INLINE FloatLanes float_abs(FloatLanes a)
{
    return float_mask(splat(INT32_MAX), a);
}

LANES_INLINE FloatLanes float_clip(FloatLanes a, float low, float high)
{
    return float_min(float_max(a, float_splat(low)), float_splat(high));
}

/** a / b, guarded against division by zero. b must not be negative, and a must be about 0 whenever b is. */
LANES_INLINE FloatLanes float_ratio(FloatLanes a, FloatLanes b)
{
    return a / float_max(b, float_splat(0x1p-20f));
}

#endif /* AVCODEC_TEXTURE_ENC_FLOAT_LANES_H */
