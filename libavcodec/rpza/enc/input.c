/*
 * RPZA encoder: reading frames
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

#include "libavutil/attributes.h"
#include "libavutil/intreadwrite.h"

#include "libavcodec/frame_check.h"
#include "libavcodec/rpza/bitstream.h"
#include "input.h"

/* Each row of blocks touches every cache line of its columns, so they are loaded in tiles that fit the L1 cache. */
#define TILE_COLUMNS 16

/*
 * Programs written for stock FFmpeg take the first. Gray of 8 bits is left out, because the QuickTime muxer
 * would declare such a stream to be gray.
 */
const enum AVPixelFormat ff_rpza_input_formats[] = {
    AV_PIX_FMT_RGB555, AV_PIX_FMT_RGBA, HAP_FINE_COLOR_FORMATS, HAP_DEEP_GRAY_FORMATS, AV_PIX_FMT_NONE
};

av_cold void ff_rpza_input_init(RPZAInput *input, const AVCodecContext *avctx)
{
    /* Plain Hap wants the same of a frame: its colours, and no alpha. */
    ff_hap_input_init(&input->converter, avctx, &ff_hap_variants[HAP_PROFILE_HAP]);
}

static int is_rgb555(const RPZAInput *input, const AVFrame *frame)
{
    return (frame->format == AV_PIX_FMT_NONE ? input->converter.stream_pix_fmt : frame->format) == AV_PIX_FMT_RGB555;
}

int ff_rpza_check_frame(const RPZAInput *input, AVCodecContext *avctx, const AVFrame *frame)
{
    const char *name = av_get_pix_fmt_name(frame->format);

    if (is_rgb555(input, frame) || ff_hap_input_frame_format(&input->converter, frame) != AV_PIX_FMT_NONE)
        return ff_check_frame_size(avctx, frame);
    av_log(avctx, AV_LOG_ERROR, "RPZA cannot be made from the pixel format %s.\n", name ? name : "of this frame");
    return AVERROR(EINVAL);
}

void ff_rpza_input_set_frame(RPZAInput *input, const AVFrame *frame)
{
    input->frame     = frame;
    input->is_rgb555 = is_rgb555(input, frame);
    if (!input->is_rgb555)
        ff_hap_input_set_frame(&input->converter, frame);
}

/** Store one channel of a line of a block. */
static av_always_inline void store_line(RPZASourceColumn *column, int c, int y, int row, const void *samples)
{
    memcpy(column->samples[c][2 * y][row],     samples,                      2 * sizeof(int16_t));
    memcpy(column->samples[c][2 * y + 1][row], (const int16_t *)samples + 2, 2 * sizeof(int16_t));
}

static av_always_inline void widen_line(RPZASourceColumn *column, int y, int row, const void *pixels)
{
    const uint64_t each = UINT64_C(0x0001000100010001);

    for (int c = 0; c < 3; c++) {
        const uint64_t codes   = AV_RN64(pixels) >> (10 - 5 * c) & 0x1F * each;
        const uint64_t samples = codes * 33 << (TEXTURE_FRACTION_BITS - 2) & TEXTURE_MAX_SAMPLE * each;

        store_line(column, c, y, row, &samples);
    }
}

static void load_rgb555(const RPZAInput *input, RPZASourceColumn *columns, int first, int end, int block_y)
{
    const int width = input->converter.width, row = block_y % RPZA_BAND_ROWS;
    const int whole_end = FFMIN(end, width / RPZA_BLOCK_SIDE);

    for (int y = 0; y < RPZA_BLOCK_SIDE; y++) {
        const uint8_t *line = input->frame->data[0] + (ptrdiff_t)input->frame->linesize[0] *
                              FFMIN(block_y * RPZA_BLOCK_SIDE + y, input->converter.height - 1);
        uint16_t edge[RPZA_BLOCK_SIDE];

        for (int x = first; x < whole_end; x++)
            widen_line(&columns[x], y, row, line + x * RPZA_BLOCK_BYTES);
        if (whole_end == end)
            continue;
        for (int x = 0; x < RPZA_BLOCK_SIDE; x++)
            edge[x] = AV_RN16(line + sizeof(*edge) * FFMIN(whole_end * RPZA_BLOCK_SIDE + x, width - 1));
        widen_line(&columns[whole_end], y, row, edge);
    }
}

/** @return whether some pixel is transparent */
static int convert_blocks(const HapInput *converter, RPZASourceColumn *columns, int first, int end, int block_y)
{
    const int row = block_y % RPZA_BAND_ROWS;
    TextureStrip strip;
    const int is_opaque = ff_hap_load_strip(converter, &strip, first, block_y, end - first) ||
                          ff_hap_strip_is_opaque(&strip, end - first);

    for (int x = first; x < end; x++)
        for (int c = 0; c < 3; c++)
            for (int y = 0; y < RPZA_BLOCK_SIDE; y++)
                store_line(&columns[x], c, y, row, &strip.samples[c][y][(x - first) * RPZA_BLOCK_SIDE]);
    return !is_opaque;
}

int ff_rpza_load_band(const RPZAInput *input, RPZASourceColumn *columns, int first_row, int nb_rows)
{
    const int nb_columns = rpza_blocks(input->converter.width);
    int is_transparent   = 0;

    for (int first = 0; first < nb_columns; first += TILE_COLUMNS) {
        const int end = FFMIN(first + TILE_COLUMNS, nb_columns);

        for (int block_y = first_row; block_y < first_row + nb_rows; block_y++) {
            if (input->is_rgb555)
                load_rgb555(input, columns, first, end, block_y);
            else
                is_transparent |= convert_blocks(&input->converter, columns, first, end, block_y);
        }
    }
    return is_transparent;
}
