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

#ifndef AVCODEC_TEXTURE_RDO_SUBBLOCK_BC7_TEMPLATE_C
#define AVCODEC_TEXTURE_RDO_SUBBLOCK_BC7_TEMPLATE_C

#include "libavutil/intmath.h"

#include "libavcodec/texture/bptc_tables.h"
#include "ramp_template.c"

#define REFIT_MODE       6
#define REFIT_INDEX_BITS 4

#define IN_EACH_SUBSET(x) ((x) * UINT64_C(0x000100010001))

/** Up to 64 bits of a block, from a position above 0. */
LANES_INLINE uint64_t bits_from(Bits bits, int position)
{
    const int shift = position & 63;

    return position < 64 ? bits.words[0] >> shift | bits.words[1] << (-shift & 63) : bits.words[1] >> shift;
}

LANES_INLINE int bc7_mode_number(Bits bits)
{
    return ff_ctzll(bits.words[0]);
}

LANES_INLINE int bc7_indices_size(const BC7Mode *mode, int set)
{
    const int bits = set ? mode->index2_bits : mode->index_bits;

    return bits ? RDO_PIXELS * bits - mode->nb_subsets : 0;
}

/** The block's second half starts with the p-bit of the second endpoint, so that bit decides the layout. */
LANES_INLINE int bc7_index_layout(Bits bits)
{
    return bc7_mode_number(bits) == REFIT_MODE ? 1 + (bits.words[1] & 1) : 0;
}

/** Move a field of each of three subsets, which lie stride bits apart, to 16 bits of its own. */
LANES_INLINE uint64_t separate_subsets(uint64_t fields, int size, int stride)
{
    const uint64_t mask = (1 << size) - 1;

    return (fields & mask) | (fields >> stride & mask) << 16 | (fields >> 2 * stride & mask) << 32;
}

/** @return the samples that one endpoint of each subset stands for */
LANES_INLINE uint64_t widen_bc7_endpoints(uint64_t fields, int size, int has_pbit, uint64_t pbits)
{
    const uint64_t values = (separate_subsets(fields, size, 2 * size) << has_pbit | pbits) << (8 - size - has_pbit);

    return ((values | values >> (size + has_pbit)) & IN_EACH_SUBSET(0xFF)) * TEXTURE_CODE_UNIT;
}

LANES_INLINE void read_bc7_subsets(Ramp *ramp, int partition)
{
    const uint8_t *subsets = ff_bptc_subsets(ramp->nb_subsets, partition);

    FOR_EACH(i, NB_PARTS)
        ramp->subsets.parts[i] = WORD_AT(2 * widen_bytes(subsets + 2 * NB_LANES * i));
    ramp->anchors = ff_bptc_anchor_mask(ramp->nb_subsets, partition);
}

LANES_INLINE void read_bc7_mode(Ramp *ramp, Bits bits, int number)
{
    static const BC7Mode modes[BC7_MODES] = BC7_MODE_TABLE;
    const BC7Mode *mode    = &modes[number];
    const int has_pbit     = mode->endpoint_pbits | mode->subset_pbits, nb_endpoints = 2 * mode->nb_subsets;
    const unsigned header  = bits.words[0] >> (number + 1);
    const int rotation     = av_zero_extend(header, mode->rotation_bits);
    const int swaps_sets   = av_zero_extend(header >> mode->rotation_bits, mode->selector_bits);
    const int alpha        = (rotation + 3) & 3;
    int position           = number + 1 + mode->partition_bits + mode->rotation_bits + mode->selector_bits;
    const uint64_t pbits   = bits_from(bits, position + nb_endpoints * (3 * mode->color_bits + mode->alpha_bits));
    const uint64_t start_pbits = separate_subsets(pbits, has_pbit, 1 + mode->endpoint_pbits);
    const uint64_t end_pbits   = separate_subsets(pbits >> mode->endpoint_pbits, has_pbit, 1 + mode->endpoint_pbits);

    ramp->nb_subsets       = mode->nb_subsets;
    ramp->second_set       = mode->index2_bits ? (1 << alpha ^ -swaps_sets) & 15 : 0;
    ramp->max_selectors[0] = (1 << mode->index_bits)  - 1;
    ramp->max_selectors[1] = (1 << mode->index2_bits) - 1;
    ramp->endpoints_size   = (8 * BPTC_BLOCK_SIZE - bc7_indices_size(mode, 0) - bc7_indices_size(mode, 1)) / 8;
    ramp->index_layout     = bc7_index_layout(bits);
    read_bc7_subsets(ramp, av_zero_extend(header, mode->partition_bits));

    FOR_EACH(stored, 4) {
        const int size        = stored < 3 ? mode->color_bits : mode->alpha_bits;
        const int channel     = stored == 3 ? alpha : stored == alpha ? 3 : stored;
        const uint64_t fields = bits_from(bits, position), opaque = IN_EACH_SUBSET(TEXTURE_MAX_SAMPLE);

        ramp->start[channel] = size ? widen_bc7_endpoints(fields,         size, has_pbit, start_pbits) : opaque;
        ramp->end[channel]   = size ? widen_bc7_endpoints(fields >> size, size, has_pbit, end_pbits)   : opaque;
        position            += nb_endpoints * size;
    }
}

/* Each mode gets code of its own, in which the fields' positions are constants. */
LANES_FUNC av_noinline void read_bc7_ramp(Ramp *ramp, Bits bits)
{
    switch (bc7_mode_number(bits)) {
    case 0:  read_bc7_mode(ramp, bits, 0); break;
    case 1:  read_bc7_mode(ramp, bits, 1); break;
    case 2:  read_bc7_mode(ramp, bits, 2); break;
    case 3:  read_bc7_mode(ramp, bits, 3); break;
    case 4:  read_bc7_mode(ramp, bits, 4); break;
    case 5:  read_bc7_mode(ramp, bits, 5); break;
    case 6:  read_bc7_mode(ramp, bits, 6); break;
    default: read_bc7_mode(ramp, bits, 7); break;
    }
}

/** @param anchors a bit for each pixel whose index lacks its top bit */
LANES_INLINE void split_bc7_indices(Vector *selectors, uint64_t indices, int size, unsigned anchors)
{
    for (; anchors; anchors &= anchors - 1)
        indices += indices & UINT64_MAX << ((ff_ctz(anchors) + 1) * size - 1);
    split_fields(selectors, indices, size);
}

/* In every mode, the indices are the last bits of the block. */
LANES_INLINE void read_bc7_selectors(Vector selectors[2], const Ramp *ramp, Bits bits)
{
    int position = 8 * BPTC_BLOCK_SIZE;

    for (int set = nb_selector_sets(ramp, RDO_BC7) - 1; set >= 0; set--) {
        const int size = ff_ctz(ramp->max_selectors[set] + 1);

        position -= RDO_PIXELS * size - ramp->nb_subsets;
        split_bc7_indices(&selectors[set], bits_from(bits, position), size, ramp->anchors);
    }
}

LANES_INLINE Bits with_bc7_selectors(Bits bits, const Ramp *ramp, const Vector selectors[2])
{
    int position = 8 * BPTC_BLOCK_SIZE;

    for (int set = nb_selector_sets(ramp, RDO_BC7) - 1; set >= 0; set--) {
        const int size = ff_ctz(ramp->max_selectors[set] + 1), total = RDO_PIXELS * size - ramp->nb_subsets;
        uint64_t indices = join_fields(&selectors[set], size), changes;
        int nb_removed = 0;

        for (unsigned anchors = ramp->anchors; anchors; anchors &= anchors - 1)
            indices -= (indices & UINT64_MAX << ((ff_ctz(anchors) + 1) * size - 1 - nb_removed++)) / 2;
        position -= total;
        changes   = (bits_from(bits, position) ^ indices) & ~(UINT64_MAX << total);
        if (position < 64)
            bits.words[0] ^= changes << position;
        bits.words[1] ^= position < 64 ? changes >> (64 - position) : changes << (position - 64);
    }
    return bits;
}

LANES_INLINE Bits with_bc7_endpoints(Bits bits, const EndpointFit *fit)
{
    /* Only an endpoint with a p-bit of 1 can be fully opaque, and only one with 0 fully transparent. */
    const int start_pbit = fit->endpoints[0][3] > TEXTURE_MAX_SAMPLE / 2, end_pbit = bits.words[1] & 1;
    uint64_t endpoints = (uint64_t)start_pbit << 4 * 14;

    FOR_EACH(c, 4) {
        int codes[2];

        round_endpoints(codes, fit, (fit->endpoints[0][c] - start_pbit * TEXTURE_CODE_UNIT) / 2,
                        (fit->endpoints[1][c] - end_pbit * TEXTURE_CODE_UNIT) / 2, 127);
        endpoints |= (uint64_t)(codes[1] << 7 | codes[0]) << 14 * c;
    }
    bits.words[0] = (endpoints << 1 | 1) << REFIT_MODE;
    return bits;
}

#endif /* AVCODEC_TEXTURE_RDO_SUBBLOCK_BC7_TEMPLATE_C */
