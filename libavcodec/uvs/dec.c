/*
 * OggUVS decoder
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

#include "libavutil/imgutils.h"
#include "libavutil/mem.h"
#include "libavutil/pixdesc.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/decode.h"
#include "libavcodec/huge_pages.h"

#include "gather.h"
#include "header.h"
#include "packet.h"
#include "planes.h"

typedef struct UVSDecContext {
    UVSHeader header;
    UVSPlanes planes;
    enum AVPixelFormat pix_fmt;
    uint16_t *chroma_columns; ///< the stored column for each output column; NULL if they are the same
} UVSDecContext;

/**
 * The stored chroma column or row that is nearest to an output one.
 * @param shift  the subsampling that the output lacks, negative if irregular
 */
static int chroma_position(int position, int shift, int chroma_size, int luma_size)
{
    int nearest = shift < 0 ? (int64_t)position * chroma_size / luma_size : position >> shift;

    return FFMIN(nearest, chroma_size - 1);
}

static av_cold int map_chroma_columns(UVSDecContext *s)
{
    const UVSHeader *h = &s->header;
    int output_shift = av_pix_fmt_desc_get(s->pix_fmt)->log2_chroma_w;
    int width = AV_CEIL_RSHIFT(h->width, output_shift);

    if (!h->has_chroma || (h->chroma_shift_w == output_shift && h->layout.chroma_width >= width))
        return 0;

    s->chroma_columns = av_malloc_array(width, sizeof(*s->chroma_columns));
    if (!s->chroma_columns)
        return AVERROR(ENOMEM);
    for (int x = 0; x < width; x++)
        s->chroma_columns[x] = chroma_position(x, h->chroma_shift_w - output_shift,
                                               h->layout.chroma_width, h->layout.luma_width);
    return 0;
}

static av_cold int uvs_decode_init(AVCodecContext *avctx)
{
    UVSDecContext *s = avctx->priv_data;
    UVSHeader *h = &s->header;
    int ret;

    if ((ret = ff_uvs_parse_extradata(h, avctx->extradata, avctx->extradata_size, avctx)) < 0 ||
        (ret = ff_set_dimensions(avctx, h->width, h->height)) < 0)
        return ret;
    if (!avctx->sample_aspect_ratio.num)
        ff_set_sar(avctx, h->aspect);

    avctx->pix_fmt = s->pix_fmt = ff_uvs_choose_format(&s->planes, h);
    avctx->field_order = h->nb_fields == 2 ? AV_FIELD_TT : AV_FIELD_PROGRESSIVE;
    avctx->bits_per_raw_sample = 8;
    return map_chroma_columns(s);
}

static int reference_packet(AVCodecContext *avctx, AVFrame *frame, const AVPacket *pkt)
{
    const UVSDecContext *s = avctx->priv_data;
    int ret;

    frame->width  = s->header.width;
    frame->height = s->header.height;
    if ((ret = ff_decode_frame_props(avctx, frame)) < 0)
        return ret;

    frame->buf[0] = av_buffer_ref(pkt->buf);
    if (!frame->buf[0])
        return AVERROR(ENOMEM);
    for (int i = 0; i < s->planes.nb_planes; i++) {
        frame->data[i]     = pkt->data + s->planes.planes[0][i].offset;
        frame->linesize[i] = s->planes.planes[0][i].linesize;
    }
    return 0;
}

static void weave_field(const UVSDecContext *s, AVFrame *frame, int field, const uint8_t *src)
{
    for (int i = 0; i < s->planes.nb_planes; i++) {
        const UVSPlane *plane = &s->planes.planes[field][i];

        if (plane->rows)
            av_image_copy_plane(frame->data[i] + (ptrdiff_t)field * frame->linesize[i],
                                s->header.nb_fields * frame->linesize[i],
                                src + plane->offset, plane->linesize, plane->row_size, plane->rows);
    }
}

static void gather_component(const UVSDecContext *s, AVFrame *frame, int field,
                             const uint8_t *src, int component)
{
    const UVSHeader *h = &s->header;
    const AVPixFmtDescriptor *desc    = av_pix_fmt_desc_get(s->pix_fmt);
    const AVComponentDescriptor *comp = &desc->comp[component];
    enum UVSChannelID id      = ff_uvs_component_channel(h, component);
    const UVSChannel *channel = &h->layout.channels[field][id];
    int is_chroma = id == UVS_U_G || id == UVS_V_B;
    int width     = AV_CEIL_RSHIFT(h->width,  is_chroma ? desc->log2_chroma_w : 0);
    int height    = AV_CEIL_RSHIFT(h->height, is_chroma ? desc->log2_chroma_h : 0);

    for (int y = field; y < height; y += h->nb_fields) {
        uint8_t *dst = frame->data[comp->plane] + (ptrdiff_t)y * frame->linesize[comp->plane];
        int64_t row = y / h->nb_fields;
        const uint8_t *samples;

        if (is_chroma)
            row = chroma_position(row, h->chroma_shift_h - desc->log2_chroma_h,
                                  h->layout.chroma_height, h->layout.luma_height);
        samples = src + (channel->offset + row * channel->y_stride);

        if (is_chroma && s->chroma_columns)
            ff_uvs_gather_columns(dst, samples, channel->x_stride, s->chroma_columns, width);
        else
            ff_uvs_gather_row(dst + comp->offset, comp->step, samples, channel->x_stride, width);
    }
}

static int copy_packet(AVCodecContext *avctx, AVFrame *frame, const AVPacket *pkt)
{
    const UVSDecContext *s = avctx->priv_data;
    int ret = ff_get_buffer(avctx, frame, 0);

    if (ret < 0)
        return ret;

    for (int field = 0; field < s->header.nb_fields; field++) {
        const uint8_t *src = pkt->data + (field ? pkt->size / 2 : 0);

        if (s->planes.nb_planes)
            weave_field(s, frame, field, src);
        else
            for (int i = 0; i < av_pix_fmt_desc_get(s->pix_fmt)->nb_components; i++)
                gather_component(s, frame, field, src, i);
    }
    return 0;
}

static int uvs_decode_frame(AVCodecContext *avctx, AVFrame *frame, int *got_frame, AVPacket *pkt)
{
    UVSDecContext *s = avctx->priv_data;
    UVSHeader *h = &s->header;
    int needed = ff_uvs_min_frame_size(h);
    int ret;

    if (ff_uvs_is_damage_marker(pkt))
        return pkt->size;
    if (pkt->size < needed || pkt->size % h->nb_fields) {
        av_log(avctx, AV_LOG_ERROR, "Packet of %d bytes does not hold %s: the layout needs %d\n",
               pkt->size, h->nb_fields == 2 ? "two equal fields" : "a frame", needed);
        return AVERROR_INVALIDDATA;
    }
    if (avctx->skip_frame >= AVDISCARD_ALL)
        return pkt->size;

    if (h->wide_rows_size) {
        ff_uvs_choose_rows(h, pkt->size / h->nb_fields);
        ff_uvs_match_planes(&s->planes, h, s->pix_fmt);
    }

    if (s->planes.nb_planes && h->nb_fields == 1)
        ret = reference_packet(avctx, frame, pkt);
    else
        ret = copy_packet(avctx, frame, pkt);
    if (ret < 0)
        return ret;

    if (h->nb_fields == 2)
        frame->flags |= AV_FRAME_FLAG_INTERLACED | AV_FRAME_FLAG_TOP_FIELD_FIRST;
    *got_frame = 1;
    return pkt->size;
}

static av_cold int uvs_decode_close(AVCodecContext *avctx)
{
    UVSDecContext *s = avctx->priv_data;

    av_freep(&s->chroma_columns);
    return 0;
}

const FFCodec ff_uvs_decoder = {
    .p.name         = "uvs",
    CODEC_LONG_NAME("OggUVS uncompressed video"),
    .p.type         = AVMEDIA_TYPE_VIDEO,
    .p.id           = AV_CODEC_ID_UVS,
    .priv_data_size = sizeof(UVSDecContext),
    .init           = uvs_decode_init,
    FF_CODEC_DECODE_CB(uvs_decode_frame),
    .close          = uvs_decode_close,
    .caps_internal  = FF_CODEC_CAP_HUGE_PAGES,
};
