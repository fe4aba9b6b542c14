/*
 * Leaving the last conversion to RGB to the encoder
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

#include "libavutil/avstring.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"
#include "libavutil/pixdesc.h"

#include "libswscale/version_major.h"

#include "ffmpeg_repack.h"
#include "ffmpeg_rgb.h"
#include "ffmpeg_upstream.h"

/* These options of the scale filter say nothing of how to convert. */
#define SIZE_OPTIONS "w,width,h,height,s,size,force_original_aspect_ratio,force_divisible_by,threads"

/* These filters do not look at pixels, so a scaler before them still makes the last conversion. */
#define TIMING_FILTERS "fps,null,setdar,setpts,setsar"

/** An encoder of mattes stores the alpha of RGBA, and the brightness of gray. A clip must not alternate. */
enum MatteSource { MATTE_UNDECIDED, MATTE_FROM_ALPHA, MATTE_FROM_GRAY };

struct RGBHandoff {
    void *log_ctx;
    const enum AVPixelFormat *formats;  ///< the encoder's
    int takes_yuv;                      ///< if not, it stores floats or a matte, and has no counterpart in 8-bit RGB
    int is_matte;
    int is_coarse;                      ///< its first format has fewer than 8 bits a channel, and would be dithered
    enum MatteSource matte_source;
    enum AVPixelFormat requested;       ///< with -pix_fmt, or AV_PIX_FMT_NONE

    const AVFilterContext *refined;     ///< a scaler whose only options are the flags set here, or NULL
    PictureTurn turn;
    int source_has_alpha;
    int has_warned_of_matrix, has_warned_of_rgb_tag;

    Repacker repacker;
};

static int encoder_takes(const RGBHandoff *h, enum AVPixelFormat format)
{
    for (const enum AVPixelFormat *p = h->formats; *p != AV_PIX_FMT_NONE; p++)
        if (*p == format)
            return 1;
    return 0;
}

/* No scaler writes these, though ffmpeg may pick one as the nearest to -pix_fmt. */
static int is_packed_float(enum AVPixelFormat format)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(format);

    return desc && desc->nb_components > 1 && desc->flags & AV_PIX_FMT_FLAG_FLOAT &&
           !(desc->flags & AV_PIX_FMT_FLAG_PLANAR);
}

int rgb_handoff_alloc(RGBHandoff **handoff, const AVCodecContext *enc_ctx, void *log_ctx)
{
    RGBHandoff *h;
    int ret;

    if (!enc_ctx || !(enc_ctx->codec->capabilities & AV_CODEC_CAP_CONVERTS_TO_RGB))
        return 0;
    h = *handoff = av_mallocz(sizeof(*h));
    if (!h)
        return AVERROR(ENOMEM);
    ret = avcodec_get_supported_config(enc_ctx, NULL, AV_CODEC_CONFIG_PIX_FORMAT, 0, (const void **)&h->formats, NULL);
    if (ret < 0)
        return ret;

    h->log_ctx   = log_ctx;
    h->takes_yuv = encoder_takes(h, AV_PIX_FMT_YUV444P);
    h->is_matte  = !h->takes_yuv && h->formats[0] == AV_PIX_FMT_RGBA;
    h->is_coarse = pix_fmt_is_coarse(h->formats[0]);
    h->requested = is_packed_float(enc_ctx->pix_fmt) ? AV_PIX_FMT_NONE : enc_ctx->pix_fmt;
    if (h->takes_yuv && h->requested != AV_PIX_FMT_NONE && h->requested != h->formats[0]) {
        av_log(log_ctx, AV_LOG_WARNING, "Ignoring the pixel format %s, since %s stores RGB. "
               "To convert to it first, add -vf format=%s\n",
               av_get_pix_fmt_name(h->requested), enc_ctx->codec->name, av_get_pix_fmt_name(h->requested));
        h->requested = AV_PIX_FMT_NONE;
    }
    return 0;
}

void rgb_handoff_free(RGBHandoff **handoff)
{
    if (*handoff)
        repacker_uninit(&(*handoff)->repacker);
    av_freep(handoff);
}

/** @param object a scale filter's private context, or the SwsContext that is its child */
static int has_only_size_options(void *object)
{
    const AVOption *option = NULL;
    void *child = NULL;

    while ((option = av_opt_next(object, option)))
        if (option->type != AV_OPT_TYPE_CONST && !av_match_name(option->name, SIZE_OPTIONS) &&
            !av_opt_is_set_to_default(object, option))
            return 0;
    while ((child = av_opt_child_next(object, child)))
        if (!has_only_size_options(child))
            return 0;
    return 1;
}

static int is_scaler_with_defaults(AVFilterContext *filter)
{
    return is_filter(filter, "scale") && has_only_size_options(filter->priv);
}

static AVFilterContext *skip_timing_filters(AVFilterContext *filter)
{
    while (is_filter(filter, TIMING_FILTERS) && filter->inputs[0])
        filter = filter->inputs[0]->src;
    return filter;
}

/* A scaler that resizes cannot be bypassed. By default it rounds down and halves the chroma, at a cost of 3 dB. */
static int refine_last_scaler(RGBHandoff *h, AVFilterContext *filter)
{
    if (!h->takes_yuv || h->requested != AV_PIX_FMT_NONE || !is_filter(filter, "scale") ||
        !av_opt_is_set_to_default_by_name(filter->priv, "flags", 0) ||
        !av_opt_is_set_to_default_by_name(filter->priv, "sws_flags", AV_OPT_SEARCH_CHILDREN))
        return 0;
    if (is_scaler_with_defaults(filter))
        h->refined = filter;
    return av_opt_set(filter->priv, "sws_flags", "+accurate_rnd+full_chroma_int", AV_OPT_SEARCH_CHILDREN);
}

static int needs_whole_list(const RGBHandoff *h, AVFilterContext *last_filter, int can_convert)
{
    /* A generated source would take whichever format it lists first. */
    if (!h->takes_yuv)
        return upstream_sets_format(last_filter);
    /* Without a scaler that can convert the pictures, the graph could not reach the first format. */
    return can_convert ? upstream_has_rare_matrix(last_filter) : upstream_fixes_format(last_filter);
}

/** @return the one format to offer, or AV_PIX_FMT_NONE if that is still open */
static enum AVPixelFormat settled_format(const RGBHandoff *h)
{
    if (h->requested != AV_PIX_FMT_NONE || h->matte_source == MATTE_UNDECIDED)
        return h->requested;
    return h->matte_source == MATTE_FROM_GRAY ? AV_PIX_FMT_GRAY8 : AV_PIX_FMT_RGBA;
}

static int has_value(AVFilterContext *filter, const char *option, const char *expected)
{
    uint8_t *value = NULL;
    const int is_equal = av_opt_get(filter->priv, option, 0, &value) >= 0 && !strcmp((char *)value, expected);

    av_free(value);
    return is_equal;
}

static int is_scaler_with_size(AVFilterContext *filter)
{
    return is_filter(filter, "scale") && !(has_value(filter, "w", "iw") && has_value(filter, "h", "ih"));
}

/*
 * A scaler that resizes cannot be bypassed, so it is asked for 8 bits. That has no bearing on the formats of the
 * filters before it. The exceptions are a dither of the user's choice, and coarse input, which it would darken.
 */
static int wants_8_bits(const RGBHandoff *h, AVFilterContext *filter)
{
    int ret;

    if (!h->is_coarse || h->requested != AV_PIX_FMT_NONE || !is_scaler_with_size(filter) ||
        !av_opt_is_set_to_default_by_name(filter->priv, "sws_dither", AV_OPT_SEARCH_CHILDREN))
        return 0;
    ret = upstream_is_coarse(filter);
    /* Between two formats of 8 bits, the scaler would not make the shift that is_rgb_with_matrix() describes. */
    if (!ret && LIBSWSCALE_VERSION_MAJOR < 9 && filter->inputs[0] && (ret = upstream_has_rgb_file(filter)) > 0)
        ret = upstream_has_hd_matrix(filter->inputs[0]->src);
    return ret < 0 ? ret : !ret;
}

int rgb_handoff_offer_formats(RGBHandoff *h, AVFilterContext *last_filter, int can_convert, AVBPrint *format_args)
{
    const int has_alpha        = upstream_has_alpha(last_filter);
    AVFilterContext *last_step = skip_timing_filters(last_filter);
    enum AVPixelFormat settled;
    int whole_list, widens = 0;

    if (has_alpha < 0)
        return has_alpha;
    /* A clip whose first pictures were stored as gray may turn out to have alpha. */
    if (has_alpha && !h->source_has_alpha)
        h->matte_source = MATTE_UNDECIDED;

    settled    = settled_format(h);
    whole_list = settled == AV_PIX_FMT_NONE ? needs_whole_list(h, last_filter, can_convert) : 0;
    if (whole_list < 0)
        return whole_list;
    if (!whole_list && (widens = wants_8_bits(h, last_step)) < 0)
        return widens;
    if (widens)
        settled = AV_PIX_FMT_RGBA;
    av_bprintf(format_args, "pix_fmts=%s", av_get_pix_fmt_name(settled == AV_PIX_FMT_NONE ? h->formats[0] : settled));
    for (int i = 1; whole_list && h->formats[i] != AV_PIX_FMT_NONE; i++)
        av_bprintf(format_args, "|%s", av_get_pix_fmt_name(h->formats[i]));
    av_bprintf(format_args, ":");

    h->refined = NULL;
    return h->is_coarse && !widens ? 0 : refine_last_scaler(h, last_step);
}

/** @return the scaler that makes the last conversion, unless the user has told it how to convert */
static AVFilterContext *find_last_conversion(const RGBHandoff *h, AVFilterContext *sink)
{
    AVFilterContext *filter = sink;

    while (!is_filter(filter, "format"))
        filter = filter->inputs[0]->src;
    filter = skip_timing_filters(filter->inputs[0]->src);
    return filter == h->refined || is_scaler_with_defaults(filter) ? filter : NULL;
}

/** Whether the scaler would round the format's pixels to reach the encoder's first format. */
static int is_finer_than_native(const RGBHandoff *h, const AVPixFmtDescriptor *desc)
{
    const enum AVPixelFormat format = av_pix_fmt_desc_get_id(desc);

    if (desc->flags & (AV_PIX_FMT_FLAG_HWACCEL | AV_PIX_FMT_FLAG_XYZ))
        return 0;
    return h->is_coarse ? !pix_fmt_is_coarse(format) : pix_fmt_is_finer_than_rgba(format);
}

static int bypass_conversion(const RGBHandoff *h, AVFilterContext *scaler, int knows_chroma_position)
{
    const AVPixFmtDescriptor *desc = NULL;
    AVBPrint names;
    int ret;

    av_bprint_init(&names, 0, AV_BPRINT_SIZE_UNLIMITED);
    while ((desc = av_pix_fmt_desc_next(desc))) {
        /* The scaler repeats chroma samples. Interpolating at a wrong position is worse, but better than dither. */
        if (!knows_chroma_position && !h->is_coarse && (desc->log2_chroma_w || desc->log2_chroma_h))
            continue;
        if (encoder_takes(h, av_pix_fmt_desc_get_id(desc)) || (h->takes_yuv && is_finer_than_native(h, desc)))
            av_bprintf(&names, "%s,", desc->name);
    }
    ret = av_bprint_is_complete(&names) ? av_opt_set(scaler->priv, "bypass", names.str, 0) : AVERROR(ENOMEM);
    av_bprint_finalize(&names, NULL);
    return ret;
}

/* The encoder sees neither the source's size nor, once a scaler has converted it, its tags. */
static int warn_of_matrix(RGBHandoff *h, AVFilterContext *sink)
{
    const int ret = upstream_has_untagged_hd(sink);

    if (ret > 0)
        av_log_once(h->log_ctx, AV_LOG_WARNING, AV_LOG_TRACE, &h->has_warned_of_matrix,
                    "The input names no colour matrix, so it is read as BT.601. Video of its size is "
                    "usually BT.709: if so, start the filters with -vf setparams=colorspace=bt709\n");
    return ret;
}

/*
 * In FFmpeg 7.1, the scaler applies a matrix tag even to RGB whose depth it changes, which shifts its colours.
 * It does so for every other output and at every other size, so the handoff makes no exception.
 */
static int is_rgb_with_matrix(RGBHandoff *h, AVFilterContext *scaler)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(scaler->inputs[0]->format);
    const int loses_depth          = desc->comp[0].depth > (pix_fmt_is_coarse(scaler->outputs[0]->format) ? 5 : 8);
    int ret = 0;

    if (LIBSWSCALE_VERSION_MAJOR < 9 && h->takes_yuv && desc->flags & AV_PIX_FMT_FLAG_RGB && loses_depth)
        ret = upstream_has_hd_matrix(scaler->inputs[0]->src);
    if (ret > 0)
        av_log_once(h->log_ctx, AV_LOG_WARNING, AV_LOG_TRACE, &h->has_warned_of_rgb_tag,
                    "The pictures are RGB but tagged with a YUV matrix, which shifts their colours. "
                    "To keep them, add -vf setparams=colorspace=gbr in place of any other matrix.\n");
    return ret;
}

static int reads_gray(const AVFilterContext *filter)
{
    return filter->inputs[0]->format == AV_PIX_FMT_GRAY8;
}

int rgb_handoff_configure(RGBHandoff *h, AVFilterContext *sink)
{
    AVFilterContext *scaler;
    int ret;

    if (!h)
        return 0;
    if (!h->is_matte && (ret = warn_of_matrix(h, sink)) < 0)
        return ret;
    if ((h->source_has_alpha = upstream_has_alpha(sink)) < 0)
        return h->source_has_alpha;

    scaler = h->requested == AV_PIX_FMT_NONE ? find_last_conversion(h, sink) : NULL;
    if (h->is_matte && h->matte_source == MATTE_UNDECIDED)
        h->matte_source = reads_gray(sink) || (scaler && reads_gray(scaler)) ? MATTE_FROM_GRAY : MATTE_FROM_ALPHA;
    if (h->matte_source == MATTE_FROM_ALPHA)
        return 0;
    if (scaler && (ret = is_rgb_with_matrix(h, scaler)))
        return FFMIN(ret, 0);
    ret = upstream_find_turn(scaler ? scaler->inputs[0]->src : sink, &h->turn);
    return ret < 0 || !scaler ? ret : bypass_conversion(h, scaler, ret);
}

/* For a tag that a frame leaves unspecified, the encoder would take that of the first frame. */
static void complete_tags(AVFrame *frame)
{
    if (frame->colorspace == AVCOL_SPC_UNSPECIFIED || frame->colorspace == AVCOL_SPC_RGB)
        frame->colorspace = AVCOL_SPC_BT470BG;
    if (frame->color_range == AVCOL_RANGE_UNSPECIFIED)
        frame->color_range = av_strstart(av_get_pix_fmt_name(frame->format), "yuvj", NULL) ? AVCOL_RANGE_JPEG
                                                                                            : AVCOL_RANGE_MPEG;
    if (frame->chroma_location == AVCHROMA_LOC_UNSPECIFIED)
        frame->chroma_location = AVCHROMA_LOC_CENTER;
}

/* No AVChromaLocation lies on the right, so the result goes into the frame's metadata. */
static int turn_chroma_position(AVFrame *frame, const PictureTurn *turn)
{
    static const char *const keys[2] = { "chroma_x_position", "chroma_y_position" };
    int position[2], ret = 0;

    if (av_chroma_location_enum_to_pos(&position[0], &position[1], frame->chroma_location) < 0)
        return 0;
    for (int axis = 0; axis < 2 && ret >= 0; axis++) {
        const int turned = position[axis != turn->swaps_axes];

        ret = av_dict_set_int(&frame->metadata, keys[axis], turn->mirrors[axis] ? 256 - turned : turned, 0);
    }
    return ret;
}

int rgb_handoff_frame(RGBHandoff *h, AVFrame *frame)
{
    int ret;

    if (!h)
        return 0;
    if (!h->source_has_alpha && (ret = av_dict_set(&frame->metadata, "added_alpha", "1", 0)) < 0)
        return ret;
    if (!h->takes_yuv)
        return 0;
    if (pix_fmt_is_yuv(frame->format))
        complete_tags(frame);
    if (!encoder_takes(h, frame->format) && (ret = repack_frame(&h->repacker, frame, h->formats)) < 0)
        return ret;
    return pix_fmt_is_yuv(frame->format) ? turn_chroma_position(frame, &h->turn) : 0;
}
