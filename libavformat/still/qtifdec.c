/*
 * QuickTime Image File demuxer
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
#include "libavutil/intreadwrite.h"

#include "libavformat/demux.h"
#include "libavformat/internal.h"
#include "description.h"
#include "still.h"

#define ATOM_HEADER_SIZE 8

#define DESCRIPTION_ATOM MKBETAG('i', 'd', 's', 'c')
#define DATA_ATOM        MKBETAG('i', 'd', 'a', 't')
#define PROFILE_ATOM     MKBETAG('i', 'i', 'c', 'c')

/** @param size of the atom's contents, or -1 if they run to the end of the file */
static int read_description(StillReader *reader, int64_t size)
{
    AVPacket *atom = av_packet_alloc();
    int ret        = atom ? ff_still_read_data(reader, atom, size < 0 ? INT_MAX : size) : AVERROR(ENOMEM);

    if (ret >= 0)
        ret = ff_still_parse_description(reader->s, atom->data, atom->size, reader->par, reader->pkt);
    av_packet_free(&atom);
    return ret;
}

static int read_frame(StillReader *reader, int64_t size)
{
    const int ret = ff_still_read_data(reader, reader->pkt, size < 0 ? INT_MAX : size);

    if (ret >= 0 && ret < size) {
        av_log(reader->s, AV_LOG_ERROR, "The file is cut short: it has %d of the image's %"PRId64" bytes\n", ret, size);
        reader->pkt->flags |= AV_PKT_FLAG_CORRUPT;
    }
    return ret;
}

static int qtif_read_image(StillReader *reader)
{
    AVIOContext *pb = reader->pb;
    int has_description = 0, ret = 0;

    while (ret >= 0 && (!has_description || !reader->pkt->size)) {
        const uint32_t atom_size = avio_rb32(pb);
        const uint32_t type      = avio_rb32(pb);
        const int64_t size       = atom_size ? (int64_t)atom_size - ATOM_HEADER_SIZE : -1;

        if (pb->eof_reached || atom_size && atom_size < ATOM_HEADER_SIZE)
            break;
        if (type == DESCRIPTION_ATOM && !has_description) {
            ret = read_description(reader, size);
            has_description = 1;
        } else if (type == DATA_ATOM && !reader->pkt->size) {
            ret = read_frame(reader, size);
        } else if (size < 0 || avio_skip(pb, size) < 0) {
            break;
        }
    }
    if (ret < 0 || has_description && reader->pkt->size)
        return FFMIN(ret, 0);
    av_log(reader->s, AV_LOG_ERROR, "The file ends without %s\n",
           has_description ? "the image's data (idat)" : "an image description (idsc)");
    return pb->error ? pb->error : AVERROR_INVALIDDATA;
}

static const StillFormat qtif_format = {
    .read_image = qtif_read_image,
};

static int is_filler(uint32_t type)
{
    return type == MKBETAG('f', 'r', 'e', 'e') || type == MKBETAG('s', 'k', 'i', 'p') || type == MKBETAG('m', 'e', 't', 'a');
}

static int qtif_probe(const AVProbeData *p)
{
    int score = 0;

    for (int64_t pos = 0; pos + ATOM_HEADER_SIZE <= p->buf_size;) {
        const uint32_t size = AV_RB32(p->buf + pos);
        const uint32_t type = AV_RB32(p->buf + pos + 4);

        if (type == DESCRIPTION_ATOM)
            return size >= ATOM_HEADER_SIZE + DESCRIPTION_FIXED_SIZE ? AVPROBE_SCORE_MAX : 0;
        /* The description may lie beyond the probe's reach, after the data or a color profile. */
        if (size >= ATOM_HEADER_SIZE && (type == DATA_ATOM || type == PROFILE_ATOM))
            score = AVPROBE_SCORE_MAX - 2;
        else if (size < ATOM_HEADER_SIZE || !score && !is_filler(type))
            break;
        pos += size;
    }
    return score;
}

static int qtif_read_header(AVFormatContext *s)
{
    return ff_still_read_header(s, &qtif_format);
}

const FFInputFormat ff_qtif_demuxer = {
    .p.name       = "qtif",
    .p.long_name  = NULL_IF_CONFIG_SMALL("QuickTime Image File"),
    .p.extensions = "qtif,qti,qif",
    .read_probe   = qtif_probe,
    .read_header  = qtif_read_header,
    STILL_DEMUXER_FIELDS,
};
