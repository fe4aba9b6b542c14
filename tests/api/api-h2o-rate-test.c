/*
 * H2O muxer test: the frame rate of a stream that does not state it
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
 * Copies a movie with less and less said about its rate. Every copy must have the same bytes.
 */

#include <stdio.h>
#include <string.h>

#include "libavformat/avformat.h"
#include "libavutil/avassert.h"
#include "libavutil/mem.h"

enum Clue { STREAM_RATE, PARAMETERS_RATE, DURATIONS, TIMESTAMPS, NB_CLUES };

static void add_stream(AVFormatContext *out, const AVStream *in, enum Clue clue)
{
    AVStream *st = avformat_new_stream(out, NULL);

    av_assert0(st && avcodec_parameters_copy(st->codecpar, in->codecpar) >= 0);
    if (clue == STREAM_RATE)
        st->avg_frame_rate = in->avg_frame_rate;
    if (clue != PARAMETERS_RATE)
        st->codecpar->framerate = av_make_q(0, 1);
}

/** @return the size of the copy */
static int copy_movie(const char *path, enum Clue clue, uint8_t **data)
{
    AVFormatContext *in = NULL, *out = NULL;
    AVPacket *pkt = av_packet_alloc();
    int size;

    av_assert0(pkt && avformat_open_input(&in, path, NULL, NULL) >= 0);
    av_assert0(avformat_find_stream_info(in, NULL) >= 0);
    av_assert0(avformat_alloc_output_context2(&out, NULL, "h2o", NULL) >= 0 && avio_open_dyn_buf(&out->pb) >= 0);
    for (unsigned i = 0; i < in->nb_streams; i++)
        add_stream(out, in->streams[i], clue);
    av_assert0(avformat_write_header(out, NULL) >= 0);

    while (av_read_frame(in, pkt) >= 0) {
        const AVStream *st = in->streams[pkt->stream_index];

        if (clue == TIMESTAMPS && st->codecpar->codec_type == AVMEDIA_TYPE_VIDEO)
            pkt->duration = 0;
        av_packet_rescale_ts(pkt, st->time_base, out->streams[st->index]->time_base);
        av_assert0(av_interleaved_write_frame(out, pkt) >= 0);
    }
    av_assert0(av_write_trailer(out) >= 0);

    size = avio_close_dyn_buf(out->pb, data);
    avformat_free_context(out);
    avformat_close_input(&in);
    av_packet_free(&pkt);
    return size;
}

int main(int argc, char **argv)
{
    int failed = argc < 2;

    for (int i = 1; i < argc; i++) {
        uint8_t *expected, *copy;
        const int size = copy_movie(argv[i], STREAM_RATE, &expected);

        for (enum Clue clue = PARAMETERS_RATE; clue < NB_CLUES; clue++) {
            if (copy_movie(argv[i], clue, &copy) != size || memcmp(copy, expected, size) != 0) {
                fprintf(stderr, "%s: the copy with clue %d differs\n", argv[i], clue);
                failed = 1;
            }
            av_free(copy);
        }
        av_free(expected);
    }
    return failed;
}
