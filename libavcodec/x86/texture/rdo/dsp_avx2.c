/*
 * Texture RDO: AVX2 kernels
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
#include <immintrin.h>
/* When clang targets MSVC, its immintrin.h has only what the command line enables. */
#if defined(__clang__) && defined(_MSC_VER)
#include <smmintrin.h>
#include <avxintrin.h>
#include <avx2intrin.h>
#endif

#include "libavutil/attributes.h"
#include "libavutil/cpu.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"

#include "libavcodec/texture/rdo/dsp.h"
#include "libavcodec/texture/enc/dsp.h"
#include "libavcodec/texture/enc/x86_unaligned_moves.h"

#define AVX2 __attribute__((target("avx2")))

AVX2 static av_always_inline __m256i load(const void *vector)
{
    return _mm256_load_si256(vector);
}

AVX2 static av_always_inline __m256i widen(const uint8_t bytes[RDO_PIXELS])
{
    return _mm256_cvtepu8_epi16(_mm_loadu_si128((const __m128i *)bytes));
}

/** The shuffle that gives each pixel its subset's word. */
AVX2 static av_always_inline __m256i subset_shuffle(const RDORamp *ramp)
{
    return _mm256_add_epi16(_mm256_mullo_epi16(widen(ramp->subsets), _mm256_set1_epi16(0x0202)),
                            _mm256_set1_epi16(0x0100));
}

AVX2 static av_always_inline __m256i spread(const int16_t values[RDO_MAX_SUBSETS], __m256i shuffle)
{
    return _mm256_shuffle_epi8(_mm256_set1_epi64x(AV_RN64(values)), shuffle);
}

/** The sum of the lanes of each of four vectors. */
AVX2 static av_always_inline __m128i sum_each(const __m256i v[4])
{
    __m256i sums = _mm256_hadd_epi32(_mm256_hadd_epi32(v[0], v[1]), _mm256_hadd_epi32(v[2], v[3]));

    return _mm_add_epi32(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));
}

AVX2 static av_always_inline uint64_t sum_quadwords(__m256i v)
{
    __m128i half = _mm_add_epi64(_mm256_castsi256_si128(v), _mm256_extracti128_si256(v, 1));

    return _mm_cvtsi128_si64(_mm_add_epi64(half, _mm_unpackhi_epi64(half, half)));
}

AVX2 static void reconstruct_avx2(RDOPixels *dst, const RDOPixels *base, const RDORamp *ramp,
                                  const RDOVector *selectors)
{
    const __m256i shuffle = subset_shuffle(ramp);
    __m256i weight = _mm256_mullo_epi16(load(selectors), _mm256_set1_epi16(ramp->selector_weight));

    weight = _mm256_add_epi16(weight, _mm256_set1_epi16(ramp->weight_unit / 2));
    weight = _mm256_and_si256(weight, _mm256_set1_epi16(-ramp->weight_unit));
    weight = _mm256_sub_epi16(_mm256_setzero_si256(), weight);
    UNROLLED
    for (int c = 0; c < 4; c++) {
        __m256i start = _mm256_add_epi16(load(&base->channels[c]), spread(ramp->start[c], shuffle));
        __m256i back  = _mm256_mulhrs_epi16(spread(ramp->span[c], shuffle), weight);

        _mm256_store_si256((__m256i *)&dst->channels[c], _mm256_sub_epi16(start, back));
    }
}

AVX2 static void subtract_avx2(RDOPixels *dst, const RDOPixels *a, const RDOPixels *b)
{
    UNROLLED
    for (int c = 0; c < 4; c++)
        _mm256_store_si256((__m256i *)&dst->channels[c],
                           _mm256_sub_epi16(load(&a->channels[c]), load(&b->channels[c])));
}

AVX2 static void fit_selectors_avx2(RDOVector *selectors, const RDOPixels *pixels, const RDORamp *ramp)
{
    const __m256i shuffle = subset_shuffle(ramp);
    __m256i low = _mm256_set1_epi32(1 << (RDO_GAIN_BITS - 1)), high = low, nearest;

    UNROLLED
    for (int c = 0; c < 4; c += 2) {
        __m256i a = _mm256_sub_epi16(load(&pixels->channels[c]),     spread(ramp->start[c],     shuffle));
        __m256i b = _mm256_sub_epi16(load(&pixels->channels[c + 1]), spread(ramp->start[c + 1], shuffle));
        __m256i gain_a = spread(ramp->gain[c], shuffle), gain_b = spread(ramp->gain[c + 1], shuffle);

        low  = _mm256_add_epi32(low,  _mm256_madd_epi16(_mm256_unpacklo_epi16(a, b),
                                                        _mm256_unpacklo_epi16(gain_a, gain_b)));
        high = _mm256_add_epi32(high, _mm256_madd_epi16(_mm256_unpackhi_epi16(a, b),
                                                        _mm256_unpackhi_epi16(gain_a, gain_b)));
    }
    nearest = _mm256_packus_epi32(_mm256_srai_epi32(low, RDO_GAIN_BITS), _mm256_srai_epi32(high, RDO_GAIN_BITS));
    _mm256_store_si256((__m256i *)selectors, _mm256_min_epu16(nearest, widen(ramp->selector_limit)));
}

AVX2 static int64_t error_avx2(const RDOTarget *target, const RDOPixels *a, const RDOPixels *b)
{
    const __m256i zero = _mm256_setzero_si256();
    __m256i squares = zero, missed_locks = zero, sums[4], totals;
    int64_t means;

    UNROLLED
    for (int c = 0; c < 4; c++) {
        __m256i miss = _mm256_add_epi16(load(&a->channels[c]), load(&b->channels[c]));

        miss = _mm256_min_epi16(_mm256_max_epi16(miss, zero), _mm256_set1_epi16(TEXTURE_MAX_SAMPLE));
        miss = _mm256_add_epi16(miss, _mm256_set1_epi16(TEXTURE_CODE_UNIT / 2));
        miss = _mm256_and_si256(miss, _mm256_set1_epi16(-TEXTURE_CODE_UNIT));
        miss = _mm256_sub_epi16(miss, load(&target->source.channels[c]));

        missed_locks = _mm256_or_si256(missed_locks, _mm256_and_si256(miss, load(&target->locked.channels[c])));
        miss         = _mm256_mulhrs_epi16(miss, load(&target->weights.channels[c]));
        squares      = _mm256_add_epi32(squares, _mm256_madd_epi16(miss, miss));
        sums[c]      = _mm256_madd_epi16(miss, _mm256_set1_epi16(1));
    }
    if (!_mm256_testz_si256(missed_locks, missed_locks))
        return RDO_FORBIDDEN;

    totals  = _mm256_cvtepi32_epi64(sum_each(sums));
    totals  = _mm256_mul_epi32(totals, totals);
    squares = _mm256_add_epi32(squares, _mm256_srli_epi64(squares, 32));
    means   = sum_quadwords(totals) * RDO_MEAN_WEIGHT / RDO_PIXELS;
    return (uint32_t)sum_quadwords(squares) + FFMAX(means, target->mean_floor);
}

AVX2 static void correlate_avx2(int32_t sums[4], const RDOPixels *pixels, const RDOVector *factors)
{
    __m256i products[4];

    UNROLLED
    for (int c = 0; c < 4; c++)
        products[c] = _mm256_madd_epi16(load(&pixels->channels[c]), load(factors));
    _mm_storeu_si128((__m128i *)sums, sum_each(products));
}

AVX2 static void project_avx2(RDOVector *dst, const RDOPixels *pixels, const int16_t axis[4])
{
    __m256i sum = _mm256_setzero_si256();

    UNROLLED
    for (int c = 0; c < 4; c++)
        sum = _mm256_add_epi16(sum, _mm256_mulhrs_epi16(load(&pixels->channels[c]), _mm256_set1_epi16(axis[c])));
    _mm256_store_si256((__m256i *)dst, sum);
}

AVX2 static av_always_inline void search_groups(uint32_t best[RDO_LANES], const RDOTable *table,
                                                const RDOQuery *query, int first, int last, int nb_pairs)
{
    const __m256i bias = _mm256_set1_epi32(query->bias);
    __m256i least = _mm256_loadu_si256((const __m256i *)best);
    __m256i distances  = _mm256_sub_epi32(_mm256_set1_epi32(query->position - first * RDO_LANES),
                                          _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));

    for (int group = first; group <= last; group++) {
        const RDORow *rows = table->rows + (group & table->group_mask) * (nb_pairs + 1);
        __m256i ssd        = _mm256_add_epi32(load(rows), bias);

        UNROLLED
        for (int i = 0; i < nb_pairs; i++) {
            __m256i pair = _mm256_set1_epi32(AV_RN32(query->features + 2 * i));

            ssd = _mm256_sub_epi32(ssd, _mm256_madd_epi16(load(rows + i + 1), pair));
        }
        ssd       = _mm256_slli_epi32(_mm256_min_epu32(ssd, _mm256_set1_epi32(RDO_NO_MATCH)), RDO_DISTANCE_BITS);
        ssd       = _mm256_or_si256(ssd, _mm256_and_si256(distances, _mm256_set1_epi32((1 << RDO_DISTANCE_BITS) - 1)));
        least     = _mm256_min_epu32(least, ssd);
        distances = _mm256_sub_epi32(distances, _mm256_set1_epi32(RDO_LANES));
    }
    _mm256_storeu_si256((__m256i *)best, least);
}

/* With a constant count, the query stays in registers. */
AVX2 static void nearest_avx2(uint32_t best[RDO_LANES], const RDOTable *table, const RDOQuery *query,
                              int first, int last)
{
    switch (table->nb_pairs) {
    case 4:  search_groups(best, table, query, first, last, 4);  break;
    case 8:  search_groups(best, table, query, first, last, 8);  break;
    default: search_groups(best, table, query, first, last, 10); break;
    }
}

av_cold void ff_rdo_dsp_init_x86(RDODSPContext *c)
{
    if (av_get_cpu_flags() & AV_CPU_FLAG_AVX2) {
        c->reconstruct   = reconstruct_avx2;
        c->subtract      = subtract_avx2;
        c->fit_selectors = fit_selectors_avx2;
        c->error         = error_avx2;
        c->correlate     = correlate_avx2;
        c->project       = project_avx2;
        c->nearest       = nearest_avx2;
    }
}
