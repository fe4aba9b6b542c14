/*
 * Time the Hap encoder alone, on a picture of which some blocks change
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
 * usage: encode_rate PICTURE PIXEL_FORMAT WIDTHxHEIGHT FRAMES PERCENT box|column|scattered OPTIONS
 *
 * PICTURE is one raw frame, and OPTIONS are the encoder's, as key=value:key=value.
 * Prints megapixels a second on one thread, and the percentage of that time
 * which the encoder spends outside the jobs that threads would share.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavutil/avassert.h"
#include "libavutil/file.h"
#include "libavutil/imgutils.h"
#include "libavutil/lfg.h"
#include "libavutil/opt.h"
#include "libavutil/parseutils.h"
#include "libavutil/pixdesc.h"
#include "libavutil/time.h"

static int64_t time_in_jobs;

static int timed_execute2(AVCodecContext *avctx, int (*job)(AVCodecContext *, void *, int, int),
                          void *arg, int *ret, int count)
{
    const int64_t start = av_gettime_relative();
    const int result    = avcodec_default_execute2(avctx, job, arg, ret, count);

    time_in_jobs += av_gettime_relative() - start;
    return result;
}

static AVFrame *read_picture(const char *path, const char *pix_fmt, const char *dimensions)
{
    AVFrame *frame = av_frame_alloc();
    uint8_t *bytes, *planes[4];
    int strides[4], needed;
    size_t size;

    av_assert0(frame && av_parse_video_size(&frame->width, &frame->height, dimensions) >= 0);
    frame->format     = av_get_pix_fmt(pix_fmt);
    frame->colorspace = AVCOL_SPC_BT709;
    av_assert0(av_frame_get_buffer(frame, 0) >= 0 && av_file_map(path, &bytes, &size, 0, NULL) >= 0);
    needed = av_image_fill_arrays(planes, strides, bytes, frame->format, frame->width, frame->height, 1);
    av_assert0(needed > 0 && needed <= size);
    av_image_copy2(frame->data, frame->linesize, planes, strides, frame->format, frame->width, frame->height);
    av_file_unmap(bytes, size);
    return frame;
}

/** A box has the picture's shape, and a column its height. x and y are shares of the sides, from 0 to 1. */
static int is_changing(const char *layout, double x, double y, double share, AVLFG *lfg)
{
    if (!strcmp(layout, "box"))
        return x * x < share && y * y < share;
    if (!strcmp(layout, "column"))
        return x < share;
    return av_lfg_get(lfg) % 100 < 100 * share;
}

/** Flip the lowest bit of each pixel's first component, which leaves the picture as hard as it was. */
static void change_blocks(AVFrame *frame, int percent, const char *layout, AVLFG *lfg)
{
    const int step = av_pix_fmt_desc_get(frame->format)->comp[0].step;
    const int row_blocks = frame->width / 4, nb_rows = frame->height / 4;

    for (int block_y = 0; block_y < nb_rows; block_y++)
        for (int block_x = 0; block_x < row_blocks; block_x++) {
            if (!is_changing(layout, (double)block_x / row_blocks, (double)block_y / nb_rows, percent / 100.0, lfg))
                continue;
            for (int i = 0; i < 16; i++)
                frame->data[0][(4 * block_y + i / 4) * frame->linesize[0] + (4 * block_x + i % 4) * step] ^= 1;
        }
}

int main(int argc, char **argv)
{
    AVCodecContext *enc = avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_HAP));
    AVPacket *pkt       = av_packet_alloc();
    int64_t total       = 0;
    int nb_frames;
    AVFrame *frame;
    AVLFG lfg;

    av_assert0(argc == 8 && enc && pkt);
    frame     = read_picture(argv[1], argv[2], argv[3]);
    nb_frames = strtol(argv[4], NULL, 10);
    av_lfg_init(&lfg, 1);

    enc->width     = frame->width;
    enc->height    = frame->height;
    enc->pix_fmt   = frame->format;
    enc->time_base = (AVRational){ 1, 30 };
    av_assert0(av_set_options_string(enc->priv_data, argv[7], "=", ":") >= 0 && avcodec_open2(enc, NULL, NULL) >= 0);
    enc->execute2 = timed_execute2;

    for (int n = 0; n < nb_frames; n++) {
        const int64_t start = av_gettime_relative();

        av_assert0(avcodec_send_frame(enc, frame) >= 0 && avcodec_receive_packet(enc, pkt) >= 0);
        av_packet_unref(pkt);
        total += av_gettime_relative() - start;
        change_blocks(frame, strtol(argv[5], NULL, 10), argv[6], &lfg);
    }
    printf("%.1f %.1f\n", (double)frame->width * frame->height * nb_frames / total,
           100.0 * (total - time_in_jobs) / total);

    av_frame_free(&frame);
    av_packet_free(&pkt);
    avcodec_free_context(&enc);
    return 0;
}
