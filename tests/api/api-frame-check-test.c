/*
 * Each encoder refuses a frame that it was not opened for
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

#include "libavcodec/avcodec.h"
#include "libavutil/avassert.h"

#define SIZE 64

static int nb_errors;

static void count_errors(void *context, int level, const char *format, va_list arguments)
{
    nb_errors += level <= AV_LOG_ERROR;
}

static AVCodecContext *open_encoder(const char *name, int format)
{
    AVCodecContext *enc = avcodec_alloc_context3(avcodec_find_encoder_by_name(name));

    av_assert0(enc && enc->codec);
    enc->time_base = av_make_q(1, 25);
    if (enc->codec_type == AVMEDIA_TYPE_VIDEO) {
        enc->width   = enc->height = SIZE;
        enc->pix_fmt = format;
    } else {
        enc->sample_rate = 32000;
        enc->sample_fmt  = format;
        av_channel_layout_default(&enc->ch_layout, 2);
    }
    av_assert0(avcodec_open2(enc, NULL, NULL) >= 0);
    return enc;
}

/** This frees the frame and the encoder. @return whether the frame gave a packet, rather than a message */
static int is_encoded(AVCodecContext *enc, AVFrame *frame)
{
    AVPacket *pkt = av_packet_alloc();
    int ret;

    av_assert0(pkt && av_frame_get_buffer(frame, 0) >= 0);
    memset(frame->buf[0]->data, 0, frame->buf[0]->size);
    frame->pts = 0;
    nb_errors  = 0;
    if ((ret = avcodec_send_frame(enc, frame)) >= 0 && (ret = avcodec_send_frame(enc, NULL)) >= 0)
        ret = avcodec_receive_packet(enc, pkt);
    av_assert0(ret >= 0 ? !nb_errors : ret == AVERROR(EINVAL) && nb_errors);

    av_packet_free(&pkt);
    av_frame_free(&frame);
    avcodec_free_context(&enc);
    return ret >= 0;
}

static int takes_picture(const char *name, enum AVPixelFormat opened, enum AVPixelFormat sent, int width, int height)
{
    AVFrame *frame = av_frame_alloc();

    av_assert0(frame);
    frame->format = sent;
    frame->width  = width;
    frame->height = height;
    return is_encoded(open_encoder(name, opened), frame);
}

static int takes_audio(const char *name, enum AVSampleFormat sent, int nb_channels)
{
    AVCodecContext *enc = open_encoder(name, AV_SAMPLE_FMT_S16);
    AVFrame *frame      = av_frame_alloc();

    av_assert0(frame);
    frame->format     = sent;
    frame->nb_samples = enc->frame_size;
    av_channel_layout_default(&frame->ch_layout, nb_channels);
    return is_encoded(enc, frame);
}

static void check_video(const char *name, enum AVPixelFormat format)
{
    av_assert0( takes_picture(name, format, format, SIZE, SIZE));
    av_assert0(!takes_picture(name, format, format, SIZE / 2, SIZE));
    av_assert0(!takes_picture(name, format, format, SIZE, SIZE / 2));
    av_assert0(!takes_picture(name, format, format, 2 * SIZE, 2 * SIZE));
    av_assert0(!takes_picture(name, format, AV_PIX_FMT_MONOBLACK, SIZE, SIZE));
}

static void check_audio(const char *name)
{
    av_assert0( takes_audio(name, AV_SAMPLE_FMT_S16, 2));
    av_assert0(!takes_audio(name, AV_SAMPLE_FMT_S16, 1));
    av_assert0(!takes_audio(name, AV_SAMPLE_FMT_U8,  2));
}

int main(void)
{
    av_log_set_callback(count_errors);
    check_video("h2o",  AV_PIX_FMT_RGB24);
    check_video("hap",  AV_PIX_FMT_RGBA);
    check_video("rpza", AV_PIX_FMT_RGB555);
    check_video("uvs",  AV_PIX_FMT_YUV420P);
    check_audio("h2o_dpcm");
    check_audio("heptafon");

    /* Hap takes any of its formats in any frame, and what stock's encoder reads as rgba. */
    av_assert0(takes_picture("hap", AV_PIX_FMT_RGBA, AV_PIX_FMT_GRAY8, SIZE, SIZE));
    av_assert0(takes_picture("hap", AV_PIX_FMT_RGBA, AV_PIX_FMT_RGB0,  SIZE, SIZE));
    return 0;
}
