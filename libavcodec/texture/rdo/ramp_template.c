/*
 * Texture RDO: the lines between endpoints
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
 * A selector is a pixel's index, renumbered in order along the line from one endpoint to the other.
 */

#ifndef AVCODEC_TEXTURE_RDO_RAMP_TEMPLATE_C
#define AVCODEC_TEXTURE_RDO_RAMP_TEMPLATE_C

#include "vector_template.c"

#define GAIN_BITS 17

/** A block's bytes as little-endian words. A sub-block of 8 bytes is one of them. */
typedef struct Bits {
    uint64_t words[2];
} Bits;

/** A sub-block's fields but its selectors, in one form for all formats. */
typedef struct Ramp {
    uint64_t start[4], end[4]; ///< for each channel, a sample of 16 bits for each subset, from the lowest bits up
    Vector subsets;            ///< each pixel's subset, as a position for words_at(); not set for colour in S3TC
    int nb_subsets;            ///< how many of them have a line, rather than a fixed value
    unsigned anchors;          ///< a bit for each pixel whose selector must lie in the lower half

    /* In BC7, some channels may have a second set of selectors. */
    unsigned second_set;       ///< a bit for each such channel
    int max_selectors[2];

    int endpoints_size;
    int index_layout;          ///< indices with the same non-zero layout can replace its own
} Ramp;

/** The least-squares endpoints for some indices, before they are quantised. */
typedef struct EndpointFit {
    int endpoints[2][4]; ///< [start or end][channel]
    /* Moving the two endpoints by a and b adds aa * a * a + ab * a * b + bb * b * b to the error. */
    int aa, ab, bb;
} EndpointFit;

LANES_INLINE int nb_selector_sets(const Ramp *ramp, enum RDOSubblockType type)
{
    return type == RDO_BC7 && ramp->second_set ? 2 : 1;
}

LANES_INLINE int set_of_channel(const Ramp *ramp, int channel, enum RDOSubblockType type)
{
    return type == RDO_BC7 ? ramp->second_set >> channel & 1 : 0;
}

/** Give each pixel its subset's value. */
LANES_INLINE Pairs spread(uint64_t values, const Ramp *ramp, int part, enum RDOSubblockType type)
{
    return channels_in(type) == 3 ? pairs_splat((int16_t)values) : words_at(values, ramp->subsets.parts[part]);
}

LANES_INLINE int span_of(const Ramp *ramp, int channel, int subset)
{
    return (int16_t)(ramp->end[channel] >> 16 * subset) - (int16_t)(ramp->start[channel] >> 16 * subset);
}

/** The interpolation weights in 1/32768, negated because that of the far endpoint fits 16 bits only so. */
LANES_INLINE Pairs negated_weights(Pairs selectors, int max_selector, enum RDOSubblockType type)
{
    static const uint16_t steps[16] = {
        [2] = 32768 / 2, [3] = 32768 / 3, [5] = 32768 / 5, [7] = 32768 / 7, [15] = 32768 / 15,
    };
    enum { BC7_WEIGHT_UNIT = 32768 / 64 };
    UnsignedPairs weights = (UnsignedPairs)selectors * steps[max_selector];

    if (type == RDO_BC7)
        weights = (weights + BC7_WEIGHT_UNIT / 2) & (uint16_t)-BC7_WEIGHT_UNIT;
    return (Pairs)-weights;
}

/** Interpolate each pixel from its selector. */
LANES_INLINE void reconstruct(Vector pixels[], const Ramp *ramp, const Vector selectors[], enum RDOSubblockType type)
{
    FOR_EACH(i, NB_PARTS) {
        Pairs weights[2];

        weights[0] = weights[1] = negated_weights(selectors[0].parts[i], ramp->max_selectors[0], type);
        if (nb_selector_sets(ramp, type) > 1)
            weights[1] = negated_weights(selectors[1].parts[i], ramp->max_selectors[1], type);
        FOR_EACH(c, channels_in(type)) {
            const Pairs start = spread(ramp->start[c], ramp, i, type), end = spread(ramp->end[c], ramp, i, type);

            pixels[c].parts[i] = start - pairs_scale(end - start, weights[set_of_channel(ramp, c, type)]);
        }
    }
}

/** Find the factors that project a sample to a selector, with GAIN_BITS fractional bits, for each subset. */
LANES_INLINE void find_gains(uint64_t gains[4], const Ramp *ramp, int set, enum RDOSubblockType type)
{
    for (int s = 0; s < (type == RDO_BC7 ? ramp->nb_subsets : 1); s++) {
        float spans[4], squared_length = 1, scale;

        FOR_EACH(c, channels_in(type)) {
            spans[c]        = set_of_channel(ramp, c, type) == set ? span_of(ramp, c, s) : 0;
            squared_length += spans[c] * spans[c];
        }
        scale = (float)(ramp->max_selectors[set] << GAIN_BITS) / squared_length;
        FOR_EACH(c, channels_in(type))
            gains[c] |= (uint64_t)(uint16_t)av_clip((int)(spans[c] * scale), -INT16_MAX, INT16_MAX) << 16 * s;
    }
}

LANES_INLINE Pairs selector_limits(const Ramp *ramp, int set, int part, enum RDOSubblockType type)
{
#define PIXEL_BIT(pixel, unused) (int16_t)(1 << (pixel))
    static const int16_t bits[RDO_PIXELS] = FOR_PIXELS(PIXEL_BIT, 0);
    const Pairs limits = pairs_splat(ramp->max_selectors[set]);

    if (type != RDO_BC7)
        return limits;
    return limits >> 1 | (limits & ((load_part(bits, part) & (int16_t)ramp->anchors) == 0));
}

/** Find the selectors that come nearest to each pixel. */
LANES_INLINE void fit_selectors(Vector selectors[], const Ramp *ramp, const Vector pixels[], enum RDOSubblockType type)
{
    for (int set = 0; set < nb_selector_sets(ramp, type); set++) {
        uint64_t gains[4] = { 0 };

        find_gains(gains, ramp, set, type);
        FOR_EACH(i, NB_PARTS) {
            /* The sums need 32 bits, so the two halves of each lane are summed apart. */
            UnsignedLanes low = (UnsignedLanes)splat(1 << (GAIN_BITS - 1)), high = low;
            Lanes nearest;

            FOR_EACH(c, channels_in(type)) {
                const Pairs offset = pixels[c].parts[i] - spread(ramp->start[c], ramp, i, type);
                const Lanes gain   = (Lanes)spread(gains[c], ramp, i, type);

                low  += (UnsignedLanes)pairs_dot(offset, (Pairs)(gain &  0xFFFF));
                high += (UnsignedLanes)pairs_dot(offset, (Pairs)(gain & ~0xFFFF));
            }
            nearest = ((Lanes)low >> GAIN_BITS & 0xFFFF) | ((Lanes)high >> (GAIN_BITS - 16) & ~0xFFFF);
            selectors[set].parts[i] = pairs_min(pairs_max((Pairs)nearest, pairs_splat(0)),
                                                selector_limits(ramp, set, i, type));
        }
    }
}

/**
 * Fit endpoints to the selectors by least squares.
 *
 * @param sums the sum of each channel of the pixels
 * @return 0 if the selectors are all equal
 */
LANES_INLINE int fit_endpoints(EndpointFit *fit, const Vector *selectors, const Vector pixels[], Totals sums,
                               enum RDOSubblockType type)
{
    const Totals products = correlate(pixels, channels_in(type), selectors), totals = moments(selectors);
    const int n        = rdo_subblocks[type].max_selector;
    const int sum      = totals[0], squares = totals[1], rest = RDO_PIXELS * n - sum;
    const int variance = RDO_PIXELS * squares - sum * sum;
    int64_t inverse;

    if (!variance)
        return 0;
    inverse = (1 << 30) / variance;
    FOR_EACH(c, channels_in(type)) {
        const int slope = (RDO_PIXELS * products[c] - sum * sums[c]) * inverse >> 26; // in 1/16

        fit->endpoints[0][c] = (16 * sums[c] - slope * sum)  / (16 * RDO_PIXELS);
        fit->endpoints[1][c] = (16 * sums[c] + slope * rest) / (16 * RDO_PIXELS);
    }
    fit->aa = n * (rest - sum) + squares + RDO_MEAN_WEIGHT * rest * rest / RDO_PIXELS;
    fit->bb =                    squares + RDO_MEAN_WEIGHT * sum  * sum  / RDO_PIXELS;
    fit->ab = 2 * (n * sum     - squares + RDO_MEAN_WEIGHT * sum  * rest / RDO_PIXELS);
    return 1;
}

/** Quantise one channel of two endpoints, given in 1/64 of a step, to the pair of codes that adds the least error. */
LANES_INLINE void round_endpoints(int codes[2], const EndpointFit *fit, int start, int end, int max_code)
{
    int a, b, up_start, up_end, up_both, best;

    start    = FFMIN(FFMAX(start, 0), max_code * TEXTURE_CODE_UNIT);
    end      = FFMIN(FFMAX(end,   0), max_code * TEXTURE_CODE_UNIT);
    codes[0] = FFMIN(start / TEXTURE_CODE_UNIT, max_code - 1);
    codes[1] = FFMIN(end   / TEXTURE_CODE_UNIT, max_code - 1);
    a        = codes[0] * TEXTURE_CODE_UNIT - start;
    b        = codes[1] * TEXTURE_CODE_UNIT - end;

    /* These are the errors that rounding up adds, divided by TEXTURE_CODE_UNIT. */
    up_start = fit->aa * (2 * a + TEXTURE_CODE_UNIT) + fit->ab * b;
    up_end   = fit->bb * (2 * b + TEXTURE_CODE_UNIT) + fit->ab * a;
    up_both  = up_start + up_end + fit->ab * TEXTURE_CODE_UNIT;

    /* The two lowest bits carry the choice through the comparisons. */
    best      = FFMIN(FFMIN(0, 4 * up_start + 1), FFMIN(4 * up_end + 2, 4 * up_both + 3));
    codes[0] += best & 1;
    codes[1] += best >> 1 & 1;
}

#endif /* AVCODEC_TEXTURE_RDO_RAMP_TEMPLATE_C */
