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
#include <string.h>

#include "libavutil/intreadwrite.h"

#include "subblock.h"

#define COLOR_MAX_SELECTOR 3
#define BC4_MAX_SELECTOR   7

/* BC4's second mode has six values on the line, and two indices for 0 and 255. Those two are treated as subsets. */
#define BC4_SHORT_MAX_SELECTOR 5
#define BC4_INDEX_OF_0         6

/*
 * Indices 0 and 1 are the endpoints, and the rest lie between them. The tables turn several indices
 * into selectors at once.
 */
#define SELECTOR(index, max_selector) ((index) == 1 ? (max_selector) : (index) ? (index) - 1 : 0)
#define COLOR_ROW(i) \
    { SELECTOR((i) & 3, 3), SELECTOR((i) >> 2 & 3, 3), SELECTOR((i) >> 4 & 3, 3), SELECTOR((i) >> 6, 3) }
#define BC4_PAIR(i)  { SELECTOR((i) & 7, 7), SELECTOR((i) >> 3, 7) }
#define TIMES_4(f, i)  f(i), f((i) + 1), f((i) + 2), f((i) + 3)
#define TIMES_16(f, i) TIMES_4(f, i), TIMES_4(f, (i) + 4), TIMES_4(f, (i) + 8), TIMES_4(f, (i) + 12)
#define TIMES_64(f, i) TIMES_16(f, i), TIMES_16(f, (i) + 16), TIMES_16(f, (i) + 32), TIMES_16(f, (i) + 48)

static const int16_t color_row_selectors[256][4] = {
    TIMES_64(COLOR_ROW, 0), TIMES_64(COLOR_ROW, 64), TIMES_64(COLOR_ROW, 128), TIMES_64(COLOR_ROW, 192),
};
static const int16_t bc4_pair_selectors[64][2] = { TIMES_64(BC4_PAIR, 0) };

static av_always_inline int index_of_selector(int selector, int max_selector)
{
    return selector == max_selector ? 1 : selector + (selector > 0);
}

static av_always_inline void start_unpacking(RDOUnpacked *unpacked, int endpoints_size, int max_selector,
                                             int index_layout)
{
    RDORamp *ramp = &unpacked->ramps[0];

    memset(ramp, 0, sizeof(*ramp));
    memset(ramp->selector_limit, max_selector, sizeof(ramp->selector_limit));
    ramp->selector_weight     = 32768 / max_selector;
    ramp->weight_unit         = 1;
    unpacked->nb_ramps        = unpacked->nb_subsets = 1;
    unpacked->max_selector[0] = max_selector;
    unpacked->endpoints_size  = endpoints_size;
    unpacked->index_layout    = index_layout;
}

static av_always_inline void set_endpoints(RDOUnpacked *unpacked, int channel, int start, int end)
{
    unpacked->ramps[0].start[channel][0] = start;
    unpacked->ramps[0].span[channel][0]  = end - start;
}

static int read_color_indices(RDOVector *selectors, const uint8_t *bytes)
{
    for (int y = 0; y < 4; y++)
        memcpy(selectors->v + 4 * y, color_row_selectors[bytes[4 + y]], sizeof(*color_row_selectors));
    return 1;
}

static av_always_inline int max_code(int channel)
{
    return channel == 1 ? 63 : 31;
}

static av_always_inline int code_shift(int channel)
{
    return channel == 0 ? 11 : channel == 1 ? 5 : 0;
}

static av_always_inline int widen(unsigned rgb565, int channel)
{
    const unsigned max = max_code(channel);

    return ((rgb565 >> code_shift(channel) & max) * TEXTURE_MAX_SAMPLE + max / 2) / max;
}

static av_always_inline void read_color_endpoints(RDOUnpacked *unpacked, const uint8_t *bytes)
{
    const unsigned start = AV_RL16(bytes), end = AV_RL16(bytes + 2);

    set_endpoints(unpacked, 0, widen(start, 0), widen(end, 0));
    set_endpoints(unpacked, 1, widen(start, 1), widen(end, 1));
    set_endpoints(unpacked, 2, widen(start, 2), widen(end, 2));
}

static int has_ordered_endpoints(const uint8_t *bytes)
{
    return AV_RL16(bytes) > AV_RL16(bytes + 2);
}

static void read_bc3_color(RDOUnpacked *unpacked, const uint8_t *bytes)
{
    start_unpacking(unpacked, 4, COLOR_MAX_SELECTOR, 1);
    read_color_endpoints(unpacked, bytes);
    read_color_indices(&unpacked->selectors[0], bytes);
}

/* The mode with three colours also has an index for black, which the encoder never uses. */
static void read_bc1(RDOUnpacked *unpacked, const uint8_t *bytes)
{
    if (has_ordered_endpoints(bytes)) {
        read_bc3_color(unpacked, bytes);
        return;
    }
    start_unpacking(unpacked, 4, 2, 0);
    read_color_endpoints(unpacked, bytes);
    for (int i = 0; i < RDO_PIXELS; i++)
        unpacked->selectors[0].v[i] = SELECTOR(AV_RL32(bytes + 4) >> 2 * i & 3, 2);
}

/* Scaled YCoCg divides its chroma by blue / 8 + 1. This is the reciprocal, in 1/16384. */
#define INVERSE_SCALE(blue) ((16384 * 31 * 8 + ((blue) * 255 + 31 * 8) / 2) / ((blue) * 255 + 31 * 8))
static const int16_t inverse_scales[32] = { TIMES_16(INVERSE_SCALE, 0), TIMES_16(INVERSE_SCALE, 16) };

static av_always_inline int read_chroma_end(unsigned rgb565, int channel)
{
    return ((widen(rgb565, channel) - 128 * TEXTURE_CODE_UNIT) * inverse_scales[rgb565 & 31] + 8192) >> 14;
}

static void read_chroma(RDOUnpacked *unpacked, const uint8_t *bytes)
{
    const unsigned start = AV_RL16(bytes), end = AV_RL16(bytes + 2);
    const int co[2] = { read_chroma_end(start, 0), read_chroma_end(end, 0) };
    const int cg[2] = { read_chroma_end(start, 1), read_chroma_end(end, 1) };

    start_unpacking(unpacked, 4, COLOR_MAX_SELECTOR, 1);
    set_endpoints(unpacked, 0,  co[0] - cg[0],  co[1] - cg[1]);
    set_endpoints(unpacked, 1,          cg[0],          cg[1]);
    set_endpoints(unpacked, 2, -co[0] - cg[0], -co[1] - cg[1]);
    read_color_indices(&unpacked->selectors[0], bytes);
}

static void write_color_selectors(uint8_t *bytes, const RDOUnpacked *unpacked)
{
    uint32_t indices = 0;

    for (int i = RDO_PIXELS - 1; i >= 0; i--)
        indices = indices << 2 | index_of_selector(unpacked->selectors[0].v[i], unpacked->max_selector[0]);
    AV_WL32(bytes + 4, indices);
}

static av_always_inline void add_color_endpoints(unsigned rgb565[2], const RDOEndpointFit *fit, int channel,
                                                 int start, int end)
{
    const int max = max_code(channel);
    int codes[2];

    rdo_round_endpoints(codes, fit, start * max / 255, end * max / 255, max);
    rgb565[0] |= codes[0] << code_shift(channel);
    rgb565[1] |= codes[1] << code_shift(channel);
}

/* BC3's specification allows the endpoints in either order, but some GPUs then switch to BC1's three-colour mode. */
static int put_color_endpoints(uint8_t *bytes, const unsigned rgb565[2])
{
    AV_WL16(bytes,     rgb565[0]);
    AV_WL16(bytes + 2, rgb565[1]);
    return has_ordered_endpoints(bytes);
}

static int write_color_endpoints(uint8_t *bytes, const RDOEndpointFit *fit)
{
    unsigned rgb565[2] = { 0 };

    add_color_endpoints(rgb565, fit, 0, fit->endpoints[0][0], fit->endpoints[1][0]);
    add_color_endpoints(rgb565, fit, 1, fit->endpoints[0][1], fit->endpoints[1][1]);
    add_color_endpoints(rgb565, fit, 2, fit->endpoints[0][2], fit->endpoints[1][2]);
    return put_color_endpoints(bytes, rgb565);
}

static int write_chroma_endpoints(uint8_t *bytes, const RDOEndpointFit *fit)
{
    int chroma[2][2], largest = 0, blue, scale;
    unsigned rgb565[2];

    for (int e = 0; e < 2; e++) {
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
    rgb565[0] = rgb565[1] = blue;
    for (int c = 0; c < 2; c++)
        add_color_endpoints(rgb565, fit, c, chroma[c][0] * scale / 248 + 128 * TEXTURE_CODE_UNIT,
                                            chroma[c][1] * scale / 248 + 128 * TEXTURE_CODE_UNIT);
    return put_color_endpoints(bytes, rgb565);
}

static int read_bc4_indices(RDOVector *selectors, const uint8_t *bytes)
{
    uint64_t indices = AV_RL64(bytes) >> 16;

    for (int i = 0; i < RDO_PIXELS; i += 2, indices >>= 6)
        memcpy(selectors->v + i, bc4_pair_selectors[indices & 63], sizeof(*bc4_pair_selectors));
    return 1;
}

static av_always_inline void read_bc4(RDOUnpacked *unpacked, const uint8_t *bytes, int first_channel, int last_channel)
{
    if (bytes[0] > bytes[1]) {
        start_unpacking(unpacked, 2, BC4_MAX_SELECTOR, 1);
        read_bc4_indices(&unpacked->selectors[0], bytes);
    } else {
        start_unpacking(unpacked, 2, BC4_SHORT_MAX_SELECTOR, 0);
        for (int i = 0; i < RDO_PIXELS; i++) {
            int index = AV_RL64(bytes) >> (16 + 3 * i) & 7;

            unpacked->selectors[0].v[i]   = index < BC4_INDEX_OF_0 ? SELECTOR(index, BC4_SHORT_MAX_SELECTOR) : 0;
            unpacked->ramps[0].subsets[i] = FFMAX(index + 1 - BC4_INDEX_OF_0, 0);
        }
    }
    for (int c = first_channel; c <= last_channel; c++) {
        set_endpoints(unpacked, c, bytes[0] * TEXTURE_CODE_UNIT, bytes[1] * TEXTURE_CODE_UNIT);
        unpacked->ramps[0].start[c][2] = TEXTURE_MAX_SAMPLE;
    }
}

static void read_alpha(RDOUnpacked *unpacked, const uint8_t *bytes)
{
    read_bc4(unpacked, bytes, 3, 3);
}

static void read_luma(RDOUnpacked *unpacked, const uint8_t *bytes)
{
    read_bc4(unpacked, bytes, 0, 2);
}

static void write_bc4_selectors(uint8_t *bytes, const RDOUnpacked *unpacked)
{
    uint64_t indices = 0;

    for (int i = RDO_PIXELS - 1; i >= 0; i--) {
        int subset = unpacked->ramps[0].subsets[i];

        indices = indices << 3 | (subset ? BC4_INDEX_OF_0 - 1 + subset
                                         : index_of_selector(unpacked->selectors[0].v[i], unpacked->max_selector[0]));
    }
    AV_WL64(bytes, indices << 16 | AV_RL16(bytes));
}

static int keeps_bc4_locks(const uint8_t *bytes, const RDOVector *locked)
{
    const int max_selector = bytes[0] > bytes[1] ? BC4_MAX_SELECTOR : BC4_SHORT_MAX_SELECTOR;
    uint64_t indices       = AV_RL64(bytes) >> 16;

    for (int i = 0; i < RDO_PIXELS; i++, indices >>= 3) {
        const int index = indices & 7;

        if (locked->v[i] && index > 1 && index <= max_selector && (index - 1) * (bytes[0] - bytes[1]) % max_selector)
            return 0;
    }
    return 1;
}

static int keeps_alpha_locks(const uint8_t *bytes, const RDOPixels *locked)
{
    return keeps_bc4_locks(bytes, &locked->channels[3]);
}

static int keeps_luma_locks(const uint8_t *bytes, const RDOPixels *locked)
{
    return keeps_bc4_locks(bytes, &locked->channels[0]);
}

static int write_bc4_endpoints(uint8_t *bytes, const RDOEndpointFit *fit, int start, int end)
{
    int codes[2];

    rdo_round_endpoints(codes, fit, start, end, 255);
    bytes[0] = codes[0];
    bytes[1] = codes[1];
    return codes[0] > codes[1];
}

static int write_alpha_endpoints(uint8_t *bytes, const RDOEndpointFit *fit)
{
    return write_bc4_endpoints(bytes, fit, fit->endpoints[0][3], fit->endpoints[1][3]);
}

static int write_luma_endpoints(uint8_t *bytes, const RDOEndpointFit *fit)
{
    const int *start = fit->endpoints[0], *end = fit->endpoints[1];

    return write_bc4_endpoints(bytes, fit, (start[0] + start[1] + start[2]) / 3, (end[0] + end[1] + end[2]) / 3);
}

#define COLOR_FIELDS .size = 8, .indices_size = 4, .max_selector = COLOR_MAX_SELECTOR, \
                     .read_indices = read_color_indices, .write_selectors = write_color_selectors
#define BC4_FIELDS   .size = 8, .indices_size = 6, .max_selector = BC4_MAX_SELECTOR, \
                     .read_indices = read_bc4_indices, .write_selectors = write_bc4_selectors

const RDOSubblock ff_rdo_bc1 = {
    COLOR_FIELDS, .axis = { 1182, 1182, 1182, 0 }, .read = read_bc1, .write_endpoints = write_color_endpoints,
};

const RDOSubblock ff_rdo_bc3_color = {
    COLOR_FIELDS, .axis = { 1182, 1182, 1182, 0 }, .read = read_bc3_color, .write_endpoints = write_color_endpoints,
};

const RDOSubblock ff_rdo_chroma = {
    COLOR_FIELDS, .axis = { 1448, 0, -1448, 0 }, .read = read_chroma, .write_endpoints = write_chroma_endpoints,
};

const RDOSubblock ff_rdo_luma = {
    BC4_FIELDS, .axis = { 1182, 1182, 1182, 0 }, .read = read_luma, .write_endpoints = write_luma_endpoints,
    .keeps_locks = keeps_luma_locks,
};

const RDOSubblock ff_rdo_alpha = {
    BC4_FIELDS, .axis = { 0, 0, 0, 2048 }, .read = read_alpha, .write_endpoints = write_alpha_endpoints,
    .keeps_locks = keeps_alpha_locks,
};
