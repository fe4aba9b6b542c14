/*
 * H2O through the libraries: seeded round trips, seeking and buffers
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
#include <stdlib.h>
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavformat/avformat.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/lfg.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"

#define NB_MOVIES  100
#define MIN_FRAMES 4 /* the muxer lengthens a shorter movie with audio */
#define MAX_FRAMES 24
#define NB_SEEKS   6

#define CHECK(condition) ((condition) ? (void)0 : fail(#condition, __LINE__))

typedef struct Movie {
    int width, height, nb_frames, frame_ms;
    AVFrame *pictures[MAX_FRAMES];

    enum AVCodecID audio_codec;
    int channels, depth, rate, nb_samples;
    uint8_t *samples; ///< in the machine's byte order
} Movie;

static AVLFG lfg;
static int seed;

static _Noreturn void fail(const char *condition, int line)
{
    fprintf(stderr, "seed %d, line %d: %s is false\n", seed, line, condition);
    exit(1);
}

static int below(int limit)
{
    return av_lfg_get(&lfg) % limit;
}

static uint8_t *row_of(const AVFrame *frame, int y)
{
    return frame->data[0] + y * (ptrdiff_t)frame->linesize[0];
}

static void turn_over(AVFrame *frame)
{
    frame->data[0]     = row_of(frame, frame->height - 1);
    frame->linesize[0] = -frame->linesize[0];
}

/* A user's buffers: bottom-up, and full of something. */
static int get_dirty_buffer(AVCodecContext *avctx, AVFrame *frame, int flags)
{
    const int ret = avcodec_default_get_buffer2(avctx, frame, flags);

    for (int i = 0; ret >= 0 && frame->buf[i]; i++)
        memset(frame->buf[i]->data, 0xA5, frame->buf[i]->size);
    if (ret >= 0 && frame->width)
        turn_over(frame);
    return ret;
}

static AVFrame *new_picture(int width, int height)
{
    AVFrame *frame = av_frame_alloc();

    CHECK(frame != NULL);
    frame->width  = width;
    frame->height = height;
    frame->format = AV_PIX_FMT_PAL8;
    CHECK(av_frame_get_buffer(frame, 0) >= 0);
    memset(frame->buf[0]->data, 0, frame->buf[0]->size);
    for (int i = 0; i < AVPALETTE_COUNT; i++)
        AV_WN32(frame->data[1] + 4 * i, 0xFF000000);
    return frame;
}

/* Flat, two-coloured, speckled or noisy, and often with index 0, which runs cannot fill. */
static void draw_rectangle(AVFrame *frame)
{
    const int is_whole = !below(4), kind = below(4);
    const int left = is_whole ? 0 : below(frame->width), top = is_whole ? 0 : below(frame->height);
    const int right  = is_whole ? frame->width  : left + 1 + below(frame->width - left);
    const int bottom = is_whole ? frame->height : top  + 1 + below(frame->height - top);
    uint8_t colours[2];

    for (int i = 0; i < 2; i++)
        colours[i] = below(3) ? below(256) : 0;
    for (int y = top; y < bottom; y++)
        for (int x = left; x < right; x++)
            if (kind != 2 || !below(9))
                row_of(frame, y)[x] = kind < 2 ? colours[below(kind + 1)] : below(256);
}

static void change_palette(AVFrame *frame)
{
    const int odds = 1 + below(4) * below(30);

    for (int i = 0; i < AVPALETTE_COUNT; i++) {
        const uint32_t levels = av_lfg_get(&lfg) & 0x3F3F3F;

        if (!below(odds))
            AV_WN32(frame->data[1] + 4 * i, 0xFF000000 | levels << 2 | (levels >> 4 & 0x030303));
    }
}

static void make_pictures(Movie *m)
{
    for (int i = 0; i < m->nb_frames; i++) {
        AVFrame *frame = m->pictures[i] = new_picture(m->width, m->height);

        if (below(2))
            turn_over(frame);
        if (i)
            CHECK(av_frame_copy(frame, m->pictures[i - 1]) >= 0);
        if (!i || !below(3))
            change_palette(frame);
        for (int count = below(4); count; count--)
            draw_rectangle(frame);
        frame->pts      = i;
        frame->duration = 1;
    }
}

/* Stretches of silence, and of steps of every size up to the whole range. */
static void make_samples(Movie *m)
{
    const int shift = below(3) ? 0 : below(m->depth);

    m->samples = av_malloc(m->nb_samples * m->channels * m->depth / 8);
    CHECK(m->samples != NULL);
    for (int ch = 0; ch < m->channels; ch++) {
        unsigned sample = av_lfg_get(&lfg);

        for (int i = 0, left = 0, range = 1; i < m->nb_samples; i++, left--) {
            if (!left) {
                left  = 1 + below(below(2) ? 12 : 700);
                range = below(4) ? 1 << below(m->depth + 1) : 1;
            }
            sample += below(range) - range / 2;
            if (m->depth == 8)
                m->samples[i * m->channels + ch] = sample << shift;
            else
                AV_WN16(m->samples + 2 * (i * m->channels + ch), sample << shift);
        }
    }
}

static void make_movie(Movie *m)
{
    const int most_blocks = below(8) ? 16 : 100;

    *m = (Movie) { 0 };
    m->width       = 4 + 4 * below(most_blocks);
    m->height      = 4 + 4 * below(most_blocks);
    m->nb_frames   = MIN_FRAMES + below(MAX_FRAMES - MIN_FRAMES + 1);
    m->frame_ms    = 1 + below(120);
    m->channels    = 1 + below(2);
    m->depth       = 8 << below(2);
    m->rate        = 1000 + below(20000);
    m->nb_samples  = (m->nb_frames * m->frame_ms * m->rate + 999) / 1000 + below(50);
    m->audio_codec = below(4) ? AV_CODEC_ID_H2O_DPCM : m->depth == 8 ? AV_CODEC_ID_PCM_U8 : AV_CODEC_ID_PCM_S16LE;
    make_pictures(m);
    make_samples(m);
}

static AVCodecContext *open_video_encoder(int width, int height, int frame_ms)
{
    AVCodecContext *enc = avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_H2O));

    CHECK(enc != NULL);
    enc->width     = width;
    enc->height    = height;
    enc->pix_fmt   = AV_PIX_FMT_PAL8;
    enc->time_base = (AVRational) { frame_ms, 1000 };
    enc->gop_size  = below(MAX_FRAMES) - 1;
    CHECK(av_opt_set_int(enc->priv_data, "lookahead", 1 + below(MAX_FRAMES), 0) >= 0);
    CHECK(avcodec_open2(enc, NULL, NULL) >= 0);
    return enc;
}

static AVCodecContext *open_audio_encoder(const Movie *m)
{
    AVCodecContext *enc = avcodec_alloc_context3(avcodec_find_encoder(m->audio_codec));

    CHECK(enc != NULL);
    enc->sample_fmt  = m->depth == 8 ? AV_SAMPLE_FMT_U8 : AV_SAMPLE_FMT_S16;
    enc->sample_rate = m->rate;
    enc->time_base   = (AVRational) { 1, m->rate };
    av_channel_layout_default(&enc->ch_layout, m->channels);
    CHECK(avcodec_open2(enc, NULL, NULL) >= 0);
    return enc;
}

static AVCodecContext *open_decoder(const AVCodecParameters *par)
{
    AVCodecContext *dec = avcodec_alloc_context3(avcodec_find_decoder(par->codec_id));

    CHECK(dec && avcodec_parameters_to_context(dec, par) >= 0);
    dec->err_recognition = AV_EF_EXPLODE;
    dec->get_buffer2     = get_dirty_buffer;
    CHECK(avcodec_open2(dec, NULL, NULL) >= 0);
    return dec;
}

static void encode(AVFormatContext *out, int stream, AVCodecContext *enc, const AVFrame *frame)
{
    AVPacket *pkt = av_packet_alloc();

    CHECK(pkt && avcodec_send_frame(enc, frame) >= 0);
    while (avcodec_receive_packet(enc, pkt) >= 0) {
        pkt->stream_index = stream;
        av_packet_rescale_ts(pkt, enc->time_base, out->streams[stream]->time_base);
        CHECK(av_interleaved_write_frame(out, pkt) >= 0);
    }
    av_packet_free(&pkt);
}

static void encode_samples(AVFormatContext *out, AVCodecContext *enc, const Movie *m)
{
    const int sample_size = m->channels * m->depth / 8;
    AVFrame *frame = av_frame_alloc();

    for (int done = 0, count; done < m->nb_samples; done += count) {
        count = enc->frame_size ? enc->frame_size : 1 + below(2000);
        count = FFMIN(count, m->nb_samples - done);
        CHECK(frame && av_channel_layout_copy(&frame->ch_layout, &enc->ch_layout) >= 0);
        frame->format     = enc->sample_fmt;
        frame->nb_samples = count;
        frame->pts        = done;
        CHECK(av_frame_get_buffer(frame, 0) >= 0);
        memcpy(frame->data[0], m->samples + done * sample_size, count * sample_size);
        encode(out, 1, enc, frame);
        av_frame_unref(frame);
    }
    av_frame_free(&frame);
}

static void write_movie(const char *path, const Movie *m)
{
    AVCodecContext *encoders[] = { open_video_encoder(m->width, m->height, m->frame_ms), open_audio_encoder(m) };
    AVFormatContext *out = NULL;

    CHECK(avformat_alloc_output_context2(&out, NULL, "h2o", NULL) >= 0);
    for (int i = 0; i < 2; i++) {
        AVStream *st = avformat_new_stream(out, NULL);

        CHECK(st && avcodec_parameters_from_context(st->codecpar, encoders[i]) >= 0);
        st->time_base = encoders[i]->time_base;
    }
    CHECK(avio_open(&out->pb, path, AVIO_FLAG_WRITE) >= 0 && avformat_write_header(out, NULL) >= 0);

    for (int i = 0; i < m->nb_frames; i++)
        encode(out, 0, encoders[0], m->pictures[i]);
    encode_samples(out, encoders[1], m);
    for (int i = 0; i < 2; i++) {
        encode(out, i, encoders[i], NULL);
        avcodec_free_context(&encoders[i]);
    }
    CHECK(av_write_trailer(out) >= 0 && avio_closep(&out->pb) >= 0);
    avformat_free_context(out);
}

static void compare_pictures(const AVFrame *got, const AVFrame *expected)
{
    CHECK(got->width == expected->width && got->height == expected->height);
    CHECK(!memcmp(got->data[1], expected->data[1], AVPALETTE_SIZE));
    for (int y = 0; y < got->height; y++)
        CHECK(!memcmp(row_of(got, y), row_of(expected, y), got->width));
}

/* Returns where the next samples must start. */
static int compare_samples(const Movie *m, const AVFrame *got, int wanted)
{
    const int sample_size = m->channels * m->depth / 8;

    CHECK(got->pts == wanted);
    CHECK(got->pts >= 0 && got->pts + got->nb_samples <= m->nb_samples);
    CHECK(!memcmp(got->data[0], m->samples + got->pts * sample_size, got->nb_samples * sample_size));
    return got->pts + got->nb_samples;
}

/* Plays from a frame until the given one is due, or to the end. */
static void play(AVFormatContext *in, AVCodecContext **decoders, const Movie *m, int next, int until)
{
    const int first = next;
    int next_sample = av_rescale(next * m->frame_ms, m->rate, 1000), ret = 0;
    AVPacket *pkt = av_packet_alloc();
    AVFrame *frame = av_frame_alloc();

    CHECK(pkt && frame);
    while (next != until && (ret = av_read_frame(in, pkt)) >= 0) {
        CHECK(!(pkt->flags & AV_PKT_FLAG_DISCARD));
        CHECK(next != first || pkt->flags & AV_PKT_FLAG_KEY);
        /* Players also flush when they have not sought, and some seek without a flush. */
        if (!below(3))
            avcodec_flush_buffers(decoders[pkt->stream_index]);
        CHECK(avcodec_send_packet(decoders[pkt->stream_index], pkt) >= 0);
        while (avcodec_receive_frame(decoders[pkt->stream_index], frame) >= 0) {
            if (pkt->stream_index) {
                next_sample = compare_samples(m, frame, next_sample);
            } else {
                CHECK(next < m->nb_frames && frame->pts == next * m->frame_ms);
                compare_pictures(frame, m->pictures[next++]);
            }
        }
        av_packet_unref(pkt);
    }
    CHECK(next == until || (ret == AVERROR_EOF && next == m->nb_frames && next_sample == m->nb_samples));
    av_frame_free(&frame);
    av_packet_free(&pkt);
}

static void read_movie(const char *path, const Movie *m)
{
    AVFormatContext *in = NULL;
    AVCodecContext *decoders[2];

    CHECK(avformat_open_input(&in, path, NULL, NULL) >= 0 && in->nb_streams == 2);
    CHECK(in->streams[0]->nb_frames == m->nb_frames && in->streams[1]->duration == m->nb_samples);
    for (int i = 0; i < 2; i++)
        decoders[i] = open_decoder(in->streams[i]->codecpar);

    for (int i = 0; i < NB_SEEKS; i++) {
        const int frame = below(m->nb_frames), backward = below(2), off = below(m->frame_ms);

        CHECK(av_seek_frame(in, 0, frame * m->frame_ms + (backward ? off : -off),
                            backward ? AVSEEK_FLAG_BACKWARD : 0) >= 0);
        play(in, decoders, m, frame, below(2) ? frame + 1 + below(4) : -1);
    }
    CHECK(av_seek_frame(in, 0, m->nb_frames * m->frame_ms, 0) < 0);
    CHECK(av_seek_frame(in, -1, 0, AVSEEK_FLAG_BACKWARD) >= 0);
    play(in, decoders, m, 0, -1);

    for (int i = 0; i < 2; i++)
        avcodec_free_context(&decoders[i]);
    avformat_close_input(&in);
}

static void test_round_trip(const char *path)
{
    Movie m;

    make_movie(&m);
    write_movie(path, &m);
    read_movie(path, &m);
    for (int i = 0; i < m.nb_frames; i++)
        av_frame_free(&m.pictures[i]);
    av_free(m.samples);
}

/* Every pair of indices occurs, so the codes hold all 65536 values. Then nothing changes. */
static void test_all_values_then_none(void)
{
    AVCodecContext *enc = open_video_encoder(512, 512, 100), *dec;
    AVFrame *picture = new_picture(512, 512), *frames[] = { av_frame_alloc(), av_frame_alloc() };
    AVCodecParameters *par = avcodec_parameters_alloc();
    AVPacket *pkt = av_packet_alloc();
    int nb_values = 0;

    CHECK(par && pkt && frames[0] && frames[1] && avcodec_parameters_from_context(par, enc) >= 0);
    dec = open_decoder(par);
    for (unsigned pair = 0; pair < 512 * 256; pair++) {
        const uint16_t value = pair * 40503;

        AV_WL16(row_of(picture, pair / 256) + pair % 256 * 2, value ^ value >> 8);
    }
    CHECK(avcodec_send_frame(enc, picture) >= 0 && avcodec_send_frame(enc, NULL) >= 0);
    CHECK(avcodec_receive_packet(enc, pkt) >= 0);
    for (int length = pkt->data[5]; length <= pkt->data[6]; length++)
        nb_values += AV_RL16(pkt->data + 7 + 2 * (length - pkt->data[5] + nb_values));
    CHECK(nb_values == 65536);

    for (int i = 0; i < 2; i++) {
        CHECK(avcodec_send_packet(dec, pkt) >= 0 && avcodec_receive_frame(dec, frames[i]) >= 0);
        compare_pictures(frames[i], picture);
        av_packet_unref(pkt);
        CHECK(av_new_packet(pkt, 1) >= 0);
        pkt->data[0] = 0;
    }
    CHECK(frames[0]->data[0] == frames[1]->data[0]);

    /* A key frame after a flush starts afresh: nothing is left of the picture or the palette. */
    avcodec_flush_buffers(dec);
    pkt->flags = AV_PKT_FLAG_KEY;
    CHECK(avcodec_send_packet(dec, pkt) >= 0 && avcodec_receive_frame(dec, frames[0]) >= 0);
    av_frame_free(&picture);
    compare_pictures(frames[0], picture = new_picture(512, 512));

    av_frame_free(&picture);
    av_frame_free(&frames[0]);
    av_frame_free(&frames[1]);
    av_packet_free(&pkt);
    avcodec_parameters_free(&par);
    avcodec_free_context(&enc);
    avcodec_free_context(&dec);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        fprintf(stderr, "usage: %s SCRATCH_FILE [MOVIES]\n", argv[0]);
        return 1;
    }
    for (seed = argc > 2 ? strtol(argv[2], NULL, 10) : NB_MOVIES; seed > 0; seed--) {
        av_lfg_init(&lfg, seed);
        test_round_trip(argv[1]);
    }
    test_all_values_then_none();
    remove(argv[1]);
    return 0;
}
