/*
 * Hap Image muxer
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

#include "libavutil/internal.h"

#include "libavformat/avformat.h"
#include "libavformat/mux.h"
#include "hpz.h"

static int hpz_write_packet(AVFormatContext *s, AVPacket *pkt)
{
    const AVCodecParameters *par = s->streams[0]->codecpar;
    size_t change_size;
    const uint8_t *change = av_packet_get_side_data(pkt, AV_PKT_DATA_PARAM_CHANGE, &change_size);
    const int is_resized  = change && change_size >= 12 && AV_RL32(change) == AV_SIDE_DATA_PARAM_CHANGE_DIMENSIONS;
    HpzSection frame      = { 0 };

    if (pkt->size >= HAP_LONG_HEADER_SIZE)
        frame = hpz_section(pkt->data);
    if (!hpz_is_frame(frame.type) || frame.size > pkt->size) {
        av_log(s, AV_LOG_ERROR, "A packet of %d bytes is not a whole Hap frame\n", pkt->size);
        return AVERROR_INVALIDDATA;
    }

    avio_wl32(s->pb, HPZ_SIGNATURE);
    avio_wl24(s->pb, HPZ_DIMENSIONS_SIZE);
    avio_w8  (s->pb, HPZ_SECTION_DIMENSIONS);
    avio_wl32(s->pb, is_resized ? AV_RL32(change + 4) : par->width);
    avio_wl32(s->pb, is_resized ? AV_RL32(change + 8) : par->height);
    /* A container's padding would read as another section. */
    avio_write(s->pb, pkt->data, frame.size);
    return 0;
}

const FFOutputFormat ff_hpz_muxer = {
    .p.name           = "hpz",
    .p.long_name      = NULL_IF_CONFIG_SMALL("Hap Image"),
    .p.extensions     = "hpz",
    .p.audio_codec    = AV_CODEC_ID_NONE,
    .p.video_codec    = AV_CODEC_ID_HAP,
    .p.subtitle_codec = AV_CODEC_ID_NONE,
    .p.flags          = AVFMT_NOTIMESTAMPS,
    .flags_internal   = FF_OFMT_FLAG_MAX_ONE_OF_EACH | FF_OFMT_FLAG_ONLY_DEFAULT_CODECS,
    .write_packet     = hpz_write_packet,
};
