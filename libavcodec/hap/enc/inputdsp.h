/*
 * Hap encoder: kernels that turn planar pictures into RGB strips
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

#ifndef AVCODEC_HAP_ENC_INPUTDSP_H
#define AVCODEC_HAP_ENC_INPUTDSP_H

#include <stddef.h>
#include <stdint.h>

/** The samples from one row to the next, in every int16_t array here. */
#define HAP_INPUT_STRIDE 256
/** Widths of int16_t arrays are rounded up to this, so their rows need the room. */
#define HAP_INPUT_STEP 32

#define HAP_CHROMA_TAPS 4
/** The chroma filter reads this many samples beyond either end of the area that it interpolates. */
#define HAP_CHROMA_MARGIN 2

/** out = ((uint16_t)(in << shift) / 2 - offset) * gain / 2^15 */
typedef struct HapSampleScale {
    int16_t shift;
    int16_t offset;
    int16_t gain;
} HapSampleScale;

/**
 * A filter that upsamples by two. Output 2 * k + phase is the sum of the inputs from k -
 * HAP_CHROMA_MARGIN + phase onward, times taps[phase] / 2^15.
 */
typedef struct HapChromaFilter {
    int16_t taps[2][HAP_CHROMA_TAPS];
} HapChromaFilter;

/** What each chroma component adds to each colour, in units of 2^-14. */
typedef struct HapColorMatrix {
    int16_t v_to_r, u_to_g, v_to_g, u_to_b;
} HapColorMatrix;

/**
 * Each product is rounded by itself, and sums wrap at 16 bits unless a kernel
 * says that it clips. No pointer needs more than its type's alignment.
 */
typedef struct HapInputDSPContext {
    /**
     * Scale samples of one or two bytes, as [is_two_bytes]. Reads and writes
     * exactly width samples a row, and width is at least HAP_INPUT_STEP.
     */
    void (*scale[2])(int16_t *dst, const uint8_t *src, ptrdiff_t src_stride,
                     int width, int height, const HapSampleScale *scale);

    /** Upsample vertically, from 2 + 2 * HAP_CHROMA_MARGIN rows to 4. */
    void (*double_rows)(int16_t *dst, const int16_t *src, int width, const HapChromaFilter *filter);

    /**
     * Upsample 4 rows horizontally, from width + 2 * HAP_CHROMA_MARGIN samples to 2 * width.
     *
     * @param src the first sample that the filter reads
     */
    void (*double_columns)(int16_t *dst, const int16_t *src, int width, const HapChromaFilter *filter);

    /** Convert 4 rows each of Y, U and V to R, G and B in place, clipped to 0..TEXTURE_MAX_SAMPLE. */
    void (*yuv_to_rgb)(int16_t *planes, int width, const HapColorMatrix *matrix);
} HapInputDSPContext;

void ff_hap_input_dsp_init(HapInputDSPContext *c);
void ff_hap_input_dsp_init_aarch64(HapInputDSPContext *c);
void ff_hap_input_dsp_init_x86(HapInputDSPContext *c);

static inline int ff_hap_q15_product(int a, int b)
{
    return (a * b + (1 << 14)) >> 15;
}

static inline int ff_hap_scale_sample(unsigned sample, const HapSampleScale *scale)
{
    return ff_hap_q15_product((uint16_t)(sample << scale->shift) / 2 - scale->offset, scale->gain);
}

#endif /* AVCODEC_HAP_ENC_INPUTDSP_H */
