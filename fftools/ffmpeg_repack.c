/*
 * Changing a pixel format without changing the colours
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

#include "config.h"

#include "libavutil/macros.h"
#include "libavutil/opt.h"
#include "libavutil/pixdesc.h"

#include "libavcodec/avcodec.h"

#include "libswscale/swscale.h"

#include "ffmpeg_repack.h"
#include "ffmpeg_upstream.h"

void repacker_uninit(Repacker *r)
{
#if CONFIG_SWSCALE
    sws_freeContext(r->sws);
#endif
    *r = (Repacker){ 0 };
}

#if CONFIG_SWSCALE
static enum AVPixelFormat choose_format(const AVPixFmtDescriptor *desc, const enum AVPixelFormat *formats)
{
    const int has_alpha = !!(desc->flags & AV_PIX_FMT_FLAG_ALPHA);
    enum AVPixelFormat like = av_pix_fmt_desc_get_id(desc);

    if (!pix_fmt_is_finer_than_rgba(like))
        return AV_PIX_FMT_RGBA;
    /* The scaler converts among floating-point formats through 16 bits at best, and wrongly from gray. */
    if (desc->flags & AV_PIX_FMT_FLAG_FLOAT && desc->nb_components < 3)
        like = has_alpha ? AV_PIX_FMT_YA16 : AV_PIX_FMT_GRAY16;
    return avcodec_find_best_pix_fmt_of_list(formats, like, has_alpha, NULL);
}

static int init_scaler(Repacker *r, const AVFrame *src, enum AVPixelFormat format)
{
    const int is_full_range = src->color_range == AVCOL_RANGE_JPEG;
    const struct {
        const char *name;
        int64_t value;
    } options[] = {
        { "srcw", src->width }, { "srch", src->height }, { "src_range", is_full_range }, { "src_format", src->format },
        { "dstw", src->width }, { "dsth", src->height }, { "dst_range", is_full_range }, { "dst_format", format },
        { "sws_flags", SWS_BICUBIC | SWS_ACCURATE_RND | SWS_BITEXACT },
    };
    int ret = 0;

    repacker_uninit(r);
    *r = (Repacker){ sws_alloc_context(), src->format, src->color_range, src->width, src->height };
    if (!r->sws)
        return AVERROR(ENOMEM);
    for (int i = 0; i < FF_ARRAY_ELEMS(options) && ret >= 0; i++)
        ret = av_opt_set_int(r->sws, options[i].name, options[i].value, 0);
    if (ret < 0 || (ret = sws_init_context(r->sws, NULL, NULL)) < 0)
        repacker_uninit(r);
    return ret;
}

static int is_set_up_for(const Repacker *r, const AVFrame *frame)
{
    return r->sws && r->format == frame->format && r->range == frame->color_range &&
           r->width == frame->width && r->height == frame->height;
}

int repack_frame(Repacker *r, AVFrame *frame, const enum AVPixelFormat *formats)
{
    const AVPixFmtDescriptor *from = av_pix_fmt_desc_get(frame->format);
    const enum AVPixelFormat format = choose_format(from, formats);
    const AVPixFmtDescriptor *to   = av_pix_fmt_desc_get(format);
    AVFrame *copy;
    int ret;

    if (!is_set_up_for(r, frame) && (ret = init_scaler(r, frame, format)) < 0)
        return ret;
    if (!(copy = av_frame_alloc()))
        return AVERROR(ENOMEM);
    copy->format = format;
    copy->width  = frame->width;
    copy->height = frame->height;

    if ((ret = av_frame_copy_props(copy, frame)) >= 0 && (ret = sws_scale_frame(r->sws, copy, frame)) >= 0) {
        /* The scaler centres the chroma that it resamples. */
        if (from->log2_chroma_w != to->log2_chroma_w || from->log2_chroma_h != to->log2_chroma_h)
            copy->chroma_location = AVCHROMA_LOC_CENTER;
        av_frame_unref(frame);
        av_frame_move_ref(frame, copy);
    }
    av_frame_free(&copy);
    return ret;
}
#else
/* A graph without a scaler delivers only the formats that it was asked for. */
int repack_frame(Repacker *r, AVFrame *frame, const enum AVPixelFormat *formats)
{
    return AVERROR_BUG;
}
#endif
