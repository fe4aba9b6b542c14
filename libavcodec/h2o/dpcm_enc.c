/*
 * Access Software H2O audio encoder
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

#include "libavutil/channel_layout.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/encode.h"
#include "libavcodec/frame_check.h"
#include "libavcodec/quintet_compat.h"

#include "dpcm.h"

/* Short, so that the muxer can share packets out evenly among frames of any duration. */
#define PACKETS_PER_SECOND 50

static av_cold int h2o_dpcm_encode_init(AVCodecContext *avctx)
{
    H2OAudioFormat *format = avctx->priv_data;

    format->channels = avctx->ch_layout.nb_channels;
    format->depth    = 8 * av_get_bytes_per_sample(avctx->sample_fmt);

    avctx->bits_per_coded_sample = format->depth;
    avctx->frame_size            = av_clip(avctx->sample_rate / PACKETS_PER_SECOND, 16, 8192);
    avctx->bit_rate              = 0;
    return 0;
}

static int h2o_dpcm_encode_frame(AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame, int *got_packet)
{
    const H2OAudioFormat *format = avctx->priv_data;
    int ret;

    if ((ret = ff_check_audio_frame(avctx, frame)) < 0 ||
        (ret = ff_alloc_packet(avctx, pkt, h2o_dpcm_max_size(*format, frame->nb_samples))) < 0)
        return ret;
    pkt->size   = ff_h2o_dpcm_encode(pkt->data, *format, frame->data[0], frame->nb_samples);
    *got_packet = 1;
    return 0;
}

const FFCodec ff_h2o_dpcm_encoder = {
    .p.name         = "h2o_dpcm",
    CODEC_LONG_NAME("DPCM Access Software H2O"),
    .p.type         = AVMEDIA_TYPE_AUDIO,
    .p.id           = AV_CODEC_ID_H2O_DPCM,
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_SMALL_LAST_FRAME |
                      AV_CODEC_CAP_ENCODER_REORDERED_OPAQUE,
    .priv_data_size = sizeof(H2OAudioFormat),
    .init           = h2o_dpcm_encode_init,
    FF_CODEC_ENCODE_CB(h2o_dpcm_encode_frame),
    CODEC_SAMPLEFMTS(AV_SAMPLE_FMT_S16, AV_SAMPLE_FMT_U8),
    CODEC_CH_LAYOUTS(AV_CHANNEL_LAYOUT_MONO, AV_CHANNEL_LAYOUT_STEREO,
                     /* Mono, as editors tag one side of a pair. Converting it would not be lossless. */
                     AV_CHANNEL_LAYOUT_MASK(1, AV_CH_FRONT_LEFT), AV_CHANNEL_LAYOUT_MASK(1, AV_CH_FRONT_RIGHT)),
};
