/*
 * Restart after a seek: shared state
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

#ifndef AVFORMAT_RESTART_STATE_H
#define AVFORMAT_RESTART_STATE_H

#include <stdint.h>

#include "libavutil/mathematics.h"

#include "libavcodec/bsf.h"

#include "libavformat/avformat.h"
#include "libavformat/packet_list_compat.h"

#include "restart.h"

typedef struct RestartCodec {
    enum AVCodecID id;
    const char *filter;
    /**
     * The filter merges any run of frames, and marks the result as a keyframe if it is one.
     * It takes a first packet that is marked for the start of the stream.
     */
    int can_merge;
} RestartCodec;

/** Tells a packet from the others of its stream. An edit list can repeat a position, or a time. */
typedef struct RestartPlace {
    int64_t pos, dts;
    int is_hidden;
} RestartPlace;

typedef struct RestartStream {
    AVBSFContext *filter; ///< NULL for a stream that is left alone
    int can_merge;
    int is_at_start;      ///< the next packet is the stream's first
    int opens_as_stored;  ///< there was no seek, and any frames are hidden only at the start or the end
    int has_input, has_output;

    /* For codecs that can merge */
    RestartPlace landing; ///< the first packet after the seek
    int landing_is_marked;
    AVPacket *candidate;  ///< the latest frame before the target, while a nearer one may follow
    AVPacket *first;      ///< the first output if that is no keyframe; looking back adds earlier frames to it
} RestartStream;

typedef struct RestartSeek {
    int is_none;      ///< the file is read from its start, and the other fields are 0
    int stream_index;
    int64_t timestamp;
    int flags;
    int wants_any;    ///< the caller asked for any frame, as it is stored
    int is_exact;     ///< all video can start at any frame
    int reads_on;     ///< the demuxer does not seek: the packets up to the target are read
    int is_at_start;  ///< and none was delivered before

    /* What the demuxer is asked for */
    int64_t demuxer_timestamp;
    int demuxer_flags;
} RestartSeek;

struct FFRestart {
    int is_bypassed;  ///< our own calls go straight to the demuxer
    int is_pending;   ///< nothing has been read since the seek
    RestartSeek seek;
    AVPacket *pkt;

    RestartStream *streams;
    unsigned nb_streams;
    int64_t start;    ///< the first picture's time, if that is later than where reading began
    PacketList ready;
    int64_t ready_size;
    int error;        ///< what ended the reading, to be returned after those packets
};

/* Like the demuxers, this takes the target to the nearest tick of the stream. */
static inline int restart_compare_with_target(const AVFormatContext *s, const RestartSeek *seek,
                                              const AVStream *st, int64_t time)
{
    const int64_t target = av_rescale_q_rnd(seek->timestamp, s->streams[seek->stream_index]->time_base,
                                            st->time_base, AV_ROUND_NEAR_INF | AV_ROUND_PASS_MINMAX);

    return FFDIFFSIGN(time, target);
}

static inline RestartPlace restart_place(const AVPacket *pkt)
{
    return (RestartPlace) { .pos = pkt->pos, .dts = pkt->dts, .is_hidden = pkt->flags & AV_PKT_FLAG_DISCARD };
}

static inline int restart_is_at(const AVPacket *pkt, RestartPlace place)
{
    return pkt->pos == place.pos && pkt->dts == place.dts;
}

/** Marks may be false, so only a stream's first packet goes to a merging filter as a keyframe. */
static inline void restart_set_key(AVPacket *pkt, int is_start)
{
    pkt->flags = (pkt->flags & ~AV_PKT_FLAG_KEY) | (is_start ? AV_PKT_FLAG_KEY : 0);
}

/** @return 0 with the output in pkt, or AVERROR(EAGAIN) if the filter absorbed the packet */
static inline int restart_run_filter(AVBSFContext *filter, AVPacket *pkt)
{
    const int ret = av_bsf_send_packet(filter, pkt);

    if (ret < 0) {
        av_packet_unref(pkt);
        return ret;
    }
    return av_bsf_receive_packet(filter, pkt);
}

/** @return NULL unless the stream needs a restart filter, and this build has it */
const RestartCodec *ff_restart_find_codec(const AVStream *st);

FFRestart *ff_restart_alloc(void);

/** Give a filter to each stream that needs one for r->seek. */
int ff_restart_open_streams(AVFormatContext *s, FFRestart *r);
void ff_restart_close_streams(FFRestart *r);

void ff_restart_drop_ready(FFRestart *r);

/**
 * The hidden frames before an edit have timestamps that overlap the edit before, so a search for
 * a frame of that one can end among them.
 *
 * @return the timestamp, or an earlier one, from which a backward seek does not land too late
 */
int64_t ff_restart_avoid_hidden_frames(AVStream *st, int64_t timestamp);

/**
 * Merge earlier frames into rs->first until it is a keyframe. This leaves the demuxer anywhere.
 * Input that cannot be read back gets a warning, and is no error.
 */
int ff_restart_look_back(AVFormatContext *s, AVStream *st, RestartStream *rs);

#endif /* AVFORMAT_RESTART_STATE_H */
