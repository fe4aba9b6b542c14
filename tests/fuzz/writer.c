/*
 * Encoding and muxing, for the allocation-failure test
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
#include "libavformat/avformat.h"
#include "libavutil/avassert.h"
#include "libavutil/pixdesc.h"

#include "allocator.h"
#include "muxer.h"
#include "writer.h"

#define FRAMES        3
#define MAX_FILE_SIZE (1 << 16)

typedef struct Writer {
    FuzzRun *run;
    AVDictionary *options;
    AVCodecContext *enc;
    AVCodecParameters *par;
    FuzzMuxer muxer;
    AVFrame *frame;
    AVPacket *pkt;
} Writer;

static const char *setting(const Writer *w, const char *key)
{
    const AVDictionaryEntry *entry = av_dict_get(w->options, key, NULL, 0);

    av_assert0(entry);
    return entry->value;
}

static int open_encoder(Writer *w)
{
    const AVCodec *codec  = avcodec_find_encoder_by_name(setting(w, "encoder"));
    AVDictionary *options = NULL;
    int ret;

    av_assert0(codec);
    /* libavcodec asserts that it can set an encoder's defaults, which allocates. */
    allocator_pause(1);
    w->enc = avcodec_alloc_context3(codec);
    allocator_pause(0);
    av_assert0(w->enc);
    w->enc->flags |= AV_CODEC_FLAG_BITEXACT | AV_CODEC_FLAG_GLOBAL_HEADER;
    if (codec->type == AVMEDIA_TYPE_VIDEO) {
        w->enc->pix_fmt   = av_get_pix_fmt(setting(w, "input"));
        w->enc->width     = 16;
        w->enc->height    = 8;
        w->enc->framerate = (AVRational){ 10, 1 };
        w->enc->time_base = av_inv_q(w->enc->framerate);
    } else {
        w->enc->sample_fmt  = av_get_sample_fmt(setting(w, "input"));
        w->enc->ch_layout   = (AVChannelLayout)AV_CHANNEL_LAYOUT_STEREO;
        w->enc->sample_rate = 32000;
        w->enc->time_base   = (AVRational){ 1, w->enc->sample_rate };
    }

    ret = av_dict_copy(&options, w->options, 0);
    if (ret >= 0)
        ret = avcodec_open2(w->enc, codec, &options);
    av_dict_free(&options);
    return ret;
}

static int open_muxer(Writer *w)
{
    int ret;

    if ((ret = avcodec_parameters_from_context(w->par, w->enc)) < 0 ||
        (ret = muxer_open(&w->muxer, setting(w, "muxer"), MAX_FILE_SIZE, 0)) < 0 ||
        (ret = muxer_add_stream(&w->muxer, w->par, w->enc->time_base, w->enc->framerate)) < 0)
        return ret;
    return avformat_write_header(w->muxer.s, NULL);
}

static int make_frame(AVFrame *frame, const AVCodecContext *enc, int number)
{
    const int is_video = enc->codec_type == AVMEDIA_TYPE_VIDEO;
    int ret;

    av_frame_unref(frame);
    frame->format      = is_video ? (int)enc->pix_fmt : (int)enc->sample_fmt;
    frame->width       = enc->width;
    frame->height      = enc->height;
    frame->ch_layout   = enc->ch_layout;
    frame->sample_rate = enc->sample_rate;
    frame->nb_samples  = is_video ? 0 : enc->frame_size ? enc->frame_size : 500;
    frame->duration    = is_video ? 1 : frame->nb_samples;
    frame->pts         = number * frame->duration;
    ret = av_frame_get_buffer(frame, 0);

    for (int i = 0; ret >= 0 && i < AV_NUM_DATA_POINTERS && frame->buf[i]; i++)
        for (size_t j = 0; j < frame->buf[i]->size; j++)
            frame->buf[i]->data[j] = j * (j / 64 + number);
    return ret;
}

static int encode(Writer *w, const AVFrame *frame)
{
    int ret = avcodec_send_frame(w->enc, frame);

    while (ret >= 0 && (ret = avcodec_receive_packet(w->enc, w->pkt)) >= 0) {
        ret = muxer_write(&w->muxer, w->pkt, w->enc->time_base);
        w->run->outputs++;
    }
    return ret == AVERROR(EAGAIN) || ret == AVERROR_EOF ? 0 : ret;
}

static int write_all(Writer *w)
{
    int ret;

    w->frame = av_frame_alloc();
    w->pkt   = av_packet_alloc();
    w->par   = avcodec_parameters_alloc();
    if (!w->frame || !w->pkt || !w->par)
        return AVERROR(ENOMEM);
    if ((ret = av_dict_parse_string(&w->options, w->run->data, "=", ":", 0)) < 0 ||
        (ret = open_encoder(w)) < 0 || (ret = open_muxer(w)) < 0)
        return ret;

    for (int i = 0; i < FRAMES; i++)
        if ((ret = make_frame(w->frame, w->enc, i)) < 0 || (ret = encode(w, w->frame)) < 0)
            return ret;
    ret = encode(w, NULL);
    return ret < 0 ? ret : muxer_finish(&w->muxer);
}

void fuzz_writer(FuzzRun *run)
{
    Writer w = { run };

    if (fuzz_ok(run, write_all(&w)))
        fuzz_add_bytes(run, w.muxer.file.data, w.muxer.file.size);

    av_dict_free(&w.options);
    avcodec_free_context(&w.enc);
    avcodec_parameters_free(&w.par);
    muxer_free(&w.muxer);
    av_frame_free(&w.frame);
    av_packet_free(&w.pkt);
}
