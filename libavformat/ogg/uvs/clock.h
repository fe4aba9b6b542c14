/*
 * OggUVS: from granule positions to the times and order of fields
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

#ifndef AVFORMAT_OGG_UVS_CLOCK_H
#define AVFORMAT_OGG_UVS_CLOCK_H

#include <stdint.h>

#include "libavcodec/uvs/header.h"

#include "libavformat/ogg/page.h"

typedef struct OggUVSField {
    int64_t start, end; ///< in granule ticks
    int64_t number;     ///< even for a top field
} OggUVSField;

/** Follows a stream by its page headers alone, so that seeking and reading agree. */
typedef struct OggUVSClock {
    int lost;           ///< set by the caller when pages have been lost or skipped
    int started;
    int64_t origin;     ///< how many fields would fit before the first one
    int64_t count;      ///< the number of the next field

    /* The last page on which a field ended */
    int64_t start, end;
    uint32_t sequence;

    int nb_fields;      ///< that end on the current page

    /* How the intact part of the stream divides into pages */
    int64_t sampled_fields, sampled_pages;
    int irregular;      ///< a field has shared a page
} OggUVSClock;

/** Step to the stream's next page, on which nb_fields fields end. */
void ff_ogg_uvs_clock_advance(OggUVSClock *clock, const UVSHeader *h,
                              const OggPageHeader *page, int nb_fields);

/** One of the fields that end on the current page, counted from 0. */
OggUVSField ff_ogg_uvs_clock_field(const OggUVSClock *clock, const UVSHeader *h, int index);

/** The ticks that some fields last at the header's rate, which must not be variable. */
int64_t ff_ogg_uvs_ticks(const UVSHeader *h, int64_t nb_fields);

/** The largest granule position that is safe to calculate with. */
int64_t ff_ogg_uvs_max_granule(const UVSHeader *h);

#endif /* AVFORMAT_OGG_UVS_CLOCK_H */
