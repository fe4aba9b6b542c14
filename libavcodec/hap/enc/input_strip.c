/*
 * Hap encoder: converting a strip of blocks to RGBA with fractions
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

#include "config.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/intfloat.h"
#include "libavutil/intreadwrite.h"

#include "input.h"

static_assert(HAP_INPUT_STRIDE == TEXTURE_STRIP_BLOCKS * HAP_BLOCK_DIM, "the kernels write into strips");

#define CACHE_LINE 64

enum { RED, GREEN, BLUE, ALPHA };

typedef int16_t Row[HAP_INPUT_STRIDE];

/** A rectangle of one component's samples. */
typedef struct Area {
    int x, y, width, height;
} Area;

static int sample_of_float(float value)
{
    return value > 0 ? lrintf(FFMIN(value, 1.0f) * TEXTURE_MAX_SAMPLE) : 0;
}

/** This reads what the kernels do not take: packed pixels, the other byte order, floats and narrow areas. */
static void read_row(int16_t *dst, const uint8_t *src, int width, const AVPixFmtDescriptor *desc,
                     int step, const HapSampleScale *scale)
{
    if (desc->flags & AV_PIX_FMT_FLAG_FLOAT) {
        for (int x = 0; x < width; x++, src += step)
            dst[x] = sample_of_float(av_int2float(AV_RN32(src)));
    } else if (desc->comp[0].depth == 8) {
        for (int x = 0; x < width; x++, src += step)
            dst[x] = ff_hap_scale_sample(*src, scale);
    } else if (desc->flags & AV_PIX_FMT_FLAG_BE) {
        for (int x = 0; x < width; x++, src += step)
            dst[x] = ff_hap_scale_sample(AV_RB16(src), scale);
    } else {
        for (int x = 0; x < width; x++, src += step)
            dst[x] = ff_hap_scale_sample(AV_RL16(src), scale);
    }
}

/* A strip's lines are too short for a CPU to see that they go on. The next strip's may lie outside the frame. */
static av_always_inline void prefetch_next_strip(const uint8_t *src, ptrdiff_t stride, int line_size, int height)
{
    for (int y = 0; y < height; y++)
        for (int x = line_size; x < 2 * line_size + CACHE_LINE - 1; x += CACHE_LINE)
            __builtin_prefetch((const void *)((uintptr_t)(src + y * stride) + x)); // NOLINT(*-int-to-ptr)
}

/** @param area lies within the picture */
static void read_area(const HapInput *input, int16_t *dst, int component, Area area, const HapSampleScale *scale)
{
    const AVComponentDescriptor *comp = &input->desc->comp[component];
    const uint8_t *src                = ff_hap_locate(input, component, area.x, area.y);
    const ptrdiff_t stride            = input->frame->linesize[comp->plane];
    const int is_two_bytes            = comp->depth > 8;
    const int is_native               = !is_two_bytes || !!(input->desc->flags & AV_PIX_FMT_FLAG_BE) == HAVE_BIGENDIAN;

    prefetch_next_strip(src, stride, area.width * comp->step, area.height);
    if (comp->step == 1 + is_two_bytes && is_native && area.width >= HAP_INPUT_STEP) {
        input->dsp.scale[is_two_bytes](dst, src, stride, area.width, area.height, scale);
        return;
    }
    for (int y = 0; y < area.height; y++, dst += HAP_INPUT_STRIDE)
        read_row(dst, src + y * stride, area.width, input->desc, comp->step, scale);
}

/** Extend the samples in the area to width by height, by repeating its edges. */
static void repeat_edges(Row *rows, Area area, int width, int height)
{
    const int right = area.x + area.width, bottom = area.y + area.height;

    if (area.width < width) {
        for (int y = area.y; y < bottom; y++) {
            for (int x = 0; x < area.x; x++)
                rows[y][x] = rows[y][area.x];
            for (int x = right; x < width; x++)
                rows[y][x] = rows[y][right - 1];
        }
    }
    for (int y = 0; y < area.y; y++)
        memcpy(rows[y], rows[area.y], width * sizeof(**rows));
    for (int y = bottom; y < height; y++)
        memcpy(rows[y], rows[bottom - 1], width * sizeof(**rows));
}

/** Bring a chroma component that has half the width to the resolution of the luma area. */
static void read_subsampled(const HapInput *input, Row *dst, int component, Area luma)
{
    const HapInputCoeffs *coeffs = &input->coeffs;
    const int log2_rows          = input->desc->log2_chroma_h;
    const int margin_y           = log2_rows ? HAP_CHROMA_MARGIN : 0;
    const int width              = AV_CEIL_RSHIFT(luma.width, 1);
    const Area wanted   = {
        .x     = luma.x / 2 - HAP_CHROMA_MARGIN, .y      = (luma.y >> log2_rows) - margin_y,
        .width = width + 2 * HAP_CHROMA_MARGIN,  .height = (HAP_BLOCK_DIM >> log2_rows) + 2 * margin_y,
    };
    DECLARE_ALIGNED(64, Row, source)[HAP_BLOCK_DIM / 2 + 2 * HAP_CHROMA_MARGIN];
    DECLARE_ALIGNED(64, Row, full_height)[HAP_BLOCK_DIM];
    Area found = { .x = FFMAX(wanted.x, 0), .y = FFMAX(wanted.y, 0) };
    Area within;

    found.width  = FFMIN(wanted.x + wanted.width,  AV_CEIL_RSHIFT(input->width,  1))         - found.x;
    found.height = FFMIN(wanted.y + wanted.height, AV_CEIL_RSHIFT(input->height, log2_rows)) - found.y;
    within       = (Area){ found.x - wanted.x, found.y - wanted.y, found.width, found.height };

    read_area(input, &source[within.y][within.x], component, found, &coeffs->chroma);
    repeat_edges(source, within, wanted.width, wanted.height);
    if (log2_rows)
        input->dsp.double_rows(*full_height, *source, wanted.width, &coeffs->rows);
    input->dsp.double_columns(*dst, log2_rows ? *full_height : *source, width, &coeffs->columns);
}

static void read_yuv(const HapInput *input, TextureStrip *strip, Area area)
{
    read_area(input, *strip->samples[0], 0, area, &input->coeffs.luma);
    for (int c = 1; c < 3; c++) {
        if (input->desc->log2_chroma_w)
            read_subsampled(input, strip->samples[c], c, area);
        else
            read_area(input, *strip->samples[c], c, area, &input->coeffs.chroma);
    }
    input->dsp.yuv_to_rgb(**strip->samples, area.width, &input->coeffs.matrix);
}

static void read_color(const HapInput *input, TextureStrip *strip, Area area)
{
    if (ff_hap_input_is_yuv(input)) {
        read_yuv(input, strip, area);
        return;
    }
    for (int c = RED; c <= BLUE; c++)
        read_area(input, *strip->samples[c], input->desc->nb_components < 3 ? 0 : c, area, &input->coeffs.full);
}

/*
 * Round nearly opaque and nearly transparent alpha to the extremes. Alpha that was widened from 8 bits
 * by a shift has 1020 of 1023 for opaque, and a lossy codec leaves fractions of a code value where a
 * picture is transparent.
 */
static void snap_alpha(Row *rows, Area area)
{
    for (int y = 0; y < area.height; y++)
        for (int x = 0; x < area.width; x++) {
            const int alpha = rows[y][x];

            rows[y][x] = alpha > 254 * TEXTURE_CODE_UNIT + 1 ? TEXTURE_MAX_SAMPLE :
                         alpha < TEXTURE_CODE_UNIT / 2 ? 0 : alpha;
        }
}

static void read_alpha(const HapInput *input, Row *rows, Area area)
{
    const int component = input->desc->nb_components - 1;

    read_area(input, *rows, component, area, &input->coeffs.full);
    if (input->desc->comp[component].depth > 8)
        snap_alpha(rows, area);
}

static void fill_opaque(Row *rows, int width)
{
    for (int x = 0; x < width; x += HAP_BLOCK_DIM)
        AV_WN64A(&rows[0][x], TEXTURE_MAX_SAMPLE * UINT64_C(0x0001000100010001));
    repeat_edges(rows, (Area){ .width = width, .height = 1 }, width, HAP_BLOCK_DIM);
}

static void convert_strip(const HapInput *input, TextureStrip *strip, Area area, int full_width)
{
    const Area filled  = { .width = area.width, .height = area.height };
    const int is_matte = !input->variant->has_color;

    if (!is_matte) {
        read_color(input, strip, area);
        for (int c = RED; c <= BLUE; c++)
            repeat_edges(strip->samples[c], filled, full_width, HAP_BLOCK_DIM);
    }
    if (is_matte || ff_hap_input_has_alpha(input)) {
        read_alpha(input, strip->samples[ALPHA], area);
        repeat_edges(strip->samples[ALPHA], filled, full_width, HAP_BLOCK_DIM);
    } else if (input->variant->has_alpha) {
        fill_opaque(strip->samples[ALPHA], full_width);
    }
}

int ff_hap_load_strip(const HapInput *input, TextureStrip *strip, int block_x, int block_y, int nb_blocks)
{
    const int full_width        = nb_blocks * HAP_BLOCK_DIM;
    const int has_hidden_colors = input->variant->has_alpha && input->variant->has_color;
    Area area                   = { .x = block_x * HAP_BLOCK_DIM, .y = block_y * HAP_BLOCK_DIM };
    int is_opaque               = !ff_hap_input_has_alpha(input);

    area.width  = FFMIN(full_width,    input->width  - area.x);
    area.height = FFMIN(HAP_BLOCK_DIM, input->height - area.y);

    if (input->pix_fmt == AV_PIX_FMT_RGBA && area.width == full_width && area.height == HAP_BLOCK_DIM)
        is_opaque = input->texture_dsp.load_rgba(strip, ff_hap_locate(input, RED, area.x, area.y),
                                                 input->frame->linesize[0], nb_blocks);
    else
        convert_strip(input, strip, area, full_width);

    if (has_hidden_colors && !is_opaque)
        ff_texture_bleed_alpha(strip, nb_blocks);
    return is_opaque;
}

int ff_hap_strip_is_opaque(const TextureStrip *strip, int nb_blocks)
{
    const Row *alpha      = strip->samples[ALPHA];
    const uint64_t opaque = TEXTURE_MAX_SAMPLE * UINT64_C(0x0001000100010001);
    uint64_t differences  = 0;

    /* The AND of samples equals the maximum only if each of them is the maximum. */
    for (int x = 0; x < nb_blocks * HAP_BLOCK_DIM; x += HAP_BLOCK_DIM)
        differences |= opaque ^ (AV_RN64A(alpha[0] + x) & AV_RN64A(alpha[1] + x) &
                                 AV_RN64A(alpha[2] + x) & AV_RN64A(alpha[3] + x));
    return !differences;
}
