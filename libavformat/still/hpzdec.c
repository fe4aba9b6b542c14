/*
 * Hap Image demuxer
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

#include "libavutil/internal.h"

#include "libavcodec/hap/variant.h"

#include "libavformat/avio_internal.h"
#include "libavformat/demux.h"
#include "libavformat/internal.h"
#include "hpz.h"
#include "still.h"

/**
 * @param pkt a whole section, with padding
 * @return NULL if its textures make no variant
 */
static const HapVariant *find_variant(const AVPacket *pkt)
{
    const HpzSection frame = hpz_section(pkt->data);
    int types[HAP_MAX_TEXTURES] = { 0 }, nb_textures = 0;

    if (frame.type != HAP_SECTION_IMAGES)
        return ff_hap_find_variant(frame.type & 0xF, 0);
    for (int64_t pos = frame.header_size; pos < pkt->size && nb_textures < HAP_MAX_TEXTURES;) {
        const HpzSection image = hpz_section(pkt->data + pos);

        if (hpz_is_texture(image.type))
            types[nb_textures++] = image.type & 0xF;
        pos += image.size;
    }
    return ff_hap_find_variant(types[0], types[1]);
}

static int damaged(const StillReader *reader, const char *cause)
{
    if (reader->pb->error)
        return reader->pb->error;
    av_log(reader->s, AV_LOG_ERROR, "The Hap Image %s\n", cause);
    return AVERROR_INVALIDDATA;
}

/** Leaves pb at the section's start. A signature reads as a short header. */
static int peek_header(AVIOContext *pb, uint8_t header[HAP_LONG_HEADER_SIZE])
{
    int ret  = ffio_ensure_seekback(pb, HAP_LONG_HEADER_SIZE);
    int size = HAP_SHORT_HEADER_SIZE;
    int64_t pos;

    if (ret < 0 || (ret = avio_read(pb, header, size)) < 0)
        return ret;
    if (ret == size && !AV_RL24(header)) {
        ret += avio_read(pb, header + size, HAP_LONG_HEADER_SIZE - size);
        size = HAP_LONG_HEADER_SIZE;
    }
    if (ret != size)
        return pb->error ? pb->error : AVERROR_EOF;
    pos = avio_skip(pb, -size);
    return FFMIN(pos, 0);
}

static int skip_section(AVIOContext *pb, int64_t size)
{
    const int64_t pos = avio_skip(pb, size);

    return pos >= 0 ? 0 : pb->error ? pb->error : AVERROR_EOF;
}

/** An earlier image may have ended with sections that were not needed. */
static int skip_to_signature(const StillReader *reader)
{
    uint8_t header[HAP_LONG_HEADER_SIZE];
    int ret;

    while ((ret = peek_header(reader->pb, header)) >= 0 && AV_RL32(header) != HPZ_SIGNATURE) {
        if (reader->is_first)
            return damaged(reader, "lacks its signature");
        if ((ret = skip_section(reader->pb, hpz_section(header).size)) < 0)
            break;
    }
    if (ret == AVERROR_EOF && reader->is_first)
        return damaged(reader, "is cut short in its signature");
    return ret < 0 ? ret : skip_section(reader->pb, HPZ_SIGNATURE_SIZE);
}

static int read_dimensions(StillReader *reader, HpzSection section)
{
    const int64_t extra = section.size - section.header_size - HPZ_DIMENSIONS_SIZE;
    uint32_t width, height;

    if (extra < 0)
        return damaged(reader, "has too short a section for its size");
    avio_skip(reader->pb, section.header_size);
    width  = avio_rl32(reader->pb);
    height = avio_rl32(reader->pb);
    if (reader->pb->eof_reached)
        return AVERROR_EOF;
    if (!width || !height || width > INT_MAX || height > INT_MAX) {
        av_log(reader->s, AV_LOG_ERROR, "The Hap Image has an invalid size of %"PRIu32"x%"PRIu32"\n", width, height);
        return AVERROR_INVALIDDATA;
    }
    reader->par->width  = width;
    reader->par->height = height;
    return skip_section(reader->pb, extra);
}

static int read_frame(StillReader *reader, HpzSection section)
{
    const int size = ff_still_read_data(reader, reader->pkt, section.size);
    const HapVariant *variant;

    if (size < 0)
        return size;
    if (size < section.size) {
        av_log(reader->s, AV_LOG_ERROR, "The Hap Image is cut short: it has %d of its frame's %"PRId64" bytes\n",
               size, section.size);
        return AVERROR_INVALIDDATA;
    }
    variant = find_variant(reader->pkt);
    reader->par->codec_id              = AV_CODEC_ID_HAP;
    reader->par->codec_tag             = variant ? variant->tag : 0;
    reader->par->bits_per_coded_sample = variant ? ff_hap_depth(variant) : 0;
    return 0;
}

/** A type that only looks like a texture's is one of the unknown sections, which are skipped. */
static int is_known_frame(int type)
{
    return type == HAP_SECTION_IMAGES || hpz_is_texture(type) && ff_hap_find_variant(type & 0xF, 0);
}

static int hpz_read_image(StillReader *reader)
{
    int ret = skip_to_signature(reader);

    if (ret < 0)
        return ret;
    while (ret >= 0 && (!reader->par->width || !reader->pkt->size)) {
        uint8_t header[HAP_LONG_HEADER_SIZE];
        HpzSection section;

        if ((ret = peek_header(reader->pb, header)) < 0)
            break;
        section = hpz_section(header);
        if (section.type == HPZ_SECTION_DIMENSIONS && !reader->par->width)
            ret = read_dimensions(reader, section);
        else if (is_known_frame(section.type) && !reader->pkt->size)
            ret = read_frame(reader, section);
        else
            ret = skip_section(reader->pb, section.size);
    }
    if (ret == AVERROR_EOF)
        return damaged(reader, reader->par->width ? "ends without a frame" : "ends without giving its size");
    return ret;
}

static int has_signature(const uint8_t *data, int size)
{
    return size >= HPZ_SIGNATURE_SIZE && AV_RL32(data) == HPZ_SIGNATURE;
}

/** Under other names, image2 also reads bare Hap frames. */
static int hpz_is_wrapped(const AVFormatContext *s, const AVPacket *file)
{
    return has_signature(file->data, file->size) || av_match_ext(s->url, "hpz");
}

const StillFormat ff_hpz_format = {
    .read_image = hpz_read_image,
    .is_wrapped = hpz_is_wrapped,
    .can_resize = 1,
    .can_repeat = 1,
};

static int hpz_probe(const AVProbeData *p)
{
    return has_signature(p->buf, p->buf_size) ? AVPROBE_SCORE_MAX - 1 : 0;
}

static int hpz_read_header(AVFormatContext *s)
{
    return ff_still_read_header(s, &ff_hpz_format);
}

const FFInputFormat ff_hpz_demuxer = {
    .p.name       = "hpz",
    .p.long_name  = NULL_IF_CONFIG_SMALL("Hap Image"),
    .p.extensions = "hpz",
    .read_probe   = hpz_probe,
    .read_header  = hpz_read_header,
    STILL_DEMUXER_FIELDS,
};
