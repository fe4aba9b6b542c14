/*
 * Texture RDO: reading and writing any sub-block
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
 * The bits here are a sub-block's own, so one of 8 bytes is in the first word.
 */

#ifndef AVCODEC_TEXTURE_RDO_SUBBLOCK_TEMPLATE_C
#define AVCODEC_TEXTURE_RDO_SUBBLOCK_TEMPLATE_C

#include "subblock_bc7_template.c"
#include "subblock_s3tc_template.c"

LANES_INLINE void read_ramp(Ramp *ramp, Bits bits, enum RDOSubblockType type)
{
    if (type == RDO_BC7)
        read_bc7_ramp(ramp, bits);
    else if (is_bc4(type))
        read_bc4_ramp(ramp, bits.words[0]);
    else
        read_color_ramp(ramp, bits.words[0], type);
}

LANES_INLINE void read_selectors(Vector selectors[2], const Ramp *ramp, Bits bits, enum RDOSubblockType type)
{
    if (type == RDO_BC7)
        read_bc7_selectors(selectors, ramp, bits);
    else
        read_s3tc_selectors(selectors, bits.words[0], ramp->max_selectors[0], type);
}

LANES_INLINE void read_pixels(Vector pixels[], Ramp *ramp, Bits bits, enum RDOSubblockType type)
{
    Vector selectors[2];

    read_ramp(ramp, bits, type);
    read_selectors(selectors, ramp, bits, type);
    reconstruct(pixels, ramp, selectors, type);
}

/** @param ramp what was read from these bits */
LANES_INLINE Bits with_selectors(Bits bits, const Ramp *ramp, const Vector selectors[2], enum RDOSubblockType type)
{
    if (type == RDO_BC7)
        return with_bc7_selectors(bits, ramp, selectors);
    return (Bits){ { with_s3tc_selectors(bits.words[0], ramp, selectors, type) } };
}

/**
 * Read the indices alone as selectors, in the mode that set_endpoints() writes.
 *
 * @return the value for Ramp.index_layout, or 0 if these indices cannot be given new endpoints
 */
LANES_INLINE int read_lone_selectors(Vector *selectors, Bits bits, enum RDOSubblockType type)
{
    if (type == RDO_BC7) {
        split_bc7_indices(selectors, bits.words[1] >> 1, REFIT_INDEX_BITS, 1);
        return bc7_index_layout(bits);
    }
    read_s3tc_selectors(selectors, bits.words[0], rdo_subblocks[type].max_selector, type);
    return 1;
}

/** Quantise and store the endpoints. @return 0 if the result would change the meaning of the indices */
LANES_INLINE int set_endpoints(Bits *bits, const EndpointFit *fit, enum RDOSubblockType type)
{
    if (type == RDO_BC7) {
        *bits = with_bc7_endpoints(*bits, fit);
        return 1;
    }
    /* BC3's specification allows colours in either order, but some GPUs then switch to BC1's three-colour mode. */
    bits->words[0] = with_s3tc_endpoints(bits->words[0], fit, type);
    return has_ordered_endpoints(bits->words[0], type);
}

#endif /* AVCODEC_TEXTURE_RDO_SUBBLOCK_TEMPLATE_C */
