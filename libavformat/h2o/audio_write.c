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
 * A frame holds one audio payload, so packets are joined and split, without loss. The file has no audio
 * timestamps, so silence fills a late start and any gap.
 */

#include <string.h>

#include "libavutil/mem.h"

#include "libavcodec/h2o/h2o.h"

#include "audio_write.h"
#include "wav.h"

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

    /* WinTex may count the WAV header too. A frame lasts a millisecond or more, and must be able to keep up. */
    w->max_samples = (H2O_WINTEX_AUDIO_BYTES - H2O_WAV_HEADER_SIZE) / w->sample_size;
    if (w->sample_rate / 1000 >= w->max_samples) {
        av_log(s, AV_LOG_WARNING, "WinTex cannot play this file, as no frame is short enough for the audio. "
               "A sample rate of %d would fit\n", (w->max_samples - 1) * 1000);
        w->max_samples = w->sample_rate / 1000 + 1;
    }
    w->samples = av_malloc_array(w->max_samples, w->sample_size);
    w->payload = av_packet_alloc();
    return w->samples && w->payload ? 0 : AVERROR(ENOMEM);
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
    int ret;

    pkt->duration = w->is_compressed ? ff_h2o_dpcm_count(w->format, pkt->data, pkt->size, &damage)
                                         : pkt->size / w->sample_size;
    if (!pkt->duration)
        return 0;
    if ((ret = ff_packet_list_put(&w->queue, pkt, av_packet_ref, 0)) < 0)
        return ret;
    w->nb_queued   += pkt->duration;
    w->queued_until = pkt->pts + pkt->duration;
    return 0;
}

int64_t ff_h2o_audio_end(const H2OAudioWriter *w)
{
    return w->nb_stored ? FFMAX(w->queued_until, w->pos + w->nb_queued) : w->queued_until;
}

/* Appends plain samples to the frame's, or silence for NULL. */
static void append(H2OAudioWriter *w, const uint8_t *samples, int count)
{
    uint8_t *dst = w->samples + (size_t)w->nb_samples * w->sample_size;

    if (samples)
        memcpy(dst, samples, (size_t)count * w->sample_size);
    else
        memset(dst, w->format.depth == 8 ? 0x80 : 0, (size_t)count * w->sample_size);
    w->nb_samples += count;
    w->pos        += count;
    w->nb_stored  += count;
}

static int decode_head(H2OAudioWriter *w, AVPacket *head)
{
    AVBufferRef *plain;

    if (w->is_compressed && !w->head_is_plain) {
        if (!(plain = av_buffer_alloc(head->duration * w->sample_size)))
            return AVERROR(ENOMEM);
        ff_h2o_dpcm_decode(plain->data, head->duration, w->format, head->data, head->size);
        av_buffer_unref(&head->buf);
        head->buf  = plain;
        head->data = plain->data;
        head->size = plain->size;
    }
    w->head_is_plain = 1;
    return 0;
}

static void consume_head(H2OAudioWriter *w, AVPacket *head, int count)
{
    AVPacket used;

    head->data     += (size_t)count * w->sample_size;
    head->size     -= count * w->sample_size;
    head->pts      += count;
    head->duration -= count;
    w->nb_queued   -= count;
    if (!head->duration) {
        ff_packet_list_get(&w->queue, &used);
        av_packet_unref(&used);
        w->head_is_plain = 0;
    }
}

/* Takes a whole packet if there is room for it, and else its samples up to the frame's end. */
static int take_samples(H2OAudioWriter *w, AVPacket *head, int64_t end)
{
    const int room  = w->max_samples - w->nb_samples;
    const int count = head->duration <= room ? head->duration : FFMIN(room, end - w->pos);
    const int ret   = decode_head(w, head);

    if (ret >= 0) {
        append(w, head->data, count);
        consume_head(w, head, count);
    }
    return ret;
}

static void take_as_payload(H2OAudioWriter *w)
{
    AVPacket *payload = w->payload;

    ff_packet_list_get(&w->queue, payload);
    w->pos       += payload->duration;
    w->nb_stored += payload->duration;
    w->nb_queued -= payload->duration;
    if (!w->is_compressed)
        payload->size = payload->duration * w->sample_size;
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

/* Whether the first packet can be the payload as it is, which keeps a stream copy's payloads unchanged. */
static int fills_frame(const H2OAudioWriter *w, const AVPacket *head, int64_t start, int64_t end)
{
    const int is_last      = !w->queue.head->next;
    const int reaches_end  = w->pos + head->duration >= end;
    /* A packet that was cut for frames of this length may be a sample short, by rounding. */
    const int is_one_frame = head->duration >= end - start - 1;
    const int keeps_up     = start - w->pos < end - start;

    if (w->nb_samples || w->head_is_plain || head->duration > w->max_samples)
        return 0;
    return is_last || reaches_end || (is_one_frame && keeps_up);
}

int ff_h2o_audio_cut(H2OAudioWriter *w, int64_t start, int64_t end)
{
    int ret = 0;

    av_packet_unref(w->payload);
    w->nb_samples = 0;
    if (!w->nb_stored)
        w->pos = start;

    while (ret >= 0 && w->queue.head && w->pos < end && w->nb_samples < w->max_samples && !w->payload->size) {
        AVPacket *head = &w->queue.head->pkt;
        const int64_t tolerance = (w->is_aligning ? 1 : MIN_GAP_MS) * (int64_t)w->sample_rate / 1000 + 1;
        const int64_t gap = head->pts - w->pos;

        if (gap > tolerance) {
            /* Audio that starts with a later frame needs no silence in this one. */
            if (!w->nb_stored && head->pts + tolerance >= end)
                break;
            w->is_aligning = 1;
            append(w, NULL, FFMIN3(gap, end - w->pos, w->max_samples - w->nb_samples));
        } else if (w->is_aligning && gap < -tolerance) {
            if ((ret = decode_head(w, head)) >= 0)
                consume_head(w, head, FFMIN(-gap, head->duration));
        } else {
            w->is_aligning = 0;
            if (fills_frame(w, head, start, end))
                take_as_payload(w);
            else
                ret = take_samples(w, head, end);
        }
    }
    return ret >= 0 && w->nb_samples ? pack_samples(w) : ret;
}
