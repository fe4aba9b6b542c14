/*
 * Hap's textures and variants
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

#ifndef AVCODEC_HAP_VARIANT_H
#define AVCODEC_HAP_VARIANT_H

#include <stdint.h>

#include "libavutil/pixfmt.h"

#include "libavcodec/codec.h"

#define HAP_BLOCK_DIM    4
#define HAP_MAX_TEXTURES 2

/** The low nibble of a texture section's type. */
enum HapTextureType {
    HAP_TEXTURE_BC4           = 0x1,
    HAP_TEXTURE_BC6H_UNSIGNED = 0x2,
    HAP_TEXTURE_BC6H_SIGNED   = 0x3,
    HAP_TEXTURE_BC1           = 0xB,
    HAP_TEXTURE_BC7           = 0xC,
    HAP_TEXTURE_BC3           = 0xE,
    HAP_TEXTURE_YCOCG         = 0xF,
};

/** The values of AVCodecContext.profile. They are public, so they never change. */
enum HapProfile {
    HAP_PROFILE_HAP,
    HAP_PROFILE_ALPHA,
    HAP_PROFILE_Q,
    HAP_PROFILE_Q_ALPHA,
    HAP_PROFILE_ALPHA_ONLY,
    HAP_PROFILE_R,
    HAP_PROFILE_HDR,
    HAP_NB_PROFILES
};

typedef struct HapVariant {
    uint32_t tag;
    enum AVPixelFormat pix_fmt; ///< what the decoder outputs
    int depth;                  ///< for containers; editors drop alpha unless it is 32
} HapVariant;

/** Both are indexed by enum HapProfile. */
extern const HapVariant ff_hap_variants[HAP_NB_PROFILES];
extern const AVProfile  ff_hap_profiles[HAP_NB_PROFILES + 1];

static inline int ff_hap_has_alpha(enum HapProfile profile)
{
    return ff_hap_variants[profile].depth == 32;
}

/** The bytes in a 4x4 block. */
static inline int ff_hap_block_size(enum HapTextureType type)
{
    return type == HAP_TEXTURE_BC1 || type == HAP_TEXTURE_BC4 ? 8 : 16;
}

/** The blocks that cover a width or a height. */
static inline int ff_hap_blocks(int pixels)
{
    return (pixels + HAP_BLOCK_DIM - 1) / HAP_BLOCK_DIM;
}

#endif /* AVCODEC_HAP_VARIANT_H */
