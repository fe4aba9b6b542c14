/*
 * H2O demuxer: finding the frames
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

#ifndef AVFORMAT_H2O_FRAMING_H
#define AVFORMAT_H2O_FRAMING_H

#include <stdint.h>

#include "libavcodec/h2o/h2o.h"

#include "window.h"

#define H2O_NO_COUNT INT64_MIN

/** What a frame's size field counts */
enum H2OSizeRule {
    H2O_SIZE_UNKNOWN,
    H2O_SIZE_GAME, ///< what follows it
    H2O_SIZE_WIKI, ///< itself too
};

typedef struct H2OFrame {
    int64_t pos;
    int64_t next;         ///< where the next frame starts
    int64_t payloads_end;
    uint32_t size_field;
    int flags;            ///< of known payloads; all of them when the header is cut
    struct {
        int64_t pos;      ///< of the data; 0 when there is no such payload
        int size;
    } payloads[H2O_NB_PAYLOADS];
    const char *damage;   ///< what is wrong with the frame, or NULL
    int is_lost;          ///< no payload could be found, and the bytes before next are skipped
    int picture_is_cut;   ///< the movie ends before the video payloads do
} H2OFrame;

typedef struct H2OFraming {
    enum H2OSizeRule rule;
    int64_t trusted_until; ///< the end of a row of empty frames that has been looked at
    int64_t data_until;    ///< the movie is known to have more than zeros up to here
    int64_t zeros_from;    ///< the frame from which it has nothing else; 0 until that is reached
} H2OFraming;

/**
 * Read the layout of the frame at pos, and move the window there. A cut frame keeps the payloads
 * that it has, the last of them with the size that is left.
 *
 * @param frames_left how many frames the header still promises, or H2O_NO_COUNT. It is negative past the count
 * @return AVERROR_EOF where the movie ends or its padding starts, and no error for damage
 */
int ff_h2o_find_frame(H2OWindow *w, H2OFraming *framing, H2OFrame *frame,
                      int64_t pos, int64_t frames_left);

#endif /* AVFORMAT_H2O_FRAMING_H */
