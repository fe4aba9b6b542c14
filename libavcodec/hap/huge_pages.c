/*
 * Huge pages for Hap's frames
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

#include "huge_pages.h"

#define HUGE_PAGE_SIZE (1 << 21)

AVBufferRef *ff_hap_frame_buffer_allocz(size_t size)
{
    AVBufferRef *buf = av_buffer_alloc(size);

    if (!buf)
        return NULL;
#ifdef MADV_HUGEPAGE
    if (size >= 2 * HUGE_PAGE_SIZE) {
        size_t lead = -(uintptr_t)buf->data % HUGE_PAGE_SIZE;

        /* Only a hint, so failure does not matter. */
        madvise(buf->data + lead, (size - lead) / HUGE_PAGE_SIZE * HUGE_PAGE_SIZE, MADV_HUGEPAGE);
    }
#endif
    memset(buf->data, 0, size);
    return buf;
}
