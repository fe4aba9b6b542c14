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

#ifndef AVFORMAT_MAC_FORKS_H
#define AVFORMAT_MAC_FORKS_H

#include <stdint.h>

#include "libavformat/avio.h"

/** A resource's offset has 24 bits, which leaves little use for a larger fork. */
#define MAC_MAX_RESOURCE_FORK (32 << 20)

enum MacWrapper {
    MAC_WRAPPER_NONE,
    MAC_WRAPPER_MACBINARY,
    MAC_WRAPPER_APPLESINGLE,
    MAC_WRAPPER_APPLEDOUBLE,    ///< all but the data fork
};

typedef struct MacRange {
    int64_t offset, size;
} MacRange;

/** Where a wrapper says that the parts of a Macintosh file are. Missing ones have size 0. */
typedef struct MacFile {
    enum MacWrapper wrapper;
    MacRange data;
    MacRange resources;
    MacRange finder_info;       ///< starts with the file's type
    int has_bad_checksum;
} MacFile;

/**
 * Read a wrapper's header. If there is none, pb is left where it was, in a pipe too.
 *
 * @return AVERROR_INVALIDDATA if the header is cut short; file->wrapper is then set
 */
int ff_mac_read_wrapper(AVIOContext *pb, MacFile *file);

const char *ff_mac_wrapper_name(enum MacWrapper wrapper);

/**
 * Find the first resource of a type in a resource fork.
 *
 * @param type     as from MKBETAG()
 * @param resource its place in the fork
 * @param damage   on AVERROR_INVALIDDATA, what is wrong
 * @return 1 if it was found, or 0
 */
int ff_mac_find_resource(const uint8_t *fork, int size, uint32_t type, MacRange *resource, const char **damage);

#endif /* AVFORMAT_MAC_FORKS_H */
