/*
 * An allocator that watches the libraries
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

/* MALLOC_PREFIX does not reach the functions that av_malloc() calls on Windows. */
#if HAVE_ALIGNED_MALLOC
#include <malloc.h>
static void *watched_aligned_realloc(void *ptr, size_t size, size_t align);
static void watched_aligned_free(void *ptr);
#define _aligned_malloc(size, align) watched_aligned_realloc(NULL, size, align)
#define _aligned_realloc             watched_aligned_realloc
#define _aligned_free                watched_aligned_free
#endif

/* This copy of av_malloc() calls the functions below, and the linker prefers it to the library's. */
#define MALLOC_PREFIX watched_
#include "libavutil/mem.c" // NOLINT(bugprone-suspicious-include)

#undef malloc
#undef memalign
#undef posix_memalign
#undef realloc
#undef free
#undef _aligned_malloc
#undef _aligned_realloc
#undef _aligned_free

#include "allocator.h"

#define MAX_ALLOCATION (80 << 20)

static atomic_int poison, countdown, is_paused, has_failed, live_blocks;

void allocator_set_poison(int byte)
{
    atomic_store(&poison, byte);
}

void allocator_fail_nth(int n)
{
    atomic_store(&countdown, n);
    atomic_store(&has_failed, 0);
}

void allocator_pause(int paused)
{
    atomic_store(&is_paused, paused);
}

int allocator_has_failed(void)
{
    return atomic_load(&has_failed);
}

int allocator_live_blocks(void)
{
    return atomic_load(&live_blocks);
}

static int may_allocate(size_t size)
{
    av_assert0(size <= MAX_ALLOCATION);
    if (atomic_load(&is_paused) || atomic_load(&countdown) <= 0 || atomic_fetch_sub(&countdown, 1) != 1)
        return 1;
    atomic_store(&has_failed, 1);
    return 0;
}

static void *track(void *ptr, size_t size)
{
    if (ptr) {
        memset(ptr, atomic_load(&poison), size);
        atomic_fetch_add(&live_blocks, 1);
    }
    return ptr;
}

#if HAVE_ALIGNED_MALLOC

static void *watched_aligned_realloc(void *ptr, size_t size, size_t align)
{
    if (!may_allocate(size))
        return NULL;
    return ptr ? _aligned_realloc(ptr, size, align) : track(_aligned_malloc(size, align), size);
}

static void watched_aligned_free(void *ptr)
{
    if (ptr)
        atomic_fetch_sub(&live_blocks, 1);
    _aligned_free(ptr);
}

#else

int watched_posix_memalign(void **ptr, size_t align, size_t size)
{
    if (!may_allocate(size) || posix_memalign(ptr, align, size))
        return ENOMEM;
    track(*ptr, size);
    return 0;
}

void *watched_realloc(void *ptr, size_t size)
{
    if (!may_allocate(size))
        return NULL;
    return ptr ? realloc(ptr, size) : track(malloc(size), size);
}

void watched_free(void *ptr)
{
    if (ptr)
        atomic_fetch_sub(&live_blocks, 1);
    free(ptr);
}

#endif
