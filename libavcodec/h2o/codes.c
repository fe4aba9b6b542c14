/*
 * H2O Huffman decoding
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

#include "libavutil/intmath.h"

#include "libavcodec/bytestream.h"

#include "codes.h"

#define WORD_BITS    32
#define LOOKUP_SHIFT (WORD_BITS - H2O_LOOKUP_BITS)

typedef struct WordReader {
    const uint8_t *next;
    uint64_t cache;
    unsigned cached;
} WordReader;

static void build_lookup(H2OCodes *codes)
{
    memset(codes->lookup, 0, sizeof(codes->lookup));
    for (int length = 1; length <= H2O_MAX_CODE_LENGTH; length++) {
        const int first = (codes->limit[length - 1] + (1 << LOOKUP_SHIFT) - 1) >> LOOKUP_SHIFT;
        const int end   = codes->limit[length] >> LOOKUP_SHIFT;

        if (first < end)
            memset(codes->lookup + first, length, end - first);
    }
}

static const char *read_length(H2OCodes *codes, GetByteContext *gb, int length, int *nb_values)
{
    int count;

    if (bytestream2_get_bytes_left(gb) < 2)
        return "the code definitions are cut short";
    count = bytestream2_get_le16u(gb);
    if (!count)
        return NULL;
    if (length < 1 || length > H2O_MAX_CODE_LENGTH)
        return "a code length is outside 1 to 32 bits";
    if (bytestream2_get_bytes_left(gb) < 2 * count)
        return "the code definitions are cut short";
    if (count > H2O_NB_VALUES - *nb_values)
        return "there are more than 65536 codes";

    codes->bias[length] = *nb_values - (codes->limit[length] >> (WORD_BITS - length));
    for (int longer = length; longer <= H2O_MAX_CODE_LENGTH; longer++)
        codes->limit[longer] += (uint64_t)count << (WORD_BITS - length);
    if (codes->limit[length] > UINT64_C(1) << WORD_BITS)
        return "there are more codes than their lengths allow";

    bytestream2_get_bufferu(gb, (uint8_t *)(codes->values + *nb_values), 2 * count);
    *nb_values += count;
    return NULL;
}

const char *ff_h2o_read_codes(H2OCodes *codes, const uint8_t *data, int size)
{
    GetByteContext gb;
    int nb_values = 0;

    codes->nb_values = 0;
    if (size < 2)
        return "the code definitions are cut short";
    if (data[0] > data[1])
        return "the shortest code is longer than the longest";

    bytestream2_init(&gb, data + 2, size - 2);
    memset(codes->limit, 0, sizeof(codes->limit));
    for (int length = data[0]; length <= data[1]; length++) {
        const char *damage = read_length(codes, &gb, length, &nb_values);

        if (damage)
            return damage;
    }
    build_lookup(codes);
    codes->nb_values = nb_values;
    return NULL;
}

/* Leaves at least a word in the cache, without a branch. Bits loaded twice are ORed onto themselves. */
static av_always_inline void refill(WordReader *reader)
{
    const uint64_t words = AV_RL64(reader->next);

    reader->cache  |= (words << WORD_BITS | words >> WORD_BITS) >> reader->cached;
    reader->next   += (~reader->cached & WORD_BITS) / 8;
    reader->cached |= WORD_BITS;
}

static int search_length(const H2OCodes *codes, uint32_t prefix)
{
    for (int length = H2O_LOOKUP_BITS + 1; length <= H2O_MAX_CODE_LENGTH; length++)
        if (prefix < codes->limit[length])
            return length;
    return 0;
}

/* Returns the length of the code, or 0 if the bits are none. */
static av_always_inline int read_value(WordReader *reader, const H2OCodes *codes, uint16_t *value)
{
    int length = codes->lookup[reader->cache >> (64 - H2O_LOOKUP_BITS)];

    if (!length && !(length = search_length(codes, reader->cache >> WORD_BITS)))
        return 0;
    *value = codes->values[(uint32_t)(codes->bias[length] + (reader->cache >> (64 - length)))];
    reader->cache <<= length;
    reader->cached -= length;
    refill(reader);
    return length;
}

void ff_h2o_unpack(H2OSymbols *symbols, int max_count, const H2OCodes *codes,
                   const uint8_t *data, int size)
{
    WordReader reader = { data };
    uint16_t *values = symbols->values;
    int bits_left = size / 4 * WORD_BITS;
    const uint32_t last_word = bits_left ? AV_RL32(data + bits_left / 8 - 4) : 0;
    const int zeros = last_word ? ff_ctz(last_word) : WORD_BITS;
    int count = 0, before_last = 0, before_zeros = 0;

    symbols->bad_code = 0;
    refill(&reader);
    while (count < max_count && bits_left) {
        const int length = read_value(&reader, codes, values + count);

        if (!length || length > bits_left) {
            symbols->bad_code = !length;
            break;
        }
        bits_left    -= length;
        before_last  += bits_left >= WORD_BITS;
        before_zeros += bits_left > zeros;
        count++;
    }
    symbols->count        = count;
    symbols->before_last  = before_last;
    symbols->before_zeros = before_zeros;
}
