/*
 * Wrapped frames in image2 sequences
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

#ifndef AVFORMAT_STILL_SEQUENCE_H
#define AVFORMAT_STILL_SEQUENCE_H

#include "libavformat/avformat.h"
#include "still.h"

/**
 * For the end of image2's read_header(): if the first file wraps a frame, take
 * the stream's parameters from it. Otherwise series->format stays NULL.
 */
int ff_still_open_sequence(AVFormatContext *s, StillSeries *series);

/** Turn a file that image2 has read into the frame that it wraps. */
int ff_still_unwrap(AVFormatContext *s, StillSeries *series, AVPacket *pkt);

#endif /* AVFORMAT_STILL_SEQUENCE_H */
