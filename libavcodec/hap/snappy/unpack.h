/*
 * Snappy decompression for Hap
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

#ifndef AVCODEC_HAP_SNAPPY_UNPACK_H
#define AVCODEC_HAP_SNAPPY_UNPACK_H

#include <stdint.h>

/** How far ff_hap_snappy_unpack_part() may write beyond what it is asked for. */
#define HAP_SNAPPY_OVERRUN 144

/** A Snappy stream that is being unpacked in parts. */
typedef struct HapSnappyStream {
    const uint8_t *in, *in_end;
    int left;         ///< the bytes that it has yet to give
    int literal_left; ///< those of them that lie unchanged at in
} HapSnappyStream;

/**
 * @return the length that a Snappy stream declares, or AVERROR_INVALIDDATA
 *         if no stream of this size could fill it
 */
int ff_hap_snappy_length(const uint8_t *src, int size);

/** Succeeds only if the stream writes every one of its length bytes. */
int ff_hap_snappy_unpack(uint8_t *dst, int length, const uint8_t *src, int size);

/** Succeeds where ff_hap_snappy_unpack() would, but only reads the stream. */
int ff_hap_snappy_check(const uint8_t *src, int size);

/** Start on a stream that ff_hap_snappy_length() has accepted. */
HapSnappyStream ff_hap_snappy_begin(const uint8_t *src, int size);

/**
 * Unpack at least count more bytes to dst, or all that are left.
 * Nothing is written beyond the stream's length.
 *
 * @param history how many of the stream's earlier bytes stand before dst
 * @return the number of bytes given, or AVERROR_INVALIDDATA if the stream is
 *         corrupt or copies from further back than the history
 */
int ff_hap_snappy_unpack_part(HapSnappyStream *stream, uint8_t *dst, int count, int history);

#endif /* AVCODEC_HAP_SNAPPY_UNPACK_H */
