/*
 * The speed of the RPZA encoder alone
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
 * usage: rpza_encode_rate CLIP PIXEL_FORMAT WIDTHxHEIGHT OPTIONS CPU_FLAGS
 *
 * CLIP is raw frames, OPTIONS are the encoder's as key=value:key=value, and CPU_FLAGS are as for ffmpeg.
 * Prints megapixels for each second of CPU time, on one thread.
 */

#include <stdio.h>
#include <time.h>

#include "libavcodec/avcodec.h"
#include "libavutil/avassert.h"
#include "libavutil/cpu.h"
#include "libavutil/imgutils.h"
#include "libavutil/opt.h"
#include "libavutil/parseutils.h"
#include "libavutil/pixdesc.h"

int main(int argc, char **argv)
{
    AVCodecContext *enc = avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_RPZA));
    AVPacket *pkt       = av_packet_alloc();
    AVFrame *frame      = av_frame_alloc();
    unsigned cpu_flags  = av_get_cpu_flags();
    clock_t total       = 0;
    FILE *clip;
    int size;

    av_assert0(argc == 6 && enc && pkt && frame && av_parse_cpu_caps(&cpu_flags, argv[5]) >= 0);
    av_force_cpu_flags(cpu_flags);
    av_log_set_level(AV_LOG_WARNING);
    av_assert0(av_parse_video_size(&frame->width, &frame->height, argv[3]) >= 0);
    enc->width     = frame->width;
    enc->height    = frame->height;
    enc->pix_fmt   = av_get_pix_fmt(argv[2]);
    enc->time_base = (AVRational){ 1, 15 };
    av_assert0(av_set_options_string(enc->priv_data, argv[4], "=", ":") >= 0 && avcodec_open2(enc, NULL, NULL) >= 0);

    frame->format = enc->pix_fmt;
    size          = av_image_get_buffer_size(frame->format, frame->width, frame->height, 1);
    frame->buf[0] = av_buffer_alloc(size);
    clip          = fopen(argv[1], "rb");
    av_assert0(clip && frame->buf[0]);
    av_image_fill_arrays(frame->data, frame->linesize, frame->buf[0]->data, frame->format,
                         frame->width, frame->height, 1);

    for (frame->pts = 0; fread(frame->data[0], size, 1, clip); frame->pts++) {
        const clock_t start = clock();

        av_assert0(avcodec_send_frame(enc, frame) >= 0 && avcodec_receive_packet(enc, pkt) >= 0);
        av_packet_unref(pkt);
        total += clock() - start;
    }
    printf("%.1f\n", 1e-6 * frame->width * frame->height * (double)frame->pts * CLOCKS_PER_SEC / (double)total);

    fclose(clip);
    av_frame_free(&frame);
    av_packet_free(&pkt);
    avcodec_free_context(&enc);
    return 0;
}
