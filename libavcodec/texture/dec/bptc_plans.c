/*
 * Decoding plans for the SIMD BC6H and BC7 kernels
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

#include "libavutil/attributes.h"
#include "libavutil/avassert.h"
#include "libavutil/macros.h"
#include "libavutil/thread.h"

#include "bptc_plans.h"

#define BLOCK_BITS      (8 * BPTC_BLOCK_SIZE)
#define BC7_INDEX_SETS  48 ///< room for the distinct layouts of indices
#define BC6H_PARTITIONS (1 << BC6H_PARTITION_BITS)
#define BC6H_RUN_SHIFT  7  ///< a multiplication only shifts left, and a run may start at bit 7 of a byte

BC7Plan ff_bc7_plans[BC7_MODES + 1];
const BC6HPlan *ff_bc6h_plans[32];

static BPTCIndices bc7_indices[BC7_INDEX_SETS];
static BPTCVector  bc7_subsets[3][BPTC_PARTITIONS];
static BPTCVector  bc7_orders[4];
static BC6HPlan    bc6h_plans[BC6H_MODES + 1];
static BC6HShape   bc6h_shapes[1 + BC6H_PARTITIONS];

/** Make one word extract a field: the bits at position from in the block, moved to position to. */
static av_cold void set_field(BPTCFields *fields, int word, int from, int bits, int to)
{
    av_assert1(to >= from % 8 && to + bits <= 16);

    fields->shuffle.u16[word] = from / 8 * 0x101 + 0x100;
    fields->scale.u16[word]   = 1 << (to - from % 8);
    fields->mask.u16[word]    = ((1 << bits) - 1) << to;
}

static av_cold void fill_words(BPTCVector *vector, int value)
{
    for (int i = 0; i < FF_ARRAY_ELEMS(vector->u16); i++)
        vector->u16[i] = value;
}

/** @param words for each pixel, the word that receives its index */
static av_cold void set_indices(BPTCIndices *indices, const uint8_t *words,
                                int position, int index_bits, unsigned anchors)
{
    for (int i = 0; i < BPTC_PIXELS; i++) {
        int bits = index_bits - (anchors >> i & 1);

        set_field(&indices->fields, words[i], position, bits, 8);
        position += bits;
    }
    memcpy(indices->weights.u8,      ff_bptc_weights[index_bits - 2], 16);
    memcpy(indices->weights.u8 + 16, ff_bptc_weights[index_bits - 2], 16);
}

/* Partitions with the same anchors share an entry, to spare the cache. */
static av_cold const BPTCIndices *bc7_find_indices(int position, int index_bits, unsigned anchors)
{
    static const uint8_t words[BPTC_PIXELS] = {
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
    };
    static unsigned keys[BC7_INDEX_SETS];
    unsigned key = anchors << 16 | index_bits << 8 | position;
    int i = 0;

    while (keys[i] && keys[i] != key) {
        i++;
        av_assert0(i < BC7_INDEX_SETS);
    }
    if (!keys[i])
        set_indices(&bc7_indices[i], words, position, index_bits, anchors);
    keys[i] = key;
    return &bc7_indices[i];
}

/**
 * @param bits     the 6 bits that follow the mode
 * @param position where the indices start in the block
 */
static av_cold void bc7_init_variant(BC7Variant *variant, const BC7Mode *mode,
                                     int bits, int position)
{
    int partition = bits & ((1 << mode->partition_bits) - 1);
    int rotation  = bits & ((1 << mode->rotation_bits)  - 1);
    int selector  = bits >> mode->rotation_bits & mode->selector_bits;
    unsigned anchors       = ff_bptc_anchor_mask(mode->nb_subsets, partition);
    const uint8_t *subsets = ff_bptc_subsets(mode->nb_subsets, partition);
    BPTCVector *shuffle    = &bc7_subsets[mode->nb_subsets - 1][partition];

    for (int i = 0; i < BPTC_PIXELS; i++)
        shuffle->u16[i] = subsets[i] * 0x202 + 0x100;
    variant->subsets = shuffle;
    variant->order   = &bc7_orders[rotation];

    variant->color = variant->alpha = bc7_find_indices(position, mode->index_bits, anchors);
    if (mode->index2_bits)
        variant->alpha = bc7_find_indices(position + BPTC_PIXELS * mode->index_bits - 1,
                                          mode->index2_bits, anchors);
    if (selector)
        FFSWAP(const BPTCIndices *, variant->color, variant->alpha);
}

static av_cold void bc7_init_plan(BC7Plan *plan, int number)
{
    const BC7Mode *mode = &ff_bc7_modes[number];
    int nb_endpoints    = 2 * mode->nb_subsets;
    int has_pbit        = mode->endpoint_pbits | mode->subset_pbits;
    int position        = number + 1 + mode->partition_bits +
                          mode->rotation_bits + mode->selector_bits;

    for (int c = 0; c < 4; c++) {
        int bits = c < 3 ? mode->color_bits : mode->alpha_bits;

        for (int e = 0; e < nb_endpoints; e++, position += bits) {
            int word = (c >> 1) * 8 + e;

            if (bits)
                set_field(&plan->endpoints[c & 1], word, position, bits, 16 - bits);
            else
                plan->opaque.u16[word] = 0xFF00;
            plan->widen[c & 1].u16[word] = 256 + (256 >> (bits ? bits + has_pbit : 8));
        }
    }

    for (int e = 0; has_pbit && e < nb_endpoints; e++) {
        set_field(&plan->pbits, e,     position, 1, 15 - mode->color_bits);
        set_field(&plan->pbits, e + 8, position, 1, 15 - mode->color_bits);
        position += mode->endpoint_pbits || e & 1;
    }

    plan->variant_scale = 1 << (10 - (number + 1));
    for (int i = 0; i < BPTC_PARTITIONS; i++)
        bc7_init_variant(&plan->variants[i], mode, i, position);
}

static av_cold void bc7_init(void)
{
    for (int rotation = 0; rotation < 4; rotation++) {
        uint8_t channels[4] = { 0, 1, 2, 3 };

        if (rotation)
            FFSWAP(uint8_t, channels[3], channels[rotation - 1]);
        for (int i = 0; i < 32; i++)
            bc7_orders[rotation].u8[i] = 4 * channels[i & 3] + (i >> 2 & 3);
    }

    for (int i = 0; i < BC7_MODES; i++)
        bc7_init_plan(&ff_bc7_plans[i], i);

    /* An empty plan gives endpoints of zero, so any variant will do. */
    ff_bc7_plans[BC7_MODES].variants[0] = ff_bc7_plans[0].variants[0];
}

static av_cold void bc6h_init_shape(BC6HShape *shape, int nb_subsets, int partition)
{
    static const uint8_t words[BPTC_PIXELS] = {
        0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15,
    };
    const uint8_t *subsets = ff_bptc_subsets(nb_subsets, partition);
    int index_bits         = nb_subsets == 2 ? 3 : 4;

    set_indices(&shape->indices, words, BLOCK_BITS - BPTC_PIXELS * index_bits + nb_subsets,
                index_bits, ff_bptc_anchor_mask(nb_subsets, partition));
    for (int i = 0; i < BPTC_PIXELS; i++)
        shape->subsets[i >> 3].u32[words[i] / 8 * 4 + words[i] % 4] =
            subsets[i] * 0x04040404 + 0x03020100;
}

/**
 * @param positions where each of the value's bits is in the block
 * @param stray     how many of the 32 gathered bits are in use
 * @return how many are in use afterwards
 */
static av_cold int bc6h_set_value(BC6HPlan *plan, int word, const uint8_t *positions,
                                  int bits, int stray)
{
    int run = 1;

    while (run < FFMIN(bits, 16 - BC6H_RUN_SHIFT) && positions[run] == positions[0] + run)
        run++;
    set_field(&plan->runs, word, positions[0], run, BC6H_RUN_SHIFT);
    if (run == bits)
        return stray;

    if (stray % 8 > run) // a multiplication cannot shift it right, so start on a byte
        stray = FFALIGN(stray, 8);
    av_assert0(stray + bits - run <= 32);
    set_field(&plan->strays, word, stray, bits - run, run);
    for (int i = run; i < bits; i++, stray++) {
        plan->stray_bytes.u8[stray] = positions[i] / 8;
        plan->stray_bits.u8[stray]  = 1 << positions[i] % 8;
    }
    return stray;
}

static av_cold void bc6h_init_endpoints(BC6HPlan *plan, const BC6HMode *mode)
{
    uint8_t positions[3][4][16] = { { { 0 } } };
    int position = mode->code_bits;
    int stray    = 0;

    for (int i = 0; i < BC6H_MAX_FIELDS; i++) {
        const BC6HField *field = &mode->fields[i];

        for (int bit = 0; bit < field->bits; bit++)
            positions[field->channel][field->endpoint][field->shift + bit] = position++;
    }

    fill_words(&plan->base, 0x8080);
    for (int c = 0; c < 3; c++) {
        for (int e = 0; e < 2 * mode->nb_subsets; e++) {
            int bits = e ? mode->delta_bits[c] : mode->endpoint_bits;
            int word = 4 * c + e;

            stray = bc6h_set_value(plan, word, positions[c][e], bits, stray);
            if (e && mode->transformed) {
                plan->delta_sign.u16[word] = 1 << (bits - 1);
                plan->base.u16[word]       = (c & 1) * 0x808 + 0x100;
            }
        }
    }
}

static av_cold void bc6h_init_plan(BC6HPlan *plan, const BC6HMode *mode)
{
    int step = 1 << (16 - mode->endpoint_bits);

    bc6h_init_endpoints(plan, mode);

    /* Endpoints of 16 bits are used as they are, even -32768. */
    fill_words(&plan->scale,        step);
    fill_words(&plan->half_step,    step / 2);
    fill_words(&plan->unsigned_max, 0x10000 - step);
    fill_words(&plan->signed_limit, step > 1 ? 0x8000 - step - 2 : 0x7FFF);
    fill_words(&plan->signed_mask,  step > 1 ? 0x7FFF : 0xFFFF);

    plan->shapes         = &bc6h_shapes[mode->nb_subsets - 1];
    plan->partition_mask = mode->nb_subsets == 2 ? BC6H_PARTITIONS - 1 : 0;
}

static av_cold void bc6h_init(void)
{
    bc6h_init_shape(&bc6h_shapes[0], 1, 0);
    for (int i = 0; i < BC6H_PARTITIONS; i++)
        bc6h_init_shape(&bc6h_shapes[1 + i], 2, i);

    for (int i = 0; i < BC6H_MODES; i++)
        bc6h_init_plan(&bc6h_plans[i], &ff_bc6h_modes[i]);

    /* As in BC7, the reserved modes get an empty plan. */
    bc6h_plans[BC6H_MODES].shapes = bc6h_shapes;

    for (int i = 0; i < FF_ARRAY_ELEMS(ff_bc6h_plans); i++)
        ff_bc6h_plans[i] = &bc6h_plans[FFMIN(ff_bc6h_mode_number(i), BC6H_MODES)];
}

static av_cold void init_plans(void)
{
    bc7_init();
    bc6h_init();
}

av_cold void ff_bptc_init_plans(void)
{
    static AVOnce once = AV_ONCE_INIT;

    ff_thread_once(&once, init_plans);
}
