/*
 * BC6H for Hap HDR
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

#define PARTITION_BITS 5
#define HALF_SIGN      0x8000
#define HALF_ONE       0x3C00

bool is_signed()
{
    return texture_type == TEXTURE_BC6H_SIGNED;
}

/* The index in bc6h_modes, or at least BC6H_MODES for a reserved mode. */
int mode_number(uint code)
{
    return int((code & 2) == 0 ? code & 1 : ((code & 1) != 0 ? 10 : 2) + (code >> 2 & 7));
}

int unquantize(int value, int size)
{
    int magnitude = abs(value);

    if (size == 16 || value == 0)
        return value;
    if (magnitude >= (1 << size - int(is_signed())) - 1)
        return sign(value) * (0xFFFF >> int(is_signed()));
    return sign(value) * (2 * magnitude + 1 << 15 - size);
}

void read_endpoints(inout uvec4 bits, int mode, out ivec3 endpoints[4])
{
    int size        = bc6h_modes[mode].endpoint_bits;
    ivec3 stored[4] = { ivec3(0), ivec3(0), ivec3(0), ivec3(0) };

    for (int i = 0; i < BC6H_MAX_FIELDS && bc6h_modes[mode].fields[i].bits != 0; i++) {
        BC6HField field = bc6h_modes[mode].fields[i];

        stored[field.endpoint][field.channel] |= read_bits(bits, field.bits) << field.shift;
    }

    for (int e = 0; e < 4; e++) {
        for (int c = 0; c < 3; c++) {
            int value = stored[e][c];

            if (e != 0 && bc6h_modes[mode].transformed != 0)
                value = stored[0][c] + sign_extend(value, bc6h_modes[mode].delta_bits[c]);
            endpoints[e][c] = unquantize(is_signed() ? sign_extend(value, size) : zero_extend(value, size), size);
        }
    }
}

/* The bits of the same value in single precision. Only a subnormal half needs a product, which is exact. */
uint half_to_single(int value)
{
    uint magnitude = value & ~HALF_SIGN;
    uint single    = magnitude < 0x0400 ? floatBitsToUint(float(magnitude) * (1.0 / (1 << 24))) :
                     magnitude < 0x7C00 ? (magnitude << 13) + (127 - 15 << 23) : 0x7F800000;

    return single | uint(value & HALF_SIGN) << 16;
}

void store_color(int pixel, ivec3 color)
{
    ivec3 halves = is_signed() ? abs(color) * 31 >> 5 | color & HALF_SIGN : color * 31 >> 6;

    if (is_planar) {
        STORE_PIXEL(0, pixel, half_to_single(halves.g));
        STORE_PIXEL(1, pixel, half_to_single(halves.b));
        STORE_PIXEL(2, pixel, half_to_single(halves.r));
    } else {
        STORE_PIXEL(0, pixel, ivec4(halves, HALF_ONE));
    }
}

void decode_block(uvec4 bits, int mode)
{
    int nb_subsets = bc6h_modes[mode].nb_subsets;
    ivec3 endpoints[4];

    read_bits(bits, bc6h_modes[mode].code_bits);
    read_endpoints(bits, mode, endpoints);

    int shape = read_bits(bits, nb_subsets == 2 ? PARTITION_BITS : 0);

    for (int pixel = 0; pixel < 16; pixel++) {
        int subset = subset_of(nb_subsets, shape, pixel);
        int weight = read_weight(bits, nb_subsets == 2 ? 3 : 4, nb_subsets, shape, pixel);

        store_color(pixel, INTERPOLATE(endpoints[2 * subset], endpoints[2 * subset + 1], weight));
    }
}

void main()
{
    int block = block_number();

    if (block < 0)
        return;

    uvec4 bits = blocks[block];
    int mode   = mode_number(bits.x);

    if (mode < BC6H_MODES) {
        decode_block(bits, mode);
    } else { // a reserved mode is black
        for (int pixel = 0; pixel < 16; pixel++)
            store_color(pixel, ivec3(0));
    }
}
