/*
 * Fuzz inputs made from sample files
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

#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavformat/avformat.h"
#include "libavutil/avassert.h"
#include "libavutil/file.h"
#include "libavutil/mem.h"

#include "packets.h"
#include "seed.h"

#define ENOUGH_BYTES 8192

static void append_file(AVIOContext *pb, const char *path)
{
    uint8_t *data;
    size_t size;

    av_assert0(av_file_map(path, &data, &size, 0, NULL) >= 0);
    avio_write(pb, data, size);
    av_file_unmap(data, size);
}

/** @return the number of packets */
static int append_packets(AVIOContext *pb, AVFormatContext *s, const AVCodec *codec, int max_packets)
{
    AVPacket *pkt = av_packet_alloc();
    int count = 0;

    av_assert0(codec && pkt);
    while (count < max_packets && avio_tell(pb) < ENOUGH_BYTES && av_read_frame(s, pkt) >= 0) {
        const AVCodecParameters *par = s->streams[pkt->stream_index]->codecpar;

        if (par->codec_id == codec->id) {
            if (!count++)
                packets_write_header(pb, par);
            packets_write(pb, pkt);
        }
        av_packet_unref(pkt);
    }
    av_packet_free(&pkt);
    return count;
}

static Seed close_seed(AVIOContext *pb)
{
    Seed seed;

    seed.size = avio_close_dyn_buf(pb, &seed.data);
    return seed;
}

Seed seed_from_sample(const FuzzTarget *target, const char *path, int max_packets)
{
    static const uint8_t plain_settings[SETTINGS_SIZE];
    AVFormatContext *s = NULL;
    AVIOContext *pb;
    int usable = 1;
    Seed seed;

    av_assert0(avio_open_dyn_buf(&pb) >= 0);
    avio_write(pb, plain_settings, SETTINGS_SIZE);
    if (target->demuxers)
        append_file(pb, path);
    else
        usable = avformat_open_input(&s, path, NULL, NULL) >= 0 &&
                 append_packets(pb, s, avcodec_find_decoder_by_name(target->decoder), max_packets);
    avformat_close_input(&s);

    seed = close_seed(pb);
    if (!usable) {
        av_freep(&seed.data);
        seed.size = 0;
    }
    return seed;
}

Seed seed_from_input(const char *path)
{
    AVIOContext *pb;

    av_assert0(avio_open_dyn_buf(&pb) >= 0);
    append_file(pb, path);
    return close_seed(pb);
}
