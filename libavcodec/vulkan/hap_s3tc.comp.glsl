/*
 * BC1, BC3, BC4 and scaled YCoCg for Hap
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

/* This gives the same bits as texture/dec/s3tc.c, which explains the arithmetic. */

#pragma shader_stage(compute)
#extension GL_GOOGLE_include_directive : require

#include "hap_common.glsl"

#define LEVEL_PARTS 35

/* BC1 is one colour half, BC4 one level half, and BC3 a level half and then a colour half. */
layout (set = 0, binding = 1) readonly buffer Blocks {
    uvec2 halves[];
};

/* A pixel of a level half exactly, in LEVEL_PARTS. */
int exact_level(uvec2 levels, int pixel)
{
    int first    = int(levels.x & 0xFF);
    int second   = int(levels.x >> 8 & 0xFF);
    uint indices = pixel < 8 ? levels.x >> 16 | levels.y << 16 : levels.y >> 8;
    int index    = int(indices >> 3 * (pixel & 7) & 7);
    int steps    = first > second ? 7 : 5;
    int weight   = index == 0 ? 0 : index == 1 ? steps : index - 1;

    if (index > steps)
        return (index - 6) * 255 * LEVEL_PARTS;
    return (first > second ? LEVEL_PARTS / 7 : LEVEL_PARTS / 5) * ((steps - weight) * first + weight * second);
}

int rounded_level(uvec2 levels, int pixel)
{
    return (exact_level(levels, pixel) + (is_ideal ? LEVEL_PARTS / 2 : 0)) / LEVEL_PARTS;
}

ivec3 split_565(uint color)
{
    return ivec3(color >> 11 & 0x1F, color >> 5 & 0x3F, color & 0x1F);
}

/* A palette entry's blend of two endpoints, in sixths. */
ivec3 blend(ivec3 first, ivec3 second, int index, bool has_three_colors)
{
    ivec2 weights = index == 0 ? ivec2(6, 0) :
                    index == 1 ? ivec2(0, 6) :
                    index == 2 ? (has_three_colors ? ivec2(3, 3) : ivec2(4, 2)) :
                                 (has_three_colors ? ivec2(0, 0) : ivec2(2, 4));

    return weights.x * first + weights.y * second;
}

ivec3 widen(ivec3 color)
{
    return (color * ivec3(263, 259, 263) + ivec3(16, 32, 16)) >> ivec3(5, 6, 5);
}

ivec3 palette_color(ivec3 first, ivec3 second, int index, bool has_three_colors)
{
    const ivec3 largest = ivec3(31, 63, 31);

    if (is_ideal)
        return (255 * blend(first, second, index, has_three_colors) + 3 * largest) / (6 * largest);
    return blend(widen(first), widen(second), index, has_three_colors) / 6;
}

ivec3 chroma_to_rgb(int co, int cg)
{
    return ivec3(co - cg, cg, -co - cg);
}

/* What red, green and blue differ from luma by, in LEVEL_PARTS. */
ivec3 chroma_offsets(ivec3 first, ivec3 second, int index)
{
    if (is_ideal) {
        ivec3 sixths = blend(first, second, index, false);
        int scale    = 85 * sixths.b + 496;
        int co       = 18 * LEVEL_PARTS * 496 /  62 * (85 * sixths.r -  62 * 128);
        int cg       = 18 * LEVEL_PARTS * 496 / 126 * (85 * sixths.g - 126 * 128);
        ivec3 sum    = 18 * LEVEL_PARTS / 2 * scale + chroma_to_rgb(co, cg);

        /* Division rounds toward zero, and this must round down. */
        return (sum - (sum >> 31 & 18 * scale - 1)) / (18 * scale);
    }

    ivec3 color  = palette_color(first, second, index, false);
    ivec2 chroma = (color.rg - 128) / ((color.b >> 3) + 1);

    return LEVEL_PARTS * chroma_to_rgb(chroma.x, chroma.y);
}

void decode_matte(int block)
{
    uvec2 levels = halves[block];

    for (int pixel = 0; pixel < 16; pixel++)
        STORE_PIXEL(0, pixel, rounded_level(levels, pixel));
}

void decode_color(int block)
{
    bool is_bc1      = texture_type == TEXTURE_BC1;
    bool is_ycocg    = texture_type == TEXTURE_YCOCG;
    uvec2 levels     = halves[is_bc1 ? block : 2 * block];
    uvec2 colors     = is_bc1 ? levels : halves[2 * block + 1];
    bool has_alpha   = is_ycocg ? has_alpha_texture : !is_bc1;
    int alpha_start  = 2 * size_in_blocks().x * size_in_blocks().y;
    uvec2 alphas     = levels;
    ivec3 first      = split_565(colors.x);
    ivec3 second     = split_565(colors.x >> 16);
    ivec3 palette[4];

    if (has_alpha_texture)
        alphas = halves[alpha_start + block];
    for (int i = 0; i < 4; i++)
        palette[i] = is_ycocg ? chroma_offsets(first, second, i)
                              : palette_color(first, second, i, is_bc1 && (colors.x & 0xFFFF) <= colors.x >> 16);

    for (int pixel = 0; pixel < 16; pixel++) {
        ivec3 color = palette[colors.y >> 2 * pixel & 3];

        if (is_ycocg)
            color = clamp(exact_level(levels, pixel) + color, 0, 255 * LEVEL_PARTS) / LEVEL_PARTS;
        STORE_PIXEL(0, pixel, ivec4(color, has_alpha ? rounded_level(alphas, pixel) : 255));
    }
}

void main()
{
    int block = block_number();

    if (block < 0)
        return;
    if (texture_type == TEXTURE_BC4)
        decode_matte(block);
    else
        decode_color(block);
}
