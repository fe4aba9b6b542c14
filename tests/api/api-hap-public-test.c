/*
 * Test of the public functions for Hap textures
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
 * usage: api-hap-public-test FILE...
 * Each texture is wrapped as a stored frame, which must decode as the packet that it came from does.
 */

#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavcodec/hap_texture.h"
#include "libavformat/avformat.h"
#include "libavutil/avassert.h"
#include "libavutil/imgutils.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#define HEADER_SIZE 4
#define GUARD       0xA5

/* The types of stored sections, from the specification. */
static int section_type(const AVHapTexture *texture)
{
    static const uint8_t types[] = {
        [AV_HAP_BLOCK_BC1] = 0xAB, [AV_HAP_BLOCK_BC3] = 0xAE, [AV_HAP_BLOCK_BC4] = 0xA1, [AV_HAP_BLOCK_BC7] = 0xAC,
        [AV_HAP_BLOCK_BC6H_UNSIGNED] = 0xA2, [AV_HAP_BLOCK_BC6H_SIGNED] = 0xA3,
    };

    av_assert0(!texture->is_scaled_ycocg || texture->format == AV_HAP_BLOCK_BC3);
    return texture->is_scaled_ycocg ? 0xAF : types[texture->format];
}

static void expect_wrong_calls_to_fail(const AVHapFrame *frame, int index, uint8_t *dst)
{
    const AVHapTexture *texture = frame->textures[index];

    av_assert0(av_hap_unpack(frame, -1,                 0,                  dst, texture->size)     == AVERROR(EINVAL));
    av_assert0(av_hap_unpack(frame, frame->nb_textures, 0,                  dst, texture->size)     == AVERROR(EINVAL));
    av_assert0(av_hap_unpack(frame, index,              -2,                 dst, texture->size)     == AVERROR(EINVAL));
    av_assert0(av_hap_unpack(frame, index,              texture->nb_chunks, dst, texture->size)     == AVERROR(EINVAL));
    av_assert0(av_hap_unpack(frame, index,              0,                  dst, texture->size - 1) == AVERROR(EINVAL));
}

/* Backwards, so that a chunk that wrote past its end would spoil the next. */
static void unpack_by_chunk(const AVHapFrame *frame, int index, uint8_t *dst)
{
    const AVHapTexture *texture = frame->textures[index];

    dst[texture->size] = GUARD;
    for (int chunk = texture->nb_chunks - 1; chunk >= 0; chunk--)
        av_assert0(av_hap_unpack(frame, index, chunk, dst, texture->size + 1) >= 0);
    av_assert0(dst[texture->size] == GUARD);
}

static void wrap_textures(AVPacket *stored, const AVHapFrame *frame, int by_chunk)
{
    size_t size = 0;
    uint8_t *out;

    for (int i = 0; i < frame->nb_textures; i++)
        size += HEADER_SIZE + frame->textures[i]->size;
    av_packet_unref(stored);
    av_assert0(av_new_packet(stored, HEADER_SIZE + size) >= 0);
    AV_WL32(stored->data, 0x0DU << 24 | size);
    out = stored->data + HEADER_SIZE;

    av_max_alloc(1);
    for (int i = 0; i < frame->nb_textures; i++) {
        const AVHapTexture *texture = frame->textures[i];

        AV_WL32(out, (unsigned)section_type(texture) << 24 | texture->size);
        out += HEADER_SIZE;
        expect_wrong_calls_to_fail(frame, i, out);
        if (by_chunk)
            unpack_by_chunk(frame, i, out);
        else
            av_assert0(av_hap_unpack(frame, i, AV_HAP_ALL_CHUNKS, out, texture->size) >= 0);
        out += texture->size;
    }
    av_max_alloc(INT_MAX);
}

static void expect_same_picture(AVCodecContext *dec, const AVPacket *first, const AVPacket *second)
{
    AVFrame *a = av_frame_alloc(), *b = av_frame_alloc();

    av_assert0(a && avcodec_send_packet(dec, first)  >= 0 && avcodec_receive_frame(dec, a) >= 0);
    av_assert0(b && avcodec_send_packet(dec, second) >= 0 && avcodec_receive_frame(dec, b) >= 0);
    av_assert0(a->format == b->format);
    for (ptrdiff_t y = 0; y < a->height; y++)
        av_assert0(!memcmp(a->data[0] + y * a->linesize[0], b->data[0] + y * b->linesize[0],
                           av_image_get_linesize(a->format, a->width, 0)));
    av_frame_free(&a);
    av_frame_free(&b);
}

/* A frame that has been used needs no memory for this, and gives the textures where they lie. */
static void expect_textures_in_place(AVHapFrame *frame, const AVPacket *stored, int width, int height)
{
    const uint8_t *next = stored->data + HEADER_SIZE;

    av_max_alloc(1);
    av_assert0(av_hap_frame_parse(frame, stored, width, height, NULL) >= 0);
    av_max_alloc(INT_MAX);
    for (int i = 0; i < frame->nb_textures; i++) {
        const AVHapTexture *texture = frame->textures[i];

        av_assert0(texture->data == next + HEADER_SIZE && texture->nb_chunks == 1);
        av_assert0(texture->width_in_blocks == (width + 3) / 4 && texture->height_in_blocks == (height + 3) / 4);
        next = texture->data + texture->size;
    }
}

static void expect_bad_input_to_fail(AVHapFrame *frame, AVPacket *pkt, int width, int height)
{
    av_assert0(av_hap_frame_parse(frame, pkt, -width, height, NULL) == AVERROR(EINVAL));
    av_assert0(av_hap_frame_parse(frame, pkt, width + 4, height, NULL) == AVERROR_INVALIDDATA);
    pkt->size /= 2;
    av_assert0(av_hap_frame_parse(frame, pkt, width, height, NULL) == AVERROR_INVALIDDATA && !frame->nb_textures);
    av_packet_unref(pkt);
    av_assert0(av_hap_frame_parse(frame, pkt, width, height, NULL) == AVERROR_INVALIDDATA);
}

static void test_file(const char *path, AVHapFrame *frame)
{
    AVCodecContext *dec    = avcodec_alloc_context3(avcodec_find_decoder(AV_CODEC_ID_HAP));
    AVPacket *pkt          = av_packet_alloc(), *stored = av_packet_alloc();
    AVFormatContext *input = NULL;
    int nb_frames          = 0;

    av_assert0(dec && pkt && stored && avformat_open_input(&input, path, NULL, NULL) >= 0);
    av_assert0(avcodec_parameters_to_context(dec, input->streams[0]->codecpar) >= 0);
    av_assert0(avcodec_open2(dec, NULL, NULL) >= 0);

    for (; av_read_frame(input, pkt) >= 0; nb_frames++) {
        av_assert0(av_hap_frame_parse(frame, pkt, dec->width, dec->height, NULL) >= 0);
        for (int by_chunk = 0; by_chunk < 2; by_chunk++) {
            wrap_textures(stored, frame, by_chunk);
            expect_same_picture(dec, stored, pkt);
        }
        av_assert0((int)frame->variant == dec->profile);
        expect_textures_in_place(frame, stored, dec->width, dec->height);
        expect_bad_input_to_fail(frame, pkt, dec->width, dec->height);
    }
    av_assert0(nb_frames > 0);

    avcodec_free_context(&dec);
    avformat_close_input(&input);
    av_packet_free(&pkt);
    av_packet_free(&stored);
}

int main(int argc, char **argv)
{
    AVHapFrame *frame = av_hap_frame_alloc();

    av_assert0(argc > 1 && frame && !frame->nb_textures);
    av_log_set_level(AV_LOG_FATAL);
    for (int i = 1; i < argc; i++)
        test_file(argv[i], frame);
    av_hap_frame_free(&frame);
    av_assert0(!frame);
    av_hap_frame_free(&frame);
    return 0;
}
