/*
 * Buffers between inaccessible pages, for checkasm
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

#include "config.h"

#define HAVE_GUARD_PAGES (HAVE_MPROTECT && HAVE_POSIX_MEMALIGN && HAVE_SYSCONF)

#include <stdlib.h>
#if HAVE_GUARD_PAGES
#include <sys/mman.h>
#include <unistd.h>
#elif HAVE_VIRTUALALLOC
#include <windows.h>
#endif

#include "libavutil/avassert.h"
#include "libavutil/macros.h"
#include "libavutil/mem.h"

#include "guard_pages.h"

#if HAVE_GUARD_PAGES

static void protect_edges(const GuardedBuffer *buf, size_t page, int protection)
{
    av_assert0(!mprotect(buf->start - page, page, protection));
    av_assert0(!mprotect(buf->end,          page, protection));
}

GuardedBuffer guarded_alloc(size_t size)
{
    size_t page = sysconf(_SC_PAGESIZE);
    GuardedBuffer buf;
    void *memory;

    size = FFALIGN(size, page);
    av_assert0(!posix_memalign(&memory, page, size + 2 * page));
    buf.start = (uint8_t *)memory + page;
    buf.end   = buf.start + size;
    protect_edges(&buf, page, PROT_NONE);
    return buf;
}

void guarded_free(GuardedBuffer *buf)
{
    size_t page = sysconf(_SC_PAGESIZE);

    protect_edges(buf, page, PROT_READ | PROT_WRITE);
    free(buf->start - page);
}

#elif HAVE_VIRTUALALLOC

#define PAGE 4096

GuardedBuffer guarded_alloc(size_t size)
{
    uint8_t *memory;

    size   = FFALIGN(size, PAGE);
    memory = VirtualAlloc(NULL, size + 2 * PAGE, MEM_RESERVE, PAGE_NOACCESS);
    av_assert0(memory && VirtualAlloc(memory + PAGE, size, MEM_COMMIT, PAGE_READWRITE));
    return (GuardedBuffer){ memory + PAGE, memory + PAGE + size };
}

void guarded_free(GuardedBuffer *buf)
{
    VirtualFree(buf->start - PAGE, 0, MEM_RELEASE);
}

#else

GuardedBuffer guarded_alloc(size_t size)
{
    uint8_t *memory;

    /* Kernels count on both ends being aligned, as pages are. */
    size   = FFALIGN(size, 64);
    memory = av_malloc(size);
    av_assert0(memory);
    return (GuardedBuffer){ memory, memory + size };
}

void guarded_free(GuardedBuffer *buf)
{
    av_free(buf->start);
}

#endif
