/*
 * Keeping Ogg audio in step with video, at the start and after a seek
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

#include "libavutil/intreadwrite.h"
#include "libavutil/mathematics.h"

#include "libavformat/internal.h"

#include "audio.h"

/* Audio that a lapped or predictive codec needs before the target */
#define PREROLL_SAMPLES 8192
#define PREROLL_MS      80

void ff_ogg_time_first_flac_page(const OggSync *sync, int idx)
{
    struct ogg_stream *os        = ff_ogg_stream(sync->s, idx);
    AVStream *st                 = sync->s->streams[idx];
    const AVCodecParameters *par = st->codecpar;
    const OggPageHeader *page    = &sync->page;
    int is_flac       = par->codec_id == AV_CODEC_ID_FLAC && par->extradata_size >= 4;
    int is_first_page = !os->lastpts && page->granule > 0;
    int block_size;

    // The last page's granule position says nothing of its start, as the last block may be short.
    if (!is_flac || !is_first_page || page->flags & OGG_FLAG_EOS)
        return;
    block_size = AV_RB16(par->extradata);
    if (block_size != AV_RB16(par->extradata + 2)) // the smallest and largest block sizes differ
        return;

    os->lastpts = os->lastdts = page->granule - block_size * ff_ogg_count_packets(page, 0);
    if (st->start_time == AV_NOPTS_VALUE) {
        st->start_time = os->lastpts;
        if (st->duration != AV_NOPTS_VALUE)
            st->duration = av_sat_sub64(st->duration, st->start_time);
    }
}

int ff_ogg_plan_audio_seek(OggSync *sync, int idx, int64_t timestamp,
                           int64_t floor, int64_t limit, int64_t *pos)
{
    AVFormatContext *s = sync->s;
    OggTrack *track    = &sync->tracks[idx];
    int64_t preroll    = PREROLL_SAMPLES + av_rescale_q(PREROLL_MS, av_make_q(1, 1000), s->streams[idx]->time_base);
    OggPageHeader page;
    int ret = ff_ogg_find_last_packet_end(s->pb, ff_ogg_stream(s, idx)->serial, floor, limit,
                                          av_sat_sub64(timestamp, preroll), &page);

    if (ret == AVERROR_EOF) {
        if (floor == ffformatcontext(s)->data_offset)
            *pos = floor;
        return 0;
    }
    if (ret < 0)
        return ret;

    track->resume_pos = page.pos;
    track->resume_pts = ogg_gptopts(s, idx, page.granule, NULL);
    if (page.flags & OGG_FLAG_EOS)
        track->resume_pos = page.end;
    else
        *pos = FFMIN(*pos, page.pos);
    return 0;
}

int ff_ogg_resume_audio(OggSync *sync, AVPacket *pkt)
{
    OggTrack *track = &sync->tracks[pkt->stream_index];

    if (track->resume_pts == AV_NOPTS_VALUE)
        return 1;
    if (ff_ogg_stream(sync->s, pkt->stream_index)->page_pos <= track->resume_pos)
        return 0;
    if (pkt->pts == AV_NOPTS_VALUE)
        pkt->pts = pkt->dts = track->resume_pts;
    track->resume_pts = AV_NOPTS_VALUE;
    return 1;
}
