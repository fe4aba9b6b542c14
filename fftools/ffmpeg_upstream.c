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

#include <string.h>

#include "libavutil/error.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"

#include "ffmpeg_upstream.h"

#define FILE_SOURCES      "buffer,movie"
#define MATRIX_CONVERTERS "colormatrix,colorspace,libplacebo,zscale"

#define HD_WIDTH  1280
#define HD_HEIGHT 720

enum Verdict {
    LOOK_FURTHER,   ///< ask the filters that feed this one
    STOP_HERE,      ///< what feeds this filter does not matter
    FOUND,
};

static int is_listed(AVFilterContext *const *list, unsigned count, const AVFilterContext *filter)
{
    for (unsigned i = 0; i < count; i++)
        if (list[i] == filter)
            return 1;
    return 0;
}

/* This visits each filter once, because a graph may have loops. */
static int search_upstream(AVFilterContext *last, enum Verdict (*judge)(AVFilterContext *filter))
{
    AVFilterContext **queue = av_calloc(last->graph->nb_filters, sizeof(AVFilterContext *));
    enum Verdict verdict = LOOK_FURTHER;
    unsigned count = 0;

    if (!queue)
        return AVERROR(ENOMEM);
    queue[count++] = last;
    for (unsigned next = 0; next < count && verdict != FOUND; next++) {
        AVFilterContext *filter = queue[next];

        verdict = judge(filter);
        for (unsigned i = 0; i < filter->nb_inputs && verdict == LOOK_FURTHER; i++) {
            const AVFilterLink *link = filter->inputs[i];

            if (link && link->type == AVMEDIA_TYPE_VIDEO && !is_listed(queue, count, link->src))
                queue[count++] = link->src;
        }
    }
    av_free(queue);
    return verdict == FOUND;
}

static int has_option(AVFilterContext *filter, const char *name, const char *option)
{
    return is_filter(filter, name) && !av_opt_is_set_to_default_by_name(filter->priv, option, 0);
}

/** Whether it is a source that another filter graph feeds, about whose filters nothing is known. */
static int follows_another_graph(const AVFilterContext *filter)
{
    return is_filter(filter, "buffer") && strstr(filter->name, "stream fg:");
}

static enum Verdict sets_format(AVFilterContext *filter)
{
    return is_filter(filter, FILE_SOURCES ",format") ? FOUND : LOOK_FURTHER;
}

int upstream_sets_format(AVFilterContext *filter)
{
    return search_upstream(filter, sets_format);
}

static enum Verdict fixes_format(AVFilterContext *filter)
{
    return is_filter(filter, "scale,zscale") ? STOP_HERE : sets_format(filter);
}

int upstream_fixes_format(AVFilterContext *filter)
{
    return search_upstream(filter, fixes_format);
}

static int64_t option_value(AVFilterContext *filter, const char *option)
{
    int64_t value = -1;

    av_opt_get_int(filter->priv, option, 0, &value);
    return value;
}

static enum Verdict has_rare_matrix(AVFilterContext *filter)
{
    int64_t matrix;

    if (is_filter(filter, MATRIX_CONVERTERS))
        return STOP_HERE;
    if (!has_option(filter, "setparams", "colorspace") &&
        !(is_filter(filter, "buffer") && pix_fmt_is_yuv(option_value(filter, "pix_fmt"))))
        return LOOK_FURTHER;

    matrix = option_value(filter, "colorspace");
    return matrix == AVCOL_SPC_YCGCO || matrix > AVCOL_SPC_BT2020_NCL ? FOUND : STOP_HERE;
}

int upstream_has_rare_matrix(AVFilterContext *filter)
{
    return search_upstream(filter, has_rare_matrix);
}

static enum Verdict has_hd_matrix(AVFilterContext *filter)
{
    if (is_filter(filter, "scale," MATRIX_CONVERTERS))
        return STOP_HERE;
    if (!has_option(filter, "setparams", "colorspace") && !is_filter(filter, "buffer"))
        return LOOK_FURTHER;

    switch (option_value(filter, "colorspace")) {
    case AVCOL_SPC_BT709:
    case AVCOL_SPC_SMPTE240M:
    case AVCOL_SPC_BT2020_NCL:
    case AVCOL_SPC_BT2020_CL:
        return FOUND;
    default:
        return STOP_HERE;
    }
}

int upstream_has_hd_matrix(AVFilterContext *filter)
{
    return search_upstream(filter, has_hd_matrix);
}

/** Whether the filter leaves each sample where it is, relative to its neighbours, and draws no new edge. */
static int keeps_chroma_position(AVFilterContext *filter)
{
    if (follows_another_graph(filter))
        return 0;
    return filter->filter->flags & AVFILTER_FLAG_METADATA_ONLY ||
           (is_filter(filter, "crop") && !has_option(filter, "crop", "exact")) ||
           is_filter(filter, FILE_SOURCES ",bwdif,concat,eq,fade,hue,loop,reverse,select,yadif");
}

static enum Verdict moves_chroma(AVFilterContext *filter)
{
    if (has_option(filter, "setparams", "chroma_location") || has_option(filter, "scale", "out_chroma_loc"))
        return STOP_HERE;
    return keeps_chroma_position(filter) ? LOOK_FURTHER : FOUND;
}

/** Whether the filter turns every frame alike. An odd size would shift the chroma against the luma. */
static int is_plain_turn(AVFilterContext *filter)
{
    return is_filter(filter, "hflip,vflip,transpose") && !has_option(filter, "transpose", "passthrough") &&
           av_opt_is_set_to_default_by_name(filter, "enable", 0) &&
           !(filter->inputs[0]->w % 2) && !(filter->inputs[0]->h % 2);
}

static void prepend_mirror(PictureTurn *turn, int is_vertical)
{
    turn->mirrors[is_vertical != turn->swaps_axes] ^= 1;
}

static void prepend_turn(PictureTurn *turn, AVFilterContext *filter)
{
    if (is_filter(filter, "transpose")) {
        /* The direction's low bit flips the input vertically, and its next bit the output. */
        const int64_t direction = option_value(filter, "dir");

        if (direction & 2)
            prepend_mirror(turn, 1);
        turn->swaps_axes ^= 1;
        if (direction & 1)
            prepend_mirror(turn, 1);
    } else {
        prepend_mirror(turn, is_filter(filter, "vflip"));
    }
}

int upstream_find_turn(AVFilterContext *filter, PictureTurn *turn)
{
    int ret;

    *turn = (PictureTurn){ 0 };
    for (; filter->nb_inputs == 1; filter = filter->inputs[0]->src) {
        if (is_plain_turn(filter))
            prepend_turn(turn, filter);
        else if (moves_chroma(filter) != LOOK_FURTHER)
            break;
    }
    /* Where pictures are joined, each may have been turned in its own way. */
    ret = search_upstream(filter, moves_chroma);
    return ret < 0 ? ret : !ret;
}

static enum Verdict is_untagged_hd(AVFilterContext *filter)
{
    const int tags_yuv = has_option(filter, "setparams", "colorspace") && pix_fmt_is_yuv(filter->inputs[0]->format);

    if (tags_yuv || has_option(filter, "scale", "in_color_matrix") || follows_another_graph(filter) ||
        is_filter(filter, MATRIX_CONVERTERS ",alphaextract,extractplanes"))
        return STOP_HERE;
    for (unsigned i = 0; i < filter->nb_outputs && is_filter(filter, FILE_SOURCES); i++) {
        const AVFilterLink *link = filter->outputs[i];

        if (link->type == AVMEDIA_TYPE_VIDEO && pix_fmt_is_yuv(link->format) &&
            link->colorspace == AVCOL_SPC_UNSPECIFIED && (link->w >= HD_WIDTH || link->h >= HD_HEIGHT))
            return FOUND;
    }
    return LOOK_FURTHER;
}

int upstream_has_untagged_hd(AVFilterContext *filter)
{
    return search_upstream(filter, is_untagged_hd);
}

/* Every palette has alpha, so that says nothing of the picture. */
static int has_alpha_channel(enum AVPixelFormat format)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(format);

    return desc && desc->flags & AV_PIX_FMT_FLAG_ALPHA && !(desc->flags & AV_PIX_FMT_FLAG_PAL);
}

static enum Verdict is_file_with_alpha(AVFilterContext *filter)
{
    if (is_filter(filter, "buffer"))
        return has_alpha_channel(option_value(filter, "pix_fmt")) ? FOUND : STOP_HERE;
    for (unsigned i = 0; i < filter->nb_outputs && is_filter(filter, FILE_SOURCES); i++) {
        const AVFilterLink *link = filter->outputs[i];

        if (link && link->type == AVMEDIA_TYPE_VIDEO && has_alpha_channel(link->format))
            return FOUND;
    }
    return LOOK_FURTHER;
}

int upstream_has_alpha(AVFilterContext *filter)
{
    return search_upstream(filter, is_file_with_alpha);
}

static enum Verdict is_rgb_file(AVFilterContext *filter)
{
    return is_filter(filter, "buffer") && !pix_fmt_is_yuv(option_value(filter, "pix_fmt")) ? FOUND : LOOK_FURTHER;
}

int upstream_has_rgb_file(AVFilterContext *filter)
{
    return search_upstream(filter, is_rgb_file);
}

static enum Verdict is_coarse(AVFilterContext *filter)
{
    uint8_t *names = NULL;
    int found;

    if (is_filter(filter, "buffer"))
        return pix_fmt_is_coarse(option_value(filter, "pix_fmt")) ? FOUND : STOP_HERE;
    if (!is_filter(filter, "format") || av_opt_get(filter->priv, "pix_fmts", 0, &names) < 0)
        return LOOK_FURTHER;
    found = pix_fmt_is_coarse(av_get_pix_fmt((char *)names));
    av_free(names);
    return found ? FOUND : STOP_HERE;
}

int upstream_is_coarse(AVFilterContext *filter)
{
    return search_upstream(filter, is_coarse);
}
