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

/**
 * @file
 * A program that links allocator.o has all of av_malloc() and its kin go
 * through it. An allocation of more than 80 MB aborts.
 */

#ifndef TESTS_FUZZ_ALLOCATOR_H
#define TESTS_FUZZ_ALLOCATOR_H

/** Fill new memory with this byte. */
void allocator_set_poison(int byte);

/** Fail one allocation, the nth from now; with 0, none. */
void allocator_fail_nth(int n);

/** While paused, allocations are neither counted nor failed. */
void allocator_pause(int paused);

/** Whether the allocation that was to fail has been reached. */
int allocator_has_failed(void);

int allocator_live_blocks(void);

#endif /* TESTS_FUZZ_ALLOCATOR_H */
