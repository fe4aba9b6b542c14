/*
 * Writing OggUVS header packets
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

#include "libavutil/common.h"

#include "libavcodec/bytestream.h"

#include "header.h"
#include "syntax.h"

static void write_ratio(uint8_t **buf, AVRational ratio)
{
    bytestream_put_be16(buf, ratio.num);
    bytestream_put_be16(buf, ratio.num ? ratio.den : 0);
}

int ff_uvs_write_main_header(const UVSHeader *h, uint8_t *buf)
{
    int late = h->revision == UVS_LATE;
    uint8_t *p = buf;

    bytestream_put_buffer(&p, late ? UVS_LATE_MAGIC : UVS_EARLY_MAGIC, UVS_MAGIC_SIZE);
    bytestream_put_be32(&p, 0); // version
    bytestream_put_be16(&p, h->width);
    bytestream_put_be16(&p, h->height);
    write_ratio(&p, h->aspect);
    write_ratio(&p, h->field_rate);
    if (late)
        bytestream_put_be32(&p, h->timebase);
    bytestream_put_be32(&p, h->field_size);
    bytestream_put_be32(&p, h->nb_extra_headers);
    bytestream_put_be32(&p, h->colorspace);
    bytestream_put_be32(&p, h->nb_fields == 2 ? UVS_FLAG_INTERLACED : 0);
    bytestream_put_be32(&p, h->layout_id);
    return p - buf;
}

static int needs_alpha_x_stride(const UVSHeader *h)
{
    for (int field = 0; field < h->nb_fields; field++) {
        const UVSChannel *channels = h->layout.channels[field];

        if (h->has_alpha && channels[UVS_ALPHA].x_stride != channels[UVS_Y_R].x_stride)
            return 1;
    }
    return 0;
}

int ff_uvs_write_layout(const UVSHeader *h, uint8_t *buf)
{
    const UVSLayout *layout = &h->layout;
    int with_alpha_x_stride = needs_alpha_x_stride(h);
    uint8_t *p = buf;

    bytestream_put_be32(&p, UVS_LAYOUT_PACKET_ID);
    bytestream_put_be32(&p, 0); // version
    // Only padding can take these past 16 bits, and the strides still cover it.
    bytestream_put_be16(&p, FFMIN(layout->luma_height, UINT16_MAX));
    bytestream_put_be16(&p, FFMIN(layout->luma_width,  UINT16_MAX));
    bytestream_put_be16(&p, layout->chroma_height);
    bytestream_put_be16(&p, layout->chroma_width);
    for (int field = 0; field < h->nb_fields; field++) {
        const UVSChannel *channels = layout->channels[field];

        for (int i = 0; i < UVS_NB_CHANNELS; i++)
            bytestream_put_be32(&p, channels[uvs_packet_order[i]].offset);
        for (int i = 0; i < UVS_NB_CHANNELS; i++)
            bytestream_put_be32(&p, channels[uvs_packet_order[i]].y_stride);
        for (int i = !with_alpha_x_stride; i < UVS_NB_CHANNELS; i++)
            bytestream_put_be32(&p, channels[uvs_packet_order[i]].x_stride);
    }
    return p - buf;
}
