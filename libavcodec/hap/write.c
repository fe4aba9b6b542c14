/*
 * Hap frame writer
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
#include "config.h"

#include <limits.h>
#if CONFIG_LIBSNAPPY
#include <snappy-c.h>
#endif

#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/error.h"
#include "libavutil/mem.h"

#include "libavcodec/bytestream.h"
#include "libavcodec/defs.h"
#include "section.h"
#include "write.h"

/** @return the number of pieces */
static int split_into_chunks(HapWriter *w, const HapSourceTexture *textures, int nb_textures)
{
    int nb_pieces = 0;

    w->nb_textures = nb_textures;
    w->nb_chunks   = 0;
    for (int t = 0; t < nb_textures; t++) {
        HapSourceTexture *tex = &w->textures[t];
        int block_size    = ff_hap_block_size(textures[t].type);
        int64_t nb_blocks = textures[t].size / block_size;

        *tex = textures[t];
        tex->nb_chunks = FFMIN(tex->nb_chunks, nb_blocks);
        for (int i = 0; i < tex->nb_chunks; i++) {
            HapWrittenChunk *chunk = &w->chunks[w->nb_chunks++];
            int start = nb_blocks *  i      / tex->nb_chunks * block_size;
            int end   = nb_blocks * (i + 1) / tex->nb_chunks * block_size;

            *chunk = (HapWrittenChunk){
                .type        = tex->type,
                .data        = tex->data + start,
                .offsets     = tex->offsets ? tex->offsets + start / SNAPPY_GUIDE_STEP : NULL,
                .size        = end - start,
                .first_piece = nb_pieces,
                .nb_pieces   = (end - start - 1) / SNAPPY_PIECE_SIZE + 1,
            };
            nb_pieces += chunk->nb_pieces;
        }
    }
    return nb_pieces;
}

static int reserve_searches(HapWriter *w, int nb_threads)
{
    while (w->nb_searches < nb_threads) {
        SnappySearch *search = ff_hap_snappy_search_alloc();

        if (!search || av_dynarray_add_nofree(&w->searches, &w->nb_searches, search) < 0) {
            av_free(search);
            return AVERROR(ENOMEM);
        }
    }
    return 0;
}

int ff_hap_writer_begin(HapWriter *w, const HapSourceTexture *textures, int nb_textures,
                        enum HapPacker packer, int nb_threads)
{
    const int nb_pieces = split_into_chunks(w, textures, nb_textures);

    w->packer = packer;
    av_fast_mallocz(&w->pieces, &w->pieces_size, nb_pieces * sizeof(*w->pieces));
    if (!w->pieces)
        return AVERROR(ENOMEM);
    for (const HapWrittenChunk *chunk = w->chunks; chunk < w->chunks + w->nb_chunks; chunk++) {
        for (int i = 0; i < chunk->nb_pieces; i++) {
            HapWrittenPiece *piece = &w->pieces[chunk->first_piece + i];

            piece->chunk = chunk;
            piece->start = i * SNAPPY_PIECE_SIZE;
            piece->size  = FFMIN(chunk->size - piece->start, SNAPPY_PIECE_SIZE);
        }
    }
    if (packer == HAP_PACKER_NONE)
        return nb_pieces;

    if (nb_pieces > INT_MAX / SNAPPY_PIECE_ROOM)
        return AVERROR(ERANGE);
    av_fast_malloc(&w->scratch, &w->scratch_size, (size_t)nb_pieces * SNAPPY_PIECE_ROOM);
    if (!w->scratch || (packer != HAP_PACKER_QUICK && reserve_searches(w, nb_threads) < 0))
        return AVERROR(ENOMEM);
    return nb_pieces;
}

/** The bytes that state the length at the start of a Snappy stream, 7 bits in each. */
static int length_field_size(int length)
{
    return av_log2(length) / 7 + 1;
}

static void pack_generally(HapWrittenPiece *piece, uint8_t *dst, const uint8_t *src)
{
#if CONFIG_LIBSNAPPY
    const int skipped = length_field_size(piece->size);
    size_t size       = SNAPPY_PIECE_ROOM;

    /* If a future libsnappy asks for a larger buffer than this, our own packer takes over. */
    if (snappy_compress((const char *)src, piece->size, (char *)dst, &size) == SNAPPY_OK) {
        piece->packed      = dst  + skipped;
        piece->packed_size = size - skipped;
        return;
    }
#endif
    piece->packed_size = ff_hap_snappy_pack_quick(dst, src, piece->size);
}

static void pack_quickly(HapWrittenPiece *piece, uint8_t *dst, const uint8_t *src)
{
    piece->packed_size = piece->chunk->type == HAP_TEXTURE_YCOCG ? ff_hap_snappy_pack_ycocg(dst, src, piece->size) : 0;
    if (!piece->packed_size)
        pack_generally(piece, dst, src);
}

void ff_hap_writer_pack(HapWriter *w, int job, int thread)
{
    HapWrittenPiece *piece = &w->pieces[job];
    const uint8_t *src     = piece->chunk->data + piece->start;
    uint8_t *dst;

    if (w->packer == HAP_PACKER_NONE)
        return;
    piece->packed = dst = w->scratch + (size_t)job * SNAPPY_PIECE_ROOM;
    if (w->packer == HAP_PACKER_QUICK) {
        pack_quickly(piece, dst, src);
        return;
    }
    av_assert1(thread < w->nb_searches);
    if (w->packer == HAP_PACKER_GUIDED)
        piece->packed_size = ff_hap_snappy_pack_guided(w->searches[thread], dst, src, piece->size, piece->start,
                                                       piece->chunk->offsets + piece->start / SNAPPY_GUIDE_STEP);
    else
        piece->packed_size = ff_hap_snappy_pack_thorough(w->searches[thread], dst, src, piece->size, piece->start);
}

/* Some players read only the short header, so it is used wherever it fits. */
static int header_size(int64_t payload)
{
    return payload > HAP_MAX_SHORT_SECTION ? HAP_LONG_HEADER_SIZE : HAP_SHORT_HEADER_SIZE;
}

static int64_t section_size(int64_t payload)
{
    return header_size(payload) + payload;
}

static int instructions_payload(int nb_chunks)
{
    return section_size(nb_chunks) + section_size(4 * nb_chunks);
}

static int instructions_size(int nb_chunks)
{
    return nb_chunks > 1 ? section_size(instructions_payload(nb_chunks)) : 0;
}

static int64_t texture_payload(const HapWrittenChunk *chunks, int nb_chunks)
{
    int64_t size = instructions_size(nb_chunks);

    for (int i = 0; i < nb_chunks; i++)
        size += chunks[i].written_size;
    return size;
}

static int64_t textures_size(const HapWriter *w)
{
    const HapWrittenChunk *chunks = w->chunks;
    int64_t size = 0;

    for (int t = 0; t < w->nb_textures; t++) {
        size   += section_size(texture_payload(chunks, w->textures[t].nb_chunks));
        chunks += w->textures[t].nb_chunks;
    }
    return size;
}

static void choose_packing(const HapWriter *w, HapWrittenChunk *chunk)
{
    int64_t size = length_field_size(chunk->size);

    for (int i = 0; i < chunk->nb_pieces; i++)
        size += w->pieces[chunk->first_piece + i].packed_size;
    chunk->is_snappy    = w->packer != HAP_PACKER_NONE && size < chunk->size;
    chunk->written_size = chunk->is_snappy ? size : chunk->size;
}

/** @return the offset of the chunk's end */
static int place_pieces(HapWriter *w, const HapWrittenChunk *chunk, int offset)
{
    if (chunk->is_snappy)
        offset += length_field_size(chunk->size);
    for (int i = 0; i < chunk->nb_pieces; i++) {
        HapWrittenPiece *piece = &w->pieces[chunk->first_piece + i];

        piece->frame_offset = offset;
        offset += chunk->is_snappy ? piece->packed_size : piece->size;
    }
    return offset;
}

int ff_hap_writer_size(HapWriter *w)
{
    const HapWrittenChunk *chunk = w->chunks;
    int64_t size;
    int offset;

    for (int i = 0; i < w->nb_chunks; i++)
        choose_packing(w, &w->chunks[i]);
    size   = textures_size(w);
    offset = w->nb_textures > 1 ? header_size(size) : 0;
    if (offset + size >= INT_MAX - AV_INPUT_BUFFER_PADDING_SIZE)
        return AVERROR(ERANGE);

    for (int t = 0; t < w->nb_textures; t++) {
        const int nb_chunks = w->textures[t].nb_chunks;

        offset += header_size(texture_payload(chunk, nb_chunks)) + instructions_size(nb_chunks);
        for (int i = 0; i < nb_chunks; i++)
            offset = place_pieces(w, chunk++, offset);
    }
    return offset;
}

static void put_header(uint8_t **dst, int type, int payload)
{
    int is_long = payload > HAP_MAX_SHORT_SECTION;

    bytestream_put_le24(dst, is_long ? 0 : payload);
    bytestream_put_byte(dst, type);
    if (is_long)
        bytestream_put_le32(dst, payload);
}

static void put_length_field(uint8_t *dst, int length)
{
    for (; length > 0x7F; length >>= 7)
        *dst++ = length | 0x80;
    *dst = length;
}

static enum HapPacking chunk_packing(const HapWrittenChunk *chunk)
{
    return chunk->is_snappy ? HAP_PACKING_SNAPPY : HAP_PACKING_STORED;
}

static void put_instructions(uint8_t **dst, const HapWrittenChunk *chunks, int nb_chunks)
{
    put_header(dst, HAP_SECTION_INSTRUCTIONS, instructions_payload(nb_chunks));
    put_header(dst, HAP_SECTION_COMPRESSORS, nb_chunks);
    for (int i = 0; i < nb_chunks; i++)
        bytestream_put_byte(dst, chunk_packing(&chunks[i]));
    put_header(dst, HAP_SECTION_SIZES, 4 * nb_chunks);
    for (int i = 0; i < nb_chunks; i++)
        bytestream_put_le32(dst, chunks[i].written_size);
}

/** Write all of the frame but the pieces. */
static void put_framing(const HapWriter *w, uint8_t *dst)
{
    const HapWrittenChunk *chunk = w->chunks;

    if (w->nb_textures > 1)
        put_header(&dst, HAP_SECTION_IMAGES, textures_size(w));
    for (const HapSourceTexture *tex = w->textures; tex < w->textures + w->nb_textures; tex++) {
        enum HapPacking packing = tex->nb_chunks > 1 ? HAP_PACKING_CHUNKED : chunk_packing(chunk);

        put_header(&dst, packing << 4 | tex->type, texture_payload(chunk, tex->nb_chunks));
        if (packing == HAP_PACKING_CHUNKED)
            put_instructions(&dst, chunk, tex->nb_chunks);
        for (int i = 0; i < tex->nb_chunks; i++, chunk++) {
            if (chunk->is_snappy)
                put_length_field(dst, chunk->size);
            dst += chunk->written_size;
        }
    }
}

void ff_hap_writer_output(const HapWriter *w, uint8_t *dst, int job)
{
    const HapWrittenPiece *piece = &w->pieces[job];

    if (!job)
        put_framing(w, dst);
    if (piece->chunk->is_snappy)
        memcpy(dst + piece->frame_offset, piece->packed, piece->packed_size);
    else
        memcpy(dst + piece->frame_offset, piece->chunk->data + piece->start, piece->size);
}

void ff_hap_writer_uninit(HapWriter *w)
{
    for (int i = 0; i < w->nb_searches; i++)
        av_free(w->searches[i]);
    av_free(w->searches);
    av_free(w->pieces);
    av_free(w->scratch);
    memset(w, 0, sizeof(*w));
}
