/*
 * Texture encoding: BC4 blocks, which also hold the alpha or luma of BC3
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

#ifndef AVCODEC_TEXTURE_ENC_BC4_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC4_TEMPLATE_C

#include "libavutil/macros.h"

#include "lanes.h"
#include "dsp.h"

/* Values are in thirds of a level, which is how YCoCg's ideal luma comes. */
#define ALPHA_UNIT 3

/* ALPHA_RAMP6 leaves values this near to 0 or 255 to its fixed levels. */
#define NEAR_LIMIT 1

/** The modes, by the number of steps from the low endpoint to the high one. */
enum AlphaMode {
    ALPHA_RAMP6 = 5, ///< with 0 and 255 beside the ramp
    ALPHA_RAMP8 = 7,
};

typedef struct AlphaBlock {
    Pairs values[8];
    Lanes max_low, min_high; ///< limits on the endpoints of ALPHA_RAMP8
} AlphaBlock;

typedef struct AlphaFit {
    Lanes low, high;
    Lanes error;
} AlphaFit;

/** The eight levels in rising order, each as level << 4 | a tag. */
typedef struct AlphaPalette {
    Pairs first;
    Pairs threshold[7]; ///< a value above this takes the next level
    Pairs rise[7];
} AlphaPalette;

LANES_INLINE void build_alpha_palette(AlphaPalette *palette, const AlphaFit *fit,
                                      const int16_t tags[8], enum AlphaMode mode)
{
    /* Seven bits of fraction, rounded up, give exact quotients all the way. */
    UnsignedPairs slope = (UnsignedPairs)in_both_halves((times(fit->high - fit->low, 65536 / mode + 1) + 511) >> 9);
    Pairs low = in_both_halves(fit->low), levels[8];

    UNROLLED
    for (int step = 0; step <= (int)mode; step++)
        levels[step + (mode == ALPHA_RAMP6)] = (low + (Pairs)(slope * (uint16_t)step >> 7)) * ALPHA_UNIT;
    if (mode == ALPHA_RAMP6) {
        levels[0] = (Pairs){ 0 };
        levels[7] = (Pairs){ 0 } + 255 * ALPHA_UNIT;
    }

    palette->first = levels[0] * 16 + tags[0];
    UNROLLED
    for (int i = 0; i < 7; i++) {
        /* Ties go up and down in turn, so that they do not shift the mean. */
        palette->threshold[i] = pairs_max((levels[i] + levels[i + 1] - (int16_t)(i & 1)) >> 1, levels[i]);
        palette->rise[i]      = (levels[i + 1] - levels[i]) * 16 + (int16_t)(tags[i + 1] - tags[i]);
    }
}

LANES_INLINE Pairs nearest_alpha(const AlphaPalette *palette, Pairs value)
{
    Pairs entry = palette->first;

    UNROLLED
    for (int i = 0; i < 7; i++)
        entry += (value > palette->threshold[i]) & palette->rise[i];
    return entry;
}

LANES_INLINE void limit_alpha(AlphaFit *fit, const AlphaBlock *block, enum AlphaMode mode)
{
    fit->low  = lanes_clip(fit->low,  0, 255);
    fit->high = lanes_clip(fit->high, 0, 255);
    if (mode == ALPHA_RAMP8) {
        fit->low  = lanes_min(fit->low,  block->max_low);
        fit->high = lanes_max(fit->high, block->min_high);
    }
    fit->high = lanes_max(fit->high, fit->low);
}

/** Sums over the pixels on the ramp. A miss is a value less its level. */
typedef struct AlphaMoments {
    Lanes count, steps, squares, misses, products;
} AlphaMoments;

/** Set the error of a fit. */
LANES_INLINE void measure_alpha(AlphaFit *fit, AlphaMoments *moments, const AlphaBlock *block,
                                enum AlphaMode mode)
{
    enum { OFF_RAMP = 8 };
    static const int16_t steps8[8] = { 0, 1, 2, 3, 4, 5, 6, 7 };
    static const int16_t steps6[8] = { OFF_RAMP, 0, 1, 2, 3, 4, 5, OFF_RAMP };
    Pairs count = { 0 }, steps = { 0 }, squares = { 0 }, misses = { 0 };
    Lanes error = { 0 }, products = { 0 };
    AlphaPalette palette;

    build_alpha_palette(&palette, fit, mode == ALPHA_RAMP8 ? steps8 : steps6, mode);
    UNROLLED
    for (int i = 0; i < 8; i++) {
        Pairs entry   = nearest_alpha(&palette, block->values[i]);
        Pairs on_ramp = mode == ALPHA_RAMP8 ? (Pairs)splat(-1) : (entry & OFF_RAMP) == 0;
        Pairs step    = entry & 7;
        Pairs miss    = block->values[i] - (entry >> 4);

        error    += pairs_dot(miss, miss);
        products += pairs_dot(miss, step);
        count    -= on_ramp;
        steps    += step;
        squares  += step * step;
        misses   += miss & on_ramp;
    }
    fit->error = error;
    *moments   = (AlphaMoments){ pairs_sum(count), pairs_sum(steps), pairs_sum(squares),
                                 pairs_sum(misses), products };
}

/** Move the endpoints by the least-squares line through the misses. */
LANES_INLINE void correct_alpha(AlphaFit *fit, const AlphaMoments *m, enum AlphaMode mode)
{
    const int last = mode;
    Lanes spread = lanes_max(m->squares * m->count - m->steps * m->steps, splat(1));
    /* Both in 1/16 of a level. */
    Lanes tilt   = lanes_div((m->products * m->count - m->steps * m->misses) * last,
                             (spread * ALPHA_UNIT + 15) >> 4);
    Lanes shift  = lanes_div(m->misses * (16 * last) - tilt * m->steps * ALPHA_UNIT,
                             lanes_max(m->count, splat(1)) * (ALPHA_UNIT * last));

    fit->low  += (shift + 8) >> 4;
    fit->high += (shift + tilt + 8) >> 4;
}

/** Measure a fit, and keep it if it beats the best. */
LANES_INLINE void try_alpha(AlphaFit *best, AlphaFit *fit, AlphaMoments *moments,
                            const AlphaBlock *block, enum AlphaMode mode)
{
    Lanes better;

    limit_alpha(fit, block, mode);
    measure_alpha(fit, moments, block, mode);
    better      = fit->error < best->error;
    best->low   = pick(better, fit->low,  best->low);
    best->high  = pick(better, fit->high, best->high);
    best->error = lanes_min(fit->error, best->error);
}

/** The endpoints that span the values which the ramp has to cover. */
LANES_INLINE void span_alpha(AlphaFit *fit, const AlphaBlock *block, enum AlphaMode mode)
{
    Pairs low = (Pairs){ 0 } + 255 * ALPHA_UNIT, high = { 0 };

    UNROLLED
    for (int i = 0; i < 8; i++) {
        Pairs value    = block->values[i];
        Pairs off_ramp = mode == ALPHA_RAMP8 ? (Pairs){ 0 } :
                         (value <= NEAR_LIMIT * ALPHA_UNIT) | (value >= (255 - NEAR_LIMIT) * ALPHA_UNIT);

        low  = pairs_min(low,  value | (off_ramp & INT16_MAX));
        high = pairs_max(high, value & ~off_ramp);
    }
    fit->low   = third(pairs_lower(low)   + 1);
    fit->high  = third(pairs_higher(high) + 1);
    fit->error = splat(INT32_MAX);
    limit_alpha(fit, block, mode);
}

/** Improve on the endpoints of span_alpha(), and set the error. */
LANES_INLINE void search_alpha(AlphaFit *best, const AlphaBlock *block, enum TexturePreset preset,
                               enum AlphaMode mode)
{
    /* In 1/32 of the span. The first keeps it whole. */
    static const int8_t insets[][2] = {
        { 0, 0 }, { 2, 0 }, {  0,  2 }, { 2, 2 }, { -3, 0 }, {  0, -3 }, { -3,  2 }, { 2, -3 },
        { 4, 0 }, { 0, 4 }, { -3, -3 }, { 4, 2 }, {  2, 4 }, { -6,  0 }, {  0, -6 },
    };
    const int thorough  = preset == TEXTURE_PRESET_BEST;
    const int nb_starts = thorough ? FF_ARRAY_ELEMS(insets) : 3;
    const AlphaFit span = *best;
    AlphaMoments moments;
    AlphaFit fit;

    for (int start = 0; start < nb_starts; start++) {
        fit.low  = span.low  + (((span.high - span.low) * insets[start][0] + 16) >> 5);
        fit.high = span.high - (((span.high - span.low) * insets[start][1] + 16) >> 5);
        try_alpha(best, &fit, &moments, block, mode);
        correct_alpha(&fit, &moments, mode);
        try_alpha(best, &fit, &moments, block, mode);
    }
    for (int i = 0; i < NB_NEIGHBORS * thorough; i++) {
        fit.low  = best->low  + neighbors[i][0];
        fit.high = best->high + neighbors[i][1];
        try_alpha(best, &fit, &moments, block, mode);
    }
}

/** The two little-endian words of a block. */
LANES_INLINE void pack_alpha(Lanes words[2], const AlphaFit *fit, const AlphaBlock *block,
                             enum AlphaMode mode)
{
    static const int16_t indices8[8] = { 1, 7, 6, 5, 4, 3, 2, 0 };
    static const int16_t indices6[8] = { 6, 0, 2, 3, 4, 5, 1, 7 };
    Pairs rows[2] = { 0 }; /* 12 bits each: rows 0 and 2, rows 1 and 3 */
    AlphaPalette palette;

    build_alpha_palette(&palette, fit, mode == ALPHA_RAMP8 ? indices8 : indices6, mode);
    UNROLLED
    for (int i = 0; i < 8; i++) {
        Pairs index = nearest_alpha(&palette, block->values[i]) & 7;

        rows[i / 4] |= index << 3 * (i % 4);
    }
    words[0]  = mode == ALPHA_RAMP8 ? fit->high | fit->low << 8 : fit->low | fit->high << 8;
    words[0] |= lanes_shl((Lanes)rows[0], 16) | lanes_shl((Lanes)rows[1], 28);
    words[1]  = low_half(rows[1]) >> 4 | high_half(rows[0]) << 8 | lanes_shl(high_half(rows[1]), 20);

    /* Equal endpoints select the other mode, where only index 0 means the same. */
    if (mode == ALPHA_RAMP8) {
        words[0] &= (fit->low != fit->high) | 0xFFFF;
        words[1] &=  fit->low != fit->high;
    }
}

LANES_FUNC void encode_alpha_block(Lanes words[2], const AlphaBlock *block, enum TexturePreset preset)
{
    AlphaFit ramp8, ramp6;
    Lanes extreme, other[2];

    span_alpha(&ramp8, block, ALPHA_RAMP8);
    extreme = ((ramp8.low <= NEAR_LIMIT) | (ramp8.high >= 255 - NEAR_LIMIT)) & (ramp8.high - ramp8.low > 7);
    if (preset != TEXTURE_PRESET_FAST)
        search_alpha(&ramp8, block, preset, ALPHA_RAMP8);
    pack_alpha(words, &ramp8, block, ALPHA_RAMP8);
    if (preset == TEXTURE_PRESET_FAST || !any_lane(extreme))
        return;

    span_alpha(&ramp6, block, ALPHA_RAMP6);
    search_alpha(&ramp6, block, preset, ALPHA_RAMP6);
    pack_alpha(other, &ramp6, block, ALPHA_RAMP6);
    for (int i = 0; i < 2; i++)
        words[i] = pick(extreme & (ramp6.error < ramp8.error), other[i], words[i]);
}

#endif /* AVCODEC_TEXTURE_ENC_BC4_TEMPLATE_C */
