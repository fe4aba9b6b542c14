/*
 * Hap frame parser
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

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "libavutil/attributes.h"
#include "libavutil/error.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/log.h"
#include "libavutil/mem.h"

#include "parse.h"
#include "section.h"
#include "snappy/unpack.h"

/* The extended header of the 2013 draft */
#define DRAFT_HEADER_SIZE       16
#define DRAFT_ENTRY_SIZE        16
#define DRAFT_FLAG_PARTITIONED  1
#define DRAFT_STORED            1
#define DRAFT_SNAPPY            2

typedef struct Span {
    const uint8_t *data;
    int size;
} Span;

typedef struct Section {
    int type;
    const uint8_t *start;
    Span payload;
} Section;

static av_printf_format(3, 4)
void report_damage(const HapFrame *frame, const uint8_t *at, const char *format, ...)
{
    int64_t offset = at - frame->packet_data;
    char cause[128], place[48] = "";
    va_list args;

    if (frame->is_quiet)
        return;
    va_start(args, format);
    vsnprintf(cause, sizeof(cause), format, args);
    va_end(args);
    if (frame->packet_position >= 0)
        snprintf(place, sizeof(place), " at position %"PRId64, frame->packet_position);
    av_log(frame->logctx, AV_LOG_ERROR, "Byte %"PRId64" of the frame%s: %s\n", offset, place, cause);
}

#define DAMAGED(...) (report_damage(__VA_ARGS__), AVERROR_INVALIDDATA)

int ff_hap_report_corrupt_chunk(const HapFrame *frame, const HapTexture *tex, int index)
{
    return DAMAGED(frame, tex->chunks[index].data, "the Snappy data of chunk %d is corrupt", index);
}

static Span span_after(Span span, int count)
{
    return (Span){ span.data + count, span.size - count };
}

/* Takes the first section off a span. */
static int next_section(HapFrame *frame, Span *span, Section *section)
{
    int header_size = span->size >= HAP_SHORT_HEADER_SIZE && AV_RL24(span->data) ?
                      HAP_SHORT_HEADER_SIZE : HAP_LONG_HEADER_SIZE;
    uint32_t size;

    if (span->size < header_size)
        return DAMAGED(frame, span->data, "a section header is cut short");
    size = header_size == HAP_SHORT_HEADER_SIZE ? AV_RL24(span->data) : AV_RL32(span->data + 4);
    if (size > span->size - header_size)
        return DAMAGED(frame, span->data, "a section of %"PRIu32" bytes is cut short at %d",
                       size, span->size - header_size);
    /* A size of 0 cannot be written in a short header. */
    if (header_size == HAP_LONG_HEADER_SIZE && size && size <= HAP_MAX_SHORT_SECTION)
        frame->has_needless_long_header = 1;

    section->type    = span->data[3];
    section->start   = span->data;
    section->payload = (Span){ span->data + header_size, size };
    *span = span_after(*span, header_size + size);
    return 0;
}

static int is_texture(const Section *section)
{
    return section->type >> 4 >= HAP_PACKING_STORED && section->type >> 4 <= HAP_PACKING_CHUNKED;
}

static void set_texture(HapFrame *frame, int index, const Section *section)
{
    HapTexture *tex = &frame->textures[index];

    tex->type          = section->type & 0xF;
    tex->section       = section->start;
    tex->section_size  = section->payload.data - section->start + section->payload.size;
    frame->nb_textures = index + 1;
}

static int set_only_texture(HapFrame *frame, const Section *section)
{
    frame->variant = is_texture(section) ? ff_hap_find_variant(section->type & 0xF, 0) : NULL;
    if (!frame->variant)
        return DAMAGED(frame, section->start, "unknown texture type 0x%02X", section->type);
    set_texture(frame, 0, section);
    return 0;
}

static int parse_images(HapFrame *frame, const Section *container)
{
    Section images[HAP_MAX_TEXTURES];
    Span rest = container->payload;
    int count = 0, ret;

    while (rest.size && count < HAP_MAX_TEXTURES) {
        if ((ret = next_section(frame, &rest, &images[count])) < 0)
            return ret;
        /* This gets a warning, because the section may be a texture whose type is damaged. */
        if (is_texture(&images[count]))
            count++;
        else if (!frame->is_quiet)
            av_log(frame->logctx, AV_LOG_WARNING, "Skipping an image of unknown type 0x%02X\n",
                   images[count].type);
    }
    if (!count)
        return DAMAGED(frame, container->start, "the image container holds no texture");
    if (count == 1)
        return set_only_texture(frame, &images[0]);

    frame->variant = ff_hap_find_variant(images[0].type & 0xF, images[1].type & 0xF);
    if (!frame->variant || !frame->variant->textures[1])
        return DAMAGED(frame, container->start, "texture types 0x%02X and 0x%02X make no Hap variant",
                       images[0].type, images[1].type);
    if ((images[0].type & 0xF) != frame->variant->textures[0])
        FFSWAP(Section, images[0], images[1]);
    set_texture(frame, 0, &images[0]);
    set_texture(frame, 1, &images[1]);
    return 0;
}

int ff_hap_parse_textures(HapFrame *frame, const AVPacket *pkt, void *logctx)
{
    Span packet = { pkt->data, pkt->size };
    Section top;
    int ret;

    frame->packet_data       = pkt->data;
    frame->packet_position   = pkt->pos;
    frame->logctx            = logctx;
    frame->has_draft_framing = frame->has_needless_long_header = 0;
    if ((ret = next_section(frame, &packet, &top)) < 0)
        return ret;
    return top.type == HAP_SECTION_IMAGES ? parse_images(frame, &top) : set_only_texture(frame, &top);
}

static int reserve_chunks(HapTexture *tex, int count)
{
    if (count > INT_MAX / sizeof(*tex->chunks))
        return AVERROR(ENOMEM);
    av_fast_malloc(&tex->chunks, &tex->chunks_allocated, FFMAX(count, 1) * sizeof(*tex->chunks));
    return tex->chunks ? 0 : AVERROR(ENOMEM);
}

static int add_chunk(const HapFrame *frame, HapTexture *tex, Span data,
                     int64_t offset, uint32_t size, int is_snappy)
{
    HapChunk *chunk = &tex->chunks[tex->nb_chunks];

    if (offset + size > data.size)
        return DAMAGED(frame, data.data, "chunk %d ends at byte %"PRId64" of only %d",
                       tex->nb_chunks, offset + size, data.size);
    *chunk = (HapChunk){
        .data           = data.data + offset,
        .size           = size,
        .is_snappy      = is_snappy,
        .texture_offset = tex->size,
        .unpacked_size  = is_snappy ? ff_hap_snappy_length(data.data + offset, size) : size,
    };
    if (chunk->unpacked_size < 0 || chunk->unpacked_size > INT_MAX - tex->size)
        return DAMAGED(frame, chunk->data, "chunk %d has an impossible Snappy length", tex->nb_chunks);
    /* The decoder never reads an empty chunk, so its Snappy data is checked here. */
    if (is_snappy && !chunk->unpacked_size && ff_hap_snappy_unpack(&(uint8_t){ 0 }, 0, chunk->data, size) < 0)
        return ff_hap_report_corrupt_chunk(frame, tex, tex->nb_chunks);
    tex->size += chunk->unpacked_size;
    tex->nb_chunks++;
    return 0;
}

static int parse_instructions(HapFrame *frame, HapTexture *tex, Span data)
{
    Span compressors = { 0 }, sizes = { 0 }, offsets = { 0 };
    Section instructions, table;
    int64_t offset = 0;
    int ret;

    if ((ret = next_section(frame, &data, &instructions)) < 0)
        return ret;
    if (instructions.type != HAP_SECTION_INSTRUCTIONS)
        return DAMAGED(frame, instructions.start, "a chunked texture has no decode instructions");

    while (instructions.payload.size) {
        if ((ret = next_section(frame, &instructions.payload, &table)) < 0)
            return ret;
        switch (table.type) {
        case HAP_SECTION_COMPRESSORS: compressors = table.payload; break;
        case HAP_SECTION_SIZES:       sizes       = table.payload; break;
        case HAP_SECTION_OFFSETS:     offsets     = table.payload; break;
        }
    }
    if (!compressors.data || !sizes.data)
        return DAMAGED(frame, instructions.start, "the table of chunk %s is missing",
                       sizes.data ? "compressors" : "sizes");
    if (sizes.size / 4 != compressors.size || (offsets.data && offsets.size / 4 != compressors.size))
        return DAMAGED(frame, instructions.start, "the chunk tables differ in length");
    if ((ret = reserve_chunks(tex, compressors.size)) < 0)
        return ret;

    for (int i = 0; i < compressors.size; i++) {
        int packing   = compressors.data[i];
        uint32_t size = AV_RL32(sizes.data + 4 * i);

        if (packing != HAP_PACKING_STORED && packing != HAP_PACKING_SNAPPY)
            return DAMAGED(frame, compressors.data + i, "unknown compressor 0x%02X", packing);
        if (offsets.data)
            offset = AV_RL32(offsets.data + 4 * i);
        if ((ret = add_chunk(frame, tex, data, offset, size, packing == HAP_PACKING_SNAPPY)) < 0)
            return ret;
        offset += size;
    }
    return 0;
}

static int parse_draft_partitions(HapFrame *frame, HapTexture *tex, Span payload)
{
    uint32_t header_size, flags, block_size, count;
    int64_t offset = 0;
    int ret;

    frame->has_draft_framing = 1;
    if (payload.size < DRAFT_HEADER_SIZE)
        return DAMAGED(frame, payload.data, "the extended header is cut short");
    header_size = AV_RL32(payload.data);
    flags       = AV_RL32(payload.data + 4);
    block_size  = AV_RL32(payload.data + 8);
    count       = AV_RL32(payload.data + 12);
    if (flags != DRAFT_FLAG_PARTITIONED)
        return DAMAGED(frame, payload.data + 4, "unknown options 0x%"PRIX32" in the extended header", flags);
    if (header_size > payload.size || 8 + (int64_t)block_size > header_size ||
        8 + (int64_t)count * DRAFT_ENTRY_SIZE > block_size)
        return DAMAGED(frame, payload.data, "%"PRIu32" partitions do not fit the extended header", count);
    if ((ret = reserve_chunks(tex, count)) < 0)
        return ret;

    for (int i = 0; i < count; i++) {
        const uint8_t *entry = payload.data + DRAFT_HEADER_SIZE + i * DRAFT_ENTRY_SIZE;
        uint32_t compressor  = AV_RL32(entry);
        uint32_t size        = AV_RL32(entry + 4);

        if (compressor != DRAFT_STORED && compressor != DRAFT_SNAPPY)
            return DAMAGED(frame, entry, "unknown compressor 0x%02"PRIX32, compressor);
        ret = add_chunk(frame, tex, span_after(payload, header_size), offset, size,
                        compressor == DRAFT_SNAPPY);
        if (ret < 0)
            return ret;
        if (tex->chunks[i].unpacked_size != AV_RL32(entry + 8))
            return DAMAGED(frame, entry, "partition %d unpacks to %d bytes, not %"PRIu32,
                           i, tex->chunks[i].unpacked_size, (uint32_t)AV_RL32(entry + 8));
        offset += size;
    }
    return 0;
}

/*
 * Tell the framing of the 2013 draft specification from the published one. In the latter, the
 * payload's fourth byte is the type of the instructions section, which is never zero. In the draft it
 * is the top byte of the extended header's size, which always is.
 */
static int is_draft(const Section *texture)
{
    return texture->payload.data - texture->start == HAP_LONG_HEADER_SIZE &&
           texture->payload.size >= 4 && !texture->payload.data[3];
}

static int list_chunks(HapFrame *frame, HapTexture *tex)
{
    Span span = { tex->section, tex->section_size };
    Section section;
    int ret;

    if ((ret = next_section(frame, &span, &section)) < 0)
        return ret;
    tex->size = tex->nb_chunks = 0;
    if (section.type >> 4 == HAP_PACKING_CHUNKED)
        return is_draft(&section) ? parse_draft_partitions(frame, tex, section.payload)
                                  : parse_instructions(frame, tex, section.payload);
    if ((ret = reserve_chunks(tex, 1)) < 0)
        return ret;
    return add_chunk(frame, tex, section.payload, 0, section.payload.size,
                     section.type >> 4 == HAP_PACKING_SNAPPY);
}

static int lies_whole_in_packet(const HapTexture *tex)
{
    for (int i = 0; i < tex->nb_chunks; i++) {
        const HapChunk *chunk = &tex->chunks[i];
        if (chunk->is_snappy || chunk->data - tex->chunks[0].data != chunk->texture_offset)
            return 0;
    }
    return 1;
}

int ff_hap_parse_chunks(HapFrame *frame, int width, int height)
{
    int64_t nb_blocks = (int64_t)ff_hap_blocks(width) * ff_hap_blocks(height);
    int ret;

    for (int t = 0; t < frame->nb_textures; t++) {
        HapTexture *tex  = &frame->textures[t];
        int64_t expected = nb_blocks * ff_hap_block_size(tex->type);

        if ((ret = list_chunks(frame, tex)) < 0)
            return ret;
        if (!tex->size || tex->size != expected)
            return DAMAGED(frame, tex->section, "the texture has %d bytes, but %dx%d takes %"PRId64,
                           tex->size, width, height, expected);
        tex->in_packet = lies_whole_in_packet(tex) ? tex->chunks[0].data : NULL;
    }
    return 0;
}

int ff_hap_unpack_chunk(const HapChunk *chunk, uint8_t *texture)
{
    uint8_t *dst = texture + chunk->texture_offset;

    if (chunk->is_snappy)
        return ff_hap_snappy_unpack(dst, chunk->unpacked_size, chunk->data, chunk->size);
    memcpy(dst, chunk->data, chunk->size);
    return 0;
}

static int count_jobs(const HapTexture *tex)
{
    return tex->destination ? tex->nb_chunks : 0;
}

int ff_hap_plan_unpacking(HapFrame *frame, uint8_t *const *destinations)
{
    int nb_jobs = 0;

    for (int t = 0; t < frame->nb_textures; t++) {
        HapTexture *tex = &frame->textures[t];

        tex->destination = destinations ? destinations[t] : NULL;
        if (!destinations && !tex->in_packet) {
            av_fast_malloc(&tex->buffer, &tex->buffer_allocated, tex->size);
            if (!(tex->destination = tex->buffer))
                return AVERROR(ENOMEM);
        }
        tex->data = tex->destination ? tex->destination : tex->in_packet;
        nb_jobs  += count_jobs(tex);
    }
    return nb_jobs;
}

void ff_hap_run_unpacking_job(HapFrame *frame, int job)
{
    HapTexture *tex = frame->textures;

    while (job >= count_jobs(tex))
        job -= count_jobs(tex++);
    tex->chunks[job].unpack_error = ff_hap_unpack_chunk(&tex->chunks[job], tex->destination);
}

int ff_hap_check_unpacked(const HapFrame *frame)
{
    for (int t = 0; t < frame->nb_textures; t++) {
        const HapTexture *tex = &frame->textures[t];

        for (int i = 0; i < tex->nb_chunks; i++)
            if (tex->chunks[i].unpack_error)
                return tex->chunks[i].unpack_error == AVERROR_INVALIDDATA ? ff_hap_report_corrupt_chunk(frame, tex, i)
                                                                          : tex->chunks[i].unpack_error;
    }
    return 0;
}

void ff_hap_frame_uninit(HapFrame *frame)
{
    for (int t = 0; t < HAP_MAX_TEXTURES; t++) {
        av_free(frame->textures[t].chunks);
        av_free(frame->textures[t].buffer);
    }
    *frame = (HapFrame){ 0 };
}
