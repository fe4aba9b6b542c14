/*
 * Texture RDO: arithmetic on the pixels of one block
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
 * Each block's choice depends on the one before, so the search cannot put a block in each lane as the
 * encoders do. Its vectors hold the 16 pixels of one channel instead, in one SIMD register or in two.
 * Samples are in 1/64 of a code value, as in a TextureStrip.
 */

#ifndef AVCODEC_TEXTURE_RDO_VECTOR_TEMPLATE_C
#define AVCODEC_TEXTURE_RDO_VECTOR_TEMPLATE_C

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "libavcodec/texture/enc/dsp.h"
#include "libavcodec/texture/enc/lanes.h"
#include "formats.h"

#define NB_PARTS (RDO_PIXELS / (2 * NB_LANES))

#define FOR_EACH(i, count) UNROLLED for (int i = 0; i < (count); i++) // NOLINT(bugprone-macro-parentheses)

typedef struct Vector {
    Pairs parts[NB_PARTS];
} Vector;

typedef uint64_t Quadwords LANES_VECTOR;

/** Four sums, each of a whole vector. */
typedef int32_t Totals __attribute__((vector_size(16)));

LANES_INLINE Pairs load_part(const int16_t values[RDO_PIXELS], int part)
{
    Pairs pairs;

    memcpy(&pairs, values + 2 * NB_LANES * part, sizeof(pairs));
    return pairs;
}

LANES_INLINE Pairs widen_bytes(const uint8_t *bytes)
{
#if defined(LANES_AVX2)
    return (Pairs)_mm256_cvtepu8_epi16(_mm_loadu_si128((const void *)bytes));
#else
    typedef uint8_t Bytes __attribute__((vector_size(2 * NB_LANES)));
    Bytes narrow;

    memcpy(&narrow, bytes, sizeof(narrow));
    return __builtin_convertvector(narrow, Pairs);
#endif
}

LANES_INLINE void fill(Vector *dst, int16_t value)
{
    FOR_EACH(i, NB_PARTS)
        dst->parts[i] = pairs_splat(value);
}

LANES_INLINE int is_all(const Vector *samples, int16_t value)
{
    Pairs differences = { 0 };

    FOR_EACH(i, NB_PARTS)
        differences |= samples->parts[i] ^ value;
    return !any_lane((Lanes)differences);
}

LANES_INLINE void load_block_channel(Vector *dst, const TextureStrip *strip, int channel, int block)
{
    FOR_EACH(i, NB_PARTS) {
        Quadwords rows = { 0 };

        FOR_EACH(y, NB_LANES / 2)
            rows[y] = AV_RN64A(&strip->samples[channel][i * NB_LANES / 2 + y][4 * block]);
        dst->parts[i] = (Pairs)rows;
    }
}

/** Partial sums of the products of two vectors, for add_up(). */
LANES_INLINE Lanes dot(const Vector *a, const Vector *b)
{
    DotSum sum = { 0 };

    FOR_EACH(i, NB_PARTS)
        add_dot(&sum, a->parts[i], b->parts[i]);
    return dot_total(&sum);
}

/** Partial sums of a vector, for add_up(). */
LANES_INLINE Lanes sum_of(const Vector *a)
{
    Lanes sum = { 0 };

    FOR_EACH(i, NB_PARTS)
        sum += pairs_sum(a->parts[i]);
    return sum;
}

/** The sum of the lanes of each of four vectors. */
LANES_INLINE Totals add_up(Lanes a, Lanes b, Lanes c, Lanes d)
{
#define ADD_SHUFFLES(x, y, i, j, k, l, step) (SHUFFLE(Lanes, x, y, IN_EACH_QUAD(i, j, k, l)) + \
        SHUFFLE(Lanes, x, y, IN_EACH_QUAD((i) + (step), (j) + (step), (k) + (step), (l) + (step))))
    const Lanes ab  = ADD_SHUFFLES(a,  b,  0, NB_LANES, 1, NB_LANES + 1, 2);
    const Lanes cd  = ADD_SHUFFLES(c,  d,  0, NB_LANES, 1, NB_LANES + 1, 2);
    const Lanes all = ADD_SHUFFLES(ab, cd, 0, 1, NB_LANES, NB_LANES + 1, 2);

#ifdef LANES_AVX2
    return (Totals)_mm256_castsi256_si128((__m256i)all) + (Totals)_mm256_extracti128_si256((__m256i)all, 1);
#else
    return all;
#endif
}

/** The sum of each channel, or 0 for those beyond nb_channels. */
LANES_INLINE Totals sum_channels(const Vector pixels[], int nb_channels)
{
    Lanes sums[4] = { 0 };

    FOR_EACH(c, nb_channels)
        sums[c] = sum_of(&pixels[c]);
    return add_up(sums[0], sums[1], sums[2], sums[3]);
}

/** Each channel's dot product with the factors, or 0 for those beyond nb_channels. */
LANES_INLINE Totals correlate(const Vector pixels[], int nb_channels, const Vector *factors)
{
    Lanes sums[4] = { 0 };

    FOR_EACH(c, nb_channels)
        sums[c] = dot(&pixels[c], factors);
    return add_up(sums[0], sums[1], sums[2], sums[3]);
}

/** The sum of a vector's values, and then of their squares. */
LANES_INLINE Totals moments(const Vector *a)
{
    return add_up(sum_of(a), dot(a, a), sum_of(a), dot(a, a));
}

/** Each pixel's dot product with an axis that is in 1/32768. */
LANES_INLINE void project(Vector *dst, const Vector pixels[], int nb_channels, const int16_t axis[])
{
    FOR_EACH(i, NB_PARTS) {
        Pairs sum = { 0 };

        FOR_EACH(c, nb_channels)
            sum += pairs_scale(pixels[c].parts[i], pairs_splat(axis[c]));
        dst->parts[i] = sum;
    }
}

/** For the value that words_at() needs to read from this byte on. */
#define WORD_AT(byte) ((byte) * 0x0101 + 0x0100)

/** For each element, the 16 bits that start at a byte of bits. What lies beyond the top byte is undefined. */
LANES_INLINE Pairs words_at(uint64_t bits, Pairs positions)
{
#if defined(X86)
    return (Pairs)X86(shuffle_epi8, (Quadwords){ 0 } + bits, positions);
#elif defined(NEON) && !HAVE_BIGENDIAN
    return (Pairs)NEON(vqtbl1q_u8, uint8x16_t, (Quadwords){ 0 } + bits, positions);
#else
    Pairs words = { 0 };

    FOR_EACH(i, 2 * NB_LANES)
        words[i] = (int16_t)(bits >> 8 * (positions[i] & 7));
    return words;
#endif
}

#define FOR_PIXELS(f, n) { f(0, n), f(1, n), f(2,  n), f(3,  n), f(4,  n), f(5,  n), f(6,  n), f(7,  n), \
                           f(8, n), f(9, n), f(10, n), f(11, n), f(12, n), f(13, n), f(14, n), f(15, n) }

/** Split bits into a field for each pixel, from the lowest bit up. A field has 2, 3 or 4 bits. */
LANES_INLINE void split_fields(Vector *fields, uint64_t bits, int size)
{
    /* A multiplication moves each field to the top of its word. */
#define FIELD_POSITION(pixel, n) WORD_AT((pixel) * (n) / 8)
#define FIELD_FACTOR(pixel, n)   (1 << (16 - (n) - (pixel) * (n) % 8))
    static const int16_t positions[3][RDO_PIXELS] = {
        FOR_PIXELS(FIELD_POSITION, 2), FOR_PIXELS(FIELD_POSITION, 3), FOR_PIXELS(FIELD_POSITION, 4),
    };
    static const int16_t factors[3][RDO_PIXELS] = {
        FOR_PIXELS(FIELD_FACTOR, 2), FOR_PIXELS(FIELD_FACTOR, 3), FOR_PIXELS(FIELD_FACTOR, 4),
    };

    FOR_EACH(i, NB_PARTS)
        fields->parts[i] = (Pairs)((UnsignedPairs)words_at(bits, load_part(positions[size - 2], i)) *
                                   (UnsignedPairs)load_part(factors[size - 2], i) >> (16 - size));
}

/** The reverse of split_fields(). */
LANES_INLINE uint64_t join_fields(const Vector *fields, int size)
{
    uint64_t bits = 0;

    FOR_EACH(i, NB_PARTS) {
        const Lanes pairs = pairs_dot(fields->parts[i], pairs_of(1, 1 << size));

        FOR_EACH(lane, NB_LANES)
            bits |= (uint64_t)pairs[lane] << 2 * size * (i * NB_LANES + lane);
    }
    return bits;
}

#endif /* AVCODEC_TEXTURE_RDO_VECTOR_TEMPLATE_C */
