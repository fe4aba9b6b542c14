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

#ifndef AVCODEC_UVS_PLANES_H
#define AVCODEC_UVS_PLANES_H

#include "libavutil/pixfmt.h"

#include "header.h"

typedef struct UVSPlane {
    int offset;   ///< of the top row in a field's packet
    int linesize;
    int row_size; ///< in bytes; a pixel's unused last byte may lie just past the field
    int rows;     ///< that the field gives to the frame
} UVSPlane;

typedef struct UVSPlanes {
    int nb_planes;
    UVSPlane planes[UVS_MAX_FIELDS][4];
} UVSPlanes;

/** Every pixel format that a layout can describe, up to AV_PIX_FMT_NONE. */
extern const enum AVPixelFormat ff_uvs_pix_fmts[];

/** @return whether each field is stored as separate planes of this pixel format */
int ff_uvs_match_planes(UVSPlanes *planes, const UVSHeader *h, enum AVPixelFormat pix_fmt);

/**
 * Choose the pixel format to decode to. If the layout is not that format's,
 * planes->nb_planes is 0 and the samples have to be gathered.
 */
enum AVPixelFormat ff_uvs_choose_format(UVSPlanes *planes, const UVSHeader *h);

/** The channel that holds a pixel format's component. */
static inline enum UVSChannelID ff_uvs_component_channel(const UVSHeader *h, int component)
{
    return component && !h->has_chroma ? UVS_ALPHA : component;
}

#endif /* AVCODEC_UVS_PLANES_H */
