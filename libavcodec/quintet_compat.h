/*
 * Differences between the FFmpeg releases that Quintet builds on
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

#ifndef AVCODEC_QUINTET_COMPAT_H
#define AVCODEC_QUINTET_COMPAT_H

#include "config_components.h"

#include "codec_internal.h"

/* Our sources use the newest release's names; older releases get them here. */
#ifndef CODEC_PIXFMTS
#define CODEC_PIXFMTS_ARRAY(list) .p.pix_fmts = (list)
#define CODEC_PIXFMTS(...) \
    .p.pix_fmts = (const enum AVPixelFormat[]) { __VA_ARGS__, AV_PIX_FMT_NONE }
#define CODEC_SAMPLEFMTS(...) \
    .p.sample_fmts = (const enum AVSampleFormat[]) { __VA_ARGS__, AV_SAMPLE_FMT_NONE }
#define CODEC_SAMPLERATES(...) \
    .p.supported_samplerates = (const int[]) { __VA_ARGS__, 0 }
#define CODEC_CH_LAYOUTS(...) \
    .p.ch_layouts = (const AVChannelLayout[]) { __VA_ARGS__, { 0 } }
#endif

#ifndef CONFIG_HAP_VULKAN_HWACCEL
#define CONFIG_HAP_VULKAN_HWACCEL 0
#endif

#endif /* AVCODEC_QUINTET_COMPAT_H */
