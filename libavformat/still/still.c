/*
 * Files that wrap one frame of a video codec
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

#include <limits.h>
#include <string.h>

#include "libavutil/imgutils.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/opt.h"

#include "libavformat/demux.h"
#include "libavformat/internal.h"
#include "description.h"
#include "still.h"

#define MIN_PIECE_SIZE    (64 << 10)
#define MAX_PACKET_SIZE   (INT_MAX - AV_INPUT_BUFFER_PADDING_SIZE - 1)
#define PARAM_CHANGE_SIZE 12

/** @return the number of bytes, or a negative value if it is not known */
static int64_t bytes_left(const StillReader *reader)
{
    const int64_t size = reader->file                               ? reader->file->size    :
                         reader->pb->seekable & AVIO_SEEKABLE_NORMAL ? avio_size(reader->pb) : -1;

    return size < 0 ? -1 : FFMAX(size - avio_tell(reader->pb), 0);
}

/** The end of a file in memory has its padding, and so needs no copy. */
static int share_rest_of_file(const StillReader *reader, AVPacket *pkt, int size)
{
    if (!(pkt->buf = av_buffer_ref(reader->file->buf)))
        return AVERROR(ENOMEM);
    pkt->data = reader->file->data + reader->file->size - size;
    pkt->size = size;
    avio_skip(reader->pb, size);
    return size;
}

int ff_still_read_data(const StillReader *reader, AVPacket *pkt, int64_t size)
{
    const int64_t left = bytes_left(reader);

    if (reader->file && size >= left)
        return share_rest_of_file(reader, pkt, left);

    size     = FFMIN(left < 0 ? size : FFMIN(size, left), MAX_PACKET_SIZE);
    pkt->pos = avio_tell(reader->pb);
    while (pkt->size < size) {
        const int filled = pkt->size;
        const int piece  = left < 0 ? FFMIN(size - filled, FFMAX(filled, MIN_PIECE_SIZE)) : size;
        int ret = av_grow_packet(pkt, piece);

        if (ret >= 0)
            ret = avio_read(reader->pb, pkt->data + filled, piece);
        if (ret < 0 && ret != AVERROR_EOF)
            return ret;
        av_shrink_packet(pkt, filled + FFMAX(ret, 0));
        if (ret < piece)
            return reader->pb->error ? reader->pb->error : pkt->size;
    }
    return pkt->size;
}

static int announce_size(AVPacket *pkt, int width, int height)
{
    uint8_t *change = av_packet_new_side_data(pkt, AV_PKT_DATA_PARAM_CHANGE, PARAM_CHANGE_SIZE);

    if (!change)
        return AVERROR(ENOMEM);
    AV_WL32(change,     AV_SIDE_DATA_PARAM_CHANGE_DIMENSIONS);
    AV_WL32(change + 4, width);
    AV_WL32(change + 8, height);
    return 0;
}

static int set_parameters(StillSeries *series, AVStream *st, const AVCodecParameters *par)
{
    const int ret = avcodec_parameters_copy(st->codecpar, par);

    st->sample_aspect_ratio           = par->sample_aspect_ratio;
    ffstream(st)->need_context_update = 1;
    ffstream(st)->holds_stills        = 1;
    series->has_parameters            = ret >= 0;
    series->first_width               = par->width;
    series->first_height              = par->height;
    return ret;
}

static int join_series(StillSeries *series, const StillReader *reader)
{
    const AVCodecParameters *par = reader->par;
    AVStream *st = reader->s->streams[0];
    int is_resized;

    if (av_image_check_size(par->width, par->height, 0, reader->s) < 0 ||
        ff_still_check_size(reader->s, par, reader->pkt->size) < 0)
        return AVERROR_INVALIDDATA;
    if (!series->has_parameters)
        return set_parameters(series, st, par);

    is_resized = par->width != series->first_width || par->height != series->first_height;
    if (par->codec_id != st->codecpar->codec_id || is_resized && !series->format->can_resize) {
        av_log(reader->s, AV_LOG_ERROR, "An image has another codec or size than the first: convert it by itself\n");
        return AVERROR_INVALIDDATA;
    }
    if (is_resized && !series->has_resized)
        av_log(reader->s, AV_LOG_WARNING, "The size changes from %dx%d to %dx%d, which a stream copy into a movie "
               "cannot record\n", series->first_width, series->first_height, par->width, par->height);

    /* Each packet says it from then on, as each may go to another thread or follow a seek. */
    series->has_resized |= is_resized;
    return series->has_resized ? announce_size(reader->pkt, par->width, par->height) : 0;
}

int ff_still_read_next(StillSeries *series, StillReader reader)
{
    int ret;

    if (!(reader.par = avcodec_parameters_alloc()))
        return AVERROR(ENOMEM);
    reader.par->codec_type = AVMEDIA_TYPE_VIDEO;
    ret = series->format->read_image(&reader);
    if (ret >= 0)
        ret = join_series(series, &reader);
    reader.pkt->flags |= AV_PKT_FLAG_KEY;
    avcodec_parameters_free(&reader.par);
    return ret;
}

static int read_image(AVFormatContext *s, AVPacket *pkt, int is_first)
{
    StillDemuxContext *c = s->priv_data;

    return ff_still_read_next(&c->series, (StillReader){ .s = s, .pb = s->pb, .max_pixels = c->max_pixels,
                                                         .is_first = is_first, .pkt = pkt });
}

int ff_still_read_header(AVFormatContext *s, const StillFormat *format)
{
    StillDemuxContext *c = s->priv_data;
    AVStream *st = avformat_new_stream(s, NULL);
    int ret;

    if (!st || !(c->first = av_packet_alloc()))
        return AVERROR(ENOMEM);
    c->series.format = format;
    if ((ret = read_image(s, c->first, 1)) < 0)
        return ret;

    c->second_pos  = avio_tell(s->pb);
    c->is_single   = !format->can_repeat || !bytes_left(&(StillReader){ .pb = s->pb });
    c->is_at_first = 1;

    avpriv_set_pts_info(st, 64, c->framerate.den, c->framerate.num);
    st->avg_frame_rate = st->r_frame_rate = c->framerate;
    st->start_time     = 0;
    if (c->is_single)
        st->duration = 1;
    return 0;
}

static int rewind_images(AVFormatContext *s)
{
    StillDemuxContext *c = s->priv_data;
    const int64_t ret    = c->is_single ? 0 : avio_seek(s->pb, c->second_pos, SEEK_SET);

    c->is_at_first |= ret >= 0;
    return FFMIN(ret, 0);
}

int ff_still_read_packet(AVFormatContext *s, AVPacket *pkt)
{
    StillDemuxContext *c = s->priv_data;
    int ret = 0;

    if (!c->is_at_first)
        ret = c->is_single ? AVERROR_EOF : read_image(s, pkt, 0);
    if (ret == AVERROR_EOF && c->loop)
        ret = rewind_images(s);
    if (ret >= 0 && c->is_at_first) {
        ret = av_packet_ref(pkt, c->first);
        if (ret >= 0 && c->series.has_resized)
            ret = announce_size(pkt, c->series.first_width, c->series.first_height);
    }
    if (ret < 0)
        return ret;

    c->is_at_first = 0;
    pkt->pts       = pkt->dts = c->next_pts++;
    pkt->duration  = 1;
    return 0;
}

int ff_still_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags)
{
    StillDemuxContext *c = s->priv_data;
    AVPacket *skipped;
    int ret = 0;

    timestamp = av_clip64(timestamp, 0, INT_MAX);
    if (c->is_single) {
        if (timestamp && !c->loop && !(flags & AVSEEK_FLAG_BACKWARD))
            return AVERROR_EOF;
        c->next_pts = c->loop ? timestamp : 0;
        return rewind_images(s);
    }

    if (timestamp < c->next_pts) {
        if ((ret = rewind_images(s)) < 0)
            return ret;
        c->next_pts = 0;
    }
    if (!(skipped = av_packet_alloc()))
        return AVERROR(ENOMEM);
    for (; c->next_pts < timestamp && ret >= 0; c->next_pts += ret >= 0) {
        ret = c->is_at_first ? 0 : read_image(s, skipped, 0);
        c->is_at_first = 0;
        av_packet_unref(skipped);
    }
    av_packet_free(&skipped);
    return ret;
}

int ff_still_read_close(AVFormatContext *s)
{
    StillDemuxContext *c = s->priv_data;

    av_packet_free(&c->first);
    return 0;
}

#define OFFSET(x) offsetof(StillDemuxContext, x)
#define FLAGS     AV_OPT_FLAG_DECODING_PARAM
static const AVOption options[] = {
    { "framerate", "images per second", OFFSET(framerate),
      AV_OPT_TYPE_VIDEO_RATE, { .str = "25" }, 0, INT_MAX, FLAGS },
    { "loop", "repeat the input without end", OFFSET(loop),
      AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1, FLAGS },
    { "max_pixels", "largest picture to put together from bands", OFFSET(max_pixels),
      AV_OPT_TYPE_INT64, { .i64 = INT_MAX }, 0, INT_MAX, FLAGS },
    { NULL },
};

const AVClass ff_still_demuxer_class = {
    .class_name = "still image demuxer",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};
