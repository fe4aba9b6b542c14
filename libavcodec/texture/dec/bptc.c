/*
 * BC6H and BC7 (BPTC) decoding kernels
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

#include "config.h"

#include "libavutil/attributes.h"
#include "libavutil/common.h"
#include "libavutil/intfloat.h"
#include "libavutil/intmath.h"
#include "libavutil/intreadwrite.h"

#include "libavcodec/mathops.h"

#include "bptc.h"
#include "libavcodec/texture/bptc_tables.h"

#define ROUNDING  (1 << (BPTC_WEIGHT_BITS - 1))
#define HALF_SIGN 0x8000
#define HALF_ONE  0x3C00

/* The unread part of a block. FFmpeg's bit readers would need padding. */
typedef struct BlockBits {
    uint64_t low, high;
} BlockBits;

/** Read 0 to 63 bits. */
static av_always_inline uint64_t read_bits(BlockBits *bits, int n)
{
    uint64_t value = bits->low & ((UINT64_C(1) << n) - 1);

    bits->low    = bits->low >> n | bits->high << 1 << (63 - n);
    bits->high >>= n;
    return value;
}

static av_always_inline void read_weights(uint8_t weights[BPTC_PIXELS], BlockBits *bits,
                                          int index_bits, int nb_subsets, int partition)
{
    const uint8_t *table = ff_bptc_weights[index_bits - 2];
    unsigned anchors     = ff_bptc_anchor_mask(nb_subsets, partition);
    uint64_t indices     = read_bits(bits, BPTC_PIXELS * index_bits - nb_subsets);

    /* An anchor's index is stored without its top bit. Insert a zero there, lowest anchor first. */
    for (; anchors; anchors &= anchors - 1)
        indices += indices & UINT64_MAX << ((ff_ctz(anchors) + 1) * index_bits - 1);

    for (int i = 0; i < BPTC_PIXELS; i++, indices >>= index_bits)
        weights[i] = table[av_zero_extend(indices, index_bits)];
}

static av_always_inline void bc7_read_endpoints(uint8_t endpoints[6][4], BlockBits *bits,
                                                const BC7Mode *mode)
{
    int nb_endpoints = 2 * mode->nb_subsets;
    int nb_channels  = mode->alpha_bits ? 4 : 3;
    int has_pbit     = mode->endpoint_pbits | mode->subset_pbits;
    int pbit         = 0;

    for (int c = 0; c < nb_channels; c++)
        for (int e = 0; e < nb_endpoints; e++)
            endpoints[e][c] = read_bits(bits, c < 3 ? mode->color_bits : mode->alpha_bits);

    for (int e = 0; e < nb_endpoints; e++) {
        if (mode->endpoint_pbits || mode->subset_pbits && !(e & 1))
            pbit = read_bits(bits, 1);
        for (int c = 0; c < nb_channels; c++) {
            int size  = (c < 3 ? mode->color_bits : mode->alpha_bits) + has_pbit;
            int value = (endpoints[e][c] << has_pbit | pbit) << (8 - size);

            endpoints[e][c] = value | value >> size;
        }
        if (!mode->alpha_bits)
            endpoints[e][3] = 255;
    }
}

/**
 * A subset's colours, with the four channels in 16 bits each, so that one
 * multiplication serves them all. Red, blue, green, alpha is the order that
 * folds into RGBA with a single shift.
 */
typedef struct BC7Ramp {
    uint64_t start, color_step, alpha_step;
} BC7Ramp;

static av_always_inline BC7Ramp bc7_ramp(const uint8_t *first, const uint8_t *second, int rotation)
{
    static const uint8_t shifts[4][4] = {
        { 0, 32, 16, 48 }, { 48, 32, 16, 0 }, { 0, 48, 16, 32 }, { 0, 32, 48, 16 },
    };
    const uint8_t *shift = shifts[rotation];
    BC7Ramp ramp = { .alpha_step = (uint64_t)(second[3] - first[3]) << shift[3] };

    for (int c = 0; c < 4; c++)
        ramp.start += (uint64_t)((first[c] << BPTC_WEIGHT_BITS) + ROUNDING) << shift[c];
    for (int c = 0; c < 3; c++)
        ramp.color_step += (uint64_t)(second[c] - first[c]) << shift[c];
    return ramp;
}

static av_always_inline uint32_t bc7_pixel(const BC7Ramp *ramp, int color_weight, int alpha_weight)
{
    uint64_t sum = ramp->start + ramp->color_step * color_weight + ramp->alpha_step * alpha_weight;

    sum = sum >> BPTC_WEIGHT_BITS & UINT64_C(0x00FF00FF00FF00FF);
    return sum | sum >> 24;
}

static void bc7_block(uint8_t *dst, ptrdiff_t stride, const uint8_t *src)
{
    BlockBits bits      = { AV_RL64(src), AV_RL64(src + 8) };
    int number          = ff_ctz(src[0]);
    const BC7Mode *mode = &ff_bc7_modes[number];
    uint8_t endpoints[6][4] = { { 0 } }, weights[2][BPTC_PIXELS] = { { 0 } };
    const uint8_t *subsets, *color_weights, *alpha_weights;
    int partition, rotation, selector;
    BC7Ramp ramps[3] = { { 0 } };

    read_bits(&bits, number + 1);
    partition = read_bits(&bits, mode->partition_bits);
    rotation  = read_bits(&bits, mode->rotation_bits);
    selector  = read_bits(&bits, mode->selector_bits);
    subsets   = ff_bptc_subsets(mode->nb_subsets, partition);

    bc7_read_endpoints(endpoints, &bits, mode);
    for (int e = 0; e < 2 * mode->nb_subsets; e += 2)
        ramps[e / 2] = bc7_ramp(endpoints[e], endpoints[e + 1], rotation);

    read_weights(weights[0], &bits, mode->index_bits, mode->nb_subsets, partition);
    if (mode->index2_bits)
        read_weights(weights[1], &bits, mode->index2_bits, mode->nb_subsets, partition);
    color_weights = weights[selector];
    alpha_weights = weights[mode->index2_bits && !selector];

    for (int y = 0, i = 0; y < 4; y++)
        for (int x = 0; x < 4; x++, i++)
            AV_WL32(dst + y * stride + 4 * x,
                    bc7_pixel(&ramps[subsets[i]], color_weights[i], alpha_weights[i]));
}

static void bc7_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks)
{
    for (int i = 0; i < nb_blocks; i++, src += BPTC_BLOCK_SIZE, dst += 16) {
        if (src[0]) {
            bc7_block(dst, stride, src);
        } else { // the reserved mode
            for (int y = 0; y < 4; y++)
                memset(dst + y * stride, 0, 16);
        }
    }
}

static av_always_inline int bc6h_unquantize(int value, int size, int is_signed)
{
    int magnitude = FFABS(value);

    if (size == 16 || !value)
        return value;
    if (magnitude >= (1 << (size - is_signed)) - 1)
        magnitude = 0xFFFF >> is_signed;
    else
        magnitude = (2 * magnitude + 1) << (15 - size);
    return value < 0 ? -magnitude : magnitude;
}

static av_always_inline void bc6h_read_endpoints(int endpoints[4][3], BlockBits *bits,
                                                 const BC6HMode *mode, int is_signed)
{
    int size = mode->endpoint_bits;
    unsigned stored[4][3] = { { 0 } };

    for (int i = 0; i < BC6H_MAX_FIELDS && mode->fields[i].bits; i++) {
        const BC6HField *field = &mode->fields[i];

        stored[field->endpoint][field->channel] |= read_bits(bits, field->bits) << field->shift;
    }

    for (int e = 0; e < 2 * mode->nb_subsets; e++) {
        for (int c = 0; c < 3; c++) {
            int value = stored[e][c];

            if (e && mode->transformed)
                value = stored[0][c] + sign_extend(value, mode->delta_bits[c]);
            value = is_signed ? sign_extend(value, size) : zero_extend(value, size);
            endpoints[e][c] = bc6h_unquantize(value, size, is_signed);
        }
    }
}

static av_always_inline int bc6h_interpolate(int first, int second, int weight, int is_signed)
{
    int value = first + (((second - first) * weight + ROUNDING) >> BPTC_WEIGHT_BITS);

    if (!is_signed)
        return value * 31 >> 6;
    return FFABS(value) * 31 >> 5 | (value & HALF_SIGN);
}

static av_always_inline void bc6h_block(uint8_t *dst, ptrdiff_t stride, const uint8_t *src,
                                        int is_signed)
{
    BlockBits bits               = { AV_RL64(src), AV_RL64(src + 8) };
    int number                   = ff_bc6h_mode_number(src[0]);
    int endpoints[4][3]          = { { 0 } }; // a reserved mode is black
    uint8_t weights[BPTC_PIXELS] = { 0 };
    const uint8_t *subsets       = ff_bptc_subsets(1, 0);

    if (number < BC6H_MODES) {
        const BC6HMode *mode = &ff_bc6h_modes[number];
        int partition;

        read_bits(&bits, mode->code_bits);
        bc6h_read_endpoints(endpoints, &bits, mode, is_signed);
        partition = read_bits(&bits, mode->nb_subsets == 2 ? BC6H_PARTITION_BITS : 0);
        subsets   = ff_bptc_subsets(mode->nb_subsets, partition);
        read_weights(weights, &bits, mode->nb_subsets == 2 ? 3 : 4, mode->nb_subsets, partition);
    }

    for (int i = 0; i < BPTC_PIXELS; i++) {
        const int *first  = endpoints[2 * subsets[i]];
        const int *second = endpoints[2 * subsets[i] + 1];
        uint8_t *pixel    = dst + (i >> 2) * stride + (i & 3) * 8;

        for (int c = 0; c < 3; c++)
            AV_WN16(pixel + 2 * c, bc6h_interpolate(first[c], second[c], weights[i], is_signed));
        AV_WN16(pixel + 6, HALF_ONE);
    }
}

static void bc6h_unsigned_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks)
{
    for (int i = 0; i < nb_blocks; i++, src += BPTC_BLOCK_SIZE, dst += 32)
        bc6h_block(dst, stride, src, 0);
}

static void bc6h_signed_c(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks)
{
    for (int i = 0; i < nb_blocks; i++, src += BPTC_BLOCK_SIZE, dst += 32)
        bc6h_block(dst, stride, src, 1);
}

static av_always_inline float half_to_float(unsigned half)
{
    uint32_t magnitude = half & ~HALF_SIGN;
    uint32_t single;

    if (magnitude < 0x0400)       // zero or subnormal: the product is exact
        single = av_float2int(magnitude * 0x1p-24f);
    else if (magnitude < 0x7C00)
        single = (magnitude << 13) + ((127 - 15) << 23);
    else if (magnitude == 0x7C00) // infinity
        single = 0x7F800000;
    else                          // NaN
        single = 0x7FC00000 | magnitude << 13;
    return av_int2float(single | (half & HALF_SIGN) << 16);
}

static void half_to_planar_c(float *g, float *b, float *r, const uint16_t *rgba, int width)
{
    for (int x = 0; x < width; x++, rgba += 4) {
        r[x] = half_to_float(rgba[0]);
        g[x] = half_to_float(rgba[1]);
        b[x] = half_to_float(rgba[2]);
    }
}

av_cold void ff_bptcdsp_init(BPTCDSPContext *c)
{
    c->bc7            = bc7_c;
    c->bc6h[0]        = bc6h_unsigned_c;
    c->bc6h[1]        = bc6h_signed_c;
    c->half_to_planar = half_to_planar_c;

#if ARCH_AARCH64
    ff_bptcdsp_init_aarch64(c);
#elif ARCH_X86_64 && HAVE_X86ASM
    ff_bptcdsp_init_x86(c);
#endif
}
