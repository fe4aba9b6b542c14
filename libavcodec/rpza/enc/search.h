/*
 * RPZA encoder: the choice of opcodes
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

#ifndef AVCODEC_RPZA_ENC_SEARCH_H
#define AVCODEC_RPZA_ENC_SEARCH_H

#include "band.h"

/** With this weight, an opcode is chosen only where it is as good as a raw block. */
#define RPZA_WEIGHT_EXACT 0x1p20f

/**
 * The search minimises weighted error plus lambda times bytes. A block's error is the sum of its squared
 * differences in 8-bit code values, less that of a raw block.
 */
typedef struct RPZASearchParams {
    float lambda;
    float raw_price; ///< the bytes that a raw block counts as
    float skip_weight, fill_weight, palette_weight;

    int has_short_form; ///< whether a palette block may use RPZA_SHORT_FORM
    int may_skip;       ///< whether any block may be kept, or only those that the next fields name

    /** A block is always kept if its error has not changed, and it was judged at a level in this range. */
    int min_kept_level, max_kept_level;
    int level;          ///< recorded for the other blocks
} RPZASearchParams;

typedef struct RPZABand {
    const RPZASourceColumn *source;
    const RPZAColumn *previous;
    RPZAColumn *next;     ///< receives the result
    RPZAPathColumn *path; ///< scratch space
    int nb_columns;
    int nb_rows;          ///< later rows must be initialised too, and their result is unspecified
} RPZABand;

/** A row's result depends on that row alone. */
typedef void (*RPZASearchFunc)(const RPZABand *band, const RPZASearchParams *params);

/** @return the fastest kernel for this CPU */
RPZASearchFunc ff_rpza_get_search(void);

void ff_rpza_search_init_aarch64(RPZASearchFunc *search);
void ff_rpza_search_init_x86(RPZASearchFunc *search);

void ff_rpza_search_init_sse4(RPZASearchFunc *search);
void ff_rpza_search_init_avx2(RPZASearchFunc *search);
void ff_rpza_search_init_avx512icl(RPZASearchFunc *search);
void ff_rpza_search_init_neon(RPZASearchFunc *search);

#endif /* AVCODEC_RPZA_ENC_SEARCH_H */
