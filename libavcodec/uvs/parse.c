/*
 * Parsing OggUVS header packets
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

#include "libavutil/imgutils.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/log.h"

#include "libavcodec/bytestream.h"

#include "header.h"
#include "syntax.h"

#define EARLY_MAIN_SIZE    44
#define LAYOUT_COMMON_SIZE 16
#define LAYOUT_FIELD_SIZE  44 // 4 more with an alpha X stride

static AVRational read_ratio(const uint8_t **buf)
{
    int num = bytestream_get_be16(buf);
    int den = bytestream_get_be16(buf);

    return num && den ? av_make_q(num, den) : av_make_q(0, 1);
}

static int check_version(const uint8_t **buf, const char *packet, void *logctx)
{
    int major = bytestream_get_be16(buf);
    int minor = bytestream_get_be16(buf);

    if (!major)
        return 0;
    av_log(logctx, AV_LOG_ERROR, "Unsupported version %d.%d in the UVS %s\n", major, minor, packet);
    return AVERROR_PATCHWELCOME;
}

static int check_main_header(const UVSHeader *h, void *logctx)
{
    if (av_image_check_size(h->width, h->height, 0, logctx) < 0)
        return AVERROR_INVALIDDATA;
    if (h->timebase < 0) {
        av_log(logctx, AV_LOG_ERROR, "UVS timebase of %u Hz is too fine\n", (unsigned)h->timebase);
        return AVERROR_INVALIDDATA;
    }
    if (!h->field_rate.num && !h->timebase) {
        av_log(logctx, AV_LOG_ERROR, "UVS main header has neither a field rate nor a timebase\n");
        return AVERROR_INVALIDDATA;
    }
    return 0;
}

int ff_uvs_parse_main_header(UVSHeader *h, const uint8_t *buf, int size, void *logctx)
{
    int late = size >= UVS_MAGIC_SIZE && !memcmp(buf, UVS_LATE_MAGIC, UVS_MAGIC_SIZE);
    int main_size = late ? UVS_MAX_MAIN_SIZE : EARLY_MAIN_SIZE;
    int ret;

    if (size < main_size) {
        av_log(logctx, AV_LOG_ERROR, "UVS main header has %d of %d bytes\n", size, main_size);
        return AVERROR_INVALIDDATA;
    }
    if (!late && memcmp(buf, UVS_EARLY_MAGIC, UVS_MAGIC_SIZE) != 0) {
        av_log(logctx, AV_LOG_ERROR, "UVS main header has a wrong magic\n");
        return AVERROR_INVALIDDATA;
    }
    buf += UVS_MAGIC_SIZE;
    if ((ret = check_version(&buf, "main header", logctx)) < 0)
        return ret;

    memset(h, 0, sizeof(*h));
    h->revision         = late ? UVS_LATE : UVS_EARLY;
    h->width            = bytestream_get_be16(&buf);
    h->height           = bytestream_get_be16(&buf);
    h->aspect           = read_ratio(&buf);
    h->field_rate       = read_ratio(&buf);
    h->timebase         = late ? bytestream_get_be32(&buf) : 0;
    h->field_size       = bytestream_get_be32(&buf);
    h->nb_extra_headers = bytestream_get_be32(&buf);
    h->colorspace       = bytestream_get_be32(&buf);
    h->nb_fields        = bytestream_get_be32(&buf) & UVS_FLAG_INTERLACED ? 2 : 1;
    h->layout_id        = bytestream_get_be32(&buf);

    ret = check_main_header(h, logctx);
    return ret < 0 ? ret : main_size;
}

static int layout_packet_size(const UVSHeader *h, int with_alpha_x_stride)
{
    return LAYOUT_COMMON_SIZE + h->nb_fields * (LAYOUT_FIELD_SIZE + 4 * with_alpha_x_stride);
}

int ff_uvs_is_layout_packet(const uint8_t *buf, int size)
{
    return size >= 4 && AV_RB32(buf) == UVS_LAYOUT_PACKET_ID;
}

int ff_uvs_parse_layout(UVSHeader *h, const uint8_t *buf, int size, void *logctx)
{
    UVSLayout *layout = &h->layout;
    int with_alpha_x_stride = size == layout_packet_size(h, 1);
    int ret;

    if (size != layout_packet_size(h, with_alpha_x_stride)) {
        av_log(logctx, AV_LOG_ERROR, "UVS layout packet has %d bytes, not %d or %d\n",
               size, layout_packet_size(h, 0), layout_packet_size(h, 1));
        return AVERROR_INVALIDDATA;
    }
    buf += 4;
    if ((ret = check_version(&buf, "layout packet", logctx)) < 0)
        return ret;

    layout->luma_height   = bytestream_get_be16(&buf);
    layout->luma_width    = bytestream_get_be16(&buf);
    layout->chroma_height = bytestream_get_be16(&buf);
    layout->chroma_width  = bytestream_get_be16(&buf);
    for (int field = 0; field < h->nb_fields; field++) {
        UVSChannel *channels = layout->channels[field];

        for (int i = 0; i < UVS_NB_CHANNELS; i++)
            channels[uvs_packet_order[i]].offset = bytestream_get_be32(&buf);
        for (int i = 0; i < UVS_NB_CHANNELS; i++)
            channels[uvs_packet_order[i]].y_stride = bytestream_get_be32(&buf);
        for (int i = !with_alpha_x_stride; i < UVS_NB_CHANNELS; i++)
            channels[uvs_packet_order[i]].x_stride = bytestream_get_be32(&buf);
        if (!with_alpha_x_stride)
            channels[UVS_ALPHA].x_stride = channels[UVS_Y_R].x_stride;
    }
    h->has_layout_packet = 1;
    return 0;
}

int ff_uvs_parse_extradata(UVSHeader *h, const uint8_t *buf, int size, void *logctx)
{
    int used = ff_uvs_parse_main_header(h, buf, size, logctx);
    int ret;

    if (used < 0)
        return used;
    if (ff_uvs_is_layout_packet(buf + used, size - used) &&
        (ret = ff_uvs_parse_layout(h, buf + used, size - used, logctx)) < 0)
        return ret;
    return ff_uvs_finish_header(h, logctx);
}
