/*
 * PICT with compressed QuickTime pictures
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
 * @see Inside Macintosh: Imaging With QuickDraw, appendix A
 * @see Inside Macintosh: QuickTime, chapter 3
 */

#ifndef AVFORMAT_STILL_PICT_H
#define AVFORMAT_STILL_PICT_H

#include <stdint.h>

#include "libavcodec/bytestream.h"

#include "still.h"

typedef struct PictRect {
    int x, y, width, height;
} PictRect;

/** The image of one CompressedQuickTime opcode. */
typedef struct PictBand {
    const uint8_t *description; ///< the frame follows it
    int size;                   ///< of both
    int is_cut;
    PictRect source;            ///< the part of the image that is drawn
    int x, y;                   ///< where that goes, in the image's own pixels
} PictBand;

enum PictStop {
    PICT_AT_QUICKTIME,          ///< at the size that follows a CompressedQuickTime opcode
    PICT_AFTER_PIXELS,          ///< after a picture of QuickDraw's own
    PICT_AT_END,
    PICT_OUT_OF_DATA,
};

/**
 * Point a reader at the opcodes of a version 2 picture, with or without a file's header.
 *
 * @return 0 if there is no such picture
 */
int ff_pict_open(GetByteContext *gb, const uint8_t *data, int size);

/** Pass over the opcodes that draw shapes and text or set their state. */
enum PictStop ff_pict_skip_drawing(GetByteContext *gb);

/** Set blank parameters and a blank packet from a band, as they are stored. */
int ff_pict_read_band(void *logctx, const PictBand *band, AVCodecParameters *par, AVPacket *pkt);

/** Decode the bands and give the reader the whole picture as raw video. */
int ff_pict_join_bands(StillReader *reader, const PictBand *bands, int nb_bands);

#endif /* AVFORMAT_STILL_PICT_H */
