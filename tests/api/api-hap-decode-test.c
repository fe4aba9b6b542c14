/*
 * Hap decoder tests at the library's interface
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

/**
 * @file
 * usage: api-hap-decode-test FILE...
 */

#include <stdio.h>
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavformat/avformat.h"
#include "libavutil/avassert.h"
#include "libavutil/imgutils.h"
#include "libavutil/pixdesc.h"

#define NB_CUTS 40

/* Bottom-up planes, full of a value that must not show through. */
static int get_flipped_buffer(AVCodecContext *dec, AVFrame *frame, int flags)
{
    int ret = avcodec_default_get_buffer2(dec, frame, flags);

    for (int i = 0; ret >= 0 && frame->data[i]; i++) {
        memset(frame->data[i], 0xA5, (size_t)frame->linesize[i] * frame->height);
        frame->data[i]    += (ptrdiff_t)frame->linesize[i] * (frame->height - 1);
        frame->linesize[i] = -frame->linesize[i];
    }
    return ret;
}

static AVCodecContext *open_decoder(const AVCodecParameters *par, const char *options)
{
    AVCodecContext *dec = avcodec_alloc_context3(avcodec_find_decoder(AV_CODEC_ID_HAP));
    AVDictionary *dict  = NULL;

    av_assert0(dec && avcodec_parameters_to_context(dec, par) >= 0);
    av_assert0(av_dict_parse_string(&dict, options, "=", ":", 0) >= 0);
    av_assert0(avcodec_open2(dec, NULL, &dict) >= 0 && !dict);
    return dec;
}

static int decode(AVCodecContext *dec, const AVPacket *pkt, AVFrame *frame)
{
    int ret = avcodec_send_packet(dec, pkt);

    return ret < 0 ? ret : avcodec_receive_frame(dec, frame);
}

static void expect_picture(AVCodecContext *dec, const AVPacket *pkt, const AVFrame *expected)
{
    AVFrame *frame = av_frame_alloc();

    av_assert0(frame && decode(dec, pkt, frame) >= 0);
    av_assert0(frame->format == expected->format && frame->flags & AV_FRAME_FLAG_KEY);
    av_assert0(frame->width == expected->width && frame->height == expected->height);
    for (int i = 0; i < av_pix_fmt_count_planes(frame->format); i++)
        for (ptrdiff_t y = 0; y < frame->height; y++)
            av_assert0(!memcmp(frame->data[i]    + y * frame->linesize[i],
                               expected->data[i] + y * expected->linesize[i],
                               av_image_get_linesize(frame->format, frame->width, i)));
    av_frame_free(&frame);
}

static void expect_cuts_to_fail(AVCodecContext *dec, const AVPacket *pkt)
{
    AVPacket *cut  = av_packet_clone(pkt);
    AVFrame *frame = av_frame_alloc();

    av_assert0(cut && frame);
    for (int i = 0; i < NB_CUTS; i++) {
        cut->size = i < NB_CUTS / 2 ? i + 1 : pkt->size - (NB_CUTS - i);
        if (cut->size > 0 && cut->size < pkt->size)
            av_assert0(decode(dec, cut, frame) == AVERROR_INVALIDDATA);
    }
    av_packet_free(&cut);
    av_frame_free(&frame);
}

static void test_file(const char *path, const char *options)
{
    AVFormatContext *input = NULL;
    AVPacket *pkt     = av_packet_alloc();
    AVFrame *expected = av_frame_alloc();
    AVCodecContext *plain, *awkward;
    AVCodecParameters *par;
    int nb_frames = 0;

    av_assert0(pkt && expected && avformat_open_input(&input, path, NULL, NULL) >= 0);
    par   = input->streams[0]->codecpar;
    plain = open_decoder(par, options);
    /* Programs that carry Hap in their own containers set no tag. */
    par->codec_tag = 0;
    awkward = open_decoder(par, options);
    awkward->get_buffer2 = get_flipped_buffer;

    for (; av_read_frame(input, pkt) >= 0; nb_frames++) {
        av_assert0(decode(plain, pkt, expected) >= 0);
        expect_cuts_to_fail(awkward, pkt);
        expect_picture(awkward, pkt, expected);
        avcodec_flush_buffers(awkward);
        expect_picture(awkward, pkt, expected);
        av_assert0(awkward->profile == plain->profile);
        av_packet_unref(pkt);
    }
    av_assert0(nb_frames > 0);

    avcodec_free_context(&plain);
    avcodec_free_context(&awkward);
    avformat_close_input(&input);
    av_packet_free(&pkt);
    av_frame_free(&expected);
}

int main(int argc, char **argv)
{
    av_assert0(argc > 1);
    av_log_set_level(AV_LOG_FATAL);
    for (int i = 1; i < argc; i++) {
        test_file(argv[i], "planar_float=0");
        test_file(argv[i], "planar_float=1:ideal=1");
    }
    return 0;
}
