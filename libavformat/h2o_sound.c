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
 * A frame has one payload, and the file one stream of samples that starts with a frame. So packets
 * are joined, losslessly, and silence takes the place of timestamps.
 */

#include <string.h>

#include "libavutil/mem.h"

#include "h2o_queue.h"
#include "h2o_sound.h"

/* A shorter jump in the timestamps is taken for jitter. */
#define MIN_GAP_MS 100

int ff_h2o_sound_init(AVFormatContext *s, H2OSound *sound, const AVCodecParameters *par)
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

    sound->format        = (H2OAudioFormat) { par->ch_layout.nb_channels, is_8_bits ? 8 : 16 };
    sound->sample_size   = sound->format.channels * sound->format.depth / 8;
    sound->sample_rate   = par->sample_rate;
    sound->is_compressed = is_compressed;
    sound->is_aligning   = 1;
    sound->queued_until  = INT64_MIN;
    sound->queue         = h2o_queue_alloc();
    sound->payload       = av_packet_alloc();
    return sound->queue && sound->payload ? 0 : AVERROR(ENOMEM);
}

void ff_h2o_sound_free(H2OSound *sound)
{
    h2o_queue_free(&sound->queue);
    av_packet_free(&sound->payload);
    av_freep(&sound->samples);
}

int ff_h2o_sound_add(H2OSound *sound, AVPacket *pkt)
{
    const char *damage;

    pkt->duration = sound->is_compressed ? ff_h2o_dpcm_count(sound->format, pkt->data, pkt->size, &damage)
                                         : pkt->size / sound->sample_size;
    if (!pkt->duration)
        return 0;
    sound->queued_until = pkt->pts + pkt->duration;
    return h2o_queue_add(sound->queue, pkt);
}

static int make_room(AVFormatContext *s, H2OSound *sound, int64_t nb_samples)
{
    const int64_t total = sound->nb_samples + nb_samples;
    uint8_t *samples;

    if (total > H2O_DPCM_MAX_SAMPLES / sound->format.channels) {
        av_log(s, AV_LOG_ERROR, "A frame cannot hold this much audio. Raise the frame rate with -r\n");
        return AVERROR(EINVAL);
    }
    samples = av_fast_realloc(sound->samples, &sound->samples_allocated, total * sound->sample_size);
    if (!samples)
        return AVERROR(ENOMEM);
    sound->samples = samples;
    return 0;
}

/* Appends the last nb_samples of a packet, or silence without one. */
static int append(AVFormatContext *s, H2OSound *sound, const AVPacket *pkt, int64_t nb_samples)
{
    const int ret = make_room(s, sound, pkt ? pkt->duration : nb_samples);
    const size_t size = nb_samples * sound->sample_size;
    uint8_t *dst;

    if (ret < 0)
        return ret;
    dst = sound->samples + sound->nb_samples * sound->sample_size;
    if (pkt && sound->is_compressed)
        ff_h2o_dpcm_decode(dst, pkt->duration, sound->format, pkt->data, pkt->size);

    if (pkt)
        memmove(dst, (sound->is_compressed ? dst : pkt->data) + pkt->duration * sound->sample_size - size, size);
    else
        memset(dst, sound->format.depth == 8 ? 0x80 : 0, size);
    sound->nb_samples += nb_samples;
    sound->pos        += nb_samples;
    sound->nb_stored  += nb_samples;
    return 0;
}

static int pack_samples(H2OSound *sound)
{
    const int plain_size = sound->nb_samples * sound->sample_size;
    AVPacket *payload = sound->payload;
    const int ret = av_new_packet(payload, sound->is_compressed ? h2o_dpcm_max_size(sound->format, sound->nb_samples)
                                                                : plain_size);

    if (ret < 0)
        return ret;
    if (sound->is_compressed)
        payload->size = ff_h2o_dpcm_encode(payload->data, sound->format, sound->samples, sound->nb_samples);
    else
        memcpy(payload->data, sound->samples, plain_size);
    return 0;
}

/* Whether a packet can be the payload as it is. One that was cut for such frames may be a sample short. */
static int fills_frame(const H2OSound *sound, const AVPacket *pkt, int64_t start, int64_t end, int take_all)
{
    if (av_fifo_can_read(sound->queue) == 1)
        return 1;
    return !take_all && (sound->pos + pkt->duration >= end ||
                         (pkt->duration >= end - start - 1 && start - sound->pos < end - start));
}

static void take_whole(H2OSound *sound, AVPacket *pkt)
{
    sound->pos       += pkt->duration;
    sound->nb_stored += pkt->duration;
    if (!sound->is_compressed)
        pkt->size = pkt->duration * sound->sample_size;
    av_packet_move_ref(sound->payload, pkt);
}

int ff_h2o_sound_cut(AVFormatContext *s, H2OSound *sound, int64_t start, int64_t end, int take_all)
{
    AVPacket *pkt;
    int ret = 0;

    av_packet_unref(sound->payload);
    sound->nb_samples = 0;
    if (!sound->nb_stored)
        sound->pos = start;

    while (ret >= 0 && !sound->payload->size && (take_all || sound->pos < end) &&
           (pkt = h2o_queue_first(sound->queue))) {
        const int64_t tolerance = (sound->is_aligning ? 1 : MIN_GAP_MS) * (int64_t)sound->sample_rate / 1000 + 1;
        const int64_t gap  = pkt->pts - sound->pos;
        const int64_t kept = pkt->duration + (sound->is_aligning && gap < -tolerance ? gap : 0);

        if (!sound->nb_stored && !take_all && gap > tolerance && pkt->pts + tolerance >= end)
            break;
        if (gap > tolerance) {
            sound->is_aligning = 1;
            ret = append(s, sound, NULL, take_all ? gap : FFMIN(gap, end - sound->pos));
            continue;
        }

        if (!sound->nb_samples && kept == pkt->duration && fills_frame(sound, pkt, start, end, take_all))
            take_whole(sound, pkt);
        else if (kept > 0)
            ret = append(s, sound, pkt, kept);
        sound->is_aligning &= kept <= 0;
        h2o_queue_drop(sound->queue);
    }
    return ret >= 0 && sound->nb_samples ? pack_samples(sound) : ret;
}
