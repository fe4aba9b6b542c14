/*
 * Hap decoding with Vulkan compute shaders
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

#ifndef AVCODEC_HAP_HWACCEL_H
#define AVCODEC_HAP_HWACCEL_H

#include "libavcodec/avcodec.h"
#include "parse.h"

/**
 * Unpack the textures into an upload buffer, and queue their decoding into an AV_PIX_FMT_VULKAN frame.
 * This does not wait for the GPU: the frame's semaphore tells when it is done.
 *
 * @param parsed a frame of the variant and size that the hwaccel was set up for, with its chunks listed
 * @param ideal  the decoder's option
 */
int ff_hap_vulkan_decode(AVCodecContext *avctx, AVFrame *frame, HapFrame *parsed, int ideal);

#endif /* AVCODEC_HAP_HWACCEL_H */
