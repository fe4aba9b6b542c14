/*
 * Hap encoder: filling a frame's textures with blocks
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
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "block_encode.h"

#define HALF_ONE       0x3C00
#define MAX_BLOCK_SIZE 16

typedef union Strip {
    TextureStrip fixed;
    HapHalfStrip halves; ///< for Hap HDR
} Strip;

/** Changed blocks are gathered from all over a row into one strip, so that they fill the kernels' vectors. */
typedef struct Batch {
    Strip strip;
    int indices[TEXTURE_STRIP_BLOCKS]; ///< each block's index in the textures
    int nb_blocks;
} Batch;

static int is_hdr(const HapBlockEncoder *enc)
{
    return enc->input->variant->is_float;
}

static int is_opaque(const HapBlockEncoder *enc, const Strip *strip, int nb_blocks)
{
    int differences = 0;

    if (!is_hdr(enc))
        return ff_hap_strip_is_opaque(&strip->fixed, nb_blocks);
    for (int y = 0; y < HAP_BLOCK_DIM; y++)
        for (int x = 0; x < nb_blocks * HAP_BLOCK_DIM; x++)
            differences |= (int16_t)strip->halves.samples[y][4 * x + 3] < HALF_ONE;
    return !differences;
}

static void load_strip(HapBlockEncoder *enc, Strip *strip, int block_x, int block_y, int nb_blocks)
{
    const HapInput *input = enc->input;

    if (is_hdr(enc))
        ff_hap_load_half_strip(input, &strip->halves, block_x, block_y, nb_blocks);
    else if (ff_hap_load_strip(input, &strip->fixed, block_x, block_y, nb_blocks))
        return;

    if (ff_hap_input_has_alpha(input) && !atomic_load_explicit(&enc->saw_transparency, memory_order_relaxed) &&
        !is_opaque(enc, strip, nb_blocks))
        atomic_store_explicit(&enc->saw_transparency, 1, memory_order_relaxed);
}

static void encode_strip(const HapBlockEncoder *enc, enum HapTextureType type, uint8_t *dst,
                         const Strip *strip, int nb_blocks)
{
    const TextureEncDSPContext *dsp = &enc->input->texture_dsp;

    switch (type) {
    case HAP_TEXTURE_BC1:   dsp->bc1  (dst, &strip->fixed, nb_blocks, enc->preset); break;
    case HAP_TEXTURE_BC3:   dsp->bc3  (dst, &strip->fixed, nb_blocks, enc->preset); break;
    case HAP_TEXTURE_YCOCG: dsp->ycocg(dst, &strip->fixed, nb_blocks, enc->preset); break;
    case HAP_TEXTURE_BC4:   dsp->bc4  (dst, &strip->fixed, nb_blocks, enc->preset); break;
    case HAP_TEXTURE_BC7:   dsp->bc7  (dst, &strip->fixed, nb_blocks, enc->preset); break;
    case HAP_TEXTURE_BC6H_UNSIGNED:
    case HAP_TEXTURE_BC6H_SIGNED:
        dsp->bc6h[type == HAP_TEXTURE_BC6H_SIGNED](dst, (const uint8_t *)strip->halves.samples,
                                                   sizeof(strip->halves.samples[0]), nb_blocks, enc->preset);
    }
}

static void flush_batch(const HapBlockEncoder *enc, Batch *batch)
{
    uint8_t blocks[TEXTURE_STRIP_BLOCKS * MAX_BLOCK_SIZE];

    for (int t = 0; t < enc->nb_textures && batch->nb_blocks; t++) {
        const HapEncTexture *texture = &enc->textures[t];
        const int block_size = ff_hap_block_size(texture->type);

        encode_strip(enc, texture->type, blocks, &batch->strip, batch->nb_blocks);
        for (int i = 0; i < batch->nb_blocks; i++)
            memcpy(texture->data + batch->indices[i] * block_size, blocks + i * block_size, block_size);
    }
    batch->nb_blocks = 0;
}

static void add_to_batch(const HapBlockEncoder *enc, Batch *batch, const Strip *strip, int block, int index)
{
    const int to = batch->nb_blocks * HAP_BLOCK_DIM, from = block * HAP_BLOCK_DIM;

    for (int y = 0; y < HAP_BLOCK_DIM; y++) {
        if (is_hdr(enc)) {
            memcpy(&batch->strip.halves.samples[y][4 * to], &strip->halves.samples[y][4 * from],
                   4 * HAP_BLOCK_DIM * sizeof(uint16_t));
        } else {
            for (int c = 0; c < 4; c++)
                AV_COPY64(&batch->strip.fixed.samples[c][y][to], &strip->fixed.samples[c][y][from]);
        }
    }
    batch->indices[batch->nb_blocks++] = index;
    if (batch->nb_blocks == TEXTURE_STRIP_BLOCKS)
        flush_batch(enc, batch);
}

static int encode_row(AVCodecContext *avctx, void *arg, int block_y, int thread)
{
    HapBlockEncoder *enc = arg;
    const int row_blocks = ff_hap_blocks(avctx->width);
    Strip strip;
    Batch batch;

    batch.nb_blocks = 0;
    for (int start = 0; start < row_blocks; start += TEXTURE_STRIP_BLOCKS) {
        uint8_t changed[TEXTURE_STRIP_BLOCKS];
        const int nb_changed = ff_hap_reuse_list_changed(&enc->reuse, changed, start, block_y,
                                                         FFMIN(TEXTURE_STRIP_BLOCKS, row_blocks - start));
        int nb_blocks, index;

        if (!nb_changed)
            continue;
        nb_blocks = changed[nb_changed - 1] + 1 - changed[0];
        index     = block_y * row_blocks + start + changed[0];
        load_strip(enc, &strip, start + changed[0], block_y, nb_blocks);

        /* When nearly all blocks have changed, encoding the few others again is cheaper than gathering. */
        if (nb_changed > TEXTURE_STRIP_BLOCKS * 7 / 8 || !enc->reuse.is_known) {
            for (int t = 0; t < enc->nb_textures; t++) {
                const HapEncTexture *texture = &enc->textures[t];

                encode_strip(enc, texture->type, texture->data + index * ff_hap_block_size(texture->type),
                             &strip, nb_blocks);
            }
        } else {
            for (int i = 0; i < nb_changed; i++)
                add_to_batch(enc, &batch, &strip, changed[i] - changed[0], index + changed[i] - changed[0]);
        }
    }
    flush_batch(enc, &batch);
    return 0;
}

static int compare_row(AVCodecContext *avctx, void *arg, int block_y, int thread)
{
    HapBlockEncoder *enc = arg;

    ff_hap_reuse_compare_row(&enc->reuse, enc->input, block_y);
    return 0;
}

int ff_hap_encode_blocks(HapBlockEncoder *enc, AVCodecContext *avctx)
{
    const int nb_rows = ff_hap_blocks(avctx->height);
    const int ret     = enc->reuses_blocks ? ff_hap_reuse_set_format(&enc->reuse, enc->input) : 0;

    if (ret < 0)
        return ret;
    if (ff_hap_reuse_begin(&enc->reuse, enc->input))
        avctx->execute2(avctx, compare_row, enc, NULL, nb_rows);
    avctx->execute2(avctx, encode_row, enc, NULL, nb_rows);
    return 0;
}

av_cold int ff_hap_block_encoder_init(HapBlockEncoder *enc, const HapInput *input, enum TexturePreset preset,
                                      int is_signed, int reuse_blocks)
{
    const enum HapTextureType *types = input->variant->textures;
    const int nb_blocks = ff_hap_blocks(input->width) * ff_hap_blocks(input->height);

    enc->input         = input;
    enc->preset        = preset;
    enc->reuses_blocks = reuse_blocks;
    for (int t = 0; t < HAP_MAX_TEXTURES && types[t]; t++) {
        HapEncTexture *texture = &enc->textures[enc->nb_textures++];

        texture->type = types[t] == HAP_TEXTURE_BC6H_UNSIGNED && is_signed ? HAP_TEXTURE_BC6H_SIGNED : types[t];
        texture->size = nb_blocks * ff_hap_block_size(texture->type);
        texture->data = av_malloc(texture->size);
        if (!texture->data)
            return AVERROR(ENOMEM);
    }
    return 0;
}

av_cold void ff_hap_block_encoder_uninit(HapBlockEncoder *enc)
{
    for (int t = 0; t < enc->nb_textures; t++)
        av_freep(&enc->textures[t].data);
    ff_hap_reuse_uninit(&enc->reuse);
}
