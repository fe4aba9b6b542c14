/*
 * RPZA decoding through the library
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
 * Decodes random streams, and compares each picture with the generator's.
 */

#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavutil/avassert.h"
#include "libavutil/cpu.h"
#include "libavutil/intreadwrite.h"

#include "tests/fuzz/buffers.h"
#include "tests/fuzz/random_stream.h"

#define MAX_COLUMNS 80
#define MAX_ROWS    24
#define MAX_BLOCKS  (MAX_COLUMNS * MAX_ROWS)
#define STREAMS     200
#define FRAMES      12

typedef struct Picture {
    uint16_t blocks[MAX_BLOCKS][16];
} Picture;

typedef struct Stream {
    AVLFG lfg;
    AVCodecContext *avctx;
    AVPacket *pkt;
    AVFrame *frame;
    int blocks;
    Picture expected;
} Stream;

static void open_stream(Stream *s, int seed, int width, int height)
{
    av_lfg_init(&s->lfg, seed);
    s->avctx = avcodec_alloc_context3(avcodec_find_decoder(AV_CODEC_ID_RPZA));
    s->pkt   = av_packet_alloc();
    s->frame = av_frame_alloc();
    av_assert0(s->avctx && s->pkt && s->frame);

    s->avctx->width  = width  ? width  : 1 + random_below(&s->lfg, seed % 5 ? 4 * MAX_COLUMNS : 8);
    s->avctx->height = height ? height : 1 + random_below(&s->lfg, 4 * MAX_ROWS);
    if (seed & 1)
        s->avctx->get_buffer2 = awkward_get_buffer2;
    av_force_cpu_flags(seed & 2 ? 0 : -1);
    av_assert0(avcodec_open2(s->avctx, NULL, NULL) >= 0);

    s->blocks = AV_CEIL_RSHIFT(s->avctx->width, 2) * AV_CEIL_RSHIFT(s->avctx->height, 2);
    memset(&s->expected, 0, sizeof(s->expected));
}

static void close_stream(Stream *s)
{
    avcodec_free_context(&s->avctx);
    av_packet_free(&s->pkt);
    av_frame_free(&s->frame);
}

static void make_packet(Stream *s, int key)
{
    av_packet_unref(s->pkt);
    av_assert0(av_new_packet(s->pkt, RANDOM_FRAME_SIZE(s->blocks)) >= 0);
    av_shrink_packet(s->pkt, random_rpza_frame(&s->lfg, s->pkt->data, s->expected.blocks, s->blocks, key));
}

static void set_packet(Stream *s, const char *opcodes, int size)
{
    av_packet_unref(s->pkt);
    av_assert0(av_new_packet(s->pkt, 4 + size) >= 0);
    AV_WB32(s->pkt->data, 0xE1000000 | s->pkt->size);
    memcpy(s->pkt->data + 4, opcodes, size);
}

static int decode(Stream *s)
{
    int ret;

    av_frame_unref(s->frame);
    ret = avcodec_send_packet(s->avctx, s->pkt);
    return ret < 0 ? ret : avcodec_receive_frame(s->avctx, s->frame);
}

/** @return the first block, from start on, in which they differ; or INT_MAX */
static int first_difference(const AVFrame *frame, const Picture *picture, int start)
{
    int first = INT_MAX;

    for (int y = 0; y < frame->height; y++) {
        for (int x = 0; x < frame->width; x++) {
            int block = y / 4 * AV_CEIL_RSHIFT(frame->width, 2) + x / 4;

            if (block >= start && picture->blocks[block][y % 4 * 4 + x % 4] !=
                                  AV_RN16(frame->data[0] + (ptrdiff_t)y * frame->linesize[0] + 2 * x))
                first = FFMIN(first, block);
        }
    }
    return first;
}

static int shows(const AVFrame *frame, const Picture *picture)
{
    return first_difference(frame, picture, 0) == INT_MAX;
}

/* A frame that the caller holds must not change, and a flush must keep the picture. */
static void test_random_stream(Stream *s, int seed)
{
    static Picture held_picture;
    AVFrame *held = NULL;

    open_stream(s, seed, 0, 0);
    for (int i = 0; i < FRAMES; i++) {
        const int key = !random_below(&s->lfg, 5);

        if (!random_below(&s->lfg, 8))
            avcodec_flush_buffers(s->avctx);
        make_packet(s, key);
        av_assert0(decode(s) >= 0 && !s->frame->decode_error_flags);
        av_assert0(shows(s->frame, &s->expected));
        av_assert0(!key || s->frame->flags & AV_FRAME_FLAG_KEY);
        av_assert0(!held || shows(held, &held_picture));

        av_frame_free(&held);
        if (random_below(&s->lfg, 2)) {
            held         = av_frame_clone(s->frame);
            held_picture = s->expected;
        }
    }
    av_frame_free(&held);
    close_stream(s);
}

/* Wherever a frame is cut, it gives new blocks up to some point and old ones after it. */
static void test_every_cut(Stream *s, int seed)
{
    static Picture before;
    int intact_blocks = 0;

    for (int size = 1;; size++) {
        AVFrame *held;
        int first;

        open_stream(s, seed, 28, 20);
        make_packet(s, 1);
        av_assert0(decode(s) >= 0);
        before = s->expected;
        make_packet(s, 1);
        if (size == s->pkt->size)
            break;

        held = size & 1 ? av_frame_clone(s->frame) : NULL;
        av_shrink_packet(s->pkt, size);
        av_assert0(decode(s) >= 0 && s->frame->decode_error_flags);
        first = first_difference(s->frame, &s->expected, 0);
        av_assert0(first >= intact_blocks && first_difference(s->frame, &before, first) == INT_MAX);
        intact_blocks = first;

        s->avctx->err_recognition = AV_EF_EXPLODE;
        av_assert0(decode(s) == AVERROR_INVALIDDATA);
        av_frame_free(&held);
        close_stream(s);
    }
    av_assert0(intact_blocks >= s->blocks - 32);
    close_stream(s);
}

static void test_unchanged_picture_is_shared(Stream *s)
{
    AVFrame *held;

    open_stream(s, 0, 64, 16);
    make_packet(s, 1);
    av_assert0(decode(s) >= 0);
    held = av_frame_clone(s->frame);

    set_packet(s, "\x9F\x9F", 2);
    s->pkt->pts = 7;
    av_assert0(decode(s) >= 0 && s->frame->data[0] == held->data[0]);
    av_assert0(s->frame->pts == 7 && !(s->frame->flags & AV_FRAME_FLAG_KEY));
    av_frame_free(&held);
    close_stream(s);
}

static void test_padding_is_not_damage(Stream *s)
{
    open_stream(s, 0, 8, 4);
    set_packet(s, "\xA0\x12\x34\x00", 4);
    av_assert0(decode(s) >= 0 && s->frame->decode_error_flags);

    s->pkt->data[3]--;
    av_assert0(decode(s) >= 0 && !s->frame->decode_error_flags);
    av_assert0(AV_RN16(s->frame->data[0]) == 0x1234);
    close_stream(s);
}

static void test_size_change_forgets_the_picture(Stream *s)
{
    open_stream(s, 1, 8, 8);
    make_packet(s, 1);
    av_assert0(decode(s) >= 0);

    s->avctx->width = 64;
    memset(&s->expected, 0, sizeof(s->expected));
    set_packet(s, "\x9F", 1);
    av_assert0(decode(s) >= 0 && s->frame->width == 64 && shows(s->frame, &s->expected));
    close_stream(s);
}

int main(void)
{
    static Stream s;

    av_log_set_level(AV_LOG_FATAL);
    for (int seed = 0; seed < STREAMS; seed++)
        test_random_stream(&s, seed);
    for (int seed = 0; seed < 8; seed++)
        test_every_cut(&s, seed);
    test_unchanged_picture_is_shared(&s);
    test_padding_is_not_damage(&s);
    test_size_change_forgets_the_picture(&s);
    return 0;
}
