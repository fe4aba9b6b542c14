/*
 * Seeded property tests of the Heptafon encoder and decoder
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

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavutil/cpu.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/lfg.h"
#include "libavutil/opt.h"

#define SECTOR      512
#define SAMPLES     563
#define UNITS       35
#define MAX_SECTORS 40

#define CHECK(condition) check(condition, #condition, __LINE__)

typedef struct Audio {
    int     length;
    int16_t pcm[MAX_SECTORS * SAMPLES][2];
} Audio;

typedef struct Stream {
    int     sectors;
    uint8_t data[MAX_SECTORS * SECTOR];
} Stream;

typedef struct Settings {
    const char *preset;
    int shaping;
    int threads;
    int peak_limit;
} Settings;

enum Content { TONES, BURSTS, NOISE, SQUARE, CONSTANT, NB_CONTENTS };

/* The SNR in dB that each content reaches with any preset, shaping off. */
static const double min_snr[NB_CONTENTS] = {
    [TONES] = 47.4, [BURSTS] = 16.7, [NOISE] = 14.7, [SQUARE] = 51.7, [CONSTANT] = 85,
};

static const char *const presets[] = { "fast", "normal", "best" };

static AVLFG lfg;
static int round_number;
static Audio source, decoded;
static Stream stream, other;

/* One bit for each value of the field that the encoder has used. */
static unsigned used_rotations, used_modes, used_predictors[2], used_rides, used_scales;

static void check(int ok, const char *text, int line)
{
    if (!ok) {
        fprintf(stderr, "round %d, line %d: %s\n", round_number, line, text);
        exit(1);
    }
}

static int random_below(int limit)
{
    return av_lfg_get(&lfg) % limit;
}

/* A second decoder, written straight from the specification. It does not clamp. */

static int32_t field(uint32_t word, int skip, int bits)
{
    return (int32_t)(word << skip) >> (32 - bits);
}

static int32_t model_code(const uint8_t *data, int mode, int ch, int i)
{
    uint32_t first = AV_RL32(data), half = AV_RL32(data + 4 + i / 8 * 4);

    if (mode == 0)
        return ch ? 0 : field(first, 2 * i, 2) * 16 + (field(half, i % 8 * 4, 4) & 15);
    if (mode == 1)
        return field(first, 2 * i + ch, 1) * 4 + (field(half, i % 8 * 4 + 2 * ch, 2) & 3);
    return mode == 3 - ch ? field(first, i / 2 * 4, 4) : field(half, i % 8 * 4, 4);
}

static void model_channel(uint32_t *out, const uint8_t *sector, int ch)
{
    uint32_t a, b, c;

    for (int i = 0; i < 3; i++)
        out[i] = field(AV_RL16(sector + 8 + 4 * i + 2 * ch), 16, 16);
    a = out[2];
    b = out[1];
    c = out[0];
    for (int n = 0; n < UNITS * 16; n++) {
        int params = AV_RL16(sector + 22 + n / 16 * 2), mode = params >> 12 & 3, i = n % 16;
        int scale  = (params >> 4 * ch & 15) + (!ch && i >= 8 ? (params >> 14) - 2 : 0);
        uint32_t guess[4] = { a, 2 * a - b, 3 * (a - b) + c, (int32_t)(2 * a + b + c) >> 2 };
        uint32_t delta    = (uint32_t)model_code(sector + 92 + n / 16 * 12, mode, ch, i) << (scale & 31);

        if (mode == 3 - ch && i % 2 == 0)
            continue;
        out[3 + n] = guess[params >> (8 + 2 * ch) & 3] + ((int32_t)a < 0 ? -delta : delta);
        if (mode == 3 - ch)
            out[2 + n] = (int32_t)(a + out[3 + n]) >> 1;
        c = b;
        b = a;
        a = out[3 + n];
    }
}

/** Compare the decoded audio with the model's, and return the model's peak. */
static int64_t compare_with_model(void)
{
    int64_t peak = 0;

    for (int s = 0; s < stream.sectors; s++) {
        const uint8_t *sector = stream.data + s * SECTOR;
        uint32_t xs[SAMPLES], ys[SAMPLES];

        model_channel(xs, sector, 0);
        model_channel(ys, sector, 1);
        for (int i = 0; i < SAMPLES; i++) {
            uint32_t x = xs[i], y = ys[i];
            int32_t rotated[4][2] = { { x + y, x - y }, { y + x, y - x }, { x, y }, { y, x } };

            for (int ch = 0; ch < 2; ch++) {
                int32_t value = rotated[sector[20] & 3][ch];

                CHECK(decoded.pcm[s * SAMPLES + i][ch] == av_clip_int16(value));
                peak = FFMAX(peak, llabs(value));
            }
        }
    }
    return peak;
}

static AVCodecContext *open_encoder(Settings settings)
{
    AVCodecContext *ctx = avcodec_alloc_context3(avcodec_find_encoder_by_name("heptafon"));

    CHECK(ctx != NULL);
    ctx->sample_rate  = 32000;
    ctx->sample_fmt   = AV_SAMPLE_FMT_S16;
    ctx->ch_layout    = (AVChannelLayout)AV_CHANNEL_LAYOUT_STEREO;
    ctx->thread_count = settings.threads;
    CHECK(av_opt_set(ctx->priv_data, "preset", settings.preset, 0) >= 0);
    CHECK(av_opt_set_int(ctx->priv_data, "noise_shaping", settings.shaping, 0) >= 0);
    CHECK(av_opt_set_int(ctx->priv_data, "peak_limit", settings.peak_limit, 0) >= 0);
    CHECK(avcodec_open2(ctx, NULL, NULL) >= 0);
    return ctx;
}

static void encode(Stream *out, Settings settings)
{
    AVCodecContext *ctx = open_encoder(settings);
    AVFrame *frame = av_frame_alloc();
    AVPacket *pkt  = av_packet_alloc();

    CHECK(frame && pkt);
    out->sectors = 0;
    for (int done = 0; done < source.length; done += ctx->frame_size) {
        frame->format     = ctx->sample_fmt;
        frame->ch_layout  = ctx->ch_layout;
        frame->nb_samples = FFMIN(ctx->frame_size, source.length - done);
        CHECK(av_frame_get_buffer(frame, 0) >= 0);
        memcpy(frame->data[0], source.pcm[done], frame->nb_samples * sizeof(*source.pcm));
        CHECK(avcodec_send_frame(ctx, frame) >= 0 && avcodec_receive_packet(ctx, pkt) >= 0);
        CHECK(pkt->size == (frame->nb_samples + SAMPLES - 1) / SAMPLES * SECTOR);
        memcpy(out->data + out->sectors * SECTOR, pkt->data, pkt->size);
        out->sectors += pkt->size / SECTOR;
        av_frame_unref(frame);
    }
    av_packet_free(&pkt);
    av_frame_free(&frame);
    avcodec_free_context(&ctx);
}

/** Decode the stream in packets of random sizes, with flushes between them. */
static void decode(void)
{
    AVCodecContext *ctx = avcodec_alloc_context3(avcodec_find_decoder_by_name("heptafon"));
    AVFrame *frame = av_frame_alloc();
    AVPacket *pkt  = av_packet_alloc();

    CHECK(ctx && frame && pkt && avcodec_open2(ctx, NULL, NULL) >= 0);
    for (int done = 0, count; done < stream.sectors; done += count) {
        int fragment = random_below(2) * random_below(SECTOR);

        count = 1 + random_below(stream.sectors - done);
        CHECK(av_new_packet(pkt, count * SECTOR + fragment) >= 0);
        memset(pkt->data, 0xFF, pkt->size);
        memcpy(pkt->data, stream.data + done * SECTOR, count * SECTOR);
        CHECK(avcodec_send_packet(ctx, pkt) >= 0 && avcodec_receive_frame(ctx, frame) >= 0);
        CHECK(frame->nb_samples == count * SAMPLES && frame->sample_rate == 32000);
        memcpy(decoded.pcm[done * SAMPLES], frame->data[0], frame->nb_samples * sizeof(*decoded.pcm));
        CHECK(avcodec_receive_frame(ctx, frame) == (fragment ? AVERROR_INVALIDDATA : AVERROR(EAGAIN)));
        avcodec_flush_buffers(ctx);
        av_packet_unref(pkt);
    }
    decoded.length = stream.sectors * SAMPLES;
    av_packet_free(&pkt);
    av_frame_free(&frame);
    avcodec_free_context(&ctx);
}

static double wave(enum Content content, int i, int period)
{
    double noise = random_below(2001) / 1000.0 - 1;

    switch (content) {
    case TONES:  return 0.8 * sin(2 * M_PI * i / period) + 0.01 * noise;
    case BURSTS: return noise / (2 << i % (4 * period) / 16 % 12);
    case NOISE:  return noise;
    case SQUARE: return i / period % 2 ? -1 : 1;
    default:     return period % 2 ? -1 : 0.3;
    }
}

/** Two sources, one of them louder, as left and right or as mid and side. */
static void make_audio(enum Content content, int length)
{
    int period[2] = { 8 + random_below(200), 8 + random_below(200) };
    double gain[2] = { 32768 >> random_below(2) * random_below(6) };
    int mix = random_below(2), swap = random_below(2);

    gain[1] = gain[0] / (1 << random_below(7));
    source.length = length;
    for (int i = 0; i < length; i++) {
        int a = gain[swap]  * wave(content, i, period[0]);
        int b = gain[!swap] * wave(content, i, period[1]);

        source.pcm[i][0] = av_clip_int16(mix ? a + b : a) & ~1;
        source.pcm[i][1] = av_clip_int16(mix ? a - b : b) & ~1;
    }
    memset(source.pcm[length], 0, sizeof(source.pcm) - length * sizeof(*source.pcm));
}

static void check_sector_rules(const uint8_t *sector)
{
    CHECK(!AV_RN64(sector) && AV_RL16(sector + 20) < 4);
    used_rotations |= 1 << sector[20];
    for (int i = 0; i < UNITS; i++) {
        int params = AV_RL16(sector + 22 + 2 * i);
        int ridden = (params & 15) + (params >> 14) - 2;

        CHECK(ridden >= 0 && ridden <= 15);
        used_scales        |= 1 << (params & 15);
        used_predictors[0] |= 1 << (params >>  8 & 3);
        used_predictors[1] |= 1 << (params >> 10 & 3);
        used_modes         |= 1 << (params >> 12 & 3);
        used_rides         |= 1 << (params >> 14);
    }
}

/** The power of the error in dB after the filter 1 + tap * z^-1: tap 1 passes the lows, and -1 the highs. */
static double error_level(int tap, int start, int end)
{
    double sum = 1e-9;

    for (int i = start; i < end; i++) {
        for (int ch = 0; ch < 2; ch++) {
            double error = source.pcm[i][ch] - decoded.pcm[i][ch];

            if (i)
                error += tap * (source.pcm[i - 1][ch] - decoded.pcm[i - 1][ch]);
            sum += error * error;
        }
    }
    return 10 * log10(sum);
}

static double snr(int end)
{
    double sum = 1;

    for (int i = 0; i < end; i++)
        for (int ch = 0; ch < 2; ch++)
            sum += (double)source.pcm[i][ch] * source.pcm[i][ch];
    return 10 * log10(sum) - error_level(0, 0, end);
}

/** @return the peak before clamping */
static int64_t round_trip(Settings settings)
{
    encode(&stream, settings);
    CHECK(stream.sectors == (source.length + SAMPLES - 1) / SAMPLES);
    for (int i = 0; i < stream.sectors; i++)
        check_sector_rules(stream.data + i * SECTOR);
    decode();
    return compare_with_model();
}

static void test_random_sectors(void)
{
    for (round_number = 0; round_number < 30; round_number++) {
        stream.sectors = 1 + random_below(MAX_SECTORS);
        for (int i = 0; i < stream.sectors * SECTOR; i++)
            stream.data[i] = random_below(256);
        decode();
        compare_with_model();
    }
}

static void test_round_trips(void)
{
    for (round_number = 0; round_number < 90; round_number++) {
        enum Content content = round_number % NB_CONTENTS;
        Settings settings    = {
            .preset  = presets[round_number % 3],
            .shaping = round_number % 2 * (random_below(257) - 1),
            .threads = 1,
        };
        int max_sectors      = round_number % 3 == 2 ? 2 : MAX_SECTORS / 2;

        make_audio(content, 1 + random_below(max_sectors * SAMPLES));
        round_trip(settings);
        if (!settings.shaping)
            CHECK(snr(source.length / SAMPLES * SAMPLES) >= min_snr[content]);

        if (round_number % 4 < 2)
            continue;
        settings.threads = 2 + random_below(4);
        av_force_cpu_flags(0);
        encode(&other, settings);
        av_force_cpu_flags(-1);
        CHECK(!memcmp(stream.data, other.data, stream.sectors * SECTOR));
    }
    CHECK(used_rotations == 15 && used_modes == 15 && used_rides == 15);
    CHECK(used_predictors[0] == 15 && used_predictors[1] == 15 && (used_scales & 0x3FFF) == 0x3FFF);
}

static void test_padding(void)
{
    static const int lengths[] = { 1, 3, 4, 300, SAMPLES + 1, 16 * SAMPLES + 1 };

    for (round_number = 0; round_number < FF_ARRAY_ELEMS(lengths); round_number++) {
        make_audio(TONES, lengths[round_number]);
        round_trip((Settings){ .preset = "normal", .shaping = -1, .threads = 1 });
        for (int i = source.length + 100; i < decoded.length; i++)
            CHECK(abs(decoded.pcm[i][0]) <= 1 && abs(decoded.pcm[i][1]) <= 1);
    }
}

/** Noise through the filter 1 / (1 - pole * z^-1), the same in both channels. */
static void make_coloured_noise(double pole, int sectors)
{
    double value = 0;

    source.length = sectors * SAMPLES;
    for (int i = 0; i < source.length; i++) {
        value = pole * value + random_below(2001) - 1000;
        source.pcm[i][0] = source.pcm[i][1] = av_clip_int16(value);
    }
}

/** How much louder the error is in the lows than in the highs, in dB. */
static double error_tilt(int shaping)
{
    round_trip((Settings){ .preset = "normal", .shaping = shaping, .threads = 1 });
    return error_level(1, 0, source.length) - error_level(-1, 0, source.length);
}

static void test_noise_shaping(void)
{
    /* The filter 1 + w * z^-1 gives white noise a tilt of (1 + w + w^2) / (1 - w + w^2). */
    make_coloured_noise(0.9, 16);
    for (round_number = 0; round_number <= 255; round_number += 51) {
        double w = round_number / 256.0;

        CHECK(fabs(error_tilt(round_number) - 10 * log10((1 + w + w * w) / (1 - w + w * w))) < 0.5);
    }
    CHECK(error_tilt(-1) > 2);
    make_coloured_noise(0, 16);
    CHECK(fabs(error_tilt(-1)) < 0.5);
    make_coloured_noise(-0.9, 16);
    CHECK(error_tilt(-1) < -2);
}

static void test_presets(void)
{
    double quality[FF_ARRAY_ELEMS(presets)];

    make_coloured_noise(0.9, 12);
    for (round_number = 0; round_number < FF_ARRAY_ELEMS(presets); round_number++) {
        round_trip((Settings){ .preset = presets[round_number], .threads = 1 });
        quality[round_number] = snr(source.length);
    }
    CHECK(quality[0] > 41.7 && quality[1] > quality[0] + 0.11 && quality[2] > quality[1] + 0.35);
}

static void test_peak_limit(void)
{
    static const int limits[] = { 1, 20000, INT16_MAX, 36864 };
    int64_t unlimited_peak = 0;

    for (round_number = 0; round_number < 40; round_number++) {
        Settings settings = { .preset = presets[round_number % 3], .shaping = -1, .threads = 1 };
        int64_t peak;

        make_audio(round_number % NB_CONTENTS, SAMPLES);
        peak           = round_trip(settings);
        unlimited_peak = FFMAX(unlimited_peak, peak);

        settings.peak_limit = limits[round_number % FF_ARRAY_ELEMS(limits)];
        other = stream;
        CHECK(round_trip(settings) <= settings.peak_limit);
        CHECK(peak <= settings.peak_limit ? !memcmp(stream.data, other.data, SECTOR) :
              settings.peak_limit < INT16_MAX || snr(source.length) > 5);
    }
    CHECK(unlimited_peak > 36864);
}

int main(void)
{
    av_log_set_level(AV_LOG_QUIET);
    av_lfg_init(&lfg, 563);
    test_random_sectors();
    test_round_trips();
    test_padding();
    test_noise_shaping();
    test_presets();
    test_peak_limit();
    return 0;
}
