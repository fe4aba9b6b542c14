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

#ifndef AVCODEC_HAP_ENC_OPTIONS_H
#define AVCODEC_HAP_ENC_OPTIONS_H

#include "libavcodec/avcodec.h"
#include "libavcodec/hap/section.h"
#include "libavcodec/hap/variant.h"

/* The format option takes numbers as well as names. They are the types that start a frame. */
#define HAP_FORMAT_AUTO    0
#define HAP_FORMAT_Q_ALPHA HAP_SECTION_IMAGES
#define HAP_FORMAT_HDR     HAP_TEXTURE_BC6H_UNSIGNED

/**
 * The format decides, else the profile, else the context's tag. A profile or
 * a tag that is unknown or overruled is no error, as stock FFmpeg ignores both.
 *
 * @param profile the option's text, or NULL for the context's number
 * @param warn    whether to say what was ignored
 * @return an enum HapProfile, or an error if there is no such format
 */
int ff_hap_choose_variant(const AVCodecContext *avctx, int format, const char *profile, int warn);

#endif /* AVCODEC_HAP_ENC_OPTIONS_H */
