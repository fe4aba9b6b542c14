/*
 * Access Software H2O muxer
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

/**
 * @file
 * Frames last a whole number of milliseconds, rounded down from the video's. Each picture goes into
 * the frame nearest its timestamp, and a frame that gets none repeats the picture before it.
 */

#include <inttypes.h>

#include "libavutil/opt.h"

#include "libavcodec/h2o/packet.h"

#include "libavformat/avformat.h"
#include "libavformat/avio_internal.h"
#include "libavformat/internal.h"
#include "libavformat/mux.h"

#include "audio_write.h"
#include "h2o.h"
#include "wav.h"

/* How far one stream may get ahead before frames are written without the other */
#define VIDEO_PATIENCE (60 * AV_TIME_BASE)
#define AUDIO_PATIENCE (1 * AV_TIME_BASE)
/* Audio that outlasts the video by no more than this is spread over this much of the last frames, if it fits. */
#define MAX_AUDIO_TAIL (1 * AV_TIME_BASE)
/* Pictures that wait longer than a frame and this are seen to be out of step. */
#define MAX_DELAY      (AV_TIME_BASE / 10)
#define MAX_JUMP_HOURS 24
#define MAX_JUMP       (MAX_JUMP_HOURS * INT64_C(3600) * AV_TIME_BASE)
#define MAX_TIME       (INT64_C(1) << 51)

/* WinTex starts the audio only after this many frames, and reads past the end of the last payload. */
#define WINTEX_AUDIO_FRAMES 4
#define WINTEX_SPARE_BYTES  16
#define WINTEX_MAX_FRAMES   UINT16_MAX

/** Times are in microseconds, like the video's timestamps. */
typedef struct H2OMuxContext {
    const AVClass *class;
    int entry;

    AVStream *video, *audio;
    int frame_time;     ///< 0 until the pictures have told it, if the stream states no rate

    PacketList pictures;
    H2OAudioWriter writer;
    int has_packets;
    int64_t latest_time;
    int64_t video_end;
    int warned_of_delay;

    /* A frame is written only when the next one is made, as the last gets spare bytes. */
    int has_frame;
    AVPacket *picture;  ///< of that frame; its audio is the writer's payload

    int64_t origin;     ///< of the first frame, once that is written
    int64_t nb_frames;
    int64_t min_frames;
    int64_t header_pos;
    int64_t wav_pos;    ///< 0 until the WAV header is written
} H2OMuxContext;

static int is_rate(AVRational rate)
{
    return rate.num > 0 && rate.den > 0;
}

/* A time base that is finer than a millisecond is only a clock, and says nothing of the frames. */
static AVRational stated_rate(const AVStream *st)
{
    if (is_rate(st->avg_frame_rate))
        return st->avg_frame_rate;
    if (is_rate(st->codecpar->framerate))
        return st->codecpar->framerate;
    return av_cmp_q(st->time_base, (AVRational){ 1, 1000 }) >= 0 ? av_inv_q(st->time_base) : (AVRational){ 0, 1 };
}

static int choose_frame_time(AVFormatContext *s, AVRational rate)
{
    int64_t ms = av_rescale_rnd(1000, rate.den, rate.num, AV_ROUND_DOWN);

    if (ms < 1) {
        av_log(s, AV_LOG_ERROR, "A rate of %d/%d frames a second is above the format's 1000. "
               "Set one with -r, or leave the video out with -vn\n", rate.num, rate.den);
        return AVERROR(EINVAL);
    }
    ms /= (ms + UINT16_MAX - 1) / UINT16_MAX;
    if (ms * rate.num != INT64_C(1000) * rate.den)
        av_log(s, AV_LOG_INFO, "Frames last whole milliseconds: writing %"PRId64" ms, "
               "and repeating a picture now and then to keep time\n", ms);
    return ms * 1000;
}

static int init_video(AVFormatContext *s, AVStream *st)
{
    H2OMuxContext *h = s->priv_data;
    const AVCodecParameters *par = st->codecpar;

    if (par->codec_id != AV_CODEC_ID_H2O) {
        av_log(s, AV_LOG_ERROR, "The video must be h2o, not %s\n", avcodec_get_name(par->codec_id));
        return AVERROR(EINVAL);
    }
    if ((h->frame_time = is_rate(stated_rate(st)) ? choose_frame_time(s, stated_rate(st)) : 0) < 0)
        return h->frame_time;
    h->video = st;
    avpriv_set_pts_info(st, 64, 1, AV_TIME_BASE);
    /* The filter also checks the picture's size. */
    return ff_stream_add_bitstream_filter(st, "h2o_restart", NULL);
}

/* Divides the frames until each one's audio fits WinTex's buffer, evenly if a small divisor allows. */
static void shorten_frames(AVFormatContext *s)
{
    H2OMuxContext *h = s->priv_data;
    const int ms     = h->frame_time / 1000;
    const int max_ms = av_clip64((h->writer.max_samples - INT64_C(1)) * 1000 / h->writer.sample_rate, 1, ms);
    const int fewest = (ms + max_ms - 1) / max_ms;
    int parts = fewest;

    while (ms % parts && parts <= 2 * fewest)
        parts++;
    parts = ms % parts ? fewest : parts;
    if (parts > 1 && h->video)
        av_log(s, AV_LOG_INFO, "WinTex cannot hold %d ms of this audio: writing frames of %d ms, "
               "and repeating pictures to keep time\n", ms, ms / parts);
    h->frame_time = ms / parts * 1000;
}

static int h2o_init(AVFormatContext *s)
{
    H2OMuxContext *h = s->priv_data;
    int ret = 0;

    if (h->entry >= 0 || (s->url && av_match_ext(s->url, "ap"))) {
        av_log(s, AV_LOG_ERROR, "Archives (.AP) cannot be written, nor an entry replaced. Write a .h2o file. "
               "If the output was an archive, opening it has emptied it: restore it from a copy\n");
        return AVERROR_PATCHWELCOME;
    }
    h->frame_time = H2O_DEFAULT_FRAME_MS * 1000;
    h->video_end  = -MAX_TIME;
    if (!(h->picture = av_packet_alloc()))
        return AVERROR(ENOMEM);

    for (unsigned i = 0; i < s->nb_streams && ret >= 0; i++) {
        AVStream *st = s->streams[i];

        if (st->codecpar->codec_type == AVMEDIA_TYPE_VIDEO) {
            ret = init_video(s, st);
        } else if (st->codecpar->codec_type == AVMEDIA_TYPE_AUDIO) {
            h->audio = st;
            avpriv_set_pts_info(st, 64, 1, st->codecpar->sample_rate);
            ret = ff_h2o_audio_init(s, &h->writer, st->codecpar);
        } else {
            av_log(s, AV_LOG_ERROR, "Stream %u is neither video nor audio\n", i);
            ret = AVERROR(EINVAL);
        }
    }
    if (ret >= 0 && h->audio && h->frame_time)
        shorten_frames(s);
    return FFMIN(ret, 0);
}

static int h2o_write_header(AVFormatContext *s)
{
    H2OMuxContext *h = s->priv_data;
    uint8_t header[H2O_HEADER_SIZE] = { 0 };

    if (!h->frame_time)
        return 0;
    AV_WL32(header, H2O_MAGIC);
    AV_WL32(header + H2O_HEADER_WIDTH,      h->video ? h->video->codecpar->width  : 0);
    AV_WL32(header + H2O_HEADER_HEIGHT,     h->video ? h->video->codecpar->height : 0);
    AV_WL16(header + H2O_HEADER_FRAME_MS,   h->frame_time / 1000);
    AV_WL32(header + H2O_HEADER_COMPRESSED, h->writer.is_compressed);
    h->header_pos = avio_tell(s->pb);
    avio_write(s->pb, header, sizeof(header));
    return 0;
}

static void write_wav_header(AVFormatContext *s, uint64_t length)
{
    const H2OMuxContext *h = s->priv_data;
    const H2OWavHeader wav = { .format = h->writer.format, .sample_rate = h->writer.sample_rate, .length = length };

    ff_h2o_write_wav_header(s->pb, &wav);
}

static int64_t frame_start(const H2OMuxContext *h, int64_t frame)
{
    return h->origin + frame * h->frame_time;
}

static int64_t nearest_frame(const H2OMuxContext *h, int64_t time)
{
    return av_rescale(time - h->origin, 1, h->frame_time);
}

static int64_t to_samples(const H2OMuxContext *h, int64_t time)
{
    return av_rescale_q(time, AV_TIME_BASE_Q, h->audio->time_base);
}

/* The sample at which a frame starts */
static int64_t frame_sample(const H2OMuxContext *h, int64_t frame)
{
    return h->audio ? to_samples(h, frame_start(h, frame)) : 0;
}

static AVPacket *first_packet(const PacketList *list)
{
    return list->head ? &list->head->pkt : NULL;
}

/* The file starts with its earliest packet, but audio from before both time 0 and the video is cut off. */
static void choose_origin(H2OMuxContext *h)
{
    const AVPacket *picture = first_packet(&h->pictures), *audio = first_packet(&h->writer.queue);

    if (h->nb_frames)
        return;
    h->origin = picture ? picture->pts : MAX_TIME;
    if (audio)
        h->origin = FFMIN(h->origin, FFMAX(av_rescale_q(audio->pts, h->audio->time_base, AV_TIME_BASE_Q), 0));
}

static AVPacket *due_picture(const H2OMuxContext *h)
{
    AVPacket *picture = first_packet(&h->pictures);

    return picture && nearest_frame(h, picture->pts) <= h->nb_frames ? picture : NULL;
}

/* The part of a video packet that goes into the file. */
static H2OPayload stored_payloads(const AVPacket *picture)
{
    int skip = 1;

    if (!picture->size)
        return (H2OPayload) { 0 };
    if (picture->data[0] & H2O_PACKET_STATE && picture->size >= skip + H2O_SIZE_FIELD)
        skip = FFMIN(skip + H2O_SIZE_FIELD + (int64_t)AV_RL32(picture->data + skip), picture->size);
    return (H2OPayload) { picture->data + skip, picture->size - skip };
}

static int write_frame(AVFormatContext *s, int spare_bytes)
{
    H2OMuxContext *h = s->priv_data;
    const H2OPayload video   = stored_payloads(h->picture);
    const AVPacket *audio    = h->audio && h->writer.payload->size ? h->writer.payload : NULL;
    const int64_t audio_size = audio ? audio->size + (h->wav_pos ? INT64_C(0) : H2O_WAV_HEADER_SIZE) : 0;
    const int64_t size       = video.size + (audio ? H2O_SIZE_FIELD + audio_size : 0);
    int flags = audio ? h2o_payload_flag(H2O_AUDIO) : 0;

    h->has_frame = 0;
    if (size > H2O_MAX_FRAME_SIZE) {
        av_log(s, AV_LOG_ERROR, "Frame %"PRId64" needs %"PRId64" bytes, and the format allows %d. "
               "Use a smaller or less noisy picture\n", h->nb_frames - 1, size, H2O_MAX_FRAME_SIZE);
        return AVERROR(EINVAL);
    }
    for (int type = 0; video.data && type < H2O_NB_VIDEO_PAYLOADS; type++)
        flags |= h->picture->data[0] & h2o_payload_flag(type);
    spare_bytes = FFMIN(spare_bytes, H2O_MAX_FRAME_SIZE - size);

    avio_wl24(s->pb, size + spare_bytes);
    avio_w8(s->pb, flags);
    avio_write(s->pb, video.data, video.size);
    if (audio) {
        avio_wl32(s->pb, audio_size);
        if (!h->wav_pos) {
            h->wav_pos = avio_tell(s->pb);
            write_wav_header(s, H2O_WAV_UNKNOWN_LENGTH);
        }
        avio_write(s->pb, audio->data, audio->size);
    }
    ffio_fill(s->pb, 0, spare_bytes);
    return s->pb->error;
}

static void check_delay(AVFormatContext *s)
{
    H2OMuxContext *h = s->priv_data;

    if (h->warned_of_delay || frame_start(h, h->nb_frames - 1) - h->picture->pts <= MAX_DELAY)
        return;
    av_log(s, AV_LOG_WARNING, "Pictures come faster than one in %d ms, and are delayed. "
           "Use -fps_mode cfr, or a higher rate\n", h->frame_time / 1000);
    h->warned_of_delay = 1;
}

/* Gathers the next frame, with the audio up to a sample. */
static int make_frame(AVFormatContext *s, int64_t audio_end)
{
    H2OMuxContext *h = s->priv_data;
    int ret;

    if (h->has_frame && (ret = write_frame(s, 0)) < 0)
        return ret;
    if (h->audio && (ret = ff_h2o_audio_cut(&h->writer, frame_sample(h, h->nb_frames), audio_end)) < 0)
        return ret;
    if (h->writer.nb_stored && !h->min_frames)
        h->min_frames = h->nb_frames + WINTEX_AUDIO_FRAMES;

    av_packet_unref(h->picture);
    if (due_picture(h)) {
        ff_packet_list_get(&h->pictures, h->picture);
        check_delay(s);
    }
    h->has_frame = 1;
    h->nb_frames++;
    return 0;
}

/* With audio, the last pictures are held back, in case their frames have to take its tail. */
static int is_video_ready(const H2OMuxContext *h, int64_t end)
{
    if (!h->video || h->latest_time - end > VIDEO_PATIENCE)
        return 1;
    return h->pictures.tail && (!h->audio || h->pictures.tail->pkt.pts >= end + MAX_AUDIO_TAIL);
}

static int is_audio_ready(const H2OMuxContext *h, int64_t end)
{
    return !h->audio || h->writer.queued_until >= to_samples(h, end) || h->latest_time - end > AUDIO_PATIENCE;
}

static int is_frame_ready(const H2OMuxContext *h)
{
    const int64_t end = frame_start(h, h->nb_frames + 1);

    return is_video_ready(h, end) && is_audio_ready(h, end);
}

static int check_time(AVFormatContext *s, int64_t time, int64_t duration)
{
    H2OMuxContext *h = s->priv_data;

    if (time < -MAX_TIME || time > MAX_TIME || duration > MAX_JUMP ||
        (h->has_packets && FFABS(time - h->latest_time) > MAX_JUMP)) {
        av_log(s, AV_LOG_ERROR, "A timestamp is missing, or jumps by more than %d hours\n", MAX_JUMP_HOURS);
        return AVERROR(EINVAL);
    }
    h->latest_time = h->has_packets ? FFMAX(h->latest_time, time) : time;
    h->has_packets = 1;
    return 0;
}

/* The first picture's duration, or else the time to the second, or 0 if neither is known yet. */
static int64_t first_duration(const H2OMuxContext *h)
{
    const PacketListEntry *first = h->pictures.head;

    if (first && first->pkt.duration > 0)
        return first->pkt.duration;
    return first && first->next ? FFMAX(first->next->pkt.pts - first->pkt.pts, 1) : 0;
}

/* For a stream that states no rate, the header has waited for this. */
static int start_late(AVFormatContext *s, int64_t duration)
{
    H2OMuxContext *h = s->priv_data;
    AVRational rate;
    int ret;

    /* A clock of 90 kHz may fall short of a whole millisecond by its rounding. */
    av_reduce(&rate.num, &rate.den, AV_TIME_BASE, duration % 1000 > 980 ? duration - duration % 1000 + 1000 : duration,
              INT_MAX);
    if ((ret = choose_frame_time(s, rate)) < 0)
        return ret;
    h->frame_time = ret;
    if (h->audio)
        shorten_frames(s);
    return h2o_write_header(s);
}

static int h2o_write_packet(AVFormatContext *s, AVPacket *pkt)
{
    H2OMuxContext *h = s->priv_data;
    const AVStream *st = s->streams[pkt->stream_index];
    int ret;

    if (!pkt->size)
        return 0;
    if ((ret = check_time(s, av_rescale_q(pkt->pts, st->time_base, AV_TIME_BASE_Q),
                          st == h->video ? pkt->duration : 0)) < 0)
        return ret;
    if (st == h->video) {
        h->video_end = pkt->pts + pkt->duration;
        ret = ff_packet_list_put(&h->pictures, pkt, av_packet_ref, 0);
    } else {
        ret = ff_h2o_audio_add(&h->writer, pkt);
    }

    choose_origin(h);
    if (ret >= 0 && !h->frame_time && first_duration(h))
        ret = start_late(s, first_duration(h));
    while (ret >= 0 && h->frame_time && is_frame_ready(h))
        ret = make_frame(s, frame_sample(h, h->nb_frames + 1));
    return ret;
}

/* How far the next frame's audio must go so that a short tail fits into the frames that the video has left. */
static int64_t spread_audio(const H2OMuxContext *h, int64_t video_frames)
{
    const H2OAudioWriter *w   = &h->writer;
    const int64_t frames_left = video_frames - h->nb_frames;
    const int64_t usual_end   = frame_sample(h, h->nb_frames + 1);
    int64_t start, end;

    if (!w->queue.head || frames_left < 1)
        return usual_end;
    start = w->nb_stored ? w->pos : frame_sample(h, h->nb_frames);
    end   = ff_h2o_audio_end(w);
    if (end > to_samples(h, frame_start(h, video_frames) + MAX_AUDIO_TAIL) ||
        end - start > frames_left * w->max_samples)
        return usual_end;
    if (frames_left == 1)
        return start + w->max_samples;
    return FFMAX(usual_end, end - (frames_left - 1) * w->max_samples);
}

static int write_last_frames(AVFormatContext *s)
{
    H2OMuxContext *h = s->priv_data;
    int64_t video_frames = nearest_frame(h, h->video_end);
    int ret = 0;

    if (h->pictures.tail)
        video_frames = FFMAX(video_frames, nearest_frame(h, h->pictures.tail->pkt.pts) + 1);
    while (ret >= 0 && (h->pictures.head || h->writer.queue.head ||
                        h->nb_frames < FFMAX(video_frames, h->min_frames)))
        ret = make_frame(s, spread_audio(h, video_frames));
    return ret >= 0 && h->has_frame ? write_frame(s, WINTEX_SPARE_BYTES) : ret;
}

static int fill_in_lengths(AVFormatContext *s)
{
    H2OMuxContext *h = s->priv_data;
    const int64_t end = avio_tell(s->pb);
    int64_t ret;

    if ((ret = avio_seek(s->pb, h->header_pos + H2O_HEADER_FRAMES, SEEK_SET)) < 0)
        return ret;
    avio_wl32(s->pb, h->nb_frames <= UINT32_MAX ? h->nb_frames : 0);
    if (h->wav_pos) {
        if ((ret = avio_seek(s->pb, h->wav_pos, SEEK_SET)) < 0)
            return ret;
        write_wav_header(s, h->writer.nb_stored * h->writer.sample_size);
    }
    ret = avio_seek(s->pb, end, SEEK_SET);
    return FFMIN(ret, 0);
}

static int h2o_write_trailer(AVFormatContext *s)
{
    const H2OMuxContext *h = s->priv_data;
    int ret = h->frame_time ? 0 : start_late(s, H2O_DEFAULT_FRAME_MS * INT64_C(1000));

    if (ret >= 0)
        ret = write_last_frames(s);
    if (h->video && !h->video->nb_frames)
        av_log(s, AV_LOG_WARNING, "The video is blank, as no picture arrived. "
               "To cut with -c copy, put -ss before -i\n");
    if (h->nb_frames > WINTEX_MAX_FRAMES)
        av_log(s, AV_LOG_WARNING, "WinTex cannot count more than %d frames, and this file has %"PRId64". "
               "For WinTex, use a lower frame rate or split the file\n", WINTEX_MAX_FRAMES, h->nb_frames);
    return ret >= 0 && s->pb->seekable & AVIO_SEEKABLE_NORMAL ? fill_in_lengths(s) : ret;
}

static void h2o_deinit(AVFormatContext *s)
{
    H2OMuxContext *h = s->priv_data;

    ff_packet_list_free(&h->pictures);
    av_packet_free(&h->picture);
    ff_h2o_audio_free(&h->writer);
}

static int h2o_query_codec(enum AVCodecID id, int std_compliance)
{
    return id == AV_CODEC_ID_H2O || id == AV_CODEC_ID_H2O_DPCM ||
           id == AV_CODEC_ID_PCM_S16LE || id == AV_CODEC_ID_PCM_U8;
}

/* Without an option of this name, ffmpeg would pass over the demuxer's in silence. */
static const AVOption options[] = {
    { "entry", "refused, as archives cannot be written", offsetof(H2OMuxContext, entry), AV_OPT_TYPE_INT,
      { .i64 = -1 }, -1, INT_MAX, AV_OPT_FLAG_ENCODING_PARAM },
    { NULL },
};

static const AVClass h2o_muxer_class = {
    .class_name = "H2O muxer",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFOutputFormat ff_h2o_muxer = {
    .p.name         = "h2o",
    .p.long_name    = NULL_IF_CONFIG_SMALL("Access Software H2O"),
    .p.extensions   = "h2o",
    .p.video_codec  = AV_CODEC_ID_H2O,
    .p.audio_codec  = AV_CODEC_ID_H2O_DPCM,
    .p.flags        = AVFMT_TS_NEGATIVE,
    .p.priv_class   = &h2o_muxer_class,
    .priv_data_size = sizeof(H2OMuxContext),
    .flags_internal = FF_OFMT_FLAG_MAX_ONE_OF_EACH,
    .init           = h2o_init,
    .write_header   = h2o_write_header,
    .write_packet   = h2o_write_packet,
    .write_trailer  = h2o_write_trailer,
    .deinit         = h2o_deinit,
    .query_codec    = h2o_query_codec,
};
