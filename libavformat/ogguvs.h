/*
 * OggUVS: what the Ogg demuxer and muxer call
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

#ifndef AVFORMAT_OGGUVS_H
#define AVFORMAT_OGGUVS_H

#include "config_components.h"

#include "avformat.h"

#define OGG_UVS (CONFIG_UVS_DECODER || CONFIG_UVS_ENCODER)

/*
 * Uncompressed fields span many pages and carry no marks of their own. So in
 * a file with a UVS stream, and only there, the demuxer hands over the checks
 * between pages and the search for a time, and the muxer the order of pages.
 */

extern const struct ogg_codec ff_early_uvs_codec;
extern const struct ogg_codec ff_late_uvs_codec;

typedef struct OggUVSStream OggUVSStream;

/** @return NULL for a stream of another codec */
OggUVSStream *ff_ogg_uvs_stream(AVFormatContext *s, int idx);

/** Move to the next page that is worth reading. */
int ff_ogg_uvs_before_page(AVFormatContext *s);

/** Account for a sound page, before it is split into packets. */
int ff_ogg_uvs_after_page(AVFormatContext *s, int idx);

/** @param read_ogg_packet  lends the data of a UVS packet, rather than copying it */
int ff_ogg_uvs_read_packet(AVFormatContext *s, AVPacket *pkt,
                           int (*read_ogg_packet)(AVFormatContext *s, AVPacket *pkt));
int ff_ogg_uvs_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags);
int ff_ogg_uvs_read_durations(AVFormatContext *s);

typedef struct OggUVSMuxer OggUVSMuxer;

/**
 * Set up a UVS stream, and the muxer if *muxer is NULL.
 * Fills in header packets 0 and 2, which the muxer owns.
 */
int ff_ogg_uvs_init_stream(AVFormatContext *s, OggUVSMuxer **muxer, AVStream *st,
                           uint8_t *headers[3], int header_sizes[3]);

/** Take over a stream of any codec, once its header pages are written. */
void ff_ogg_uvs_start_stream(OggUVSMuxer *muxer, int stream_index, uint32_t serial, uint32_t sequence);

/** @param granule  the packet's position, unless it is a UVS packet */
int ff_ogg_uvs_write_packet(OggUVSMuxer *muxer, const AVPacket *pkt, int64_t granule);

/** Write all that is queued, and at the end of the file end the streams. */
int ff_ogg_uvs_flush(OggUVSMuxer *muxer, int end_of_file);

void ff_ogg_uvs_free_muxer(OggUVSMuxer **muxer);

#endif /* AVFORMAT_OGGUVS_H */
