/*
 * Time the ways from a Hap packet to a Vulkan frame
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
 * usage: upload_cost FILE [DEVICE]
 * Prints the median CPU microseconds of the calling thread for the file's first frame: with the hwaccel,
 * with decoding on the CPU and an upload as hwupload makes it, and with that decoding alone. A software
 * device's own threads are thus left out. The bytes that the first two ways upload follow.
 */

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "libavcodec/avcodec.h"
#include "libavcodec/hap_texture.h"
#include "libavformat/avformat.h"
#include "libavutil/hwcontext.h"
#include "libavutil/imgutils.h"

#define PASSES 25

enum { HWACCEL, DECODE_AND_UPLOAD, DECODE, NB_WAYS };

static void require(int condition, const char *message)
{
    if (!condition) {
        fprintf(stderr, "upload_cost: %s\n", message);
        exit(1);
    }
}

static double thread_microseconds(void)
{
    struct timespec now;

    require(!clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now), "there is no clock for threads");
    return 1e6 * (double)now.tv_sec + 1e-3 * (double)now.tv_nsec;
}

static AVCodecContext *open_decoder(const AVCodecParameters *par, AVBufferRef *device)
{
    AVCodecContext *dec = avcodec_alloc_context3(avcodec_find_decoder(par->codec_id));

    require(dec && avcodec_parameters_to_context(dec, par) >= 0, "out of memory");
    dec->hw_device_ctx = device ? av_buffer_ref(device) : NULL;
    require(avcodec_open2(dec, NULL, NULL) >= 0, "cannot open the decoder");
    return dec;
}

static void decode(AVCodecContext *dec, const AVPacket *pkt, AVFrame *frame)
{
    require(avcodec_send_packet(dec, pkt) >= 0 && avcodec_receive_frame(dec, frame) >= 0, "decoding failed");
}

static int compare_times(const void *a, const void *b)
{
    return FFDIFFSIGN(*(const double *)a, *(const double *)b);
}

static size_t texture_bytes(const AVPacket *pkt, const AVCodecParameters *par)
{
    AVHapFrame *frame = av_hap_frame_alloc();
    size_t size       = 0;

    require(frame && av_hap_frame_parse(frame, pkt, par->width, par->height, NULL) >= 0, "the frame is not Hap");
    for (int t = 0; t < frame->nb_textures; t++)
        size += frame->textures[t]->size;
    av_hap_frame_free(&frame);
    return size;
}

int main(int argc, char **argv)
{
    AVFrame *decoded = av_frame_alloc(), *on_device = av_frame_alloc(), *downloaded = av_frame_alloc();
    AVPacket *pkt    = av_packet_alloc();
    AVFormatContext *input = NULL;
    double times[NB_WAYS][PASSES];
    const AVCodecParameters *par;
    AVCodecContext *gpu, *cpu;
    AVBufferRef *device;

    require(argc > 1, "usage: upload_cost FILE [DEVICE]");
    require(decoded && on_device && downloaded && pkt, "out of memory");
    require(avformat_open_input(&input, argv[1], NULL, NULL) >= 0 && av_read_frame(input, pkt) >= 0, "cannot read");
    require(av_hwdevice_ctx_create(&device, AV_HWDEVICE_TYPE_VULKAN, argv[2], NULL, 0) >= 0, "there is no device");
    par = input->streams[pkt->stream_index]->codecpar;
    gpu = open_decoder(par, device);
    cpu = open_decoder(par, NULL);

    for (int pass = 0; pass < PASSES; pass++) {
        double start = thread_microseconds();

        decode(gpu, pkt, on_device);
        times[HWACCEL][pass] = thread_microseconds() - start;
        require(on_device->format == AV_PIX_FMT_VULKAN, "the hwaccel was not used");
        /* The download waits for the device, which must be idle while the other way is timed. */
        require(av_hwframe_transfer_data(downloaded, on_device, 0) >= 0, "the download failed");

        start = thread_microseconds();
        decode(cpu, pkt, decoded);
        times[DECODE][pass] = thread_microseconds() - start;
        require(av_hwframe_transfer_data(on_device, decoded, 0) >= 0, "the upload failed");
        times[DECODE_AND_UPLOAD][pass] = thread_microseconds() - start;
    }
    for (int way = 0; way < NB_WAYS; way++) {
        qsort(times[way], PASSES, sizeof(times[way][0]), compare_times);
        printf("%.0f ", times[way][PASSES / 2]);
    }
    printf("%zu %d\n", texture_bytes(pkt, par), av_image_get_buffer_size(decoded->format, par->width, par->height, 1));
    return 0;
}
