/*
 * Colour properties in the comments of an OggUVS stream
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
 * The main header has no place for them. The comments have ffprobe's names and values.
 */

#ifndef AVFORMAT_OGG_UVS_COLOR_H
#define AVFORMAT_OGG_UVS_COLOR_H

#include "libavformat/avformat.h"

/** Add a comment to the stream's metadata for each property that its parameters state. */
int ff_ogg_uvs_color_to_comments(AVStream *st);

/** Move those comments into the parameters. One with an unknown value stays metadata. */
void ff_ogg_uvs_color_from_comments(AVStream *st);

#endif /* AVFORMAT_OGG_UVS_COLOR_H */
