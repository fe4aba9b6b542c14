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

#include "libavutil/macros.h"

#include "libavcodec/defs.h"
#include "variant.h"

const HapVariant ff_hap_variants[HAP_NB_PROFILES] = {
    [HAP_PROFILE_HAP]        = { MKTAG('H','a','p','1'), AV_PIX_FMT_RGB0,    24 },
    [HAP_PROFILE_ALPHA]      = { MKTAG('H','a','p','5'), AV_PIX_FMT_RGBA,    32 },
    [HAP_PROFILE_Q]          = { MKTAG('H','a','p','Y'), AV_PIX_FMT_RGB0,    24 },
    [HAP_PROFILE_Q_ALPHA]    = { MKTAG('H','a','p','M'), AV_PIX_FMT_RGBA,    32 },
    [HAP_PROFILE_ALPHA_ONLY] = { MKTAG('H','a','p','A'), AV_PIX_FMT_GRAY8,   32 },
    [HAP_PROFILE_R]          = { MKTAG('H','a','p','7'), AV_PIX_FMT_RGBA,    32 },
    [HAP_PROFILE_HDR]        = { MKTAG('H','a','p','H'), AV_PIX_FMT_RGBAF16, 24 },
};

const AVProfile ff_hap_profiles[HAP_NB_PROFILES + 1] = {
    { HAP_PROFILE_HAP,        "Hap"            },
    { HAP_PROFILE_ALPHA,      "Hap Alpha"      },
    { HAP_PROFILE_Q,          "Hap Q"          },
    { HAP_PROFILE_Q_ALPHA,    "Hap Q Alpha"    },
    { HAP_PROFILE_ALPHA_ONLY, "Hap Alpha-Only" },
    { HAP_PROFILE_R,          "Hap R"          },
    { HAP_PROFILE_HDR,        "Hap HDR"        },
    { AV_PROFILE_UNKNOWN },
};
