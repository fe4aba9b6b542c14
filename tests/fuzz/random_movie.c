/*
 * Writes a movie of random valid frames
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
 * usage: random_movie rpza|Hap1|Hap5|HapY|HapM|HapA|Hap7|HapH SEED FILE.mov
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavformat/avformat.h"
#include "libavutil/avassert.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "random_stream.h"

#define FRAMES    12
#define TIME_BASE ((AVRational){ 1, 10 })

static void write_frames(AVFormatContext *s, AVLFG *lfg)
{
    const AVCodecParameters *par = s->streams[0]->codecpar;
    const int blocks       = AV_CEIL_RSHIFT(par->width, 2) * AV_CEIL_RSHIFT(par->height, 2);
    uint16_t (*pixels)[16] = av_calloc(blocks, sizeof(*pixels));
    AVPacket *pkt          = av_packet_alloc();

    av_assert0(pixels && pkt);
    for (int i = 0; i < FRAMES; i++) {
        const int key = par->codec_id == AV_CODEC_ID_HAP || !i || !random_below(lfg, 4);

        av_assert0(av_new_packet(pkt, RANDOM_FRAME_SIZE(blocks)) >= 0);
        av_shrink_packet(pkt, par->codec_id == AV_CODEC_ID_HAP
                              ? random_hap_frame(lfg, pkt->data, par->codec_tag, blocks)
                              : random_rpza_frame(lfg, pkt->data, pixels, blocks, key));
        pkt->pts      = pkt->dts = i;
        pkt->duration = 1;
        pkt->flags    = key ? AV_PKT_FLAG_KEY : 0;
        av_packet_rescale_ts(pkt, TIME_BASE, s->streams[0]->time_base);
        av_assert0(av_interleaved_write_frame(s, pkt) >= 0);
    }
    av_packet_free(&pkt);
    av_free(pixels);
}

int main(int argc, char **argv)
{
    AVFormatContext *s;
    AVStream *st;
    AVLFG lfg;

    if (argc != 4 || strlen(argv[1]) != 4) {
        fprintf(stderr, "usage: %s TAG SEED FILE.mov\n", argv[0]);
        return 2;
    }
    av_lfg_init(&lfg, strtol(argv[2], NULL, 10) ^ AV_RL32(argv[1]));

    av_assert0(avformat_alloc_output_context2(&s, NULL, NULL, argv[3]) >= 0);
    st = avformat_new_stream(s, NULL);
    av_assert0(st);
    st->time_base            = TIME_BASE;
    st->codecpar->codec_type = AVMEDIA_TYPE_VIDEO;
    st->codecpar->codec_id   = strcmp(argv[1], "rpza") ? AV_CODEC_ID_HAP : AV_CODEC_ID_RPZA;
    st->codecpar->codec_tag  = AV_RL32(argv[1]);
    st->codecpar->width      = 1 + random_below(&lfg, random_below(&lfg, 4) ? 300 : 12);
    st->codecpar->height     = 1 + random_below(&lfg, random_below(&lfg, 4) ? 100 : 12);

    av_assert0(avio_open(&s->pb, argv[3], AVIO_FLAG_WRITE) >= 0);
    av_assert0(avformat_write_header(s, NULL) >= 0);
    write_frames(s, &lfg);
    av_assert0(av_write_trailer(s) >= 0 && avio_closep(&s->pb) >= 0);
    avformat_free_context(s);
    return 0;
}
