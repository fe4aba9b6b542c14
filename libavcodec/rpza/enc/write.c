/*
 * RPZA encoder: writing opcodes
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
 * As in the files of Apple's encoder, no run leaves its row, every block has an opcode, and a colour's spare
 * bit is set only where it marks a single palette block.
 */

#include "libavutil/intreadwrite.h"

#include "write.h"

static enum RPZARunType type_of(const RPZAColumn *column, int row, int is_whole)
{
    return column->is_kept[row] && !is_whole ? RPZA_RUN_SKIP : column->type[row];
}

static int run_length(const RPZAColumn *columns, int max_length, int row, int is_whole)
{
    const enum RPZARunType type = type_of(columns, row, is_whole);
    int length = 1;

    if (type == RPZA_RUN_RAW || (type == RPZA_RUN_INDEXED && columns->colors[row] & RPZA_SHORT_FORM))
        return 1;
    while (length < max_length && type_of(&columns[length], row, is_whole) == type &&
           (type == RPZA_RUN_SKIP || columns[length].colors[row] == columns->colors[row]))
        length++;
    return length;
}

static uint8_t *write_raw(uint8_t *dst, const RPZAColumn *column, int row)
{
    for (int i = 0; i < RPZA_BLOCK_PAIRS; i++, dst += 2 * RPZA_COLOR_SIZE)
        AV_WB32(dst, column->pixels[i][row][0] << 16 | column->pixels[i][row][1]);
    return dst;
}

static uint8_t *write_palette(uint8_t *dst, const RPZAColumn *columns, int length, int row)
{
    if (!(columns->colors[row] & RPZA_SHORT_FORM))
        *dst++ = RPZA_OP_INDEXED + length - 1;
    AV_WB32(dst, columns->colors[row]);
    dst += 2 * RPZA_COLOR_SIZE;
    for (int i = 0; i < length; i++, dst += RPZA_INDICES_SIZE)
        AV_WB32(dst, columns[i].indices[row]);
    return dst;
}

uint8_t *ff_rpza_write_row(uint8_t *dst, const RPZAColumn *columns, int nb_columns, int row, int is_whole,
                           int *has_skips)
{
    for (int x = 0, length; x < nb_columns; x += length) {
        const RPZAColumn *first     = &columns[x];
        const enum RPZARunType type = type_of(first, row, is_whole);

        length = run_length(first, FFMIN(nb_columns - x, RPZA_MAX_RUN), row, is_whole);
        if (type == RPZA_RUN_INDEXED) {
            dst = write_palette(dst, first, length, row);
        } else if (type == RPZA_RUN_RAW) {
            dst = write_raw(dst, first, row);
        } else if (type == RPZA_RUN_FILL) {
            *dst = RPZA_OP_FILL + length - 1;
            AV_WB16(dst + 1, first->colors[row]);
            dst += 1 + RPZA_COLOR_SIZE;
        } else {
            *dst++     = RPZA_OP_SKIP + length - 1;
            *has_skips = 1;
        }
    }
    return dst;
}
