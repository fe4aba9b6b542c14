/*
 * Macintosh file wrappers and resource forks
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
 * MacBinary I to III; AppleSingle and AppleDouble (RFC 1740); and the resource
 * fork (Inside Macintosh: More Macintosh Toolbox, chapter 1).
 */

#include <string.h>

#include "libavutil/crc.h"
#include "libavutil/error.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"

#include "libavformat/avio_internal.h"
#include "forks.h"

#define MAGIC_SIZE 4

#define MACBINARY_BLOCK    128
#define MACBINARY_MAX_NAME 63
#define MACBINARY_II       129

#define FINDER_INFO_SIZE      16
#define TYPE_AND_CREATOR_SIZE 8

enum MacBinaryOffset {
    MACBINARY_NAME_LENGTH   = 1,
    MACBINARY_NAME          = 2,
    MACBINARY_FINDER_INFO   = 65,
    MACBINARY_FIRST_ZERO    = 74,
    MACBINARY_SECOND_ZERO   = 82,
    MACBINARY_DATA_SIZE     = 83,
    MACBINARY_RESOURCE_SIZE = 87,
    MACBINARY_UNUSED_IN_I   = 101,
    MACBINARY_EXTRA_SIZE    = 120,  ///< of a second header, from version II on
    MACBINARY_VERSION       = 122,
    MACBINARY_CRC           = 124,
};

#define APPLESINGLE_MAGIC 0x00051600
#define APPLEDOUBLE_MAGIC 0x00051607
#define APPLE_FILLER_SIZE 16
#define APPLE_MAGIC_AND_VERSION 8

enum AppleEntry {
    ENTRY_DATA_FORK     = 1,
    ENTRY_RESOURCE_FORK = 2,
    ENTRY_FINDER_INFO   = 9,
};

#define FORK_HEADER_SIZE  16
#define MAP_TYPE_LIST     24    ///< where the map has the offset of its list of types
#define MAP_HEADER_SIZE   28
#define TYPE_ENTRY_SIZE   8
#define REFERENCE_SIZE    12
#define REFERENCE_OFFSET  5     ///< where a reference has the offset of its resource

/** @return how many bytes there were */
static int peek(AVIOContext *pb, uint8_t *buf, int size)
{
    int ret = ffio_ensure_seekback(pb, size);
    int64_t pos;

    if (ret < 0)
        return ret;
    if ((ret = avio_read(pb, buf, size)) <= 0)
        return ret == AVERROR_EOF ? 0 : ret;
    pos = avio_skip(pb, -ret);
    return pos < 0 ? pos : ret;
}

static int is_text(const uint8_t *bytes, int size)
{
    for (int i = 0; i < size; i++)
        if (bytes[i] < ' ')
            return 0;
    return 1;
}

/** A name, a type and a creator; some data; and zeros where later versions have their fields. */
static int looks_like_version_1(const uint8_t *header)
{
    static const uint8_t zeros[MACBINARY_BLOCK - MACBINARY_UNUSED_IN_I];

    return is_text(header + MACBINARY_NAME, header[MACBINARY_NAME_LENGTH]) &&
           is_text(header + MACBINARY_FINDER_INFO, TYPE_AND_CREATOR_SIZE) &&
           AV_RB32(header + MACBINARY_DATA_SIZE) && !memcmp(header + MACBINARY_UNUSED_IN_I, zeros, sizeof(zeros));
}

static int has_checksum(const uint8_t *header)
{
    return header[MACBINARY_VERSION] >= MACBINARY_II &&
           av_crc(av_crc_get_table(AV_CRC_16_CCITT), 0, header, MACBINARY_CRC) == AV_RL16(header + MACBINARY_CRC);
}

static int read_macbinary(AVIOContext *pb, MacFile *file)
{
    const int64_t start = avio_tell(pb);
    uint8_t header[MACBINARY_BLOCK];
    int size = peek(pb, header, sizeof(header));

    if (size < MACBINARY_BLOCK || header[MACBINARY_FIRST_ZERO] || header[MACBINARY_SECOND_ZERO])
        return FFMIN(size, 0);

    /* The size of a flat movie's first atom can pass for the start of a name, and its samples for the rest. */
    if (AV_RB32(header + 4) == MKBETAG('m', 'd', 'a', 't') && !has_checksum(header))
        return 0;

    /* There is no magic number, and version I has no checksum either. */
    if (!has_checksum(header) && AV_RB32(header + MACBINARY_FINDER_INFO) != MKBETAG('M', 'o', 'o', 'V') &&
        !looks_like_version_1(header))
        return 0;

    file->wrapper          = MAC_WRAPPER_MACBINARY;
    file->has_bad_checksum = !has_checksum(header) && header[MACBINARY_VERSION] >= MACBINARY_II;
    file->finder_info      = (MacRange){ start + MACBINARY_FINDER_INFO, FINDER_INFO_SIZE };
    file->data             = (MacRange){ start + MACBINARY_BLOCK, AV_RB32(header + MACBINARY_DATA_SIZE) };
    if (has_checksum(header))
        file->data.offset += FFALIGN(AV_RB16(header + MACBINARY_EXTRA_SIZE), MACBINARY_BLOCK);
    file->resources.offset = file->data.offset + FFALIGN(file->data.size, MACBINARY_BLOCK);
    file->resources.size   = AV_RB32(header + MACBINARY_RESOURCE_SIZE);
    return 0;
}

static int read_apple_entries(AVIOContext *pb, MacFile *file, enum MacWrapper wrapper)
{
    const int64_t start = avio_tell(pb);
    uint8_t head[APPLE_MAGIC_AND_VERSION];
    int size = peek(pb, head, sizeof(head));

    /* The magic number is also a plausible size for a movie's first atom. */
    if (size < APPLE_MAGIC_AND_VERSION || AV_RB32(head + MAGIC_SIZE) != 1 << 16 && AV_RB32(head + MAGIC_SIZE) != 2 << 16)
        return FFMIN(size, 0);

    file->wrapper = wrapper;
    avio_skip(pb, APPLE_MAGIC_AND_VERSION + APPLE_FILLER_SIZE);
    for (int left = avio_rb16(pb); left > 0 && !pb->eof_reached; left--) {
        const uint32_t id = avio_rb32(pb);
        MacRange range;

        range.offset = start + avio_rb32(pb);
        range.size   = avio_rb32(pb);
        switch (id) {
        case ENTRY_DATA_FORK:     file->data        = range; break;
        case ENTRY_RESOURCE_FORK: file->resources   = range; break;
        case ENTRY_FINDER_INFO:   file->finder_info = range; break;
        }
    }
    if (pb->eof_reached)
        return pb->error ? pb->error : AVERROR_INVALIDDATA;
    return 0;
}

int ff_mac_read_wrapper(AVIOContext *pb, MacFile *file)
{
    uint8_t magic[MAGIC_SIZE];
    int size = peek(pb, magic, sizeof(magic));

    *file = (MacFile){ .wrapper = MAC_WRAPPER_NONE };
    if (size < MAGIC_SIZE)
        return FFMIN(size, 0);
    if (AV_RB32(magic) == APPLESINGLE_MAGIC)
        return read_apple_entries(pb, file, MAC_WRAPPER_APPLESINGLE);
    if (AV_RB32(magic) == APPLEDOUBLE_MAGIC)
        return read_apple_entries(pb, file, MAC_WRAPPER_APPLEDOUBLE);
    if (!magic[0] && magic[MACBINARY_NAME_LENGTH] && magic[MACBINARY_NAME_LENGTH] <= MACBINARY_MAX_NAME)
        return read_macbinary(pb, file);
    return 0;
}

const char *ff_mac_wrapper_name(enum MacWrapper wrapper)
{
    return wrapper == MAC_WRAPPER_MACBINARY   ? "MacBinary"   :
           wrapper == MAC_WRAPPER_APPLESINGLE ? "AppleSingle" : "AppleDouble";
}

static int damaged(const char **damage, const char *cause)
{
    *damage = cause;
    return AVERROR_INVALIDDATA;
}

int ff_mac_find_resource(const uint8_t *fork, int size, uint32_t type, MacRange *resource, const char **damage)
{
    int64_t map, types, entry, reference, start;
    int nb_types;

    if (size < FORK_HEADER_SIZE)
        return damaged(damage, "its header is cut short");
    map = AV_RB32(fork + 4);
    if (map < FORK_HEADER_SIZE || map + MAP_HEADER_SIZE > size)
        return damaged(damage, "its map is missing");

    types = map + AV_RB16(fork + map + MAP_TYPE_LIST);
    if (types + 2 > size)
        return damaged(damage, "its list of types is missing");
    /* Counts are stored less one. */
    nb_types = (uint16_t)(AV_RB16(fork + types) + 1);
    for (entry = types + 2; nb_types > 0; nb_types--, entry += TYPE_ENTRY_SIZE) {
        if (entry + TYPE_ENTRY_SIZE > size)
            return damaged(damage, "its list of types is cut short");
        if (AV_RB32(fork + entry) == type)
            break;
    }
    if (!nb_types)
        return 0;

    reference = types + AV_RB16(fork + entry + 6);
    if (reference + REFERENCE_SIZE > size)
        return damaged(damage, "its list of resources is cut short");
    start = (int64_t)AV_RB32(fork) + AV_RB24(fork + reference + REFERENCE_OFFSET);
    if (start + 4 > size || AV_RB32(fork + start) > size - start - 4)
        return damaged(damage, "the resource lies outside it");
    *resource = (MacRange){ start + 4, AV_RB32(fork + start) };
    return 1;
}
