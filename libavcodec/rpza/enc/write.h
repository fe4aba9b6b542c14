/*
 * RPZA encoder: writing opcodes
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

#ifndef AVCODEC_RPZA_ENC_WRITE_H
#define AVCODEC_RPZA_ENC_WRITE_H

#include <stdint.h>

#include "libavcodec/rpza/bitstream.h"
#include "band.h"

#define RPZA_RAW_SIZE (RPZA_BLOCK_SIDE * RPZA_BLOCK_BYTES) ///< no block takes more

/**
 * Write one row of a band. Neighbours with the same colours share an opcode.
 *
 * @param dst       has room for RPZA_RAW_SIZE bytes a block
 * @param is_whole  whether kept blocks are painted again, with the pixels that they have
 * @param has_skips is set if a block is skipped
 * @return the end of what was written
 */
uint8_t *ff_rpza_write_row(uint8_t *dst, const RPZAColumn *columns, int nb_columns, int row, int is_whole,
                           int *has_skips);

#endif /* AVCODEC_RPZA_ENC_WRITE_H */
