/*
 * Finding RPZA frames among other bytes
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

#ifndef AVFORMAT_RPZA_SCAN_H
#define AVFORMAT_RPZA_SCAN_H

#include <stdint.h>

#include "libavformat/avio.h"

typedef struct RPZAScanner {
    /* Set by the caller; the rest starts as zeros. */
    void *logctx;
    AVIOContext *pb;
    int64_t nb_blocks;      ///< in a picture, or 0 if that is not known

    uint8_t *window;
    unsigned capacity;
    int start, end;         ///< of the bytes that have not been passed
    int error;              ///< why no more can be read

    int has_frames;
    int follows_foreign;    ///< bytes have been skipped since the last frame
    int has_short_frames;   ///< the stream has frames that stop before the last block
    int64_t foreign_bytes;
    int64_t wasted_runs;    ///< parsed in what proved to be no frame
} RPZAScanner;

typedef struct RPZAFrame {
    const uint8_t *data;    ///< valid until the next scan
    int64_t pos;
    int64_t blocks;
    int size;
    int is_key;
    int is_damaged;
    int is_certain;         ///< other bytes are most unlikely to look like it
} RPZAFrame;

/** Find the next frame. @return AVERROR_EOF if there is none */
int ff_rpza_scan(RPZAScanner *scanner, RPZAFrame *frame);

void ff_rpza_scanner_free(RPZAScanner *scanner);

/** @return whether the bytes start with what is certainly a frame */
int ff_rpza_starts_with_frame(const uint8_t *buf, int size);

#endif /* AVFORMAT_RPZA_SCAN_H */
