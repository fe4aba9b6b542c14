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

#include <stdint.h>

#include "libavcodec/avcodec.h"
#include "input.h"
#include "libavcodec/hap/write.h"
#include "libavcodec/texture/rdo/search.h"

typedef struct HapShrunkBlock {
    uint64_t hash; ///< of its source pixels
    uint8_t level; ///< the shrink level at which it was chosen, or 0 for none
} HapShrunkBlock;

typedef struct HapShrunkTexture {
    uint8_t *data;
    HapShrunkBlock *blocks;
} HapShrunkTexture;

typedef struct HapShrinkTexture {
    HapSourceTexture source;
    const RDOFormat *format;
    RDOSearch *searches; ///< one for each thread
    HapShrunkTexture current, previous;
} HapShrinkTexture;

/** Zero it before the first use. */
typedef struct HapShrinker {
    RDODSPContext dsp;
    const HapInput *input;
    HapShrinkTexture textures[HAP_MAX_TEXTURES];
    int nb_textures;
    int nb_threads;
    int row_blocks, nb_blocks;
    int nb_chunks, stripes_per_chunk;

    int level, min_kept_level, max_kept_level;
} HapShrinker;

static inline int ff_hap_can_shrink(enum HapTextureType type)
{
    return !!ff_rdo_format(ff_hap_texture_format(type));
}

/** @param sources the textures that the input is encoded to; any but BC6H */
int ff_hap_shrinker_init(HapShrinker *s, const AVCodecContext *avctx, const HapInput *input,
                         const HapSourceTexture *sources, int nb_textures, enum TexturePreset preset);

/**
 * Shrink the sources, on the context's threads. It may be done again at another level.
 *
 * So that still areas do not flicker, a block whose pixels are the same as in
 * the last accepted frame stays as it was, if it was chosen at a level from
 * min_kept_level to max_kept_level.
 *
 * @param shrunk receives the textures, which are valid until the next call
 * @param level  from 1 to SHRINK_MAX_LEVEL
 */
void ff_hap_shrink(HapShrinker *s, AVCodecContext *avctx, HapSourceTexture *shrunk,
                   int level, int min_kept_level, int max_kept_level);

/** Record that the textures of the last ff_hap_shrink() were written, so that the next frame can keep their blocks. */
void ff_hap_shrinker_accept(HapShrinker *s);

void ff_hap_shrinker_uninit(HapShrinker *s);

#endif /* AVCODEC_HAP_ENC_SHRINK_H */
