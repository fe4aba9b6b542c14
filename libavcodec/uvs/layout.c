/*
 * OggUVS layouts: the predefined ones, and the checks on any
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

#include <inttypes.h>
#include <string.h>

#include "libavutil/common.h"
#include "libavutil/imgutils.h"
#include "libavutil/log.h"
#include "libavutil/pixdesc.h"

#include "header.h"

#define COLORSPACE_RGB   1
#define COLORSPACE_YCBCR 2
#define MAX_CHROMA_SHIFT 2

enum Arrangement {
    PLAIN,
    V_FIRST,  ///< the V plane comes before the U plane
    DIB,      ///< bottom row first, rows padded to 4 bytes
    WIDE_DIB, ///< bottom row first, rows padded by the early revision's formula
};

typedef struct Predefined {
    uint32_t id;
    enum AVPixelFormat pix_fmt;
    enum Arrangement arrangement;
    enum UVSRevision since;
} Predefined;

static const Predefined predefined_layouts[] = {
    { MKTAG('Y', 'V', '1', '2'), AV_PIX_FMT_YUV420P, V_FIRST, UVS_EARLY },
    { MKTAG('I', 'Y', 'U', 'V'), AV_PIX_FMT_YUV420P, PLAIN,   UVS_LATE  },
    { MKTAG('Y', 'U', 'Y', '2'), AV_PIX_FMT_YUYV422, PLAIN,   UVS_EARLY },
    { MKTAG('U', 'Y', 'V', 'Y'), AV_PIX_FMT_UYVY422, PLAIN,   UVS_LATE  },
    { MKTAG('Y', 'V', 'Y', 'U'), AV_PIX_FMT_YVYU422, PLAIN,   UVS_LATE  },
    { 0x80808081,                AV_PIX_FMT_BGR24,   DIB,     UVS_LATE  },
    { 0x80808082,                AV_PIX_FMT_BGR0,    DIB,     UVS_LATE  },
    { 0x80808083,                AV_PIX_FMT_BGRA,    DIB,     UVS_LATE  },
};

static const Predefined *predefined_by_id(uint32_t id)
{
    for (int i = 0; i < FF_ARRAY_ELEMS(predefined_layouts); i++)
        if (predefined_layouts[i].id == id)
            return &predefined_layouts[i];
    return NULL;
}

static const Predefined *predefined_by_format(enum AVPixelFormat pix_fmt)
{
    for (int i = 0; i < FF_ARRAY_ELEMS(predefined_layouts); i++)
        if (predefined_layouts[i].pix_fmt == pix_fmt)
            return &predefined_layouts[i];
    return NULL;
}

static int padded_row_size(int size, enum Arrangement arrangement)
{
    return arrangement == DIB      ? FFALIGN(size, 4) :
           arrangement == WIDE_DIB ? (size + 3) & ~1  : size;
}

/**
 * Lay a pixel format's planes out one after another. Gray becomes RGB whose
 * channels share their bytes, which needs no convention beyond the format.
 * @return the size of a field
 */
static int arrange(UVSHeader *h, enum AVPixelFormat pix_fmt, enum Arrangement arrangement)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(pix_fmt);
    int bottom_up = arrangement == DIB || arrangement == WIDE_DIB;
    int nb_colors = desc->nb_components < 3 ? 1 : 3;
    UVSLayout *layout = &h->layout;
    UVSChannel planes[4] = { { 0 } };
    int size = 0;

    memset(layout, 0, sizeof(*layout));
    layout->chroma_width  = AV_CEIL_RSHIFT(h->width, desc->log2_chroma_w);
    layout->chroma_height = AV_CEIL_RSHIFT(ff_uvs_field_rows(h, 0, h->height), desc->log2_chroma_h);
    layout->luma_width    = layout->chroma_width  << desc->log2_chroma_w;
    layout->luma_height   = layout->chroma_height << desc->log2_chroma_h;

    for (int i = 0; i < av_pix_fmt_count_planes(pix_fmt); i++) {
        int plane  = arrangement == V_FIRST && i ? 3 - i : i;
        int rows   = plane == 1 || plane == 2 ? layout->chroma_height : layout->luma_height;
        int stride = padded_row_size(av_image_get_linesize(pix_fmt, layout->luma_width, plane),
                                     arrangement);

        planes[plane].offset   = size + (bottom_up ? (rows - 1) * stride : 0);
        planes[plane].y_stride = bottom_up ? -stride : stride;
        size += rows * stride;
    }

    for (int c = 0; c < 3 + (desc->nb_components > nb_colors); c++) {
        const AVComponentDescriptor *comp = &desc->comp[c == UVS_ALPHA ? nb_colors : c % nb_colors];

        layout->channels[0][c] = layout->channels[1][c] = (UVSChannel){
            .offset   = planes[comp->plane].offset + comp->offset,
            .x_stride = comp->step,
            .y_stride = planes[comp->plane].y_stride,
        };
    }
    return size;
}

void ff_uvs_choose_rows(UVSHeader *h, int field_size)
{
    if (h->wide_rows_size)
        arrange(h, AV_PIX_FMT_BGR24, field_size >= h->wide_rows_size ? WIDE_DIB : DIB);
}

static int use_predefined_layout(UVSHeader *h, void *logctx)
{
    const Predefined *predefined = predefined_by_id(h->layout_id);

    if (predefined) {
        arrange(h, predefined->pix_fmt, predefined->arrangement);
    } else if (!h->layout_id && h->revision == UVS_EARLY) {
        int wide_size = arrange(h, AV_PIX_FMT_BGR24, WIDE_DIB);

        if (arrange(h, AV_PIX_FMT_BGR24, DIB) != wide_size)
            h->wide_rows_size = wide_size;
    } else {
        av_log(logctx, AV_LOG_ERROR, "UVS layout ID 0x%08"PRIx32" needs a layout packet, "
               "and there is none\n", h->layout_id);
        return AVERROR_INVALIDDATA;
    }
    return 0;
}

/**
 * Find the subsampling from the stored sizes, which writers may round up or down.
 * @return log2 of the ratio, or -1 if that is not 1, 2 or 4
 */
static int find_chroma_shift(int chroma, int luma, int displayed)
{
    for (int shift = 0; shift <= MAX_CHROMA_SHIFT; shift++)
        if (chroma == AV_CEIL_RSHIFT(luma, shift))
            return shift;
    if (luma % chroma == 0)
        return -1;
    for (int shift = 0; shift <= MAX_CHROMA_SHIFT; shift++)
        if (chroma >= displayed >> shift && chroma <= AV_CEIL_RSHIFT(luma, shift))
            return shift;
    return -1;
}

void ff_uvs_channel_size(const UVSHeader *h, int field, enum UVSChannelID channel,
                         int *width, int *height)
{
    *width  = h->width;
    *height = ff_uvs_field_rows(h, field, h->height);

    if (channel == UVS_ALPHA ? !h->has_alpha : channel != UVS_Y_R && !h->has_chroma) {
        *width = *height = 0;
    } else if (channel == UVS_U_G || channel == UVS_V_B) {
        *width  = h->chroma_shift_w < 0 ? h->layout.chroma_width :
                  FFMIN(h->layout.chroma_width,  AV_CEIL_RSHIFT(*width,  h->chroma_shift_w));
        *height = h->chroma_shift_h < 0 ? h->layout.chroma_height :
                  FFMIN(h->layout.chroma_height, AV_CEIL_RSHIFT(*height, h->chroma_shift_h));
    }
}

static int measure_field(UVSHeader *h, int field, void *logctx)
{
    static const char names[UVS_NB_CHANNELS][6] = { "Y/R", "U/G", "V/B", "alpha" };
    int64_t limit = UVS_MAX_FRAME_SIZE / h->nb_fields;

    if (h->field_size)
        limit = FFMIN(limit, h->field_size);

    h->min_field_size[field] = 1;
    for (int c = 0; c < UVS_NB_CHANNELS; c++) {
        const UVSChannel *channel = &h->layout.channels[field][c];
        int64_t across, down, first, last;
        int width, height;

        ff_uvs_channel_size(h, field, c, &width, &height);
        if (!height)
            continue;
        across = (width  - 1LL) * channel->x_stride;
        down   = (height - 1LL) * channel->y_stride;
        first  = channel->offset + FFMIN(across, 0) + FFMIN(down, 0);
        last   = channel->offset + FFMAX(across, 0) + FFMAX(down, 0);
        if (first < 0 || last >= limit) {
            av_log(logctx, AV_LOG_ERROR, "UVS layout puts the %s channel at bytes %"PRId64
                   " to %"PRId64", outside a field of at most %"PRId64" bytes\n",
                   names[c], first, last, limit);
            return AVERROR_INVALIDDATA;
        }
        h->min_field_size[field] = FFMAX(h->min_field_size[field], last + 1);
    }
    return 0;
}

static int is_rgb(const UVSHeader *h)
{
    const Predefined *predefined = predefined_by_id(h->layout_id);

    if (h->colorspace == COLORSPACE_RGB || h->colorspace == COLORSPACE_YCBCR)
        return h->colorspace == COLORSPACE_RGB;
    if (predefined)
        return !!(av_pix_fmt_desc_get(predefined->pix_fmt)->flags & AV_PIX_FMT_FLAG_RGB);
    return !h->chroma_shift_w && !h->chroma_shift_h;
}

static int channels_coincide(const UVSHeader *h)
{
    for (int field = 0; field < h->nb_fields; field++) {
        const UVSChannel *channels = h->layout.channels[field];

        for (int c = UVS_U_G; c <= UVS_V_B; c++)
            if (channels[c].offset   != channels[UVS_Y_R].offset   ||
                channels[c].x_stride != channels[UVS_Y_R].x_stride ||
                channels[c].y_stride != channels[UVS_Y_R].y_stride)
                return 0;
    }
    return !h->chroma_shift_w && !h->chroma_shift_h;
}

int ff_uvs_finish_header(UVSHeader *h, void *logctx)
{
    const UVSLayout *layout = &h->layout;
    int rows = ff_uvs_field_rows(h, 0, h->height);
    int ret;

    if (!h->has_layout_packet && (ret = use_predefined_layout(h, logctx)) < 0)
        return ret;

    if (layout->luma_width < h->width || layout->luma_height < rows) {
        av_log(logctx, AV_LOG_ERROR, "UVS layout stores %dx%d samples, but a field displays %dx%d\n",
               layout->luma_width, layout->luma_height, h->width, rows);
        return AVERROR_INVALIDDATA;
    }
    if (!layout->chroma_width != !layout->chroma_height) {
        av_log(logctx, AV_LOG_ERROR, "UVS layout has an invalid chroma size, %dx%d\n",
               layout->chroma_width, layout->chroma_height);
        return AVERROR_INVALIDDATA;
    }
    h->has_alpha = !!layout->channels[0][UVS_ALPHA].y_stride;
    if (h->has_alpha != !!layout->channels[h->nb_fields - 1][UVS_ALPHA].y_stride) {
        av_log(logctx, AV_LOG_ERROR, "UVS layout has alpha in only one field\n");
        return AVERROR_INVALIDDATA;
    }

    if (layout->chroma_width) {
        h->chroma_shift_w = find_chroma_shift(layout->chroma_width,  layout->luma_width,  h->width);
        h->chroma_shift_h = find_chroma_shift(layout->chroma_height, layout->luma_height, rows);
    }
    h->is_rgb     = is_rgb(h);
    h->has_chroma = layout->chroma_width && !(h->is_rgb && channels_coincide(h));

    for (int field = 0; field < h->nb_fields; field++)
        if ((ret = measure_field(h, field, logctx)) < 0)
            return ret;
    return 0;
}

int ff_uvs_set_pixel_format(UVSHeader *h, enum AVPixelFormat pix_fmt, void *logctx)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(pix_fmt);
    // The predefined layouts are not defined for interlaced streams.
    const Predefined *predefined = h->nb_fields == 1 ? predefined_by_format(pix_fmt) : NULL;
    int rgb = desc->flags & AV_PIX_FMT_FLAG_RGB || desc->nb_components < 3;

    h->layout_id  = predefined && predefined->since <= h->revision ? predefined->id : 0;
    h->colorspace = rgb ? COLORSPACE_RGB : COLORSPACE_YCBCR;
    h->field_size = arrange(h, pix_fmt, predefined ? predefined->arrangement : PLAIN);
    h->nb_extra_headers  = 1;
    h->has_layout_packet = 1;
    return ff_uvs_finish_header(h, logctx);
}
