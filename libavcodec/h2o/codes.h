/*
 * H2O Huffman decoding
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

#ifndef AVCODEC_H2O_CODES_H
#define AVCODEC_H2O_CODES_H

#include <stdint.h>

#define H2O_NB_VALUES       65536
#define H2O_MAX_CODE_LENGTH 32
#define H2O_LOOKUP_BITS     12

/**
 * A canonical code. VLC tables cannot hold this many values, and would take longer to build
 * than to use, as a stream may define new codes in every frame.
 */
typedef struct H2OCodes {
    int nb_values;                           ///< 0 when there are no definitions
    uint8_t  lookup[1 << H2O_LOOKUP_BITS];   ///< length of the codes that start so; 0 if they differ
    uint64_t limit[H2O_MAX_CODE_LENGTH + 1]; ///< end of each length's codes, as a 32-bit prefix
    uint32_t bias[H2O_MAX_CODE_LENGTH + 1];  ///< from a code of each length to its place in values
    uint16_t values[H2O_NB_VALUES];          ///< little-endian
} H2OCodes;

typedef struct H2OSymbols {
    uint16_t *values;  ///< little-endian, so that pixels lie in their order
    int count;
    int before_last;   ///< how many end before the payload's last word
    int before_zeros;  ///< how many end before the zero bits that close that word
    int bad_code;      ///< they stop at bits that are no code
} H2OSymbols;

/** @return NULL, or what is wrong with the definitions; there are no codes then */
const char *ff_h2o_read_codes(H2OCodes *codes, const uint8_t *data, int size);

/** Decode at most max_count values into symbols->values. The data must be padded. */
void ff_h2o_unpack(H2OSymbols *symbols, int max_count, const H2OCodes *codes,
                   const uint8_t *data, int size);

#endif /* AVCODEC_H2O_CODES_H */
