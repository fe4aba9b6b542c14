/*
 * Apple Video (RPZA) encoder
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

#include "libavutil/attributes.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/frame_duration.h"
#include "libavcodec/quintet_compat.h"
#include "options.h"
#include "picture.h"
#include "ratecontrol.h"

/* This is the depth that Apple's encoder declares. */
#define CODED_DEPTH 16

typedef struct RPZAEncContext {
    RPZAEncOptions options;

    FrameTimer timer;
    RPZAPicture picture;
    RPZARateControl rate_control;
    int has_warned_of_alpha, has_warned_of_matrix;
} RPZAEncContext;

static void warn_of_losses(RPZAEncContext *s, AVCodecContext *avctx)
{
    const RPZAInput *input = &s->picture.input;

    if (s->picture.is_transparent)
        av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, &s->has_warned_of_alpha,
                    "The input has transparent pixels, but RPZA has no alpha. To keep it, use -c:v qtrle.\n");
    if (!input->is_rgb555)
        ff_hap_input_warn_of_matrix(&input->converter, avctx, &s->has_warned_of_matrix);
}

static int encode_frame(AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame, AVRational duration)
{
    RPZAEncContext *s = avctx->priv_data;
    int ret;

    ff_rpza_input_set_frame(&s->picture.input, frame);
    ret = ff_rpza_rate_control_frame(&s->rate_control, avctx, pkt, duration);
    warn_of_losses(s, avctx);
    return ret;
}

static int rpza_encode(AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame, int *got_packet)
{
    RPZAEncContext *s = avctx->priv_data;
    const int ret     = frame ? ff_rpza_check_frame(&s->picture.input, avctx, frame) : 0;

    return ret < 0 ? ret : ff_frame_timer_encode(&s->timer, avctx, pkt, frame, got_packet);
}

static av_cold int rpza_encode_init(AVCodecContext *avctx)
{
    RPZAEncContext *s = avctx->priv_data;
    const int ret     = ff_rpza_picture_init(&s->picture, avctx);

    if (ret < 0)
        return ret;
    ff_rpza_rate_control_init(&s->rate_control, avctx, &s->options, &s->picture);
    ff_warn_of_unused_rate_options(avctx, "RPZA");

    avctx->bits_per_coded_sample = CODED_DEPTH;
    if (avctx->pix_fmt != AV_PIX_FMT_RGB555)
        ff_hap_describe_as_rgb(avctx);
    return ff_frame_timer_init(&s->timer, avctx, encode_frame, s->options.rate_limit > 0);
}

static av_cold int rpza_encode_close(AVCodecContext *avctx)
{
    RPZAEncContext *s = avctx->priv_data;

    ff_rpza_rate_control_report(&s->rate_control, avctx);
    ff_frame_timer_uninit(&s->timer);
    ff_rpza_picture_uninit(&s->picture);
    return 0;
}

const FFCodec ff_rpza_encoder = {
    .p.name         = "rpza",
    CODEC_LONG_NAME("QuickTime video (RPZA)"),
    .p.type         = AVMEDIA_TYPE_VIDEO,
    .p.id           = AV_CODEC_ID_RPZA,
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_SLICE_THREADS | AV_CODEC_CAP_DELAY |
                      AV_CODEC_CAP_ENCODER_REORDERED_OPAQUE | AV_CODEC_CAP_CONVERTS_TO_RGB,
    .p.priv_class   = &ff_rpza_encoder_class,
    CODEC_PIXFMTS_ARRAY(ff_rpza_input_formats),
    .defaults       = ff_rate_limit_defaults,
    .priv_data_size = sizeof(RPZAEncContext),
    .init           = rpza_encode_init,
    FF_CODEC_ENCODE_CB(rpza_encode),
    .close          = rpza_encode_close,
    .caps_internal  = FF_CODEC_CAP_INIT_CLEANUP,
};
