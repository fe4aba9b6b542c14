/*
 * What the Hap shaders share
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

/* An invocation decodes one block of 4x4 pixels, which are numbered left to right and then down. */

#ifndef VULKAN_HAP_COMMON_H
#define VULKAN_HAP_COMMON_H

#include "common.glsl"

/* The values of enum HapTextureType that a shader tells apart */
#define TEXTURE_BC4         0x1
#define TEXTURE_BC6H_SIGNED 0x3
#define TEXTURE_BC1         0xB
#define TEXTURE_YCOCG       0xF

layout (set = 0, binding = 0) uniform writeonly uimage2D planes[3];

layout (push_constant) uniform PushConstants {
    ivec2 picture_size;
    int texture_type;
    bool has_alpha_texture;
    bool is_ideal;
    bool is_planar;
};

ivec2 size_in_blocks()
{
    return (picture_size + 3) >> 2;
}

/* The number of this invocation's block, or -1 if the workgroup overhangs the picture here. */
int block_number()
{
    ivec2 block = ivec2(gl_GlobalInvocationID.xy);

    return all(lessThan(block, size_in_blocks())) ? block.y * size_in_blocks().x + block.x : -1;
}

ivec2 pixel_position(int pixel)
{
    return 4 * ivec2(gl_GlobalInvocationID.xy) + ivec2(pixel & 3, pixel >> 2);
}

/* A macro keeps the plane's index constant, which some devices require. */
#define STORE_PIXEL(plane, pixel, value)                    \
    if (all(lessThan(pixel_position(pixel), picture_size))) \
        imageStore(planes[plane], pixel_position(pixel), uvec4(value))

#endif /* VULKAN_HAP_COMMON_H */
