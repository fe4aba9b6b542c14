/*
 * Texture RDO reads blocks as a GPU does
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

static RDODSPContext dsp;
static BPTCDSPContext bptc;
static AVLFG lfg;

static void random_block(uint8_t *bytes, enum TextureFormat type)
{
    for (int i = 0; i < RDO_MAX_BLOCK_SIZE; i++)
        bytes[i] = av_lfg_get(&lfg);
    if (type == TEXTURE_FORMAT_BC7)
        bytes[0] = (bytes[0] | 1) << av_lfg_get(&lfg) % 8;

    /* The encoder writes neither BC1's black nor two scales in a block. */
    if (type == TEXTURE_FORMAT_BC1 && AV_RL16(bytes) <= AV_RL16(bytes + 2))
        AV_WL32(bytes + 4, AV_RL32(bytes + 4) & ~(AV_RL32(bytes + 4) >> 1 & 0x55555555));
    if (type == TEXTURE_FORMAT_YCOCG) {
        bytes[8] &= 0xE3;
        bytes[10] = (bytes[10] & 0xE0) | (bytes[8] & 3);
    }
}

static void show(uint8_t *rgba, const uint8_t *bytes, enum TextureFormat type)
{
    memset(rgba, 0, 4 * RDO_PIXELS);
    if (type == TEXTURE_FORMAT_BC7)
        bptc.bc7(rgba, 4 * 4, bytes, 1);
    else
        gpu_show_texture(rgba, 4, 4, bytes,
                         type == TEXTURE_FORMAT_BC1 ? GPU_BC1 : type == TEXTURE_FORMAT_BC3 ? GPU_BC3 :
                         type == TEXTURE_FORMAT_BC4 ? GPU_BC4 : GPU_YCOCG, GPU_IDEAL);
}

static void check_writing_selectors(const RDOSubblock *subblock, const uint8_t *bytes)
{
    uint8_t copy[RDO_MAX_BLOCK_SIZE];
    RDOUnpacked unpacked, again;

    memcpy(copy, bytes, subblock->size);
    subblock->read(&unpacked, bytes);
    subblock->write_selectors(copy, &unpacked);
    av_assert0(!memcmp(copy, bytes, subblock->size));

    /* BC4's indices for 0 and 255 belong to subsets without a span, and have no selector. */
    for (int r = 0; r < unpacked.nb_ramps; r++)
        for (int i = 0; i < RDO_PIXELS; i++)
            if (unpacked.ramps[r].subsets[i] < unpacked.nb_subsets)
                unpacked.selectors[r].v[i] = av_lfg_get(&lfg) % (unpacked.ramps[r].selector_limit[i] + 1);
    subblock->write_selectors(copy, &unpacked);
    subblock->read(&again, copy);
    av_assert0(!memcmp(copy, bytes, unpacked.endpoints_size));
    av_assert0(!memcmp(again.selectors, unpacked.selectors, unpacked.nb_ramps * sizeof(*unpacked.selectors)));
}

static void check_format(enum TextureFormat type)
{
    const RDOFormat *format = ff_rdo_format(type);
    /* BC7 is exact. The others have thirds and sevenths, which are kept to 1/64 of a code value. */
    const int tolerance = TEXTURE_CODE_UNIT / 2 + (type == TEXTURE_FORMAT_BC7 ? 0 : 4);

    for (int n = 0; n < NB_BLOCKS; n++) {
        uint8_t bytes[RDO_MAX_BLOCK_SIZE], rgba[4 * RDO_PIXELS];
        RDOPixels pixels[RDO_MAX_SUBBLOCKS] = { 0 };

        random_block(bytes, type);
        show(rgba, bytes, type);
        for (int p = 0; p < format->nb_subblocks; p++) {
            const uint8_t *subblock_bytes = bytes + p * format->subblocks[0]->size;
            RDOUnpacked unpacked;

            format->subblocks[p]->read(&unpacked, subblock_bytes);
            reconstruct(&dsp, &pixels[p], &unpacked);
            check_writing_selectors(format->subblocks[p], subblock_bytes);
        }
        for (int i = 0; i < 4 * RDO_PIXELS; i++) {
            int sample = pixels[0].channels[i % 4].v[i / 4] + pixels[1].channels[i % 4].v[i / 4];

            av_assert0(abs(av_clip(sample, 0, TEXTURE_MAX_SAMPLE) - rgba[i] * TEXTURE_CODE_UNIT) <= tolerance);
        }
    }
}

int main(void)
{
    av_lfg_init(&lfg, 1);
    ff_rdo_dsp_init(&dsp);
    ff_bptcdsp_init(&bptc);
    check_format(TEXTURE_FORMAT_BC1);
    check_format(TEXTURE_FORMAT_BC3);
    check_format(TEXTURE_FORMAT_BC4);
    check_format(TEXTURE_FORMAT_YCOCG);
    check_format(TEXTURE_FORMAT_BC7);
    return 0;
}
