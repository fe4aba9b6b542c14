/*
 * Changing a pixel format without changing the colours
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

#ifndef FFTOOLS_FFMPEG_REPACK_H
#define FFTOOLS_FFMPEG_REPACK_H

#include "libavutil/frame.h"

/** Zero it before the first use. */
typedef struct Repacker {
    struct SwsContext *sws;

    /* These describe the frames that the scaler is set up for. */
    enum AVPixelFormat format;
    enum AVColorRange range;
    int width, height;
} Repacker;

/**
 * Replace a frame with a copy in the format that holds it best, as yuv420p holds
 * nv12. The matrix and the range stay as they are.
 *
 * @param formats ended by AV_PIX_FMT_NONE
 */
int repack_frame(Repacker *repacker, AVFrame *frame, const enum AVPixelFormat *formats);

void repacker_uninit(Repacker *repacker);

#endif /* FFTOOLS_FFMPEG_REPACK_H */
