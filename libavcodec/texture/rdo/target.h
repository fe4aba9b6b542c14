/*
 * Texture RDO: what a block should look like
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

#ifndef AVCODEC_TEXTURE_RDO_TARGET_H
#define AVCODEC_TEXTURE_RDO_TARGET_H

#include <stdint.h>

#include "libavcodec/texture/enc/dsp.h"
#include "formats.h"

/**
 * Set a target's pixels, error weights and locks from a block of a strip.
 *
 * @param target      the channels that the format lacks are left alone, and must be zero
 * @param block       the block's index in the strip
 * @param shows_alpha whether the strip's alpha is shown, by this texture or by another.
 *                    If so, an error in colour counts less where a pixel is transparent.
 * @return a hash of the pixels that the target depends on
 */
uint64_t ff_rdo_load_target(RDOTarget *target, const RDOFormat *format, const TextureStrip *strip, int block,
                            int shows_alpha);

#endif /* AVCODEC_TEXTURE_RDO_TARGET_H */
