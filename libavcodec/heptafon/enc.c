/*
 * Heptafon encoder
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

#include <stdlib.h>

#include "libavutil/channel_layout.h"
#include "libavutil/mathematics.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/encode.h"
#include "libavcodec/frame_check.h"
#include "libavcodec/quintet_compat.h"

#include "dsp.h"
#include "search.h"
#include "sector.h"

/* Enough sectors to share among threads, and few enough for a live stream: 0.28 s at 32 kHz. */
#define FRAME_SECTORS 16

#define SECTOR_VALUES (HEPTAFON_SECTOR_SAMPLES * HEPTAFON_CHANNELS)

enum Preset {
    PRESET_FAST,
    PRESET_NORMAL,
    PRESET_BEST,
    NB_PRESETS
};

static const HeptafonEffort efforts[NB_PRESETS] = {
    [PRESET_FAST] = {
        .rotation_margin = 0, .mode_margin = 100,
        .scales = 2, .settings = 1, .paths = 1, .refined = 1, .mode_paths = 1,
    },
    [PRESET_NORMAL] = {
        .rotation_margin = 8, .mode_margin = 100,
        .scales = 2, .settings = 3, .paths = 3, .refined = 1, .mode_paths = 1,
    },
    [PRESET_BEST] = {
        .rotation_margin = HEPTAFON_NO_MARGIN, .mode_margin = HEPTAFON_NO_MARGIN,
        .scales = 3, .settings = 6, .paths = HEPTAFON_MAX_PATHS, .flips = 1, .refined = 4,
        .mode_paths = HEPTAFON_MAX_MODE_PATHS,
    },
};

/* The normal preset searches this hard on tonal or clipped sectors, where the error estimates are unreliable. */
static const HeptafonEffort thorough_effort = {
    .rotation_margin = HEPTAFON_NO_MARGIN, .mode_margin = 100,
    .scales = 3, .settings = 4, .paths = 6, .flips = 1, .refined = 1, .mode_paths = 1,
};

typedef struct HeptafonEncContext {
    const AVClass *class;
    int preset;
    int noise_shaping;
    int peak_limit;

    HeptafonSearch *searches;  ///< one for each thread
} HeptafonEncContext;

typedef struct FrameJob {
    const AVFrame *frame;
    uint8_t       *dst;
} FrameJob;

static av_cold int heptafon_encode_init(AVCodecContext *avctx)
{
    HeptafonEncContext *s = avctx->priv_data;
    int nb_threads = avctx->active_thread_type & FF_THREAD_SLICE ? avctx->thread_count : 1;

    avctx->frame_size  = FRAME_SECTORS * HEPTAFON_SECTOR_SAMPLES;
    avctx->block_align = HEPTAFON_SECTOR_SIZE;
    avctx->bit_rate    = av_rescale(avctx->sample_rate, 8 * HEPTAFON_SECTOR_SIZE, HEPTAFON_SECTOR_SAMPLES);

    s->searches = av_calloc(nb_threads, sizeof(*s->searches));
    if (!s->searches)
        return AVERROR(ENOMEM);
    for (int i = 0; i < nb_threads; i++) {
        ff_heptafon_trial_init(&s->searches[i].kernels);
        s->searches[i].effort        = &efforts[s->preset];
        s->searches[i].hard_effort   = s->preset == PRESET_NORMAL ? &thorough_effort : &efforts[s->preset];
        s->searches[i].noise_shaping = s->noise_shaping;
    }
    return 0;
}

static av_cold int heptafon_encode_close(AVCodecContext *avctx)
{
    HeptafonEncContext *s = avctx->priv_data;

    av_freep(&s->searches);
    return 0;
}

static int64_t decoded_peak(const HeptafonSector *sector)
{
    int32_t decoded[HEPTAFON_SECTOR_SAMPLES][HEPTAFON_CHANNELS];
    int64_t peak = 0;

    ff_heptafon_synthesize(decoded, sector);
    for (int i = 0; i < HEPTAFON_SECTOR_SAMPLES; i++)
        peak = FFMAX3(peak, llabs(decoded[i][0]), llabs(decoded[i][1]));
    return peak;
}

/*
 * Encode a sector so that its decoded samples, before clamping, stay within the limit. Clip the input to a
 * lower ceiling after each attempt that overshoots. The loop ends at the latest with silence, which is coded
 * exactly.
 */
static void search_within_limit(HeptafonSearch *search, HeptafonSector *sector, int16_t *samples, int limit)
{
    int ceiling = FFMIN(limit, -INT16_MIN);
    /* Each retry lowers the ceiling by the overshoot, within these bounds. */
    const int min_drop = FFMAX(ceiling / 32, 1), max_drop = FFMAX(ceiling / 8, 1);

    for (;;) {
        int64_t excess;

        for (int i = 0; i < SECTOR_VALUES; i++)
            samples[i] = av_clip(samples[i], -ceiling, ceiling);
        ff_heptafon_search_sector(search, sector, samples);
        excess = decoded_peak(sector) - limit;
        if (excess <= 0 || !ceiling)
            return;
        ceiling = FFMAX(ceiling - av_clip64(excess, min_drop, max_drop), 0);
    }
}

/** Copy one sector of a frame as stereo. Mono is copied to both channels without attenuation. */
static void load_sector(int16_t *samples, const AVFrame *frame, int index, int nb_channels)
{
    int first          = index * HEPTAFON_SECTOR_SAMPLES;
    int nb_samples     = FFMIN(frame->nb_samples - first, HEPTAFON_SECTOR_SAMPLES);
    const int16_t *src = (const int16_t *)frame->data[0] + first * nb_channels;

    for (int i = 0; i < nb_samples; i++, src += nb_channels) {
        samples[2 * i]     = src[0];
        samples[2 * i + 1] = src[nb_channels - 1];
    }
}

static int encode_sector(AVCodecContext *avctx, void *arg, int index, int thread)
{
    const HeptafonEncContext *s = avctx->priv_data;
    const FrameJob *job = arg;
    int16_t samples[SECTOR_VALUES] = { 0 };
    HeptafonSector sector;

    load_sector(samples, job->frame, index, avctx->ch_layout.nb_channels);
    if (s->peak_limit)
        search_within_limit(&s->searches[thread], &sector, samples, s->peak_limit);
    else
        ff_heptafon_search_sector(&s->searches[thread], &sector, samples);
    ff_heptafon_write_sector(job->dst + index * HEPTAFON_SECTOR_SIZE, &sector);
    return 0;
}

static int heptafon_encode_frame(AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame, int *got_packet)
{
    int nb_sectors = (frame->nb_samples + HEPTAFON_SECTOR_SAMPLES - 1) / HEPTAFON_SECTOR_SAMPLES;
    int ret;

    if ((ret = ff_check_audio_frame(avctx, frame)) < 0 ||
        (ret = ff_get_encode_buffer(avctx, pkt, nb_sectors * HEPTAFON_SECTOR_SIZE, 0)) < 0)
        return ret;
    avctx->execute2(avctx, encode_sector, &(FrameJob){ frame, pkt->data }, NULL, nb_sectors);
    *got_packet = 1;
    return 0;
}

/*
 * A file cannot record its sample rate. Listing only the standard rate makes callers resample to it, but a
 * caller that has already set another rate may keep it.
 */
static int heptafon_get_supported_config(const AVCodecContext *avctx, const AVCodec *codec,
                                         enum AVCodecConfig config, unsigned flags,
                                         const void **configs, int *nb_configs)
{
    if (config == AV_CODEC_CONFIG_SAMPLE_RATE && avctx && avctx->sample_rate > 0) {
        *configs    = NULL;
        *nb_configs = 0;
        return 0;
    }
    return ff_default_get_supported_config(avctx, codec, config, flags, configs, nb_configs);
}

#define OFFSET(x) offsetof(HeptafonEncContext, x)
#define FLAGS     (AV_OPT_FLAG_AUDIO_PARAM | AV_OPT_FLAG_ENCODING_PARAM)
static const AVOption heptafon_options[] = {
    { "preset", "balance of speed and quality", OFFSET(preset),
      AV_OPT_TYPE_INT, { .i64 = PRESET_NORMAL }, 0, NB_PRESETS - 1, FLAGS, .unit = "preset" },
    { "fast",   "decide each unit by itself",
      0, AV_OPT_TYPE_CONST, { .i64 = PRESET_FAST },   0, 0, FLAGS, .unit = "preset" },
    { "normal", "carry a few candidates from unit to unit",
      0, AV_OPT_TYPE_CONST, { .i64 = PRESET_NORMAL }, 0, 0, FLAGS, .unit = "preset" },
    { "best",   "look ahead over samples, units and modes",
      0, AV_OPT_TYPE_CONST, { .i64 = PRESET_BEST },   0, 0, FLAGS, .unit = "preset" },
    { "noise_shaping", "move noise to low frequencies with a fixed strength of 1 to 255", OFFSET(noise_shaping),
      AV_OPT_TYPE_INT, { .i64 = HEPTAFON_DYNAMIC_SHAPING }, -1, 255, FLAGS, .unit = "noise_shaping" },
    { "dynamic", "make the noise follow the spectrum of the signal",
      0, AV_OPT_TYPE_CONST, { .i64 = HEPTAFON_DYNAMIC_SHAPING }, 0, 0, FLAGS, .unit = "noise_shaping" },
    { "off", "leave the noise white, for the best SNR",
      0, AV_OPT_TYPE_CONST, { .i64 = 0 }, 0, 0, FLAGS, .unit = "noise_shaping" },
    { "peak_limit", "largest value before clamping, for players that do not clamp; 0 for none", OFFSET(peak_limit),
      AV_OPT_TYPE_INT, { .i64 = 0 }, 0, INT_MAX, FLAGS },
    { NULL },
};

static const AVClass heptafon_encoder_class = {
    .class_name = "Heptafon encoder",
    .item_name  = av_default_item_name,
    .option     = heptafon_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

/* Not const: with get_supported_config set, libavcodec 61 writes the deprecated lists back. */
FFCodec ff_heptafon_encoder = {
    .p.name         = "heptafon",
    CODEC_LONG_NAME("Heptafon ADPCM"),
    .p.type         = AVMEDIA_TYPE_AUDIO,
    .p.id           = AV_CODEC_ID_HEPTAFON,
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_SMALL_LAST_FRAME | AV_CODEC_CAP_SLICE_THREADS |
                      AV_CODEC_CAP_ENCODER_REORDERED_OPAQUE,
    .p.priv_class   = &heptafon_encoder_class,
    CODEC_SAMPLEFMTS(AV_SAMPLE_FMT_S16),
    CODEC_SAMPLERATES(HEPTAFON_SAMPLE_RATE),
    CODEC_CH_LAYOUTS(AV_CHANNEL_LAYOUT_STEREO, AV_CHANNEL_LAYOUT_MONO,
                     /* Editors tag one half of a stereo pair like this. Converting it to mono would lose 3 dB. */
                     AV_CHANNEL_LAYOUT_MASK(1, AV_CH_FRONT_LEFT), AV_CHANNEL_LAYOUT_MASK(1, AV_CH_FRONT_RIGHT)),
    .priv_data_size = sizeof(HeptafonEncContext),
    .init           = heptafon_encode_init,
    FF_CODEC_ENCODE_CB(heptafon_encode_frame),
    .close          = heptafon_encode_close,
    .get_supported_config = heptafon_get_supported_config,
};
