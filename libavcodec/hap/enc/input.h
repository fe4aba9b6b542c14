/*
 * Hap encoder: from frames to the strips that the block encoders take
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

#ifndef AVCODEC_HAP_ENC_INPUT_H
#define AVCODEC_HAP_ENC_INPUT_H

#include <stdint.h>

#include "libavutil/frame.h"
#include "libavutil/mem_internal.h"
#include "libavutil/pixdesc.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/texture/enc/dsp.h"
#include "input_coeffs.h"
#include "inputdsp.h"
#include "libavcodec/hap/variant.h"

#define HAP_YUV_FORMATS(prefix, depth) \
    AV_PIX_FMT_ ## prefix ## 420P ## depth, AV_PIX_FMT_ ## prefix ## 422P ## depth, \
    AV_PIX_FMT_ ## prefix ## 444P ## depth

/*
 * The encoder converts these formats itself, because the scaler would round them to 8 bits, and
 * coarsely by default. Other formats reach one of them, rgba or gray without loss.
 */
#define HAP_FINE_COLOR_FORMATS \
    HAP_YUV_FORMATS(YUV, ), HAP_YUV_FORMATS(YUVJ, ), HAP_YUV_FORMATS(YUV, 9), HAP_YUV_FORMATS(YUV, 10), \
    HAP_YUV_FORMATS(YUV, 12), HAP_YUV_FORMATS(YUV, 14), HAP_YUV_FORMATS(YUV, 16), \
    HAP_YUV_FORMATS(YUVA, ), HAP_YUV_FORMATS(YUVA, 10), AV_PIX_FMT_YUVA422P12, AV_PIX_FMT_YUVA444P12, \
    HAP_YUV_FORMATS(YUVA, 16), \
    AV_PIX_FMT_RGB48LE, AV_PIX_FMT_RGB48BE, AV_PIX_FMT_RGBA64LE, AV_PIX_FMT_RGBA64BE, \
    AV_PIX_FMT_GBRP10, AV_PIX_FMT_GBRP12, AV_PIX_FMT_GBRP14, AV_PIX_FMT_GBRP16, AV_PIX_FMT_GBRPF32, \
    AV_PIX_FMT_GBRAP10, AV_PIX_FMT_GBRAP12, AV_PIX_FMT_GBRAP16, AV_PIX_FMT_GBRAPF32
#define HAP_DEEP_GRAY_FORMATS \
    AV_PIX_FMT_GRAY10, AV_PIX_FMT_GRAY12, AV_PIX_FMT_GRAY16LE, AV_PIX_FMT_GRAY16BE, AV_PIX_FMT_YA16LE, AV_PIX_FMT_YA16BE

typedef struct HapInput {
    enum AVPixelFormat stream_pix_fmt;
    enum AVPixelFormat pix_fmt; ///< of the current frame
    const AVPixFmtDescriptor *desc;
    int width, height;
    const HapVariant *variant;
    HapColorTags stream_tags;   ///< for frames that have none of their own

    HapInputDSPContext dsp;
    TextureEncDSPContext texture_dsp;

    const AVFrame *frame;
    HapColorTags tags;
    HapInputCoeffs coeffs;
} HapInput;

/** Hap HDR's strip: four rows of native-endian rgbaf16. */
typedef struct HapHalfStrip {
    DECLARE_ALIGNED(32, uint16_t, samples)[HAP_BLOCK_DIM][TEXTURE_STRIP_BLOCKS * HAP_BLOCK_DIM * 4];
} HapHalfStrip;

/** The pixel formats that a variant takes, ended by AV_PIX_FMT_NONE. */
const enum AVPixelFormat *ff_hap_input_formats(const HapVariant *variant, int *count);

void ff_hap_input_init(HapInput *input, const AVCodecContext *avctx, const HapVariant *variant);

/** @return the format in which to read the frame, or AV_PIX_FMT_NONE if the variant does not take it */
enum AVPixelFormat ff_hap_input_frame_format(const HapInput *input, const AVFrame *frame);

/** Name the frame to load from. The variant must take its format, and it must stay valid while strips are loaded. */
void ff_hap_input_set_frame(HapInput *input, const AVFrame *frame);

/** Warn once if the current frame's matrix is unsupported, or missing where the default is probably wrong. */
void ff_hap_input_warn_of_matrix(const HapInput *input, AVCodecContext *avctx, int *has_warned);

/** Replace the input's colour tags in the context, where containers read them. Call ff_hap_input_init() first. */
void ff_hap_describe_as_rgb(AVCodecContext *avctx);

/**
 * Convert up to TEXTURE_STRIP_BLOCKS blocks of the frame, on any thread. Blocks that extend past the
 * picture repeat its edge. Alpha is left unset if neither the input nor the variant has any. For Hap
 * Alpha-Only, a gray picture is the alpha.
 *
 * @return 1 if the blocks are known to be opaque, 0 if they may not be
 */
int ff_hap_load_strip(const HapInput *input, TextureStrip *strip, int block_x, int block_y, int nb_blocks);

/** Whether the alpha of a loaded strip's first blocks is opaque throughout. */
int ff_hap_strip_is_opaque(const TextureStrip *strip, int nb_blocks);

/** The same as ff_hap_load_strip(), for Hap HDR. */
void ff_hap_load_half_strip(const HapInput *input, HapHalfStrip *strip, int block_x, int block_y, int nb_blocks);

static inline int ff_hap_input_is_yuv(const HapInput *input)
{
    return input->desc->nb_components >= 3 && !(input->desc->flags & AV_PIX_FMT_FLAG_RGB);
}

static inline int ff_hap_input_has_alpha(const HapInput *input)
{
    return !!(input->desc->flags & AV_PIX_FMT_FLAG_ALPHA);
}

/** Where a component's sample is. x and y count that component's samples. */
static inline const uint8_t *ff_hap_locate(const HapInput *input, int component, int x, int y)
{
    const AVComponentDescriptor *comp = &input->desc->comp[component];

    return input->frame->data[comp->plane] + (ptrdiff_t)y * input->frame->linesize[comp->plane] +
           x * comp->step + comp->offset;
}

#endif /* AVCODEC_HAP_ENC_INPUT_H */
