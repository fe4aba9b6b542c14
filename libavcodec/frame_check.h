/*
 * Checking that a frame matches what its encoder was opened for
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
 * libavcodec passes any frame on to an encoder, which would read a smaller one
 * past its end. Some programs leave a frame's size, format or channel layout
 * unset, and mean the context's.
 */

#ifndef AVCODEC_FRAME_CHECK_H
#define AVCODEC_FRAME_CHECK_H

#include "libavutil/frame.h"
#include "libavutil/log.h"

#include "avcodec.h"

static inline int ff_check_frame_size(AVCodecContext *avctx, const AVFrame *frame)
{
    if ((!frame->width && !frame->height) || (frame->width == avctx->width && frame->height == avctx->height))
        return 0;
    av_log(avctx, AV_LOG_ERROR, "The size cannot change within a stream: frame %"PRId64" is %dx%d, not %dx%d. "
           "Scale every frame to the same size.\n",
           avctx->frame_num, frame->width, frame->height, avctx->width, avctx->height);
    return AVERROR(EINVAL);
}

static inline int ff_check_video_frame(AVCodecContext *avctx, const AVFrame *frame)
{
    if (frame->format < 0 || frame->format == avctx->pix_fmt)
        return ff_check_frame_size(avctx, frame);
    av_log(avctx, AV_LOG_ERROR, "The pixel format cannot change within a stream.\n");
    return AVERROR(EINVAL);
}

static inline int ff_check_audio_frame(AVCodecContext *avctx, const AVFrame *frame)
{
    const int nb_channels = frame->ch_layout.nb_channels;

    if ((frame->format < 0 || frame->format == avctx->sample_fmt) &&
        (!nb_channels || nb_channels == avctx->ch_layout.nb_channels))
        return 0;
    av_log(avctx, AV_LOG_ERROR, "The sample format and the number of channels cannot change within a stream.\n");
    return AVERROR(EINVAL);
}

#endif /* AVCODEC_FRAME_CHECK_H */
