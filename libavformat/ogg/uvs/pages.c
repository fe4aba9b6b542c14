/*
 * Following the pages of a file with UVS streams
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

#include "libavformat/ogg/audio.h"

#include "demux.h"

void ff_ogg_uvs_restart(AVFormatContext *s)
{
    OggSync *sync = ff_ogg_uvs_sync(s);

    ff_ogg_sync_restart(sync);
    for (int i = 0; i < sync->nb_tracks; i++) {
        OggUVSStream *uvs = ff_ogg_uvs_stream(s, i);

        if (uvs) {
            av_packet_unref(uvs->top);
            uvs->clock.lost = 1;
            uvs->joining    = 1;
            uvs->min_pts    = INT64_MIN;
        }
    }
}

/** oggdec.c rewinds its buffer only when a page and a packet end together, which may never happen. */
static void reclaim_buffer(struct ogg_stream *os)
{
    if (!os->pstart)
        return;
    os->bufpos -= os->pstart;
    memmove(os->buf, os->buf + os->pstart, os->bufpos);
    os->pstart = 0;
}

int ff_ogg_uvs_before_page(AVFormatContext *s)
{
    OggSync *sync = ff_ogg_uvs_sync(s);

    for (int i = 0; i < sync->nb_tracks; i++) {
        const OggUVSStream *uvs = ff_ogg_uvs_stream(s, i);
        int ret;

        if (!uvs)
            continue;
        reclaim_buffer(ff_ogg_stream(s, i));
        ret = uvs->headers_left ? 0 : ff_ogg_sync_read_inner_pages(sync, i, ff_ogg_uvs_field_size(&uvs->header));
        if (ret < 0)
            return ret;
    }
    return ff_ogg_sync_before_page(sync);
}

/** Memory must follow the size of a field, whatever the pages claim. */
static int64_t max_packet_size(const OggUVSStream *uvs)
{
    if (uvs->headers_left)
        return UVS_MAX_FRAME_SIZE;
    return FFMIN(UVS_MAX_FRAME_SIZE, 2LL * ff_ogg_uvs_field_size(&uvs->header) + OGG_MAX_BODY);
}

int ff_ogg_uvs_after_page(AVFormatContext *s, int idx)
{
    OggSync *sync             = ff_ogg_uvs_sync(s);
    const OggPageHeader *page = &sync->page;
    OggUVSStream *uvs         = ff_ogg_uvs_stream(s, idx);
    int lost = ff_ogg_sync_after_page(sync, idx, uvs ? max_packet_size(uvs) : INT64_MAX);

    if (lost < 0)
        return lost;

    if (!uvs) {
        ff_ogg_time_first_flac_page(sync, idx);
    } else if (ff_ogg_uvs_starts_chain(uvs, page)) {
        ff_ogg_uvs_expect_headers(ff_ogg_stream(s, idx));
    } else if (!uvs->headers_left) {
        uvs->clock.lost |= lost;
        ff_ogg_uvs_clock_advance(&uvs->clock, &uvs->header, page, ff_ogg_uvs_count_fields(uvs, page));
    }
    return 0;
}
