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
typedef struct RDOUnpacked {
    RDOVector selectors[2];
    RDORamp ramps[2];  ///< without their gains
    int nb_ramps;         ///< 2 where a channel has indices of its own
    int nb_subsets;
    int max_selector[2];      ///< from one end of each ramp to the other
    int endpoints_size;
    int index_layout;        ///< the tails that it can take as they are, or 0 for none
} RDOUnpacked;

/** The best endpoints for a tail, before they are rounded to what a head can hold. */
typedef struct RDOEndpointFit {
    int endpoints[2][4];       ///< [start or end][channel]
    /* Moving the ends by a and b adds aa * a * a + ab * a * b + bb * b * b to the error. */
    int aa, ab, bb;
} RDOEndpointFit;

typedef struct RDOSubblock {
    int size;
    int indices_size;        ///< of the tails that read_indices() takes
    int max_selector;
    int16_t axis[4];      ///< along which most detail lies, with a length of about 2048: grey is 1182 in each colour

    void (*read)(RDOUnpacked *unpacked, const uint8_t *bytes);

    /** Replace the indices of the bytes that the shape was read from with its steps. */
    void (*write_selectors)(uint8_t *bytes, const RDOUnpacked *unpacked);

    /** Read a tail as it would be after write_endpoints(). @return its kind, or 0 if it is of no use */
    int (*read_indices)(RDOVector *selectors, const uint8_t *bytes);

    /**
     * Whether every locked sample is stored as a whole code value. One that only rounds to it
     * comes out one lower in FFmpeg's decoder, and is not quite opaque on a GPU. May be NULL.
     */
    int (*keeps_locks)(const uint8_t *bytes, const RDOPixels *locked);

    /** Put a head before the tail. @return whether there is one that follows the line */
    int (*write_endpoints)(uint8_t *bytes, const RDOEndpointFit *fit);
} RDOSubblock;

extern const RDOSubblock ff_rdo_bc1;
extern const RDOSubblock ff_rdo_bc3_color;
extern const RDOSubblock ff_rdo_alpha;
extern const RDOSubblock ff_rdo_luma;
extern const RDOSubblock ff_rdo_chroma;
extern const RDOSubblock ff_rdo_bc7;

/** Round two ends, given in 1/64 of a code, to the codes that add the least error. */
static inline void rdo_round_endpoints(int codes[2], const RDOEndpointFit *fit, int start, int end, int max_code)
{
    int a, b, best = 0;
    int costs[4];

    start = av_clip(start, 0, max_code * TEXTURE_CODE_UNIT);
    end   = av_clip(end,   0, max_code * TEXTURE_CODE_UNIT);
    codes[0] = FFMIN(start / TEXTURE_CODE_UNIT, max_code - 1);
    codes[1] = FFMIN(end   / TEXTURE_CODE_UNIT, max_code - 1);
    a = codes[0] * TEXTURE_CODE_UNIT - start;
    b = codes[1] * TEXTURE_CODE_UNIT - end;

    /* What raising either code or both adds, divided by TEXTURE_CODE_UNIT. */
    costs[0] = 0;
    costs[1] = fit->aa * (2 * a + TEXTURE_CODE_UNIT) + fit->ab * b;
    costs[2] = fit->bb * (2 * b + TEXTURE_CODE_UNIT) + fit->ab * a;
    costs[3] = costs[1] + costs[2] + fit->ab * TEXTURE_CODE_UNIT;
    for (int i = 1; i < 4; i++)
        best = costs[i] < costs[best] ? i : best;
    codes[0] += best & 1;
    codes[1] += best >> 1;
}

#endif /* AVCODEC_TEXTURE_RDO_SUBBLOCK_H */
