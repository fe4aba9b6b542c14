/*
 * OggUVS encoder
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
#include "libavutil/mem.h"
#include "libavutil/opt.h"
#include "libavutil/pixdesc.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/encode.h"
#include "libavcodec/frame_check.h"
#include "libavcodec/quintet_compat.h"

#include "header.h"
#include "planes.h"

/** With this many ticks a second or more, a time base is not taken for the frame rate. */
#define MIN_CLOCK_RATE 1000

typedef struct UVSEncContext {
    const AVClass *class;
    int revision;

    UVSHeader header;
    UVSPlanes planes;
    int warned_of_fields;
} UVSEncContext;

static av_cold int set_fields(AVCodecContext *avctx, UVSHeader *h)
{
    if (avctx->field_order == AV_FIELD_BB || avctx->field_order == AV_FIELD_BT) {
        av_log(avctx, AV_LOG_ERROR, "UVS cannot hold bottom field first video. "
               "Convert it with -vf fieldorder=tff, or store whole frames with -vf setfield=prog\n");
        return AVERROR(EINVAL);
    }
    h->nb_fields = avctx->field_order == AV_FIELD_TT || avctx->field_order == AV_FIELD_TB ? 2 : 1;
    return 0;
}

static av_cold void set_aspect(AVCodecContext *avctx, UVSHeader *h)
{
    AVRational aspect = avctx->sample_aspect_ratio;

    if (aspect.num > 0 && aspect.den > 0 &&
        !av_reduce(&h->aspect.num, &h->aspect.den, aspect.num, aspect.den, UINT16_MAX))
        av_log(avctx, AV_LOG_WARNING, "UVS cannot hold the pixel aspect ratio %d:%d; storing %d:%d\n",
               aspect.num, aspect.den, h->aspect.num, h->aspect.den);
}

/** Leave the rate to the timestamps, in ticks that can also mark the middle of a frame. */
static av_cold void set_variable_rate(UVSHeader *h, AVRational time_base)
{
    int64_t ticks = time_base.den;

    if (time_base.num % h->nb_fields)
        ticks *= h->nb_fields;
    h->field_rate = av_make_q(0, 1);
    h->timebase   = FFMIN(ticks, INT_MAX);
}

static av_cold int set_rate(AVCodecContext *avctx, UVSHeader *h)
{
    AVRational tick_rate = av_inv_q(avctx->time_base);
    int has_rate = avctx->framerate.num > 0 && avctx->framerate.den > 0;
    AVRational rate = has_rate ? avctx->framerate : tick_rate;
    int late = h->revision == UVS_LATE;
    int64_t field_rate_num = (int64_t)rate.num * h->nb_fields;

    if (!has_rate && av_cmp_q(tick_rate, av_make_q(MIN_CLOCK_RATE, 1)) >= 0) {
        if (!late) {
            av_log(avctx, AV_LOG_ERROR, "The early UVS revision cannot hold a variable frame rate. "
                   "Set a rate with -r, or use -revision late\n");
            return AVERROR(EINVAL);
        }
        set_variable_rate(h, avctx->time_base);
    } else if (!av_reduce(&h->field_rate.num, &h->field_rate.den, field_rate_num, rate.den, UINT16_MAX)) {
        av_log(avctx, late ? AV_LOG_WARNING : AV_LOG_ERROR, "The UVS header cannot hold the field rate "
               "%"PRId64"/%d, as each number has 16 bits. %s\n", field_rate_num, rate.den,
               late ? "The timestamps will carry it exactly, in a variable rate stream"
                    : "Set another rate with -r, or use -revision late");
        if (!late)
            return AVERROR(EINVAL);
        set_variable_rate(h, av_cmp_q(tick_rate, rate) > 0 ? avctx->time_base : av_inv_q(rate));
    } else if (late && h->nb_fields == 1 && av_cmp_q(tick_rate, rate) > 0) {
        // Not for interlaced streams, where a field's time also tells which field it is.
        h->timebase = avctx->time_base.den;
    }
    return 0;
}

static av_cold int write_extradata(AVCodecContext *avctx, const UVSHeader *h)
{
    avctx->extradata = av_mallocz(UVS_MAX_MAIN_SIZE + UVS_MAX_LAYOUT_SIZE + AV_INPUT_BUFFER_PADDING_SIZE);
    if (!avctx->extradata)
        return AVERROR(ENOMEM);
    avctx->extradata_size  = ff_uvs_write_main_header(h, avctx->extradata);
    avctx->extradata_size += ff_uvs_write_layout(h, avctx->extradata + avctx->extradata_size);
    return 0;
}

static av_cold int uvs_encode_init(AVCodecContext *avctx)
{
    UVSEncContext *s = avctx->priv_data;
    UVSHeader *h = &s->header;
    int ret;

    if (avctx->width > UINT16_MAX || avctx->height > UINT16_MAX) {
        av_log(avctx, AV_LOG_ERROR, "UVS cannot hold a %dx%d picture: the limit is %d a side\n",
               avctx->width, avctx->height, UINT16_MAX);
        return AVERROR(EINVAL);
    }
    h->revision = s->revision;
    h->width    = avctx->width;
    h->height   = avctx->height;
    set_aspect(avctx, h);
    if ((ret = set_fields(avctx, h)) < 0 ||
        (ret = set_rate(avctx, h)) < 0 ||
        (ret = ff_uvs_set_pixel_format(h, avctx->pix_fmt, avctx)) < 0)
        return ret;
    if (!ff_uvs_match_planes(&s->planes, h, avctx->pix_fmt))
        return AVERROR_BUG;

    avctx->bit_rate = av_rescale(8LL * h->field_size, h->field_rate.num, h->field_rate.den);
    return write_extradata(avctx, h);
}

static void check_field_order(AVCodecContext *avctx, const AVFrame *frame)
{
    UVSEncContext *s = avctx->priv_data;
    int interlaced = s->header.nb_fields == 2;

    if (s->warned_of_fields || !(frame->flags & AV_FRAME_FLAG_INTERLACED) ||
        (interlaced && frame->flags & AV_FRAME_FLAG_TOP_FIELD_FIRST))
        return;
    av_log(avctx, AV_LOG_WARNING, "A UVS stream has one field order; frame %"PRId64" differs "
           "and is stored as %s\n", avctx->frame_num, interlaced ? "top field first" : "progressive");
    s->warned_of_fields = 1;
}

/** The last pair of an odd row has a luma byte that is not part of the picture. */
static void clear_spare_luma(const UVSHeader *h, int field, uint8_t *dst, int rows)
{
    const UVSChannel *luma = &h->layout.channels[field][UVS_Y_R];

    for (int64_t y = 0; y < rows; y++)
        dst[luma->offset + y * luma->y_stride + (int64_t)h->width * luma->x_stride] = 0;
}

static void write_field(const UVSEncContext *s, uint8_t *dst, const AVFrame *frame, int field)
{
    const UVSHeader *h = &s->header;
    const UVSPlane *planes = s->planes.planes[field];
    int picture_size = 0;

    for (int i = 0; i < s->planes.nb_planes; i++)
        picture_size += planes[i].rows * planes[i].row_size;
    if (picture_size < h->field_size)
        memset(dst, 0, h->field_size);

    for (int i = 0; i < s->planes.nb_planes; i++)
        if (planes[i].rows)
            av_image_copy_plane(dst + planes[i].offset, planes[i].linesize,
                                frame->data[i] + (ptrdiff_t)field * frame->linesize[i],
                                h->nb_fields * frame->linesize[i], planes[i].row_size, planes[i].rows);

    if (s->planes.nb_planes == 1 && h->layout.luma_width > h->width)
        clear_spare_luma(h, field, dst, planes[0].rows);
}

static int uvs_encode_frame(AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame, int *got_packet)
{
    const UVSEncContext *s = avctx->priv_data;
    const UVSHeader *h = &s->header;
    int ret;

    if ((ret = ff_check_video_frame(avctx, frame)) < 0 ||
        (ret = ff_get_encode_buffer(avctx, pkt, (int64_t)h->field_size * h->nb_fields, 0)) < 0)
        return ret;

    check_field_order(avctx, frame);
    for (int field = 0; field < h->nb_fields; field++)
        write_field(s, pkt->data + (size_t)field * h->field_size, frame, field);
    *got_packet = 1;
    return 0;
}

#define FLAGS (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_ENCODING_PARAM)

static const AVOption options[] = {
    { "revision", "revision of the main header", offsetof(UVSEncContext, revision),
      AV_OPT_TYPE_INT, { .i64 = UVS_LATE }, UVS_EARLY, UVS_LATE, FLAGS, .unit = "revision" },
    { "early", "the 44-byte header of November 2005", 0,
      AV_OPT_TYPE_CONST, { .i64 = UVS_EARLY }, 0, 0, FLAGS, .unit = "revision" },
    { "late", "the 48-byte header, which other tools recognize", 0,
      AV_OPT_TYPE_CONST, { .i64 = UVS_LATE }, 0, 0, FLAGS, .unit = "revision" },
    { NULL },
};

static const AVClass uvs_encoder_class = {
    .class_name = "uvs encoder",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFCodec ff_uvs_encoder = {
    .p.name         = "uvs",
    CODEC_LONG_NAME("OggUVS uncompressed video"),
    .p.type         = AVMEDIA_TYPE_VIDEO,
    .p.id           = AV_CODEC_ID_UVS,
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_ENCODER_REORDERED_OPAQUE,
    .p.priv_class   = &uvs_encoder_class,
    CODEC_PIXFMTS_ARRAY(ff_uvs_pix_fmts),
    .priv_data_size = sizeof(UVSEncContext),
    .init           = uvs_encode_init,
    FF_CODEC_ENCODE_CB(uvs_encode_frame),
};
