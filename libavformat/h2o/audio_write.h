/*
 * H2O muxer: one audio payload for each frame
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

#ifndef AVFORMAT_H2O_AUDIO_WRITE_H
#define AVFORMAT_H2O_AUDIO_WRITE_H

#include <stdint.h>

#include "libavcodec/h2o/dpcm.h"

#include "libavformat/avformat.h"
#include "libavformat/packet_list_compat.h"

/** Times are in samples, like the stream's timestamps. */
typedef struct H2OAudioWriter {
    H2OAudioFormat format;
    int sample_size;
    int sample_rate;
    int is_compressed;

    PacketList queue;
    int head_is_plain;  ///< the first packet has been decoded, so that a part of it can be taken
    int64_t nb_queued;
    int64_t queued_until;
    int64_t pos;        ///< of the next sample to be stored
    int64_t nb_stored;
    int is_aligning;    ///< the next packet is to start exactly at its timestamp

    uint8_t *samples;
    int nb_samples, max_samples;
    AVPacket *payload;
} H2OAudioWriter;

/** Also refuses what the format cannot hold. */
int ff_h2o_audio_init(AVFormatContext *s, H2OAudioWriter *w, const AVCodecParameters *par);
void ff_h2o_audio_free(H2OAudioWriter *w);

int ff_h2o_audio_add(H2OAudioWriter *w, AVPacket *pkt);

/** @return the time up to which the queue can fill frames */
int64_t ff_h2o_audio_end(const H2OAudioWriter *w);

/** Make w->payload hold the audio for a frame, at most w->max_samples of it, or be empty. */
int ff_h2o_audio_cut(H2OAudioWriter *w, int64_t start, int64_t end);

#endif /* AVFORMAT_H2O_AUDIO_WRITE_H */
