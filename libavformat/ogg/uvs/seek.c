/*
 * OggUVS: seeking and durations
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

#include "libavutil/mathematics.h"

#include "libavformat/demux.h"
#include "libavformat/internal.h"
#include "libavformat/ogg/audio.h"

#include "demux.h"

/** Bisection stops at this many bytes. */
#define MIN_INTERVAL (128 << 10)

/* How far back a stream's previous page is looked for */
#define MIN_REACH     (64 << 20)
#define REACH_SECONDS 4

/** How many fields show whether a stream divides into pages evenly. */
#define NB_SAMPLED_FIELDS 16

/** A place from which a stream can be read, and its clock just before. */
typedef struct Checkpoint {
    int64_t pos;
    OggUVSClock clock;
} Checkpoint;

/** Passes over the pages of a UVS stream on which fields end. */
typedef struct Walk {
    AVIOContext *pb;
    int64_t file_size;
    const OggUVSStream *uvs;
    OggPageHeader page;
    OggUVSClock clock;
    int synced;
    uint32_t next_sequence;
    Checkpoint current, previous;
} Walk;

typedef struct Target {
    int64_t pts;
    Checkpoint from;
} Target;

static int64_t data_start(AVFormatContext *s)
{
    return ffformatcontext(s)->data_offset;
}

/** The first byte to search for pages that should lie shortly before pos. */
static int64_t search_floor(AVFormatContext *s, int64_t pos)
{
    int64_t reach = MIN_REACH;

    for (int i = 0; i < ff_ogg_uvs_sync(s)->nb_tracks; i++) {
        const OggUVSStream *uvs = ff_ogg_uvs_stream(s, i);

        if (uvs && uvs->has_header) {
            AVRational rate = uvs->header.field_rate.num ? uvs->header.field_rate : av_make_q(120, 1);

            reach += ff_ogg_uvs_field_size(&uvs->header) * (2LL + REACH_SECONDS * rate.num / rate.den);
        }
    }
    return FFMAX(pos - reach, data_start(s));
}

static void walk_from(Walk *walk, int64_t pos)
{
    walk->page.end = pos;
    walk->synced   = 0;
    walk->current  = (Checkpoint){ pos, walk->clock };
}

static void start_walk(Walk *walk, AVFormatContext *s, const OggUVSStream *uvs)
{
    int64_t size = avio_size(s->pb);

    *walk = (Walk){ .pb = s->pb, .file_size = size < 0 ? INT64_MAX : size, .uvs = uvs, .clock = uvs->first_clock };
    walk_from(walk, uvs->last_header_pos);
}

static int walk_on(Walk *walk)
{
    const OggPageHeader *page = &walk->page;
    int nb_fields = 0;

    while (!nb_fields) {
        int ret = ff_ogg_next_page(walk->pb, walk->file_size, &walk->page);

        if (ret < 0)
            return ret;
        if (page->serial != walk->uvs->serial)
            continue;
        if (ff_ogg_uvs_starts_chain(walk->uvs, page))
            return AVERROR_EOF;
        walk->clock.lost   |= walk->synced && page->sequence != walk->next_sequence;
        walk->synced        = 1;
        walk->next_sequence = page->sequence + 1;
        nb_fields = ff_ogg_uvs_count_fields(walk->uvs, page);
    }
    walk->previous = walk->current;
    walk->current  = (Checkpoint){ page->pos, walk->clock };
    ff_ogg_uvs_clock_advance(&walk->clock, &walk->uvs->header, page, nb_fields);
    return 0;
}

/** Find a page that ends a whole frame or more before the one at timestamp. */
static int bisect(AVFormatContext *s, const OggUVSStream *uvs, int64_t floor, int64_t timestamp, int64_t *pos)
{
    int64_t low = floor, high = avio_size(s->pb);
    OggPageHeader page;
    int ret;

    while (high - low > MIN_INTERVAL) {
        int64_t middle = low + (high - low) / 2;

        ret = ff_ogg_find_packet_end(s->pb, uvs->serial, middle, high, &page);
        if (ret < 0 && ret != AVERROR_EOF)
            return ret;
        if (ret >= 0 && page.granule <= timestamp)
            low = page.pos;
        else
            high = middle;
    }
    for (int i = 0; i < 2 * uvs->header.nb_fields - 1; i++) {
        if ((ret = ff_ogg_find_last_packet_end(s->pb, uvs->serial, floor, low, timestamp, &page)) < 0)
            return ret;
        low = page.pos;
    }
    *pos = low;
    return 0;
}

static int fields_have_own_pages(const Walk *walk)
{
    return !walk->clock.irregular && walk->uvs->header.min_field_size[0] >= OGG_MAX_BODY;
}

/**
 * Start a walk as near before a time as the clock allows. Interlaced at a
 * variable rate, a field's place in its frame follows only from counting: by
 * page numbers if each field has its own pages, and else from the beginning.
 */
static int approach(Walk *walk, AVFormatContext *s, const OggUVSStream *uvs, int64_t timestamp)
{
    int must_count = uvs->header.nb_fields == 2 && !uvs->header.field_rate.num;
    int64_t pos;
    int ret;

    start_walk(walk, s, uvs);
    do {
        ret = walk_on(walk);
    } while (ret >= 0 && must_count && walk->clock.count < NB_SAMPLED_FIELDS);

    if (ret >= 0 && (timestamp < walk->clock.end || (must_count && !fields_have_own_pages(walk))))
        ret = AVERROR_EOF;
    if (ret >= 0)
        ret = bisect(s, uvs, walk->page.end, timestamp, &pos);

    if (ret >= 0) {
        walk->clock.lost = 1;
        walk_from(walk, pos);
    } else if (ret == AVERROR_EOF) {
        start_walk(walk, s, uvs);
        ret = 0;
    }
    return ret;
}

/** Find the last frame that starts by a time, or the first from it on; failing that, the nearest. */
static int find_frame(AVFormatContext *s, const OggUVSStream *uvs, int64_t timestamp, int backward,
                      Target *target)
{
    const UVSHeader *h = &uvs->header;
    Target frame = { AV_NOPTS_VALUE };
    Walk walk;
    int ret = approach(&walk, s, uvs, timestamp);

    target->pts = AV_NOPTS_VALUE;
    while (ret >= 0 && (ret = walk_on(&walk)) >= 0) {
        for (int i = 0; i < walk.clock.nb_fields; i++) {
            OggUVSField field = ff_ogg_uvs_clock_field(&walk.clock, h, i);
            int place = field.number & (h->nb_fields - 1);

            if (!place)
                frame = (Target){ field.start, walk.previous };
            if (place != h->nb_fields - 1 || frame.pts == AV_NOPTS_VALUE)
                continue;
            if (!backward || frame.pts <= timestamp || target->pts == AV_NOPTS_VALUE)
                *target = frame;
            if (frame.pts >= timestamp)
                return 0;
        }
    }
    return ret == AVERROR_EOF && target->pts != AV_NOPTS_VALUE ? 0 : ret;
}

/** Prepare to read the fields of a UVS stream. In a chain of streams, this returns to the first. */
static void resume(AVFormatContext *s, int idx, const OggUVSClock *clock)
{
    struct ogg_stream *os = ff_ogg_stream(s, idx);
    OggUVSStream *uvs = os->private;

    uvs->clock       = *clock;
    uvs->time_offset = uvs->headers_left = uvs->main_header_is_due = os->header = 0;
    os->serial       = uvs->serial;
}

/** Plan for a UVS stream to resume at a frame, and lower *pos to where that needs reading to start. */
static int plan_video(AVFormatContext *s, int idx, int64_t timestamp, int backward, int64_t *pos)
{
    OggTrack *track   = &ff_ogg_uvs_sync(s)->tracks[idx];
    OggUVSStream *uvs = ff_ogg_uvs_stream(s, idx);
    Target target;
    int ret = find_frame(s, uvs, timestamp, backward, &target);

    if (ret < 0)
        return ret;
    track->resume_pos = target.from.pos;
    uvs->min_pts      = target.pts;
    resume(s, idx, &target.from.clock);
    *pos = FFMIN(*pos, target.from.pos);
    return 0;
}

static int plan_seek(AVFormatContext *s, int lead, int64_t timestamp, int backward, int64_t *pos)
{
    AVRational time_base = s->streams[lead]->time_base;
    int64_t video_pos = INT64_MAX, pts;
    int ret = plan_video(s, lead, timestamp, backward, &video_pos);

    if (ret < 0)
        return ret;
    pts  = ff_ogg_uvs_stream(s, lead)->min_pts;
    *pos = video_pos;

    for (int i = 0; i < ff_ogg_uvs_sync(s)->nb_tracks; i++) {
        const OggUVSStream *uvs = ff_ogg_uvs_stream(s, i);
        const AVStream *st = s->streams[i];

        // The caller's time was rounded to our ticks, so audio starts one tick earlier.
        if (st->codecpar->codec_type == AVMEDIA_TYPE_AUDIO)
            ret = ff_ogg_plan_audio_seek(ff_ogg_uvs_sync(s), i, av_rescale_q(pts - 1, time_base, st->time_base),
                                         search_floor(s, video_pos), video_pos, pos);
        else if (i != lead && uvs && uvs->has_header)
            ret = plan_video(s, i, av_rescale_q(pts, time_base, st->time_base), 1, pos);
        if (ret < 0 && ret != AVERROR_EOF)
            return ret;
    }
    *pos = FFMAX(*pos, data_start(s));
    avpriv_update_cur_dts(s, s->streams[lead], pts);
    return 0;
}

static void mark_repositioned(AVFormatContext *s)
{
    ff_ogg_uvs_demuxer(s)->seek_pos = avio_tell(s->pb);
    s->io_repositioned = 1;
}

/** A pipe can return to the start while that is still buffered, and skip ahead by reading. */
static int seek_in_pipe(AVFormatContext *s, OggUVSStream *lead, int64_t timestamp, int backward)
{
    const UVSHeader *h = &lead->header;

    if (avio_seek(s->pb, data_start(s), SEEK_SET) >= 0) {
        ff_ogg_uvs_restart(s);
        for (int i = 0; i < ff_ogg_uvs_sync(s)->nb_tracks; i++) {
            OggUVSStream *uvs = ff_ogg_uvs_stream(s, i);

            if (uvs && uvs->has_header)
                resume(s, i, &uvs->first_clock);
        }
        mark_repositioned(s);
    } else if (timestamp < lead->time_offset + lead->clock.end) {
        return AVERROR(ESPIPE);
    }

    if (!backward)
        lead->min_pts = timestamp;
    else if (h->field_rate.num)
        lead->min_pts = timestamp - ff_ogg_uvs_ticks(h, h->nb_fields) + !h->timebase;
    return 0;
}

int ff_ogg_uvs_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags)
{
    OggUVSDemuxer *demuxer = ff_ogg_uvs_demuxer(s);
    int is_uvs   = stream_index < demuxer->sync.nb_tracks && ff_ogg_uvs_stream(s, stream_index);
    int lead     = is_uvs ? stream_index : demuxer->first_stream;
    int backward = flags & AVSEEK_FLAG_BACKWARD;
    OggUVSStream *uvs = ff_ogg_uvs_stream(s, lead);
    int64_t pos = avio_tell(s->pb), old_pos = pos, sought;
    int ret;

    if (!uvs->has_header)
        return AVERROR_INVALIDDATA;
    timestamp = av_rescale_q_rnd(av_clip64(timestamp, 0, INT64_MAX), s->streams[stream_index]->time_base,
                                 s->streams[lead]->time_base, backward ? AV_ROUND_DOWN : AV_ROUND_UP);
    timestamp = FFMIN((uint64_t)timestamp, ff_ogg_uvs_max_granule(&uvs->header));
    if (!(s->pb->seekable & AVIO_SEEKABLE_NORMAL))
        return seek_in_pipe(s, uvs, timestamp, backward);

    ff_ogg_uvs_restart(s);
    ret    = plan_seek(s, lead, timestamp, backward, &pos);
    sought = avio_seek(s->pb, ret < 0 ? old_pos : pos, SEEK_SET);
    mark_repositioned(s);
    return sought < 0 ? sought : ret;
}

static int read_start_time(AVFormatContext *s, AVStream *st, const OggUVSStream *uvs)
{
    Target first;
    int ret = find_frame(s, uvs, INT64_MIN, 1, &first);

    if (ret >= 0)
        st->start_time = first.pts;
    return ret;
}

static int read_duration(AVFormatContext *s, int idx, int64_t size)
{
    const OggUVSStream *uvs = ff_ogg_uvs_stream(s, idx);
    AVStream *st = s->streams[idx];
    OggPageHeader page;
    int64_t end;
    int ret;

    if (uvs && (ret = read_start_time(s, st, uvs)) < 0)
        return ret;
    ret = ff_ogg_find_last_packet_end(s->pb, ff_ogg_stream(s, idx)->serial, search_floor(s, size), size,
                                      uvs ? ff_ogg_uvs_max_granule(&uvs->header) : INT64_MAX, &page);
    if (ret < 0)
        return ret;

    end = ogg_gptopts(s, idx, page.granule, NULL);
    if (end > 0 && end > st->start_time)
        st->duration = st->start_time == AV_NOPTS_VALUE ? end : av_sat_sub64(end, st->start_time);
    return 0;
}

int ff_ogg_uvs_read_durations(AVFormatContext *s)
{
    int64_t pos = avio_tell(s->pb), size = avio_size(s->pb);

    for (int i = 0; i < ff_ogg_uvs_sync(s)->nb_tracks; i++) {
        enum AVMediaType type = s->streams[i]->codecpar->codec_type;
        int ret = type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO ? read_duration(s, i, size) : 0;

        if (ret < 0 && ret != AVERROR_EOF)
            return ret;
    }
    pos = avio_seek(s->pb, pos, SEEK_SET);
    return FFMIN(pos, 0);
}
