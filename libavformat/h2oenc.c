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

#include "libavcodec/h2o/h2o.h"

#include "avformat.h"
#include "avio_internal.h"
#include "h2o.h"
#include "h2o_queue.h"
#include "h2o_sound.h"
#include "internal.h"
#include "mux.h"

/* How far one stream may get ahead before frames are written without the other */
#define VIDEO_PATIENCE (60 * AV_TIME_BASE)
#define AUDIO_PATIENCE (1 * AV_TIME_BASE)
/* Sound that outlasts the video by no more than this goes into the last frame. */
#define MAX_AUDIO_TAIL (1 * AV_TIME_BASE)
#define MAX_JUMP_HOURS 24
#define MAX_JUMP       (MAX_JUMP_HOURS * INT64_C(3600) * AV_TIME_BASE)
#define MAX_TIME       (INT64_C(1) << 51)

/** Times are in microseconds, like the video's timestamps. */
typedef struct H2OMuxContext {
    AVStream *video, *audio;
    int frame_time;

    AVFifo *pictures;
    H2OSound sound;
    int has_packets;
    int64_t latest_time;
    int64_t video_end;

    int64_t origin;     ///< of the first frame, once that is written
    int64_t nb_frames;
    int64_t header_pos;
    int64_t wav_pos;    ///< 0 until the WAV header is written
} H2OMuxContext;

static int choose_frame_time(AVFormatContext *s, const AVStream *st)
{
    const AVRational rate = st->avg_frame_rate.num > 0 && st->avg_frame_rate.den > 0 ? st->avg_frame_rate
                                                                                     : av_inv_q(st->time_base);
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
    if ((h->frame_time = choose_frame_time(s, st)) < 0)
        return h->frame_time;
    h->video = st;
    avpriv_set_pts_info(st, 64, 1, AV_TIME_BASE);
    /* The filter also checks the picture's size. */
    return ff_stream_add_bitstream_filter(st, "h2o_restart", NULL);
}

static int h2o_init(AVFormatContext *s)
{
    H2OMuxContext *h = s->priv_data;
    int ret = 0;

    h->frame_time = H2O_DEFAULT_FRAME_MS * 1000;
    h->video_end  = -MAX_TIME;
    if (!(h->pictures = h2o_queue_alloc()))
        return AVERROR(ENOMEM);

    for (unsigned i = 0; i < s->nb_streams && ret >= 0; i++) {
        AVStream *st = s->streams[i];

        if (st->codecpar->codec_type == AVMEDIA_TYPE_VIDEO) {
            ret = init_video(s, st);
        } else if (st->codecpar->codec_type == AVMEDIA_TYPE_AUDIO) {
            h->audio = st;
            avpriv_set_pts_info(st, 64, 1, st->codecpar->sample_rate);
            ret = ff_h2o_sound_init(s, &h->sound, st->codecpar);
        } else {
            av_log(s, AV_LOG_ERROR, "Stream %u is neither video nor audio\n", i);
            ret = AVERROR(EINVAL);
        }
    }
    return FFMIN(ret, 0);
}

static int h2o_write_header(AVFormatContext *s)
{
    H2OMuxContext *h = s->priv_data;
    uint8_t header[H2O_HEADER_SIZE] = { 0 };

    AV_WL32(header, H2O_MAGIC);
    AV_WL32(header + H2O_HEADER_WIDTH,      h->video ? h->video->codecpar->width  : 0);
    AV_WL32(header + H2O_HEADER_HEIGHT,     h->video ? h->video->codecpar->height : 0);
    AV_WL16(header + H2O_HEADER_FRAME_MS,   h->frame_time / 1000);
    AV_WL32(header + H2O_HEADER_COMPRESSED, h->sound.is_compressed);
    h->header_pos = avio_tell(s->pb);
    avio_write(s->pb, header, sizeof(header));
    return 0;
}

static void write_wav_header(AVIOContext *pb, const H2OSound *sound, uint64_t length)
{
    ffio_wfourcc(pb, "RIFF");
    avio_wl32(pb, FFMIN(length + H2O_WAV_HEADER_SIZE - 8, H2O_WAV_UNKNOWN_LENGTH));
    ffio_wfourcc(pb, "WAVE");
    ffio_wfourcc(pb, "fmt ");
    avio_wl32(pb, 16);
    avio_wl16(pb, 1);
    avio_wl16(pb, sound->format.channels);
    avio_wl32(pb, sound->sample_rate);
    avio_wl32(pb, (unsigned)sound->sample_rate * sound->sample_size);
    avio_wl16(pb, sound->sample_size);
    avio_wl16(pb, sound->format.depth);
    ffio_wfourcc(pb, "data");
    avio_wl32(pb, FFMIN(length, H2O_WAV_UNKNOWN_LENGTH));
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

static AVPacket *first_sound(const H2OMuxContext *h)
{
    return h->audio ? h2o_queue_first(h->sound.queue) : NULL;
}

/* The file starts with its earliest packet, but sound from before both time 0 and the video is cut off. */
static void choose_origin(H2OMuxContext *h)
{
    const AVPacket *picture = h2o_queue_first(h->pictures), *sound = first_sound(h);

    if (h->nb_frames)
        return;
    h->origin = picture ? picture->pts : MAX_TIME;
    if (sound)
        h->origin = FFMIN(h->origin, FFMAX(av_rescale_q(sound->pts, h->audio->time_base, AV_TIME_BASE_Q), 0));
}

static AVPacket *due_picture(const H2OMuxContext *h)
{
    AVPacket *picture = h2o_queue_first(h->pictures);

    return picture && nearest_frame(h, picture->pts) <= h->nb_frames ? picture : NULL;
}

static int put_frame(AVFormatContext *s, const AVPacket *picture, const AVPacket *sound)
{
    H2OMuxContext *h = s->priv_data;
    const int64_t audio_size = sound ? sound->size + (h->wav_pos ? INT64_C(0) : H2O_WAV_HEADER_SIZE) : 0;
    const int64_t size = (picture ? picture->size - 1 : 0) + (sound ? H2O_SIZE_FIELD + audio_size : 0);
    int flags = sound ? h2o_payload_flag(H2O_AUDIO) : 0;

    if (size > H2O_MAX_FRAME_SIZE) {
        av_log(s, AV_LOG_ERROR, "Frame %"PRId64" needs %"PRId64" bytes, and the format allows %d. "
               "Use a smaller or less noisy picture\n", h->nb_frames, size, H2O_MAX_FRAME_SIZE);
        return AVERROR(EINVAL);
    }
    for (int type = 0; picture && type < H2O_NB_VIDEO_PAYLOADS; type++)
        flags |= picture->data[0] & h2o_payload_flag(type);

    avio_wl24(s->pb, size);
    avio_w8(s->pb, flags);
    if (picture)
        avio_write(s->pb, picture->data + 1, picture->size - 1);
    if (sound) {
        avio_wl32(s->pb, audio_size);
        if (!h->wav_pos) {
            h->wav_pos = avio_tell(s->pb);
            write_wav_header(s->pb, &h->sound, H2O_WAV_UNKNOWN_LENGTH);
        }
        avio_write(s->pb, sound->data, sound->size);
    }
    return s->pb->error;
}

static int write_frame(AVFormatContext *s, int take_all_sound)
{
    H2OMuxContext *h = s->priv_data;
    const AVPacket *picture = due_picture(h);
    int ret;

    if (h->audio &&
        (ret = ff_h2o_sound_cut(s, &h->sound, to_samples(h, frame_start(h, h->nb_frames)),
                                to_samples(h, frame_start(h, h->nb_frames + 1)), take_all_sound)) < 0)
        return ret;
    ret = put_frame(s, picture, h->audio && h->sound.payload->size ? h->sound.payload : NULL);
    if (picture)
        h2o_queue_drop(h->pictures);
    h->nb_frames++;
    return ret;
}

/* A picture also waits for the next one, as the last frame takes the rest of the sound. */
static int is_frame_ready(const H2OMuxContext *h)
{
    const int64_t end = frame_start(h, h->nb_frames + 1), lead = h->latest_time - end;
    const int has_video = av_fifo_can_read(h->pictures) > (h->audio && due_picture(h));

    return (!h->video || has_video || lead > VIDEO_PATIENCE) &&
           (!h->audio || h->sound.queued_until >= to_samples(h, end) || lead > AUDIO_PATIENCE);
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
        ret = h2o_queue_add(h->pictures, pkt);
    } else {
        ret = ff_h2o_sound_add(&h->sound, pkt);
    }

    choose_origin(h);
    while (ret >= 0 && is_frame_ready(h))
        ret = write_frame(s, 0);
    return ret;
}

static int write_last_frames(AVFormatContext *s)
{
    H2OMuxContext *h = s->priv_data;
    const int64_t video_frames = nearest_frame(h, h->video_end);
    int ret = 0;

    while (ret >= 0 && (h2o_queue_first(h->pictures) || h->nb_frames < video_frames || first_sound(h))) {
        const int has_picture = !!due_picture(h);
        const int ends_video  = av_fifo_can_read(h->pictures) == has_picture &&
                                (has_picture ? h->nb_frames + 1 >= video_frames : h->nb_frames + 1 == video_frames);
        const int64_t tail_end = frame_start(h, h->nb_frames + 1) + MAX_AUDIO_TAIL;

        ret = write_frame(s, ends_video && h->audio && h->sound.queued_until <= to_samples(h, tail_end));
    }
    return ret;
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
        write_wav_header(s->pb, &h->sound, h->sound.nb_stored * h->sound.sample_size);
    }
    ret = avio_seek(s->pb, end, SEEK_SET);
    return FFMIN(ret, 0);
}

static int h2o_write_trailer(AVFormatContext *s)
{
    const H2OMuxContext *h = s->priv_data;
    const int ret = write_last_frames(s);

    if (h->video && !h->video->nb_frames)
        av_log(s, AV_LOG_WARNING, "The video is blank, as no picture arrived. "
               "To cut with -c copy, put -ss before -i\n");
    return ret >= 0 && s->pb->seekable & AVIO_SEEKABLE_NORMAL ? fill_in_lengths(s) : ret;
}

static void h2o_deinit(AVFormatContext *s)
{
    H2OMuxContext *h = s->priv_data;

    h2o_queue_free(&h->pictures);
    ff_h2o_sound_free(&h->sound);
}

static int h2o_query_codec(enum AVCodecID id, int std_compliance)
{
    return id == AV_CODEC_ID_H2O || id == AV_CODEC_ID_H2O_DPCM ||
           id == AV_CODEC_ID_PCM_S16LE || id == AV_CODEC_ID_PCM_U8;
}

const FFOutputFormat ff_h2o_muxer = {
    .p.name         = "h2o",
    .p.long_name    = NULL_IF_CONFIG_SMALL("Access Software H2O"),
    .p.extensions   = "h2o",
    .p.video_codec  = AV_CODEC_ID_H2O,
    .p.audio_codec  = AV_CODEC_ID_H2O_DPCM,
    .p.flags        = AVFMT_TS_NEGATIVE,
    .priv_data_size = sizeof(H2OMuxContext),
    .flags_internal = FF_OFMT_FLAG_MAX_ONE_OF_EACH,
    .init           = h2o_init,
    .write_header   = h2o_write_header,
    .write_packet   = h2o_write_packet,
    .write_trailer  = h2o_write_trailer,
    .deinit         = h2o_deinit,
    .query_codec    = h2o_query_codec,
};
