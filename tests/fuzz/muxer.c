/*
 * Muxing into memory, for the fuzz targets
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

#include "libavutil/avassert.h"

#include "muxer.h"

int muxer_open(FuzzMuxer *muxer, const char *format, int capacity, int mode)
{
    const AVOutputFormat *oformat = av_guess_format(format, NULL, NULL);
    int ret;

    av_assert0(oformat);
    muxer->s = NULL;
    if ((ret = memory_file_alloc(&muxer->file, capacity)) < 0 ||
        (ret = memory_file_open(&muxer->file, FILE_WRITE | mode)) < 0 ||
        (ret = avformat_alloc_output_context2(&muxer->s, oformat, NULL, NULL)) < 0)
        return ret;
    muxer->s->pb     = muxer->file.pb;
    muxer->s->flags |= AVFMT_FLAG_BITEXACT;
    return 0;
}

int muxer_add_stream(FuzzMuxer *muxer, const AVCodecParameters *par, AVRational time_base, AVRational frame_rate)
{
    AVStream *st = avformat_new_stream(muxer->s, NULL);

    if (!st)
        return AVERROR(ENOMEM);
    st->time_base      = time_base;
    st->avg_frame_rate = frame_rate;
    return avcodec_parameters_copy(st->codecpar, par);
}

int muxer_write(FuzzMuxer *muxer, AVPacket *pkt, AVRational time_base)
{
    av_packet_rescale_ts(pkt, time_base, muxer->s->streams[pkt->stream_index]->time_base);
    return av_interleaved_write_frame(muxer->s, pkt);
}

int muxer_finish(FuzzMuxer *muxer)
{
    const int ret = av_write_trailer(muxer->s);

    av_assert0(ret < 0 || !muxer->file.is_full);
    return ret;
}

void muxer_free(FuzzMuxer *muxer)
{
    avformat_free_context(muxer->s);
    muxer->s = NULL;
    memory_file_free(&muxer->file);
}
