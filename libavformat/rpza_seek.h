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

#ifndef AVFORMAT_RPZA_SEEK_H
#define AVFORMAT_RPZA_SEEK_H

#include <stdint.h>

#include "avformat.h"
#include "avio.h"

/**
 * Make sure that an index search with this timestamp and these flags finds a
 * frame that paints the whole picture.
 *
 * FFmpeg's RPZA encoder marks no keyframes, which QuickTime records as "every
 * frame is one". This reads the candidates and takes the flag from those that
 * need an earlier picture. Streams of other codecs are left alone.
 *
 * @param data_offset distance from an index entry's position to its packet
 */
void ff_rpza_verify_seek_point(AVStream *st, AVIOContext *pb, int data_offset,
                               int64_t timestamp, int flags);

#endif /* AVFORMAT_RPZA_SEEK_H */
