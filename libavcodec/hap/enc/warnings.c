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
#include "libavutil/log.h"

#include "warnings.h"

av_cold void ff_hap_warn_of_options(AVCodecContext *avctx)
{
    if (avctx->width % HAP_BLOCK_DIM || avctx->height % HAP_BLOCK_DIM)
        av_log(avctx, AV_LOG_WARNING, "%dx%d is valid in Hap, but some media servers want "
               "a width and height that are multiples of 4.\n", avctx->width, avctx->height);
    if (avctx->bit_rate > 0 || avctx->global_quality > 0 || avctx->flags & AV_CODEC_FLAG_QSCALE)
        av_log(avctx, AV_LOG_WARNING, "-b:v and -q:v have no effect on Hap. For smaller files, "
               "use -shrink 0..100 or -rate_limit BITS_PER_SECOND.\n");
}

static int is_hd(const HapInput *input)
{
    return input->width >= 1280 || input->height >= 720;
}

static void warn_of_matrix(HapWarnings *warned, AVCodecContext *avctx, const HapInput *input)
{
    const enum AVColorSpace matrix = input->tags.matrix;
    const char *name = av_color_space_name(matrix);

    if (!ff_hap_input_is_yuv(input) || ff_hap_knows_matrix(matrix))
        return;
    if (matrix != AVCOL_SPC_UNSPECIFIED && matrix != AVCOL_SPC_RESERVED)
        av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, &warned->about_matrix,
                    "The colour matrix %s is not supported, and is read as BT.601. "
                    "Convert to RGB first, as with the zscale filter.\n", name ? name : "of the input");
    else if (is_hd(input))
        av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, &warned->about_matrix,
                    "The input names no colour matrix, so it is read as BT.601. Video of this size is "
                    "usually BT.709: if so, tag it, as with -vf setparams=colorspace=bt709\n");
}

static void warn_of_transfer(HapWarnings *warned, AVCodecContext *avctx, const HapInput *input)
{
    const enum AVColorTransferCharacteristic transfer =
        input->frame->color_trc != AVCOL_TRC_UNSPECIFIED ? input->frame->color_trc : avctx->color_trc;
    const int is_8_bit_color = input->variant->has_color && !input->variant->is_float;

    if (is_8_bit_color && (transfer == AVCOL_TRC_SMPTE2084 || transfer == AVCOL_TRC_ARIB_STD_B67))
        av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, &warned->about_transfer,
                    "The input is HDR (%s), which looks washed out in 8-bit Hap. Tone-map it to BT.709 first.\n",
                    transfer == AVCOL_TRC_SMPTE2084 ? "PQ" : "HLG");
}

static void warn_of_lost_alpha(HapWarnings *warned, AVCodecContext *avctx, const HapVariant *variant)
{
    av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, &warned->about_alpha,
                "The input has transparent pixels, but %s has no alpha. To keep it, %s -format %s.\n", variant->name,
                variant->alpha_twin ? "use" : "write a second file with",
                variant->alpha_twin ? variant->alpha_twin : ff_hap_variants[HAP_PROFILE_ALPHA_ONLY].option_name);
}

void ff_hap_warn_of_frame(HapWarnings *warned, AVCodecContext *avctx, const HapInput *input, int lost_alpha)
{
    warn_of_matrix(warned, avctx, input);
    warn_of_transfer(warned, avctx, input);
    if (lost_alpha)
        warn_of_lost_alpha(warned, avctx, input->variant);
}
