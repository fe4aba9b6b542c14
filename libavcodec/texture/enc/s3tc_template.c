/*
 * Texture encoding: row kernels for one vector width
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

#ifndef AVCODEC_TEXTURE_ENC_S3TC_TEMPLATE_C
#define AVCODEC_TEXTURE_ENC_S3TC_TEMPLATE_C

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"

#include "bc4_template.c"
#include "bc1_fit_template.c"
#include "bc1_search_template.c"
#include "flat.h"
#include "lanes.h"
#include "dsp.h"

/** Encode a block in each lane, to its little-endian words. */
typedef void (*EncodeLanes)(Lanes *words, const Lanes pixels[16], enum TexturePreset preset);
typedef void (*EncodeFlat)(uint8_t *dst, const uint8_t *rgb);

LANES_INLINE void load_rgb(ColorBlock *block, const Lanes pixels[16])
{
    UNROLLED
    for (int i = 0; i < 8; i++) {
        UNROLLED
        for (int c = 0; c < 3; c++)
            block->pixels[c][i] = component(pixels, i, c) * RGB_UNIT;
    }
    sum_channels(block, COLOR_RGB4);
}

/** @return the error, unless the preset is the fast one */
LANES_FUNC Lanes encode_rgb4(Lanes words[2], ColorBlock *block, enum TexturePreset preset)
{
    ColorFit fit;

    fit.error = splat(0);
    if (preset == TEXTURE_PRESET_FAST)
        guess_color(&fit, block, COLOR_RGB4);
    else
        search_color(&fit, block, preset, COLOR_RGB4);
    pack_color(words, &fit, COLOR_RGB4);
    return fit.error;
}

LANES_FUNC void encode_bc3_color(Lanes words[2], const Lanes pixels[16], enum TexturePreset preset)
{
    ColorBlock block;

    load_rgb(&block, pixels);
    encode_rgb4(words, &block, preset);
}

LANES_FUNC void encode_bc1(Lanes words[2], const Lanes pixels[16], enum TexturePreset preset)
{
    ColorBlock block;
    ColorFit fit;
    Lanes error, other[2];

    load_rgb(&block, pixels);
    error = encode_rgb4(words, &block, preset);
    if (preset != TEXTURE_PRESET_BEST)
        return;

    search_color(&fit, &block, preset, COLOR_RGB3);
    pack_color(other, &fit, COLOR_RGB3);
    for (int i = 0; i < 2; i++)
        words[i] = pick(fit.error < error, other[i], words[i]);
}

LANES_FUNC void encode_bc4(Lanes words[2], const Lanes pixels[16], enum TexturePreset preset)
{
    AlphaBlock block;
    Pairs low = (Pairs){ 0 } + 255, high = { 0 };

    UNROLLED
    for (int i = 0; i < 8; i++) {
        Pairs alpha = component(pixels, i, 3);

        block.values[i] = alpha * ALPHA_UNIT;
        low  = pairs_min(low,  alpha);
        high = pairs_max(high, alpha);
    }
    if (!any_lane(pairs_lower(low) != pairs_higher(high))) {
        words[0] = pairs_lower(low) * 0x101;
        words[1] = splat(0);
        return;
    }

    /* An endpoint stays on 0 or 255 for the pixels that are exactly so. */
    block.max_low  = (pairs_lower(low)   !=   0) & 255;
    block.min_high = (pairs_higher(high) == 255) & 255;
    encode_alpha_block(words, &block, preset);
}

LANES_INLINE void load_chroma(ColorBlock *block, const Lanes pixels[16])
{
    Pairs peaks = { 0 };
    Lanes peak;

    for (int i = 0; i < 8; i++) {
        Pairs r   = component(pixels, i, 0), g = component(pixels, i, 1), b = component(pixels, i, 2);
        Pairs co2 = r - b, cg4 = g + g - r - b;

        block->pixels[0][i] = co2 * (CO_UNIT / 2);
        block->pixels[1][i] = cg4 * (CG_UNIT / 4);
        peaks = pairs_max(peaks, pairs_max(pairs_max(co2, -co2) * 2, pairs_max(cg4, -cg4)));
    }
    sum_channels(block, COLOR_COCG);

    /* The largest scale that holds the block. Some decoders shift where they
     * should divide, so it is a power of two. */
    peak = pairs_higher(peaks);
    block->log2_scale = -((peak <= 4 * 64) + (peak <= 4 * 32));
}

/** The luma that comes nearest to each pixel, given the chroma it will decode to. */
LANES_INLINE void load_luma(AlphaBlock *luma, const Lanes pixels[16], const ColorBlock *chroma,
                            const ColorFit *fit)
{
    Lanes palette[4];
    Pairs cg[4];

    decode_channel(palette, chroma, 1, fit->code[1][0], fit->code[1][1], COLOR_COCG);
    for (int step = 0; step < 4; step++)
        cg[step] = in_both_halves(palette[step] / CG_UNIT);

    UNROLLED
    for (int i = 0; i < 8; i++) {
        Pairs value = component(pixels, i, 0) + component(pixels, i, 1) + component(pixels, i, 2);

        UNROLLED
        for (int step = 0; step < 4; step++)
            value += (step_of(fit->steps, i) == (int16_t)step) & cg[step];
        luma->values[i] = pairs_min(pairs_max(value, (Pairs){ 0 }), (Pairs){ 0 } + 255 * ALPHA_UNIT);
    }
    luma->max_low  = splat(255);
    luma->min_high = splat(0);
}

LANES_FUNC void encode_ycocg(Lanes words[4], const Lanes pixels[16], enum TexturePreset preset)
{
    ColorBlock chroma;
    AlphaBlock luma;
    ColorFit fit;

    load_chroma(&chroma, pixels);
    if (preset == TEXTURE_PRESET_FAST)
        guess_color(&fit, &chroma, COLOR_COCG);
    else
        search_color(&fit, &chroma, preset, COLOR_COCG);
    fit.code[2][0] = fit.code[2][1] = chroma_scale(&chroma) - 1;
    pack_color(words + 2, &fit, COLOR_COCG);

    load_luma(&luma, pixels, &chroma, &fit);
    encode_alpha_block(words, &luma, preset);
}

/** A mask of the blocks whose pixels all have the same RGB. */
LANES_INLINE Lanes find_flat(const Lanes pixels[16])
{
    Lanes differences = { 0 };

    UNROLLED
    for (int i = 1; i < 16; i++)
        differences |= pixels[i] ^ pixels[0];
    return (differences & (HAVE_BIGENDIAN ? ~0xFF : 0xFFFFFF)) == 0;
}

/**
 * Fill nb_words words in each of NB_LANES blocks that lie block_size apart.
 * @param encode_flat if not NULL, takes the blocks of a single colour
 */
LANES_INLINE void encode_part(uint8_t *dst, int block_size, int nb_words, const Lanes pixels[16],
                              enum TexturePreset preset, EncodeLanes encode, EncodeFlat encode_flat)
{
    Lanes flat = encode_flat ? find_flat(pixels) : splat(0);
    const uint8_t *last_block = NULL;
    int32_t last_pixel = 0;

    if (any_lane(~flat)) {
        Lanes words[4];

        encode(words, pixels, preset);
        UNROLLED
        for (int lane = 0; lane < NB_LANES; lane++)
            for (int i = 0; i < nb_words; i++)
                AV_WL32(dst + block_in_lane(lane) * block_size + 4 * i, words[i][lane]);
    }
    if (!encode_flat || !any_lane(flat))
        return;

    for (int lane = 0; lane < NB_LANES; lane++) {
        uint8_t *block = dst + block_in_lane(lane) * block_size;
        int32_t pixel  = pixels[0][lane];

        if (!flat[lane])
            continue;
        if (last_block && pixel == last_pixel)
            memcpy(block, last_block, 4 * nb_words);
        else
            encode_flat(block, (const uint8_t *)&pixel);
        last_block = block;
        last_pixel = pixel;
    }
}

/** Write NB_LANES whole blocks. */
typedef void (*EncodeGroup)(uint8_t *dst, const Lanes pixels[16], enum TexturePreset preset);

LANES_FUNC void bc1_group(uint8_t *dst, const Lanes pixels[16], enum TexturePreset preset)
{
    encode_part(dst, 8, 2, pixels, preset, encode_bc1, ff_s3tc_flat_bc1);
}

LANES_FUNC void bc3_group(uint8_t *dst, const Lanes pixels[16], enum TexturePreset preset)
{
    encode_part(dst,     16, 2, pixels, preset, encode_bc4,       NULL);
    encode_part(dst + 8, 16, 2, pixels, preset, encode_bc3_color, ff_s3tc_flat_bc3_color);
}

LANES_FUNC void ycocg_group(uint8_t *dst, const Lanes pixels[16], enum TexturePreset preset)
{
    encode_part(dst, 16, 4, pixels, preset, encode_ycocg, ff_s3tc_flat_ycocg);
}

LANES_FUNC void bc4_group(uint8_t *dst, const Lanes pixels[16], enum TexturePreset preset)
{
    encode_part(dst, 8, 2, pixels, preset, encode_bc4, NULL);
}

LANES_FUNC void encode_row(uint8_t *dst, const TextureStrip *strip, int nb_blocks, enum TexturePreset preset,
                           EncodeGroup encode_group, int block_size, int first_channel, int last_channel)
{
    for (int first = 0; first < nb_blocks; first += NB_LANES) {
        uint8_t blocks[NB_LANES * 16];
        Lanes pixels[16];

        load_pixels(pixels, strip, first, nb_blocks - first, first_channel, last_channel);
        encode_group(blocks, pixels, preset == TEXTURE_PRESET_ULTRAFAST ? TEXTURE_PRESET_FAST : preset);
        memcpy(dst + first * block_size, blocks, FFMIN(nb_blocks - first, NB_LANES) * block_size);
    }
}

#define ROW_KERNEL(name, ...)                                                           \
LANES_FUNC void name ## _row(uint8_t *dst, const TextureStrip *strip, int nb_blocks,    \
                             enum TexturePreset preset)                                 \
{                                                                                       \
    encode_row(dst, strip, nb_blocks, preset, name ## _group, __VA_ARGS__);             \
}

ROW_KERNEL(bc1,    8, 0, 2)
ROW_KERNEL(bc3,   16, 0, 3)
ROW_KERNEL(ycocg, 16, 0, 2)
ROW_KERNEL(bc4,    8, 3, 3)

LANES_FUNC void load_rgba(TextureStrip *strip, const uint8_t *src, ptrdiff_t stride, int nb_blocks)
{
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 4 * nb_blocks; x++)
            for (int c = 0; c < 4; c++)
                strip->samples[c][y][x] = src[y * stride + 4 * x + c] * TEXTURE_LEVEL;
}

static av_cold av_unused void set_s3tc_kernels(TextureEncDSPContext *c)
{
    c->load_rgba = load_rgba;

    c->bc1   = bc1_row;
    c->bc3   = bc3_row;
    c->ycocg = ycocg_row;
    c->bc4   = bc4_row;
}

#endif /* AVCODEC_TEXTURE_ENC_S3TC_TEMPLATE_C */
