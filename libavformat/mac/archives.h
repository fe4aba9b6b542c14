/*
 * Macintosh archives, which we recognise but do not unpack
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

#ifndef AVFORMAT_MAC_ARCHIVES_H
#define AVFORMAT_MAC_ARCHIVES_H

#include "libavformat/avformat.h"

/**
 * Say what to do if the input is BinHex or StuffIt. s->pb is left where it was, in a pipe too.
 *
 * @return AVERROR_INVALIDDATA if it is, or else 0 or an error in reading
 */
int ff_mac_refuse_archive(AVFormatContext *s);

#endif /* AVFORMAT_MAC_ARCHIVES_H */
