/*
 * H2O encoding: writing the video payloads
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

#ifndef AVCODEC_H2O_WRITE_H
#define AVCODEC_H2O_WRITE_H

#include <stdint.h>

#include "codes.h"
#include "packet.h"

/** No other palette payload that we write is longer. */
#define H2O_MAX_PALETTE_SIZE H2O_KEY_PALETTE_SIZE

typedef struct H2OHistogram {
    uint64_t counts[H2O_NB_VALUES];
} H2OHistogram;

typedef struct H2OCodeBook {
    uint32_t codes[H2O_NB_VALUES];
    uint8_t lengths[H2O_NB_VALUES]; ///< 0 for a value without a code
    uint8_t definitions[2 + 2 * H2O_MAX_CODE_LENGTH + 2 * H2O_NB_VALUES];
    int definitions_size;
} H2OCodeBook;

/** Space for a payload. The caller frees data. */
typedef struct H2OBuffer {
    uint8_t *data;
    unsigned allocated;
} H2OBuffer;

void ff_h2o_count_symbols(H2OHistogram *histogram, const uint16_t *symbols, int nb_symbols);

/** Make the best codes for a histogram that is not empty. */
int ff_h2o_build_book(H2OCodeBook *book, const H2OHistogram *histogram);

/** @return how many bits the symbols take, or INT64_MAX if one has no code */
int64_t ff_h2o_coded_bits(const H2OCodeBook *book, const H2OHistogram *histogram);

int ff_h2o_write_blocks(H2OPayload *payload, H2OBuffer *buffer, const H2OCodeBook *book,
                        const uint16_t *symbols, int nb_symbols);

/**
 * Write the entries that differ from previous, or all if that is NULL.
 *
 * @return a payload in dst, or none if no entry differs
 */
H2OPayload ff_h2o_write_palette(uint8_t *dst, const uint32_t *palette, const uint32_t *previous);

/** Write all entries, in the way that marks a key frame. */
H2OPayload ff_h2o_write_key_palette(uint8_t *dst, const uint32_t *palette);

#endif /* AVCODEC_H2O_WRITE_H */
