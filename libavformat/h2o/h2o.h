/*
 * Access Software H2O: the file's layout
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

#ifndef AVFORMAT_H2O_H2O_H
#define AVFORMAT_H2O_H2O_H

#include "libavutil/macros.h"

#define H2O_MAGIC             MKTAG('H', '2', 'O', 1)
#define H2O_HEADER_SIZE       64
#define H2O_FRAME_HEADER_SIZE 4
#define H2O_DEFAULT_FRAME_MS  100

enum H2OHeaderOffset {
    H2O_HEADER_WIDTH      = 4,
    H2O_HEADER_HEIGHT     = 8,
    H2O_HEADER_FRAMES     = 12,
    H2O_HEADER_FRAME_MS   = 16,
    H2O_HEADER_COMPRESSED = 44,
};

#endif /* AVFORMAT_H2O_H2O_H */
