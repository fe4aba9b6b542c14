/*
 * Texture RDO: reading and writing sub-blocks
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
 * A block is one or two sub-blocks, whose pixels add up to what a GPU shows: BC3 has one for alpha and
 * one for colour. A sub-block's bytes hold its endpoints and then its indices. Either of those can be
 * copied from an earlier block, and the other is then fitted to the pixels.
 */

#ifndef AVCODEC_TEXTURE_RDO_SUBBLOCK_H
#define AVCODEC_TEXTURE_RDO_SUBBLOCK_H

#include <stdint.h>

#include "libavutil/common.h"

#include "libavcodec/texture/enc/dsp.h"
#include "dsp.h"

/** A sub-block's fields, in one form for all formats. */
typedef struct RDOUnpacked {
    RDOVector selectors[2];
    RDORamp ramps[2];    ///< their gains are not set
    int nb_ramps;        ///< 2 where a channel has indices of its own
    int nb_subsets;
    int max_selector[2]; ///< for each ramp
    int endpoints_size;
    int index_layout;    ///< indices with the same non-zero layout can replace its own
} RDOUnpacked;

/** The least-squares endpoints for some indices, before they are quantised. */
typedef struct RDOEndpointFit {
    int endpoints[2][4]; ///< [start or end][channel]
    /* Moving the two endpoints by a and b adds aa * a * a + ab * a * b + bb * b * b to the error. */
    int aa, ab, bb;
} RDOEndpointFit;

typedef struct RDOSubblock {
    int size;
    int indices_size; ///< the bytes of the indices that read_indices() takes
    int max_selector;
    int16_t axis[4];  ///< the direction in RGBA of most detail, about 2048 long

    void (*read)(RDOUnpacked *unpacked, const uint8_t *bytes);

    /** Store the selectors as indices, in the bytes that they were unpacked from. */
    void (*write_selectors)(uint8_t *bytes, const RDOUnpacked *unpacked);

    /**
     * Read the indices alone as selectors, in the mode that write_endpoints() writes.
     *
     * @return the value for RDOUnpacked.index_layout, or 0 if these indices cannot be given new
     *     endpoints
     */
    int (*read_indices)(RDOVector *selectors, const uint8_t *bytes);

    /**
     * Whether every locked sample is stored as a whole code value. One that only rounds to it
     * comes out one lower in FFmpeg's decoder, and is not quite opaque on a GPU. May be NULL.
     */
    int (*keeps_locks)(const uint8_t *bytes, const RDOPixels *locked);

    /** Quantise and store the endpoints. @return 0 if the result would change the meaning of the indices */
    int (*write_endpoints)(uint8_t *bytes, const RDOEndpointFit *fit);
} RDOSubblock;

extern const RDOSubblock ff_rdo_bc1;
extern const RDOSubblock ff_rdo_bc3_color;
extern const RDOSubblock ff_rdo_alpha;
extern const RDOSubblock ff_rdo_luma;
extern const RDOSubblock ff_rdo_chroma;
extern const RDOSubblock ff_rdo_bc7;

/** Quantise one channel of two endpoints, given in 1/64 of a step, to the pair of codes that adds the least error. */
static inline void rdo_round_endpoints(int codes[2], const RDOEndpointFit *fit, int start, int end, int max_code)
{
    int a, b, best = 0;
    int costs[4];

    start    = av_clip(start, 0, max_code * TEXTURE_CODE_UNIT);
    end      = av_clip(end,   0, max_code * TEXTURE_CODE_UNIT);
    codes[0] = FFMIN(start / TEXTURE_CODE_UNIT, max_code - 1);
    codes[1] = FFMIN(end   / TEXTURE_CODE_UNIT, max_code - 1);
    a        = codes[0] * TEXTURE_CODE_UNIT - start;
    b        = codes[1] * TEXTURE_CODE_UNIT - end;

    /* These are the errors that rounding up neither, one or both adds, divided by TEXTURE_CODE_UNIT. */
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
