/*
 * Hap encoder: shrinking textures with RDO, on threads and from frame to frame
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
/**
 * @file
 * A texture is cut into stripes that are shrunk independently. The cuts depend
 * only on the picture's size and the chunks, never on the threads.
 */

#include <assert.h>
#include <string.h>

#include "libavutil/mem.h"

#include "libavcodec/hap/snappy/costs.h"
#include "libavcodec/hap/snappy/element.h"
#include "libavcodec/rate_limit.h"
#include "libavcodec/texture/rdo/target.h"
#include "shrink.h"

/*
 * A stripe's first blocks have no earlier ones to repeat, so stripes are at least this many rows and
 * this many blocks long.
 */
#define STRIPE_ROWS   16
#define STRIPE_BLOCKS 8192

/* Lambda is the format's own at this shrink level. */
#define MIDDLE_LEVEL 50

static_assert(SNAPPY_BYTE_COST == RDO_BYTE, "the search counts in the packer's units");

static const RDOLZCosts snappy_costs = {
    .literal         = SNAPPY_LITERAL_COST,
    .near_copy       = SNAPPY_NEAR_COST,
    .far_copy        = SNAPPY_FAR_COST,
    .min_copy_length = SNAPPY_NEAR_MIN_LENGTH,
    .max_near_length = SNAPPY_NEAR_MAX_LENGTH,
    .log2_max_length = SNAPPY_FAR_LENGTH_BITS,
    .max_near_offset = SNAPPY_NEAR_MAX_OFFSET,
    .max_offset      = SNAPPY_MAX_OFFSET,
};

static int64_t lambda_at(const HapShrinkTexture *tex, int level)
{
    return (int64_t)tex->format->lambda * RDO_ERROR_UNIT * ff_shrink_factor(level) >>
           (SHRINK_FACTOR_BITS + MIDDLE_LEVEL / SHRINK_LEVELS_PER_DOUBLING);
}

static void shrink_block(const HapShrinker *s, const HapShrinkTexture *tex, RDOSearch *search,
                         RDOBlock *block, int index, uint64_t hash)
{
    const HapShrunkBlock *before = &tex->previous.blocks[index];
    const int size               = tex->format->block_size, offset = index * size;
    uint8_t *dst                 = tex->current.data + offset;

    block->original     = tex->source.data + offset;
    block->nb_following = s->nb_blocks - 1 - index;
    if (before->hash == hash && before->level >= s->min_kept_level && before->level <= s->max_kept_level) {
        tex->current.blocks[index] = *before;
        memcpy(dst, tex->previous.data + offset, size);
        ff_rdo_search_keep(search, dst, block);
        return;
    }
    tex->current.blocks[index] = (HapShrunkBlock){ .hash = hash, .level = s->level };
    block->lambda = lambda_at(tex, s->level);
    ff_rdo_search_choose(search, dst, block);
}

static int stripe_start(const HapShrinker *s, int stripe)
{
    const int64_t chunk = stripe / s->stripes_per_chunk;
    const int64_t start = s->nb_blocks * chunk / s->nb_chunks, end = s->nb_blocks * (chunk + 1) / s->nb_chunks;

    return start + (end - start) * (stripe % s->stripes_per_chunk) / s->stripes_per_chunk;
}

static int shrink_stripe(AVCodecContext *avctx, void *arg, int job, int thread)
{
    const HapShrinker *s        = arg;
    const int nb_stripes        = s->nb_chunks * s->stripes_per_chunk;
    const HapShrinkTexture *tex = &s->textures[job / nb_stripes];
    const int end               = stripe_start(s, job % nb_stripes + 1);
    RDOSearch *search           = &tex->searches[thread];
    const int shows_alpha       = s->input->variant->has_alpha;
    RDOBlock block              = { 0 };
    TextureStrip strip;

    ff_rdo_search_restart(search);
    for (int index = stripe_start(s, job % nb_stripes); index < end;) {
        const int x     = index % s->row_blocks;
        const int count = FFMIN3(TEXTURE_STRIP_BLOCKS, s->row_blocks - x, end - index);

        ff_hap_load_strip(s->input, &strip, x, index / s->row_blocks, count);
        for (int i = 0; i < count; i++) {
            const uint64_t hash = ff_rdo_load_target(&block.target, tex->format, &strip, i, shows_alpha);

            shrink_block(s, tex, search, &block, index++, hash);
        }
    }
    return 0;
}

void ff_hap_shrink(HapShrinker *s, AVCodecContext *avctx, HapSourceTexture *shrunk,
                   int level, int min_kept_level, int max_kept_level)
{
    s->level          = level;
    s->min_kept_level = FFMAX(min_kept_level, 1);
    s->max_kept_level = max_kept_level;
    avctx->execute2(avctx, shrink_stripe, s, NULL, s->nb_textures * s->nb_chunks * s->stripes_per_chunk);
    for (int t = 0; t < s->nb_textures; t++) {
        shrunk[t]      = s->textures[t].source;
        shrunk[t].data = s->textures[t].current.data;
    }
}

void ff_hap_shrinker_accept(HapShrinker *s)
{
    for (int t = 0; t < s->nb_textures; t++)
        FFSWAP(HapShrunkTexture, s->textures[t].current, s->textures[t].previous);
}

static av_cold int alloc_shrunk(HapShrunkTexture *shrunk, int size, int nb_blocks)
{
    shrunk->data   = av_malloc(size);
    shrunk->blocks = av_calloc(nb_blocks, sizeof(*shrunk->blocks));
    return shrunk->data && shrunk->blocks ? 0 : AVERROR(ENOMEM);
}

av_cold int ff_hap_shrinker_init(HapShrinker *s, const AVCodecContext *avctx, const HapInput *input,
                                 const HapSourceTexture *sources, int nb_textures, enum TexturePreset preset)
{
    int stripe_blocks, ret;

    ff_rdo_dsp_init(&s->dsp);
    s->input       = input;
    s->nb_textures = nb_textures;
    s->nb_threads  = FFMAX(avctx->thread_count, 1);
    s->row_blocks  = ff_hap_blocks(avctx->width);
    s->nb_blocks   = ff_hap_blocks(avctx->height) * s->row_blocks;
    s->nb_chunks   = FFMIN(sources->nb_chunks, s->nb_blocks);

    stripe_blocks        = FFMAX(STRIPE_ROWS * s->row_blocks, STRIPE_BLOCKS);
    s->stripes_per_chunk = FFMAX(ROUNDED_DIV(s->nb_blocks / s->nb_chunks, stripe_blocks), 1);

    for (int t = 0; t < nb_textures; t++) {
        HapShrinkTexture *tex = &s->textures[t];

        tex->source = sources[t];
        tex->format = ff_rdo_format(ff_hap_texture_format(sources[t].type));
        if ((ret = alloc_shrunk(&tex->current,  tex->source.size, s->nb_blocks)) < 0 ||
            (ret = alloc_shrunk(&tex->previous, tex->source.size, s->nb_blocks)) < 0)
            return ret;
        tex->searches = av_calloc(s->nb_threads, sizeof(*tex->searches));
        if (!tex->searches)
            return AVERROR(ENOMEM);
        for (int i = 0; i < s->nb_threads && ret >= 0; i++)
            ret = ff_rdo_search_init(&tex->searches[i], &s->dsp, tex->format, &snappy_costs, preset, s->row_blocks);
        if (ret < 0)
            return ret;
    }
    return 0;
}

av_cold void ff_hap_shrinker_uninit(HapShrinker *s)
{
    for (HapShrinkTexture *tex = s->textures; tex < s->textures + s->nb_textures; tex++) {
        for (int i = 0; tex->searches && i < s->nb_threads; i++)
            ff_rdo_search_uninit(&tex->searches[i]);
        av_freep(&tex->searches);
        av_freep(&tex->current.data);
        av_freep(&tex->current.blocks);
        av_freep(&tex->previous.data);
        av_freep(&tex->previous.blocks);
    }
}
