/*
 * Texture RDO: what a block should look like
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

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "target.h"

#define ALPHA 3

/* With these weights, an error of one code value in a colour is RDO_ERROR_UNIT. */
#define COLOR_WEIGHT 8192
#define ALPHA_WEIGHT 12288

/*
 * A GPU's filtering mixes the transparent pixels of a partly visible block into the visible ones, so
 * they count a little.
 */
#define HIDDEN_WEIGHT (COLOR_WEIGHT / 8)

static av_always_inline void fill(RDOVector *dst, int value)
{
    for (int i = 0; i < RDO_PIXELS; i += 4)
        AV_WN64A(dst->v + i, (uint16_t)value * UINT64_C(0x0001000100010001));
}

static av_always_inline void load_channel(RDOVector *dst, const TextureStrip *strip, int channel, int block)
{
    for (int y = 0; y < 4; y++)
        AV_COPY64(dst->v + 4 * y, &strip->samples[channel][y][4 * block]);
}

static av_always_inline int is_all(const RDOVector *samples, int value)
{
    uint64_t differences = 0;

    for (int i = 0; i < RDO_PIXELS; i += 4)
        differences |= AV_RN64A(samples->v + i) ^ value * UINT64_C(0x0001000100010001);
    return !differences;
}

static av_always_inline int is_gray(const RDOPixels *pixels, int value)
{
    return is_all(&pixels->channels[0], value) && is_all(&pixels->channels[1], value) &&
           is_all(&pixels->channels[2], value);
}

static void set_color_target(RDOTarget *target, const TextureStrip *strip, int block, const RDOVector *alpha)
{
    RDOVector *weights = &target->weights.channels[0];
    int is_visible = 1;

    if (is_all(alpha, TEXTURE_MAX_SAMPLE)) {
        fill(weights, COLOR_WEIGHT);
    } else if (is_all(alpha, 0)) {
        fill(weights, 0);
        is_visible = 0;
    } else {
        for (int i = 0; i < RDO_PIXELS; i++)
            weights->v[i] = FFMAX(alpha->v[i] * COLOR_WEIGHT / TEXTURE_MAX_SAMPLE, HIDDEN_WEIGHT);
    }
    target->weights.channels[1] = target->weights.channels[2] = *weights;

    for (int c = 0; c < 3; c++)
        load_channel(&target->source.channels[c], strip, c, block);
    /* Lock blocks of pure black or white. A faint glow in black would show where layers are added or projected. */
    fill(&target->locked.channels[0],
         -(is_visible && (is_gray(&target->source, 0) || is_gray(&target->source, TEXTURE_MAX_SAMPLE))));
    target->locked.channels[1] = target->locked.channels[2] = target->locked.channels[0];
}

static void set_alpha_target(RDOTarget *target, const RDOVector *alpha)
{
    target->source.channels[ALPHA] = *alpha;
    fill(&target->weights.channels[ALPHA], ALPHA_WEIGHT);
    for (int i = 0; i < RDO_PIXELS; i++)
        target->locked.channels[ALPHA].v[i] = -(alpha->v[i] == 0 || alpha->v[i] == TEXTURE_MAX_SAMPLE);
}

static av_always_inline uint64_t hash_samples(uint64_t hash, const RDOVector *samples)
{
    uint64_t sum = 0;

    for (int i = 0; i < RDO_PIXELS; i += 4) {
        const uint16_t *row = (const uint16_t *)samples->v + i;
        const uint64_t word = row[0] | (uint64_t)row[1] << 16 | (uint64_t)row[2] << 32 | (uint64_t)row[3] << 48;

        sum += (word ^ word >> 29) * (UINT64_C(0x9E3779B97F4A7C15) * (2 * i + 1) ^ (uint64_t)i << 40);
    }
    return (hash ^ hash >> 32 ^ sum) * UINT64_C(0xD6E8FEB86659FD93);
}

uint64_t ff_rdo_load_target(RDOTarget *target, const RDOFormat *format, const TextureStrip *strip, int block,
                            int shows_alpha)
{
    uint64_t hash = 0;
    RDOVector alpha;

    if (shows_alpha) {
        load_channel(&alpha, strip, ALPHA, block);
        hash = hash_samples(hash, &alpha);
    } else {
        fill(&alpha, TEXTURE_MAX_SAMPLE);
    }
    if (format->has_alpha)
        set_alpha_target(target, &alpha);
    if (format->has_color) {
        set_color_target(target, strip, block, &alpha);
        for (int c = 0; c < 3; c++)
            hash = hash_samples(hash, &target->source.channels[c]);
    }
    return hash;
}
