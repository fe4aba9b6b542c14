/*
 * A get_buffer2() that gives no more than the API promises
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

#include "libavutil/imgutils.h"

#include "buffers.h"

#define RUBBISH 0xA5

static int alloc_plane(AVFrame *frame, int plane, size_t size)
{
    frame->buf[plane] = av_buffer_alloc(size);
    if (!frame->buf[plane])
        return AVERROR(ENOMEM);
    frame->data[plane] = frame->buf[plane]->data;
    memset(frame->data[plane], RUBBISH, size);
    return 0;
}

static int get_picture(AVCodecContext *avctx, AVFrame *frame)
{
    int width = frame->width, height = frame->height, align[AV_NUM_DATA_POINTERS];
    ptrdiff_t strides[4];
    size_t sizes[4];
    int ret;

    avcodec_align_dimensions2(avctx, &width, &height, align);
    ret = av_image_fill_linesizes(frame->linesize, frame->format, width);
    if (ret < 0)
        return ret;
    for (int i = 0; i < 4; i++)
        strides[i] = FFALIGN(frame->linesize[i], align[i]);
    ret = av_image_fill_plane_sizes(sizes, frame->format, height, strides);

    for (int i = 0; ret >= 0 && i < 4 && sizes[i]; i++) {
        ret = alloc_plane(frame, i, sizes[i]);
        if (ret >= 0 && strides[i]) {
            frame->data[i]    += sizes[i] - strides[i];
            frame->linesize[i] = -strides[i];
        }
    }
    return ret;
}

static int get_samples(AVFrame *frame)
{
    const int channels = frame->ch_layout.nb_channels;
    const int planes   = av_sample_fmt_is_planar(frame->format) ? channels : 1;
    int ret = av_samples_get_buffer_size(frame->linesize, channels, frame->nb_samples, frame->format, 0);

    for (int i = 0; ret >= 0 && i < planes; i++)
        ret = alloc_plane(frame, i, frame->linesize[0]);
    return FFMIN(ret, 0);
}

int awkward_get_buffer2(AVCodecContext *avctx, AVFrame *frame, int flags)
{
    int ret;

    if (!(avctx->codec->capabilities & AV_CODEC_CAP_DR1) ||
        frame->ch_layout.nb_channels > AV_NUM_DATA_POINTERS)
        return avcodec_default_get_buffer2(avctx, frame, flags);

    frame->extended_data = frame->data;
    ret = avctx->codec_type == AVMEDIA_TYPE_VIDEO ? get_picture(avctx, frame) : get_samples(frame);
    if (ret < 0)
        av_frame_unref(frame);
    return ret;
}
