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

#include "libavutil/macros.h"
#include "libavutil/pixfmt.h"

#include "libavcodec/codec.h"
#include "libavcodec/texture/format.h"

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

/**
 * All that distinguishes the variants. A row has the suffix of the variant's HAP_PROFILE_ constant, its
 * name, the name, number and help text of its value of the encoder's format option, and then the other
 * fields of HapVariant. The rows' order gives the profile numbers, which are public: add new ones last.
 */
#define HAP_VARIANTS(ROW)                                                                                   \
    ROW(HAP, "Hap", "hap", 0xB, "the smallest (BC1)",                                                       \
        .tag = MKTAG('H','a','p','1'), .textures = { HAP_TEXTURE_BC1 },                                     \
        .pix_fmt = AV_PIX_FMT_RGB0, .has_color = 1, .alpha_twin = "hap_alpha")                              \
    ROW(ALPHA, "Hap Alpha", "hap_alpha", 0xE, "Hap with alpha (BC3)",                                       \
        .tag = MKTAG('H','a','p','5'), .textures = { HAP_TEXTURE_BC3 },                                     \
        .pix_fmt = AV_PIX_FMT_RGBA, .has_color = 1, .has_alpha = 1, .alpha_twin = "hap")                    \
    ROW(Q, "Hap Q", "hap_q", 0xF, "a better picture (scaled YCoCg in BC3)",                                 \
        .tag = MKTAG('H','a','p','Y'), .textures = { HAP_TEXTURE_YCOCG },                                   \
        .pix_fmt = AV_PIX_FMT_RGB0, .has_color = 1, .alpha_twin = "hap_q_alpha")                            \
    ROW(Q_ALPHA, "Hap Q Alpha", "hap_q_alpha", 0xD, "Hap Q with alpha (and BC4)",                           \
        .tag = MKTAG('H','a','p','M'), .textures = { HAP_TEXTURE_YCOCG, HAP_TEXTURE_BC4 },                  \
        .pix_fmt = AV_PIX_FMT_RGBA, .has_color = 1, .has_alpha = 1, .alpha_twin = "hap_q")                  \
    ROW(ALPHA_ONLY, "Hap Alpha-Only", "hap_alpha_only", 0x1, "the alpha, or a gray picture (BC4)",          \
        .tag = MKTAG('H','a','p','A'), .textures = { HAP_TEXTURE_BC4 },                                     \
        .pix_fmt = AV_PIX_FMT_GRAY8, .has_alpha = 1)                                                        \
    ROW(R, "Hap R", "hap_r", 0xC, "the best picture, with alpha (BC7)",                                     \
        .tag = MKTAG('H','a','p','7'), .textures = { HAP_TEXTURE_BC7 },                                     \
        .pix_fmt = AV_PIX_FMT_RGBA, .has_color = 1, .has_alpha = 1)                                         \
    ROW(HDR, "Hap HDR", "hap_hdr", 0x2, "floating-point colour (BC6H)",                                     \
        .tag = MKTAG('H','a','p','H'), .textures = { HAP_TEXTURE_BC6H_UNSIGNED },                           \
        .pix_fmt = AV_PIX_FMT_RGBAF16, .has_color = 1, .is_float = 1)

/** The values of AVCodecContext.profile. */
enum HapProfile {
#define HAP_PROFILE_CONSTANT(id, ...) HAP_PROFILE_ ## id,
    HAP_VARIANTS(HAP_PROFILE_CONSTANT)
    HAP_NB_PROFILES
};

typedef struct HapVariant {
    enum HapProfile profile;
    const char *name;
    const char *option_name;
    int option_value;
    uint32_t tag;
    enum HapTextureType textures[HAP_MAX_TEXTURES]; ///< colour first, and 0 for none
    enum AVPixelFormat pix_fmt;                     ///< what the decoder outputs
    int has_color, has_alpha, is_float;
    const char *alpha_twin;                         ///< the variant that differs only in alpha, or NULL
} HapVariant;

/** Both are indexed by enum HapProfile. */
extern const HapVariant ff_hap_variants[HAP_NB_PROFILES];
extern const AVProfile  ff_hap_profiles[HAP_NB_PROFILES + 1];

/**
 * @param first, second the low nibbles of a frame's texture types, in either order; second is 0 for none
 * @return the variant that has these textures, or NULL
 */
const HapVariant *ff_hap_find_variant(int first, int second);

/** The depth that containers record. Editors drop alpha unless it is 32. */
static inline int ff_hap_depth(const HapVariant *variant)
{
    return variant->has_alpha ? 32 : 24;
}

static inline enum TextureFormat ff_hap_texture_format(enum HapTextureType type)
{
    static const uint8_t formats[16] = {
        [HAP_TEXTURE_BC1]           = TEXTURE_FORMAT_BC1,
        [HAP_TEXTURE_BC3]           = TEXTURE_FORMAT_BC3,
        [HAP_TEXTURE_YCOCG]         = TEXTURE_FORMAT_YCOCG,
        [HAP_TEXTURE_BC4]           = TEXTURE_FORMAT_BC4,
        [HAP_TEXTURE_BC6H_UNSIGNED] = TEXTURE_FORMAT_BC6H_UNSIGNED,
        [HAP_TEXTURE_BC6H_SIGNED]   = TEXTURE_FORMAT_BC6H_SIGNED,
        [HAP_TEXTURE_BC7]           = TEXTURE_FORMAT_BC7,
    };

    return formats[type];
}

/** The bytes in a 4x4 block. */
static inline int ff_hap_block_size(enum HapTextureType type)
{
    return ff_texture_block_size(ff_hap_texture_format(type));
}

/** The blocks that cover a width or a height. */
static inline int ff_hap_blocks(int pixels)
{
    return (pixels + HAP_BLOCK_DIM - 1) / HAP_BLOCK_DIM;
}

#endif /* AVCODEC_HAP_VARIANT_H */
