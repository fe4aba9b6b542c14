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

#include "libavutil/error.h"
#include "libavutil/macros.h"
#include "libavutil/mem.h"

#include "libavcodec/bytestream.h"
#include "libavcodec/defs.h"
#include "section.h"
#include "write.h"

#if CONFIG_LIBSNAPPY
static int reserve_scratch(HapWriter *w, int nb_chunks)
{
    uint64_t size = 0;

    for (int i = 0; i < nb_chunks; i++) {
        w->chunks[i].scratch_offset = size;
        size += snappy_max_compressed_length(w->chunks[i].size);
    }
    if (size > INT_MAX)
        return AVERROR(ERANGE);
    av_fast_malloc(&w->scratch, &w->scratch_size, size);
    return w->scratch ? nb_chunks : AVERROR(ENOMEM);
}
#endif

int ff_hap_writer_begin(HapWriter *w, const HapSourceTexture *textures,
                        int nb_textures, int snappy)
{
    HapWrittenChunk *chunk = w->chunks;

    w->nb_textures = nb_textures;
    for (int t = 0; t < nb_textures; t++) {
        HapSourceTexture *tex = &w->textures[t];
        int block_size    = ff_hap_block_size(textures[t].type);
        int64_t nb_blocks = textures[t].size / block_size;

        *tex = textures[t];
        tex->nb_chunks = FFMIN(tex->nb_chunks, nb_blocks);
        for (int i = 0; i < tex->nb_chunks; i++) {
            int start = nb_blocks *  i      / tex->nb_chunks * block_size;
            int end   = nb_blocks * (i + 1) / tex->nb_chunks * block_size;

            *chunk++ = (HapWrittenChunk){ .data = tex->data + start, .size = end - start };
        }
    }
#if CONFIG_LIBSNAPPY
    if (snappy)
        return reserve_scratch(w, chunk - w->chunks);
#endif
    return 0;
}

void ff_hap_writer_compress(HapWriter *w, int job)
{
#if CONFIG_LIBSNAPPY
    HapWrittenChunk *chunk = &w->chunks[job];
    uint8_t *packed = w->scratch + chunk->scratch_offset;
    size_t size     = snappy_max_compressed_length(chunk->size);

    if (snappy_compress((const char *)chunk->data, chunk->size, (char *)packed, &size) == SNAPPY_OK &&
        size < chunk->size) {
        chunk->data      = packed;
        chunk->size      = size;
        chunk->is_snappy = 1;
    }
#endif
}

/* Some players read only the short header, so it is used wherever it fits. */
static int64_t section_size(int64_t payload)
{
    return payload + (payload > HAP_MAX_SHORT_SECTION ? HAP_LONG_HEADER_SIZE : HAP_SHORT_HEADER_SIZE);
}

static void put_header(uint8_t **dst, int type, int payload)
{
    int is_long = payload > HAP_MAX_SHORT_SECTION;

    bytestream_put_le24(dst, is_long ? 0 : payload);
    bytestream_put_byte(dst, type);
    if (is_long)
        bytestream_put_le32(dst, payload);
}

static int instructions_payload(int nb_chunks)
{
    return section_size(nb_chunks) + section_size(4 * nb_chunks);
}

static int64_t texture_payload(const HapWrittenChunk *chunks, int nb_chunks)
{
    int64_t size = nb_chunks > 1 ? section_size(instructions_payload(nb_chunks)) : 0;

    for (int i = 0; i < nb_chunks; i++)
        size += chunks[i].size;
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

int ff_hap_writer_size(const HapWriter *w)
{
    int64_t size = w->nb_textures > 1 ? section_size(textures_size(w)) : textures_size(w);

    return size < INT_MAX - AV_INPUT_BUFFER_PADDING_SIZE ? size : AVERROR(ERANGE);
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
        bytestream_put_le32(dst, chunks[i].size);
}

static void put_texture(uint8_t **dst, const HapSourceTexture *tex, const HapWrittenChunk *chunks)
{
    enum HapPacking packing = tex->nb_chunks > 1 ? HAP_PACKING_CHUNKED : chunk_packing(chunks);

    put_header(dst, packing << 4 | tex->type, texture_payload(chunks, tex->nb_chunks));
    if (packing == HAP_PACKING_CHUNKED)
        put_instructions(dst, chunks, tex->nb_chunks);
    for (int i = 0; i < tex->nb_chunks; i++)
        bytestream_put_buffer(dst, chunks[i].data, chunks[i].size);
}

void ff_hap_writer_output(const HapWriter *w, uint8_t *dst)
{
    const HapWrittenChunk *chunks = w->chunks;

    if (w->nb_textures > 1)
        put_header(&dst, HAP_SECTION_IMAGES, textures_size(w));
    for (int t = 0; t < w->nb_textures; t++) {
        put_texture(&dst, &w->textures[t], chunks);
        chunks += w->textures[t].nb_chunks;
    }
}

void ff_hap_writer_uninit(HapWriter *w)
{
    av_freep(&w->scratch);
    w->scratch_size = 0;
}
