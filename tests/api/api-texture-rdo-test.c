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

#include "libavcodec/texture/dec/bptc.h"
#include "libavcodec/texture/rdo/cost_template.c"
#include "libavutil/avassert.h"
#include "libavutil/lfg.h"

#include "gpu_model.h"

#define NB_BLOCKS 4000

static BPTCDSPContext bptc;
static AVLFG lfg;

static void random_block(uint8_t *bytes, enum TextureFormat type)
{
    for (int i = 0; i < MAX_BLOCK_SIZE; i++)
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

static void check_writing_selectors(Bits bits, enum RDOSubblockType type)
{
    Vector selectors[2], again[2], fixed = { 0 };
    Bits written;
    Ramp ramp;

    read_ramp(&ramp, bits, type);
    read_selectors(selectors, &ramp, bits, type);
    written = with_selectors(bits, &ramp, selectors, type);
    av_assert0(same_bytes(written, bits, 0, rdo_subblocks[type].size));

    /* BC4's indices for 0 and 255 belong to subsets without a span, and have no selector. */
    if (is_bc4(type))
        fixed = ramp.subsets;
    for (int set = 0; set < nb_selector_sets(&ramp, type); set++)
        for (int part = 0; part < NB_PARTS; part++)
            for (int i = 0; i < 2 * NB_LANES; i++)
                if (fixed.parts[part][i] <= WORD_AT(0))
                    selectors[set].parts[part][i] = av_lfg_get(&lfg) % (selector_limits(&ramp, set, part, type)[i] + 1);
    written = with_selectors(bits, &ramp, selectors, type);
    read_selectors(again, &ramp, written, type);
    av_assert0(same_bytes(written, bits, 0, ramp.endpoints_size));
    av_assert0(!memcmp(again, selectors, nb_selector_sets(&ramp, type) * sizeof(*selectors)));
}

/** Add a sub-block's pixels to the channels that they show in. */
static void add_pixels(int samples[RDO_PIXELS][4], Bits bits, enum RDOSubblockType type)
{
    const int first = type == RDO_ALPHA ? ALPHA : 0, end = type == RDO_ALPHA || type == RDO_BC7 ? 4 : 3;
    Vector pixels[4];
    Ramp ramp;

    read_pixels(pixels, &ramp, bits, type);
    for (int c = first; c < end; c++)
        for (int i = 0; i < RDO_PIXELS; i++)
            samples[i][c] += pixels[is_bc4(type) ? 0 : c].parts[i / (2 * NB_LANES)][i % (2 * NB_LANES)];
}

static void check_format(enum TextureFormat format)
{
    /* BC7 is exact. The others have thirds and sevenths, which are kept to 1/64 of a code value. */
    const int tolerance = TEXTURE_CODE_UNIT / 2 + (format == TEXTURE_FORMAT_BC7 ? 0 : 4);

    for (int n = 0; n < NB_BLOCKS; n++) {
        uint8_t bytes[MAX_BLOCK_SIZE], rgba[4 * RDO_PIXELS];
        int samples[RDO_PIXELS][4] = { 0 };

        random_block(bytes, format);
        show(rgba, bytes, format);
        for (int p = 0; p < nb_subblocks(format); p++) {
            const Bits bits = subblock_bits(load_bits(bytes, ff_texture_block_size(format)), p, format);

            add_pixels(samples, bits, subblock_type(format, p));
            check_writing_selectors(bits, subblock_type(format, p));
        }
        for (int i = 0; i < 4 * RDO_PIXELS; i++) {
            const int sample = av_clip(samples[i / 4][i % 4], 0, TEXTURE_MAX_SAMPLE);

            av_assert0(abs(sample - rgba[i] * TEXTURE_CODE_UNIT) <= tolerance);
        }
    }
}

int main(void)
{
    av_lfg_init(&lfg, 1);
    ff_bptcdsp_init(&bptc);
    check_format(TEXTURE_FORMAT_BC1);
    check_format(TEXTURE_FORMAT_BC3);
    check_format(TEXTURE_FORMAT_BC4);
    check_format(TEXTURE_FORMAT_YCOCG);
    check_format(TEXTURE_FORMAT_BC7);
    return 0;
}
