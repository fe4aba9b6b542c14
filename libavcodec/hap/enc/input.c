/*
 * Hap encoder: the pixel formats that it takes, and their tags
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

#include <stdlib.h>

#include "libavutil/attributes.h"
#include "libavutil/common.h"

#include "input.h"

/* Programs written for stock FFmpeg take the first. */
static const enum AVPixelFormat color_formats[] = {
    AV_PIX_FMT_RGBA, HAP_FINE_COLOR_FORMATS, AV_PIX_FMT_GRAY8, HAP_DEEP_GRAY_FORMATS, AV_PIX_FMT_NONE
};

static const enum AVPixelFormat matte_formats[] = {
    AV_PIX_FMT_RGBA, AV_PIX_FMT_GRAY8, AV_PIX_FMT_NONE
};

/* These are all the formats that the EXR decoder gives. Converting them with the scaler would clip them to 0..1. */
static const enum AVPixelFormat hdr_formats[] = {
    AV_PIX_FMT_GBRPF32, AV_PIX_FMT_GBRAPF32, AV_PIX_FMT_GRAYF32,
    AV_PIX_FMT_RGBAF16, AV_PIX_FMT_RGBF32, AV_PIX_FMT_RGBAF32,
#ifdef AV_PIX_FMT_YAF16
    AV_PIX_FMT_GBRPF16, AV_PIX_FMT_GBRAPF16, AV_PIX_FMT_GRAYF16,
    AV_PIX_FMT_RGBF16, AV_PIX_FMT_YAF16, AV_PIX_FMT_YAF32,
#endif
    /* FFmpeg 7.1's scaler makes wrong floats of these. */
    AV_PIX_FMT_GRAY8, AV_PIX_FMT_GRAY16LE, AV_PIX_FMT_GRAY16BE, AV_PIX_FMT_YA8, AV_PIX_FMT_YA16LE, AV_PIX_FMT_YA16BE,
    AV_PIX_FMT_NONE
};

const enum AVPixelFormat *ff_hap_input_formats(const HapVariant *variant, int *count)
{
    if (variant->is_float) {
        *count = FF_ARRAY_ELEMS(hdr_formats) - 1;
        return hdr_formats;
    }
    if (!variant->has_color) {
        *count = FF_ARRAY_ELEMS(matte_formats) - 1;
        return matte_formats;
    }
    *count = FF_ARRAY_ELEMS(color_formats) - 1;
    return color_formats;
}

/* An unspecified location leaves the position as it is. */
static void set_chroma_location(HapColorTags *tags, enum AVChromaLocation location)
{
    int x, y;

    if (av_chroma_location_enum_to_pos(&x, &y, location) >= 0) {
        tags->chroma_x = x;
        tags->chroma_y = y;
    }
}

av_cold void ff_hap_input_init(HapInput *input, const AVCodecContext *avctx, const HapVariant *variant)
{
    *input = (HapInput) {
        .stream_pix_fmt = avctx->pix_fmt,
        .pix_fmt        = avctx->pix_fmt,
        .desc           = av_pix_fmt_desc_get(avctx->pix_fmt),
        .width          = avctx->width,
        .height         = avctx->height,
        .variant        = variant,
        .stream_tags    = {
            .matrix = avctx->colorspace == AVCOL_SPC_RGB ? AVCOL_SPC_UNSPECIFIED : avctx->colorspace,
            .range  = avctx->color_range,
        },
    };
    set_chroma_location(&input->stream_tags, AVCHROMA_LOC_CENTER);
    set_chroma_location(&input->stream_tags, avctx->chroma_sample_location);
    ff_hap_input_dsp_init(&input->dsp);
    ff_texture_enc_dsp_init(&input->texture_dsp);
}

enum AVPixelFormat ff_hap_input_frame_format(const HapInput *input, const AVFrame *frame)
{
    int count;
    const enum AVPixelFormat *formats = ff_hap_input_formats(input->variant, &count);

    /* Programs written for stock FFmpeg may leave the format unset, or pass on the decoder's rgb0. */
    if (frame->format == AV_PIX_FMT_NONE ||
        (frame->format == AV_PIX_FMT_RGB0 && input->stream_pix_fmt == AV_PIX_FMT_RGBA))
        return input->stream_pix_fmt;
    for (int i = 0; i < count; i++)
        if (formats[i] == frame->format)
            return formats[i];
    return AV_PIX_FMT_NONE;
}

static void read_position(int *position, const AVFrame *frame, const char *key)
{
    const AVDictionaryEntry *entry = av_dict_get(frame->metadata, key, NULL, 0);

    if (entry)
        *position = av_clip64(strtol(entry->value, NULL, 10), 0, 256);
}

static int is_always_full_range(enum AVPixelFormat pix_fmt)
{
    return pix_fmt == AV_PIX_FMT_YUVJ420P || pix_fmt == AV_PIX_FMT_YUVJ422P || pix_fmt == AV_PIX_FMT_YUVJ444P;
}

void ff_hap_input_set_frame(HapInput *input, const AVFrame *frame)
{
    HapColorTags *tags = &input->tags;

    input->frame   = frame;
    input->pix_fmt = ff_hap_input_frame_format(input, frame);
    input->desc    = av_pix_fmt_desc_get(input->pix_fmt);

    *tags = input->stream_tags;
    /*
     * A YUV frame that is tagged as RGB has copied its tags from the open context, where they describe
     * the output. Ignore them.
     */
    if (frame->colorspace != AVCOL_SPC_RGB) {
        if (frame->colorspace != AVCOL_SPC_UNSPECIFIED)
            tags->matrix = frame->colorspace;
        if (frame->color_range != AVCOL_RANGE_UNSPECIFIED)
            tags->range = frame->color_range;
    }
    if (is_always_full_range(input->pix_fmt))
        tags->range = AVCOL_RANGE_JPEG;
    set_chroma_location(tags, frame->chroma_location);
    read_position(&tags->chroma_x, frame, "chroma_x_position");
    read_position(&tags->chroma_y, frame, "chroma_y_position");

    if (!(input->desc->flags & AV_PIX_FMT_FLAG_FLOAT))
        ff_hap_compute_input_coeffs(&input->coeffs, input->desc->comp[0].depth, tags);
}

static int is_hd(const HapInput *input)
{
    return input->width >= 1280 || input->height >= 720;
}

void ff_hap_input_warn_of_matrix(const HapInput *input, AVCodecContext *avctx, int *has_warned)
{
    const enum AVColorSpace matrix = input->tags.matrix;
    const char *name = av_color_space_name(matrix);

    if (!ff_hap_input_is_yuv(input) || ff_hap_knows_matrix(matrix))
        return;
    if (matrix != AVCOL_SPC_UNSPECIFIED && matrix != AVCOL_SPC_RESERVED)
        av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, has_warned,
                    "The colour matrix %s is not supported, and is read as BT.601. "
                    "Convert to RGB first, as with -vf zscale,format=gbrp16le\n", name ? name : "of the input");
    else if (is_hd(input))
        av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, has_warned,
                    "The input names no colour matrix, so it is read as BT.601. Video of this size is "
                    "usually BT.709: if so, tag it, as with -vf setparams=colorspace=bt709\n");
}

av_cold void ff_hap_describe_as_rgb(AVCodecContext *avctx)
{
    avctx->colorspace             = AVCOL_SPC_RGB;
    avctx->color_range            = AVCOL_RANGE_JPEG;
    avctx->chroma_sample_location = AVCHROMA_LOC_UNSPECIFIED;
}
