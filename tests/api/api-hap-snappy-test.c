/*
 * Compare Hap's Snappy decompressor with libsnappy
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
 * Random streams use every kind of element, also those that no compressor
 * writes. Damaged ones must be refused exactly when libsnappy refuses them.
 * Textures made of such streams must read the same in parts as whole.
 */

#include "config.h"

#include <string.h>
#if CONFIG_LIBSNAPPY
#include <snappy-c.h>
#endif

#include "libavcodec/avcodec.h"
#include "libavcodec/bsf.h"
#include "libavcodec/bytestream.h"
#include "libavcodec/hap/reader.h"
#include "libavcodec/hap/section.h"
#include "libavcodec/hap/snappy/unpack.h"
#include "libavutil/avassert.h"
#include "libavutil/lfg.h"
#include "libavutil/mem.h"

#define NB_STREAMS   20000
#define MAX_LENGTH   3000
#define NB_TEXTURES  90
#define MAX_BLOCKS_X 320
#define MAX_BLOCKS_Y 320
#define MAX_CHUNKS   5
#define BLOCK_SIZE   8
#define MAX_TEXTURE  (MAX_BLOCKS_X * MAX_BLOCKS_Y * BLOCK_SIZE)

#define LARGE_BLOCKS_X 676
#define LARGE_BLOCKS_Y 420

/* Writes a stream, and beside it what that unpacks to. */
typedef struct Generator {
    uint8_t *out, *plain;
    int written, length;
    int max_literal;
    enum HapCopyRange copy_range;
} Generator;

static AVLFG lfg;

static int random_below(int limit)
{
    return av_lfg_get(&lfg) % limit;
}

/* From 1 to limit, and mostly small. */
static int random_count(int limit)
{
    int scale = 4 << random_below(limit > MAX_LENGTH ? 18 : 10);

    return 1 + random_below(FFMIN(limit, scale));
}

static void put_literal(Generator *g)
{
    int length    = random_count(FFMIN(g->length - g->written, g->max_literal));
    int min_field = length > 1 << 16 ? 3 : length > 1 << 8 ? 2 : 1;
    int field     = length > 60 || !random_below(8) ? min_field + random_below(5 - min_field) : 0;

    bytestream_put_byte(&g->out, (field ? 59 + field : length - 1) << 2);
    for (int i = 0; i < field; i++)
        bytestream_put_byte(&g->out, (length - 1) >> 8 * i);
    for (int i = 0; i < length; i++)
        *g->out++ = g->plain[g->written++] = av_lfg_get(&lfg);
}

static int max_distance(const Generator *g)
{
    return g->copy_range == HAP_COPIES_IN_FRAGMENT ? g->written % 65536       :
           g->copy_range == HAP_COPIES_WITHIN_64K      ? FFMIN(g->written, 65535) : g->written;
}

static void put_copy(Generator *g, int length, int distance)
{
    if (length >= 4 && length <= 11 && distance < 2048 && random_below(2)) {
        bytestream_put_byte(&g->out, distance >> 8 << 5 | (length - 4) << 2 | 1);
        bytestream_put_byte(&g->out, distance);
    } else if (distance < 65536 && random_below(8)) {
        bytestream_put_byte(&g->out, (length - 1) << 2 | 2);
        bytestream_put_le16(&g->out, distance);
    } else {
        bytestream_put_byte(&g->out, (length - 1) << 2 | 3);
        bytestream_put_le32(&g->out, distance);
    }
    for (int i = 0; i < length; i++, g->written++)
        g->plain[g->written] = g->plain[g->written - distance];
}

/* Mostly one copy, but now and then a long match, which takes many. */
static void put_match(Generator *g)
{
    int longest  = random_below(8) ? 64 : 1000;
    int length   = random_count(FFMIN(g->length - g->written, longest));
    int distance = random_below(16) ? random_count(max_distance(g)) : max_distance(g);

    for (; length > 0 && distance <= max_distance(g); length -= 64)
        put_copy(g, FFMIN(length, 64), distance);
}

/* Returns the stream's size. */
static int make_stream(Generator g)
{
    const uint8_t *start = g.out;
    int rest;

    for (rest = g.length; rest >= 0x80; rest >>= 7)
        bytestream_put_byte(&g.out, rest | 0x80);
    bytestream_put_byte(&g.out, rest);
    while (g.written < g.length) {
        if (max_distance(&g) && random_below(3))
            put_match(&g);
        else
            put_literal(&g);
    }
    return g.out - start;
}

/* The buffers are of the exact size, for the sanitizers. Returns whether the stream is valid. */
static int unpack_stream(const uint8_t *stream, int size, const uint8_t *plain)
{
    int length      = ff_hap_snappy_length(stream, size), valid;
    size_t room     = FFMAX(length, 0);
    uint8_t *src    = av_memdup(stream, size);
    uint8_t *actual = av_malloc(room), *theirs = av_malloc(room);

    av_assert0(src && actual && theirs);
    valid = length >= 0 && ff_hap_snappy_unpack(actual, length, src, size) >= 0;
    av_assert0(valid == (ff_hap_snappy_check(src, size) >= 0));
    av_assert0(!plain || (valid && !memcmp(actual, plain, room)));
#if CONFIG_LIBSNAPPY
    av_assert0(valid == (snappy_uncompress((const char *)src, size, (char *)theirs, &room) == SNAPPY_OK));
    av_assert0(!valid || !memcmp(actual, theirs, room));
#endif
    av_free(src);
    av_free(actual);
    av_free(theirs);
    return valid;
}

static void test_streams(void)
{
    static uint8_t stream[6 * MAX_LENGTH + 2], plain[MAX_LENGTH];
    int nb_refused = 0;

    for (int i = 0; i < NB_STREAMS; i++) {
        int size = make_stream((Generator){ .out = stream, .plain = plain, .max_literal = 300,
                               .length = 1 + random_below(MAX_LENGTH) });
        int damaged_byte = random_below(size);

        unpack_stream(stream, size, plain);
        av_assert0(!unpack_stream(stream, 1 + random_below(size - 1), NULL));
        stream[damaged_byte] = random_below(2) ? av_lfg_get(&lfg) : 0;
        nb_refused += !unpack_stream(stream, size, NULL);
    }
    av_assert0(nb_refused > NB_STREAMS / 20);
}

static void put_header(uint8_t **out, int type, int size)
{
    bytestream_put_le32(out, (unsigned)type << 24 | size);
}

/* A BC1 frame whose chunks end anywhere. Some are stored, and some empty. */
static void make_frame(AVPacket *pkt, uint8_t *texture, int size, enum HapCopyRange copy_range)
{
    int nb_chunks   = 1 + random_below(MAX_CHUNKS);
    int max_literal = random_below(2) ? 300 : 200000;
    uint8_t *out, *packings, *sizes;

    av_assert0(av_new_packet(pkt, 6 * size + 100) >= 0);
    packings = pkt->data + 4;
    put_header(&packings, HAP_SECTION_INSTRUCTIONS, 8 + 5 * nb_chunks);
    put_header(&packings, HAP_SECTION_COMPRESSORS, nb_chunks);
    sizes = packings + nb_chunks;
    put_header(&sizes, HAP_SECTION_SIZES, 4 * nb_chunks);
    out = sizes + (ptrdiff_t)4 * nb_chunks;

    for (int i = 0; i < nb_chunks; i++) {
        int length = i == nb_chunks - 1 ? size : random_below(8) ? random_below(size + 1) : 0;
        int packed = make_stream((Generator){ .out = out, .plain = texture, .length = length,
                                 .max_literal = max_literal, .copy_range = copy_range });

        packings[i] = random_below(4) ? HAP_PACKING_SNAPPY : HAP_PACKING_STORED;
        if (packings[i] == HAP_PACKING_STORED)
            memcpy(out, texture, packed = length);
        bytestream_put_le32(&sizes, packed);
        out     += packed;
        texture += length;
        size    -= length;
    }
    av_shrink_packet(pkt, out - pkt->data);
    out = pkt->data;
    put_header(&out, HAP_PACKING_CHUNKED << 4 | HAP_TEXTURE_BC1, pkt->size - 4);
}

/* The decoder would hide a reader that gives up, by unpacking the whole texture. */
static void expect_parts(const AVPacket *pkt, const uint8_t *texture, int blocks_x, int blocks_y,
                         enum HapCopyRange copy_range)
{
    int max_read     = blocks_x * BLOCK_SIZE, size = blocks_y * max_read;
    int offset       = random_below(2) ? random_below(size) : 0;
    HapFrame frame   = { 0 };
    HapReader reader = { 0 };

    av_assert0(ff_hap_parse_textures(&frame, pkt, NULL) >= 0);
    av_assert0(ff_hap_parse_chunks(&frame, 4 * blocks_x, 4 * blocks_y) >= 0);
    av_assert0(ff_hap_reader_start(&reader, &frame.textures[0], offset, max_read, copy_range) >= 0);
    while (offset < size) {
        int count = random_below(2) ? max_read : 1 + random_below(max_read);
        const uint8_t *blocks;

        count  = FFMIN(count, size - offset);
        blocks = ff_hap_read(&reader, count);
        av_assert0(blocks && !memcmp(blocks, texture + offset, count));
        offset += count;
    }
    ff_hap_reader_uninit(&reader);
    ff_hap_frame_uninit(&frame);
}

/* The same frame with its texture stored, or NULL if that does not unpack. */
static AVPacket *unpack_frame(const AVPacket *pkt, int width, int height)
{
    HapFrame frame   = { 0 };
    AVPacket *stored = NULL;
    int is_parsed    = ff_hap_parse_textures(&frame, pkt, NULL) >= 0 && ff_hap_parse_chunks(&frame, width, height) >= 0;
    int nb_jobs      = is_parsed ? ff_hap_plan_unpacking(&frame, NULL) : -1;

    for (int job = 0; job < nb_jobs; job++)
        ff_hap_run_unpacking_job(&frame, job);
    if (nb_jobs >= 0 && ff_hap_check_unpacked(&frame) >= 0) {
        const HapTexture *tex = &frame.textures[0];
        uint8_t *out;

        av_assert0((stored = av_packet_alloc()) && av_new_packet(stored, 4 + tex->size) >= 0);
        out = stored->data;
        put_header(&out, HAP_PACKING_STORED << 4 | tex->type, tex->size);
        memcpy(out, tex->data, tex->size);
    }
    ff_hap_frame_uninit(&frame);
    return stored;
}

/* Returns whether the frame is valid. */
static int expect_same_picture(const AVPacket *pkt, int width, int height)
{
    AVCodecContext *dec = avcodec_alloc_context3(avcodec_find_decoder(AV_CODEC_ID_HAP));
    AVFrame *actual     = av_frame_alloc(), *expected = av_frame_alloc();
    AVPacket *stored    = unpack_frame(pkt, width, height);
    int valid;

    av_assert0(dec && actual && expected);
    dec->width        = width;
    dec->height       = height;
    dec->thread_type  = FF_THREAD_SLICE;
    dec->thread_count = 1 + random_below(3);
    av_assert0(avcodec_open2(dec, NULL, NULL) >= 0);

    valid = avcodec_send_packet(dec, pkt) >= 0 && avcodec_receive_frame(dec, actual) >= 0;
    av_assert0(valid == !!stored);
    if (valid) {
        av_assert0(avcodec_send_packet(dec, stored) >= 0 && avcodec_receive_frame(dec, expected) >= 0);
        for (ptrdiff_t y = 0; y < height; y++)
            av_assert0(!memcmp(actual->data[0]   + y * actual->linesize[0],
                               expected->data[0] + y * expected->linesize[0], (size_t)4 * width));
    }
    avcodec_free_context(&dec);
    av_frame_free(&actual);
    av_frame_free(&expected);
    av_packet_free(&stored);
    return valid;
}

/* hap_crop reads in a window too, and must notice when a copy comes from beyond it. */
static void expect_cut(const AVPacket *pkt, const uint8_t *texture, int blocks_x, int blocks_y)
{
    int x = random_below(blocks_x), width  = 1 + random_below(blocks_x - x);
    int y = random_below(blocks_y), height = 1 + random_below(blocks_y - y);
    size_t row_size = (size_t)width * BLOCK_SIZE;
    AVPacket *cut   = av_packet_clone(pkt);
    AVBSFContext *bsf;
    char filter[96];

    snprintf(filter, sizeof(filter), "hap_crop=x=%d:y=%d:w=%d:h=%d:compressor=none", 4 * x, 4 * y, 4 * width, 4 * height);
    av_assert0(cut && av_bsf_list_parse_str(filter, &bsf) >= 0);
    bsf->par_in->codec_id = AV_CODEC_ID_HAP;
    bsf->par_in->width    = 4 * blocks_x;
    bsf->par_in->height   = 4 * blocks_y;
    av_assert0(av_bsf_init(bsf) >= 0 && av_bsf_send_packet(bsf, cut) >= 0 && av_bsf_receive_packet(bsf, cut) >= 0);
    av_assert0(cut->size == 4 + height * row_size);
    for (size_t row = 0; row < height; row++)
        av_assert0(!memcmp(cut->data + 4 + row * row_size, texture + ((y + row) * blocks_x + x) * BLOCK_SIZE, row_size));
    av_bsf_free(&bsf);
    av_packet_free(&cut);
}

static void test_textures(void)
{
    static uint8_t texture[MAX_TEXTURE];
    AVPacket *pkt  = av_packet_alloc();
    int nb_refused = 0;

    av_assert0(pkt);
    for (int i = 0; i < NB_TEXTURES; i++) {
        enum HapCopyRange copy_range = i % (HAP_COPIES_ANYWHERE + 1);
        int is_large = i % 2;
        int blocks_x = is_large ? MAX_BLOCKS_X - random_below(50) : random_count(MAX_BLOCKS_X);
        int blocks_y = is_large ? MAX_BLOCKS_Y                    : random_count(MAX_BLOCKS_Y);

        make_frame(pkt, texture, blocks_x * blocks_y * BLOCK_SIZE, copy_range);
        if (copy_range != HAP_COPIES_ANYWHERE)
            expect_parts(pkt, texture, blocks_x, blocks_y, copy_range);
        av_assert0(expect_same_picture(pkt, 4 * blocks_x, 4 * blocks_y));
        if (av_bsf_get_by_name("hap_crop"))
            expect_cut(pkt, texture, blocks_x, blocks_y);

        for (int n = 0; n < 8; n++)
            pkt->data[random_below(pkt->size)] ^= 1 << n;
        nb_refused += !expect_same_picture(pkt, 4 * blocks_x, 4 * blocks_y);
        av_packet_unref(pkt);
    }
    av_assert0(nb_refused > NB_TEXTURES / 10 && nb_refused < NB_TEXTURES);
    av_packet_free(&pkt);
}

/* Such a picture is written in strips and past the cache, unless its rows have an odd number of blocks or alias. */
static void test_large_pictures(void)
{
    static uint8_t texture[LARGE_BLOCKS_X * LARGE_BLOCKS_Y * BLOCK_SIZE];
    AVPacket *pkt = av_packet_alloc();

    av_assert0(pkt);
    for (int blocks_x = LARGE_BLOCKS_X - 2; blocks_x <= LARGE_BLOCKS_X; blocks_x++) {
        make_frame(pkt, texture, blocks_x * LARGE_BLOCKS_Y * BLOCK_SIZE, HAP_COPIES_WITHIN_64K);
        av_assert0(expect_same_picture(pkt, 4 * blocks_x, 4 * LARGE_BLOCKS_Y));
        av_packet_unref(pkt);
    }
    av_packet_free(&pkt);
}

int main(void)
{
    av_log_set_level(AV_LOG_FATAL);
    av_lfg_init(&lfg, 1);
    test_streams();
    test_textures();
    test_large_pictures();
    return 0;
}
