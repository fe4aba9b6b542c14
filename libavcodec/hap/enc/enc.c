/*
 * Hap encoder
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

#include "libavutil/common.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/frame_check.h"
#include "libavcodec/frame_duration.h"
#include "libavcodec/rate_limit.h"
#include "block_encode.h"
#include "input.h"
#include "options.h"
#include "packet.h"
#include "ratecontrol.h"
#include "warnings.h"

typedef struct HapEncContext {
    HapEncOptions options;

    FrameTimer timer;
    HapInput input;
    HapBlockEncoder encoder;
    HapRateControl rate_control;
    HapPacketizer packetizer;
    HapWarnings warnings;
} HapEncContext;

static int hap_get_supported_config(const AVCodecContext *avctx, const AVCodec *codec,
                                    enum AVCodecConfig config, unsigned flags,
                                    const void **out, int *out_num)
{
    const HapEncContext *s = avctx && avctx->codec == codec ? avctx->priv_data : NULL;
    const HapVariant *variant;

    if (config != AV_CODEC_CONFIG_PIX_FORMAT)
        return ff_default_get_supported_config(avctx, codec, config, flags, out, out_num);

    variant = s ? ff_hap_choose_variant(avctx, &s->options, AV_LOG_TRACE) : NULL;
    *out    = ff_hap_input_formats(variant ? variant : &ff_hap_variants[HAP_PROFILE_HAP], out_num);
    return 0;
}

static int check_frame(AVCodecContext *avctx, const AVFrame *frame)
{
    const HapEncContext *s = avctx->priv_data;
    const char *name       = av_get_pix_fmt_name(frame->format);

    if (ff_hap_input_frame_format(&s->input, frame) != AV_PIX_FMT_NONE)
        return ff_check_frame_size(avctx, frame);
    av_log(avctx, AV_LOG_ERROR, "%s cannot be made from the pixel format %s.\n",
           s->options.variant->name, name ? name : "of this frame");
    return AVERROR(EINVAL);
}

static int encode_frame(AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame, AVRational duration)
{
    HapEncContext *s = avctx->priv_data;
    int ret;

    ff_hap_input_set_frame(&s->input, frame);
    if ((ret = ff_hap_encode_blocks(&s->encoder, avctx)) < 0)
        return ret;
    ff_hap_warn_of_frame(&s->warnings, avctx, &s->input, atomic_load(&s->encoder.saw_transparency));

    ret = ff_hap_rate_control_frame(&s->rate_control, avctx, duration);
    return ret < 0 ? ret : ff_hap_write_packet(&s->packetizer, avctx, pkt, ret);
}

static int hap_encode(AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame, int *got_packet)
{
    HapEncContext *s = avctx->priv_data;
    const int ret    = frame ? check_frame(avctx, frame) : 0;

    return ret < 0 ? ret : ff_frame_timer_encode(&s->timer, avctx, pkt, frame, got_packet);
}

/* Containers take these fields from the context, and the stream is RGB whatever the input is. */
static av_cold void describe_output(AVCodecContext *avctx, const HapVariant *variant)
{
    avctx->profile               = variant->profile;
    avctx->codec_tag             = variant->tag;
    avctx->bits_per_coded_sample = ff_hap_depth(variant);
    if (variant->is_float)
        return;
    avctx->bits_per_raw_sample = FFMIN(avctx->bits_per_raw_sample, 8);
    if (variant->has_color && avctx->pix_fmt != AV_PIX_FMT_RGBA)
        ff_hap_describe_as_rgb(avctx);
}

static av_cold int hap_encode_init(AVCodecContext *avctx)
{
    HapEncContext *s             = avctx->priv_data;
    const HapEncOptions *options = &s->options;
    int ret                      = ff_hap_resolve_options(avctx, &s->options);

    if (ret < 0)
        return ret;
    ff_hap_warn_of_options(avctx);
    ff_hap_input_init(&s->input, avctx, options->variant);
    describe_output(avctx, options->variant);

    if ((ret = ff_frame_timer_init(&s->timer, avctx, encode_frame, options->rate_limit > 0)) < 0)
        return ret;
    ret = ff_hap_block_encoder_init(&s->encoder, &s->input, options->preset, options->is_signed, options->reuse_blocks);
    if (ret < 0)
        return ret;
    ff_hap_packetizer_init(&s->packetizer, &s->encoder, options->nb_chunks);
    return ff_hap_rate_control_init(&s->rate_control, avctx, options, &s->packetizer);
}

static av_cold int hap_encode_close(AVCodecContext *avctx)
{
    HapEncContext *s = avctx->priv_data;

    ff_hap_warn_at_end(&s->warnings, avctx, s->options.variant);
    ff_frame_timer_uninit(&s->timer);
    ff_hap_rate_control_uninit(&s->rate_control, avctx);
    ff_hap_packetizer_uninit(&s->packetizer);
    ff_hap_block_encoder_uninit(&s->encoder);
    return 0;
}

/* Not const: with get_supported_config, FFmpeg 7.1 writes the public lists at start-up. */
FFCodec ff_hap_encoder = {
    .p.name               = "hap",
    CODEC_LONG_NAME("Vidvox Hap"),
    .p.type               = AVMEDIA_TYPE_VIDEO,
    .p.id                 = AV_CODEC_ID_HAP,
    .p.capabilities       = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_SLICE_THREADS | AV_CODEC_CAP_DELAY |
                            AV_CODEC_CAP_ENCODER_REORDERED_OPAQUE | AV_CODEC_CAP_CONVERTS_TO_RGB,
    .p.priv_class         = &ff_hap_encoder_class,
    .p.profiles           = NULL_IF_CONFIG_SMALL(ff_hap_profiles),
    .defaults             = ff_rate_limit_defaults,
    .get_supported_config = hap_get_supported_config,
    .priv_data_size       = sizeof(HapEncContext),
    .init                 = hap_encode_init,
    FF_CODEC_ENCODE_CB(hap_encode),
    .close                = hap_encode_close,
    .caps_internal        = FF_CODEC_CAP_INIT_CLEANUP,
};
