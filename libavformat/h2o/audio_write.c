/*
 * H2O muxer: one audio payload for each frame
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
 * A frame holds one audio payload, so packets are joined, without loss. The file has no audio
 * timestamps, so silence fills a late start and any gap.
 */

#include <string.h>

#include "libavutil/mem.h"

#include "audio_write.h"

/* A shorter jump in the timestamps is taken for jitter. */
#define MIN_GAP_MS 100

int ff_h2o_audio_init(AVFormatContext *s, H2OAudioWriter *w, const AVCodecParameters *par)
{
    const int is_compressed = par->codec_id == AV_CODEC_ID_H2O_DPCM;
    const int is_8_bits = is_compressed ? par->bits_per_coded_sample == 8 : par->codec_id == AV_CODEC_ID_PCM_U8;

    if (!is_compressed && !is_8_bits && par->codec_id != AV_CODEC_ID_PCM_S16LE) {
        av_log(s, AV_LOG_ERROR, "The audio must be h2o_dpcm, pcm_s16le or pcm_u8, not %s\n",
               avcodec_get_name(par->codec_id));
        return AVERROR(EINVAL);
    }
    if (par->ch_layout.nb_channels < 1 || par->ch_layout.nb_channels > H2O_DPCM_MAX_CHANNELS) {
        av_log(s, AV_LOG_ERROR, "The audio must be mono or stereo, not %d channels. Add -ac 2\n",
               par->ch_layout.nb_channels);
        return AVERROR(EINVAL);
    }

    w->format        = (H2OAudioFormat) { par->ch_layout.nb_channels, is_8_bits ? 8 : 16 };
    w->sample_size   = h2o_sample_size(w->format);
    w->sample_rate   = par->sample_rate;
    w->is_compressed = is_compressed;
    w->is_aligning   = 1;
    w->queued_until  = INT64_MIN;
    w->payload       = av_packet_alloc();
    return w->payload ? 0 : AVERROR(ENOMEM);
}

void ff_h2o_audio_free(H2OAudioWriter *w)
{
    ff_packet_list_free(&w->queue);
    av_packet_free(&w->payload);
    av_freep(&w->samples);
}

int ff_h2o_audio_add(H2OAudioWriter *w, AVPacket *pkt)
{
    const char *damage;

    pkt->duration = w->is_compressed ? ff_h2o_dpcm_count(w->format, pkt->data, pkt->size, &damage)
                                         : pkt->size / w->sample_size;
    if (!pkt->duration)
        return 0;
    w->queued_until = pkt->pts + pkt->duration;
    return ff_packet_list_put(&w->queue, pkt, av_packet_ref, 0);
}

static int make_room(AVFormatContext *s, H2OAudioWriter *w, int64_t nb_samples)
{
    const int64_t total = w->nb_samples + nb_samples;
    uint8_t *samples;

    if (total > H2O_DPCM_MAX_SAMPLES / w->format.channels) {
        av_log(s, AV_LOG_ERROR, "A frame cannot hold this much audio. Raise the frame rate with -r\n");
        return AVERROR(EINVAL);
    }
    samples = av_fast_realloc(w->samples, &w->samples_allocated, total * w->sample_size);
    if (!samples)
        return AVERROR(ENOMEM);
    w->samples = samples;
    return 0;
}

/* Appends the last nb_samples of a packet, or silence without one. */
static int append(AVFormatContext *s, H2OAudioWriter *w, const AVPacket *pkt, int64_t nb_samples)
{
    const int ret = make_room(s, w, pkt ? pkt->duration : nb_samples);
    const size_t size = nb_samples * w->sample_size;
    uint8_t *dst;

    if (ret < 0)
        return ret;
    dst = w->samples + w->nb_samples * w->sample_size;
    if (pkt && w->is_compressed)
        ff_h2o_dpcm_decode(dst, pkt->duration, w->format, pkt->data, pkt->size);

    if (pkt)
        memmove(dst, (w->is_compressed ? dst : pkt->data) + pkt->duration * w->sample_size - size, size);
    else
        memset(dst, w->format.depth == 8 ? 0x80 : 0, size);
    w->nb_samples += nb_samples;
    w->pos        += nb_samples;
    w->nb_stored  += nb_samples;
    return 0;
}

static int pack_samples(H2OAudioWriter *w)
{
    const int plain_size = w->nb_samples * w->sample_size;
    AVPacket *payload = w->payload;
    const int ret = av_new_packet(payload, w->is_compressed ? h2o_dpcm_max_size(w->format, w->nb_samples)
                                                                : plain_size);

    if (ret < 0)
        return ret;
    if (w->is_compressed)
        payload->size = ff_h2o_dpcm_encode(payload->data, w->format, w->samples, w->nb_samples);
    else
        memcpy(payload->data, w->samples, plain_size);
    return 0;
}

/* Whether a packet can be the payload as it is. One that was cut for such frames may be a sample short. */
static int fills_frame(const H2OAudioWriter *w, const AVPacket *pkt, int64_t start, int64_t end, int take_all)
{
    if (!w->queue.head->next)
        return 1;
    return !take_all && (w->pos + pkt->duration >= end ||
                         (pkt->duration >= end - start - 1 && start - w->pos < end - start));
}

static void take_whole(H2OAudioWriter *w, AVPacket *pkt)
{
    w->pos       += pkt->duration;
    w->nb_stored += pkt->duration;
    if (!w->is_compressed)
        pkt->size = pkt->duration * w->sample_size;
    av_packet_move_ref(w->payload, pkt);
}

static void drop_first_packet(H2OAudioWriter *w)
{
    AVPacket pkt;

    ff_packet_list_get(&w->queue, &pkt);
    av_packet_unref(&pkt);
}

int ff_h2o_audio_cut(AVFormatContext *s, H2OAudioWriter *w, int64_t start, int64_t end, int take_all)
{
    int ret = 0;

    av_packet_unref(w->payload);
    w->nb_samples = 0;
    if (!w->nb_stored)
        w->pos = start;

    while (ret >= 0 && !w->payload->size && (take_all || w->pos < end) && w->queue.head) {
        AVPacket *pkt = &w->queue.head->pkt;
        const int64_t tolerance = (w->is_aligning ? 1 : MIN_GAP_MS) * (int64_t)w->sample_rate / 1000 + 1;
        const int64_t gap  = pkt->pts - w->pos;
        const int64_t kept = pkt->duration + (w->is_aligning && gap < -tolerance ? gap : 0);

        if (!w->nb_stored && !take_all && gap > tolerance && pkt->pts + tolerance >= end)
            break;
        if (gap > tolerance) {
            w->is_aligning = 1;
            ret = append(s, w, NULL, take_all ? gap : FFMIN(gap, end - w->pos));
            continue;
        }

        if (!w->nb_samples && kept == pkt->duration && fills_frame(w, pkt, start, end, take_all))
            take_whole(w, pkt);
        else if (kept > 0)
            ret = append(s, w, pkt, kept);
        w->is_aligning &= kept <= 0;
        drop_first_packet(w);
    }
    return ret >= 0 && w->nb_samples ? pack_samples(w) : ret;
}
