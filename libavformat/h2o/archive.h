/*
 * The Pandora Directive's .AP archives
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

#ifndef AVFORMAT_H2O_ARCHIVE_H
#define AVFORMAT_H2O_ARCHIVE_H

#include <stdint.h>

#include "libavformat/avformat.h"

#include "window.h"

int ff_h2o_probe_archive(const AVProbeData *p);

/**
 * List the movies of the archive at the window's start, in the log and the metadata, and make the
 * window end with one of them.
 *
 * @param entry the index of that movie in the archive, or -1 for the first
 * @return its position, or a negative error code
 */
int64_t ff_h2o_open_archive(AVFormatContext *s, H2OWindow *w, int entry);

#endif /* AVFORMAT_H2O_ARCHIVE_H */
