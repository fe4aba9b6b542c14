/*
 * H2O encoding: writing the video payloads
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

#include "libavutil/error.h"
#include "libavutil/mem.h"
#include "libavutil/pixfmt.h"

#include "libavcodec/bytestream.h"
#include "libavcodec/huffman.h"

#include "write.h"

void ff_h2o_count_symbols(H2OHistogram *histogram, const uint16_t *symbols, int nb_symbols)
{
    memset(histogram, 0, sizeof(*histogram));
    for (int i = 0; i < nb_symbols; i++)
        histogram->counts[symbols[i]]++;
}

static int choose_lengths(uint8_t *lengths, const H2OHistogram *histogram)
{
    int nb_values = 0, ret;

    for (int value = 0; value < H2O_NB_VALUES; value++)
        nb_values += lengths[value] = !!histogram->counts[value];
    if (nb_values < 2)
        return 0;

    if ((ret = ff_huff_gen_len_table(lengths, histogram->counts, H2O_NB_VALUES, 1)) < 0)
        return ret;
    nb_values = 0;
    for (int value = 0; value < H2O_NB_VALUES; value++) {
        lengths[value] = histogram->counts[value] ? lengths[value] : 0;
        nb_values     += lengths[value] == 16;
    }
    /* The number of codes of one length has to fit 16 bits. */
    if (nb_values == H2O_NB_VALUES)
        lengths[H2O_NB_VALUES - 1]++;
    return 0;
}

int ff_h2o_build_book(H2OCodeBook *book, const H2OHistogram *histogram)
{
    int counts[H2O_MAX_CODE_LENGTH + 1] = { 0 };
    uint32_t next_code[H2O_MAX_CODE_LENGTH + 1], code = 0;
    uint8_t *next_value[H2O_MAX_CODE_LENGTH + 1], *dst = book->definitions;
    int shortest = 1, longest = H2O_MAX_CODE_LENGTH;
    const int ret = choose_lengths(book->lengths, histogram);

    if (ret < 0)
        return ret;
    for (int value = 0; value < H2O_NB_VALUES; value++)
        counts[book->lengths[value]]++;
    while (!counts[shortest])
        shortest++;
    while (!counts[longest])
        longest--;

    bytestream_put_byte(&dst, shortest);
    bytestream_put_byte(&dst, longest);
    for (int length = shortest; length <= longest; length++) {
        bytestream_put_le16(&dst, counts[length]);
        next_code[length]  = code;
        next_value[length] = dst;
        code = (code + counts[length]) * 2;
        dst += 2 * counts[length];
    }
    for (int value = 0; value < H2O_NB_VALUES; value++) {
        const int length = book->lengths[value];

        if (length) {
            book->codes[value] = next_code[length]++;
            bytestream_put_le16(&next_value[length], value);
        }
    }
    book->definitions_size = dst - book->definitions;
    return 0;
}

int64_t ff_h2o_coded_bits(const H2OCodeBook *book, const H2OHistogram *histogram)
{
    int64_t bits = 0;

    for (int value = 0; value < H2O_NB_VALUES; value++) {
        if (histogram->counts[value] && !book->lengths[value])
            return INT64_MAX;
        bits += histogram->counts[value] * book->lengths[value];
    }
    return bits;
}

int ff_h2o_write_blocks(H2OPayload *payload, H2OBuffer *buffer, const H2OCodeBook *book,
                        const uint16_t *symbols, int nb_symbols)
{
    uint64_t bits = 0;
    int nb_bits = 0;
    uint8_t *dst;

    av_fast_malloc(&buffer->data, &buffer->allocated, (size_t)nb_symbols * H2O_MAX_CODE_LENGTH / 8);
    if (!(dst = buffer->data))
        return AVERROR(ENOMEM);

    for (int i = 0; i < nb_symbols; i++) {
        const int length = book->lengths[symbols[i]];

        bits     = bits << length | book->codes[symbols[i]];
        nb_bits += length;
        if (nb_bits >= 32) {
            nb_bits -= 32;
            bytestream_put_le32(&dst, bits >> nb_bits);
        }
    }
    if (nb_bits)
        bytestream_put_le32(&dst, bits << (32 - nb_bits));
    *payload = (H2OPayload) { buffer->data, dst - buffer->data };
    return 0;
}

static void put_region(uint8_t **dst, int skip, const uint32_t *colours, int count)
{
    bytestream_put_byte(dst, skip);
    bytestream_put_byte(dst, count % AVPALETTE_COUNT);
    for (int i = 0; i < count; i++)
        bytestream_put_be24(dst, colours[i] >> 2 & 0x3F3F3F);
}

H2OPayload ff_h2o_write_palette(uint8_t *dst, const uint32_t *palette, const uint32_t *previous)
{
    uint8_t *next = dst + 2;
    int nb_regions = 0, written = 0;

    for (int start = 0, end; start < AVPALETTE_COUNT; start = end + 1) {
        for (end = start; end < AVPALETTE_COUNT && (!previous || palette[end] != previous[end]);)
            end++;
        if (end > start) {
            put_region(&next, start - written, palette + start, end - start);
            written = end;
            nb_regions++;
        }
    }
    AV_WL16(dst, nb_regions);
    return (H2OPayload) { nb_regions ? dst : NULL, next - dst };
}

H2OPayload ff_h2o_write_key_palette(uint8_t *dst, const uint32_t *palette)
{
    uint8_t *next = dst;

    bytestream_put_le16(&next, H2O_KEY_REGIONS);
    for (int region = 0; region < H2O_KEY_REGIONS; region++) {
        put_region(&next, 0, palette, h2o_key_region_length(region));
        palette += h2o_key_region_length(region);
    }
    return (H2OPayload) { dst, next - dst };
}
