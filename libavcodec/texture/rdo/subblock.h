/*
 * Hap shrinking: the parts of a block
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
 * A block is one or two parts, whose pixels add up to what a GPU shows. A
 * part's bytes are a head, which holds its endpoints, then a tail, which holds
 * its indices. Either can be taken from another block, and the other fitted to it.
 */

#ifndef AVCODEC_TEXTURE_RDO_SUBBLOCK_H
#define AVCODEC_TEXTURE_RDO_SUBBLOCK_H

#include <stdint.h>

#include "libavutil/common.h"

#include "libavcodec/texture/enc/dsp.h"
#include "dsp.h"

/** A part's bytes, unpacked. */
typedef struct ShrinkShape {
    ShrinkVector steps[2];
    ShrinkRamp ramps[2];  ///< without their gains
    int nb_ramps;         ///< 2 where a channel has indices of its own
    int nb_subsets;
    int nb_steps[2];      ///< from one end of each ramp to the other
    int head_size;
    int tail_kind;        ///< the tails that it can take as they are, or 0 for none
} ShrinkShape;

/** The best endpoints for a tail, before they are rounded to what a head can hold. */
typedef struct ShrinkLine {
    int ends[2][4];       ///< [start or end][channel]
    /* Moving the ends by a and b adds aa * a * a + ab * a * b + bb * b * b to the error. */
    int aa, ab, bb;
} ShrinkLine;

typedef struct ShrinkPart {
    int size;
    int tail_size;        ///< of the tails that read_tail() takes
    int tail_steps;
    int16_t axis[4];      ///< along which most detail lies, with a length of about 2048: grey is 1182 in each colour

    void (*read)(ShrinkShape *shape, const uint8_t *bytes);

    /** Replace the indices of the bytes that the shape was read from with its steps. */
    void (*write_steps)(uint8_t *bytes, const ShrinkShape *shape);

    /** Read a tail as it would be after write_head(). @return its kind, or 0 if it is of no use */
    int (*read_tail)(ShrinkVector *steps, const uint8_t *bytes);

    /**
     * Whether every locked sample is stored as a whole code value. One that only rounds to it
     * comes out one lower in FFmpeg's decoder, and is not quite opaque on a GPU. May be NULL.
     */
    int (*keeps_locks)(const uint8_t *bytes, const ShrinkPixels *locked);

    /** Put a head before the tail. @return whether there is one that follows the line */
    int (*write_head)(uint8_t *bytes, const ShrinkLine *line);
} ShrinkPart;

extern const ShrinkPart ff_hap_shrink_bc1;
extern const ShrinkPart ff_hap_shrink_bc3_color;
extern const ShrinkPart ff_hap_shrink_alpha;
extern const ShrinkPart ff_hap_shrink_luma;
extern const ShrinkPart ff_hap_shrink_chroma;
extern const ShrinkPart ff_hap_shrink_bc7;

/** Round two ends, given in 1/64 of a code, to the codes that add the least error. */
static inline void shrink_round_ends(int codes[2], const ShrinkLine *line, int start, int end, int max_code)
{
    int a, b, best = 0;
    int costs[4];

    start = av_clip(start, 0, max_code * TEXTURE_LEVEL);
    end   = av_clip(end,   0, max_code * TEXTURE_LEVEL);
    codes[0] = FFMIN(start / TEXTURE_LEVEL, max_code - 1);
    codes[1] = FFMIN(end   / TEXTURE_LEVEL, max_code - 1);
    a = codes[0] * TEXTURE_LEVEL - start;
    b = codes[1] * TEXTURE_LEVEL - end;

    /* What raising either code or both adds, divided by TEXTURE_LEVEL. */
    costs[0] = 0;
    costs[1] = line->aa * (2 * a + TEXTURE_LEVEL) + line->ab * b;
    costs[2] = line->bb * (2 * b + TEXTURE_LEVEL) + line->ab * a;
    costs[3] = costs[1] + costs[2] + line->ab * TEXTURE_LEVEL;
    for (int i = 1; i < 4; i++)
        best = costs[i] < costs[best] ? i : best;
    codes[0] += best & 1;
    codes[1] += best >> 1;
}

#endif /* AVCODEC_TEXTURE_RDO_SUBBLOCK_H */
