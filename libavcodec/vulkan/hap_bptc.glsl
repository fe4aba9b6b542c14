/*
 * What the shaders for BC6H and BC7 share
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

#ifndef VULKAN_HAP_BPTC_H
#define VULKAN_HAP_BPTC_H

#include "hap_common.glsl"

/* The structs and tables are those of texture/bptc_tables.h, with an int for each byte. */
#define BC7_MODES       8
#define BC6H_MODES      14
#define BC6H_MAX_FIELDS 24

struct BC7Mode {
    int nb_subsets;
    int partition_bits, rotation_bits, selector_bits;
    int color_bits, alpha_bits;
    int endpoint_pbits, subset_pbits;
    int index_bits, index2_bits;
};

struct BC6HField {
    int endpoint, channel, shift, bits;
};

struct BC6HMode {
    int code, code_bits;
    int nb_subsets;
    int transformed;
    int endpoint_bits;
    int delta_bits[3];
    BC6HField fields[BC6H_MAX_FIELDS];
};

layout (set = 0, binding = 1) readonly buffer Blocks {
    uvec4 blocks[];
};

layout (set = 0, binding = 2) readonly buffer Tables {
    int partitions[2][64][16];
    int anchors[2][64][3];
    int weights[3][16];
    BC7Mode bc7_modes[BC7_MODES];
    BC6HMode bc6h_modes[BC6H_MODES];
};

/* Take 0 to 31 bits off the low end of a block. */
int read_bits(inout uvec4 bits, int count)
{
    int value = int(bits.x & (1u << count) - 1);

    bits = bits >> count | uvec4(bits.yzw, 0) << 1 << 31 - count;
    return value;
}

int subset_of(int nb_subsets, int shape, int pixel)
{
    return nb_subsets > 1 ? partitions[nb_subsets - 2][shape][pixel] : 0;
}

/* Read a pixel's index, which lacks its top bit if the pixel is its subset's anchor, and give its weight. */
int read_weight(inout uvec4 bits, int index_bits, int nb_subsets, int shape, int pixel)
{
    int anchor = nb_subsets > 1 ? anchors[nb_subsets - 2][shape][subset_of(nb_subsets, shape, pixel)] : 0;

    return weights[index_bits - 2][read_bits(bits, index_bits - int(pixel == anchor))];
}

#define INTERPOLATE(first, second, weight) ((first) + (((second) - (first)) * (weight) + 32 >> 6))

#endif /* VULKAN_HAP_BPTC_H */
