/*
 * Access Software H2O demuxer: the table of seek points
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

#include "libavutil/mem.h"

#include "demux.h"

/* The distance between seek points in a file without video */
#define SEEK_POINT_MS 1000

int ff_h2o_add_seek_point(H2ODemuxContext *h)
{
    H2OCursor *points = av_fast_realloc(h->seek_points, &h->seek_points_allocated,
                                        (h->nb_seek_points + (size_t)1) * sizeof(*points));

    if (!points)
        return AVERROR(ENOMEM);
    points[h->nb_seek_points++] = h->cursor;
    h->seek_points = points;
    return 0;
}

int ff_h2o_note_frame(H2ODemuxContext *h, int is_key)
{
    const int64_t frame = h->cursor.frame;

    if (frame < h->frames_seen)
        return 0;
    h->frames_seen = frame + 1;
    if (!h->video)
        is_key = (frame - h->seek_points[h->nb_seek_points - 1].frame) * h->frame_ms >= SEEK_POINT_MS;
    return is_key && frame ? ff_h2o_add_seek_point(h) : 0;
}

const H2OCursor *ff_h2o_find_seek_point(const H2ODemuxContext *h, int64_t frame, int64_t sample)
{
    const H2OCursor *point = &h->seek_points[h->nb_seek_points - 1];

    while (point > h->seek_points && (point->frame > frame || point->audio_pts > sample))
        point--;
    return point;
}
