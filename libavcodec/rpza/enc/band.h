/*
 * RPZA encoder: the layout of blocks in memory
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
 * A run never leaves its row, so rows can be searched side by side, one in each lane of a vector. A band is
 * RPZA_BAND_ROWS rows of blocks. It is stored column by column, and the last index of each array is the row.
 */

#ifndef AVCODEC_RPZA_ENC_BAND_H
#define AVCODEC_RPZA_ENC_BAND_H

#include <stdint.h>

#define RPZA_BAND_ROWS   16
#define RPZA_BLOCK_PAIRS 8 ///< pair i of a block is its pixels 2 * i and 2 * i + 1

/**
 * The spare bit of colour B selects the short form of a palette block. FFmpeg's decoder passes that bit on to the
 * picture, so a block keeps its form when a keyframe paints it again.
 */
#define RPZA_SHORT_FORM 0x8000

typedef struct RPZASourceColumn {
    /** Red, green and blue, on the scale of a TextureStrip. */
    int16_t samples[3][RPZA_BLOCK_PAIRS][RPZA_BAND_ROWS][2];
} RPZASourceColumn;

/** What the decoder shows, and how it was painted. */
typedef struct RPZAColumn {
    uint16_t pixels[RPZA_BLOCK_PAIRS][RPZA_BAND_ROWS][2]; ///< in RGB555
    int32_t type[RPZA_BAND_ROWS];     ///< RPZA_RUN_FILL, RPZA_RUN_INDEXED or RPZA_RUN_RAW
    uint32_t colors[RPZA_BAND_ROWS];  ///< A << 16 | B, with RPZA_SHORT_FORM; they are equal in a fill
    uint32_t indices[RPZA_BAND_ROWS]; ///< the top line is in the top byte
    int32_t is_kept[RPZA_BAND_ROWS];  ///< whether the previous picture had this block already
    int32_t error[RPZA_BAND_ROWS];    ///< the squared error against the latest source
    int32_t level[RPZA_BAND_ROWS];    ///< the shrink level at which the block was last judged
} RPZAColumn;

/** The search's notes on the cheapest way to code each row up to a column. */
typedef struct RPZAPathColumn {
    int32_t type[RPZA_BAND_ROWS];     ///< of the last run, which may be RPZA_RUN_SKIP
    int32_t length[RPZA_BAND_ROWS];
    uint32_t colors[RPZA_BAND_ROWS];
} RPZAPathColumn;

#endif /* AVCODEC_RPZA_ENC_BAND_H */
