/*
 * What the filters before an output do to its pictures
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
 * Each question is about a filter and all that feed it. The answer is 1 or 0,
 * or a negative error.
 */

#ifndef FFTOOLS_FFMPEG_UPSTREAM_H
#define FFTOOLS_FFMPEG_UPSTREAM_H

#include "libavutil/avstring.h"
#include "libavutil/pixdesc.h"

#include "libavfilter/avfilter.h"

/** The axes are swapped first, and the result is then mirrored. */
typedef struct PictureTurn {
    int swaps_axes;
    int mirrors[2]; ///< horizontally and vertically
} PictureTurn;

/** Whether an input file or a format filter sets the pixel format. A generated source leaves it open. */
int upstream_sets_format(AVFilterContext *filter);

/** The same, with no scaler in between. */
int upstream_fixes_format(AVFilterContext *filter);

/** Whether the pictures are tagged with a matrix that the scaler refuses. */
int upstream_has_rare_matrix(AVFilterContext *filter);

/** Whether the pictures are tagged with BT.709 or a later matrix, whatever their pixel format. */
int upstream_has_hd_matrix(AVFilterContext *filter);

/**
 * Whether the chroma's position is known. Filters that turn, resample or draw on a picture leave
 * its chroma_location as it was. The graph must be configured.
 *
 * @param turn receives what has happened to the picture since that tag was true
 */
int upstream_find_turn(AVFilterContext *filter, PictureTurn *turn);

/** Whether an input is YUV of HD size whose matrix nothing names. The graph must be configured. */
int upstream_has_untagged_hd(AVFilterContext *filter);

/** Whether an input has an alpha channel. Of a movie filter, only a configured graph can tell. */
int upstream_has_alpha(AVFilterContext *filter);

/** Whether an input file is not YUV. */
int upstream_has_rgb_file(AVFilterContext *filter);

/** Whether an input file or a format filter has a format for which pix_fmt_is_coarse() holds. */
int upstream_is_coarse(AVFilterContext *filter);

/** @param names separated by commas */
static inline int is_filter(const AVFilterContext *filter, const char *names)
{
    return av_match_name(filter->filter->name, names);
}

static inline int pix_fmt_is_yuv(enum AVPixelFormat format)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(format);

    return desc && desc->nb_components >= 3 && !(desc->flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_XYZ));
}

static inline int pix_fmt_is_finer_than_rgba(enum AVPixelFormat format)
{
    return pix_fmt_is_yuv(format) || av_pix_fmt_desc_get(format)->comp[0].depth > 8;
}

/** Whether it is RGB with fewer than 8 bits a channel, such as rgb555. */
static inline int pix_fmt_is_coarse(enum AVPixelFormat format)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(format);

    return desc && desc->flags & AV_PIX_FMT_FLAG_RGB && desc->comp[0].depth < 8;
}

#endif /* FFTOOLS_FFMPEG_UPSTREAM_H */
