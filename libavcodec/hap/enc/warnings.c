/*
 * Hap encoder: warnings about input that will not look as its owner expects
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

#include "libavutil/attributes.h"
#include "libavutil/common.h"
#include "libavutil/log.h"

#include "libavcodec/rate_limit.h"
#include "libavcodec/version_major.h"
#include "warnings.h"

/* An SDR picture's white is at 203 nits in HDR, and this curve leaves all but the highlights alone. */
#define TONE_MAPPING "zscale=t=linear:npl=203,format=gbrpf32le,zscale=p=bt709,tonemap=mobius:param=0.7:desat=0," \
                     "zscale=t=bt709"

#define ZSCALE_TO_SRGB "-vf zscale=pin=bt709:p=bt709:t=iec61966-2-1"
#if LIBAVCODEC_VERSION_MAJOR < 63
#define LINEAR_REMEDY "For EXR, add -apply_trc iec61966_2_1 before -i; else add " ZSCALE_TO_SRGB
#else
#define LINEAR_REMEDY "This FFmpeg has no -apply_trc, so add " ZSCALE_TO_SRGB
#endif

/* Scaling to a rounded size leaves pixels slightly out of square. Up to 1 / SQUARE_TOLERANCE goes unseen. */
#define SQUARE_TOLERANCE 100

#define WARN_ONCE(flag, ...) av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, &warned->flag, __VA_ARGS__)

av_cold void ff_hap_warn_of_options(AVCodecContext *avctx)
{
    if (avctx->width % HAP_BLOCK_DIM || avctx->height % HAP_BLOCK_DIM)
        av_log(avctx, AV_LOG_WARNING, "%dx%d is valid in Hap, but some media servers want "
               "a width and height that are multiples of 4.\n", avctx->width, avctx->height);
    ff_warn_of_unused_rate_options(avctx, "Hap");
}

static void warn_of_transfer(HapWarnings *warned, AVCodecContext *avctx, const HapInput *input)
{
    const enum AVColorTransferCharacteristic transfer =
        input->frame->color_trc != AVCOL_TRC_UNSPECIFIED ? input->frame->color_trc : avctx->color_trc;

    if (!input->variant->has_color || input->variant->is_float)
        return;
    if (transfer == AVCOL_TRC_SMPTE2084 || transfer == AVCOL_TRC_ARIB_STD_B67)
        WARN_ONCE(about_transfer, "The input is HDR (%s), which looks washed out in 8-bit Hap. To tone-map it, "
                  "start the filters with -vf " TONE_MAPPING "\n", transfer == AVCOL_TRC_SMPTE2084 ? "PQ" : "HLG");
    else if (transfer == AVCOL_TRC_LINEAR)
        WARN_ONCE(about_transfer, "The input is linear light, which looks dark in 8-bit Hap. " LINEAR_REMEDY "\n");
}

static void warn_of_fields(HapWarnings *warned, AVCodecContext *avctx, const AVFrame *frame)
{
    if (frame->flags & AV_FRAME_FLAG_INTERLACED)
        WARN_ONCE(about_fields, "The input is interlaced, and a Hap player shows both fields at once. "
                  "To deinterlace it, start the filters with -vf bwdif\n");
}

static void warn_of_aspect_ratio(HapWarnings *warned, AVCodecContext *avctx)
{
    const AVRational ratio = avctx->sample_aspect_ratio;
    int64_t nb_blocks;

    if (ratio.num <= 0 || ratio.den <= 0 || FFABS(ratio.num - ratio.den) <= ratio.den / SQUARE_TOLERANCE)
        return;
    nb_blocks = av_rescale(avctx->width, ratio.num, (int64_t)ratio.den * HAP_BLOCK_DIM);
    WARN_ONCE(about_aspect_ratio, "The pixels are not square (%d:%d), which a player that draws the texture may "
              "ignore. To make them square, end the filters with -vf scale=%"PRId64":%d,setsar=1\n",
              ratio.num, ratio.den, FFMAX(nb_blocks, 1) * HAP_BLOCK_DIM, avctx->height);
}

static void warn_of_lost_alpha(HapWarnings *warned, AVCodecContext *avctx, const HapVariant *variant)
{
    WARN_ONCE(about_alpha, "The input has transparent pixels, but %s has no alpha. To keep it, %s -format %s.\n",
              variant->name, variant->alpha_twin ? "use" : "write a second file with",
              variant->alpha_twin ? variant->alpha_twin : ff_hap_variants[HAP_PROFILE_ALPHA_ONLY].option_name);
}

/* A filter graph may have added an alpha channel to a source that has none. */
static int source_has_alpha(const HapInput *input)
{
    const int is_gray_matte = !input->variant->has_color && input->desc->nb_components == 1;

    return is_gray_matte ||
           (ff_hap_input_has_alpha(input) && !av_dict_get(input->frame->metadata, "added_alpha", NULL, 0));
}

void ff_hap_warn_of_frame(HapWarnings *warned, AVCodecContext *avctx, const HapInput *input, int saw_transparency)
{
    ff_hap_input_warn_of_matrix(input, avctx, &warned->about_matrix);
    warn_of_transfer(warned, avctx, input);
    warn_of_fields(warned, avctx, input->frame);
    warn_of_aspect_ratio(warned, avctx);
    if (saw_transparency && !input->variant->has_alpha)
        warn_of_lost_alpha(warned, avctx, input->variant);
    warned->saw_frame  = 1;
    warned->saw_alpha |= saw_transparency || source_has_alpha(input);
}

av_cold void ff_hap_warn_at_end(const HapWarnings *warned, AVCodecContext *avctx, const HapVariant *variant)
{
    if (!warned->saw_frame || warned->saw_alpha || !variant->has_alpha)
        return;
    if (!variant->has_color)
        av_log(avctx, AV_LOG_WARNING, "The input has no alpha, so the matte is white all over. "
               "To store the picture's brightness, add -pix_fmt gray\n");
    else if (variant->alpha_twin)
        av_log(avctx, AV_LOG_WARNING, "The input has no alpha to keep. For the same picture in a smaller file, "
               "use -format %s. If the file does have alpha: WebM's is read only with -c:v libvpx-vp9 before -i, "
               "and HEVC's only on FFmpeg 9.0.\n", variant->alpha_twin);
}
