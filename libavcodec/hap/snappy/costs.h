/*
 * The costs of Snappy's elements, for the thorough packer and the block search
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

#ifndef AVCODEC_HAP_SNAPPY_COSTS_H
#define AVCODEC_HAP_SNAPPY_COSTS_H

/** Costs are in fixed point, and this is the cost of one byte. */
#define SNAPPY_BYTE_COST 16

/* A player's time goes into elements rather than bytes, so each costs half a byte more than its size. */
#define SNAPPY_ELEMENT_COST(size) ((size) * SNAPPY_BYTE_COST + SNAPPY_BYTE_COST / 2)

#define SNAPPY_LITERAL_COST SNAPPY_ELEMENT_COST(1) ///< without the literal's own bytes
#define SNAPPY_NEAR_COST    SNAPPY_ELEMENT_COST(2)
#define SNAPPY_FAR_COST     SNAPPY_ELEMENT_COST(3)

#endif /* AVCODEC_HAP_SNAPPY_COSTS_H */
