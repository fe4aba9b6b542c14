/*
 * Random valid frames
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
 * These are written from the formats' descriptions, and share no code with
 * the decoders that they test.
 */

#ifndef TESTS_FUZZ_RANDOM_STREAM_H
#define TESTS_FUZZ_RANDOM_STREAM_H

#include <stdint.h>

#include "libavutil/lfg.h"

/** Room for any frame of this many 4x4 blocks. */
#define RANDOM_FRAME_SIZE(blocks) (128 * (blocks) + 4096)

static inline int random_below(AVLFG *lfg, int limit)
{
    return av_lfg_get(lfg) % limit;
}

/**
 * @param pixels the previous picture, block after block; updated to the new one
 * @param key    paint every block
 * @return the frame's size
 */
int random_rpza_frame(AVLFG *lfg, uint8_t *buf, uint16_t (*pixels)[16], int blocks, int key);

/**
 * Writes only the framings that stock FFmpeg reads.
 *
 * @param tag that of any variant
 * @return the frame's size
 */
int random_hap_frame(AVLFG *lfg, uint8_t *buf, uint32_t tag, int blocks);

#endif /* TESTS_FUZZ_RANDOM_STREAM_H */
