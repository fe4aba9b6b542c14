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
#include "libavutil/intmath.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "block_reuse.h"

/*
 * If less than 1 / WORTHWHILE_SHARE of a frame's blocks are unchanged, the next FRAMES_TO_SKIP frames
 * are not compared.
 */
#define WORTHWHILE_SHARE 8
#define FRAMES_TO_SKIP   14

/* Subsampled chroma is interpolated, so a change in it also reaches the neighbouring blocks. */
enum {
    CHANGED        = 1 << 0,
    SPREADS_ACROSS = 1 << 1, ///< to the blocks on the left and right
    SPREADS_AROUND = 1 << 2, ///< to all eight neighbours
};

#define WORD 8
#define IN_EACH_BYTE(x) ((x) * UINT64_C(0x0101010101010101))

static int words_in(int bytes)
{
    return (bytes + WORD - 1) / WORD;
}

static uint8_t *flags_of_row(const HapBlockReuse *reuse, int block_y)
{
    return reuse->flags + (block_y + 1) * reuse->flags_stride + 1;
}

int ff_hap_reuse_set_format(HapBlockReuse *reuse, const HapInput *input)
{
    int steps[4];

    if (reuse->flags && reuse->pix_fmt == input->pix_fmt)
        return 0;
    ff_hap_reuse_uninit(reuse);
    reuse->pix_fmt    = input->pix_fmt;
    reuse->row_blocks = ff_hap_blocks(input->width);
    reuse->nb_rows    = ff_hap_blocks(input->height);
    reuse->nb_planes  = av_pix_fmt_count_planes(input->pix_fmt);
    av_image_fill_max_pixsteps(steps, NULL, input->desc);

    for (int p = 0; p < reuse->nb_planes; p++) {
        const int is_chroma = p == 1 || p == 2;
        const int log2_w    = is_chroma ? input->desc->log2_chroma_w : 0;
        const int log2_h    = is_chroma ? input->desc->log2_chroma_h : 0;
        HapPlaneCopy *plane = &reuse->planes[p];

        plane->line_size   = AV_CEIL_RSHIFT(input->width, log2_w) * steps[p];
        plane->nb_lines    = AV_CEIL_RSHIFT(input->height, log2_h);
        plane->block_size  = (HAP_BLOCK_DIM >> log2_w) * steps[p];
        plane->block_lines = HAP_BLOCK_DIM >> log2_h;
        plane->flags       = CHANGED | (log2_w ? SPREADS_ACROSS : 0) | (log2_h ? SPREADS_AROUND : 0);
        plane->words       = av_malloc_array(words_in(plane->line_size), plane->nb_lines * sizeof(*plane->words));
        if (!plane->words)
            return AVERROR(ENOMEM);
    }

    reuse->flags_stride = reuse->row_blocks + 2 + WORD;
    reuse->flags        = av_calloc(reuse->nb_rows + 2, reuse->flags_stride);
    return reuse->flags ? 0 : AVERROR(ENOMEM);
}

int ff_hap_reuse_begin(HapBlockReuse *reuse, const HapInput *input)
{
    const int nb_blocks = reuse->row_blocks * reuse->nb_rows;
    const int nb_stayed = nb_blocks - atomic_exchange(&reuse->nb_changed, 0);

    if (!reuse->flags)
        return 0;
    if (reuse->is_known && nb_stayed <= nb_blocks / WORTHWHILE_SHARE)
        reuse->frames_to_skip = FRAMES_TO_SKIP;
    if (reuse->frames_to_skip) {
        reuse->frames_to_skip--;
        reuse->is_known = reuse->is_copy_current = 0;
        return 0;
    }

    reuse->is_known        = reuse->is_copy_current &&
                               !memcmp(&reuse->coeffs, &input->coeffs, sizeof(HapInputCoeffs));
    reuse->coeffs          = input->coeffs;
    reuse->is_copy_current = 1;
    return 1;
}

/**
 * Bring a column of the copy up to date.
 * @return the bits that differed in any line, with the first byte lowest
 */
static av_always_inline uint64_t update_column(uint64_t *copy, const uint8_t *src, ptrdiff_t stride,
                                               int height, int is_known)
{
    uint64_t differences = UINT64_MAX;

#define DIFFERENCE(y) ((y) < height ? copy[y] ^ AV_RL64(src + (y) * stride) : 0)
    if (is_known)
        differences = DIFFERENCE(0) | DIFFERENCE(1) | DIFFERENCE(2) | DIFFERENCE(3);
    if (differences)
        for (int y = 0; y < height; y++)
            copy[y] = AV_RL64(src + y * stride);
    return differences;
}

/** A block is 2 or 4 bytes wide, or a multiple of 8. */
static av_always_inline void flag_column(uint8_t *flags, int flag, int block_size, int column, uint64_t differences)
{
    if (block_size >= WORD) {
        flags[column / (block_size / WORD)] |= flag;
        return;
    }
    for (int i = 0; i < WORD / block_size; i++, differences >>= 8 * block_size)
        flags[column * (WORD / block_size) + i] |= differences & (UINT64_MAX >> (64 - 8 * block_size)) ? flag : 0;
}

static av_always_inline void compare_lines(const HapPlaneCopy *plane, uint64_t *copy, uint8_t *flags,
                                           const uint8_t *src, ptrdiff_t stride,
                                           int block_size, int height, int is_known)
{
    const int nb_whole = plane->line_size / WORD, flag = plane->flags;
    uint8_t last[HAP_BLOCK_DIM][WORD] = { 0 };
    uint64_t differences;

    for (int x = 0; x < nb_whole; x++, copy += height, src += WORD)
        if ((differences = update_column(copy, src, stride, height, is_known)) && is_known)
            flag_column(flags, flag, block_size, x, differences);

    if (plane->line_size % WORD) {
        for (int y = 0; y < height; y++)
            memcpy(last[y], src + y * stride, plane->line_size % WORD);
        if ((differences = update_column(copy, *last, WORD, height, is_known)) && is_known)
            flag_column(flags, flag, block_size, nb_whole, differences);
    }
}

static void compare_plane(const HapPlaneCopy *plane, uint8_t *flags, const uint8_t *data, ptrdiff_t stride,
                          int block_y, int is_known)
{
    const int top      = block_y * plane->block_lines;
    const int height   = FFMIN(plane->block_lines, plane->nb_lines - top);
    const uint8_t *src = data + top * stride;
    uint64_t *copy     = plane->words + (size_t)top * words_in(plane->line_size);

    /* Common block sizes get loops of their own, in which the divisions are by constants. */
#define TRY_SHAPE(size, lines)                                              \
    if (plane->block_size == (size) && height == (lines)) {                 \
        if (is_known)                                                       \
            compare_lines(plane, copy, flags, src, stride, size, lines, 1); \
        else                                                                \
            compare_lines(plane, copy, flags, src, stride, size, lines, 0); \
        return;                                                             \
    }
    TRY_SHAPE( 2, 2)
    TRY_SHAPE( 4, 4)
    TRY_SHAPE( 8, 4)
    TRY_SHAPE(16, 4)
    compare_lines(plane, copy, flags, src, stride, plane->block_size, height, is_known);
}

void ff_hap_reuse_compare_row(HapBlockReuse *reuse, const HapInput *input, int block_y)
{
    uint8_t *flags = flags_of_row(reuse, block_y);
    int nb_changed = 0;

    memset(flags, 0, reuse->row_blocks);
    for (int p = 0; p < reuse->nb_planes; p++)
        compare_plane(&reuse->planes[p], flags, input->frame->data[p], input->frame->linesize[p],
                      block_y, reuse->is_known);

    /* The multiplication adds up the eight bytes in the top one. */
    for (int x = 0; x < reuse->row_blocks; x += WORD)
        nb_changed += IN_EACH_BYTE(AV_RN64(flags + x) & IN_EACH_BYTE(CHANGED)) >> 56;
    atomic_fetch_add_explicit(&reuse->nb_changed, nb_changed, memory_order_relaxed);
}

/**
 * For eight columns of blocks, collect the flags that spread to this row: from the row itself, and
 * from those above and below.
 */
static uint64_t spreading_flags(const uint8_t *flags, ptrdiff_t stride)
{
    return (AV_RL64(flags) & IN_EACH_BYTE(SPREADS_ACROSS)) |
           ((AV_RL64(flags - stride) | AV_RL64(flags + stride)) & IN_EACH_BYTE(SPREADS_AROUND));
}

/** The lowest bit of each byte, gathered into one byte. */
static uint64_t lowest_bits(uint64_t bytes)
{
    return (bytes & IN_EACH_BYTE(1)) * UINT64_C(0x0102040810204080) >> 56;
}

int ff_hap_reuse_list_changed(const HapBlockReuse *reuse, uint8_t *list, int block_x, int block_y, int nb_blocks)
{
    const ptrdiff_t stride = reuse->flags_stride;
    uint64_t mask = 0;
    int count = 0;

    if (!reuse->is_known) {
        for (; count < nb_blocks; count += WORD)
            AV_WL64(list + count, IN_EACH_BYTE(count) + UINT64_C(0x0706050403020100));
        return nb_blocks;
    }

    for (int start = 0; start < nb_blocks; start += WORD) {
        const uint8_t *flags   = flags_of_row(reuse, block_y) + block_x + start;
        const uint64_t spread  = spreading_flags(flags - 1, stride) | spreading_flags(flags, stride) |
                                 spreading_flags(flags + 1, stride);
        const uint64_t changed = AV_RL64(flags) | spread / SPREADS_ACROSS | spread / SPREADS_AROUND;

        mask |= lowest_bits(changed) << start;
    }
    for (mask &= UINT64_MAX >> (64 - nb_blocks); mask; mask &= mask - 1)
        list[count++] = ff_ctzll(mask);
    return count;
}

av_cold void ff_hap_reuse_uninit(HapBlockReuse *reuse)
{
    for (int p = 0; p < reuse->nb_planes; p++)
        av_freep(&reuse->planes[p].words);
    av_freep(&reuse->flags);
    reuse->is_known = reuse->is_copy_current = 0;
}
