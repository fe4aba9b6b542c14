/*
 * Large buffers on huge pages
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

#ifndef AVCODEC_HUGE_PAGES_H
#define AVCODEC_HUGE_PAGES_H

#include <stddef.h>

#include "libavutil/buffer.h"

#include "avcodec.h"

/**
 * On Linux, the decoder's pictures of 4 MiB or more ask for huge pages, and
 * leave clearing them to the kernel. Faulting in a 4K frame page by page takes
 * as long as a fast decoder takes for ten frames.
 *
 * This is a bit of FFCodec.caps_internal, well above those that FFmpeg uses.
 */
#define FF_CODEC_CAP_HUGE_PAGES (1 << 20)

typedef AVBufferRef *(*FFPictureAllocator)(size_t size);

/** @return av_buffer_allocz(), or its like for a codec with FF_CODEC_CAP_HUGE_PAGES */
FFPictureAllocator ff_picture_allocator(const AVCodecContext *avctx);

#endif /* AVCODEC_HUGE_PAGES_H */
