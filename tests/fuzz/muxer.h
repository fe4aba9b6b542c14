/*
 * Muxing into memory, for the fuzz targets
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

#ifndef TESTS_FUZZ_MUXER_H
#define TESTS_FUZZ_MUXER_H

#include "libavformat/avformat.h"

#include "memory_file.h"

typedef struct FuzzMuxer {
    MemoryFile file;
    AVFormatContext *s;
} FuzzMuxer;

/** It needs muxer_free() even after a failure. @param mode FILE_PIPE or 0 */
int muxer_open(FuzzMuxer *muxer, const char *format, int capacity, int mode);

int muxer_add_stream(FuzzMuxer *muxer, const AVCodecParameters *par, AVRational time_base, AVRational frame_rate);

/** Write a packet whose times are in time_base, and unreference it. */
int muxer_write(FuzzMuxer *muxer, AVPacket *pkt, AVRational time_base);

/** End the file. Aborts if a full disk goes unreported. */
int muxer_finish(FuzzMuxer *muxer);

/** A zeroed muxer may be freed too. */
void muxer_free(FuzzMuxer *muxer);

#endif /* TESTS_FUZZ_MUXER_H */
