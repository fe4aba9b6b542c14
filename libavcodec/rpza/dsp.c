/*
 * Apple Video (RPZA) block painting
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

#include "config.h"

#include "libavutil/attributes.h"
#include "libavutil/intreadwrite.h"

#include "bitstream.h"
#include "dsp.h"

/* Blue, red and green, with room above each for a product with 32. */
#define SPREAD_MASK 0x03E07C1FU

static av_always_inline void paint_fill(uint8_t *dst, ptrdiff_t stride,
                                        const uint8_t *color, int blocks)
{
    const uint64_t line = AV_RB16(color) * UINT64_C(0x0001000100010001);

    for (; blocks > 0; blocks--, dst += RPZA_BLOCK_BYTES)
        for (int y = 0; y < RPZA_BLOCK_SIDE; y++)
            AV_WN64(dst + y * stride, line);
}

static uint32_t spread_channels(uint32_t color)
{
    return (color | color << 16) & SPREAD_MASK;
}

static uint16_t blend(uint16_t major, uint16_t minor)
{
    const uint32_t sum   = 21 * spread_channels(major) + 11 * spread_channels(minor);
    const uint32_t mixed = sum >> 5 & SPREAD_MASK;

    return mixed | mixed >> 16;
}

static av_always_inline void paint_indexed(uint8_t *dst, ptrdiff_t stride, const uint8_t *colors,
                                           const uint8_t *indices, int blocks)
{
    const uint16_t a = AV_RB16(colors), b = AV_RB16(colors + RPZA_COLOR_SIZE);
    const uint16_t palette[4] = { b, blend(b, a), blend(a, b), a };

    for (; blocks > 0; blocks--, dst += RPZA_BLOCK_BYTES) {
        for (int y = 0; y < RPZA_BLOCK_SIDE; y++) {
            const unsigned bits = *indices++;
            uint8_t *line       = dst + y * stride;

            AV_WN16(line,     palette[bits >> 6]);
            AV_WN16(line + 2, palette[bits >> 4 & 3]);
            AV_WN16(line + 4, palette[bits >> 2 & 3]);
            AV_WN16(line + 6, palette[bits & 3]);
        }
    }
}

static av_always_inline void paint_raw(uint8_t *dst, ptrdiff_t stride, const uint8_t *colors)
{
    const uint64_t low_bytes = UINT64_C(0x00FF00FF00FF00FF);

    for (int y = 0; y < RPZA_BLOCK_SIDE; y++, colors += RPZA_BLOCK_BYTES) {
        uint64_t line = AV_RN64(colors);

        if (!HAVE_BIGENDIAN)
            line = (line & low_bytes) << 8 | (line >> 8 & low_bytes);
        AV_WN64(dst + y * stride, line);
    }
}

static av_always_inline void paint_blocks(uint8_t *dst, ptrdiff_t stride,
                                          const RPZARun *run, int blocks)
{
    if (run->type == RPZA_RUN_FILL)
        paint_fill(dst, stride, run->colors, blocks);
    else if (run->type == RPZA_RUN_INDEXED)
        paint_indexed(dst, stride, run->colors, run->indices, blocks);
    else if (run->type == RPZA_RUN_RAW)
        paint_raw(dst, stride, run->colors);
}

void ff_rpza_paint_run(uint8_t *dst, ptrdiff_t stride, RPZARun *run, int blocks)
{
    paint_blocks(dst, stride, run, blocks);
    run->blocks -= blocks;
    if (run->type == RPZA_RUN_INDEXED)
        run->indices += blocks * RPZA_INDICES_SIZE;
}

static void paint_row_c(RPZACursor *cursor, ptrdiff_t stride, int may_skip)
{
    RPZACursor c = *cursor;

    for (;;) {
        const RPZARun run = rpza_parse_run(c.src, c.src_end, RPZA_MAX_RUN);

        if (!run.blocks || run.blocks * RPZA_BLOCK_BYTES > c.dst_end - c.dst ||
            (run.type == RPZA_RUN_SKIP && !may_skip))
            break;
        paint_blocks(c.dst, stride, &run, run.blocks);
        c.dst += run.blocks * RPZA_BLOCK_BYTES;
        c.src  = run.next;
    }
    *cursor = c;
}

av_cold void ff_rpza_dsp_init(RPZADSPContext *dsp)
{
    dsp->paint_row = paint_row_c;

#if ARCH_AARCH64 && HAVE_NEON
    ff_rpza_dsp_init_aarch64(dsp);
#elif ARCH_X86_64 && HAVE_X86ASM
    ff_rpza_dsp_init_x86(dsp);
#endif
}
