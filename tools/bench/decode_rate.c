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
 * usage: decode_rate FILE [KEY=VALUE:...]
 * Prints the video decoder's rate in Mpx/s, on packets that are in memory.
 * It is the median of several passes. The keys are the decoder's options, and:
 *   cpuflags  as in ffmpeg
 *   passes    run exactly this many and print nothing, for counting instructions
 */

#include <stdio.h>
#include <stdlib.h>

#include "libavcodec/avcodec.h"
#include "libavformat/avformat.h"
#include "libavutil/cpu.h"
#include "libavutil/time.h"

#define MAX_PACKETS   1000
#define MIN_PASSES    3
#define MAX_PASSES    1000
#define MIN_TIME_US   500000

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

/* Returns the number of pixels decoded. */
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

static int compare_rates(const void *a, const void *b)
{
    return FFDIFFSIGN(*(const double *)a, *(const double *)b);
}

static double median_rate(AVCodecContext *dec, AVFrame *frame)
{
    static double rates[MAX_PASSES];
    int64_t end = av_gettime_relative() + MIN_TIME_US;
    int count   = 0;

    while (count < MIN_PASSES || (count < MAX_PASSES && av_gettime_relative() < end)) {
        int64_t start   = av_gettime_relative();
        int64_t pixels  = decode_pass(dec, frame);
        int64_t elapsed = av_gettime_relative() - start;

        rates[count++] = (double)pixels / FFMAX(elapsed, 1);
    }
    qsort(rates, count, sizeof(*rates), compare_rates);
    return rates[count / 2];
}

/* Removes the keys that are not the decoder's. Returns the number of passes, or 0. */
static int take_own_options(AVDictionary **options)
{
    const AVDictionaryEntry *entry;
    unsigned flags = av_get_cpu_flags();
    int passes     = 0;

    if ((entry = av_dict_get(*options, "cpuflags", NULL, 0))) {
        check(av_parse_cpu_caps(&flags, entry->value), entry->value);
        av_force_cpu_flags(flags);
    }
    if ((entry = av_dict_get(*options, "passes", NULL, 0)))
        passes = strtol(entry->value, NULL, 10);
    av_dict_set(options, "cpuflags", NULL, 0);
    av_dict_set(options, "passes", NULL, 0);
    return passes;
}

int main(int argc, char **argv)
{
    AVFormatContext *input = NULL;
    AVDictionary *options  = NULL;
    const AVCodec *codec;
    AVCodecContext *dec;
    AVFrame *frame;
    int stream, passes;

    if (argc < 2 || argc > 3) {
        fprintf(stderr, "usage: %s FILE [KEY=VALUE:...]\n", argv[0]);
        return 2;
    }
    check(av_dict_parse_string(&options, argv[2], "=", ":", 0), "Reading the options");
    passes = take_own_options(&options);
    check(avformat_open_input(&input, argv[1], NULL, NULL), argv[1]);
    stream = check(av_find_best_stream(input, AVMEDIA_TYPE_VIDEO, -1, -1, &codec, 0), argv[1]);
    read_packets(input, stream);

    frame = check_alloc(av_frame_alloc());
    dec   = check_alloc(avcodec_alloc_context3(codec));
    check(avcodec_parameters_to_context(dec, input->streams[stream]->codecpar), argv[1]);
    check(avcodec_open2(dec, codec, &options), "Opening the decoder");
    check(options ? AVERROR_OPTION_NOT_FOUND : 0, argv[argc - 1]);

    for (int i = 0; i < passes; i++)
        decode_pass(dec, frame);
    if (!passes)
        printf("%.1f\n", median_rate(dec, frame));

    for (int i = 0; i < nb_packets; i++)
        av_packet_free(&packets[i]);
    av_frame_free(&frame);
    avcodec_free_context(&dec);
    avformat_close_input(&input);
    return 0;
}
