/*
 * RPZA encoder: choosing the search on x86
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

#include "libavcodec/rpza/enc/search.h"

av_cold void ff_rpza_search_init_x86(RPZASearchFunc *search)
{
#if HAVE_SSE4
    if (av_get_cpu_flags() & AV_CPU_FLAG_SSE4)
        ff_rpza_search_init_sse4(search);
#endif
#if HAVE_AVX2
    if (av_get_cpu_flags() & AV_CPU_FLAG_AVX2)
        ff_rpza_search_init_avx2(search);
#endif
#if HAVE_AVX512ICL
    if (av_get_cpu_flags() & AV_CPU_FLAG_AVX512ICL)
        ff_rpza_search_init_avx512icl(search);
#endif
}
