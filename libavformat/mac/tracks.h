/*
 * QuickTime tracks that were edited or joined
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
 * QuickTime let users paste any clip into any movie, and stored that as edits and as further sample
 * descriptions. These functions follow what FFmpeg can, and say what it cannot.
 */

#ifndef AVFORMAT_MAC_TRACKS_H
#define AVFORMAT_MAC_TRACKS_H

#include <stdint.h>

#include "libavformat/avformat.h"

typedef struct MacDescriptions MacDescriptions;

/** Whether the decoder that a stream already has takes the frames of another tag too. */
int ff_mac_decoder_takes_tag(const AVStream *st, uint32_t tag);

/**
 * Remember one of a track's several sample descriptions.
 *
 * @param par what the demuxer made of it, or NULL if it was skipped
 */
int ff_mac_add_description(MacDescriptions **list, uint32_t tag, const AVCodecParameters *par);

/** Compare the descriptions that a track's samples use. Call this before its index is built. */
int ff_mac_check_descriptions(AVFormatContext *s, AVStream *st);

/**
 * In a track whose picture changes size, give a packet its size as side data.
 *
 * @param sample its number in the track's tables, from 0
 */
int ff_mac_add_packet_size(const MacDescriptions *list, int64_t sample, AVPacket *pkt);

void ff_mac_free_descriptions(MacDescriptions **list);

/** Warn of edits that will not be followed. Call this after the track's index is built. */
void ff_mac_check_edits(AVFormatContext *s, AVStream *st);

#endif /* AVFORMAT_MAC_TRACKS_H */
