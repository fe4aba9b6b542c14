/*
 * Texture RDO: where to look for earlier blocks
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

#include "libavutil/error.h"
#include "libavutil/macros.h"
#include "libavutil/mem.h"

#include "history.h"

/** A block's likeliest matches are its neighbours in the picture: those before it, and those above it. */
typedef struct Effort {
    int nb_recent; ///< how many of the latest blocks are searched
    int nb_rows;   ///< how many rows of blocks above are searched
    int width;     ///< how many blocks are searched in each of those rows
    int nb_tried;  ///< how many of the best matches get a trial
} Effort;

/*
 * Matches of whole sub-blocks give most of the gain. Matches of endpoints or indices alone add a
 * little, and take time.
 */
static const Effort whole_only[RDO_NB_MATCH_KINDS] = {
    [RDO_MATCH_WHOLE] = { .nb_recent = 48, .nb_rows = 4, .width = 32, .nb_tried = 2 },
};

static const Effort with_indices[RDO_NB_MATCH_KINDS] = {
    [RDO_MATCH_WHOLE]   = { .nb_recent = 48, .nb_rows = 4, .width = 32, .nb_tried = 2 },
    [RDO_MATCH_INDICES] = { .nb_recent = 64, .nb_tried = 2 },
};

static const Effort with_endpoints_and_indices[RDO_NB_MATCH_KINDS] = {
    [RDO_MATCH_WHOLE]     = { .nb_recent = 48, .nb_rows = 4, .width = 32, .nb_tried = 1 },
    [RDO_MATCH_ENDPOINTS] = { .nb_recent = 48, .nb_rows = 4, .width = 32, .nb_tried = 3 },
    [RDO_MATCH_INDICES]   = { .nb_recent = 64, .nb_tried = 2 },
};

static const Effort wide[RDO_NB_MATCH_KINDS] = {
    [RDO_MATCH_WHOLE]     = { .nb_recent = 256,  .nb_rows = 16, .width = 200, .nb_tried = 6 },
    [RDO_MATCH_ENDPOINTS] = { .nb_recent = 256,  .nb_rows = 8,  .width = 104, .nb_tried = 6 },
    [RDO_MATCH_INDICES]   = { .nb_recent = 1024, .nb_tried = 6 },
};

static const Effort *choose_efforts(enum RDOSubblockType type, enum TexturePreset preset)
{
    if (preset == TEXTURE_PRESET_BEST)
        return wide;
    if (type == RDO_BC7)
        return with_endpoints_and_indices;
    /* A copy of only four bytes of indices saves at most one, which is not worth the search. */
    return rdo_subblocks[type].indices_size > 4 && preset == TEXTURE_PRESET_NORMAL ? with_indices : whole_only;
}

/** Add the groups that hold about these match distances. A group starts up to RDO_GROUP - 1 blocks earlier. */
static av_cold void add_range(RDOTable *table, const RDOWindow *window, int nearest, int farthest)
{
    const int nb_groups = (FFMIN(farthest, window->max_distance + 1 - RDO_GROUP) - nearest + RDO_GROUP) / RDO_GROUP;

    if (nb_groups > 0)
        table->ranges[table->nb_ranges++] = (RDORange){
            .distance  = nearest + (nb_groups - 1) * RDO_GROUP,
            .nb_groups = nb_groups,
            .is_far    = (nearest + farthest) / 2 > window->max_near_distance,
        };
}

av_cold int ff_rdo_history_init(RDOHistory *h, enum RDOSubblockType type, const RDOWindow *window,
                                enum TexturePreset preset)
{
    const int capacity = window->mask + 1;

    h->pixels = av_malloc_array(capacity, channels_in(type) * sizeof(*h->pixels));
    if (!h->pixels)
        return AVERROR(ENOMEM);
    for (int kind = 0; kind < RDO_NB_MATCH_KINDS; kind++) {
        const Effort *effort = &choose_efforts(type, preset)[kind];
        const int nb_near    = FFMIN(effort->nb_recent, window->max_near_distance + 1 - RDO_GROUP);
        RDOTable *table      = &h->tables[kind];

        if (!effort->nb_tried)
            continue;
        table->nb_tried = effort->nb_tried;
        table->rows     = av_calloc(capacity / RDO_GROUP, (RDO_MAX_PAIRS + 1) * sizeof(*table->rows));
        if (!table->rows)
            return AVERROR(ENOMEM);
        for (int row = effort->nb_rows; row > 0; row--) {
            const int nearest = row * window->row_blocks - effort->width / 2 + RDO_GROUP / 2;

            add_range(table, window, FFMAX(nearest, 1), nearest + effort->width - RDO_GROUP);
        }
        add_range(table, window, nb_near + 1, effort->nb_recent);
        add_range(table, window, 1, nb_near);
    }
    return 0;
}

av_cold void ff_rdo_history_uninit(RDOHistory *h)
{
    av_freep(&h->pixels);
    for (int kind = 0; kind < RDO_NB_MATCH_KINDS; kind++)
        av_freep(&h->tables[kind].rows);
}
