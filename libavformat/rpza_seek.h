/*
 * Exact seeking in Apple Video (RPZA) streams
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
 * FFmpeg's RPZA encoder marks no keyframes, which QuickTime records as "every
 * frame is one". So a seek lands where the marks say, but reading starts at
 * the last frame that paints every block, and the frames on the way are
 * decoded without being shown. Streams of other codecs are left alone.
 */

#ifndef AVFORMAT_RPZA_SEEK_H
#define AVFORMAT_RPZA_SEEK_H

#include <stdint.h>

#include "libavcodec/packet.h"

#include "avformat.h"
#include "avio.h"

typedef struct RPZAPreroll {
    int is_active;
    int first_entry; ///< in the stream's index
    int64_t first_dts, target_dts;
} RPZAPreroll;

/**
 * For a seek that found no keyframe: with a preroll, any frame will do.
 *
 * @return its entry in the index, or -1
 */
int ff_rpza_find_any_frame(AVStream *st, int64_t timestamp, int flags);

/**
 * Find where reading must start for an entry of the index to decode exactly.
 *
 * @param data_offset distance from an entry's position to its packet
 * @return preroll->is_active
 */
int ff_rpza_plan_preroll(AVFormatContext *s, RPZAPreroll *preroll, AVStream *st,
                         AVIOContext *pb, int data_offset, int target, int flags);

/** Set the flags of a packet that is read after the seek. */
void ff_rpza_mark_preroll(RPZAPreroll *preroll, AVPacket *pkt);

#endif /* AVFORMAT_RPZA_SEEK_H */
