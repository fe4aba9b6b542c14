/*
 * Texture RDO: setting up a search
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

#include <string.h>

#include "libavutil/attributes.h"

#include "search.h"

av_cold int ff_rdo_search_init(RDOSearch *s, enum TextureFormat format, const RDOLZCosts *lz,
                               enum TexturePreset preset, int row_blocks)
{
    const int block_size = ff_texture_block_size(format), capacity = (lz->max_offset + 1) / block_size;
    int ret = 0;

    s->choose_blocks = ff_rdo_search_func_c(format);
#if ARCH_X86_64
    ff_rdo_search_init_x86(s, format);
#elif ARCH_AARCH64
    ff_rdo_search_init_aarch64(s, format);
#endif
    s->lz     = *lz;
    s->window = (RDOWindow){
        .mask              = capacity - 1,
        .max_distance      = capacity - RDO_GROUP, // The newest group of a ring takes the place of the oldest.
        .max_near_distance = lz->max_near_offset / block_size,
        .row_blocks        = row_blocks,
    };
    for (int p = 0; p < rdo_formats[format].nb_subblocks && ret >= 0; p++)
        ret = ff_rdo_history_init(&s->histories[p], rdo_formats[format].subblocks[p], &s->window, preset);
    return ret;
}

void ff_rdo_search_restart(RDOSearch *s)
{
    memset(s->exact_matches, -1, sizeof(s->exact_matches));
    s->rolling_hash = 0;
    s->position     = 0;
    s->token        = (RDOToken){ 0 };
}

av_cold void ff_rdo_search_uninit(RDOSearch *s)
{
    for (int p = 0; p < RDO_MAX_SUBBLOCKS; p++)
        ff_rdo_history_uninit(&s->histories[p]);
}
