/*
 * The sizes of QuickDraw opcodes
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

#include "pict.h"

#define FILE_HEADER_SIZE 512
#define VERSION_OFFSET   10     ///< after the picture's size and frame
#define VERSION_2        0x001102FF
#define VERSION_SIZE     4

#define RECT_SIZE        8
#define PATTERN_SIZE     8
#define RGB_SIZE         6
#define COLOR_ENTRY_SIZE 8
#define PIXMAP_FLAG      0x8000
#define ROW_BYTES_MASK   0x3FFF
#define PIXMAP_TAIL_SIZE 32     ///< what follows the packing type
#define DITHER_PATTERN   2

#define MIN_PACKED_ROW    8
#define MAX_SHORT_ROW     250   ///< longer rows have a count of 16 bits
#define PACKING_NONE      1
#define PACKING_DROP_PAD  2

enum Opcode {
    BACK_PIXEL_PATTERN   = 0x0012,
    PEN_PIXEL_PATTERN    = 0x0013,
    FILL_PIXEL_PATTERN   = 0x0014,
    LONG_TEXT            = 0x0028,
    DH_TEXT              = 0x0029,
    DV_TEXT              = 0x002A,
    DHDV_TEXT            = 0x002B,
    BITS_RECT            = 0x0090,
    BITS_REGION          = 0x0091,
    PACKED_BITS_RECT     = 0x0098,
    PACKED_BITS_REGION   = 0x0099,
    DIRECT_BITS_RECT     = 0x009A,
    DIRECT_BITS_REGION   = 0x009B,
    LONG_COMMENT         = 0x00A1,
    END_OF_PICTURE       = 0x00FF,
    COMPRESSED_QUICKTIME = 0x8200,
};

/** How an opcode gives the size of its data, where that is not fixed. */
enum {
    COUNT_16   = -1,
    COUNT_32   = -2,
    SELF_SIZED = -3,    ///< 16 bits that count themselves, as in a region
    HIGH_BYTE  = -4,    ///< twice the opcode's high byte
};

/** Each row holds from the one before it up to its last opcode. Text, patterns and pixels are handled apart. */
static const struct {
    uint16_t last;
    int8_t size;
} data_sizes[] = {
    { 0x0000, 0 }, { 0x0001, SELF_SIZED }, { 0x0002, 8 }, { 0x0003, 2 }, { 0x0004, 1 }, { 0x0005, 2 },
    { 0x0007, 4 }, { 0x0008, 2 }, { 0x000A, 8 }, { 0x000C, 4 }, { 0x000D, 2 }, { 0x000F, 4 }, { 0x0010, 8 },
    { 0x0016, 2 }, { 0x0019, 0 }, { 0x001B, 6 }, { 0x001C, 0 }, { 0x001D, 6 }, { 0x001E, 0 }, { 0x001F, 6 },
    /* lines and fonts */
    { 0x0020, 8 }, { 0x0021, 4 }, { 0x0022, 6 }, { 0x0023, 2 }, { 0x002F, COUNT_16 },
    /* rectangles, rounded ones, ovals, arcs, polygons and regions, each followed by "the same again" */
    { 0x0037, 8 }, { 0x003F, 0 }, { 0x0047, 8 }, { 0x004F, 0 }, { 0x0057, 8 }, { 0x005F, 0 },
    { 0x0067, 12 }, { 0x006F, 4 }, { 0x0077, SELF_SIZED }, { 0x007F, 0 }, { 0x0087, SELF_SIZED }, { 0x008F, 0 },
    /* comments and reserved opcodes */
    { 0x009F, COUNT_16 }, { 0x00A0, 2 }, { 0x00AF, COUNT_16 }, { 0x00CF, 0 }, { 0x00FE, COUNT_32 },
    { 0x7FFF, HIGH_BYTE }, { 0x80FF, 0 }, { 0xFFFF, COUNT_32 },
};

typedef struct PixelRows {
    int is_pixmap;
    int row_bytes;
    int height;
    int packing;
} PixelRows;

static void skip_self_sized(GetByteContext *gb)
{
    const int size = bytestream2_get_be16(gb);

    bytestream2_skip(gb, FFMAX(size - 2, 0));
}

static void skip_plain_data(GetByteContext *gb, int opcode)
{
    int row = 0;

    while (data_sizes[row].last < opcode)
        row++;
    switch (data_sizes[row].size) {
    case COUNT_16:   bytestream2_skip(gb, bytestream2_get_be16(gb)); break;
    case COUNT_32:   bytestream2_skip(gb, bytestream2_get_be32(gb)); break;
    case SELF_SIZED: skip_self_sized(gb);                            break;
    case HIGH_BYTE:  bytestream2_skip(gb, 2 * (opcode >> 8));        break;
    default:         bytestream2_skip(gb, data_sizes[row].size);
    }
}

static PixelRows read_map(GetByteContext *gb)
{
    const int row_bytes = bytestream2_get_be16(gb);
    PixelRows rows      = { .is_pixmap = row_bytes & PIXMAP_FLAG, .row_bytes = row_bytes & ROW_BYTES_MASK };
    const int top       = (int16_t)bytestream2_get_be16(gb);

    bytestream2_skip(gb, 2);
    rows.height = (int16_t)bytestream2_get_be16(gb) - top;
    bytestream2_skip(gb, 2);
    if (rows.is_pixmap) {
        bytestream2_skip(gb, 2);
        rows.packing = bytestream2_get_be16(gb);
        bytestream2_skip(gb, PIXMAP_TAIL_SIZE);
    }
    return rows;
}

static void skip_color_table(GetByteContext *gb)
{
    bytestream2_skip(gb, 6); /* seed and flags */
    bytestream2_skip(gb, (uint16_t)(bytestream2_get_be16(gb) + 1) * COLOR_ENTRY_SIZE);
}

static void skip_rows(GetByteContext *gb, PixelRows rows)
{
    if (rows.height <= 0)
        return;
    if (rows.row_bytes < MIN_PACKED_ROW || rows.packing == PACKING_NONE)
        bytestream2_skip(gb, rows.row_bytes * rows.height);
    else if (rows.packing == PACKING_DROP_PAD)
        bytestream2_skip(gb, rows.row_bytes / 4 * 3 * rows.height);
    else
        for (int y = 0; y < rows.height && bytestream2_get_bytes_left(gb); y++)
            bytestream2_skip(gb, rows.row_bytes > MAX_SHORT_ROW ? bytestream2_get_be16(gb) : bytestream2_get_byte(gb));
}

static void skip_pixel_pattern(GetByteContext *gb)
{
    const int type = bytestream2_get_be16(gb);

    bytestream2_skip(gb, PATTERN_SIZE);
    if (type == DITHER_PATTERN) {
        bytestream2_skip(gb, RGB_SIZE);
    } else {
        const PixelRows rows = read_map(gb);

        skip_color_table(gb);
        skip_rows(gb, rows);
    }
}

static void skip_pixels(GetByteContext *gb, int opcode)
{
    const int is_direct = opcode >= DIRECT_BITS_RECT;
    PixelRows rows;

    if (is_direct)
        bytestream2_skip(gb, 4); /* base address */
    rows = read_map(gb);
    if (rows.is_pixmap && !is_direct)
        skip_color_table(gb);
    bytestream2_skip(gb, 2 * RECT_SIZE + 2); /* source, destination and mode */
    if (opcode & 1)
        skip_self_sized(gb);
    if (opcode < PACKED_BITS_RECT)
        rows.packing = PACKING_NONE;
    skip_rows(gb, rows);
}

static void skip_text(GetByteContext *gb, int position_size)
{
    bytestream2_skip(gb, position_size);
    bytestream2_skip(gb, bytestream2_get_byte(gb));
}

enum PictStop ff_pict_skip_drawing(GetByteContext *gb)
{
    for (;;) {
        int opcode;

        bytestream2_skip(gb, bytestream2_tell(gb) & 1);
        if (bytestream2_get_bytes_left(gb) < 2)
            return PICT_OUT_OF_DATA;

        switch (opcode = bytestream2_get_be16u(gb)) {
        case COMPRESSED_QUICKTIME:
            return PICT_AT_QUICKTIME;
        case END_OF_PICTURE:
            return PICT_AT_END;
        case BITS_RECT:
        case BITS_REGION:
        case PACKED_BITS_RECT:
        case PACKED_BITS_REGION:
        case DIRECT_BITS_RECT:
        case DIRECT_BITS_REGION:
            skip_pixels(gb, opcode);
            return PICT_AFTER_PIXELS;
        case BACK_PIXEL_PATTERN:
        case PEN_PIXEL_PATTERN:
        case FILL_PIXEL_PATTERN:
            skip_pixel_pattern(gb);
            break;
        case LONG_TEXT:
            skip_text(gb, 4);
            break;
        case DH_TEXT:
        case DV_TEXT:
            skip_text(gb, 1);
            break;
        case DHDV_TEXT:
            skip_text(gb, 2);
            break;
        case LONG_COMMENT:
            bytestream2_skip(gb, 2); /* its kind */
            bytestream2_skip(gb, bytestream2_get_be16(gb));
            break;
        default:
            skip_plain_data(gb, opcode);
        }
    }
}

int ff_pict_open(GetByteContext *gb, const uint8_t *data, int size)
{
    for (int start = FILE_HEADER_SIZE; start >= 0; start -= FILE_HEADER_SIZE) {
        const int opcodes = start + VERSION_OFFSET + VERSION_SIZE;

        if (size >= opcodes && AV_RB32(data + start + VERSION_OFFSET) == VERSION_2) {
            bytestream2_init(gb, data + opcodes, size - opcodes);
            return 1;
        }
    }
    return 0;
}
