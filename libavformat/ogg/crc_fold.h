/*
 * The checksum of Ogg pages: the wrapper around the SIMD folding kernels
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

#ifndef AVFORMAT_OGG_CRC_FOLD_H
#define AVFORMAT_OGG_CRC_FOLD_H

#include <stddef.h>
#include <stdint.h>

#include "libavformat/avio_internal.h"

#include "crc.h"

/**
 * Reduce a run of blocks to one with the same checksum, by carry-less
 * multiplication: a block times x^(bits in a block), modulo the checksum's
 * polynomial, can be added to the next block in its stead.
 * @param size      a positive multiple of the kernel's block size
 * @param checksum  of the bytes before buf
 */
typedef void (*OggCRCFold)(uint8_t *block, const uint8_t *buf, size_t size, uint32_t checksum);

/** An OggCRCFunction's work, done by a kernel that folds blocks of block_size bytes, a power of two. */
static inline unsigned long ogg_crc_by_folding(unsigned long checksum, const uint8_t *buf, unsigned int size,
                                               OggCRCFold fold, unsigned int block_size)
{
    unsigned int folded = size & ~(block_size - 1);
    uint8_t block[OGG_CRC_MAX_BLOCK];

    if (folded) {
        fold(block, buf, folded, checksum);
        checksum = ff_crc04C11DB7_update(0, block, block_size);
    }
    return ff_crc04C11DB7_update(checksum, buf + folded, size - folded);
}

#endif /* AVFORMAT_OGG_CRC_FOLD_H */
