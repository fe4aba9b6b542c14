/*
 * Reading the header packets of a UVS stream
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
#include <string.h>

#include "libavformat/avio_internal.h"
#include "libavformat/internal.h"

#include "color.h"
#include "demux.h"

#define THEORA_COMMENT      "\x81theora"
#define THEORA_COMMENT_SIZE 7
#define MAX_HEADERS_SIZE    (UVS_MAX_MAIN_SIZE + UVS_MAX_LAYOUT_SIZE)
#define MAX_PIPE_HISTORY    (64 << 20)

static int write_headers(UVSHeader h, uint8_t *buf)
{
    int size;

    h.nb_extra_headers = h.has_layout_packet;
    size = ff_uvs_write_main_header(&h, buf);
    return h.has_layout_packet ? size + ff_uvs_write_layout(&h, buf + size) : size;
}

/** A seek throws away the packets read while probing; on a pipe, keep their bytes. */
static int keep_pipe_history(AVFormatContext *s, const UVSHeader *h)
{
    int64_t frame_size = (int64_t)ff_ogg_uvs_field_size(h) * h->nb_fields;
    int64_t probed = FFMIN(s->probesize, MAX_PIPE_HISTORY) + frame_size;

    return ffio_ensure_seekback(s->pb, FFMIN(probed + probed / 4, MAX_PIPE_HISTORY));
}

static int export_header(AVFormatContext *s, AVStream *st, const UVSHeader *h)
{
    AVCodecParameters *par = st->codecpar;
    AVRational time_base = ff_uvs_time_base(h);
    int ret = ff_alloc_extradata(par, MAX_HEADERS_SIZE);

    if (ret < 0)
        return ret;
    memset(par->extradata, 0, MAX_HEADERS_SIZE);
    par->extradata_size = write_headers(*h, par->extradata);

    par->codec_type  = AVMEDIA_TYPE_VIDEO;
    par->codec_id    = AV_CODEC_ID_UVS;
    par->width       = h->width;
    par->height      = h->height;
    par->field_order = h->nb_fields == 2 ? AV_FIELD_TT : AV_FIELD_PROGRESSIVE;
    par->bit_rate    = av_rescale(8LL * ff_ogg_uvs_field_size(h), h->field_rate.num, h->field_rate.den);
    st->sample_aspect_ratio = par->sample_aspect_ratio = h->aspect;

    avpriv_set_pts_info(st, 64, time_base.num, time_base.den);
    if (h->field_rate.num)
        st->avg_frame_rate = st->r_frame_rate = av_div_q(h->field_rate, av_make_q(h->nb_fields, 1));
    ffstream(st)->need_context_update = 1;
    return keep_pipe_history(s, h);
}

static int check_chained_header(AVFormatContext *s, int idx, const OggUVSStream *uvs)
{
    const AVCodecParameters *par = s->streams[idx]->codecpar;
    uint8_t headers[MAX_HEADERS_SIZE];

    if (write_headers(uvs->incoming, headers) == par->extradata_size &&
        !memcmp(headers, par->extradata, par->extradata_size))
        return 0;
    av_log(s, AV_LOG_ERROR, "The UVS stream that is chained on at byte %"PRId64" has other "
           "parameters, which is not supported\n", ff_ogg_stream(s, idx)->page_pos);
    return AVERROR_PATCHWELCOME;
}

/** @param nb_fields  how many fields end on the current page */
static int finish_headers(AVFormatContext *s, int idx, OggUVSStream *uvs, int nb_fields)
{
    const OggPageHeader *page = &ff_ogg_uvs_sync(s)->page;
    OggUVSClock clock = { .sequence = page->sequence };
    int ret = ff_uvs_finish_header(&uvs->incoming, s);

    if (ret < 0)
        return ret;

    if (uvs->has_header) {
        if ((ret = check_chained_header(s, idx, uvs)) < 0)
            return ret;
        uvs->time_offset = FFMIN(uvs->time_offset + uvs->clock.end, ff_ogg_uvs_max_granule(&uvs->header));
    } else {
        if ((ret = export_header(s, s->streams[idx], &uvs->incoming)) < 0)
            return ret;
        uvs->header                = uvs->incoming;
        uvs->has_header            = 1;
        uvs->last_header_pos       = page->pos;
        uvs->fields_on_header_page = nb_fields;
        uvs->first_clock           = clock;
    }
    uvs->headers_left = 0;
    uvs->clock        = clock;
    ff_ogg_uvs_clock_advance(&uvs->clock, &uvs->header, page, nb_fields);
    return 0;
}

static int parse_comment(AVFormatContext *s, AVStream *st, const uint8_t *buf, int size)
{
    int skip = size >= THEORA_COMMENT_SIZE && !memcmp(buf, THEORA_COMMENT, THEORA_COMMENT_SIZE) ?
               THEORA_COMMENT_SIZE : 0;
    int ret  = ff_vorbis_stream_comment(s, st, buf + skip, size - skip);

    ff_ogg_uvs_color_from_comments(st);
    // The packet's format was never defined, so no content is an error.
    return ret == AVERROR(ENOMEM) ? ret : 0;
}

static int parse_secondary_header(AVFormatContext *s, int idx, OggUVSStream *uvs)
{
    const struct ogg_stream *os = ff_ogg_stream(s, idx);
    const uint8_t *buf = os->buf + os->pstart;
    int comment_is_due = uvs->headers_left > uvs->incoming.nb_extra_headers;
    int comment_may_be_lost = ff_ogg_uvs_sync(s)->page.sequence > 1;

    if (ff_uvs_is_layout_packet(buf, os->psize) && (!comment_is_due || comment_may_be_lost))
        return ff_uvs_parse_layout(&uvs->incoming, buf, os->psize, s);
    if (comment_is_due && !uvs->has_header)
        return parse_comment(s, s->streams[idx], buf, os->psize);
    return 0;
}

/**
 * Tell a field from a header packet. A positive granule position means that the
 * page's last packet is a field. An earlier one is judged by its size and content.
 * @param following  how many more packets end on the page
 */
static int is_field(const UVSHeader *h, const struct ogg_stream *os, const OggPageHeader *page, int following)
{
    if (page->granule <= 0 || !os->psize)
        return 0;
    return !following || (os->psize == h->field_size && !ff_uvs_is_layout_packet(os->buf + os->pstart, os->psize));
}

/** Fields have begun although the main header announced more header packets. */
static int finish_headers_early(AVFormatContext *s, int idx, OggUVSStream *uvs, int nb_fields)
{
    const UVSHeader *h = &uvs->incoming;

    ff_ogg_report_damage(ff_ogg_uvs_sync(s),
                         "UVS stream %d lacks %"PRId64" header packet(s) before byte %"PRId64"\n",
                         idx, uvs->headers_left, ff_ogg_stream(s, idx)->sync_pos);
    // Without the layout packet that may have been one of them, RGB24 is only a guess.
    if (h->nb_extra_headers && !h->has_layout_packet && !h->layout_id)
        return AVERROR_INVALIDDATA;
    return finish_headers(s, idx, uvs, nb_fields);
}

int ff_ogg_uvs_read_header_packet(AVFormatContext *s, int idx)
{
    const struct ogg_stream *os = ff_ogg_stream(s, idx);
    const OggPageHeader *page;
    OggUVSStream *uvs = os->private;
    int following, ret;

    if (uvs->main_header_is_due) {
        ret = ff_uvs_parse_main_header(&uvs->incoming, os->buf + os->pstart, os->psize, s);
        if (ret < 0)
            return ret;
        uvs->main_header_is_due = 0;
        uvs->headers_left       = 1LL + uvs->incoming.nb_extra_headers;
        return 1;
    }
    if (!uvs->headers_left)
        return 0;

    page      = &ff_ogg_uvs_sync(s)->page;
    following = ff_ogg_count_packets(page, os->segp);
    if (is_field(&uvs->incoming, os, page, following))
        return finish_headers_early(s, idx, uvs, following + 1);

    if ((ret = parse_secondary_header(s, idx, uvs)) < 0)
        return ret;
    if (uvs->headers_left > 1)
        uvs->headers_left--;
    else if ((ret = finish_headers(s, idx, uvs, following)) < 0)
        return ret;
    return 1;
}
