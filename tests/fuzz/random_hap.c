/*
 * Random valid Hap frames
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

#include "libavcodec/bytestream.h"

#include "random_stream.h"

#define MAX_CHUNKS 6

enum { STORED = 0xA, SNAPPY = 0xB, CHUNKED = 0xC };
enum { BC4 = 0x1, BC6H_UNSIGNED, BC6H_SIGNED, BC1 = 0xB, BC7, BC3 = 0xE, YCOCG };
enum { INSTRUCTIONS = 0x01, COMPRESSORS, SIZES, OFFSETS, TWO_TEXTURES = 0x0D };

typedef struct Writer {
    AVLFG *lfg;
    uint8_t *pos;
    int short_headers;      ///< stock FFmpeg reads no others in Hap Q Alpha
} Writer;

typedef struct Section {
    uint8_t *header, *body;
} Section;

static Section open_section(Writer *w, int type)
{
    Section section = { w->pos };

    bytestream_put_le32(&w->pos, (unsigned)type << 24);
    if (!w->short_headers && !random_below(w->lfg, 3))
        w->pos += 4;
    section.body = w->pos;
    return section;
}

static void close_section(const Writer *w, Section section)
{
    if (section.body - section.header == 4)
        AV_WL24(section.header, w->pos - section.body);
    else
        AV_WL32(section.header + 4, w->pos - section.body);
}

/** Favours the extreme values, at which arithmetic is most likely to go wrong. */
static void put_texture_bytes(Writer *w, int size)
{
    for (int i = 0; i < size; i++)
        *w->pos++ = random_below(w->lfg, 4) ? av_lfg_get(w->lfg) : -random_below(w->lfg, 2);
}

static void put_snappy_copy(Writer *w, int length, int distance)
{
    if (length >= 4 && length <= 11 && distance < 2048) {
        bytestream_put_byte(&w->pos, 1 | (length - 4) << 2 | distance >> 8 << 5);
        bytestream_put_byte(&w->pos, distance);
    } else if (distance <= UINT16_MAX && random_below(w->lfg, 4)) {
        bytestream_put_byte(&w->pos, 2 | (length - 1) << 2);
        bytestream_put_le16(&w->pos, distance);
    } else {
        bytestream_put_byte(&w->pos, 3 | (length - 1) << 2);
        bytestream_put_le32(&w->pos, distance);
    }
}

/** Snappy copies from a short distance repeat bytes, and so also give blocks whose end points are equal. */
static void put_snappy(Writer *w, int size)
{
    int rest;

    for (rest = size; rest >= 0x80; rest >>= 7)
        bytestream_put_byte(&w->pos, rest | 0x80);
    bytestream_put_byte(&w->pos, rest);

    for (int done = 0, length; done < size; done += length) {
        length = 1 + random_below(w->lfg, FFMIN(size - done, 60));
        if (done && !random_below(w->lfg, 3)) {
            int reach = random_below(w->lfg, 2) ? FFMIN(done, 4) : done;

            put_snappy_copy(w, length, 1 + random_below(w->lfg, reach));
        } else {
            bytestream_put_byte(&w->pos, (length - 1) << 2);
            put_texture_bytes(w, length);
        }
    }
}

static void put_data(Writer *w, int compressor, int size)
{
    if (compressor == SNAPPY)
        put_snappy(w, size);
    else
        put_texture_bytes(w, size);
}

/** @return the table, for the caller to fill */
static uint8_t *reserve_table(Writer *w, int type, int size)
{
    Section section = open_section(w, type);

    w->pos += size;
    close_section(w, section);
    return section.body;
}

static void put_chunks(Writer *w, int size)
{
    const int count       = 1 + random_below(w->lfg, MAX_CHUNKS);
    const int nb_tables   = 2 + random_below(w->lfg, 2);
    const int first_table = random_below(w->lfg, nb_tables);
    Section instructions  = open_section(w, INSTRUCTIONS);
    uint8_t *tables[OFFSETS + 1] = { NULL };

    for (int i = 0; i < nb_tables; i++) {
        int type = COMPRESSORS + (first_table + i) % nb_tables;

        tables[type] = reserve_table(w, type, type == COMPRESSORS ? count : 4 * count);
    }
    close_section(w, instructions);

    for (int i = 0, offset = 0; i < count; i++) {
        const int later      = count - 1 - i;
        const int share      = later ? 1 + random_below(w->lfg, size - later) : size;
        const int compressor = STORED + random_below(w->lfg, 2);
        const uint8_t *start = w->pos;

        put_data(w, compressor, share);
        tables[COMPRESSORS][i] = compressor;
        AV_WL32(tables[SIZES] + 4 * i, w->pos - start);
        if (tables[OFFSETS])
            AV_WL32(tables[OFFSETS] + 4 * i, offset);
        offset += w->pos - start;
        size   -= share;
    }
}

static void put_texture(Writer *w, int format, int blocks)
{
    const int size       = blocks * (format == BC1 || format == BC4 ? 8 : 16);
    const int compressor = STORED + random_below(w->lfg, 3);
    Section section      = open_section(w, compressor << 4 | format);

    if (compressor == CHUNKED)
        put_chunks(w, size);
    else
        put_data(w, compressor, size);
    close_section(w, section);
}

int random_hap_frame(AVLFG *lfg, uint8_t *buf, uint32_t tag, int blocks)
{
    const int variant = tag >> 24;
    Writer w = { lfg, buf, .short_headers = variant == 'M' };

    if (variant == 'M') {
        Section both = open_section(&w, TWO_TEXTURES);

        put_texture(&w, YCOCG, blocks);
        put_texture(&w, BC4, blocks);
        close_section(&w, both);
    } else if (variant == 'H') {
        put_texture(&w, random_below(lfg, 2) ? BC6H_SIGNED : BC6H_UNSIGNED, blocks);
    } else {
        static const uint8_t formats[] = { ['1'] = BC1, ['5'] = BC3, ['7'] = BC7, ['A'] = BC4, ['Y'] = YCOCG };

        put_texture(&w, formats[variant], blocks);
    }
    return w.pos - buf;
}
