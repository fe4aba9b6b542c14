/*
 * Restart after a seek: the codecs, and their filters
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

#include "libavformat/internal.h"

#include "state.h"

static const RestartCodec codecs[] = {
    { .id = AV_CODEC_ID_H2O,  .filter = "h2o_restart" },
    { .id = AV_CODEC_ID_RPZA, .filter = "rpza_restart", .can_merge = 1 },
};

const RestartCodec *ff_restart_find_codec(const AVStream *st)
{
    if (cffstream(st)->holds_stills)
        return NULL;
    for (int i = 0; i < FF_ARRAY_ELEMS(codecs); i++)
        if (codecs[i].id == st->codecpar->codec_id && av_bsf_get_by_name(codecs[i].filter))
            return &codecs[i];
    return NULL;
}

int ff_restart_hides_frames_between_edits(const AVStream *st)
{
    const FFStream *sti = cffstream(st);
    int has_shown = 0, has_hidden = 0;

    for (int i = 0; i < sti->nb_index_entries; i++) {
        if (sti->index_entries[i].flags & AVINDEX_DISCARD_FRAME)
            has_hidden = has_shown;
        else if (has_hidden)
            return 1;
        else
            has_shown = 1;
    }
    return 0;
}

int ff_restart_merges_hidden_frames(const AVFormatContext *s, const AVStream *st)
{
    const RestartCodec *codec = ff_restart_find_codec(st);

    return codec && codec->can_merge && !(s->flags & AVFMT_FLAG_NORESTART);
}

void ff_restart_close_streams(FFRestart *r)
{
    for (unsigned i = 0; i < r->nb_streams; i++) {
        av_bsf_free(&r->streams[i].filter);
        av_packet_free(&r->streams[i].candidate);
        av_packet_free(&r->streams[i].first);
    }
    av_freep(&r->streams);
    r->nb_streams = 0;
}

static int open_stream(RestartStream *rs, const AVStream *st, const RestartSeek *seek)
{
    const RestartCodec *codec = ff_restart_find_codec(st);
    int ret;

    if (!codec || st->discard == AVDISCARD_ALL || (codec->can_merge ? seek->wants_any : seek->is_none))
        return 0;
    rs->can_merge       = codec->can_merge;
    rs->is_at_start     = seek->is_at_start || seek->is_none;
    rs->opens_as_stored = seek->is_none && !ff_restart_hides_frames_between_edits(st);
    rs->candidate       = av_packet_alloc();
    rs->first           = av_packet_alloc();
    if (!rs->candidate || !rs->first)
        return AVERROR(ENOMEM);
    if ((ret = av_bsf_alloc(av_bsf_get_by_name(codec->filter), &rs->filter)) < 0)
        return ret;

    rs->filter->time_base_in = st->time_base;
    if ((ret = avcodec_parameters_copy(rs->filter->par_in, st->codecpar)) < 0 ||
        (ret = av_bsf_init(rs->filter)) < 0)
        av_bsf_free(&rs->filter);
    /* A stream whose parameters the filter refuses can still be copied. */
    return ret == AVERROR(ENOMEM) ? ret : 0;
}

int ff_restart_open_streams(AVFormatContext *s, FFRestart *r)
{
    int ret = 0;

    if (!(r->streams = av_calloc(s->nb_streams, sizeof(*r->streams))))
        return AVERROR(ENOMEM);
    r->nb_streams = s->nb_streams;
    for (unsigned i = 0; i < r->nb_streams && ret >= 0; i++)
        ret = open_stream(&r->streams[i], s->streams[i], &r->seek);
    return ret;
}

void ff_restart_drop_ready(FFRestart *r)
{
    ff_packet_list_free(&r->ready);
    r->ready_size = 0;
    r->error      = 0;
}

FFRestart *ff_restart_alloc(void)
{
    FFRestart *r = av_mallocz(sizeof(*r));

    if (!r || !(r->pkt = av_packet_alloc())) {
        av_free(r);
        return NULL;
    }
    r->start = AV_NOPTS_VALUE;
    return r;
}

void ff_restart_flush(AVFormatContext *s)
{
    FFRestart *r = ffformatcontext(s)->restart;

    if (r)
        ff_restart_drop_ready(r);
}

void ff_restart_free(AVFormatContext *s)
{
    FFFormatContext *const si = ffformatcontext(s);

    if (!si->restart)
        return;
    ff_restart_drop_ready(si->restart);
    ff_restart_close_streams(si->restart);
    av_packet_free(&si->restart->pkt);
    av_freep(&si->restart);
}
