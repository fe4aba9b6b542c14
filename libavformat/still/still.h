/*
 * Files that wrap one frame of a video codec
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
 * Such a format is one function that reads an image. A demuxer for a file or a
 * pipe is built around that here, and image2 uses it for numbered sequences.
 */

#ifndef AVFORMAT_STILL_STILL_H
#define AVFORMAT_STILL_STILL_H

#include <stdint.h>

#include "libavutil/log.h"

#include "libavcodec/codec_par.h"
#include "libavcodec/packet.h"

#include "libavformat/avformat.h"

typedef struct StillReader {
    AVFormatContext *s;
    AVIOContext *pb;
    const AVPacket *file;   ///< what pb reads from, if it is in memory already
    int64_t max_pixels;     ///< for a format that has to decode
    int is_first;           ///< pb is at the start of the file

    /* The image. The caller provides both, blank, and frees them after a failure too. */
    AVCodecParameters *par;
    AVPacket *pkt;
} StillReader;

typedef struct StillFormat {
    /** @return AVERROR_EOF if no image follows those that have been read */
    int (*read_image)(StillReader *reader);

    /** For image2: whether a file that it has read is of this format. */
    int (*is_wrapped)(const AVFormatContext *s, const AVPacket *file);

    int can_resize;         ///< the decoder follows AV_PKT_DATA_PARAM_CHANGE
    int can_repeat;         ///< a file may hold one image after another
} StillFormat;

/** The images of a stream so far. */
typedef struct StillSeries {
    const StillFormat *format;
    int has_parameters;
    int first_width, first_height;
    int has_resized;
} StillSeries;

typedef struct StillDemuxContext {
    const AVClass *class;
    AVRational framerate;
    int loop;
    int64_t max_pixels;

    StillSeries series;
    AVPacket *first;
    int64_t second_pos;
    int is_single;          ///< the first image is known to be the only one
    int is_at_first;
    int64_t next_pts;
} StillDemuxContext;

extern const StillFormat ff_hpz_format;
extern const StillFormat ff_pict_format;

/**
 * Read up to size bytes into a blank packet, allocating no more than the input holds.
 *
 * @return how many there were
 */
int ff_still_read_data(const StillReader *reader, AVPacket *pkt, int64_t size);

/**
 * Read the next image of the first stream. The first to be read sets the stream's parameters.
 *
 * @param reader its par is not used
 */
int ff_still_read_next(StillSeries *series, StillReader reader);

/* A demuxer whose private data is a StillDemuxContext. */

extern const AVClass ff_still_demuxer_class;

int ff_still_read_header(AVFormatContext *s, const StillFormat *format);
int ff_still_read_packet(AVFormatContext *s, AVPacket *pkt);
int ff_still_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags);
int ff_still_read_close(AVFormatContext *s);

#define STILL_DEMUXER_FIELDS                                                        \
    .p.flags        = AVFMT_NO_BYTE_SEEK | AVFMT_NOBINSEARCH | AVFMT_NOGENSEARCH,   \
    .p.priv_class   = &ff_still_demuxer_class,                                      \
    .priv_data_size = sizeof(StillDemuxContext),                                    \
    .flags_internal = FF_INFMT_FLAG_INIT_CLEANUP,                                   \
    .read_packet    = ff_still_read_packet,                                         \
    .read_seek      = ff_still_read_seek,                                           \
    .read_close     = ff_still_read_close

#endif /* AVFORMAT_STILL_STILL_H */
