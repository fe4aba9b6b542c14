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

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "libavcodec/hap/snappy/costs.h"
#include "libavcodec/hap/snappy/element.h"
#include "libavcodec/rate_limit.h"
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
static_assert(SNAPPY_GUIDE_STEP == RDO_OFFSET_STEP, "the search's offsets guide the packer");

enum { SAW_SHRUNK = 1 << 0, SAW_KEPT = 1 << 1 };

/** Up to TEXTURE_STRIP_BLOCKS blocks of a row. */
typedef struct Run {
    int first, count;
    int has_pixels; ///< whether the two below are set
    TextureStrip pixels;
    uint64_t hashes[TEXTURE_STRIP_BLOCKS];
} Run;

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
    return (int64_t)rdo_formats[tex->format].lambda * RDO_ERROR_UNIT * ff_shrink_factor(level) >>
           (SHRINK_FACTOR_BITS + MIDDLE_LEVEL / SHRINK_LEVELS_PER_DOUBLING);
}

static av_always_inline uint64_t hash_channel(const TextureStrip *strip, int channel, int block)
{
    static const uint64_t factors[HAP_BLOCK_DIM] = {
        0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93, 0xC2B2AE3D27D4EB4F, 0xFF51AFD7ED558CCD,
    };
    uint64_t sum = 0;

    for (int y = 0; y < HAP_BLOCK_DIM; y++) {
        const uint64_t row = AV_RN64A(&strip->samples[channel][y][HAP_BLOCK_DIM * block]);

        sum += (row ^ row >> 29) * factors[y];
    }
    return sum;
}

/** Hash the channels that the texture's blocks depend on. */
static void load_run(const HapShrinker *s, const HapShrinkTexture *tex, Run *run)
{
    const int first_channel = rdo_formats[tex->format].has_color ? 0 : 3, end = 3 + s->input->variant->has_alpha;

    ff_hap_load_strip(s->input, &run->pixels, run->first % s->row_blocks, run->first / s->row_blocks, run->count);
    memset(run->hashes, 0, sizeof(run->hashes));
    for (int c = first_channel; c < end; c++)
        for (int i = 0; i < run->count; i++)
            run->hashes[i] = (run->hashes[i] ^ run->hashes[i] >> 32) * 0xC4CEB9FE1A85EC53 +
                             hash_channel(&run->pixels, c, i);
    run->has_pixels = 1;
}

/** A block that was not shrunk has no hash, so that frames within a rate limit need not be converted twice. */
static int is_still(const HapShrinker *s, const HapShrinkTexture *tex, Run *run, int index)
{
    const int size = ff_texture_block_size(tex->format);

    if (!tex->previous.levels[index])
        return !memcmp(tex->previous.data + index * size, tex->source.data + index * size, size);
    if (!run->has_pixels)
        load_run(s, tex, run);
    return tex->previous.hashes[index] == run->hashes[index - run->first];
}

static void keep_block(const HapShrinkTexture *tex, int index)
{
    const int size = ff_texture_block_size(tex->format), nb_offsets = size / RDO_OFFSET_STEP;

    memcpy(tex->current.data + index * size, tex->previous.data + index * size, size);
    memcpy(tex->current.offsets + index * nb_offsets, tex->previous.offsets + index * nb_offsets,
           nb_offsets * sizeof(*tex->current.offsets));
    tex->current.levels[index] = tex->previous.levels[index];
    tex->current.hashes[index] = tex->previous.hashes[index];
}

static int has_no_shrunk_blocks(const HapShrunkTexture *shrunk, const Run *run)
{
    static const uint8_t zeros[TEXTURE_STRIP_BLOCKS] = { 0 };

    return !memcmp(shrunk->levels + run->first, zeros, run->count);
}

/** @return SAW_ flags */
static int shrink_run(HapShrinker *s, const HapShrinkTexture *tex, RDOSearch *search, Run *run)
{
    const int size = ff_texture_block_size(tex->format), start = run->first * size;
    RDOStrip strip = {
        .pixels           = &run->pixels,
        .nb_blocks        = run->count,
        .shows_alpha      = s->input->variant->has_alpha,
        .lambda           = lambda_at(tex, s->level),
        .original         = tex->source.data + start,
        .nb_following     = s->nb_blocks - run->first - run->count,
        .dst              = tex->current.data + start,
        .offsets          = tex->current.offsets + start / RDO_OFFSET_STEP,
        .previous         = s->has_previous ? tex->previous.data + start : NULL,
        .previous_offsets = tex->previous.offsets + start / RDO_OFFSET_STEP,
    };
    int findings = 0;

    memset(tex->current.levels + run->first, s->level, run->count);
    if (s->level) {
        load_run(s, tex, run);
        memcpy(tex->current.hashes + run->first, run->hashes, run->count * sizeof(*run->hashes));
    } else {
        memcpy(strip.dst, strip.original, run->count * size);
        memset(strip.offsets, 0, run->count * size / RDO_OFFSET_STEP * sizeof(*strip.offsets));
        if (has_no_shrunk_blocks(&tex->previous, run))
            return 0;
    }

    for (int i = 0, index = run->first; i < run->count; i++, index++) {
        if (s->has_previous && tex->previous.levels[index] >= s->min_kept_level && is_still(s, tex, run, index)) {
            keep_block(tex, index);
            strip.kept |= UINT64_C(1) << i;
            findings   |= tex->current.levels[index] < SHRINK_MAX_LEVEL ? SAW_KEPT : 0;
        }
        findings |= tex->current.levels[index] ? SAW_SHRUNK : 0;
    }
    if (strip.kept)
        atomic_fetch_add_explicit(&s->nb_kept, av_popcount64(strip.kept), memory_order_relaxed);
    if (s->level)
        search->choose_blocks(search, &strip);
    return findings;
}

static int stripe_start(const HapShrinker *s, int stripe)
{
    const int64_t chunk = stripe / s->stripes_per_chunk;
    const int64_t start = s->nb_blocks * chunk / s->nb_chunks, end = s->nb_blocks * (chunk + 1) / s->nb_chunks;

    return start + (end - start) * (stripe % s->stripes_per_chunk) / s->stripes_per_chunk;
}

static int shrink_stripe(AVCodecContext *avctx, void *arg, int job, int thread)
{
    HapShrinker *s              = arg;
    const int nb_stripes        = s->nb_chunks * s->stripes_per_chunk;
    const HapShrinkTexture *tex = &s->textures[job / nb_stripes];
    const int end               = stripe_start(s, job % nb_stripes + 1);
    RDOSearch *search           = &tex->searches[thread];
    int findings                = 0;
    Run run;

    ff_rdo_search_restart(search);
    for (run.first = stripe_start(s, job % nb_stripes); run.first < end; run.first += run.count) {
        run.count      = FFMIN3(TEXTURE_STRIP_BLOCKS, s->row_blocks - run.first % s->row_blocks, end - run.first);
        run.has_pixels = 0;
        findings      |= shrink_run(s, tex, search, &run);
    }
    atomic_fetch_or_explicit(&s->findings, findings, memory_order_relaxed);
    return 0;
}

void ff_hap_shrink(HapShrinker *s, AVCodecContext *avctx, HapShrinkResult *result, int level, int min_kept_level)
{
    int findings;

    s->level          = level;
    s->min_kept_level = min_kept_level;
    avctx->execute2(avctx, shrink_stripe, s, NULL, s->nb_textures * s->nb_chunks * s->stripes_per_chunk);

    findings                  = atomic_exchange(&s->findings, 0);
    result->has_shrunk_blocks = !!(findings & SAW_SHRUNK);
    result->has_kept_blocks   = !!(findings & SAW_KEPT);
    result->nb_kept           = atomic_exchange(&s->nb_kept, 0);
    for (int t = 0; t < s->nb_textures; t++) {
        result->textures[t]         = s->textures[t].source;
        result->textures[t].data    = s->textures[t].current.data;
        result->textures[t].offsets = s->textures[t].current.offsets;
    }
}

void ff_hap_shrinker_accept(HapShrinker *s)
{
    for (int t = 0; t < s->nb_textures; t++)
        FFSWAP(HapShrunkTexture, s->textures[t].current, s->textures[t].previous);
    s->has_previous = 1;
}

static av_cold int alloc_shrunk(HapShrunkTexture *shrunk, int size, int nb_blocks)
{
    shrunk->data    = av_malloc(size);
    shrunk->offsets = av_malloc_array(size / RDO_OFFSET_STEP, sizeof(*shrunk->offsets));
    shrunk->levels  = av_mallocz(nb_blocks);
    shrunk->hashes  = av_malloc_array(nb_blocks, sizeof(*shrunk->hashes));
    return shrunk->data && shrunk->offsets && shrunk->levels && shrunk->hashes ? 0 : AVERROR(ENOMEM);
}

static av_cold void free_shrunk(HapShrunkTexture *shrunk)
{
    av_freep(&shrunk->data);
    av_freep(&shrunk->offsets);
    av_freep(&shrunk->levels);
    av_freep(&shrunk->hashes);
}

av_cold int ff_hap_shrinker_init(HapShrinker *s, const AVCodecContext *avctx, const HapInput *input,
                                 const HapSourceTexture *sources, int nb_textures, enum TexturePreset preset)
{
    int stripe_blocks, ret;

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
        tex->format = ff_hap_texture_format(sources[t].type);
        if ((ret = alloc_shrunk(&tex->current,  tex->source.size, s->nb_blocks)) < 0 ||
            (ret = alloc_shrunk(&tex->previous, tex->source.size, s->nb_blocks)) < 0)
            return ret;
        tex->searches = av_calloc(s->nb_threads, sizeof(*tex->searches));
        if (!tex->searches)
            return AVERROR(ENOMEM);
        for (int i = 0; i < s->nb_threads && ret >= 0; i++)
            ret = ff_rdo_search_init(&tex->searches[i], tex->format, &snappy_costs, preset, s->row_blocks);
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
        free_shrunk(&tex->current);
        free_shrunk(&tex->previous);
    }
}
