/*
 * GPU block formats and their sizes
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

#ifndef AVCODEC_TEXTURE_FORMAT_H
#define AVCODEC_TEXTURE_FORMAT_H

enum TextureFormat {
    TEXTURE_FORMAT_BC1,
    TEXTURE_FORMAT_BC3,
    TEXTURE_FORMAT_YCOCG,   ///< BC3 that holds scaled YCoCg
    TEXTURE_FORMAT_BC4,
    TEXTURE_FORMAT_BC6H_UNSIGNED,
    TEXTURE_FORMAT_BC6H_SIGNED,
    TEXTURE_FORMAT_BC7,
    TEXTURE_NB_FORMATS
};

/** @return the bytes in a block of 4x4 pixels */
static inline int ff_texture_block_size(enum TextureFormat format)
{
    return format == TEXTURE_FORMAT_BC1 || format == TEXTURE_FORMAT_BC4 ? 8 : 16;
}

#endif /* AVCODEC_TEXTURE_FORMAT_H */
