/*
 * Hap's section types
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

#ifndef AVCODEC_HAP_SECTION_H
#define AVCODEC_HAP_SECTION_H

#define HAP_SHORT_HEADER_SIZE 4
#define HAP_LONG_HEADER_SIZE  8
#define HAP_MAX_SHORT_SECTION 0xFFFFFF

/** The high nibble of a texture section's type, and the entries of a compressor table. */
enum HapPacking {
    HAP_PACKING_STORED  = 0xA,
    HAP_PACKING_SNAPPY  = 0xB,
    HAP_PACKING_CHUNKED = 0xC,
};

enum HapSectionID {
    HAP_SECTION_INSTRUCTIONS = 0x01,
    HAP_SECTION_COMPRESSORS  = 0x02,
    HAP_SECTION_SIZES        = 0x03,
    HAP_SECTION_OFFSETS      = 0x04,
    HAP_SECTION_IMAGES       = 0x0D,
};

#endif /* AVCODEC_HAP_SECTION_H */
