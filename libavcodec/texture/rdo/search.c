/*
 * Hap shrinking: choosing each block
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

#include "cost.h"
#include "search.h"

static void read_block(const ShrinkSearch *s, ShrinkShape shapes[], ShrinkPixels pixels[], const uint8_t *bytes)
{
    for (int p = 0; p < s->format->nb_parts; p++) {
        s->format->parts[p]->read(&shapes[p], bytes);
        draw(s->dsp, &pixels[p], &shapes[p]);
        bytes += s->format->parts[p]->size;
    }
}

static av_always_inline int is_twin(const ShrinkBlock *block, int offset)
{
    return AV_RN64(block->unshrunk) == AV_RN64(block->unshrunk - offset);
}

/**
 * Find the earlier places where the unshrunk texture went on as it does here, and record this one.
 *
 * @param ages receives them with the longest span first, or 0 for none
 */
static void find_twins(ShrinkSearch *s, const ShrinkBlock *block, int ages[SHRINK_TWIN_SPANS])
{
    const int size = s->format->block_size, position = s->histories[0].position;
    const int spans[SHRINK_TWIN_SPANS] = { size, LOOKAHEAD / 2, LOOKAHEAD };
    const int limit = (FFMIN(block->nb_following, LOOKAHEAD) + 1) * size;
    uint64_t hash = 0;

    for (int i = 0, offset = 0; i < SHRINK_TWIN_SPANS; i++) {
        int *twin, age;

        for (const int end = FFMIN(spans[i], limit); offset < end; offset += 8)
            hash = (hash << 5 | hash >> 59) + (AV_RL64(block->unshrunk + offset) ^ hash >> 31);
        twin = &s->twins[i][hash * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SHRINK_TWIN_BITS)];
        age  = position - *twin;
        ages[SHRINK_TWIN_SPANS - 1 - i] = is_in_reach(s, age) && is_twin(block, age * size) ? age : 0;
        *twin = position;
    }
}

/** A copy that goes on costs next to nothing, so this ends the search. */
static av_always_inline int continues_without_loss(const Choice *c)
{
    return c->element.age && c->element.age == c->s->element.age && c->error <= c->unshrunk_error;
}

void ff_hap_shrink_search_choose(ShrinkSearch *s, uint8_t *dst, ShrinkBlock *block)
{
    const ShrinkFormat *format = s->format;
    ShrinkShape shapes[SHRINK_MAX_PARTS];
    int twins[SHRINK_TWIN_SPANS];
    Choice c;

    c.s         = s;
    c.dsp       = s->dsp;
    c.format    = format;
    c.block     = block;
    c.place     = dst;
    c.pixels[1] = ff_hap_shrink_nothing;

    read_block(s, shapes, c.pixels, block->unshrunk);
    ff_hap_shrink_begin_choice(&c, &block->target, shapes);
    find_twins(s, block, twins);

    /* Continue the current copy. Without one, an exact block tries its neighbour: a clear
     * block can repeat one that looks nothing like it, which no search would find. */
    ff_hap_shrink_try_copy(&c, !s->element.age && !c.unshrunk_error ? 1 : s->element.age);
    if (!continues_without_loss(&c)) {
        for (int i = 0; i < SHRINK_TWIN_SPANS; i++)
            if (!i || twins[i] != twins[i - 1])
                ff_hap_shrink_try_copy(&c, twins[i]);
        for (int p = 0; p < format->nb_parts; p++)
            ff_hap_shrink_search_part(&c, p, &shapes[p]);
        for (int i = 0; i < c.nb_copies; i++)
            ff_hap_shrink_try_copy(&c, c.copy_ages[i]);
    }

    s->element = c.element;
    memcpy(dst, c.best.bytes, format->block_size);
    for (int p = 0; p < format->nb_parts; p++) {
        const int *ages = c.best.ages[p];

        if (ages[HEAD] && ages[HEAD] == ages[TAIL])
            ff_hap_shrink_history_repeat(&s->histories[p], ages[HEAD]);
        else
            ff_hap_shrink_history_add(&s->histories[p], dst + p * format->parts[0]->size, &c.pixels[p]);
    }
}

void ff_hap_shrink_search_keep(ShrinkSearch *s, const uint8_t *bytes, const ShrinkBlock *block)
{
    int twins[SHRINK_TWIN_SPANS];
    ShrinkPixels pixels[SHRINK_MAX_PARTS];
    ShrinkShape shapes[SHRINK_MAX_PARTS];

    s->element = (ShrinkElement){ 0 };
    find_twins(s, block, twins);
    read_block(s, shapes, pixels, bytes);
    for (int p = 0; p < s->format->nb_parts; p++)
        ff_hap_shrink_history_add(&s->histories[p], bytes + p * s->format->parts[0]->size, &pixels[p]);
}

void ff_hap_shrink_search_restart(ShrinkSearch *s)
{
    memset(s->twins, -1, sizeof(s->twins));
    s->element = (ShrinkElement){ 0 };
    for (int p = 0; p < s->format->nb_parts; p++)
        s->histories[p].position = 0;
}

av_cold int ff_hap_shrink_search_init(ShrinkSearch *s, const ShrinkDSPContext *dsp, const ShrinkFormat *format,
                                      enum TexturePreset preset, int row_blocks)
{
    int ret = 0;

    s->dsp    = dsp;
    s->format = format;
    for (int p = 0; p < format->nb_parts && ret >= 0; p++)
        ret = ff_hap_shrink_history_init(&s->histories[p], dsp, format->parts[p],
                                         ff_hap_shrink_reaches(format, p, preset), format->block_size, row_blocks);
    return ret;
}

av_cold void ff_hap_shrink_search_uninit(ShrinkSearch *s)
{
    for (int p = 0; p < SHRINK_MAX_PARTS; p++)
        ff_hap_shrink_history_uninit(&s->histories[p]);
}
