/*
 * Decoding, for the fuzz targets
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

#include "libavutil/avassert.h"
#include "libavutil/imgutils.h"
#include "libavutil/pixdesc.h"

#include "buffers.h"
#include "decoder.h"
#include "packets.h"

static void add_picture(FuzzRun *run, const AVFrame *frame)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(frame->format);

    av_assert0((int64_t)frame->width * frame->height <= FUZZ_MAX_PIXELS);
    for (int plane = 0; plane < av_pix_fmt_count_planes(frame->format); plane++) {
        int size = av_image_get_linesize(frame->format, frame->width, plane);
        int rows = AV_CEIL_RSHIFT(frame->height, plane == 1 || plane == 2 ? desc->log2_chroma_h : 0);

        for (int y = 0; y < rows; y++)
            fuzz_add_bytes(run, frame->data[plane] + (ptrdiff_t)y * frame->linesize[plane], size);
    }
    if (desc->flags & AV_PIX_FMT_FLAG_PAL)
        fuzz_add_bytes(run, frame->data[1], AVPALETTE_SIZE);
}

static void add_samples(FuzzRun *run, const AVFrame *frame)
{
    const int channels = frame->ch_layout.nb_channels;
    const int planes   = av_sample_fmt_is_planar(frame->format) ? channels : 1;

    for (int i = 0; i < planes; i++)
        fuzz_add_bytes(run, frame->extended_data[i],
                       frame->nb_samples * (channels / planes) * av_get_bytes_per_sample(frame->format));
}

static void receive_frames(FuzzDecoder *dec)
{
    FuzzRun *run = dec->run;
    int ret;

    while ((ret = avcodec_receive_frame(dec->avctx, dec->frame)) != AVERROR(EAGAIN) && ret != AVERROR_EOF) {
        if (!fuzz_ok(run, ret))
            continue;
        if (dec->avctx->codec_type == AVMEDIA_TYPE_VIDEO)
            add_picture(run, dec->frame);
        else
            add_samples(run, dec->frame);
        run->errors += !!dec->frame->decode_error_flags;
        run->outputs++;

        /* Holding a frame keeps the decoder from painting in place. */
        av_frame_unref(dec->held);
        if ((run->settings[SETTING_FLAGS] & FLAG_HOLD_FRAMES) ^ run->awkward)
            av_frame_move_ref(dec->held, dec->frame);
        av_frame_unref(dec->frame);
    }
}

static int configure(AVCodecContext *avctx, const FuzzRun *run, const AVCodecParameters *par)
{
    const int threads = run->settings[SETTING_THREADS];

    avctx->max_pixels  = FUZZ_MAX_PIXELS;
    avctx->max_samples = 1 << 20;
    if (run->settings[SETTING_FLAGS] & FLAG_EXPLODE)
        avctx->err_recognition |= AV_EF_EXPLODE;
    if (run->awkward)
        avctx->get_buffer2 = awkward_get_buffer2;

    /* Threads are slow to start, so few inputs get them. */
    if (run->awkward && threads >= 0xF8) {
        avctx->thread_count = 2 + (threads & 1);
        avctx->thread_type  = threads & 2 ? FF_THREAD_FRAME : FF_THREAD_SLICE;
    }
    return avcodec_parameters_to_context(avctx, par);
}

void decoder_open(FuzzDecoder *dec, FuzzRun *run, const AVCodecParameters *par)
{
    const AVCodec *codec  = avcodec_find_decoder(par->codec_id);
    AVDictionary *options = NULL;

    *dec = (FuzzDecoder){ run };
    if (!codec)
        return;
    dec->avctx = avcodec_alloc_context3(codec);
    dec->frame = av_frame_alloc();
    dec->held  = av_frame_alloc();

    if (!fuzz_ok(run, dec->avctx && dec->frame && dec->held ? 0 : AVERROR(ENOMEM)) ||
        !fuzz_ok(run, configure(dec->avctx, run, par)) ||
        !fuzz_ok(run, fuzz_pick_options(run, codec->priv_class, &options)) ||
        !fuzz_ok(run, avcodec_open2(dec->avctx, codec, &options)))
        avcodec_free_context(&dec->avctx);
    av_dict_free(&options);
}

void decoder_send(FuzzDecoder *dec, const AVPacket *pkt)
{
    int ret;

    if (!dec->avctx)
        return;
    do {
        ret = avcodec_send_packet(dec->avctx, pkt);
        fuzz_ok(dec->run, ret);
        receive_frames(dec);
    } while (ret == AVERROR(EAGAIN));

    /* With frame threads the size shows late, and both runs must stop at the same packet. */
    if (pkt && !(dec->avctx->codec->capabilities & AV_CODEC_CAP_FRAME_THREADS))
        dec->run->work_left -= FFMIN((int64_t)dec->avctx->width * dec->avctx->height, FUZZ_MAX_PIXELS);
    else if (pkt)
        dec->run->work_left -= FUZZ_MAX_PIXELS / 2;
}

void decoder_flush(FuzzDecoder *dec)
{
    decoder_send(dec, NULL);
    if (dec->avctx)
        avcodec_flush_buffers(dec->avctx);
}

void decoder_close(FuzzDecoder *dec)
{
    decoder_send(dec, NULL);
    avcodec_free_context(&dec->avctx);
    av_frame_free(&dec->frame);
    av_frame_free(&dec->held);
}

void fuzz_decoder(FuzzRun *run)
{
    const AVCodec *codec   = avcodec_find_decoder_by_name(run->target->decoder);
    AVCodecParameters *par = avcodec_parameters_alloc();
    AVPacket *pkt          = av_packet_alloc();
    PacketReader reader;
    FuzzDecoder dec;

    av_assert0(codec);
    if (fuzz_ok(run, par && pkt ? 0 : AVERROR(ENOMEM)) &&
        fuzz_ok(run, packets_read_header(&reader, run->data, run->size, par))) {
        par->codec_type = codec->type;
        par->codec_id   = codec->id;
        decoder_open(&dec, run, par);
        while (run->work_left > 0 && fuzz_ok(run, packets_read(&reader, pkt))) {
            if (reader.flush_first)
                decoder_flush(&dec);
            decoder_send(&dec, pkt);
        }
        decoder_close(&dec);
    }
    avcodec_parameters_free(&par);
    av_packet_free(&pkt);
}
