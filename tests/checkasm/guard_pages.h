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

/**
 * @file
 * Sanitizers cannot see into assembly. A kernel that is run on memory at the
 * very start and the very end of one of these buffers faults if it strays.
 */

#ifndef TESTS_CHECKASM_GUARD_PAGES_H
#define TESTS_CHECKASM_GUARD_PAGES_H

#include <stddef.h>
#include <stdint.h>

typedef struct GuardedBuffer {
    uint8_t *start;
    uint8_t *end;
} GuardedBuffer;

/** At least size usable bytes. Aborts if they cannot be had. */
GuardedBuffer guarded_alloc(size_t size);

void guarded_free(GuardedBuffer *buf);

#endif /* TESTS_CHECKASM_GUARD_PAGES_H */
