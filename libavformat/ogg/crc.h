/*
 * The checksum of Ogg pages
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

#ifndef AVFORMAT_OGG_CRC_H
#define AVFORMAT_OGG_CRC_H

#include <stdint.h>

/** Continue a checksum over some bytes, with the same result as ff_crc04C11DB7_update(). */
typedef unsigned long (*OggCRCFunction)(unsigned long checksum, const uint8_t *buf, unsigned int size);

/** The fastest such function for this CPU. */
OggCRCFunction ff_ogg_crc_function(void);

void ff_ogg_crc_init_aarch64(OggCRCFunction *update);
void ff_ogg_crc_init_x86(OggCRCFunction *update);

#define OGG_CRC_MAX_BLOCK 128

#endif /* AVFORMAT_OGG_CRC_H */
