/*
 * Texture RDO: the sub-blocks of BC1, BC3 and BC4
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

#ifndef AVCODEC_TEXTURE_RDO_SUBBLOCK_S3TC_TEMPLATE_C
#define AVCODEC_TEXTURE_RDO_SUBBLOCK_S3TC_TEMPLATE_C

#include "ramp_template.c"

#define COLOR_MAX_SELECTOR 3
#define BC4_MAX_SELECTOR   7

/* BC4's second mode has six values on the line, and two indices for 0 and 255. Those two are treated as subsets. */
#define BC4_SHORT_MAX_SELECTOR 5

/* Scaled YCoCg divides its chroma by blue / 8 + 1. This is the reciprocal, in 1/16384. */
#define INVERSE_SCALE(blue) ((16384 * 31 * 8 + ((blue) * 255 + 31 * 8) / 2) / ((blue) * 255 + 31 * 8))

#define WIDEN(code, max) (((code) * TEXTURE_MAX_SAMPLE + (max) / 2) / (max))
#define WIDEN_5(code)    WIDEN(code, 31)
#define WIDEN_6(code)    WIDEN(code, 63)

#define TIMES_4(f, i)  f(i), f((i) + 1), f((i) + 2), f((i) + 3)
#define TIMES_16(f, i) TIMES_4(f, i), TIMES_4(f, (i) + 4), TIMES_4(f, (i) + 8), TIMES_4(f, (i) + 12)
#define TIMES_32(f, i) TIMES_16(f, i), TIMES_16(f, (i) + 16)

static const int16_t inverse_scales[32] = { TIMES_32(INVERSE_SCALE, 0) };
static const int16_t widened_5[32]      = { TIMES_32(WIDEN_5, 0) };
static const int16_t widened_6[64]      = { TIMES_32(WIDEN_6, 0), TIMES_32(WIDEN_6, 32) };

LANES_INLINE int is_bc4(enum RDOSubblockType type)
{
    return channels_in(type) == 1;
}

LANES_INLINE int index_bits(enum RDOSubblockType type)
{
    return is_bc4(type) ? 3 : 2;
}

LANES_INLINE int endpoint_bits(enum RDOSubblockType type)
{
    return is_bc4(type) ? 8 : 16;
}

/** The order of the endpoints selects the mode. This one has the most values between them. */
LANES_INLINE int has_ordered_endpoints(uint64_t word, enum RDOSubblockType type)
{
    return is_bc4(type) ? (uint8_t)word > (uint8_t)(word >> 8) : (uint16_t)word > (uint16_t)(word >> 16);
}

LANES_INLINE void read_s3tc_indices(Vector *indices, uint64_t word, enum RDOSubblockType type)
{
    split_fields(indices, word >> 2 * endpoint_bits(type), index_bits(type));
}

/* Indices 0 and 1 are the endpoints, and the rest lie between them. A true comparison is -1. */
LANES_INLINE void read_s3tc_selectors(Vector *selectors, uint64_t word, int max_selector, enum RDOSubblockType type)
{
    read_s3tc_indices(selectors, word, type);
    FOR_EACH(i, NB_PARTS) {
        const Pairs index = selectors->parts[i];

        selectors->parts[i] = index + (index > 0) + ((index == 1) & (int16_t)max_selector);
    }
}

LANES_INLINE uint64_t with_s3tc_selectors(uint64_t word, const Ramp *ramp, const Vector *selectors,
                                          enum RDOSubblockType type)
{
    const int16_t max_selector = ramp->max_selectors[0];
    Vector indices, old;

    read_s3tc_indices(&old, word, type);
    FOR_EACH(i, NB_PARTS) {
        const Pairs selector = selectors->parts[i];

        indices.parts[i] = selector - (selector > 0) - ((selector == max_selector) & max_selector);
        if (is_bc4(type))
            indices.parts[i] = (Pairs)pick((Lanes)(old.parts[i] > max_selector), (Lanes)old.parts[i],
                                           (Lanes)indices.parts[i]);
    }
    return join_fields(&indices, index_bits(type)) << 2 * endpoint_bits(type) |
           (word & ~(UINT64_MAX << 2 * endpoint_bits(type)));
}

LANES_INLINE void read_color_endpoint(uint64_t rgb[4], unsigned rgb565, enum RDOSubblockType type)
{
    const int red = widened_5[rgb565 >> 11 & 31], green = widened_6[rgb565 >> 5 & 63];

    if (type == RDO_CHROMA) {
        const int co = ((red   - 128 * TEXTURE_CODE_UNIT) * inverse_scales[rgb565 & 31] + 8192) >> 14;
        const int cg = ((green - 128 * TEXTURE_CODE_UNIT) * inverse_scales[rgb565 & 31] + 8192) >> 14;

        rgb[0] = co - cg;
        rgb[1] = cg;
        rgb[2] = -co - cg;
    } else {
        rgb[0] = red;
        rgb[1] = green;
        rgb[2] = widened_5[rgb565 & 31];
    }
}

/* BC1's mode with three colours also has an index for black, which the encoder never uses. */
LANES_INLINE void read_color_ramp(Ramp *ramp, uint64_t word, enum RDOSubblockType type)
{
    ramp->index_layout     = type != RDO_BC1 || has_ordered_endpoints(word, type);
    ramp->max_selectors[0] = COLOR_MAX_SELECTOR - !ramp->index_layout;
    ramp->endpoints_size   = 4;
    read_color_endpoint(ramp->start, word,       type);
    read_color_endpoint(ramp->end,   word >> 16, type);
}

LANES_INLINE void read_bc4_ramp(Ramp *ramp, uint64_t word)
{
    const uint64_t fixed_values = (uint64_t)TEXTURE_MAX_SAMPLE << 32;
    Vector indices;

    ramp->index_layout     = has_ordered_endpoints(word, RDO_ALPHA);
    ramp->max_selectors[0] = ramp->index_layout ? BC4_MAX_SELECTOR : BC4_SHORT_MAX_SELECTOR;
    ramp->endpoints_size   = 2;
    ramp->start[0]         = fixed_values | (word      & 0xFF) * TEXTURE_CODE_UNIT;
    ramp->end[0]           = fixed_values | (word >> 8 & 0xFF) * TEXTURE_CODE_UNIT;

    read_s3tc_indices(&indices, word, RDO_ALPHA);
    FOR_EACH(i, NB_PARTS) {
        const Pairs subset = pairs_max(indices.parts[i] - (int16_t)ramp->max_selectors[0], pairs_splat(0));

        ramp->subsets.parts[i] = WORD_AT(2 * subset);
    }
}

LANES_INLINE uint32_t color_codes(const EndpointFit *fit, int channel, int start, int end)
{
    const int max = channel == 1 ? 63 : 31, shift = channel == 0 ? 11 : channel == 1 ? 5 : 0;
    int codes[2];

    round_endpoints(codes, fit, start * max / 255, end * max / 255, max);
    return ((uint32_t)codes[1] << 16 | codes[0]) << shift;
}

LANES_INLINE uint32_t chroma_endpoints(const EndpointFit *fit)
{
    int chroma[2][2], largest = 0, blue, scale;
    uint32_t endpoints;

    FOR_EACH(e, 2) {
        const int *rgb = fit->endpoints[e];

        chroma[0][e] = (rgb[0] - rgb[2]) / 2;
        chroma[1][e] = (rgb[1] - rgb[0] - rgb[2]) / 3;
        largest      = FFMAX3(largest, FFABS(chroma[0][e]), FFABS(chroma[1][e]));
    }
    /*
     * Scaled YCoCg multiplies small chroma by about 4 or 2 for precision, and stores that factor in
     * the blue field. A 5-bit blue stands for the factor (blue * 255 + 248) / 248.
     */
    blue      = largest < 31 * TEXTURE_CODE_UNIT ? 3 : largest < 63 * TEXTURE_CODE_UNIT;
    scale     = blue * 255 + 248;
    endpoints = blue << 16 | blue;
    FOR_EACH(c, 2)
        endpoints |= color_codes(fit, c, chroma[c][0] * scale / 248 + 128 * TEXTURE_CODE_UNIT,
                                         chroma[c][1] * scale / 248 + 128 * TEXTURE_CODE_UNIT);
    return endpoints;
}

LANES_INLINE uint64_t with_s3tc_endpoints(uint64_t word, const EndpointFit *fit, enum RDOSubblockType type)
{
    int codes[2];

    word &= UINT64_MAX << 2 * endpoint_bits(type);
    if (type == RDO_CHROMA)
        return word | chroma_endpoints(fit);
    if (is_bc4(type)) {
        round_endpoints(codes, fit, fit->endpoints[0][0], fit->endpoints[1][0], 255);
        return word | codes[1] << 8 | codes[0];
    }
    FOR_EACH(c, 3)
        word |= color_codes(fit, c, fit->endpoints[0][c], fit->endpoints[1][c]);
    return word;
}

/**
 * Whether every locked sample is stored as a whole code value. One that only rounds to it
 * comes out one lower in FFmpeg's decoder, and is not quite opaque on a GPU.
 */
LANES_INLINE int keeps_bc4_locks(uint64_t word, const Vector *locked)
{
    const int16_t max_selector = has_ordered_endpoints(word, RDO_ALPHA) ? BC4_MAX_SELECTOR : BC4_SHORT_MAX_SELECTOR;
    Pairs interpolated = { 0 };
    Vector indices;

    read_s3tc_indices(&indices, word, RDO_ALPHA);
    FOR_EACH(i, NB_PARTS)
        interpolated |= locked->parts[i] & (indices.parts[i] > 1) & (indices.parts[i] <= max_selector);
    /* Both numbers of steps are prime, so either every value between the endpoints is whole, or none is. */
    return !any_lane((Lanes)interpolated) || ((uint8_t)word - (uint8_t)(word >> 8)) % max_selector == 0;
}

#endif /* AVCODEC_TEXTURE_RDO_SUBBLOCK_S3TC_TEMPLATE_C */
