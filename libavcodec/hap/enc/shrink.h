/*
 * Hap encoder: shrinking textures with RDO, on threads and from frame to frame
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

#ifndef AVCODEC_HAP_ENC_SHRINK_H
#define AVCODEC_HAP_ENC_SHRINK_H

#include <stdatomic.h>
#include <stdint.h>

#include "libavcodec/avcodec.h"
#include "input.h"
#include "libavcodec/hap/write.h"
#include "libavcodec/texture/rdo/search.h"

typedef struct HapShrunkTexture {
    uint8_t *data;
    uint16_t *offsets; ///< as in RDOStrip
    uint8_t *levels;   ///< the shrink level at which each block was chosen, or 0 for one that is not shrunk
    uint64_t *hashes;  ///< of each shrunk block's source pixels
} HapShrunkTexture;

typedef struct HapShrinkTexture {
    HapSourceTexture source;
    enum TextureFormat format;
    RDOSearch *searches; ///< one for each thread
    HapShrunkTexture current, previous;
} HapShrinkTexture;

/** What one call of ff_hap_shrink() did with the blocks. */
typedef struct HapShrinkResult {
    HapSourceTexture textures[HAP_MAX_TEXTURES]; ///< valid until the next call
    int has_shrunk_blocks;
    int has_kept_blocks; ///< whether any was kept that could be shrunk further
    int nb_kept;
} HapShrinkResult;

/** Zero it before the first use. */
typedef struct HapShrinker {
    const HapInput *input;
    HapShrinkTexture textures[HAP_MAX_TEXTURES];
    int nb_textures;
    int nb_threads;
    int row_blocks, nb_blocks;
    int nb_chunks, stripes_per_chunk;
    int has_previous;

    int level, min_kept_level;
    atomic_int findings, nb_kept;
} HapShrinker;

static inline int ff_hap_can_shrink(enum HapTextureType type)
{
    return rdo_formats[ff_hap_texture_format(type)].nb_subblocks > 0;
}

/** @param sources the textures that the input is encoded to; any but BC6H */
int ff_hap_shrinker_init(HapShrinker *s, const AVCodecContext *avctx, const HapInput *input,
                         const HapSourceTexture *sources, int nb_textures, enum TexturePreset preset);

/**
 * Shrink the sources, on the context's threads. It may be done again at another level.
 *
 * So that still areas do not flicker, a block whose source is the same as in the last accepted frame
 * stays as it was, unless it was chosen at a level below min_kept_level.
 *
 * @param level up to SHRINK_MAX_LEVEL; at 0, the blocks that are not kept are the sources'
 */
void ff_hap_shrink(HapShrinker *s, AVCodecContext *avctx, HapShrinkResult *result, int level, int min_kept_level);

/** Record that the textures of the last ff_hap_shrink() were written, so that the next frame can keep their blocks. */
void ff_hap_shrinker_accept(HapShrinker *s);

void ff_hap_shrinker_uninit(HapShrinker *s);

#endif /* AVCODEC_HAP_ENC_SHRINK_H */
