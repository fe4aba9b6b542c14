/*
 * QuickTime image description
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

#include <limits.h>
#include <string.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/pixfmt.h"

#include "libavformat/avio_internal.h"
#include "libavformat/internal.h"
#include "libavformat/isom.h"
#include "libavformat/qtpalette.h"
#include "libavformat/riff.h"
#include "description.h"

#define ATOM_HEADER_SIZE   8
#define DEPTH_MASK         0x1F ///< the next bit means gray
#define ESDS_FLAGS_SIZE    4
#define ESDS_BITRATES_SIZE 12   ///< with the stream's type and buffer size

static int set_extradata(AVCodecParameters *par, const uint8_t *data, int size)
{
    const int ret = ff_alloc_extradata(par, size);

    if (ret >= 0)
        memcpy(par->extradata, data, size);
    return ret;
}

static int parse_esds(void *logctx, AVCodecParameters *par, const uint8_t *data, int size)
{
    enum AVCodecID codec_id;
    FFIOContext context;
    AVIOContext *pb = &context.pub;
    int tag, length;

    ffio_init_read_context(&context, data, size);
    avio_skip(pb, ESDS_FLAGS_SIZE);
    ff_mp4_read_descr(logctx, pb, &tag);
    if (tag != MP4ESDescrTag)
        return 0;
    ff_mp4_parse_es_descr(pb, NULL);
    ff_mp4_read_descr(logctx, pb, &tag);
    if (tag != MP4DecConfigDescrTag)
        return 0;

    codec_id = ff_codec_get_id(ff_mp4_obj_type, avio_r8(pb));
    if (avcodec_get_type(codec_id) == AVMEDIA_TYPE_VIDEO)
        par->codec_id = codec_id;
    avio_skip(pb, ESDS_BITRATES_SIZE);
    length = ff_mp4_read_descr(logctx, pb, &tag);
    if (tag != MP4DecSpecificDescrTag || length > size - avio_tell(pb))
        return 0;
    return set_extradata(par, data + avio_tell(pb), length);
}

static enum AVFieldOrder field_order(int fields_and_order)
{
    switch (fields_and_order) {
    case 0x0100: return AV_FIELD_PROGRESSIVE;
    case 0x0201: return AV_FIELD_TT;
    case 0x0206: return AV_FIELD_BB;
    case 0x0209: return AV_FIELD_TB;
    case 0x020E: return AV_FIELD_BT;
    }
    return AV_FIELD_UNKNOWN;
}

static int parse_atom(void *logctx, AVCodecParameters *par, const uint8_t *atom, int atom_size)
{
    const uint8_t *data = atom + ATOM_HEADER_SIZE;
    const int size      = atom_size - ATOM_HEADER_SIZE;

    switch (AV_RL32(atom + 4)) {
    case MKTAG('a', 'v', '1', 'C'):
    case MKTAG('a', 'v', 'c', 'C'):
    case MKTAG('g', 'l', 'b', 'l'):
    case MKTAG('h', 'v', 'c', 'C'):
        return set_extradata(par, data, size);
    case MKTAG('S', 'M', 'I', ' '):
        return set_extradata(par, atom, atom_size);
    case MKTAG('e', 's', 'd', 's'):
        return parse_esds(logctx, par, data, size);
    case MKTAG('f', 'i', 'e', 'l'):
        if (size >= 2)
            par->field_order = field_order(AV_RB16(data));
        break;
    case MKTAG('p', 'a', 's', 'p'):
        if (size >= 8 && AV_RB32(data) && AV_RB32(data + 4))
            av_reduce(&par->sample_aspect_ratio.num, &par->sample_aspect_ratio.den,
                      AV_RB32(data), AV_RB32(data + 4), INT_MAX);
        break;
    }
    return 0;
}

/** @return the offset of what follows the palette */
static int parse_palette(const uint8_t *data, int size, AVCodecParameters *par, AVPacket *pkt)
{
    uint32_t palette[AVPALETTE_COUNT] = { 0 };
    FFIOContext pb;

    ffio_init_read_context(&pb, data, size);
    if (ff_get_qtpalette(par->codec_id, &pb.pub, palette)) {
        uint8_t *side_data = av_packet_new_side_data(pkt, AV_PKT_DATA_PALETTE, sizeof(palette));

        if (!side_data)
            return AVERROR(ENOMEM);
        memcpy(side_data, palette, sizeof(palette));
        par->bits_per_coded_sample &= DEPTH_MASK;
    }
    return avio_tell(&pb.pub);
}

int ff_still_parse_description(void *logctx, const uint8_t *data, int size, AVCodecParameters *par, AVPacket *pkt)
{
    int pos, ret;

    if (size < DESCRIPTION_FIXED_SIZE || AV_RB32(data) < DESCRIPTION_FIXED_SIZE || AV_RB32(data) > size) {
        av_log(logctx, AV_LOG_ERROR, "The image description is cut short\n");
        return AVERROR_INVALIDDATA;
    }
    size = AV_RB32(data);

    par->codec_type            = AVMEDIA_TYPE_VIDEO;
    par->codec_tag             = AV_RL32(data + DESCRIPTION_TAG);
    par->width                 = AV_RB16(data + DESCRIPTION_WIDTH);
    par->height                = AV_RB16(data + DESCRIPTION_HEIGHT);
    par->bits_per_coded_sample = AV_RB16(data + DESCRIPTION_DEPTH);
    par->codec_id              = ff_codec_get_id(ff_codec_movvideo_tags, par->codec_tag);
    if (par->codec_id == AV_CODEC_ID_NONE)
        par->codec_id = ff_codec_get_id(ff_codec_bmp_tags, par->codec_tag);
    if (par->codec_id == AV_CODEC_ID_NONE)
        av_log(logctx, AV_LOG_WARNING, "The image has the unknown codec '%s'\n", av_fourcc2str(par->codec_tag));

    if ((pos = parse_palette(data, size, par, pkt)) < 0)
        return pos;
    while (size - pos >= ATOM_HEADER_SIZE) {
        const uint32_t atom_size = AV_RB32(data + pos);

        if (atom_size < ATOM_HEADER_SIZE || atom_size > size - pos)
            break;
        if ((ret = parse_atom(logctx, par, data + pos, atom_size)) < 0)
            return ret;
        pos += atom_size;
    }
    return size;
}
