/*
 * Texture RDO: BC7 blocks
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
 * The endpoints of any mode can be given new indices. Only the indices of mode 6 are given new
 * endpoints, because that mode has one subset, and its indices fill exactly the second half of the
 * block.
 */

#include <string.h>

#include "libavutil/avassert.h"
#include "libavutil/intmath.h"
#include "libavutil/intreadwrite.h"

#include "libavcodec/texture/bptc_tables.h"
#include "subblock.h"

#define REFIT_MODE       6
#define REFIT_INDEX_BITS 4

/** Up to 64 bits of a block, from a position above 0. */
static av_always_inline uint64_t bits_from(const uint8_t *bytes, int position)
{
    const uint64_t low = AV_RL64(bytes), high = AV_RL64(bytes + 8);

    return position < 64 ? low >> position | high << (64 - position) : high >> (position - 64);
}

static av_always_inline int read_field(const uint8_t *bytes, int *position, int size)
{
    *position += size;
    return bits_from(bytes, *position - size) & ((1 << size) - 1);
}

static av_always_inline int indices_size(const BC7Mode *mode, int set)
{
    int bits = set ? mode->index2_bits : mode->index_bits;

    return bits ? RDO_PIXELS * bits - mode->nb_subsets : 0;
}

/** @param anchors a bit for each pixel whose index lacks its top bit */
static av_always_inline void read_selectors(RDOVector *selectors, uint64_t indices, int bits, unsigned anchors)
{
    for (; anchors; anchors &= anchors - 1)
        indices += indices & UINT64_MAX << ((ff_ctz(anchors) + 1) * bits - 1);
    for (int i = 0; i < RDO_PIXELS; i++)
        selectors->v[i] = av_zero_extend(indices >> i * bits, bits);
}

static av_always_inline void start_ramp(RDORamp *ramp, const uint8_t *subsets, int max_selector, unsigned anchors)
{
    memset(ramp, 0, sizeof(*ramp));
    memcpy(ramp->subsets, subsets, sizeof(ramp->subsets));
    memset(ramp->selector_limit, max_selector, sizeof(ramp->selector_limit));
    for (; anchors; anchors &= anchors - 1)
        ramp->selector_limit[ff_ctz(anchors)] = max_selector / 2;
    ramp->selector_weight = 32768 / max_selector;
    ramp->weight_unit = 32768 >> BPTC_WEIGHT_BITS;
}

/** @return the sample that an endpoint field stands for */
static av_always_inline int widen(int field, int size, int has_pbit, int pbit)
{
    int value = (field << has_pbit | pbit) << (8 - size - has_pbit);

    return (value | value >> (size + has_pbit)) * TEXTURE_CODE_UNIT;
}

static void read_bc7(RDOUnpacked *unpacked, const uint8_t *bytes)
{
    const int number       = ff_ctz(bytes[0]);
    const BC7Mode *mode    = &ff_bc7_modes[number];
    const int has_pbit     = mode->endpoint_pbits | mode->subset_pbits;
    const int nb_endpoints = 2 * mode->nb_subsets;
    int position           = number + 1;
    const int partition    = read_field(bytes, &position, mode->partition_bits);
    const int rotation     = read_field(bytes, &position, mode->rotation_bits);
    const int selector     = read_field(bytes, &position, mode->selector_bits);
    const unsigned anchors = ff_bptc_anchor_mask(mode->nb_subsets, partition);
    const unsigned pbits   = bits_from(bytes, position + nb_endpoints * (3 * mode->color_bits + mode->alpha_bits));
    int indices_start      = 8 * BPTC_BLOCK_SIZE - indices_size(mode, 0) - indices_size(mode, 1);

    unpacked->nb_ramps       = mode->index2_bits ? 2 : 1;
    unpacked->nb_subsets     = mode->nb_subsets;
    unpacked->endpoints_size = indices_start / 8;
    unpacked->index_layout   = number == REFIT_MODE ? 1 + (bytes[8] & 1) : 0;
    for (int set = 0; set < unpacked->nb_ramps; set++) {
        const int bits = set ? mode->index2_bits : mode->index_bits;

        av_assert0(bits > 1);
        unpacked->max_selector[set] = (1 << bits) - 1;
        start_ramp(&unpacked->ramps[set], ff_bptc_subsets(mode->nb_subsets, partition), (1 << bits) - 1, anchors);
        read_selectors(&unpacked->selectors[set], bits_from(bytes, indices_start), bits, anchors);
        indices_start += indices_size(mode, set);
    }

    for (int stored = 0; stored < 4; stored++) {
        const int size    = stored < 3 ? mode->color_bits : mode->alpha_bits;
        const int channel = !rotation ? stored : stored == 3 ? rotation - 1 : stored == rotation - 1 ? 3 : stored;
        RDORamp *ramp     = &unpacked->ramps[mode->index2_bits && (stored == 3) != selector];
        uint64_t fields   = bits_from(bytes, position);

        position += nb_endpoints * size;
        for (int s = 0; s < mode->nb_subsets; s++, fields >>= 2 * size) {
            const unsigned pair = mode->subset_pbits ? (pbits >> s & 1) * 3 : has_pbit * (pbits >> 2 * s & 3);
            int start = TEXTURE_MAX_SAMPLE, end = TEXTURE_MAX_SAMPLE;

            if (size) {
                start = widen(av_zero_extend(fields,         size), size, has_pbit, pair & 1);
                end   = widen(av_zero_extend(fields >> size, size), size, has_pbit, pair >> 1);
            }
            ramp->start[channel][s] = start;
            ramp->span[channel][s]  = end - start;
        }
    }
}

/* In every mode, the indices are the last bits of the block. */
static void write_bc7_selectors(uint8_t *bytes, const RDOUnpacked *unpacked)
{
    int position = 8 * BPTC_BLOCK_SIZE;
    uint64_t words[2] = { 0 };

    for (int set = unpacked->nb_ramps - 1; set >= 0; set--) {
        uint64_t indices = 0;

        for (int i = RDO_PIXELS - 1; i >= 0; i--) {
            int bits = av_log2(unpacked->ramps[set].selector_limit[i]) + 1;

            indices   = indices << bits | unpacked->selectors[set].v[i];
            position -= bits;
        }
        if (position < 64)
            words[0] |= indices << position;
        words[1] |= position < 64 ? indices >> (64 - position) : indices << (position - 64);
    }
    av_assert0(position < 8 * BPTC_BLOCK_SIZE);
    if (position < 64) {
        words[0] |= AV_RL64(bytes) & ~(UINT64_MAX << position);
    } else {
        words[0]  = AV_RL64(bytes);
        words[1] |= AV_RL64(bytes + 8) & ~(UINT64_MAX << (position - 64));
    }
    AV_WL64(bytes,     words[0]);
    AV_WL64(bytes + 8, words[1]);
}

/* The block's second half starts with the p-bit of the second endpoint, so that bit decides the layout. */
static int read_bc7_indices(RDOVector *selectors, const uint8_t *bytes)
{
    if (ff_ctz(bytes[0]) != REFIT_MODE)
        return 0;
    read_selectors(selectors, AV_RL64(bytes + 8) >> 1, REFIT_INDEX_BITS, 1);
    return 1 + (bytes[8] & 1);
}

static int write_bc7_endpoints(uint8_t *bytes, const RDOEndpointFit *fit)
{
    /* Only an endpoint with a p-bit of 1 can be fully opaque, and only one with 0 fully transparent. */
    const int start_pbit = fit->endpoints[0][3] > TEXTURE_MAX_SAMPLE / 2, end_pbit = bytes[8] & 1;
    uint64_t endpoints = start_pbit;

    for (int c = 3; c >= 0; c--) {
        int codes[2];

        rdo_round_endpoints(codes, fit, (fit->endpoints[0][c] - start_pbit * TEXTURE_CODE_UNIT) / 2,
                            (fit->endpoints[1][c] - end_pbit   * TEXTURE_CODE_UNIT) / 2, 127);
        endpoints = endpoints << 14 | codes[1] << 7 | codes[0];
    }
    AV_WL64(bytes, (endpoints << 1 | 1) << REFIT_MODE);
    return 1;
}

const RDOSubblock ff_rdo_bc7 = {
    .size        = BPTC_BLOCK_SIZE,
    .indices_size   = BPTC_BLOCK_SIZE / 2,
    .max_selector  = (1 << REFIT_INDEX_BITS) - 1,
    .axis        = { 1182, 1182, 1182, 1182 },
    .read        = read_bc7,
    .write_selectors = write_bc7_selectors,
    .read_indices   = read_bc7_indices,
    .write_endpoints  = write_bc7_endpoints,
};
