/*
 * Hap's shrinking sees blocks as a GPU does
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
 * The search judges a candidate by its own reading of the bytes. Here random
 * blocks of every mode are read that way, and by the GPU model or the decoder.
 */

#include <string.h>

#include "libavcodec/texture/rdo/cost.h"
#include "libavcodec/texture/dec/bptc.h"
#include "libavutil/avassert.h"
#include "libavutil/lfg.h"

#include "gpu_model.h"

#define NB_BLOCKS 4000

static ShrinkDSPContext dsp;
static BPTCDSPContext bptc;
static AVLFG lfg;

static void random_block(uint8_t *bytes, enum HapTextureType type)
{
    for (int i = 0; i < SHRINK_MAX_BLOCK_SIZE; i++)
        bytes[i] = av_lfg_get(&lfg);
    if (type == HAP_TEXTURE_BC7)
        bytes[0] = (bytes[0] | 1) << av_lfg_get(&lfg) % 8;

    /* The encoder writes neither BC1's black nor two scales in a block. */
    if (type == HAP_TEXTURE_BC1 && AV_RL16(bytes) <= AV_RL16(bytes + 2))
        AV_WL32(bytes + 4, AV_RL32(bytes + 4) & ~(AV_RL32(bytes + 4) >> 1 & 0x55555555));
    if (type == HAP_TEXTURE_YCOCG) {
        bytes[8]  &= 0xE3;
        bytes[10]  = (bytes[10] & 0xE0) | (bytes[8] & 3);
    }
}

static void show(uint8_t *rgba, const uint8_t *bytes, enum HapTextureType type)
{
    memset(rgba, 0, 4 * SHRINK_PIXELS);
    if (type == HAP_TEXTURE_BC7)
        bptc.bc7(rgba, 4 * HAP_BLOCK_DIM, bytes, 1);
    else
        gpu_show_texture(rgba, HAP_BLOCK_DIM, HAP_BLOCK_DIM, bytes,
                         type == HAP_TEXTURE_BC1 ? GPU_BC1 : type == HAP_TEXTURE_BC3 ? GPU_BC3 :
                         type == HAP_TEXTURE_BC4 ? GPU_BC4 : GPU_YCOCG, GPU_IDEAL);
}

static void check_writing_steps(const ShrinkPart *part, const uint8_t *bytes)
{
    uint8_t copy[SHRINK_MAX_BLOCK_SIZE];
    ShrinkShape shape, again;

    memcpy(copy, bytes, part->size);
    part->read(&shape, bytes);
    part->write_steps(copy, &shape);
    av_assert0(!memcmp(copy, bytes, part->size));

    /* Indices of BC4's 0 and 255 belong to a subset without a span, and have no step. */
    for (int r = 0; r < shape.nb_ramps; r++)
        for (int i = 0; i < SHRINK_PIXELS; i++)
            if (shape.ramps[r].subsets[i] < shape.nb_subsets)
                shape.steps[r].v[i] = av_lfg_get(&lfg) % (shape.ramps[r].last_step[i] + 1);
    part->write_steps(copy, &shape);
    part->read(&again, copy);
    av_assert0(!memcmp(copy, bytes, shape.head_size));
    av_assert0(!memcmp(again.steps, shape.steps, shape.nb_ramps * sizeof(*shape.steps)));
}

static void check_format(enum HapTextureType type)
{
    const ShrinkFormat *format = ff_hap_shrink_format(type);
    /* BC7 is exact. The others have thirds and sevenths, which are kept to 1/64 of a level. */
    const int tolerance = TEXTURE_LEVEL / 2 + (type == HAP_TEXTURE_BC7 ? 0 : 4);

    for (int n = 0; n < NB_BLOCKS; n++) {
        uint8_t bytes[SHRINK_MAX_BLOCK_SIZE], rgba[4 * SHRINK_PIXELS];
        ShrinkPixels pixels[SHRINK_MAX_PARTS] = { 0 };

        random_block(bytes, type);
        show(rgba, bytes, type);
        for (int p = 0; p < format->nb_parts; p++) {
            const uint8_t *part_bytes = bytes + p * format->parts[0]->size;
            ShrinkShape shape;

            format->parts[p]->read(&shape, part_bytes);
            draw(&dsp, &pixels[p], &shape);
            check_writing_steps(format->parts[p], part_bytes);
        }
        for (int i = 0; i < 4 * SHRINK_PIXELS; i++) {
            int sample = pixels[0].channels[i % 4].v[i / 4] + pixels[1].channels[i % 4].v[i / 4];

            av_assert0(abs(av_clip(sample, 0, TEXTURE_MAX_SAMPLE) - rgba[i] * TEXTURE_LEVEL) <= tolerance);
        }
    }
}

int main(void)
{
    av_lfg_init(&lfg, 1);
    ff_hap_shrink_dsp_init(&dsp);
    ff_bptcdsp_init(&bptc);
    check_format(HAP_TEXTURE_BC1);
    check_format(HAP_TEXTURE_BC3);
    check_format(HAP_TEXTURE_BC4);
    check_format(HAP_TEXTURE_YCOCG);
    check_format(HAP_TEXTURE_BC7);
    return 0;
}
