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

#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* for madvise() */
#endif

#include "config.h"

#include <stdint.h>
#include <string.h>
#if HAVE_MMAP
#include <sys/mman.h>
#endif

#include "codec_internal.h"
#include "huge_pages.h"

#define HUGE_PAGE_SIZE (1 << 21)

static void clear(uint8_t *data, size_t size)
{
#if defined(__linux__) && defined(MADV_HUGEPAGE)
    if (size >= 2 * (size_t)HUGE_PAGE_SIZE) {
        size_t head = -(uintptr_t)data % HUGE_PAGE_SIZE;
        size_t body = (size - head) / HUGE_PAGE_SIZE * HUGE_PAGE_SIZE;

        /* Only a hint, so failure does not matter. */
        madvise(data + head, body, MADV_HUGEPAGE);
        /* Heap pages that are given back read as zeros. */
        if (!madvise(data + head, body, MADV_DONTNEED)) {
            memset(data, 0, head);
            memset(data + head + body, 0, size - head - body);
            return;
        }
    }
#endif
    memset(data, 0, size);
}

static AVBufferRef *huge_buffer_allocz(size_t size)
{
    AVBufferRef *buf = av_buffer_alloc(size);

    if (buf)
        clear(buf->data, size);
    return buf;
}

FFPictureAllocator ff_picture_allocator(const AVCodecContext *avctx)
{
    const int is_wanted = avctx->codec && ffcodec(avctx->codec)->caps_internal & FF_CODEC_CAP_HUGE_PAGES;

    return is_wanted ? huge_buffer_allocz : av_buffer_allocz;
}
