/*
 * Time libsnappy and the thorough packer on a Hap frame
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
 * usage: snappy_rate FRAME WIDTHxHEIGHT [pack]
 * FRAME is a packet with one texture in one Snappy stream. Prints the median
 * CPU microseconds that libsnappy takes to unpack it. With "pack", those that
 * libsnappy and hap_repack=effort=best take to pack it again follow.
 */

#include <snappy-c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "libavcodec/bsf.h"
#include "libavutil/file.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavutil/parseutils.h"

#define PASSES 9

typedef struct Job {
    AVPacket *frame, *output;
    AVBSFContext *repack;
    const char *stream;
    size_t stream_size, texture_size;
    char *texture, *packed;
} Job;

static void require(int condition, const char *message)
{
    if (!condition) {
        fprintf(stderr, "snappy_rate: %s\n", message);
        exit(1);
    }
}

static int unpack(Job *job)
{
    return snappy_uncompress(job->stream, job->stream_size, job->texture, &job->texture_size) == SNAPPY_OK;
}

static int pack_with_libsnappy(Job *job)
{
    size_t room = snappy_max_compressed_length(job->texture_size);

    return snappy_compress(job->texture, job->texture_size, job->packed, &room) == SNAPPY_OK;
}

static int pack_thoroughly(Job *job)
{
    av_packet_unref(job->output);
    return av_packet_ref(job->output, job->frame) >= 0 && av_bsf_send_packet(job->repack, job->output) >= 0 &&
           av_bsf_receive_packet(job->repack, job->output) >= 0;
}

static int compare_times(const void *a, const void *b)
{
    return FFDIFFSIGN(*(const double *)a, *(const double *)b);
}

static double microseconds(int (*step)(Job *), Job *job, int repeats)
{
    double times[PASSES];

    for (int pass = 0; pass < PASSES; pass++) {
        clock_t start = clock();

        for (int i = 0; i < repeats; i++)
            require(step(job), "a pass failed");
        times[pass] = 1e6 * (double)(clock() - start) / CLOCKS_PER_SEC / repeats;
    }
    qsort(times, PASSES, sizeof(*times), compare_times);
    return times[PASSES / 2];
}

int main(int argc, char **argv)
{
    Job job = { .frame = av_packet_alloc(), .output = av_packet_alloc() };
    int header_size;
    uint8_t *file;
    size_t size;

    require(argc >= 3, "usage: snappy_rate FRAME WIDTHxHEIGHT [pack]");
    require(av_file_map(argv[1], &file, &size, 0, NULL) >= 0 && size > 8 && file[3] >> 4 == 0xB,
            "the frame is not one Snappy stream");
    require(job.frame && job.output && av_new_packet(job.frame, (int)size) >= 0, "out of memory");
    memcpy(job.frame->data, file, size);

    header_size     = AV_RL24(file) ? 4 : 8;
    job.stream      = (const char *)job.frame->data + header_size;
    job.stream_size = size - header_size;
    require(snappy_uncompressed_length(job.stream, job.stream_size, &job.texture_size) == SNAPPY_OK, "bad Snappy data");
    job.texture = av_malloc(job.texture_size);
    job.packed  = av_malloc(snappy_max_compressed_length(job.texture_size));
    require(job.texture && job.packed, "out of memory");
    printf("%.1f", microseconds(unpack, &job, 8));

    if (argc > 3) {
        require(av_bsf_list_parse_str("hap_repack=effort=best:threads=1", &job.repack) >= 0, "no hap_repack");
        job.repack->par_in->codec_id = AV_CODEC_ID_HAP;
        require(av_parse_video_size(&job.repack->par_in->width, &job.repack->par_in->height, argv[2]) >= 0 &&
                av_bsf_init(job.repack) >= 0, "bad size");
        printf(" %.1f", microseconds(pack_with_libsnappy, &job, 1));
        printf(" %.1f", microseconds(pack_thoroughly, &job, 1));
    }
    printf("\n");
    return 0;
}
