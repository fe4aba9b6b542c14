/*
 * Snappy decompression for Hap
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
 * A texture compresses to about two elements a block, each a few bytes long,
 * so the cost of an element decides the speed of the whole decoder. This loop
 * is tuned for that, and beats libsnappy on textures. ff_snappy_uncompress()
 * is several times slower, and accepts streams that leave gaps in the output.
 */

#include <limits.h>
#include <string.h>

#include "libavutil/attributes.h"
#include "libavutil/error.h"
#include "libavutil/intreadwrite.h"

#include "unsnap.h"

#define MAX_LENGTH_BYTES 5
#define MAX_SHORT_LITERAL 60
#define MAX_COPY 64

/* No element expands more than a copy of 64 bytes that is coded in 3. */
#define MAX_EXPANSION 22

/* With this much left in both buffers, a short literal and a copy can be
 * moved in whole pieces of 16 bytes, unchecked. */
#define MARGIN (16 + MAX_COPY + 16)

typedef struct Cursor {
    const uint8_t *in, *in_end;
    uint8_t *out, *out_start, *out_end;
} Cursor;

/* The fields of the three kinds of copy, as masks, since a branch on the kind would be mispredicted. */
static const struct CopyKind {
    uint32_t distance_mask;
    uint16_t high_distance_mask;
    uint8_t length_mask, min_length;
} copy_kinds[4] = {
    [1] = { 0xFF,       0x700, 0x07, 4 },
    [2] = { 0xFFFF,     0,     0x3F, 1 },
    [3] = { 0xFFFFFFFF, 0,     0x3F, 1 },
};

static int read_length(Cursor *c)
{
    int64_t length = 0;

    for (int i = 0; i < MAX_LENGTH_BYTES && c->in < c->in_end; i++) {
        int byte = *c->in++;

        length |= (int64_t)(byte & 0x7F) << 7 * i;
        if (byte < 0x80)
            return length <= INT_MAX ? length : AVERROR_INVALIDDATA;
    }
    return AVERROR_INVALIDDATA;
}

int ff_hap_snappy_length(const uint8_t *src, int size)
{
    Cursor c   = { .in = src, .in_end = src + size };
    int length = read_length(&c);

    return length / MAX_EXPANSION <= size ? length : AVERROR_INVALIDDATA;
}

/* A little-endian field, or -1 at the end of the stream. */
static av_always_inline int64_t read_field(Cursor *c, int nb_bytes)
{
    int64_t value = 0;

    if (c->in_end - c->in < nb_bytes)
        return -1;
    for (int i = 0; i < nb_bytes; i++)
        value |= (int64_t)*c->in++ << 8 * i;
    return value;
}

static av_always_inline int checked_literal(Cursor *c, unsigned tag)
{
    int64_t length = (tag >> 2) + 1;

    if (length > MAX_SHORT_LITERAL)
        length = read_field(c, length - MAX_SHORT_LITERAL) + 1;
    if (!length || length > c->in_end - c->in || length > c->out_end - c->out)
        return AVERROR_INVALIDDATA;
    memcpy(c->out, c->in, length);
    c->in  += length;
    c->out += length;
    return 0;
}

static av_always_inline int copy_length(unsigned tag)
{
    return (tag >> 2 & copy_kinds[tag & 3].length_mask) + copy_kinds[tag & 3].min_length;
}

static av_always_inline uint32_t copy_distance(unsigned tag, uint32_t field)
{
    return (field & copy_kinds[tag & 3].distance_mask) | (tag << 3 & copy_kinds[tag & 3].high_distance_mask);
}

static av_always_inline int checked_copy(Cursor *c, unsigned tag)
{
    int64_t field    = read_field(c, 1 << ((tag & 3) - 1));
    int64_t distance = copy_distance(tag, field);
    int length       = copy_length(tag);

    if (field < 0 || !distance || distance > c->out - c->out_start || length > c->out_end - c->out)
        return AVERROR_INVALIDDATA;
    for (int i = 0; i < length; i++)
        c->out[i] = c->out[i - distance];
    c->out += length;
    return 0;
}

/* May write MAX_COPY + 7 bytes, whatever the length. */
static av_always_inline void copy_in_pieces(uint8_t *out, ptrdiff_t distance, int length)
{
    const uint8_t *from = out - distance;
    uint8_t *end = out + length;

    if (distance >= 16 || distance >= length) {
        memmove(out, from, 16);
        if (length > 16)
            for (int i = 16; i < MAX_COPY; i += 16)
                memcpy(out + i, from + i, 16);
        return;
    }
    /* A short pattern doubles until a piece no longer overlaps its source. */
    while (out - from < 8) {
        memmove(out, from, 8);
        out += out - from;
    }
    for (; out < end; out += 8, from += 8)
        memcpy(out, from, 8);
}

/* One or two elements. The usual pair is a short literal, then a copy. */
static av_always_inline int unpack_within_margin(Cursor *c)
{
    unsigned tag = *c->in++;
    uint32_t distance;

    if (!(tag & 3)) {
        unsigned length = (tag >> 2) + 1;

        if (length > 16)
            return checked_literal(c, tag);
        memcpy(c->out, c->in, 16);
        c->in  += length;
        c->out += length;
        if (!(*c->in & 3))
            return 0;
        tag = *c->in++;
    }
    distance = copy_distance(tag, AV_RL32(c->in));
    if ((tag & 3) == 3 || (size_t)distance - 1 >= c->out - c->out_start)
        return checked_copy(c, tag);
    copy_in_pieces(c->out, distance, copy_length(tag));
    c->in  += tag & 3;
    c->out += copy_length(tag);
    return 0;
}

int ff_hap_unsnap(uint8_t *dst, int length, const uint8_t *src, int size)
{
    Cursor c = { src, src + size, dst, dst, dst + length };
    int ret  = read_length(&c);

    while (ret >= 0 && c.in_end - c.in >= MARGIN && c.out_end - c.out >= MARGIN)
        ret = unpack_within_margin(&c);
    while (ret >= 0 && c.in < c.in_end) {
        unsigned tag = *c.in++;

        ret = tag & 3 ? checked_copy(&c, tag) : checked_literal(&c, tag);
    }
    return ret >= 0 && c.out == c.out_end ? 0 : AVERROR_INVALIDDATA;
}
