/*
 * BC7 for Hap R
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

#pragma shader_stage(compute)
#extension GL_GOOGLE_include_directive : require

#include "hap_bptc.glsl"

/* Read the endpoints with their P-bits, and widen them to 8 bits. */
void read_endpoints(inout uvec4 bits, BC7Mode mode, out ivec4 endpoints[6])
{
    int nb_endpoints = 2 * mode.nb_subsets;
    int has_pbit     = mode.endpoint_pbits | mode.subset_pbits;
    ivec4 stored     = ivec4(ivec3(mode.color_bits), mode.alpha_bits);
    int pbit         = 0;

    for (int c = 0; c < 4; c++)
        for (int e = 0; e < nb_endpoints; e++)
            endpoints[e][c] = read_bits(bits, stored[c]);

    for (int e = 0; e < nb_endpoints; e++) {
        if (mode.endpoint_pbits != 0 || (mode.subset_pbits != 0 && (e & 1) == 0))
            pbit = read_bits(bits, 1);
        endpoints[e]  = (endpoints[e] << has_pbit | pbit) << 8 - (stored + has_pbit);
        endpoints[e] |= endpoints[e] >> stored + has_pbit;
        if (mode.alpha_bits == 0)
            endpoints[e].a = 255;
    }
}

ivec4 rotate(ivec4 color, int rotation)
{
    return rotation == 1 ? color.agbr : rotation == 2 ? color.rabg : rotation == 3 ? color.rgab : color;
}

void decode_block(uvec4 bits)
{
    int number   = findLSB(bits.x);
    BC7Mode mode = bc7_modes[number];
    ivec4 endpoints[6];

    read_bits(bits, number + 1);

    int shape    = read_bits(bits, mode.partition_bits);
    int rotation = read_bits(bits, mode.rotation_bits);
    int selector = read_bits(bits, mode.selector_bits);

    read_endpoints(bits, mode, endpoints);

    /* The modes with a second set of indices have it after a first set of 31 bits. */
    uvec4 second_bits = bits;

    read_bits(second_bits, 31);

    for (int pixel = 0; pixel < 16; pixel++) {
        int subset   = subset_of(mode.nb_subsets, shape, pixel);
        ivec2 weight = ivec2(read_weight(bits, mode.index_bits, mode.nb_subsets, shape, pixel));

        if (mode.index2_bits != 0)
            weight.y = read_weight(second_bits, mode.index2_bits, 1, 0, pixel);

        ivec4 color = INTERPOLATE(endpoints[2 * subset], endpoints[2 * subset + 1],
                                  selector != 0 ? weight.yyyx : weight.xxxy);

        STORE_PIXEL(0, pixel, rotate(color, rotation));
    }
}

void main()
{
    int block = block_number();

    if (block < 0)
        return;

    uvec4 bits = blocks[block];

    if ((bits.x & 0xFF) != 0) {
        decode_block(bits);
    } else { // the reserved mode
        for (int pixel = 0; pixel < 16; pixel++)
            STORE_PIXEL(0, pixel, 0);
    }
}
