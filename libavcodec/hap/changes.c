/*
 * Hap encoder: finding the blocks that changed since the last frame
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

#include <string.h>

#include "libavutil/common.h"
#include "libavutil/imgutils.h"
#include "libavutil/mem.h"

#include "changes.h"

/* After a frame in which under one block in this many stayed, comparing rests for a while. */
#define WORTHWHILE_SHARE 8
#define FRAMES_TO_REST   14

enum {
    CHANGED        = 1 << 0,
    SPREADS_ACROSS = 1 << 1, ///< to the blocks on the left and right
    SPREADS_AROUND = 1 << 2, ///< to all eight neighbours
};

av_cold int ff_hap_changes_init(HapChanges *changes, const HapInput *input)
{
    const AVPixFmtDescriptor *desc = input->desc;
    int steps[4];
    size_t nb_blocks;

    changes->row_blocks = ff_hap_blocks(input->width);
    changes->nb_rows    = ff_hap_blocks(input->height);
    changes->nb_planes  = av_pix_fmt_count_planes(input->pix_fmt);
    av_image_fill_max_pixsteps(steps, NULL, desc);

    for (int p = 0; p < changes->nb_planes; p++) {
        const int is_chroma = p == 1 || p == 2;
        const int log2_w    = is_chroma ? desc->log2_chroma_w : 0;
        const int log2_h    = is_chroma ? desc->log2_chroma_h : 0;
        HapPlaneCell *cell  = &changes->cells[p];

        cell->width     = (HAP_BLOCK_DIM >> log2_w) * steps[p];
        cell->height    = HAP_BLOCK_DIM >> log2_h;
        cell->offset    = changes->block_bytes;
        cell->line_size = AV_CEIL_RSHIFT(input->width, log2_w) * steps[p];
        cell->nb_lines  = AV_CEIL_RSHIFT(input->height, log2_h);
        cell->spreads   = (log2_w ? SPREADS_ACROSS : 0) | (log2_h ? SPREADS_AROUND : 0);
        changes->block_bytes += cell->width * cell->height;
    }

    nb_blocks      = (size_t)changes->row_blocks * changes->nb_rows;
    changes->copy  = av_malloc_array(nb_blocks, changes->block_bytes);
    changes->flags = av_malloc(nb_blocks);
    return changes->copy && changes->flags ? 0 : AVERROR(ENOMEM);
}

int ff_hap_changes_begin(HapChanges *changes, const HapInput *input)
{
    const int nb_blocks = changes->row_blocks * changes->nb_rows;
    const int nb_stayed = nb_blocks - atomic_exchange(&changes->nb_changed, 0);

    if (!changes->copy)
        return 0;
    if (changes->is_known && nb_stayed <= nb_blocks / WORTHWHILE_SHARE)
        changes->frames_to_rest = FRAMES_TO_REST;
    if (changes->frames_to_rest) {
        changes->frames_to_rest--;
        changes->is_known = changes->is_copy_current = 0;
        return 0;
    }

    changes->is_known        = changes->is_copy_current &&
                               !memcmp(&changes->conversion, &input->conversion, sizeof(HapConversion));
    changes->conversion      = input->conversion;
    changes->is_copy_current = 1;
    return 1;
}

/** Bring nb_cells cells of the copy up to date, and flag those that differed. */
static av_always_inline void compare_cells(const HapChanges *changes, uint8_t *flags, int flag, uint8_t *copy,
                                           const uint8_t *src, ptrdiff_t stride, int nb_cells, int width, int height)
{
    const int is_known = changes->is_known, block_bytes = changes->block_bytes;

    for (int x = 0; x < nb_cells; x++, src += width, copy += block_bytes) {
        int same_rows = 0;

        while (is_known && same_rows < height && !memcmp(copy + same_rows * width, src + same_rows * stride, width))
            same_rows++;
        if (same_rows == height)
            continue;
        flags[x] |= flag;
        for (int y = 0; y < height; y++)
            memcpy(copy + y * width, src + y * stride, width);
    }
}

static void compare_plane(const HapChanges *changes, const HapPlaneCell *cell, const uint8_t *plane,
                          ptrdiff_t stride, int block_y)
{
    const size_t first_block = (size_t)block_y * changes->row_blocks;
    const int height   = FFMIN(cell->height, cell->nb_lines - block_y * cell->height);
    const int nb_whole = cell->line_size / cell->width, flag = CHANGED | cell->spreads;
    const uint8_t *src = plane + stride * block_y * cell->height;
    uint8_t *copy      = changes->copy  + first_block * changes->block_bytes + cell->offset;
    uint8_t *flags     = changes->flags + first_block;

    /* With constant sizes, the comparisons become a few loads. */
#define SHAPE(w, h) ((w) * 8 + (h))
#define CASE(w, h) case SHAPE(w, h): compare_cells(changes, flags, flag, copy, src, stride, nb_whole, w, h); break
    switch (SHAPE(cell->width, height)) {
    CASE( 2, 2);
    CASE( 2, 4);
    CASE( 4, 2);
    CASE( 4, 4);
    CASE( 8, 4);
    CASE(16, 4);
    default:
        compare_cells(changes, flags, flag, copy, src, stride, nb_whole, cell->width, height);
    }
    if (nb_whole < changes->row_blocks)
        compare_cells(changes, flags + nb_whole, flag, copy + nb_whole * changes->block_bytes,
                      src + nb_whole * cell->width, stride, 1, cell->line_size % cell->width, height);
}

void ff_hap_changes_compare_row(HapChanges *changes, const HapInput *input, int block_y)
{
    uint8_t *flags = changes->flags + (size_t)block_y * changes->row_blocks;
    int nb_changed = 0;

    memset(flags, 0, changes->row_blocks);
    for (int p = 0; p < changes->nb_planes; p++)
        compare_plane(changes, &changes->cells[p], input->frame->data[p], input->frame->linesize[p], block_y);
    for (int x = 0; x < changes->row_blocks; x++)
        nb_changed += flags[x] & CHANGED;
    atomic_fetch_add_explicit(&changes->nb_changed, nb_changed, memory_order_relaxed);
}

int ff_hap_list_changes(const HapChanges *changes, uint8_t *list, int block_x, int block_y, int nb_blocks)
{
    const uint8_t *row, *above, *below;
    int count = 0, previous, current;

    if (!changes->is_known) {
        for (; count < nb_blocks; count++)
            list[count] = count;
        return count;
    }

    row   = changes->flags + (size_t)block_y * changes->row_blocks;
    above = block_y > 0                    ? row - changes->row_blocks : row;
    below = block_y < changes->nb_rows - 1 ? row + changes->row_blocks : row;

#define SPREAD(x) ((row[x] & SPREADS_ACROSS) | ((above[x] | below[x]) & SPREADS_AROUND))
    previous = block_x > 0 ? SPREAD(block_x - 1) : 0;
    current  = SPREAD(block_x);
    for (int i = 0, x = block_x; i < nb_blocks; i++, x++) {
        const int next = x + 1 < changes->row_blocks ? SPREAD(x + 1) : 0;

        list[count] = i;
        count      += !!(row[x] | previous | current | next);
        previous    = current;
        current     = next;
    }
    return count;
}

av_cold void ff_hap_changes_uninit(HapChanges *changes)
{
    av_freep(&changes->copy);
    av_freep(&changes->flags);
}
