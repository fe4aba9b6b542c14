/*
 * Access Software H2O audio decoder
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

#include <inttypes.h>

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/decode.h"

#include "dpcm.h"

static av_cold int h2o_dpcm_decode_init(AVCodecContext *avctx)
{
    H2OAudioFormat *format = avctx->priv_data;

    format->channels = avctx->ch_layout.nb_channels;
    format->depth    = avctx->bits_per_coded_sample == 8 ? 8 : 16;
    if (format->channels < 1 || format->channels > H2O_DPCM_MAX_CHANNELS) {
        av_log(avctx, AV_LOG_ERROR, "The audio is mono or stereo, and cannot have %d channels\n",
               format->channels);
        return AVERROR_INVALIDDATA;
    }
    avctx->sample_fmt = format->depth == 8 ? AV_SAMPLE_FMT_U8 : AV_SAMPLE_FMT_S16;
    return 0;
}

static int h2o_dpcm_decode_frame(AVCodecContext *avctx, AVFrame *frame, int *got_frame, AVPacket *pkt)
{
    const H2OAudioFormat *format = avctx->priv_data;
    const char *damage;
    int ret;

    frame->nb_samples = ff_h2o_dpcm_count(*format, pkt->data, pkt->size, &damage);
    if (damage) {
        const int was_reported = !frame->nb_samples && pkt->flags & AV_PKT_FLAG_CORRUPT;

        av_log(avctx, was_reported ? AV_LOG_VERBOSE : AV_LOG_ERROR,
               "Damaged audio at byte %"PRId64", after %d samples: %s\n",
               FFMAX(pkt->pos, 0), frame->nb_samples, damage);
        if (avctx->err_recognition & AV_EF_EXPLODE)
            return AVERROR_INVALIDDATA;
    }
    /* An error would stop most programs, and the next payload does not depend on this one. */
    if (!frame->nb_samples)
        return pkt->size;

    if ((ret = ff_get_buffer(avctx, frame, 0)) < 0)
        return ret;
    ff_h2o_dpcm_decode(frame->data[0], frame->nb_samples, *format, pkt->data, pkt->size);
    if (damage)
        frame->decode_error_flags |= FF_DECODE_ERROR_INVALID_BITSTREAM;

    *got_frame = 1;
    return pkt->size;
}

const FFCodec ff_h2o_dpcm_decoder = {
    .p.name         = "h2o_dpcm",
    CODEC_LONG_NAME("DPCM Access Software H2O"),
    .p.type         = AVMEDIA_TYPE_AUDIO,
    .p.id           = AV_CODEC_ID_H2O_DPCM,
    .p.capabilities = AV_CODEC_CAP_DR1,
    .priv_data_size = sizeof(H2OAudioFormat),
    .init           = h2o_dpcm_decode_init,
    FF_CODEC_DECODE_CB(h2o_dpcm_decode_frame),
};
