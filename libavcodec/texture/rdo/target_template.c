/*
 * Texture RDO: what a block should look like, and its error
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

#ifndef AVCODEC_TEXTURE_RDO_TARGET_TEMPLATE_C
#define AVCODEC_TEXTURE_RDO_TARGET_TEMPLATE_C

#include "subblock_template.c"

#define ALPHA 3

/* With these weights in 1/32768, an error of one code value in a colour is RDO_ERROR_UNIT. */
#define COLOR_WEIGHT 8192
#define ALPHA_WEIGHT 12288

/*
 * A GPU's filtering mixes the transparent pixels of a partly visible block into the visible ones, so
 * they count a little.
 */
#define HIDDEN_WEIGHT (COLOR_WEIGHT / 8)

/** The channels that the format lacks are not set. */
typedef struct Target {
    Vector source[4];
    Vector color_weights;
    Vector locked[4];  ///< -1 for a sample that must come back exactly, else 0; set only with has_locks
    int has_locks;
} Target;

/** The pixels of a block's sub-blocks. */
typedef struct Pixels {
    const Vector *subblocks[RDO_MAX_SUBBLOCKS];
} Pixels;

typedef struct Error {
    int64_t squares; ///< the weighted squared error of the pixels
    int64_t means;   ///< the extra term for the error in their means
} Error;

LANES_INLINE int nb_subblocks(enum TextureFormat format)
{
    return rdo_formats[format].nb_subblocks;
}

LANES_INLINE enum RDOSubblockType subblock_type(enum TextureFormat format, int index)
{
    return rdo_formats[format].subblocks[index];
}

LANES_INLINE int has_channel(enum TextureFormat format, int channel)
{
    return channel == ALPHA ? rdo_formats[format].has_alpha : rdo_formats[format].has_color;
}

LANES_INLINE void weigh_colors(Target *target, const Vector *alpha, int is_visible)
{
    FOR_EACH(i, NB_PARTS) {
        const Pairs weight = pairs_scale(alpha->parts[i], pairs_splat(32768 * COLOR_WEIGHT / TEXTURE_MAX_SAMPLE));

        target->color_weights.parts[i] = pairs_max(weight, pairs_splat(is_visible ? HIDDEN_WEIGHT : 0));
    }
}

LANES_INLINE int is_black_or_white(const Vector rgb[3])
{
    Vector sum;

    FOR_EACH(i, NB_PARTS)
        sum.parts[i] = pairs_wrapping_add(rgb[0].parts[i] + rgb[1].parts[i], rgb[2].parts[i]);
    return is_all(&sum, 0) | is_all(&sum, (int16_t)(3 * TEXTURE_MAX_SAMPLE));
}

LANES_INLINE void load_target(Target *target, const TextureStrip *strip, int block, int shows_alpha,
                              enum TextureFormat format)
{
    Vector *alpha = &target->source[ALPHA];
    int locks_color = 0;

    if (shows_alpha)
        load_block_channel(alpha, strip, ALPHA, block);
    else
        fill(alpha, TEXTURE_MAX_SAMPLE);

    if (rdo_formats[format].has_color) {
        const int is_visible = !is_all(alpha, 0);

        FOR_EACH(c, 3)
            load_block_channel(&target->source[c], strip, c, block);
        weigh_colors(target, alpha, is_visible);
        /* A faint glow in black would show where layers are added or projected. */
        locks_color = is_visible & is_black_or_white(target->source);
    }

    target->has_locks = locks_color || rdo_formats[format].has_alpha;
    if (!target->has_locks)
        return;
    FOR_EACH(c, 3)
        fill(&target->locked[c], -locks_color);
    FOR_EACH(i, NB_PARTS)
        target->locked[ALPHA].parts[i] = (alpha->parts[i] == 0) | (alpha->parts[i] == TEXTURE_MAX_SAMPLE);
}

/** By how much a channel misses the source, once it is rounded for an 8-bit display. */
LANES_INLINE Pairs miss_of(const Target *target, Pixels pixels, int channel, int part, enum TextureFormat format)
{
    const Vector *first = pixels.subblocks[0], *second = pixels.subblocks[1];
    Pairs shown;

    if (format == TEXTURE_FORMAT_YCOCG)
        shown = pairs_clip(first->parts[part] + second[channel].parts[part], 0, TEXTURE_MAX_SAMPLE);
    else if (subblock_type(format, 0) == RDO_ALPHA)
        shown = channel == ALPHA ? first->parts[part] : second[channel].parts[part];
    else
        shown = first[channel].parts[part];
    return ((shown + TEXTURE_CODE_UNIT / 2) & -TEXTURE_CODE_UNIT) - target->source[channel].parts[part];
}

LANES_INLINE Error measure_error(const Target *target, Pixels pixels, enum TextureFormat format)
{
    Lanes sums[4] = { 0 }, squares = { 0 };
    int64_t squared_sums = 0;
    Totals totals;

    FOR_EACH(c, 4) {
        Vector miss;

        if (!has_channel(format, c))
            continue;
        FOR_EACH(i, NB_PARTS)
            miss.parts[i] = pairs_scale(miss_of(target, pixels, c, i, format),
                                        c == ALPHA ? pairs_splat(ALPHA_WEIGHT) : target->color_weights.parts[i]);
        squares += dot(&miss, &miss);
        sums[c]  = sum_of(&miss);
    }

    /* With fewer than four channels, the squares take the place of one that is missing. */
    if (!rdo_formats[format].has_alpha)
        totals = add_up(sums[0], sums[1], sums[2], squares);
    else
        totals = add_up(sums[0], sums[1], sums[2], sums[3]);
    FOR_EACH(c, 4)
        squared_sums += has_channel(format, c) ? (int64_t)totals[c] * totals[c] : 0;
    if (rdo_formats[format].has_alpha)
        totals = add_up(squares, squares, squares, squares);
    return (Error){ .squares = totals[3], .means = (uint64_t)squared_sums * RDO_MEAN_WEIGHT / RDO_PIXELS };
}

LANES_INLINE int misses_locks(const Target *target, Pixels pixels, enum TextureFormat format)
{
    Pairs missed = { 0 };

    FOR_EACH(c, 4) {
        if (!has_channel(format, c))
            continue;
        FOR_EACH(i, NB_PARTS)
            missed |= miss_of(target, pixels, c, i, format) & target->locked[c].parts[i];
    }
    return any_lane((Lanes)missed);
}

/** Where the original block already misses a locked sample, candidates need not hit it either. */
LANES_INLINE void unlock_missed_samples(Target *target, Pixels original, enum TextureFormat format)
{
    FOR_EACH(c, 4) {
        if (!has_channel(format, c))
            continue;
        FOR_EACH(i, NB_PARTS)
            target->locked[c].parts[i] &= miss_of(target, original, c, i, format) == 0;
    }
}

/** The block's spatial activity: the squared error that remains when a plane is fitted to its brightness. */
LANES_INLINE int64_t activity(const Target *target, enum TextureFormat format)
{
    /* Project each pixel on the grey diagonal, plus its alpha. The factors give the result in quarters of a sample. */
    static const int16_t axis[4] = { 4730, 4730, 4730, 8192 };
#define COLUMN_SLOPE(pixel, unused) (2 * ((pixel) % 4) - 3)
#define ROW_SLOPE(pixel, unused)    (2 * ((pixel) / 4) - 3)
    static const int16_t slopes[2][RDO_PIXELS] = { FOR_PIXELS(COLUMN_SLOPE, 0), FOR_PIXELS(ROW_SLOPE, 0) };
    const int first = rdo_formats[format].has_color ? 0 : ALPHA, end = ALPHA + rdo_formats[format].has_alpha;
    Vector values, across, down;
    Totals totals;

    project(&values, target->source + first, end - first, axis + first);
    memcpy(&across, slopes[0], sizeof(across));
    memcpy(&down,   slopes[1], sizeof(down));
    totals = add_up(sum_of(&values), dot(&values, &across), dot(&values, &down), dot(&values, &values));
    return totals[3] - (5 * (int64_t)totals[0] * totals[0] + (int64_t)totals[1] * totals[1] +
                        (int64_t)totals[2] * totals[2]) / 80;
}

/** What a sub-block should look like, given the pixels of the other. */
LANES_INLINE void find_residual(Vector residual[], const Target *target, const Vector *other,
                                enum RDOSubblockType type)
{
    static const int16_t thirds[3] = { 10923, 10923, 10923 };
    Vector rgb[3];

    if (type == RDO_LUMA || type == RDO_CHROMA) {
        FOR_EACH(c, 3) {
            FOR_EACH(i, NB_PARTS)
                rgb[c].parts[i] = target->source[c].parts[i] - other[type == RDO_LUMA ? c : 0].parts[i];
        }
    }
    if (type == RDO_LUMA) {
        project(residual, rgb, 3, thirds);
        return;
    }
    FOR_EACH(c, channels_in(type))
        residual[c] = type == RDO_CHROMA ? rgb[c] : target->source[type == RDO_ALPHA ? ALPHA : c];
}

#endif /* AVCODEC_TEXTURE_RDO_TARGET_TEMPLATE_C */
