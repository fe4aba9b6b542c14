/*
 * Measure a video decoder alone, on packets held in memory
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
 * usage: decode_rate FILE [THREADS [frame|slice]]
 * Prints two rates in Mpx/s: the decoder's, and that of filling the same
 * frame with plain stores. Each is the best of several passes.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavformat/avformat.h"
#include "libavutil/imgutils.h"
#include "libavutil/time.h"

#define MAX_PACKETS   1000
#define MIN_PASSES    5
#define MIN_TIME_US   1000000

static AVPacket *packets[MAX_PACKETS];
static int nb_packets;

static int check(int ret, const char *what)
{
    if (ret < 0) {
        fprintf(stderr, "%s: %s\n", what, av_err2str(ret));
        exit(1);
    }
    return ret;
}

static void *check_alloc(void *ptr)
{
    check(ptr ? 0 : AVERROR(ENOMEM), "Allocating");
    return ptr;
}

static void read_packets(AVFormatContext *input, int stream)
{
    while (nb_packets < MAX_PACKETS) {
        AVPacket *pkt = check_alloc(av_packet_alloc());
        int ret = av_read_frame(input, pkt);

        if (ret >= 0 && pkt->stream_index == stream)
            packets[nb_packets++] = pkt;
        else
            av_packet_free(&pkt);
        if (ret < 0)
            break;
    }
}

/* The passes return the number of pixels written. */
static int64_t decode_pass(AVCodecContext *dec, AVFrame *frame)
{
    int64_t pixels = 0;

    for (int i = 0; i <= nb_packets; i++) {
        check(avcodec_send_packet(dec, i < nb_packets ? packets[i] : NULL), "Decoding");
        while (avcodec_receive_frame(dec, frame) >= 0) {
            pixels += (int64_t)frame->width * frame->height;
            av_frame_unref(frame);
        }
    }
    avcodec_flush_buffers(dec);
    return pixels;
}

static int64_t fill_pass(AVCodecContext *dec, AVFrame *frame)
{
    int row_size = av_image_get_linesize(dec->pix_fmt, dec->width, 0);

    for (int i = 0; i < nb_packets; i++)
        for (int y = 0; y < frame->height; y++)
            memset(frame->data[0] + (ptrdiff_t)y * frame->linesize[0], i, row_size);
    return (int64_t)nb_packets * frame->width * frame->height;
}

static double best_rate(int64_t (*pass)(AVCodecContext *, AVFrame *),
                        AVCodecContext *dec, AVFrame *frame)
{
    int64_t end = av_gettime_relative() + MIN_TIME_US;
    double best = 0;

    for (int i = 0; i < MIN_PASSES || av_gettime_relative() < end; i++) {
        int64_t start   = av_gettime_relative();
        int64_t pixels  = pass(dec, frame);
        int64_t elapsed = av_gettime_relative() - start;

        best = FFMAX(best, (double)pixels / FFMAX(elapsed, 1));
    }
    return best;
}

int main(int argc, char **argv)
{
    AVFrame *frame = check_alloc(av_frame_alloc());
    AVFormatContext *input = NULL;
    const AVCodec *codec;
    AVCodecContext *dec;
    double decode_rate;
    int stream;

    if (argc < 2) {
        fprintf(stderr, "usage: %s FILE [THREADS [frame|slice]]\n", argv[0]);
        return 2;
    }
    check(avformat_open_input(&input, argv[1], NULL, NULL), argv[1]);
    stream = check(av_find_best_stream(input, AVMEDIA_TYPE_VIDEO, -1, -1, &codec, 0), argv[1]);
    read_packets(input, stream);

    dec = check_alloc(avcodec_alloc_context3(codec));
    check(avcodec_parameters_to_context(dec, input->streams[stream]->codecpar), argv[1]);
    dec->thread_count = argc > 2 ? strtol(argv[2], NULL, 10) : 1;
    if (argc > 3)
        dec->thread_type = strcmp(argv[3], "slice") ? FF_THREAD_FRAME : FF_THREAD_SLICE;
    check(avcodec_open2(dec, codec, NULL), "Opening the decoder");
    decode_rate = best_rate(decode_pass, dec, frame);

    frame->format = dec->pix_fmt;
    frame->width  = dec->width;
    frame->height = dec->height;
    check(av_frame_get_buffer(frame, 0), "Allocating");
    printf("%.1f %.1f\n", decode_rate, best_rate(fill_pass, dec, frame));

    for (int i = 0; i < nb_packets; i++)
        av_packet_free(&packets[i]);
    av_frame_free(&frame);
    avcodec_free_context(&dec);
    avformat_close_input(&input);
    return 0;
}
