/*
 * BC1, BC3, BC4 and scaled YCoCg as GPUs show them, and how far that is from a source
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
 * For tests and benchmarks. It shares nothing with the encoders or the decoder.
 * Pictures are rgba, in levels from 0 to 255, with no gaps between rows.
 */

#ifndef TESTS_API_GPU_MODEL_H
#define TESTS_API_GPU_MODEL_H

#include <math.h>
#include <stdint.h>

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

enum GPUModel {
    GPU_IDEAL,  ///< Direct3D's formulas without loss, rounded once for the display
    GPU_TEXEL8, ///< simpler hardware: endpoints are widened by repeating bits, and texels have 8 bits
    NB_GPU_MODELS
};

enum GPUFormat {
    GPU_BC1,
    GPU_BC3,
    GPU_YCOCG,
    GPU_BC4, ///< as alpha
};

typedef struct PictureScore {
    double psnr;       ///< of the colours, each multiplied by its alpha
    double smooth;     ///< the same for the means of 8x8 pixels: it sees bands and casts, not fine noise
    double alpha_psnr;
    double bias[3];    ///< the mean error of red, green and blue
} PictureScore;

static inline double gpu_texel(double value, enum GPUModel model)
{
    return model == GPU_IDEAL ? value : floor(value + 0.5);
}

static inline double gpu_endpoint(unsigned rgb565, int channel, enum GPUModel model)
{
    const int bits = channel == 1 ? 6 : 5, max_code = (1 << bits) - 1;
    const int code = rgb565 >> (channel == 0 ? 11 : channel == 1 ? 5 : 0) & max_code;

    return model == GPU_IDEAL ? code * 255.0 / max_code : (code << bits | code) >> (2 * bits - 8);
}

/** One channel of one pixel of a colour block. Only BC1 has the mode with three colours. */
static inline double gpu_color(const uint8_t *block, int pixel, int channel, int is_bc1, enum GPUModel model)
{
    const unsigned first = AV_RL16(block), second = AV_RL16(block + 2);
    const int index = AV_RL32(block + 4) >> 2 * pixel & 3;
    const double a  = gpu_endpoint(first, channel, model), b = gpu_endpoint(second, channel, model);

    if (index < 2)
        return index ? b : a;
    if (is_bc1 && first <= second)
        return index == 2 ? gpu_texel((a + b) / 2, model) : 0;
    return gpu_texel((a + b + (index == 2 ? a : b)) / 3, model);
}

static inline double gpu_bc4(const uint8_t *block, int pixel, enum GPUModel model)
{
    const int index    = AV_RL64(block) >> (16 + 3 * pixel) & 7;
    const int nb_steps = block[0] > block[1] ? 7 : 5;

    if (index < 2)
        return block[index];
    if (index > nb_steps)
        return index == 6 ? 0 : 255;
    return gpu_texel(block[0] + (block[1] - block[0]) * (index - 1.0) / nb_steps, model);
}

static inline uint8_t gpu_display(double value)
{
    return av_clip_uint8((int)floor(value + 0.5));
}

/** Set the channels of a pixel that the format has. */
static inline void gpu_show_pixel(uint8_t rgba[4], const uint8_t *block, int pixel,
                                  enum GPUFormat format, enum GPUModel model)
{
    double color[3];

    if (format == GPU_BC3 || format == GPU_BC4)
        rgba[3] = gpu_display(gpu_bc4(block, pixel, model));
    if (format == GPU_BC4)
        return;

    for (int c = 0; c < 3; c++)
        color[c] = gpu_color(format == GPU_BC1 ? block : block + 8, pixel, c, format == GPU_BC1, model);
    if (format == GPU_YCOCG) {
        double luma = gpu_bc4(block, pixel, model), scale = color[2] / 8 + 1;
        double co   = (color[0] - 128) / scale, cg = (color[1] - 128) / scale;

        color[0] = luma + co - cg;
        color[1] = luma + cg;
        color[2] = luma - co - cg;
    }
    for (int c = 0; c < 3; c++)
        rgba[c] = gpu_display(color[c]);
}

static inline int gpu_block_size(enum GPUFormat format)
{
    return format == GPU_BC1 || format == GPU_BC4 ? 8 : 16;
}

static inline void gpu_show_texture(uint8_t *picture, int width, int height, const uint8_t *blocks,
                                    enum GPUFormat format, enum GPUModel model)
{
    for (int y = 0; y < height; y++) {
        const uint8_t *row = blocks + (size_t)(y / 4) * ((width + 3) / 4) * gpu_block_size(format);

        for (int x = 0; x < width; x++, picture += 4)
            gpu_show_pixel(picture, row + x / 4 * gpu_block_size(format), y % 4 * 4 + x % 4, format, model);
    }
}

/** It stops at 98 dB for pictures that are the same. */
static inline double psnr_of_sum(double squares, double count)
{
    return 10 * log10(255 * 255 / FFMAX(squares / FFMAX(count, 1), 1e-5));
}

static inline double color_error(const float *source, const uint8_t *shown, int channel)
{
    return (shown[channel] * shown[3] - (double)source[channel] * source[3]) / 255;
}

/** The squared mean errors of the three colours in 8x8 pixels. */
static inline double tile_error(const float *source, const uint8_t *shown, int width)
{
    double squares = 0;

    for (int c = 0; c < 3; c++) {
        double sum = 0;

        for (int i = 0; i < 64; i++) {
            int offset = 4 * (i / 8 * width + i % 8);

            sum += color_error(source + offset, shown + offset, c);
        }
        squares += sum * sum / (64 * 64);
    }
    return squares;
}

static inline PictureScore score_picture(const float *source, const uint8_t *shown, int width, int height)
{
    const size_t nb_pixels = (size_t)width * height;
    double color = 0, alpha = 0, tiles = 0;
    PictureScore score = { 0 };

    for (size_t i = 0; i < 4 * nb_pixels; i += 4) {
        double miss = shown[i + 3] - (double)source[i + 3];

        alpha += miss * miss;
        for (int c = 0; c < 3; c++) {
            miss           = color_error(source + i, shown + i, c);
            color         += miss * miss;
            score.bias[c] += miss / (double)nb_pixels;
        }
    }
    for (size_t y = 0; y + 8 <= height; y += 8)
        for (size_t x = 0; x + 8 <= width; x += 8)
            tiles += tile_error(source + 4 * (y * width + x), shown + 4 * (y * width + x), width);

    score.psnr       = psnr_of_sum(color, 3.0 * (double)nb_pixels);
    score.alpha_psnr = psnr_of_sum(alpha, (double)nb_pixels);
    score.smooth     = psnr_of_sum(tiles, 3 * (width >> 3) * (height >> 3));
    return score;
}

#endif /* TESTS_API_GPU_MODEL_H */
