/*
 * A file in memory, for the fuzz targets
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

#ifndef TESTS_FUZZ_MEMORY_FILE_H
#define TESTS_FUZZ_MEMORY_FILE_H

#include <stdint.h>

#include "libavformat/avio.h"

typedef struct MemoryFile {
    uint8_t *data;  ///< padded for probing
    int size;
    int capacity;   ///< writing past it fails like a full disk
    int is_full;    ///< that has happened
    int64_t pos;
    AVIOContext *pb;
} MemoryFile;

enum {
    FILE_WRITE = 1 << 0,
    FILE_PIPE  = 1 << 1,
};

/** Make an empty file. It needs memory_file_free() even after a failure. */
int memory_file_alloc(MemoryFile *file, int capacity);

/** Make file->pb anew, at the start of the file. */
int memory_file_open(MemoryFile *file, int mode);

void memory_file_free(MemoryFile *file);

#endif /* TESTS_FUZZ_MEMORY_FILE_H */
