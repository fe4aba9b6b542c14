/*
 * OggUVS: noticing and getting past damage between pages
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

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "ogguvs.h"
#include "ogguvs_demux.h"

void ff_ogg_uvs_report_damage(AVFormatContext *s, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    av_vlog(s, AV_LOG_ERROR, format, args);
    va_end(args);
    ff_ogg_uvs_demuxer(s)->damaged = 1;
}

int ff_ogg_uvs_add_tracks(AVFormatContext *s)
{
    const struct ogg *ogg = s->priv_data;
    OggUVSDemuxer *demuxer = ogg->uvs;
    OggUVSTrack *tracks;

    if (demuxer->nb_tracks >= ogg->nstreams)
        return 0;
    tracks = av_realloc_array(demuxer->tracks, ogg->nstreams, sizeof(*tracks));
    if (!tracks)
        return AVERROR(ENOMEM);
    demuxer->tracks = tracks;
    while (demuxer->nb_tracks < ogg->nstreams)
        tracks[demuxer->nb_tracks++] = (OggUVSTrack){ .open = 1, .resume_pts = AV_NOPTS_VALUE };
    return 0;
}

void ff_ogg_uvs_restart(AVFormatContext *s)
{
    OggUVSDemuxer *demuxer = ff_ogg_uvs_demuxer(s);

    av_packet_unref(demuxer->ready);
    demuxer->damaged        = 0;
    demuxer->page_unchecked = 0;
    demuxer->between_pages  = 1;

    for (int i = 0; i < demuxer->nb_tracks; i++) {
        OggUVSStream *uvs = ff_ogg_uvs_stream(s, i);

        demuxer->tracks[i] = (OggUVSTrack){ .discarding = 1, .resume_pts = AV_NOPTS_VALUE };
        if (uvs) {
            av_packet_unref(uvs->top);
            uvs->clock.lost = 1;
            uvs->joining    = 1;
            uvs->min_pts    = INT64_MIN;
        }
    }
}

/** The demuxer itself reuses a buffer only when a page ends with a packet, which may be never. */
static void reclaim_buffer(struct ogg_stream *os)
{
    if (!os->pstart)
        return;
    os->bufpos -= os->pstart;
    memmove(os->buf, os->buf + os->pstart, os->bufpos);
    os->pstart = 0;
}

static void check_end_of_file(AVFormatContext *s, int64_t pos)
{
    OggUVSDemuxer *demuxer = ff_ogg_uvs_demuxer(s);

    for (int i = 0; i < demuxer->nb_tracks; i++) {
        if (demuxer->tracks[i].open)
            ff_ogg_uvs_report_damage(s, "The file is cut short: stream %d has no last page, "
                                     "and the sound pages end at byte %"PRId64"\n", i, pos);
        demuxer->tracks[i].open = 0;
    }
}

static int sync_to_page(AVFormatContext *s)
{
    OggUVSDemuxer *demuxer = ff_ogg_uvs_demuxer(s);
    int bad_checksum = demuxer->page_unchecked;
    int64_t pos = bad_checksum ? demuxer->page.pos : avio_tell(s->pb);
    int ret = bad_checksum ? 0 : ff_ogg_peek_page(s->pb, &demuxer->page);

    demuxer->page_unchecked = 0;
    if (ret)
        return ret;

    ret = ff_ogg_find_page(s->pb, avio_tell(s->pb), INT64_MAX, &demuxer->page);
    if (ret == AVERROR_EOF)
        check_end_of_file(s, pos);
    else if (ret >= 0 && !demuxer->between_pages)
        ff_ogg_uvs_report_damage(s, "%s at byte %"PRId64"; skipped %"PRId64" bytes\n",
                                 bad_checksum ? "Ogg page with a wrong checksum" : "No whole Ogg page",
                                 pos, demuxer->page.pos - pos);
    return ret;
}

/** Sound can make a seek start well before the frame that it is for. */
static int precedes_target(AVFormatContext *s, const OggPageHeader *page)
{
    const OggUVSDemuxer *demuxer = ff_ogg_uvs_demuxer(s);
    int idx = ogg_find_stream(s->priv_data, page->serial);

    return idx >= 0 && idx < demuxer->nb_tracks && page->pos < demuxer->tracks[idx].resume_pos;
}

int ff_ogg_uvs_before_page(AVFormatContext *s)
{
    OggUVSDemuxer *demuxer = ff_ogg_uvs_demuxer(s);
    int64_t ret;

    for (int i = 0; i < demuxer->nb_tracks; i++)
        if (ff_ogg_uvs_stream(s, i))
            reclaim_buffer(ff_ogg_uvs_ogg_stream(s, i));

    while ((ret = sync_to_page(s)) >= 0 && precedes_target(s, &demuxer->page))
        if ((ret = avio_seek(s->pb, demuxer->page.end, SEEK_SET)) < 0)
            break;
    demuxer->page_unchecked = ret >= 0;
    return FFMIN(ret, 0);
}

static void discard_packet(struct ogg_stream *os, OggUVSTrack *track)
{
    os->pstart    += os->psize;
    os->psize      = 0;
    os->incomplete = 0;
    track->discarding = 1;
}

/** @return whether pages are missing before this one */
static int check_continuity(AVFormatContext *s, int idx, OggUVSTrack *track, const OggPageHeader *page)
{
    struct ogg_stream *os = ff_ogg_uvs_ogg_stream(s, idx);
    int lost = track->synced && !(page->flags & OGG_FLAG_BOS) && page->sequence != track->next_sequence;
    int continued = !!(page->flags & OGG_FLAG_CONT);

    if (lost) {
        ff_ogg_uvs_report_damage(s, "Stream %d has lost pages: page %"PRIu32" at byte %"PRId64
                                 " should be page %"PRIu32"\n", idx, page->sequence, page->pos,
                                 track->next_sequence);
        discard_packet(os, track);
    } else if (os->codec && page->nb_segments && !track->discarding && continued != os->incomplete) {
        ff_ogg_uvs_report_damage(s, "A packet of stream %d has lost its %s, at byte %"PRId64"\n",
                                 idx, continued ? "start" : "end", page->pos);
        discard_packet(os, track);
    }
    track->synced        = 1;
    track->next_sequence = page->sequence + 1;
    track->open          = !(page->flags & OGG_FLAG_EOS);
    return lost;
}

/** Memory must follow the size of a field, whatever the pages claim. */
static void limit_packet(AVFormatContext *s, int idx, OggUVSTrack *track, const OggUVSStream *uvs)
{
    struct ogg_stream *os = ff_ogg_uvs_ogg_stream(s, idx);
    int64_t limit = UVS_MAX_FRAME_SIZE;

    if (!uvs->headers_left)
        limit = FFMIN(limit, 2LL * ff_ogg_uvs_field_size(&uvs->header) + OGG_MAX_BODY);
    if (os->psize > limit) {
        ff_ogg_uvs_report_damage(s, "The UVS packet at byte %"PRId64" is longer than %"PRId64" bytes\n",
                                 os->sync_pos, limit);
        discard_packet(os, track);
    }
}

/** The FLAC mapping takes a stream to start at 0, which would put it out of step with the picture. */
static void time_first_flac_page(AVStream *st, struct ogg_stream *os, const OggPageHeader *page)
{
    const AVCodecParameters *par = st->codecpar;
    int block_size;

    if (par->codec_id != AV_CODEC_ID_FLAC || par->extradata_size < 4 ||
        os->lastpts || page->granule <= 0 || page->flags & OGG_FLAG_EOS)
        return;
    block_size = AV_RB16(par->extradata);
    if (block_size != AV_RB16(par->extradata + 2)) // the blocks vary
        return;

    os->lastpts = os->lastdts = page->granule - block_size * ff_ogg_count_packets(page, 0);
    if (st->start_time == AV_NOPTS_VALUE) {
        st->start_time = os->lastpts;
        if (st->duration != AV_NOPTS_VALUE)
            st->duration = av_sat_sub64(st->duration, st->start_time);
    }
}

int ff_ogg_uvs_after_page(AVFormatContext *s, int idx)
{
    OggUVSDemuxer *demuxer    = ff_ogg_uvs_demuxer(s);
    const OggPageHeader *page = &demuxer->page;
    OggUVSStream *uvs         = ff_ogg_uvs_stream(s, idx);
    OggUVSTrack *track;
    int lost, ret;

    demuxer->page_unchecked = demuxer->between_pages = 0;
    if ((ret = ff_ogg_uvs_add_tracks(s)) < 0)
        return ret;
    track = &demuxer->tracks[idx];

    lost = check_continuity(s, idx, track, page);
    if (uvs)
        limit_packet(s, idx, track, uvs);
    else
        time_first_flac_page(s->streams[idx], ff_ogg_uvs_ogg_stream(s, idx), page);
    if (!(page->flags & OGG_FLAG_CONT) || ff_ogg_count_packets(page, 0))
        track->discarding = 0;

    if (uvs && page->flags & OGG_FLAG_BOS && page->pos > uvs->last_header_pos) {
        ff_ogg_uvs_expect_headers(ff_ogg_uvs_ogg_stream(s, idx)); // of a chained stream
    } else if (uvs && !uvs->headers_left) {
        uvs->clock.lost |= lost;
        ff_ogg_uvs_clock_advance(&uvs->clock, &uvs->header, page, ff_ogg_uvs_count_fields(uvs, page));
    }
    return 0;
}
