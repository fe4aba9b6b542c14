/*
 * Callbacks for a mapping that lays out the pages of an Ogg file itself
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

#ifndef AVFORMAT_OGG_MUX_H
#define AVFORMAT_OGG_MUX_H

#include <stdint.h>

#include "libavformat/avformat.h"

/**
 * When a file has a stream of codec_id, the muxer writes only the header pages,
 * and hands the packets of all streams to these callbacks.
 */
typedef struct OggMuxMapping {
    enum AVCodecID codec_id;

    /**
     * Set up a stream of codec_id, and *priv if it is still NULL.
     * Fills in header packets 0 and 2, which *priv owns. The muxer adds the comment packet.
     */
    int (*init_stream)(AVFormatContext *s, void **priv, AVStream *st,
                       uint8_t *headers[3], int header_sizes[3]);

    /**
     * Take over a stream of any codec, once its header pages are written.
     * @param sequence  the number of its next page
     */
    void (*start_stream)(void *priv, int stream_index, uint32_t serial, uint32_t sequence);

    /** @param granule  the packet's position; a packet of codec_id may be given another */
    int (*write_packet)(void *priv, const AVPacket *pkt, int64_t granule);

    /** Write all that is queued, and at the end of the file end the streams. */
    int (*flush)(void *priv, int end_of_file);

    /** Free *priv, which may be NULL. */
    void (*uninit)(void **priv);
} OggMuxMapping;

extern const OggMuxMapping ff_uvs_mux_mapping;

#endif /* AVFORMAT_OGG_MUX_H */
