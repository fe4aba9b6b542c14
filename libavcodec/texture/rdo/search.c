/*
 * Texture RDO: choosing each block of a texture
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

static void read_block(const RDOSearch *s, RDOUnpacked unpacked[], RDOPixels pixels[], const uint8_t *bytes)
{
    for (int p = 0; p < s->format->nb_subblocks; p++) {
        s->format->subblocks[p]->read(&unpacked[p], bytes);
        reconstruct(s->dsp, &pixels[p], &unpacked[p]);
        bytes += s->format->subblocks[p]->size;
    }
}

static av_always_inline int is_exact_match(const RDOBlock *block, int offset)
{
    return AV_RN64(block->original) == AV_RN64(block->original - offset);
}

/**
 * Find earlier positions at which the original texture has the same bytes as here, and enter this
 * position in the hash tables.
 *
 * @param distances receives a match distance for each span, the longest span first
 */
static void find_exact_matches(RDOSearch *s, const RDOBlock *block, int distances[RDO_HASH_SPANS])
{
    const int size = s->format->block_size, position = s->histories[0].position;
    const int spans[RDO_HASH_SPANS] = { size, LOOKAHEAD / 2, LOOKAHEAD };
    const int limit = (FFMIN(block->nb_following, LOOKAHEAD) + 1) * size;
    uint64_t hash = 0;

    for (int i = 0, offset = 0; i < RDO_HASH_SPANS; i++) {
        int *latest, distance;

        for (const int end = FFMIN(spans[i], limit); offset < end; offset += 8)
            hash = (hash << 5 | hash >> 59) + (AV_RL64(block->original + offset) ^ hash >> 31);
        latest   = &s->exact_matches[i][hash * UINT64_C(0x9E3779B97F4A7C15) >> (64 - RDO_HASH_BITS)];
        distance = position - *latest;
        if (!is_valid_distance(s, distance) || !is_exact_match(block, distance * size))
            distance = 0;
        distances[RDO_HASH_SPANS - 1 - i] = distance;
        *latest = position;
    }
}

/**
 * Whether the best candidate extends the open copy and adds no error. That costs almost nothing, so
 * the search can end.
 */
static av_always_inline int continues_without_loss(const RDODecision *c)
{
    return c->token.distance && c->token.distance == c->s->token.distance && c->error <= c->original_error;
}

void ff_rdo_search_choose(RDOSearch *s, uint8_t *dst, RDOBlock *block)
{
    const RDOFormat *format = s->format;
    RDOUnpacked unpacked[RDO_MAX_SUBBLOCKS];
    int exact_matches[RDO_HASH_SPANS];
    RDODecision c;

    c.s         = s;
    c.dsp       = s->dsp;
    c.format    = format;
    c.block     = block;
    c.dst       = dst;
    c.pixels[1] = ff_rdo_zero_pixels;

    read_block(s, unpacked, c.pixels, block->original);
    ff_rdo_begin_decision(&c, &block->target, unpacked);
    find_exact_matches(s, block, exact_matches);

    /*
     * First try to extend the open copy. If there is none and the original has no error, try the
     * previous block instead. A transparent block can repeat one of any colour, which the search by
     * looks would not find.
     */
    ff_rdo_try_copy(&c, !s->token.distance && !c.original_error ? 1 : s->token.distance);
    if (!continues_without_loss(&c)) {
        for (int i = 0; i < RDO_HASH_SPANS; i++)
            if (!i || exact_matches[i] != exact_matches[i - 1])
                ff_rdo_try_copy(&c, exact_matches[i]);
        for (int p = 0; p < format->nb_subblocks; p++)
            ff_rdo_search_subblock(&c, p, &unpacked[p]);
        for (int i = 0; i < c.nb_copies; i++)
            ff_rdo_try_copy(&c, c.copy_distances[i]);
    }

    s->token = c.token;
    memcpy(dst, c.best.bytes, format->block_size);
    for (int p = 0; p < format->nb_subblocks; p++) {
        const int *distances = c.best.distances[p];

        if (distances[ENDPOINTS] && distances[ENDPOINTS] == distances[INDICES])
            ff_rdo_history_repeat(&s->histories[p], distances[ENDPOINTS]);
        else
            ff_rdo_history_add(&s->histories[p], dst + p * format->subblocks[0]->size, &c.pixels[p]);
    }
}

void ff_rdo_search_keep(RDOSearch *s, const uint8_t *bytes, const RDOBlock *block)
{
    int exact_matches[RDO_HASH_SPANS];
    RDOPixels pixels[RDO_MAX_SUBBLOCKS];
    RDOUnpacked unpacked[RDO_MAX_SUBBLOCKS];

    s->token = (RDOToken){ 0 };
    find_exact_matches(s, block, exact_matches);
    read_block(s, unpacked, pixels, bytes);
    for (int p = 0; p < s->format->nb_subblocks; p++)
        ff_rdo_history_add(&s->histories[p], bytes + p * s->format->subblocks[0]->size, &pixels[p]);
}

void ff_rdo_search_restart(RDOSearch *s)
{
    memset(s->exact_matches, -1, sizeof(s->exact_matches));
    s->token = (RDOToken){ 0 };
    for (int p = 0; p < s->format->nb_subblocks; p++)
        s->histories[p].position = 0;
}

av_cold int ff_rdo_search_init(RDOSearch *s, const RDODSPContext *dsp, const RDOFormat *format,
                               const RDOLZCosts *lz, enum TexturePreset preset, int row_blocks)
{
    int ret = 0;

    s->dsp    = dsp;
    s->format = format;
    s->lz     = *lz;
    for (int p = 0; p < format->nb_subblocks && ret >= 0; p++)
        ret = ff_rdo_history_init(&s->histories[p], dsp, format->subblocks[p],
                                  ff_rdo_windows(format, p, preset), lz, format->block_size, row_blocks);
    return ret;
}

av_cold void ff_rdo_search_uninit(RDOSearch *s)
{
    for (int p = 0; p < RDO_MAX_SUBBLOCKS; p++)
        ff_rdo_history_uninit(&s->histories[p]);
}
