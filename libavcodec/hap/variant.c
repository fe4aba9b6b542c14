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

#include <stddef.h>

#include "libavcodec/defs.h"
#include "variant.h"

#define VARIANT(id, display_name, option, value, help, ...) \
    { .profile = HAP_PROFILE_ ## id, .name = (display_name), .option_name = (option), \
      .option_value = (value), __VA_ARGS__ },

const HapVariant ff_hap_variants[HAP_NB_PROFILES] = { HAP_VARIANTS(VARIANT) };

#define PROFILE(id, display_name, ...) { HAP_PROFILE_ ## id, display_name },

const AVProfile ff_hap_profiles[HAP_NB_PROFILES + 1] = { HAP_VARIANTS(PROFILE) { AV_PROFILE_UNKNOWN } };

const HapVariant *ff_hap_find_variant(int first, int second)
{
    /* A stream of Hap HDR may change its sign from frame to frame. */
    if (first == HAP_TEXTURE_BC6H_SIGNED)
        first = HAP_TEXTURE_BC6H_UNSIGNED;
    for (const HapVariant *variant = ff_hap_variants; variant < ff_hap_variants + HAP_NB_PROFILES; variant++) {
        const enum HapTextureType *types = variant->textures;

        if ((types[0] == first && types[1] == second) || (first && types[0] == second && types[1] == first))
            return variant;
    }
    return NULL;
}
