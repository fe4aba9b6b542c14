/*
 * QuickTime movies that have two forks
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
 * On the classic Mac OS a movie's samples are in the data fork, and its moov
 * atom is often in the resource fork. Elsewhere the two are joined in a wrapper,
 * or lie side by side. This finds them for the QuickTime demuxer.
 */

#ifndef AVFORMAT_MAC_MOVIE_H
#define AVFORMAT_MAC_MOVIE_H

#include "libavformat/avformat.h"
#include "forks.h"

typedef struct MacMovie {
    /** Set by the caller: parses a resource's moov atom, whose chunk offsets count from data_offset. */
    int (*read_moov)(AVFormatContext *s, AVIOContext *pb, int size, int64_t data_offset);

    MacFile file;
    int has_read_resources;     ///< the wrapper's resource fork has been looked through
} MacMovie;

/** @return the probe score for a movie in a wrapper */
int ff_mac_movie_probe(const AVProbeData *p);

/** For FFInputFormat.claim_input: whether a resource fork of the input holds a movie. */
int ff_mac_movie_claim(AVFormatContext *s, int score);

/**
 * If the input is a wrapper, go to its data fork. Chunk offsets then count from
 * movie->file.data.offset, which is otherwise 0.
 *
 * @param size in a wrapper, set to the number of bytes to search for a moov atom
 */
int ff_mac_movie_open(AVFormatContext *s, MacMovie *movie, int64_t *size);

/**
 * To be called after that search.
 *
 * @param lacks_moov look for it in a resource fork, and behind an mdat atom of size 0; finding none is no error
 */
int ff_mac_movie_finish(AVFormatContext *s, MacMovie *movie, int lacks_moov);

/** Tell the user where the moov atom would be, and what can be done without it. */
void ff_mac_movie_advise(AVFormatContext *s, const MacMovie *movie);

#endif /* AVFORMAT_MAC_MOVIE_H */
