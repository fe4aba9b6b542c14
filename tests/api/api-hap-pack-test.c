/*
 * Properties of Hap's Snappy packers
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
 * Random data with repeats at every distance goes through the frame writer.
 * The frames are read with libsnappy where the build has it.
 */

#include "config.h"

#include <string.h>
#if CONFIG_LIBSNAPPY
#include <snappy-c.h>
#endif

#include "libavcodec/hap/section.h"
#include "libavcodec/hap/snappy/unpack.h"
#include "libavcodec/hap/write.h"
#include "libavutil/avassert.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/lfg.h"
#include "libavutil/mem.h"

#define NB_TEXTURES 300
#define NB_THREADS  3
#define BLOCK_SIZE  8

static AVLFG lfg;

static int random_below(int limit)
{
    return av_lfg_get(&lfg) % limit;
}

/* From 1 to 1 << bits, and mostly small. */
static int random_count(int bits)
{
    int limit = 1 << random_below(bits + 1);

    return 1 + random_below(limit);
}

static int random_offset(void)
{
    static const int limits[] = { 2048, 65536 };

    if (random_below(4))
        return random_count(14) << random_below(4);
    return limits[random_below(2)] - 8 + random_below(17);
}

/** @param offsets receives a guide to the repeats, with any value between them */
static void fill(uint8_t *data, uint16_t *offsets, int size)
{
    const int alphabet = 1 << random_below(9), length_bits = 3 + random_below(12), repeats = random_below(8);

    for (int pos = 0; pos < size;) {
        int offset = random_offset(), end = pos + random_count(length_bits);
        int is_repeat = offset <= pos && random_below(7) < repeats;

        for (; pos < FFMIN(end, size); pos++) {
            data[pos] = is_repeat ? data[pos - offset] : random_below(alphabet);
            if (pos % SNAPPY_GUIDE_STEP == 0)
                offsets[pos / SNAPPY_GUIDE_STEP] = is_repeat || !random_below(8) ? offset : 0;
        }
    }
}

static void check_no_long_offsets(const uint8_t *stream, const uint8_t *end)
{
    while (*stream++ & 0x80)
        ;
    while (stream < end) {
        int kind = *stream & 3, code = *stream >> 2;

        av_assert0(kind != 3 && (kind || code < 62));
        stream += 1 + (kind ? kind : code < 60 ? code + 1 : code == 60 ? stream[1] + 2 : AV_RL16(stream + 1) + 3);
    }
    av_assert0(stream == end);
}

static void check_stream(const uint8_t *stream, int stream_size, const uint8_t *data, int size)
{
    uint8_t *unpacked = av_malloc(size);

    av_assert0(unpacked && ff_hap_snappy_length(stream, stream_size) == size);
#if CONFIG_LIBSNAPPY
    av_assert0(snappy_uncompress((const char *)stream, stream_size, (char *)unpacked, &(size_t){ size }) == SNAPPY_OK);
#else
    av_assert0(ff_hap_snappy_unpack(unpacked, size, stream, stream_size) >= 0);
#endif
    av_assert0(!memcmp(unpacked, data, size));
    check_no_long_offsets(stream, stream + stream_size);
    av_free(unpacked);
}

/* A shuffled frame runs its jobs backward, on threads whose memory holds other leftovers. */
static uint8_t *write_frame(HapWriter *w, const HapSourceTexture *texture, enum HapPacker packer,
                            int shuffled, int *size)
{
    const int nb_jobs = ff_hap_writer_begin(w, texture, 1, packer, NB_THREADS);
    uint8_t *frame;

    av_assert0(nb_jobs == (texture->size + SNAPPY_PIECE_SIZE - 1) / SNAPPY_PIECE_SIZE);
    for (int i = 0; i < nb_jobs; i++)
        ff_hap_writer_pack(w, shuffled ? nb_jobs - 1 - i : i, shuffled ? random_below(NB_THREADS) : 0);
    *size = ff_hap_writer_size(w);
    frame = av_malloc(*size);
    av_assert0(frame);
    memset(frame, shuffled, *size);
    for (int i = 0; i < nb_jobs; i++)
        ff_hap_writer_output(w, frame, shuffled ? nb_jobs - 1 - i : i);
    return frame;
}

/** @return the size of the frame */
static int check_frame(HapWriter *w, const HapSourceTexture *texture, enum HapPacker packer)
{
    int size, other_size;
    uint8_t *frame = write_frame(w, texture, packer, 0, &size);
    uint8_t *other = write_frame(w, texture, packer, 1, &other_size);
    const uint8_t *payload = frame + HAP_SHORT_HEADER_SIZE;
    const int payload_size = size - HAP_SHORT_HEADER_SIZE;

    av_assert0(size == other_size && !memcmp(frame, other, size) && AV_RL24(frame) == payload_size);
    if (frame[3] >> 4 == HAP_PACKING_SNAPPY) {
        av_assert0(payload_size < texture->size);
        check_stream(payload, payload_size, texture->data, texture->size);
    } else {
        av_assert0(payload_size == texture->size && !memcmp(payload, texture->data, payload_size));
    }
    av_free(frame);
    av_free(other);
    return size;
}

/** Call a packer that the writer may leave out. @return the packed size, or 0 if the packer declines */
static int check_packer(int (*pack)(uint8_t *, const uint8_t *, int), const uint8_t *data, int size)
{
    uint8_t *stream = av_malloc(3 + SNAPPY_PIECE_ROOM);
    int packed_size, field_size = 0;

    av_assert0(stream);
    for (int rest = size; rest; rest >>= 7)
        stream[field_size++] = (rest & 0x7F) | (rest > 0x7F) << 7;
    packed_size = pack(stream + field_size, data, size);
    if (packed_size || pack != ff_hap_snappy_pack_ycocg) // Only that one may decline.
        check_stream(stream, field_size + packed_size, data, size);
    av_free(stream);
    return packed_size;
}

/** Noise, in which some runs of bytes repeat those of an earlier block. */
static void fill_blocks(uint8_t *data, int size)
{
    const int rarity = 2 + random_count(7), length_bits = 3 + random_below(5);

    for (int pos = 0; pos < size;) {
        const int offset = 16 * random_count(11), is_repeat = offset <= pos && !random_below(rarity);
        const int length = is_repeat ? 3 + random_count(length_bits) : 4, end = FFMIN(pos + length, size);

        for (; pos < end; pos++)
            data[pos] = is_repeat ? data[pos - offset] : random_below(256);
    }
}

static void check_ycocg_packer(HapWriter *w)
{
    int64_t general_total = 0, total = 0;
    int nb_declined = 0;

    av_lfg_init(&lfg, 1);
    for (int i = 0; i < NB_TEXTURES; i++) {
        const int size = i % 4 ? 4000 + random_count(15) : SNAPPY_PIECE_SIZE;
        uint8_t *data  = av_malloc(size);
        const HapSourceTexture texture = {
            .type = HAP_TEXTURE_YCOCG, .data = data, .size = size & ~15, .nb_chunks = 1,
        };
        int packed_size;

        av_assert0(data);
        fill_blocks(data, size);
        packed_size    = check_packer(ff_hap_snappy_pack_ycocg, data, size);
        nb_declined   += !packed_size;
        total         += packed_size;
        general_total += packed_size ? check_packer(ff_hap_snappy_pack_quick, data, size) : 0;
        check_frame(w, &texture, HAP_PACKER_QUICK);
        av_free(data);
    }
    av_assert0(nb_declined > 0 && nb_declined < NB_TEXTURES * 3 / 4);
    /* These runs start at any byte, unlike a texture's, so the general packer finds more of them. */
    av_assert0(total < general_total * 103 / 100);
}

int main(void)
{
    int64_t total = 0, quick = 0, guided = 0, thorough = 0, piece_total = 0, piece_packed = 0;
    HapWriter writer = { 0 };

    av_lfg_init(&lfg, 1);
    for (int i = 0; i < NB_TEXTURES; i++) {
        int size = i % 10 ? BLOCK_SIZE * random_count(14) : SNAPPY_PIECE_SIZE * (1 + i % 3) + BLOCK_SIZE * (i % 4);
        int piece_size = FFMIN(size, SNAPPY_PIECE_SIZE) - random_below(BLOCK_SIZE);
        uint8_t *data  = av_malloc(size);
        uint16_t *offsets = av_malloc_array(size / SNAPPY_GUIDE_STEP, sizeof(*offsets));
        const HapSourceTexture texture = {
            .type = HAP_TEXTURE_BC1, .data = data, .size = size, .nb_chunks = 1, .offsets = offsets,
        };

        av_assert0(data && offsets);
        fill(data, offsets, size);
        total        += check_frame(&writer, &texture, HAP_PACKER_NONE);
        quick        += check_frame(&writer, &texture, HAP_PACKER_QUICK);
        guided       += check_frame(&writer, &texture, HAP_PACKER_GUIDED);
        thorough     += check_frame(&writer, &texture, HAP_PACKER_THOROUGH);
        piece_total  += piece_size;
        piece_packed += check_packer(ff_hap_snappy_pack_quick, data + size - piece_size, piece_size);
        av_free(data);
        av_free(offsets);
    }
    av_assert0(thorough < guided && guided < quick && quick < total * 3 / 4);
    av_assert0(thorough < total * 626 / 1000 && piece_packed < piece_total * 660 / 1000);
    check_ycocg_packer(&writer);
    ff_hap_writer_uninit(&writer);
    return 0;
}
