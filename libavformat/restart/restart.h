/*
 * Starting a stream with a true keyframe after a seek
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
 * Some codecs have few keyframes, or false marks, but can turn any run of frames into one frame
 * without loss. A codec's restart filter does that: it absorbs the packets that have
 * AV_PKT_FLAG_DISCARD, and puts their effect into the next one. After a seek, such a stream
 * goes through its filter, so that its first packet needs no earlier one.
 *
 * A demuxer may send the packets that the target needs itself, flagged for discarding. For codecs
 * whose frames can be merged, it need not: they are fetched through its ordinary seek.
 *
 * Those codecs go through their filter also without a seek. It flags a first frame that the
 * file leaves unflagged, and merges the hidden frames between two edits into the next one shown.
 */

#ifndef AVFORMAT_RESTART_RESTART_H
#define AVFORMAT_RESTART_RESTART_H

#include <stdint.h>

#include "libavcodec/packet.h"

#include "libavformat/avformat.h"

typedef struct FFRestart FFRestart;

/** @return whether av_seek_frame() must leave the seek to ff_restart_seek() */
int ff_restart_handles_seek(AVFormatContext *s);
int ff_restart_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags);

/** @return whether av_read_frame() must leave the reading to ff_restart_read() */
int ff_restart_handles_read(AVFormatContext *s);
int ff_restart_read(AVFormatContext *s, AVPacket *pkt);

/** Hidden frames lead up to an edit that starts between keyframes. Muxers can hide only those at the start. */
int ff_restart_hides_frames_between_edits(const AVStream *st);

/** @return whether av_read_frame() gives no hidden frame of this stream after the first one that is shown */
int ff_restart_merges_hidden_frames(const AVFormatContext *s, const AVStream *st);

/** Drop the packets that were read ahead. */
void ff_restart_flush(AVFormatContext *s);

void ff_restart_free(AVFormatContext *s);

#endif /* AVFORMAT_RESTART_RESTART_H */
