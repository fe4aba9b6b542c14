/*
 * Keeping Ogg audio in step with video, at the start and after a seek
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

#ifndef AVFORMAT_OGG_AUDIO_H
#define AVFORMAT_OGG_AUDIO_H

#include <stdint.h>

#include "sync.h"

/**
 * FFmpeg's FLAC mapping takes every stream to start at 0. If the current page
 * is the first with FLAC audio of stream idx, set the start that it implies.
 */
void ff_ogg_time_first_flac_page(const OggSync *sync, int idx);

/**
 * Plan for an audio stream to resume early enough to decode rightly from timestamp on.
 * Pages from floor up to limit are searched, and *pos is lowered to where reading must start.
 */
int ff_ogg_plan_audio_seek(OggSync *sync, int idx, int64_t timestamp,
                           int64_t floor, int64_t limit, int64_t *pos);

/**
 * Carry out that plan on a packet. The first page is read only to learn the
 * time of the next, so its packets are dropped.
 * @return whether to deliver the packet
 */
int ff_ogg_resume_audio(OggSync *sync, AVPacket *pkt);

#endif /* AVFORMAT_OGG_AUDIO_H */
