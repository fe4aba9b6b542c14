/*
 * Access Software H2O demuxer: shared state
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

#ifndef AVFORMAT_H2O_DEMUX_H
#define AVFORMAT_H2O_DEMUX_H

#include <stdint.h>

#include "libavutil/mathematics.h"

#include "libavformat/avformat.h"
#include "libavformat/packet_list_compat.h"

#include "framing.h"
#include "wav.h"
#include "window.h"

/* Keeps every conversion between milliseconds and samples in range. */
#define H2O_MAX_MS (INT64_C(1) << 40)

/** A place between two frames, with all that the demuxer needs to go on from there */
typedef struct H2OCursor {
    int64_t pos;
    int64_t frame;
    int64_t audio_pts;
    int audio_duration;  ///< of the last audio payload, which stands in for a lost one
    int audio_is_broken; ///< some was lost since the last audio packet
    uint8_t split_sample[2 * H2O_MAX_PCM_CHANNELS]; ///< the start of a PCM sample that the next payload ends
    int split_size;
    H2OFraming framing;
} H2OCursor;

typedef struct H2ODemuxContext {
    const AVClass *class;
    int entry;
    int audio_delay;
    int dialect;

    H2OWindow window;
    AVStream *video, *audio;
    int64_t nb_frames;
    int frame_ms;
    int is_compressed;
    H2OAudioFormat audio_format;
    int64_t wav_pos;       ///< of the first audio payload; 0 until it is found

    H2OCursor cursor;
    AVPacket *next_audio;  ///< of the frame whose video was returned last
    int end_status;

    int64_t wanted_frame;  ///< a seek's target, or -1; earlier frames only build up the picture
    int64_t wanted_sample;
    int wants_earlier;     ///< if the movie ends before the target, its last frame will do
    PacketList preroll;    ///< the video since the last key frame, held back in case another one follows
    int64_t preroll_size;

    H2OCursor *seek_points;
    int nb_seek_points;
    unsigned seek_points_allocated;
    int64_t frames_seen;   ///< the seek points are complete up to here
} H2ODemuxContext;

static inline int h2o_is_seekable(const AVFormatContext *s)
{
    return s->pb->seekable & AVIO_SEEKABLE_NORMAL;
}

static inline int64_t h2o_frames_left(const H2ODemuxContext *h, const H2OCursor *c)
{
    return h->nb_frames ? h->nb_frames - c->frame : H2O_NO_COUNT;
}

static inline int64_t h2o_ms_to_samples(const H2ODemuxContext *h, int64_t ms)
{
    return av_rescale(FFMIN(ms, H2O_MAX_MS), h->audio->codecpar->sample_rate, 1000);
}

/**
 * Fill the packets that the frame at the cursor has data for, and advance the cursor.
 *
 * @param video NULL for a scan, which also reports no damage
 */
int ff_h2o_read_frame(AVFormatContext *s, AVPacket *video, AVPacket *audio);

/** Add the stream that the first audio payload describes. A damaged WAV header is logged, and adds none. */
int ff_h2o_add_audio_stream(AVFormatContext *s, const H2OFrame *f, int64_t frame_number);

/** Read the audio of the frame at the cursor. The packet stays empty if there is none to deliver. */
int ff_h2o_read_audio(AVFormatContext *s, const H2OFrame *f, AVPacket *pkt);

/** Remember the cursor as a seek point. */
int ff_h2o_add_seek_point(H2ODemuxContext *h);

/** Remember the cursor as a seek point, if the frame there is suitable and new. */
int ff_h2o_note_frame(H2ODemuxContext *h, int is_key);

/** The last seek point from which both the frame and the sample can be reached. */
const H2OCursor *ff_h2o_find_seek_point(const H2ODemuxContext *h, int64_t frame, int64_t sample);

/** Take over the video packet of a frame up to the seek's target. */
int ff_h2o_hold_preroll(H2ODemuxContext *h, AVPacket *pkt);

/** @return whether a packet that was held back is due, and has been put into pkt */
int ff_h2o_release_preroll(H2ODemuxContext *h, AVPacket *pkt);

/** Say that the movie ended before the target. */
void ff_h2o_end_preroll(H2ODemuxContext *h);

int ff_h2o_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags);

#endif /* AVFORMAT_H2O_DEMUX_H */
