/*
 * Access Software H2O demuxer: audio packets and their timing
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
 * Payloads carry no time, so a packet's timestamp is the number of samples before it.
 */

#include <inttypes.h>
#include <string.h>

#include "libavutil/channel_layout.h"
#include "libavutil/mem.h"

#include "libavformat/internal.h"

#include "demux.h"

static void describe_audio(H2ODemuxContext *h, const H2OWavHeader *wav, int64_t first_frame)
{
    AVCodecParameters *par = h->audio->codecpar;
    const H2OAudioFormat format = wav->format;
    const int sample_size = h2o_sample_size(format);

    h->audio_format            = format;
    par->codec_type            = AVMEDIA_TYPE_AUDIO;
    par->codec_id              = h->is_compressed  ? AV_CODEC_ID_H2O_DPCM :
                                 format.depth == 8 ? AV_CODEC_ID_PCM_U8 : AV_CODEC_ID_PCM_S16LE;
    par->format                = format.depth == 8 ? AV_SAMPLE_FMT_U8 : AV_SAMPLE_FMT_S16;
    par->sample_rate           = wav->sample_rate;
    par->bits_per_coded_sample = format.depth;
    par->block_align           = h->is_compressed ? 0 : sample_size;
    av_channel_layout_default(&par->ch_layout, format.channels);

    avpriv_set_pts_info(h->audio, 64, 1, par->sample_rate);
    h->audio->start_time = h2o_ms_to_samples(h, (first_frame + h->audio_delay) * h->frame_ms);
    if (wav->length && wav->length != H2O_WAV_UNKNOWN_LENGTH)
        h->audio->duration = wav->length / sample_size;
}

int ff_h2o_add_audio_stream(AVFormatContext *s, const H2OFrame *f, int64_t frame_number)
{
    H2ODemuxContext *h = s->priv_data;
    const char *damage = "it is cut short";
    const uint8_t *data = NULL;
    H2OWavHeader wav;

    h->wav_pos = f->payloads[H2O_AUDIO].pos;
    if (f->payloads[H2O_AUDIO].size >= H2O_WAV_HEADER_SIZE)
        data = ff_h2o_window_peek(&h->window, h->wav_pos, H2O_WAV_HEADER_SIZE);
    if (h->window.error)
        return h->window.error;
    if (!data || (damage = ff_h2o_parse_wav_header(&wav, data, h->is_compressed))) {
        av_log(s, AV_LOG_ERROR, "The audio cannot be read. Damaged WAV header at byte %"PRId64": %s\n",
               h->wav_pos, damage);
        return 0;
    }

    if (!(h->audio = avformat_new_stream(s, NULL)))
        return AVERROR(ENOMEM);
    describe_audio(h, &wav, frame_number);
    return 0;
}

static void hold_back_split_sample(H2OCursor *c, AVPacket *pkt, int sample_size)
{
    c->split_size = pkt->size % sample_size;
    memcpy(c->split_sample, pkt->data + pkt->size - c->split_size, c->split_size);
    av_shrink_packet(pkt, pkt->size - c->split_size);
}

/* Returns the time that the packet takes up, in samples. */
static int measure_audio(H2ODemuxContext *h, AVPacket *pkt, const char **damage)
{
    if (h->is_compressed) {
        pkt->duration = ff_h2o_dpcm_count(h->audio_format, pkt->data, pkt->size, damage);
    } else {
        pkt->duration = pkt->size / h->audio->codecpar->block_align;
        hold_back_split_sample(&h->cursor, pkt, h->audio->codecpar->block_align);
    }
    if (!*damage || !h->cursor.audio_duration)
        h->cursor.audio_duration = pkt->duration;
    return h->cursor.audio_duration;
}

/* After a seek the audio starts exactly at the target, so that a stream copy stays in step. */
static int trim_start(const H2ODemuxContext *h, AVPacket *pkt, int count)
{
    const H2OAudioFormat format = h->audio_format;
    const int sample_size = h2o_sample_size(format), kept = pkt->duration - count;

    if (h->is_compressed) {
        uint8_t *samples = av_malloc_array(pkt->duration, sample_size);
        int ret = samples ? 0 : AVERROR(ENOMEM);

        if (samples) {
            ff_h2o_dpcm_decode(samples, pkt->duration, format, pkt->data, pkt->size);
            ret = av_grow_packet(pkt, h2o_dpcm_max_size(format, kept));
        }
        if (ret >= 0)
            av_shrink_packet(pkt, ff_h2o_dpcm_encode(pkt->data, format, samples + (size_t)count * sample_size, kept));
        av_free(samples);
        if (ret < 0)
            return ret;
    } else {
        memmove(pkt->data, pkt->data + (size_t)count * sample_size, (size_t)kept * sample_size);
        av_shrink_packet(pkt, kept * sample_size);
    }
    pkt->pts      = pkt->dts = h->wanted_sample;
    pkt->duration = kept;
    return 0;
}

static int repeats_wav_header(H2ODemuxContext *h, const H2OFrame *f)
{
    const uint8_t *data;

    if (f->payloads[H2O_AUDIO].size < H2O_WAV_HEADER_SIZE)
        return 0;
    data = ff_h2o_window_peek(&h->window, f->payloads[H2O_AUDIO].pos, H2O_WAV_HEADER_SIZE);
    return data && h2o_is_wav_header(data);
}

int ff_h2o_read_audio(AVFormatContext *s, const H2OFrame *f, AVPacket *pkt)
{
    H2ODemuxContext *h = s->priv_data;
    H2OCursor *c = &h->cursor;
    const int is_first = f->payloads[H2O_AUDIO].pos == h->wav_pos;
    const int skip = is_first || repeats_wav_header(h, f) ? H2O_WAV_HEADER_SIZE : 0;
    const int size = f->payloads[H2O_AUDIO].size - skip;
    const char *damage = NULL;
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
        (ret = ff_h2o_window_copy(&h->window, pkt->data + c->split_size,
                                  f->payloads[H2O_AUDIO].pos + skip, size)) < 0) {
        av_packet_unref(pkt);
        return ret;
    }
    memcpy(pkt->data, c->split_sample, c->split_size);
    pkt->stream_index = h->audio->index;
    pkt->pos          = f->pos;
    pkt->pts          = pkt->dts = c->audio_pts;
    pkt->flags        = AV_PKT_FLAG_KEY | (c->audio_is_broken ? AV_PKT_FLAG_CORRUPT : 0);
    c->audio_pts     += measure_audio(h, pkt, &damage);

    c->audio_is_broken = 0;
    if (!pkt->size || (pkt->pts < h->wanted_sample && c->audio_pts <= h->wanted_sample)) {
        av_packet_unref(pkt);
    } else if (damage && !pkt->duration) {
        /* The decoder will have no frame on which to flag this. */
        av_log(s, AV_LOG_ERROR, "Damaged audio at byte %"PRId64": %s\n", f->pos, damage);
        pkt->flags |= AV_PKT_FLAG_CORRUPT;
    } else if (!damage && pkt->pts < h->wanted_sample &&
               (ret = trim_start(h, pkt, h->wanted_sample - pkt->pts)) < 0) {
        av_packet_unref(pkt);
        return ret;
    }
    return 0;
}
