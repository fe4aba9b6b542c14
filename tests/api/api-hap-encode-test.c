/*
 * Properties of the Hap encoder, on seeded random pictures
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

#include <stdio.h>
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/cpu.h"
#include "libavutil/imgutils.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/lfg.h"
#include "libavutil/opt.h"

#define NB_PICTURES 10 ///< for each format and preset

typedef struct Format {
    const char *name;
    int has_color, has_alpha;
    int max_error; ///< mean squared, on a gentle gradient
} Format;

static const Format formats[] = {
    { "hap",            1, 0, 7 },
    { "hap_alpha",      1, 1, 8 },
    { "hap_q",          1, 0, 4 },
    { "hap_q_alpha",    1, 1, 4 },
    { "hap_alpha_only", 0, 1, 0 },
    { "hap_r",          1, 1, 2 },
};

static const char *const presets[] = { "ultrafast", "fast", "normal", "best" };

static AVLFG lfg;

static int draw(int count)
{
    return av_lfg_get(&lfg) % count;
}

static AVFrame *new_frame(enum AVPixelFormat pix_fmt, int width, int height)
{
    AVFrame *frame = av_frame_alloc();

    av_assert0(frame);
    frame->format = pix_fmt;
    frame->width  = width;
    frame->height = height;
    av_assert0(av_frame_get_buffer(frame, 0) >= 0);
    return frame;
}

static uint8_t *pixel_at(const AVFrame *frame, int x, int y)
{
    return frame->data[0] + y * frame->linesize[0] +
           av_image_get_linesize(frame->format, 1, 0) * x;
}

/** @param options more of them, as ":key=value" */
static AVPacket *encode(const AVFrame *frame, const char *format, const char *preset,
                        const char *options)
{
    AVCodecContext *enc = avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_HAP));
    AVPacket *pkt       = av_packet_alloc();
    AVDictionary *dict  = NULL;
    char all[128];

    av_assert0(enc && pkt);
    enc->width     = frame->width;
    enc->height    = frame->height;
    enc->pix_fmt   = frame->format;
    enc->time_base = (AVRational){ 1, 25 };
    snprintf(all, sizeof(all), "format=%s:preset=%s%s", format, preset, options);
    av_assert0(av_dict_parse_string(&dict, all, "=", ":", 0) >= 0);
    av_assert0(avcodec_open2(enc, NULL, &dict) >= 0 && !dict);
    av_assert0(avcodec_send_frame(enc, frame) >= 0 && avcodec_receive_packet(enc, pkt) >= 0);
    av_assert0(pkt->flags & AV_PKT_FLAG_KEY);
    avcodec_free_context(&enc);
    return pkt;
}

static AVFrame *decode(const AVPacket *pkt, int width, int height)
{
    AVCodecContext *dec = avcodec_alloc_context3(avcodec_find_decoder(AV_CODEC_ID_HAP));
    AVFrame *frame      = av_frame_alloc();

    av_assert0(dec && frame);
    dec->width  = width;
    dec->height = height;
    av_assert0(avcodec_open2(dec, NULL, NULL) >= 0);
    av_assert0(avcodec_send_packet(dec, pkt) >= 0 && avcodec_receive_frame(dec, frame) >= 0);
    avcodec_free_context(&dec);
    return frame;
}

static AVFrame *round_trip(const AVFrame *frame, const char *format, const char *preset,
                           const char *options)
{
    AVPacket *pkt    = encode(frame, format, preset, options);
    AVFrame *decoded = decode(pkt, frame->width, frame->height);

    av_packet_free(&pkt);
    return decoded;
}

/** Frees the actual packet. */
static void expect_same_packet(AVPacket *actual, const AVPacket *expected)
{
    av_assert0(actual->size == expected->size && !memcmp(actual->data, expected->data, actual->size));
    av_packet_free(&actual);
}

/** Gradients of up to max_slope a pixel, with noise. Where they clip, they are flat. */
static AVFrame *draw_picture(int max_slope, int noise)
{
    int width      = 1 + draw(draw(4) ? 40 : 300);
    AVFrame *frame = new_frame(AV_PIX_FMT_RGBA, width, 1 + draw(14));

    for (int c = 0; c < 4; c++) {
        int base    = draw(300) - 22;
        int slope_x = draw(2 * max_slope + 1) - max_slope;
        int slope_y = draw(2 * max_slope + 1) - max_slope;

        for (int y = 0; y < frame->height; y++)
            for (int x = 0; x < frame->width; x++)
                pixel_at(frame, x, y)[c] =
                    av_clip_uint8(base + slope_x * x + slope_y * y + draw(2 * noise + 1) - noise);
    }
    return frame;
}

/** A copy in whole blocks, with the edge repeated, stored bottom row first. */
static AVFrame *pad_and_flip(const AVFrame *frame)
{
    AVFrame *padded = new_frame(frame->format, FFALIGN(frame->width, 4), FFALIGN(frame->height, 4));

    padded->data[0]     = pixel_at(padded, 0, padded->height - 1);
    padded->linesize[0] = -padded->linesize[0];
    for (int y = 0; y < padded->height; y++)
        for (int x = 0; x < padded->width; x++)
            memcpy(pixel_at(padded, x, y),
                   pixel_at(frame, FFMIN(x, frame->width - 1), FFMIN(y, frame->height - 1)),
                   av_image_get_linesize(frame->format, 1, 0));
    return padded;
}

static void check_same_bytes(const AVFrame *frame, const char *format, const char *preset)
{
    AVFrame *padded = pad_and_flip(frame);
    char options[32], threaded[48];
    AVPacket *expected;

    snprintf(options,  sizeof(options),  ":chunks=%d", 1 + draw(64));
    snprintf(threaded, sizeof(threaded), "%s:threads=%d", options, 2 + draw(6));
    expected = encode(frame, format, preset, options);

    expect_same_packet(encode(frame,  format, preset, threaded), expected);
    expect_same_packet(encode(padded, format, preset, options),  expected);
    av_force_cpu_flags(0);
    expect_same_packet(encode(frame,  format, preset, options),  expected);
    av_force_cpu_flags(-1);

    av_packet_free(&expected);
    av_frame_free(&padded);
}

/** Check that alpha of 0 and 255 comes back. @return the mean squared error, rounded down */
static int check_round_trip(const AVFrame *frame, const Format *format, const char *preset)
{
    AVFrame *decoded = round_trip(frame, format->name, preset, draw(2) ? ":chunks=7" : "");
    int64_t error = 0, count = 0;

    for (int i = 0; i < frame->width * frame->height; i++) {
        const uint8_t *in  = pixel_at(frame,   i % frame->width, i / frame->width);
        const uint8_t *out = pixel_at(decoded, i % frame->width, i / frame->width);

        for (int c = format->has_color ? 0 : 3; c < 3 + format->has_alpha; c++, count++) {
            int miss = out[format->has_color ? c : 0] - in[c];

            av_assert0(!miss || c < 3 || (in[c] != 0 && in[c] != 255));
            error += miss * miss;
        }
    }
    av_frame_free(&decoded);
    return error / FFMAX(count, 1);
}

/* With the first endpoint not above the second, index 3 is black or transparent. */
static void check_no_black(const AVFrame *frame, const char *preset)
{
    AVPacket *pkt = encode(frame, "hap", preset, ":compressor=none");

    av_assert0(pkt->size == 4 + FFALIGN(frame->width, 4) * FFALIGN(frame->height, 4) / 2);
    for (const uint8_t *block = pkt->data + 4; block < pkt->data + pkt->size; block += 8) {
        uint32_t indices = AV_RL32(block + 4);

        av_assert0(AV_RL16(block) > AV_RL16(block + 2) || !(indices & indices >> 1 & 0x55555555));
    }
    av_packet_free(&pkt);
}

static void check_random_pictures(const Format *format, const char *preset)
{
    for (int i = 0; i < NB_PICTURES; i++) {
        int slope       = (1 << draw(7)) - 1;
        AVFrame *wild   = draw_picture(slope, (1 << draw(10)) - 1);
        AVFrame *gentle = draw_picture(2, 0);

        check_same_bytes(wild, format->name, preset);
        check_round_trip(wild, format, preset);
        av_assert0(check_round_trip(gentle, format, preset) <= format->max_error);
        if (format == &formats[0]) {
            check_no_black(wild,   preset);
            check_no_black(gentle, preset);
        }
        av_frame_free(&wild);
        av_frame_free(&gentle);
    }
}

/* Any bit patterns at all, NaN and infinity among them. */
static void check_wild_hdr(const char *preset)
{
    int width      = 1 + draw(40);
    AVFrame *frame = new_frame(AV_PIX_FMT_RGBAF16, width, 1 + draw(14));
    AVFrame *decoded;

    for (int y = 0; y < frame->height; y++)
        for (int i = 0; i < 4 * width; i++)
            AV_WN16(pixel_at(frame, 0, y) + 2 * i, draw(1 << 16) | (draw(8) ? 0 : 0x7C00));
    check_same_bytes(frame, "hap_hdr", preset);

    decoded = round_trip(frame, "hap_hdr", preset, ":signed=1");
    for (int y = 0; y < frame->height; y++)
        for (int i = 0; i < 4 * width; i++)
            av_assert0((AV_RN16(pixel_at(decoded, 0, y) + 2 * i) & 0x7C00) != 0x7C00);
    av_frame_free(&decoded);
    av_frame_free(&frame);
}

/* A block of one colour is exact in BC6H, so it shows the half that a float became. */
static void check_float_rounding(void)
{
    static const struct { uint32_t single; uint16_t half; } cases[] = {
        { 0x3F800000, 0x3C00 }, { 0xC0200000, 0xC100 }, /* 1, -2.5 */
        { 0x3F801000, 0x3C00 }, { 0x3F803000, 0x3C02 }, /* ties go to even */
        { 0x3F801001, 0x3C01 }, { 0x3FFFFFFF, 0x4000 }, /* up, and into the exponent */
        { 0x387FFFFF, 0x0400 }, { 0x33800000, 0x0001 }, /* around the subnormals */
        { 0x33000001, 0x0001 }, { 0x33000000, 0x0000 },
        { 0x477FF000, 0x7BFF }, { 0x7F000000, 0x7BFF }, /* too large */
        { 0x7F800000, 0x7BFF }, { 0xFF800000, 0xFBFF }, /* infinities */
        { 0x7FC00000, 0x0000 }, { 0x00000001, 0x0000 }, /* NaN, too small */
    };
    AVFrame *frame = new_frame(AV_PIX_FMT_GRAYF32, 1, 1);

    for (int i = 0; i < FF_ARRAY_ELEMS(cases); i++) {
        AVFrame *decoded;

        AV_WN32(frame->data[0], cases[i].single);
        decoded = round_trip(frame, "hap_hdr", "normal", ":signed=1");
        for (int c = 0; c < 3; c++)
            av_assert0(AV_RN16(decoded->data[0] + 2 * c) == cases[i].half);
        av_frame_free(&decoded);
    }
    av_frame_free(&frame);
}

/* A program that knows only the default format must not be offered another's pixels. */
static void check_offered_pixel_formats(void)
{
    const enum AVPixelFormat *list;
    int count;

    av_assert0(avcodec_get_supported_config(NULL, avcodec_find_encoder(AV_CODEC_ID_HAP),
                                            AV_CODEC_CONFIG_PIX_FORMAT, 0,
                                            (const void **)&list, &count) >= 0);
    av_assert0(list[0] == AV_PIX_FMT_RGBA && list[count] == AV_PIX_FMT_NONE);
    for (int i = 0; i < count; i++) {
        AVFrame *frame = new_frame(list[i], 4, 4);
        AVPacket *pkt;

        memset(frame->buf[0]->data, 0, frame->buf[0]->size);
        pkt = encode(frame, "auto", "normal", ":compressor=none");
        av_assert0(pkt->size == 12 && pkt->data[3] == 0xAB);
        av_packet_free(&pkt);
        av_frame_free(&frame);
    }
}

/** @return how many packets were ready before the flush */
static int encode_limited(int *sizes, const int64_t *times, int count, AVRational time_base, int flags)
{
    AVCodecContext *enc = avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_HAP));
    AVFrame *frame      = new_frame(AV_PIX_FMT_RGBA, 64, 64);
    AVPacket *pkt       = av_packet_alloc();
    int nb_packets = 0, nb_early = 0;

    av_assert0(enc && pkt);
    enc->width     = frame->width;
    enc->height    = frame->height;
    enc->pix_fmt   = frame->format;
    enc->time_base = time_base;
    enc->flags    |= flags | AV_CODEC_FLAG_COPY_OPAQUE;
    av_assert0(av_opt_set_int(enc->priv_data, "rate_limit", 1500 * 8 * 25, 0) >= 0);
    av_assert0(avcodec_open2(enc, NULL, NULL) >= 0);

    for (int i = 0; i <= count; i++) {
        av_assert0(av_frame_make_writable(frame) >= 0);
        for (int y = 0; y < frame->height; y++)
            for (int x = 0; x < 4 * frame->width; x++)
                pixel_at(frame, 0, y)[x] = x % 4 == 3 ? 255 : y + draw(24);
        frame->pts    = i < count ? times[i] : 0;
        frame->opaque = sizes + i;
        nb_early      = nb_packets;
        av_assert0(avcodec_send_frame(enc, i < count ? frame : NULL) >= 0);
        for (; avcodec_receive_packet(enc, pkt) >= 0; nb_packets++) {
            av_assert0(nb_packets < count && pkt->opaque == sizes + nb_packets && pkt->flags & AV_PKT_FLAG_KEY);
            av_assert0(pkt->pts == times[nb_packets] && pkt->dts == pkt->pts);
            sizes[nb_packets] = pkt->size;
        }
    }
    av_assert0(nb_packets == count);
    av_packet_free(&pkt);
    av_frame_free(&frame);
    avcodec_free_context(&enc);
    return nb_early;
}

/* The limit allows 1500 bytes in a twenty-fifth of a second, and a frame takes about 2050. */
static void check_durations(void)
{
    static const int64_t frames[] = { 0, 1, 2 }, ticks[] = { 0, 3600, 10800 };
    int sizes[3];

    av_assert0(encode_limited(sizes, frames, 3, av_make_q(1, 25), 0) == 3);
    for (int i = 0; i < 3; i++)
        av_assert0(sizes[i] > 1300 && sizes[i] <= 1500);

    av_assert0(encode_limited(sizes, ticks, 3, av_make_q(1, 90000), 0) == 2);
    av_assert0(sizes[0] > 1300 && sizes[0] <= 1500 && sizes[1] > 1900 && sizes[2] > 1900);

    av_assert0(encode_limited(sizes, ticks, 3, av_make_q(1, 90000), AV_CODEC_FLAG_LOW_DELAY) == 3);
}

int main(void)
{
    av_log_set_level(AV_LOG_ERROR);
    av_lfg_init(&lfg, 1);

    for (int p = 0; p < FF_ARRAY_ELEMS(presets); p++) {
        for (int f = 0; f < FF_ARRAY_ELEMS(formats); f++) {
            fprintf(stderr, "%s, %s\n", formats[f].name, presets[p]);
            check_random_pictures(&formats[f], presets[p]);
        }
        for (int i = 0; i < NB_PICTURES; i++)
            check_wild_hdr(presets[p]);
    }
    check_float_rounding();
    check_offered_pixel_formats();
    check_durations();
    return 0;
}
