/*
 * Snappy packers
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
 * A stream is its length, then the elements of each piece in order. Pieces
 * are packed independently, so they may be given to different threads.
 */

#ifndef AVCODEC_HAP_SNAPPY_PACK_H
#define AVCODEC_HAP_SNAPPY_PACK_H

#include <stdint.h>

/** The most input in a piece. libsnappy also starts afresh this often. */
#define SNAPPY_PIECE_SIZE 65536

/** Longer offsets need a kind of copy that some players lack. */
#define SNAPPY_MAX_OFFSET 65535

/** The room that any packer needs for a piece. */
#define SNAPPY_PIECE_ROOM (32 + SNAPPY_PIECE_SIZE + SNAPPY_PIECE_SIZE / 6)

#define SNAPPY_GUIDE_STEP 4

typedef struct SnappySearch SnappySearch;

/**
 * Pack a piece greedily, with no reference to what precedes it.
 *
 * @param dst  has SNAPPY_PIECE_ROOM bytes
 * @param size from 1 to SNAPPY_PIECE_SIZE
 * @return the number of bytes written
 */
int ff_hap_snappy_pack_quick(uint8_t *dst, const uint8_t *src, int size);

/**
 * The same, in half the time and a little smaller, for blocks of scaled YCoCg that hold a photograph.
 * Any other bytes are safe.
 *
 * @return the number of bytes written, or 0 if the piece is very short or packs to under two thirds, as
 *         graphics and grey pictures do; a general packer often makes those smaller
 */
int ff_hap_snappy_pack_ycocg(uint8_t *dst, const uint8_t *src, int size);

/** @return working memory for one thread, to be freed with av_free(), or NULL */
SnappySearch *ff_hap_snappy_search_alloc(void);

/**
 * The same, with a wide search for matches and the cheapest choice among them.
 *
 * @param history how many bytes of the same stream precede src
 */
int ff_hap_snappy_pack_thorough(SnappySearch *s, uint8_t *dst, const uint8_t *src,
                                int size, int history);

/**
 * The same, nearly as small and much sooner, for a caller that knows most of the matches.
 *
 * @param offsets for each SNAPPY_GUIDE_STEP bytes, how far back they may occur too, or 0; any value is safe
 */
int ff_hap_snappy_pack_guided(SnappySearch *s, uint8_t *dst, const uint8_t *src,
                              int size, int history, const uint16_t *offsets);

/**
 * Build the thorough packer's hash chains for 4 bytes, which the guided one shares. An entry is a position
 * in pairs of bytes, counted from the start of the history.
 *
 * @param history a multiple of 8, and at most SNAPPY_MAX_OFFSET + 1
 * @return for each entry, an earlier one that has the same hash, or 0
 */
const uint16_t *ff_hap_snappy_link_pairs(SnappySearch *s, const uint8_t *src, int size, int history);

#endif /* AVCODEC_HAP_SNAPPY_PACK_H */
