/*
 * Resynchronizing to Ogg pages, and noticing lost ones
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

#include "libavutil/mem.h"

#include "sync.h"

void ff_ogg_report_damage(OggSync *sync, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    av_vlog(sync->s, AV_LOG_ERROR, format, args);
    va_end(args);
    sync->damaged = 1;
}

/** Give every stream so far a track. */
static int add_tracks(OggSync *sync)
{
    const struct ogg *ogg = sync->s->priv_data;
    OggTrack *tracks;

    if (sync->nb_tracks >= ogg->nstreams)
        return 0;
    tracks = av_realloc_array(sync->tracks, ogg->nstreams, sizeof(*tracks));
    if (!tracks)
        return AVERROR(ENOMEM);
    sync->tracks = tracks;
    while (sync->nb_tracks < ogg->nstreams)
        tracks[sync->nb_tracks++] = (OggTrack){ .open = 1, .resume_pts = AV_NOPTS_VALUE };
    return 0;
}

int ff_ogg_sync_init(OggSync *sync, AVFormatContext *s, int idx)
{
    const struct ogg_stream *os = ff_ogg_stream(s, idx);

    *sync = (OggSync){
        .s    = s,
        .page = { .pos = os->page_pos, .granule = os->granule, .flags = os->flags, .nb_segments = os->nsegs },
    };
    memcpy(sync->page.segments, os->segments, os->nsegs);
    return add_tracks(sync);
}

void ff_ogg_sync_uninit(OggSync *sync)
{
    av_freep(&sync->tracks);
    sync->nb_tracks = 0;
}

void ff_ogg_sync_restart(OggSync *sync)
{
    sync->damaged        = 0;
    sync->page_unchecked = 0;
    sync->after_seek     = 1;
    for (int i = 0; i < sync->nb_tracks; i++)
        sync->tracks[i] = (OggTrack){ .discarding = 1, .resume_pts = AV_NOPTS_VALUE };
}

static void check_end_of_file(OggSync *sync, int64_t pos)
{
    for (int i = 0; i < sync->nb_tracks; i++) {
        if (sync->tracks[i].open)
            ff_ogg_report_damage(sync, "The file is cut short: stream %d has no last page, "
                                 "and the intact pages end at byte %"PRId64"\n", i, pos);
        sync->tracks[i].open = 0;
    }
}

static int sync_to_page(OggSync *sync)
{
    int bad_checksum = sync->page_unchecked;
    int64_t pos = bad_checksum ? sync->page.pos : avio_tell(sync->s->pb);
    int ret = bad_checksum ? 0 : ff_ogg_peek_page(sync->s->pb, &sync->page);

    sync->page_unchecked = 0;
    if (ret)
        return ret;

    ret = ff_ogg_find_page(sync->s->pb, avio_tell(sync->s->pb), INT64_MAX, &sync->page);
    if (ret == AVERROR_EOF)
        check_end_of_file(sync, pos);
    else if (ret >= 0 && !sync->after_seek)
        ff_ogg_report_damage(sync, "%s at byte %"PRId64"; skipped %"PRId64" bytes\n",
                             bad_checksum ? "Ogg page with a wrong checksum" : "No whole Ogg page",
                             pos, sync->page.pos - pos);
    return ret;
}

/** A seek starts reading where the earliest stream needs it to, which is too early for the others. */
static int precedes_target(OggSync *sync, const OggPageHeader *page)
{
    int idx = ogg_find_stream(sync->s->priv_data, page->serial);

    return idx >= 0 && idx < sync->nb_tracks && page->pos < sync->tracks[idx].resume_pos;
}

/** Whether the page just read has all its segments, and leaves a packet of stream idx unfinished. */
static int is_inside_large_packet(const OggSync *sync, int idx)
{
    const struct ogg_stream *os = ff_ogg_stream(sync->s, idx);

    return !sync->page_unchecked && os->page_pos == sync->page.pos && os->incomplete && os->nsegs == OGG_MAX_SEGMENTS;
}

int ff_ogg_sync_read_inner_pages(OggSync *sync, int idx, int packet_size)
{
    struct ogg_stream *os = ff_ogg_stream(sync->s, idx);
    OggTrack *track       = &sync->tracks[idx];
    AVIOContext *pb       = sync->s->pb;

    if (!(pb->seekable & AVIO_SEEKABLE_NORMAL) || !is_inside_large_packet(sync, idx))
        return 0;

    while ((int64_t)os->psize + OGG_MAX_BODY <= packet_size && os->bufsize - os->bufpos >= OGG_MAX_BODY) {
        int ret = ff_ogg_read_inner_page(pb, os->serial, track->next_sequence, os->buf + os->bufpos);

        if (ret <= 0)
            return ret;
        os->bufpos += OGG_MAX_BODY;
        os->psize  += OGG_MAX_BODY;
        track->next_sequence++;
    }
    return 0;
}

int ff_ogg_sync_before_page(OggSync *sync)
{
    int64_t ret;

    while ((ret = sync_to_page(sync)) >= 0 && precedes_target(sync, &sync->page))
        if ((ret = avio_seek(sync->s->pb, sync->page.end, SEEK_SET)) < 0)
            break;
    sync->page_unchecked = ret >= 0;
    return FFMIN(ret, 0);
}

static void discard_packet(struct ogg_stream *os, OggTrack *track)
{
    os->pstart    += os->psize;
    os->psize      = 0;
    os->incomplete = 0;
    track->discarding = track->follows_damage = 1;
}

/** @return whether pages are missing before this one */
static int check_continuity(OggSync *sync, int idx, OggTrack *track, const OggPageHeader *page)
{
    struct ogg_stream *os = ff_ogg_stream(sync->s, idx);
    int lost = track->synced && !(page->flags & OGG_FLAG_BOS) && page->sequence != track->next_sequence;
    int continued = !!(page->flags & OGG_FLAG_CONT);

    if (lost) {
        ff_ogg_report_damage(sync, "Stream %d has lost pages: page %"PRIu32" at byte %"PRId64
                             " should be page %"PRIu32"\n", idx, page->sequence, page->pos,
                             track->next_sequence);
        discard_packet(os, track);
    } else if (os->codec && page->nb_segments && !track->discarding && continued != os->incomplete) {
        ff_ogg_report_damage(sync, "A packet of stream %d has lost its %s, at byte %"PRId64"\n",
                             idx, continued ? "start" : "end", page->pos);
        discard_packet(os, track);
    }
    track->synced        = 1;
    track->next_sequence = page->sequence + 1;
    track->open          = !(page->flags & OGG_FLAG_EOS);
    return lost;
}

static int starts_or_ends_packet(const OggPageHeader *page)
{
    return !(page->flags & OGG_FLAG_CONT) || ff_ogg_count_packets(page, 0);
}

int ff_ogg_sync_after_page(OggSync *sync, int idx, int64_t max_packet_size)
{
    struct ogg_stream *os     = ff_ogg_stream(sync->s, idx);
    const OggPageHeader *page = &sync->page;
    OggTrack *track;
    int lost, ret;

    sync->page_unchecked = sync->after_seek = 0;
    if ((ret = add_tracks(sync)) < 0)
        return ret;
    track = &sync->tracks[idx];

    lost = check_continuity(sync, idx, track, page);
    if (os->psize > max_packet_size) {
        ff_ogg_report_damage(sync, "The packet at byte %"PRId64" is longer than %"PRId64" bytes\n",
                             os->sync_pos, max_packet_size);
        discard_packet(os, track);
    }
    if (track->discarding && starts_or_ends_packet(page))
        track->discarding = 0;
    return lost;
}
