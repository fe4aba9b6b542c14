/*
 * Times the Hap encoder alone, or etcpak's BC1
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
 * usage: hap_encode_rate PICTURE WIDTHxHEIGHT PASSES KEY=VALUE:... [CPUFLAGS]
 *        hap_encode_rate PICTURE WIDTHxHEIGHT PASSES etcpak LIBRARY
 * PICTURE is raw rgba, and each pass encodes it once on one thread. Prints the
 * median rate in Mpx/s. For etcpak, the PSNR on an ideal GPU follows; LIBRARY is
 * a shared object, and the width has to be a multiple of 8 and the height of 4.
 */

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavutil/cpu.h"
#include "libavutil/mem.h"
#include "libavutil/parseutils.h"
#include "libavutil/time.h"

/* By its own path, since a stock build's tree lacks it. */
#include "../../tests/api/gpu_model.h"

#define MAX_PASSES 1000
#define ETCPAK_BC1 "_Z11CompressBc1PKjPmjm" // CompressBc1()

typedef struct Job {
    AVFrame *frame;
    AVCodecContext *encoder;
    AVPacket *packet;
    void (*etcpak)(const void *rgba, void *blocks, uint32_t nb_blocks, size_t width);
    uint8_t *blocks;
} Job;

static void require(int condition, const char *message)
{
    if (!condition) {
        fprintf(stderr, "hap_encode_rate: %s\n", message);
        exit(1);
    }
}

static AVFrame *read_frame(const char *path, const char *size)
{
    AVFrame *frame = av_frame_alloc();
    FILE *file     = fopen(path, "rb");

    require(frame && file, "cannot open the picture");
    frame->format = AV_PIX_FMT_RGBA;
    require(av_parse_video_size(&frame->width, &frame->height, size) >= 0 && av_frame_get_buffer(frame, 32) >= 0,
            "the size is not valid");
    for (int y = 0; y < frame->height; y++)
        require(fread(frame->data[0] + (size_t)y * frame->linesize[0], 4, frame->width, file) == frame->width,
                "the picture is too short");
    fclose(file);
    return frame;
}

static void open_encoder(Job *job, const char *options, const char *cpu_flags)
{
    AVDictionary *dict = NULL;
    unsigned flags     = av_get_cpu_flags();

    require(!cpu_flags || av_parse_cpu_caps(&flags, cpu_flags) >= 0, "the CPU flags are not valid");
    av_force_cpu_flags(flags);
    job->encoder = avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_HAP));
    job->packet  = av_packet_alloc();
    require(job->encoder && job->packet, "out of memory");
    job->encoder->width     = job->frame->width;
    job->encoder->height    = job->frame->height;
    job->encoder->pix_fmt   = AV_PIX_FMT_RGBA;
    job->encoder->time_base = (AVRational){ 1, 25 };
    require(av_dict_parse_string(&dict, options, "=", ":", 0) >= 0 &&
            avcodec_open2(job->encoder, NULL, &dict) >= 0 && !dict, "the encoder refuses the options");
}

static void open_etcpak(Job *job, const char *path)
{
    /* Lazily, so that its other formats need not be linked in. */
    void *library = dlopen(path, RTLD_LAZY);

    job->etcpak = library ? dlsym(library, ETCPAK_BC1) : NULL;
    require(job->etcpak != NULL, dlerror());
    require(job->frame->width % 8 == 0 && job->frame->height % 4 == 0, "etcpak does not take this size");
    job->blocks = av_calloc(job->frame->width / 2, job->frame->height);
    require(job->blocks != NULL, "out of memory");
}

static int64_t time_pass(Job *job)
{
    const int64_t start = av_gettime_relative();
    AVFrame *frame      = job->frame;

    if (job->etcpak) {
        job->etcpak(frame->data[0], job->blocks, frame->width * frame->height / 16, frame->width);
    } else {
        require(avcodec_send_frame(job->encoder, frame) >= 0 && avcodec_receive_packet(job->encoder, job->packet) >= 0,
                "encoding failed");
        av_packet_unref(job->packet);
    }
    return av_gettime_relative() - start;
}

static double score_etcpak(const Job *job)
{
    const size_t nb_values = (size_t)4 * job->frame->width * job->frame->height;
    uint8_t *shown = av_memdup(job->frame->data[0], nb_values);
    double squares = 0;

    require(shown != NULL, "out of memory");
    gpu_show_texture(shown, job->frame->width, job->frame->height, job->blocks, GPU_BC1, GPU_IDEAL);
    for (size_t i = 0; i < nb_values; i++)
        squares += (shown[i] - job->frame->data[0][i]) * (shown[i] - job->frame->data[0][i]);
    av_free(shown);
    return psnr_of_sum(squares, 0.75 * (double)nb_values);
}

static int compare_times(const void *a, const void *b)
{
    return FFDIFFSIGN(*(const int64_t *)a, *(const int64_t *)b);
}

int main(int argc, char **argv)
{
    static int64_t times[MAX_PASSES];
    Job job = { 0 };
    long passes;

    require(argc == 5 || argc == 6, "usage: hap_encode_rate PICTURE WIDTHxHEIGHT PASSES OPTIONS [CPUFLAGS]");
    av_log_set_level(AV_LOG_WARNING);
    job.frame = read_frame(argv[1], argv[2]);
    passes    = strtol(argv[3], NULL, 10);
    require(passes >= 1 && passes <= MAX_PASSES, "the number of passes is not valid");
    if (argc == 6 && !strcmp(argv[4], "etcpak"))
        open_etcpak(&job, argv[5]);
    else
        open_encoder(&job, argv[4], argv[5]);

    for (int i = 0; i < passes; i++)
        times[i] = time_pass(&job);
    qsort(times, passes, sizeof(*times), compare_times);
    printf("%.2f", (double)job.frame->width * job.frame->height / (double)FFMAX(times[passes / 2], 1));
    if (job.etcpak)
        printf(" %.4f", score_etcpak(&job));
    printf("\n");

    av_free(job.blocks);
    av_packet_free(&job.packet);
    avcodec_free_context(&job.encoder);
    av_frame_free(&job.frame);
    return 0;
}
