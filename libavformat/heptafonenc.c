/*
 * Heptafon muxer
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

#include "libavcodec/heptafon/sector.h"

#include "avformat.h"
#include "internal.h"
#include "mux.h"

static int heptafon_init(AVFormatContext *s)
{
    const AVCodecParameters *par = s->streams[0]->codecpar;

    /* The encoder puts mono in both channels. */
    if (par->ch_layout.nb_channels > HEPTAFON_CHANNELS) {
        av_log(s, AV_LOG_ERROR, "Heptafon has two channels, but the stream has %d\n",
               par->ch_layout.nb_channels);
        return AVERROR(EINVAL);
    }
    /* Said here and not by the encoder, so that a stream copy gets it too. */
    if (par->sample_rate != HEPTAFON_SAMPLE_RATE)
        av_log(s, AV_LOG_WARNING,
               "A Heptafon file does not record its sample rate, and players assume %d Hz. "
               "To play this one at the right speed, put \"-sample_rate %d\" before the input.\n",
               HEPTAFON_SAMPLE_RATE, par->sample_rate);
    return 0;
}

static int heptafon_write_packet(AVFormatContext *s, AVPacket *pkt)
{
    int fragment = pkt->size % HEPTAFON_SECTOR_SIZE;

    /* Writing it would shift every sector that follows. */
    if (fragment)
        av_log(s, AV_LOG_WARNING, "Dropping a partial sector of %d bytes\n", fragment);
    avio_write(s->pb, pkt->data, pkt->size - fragment);
    return 0;
}

const FFOutputFormat ff_heptafon_muxer = {
    .p.name           = "heptafon",
    .p.long_name      = NULL_IF_CONFIG_SMALL("Heptafon"),
    .p.extensions     = "hep",
    .p.audio_codec    = AV_CODEC_ID_HEPTAFON,
    .p.video_codec    = AV_CODEC_ID_NONE,
    .p.subtitle_codec = AV_CODEC_ID_NONE,
    .p.flags          = AVFMT_NOTIMESTAMPS,
    .flags_internal   = FF_OFMT_FLAG_MAX_ONE_OF_EACH | FF_OFMT_FLAG_ONLY_DEFAULT_CODECS,
    .init             = heptafon_init,
    .write_packet     = heptafon_write_packet,
};
