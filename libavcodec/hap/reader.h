/*
 * Reading a Hap texture in parts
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
 * A reader unpacks a texture in a window that is small enough to stay in the
 * cache, and gives parts that Snappy left unchanged straight from the packet.
 */

#ifndef AVCODEC_HAP_READER_H
#define AVCODEC_HAP_READER_H

#include <stdint.h>

#include "parse.h"
#include "snappy/unpack.h"

/**
 * How far back a stream's copies may refer. The stream does not declare it, so the decoder tries each
 * range in turn.
 */
enum HapCopyRange {
    HAP_COPIES_IN_FRAGMENT, ///< to the last multiple of 64 KiB in the chunk, as in libsnappy's streams
    HAP_COPIES_WITHIN_64K,      ///< as far as a distance of two bytes goes
    HAP_COPIES_ANYWHERE, ///< too far for a reader: the texture must be unpacked whole
};

/** Zero it before the first use, and reuse it to keep its window. */
typedef struct HapReader {
    enum HapCopyRange copy_range;
    const HapChunk *chunk;
    HapSnappyStream stream;

    uint8_t *window;
    unsigned window_allocated;
    int history_start; ///< the chunk's earliest byte in the window
    int read, written; ///< the bytes between are unpacked, and not yet given out
} HapReader;

/**
 * Start at a byte of a texture that ff_hap_parse_chunks() has accepted.
 * This unpacks whatever comes before that byte in its chunk.
 *
 * @param max_size the most that one ff_hap_read() will ask for
 * @return 0, AVERROR(ENOMEM), or AVERROR_INVALIDDATA where ff_hap_read() would fail
 */
int ff_hap_reader_start(HapReader *reader, const HapTexture *tex, int offset, int max_size,
                        enum HapCopyRange copy_range);

/**
 * @param size at least 1, and no more than the texture has left
 * @return the next bytes, which stay valid until the next call, or NULL if the data is corrupt or
 *     copies from beyond the copy range
 */
const uint8_t *ff_hap_read(HapReader *reader, int size);

void ff_hap_reader_uninit(HapReader *reader);

#endif /* AVCODEC_HAP_READER_H */
