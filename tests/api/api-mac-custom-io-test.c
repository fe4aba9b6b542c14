/*
 * No resource fork is sought beside the label of a program's own I/O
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

#include "libavformat/avformat.h"
#include "libavutil/avassert.h"

static int refuse_to_open(AVFormatContext *s, AVIOContext **pb, const char *url, int flags, AVDictionary **options)
{
    ++*(int *)s->opaque;
    return AVERROR(ENOENT);
}

/** @param path a movie whose index lies in a fork beside it */
static void check_movie(const char *path)
{
    AVFormatContext *s = NULL;
    AVIOContext *pb    = NULL;
    int nb_opened      = 0;

    av_assert0(avformat_open_input(&s, path, NULL, NULL) >= 0 && s->iformat == av_find_input_format("mov"));
    avformat_close_input(&s);

    av_assert0(avio_open(&pb, path, AVIO_FLAG_READ) >= 0 && (s = avformat_alloc_context()));
    s->pb      = pb;
    s->opaque  = &nb_opened;
    s->io_open = refuse_to_open;
    avformat_open_input(&s, path, NULL, NULL);
    av_assert0(!nb_opened);
    avformat_close_input(&s);
    avio_closep(&pb);
}

int main(int argc, char **argv)
{
    av_log_set_level(AV_LOG_FATAL);
    for (int i = 1; i < argc; i++)
        check_movie(argv[i]);
    return argc < 2;
}
