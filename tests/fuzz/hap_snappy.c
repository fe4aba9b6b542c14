/*
 * Fuzz target for Hap's Snappy packers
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
#include <string.h>

#include "libavcodec/hap/snappy/pack.h"
#include "libavcodec/hap/snappy/unpack.h"
#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/mem.h"

#include "target.h"

#define MAX_LENGTH_FIELD 5
#define MAX_PIECES       4

/** Pack with the thorough packer, or without a search with the quick one, and unpack again. */
static void round_trip(FuzzRun *run, SnappySearch *search, const uint8_t *data, int size, int piece_size)
{
    uint8_t *stream   = av_malloc(MAX_LENGTH_FIELD + MAX_PIECES * SNAPPY_PIECE_ROOM);
    uint8_t *unpacked = av_malloc(size);
    int stream_size   = 0;

    if (fuzz_ok(run, stream && unpacked ? 0 : AVERROR(ENOMEM))) {
        for (int rest = size; rest; rest >>= 7)
            stream[stream_size++] = (rest & 0x7F) | (rest > 0x7F) << 7;
        for (int start = 0; start < size; start += piece_size) {
            int length = FFMIN(piece_size, size - start);
            int packed = search ? ff_hap_snappy_pack_thorough(search, stream + stream_size, data + start, length, start)
                                : ff_hap_snappy_pack_quick(stream + stream_size, data + start, length);

            av_assert0(packed <= SNAPPY_PIECE_ROOM);
            stream_size += packed;
        }
        av_assert0(ff_hap_snappy_unpack(unpacked, size, stream, stream_size) >= 0 && !memcmp(unpacked, data, size));
        fuzz_add_bytes(run, stream, stream_size);
        run->outputs++;
    }
    av_free(stream);
    av_free(unpacked);
}

/* The input is the data. It is cut into pieces, so that a short one reaches back across them too. */
void fuzz_hap_snappy(FuzzRun *run)
{
    const int nb_pieces  = 1 + run->settings[SETTING_THREADS] % MAX_PIECES;
    const int size       = FFMIN(run->size, nb_pieces * SNAPPY_PIECE_SIZE);
    const int piece_size = (size + nb_pieces - 1) / nb_pieces;
    uint8_t *data        = av_memdup(run->data, size); // of the exact size, for the sanitizers
    SnappySearch *search = ff_hap_snappy_search_alloc();

    if (size && fuzz_ok(run, data && search ? 0 : AVERROR(ENOMEM))) {
        round_trip(run, NULL,   data, size, piece_size);
        round_trip(run, search, data, size, piece_size);
    }
    av_free(search);
    av_free(data);
}
