/*
 * Hap shrinking: textures that Snappy packs better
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

#include <string.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "shrink.h"

/* A stripe starts with nothing to repeat, so it should not be shorter than either. */
#define STRIPE_ROWS   16
#define STRIPE_BLOCKS 8192

#define ALPHA 3

/* With these weights, an error of one level in a colour is SHRINK_SQUARED_LEVEL. */
#define COLOR_WEIGHT  8192
#define ALPHA_WEIGHT  12288

/* A GPU filters the hidden pixels of a partly visible block into the visible ones. */
#define HIDDEN_WEIGHT (COLOR_WEIGHT / 8)

#define LEVELS_PER_DOUBLING 10
#define MIDDLE_LEVEL        50

static int64_t lambda_at(const HapShrinkTexture *tex, int level)
{
    /* 2 to the power of i / LEVELS_PER_DOUBLING, in 1/256 */
    static const int powers[LEVELS_PER_DOUBLING] = { 256, 274, 294, 315, 338, 362, 388, 416, 446, 478 };
    int64_t lambda = (int64_t)tex->format->lambda * SHRINK_SQUARED_LEVEL * powers[level % LEVELS_PER_DOUBLING];

    return lambda << level / LEVELS_PER_DOUBLING >> (8 + MIDDLE_LEVEL / LEVELS_PER_DOUBLING);
}

static av_always_inline void fill(ShrinkVector *dst, int value)
{
    for (int i = 0; i < SHRINK_PIXELS; i += 4)
        AV_WN64A(dst->v + i, (uint16_t)value * UINT64_C(0x0001000100010001));
}

static av_always_inline void load_channel(ShrinkVector *dst, const TextureStrip *strip, int channel, int block)
{
    for (int y = 0; y < HAP_BLOCK_DIM; y++)
        AV_COPY64(dst->v + HAP_BLOCK_DIM * y, &strip->samples[channel][y][HAP_BLOCK_DIM * block]);
}

static av_always_inline int is_all(const ShrinkVector *samples, int value)
{
    uint64_t differences = 0;

    for (int i = 0; i < SHRINK_PIXELS; i += 4)
        differences |= AV_RN64A(samples->v + i) ^ value * UINT64_C(0x0001000100010001);
    return !differences;
}

static av_always_inline int is_gray(const ShrinkPixels *pixels, int value)
{
    return is_all(&pixels->channels[0], value) && is_all(&pixels->channels[1], value) &&
           is_all(&pixels->channels[2], value);
}

static void set_color_target(ShrinkTarget *target, const TextureStrip *strip, int block, const ShrinkVector *alpha)
{
    ShrinkVector *weights = &target->weights.channels[0];
    int is_visible = 1;

    if (is_all(alpha, TEXTURE_MAX_SAMPLE)) {
        fill(weights, COLOR_WEIGHT);
    } else if (is_all(alpha, 0)) {
        fill(weights, 0);
        is_visible = 0;
    } else {
        for (int i = 0; i < SHRINK_PIXELS; i++)
            weights->v[i] = FFMAX(alpha->v[i] * COLOR_WEIGHT / TEXTURE_MAX_SAMPLE, HIDDEN_WEIGHT);
    }
    target->weights.channels[1] = target->weights.channels[2] = *weights;

    for (int c = 0; c < 3; c++)
        load_channel(&target->source.channels[c], strip, c, block);
    /* Black must stay black where layers are added or projected. */
    fill(&target->locked.channels[0],
         -(is_visible && (is_gray(&target->source, 0) || is_gray(&target->source, TEXTURE_MAX_SAMPLE))));
    target->locked.channels[1] = target->locked.channels[2] = target->locked.channels[0];
}

static void set_alpha_target(ShrinkTarget *target, const ShrinkVector *alpha)
{
    target->source.channels[ALPHA] = *alpha;
    fill(&target->weights.channels[ALPHA], ALPHA_WEIGHT);
    for (int i = 0; i < SHRINK_PIXELS; i++)
        target->locked.channels[ALPHA].v[i] = -(alpha->v[i] == 0 || alpha->v[i] == TEXTURE_MAX_SAMPLE);
}

static av_always_inline uint64_t hash_samples(uint64_t hash, const ShrinkVector *samples)
{
    uint64_t sum = 0;

    for (int i = 0; i < SHRINK_PIXELS; i += 4) {
        const uint16_t *row = (const uint16_t *)samples->v + i;
        const uint64_t word = row[0] | (uint64_t)row[1] << 16 | (uint64_t)row[2] << 32 | (uint64_t)row[3] << 48;

        sum += (word ^ word >> 29) * (UINT64_C(0x9E3779B97F4A7C15) * (2 * i + 1) ^ (uint64_t)i << 40);
    }
    return (hash ^ hash >> 32 ^ sum) * UINT64_C(0xD6E8FEB86659FD93);
}

/** The channels that the texture lacks are left alone, and must be zero. @return a hash of the source */
static uint64_t load_block(const HapShrinker *s, const HapShrinkTexture *tex, ShrinkBlock *block,
                           const TextureStrip *strip, int index)
{
    uint64_t hash = 0;
    ShrinkVector alpha;

    if (ff_hap_has_alpha(s->input->profile)) {
        load_channel(&alpha, strip, ALPHA, index);
        hash = hash_samples(hash, &alpha);
    } else {
        fill(&alpha, TEXTURE_MAX_SAMPLE);
    }
    if (tex->format->has_alpha)
        set_alpha_target(&block->target, &alpha);
    if (tex->format->has_color) {
        set_color_target(&block->target, strip, index, &alpha);
        for (int c = 0; c < 3; c++)
            hash = hash_samples(hash, &block->target.source.channels[c]);
    }
    return hash;
}

static void shrink_block(const HapShrinker *s, const HapShrinkTexture *tex, ShrinkSearch *search,
                         ShrinkBlock *block, int place, uint64_t hash)
{
    const HapShrunkBlock *before = &tex->previous.blocks[place];
    const int size = tex->format->block_size, offset = place * size;
    uint8_t *dst   = tex->current.data + offset;

    block->unshrunk     = tex->source.data + offset;
    block->nb_following = s->nb_blocks - 1 - place;
    if (before->hash == hash && before->level >= s->min_kept_level && before->level <= s->max_kept_level) {
        tex->current.blocks[place] = *before;
        memcpy(dst, tex->previous.data + offset, size);
        ff_hap_shrink_search_keep(search, dst, block);
        return;
    }
    tex->current.blocks[place] = (HapShrunkBlock){ .hash = hash, .level = s->level };
    block->lambda = lambda_at(tex, s->level);
    ff_hap_shrink_search_choose(search, dst, block);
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
    ShrinkSearch *search        = &tex->searches[thread];
    ShrinkBlock block           = { 0 };
    TextureStrip strip;

    ff_hap_shrink_search_restart(search);
    for (int place = stripe_start(s, job % nb_stripes); place < end;) {
        const int x     = place % s->row_blocks;
        const int count = FFMIN3(TEXTURE_STRIP_BLOCKS, s->row_blocks - x, end - place);

        ff_hap_load_strip(s->input, &strip, x, place / s->row_blocks, count);
        for (int i = 0; i < count; i++)
            shrink_block(s, tex, search, &block, place++, load_block(s, tex, &block, &strip, i));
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

    ff_hap_shrink_dsp_init(&s->dsp);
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
        tex->format = ff_hap_shrink_format(sources[t].type);
        if ((ret = alloc_shrunk(&tex->current,  tex->source.size, s->nb_blocks)) < 0 ||
            (ret = alloc_shrunk(&tex->previous, tex->source.size, s->nb_blocks)) < 0)
            return ret;
        tex->searches = av_calloc(s->nb_threads, sizeof(*tex->searches));
        if (!tex->searches)
            return AVERROR(ENOMEM);
        for (int i = 0; i < s->nb_threads && ret >= 0; i++)
            ret = ff_hap_shrink_search_init(&tex->searches[i], &s->dsp, tex->format, preset, s->row_blocks);
        if (ret < 0)
            return ret;
    }
    return 0;
}

av_cold void ff_hap_shrinker_uninit(HapShrinker *s)
{
    for (HapShrinkTexture *tex = s->textures; tex < s->textures + s->nb_textures; tex++) {
        for (int i = 0; tex->searches && i < s->nb_threads; i++)
            ff_hap_shrink_search_uninit(&tex->searches[i]);
        av_freep(&tex->searches);
        av_freep(&tex->current.data);
        av_freep(&tex->current.blocks);
        av_freep(&tex->previous.data);
        av_freep(&tex->previous.blocks);
    }
}
