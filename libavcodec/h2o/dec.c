/*
 * Access Software H2O video decoder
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
#include "libavutil/opt.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/decode.h"
#include "libavcodec/huge_pages.h"

#include "canvas.h"

typedef struct H2ODecContext {
    const AVClass *class;
    AVFrame *shown; ///< given out again for as long as the canvas does not change
    int was_flushed;
    H2OCanvas canvas;
} H2ODecContext;

static av_cold int h2o_decode_init(AVCodecContext *avctx)
{
    H2ODecContext *s = avctx->priv_data;

    avctx->pix_fmt           = AV_PIX_FMT_PAL8;
    s->canvas.logctx         = avctx;
    s->canvas.initial_width  = avctx->width;
    s->canvas.initial_height = avctx->height;
    s->canvas.max_pixels     = avctx->max_pixels;
    if (s->canvas.forced_dialect == H2O_DIALECT_AUTO)
        s->canvas.forced_dialect = h2o_extradata_dialect(avctx->extradata, avctx->extradata_size);

    s->shown = av_frame_alloc();
    if (!s->shown)
        return AVERROR(ENOMEM);
    return ff_h2o_canvas_init(&s->canvas);
}

static int show_canvas(AVCodecContext *avctx)
{
    H2ODecContext *s = avctx->priv_data;
    const H2OPlane *picture = &s->canvas.picture;
    int ret;

    if (!s->canvas.changed)
        return ff_reget_buffer(avctx, s->shown, FF_REGET_BUFFER_FLAG_READONLY);

    av_frame_unref(s->shown);
    if ((ret = ff_set_dimensions(avctx, picture->width, picture->height)) < 0 ||
        (ret = ff_get_buffer(avctx, s->shown, AV_GET_BUFFER_FLAG_REF)) < 0)
        return ret;
    av_image_copy_plane(s->shown->data[0], s->shown->linesize[0], picture->data, picture->stride,
                        picture->width, picture->height);
    memcpy(s->shown->data[1], s->canvas.palette, AVPALETTE_SIZE);
    s->canvas.changed = 0;
    return 0;
}

static int h2o_decode_frame(AVCodecContext *avctx, AVFrame *frame, int *got_frame, AVPacket *pkt)
{
    H2ODecContext *s = avctx->priv_data;
    const int is_key = pkt->flags & AV_PKT_FLAG_KEY;
    H2OPacket packet;
    int ret;

    /* After a flush, a key frame means a seek. Any other frame continues the picture. */
    if (s->was_flushed && is_key)
        ff_h2o_canvas_reset(&s->canvas);
    s->was_flushed = 0;

    if ((ret = ff_h2o_split_packet(avctx, &packet, pkt->data, pkt->size)) < 0 ||
        (ret = ff_h2o_canvas_apply(&s->canvas, &packet, pkt->pos)) < 0)
        return ret;
    if (s->canvas.frame_is_damaged && avctx->err_recognition & AV_EF_EXPLODE)
        return AVERROR_INVALIDDATA;
    if (pkt->flags & AV_PKT_FLAG_DISCARD || avctx->skip_frame >= (is_key ? AVDISCARD_ALL : AVDISCARD_NONINTRA))
        return pkt->size;

    if ((ret = show_canvas(avctx)) < 0 || (ret = av_frame_ref(frame, s->shown)) < 0)
        return ret;
    frame->pict_type = is_key ? AV_PICTURE_TYPE_I : AV_PICTURE_TYPE_P;
    frame->flags     = is_key ? AV_FRAME_FLAG_KEY : 0;
    if (s->canvas.frame_is_damaged)
        frame->decode_error_flags |= FF_DECODE_ERROR_INVALID_BITSTREAM;

    *got_frame = 1;
    return pkt->size;
}

static void h2o_decode_flush(AVCodecContext *avctx)
{
    H2ODecContext *s = avctx->priv_data;

    av_frame_unref(s->shown);
    s->canvas.changed = 1;
    s->was_flushed    = 1;
}

static av_cold int h2o_decode_close(AVCodecContext *avctx)
{
    H2ODecContext *s = avctx->priv_data;

    av_frame_free(&s->shown);
    ff_h2o_canvas_free(&s->canvas);
    return 0;
}

static const AVOption h2o_options[] = {
    H2O_DIALECT_OPTIONS(offsetof(H2ODecContext, canvas.forced_dialect),
                        AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_DECODING_PARAM),
    { NULL },
};

static const AVClass h2o_decoder_class = {
    .class_name = "H2O decoder",
    .item_name  = av_default_item_name,
    .option     = h2o_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFCodec ff_h2o_decoder = {
    .p.name         = "h2o",
    CODEC_LONG_NAME("Access Software H2O video"),
    .p.type         = AVMEDIA_TYPE_VIDEO,
    .p.id           = AV_CODEC_ID_H2O,
    .p.capabilities = AV_CODEC_CAP_DR1,
    .p.priv_class   = &h2o_decoder_class,
    .priv_data_size = sizeof(H2ODecContext),
    .init           = h2o_decode_init,
    FF_CODEC_DECODE_CB(h2o_decode_frame),
    .flush          = h2o_decode_flush,
    .close          = h2o_decode_close,
    .caps_internal  = FF_CODEC_CAP_INIT_CLEANUP | FF_CODEC_CAP_HUGE_PAGES,
};
