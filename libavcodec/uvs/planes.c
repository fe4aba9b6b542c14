/*
 * OggUVS layouts as the planes of a pixel format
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

#include "libavutil/common.h"
#include "libavutil/imgutils.h"
#include "libavutil/pixdesc.h"

#include "planes.h"

/* The first format of each kind is the one that other layouts are gathered into. */
const enum AVPixelFormat ff_uvs_pix_fmts[] = {
    AV_PIX_FMT_YUV420P,  AV_PIX_FMT_YUV422P,  AV_PIX_FMT_YUV444P,
    AV_PIX_FMT_YUV410P,  AV_PIX_FMT_YUV411P,  AV_PIX_FMT_YUV440P,
    AV_PIX_FMT_YUVA420P, AV_PIX_FMT_YUVA422P, AV_PIX_FMT_YUVA444P,
    AV_PIX_FMT_YUYV422,  AV_PIX_FMT_UYVY422,  AV_PIX_FMT_YVYU422,
    AV_PIX_FMT_NV12,     AV_PIX_FMT_NV21,     AV_PIX_FMT_NV16,
    AV_PIX_FMT_NV24,     AV_PIX_FMT_NV42,     AV_PIX_FMT_VUYA,  AV_PIX_FMT_VUYX,
    AV_PIX_FMT_GBRP,     AV_PIX_FMT_GBRAP,    AV_PIX_FMT_BGR24, AV_PIX_FMT_RGB24,
    AV_PIX_FMT_BGRA,     AV_PIX_FMT_RGBA,     AV_PIX_FMT_ARGB,  AV_PIX_FMT_ABGR,
    AV_PIX_FMT_0RGB,     AV_PIX_FMT_0BGR,     AV_PIX_FMT_BGR0,  AV_PIX_FMT_RGB0,
    AV_PIX_FMT_GRAY8,    AV_PIX_FMT_YA8,
    AV_PIX_FMT_NONE
};

static int has_same_channels(const UVSHeader *h, const AVPixFmtDescriptor *desc)
{
    if (desc->nb_components != (h->has_chroma ? 3 : 1) + h->has_alpha)
        return 0;
    return !h->has_chroma || h->is_rgb == !!(desc->flags & AV_PIX_FMT_FLAG_RGB);
}

static int has_same_subsampling(const UVSHeader *h, const AVPixFmtDescriptor *desc)
{
    return desc->log2_chroma_w == h->chroma_shift_w && desc->log2_chroma_h == h->chroma_shift_h;
}

static int lowest_offset(const UVSPlane *plane)
{
    return plane->offset + FFMIN((plane->rows - 1) * plane->linesize, 0);
}

static int end_offset(const UVSPlane *plane)
{
    return plane->offset + FFMAX((plane->rows - 1) * plane->linesize, 0) + plane->row_size;
}

/** Planes that share bytes cannot be a frame, which its user may write to. */
static int are_separate(const UVSPlane *a, const UVSPlane *b)
{
    int pitch = FFABS(a->linesize);
    int distance;

    if (end_offset(a) <= lowest_offset(b) || end_offset(b) <= lowest_offset(a))
        return 1;
    if (FFABS(b->linesize) != pitch)
        return 0;
    // Their rows may still lie side by side.
    distance = ((int64_t)(b->offset - a->offset) % pitch + pitch) % pitch;
    return distance >= a->row_size && pitch - distance >= b->row_size;
}

/** Rows must not overlap, and offsets made from the line size must fit an int. */
static int has_usable_linesize(const UVSPlane *plane)
{
    return FFABS64U(plane->linesize) >= plane->row_size && FFABS64U(plane->linesize) <= UVS_MAX_FRAME_SIZE;
}

static int match_component(UVSPlane *plane, const UVSHeader *h, int field,
                           enum AVPixelFormat pix_fmt, int component)
{
    const AVPixFmtDescriptor *desc    = av_pix_fmt_desc_get(pix_fmt);
    const AVComponentDescriptor *comp = &desc->comp[component];
    enum UVSChannelID id      = ff_uvs_component_channel(h, component);
    const UVSChannel *channel = &h->layout.channels[field][id];
    int is_chroma = id == UVS_U_G || id == UVS_V_B;
    int columns   = AV_CEIL_RSHIFT(h->width,  is_chroma ? desc->log2_chroma_w : 0);
    int rows      = AV_CEIL_RSHIFT(h->height, is_chroma ? desc->log2_chroma_h : 0);
    int stored_columns, stored_rows;
    UVSPlane found = {
        .linesize = channel->y_stride,
        .row_size = av_image_get_linesize(pix_fmt, h->width, comp->plane),
        .rows     = ff_uvs_field_rows(h, field, rows),
    };

    if (!found.rows)
        return 1;
    ff_uvs_channel_size(h, field, id, &stored_columns, &stored_rows);
    if (stored_columns < columns || stored_rows < found.rows || channel->x_stride != comp->step ||
        !has_usable_linesize(&found))
        return 0;

    found.offset = channel->offset - comp->offset;
    if (lowest_offset(&found) < 0)
        return 0;
    if (plane->rows)
        return plane->offset == found.offset && plane->linesize == found.linesize;
    *plane = found;
    return 1;
}

static int match_field(UVSPlane *planes, const UVSHeader *h, int field, enum AVPixelFormat pix_fmt)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(pix_fmt);

    for (int i = 0; i < desc->nb_components; i++)
        if (!match_component(&planes[desc->comp[i].plane], h, field, pix_fmt, i))
            return 0;

    for (int i = 1; i < 4; i++)
        for (int j = 0; j < i; j++)
            if (planes[i].rows && planes[j].rows && !are_separate(&planes[i], &planes[j]))
                return 0;

    // 0RGB and RGB0 differ only in which pixel the unused byte belongs to, so go by its alignment.
    return (pix_fmt != AV_PIX_FMT_0RGB && pix_fmt != AV_PIX_FMT_0BGR) || planes[0].offset % 4 == 0;
}

int ff_uvs_match_planes(UVSPlanes *planes, const UVSHeader *h, enum AVPixelFormat pix_fmt)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(pix_fmt);

    memset(planes, 0, sizeof(*planes));
    if (!has_same_channels(h, desc) || !has_same_subsampling(h, desc))
        return 0;
    for (int field = 0; field < h->nb_fields; field++)
        if (!match_field(planes->planes[field], h, field, pix_fmt))
            return 0;
    planes->nb_planes = av_pix_fmt_count_planes(pix_fmt);
    return 1;
}

enum AVPixelFormat ff_uvs_choose_format(UVSPlanes *planes, const UVSHeader *h)
{
    const enum AVPixelFormat *format;

    for (format = ff_uvs_pix_fmts; *format != AV_PIX_FMT_NONE; format++)
        if (ff_uvs_match_planes(planes, h, *format))
            return *format;

    for (format = ff_uvs_pix_fmts; *format != AV_PIX_FMT_NONE; format++) {
        const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(*format);

        if (has_same_channels(h, desc) && has_same_subsampling(h, desc))
            return *format;
    }

    if (h->is_rgb)
        return h->has_alpha ? AV_PIX_FMT_GBRAP : AV_PIX_FMT_GBRP;
    return h->has_alpha ? AV_PIX_FMT_YUVA444P : AV_PIX_FMT_YUV444P;
}
