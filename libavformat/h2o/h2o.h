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

#include <stdint.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"

#define H2O_MAGIC             MKTAG('H', '2', 'O', 1)
#define H2O_HEADER_SIZE       64
#define H2O_FRAME_HEADER_SIZE 4
#define H2O_DEFAULT_FRAME_MS  100

/** WinTex reads only the low 16 bits of the width and height, so a file may have anything in the others. */
enum H2OHeaderOffset {
    H2O_HEADER_WIDTH      = 4,
    H2O_HEADER_HEIGHT     = 8,
    H2O_HEADER_FRAMES     = 12,
    H2O_HEADER_FRAME_MS   = 16,
    H2O_HEADER_COMPRESSED = 44,
};

/**
 * The header's count of frames. As with the size, the high 16 bits are ignored if they cannot be true.
 *
 * @param movie_size in bytes, or more if that is not known
 */
static inline uint32_t h2o_frame_count(const uint8_t *header, int64_t movie_size)
{
    const uint32_t count    = AV_RL32(header + H2O_HEADER_FRAMES);
    const int has_odd_size  = (AV_RL32(header + H2O_HEADER_WIDTH) | AV_RL32(header + H2O_HEADER_HEIGHT)) >> 16;
    const int is_impossible = count > movie_size / H2O_FRAME_HEADER_SIZE;

    return has_odd_size || is_impossible ? count & 0xFFFF : count;
}

#endif /* AVFORMAT_H2O_H2O_H */
