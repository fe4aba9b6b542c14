/*
 * H2O demuxer: reading ahead, also in a pipe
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

#ifndef AVFORMAT_H2O_WINDOW_H
#define AVFORMAT_H2O_WINDOW_H

#include <stdint.h>

#include "libavformat/avio.h"

/** A stretch of the input in memory. It grows no further than is asked for, so live input is not held up. */
typedef struct H2OWindow {
    AVIOContext *pb;  ///< stands at start + size
    int64_t end;      ///< of the movie; INT64_MAX until it is known
    int64_t retain;   ///< nothing is dropped before the reader has passed this position
    int error;        ///< a failure other than reaching the end, until the owner clears it

    uint8_t *data;
    unsigned allocated;
    int64_t start;
    int size;
} H2OWindow;

/**
 * @param pos is not before the last position given to ff_h2o_window_move()
 * @return the bytes, valid until the next call, or NULL if they are not all there
 */
const uint8_t *ff_h2o_window_peek(H2OWindow *w, int64_t pos, int size);

/** Like ff_h2o_window_peek(), into the caller's buffer. @return 0, or a negative error code */
int ff_h2o_window_copy(H2OWindow *w, uint8_t *dst, int64_t pos, int size);

/** Say that reading goes on from here. Only seekable input can go back past what is retained. */
int ff_h2o_window_move(H2OWindow *w, int64_t pos);

#endif /* AVFORMAT_H2O_WINDOW_H */
