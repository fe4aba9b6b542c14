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
#include <string.h>

#include "libavutil/channel_layout.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"

#include "libavcodec/h2o/dpcm.h"

#include "avformat.h"
#include "demux.h"
#include "h2o.h"
#include "h2o_archive.h"
#include "h2o_framing.h"
#include "internal.h"
#include "url.h"

#define MAX_PCM_CHANNELS   8
#define PIPE_LOOKAHEAD_MS  5000
#define MAX_PIPE_LOOKAHEAD (64 << 20)
#define SEEK_POINT_MS      1000
/* Keeps every conversion between milliseconds and samples in range. */
#define MAX_SEEK_MS        (INT64_C(1) << 40)

/** A place between two frames, with all that the demuxer needs to go on from there */
typedef struct Cursor {
    int64_t pos;
    int64_t frame;
    int64_t audio_pts;
    int audio_duration;  ///< of the last sound payload, which stands in for a lost one
    int audio_is_broken; ///< some was lost since the last audio packet
    uint8_t split_sample[2 * MAX_PCM_CHANNELS]; ///< the start of a PCM sample that the next payload ends
    int split_size;
    H2OFraming framing;
} Cursor;

typedef struct H2ODemuxContext {
    const AVClass *class;
    int entry;
    int audio_delay;

    H2OWindow window;
    AVStream *video, *audio;
    int64_t nb_frames;
    int frame_ms;
    int is_compressed;
    H2OAudioFormat audio_format;
    int64_t wav_pos;       ///< of the first audio payload; 0 until it is found

    Cursor cursor;
    AVPacket *next_audio;  ///< of the frame whose video was returned last
    int end_status;
    int64_t wanted_frame;  ///< a seek's target; earlier frames only build up the picture
    int64_t wanted_sample;

    Cursor *seek_points;
    int nb_seek_points;
    unsigned seek_points_allocated;
    int64_t frames_seen;   ///< the seek points are complete up to here
} H2ODemuxContext;

static int h2o_probe(const AVProbeData *p)
{
    if (AV_RL32(p->buf) != H2O_MAGIC)
        return ff_h2o_probe_archive(p);
    /* A size past the limit is still claimed, so that the refusal can name it. */
    return AV_RL32(p->buf + H2O_HEADER_WIDTH)  <= H2O_MAX_DIMENSION &&
           AV_RL32(p->buf + H2O_HEADER_HEIGHT) <= H2O_MAX_DIMENSION ? AVPROBE_SCORE_MAX
                                                                    : AVPROBE_SCORE_EXTENSION;
}

static int is_seekable(const AVFormatContext *s)
{
    return s->pb->seekable & AVIO_SEEKABLE_NORMAL;
}

static int64_t ms_to_samples(const H2ODemuxContext *h, int64_t ms)
{
    return av_rescale(FFMIN(ms, MAX_SEEK_MS), h->audio->codecpar->sample_rate, 1000);
}

static int64_t frames_left(const H2ODemuxContext *h, const Cursor *c)
{
    return h->nb_frames ? h->nb_frames - c->frame : -1;
}

static int add_video_stream(AVFormatContext *s, int width, int height)
{
    H2ODemuxContext *h = s->priv_data;
    AVStream *st = h->video = avformat_new_stream(s, NULL);

    if (!st)
        return AVERROR(ENOMEM);
    st->codecpar->codec_type = AVMEDIA_TYPE_VIDEO;
    st->codecpar->codec_id   = AV_CODEC_ID_H2O;
    st->codecpar->format     = AV_PIX_FMT_PAL8;
    st->codecpar->width      = width;
    st->codecpar->height     = height;
    avpriv_set_pts_info(st, 64, 1, 1000);
    av_reduce(&st->avg_frame_rate.num, &st->avg_frame_rate.den, 1000, h->frame_ms, INT_MAX);
    st->r_frame_rate = st->avg_frame_rate;
    st->start_time   = 0;
    return 0;
}

static const char *check_wav_header(const H2ODemuxContext *h, const uint8_t *wav)
{
    const int channels = AV_RL16(wav + H2O_WAV_CHANNELS), depth = AV_RL16(wav + H2O_WAV_DEPTH);

    if (AV_RL32(wav) != MKTAG('R', 'I', 'F', 'F'))
        return "it does not start with RIFF";
    if (channels < 1 || channels > (h->is_compressed ? H2O_DPCM_MAX_CHANNELS : MAX_PCM_CHANNELS))
        return "its number of channels is not supported";
    if (depth != 8 && depth != 16)
        return "its samples have neither 8 nor 16 bits";
    if ((int32_t)AV_RL32(wav + H2O_WAV_RATE) <= 0)
        return "its sample rate is invalid";
    return NULL;
}

static void describe_audio(H2ODemuxContext *h, const uint8_t *wav, int64_t first_frame)
{
    AVCodecParameters *par = h->audio->codecpar;
    const H2OAudioFormat format = { AV_RL16(wav + H2O_WAV_CHANNELS), AV_RL16(wav + H2O_WAV_DEPTH) };
    const int sample_size = format.channels * format.depth / 8;
    const uint32_t length = AV_RL32(wav + H2O_WAV_LENGTH);

    h->audio_format            = format;
    par->codec_type            = AVMEDIA_TYPE_AUDIO;
    par->codec_id              = h->is_compressed  ? AV_CODEC_ID_H2O_DPCM :
                                 format.depth == 8 ? AV_CODEC_ID_PCM_U8 : AV_CODEC_ID_PCM_S16LE;
    par->format                = format.depth == 8 ? AV_SAMPLE_FMT_U8 : AV_SAMPLE_FMT_S16;
    par->sample_rate           = AV_RL32(wav + H2O_WAV_RATE);
    par->bits_per_coded_sample = format.depth;
    par->block_align           = h->is_compressed ? 0 : sample_size;
    av_channel_layout_default(&par->ch_layout, format.channels);

    avpriv_set_pts_info(h->audio, 64, 1, par->sample_rate);
    h->audio->start_time = ms_to_samples(h, (first_frame + h->audio_delay) * h->frame_ms);
    if (length && length != H2O_WAV_UNKNOWN_LENGTH)
        h->audio->duration = length / sample_size;
}

/* A damaged header costs the audio, but not the video. */
static int add_audio_stream(AVFormatContext *s, const H2OFrame *f, int64_t frame_number)
{
    H2ODemuxContext *h = s->priv_data;
    const char *damage = "it is cut short";
    const uint8_t *wav = NULL;

    h->wav_pos = f->payloads[H2O_AUDIO].pos;
    if (f->payloads[H2O_AUDIO].size >= H2O_WAV_HEADER_SIZE)
        wav = ff_h2o_window_peek(&h->window, h->wav_pos, H2O_WAV_HEADER_SIZE);
    if (h->window.error)
        return h->window.error;
    if (!wav || (damage = check_wav_header(h, wav))) {
        av_log(s, AV_LOG_ERROR, "The audio cannot be read. Damaged WAV header at byte %"PRId64": %s\n",
               h->wav_pos, damage);
        return 0;
    }

    if (!(h->audio = avformat_new_stream(s, NULL)))
        return AVERROR(ENOMEM);
    describe_audio(h, wav, frame_number);
    return 0;
}

static int is_far_enough_in_pipe(const AVFormatContext *s, const Cursor *c)
{
    const H2ODemuxContext *h = s->priv_data;
    const int64_t limit_ms = s->max_analyze_duration ? s->max_analyze_duration / 1000 : PIPE_LOOKAHEAD_MS;
    const int audio_is_promised = h->is_compressed || !h->video;

    return c->pos - h->cursor.pos > FFMIN(s->probesize, MAX_PIPE_LOOKAHEAD) ||
           (!audio_is_promised && c->frame * h->frame_ms > limit_ms);
}

/* The header tells neither if there is audio nor, when it was written to a pipe, the length. */
static int look_ahead(AVFormatContext *s)
{
    H2ODemuxContext *h = s->priv_data;
    const int count_frames = !h->nb_frames && is_seekable(s);
    Cursor c = h->cursor;

    while (!h->wav_pos || count_frames) {
        H2OFrame f;
        int ret;

        if (!is_seekable(s) && is_far_enough_in_pipe(s, &c)) {
            s->ctx_flags |= AVFMTCTX_NOHEADER;
            break;
        }
        ret = ff_h2o_find_frame(&h->window, &c.framing, &f, c.pos, frames_left(h, &c));
        if (ret == AVERROR_EOF) {
            h->nb_frames = h->nb_frames ? h->nb_frames : c.frame;
            break;
        }
        if (ret >= 0 && !h->wav_pos && f.payloads[H2O_AUDIO].size)
            ret = add_audio_stream(s, &f, c.frame);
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
        h->audio->duration = FFMAX(ms_to_samples(h, ms + h->audio_delay * h->frame_ms) - h->audio->start_time, 0);
}

static int64_t find_movie(AVFormatContext *s)
{
    H2ODemuxContext *h = s->priv_data;
    const int64_t file_size = is_seekable(s) ? avio_size(s->pb) : -1;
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
    uint32_t width, height;

    if (h->window.error)
        return h->window.error;
    if (!header || AV_RL32(header) != H2O_MAGIC) {
        av_log(s, AV_LOG_ERROR, "The header at byte %"PRId64" is cut short or missing\n", pos);
        return AVERROR_INVALIDDATA;
    }
    width            = AV_RL32(header + H2O_HEADER_WIDTH);
    height           = AV_RL32(header + H2O_HEADER_HEIGHT);
    h->nb_frames     = AV_RL32(header + H2O_HEADER_FRAMES);
    h->frame_ms      = AV_RL16(header + H2O_HEADER_FRAME_MS);
    h->frame_ms      = h->frame_ms ? h->frame_ms : H2O_DEFAULT_FRAME_MS;
    h->is_compressed = !!AV_RL32(header + H2O_HEADER_COMPRESSED);
    h->cursor.pos    = pos + H2O_HEADER_SIZE;

    if (!width && !height)
        return 0;
    if (!h2o_valid_size(width, height)) {
        av_log(s, AV_LOG_ERROR, "The header's size of %"PRIu32"x%"PRIu32" is outside 1x1 to %dx%d\n",
               width, height, H2O_MAX_DIMENSION, H2O_MAX_DIMENSION);
        return AVERROR_INVALIDDATA;
    }
    return add_video_stream(s, width, height);
}

static int add_seek_point(H2ODemuxContext *h)
{
    Cursor *points = av_fast_realloc(h->seek_points, &h->seek_points_allocated,
                                     (h->nb_seek_points + (size_t)1) * sizeof(*points));

    if (!points)
        return AVERROR(ENOMEM);
    points[h->nb_seek_points++] = h->cursor;
    h->seek_points = points;
    return 0;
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
    /* A seek drops the packets that probing read, and no picture can do without them. */
    if (!is_seekable(s))
        h->window.retain = h->cursor.pos + 2 * FFMIN(s->probesize, MAX_PIPE_LOOKAHEAD);

    if ((ret = look_ahead(s)) < 0)
        return ret;
    if (!h->video && !h->audio) {
        av_log(s, AV_LOG_ERROR, "The file has neither video nor audio that can be read\n");
        return AVERROR_INVALIDDATA;
    }
    set_durations(h);

    h->end_status = AVERROR_EOF;
    h->next_audio = av_packet_alloc();
    return h->next_audio ? add_seek_point(h) : AVERROR(ENOMEM);
}

static int is_key_frame(H2ODemuxContext *h, const H2OFrame *f)
{
    const int size = f->payloads[H2O_PALETTE].size;
    const uint8_t *palette;

    if (f->damage || size != H2O_KEY_PALETTE_SIZE || !f->payloads[H2O_CODES].pos || !f->payloads[H2O_BLOCKS].pos)
        return 0;
    palette = ff_h2o_window_peek(&h->window, f->payloads[H2O_PALETTE].pos, size);
    return palette && h2o_is_key_palette(palette, size);
}

static int note_frame(H2ODemuxContext *h, int is_key)
{
    const int64_t frame = h->cursor.frame;

    if (frame < h->frames_seen)
        return 0;
    h->frames_seen = frame + 1;
    if (!h->video)
        is_key = (frame - h->seek_points[h->nb_seek_points - 1].frame) * h->frame_ms >= SEEK_POINT_MS;
    return is_key && frame ? add_seek_point(h) : 0;
}

static int copy_bytes(H2OWindow *w, uint8_t *dst, int64_t pos, int size)
{
    const uint8_t *src = ff_h2o_window_peek(w, pos, size);

    if (!src)
        return w->error ? w->error : AVERROR_INVALIDDATA;
    memcpy(dst, src, size);
    return 0;
}

static int read_video(H2ODemuxContext *h, const H2OFrame *f, AVPacket *pkt, int is_key)
{
    const int64_t start = f->pos + H2O_FRAME_HEADER_SIZE;
    const int64_t end   = f->payloads[H2O_AUDIO].pos ? f->payloads[H2O_AUDIO].pos - H2O_SIZE_FIELD
                                                     : f->payloads_end;
    const int has_payloads = !f->is_lost && !f->picture_is_cut;
    const int size = has_payloads ? end - start : 0;
    const int is_start = !h->cursor.frame;
    int ret;

    if ((ret = av_new_packet(pkt, 1 + size)) < 0 ||
        (size && (ret = copy_bytes(&h->window, pkt->data + 1, start, size)) < 0))
        return ret;

    pkt->data[0]      = has_payloads ? f->flags & ~h2o_payload_flag(H2O_AUDIO) : 0;
    pkt->data[0]     |= is_start ? H2O_PACKET_START : 0;
    pkt->stream_index = h->video->index;
    pkt->pos          = f->pos;
    pkt->pts          = pkt->dts = h->cursor.frame * h->frame_ms;
    pkt->duration     = h->frame_ms;
    if (is_start || is_key)
        pkt->flags |= AV_PKT_FLAG_KEY;
    /* A lost frame repeats the picture to keep time, which at the end of the file is needless. */
    if (h->cursor.frame < h->wanted_frame || (!has_payloads && f->next == h->window.end))
        pkt->flags |= AV_PKT_FLAG_DISCARD;
    if (f->damage || (!h->audio && f->payloads[H2O_AUDIO].pos == h->wav_pos && h->wav_pos))
        pkt->flags |= AV_PKT_FLAG_CORRUPT;
    return 0;
}

static void hold_back_split_sample(Cursor *c, AVPacket *pkt, int sample_size)
{
    c->split_size = pkt->size % sample_size;
    memcpy(c->split_sample, pkt->data + pkt->size - c->split_size, c->split_size);
    av_shrink_packet(pkt, pkt->size - c->split_size);
}

/* Returns the time that the packet takes up, in samples. */
static int measure_audio(H2ODemuxContext *h, AVPacket *pkt)
{
    const char *damage = NULL;

    if (h->is_compressed) {
        pkt->duration = ff_h2o_dpcm_count(h->audio_format, pkt->data, pkt->size, &damage);
    } else {
        pkt->duration = pkt->size / h->audio->codecpar->block_align;
        hold_back_split_sample(&h->cursor, pkt, h->audio->codecpar->block_align);
    }
    if (!damage || !h->cursor.audio_duration)
        h->cursor.audio_duration = pkt->duration;
    return h->cursor.audio_duration;
}

static int read_audio(H2ODemuxContext *h, const H2OFrame *f, AVPacket *pkt)
{
    Cursor *c = &h->cursor;
    const int is_first = f->payloads[H2O_AUDIO].pos == h->wav_pos;
    const int skip = is_first ? H2O_WAV_HEADER_SIZE : 0;
    const int size = f->payloads[H2O_AUDIO].size - skip;
    int ret;

    if (is_first)
        c->audio_pts = h->audio->start_time;
    if (f->is_lost || (f->damage && f->payloads[H2O_AUDIO].pos && !size)) {
        c->audio_pts += c->audio_duration;
        c->split_size = 0;
    }
    c->audio_is_broken |= !!f->damage;
    if (size <= 0)
        return 0;

    if ((ret = av_new_packet(pkt, c->split_size + size)) < 0 ||
        (ret = copy_bytes(&h->window, pkt->data + c->split_size, f->payloads[H2O_AUDIO].pos + skip, size)) < 0) {
        av_packet_unref(pkt);
        return ret;
    }
    memcpy(pkt->data, c->split_sample, c->split_size);
    pkt->stream_index = h->audio->index;
    pkt->pos          = f->pos;
    pkt->pts          = pkt->dts = c->audio_pts;
    pkt->flags        = AV_PKT_FLAG_KEY | (c->audio_is_broken ? AV_PKT_FLAG_CORRUPT : 0);
    c->audio_pts     += measure_audio(h, pkt);

    c->audio_is_broken = 0;
    if (!pkt->size || (pkt->pts < h->wanted_sample && c->audio_pts <= h->wanted_sample))
        av_packet_unref(pkt);
    return 0;
}

static void report_damage(AVFormatContext *s, const H2OFrame *f)
{
    H2ODemuxContext *h = s->priv_data;

    if (f->is_lost)
        av_log(s, AV_LOG_ERROR, "Damaged frame %"PRId64" at byte %"PRId64": %s; skipping %"PRId64" bytes\n",
               h->cursor.frame, f->pos, f->damage, f->next - f->pos);
    else
        av_log(s, AV_LOG_ERROR, "Damaged frame %"PRId64" at byte %"PRId64": %s\n",
               h->cursor.frame, f->pos, f->damage);
    if (f->next == h->window.end)
        h->end_status = AVERROR_INVALIDDATA;
}

/* Fills the packets that the frame has data for. A scan gives none for video, and reports no damage. */
static int read_frame(AVFormatContext *s, AVPacket *video, AVPacket *audio)
{
    H2ODemuxContext *h = s->priv_data;
    H2OFraming framing = h->cursor.framing;
    H2OFrame f;
    int is_key, ret;

    ret = ff_h2o_find_frame(&h->window, &framing, &f, h->cursor.pos, frames_left(h, &h->cursor));
    if (ret < 0)
        return ret;
    is_key = is_key_frame(h, &f);
    if ((ret = note_frame(h, is_key)) < 0)
        return ret;
    if (f.damage && video)
        report_damage(s, &f);

    if (!h->wav_pos && f.payloads[H2O_AUDIO].size && (ret = add_audio_stream(s, &f, h->cursor.frame)) < 0)
        return ret;
    if (h->video && video && (ret = read_video(h, &f, video, is_key)) < 0)
        return ret;
    if (h->audio && (ret = read_audio(h, &f, audio)) < 0)
        return ret;

    h->cursor.framing = framing;
    h->cursor.pos     = f.next;
    h->cursor.frame++;
    return 0;
}

static int h2o_read_packet(AVFormatContext *s, AVPacket *pkt)
{
    H2ODemuxContext *h = s->priv_data;
    int ret;

    if (h->next_audio->data) {
        av_packet_move_ref(pkt, h->next_audio);
        return 0;
    }
    ret = read_frame(s, pkt, h->next_audio);
    if (ret == AVERROR_EOF) {
        if (h->end_status == AVERROR_EOF && h->cursor.frame < h->nb_frames)
            av_log(s, AV_LOG_WARNING, "The file ends after %"PRId64" of the %"PRId64" frames in its header\n",
                   h->cursor.frame, h->nb_frames);
        FFSWAP(int, ret, h->end_status);
    }
    return ret < 0 ? ret : pkt->data ? 0 : FFERROR_REDO;
}

/* The last point from which both the frame and the sample can be reached. */
static const Cursor *find_seek_point(const H2ODemuxContext *h, int64_t frame, int64_t sample)
{
    const Cursor *point = &h->seek_points[h->nb_seek_points - 1];

    while (point > h->seek_points && (point->frame > frame || point->audio_pts > sample))
        point--;
    return point;
}

/* Learn the seek points up to a frame. Returns AVERROR_EOF if the movie ends before it. */
static int scan_to_frame(AVFormatContext *s, int64_t frame)
{
    H2ODemuxContext *h = s->priv_data;
    const Cursor resume = h->cursor;
    AVPacket *audio = av_packet_alloc();
    int ret = audio ? 0 : AVERROR(ENOMEM);

    h->cursor = h->seek_points[h->nb_seek_points - 1];
    while (h->frames_seen <= frame && ret >= 0) {
        ret = ff_check_interrupt(&s->interrupt_callback) ? AVERROR_EXIT : read_frame(s, NULL, audio);
        av_packet_unref(audio);
    }
    av_packet_free(&audio);
    h->cursor = resume;
    return ret;
}

static int h2o_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags)
{
    H2ODemuxContext *h = s->priv_data;
    const int backward = flags & AVSEEK_FLAG_BACKWARD;
    const AVStream *st = s->streams[stream_index];
    const Cursor *point;
    int64_t ms, frame, sample = 0;
    int ret;

    timestamp = av_clip64(timestamp, 0, MAX_SEEK_MS);
    ms    = av_rescale_q_rnd(timestamp, st->time_base, (AVRational) { 1, 1000 },
                             backward ? AV_ROUND_DOWN : AV_ROUND_UP);
    frame = (ms + (backward ? 0 : h->frame_ms - 1)) / h->frame_ms;

    ret = is_seekable(s) ? scan_to_frame(s, frame) : 0;
    if (ret == AVERROR_EOF && (backward || !h->video))
        frame = FFMAX(h->frames_seen - 1, 0);
    else if (ret < 0)
        return ret;

    if (h->audio)
        sample = st == h->audio ? timestamp : INT64_MAX;
    if (h->audio && h->video)
        sample = FFMIN(sample, ms_to_samples(h, frame * h->frame_ms));

    point = find_seek_point(h, frame, sample);
    if ((ret = ff_h2o_window_move(&h->window, point->pos)) < 0)
        return ret;
    av_packet_unref(h->next_audio);
    h->cursor        = *point;
    h->wanted_frame  = frame;
    h->wanted_sample = sample;
    h->end_status    = AVERROR_EOF;
    return 0;
}

static int h2o_read_close(AVFormatContext *s)
{
    H2ODemuxContext *h = s->priv_data;

    av_freep(&h->window.data);
    av_freep(&h->seek_points);
    av_packet_free(&h->next_audio);
    return 0;
}

#define OFFSET(x) offsetof(H2ODemuxContext, x)
static const AVOption h2o_options[] = {
    { "entry", "index of the movie in an archive (-1 for the first movie)", OFFSET(entry),
        AV_OPT_TYPE_INT, { .i64 = -1 }, -1, UINT16_MAX, AV_OPT_FLAG_DECODING_PARAM },
    { "audio_delay", "frames by which to hold back the sound (WinTex uses 4)", OFFSET(audio_delay),
        AV_OPT_TYPE_INT, { .i64 = 0 }, 0, 1000, AV_OPT_FLAG_DECODING_PARAM },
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
    .read_seek      = h2o_read_seek,
    .read_close     = h2o_read_close,
};
