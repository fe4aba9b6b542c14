/*
 * Texture RDO: choosing the x86 search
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

#include "libavutil/attributes.h"
#include "libavutil/cpu.h"

#include "libavcodec/texture/rdo/search.h"

av_cold void ff_rdo_search_init_x86(RDOSearch *s, enum TextureFormat format)
{
#if HAVE_SSE4
    if (av_get_cpu_flags() & AV_CPU_FLAG_SSE4)
        s->choose_blocks = ff_rdo_search_func_sse4(format);
#endif
#if HAVE_AVX2
    if (av_get_cpu_flags() & AV_CPU_FLAG_AVX2)
        s->choose_blocks = ff_rdo_search_func_avx2(format);
#endif
}
