/*
 * Hap encoder: the constants that take a frame's samples to RGB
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

#include "libavutil/csp.h"
#include "libavutil/mathematics.h"
#include "libavutil/pixdesc.h"

#include "libavcodec/texture/enc/dsp.h"
#include "input_coeffs.h"

/*
 * The taps of the scaler's bicubic filter (B = 0, C = 0.6), in 1/32768. Row i interpolates at i
 * eighths of the way from the second sample to the third.
 */
static const int16_t bicubic_taps[9][HAP_CHROMA_TAPS] = {
    {     0, 32767,     0,     0 },
    { -1882, 31629,  3290,  -269 },
    { -2765, 28570,  7885,  -922 },
    { -2880, 24128, 13248, -1728 },
    { -2458, 18842, 18842, -2458 },
    { -1728, 13248, 24128, -2880 },
    {  -922,  7885, 28570, -2765 },
    {  -269,  3290, 31629, -1882 },
    {     0,     0, 32767,     0 },
};

/** Compute the scale that maps the sample value zero to 0, and zero + span to TEXTURE_MAX_SAMPLE. */
static HapSampleScale compute_scale(int depth, int zero, int span)
{
    return (HapSampleScale) {
        .shift  = 16 - depth,
        .offset = (zero << (16 - depth)) / 2,
        .gain   = av_rescale(TEXTURE_MAX_SAMPLE, 1 << depth, span),
    };
}

/** @param position of the first chroma sample, in quarters of a luma sample */
static void compute_filter(HapChromaFilter *filter, int position)
{
    memcpy(filter->taps[0], bicubic_taps[8 - position], sizeof(filter->taps[0]));
    memcpy(filter->taps[1], bicubic_taps[4 - position], sizeof(filter->taps[1]));
}

/* The arithmetic is in integers, so that every machine gets the same constants. */
static HapColorMatrix compute_matrix(enum AVColorSpace space)
{
    const AVLumaCoefficients *weights =
        av_csp_luma_coeffs_from_avcsp(ff_hap_knows_matrix(space) ? space : AVCOL_SPC_BT470BG);
    const int64_t one = 100000;
    const int64_t r = av_rescale(one, weights->cr.num, weights->cr.den);
    const int64_t b = av_rescale(one, weights->cb.num, weights->cb.den);
    const int64_t g = one - r - b;

    return (HapColorMatrix) {
        .v_to_r =  av_rescale(2 * (one - r),     1 << 14, one),
        .u_to_g = -av_rescale(2 * (one - b) * b, 1 << 14, one * g),
        .v_to_g = -av_rescale(2 * (one - r) * r, 1 << 14, one * g),
        .u_to_b =  av_rescale(2 * (one - b),     1 << 14, one),
    };
}

int ff_hap_knows_matrix(enum AVColorSpace matrix)
{
    /* These have luma coefficients too, but are not the usual linear mix of R, G and B. */
    if (matrix == AVCOL_SPC_RGB || matrix == AVCOL_SPC_YCGCO || matrix == AVCOL_SPC_BT2020_CL)
        return 0;
    return !!av_csp_luma_coeffs_from_avcsp(matrix);
}

void ff_hap_compute_input_coeffs(HapInputCoeffs *coeffs, int depth, const HapColorTags *tags)
{
    const int max = (1 << depth) - 1, code_value = 1 << (depth - 8);

    coeffs->full = compute_scale(depth, 0, max);
    if (tags->range == AVCOL_RANGE_JPEG) {
        coeffs->luma   = coeffs->full;
        coeffs->chroma = compute_scale(depth, 128 * code_value, max);
    } else {
        coeffs->luma   = compute_scale(depth,  16 * code_value, 219 * code_value);
        coeffs->chroma = compute_scale(depth, 128 * code_value, 224 * code_value);
    }

    compute_filter(&coeffs->columns, tags->chroma_x / 64);
    compute_filter(&coeffs->rows,    tags->chroma_y / 64);

    coeffs->matrix = compute_matrix(tags->matrix);
}
