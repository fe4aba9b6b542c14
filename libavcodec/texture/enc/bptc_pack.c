/*
 * Texture encoding: packing BC7 and BC6H blocks into bits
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

#include "libavutil/attributes.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "bptc_pack.h"

BPTCSubset ff_bptc_enc_subsets[3][BPTC_PARTITIONS][3];

static av_cold void init_subset(BPTCSubset *s, int nb_subsets, int partition, int subset)
{
    for (int i = 0; i < BPTC_PIXELS; i++) {
        if (nb_subsets == 1 || ff_bptc_partitions[nb_subsets - 2][partition][i] == subset) {
            s->members |= 1 << i;
            s->nibbles |= UINT64_C(1) << 4 * i;
        }
    }
    s->inverse_count = 1.0f / av_popcount(s->members);
    s->anchor        = subset ? ff_bptc_anchors[nb_subsets - 2][partition][subset] : 0;
}

av_cold void ff_bptc_init_subsets(void)
{
    for (int nb_subsets = 1; nb_subsets <= 3; nb_subsets++)
        for (int partition = 0; partition < BPTC_PARTITIONS; partition++)
            for (int subset = 0; subset < nb_subsets; subset++)
                init_subset(&ff_bptc_enc_subsets[nb_subsets - 1][partition][subset], nb_subsets, partition, subset);
}

/* A 128-bit writer. PutBitContext does not suit: it takes at most 32 bits a call, and needs room past the block. */
typedef struct BlockWriter {
    uint64_t low, high;
    int      position;
} BlockWriter;

/** Write the low count bits of value, for count < 64. */
static av_always_inline void put_field(BlockWriter *w, int count, uint64_t value)
{
    value &= (UINT64_C(1) << count) - 1;
    if (w->position < 64) {
        w->low  |= value << w->position;
        w->high |= value >> 1 >> (63 - w->position);
    } else {
        w->high |= value << (w->position - 64);
    }
    w->position += count;
}

static uint64_t drop_bit(uint64_t bits, int position)
{
    uint64_t below = (UINT64_C(1) << position) - 1;

    return (bits & below) | (bits >> 1 & ~below);
}

/** Write 16 indices of the given width, leaving out the top bit of each subset's anchor index. */
static av_always_inline void put_indices(BlockWriter *w, uint64_t nibbles, int bits,
                                         int nb_subsets, int partition)
{
    const BPTCSubset *s  = ff_bptc_enc_subsets[nb_subsets - 1][partition];
    const int anchors[3] = { FFMAX(s[1].anchor, s[2].anchor), FFMIN(s[1].anchor, s[2].anchor), 0 };
    static const uint64_t even_groups[4] = {
        0x0F0F0F0F0F0F0F0F, 0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF,
    };

    /* Compact the 4-bit fields to the index width, merging neighbours into groups of 2, 4, 8 and 16. */
    for (int i = 0; i < 4; i++)
        nibbles = (nibbles & even_groups[i]) | (nibbles & ~even_groups[i]) >> ((4 - bits) << i);
    for (int i = 0; i < nb_subsets; i++)
        nibbles = drop_bit(nibbles, (anchors[i] + 1) * bits - 1);
    put_field(w, BPTC_PIXELS * bits - nb_subsets, nibbles);
}

static void store_block(uint8_t *dst, const BlockWriter *w)
{
    AV_WL64(dst,     w->low);
    AV_WL64(dst + 8, w->high);
}

/**
 * The top bit of an anchor's index is not stored, and must be 0. If it is 1, swap the subset's endpoints and
 * invert its indices, which decodes to the same pixels.
 *
 * @param channels a mask of the endpoint bytes that this set of indices applies to
 */
static av_always_inline void fix_anchor_index(BC7Fields *f, int subset, int index_set, int bits,
                                              uint32_t channels)
{
    const BPTCSubset *s = &ff_bptc_enc_subsets[ff_bc7_modes[f->mode].nb_subsets - 1][f->partition][subset];
    uint64_t reverse = -(f->indices[index_set] >> (4 * s->anchor + bits - 1) & 1);
    uint32_t change  = (f->endpoints[subset][0] ^ f->endpoints[subset][1]) & channels & reverse;

    f->endpoints[subset][0] ^= change;
    f->endpoints[subset][1] ^= change;
    f->indices[index_set]   ^= s->nibbles * ((1 << bits) - 1) & reverse;
}

static av_always_inline void put_bc7_endpoints(BlockWriter *w, const BC7Fields *f)
{
    const BC7Mode *mode = &ff_bc7_modes[f->mode];
    int has_pbit        = mode->endpoint_pbits | mode->subset_pbits;

    for (int c = 0; c < (mode->alpha_bits ? 4 : 3); c++) {
        int bits        = c < 3 ? mode->color_bits : mode->alpha_bits;
        uint64_t packed = 0;

        for (int i = 2 * mode->nb_subsets - 1; i >= 0; i--)
            packed = packed << bits | (f->endpoints[i >> 1][i & 1] >> 8 * c & 0xFF) >> has_pbit;
        put_field(w, 2 * mode->nb_subsets * bits, packed);
    }
    for (int subset = 0; has_pbit && subset < mode->nb_subsets; subset++)
        put_field(w, 1 + mode->endpoint_pbits, (f->endpoints[subset][0] & 1) | f->endpoints[subset][1] << 1);
}

void ff_bc7_pack(uint8_t *dst, BC7Fields *f)
{
    const BC7Mode *mode = &ff_bc7_modes[f->mode];
    BlockWriter w = { 0 };

    if (mode->index2_bits) {
        fix_anchor_index(f, 0, 0, f->selector ? mode->index2_bits : mode->index_bits,  0x00FFFFFF);
        fix_anchor_index(f, 0, 1, f->selector ? mode->index_bits  : mode->index2_bits, 0xFF000000);
    } else {
        for (int subset = 0; subset < mode->nb_subsets; subset++)
            fix_anchor_index(f, subset, 0, mode->index_bits, 0xFFFFFFFF);
    }

    put_field(&w, f->mode + 1,          1 << f->mode);
    put_field(&w, mode->partition_bits, f->partition);
    put_field(&w, mode->rotation_bits,  f->rotation);
    put_field(&w, mode->selector_bits,  f->selector);
    put_bc7_endpoints(&w, f);
    put_indices(&w, f->indices[f->selector], mode->index_bits, mode->nb_subsets, f->partition);
    if (mode->index2_bits)
        put_indices(&w, f->indices[!f->selector], mode->index2_bits, 1, 0);
    store_block(dst, &w);
}

void ff_bc6h_pack(uint8_t *dst, const BC6HFields *f)
{
    const BC6HMode *mode = &ff_bc6h_modes[f->mode];
    BlockWriter w = { 0 };

    put_field(&w, mode->code_bits, mode->code);
    for (int i = 0; i < BC6H_MAX_FIELDS && mode->fields[i].bits; i++) {
        const BC6HField *field = &mode->fields[i];
        unsigned value = f->endpoints[field->endpoint][field->channel];

        if (mode->transformed && field->endpoint)
            value -= f->endpoints[0][field->channel];
        put_field(&w, field->bits, value >> field->shift);
    }
    if (mode->nb_subsets == 2) {
        put_field(&w, BC6H_PARTITION_BITS, f->partition);
        put_indices(&w, f->indices, 3, 2, f->partition);
    } else {
        put_indices(&w, f->indices, 4, 1, 0);
    }
    store_block(dst, &w);
}
