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
#include <stddef.h>
#include <string.h>

#include "libavutil/attributes.h"
#include "libavutil/error.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"

#include "unpack.h"

#define MAX_LENGTH_BYTES  5
#define MAX_SHORT_LITERAL 60
#define MAX_COPY          64

/* No element expands more than a copy of 64 bytes that is coded in 3. */
#define MAX_EXPANSION 22

/* The fast loop copies in units of this many bytes, whatever an element's length. */
#define PIECE 16

/* With this many bytes left in both buffers, the fast loop can take a short literal and a copy without checks. */
#define MARGIN HAP_SNAPPY_OVERRUN

/* The low two bits of an element's first byte, its tag. */
enum ElementKind { LITERAL, COPY_1_BYTE, COPY_2_BYTES, COPY_4_BYTES };

#define LONGEST_COPY_TAG ((MAX_COPY - 1) << 2 | COPY_2_BYTES)

typedef struct Cursor {
    const uint8_t *in, *in_end;
    uint8_t *out, *out_start, *out_end;
} Cursor;

/* The fields of each tag. Elements that the fast loop does not handle get a distance of 0, which makes it stop. */
static const struct Tag {
    uint16_t distance_mask;    ///< for the two bytes after the tag
    uint16_t high_distance;
    uint16_t one_piece_beyond; ///< a copy from further back than this moves as one piece
    uint8_t literal_length;
    uint8_t copy_length;
} tags[256] = {
#define COPY(length) .copy_length = (length), .one_piece_beyond = (length) > PIECE ? 0xFFFF : (length) - 1
#define TAGS4(n)                                                                \
    { .literal_length = (n) + 1 },                                              \
    { COPY((n) % 8 + 4), .distance_mask = 0xFF, .high_distance = (n) / 8 << 8 },\
    { COPY((n) + 1),     .distance_mask = 0xFFFF },                             \
    { COPY((n) + 1) }
#define TAGS16(n) TAGS4(n),  TAGS4((n) + 1),  TAGS4((n) + 2),  TAGS4((n) + 3)
#define TAGS64(n) TAGS16(n), TAGS16((n) + 4), TAGS16((n) + 8), TAGS16((n) + 12)
    TAGS64(0), TAGS64(16), TAGS64(32), TAGS64(48),
};

HapSnappyStream ff_hap_snappy_begin(const uint8_t *src, int size)
{
    HapSnappyStream stream = { .in = src, .in_end = src + size, .left = AVERROR_INVALIDDATA };
    int64_t length = 0;

    for (int i = 0; i < FFMIN(size, MAX_LENGTH_BYTES); i++) {
        int byte = *stream.in++;

        length |= (int64_t)(byte & 0x7F) << 7 * i;
        if (byte < 0x80) {
            if (length <= INT_MAX)
                stream.left = length;
            break;
        }
    }
    return stream;
}

int ff_hap_snappy_length(const uint8_t *src, int size)
{
    int length = ff_hap_snappy_begin(src, size).left;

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

/* Returns the literal's length, and leaves its bytes unread. */
static av_always_inline int checked_literal(Cursor *c, unsigned tag)
{
    int64_t length = tags[tag].literal_length;

    if (length > MAX_SHORT_LITERAL)
        length = read_field(c, length - MAX_SHORT_LITERAL) + 1;
    if (!length || length > c->in_end - c->in || length > c->out_end - c->out)
        return AVERROR_INVALIDDATA;
    /* The caller may read the last literal in place and never call again, so check now that no data follows it. */
    if (length == c->out_end - c->out && length != c->in_end - c->in)
        return AVERROR_INVALIDDATA;
    return length;
}

static av_always_inline int checked_copy(Cursor *c, unsigned tag)
{
    int64_t field    = read_field(c, 1 << ((tag & 3) - 1));
    int64_t distance = field + tags[tag].high_distance;
    int length       = tags[tag].copy_length;

    if (field < 0 || !distance || distance > c->out - c->out_start || length > c->out_end - c->out)
        return AVERROR_INVALIDDATA;
    if (distance >= length)
        memcpy(c->out, c->out - distance, length);
    else
        for (int i = 0; i < length; i++)
            c->out[i] = c->out[i - distance];
    c->out += length;
    return 0;
}

/* A copy that is longer than a piece or than its distance. May write MAX_COPY + 7 bytes. */
static av_always_inline void copy_long(uint8_t *out, size_t distance, size_t length)
{
    const uint8_t *from = out - distance;
    const uint8_t *end  = out + length;

    if (distance == 8 || distance == 16) {
        /*
         * This is a run of equal blocks. The pattern stays in a register, as reading back what was
         * just written would stall.
         */
        uint8_t pattern[PIECE];

        if (distance == 8) {
            memcpy(pattern,     from, 8);
            memcpy(pattern + 8, from, 8);
        } else {
            memcpy(pattern, from, PIECE);
        }
        for (int i = 0; i < MAX_COPY; i += PIECE)
            memcpy(out + i, pattern, PIECE);
    } else if (distance > PIECE) {
        for (int i = 0; i < MAX_COPY; i += PIECE)
            memcpy(out + i, from + i, PIECE);
    } else {
        /* A short pattern doubles until 8 bytes no longer overlap their source. */
        while (out - from < 8) {
            memmove(out, from, 8);
            out += out - from;
        }
        for (; out < end; out += 8, from += 8)
            memcpy(out, from, 8);
    }
}

/*
 * The size of a short literal with its tag, or 0 for a copy. It is arithmetic, because a condition
 * would become a branch.
 */
static av_always_inline unsigned coded_literal_size(unsigned tag)
{
    return (tag + 2 * 4) >> ((8 * tag + 2) & 31);
}

/**
 * Each round takes a short literal, if there is one, and then a copy. Which
 * comes next cannot be predicted, so neither is a branch. Stops at any other
 * element, and at the limits, which must leave MARGIN bytes in both buffers.
 */
static av_always_inline void unpack_pairs(Cursor *c, const uint8_t *in_limit, const uint8_t *out_limit)
{
    const uint8_t *in = c->in;
    uint8_t *out      = c->out;
    size_t tag        = *in;

    do {
        size_t literal_size = coded_literal_size(tag), distance, length;
        size_t after_1_byte, after_2_bytes, next_tag;
        uint32_t element;

        memcpy(out, in + 1, PIECE);
        if (literal_size > 1 + PIECE) {
            if (literal_size > 1 + MAX_SHORT_LITERAL)
                break;
            memcpy(out + PIECE, in + 1 + PIECE, (size_t)3 * PIECE);
        }
        out += tags[tag].literal_length;

        /* The position of each tag depends on the one before, so one load fetches both the copy and the next tag. */
        element       = AV_RL32(in + literal_size);
        tag           = (uint8_t)element;
        after_1_byte  = (uint8_t)(element >> 16);
        after_2_bytes = element >> 24;
        next_tag      = element & COPY_2_BYTES ? after_2_bytes : after_1_byte;
        in           += literal_size;

        length   = tags[tag].copy_length;
        distance = (element >> 8 & tags[tag].distance_mask) + tags[tag].high_distance;
        if (distance > (size_t)(out - c->out_start))
            break;
        if (distance > tags[tag].one_piece_beyond) {
            memmove(out, out - distance, PIECE);
        } else if (distance) {
            copy_long(out, distance, length);
            /* A long match is coded as the same element over and over. */
            while (tag == LONGEST_COPY_TAG && AV_RL32(in + 3) == element &&
                   in + 3 < in_limit && out + MAX_COPY < out_limit) {
                in  += 3;
                out += MAX_COPY;
                copy_long(out, distance, MAX_COPY);
            }
        } else {
            break;
        }
        out += length;
        in  += 1 + (tag & 3);
        tag  = next_tag;
    } while (in < in_limit && out < out_limit);

    c->in  = in;
    c->out = out;
}

int ff_hap_snappy_unpack_part(HapSnappyStream *stream, uint8_t *dst, int count, int history)
{
    Cursor c = {
        .in  = stream->in, .in_end  = stream->in_end,
        .out = dst,        .out_end = dst + stream->left, .out_start = dst - history,
    };
    const uint8_t *goal      = dst + FFMIN(count, stream->left);
    const uint8_t *in_limit  = c.in + FFMAX(c.in_end - c.in - MARGIN, 0);
    const uint8_t *out_limit = dst + FFMIN(count, FFMAX(stream->left - MARGIN, 0));
    int literal_left         = stream->literal_left;

    while (c.out < goal) {
        unsigned tag;

        if (literal_left) {
            int length = FFMIN(literal_left, goal - c.out);

            memcpy(c.out, c.in, length);
            c.in         += length;
            c.out        += length;
            literal_left -= length;
        }
        if (c.in < in_limit && c.out < out_limit)
            unpack_pairs(&c, in_limit, out_limit);
        if (c.out >= goal)
            break;

        if (c.in == c.in_end)
            return AVERROR_INVALIDDATA;
        tag = *c.in++;
        literal_left = (tag & 3) == LITERAL ? checked_literal(&c, tag) : checked_copy(&c, tag);
        if (literal_left < 0)
            return literal_left;
    }
    if (c.out == c.out_end && c.in != c.in_end)
        return AVERROR_INVALIDDATA;

    stream->in           = c.in;
    stream->left         = c.out_end - c.out;
    stream->literal_left = literal_left;
    return c.out - dst;
}

int ff_hap_snappy_unpack(uint8_t *dst, int length, const uint8_t *src, int size)
{
    HapSnappyStream stream = ff_hap_snappy_begin(src, size);

    if (stream.left != length || ff_hap_snappy_unpack_part(&stream, dst, length, 0) < 0)
        return AVERROR_INVALIDDATA;
    return 0;
}

/**
 * unpack_pairs() without the copying. MARGIN bytes must be left after the limit.
 * @return the position in the output where it stopped
 */
static av_always_inline uint64_t skip_pairs(Cursor *c, const uint8_t *in_limit, uint64_t position)
{
    const uint8_t *in = c->in;
    size_t tag        = *in;

    do {
        size_t literal_size = coded_literal_size(tag), after_1_byte, after_2_bytes;
        uint64_t distance;
        uint32_t element;

        if (literal_size > 1 + MAX_SHORT_LITERAL)
            break;
        position += tags[tag].literal_length;
        element   = AV_RL32(in + literal_size);
        in       += literal_size;
        tag       = (uint8_t)element;
        distance  = (element >> 8 & tags[tag].distance_mask) + tags[tag].high_distance;
        if (distance - 1 >= position)
            break;
        position     += tags[tag].copy_length;
        in           += 1 + (tag & 3);
        after_1_byte  = (uint8_t)(element >> 16);
        after_2_bytes = element >> 24;
        tag           = element & COPY_2_BYTES ? after_2_bytes : after_1_byte;
    } while (in < in_limit);

    c->in = in;
    return position;
}

int ff_hap_snappy_check(const uint8_t *src, int size)
{
    HapSnappyStream stream  = ff_hap_snappy_begin(src, size);
    Cursor c                = { .in = stream.in, .in_end = stream.in_end };
    const uint8_t *in_limit = c.in + FFMAX(c.in_end - c.in - MARGIN, 0);
    uint64_t position       = 0;

    while (c.in < c.in_end) {
        int64_t length, field;
        unsigned tag;

        if (c.in < in_limit)
            position = skip_pairs(&c, in_limit, position);
        tag = *c.in++;
        if ((tag & 3) == LITERAL) {
            length = tags[tag].literal_length;
            if (length > MAX_SHORT_LITERAL)
                length = read_field(&c, length - MAX_SHORT_LITERAL) + 1;
            if (!length || length > c.in_end - c.in)
                return AVERROR_INVALIDDATA;
            c.in += length;
        } else {
            length = tags[tag].copy_length;
            field  = read_field(&c, 1 << ((tag & 3) - 1));
            if (field < 0 || (uint64_t)(field + tags[tag].high_distance - 1) >= position)
                return AVERROR_INVALIDDATA;
        }
        position += length;
    }
    return stream.left >= 0 && position == stream.left ? 0 : AVERROR_INVALIDDATA;
}
