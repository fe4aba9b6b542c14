/*
 * Wrapped frames in image2 sequences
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

#include "config_components.h"

#include "libavformat/avio_internal.h"
#include "libavformat/img2.h"
#include "libavformat/internal.h"
#include "hpz.h"
#include "sequence.h"

/** The formats, by the codec that image2 takes their files for. */
static const struct {
    enum AVCodecID codec_id;
    const StillFormat *format;
} wrappers[] = {
#if CONFIG_HPZ_DEMUXER
    { AV_CODEC_ID_HAP,   &ff_hpz_format  },
#endif
#if CONFIG_PICT_DEMUXER
    { AV_CODEC_ID_QDRAW, &ff_pict_format },
#endif
    { AV_CODEC_ID_NONE },
};

/** Read the first file, and leave image2 as it was. */
static int peek_file(AVFormatContext *s, AVPacket *file)
{
    VideoDemuxData *img = s->priv_data;
    int64_t pos = s->pb ? avio_tell(s->pb) : 0;
    int ret     = ff_img_read_packet(s, file);

    img->img_number = img->img_first;
    img->img_count  = 0;
    img->pts        = 0;
    if (s->pb && (pos = avio_seek(s->pb, pos, SEEK_SET)) < 0)
        return pos;
    /* Other errors come again when the file's turn comes. */
    return ret == AVERROR(ENOMEM) ? ret : 0;
}

int ff_still_open_sequence(AVFormatContext *s, StillSeries *series)
{
    const StillFormat *format = NULL;
    AVPacket *file;
    int ret;

    for (int i = 0; wrappers[i].format; i++)
        if (wrappers[i].codec_id == s->streams[0]->codecpar->codec_id)
            format = wrappers[i].format;
    if (!format || s->pb && !(s->pb->seekable & AVIO_SEEKABLE_NORMAL))
        return 0;

    if (!(file = av_packet_alloc()))
        return AVERROR(ENOMEM);
    ret = peek_file(s, file);
    if (ret >= 0 && file->size && format->is_wrapped(s, file)) {
        series->format = format;
        ffstream(s->streams[0])->need_parsing = AVSTREAM_PARSE_NONE;
        ret = ff_still_unwrap(s, series, file);
    }
    av_packet_free(&file);
    return ret;
}

static int holds_another_image(const StillFormat *format, AVIOContext *pb, const AVPacket *file)
{
    const int64_t pos = avio_tell(pb);

    return format->can_repeat && file->size - pos >= HPZ_SIGNATURE_SIZE && AV_RL32(file->data + pos) == HPZ_SIGNATURE;
}

int ff_still_unwrap(AVFormatContext *s, StillSeries *series, AVPacket *pkt)
{
    AVPacket *frame;
    FFIOContext pb;
    int ret;

    if (!series->format)
        return 0;
    if (!(frame = av_packet_alloc()))
        return AVERROR(ENOMEM);

    /* The frame gets the file's time and side data. */
    ffio_init_read_context(&pb, pkt->data, pkt->size);
    ret = av_packet_copy_props(frame, pkt);
    if (ret >= 0)
        ret = ff_still_read_next(series, (StillReader){ .s = s, .pb = &pb.pub, .file = pkt, .max_pixels = INT_MAX,
                                                        .is_first = 1, .pkt = frame });
    if (ret >= 0) {
        if (holds_another_image(series->format, &pb.pub, pkt))
            av_log(s, AV_LOG_WARNING, "Only the first of several images in a file is read. Use -f hpz for all\n");
        frame->pos = pkt->pos;
        av_packet_unref(pkt);
        av_packet_move_ref(pkt, frame);
    } else if (ret != AVERROR(ENOMEM)) {
        /* As with other images, one bad file does not end a sequence: the decoder refuses it. */
        av_shrink_packet(pkt, FFMIN(pkt->size, 1));
        pkt->flags |= AV_PKT_FLAG_CORRUPT;
        ret = 0;
    }
    av_packet_free(&frame);
    return ret;
}
