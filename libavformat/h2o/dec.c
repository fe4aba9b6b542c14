/*
 * Access Software H2O demuxer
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

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"

#include "libavformat/demux.h"
#include "libavformat/internal.h"

#include "archive.h"
#include "demux.h"
#include "h2o.h"

#define PIPE_LOOKAHEAD_MS  5000
#define MAX_PIPE_LOOKAHEAD (64 << 20)
#define CD_SECTOR_SIZE     2048

static int h2o_probe(const AVProbeData *p)
{
    if (AV_RL32(p->buf) != H2O_MAGIC)
        return ff_h2o_probe_archive(p);
    /* Claim a file with too large a picture as well, so that the error can name the size. */
    return AV_RL16(p->buf + H2O_HEADER_WIDTH)  <= H2O_MAX_DIMENSION &&
           AV_RL16(p->buf + H2O_HEADER_HEIGHT) <= H2O_MAX_DIMENSION ? AVPROBE_SCORE_MAX
                                                                    : AVPROBE_SCORE_EXTENSION;
}

static int add_video_stream(AVFormatContext *s, int width, int height)
{
    H2ODemuxContext *h = s->priv_data;
    AVStream *st = h->video = avformat_new_stream(s, NULL);
    int ret;

    if (!st)
        return AVERROR(ENOMEM);
    st->codecpar->codec_type = AVMEDIA_TYPE_VIDEO;
    st->codecpar->codec_id   = AV_CODEC_ID_H2O;
    st->codecpar->format     = AV_PIX_FMT_PAL8;
    st->codecpar->width      = width;
    st->codecpar->height     = height;
    avpriv_set_pts_info(st, 64, 1, 1000);
    av_reduce(&st->avg_frame_rate.num, &st->avg_frame_rate.den, 1000, h->frame_ms, INT_MAX);
    st->r_frame_rate = st->codecpar->framerate = st->avg_frame_rate;
    st->start_time   = 0;

    if (h->dialect == H2O_DIALECT_AUTO)
        return 0;
    if ((ret = ff_alloc_extradata(st->codecpar, 1)) >= 0)
        st->codecpar->extradata[0] = h->dialect;
    return ret;
}

static int is_far_enough_in_pipe(const AVFormatContext *s, const H2OCursor *c)
{
    const H2ODemuxContext *h = s->priv_data;
    const int64_t limit_ms = s->max_analyze_duration ? s->max_analyze_duration / 1000 : PIPE_LOOKAHEAD_MS;
    const int audio_is_promised = h->is_compressed || !h->video;

    return c->pos - h->cursor.pos > FFMIN(s->probesize, MAX_PIPE_LOOKAHEAD) ||
           (!audio_is_promised && c->frame * h->frame_ms > limit_ms);
}

/* Looks for audio, which the header does not announce, and counts the frames if the header does not. */
static int look_ahead(AVFormatContext *s)
{
    H2ODemuxContext *h = s->priv_data;
    const int count_frames = !h->nb_frames && h2o_is_seekable(s);
    H2OCursor c = h->cursor;

    while (!h->wav_pos || count_frames) {
        H2OFrame f;
        int ret;

        if (!h2o_is_seekable(s) && is_far_enough_in_pipe(s, &c)) {
            s->ctx_flags |= AVFMTCTX_NOHEADER;
            break;
        }
        ret = ff_h2o_find_frame(&h->window, &c.framing, &f, c.pos, h2o_frames_left(h, &c));
        if (ret == AVERROR_EOF) {
            h->nb_frames = h->nb_frames ? h->nb_frames : c.frame;
            break;
        }
        if (ret >= 0 && !h->wav_pos && f.payloads[H2O_AUDIO].size)
            ret = ff_h2o_add_audio_stream(s, &f, c.frame);
        if (ret < 0)
            return ret;
        c.pos = f.next;
        c.frame++;
    }
    return 0;
}

static void set_durations(H2ODemuxContext *h)
{
    const int64_t ms = h->nb_frames * h->frame_ms;

    if (ms && h->video) {
        h->video->nb_frames = h->nb_frames;
        h->video->duration  = ms;
    }
    if (ms && h->audio && h->audio->duration == AV_NOPTS_VALUE)
        h->audio->duration = FFMAX(h2o_ms_to_samples(h, ms + h->audio_delay * h->frame_ms) - h->audio->start_time, 0);
}

static int64_t find_movie(AVFormatContext *s)
{
    H2ODemuxContext *h = s->priv_data;
    const int64_t file_size = h2o_is_seekable(s) ? avio_size(s->pb) : -1;
    const int64_t pos = avio_tell(s->pb);
    const uint8_t *magic;

    h->window = (H2OWindow) { .pb = s->pb, .start = pos, .end = file_size > 0 ? file_size : INT64_MAX };
    magic = ff_h2o_window_peek(&h->window, pos, 4);
    if (!pos && (!magic || AV_RL32(magic) != H2O_MAGIC))
        return ff_h2o_open_archive(s, &h->window, h->entry);
    if (h->entry >= 0) {
        av_log(s, AV_LOG_ERROR, "-entry is for archives, and this file is a single movie\n");
        return AVERROR(EINVAL);
    }
    return pos;
}

static int read_movie_header(AVFormatContext *s, int64_t pos)
{
    H2ODemuxContext *h = s->priv_data;
    const uint8_t *header = ff_h2o_window_peek(&h->window, pos, H2O_HEADER_SIZE);
    int width, height;

    if (h->window.error)
        return h->window.error;
    if (!header || AV_RL32(header) != H2O_MAGIC) {
        av_log(s, AV_LOG_ERROR, "The header at byte %"PRId64" is cut short or missing\n", pos);
        return AVERROR_INVALIDDATA;
    }
    width            = AV_RL16(header + H2O_HEADER_WIDTH);
    height           = AV_RL16(header + H2O_HEADER_HEIGHT);
    h->nb_frames     = h2o_frame_count(header, h->window.end - pos);
    h->frame_ms      = AV_RL16(header + H2O_HEADER_FRAME_MS);
    h->frame_ms      = h->frame_ms ? h->frame_ms : H2O_DEFAULT_FRAME_MS;
    h->is_compressed = !!AV_RL32(header + H2O_HEADER_COMPRESSED);
    h->cursor.pos    = pos + H2O_HEADER_SIZE;

    if (!width && !height)
        return 0;
    if (!h2o_valid_size(width, height)) {
        av_log(s, AV_LOG_ERROR, "The header's size of %dx%d is outside 1x1 to %dx%d\n",
               width, height, H2O_MAX_DIMENSION, H2O_MAX_DIMENSION);
        return AVERROR_INVALIDDATA;
    }
    return add_video_stream(s, width, height);
}

static int h2o_read_header(AVFormatContext *s)
{
    H2ODemuxContext *h = s->priv_data;
    const int64_t pos = find_movie(s);
    int ret;

    if (pos < 0)
        return pos;
    if ((ret = ff_h2o_window_move(&h->window, pos)) < 0 || (ret = read_movie_header(s, pos)) < 0)
        return ret;
    /* A seek drops the packets that probing read. Later pictures need them, so keep their bytes. */
    if (!h2o_is_seekable(s))
        h->window.retain = h->cursor.pos + 2 * FFMIN(s->probesize, MAX_PIPE_LOOKAHEAD);

    if ((ret = look_ahead(s)) < 0)
        return ret;
    if (!h->video && !h->audio) {
        av_log(s, AV_LOG_ERROR, "The file has neither video nor audio that can be read\n");
        return AVERROR_INVALIDDATA;
    }
    set_durations(h);

    h->wanted_frame = -1;
    h->end_status   = AVERROR_EOF;
    h->next_audio   = av_packet_alloc();
    return h->next_audio ? ff_h2o_add_seek_point(h) : AVERROR(ENOMEM);
}

static void check_ending(AVFormatContext *s)
{
    const H2ODemuxContext *h = s->priv_data;
    const int64_t zeros_from = h->cursor.framing.zeros_from;

    if (h->cursor.frame < h->nb_frames)
        av_log(s, AV_LOG_WARNING, "The file ends after %"PRId64" of the %"PRId64" frames in its header\n",
               h->cursor.frame, h->nb_frames);
    /* Empty frames and then padding are valid, but so much padding suggests unreadable sectors. */
    else if (zeros_from && h->window.end - h->cursor.pos >= CD_SECTOR_SIZE)
        av_log(s, AV_LOG_WARNING, "From byte %"PRId64" on there are only zeros. The last frames may be lost\n",
               zeros_from);
}

static int h2o_read_packet(AVFormatContext *s, AVPacket *pkt)
{
    H2ODemuxContext *h = s->priv_data;
    const int is_preroll = h->cursor.frame <= h->wanted_frame;
    int ret;

    if (ff_h2o_release_preroll(h, pkt))
        return 0;
    if (h->next_audio->data) {
        av_packet_move_ref(pkt, h->next_audio);
        return 0;
    }

    ret = ff_h2o_read_frame(s, pkt, h->next_audio);
    if (ret == AVERROR_EOF && h->preroll.head) {
        ff_h2o_end_preroll(h);
        return FFERROR_REDO;
    }
    if (ret == AVERROR_EOF) {
        check_ending(s);
        FFSWAP(int, ret, h->end_status);
    }
    if (ret >= 0 && is_preroll && pkt->data)
        ret = ff_h2o_hold_preroll(h, pkt);
    return ret < 0 ? ret : pkt->data ? 0 : FFERROR_REDO;
}

static int h2o_read_close(AVFormatContext *s)
{
    H2ODemuxContext *h = s->priv_data;

    av_freep(&h->window.data);
    av_freep(&h->seek_points);
    av_packet_free(&h->next_audio);
    ff_packet_list_free(&h->preroll);
    return 0;
}

#define OFFSET(x) offsetof(H2ODemuxContext, x)
static const AVOption h2o_options[] = {
    { "entry", "index of the movie in an archive (-1 for the first movie)", OFFSET(entry),
        AV_OPT_TYPE_INT, { .i64 = -1 }, -1, UINT16_MAX, AV_OPT_FLAG_DECODING_PARAM },
    { "audio_delay", "frames by which to hold back the audio (WinTex uses 4)", OFFSET(audio_delay),
        AV_OPT_TYPE_INT, { .i64 = 0 }, 0, 1000, AV_OPT_FLAG_DECODING_PARAM },
    H2O_DIALECT_OPTIONS(OFFSET(dialect), AV_OPT_FLAG_DECODING_PARAM),
    { NULL },
};

static const AVClass h2o_demuxer_class = {
    .class_name = "H2O demuxer",
    .item_name  = av_default_item_name,
    .option     = h2o_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFInputFormat ff_h2o_demuxer = {
    .p.name         = "h2o",
    .p.long_name    = NULL_IF_CONFIG_SMALL("Access Software H2O"),
    .p.extensions   = "h2o,ap",
    .p.flags        = AVFMT_NO_BYTE_SEEK | AVFMT_NOBINSEARCH | AVFMT_NOGENSEARCH,
    .p.priv_class   = &h2o_demuxer_class,
    .priv_data_size = sizeof(H2ODemuxContext),
    .flags_internal = FF_INFMT_FLAG_INIT_CLEANUP,
    .read_probe     = h2o_probe,
    .read_header    = h2o_read_header,
    .read_packet    = h2o_read_packet,
    .read_seek      = ff_h2o_read_seek,
    .read_close     = h2o_read_close,
};
