/*
 * The checksum of Ogg pages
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

#include "config.h"

#include "libavformat/avio_internal.h"

#include "crc.h"

OggCRCFunction ff_ogg_crc_function(void)
{
    OggCRCFunction update = ff_crc04C11DB7_update;

#if ARCH_AARCH64 && HAVE_NEON
    ff_ogg_crc_init_aarch64(&update);
#elif ARCH_X86_64 && HAVE_X86ASM
    ff_ogg_crc_init_x86(&update);
#endif
    return update;
}
