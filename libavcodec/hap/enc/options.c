/*
 * Hap encoder: choosing the variant from format, profile and tag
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

#include <stdio.h>
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/avutil.h"
#include "libavutil/log.h"
#include "libavutil/pixdesc.h"

#include "options.h"

#define NO_VARIANT (-1)

static const struct {
    int number;
    const char *name;
} formats[HAP_NB_PROFILES] = {
    [HAP_PROFILE_HAP]        = { HAP_TEXTURE_BC1,    "hap"            },
    [HAP_PROFILE_ALPHA]      = { HAP_TEXTURE_BC3,    "hap_alpha"      },
    [HAP_PROFILE_Q]          = { HAP_TEXTURE_YCOCG,  "hap_q"          },
    [HAP_PROFILE_Q_ALPHA]    = { HAP_FORMAT_Q_ALPHA, "hap_q_alpha"    },
    [HAP_PROFILE_ALPHA_ONLY] = { HAP_TEXTURE_BC4,    "hap_alpha_only" },
    [HAP_PROFILE_R]          = { HAP_TEXTURE_BC7,    "hap_r"          },
    [HAP_PROFILE_HDR]        = { HAP_FORMAT_HDR,     "hap_hdr"        },
};

/** Case and separators do not count, so that ffprobe's "Hap Q" is hap_q. */
static av_cold int is_same_name(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " _-");
        b += strspn(b, " _-");
        if (!*a || av_tolower(*a) != av_tolower(*b))
            return !*a && !*b;
    }
}

/** @param text a variant's name, tag or profile number */
static av_cold int find_variant(const char *text)
{
    for (int i = 0; i < HAP_NB_PROFILES; i++) {
        const char number[] = { '0' + i, '\0' };

        if (!strcmp(text, number) || is_same_name(text, formats[i].name) ||
            is_same_name(text, av_fourcc2str(ff_hap_variants[i].tag)))
            return i;
    }
    return NO_VARIANT;
}

/** A program that copies another stream's parameters may name Hap HDR and still send 8-bit pixels. */
static av_cold int suits_pixels(const AVCodecContext *avctx, int variant)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(avctx->pix_fmt);

    return variant != HAP_PROFILE_HDR || !desc || desc->flags & AV_PIX_FMT_FLAG_FLOAT;
}

/** @return the variant chosen, after hearing one more request */
static av_cold int consider(const AVCodecContext *avctx, int chosen, const char *option, const char *text, int warn)
{
    const int level = warn ? AV_LOG_WARNING : AV_LOG_TRACE;
    const int asked = find_variant(text);
    void *log_ctx   = (void *)avctx;

    if (asked == NO_VARIANT)
        av_log(log_ctx, level, "Ignoring the %s '%s', which is no Hap variant. "
               "ffmpeg -h encoder=hap lists them under -format.\n", option, text);
    else if (chosen != NO_VARIANT && chosen != asked)
        av_log(log_ctx, level, "Ignoring the %s '%s': writing %s, as another option asks.\n",
               option, text, formats[chosen].name);
    else if (!suits_pixels(avctx, asked))
        av_log(log_ctx, level, "Ignoring the %s '%s', which needs floating-point pixels.\n", option, text);
    else
        return asked;
    return chosen;
}

av_cold int ff_hap_choose_variant(const AVCodecContext *avctx, int format, const char *profile, int warn)
{
    int chosen = NO_VARIANT;
    char number[16];

    for (int i = 0; i < HAP_NB_PROFILES; i++)
        if (format == formats[i].number)
            chosen = i;
    if (chosen == NO_VARIANT && format != HAP_FORMAT_AUTO)
        return AVERROR(EINVAL);

    if (!profile && avctx->profile != AV_PROFILE_UNKNOWN) {
        snprintf(number, sizeof(number), "%d", avctx->profile);
        profile = number;
    }
    if (profile)
        chosen = consider(avctx, chosen, "profile", profile, warn);
    if (avctx->codec_tag)
        chosen = consider(avctx, chosen, "tag", av_fourcc2str(avctx->codec_tag), warn);
    return chosen == NO_VARIANT ? HAP_PROFILE_HAP : chosen;
}
