/*
 * Texture encoding: fitting BC7 endpoints and indices to one subset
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

#ifndef AVCODEC_TEXTURE_ENC_BC7_FIT_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_BC7_FIT_TEMPLATE_C

#include "bptc_analysis_template.c"

/** Alpha is multiplied by this to weight its error, which shows in all three colour channels. */
#define ALPHA_SCALE 2

/** A p-bit is the lowest bit of an endpoint, common to all its channels. */
enum PBits {
    PBITS_NONE,
    PBITS_SET,    ///< both are forced to 1, so that alpha can be 255
    PBITS_SHARED, ///< the two endpoints share one
    PBITS_EACH,   ///< each endpoint has its own
};

/** The channels that share one set of indices, and the precision of their endpoints and indices. */
typedef struct LineFormat {
    const FloatLanes *channels[MAX_CHANNELS]; ///< the pixels; alpha, if included, comes last
    int slots[MAX_CHANNELS];                  ///< the byte that each channel takes in a packed endpoint
    int quant_bits;                           ///< of an endpoint's channel, including any p-bit
    int index_bits;
    enum PBits pbits;
} LineFormat;

/** A fitted line, packed as in BC7Fields. The indices are split into pixels 0-7 and 8-15. */
typedef struct LineFit {
    Lanes      endpoints[2];
    Lanes      indices[2];
    FloatLanes error;
} LineFit;

/** Values that are fixed while one line is fitted. nb_channels and has_alpha are constants after inlining. */
typedef struct LineSearch {
    int nb_channels, has_alpha;
    const LineFormat *format;
    const Subset *subset;
    FloatLanes sum[MAX_CHANNELS];    ///< of each channel over the subset
    FloatLanes max_index, weight_step;
    FloatLanes quant_stride;         ///< 2 with a p-bit, else 1
    FloatLanes max_step;             ///< the largest quantised value, without its p-bit
    FloatLanes steps_per_value;      ///< converts an 8-bit code value to that scale
    FloatLanes expansion;            ///< bit replication to 8 bits, as a factor
    FloatLanes min_alpha, max_alpha; ///< over the subset, times ALPHA_SCALE
} LineSearch;

/** The least-squares sums of w, w * w and w * value, where w is a pixel's interpolation weight. */
typedef struct WeightSums {
    FloatLanes w, ww, w_value[MAX_CHANNELS];
} WeightSums;

typedef struct Endpoints {
    FloatLanes quant[2][MAX_CHANNELS];
} Endpoints;

LANES_INLINE int is_alpha(const LineSearch *s, int c)
{
    return s->has_alpha && c == s->nb_channels - 1;
}

LANES_INLINE FloatLanes channel_scale(const LineSearch *s, int c)
{
    return float_splat(is_alpha(s, c) ? ALPHA_SCALE : 1);
}

/** Expand a quantised endpoint to its 8-bit code value. */
LANES_INLINE FloatLanes unquantize(const LineSearch *s, FloatLanes quant)
{
    return float_trunc(quant * s->expansion);
}

/**
 * Quantise an 8-bit code value to the nearest endpoint value with a given p-bit.
 *
 * @param pbit 0 or 1; 0 where the format has no p-bits
 */
LANES_INLINE FloatLanes quantize(const LineSearch *s, FloatLanes value, FloatLanes pbit)
{
    FloatLanes steps = float_max(value * s->steps_per_value + (0.5f - pbit * 0.5f), float_splat(0));

    return float_trunc(float_min(steps, s->max_step)) * s->quant_stride + pbit;
}

LANES_INLINE WeightSums sum_weights(const LineSearch *s, const FloatLanes weights[BPTC_PIXELS])
{
    WeightSums sums = { 0 };

    for (int i = 0; i < BPTC_PIXELS; i++) {
        FloatLanes weight = float_mask(s->subset->mask[i], weights[i]);

        sums.w  += weight;
        sums.ww += weight * weight;
        UNROLLED
        for (int c = 0; c < s->nb_channels; c++)
            sums.w_value[c] += weight * s->format->channels[c][i];
    }
    return sums;
}

/**
 * The least-squares endpoints before quantisation. Moving them by d0 and d1 in one channel adds an error of
 * square[0] * d0^2 + cross * d0 * d1 + square[1] * d1^2.
 */
typedef struct LeastSquaresLine {
    FloatLanes value[2][MAX_CHANNELS];
    FloatLanes square[2], cross;
    FloatLanes compensation;     ///< the d1 that minimises this error when d0 is 1
    Lanes      pinned[2];        ///< the lanes in which an endpoint's alpha must equal pin
    FloatLanes pin[2];
} LeastSquaresLine;

/** If the subset has pixels of alpha 0 or 255, pin the matching endpoint to that value, so that they stay exact. */
LANES_INLINE void pin_alpha(LeastSquaresLine *lsq, const LineSearch *s)
{
    const int c  = s->nb_channels - 1;
    Lanes rising = lsq->value[1][c] >= lsq->value[0][c];

    UNROLLED
    for (int end = 0; end < 2; end++) {
        FloatLanes extreme = float_pick(end ? rising : ~rising, s->max_alpha, s->min_alpha);

        lsq->pin[end]    = extreme / channel_scale(s, c);
        lsq->pinned[end] = (lsq->pin[end] == 0.0f) | (lsq->pin[end] == 255.0f);
    }
}

LANES_INLINE void solve_line(LeastSquaresLine *lsq, const LineSearch *s, const WeightSums *sums)
{
    FloatLanes count       = s->subset->count;
    FloatLanes determinant = count * sums->ww - sums->w * sums->w;
    FloatLanes inverse     = float_mask(determinant > 0.0f, float_ratio(float_splat(1), determinant));
    FloatLanes inv_count   = 1.0f / count;

    UNROLLED
    for (int c = 0; c < s->nb_channels; c++) {
        FloatLanes span  = (count * sums->w_value[c] - sums->w * s->sum[c]) * inverse;
        FloatLanes first = (s->sum[c] - span * sums->w) * inv_count;

        lsq->value[0][c] = first          / channel_scale(s, c);
        lsq->value[1][c] = (first + span) / channel_scale(s, c);
    }
    lsq->cross        = sums->w - sums->ww;
    lsq->square[0]    = count - sums->w - lsq->cross;
    lsq->square[1]    = sums->ww;
    lsq->compensation = float_ratio(-lsq->cross, lsq->square[1]);
    lsq->cross       *= 2.0f;
    if (s->has_alpha)
        pin_alpha(lsq, s);
}

/**
 * Quantise one channel's endpoints. The second is first moved to compensate for the rounding error of the
 * first.
 *
 * @return the error that quantising adds; huge if these p-bits cannot give a pinned alpha
 */
LANES_INLINE FloatLanes quantize_channel(FloatLanes quant[2], const LineSearch *s, const LeastSquaresLine *lsq,
                                         int c, const FloatLanes pbits[2])
{
    FloatLanes diff[2], penalty = { 0 }, error;

    UNROLLED
    for (int end = 0; end < 2; end++) {
        FloatLanes target = lsq->value[end][c], value;

        if (end)
            target += lsq->compensation * diff[0];
        if (is_alpha(s, c))
            target = float_pick(lsq->pinned[end], lsq->pin[end], target);
        quant[end] = quantize(s, target, pbits[end]);
        value      = unquantize(s, quant[end]);
        diff[end]  = value - lsq->value[end][c];
        if (is_alpha(s, c))
            penalty += float_mask(lsq->pinned[end] & (value != target), float_splat(HUGE_ERROR));
    }
    error = diff[0] * (diff[0] * lsq->square[0] + diff[1] * lsq->cross) + diff[1] * diff[1] * lsq->square[1];
    return is_alpha(s, c) ? error * float_splat(ALPHA_SCALE * ALPHA_SCALE) + penalty : error;
}

/** Quantise with one choice of p-bits, and update best and min_error where the error is lower. */
LANES_INLINE void try_pbits(Endpoints *best, FloatLanes *min_error, const LineSearch *s,
                            const LeastSquaresLine *lsq, const float pair[2])
{
    const FloatLanes pbits[2] = { float_splat(pair[0]), float_splat(pair[1]) };
    FloatLanes quant[MAX_CHANNELS][2], total = { 0 };
    Lanes better;

    UNROLLED
    for (int c = 0; c < s->nb_channels; c++)
        total += quantize_channel(quant[c], s, lsq, c, pbits);
    better     = total < *min_error;
    *min_error = float_min(total, *min_error);
    UNROLLED
    for (int c = 0; c < s->nb_channels; c++) {
        best->quant[0][c] = float_pick(better, quant[c][0], best->quant[0][c]);
        best->quant[1][c] = float_pick(better, quant[c][1], best->quant[1][c]);
    }
}

LANES_INLINE void choose_endpoints(Endpoints *ends, const LineSearch *s, const WeightSums *sums)
{
    static const struct {
        int   count;
        float pairs[4][2];
    } options[] = {
        [PBITS_NONE]   = { .count = 1, .pairs = { { 0, 0 } } },
        [PBITS_SET]    = { .count = 1, .pairs = { { 1, 1 } } },
        [PBITS_SHARED] = { .count = 2, .pairs = { { 1, 1 }, { 0, 0 } } },
        [PBITS_EACH]   = { .count = 4, .pairs = { { 1, 1 }, { 0, 0 }, { 0, 1 }, { 1, 0 } } },
    };
    FloatLanes min_error = float_splat(HUGE_ERROR);
    LeastSquaresLine lsq;

    solve_line(&lsq, s, sums);
    for (int i = 0; i < options[s->format->pbits].count; i++)
        try_pbits(ends, &min_error, s, &lsq, options[s->format->pbits].pairs[i]);
}

/** The decoded endpoints, and the linear function (gradient and offset) that maps a pixel to its index. */
typedef struct DecodedLine {
    FloatLanes base[MAX_CHANNELS]; ///< the first endpoint, plus 1/2 for rounding
    FloatLanes span[MAX_CHANNELS];
    FloatLanes gradient[MAX_CHANNELS], offset;
} DecodedLine;

LANES_INLINE void decode_line(DecodedLine *line, const LineSearch *s, const Endpoints *ends)
{
    FloatLanes length = { 0 }, scale;

    UNROLLED
    for (int c = 0; c < s->nb_channels; c++) {
        line->base[c]     = unquantize(s, ends->quant[0][c]);
        line->span[c]     = unquantize(s, ends->quant[1][c]) - line->base[c];
        line->gradient[c] = line->span[c] * channel_scale(s, c);
        length           += line->gradient[c] * line->gradient[c];
    }
    scale        = float_ratio(s->max_index, length);
    line->offset = float_splat(0.5f);
    UNROLLED
    for (int c = 0; c < s->nb_channels; c++) {
        line->gradient[c] *= scale;
        line->offset      -= line->gradient[c] * (line->base[c] * channel_scale(s, c));
        line->base[c]     += 0.5f;
    }
}

LANES_INLINE FloatLanes nearest_index(const LineSearch *s, const DecodedLine *line, int pixel)
{
    FloatLanes index = line->offset;

    UNROLLED
    for (int c = 0; c < s->nb_channels; c++)
        index += s->format->channels[c][pixel] * line->gradient[c];
    index = float_min(float_max(index, float_splat(0)), s->max_index);

    /* A fully transparent or opaque pixel takes the endpoint that was pinned to its alpha. */
    if (s->has_alpha && s->nb_channels > 1) {
        FloatLanes alpha = s->format->channels[s->nb_channels - 1][pixel];
        FloatLanes span  = line->span[s->nb_channels - 1];
        Lanes opaque     = alpha == float_splat(255 * ALPHA_SCALE);
        Lanes is_pinned  = (opaque | (alpha == 0.0f)) & (span != 0.0f);
        Lanes at_second  = opaque ^ (span < 0.0f);

        index = float_pick(is_pinned, float_mask(at_second, s->max_index), index);
    }
    return float_trunc(index);
}

/** The squared error of the subset's pixels after decoding. */
LANES_INLINE FloatLanes measure_line(const LineSearch *s, const DecodedLine *line, const FloatLanes weights[])
{
    FloatLanes total = { 0 };

    for (int i = 0; i < BPTC_PIXELS; i++) {
        FloatLanes error = { 0 };

        UNROLLED
        for (int c = 0; c < s->nb_channels; c++) {
            FloatLanes diff = float_trunc(line->base[c] + line->span[c] * weights[i]) * channel_scale(s, c) -
                              s->format->channels[c][i];

            error += diff * diff;
        }
        total += float_mask(s->subset->mask[i], error);
    }
    return total;
}

/** Give each pixel its nearest index for these endpoints, update weights to match, and return the packed fit. */
LANES_INLINE LineFit apply_endpoints(FloatLanes weights[], const LineSearch *s, const Endpoints *ends)
{
    LineFit fit = { 0 };
    DecodedLine line;

    decode_line(&line, s, ends);
    UNROLLED
    for (int half = 0; half < 2; half++) {
        for (int i = 8 * half + 7; i >= 8 * half; i--) {
            FloatLanes index = nearest_index(s, &line, i);

            weights[i]        = index_weight(index, s->weight_step);
            fit.indices[half] = lanes_shl(fit.indices[half], 4) | (to_int(index) & s->subset->mask[i]);
        }
    }
    UNROLLED
    for (int c = 0; c < s->nb_channels; c++) {
        fit.endpoints[0] |= lanes_shl(to_int(ends->quant[0][c]), 8 * s->format->slots[c]);
        fit.endpoints[1] |= lanes_shl(to_int(ends->quant[1][c]), 8 * s->format->slots[c]);
    }
    fit.error = measure_line(s, &line, weights);
    return fit;
}

LANES_INLINE void keep_better_line(LineFit *best, const LineFit *fit)
{
    Lanes better = fit->error < best->error;

    UNROLLED
    for (int i = 0; i < 2; i++) {
        best->endpoints[i] = pick(better, fit->endpoints[i], best->endpoints[i]);
        best->indices[i]   = pick(better, fit->indices[i],   best->indices[i]);
    }
    best->error = float_min(fit->error, best->error);
}

LANES_INLINE void prepare_line_search(LineSearch *s)
{
    const int bits = s->format->quant_bits, has_pbit = s->format->pbits != PBITS_NONE;
    const int max_quant = (1 << bits) - 1;

    s->max_index       = float_splat((1 << s->format->index_bits) - 1);
    s->weight_step     = 64.0f / s->max_index;
    s->quant_stride    = float_splat(1 << has_pbit);
    s->max_step        = float_splat(max_quant >> has_pbit);
    s->steps_per_value = float_splat(max_quant) / float_splat(255 << has_pbit);
    s->expansion       = float_splat((256 >> bits) * (max_quant + 2)) / float_splat(max_quant + 1);
    s->min_alpha       = float_splat(255 * ALPHA_SCALE);

    for (int i = 0; i < BPTC_PIXELS; i++) {
        UNROLLED
        for (int c = 0; c < s->nb_channels; c++) {
            FloatLanes value = float_mask(s->subset->mask[i], s->format->channels[c][i]);

            s->sum[c] += value;
            if (is_alpha(s, c)) {
                s->max_alpha = float_max(s->max_alpha, value);
                s->min_alpha = float_min(s->min_alpha, float_pick(s->subset->mask[i], value, s->min_alpha));
            }
        }
    }
}

LANES_INLINE void search_line(LineFit *best, const LineFormat *format, const Subset *subset,
                              LineEffort effort, int nb_channels, int has_alpha)
{
    LineSearch s = { .nb_channels = nb_channels, .has_alpha = has_alpha, .format = format, .subset = subset };
    FloatLanes positions[BPTC_PIXELS];

    prepare_line_search(&s);
    project_on_principal_axis(positions, format->channels, subset, nb_channels);
    *best = (LineFit){ .error = float_splat(HUGE_ERROR) };
    for (int seed = 0; seed < effort.nb_seeds; seed++) {
        FloatLanes weights[BPTC_PIXELS];

        for (int i = 0; i < BPTC_PIXELS; i++)
            weights[i] = index_weight(seed_index(positions[i], s.max_index, seed), s.weight_step);
        for (int pass = 0; pass < effort.nb_passes; pass++) {
            WeightSums sums = sum_weights(&s, weights);
            Endpoints ends  = { 0 };
            LineFit fit;

            choose_endpoints(&ends, &s, &sums);
            fit = apply_endpoints(weights, &s, &ends);
            keep_better_line(best, &fit);
        }
    }
}

#define DEFINE_LINE_FITTER(name, nb_channels, has_alpha)                                        \
LANES_FUNC av_noinline void name(LineFit *fit, const LineFormat *format, const Subset *subset,  \
                                 LineEffort effort)                                             \
{                                                                                               \
    search_line(fit, format, subset, effort, nb_channels, has_alpha);                           \
}

DEFINE_LINE_FITTER(fit_one_color,        1, 0)
DEFINE_LINE_FITTER(fit_alpha,            1, 1)
DEFINE_LINE_FITTER(fit_rgb,              3, 0)
DEFINE_LINE_FITTER(fit_two_colors_alpha, 3, 1)
DEFINE_LINE_FITTER(fit_rgba,             4, 1)

#endif /* AVCODEC_TEXTURE_ENC_BC7_FIT_TEMPLATE_C */
