/*
 * Exact seeking in Apple Video (RPZA) streams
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

#include "libavcodec/packet.h"
#include "libavcodec/rpza/bitstream.h"

#include "avformat.h"
#include "internal.h"
#include "rpza_seek.h"

static int paints_every_block(const AVPacket *pkt, const AVCodecParameters *par)
{
    int64_t blocks_left = (int64_t)rpza_blocks(par->width) * rpza_blocks(par->height);
    const uint8_t *pos;

    if (pkt->size < RPZA_HEADER_SIZE)
        return 0;

    for (pos = pkt->data + RPZA_HEADER_SIZE; blocks_left > 0;) {
        RPZARun run = rpza_parse_run(pos, pkt->data + pkt->size, blocks_left);

        if (!run.blocks || run.type == RPZA_RUN_SKIP)
            return 0;
        blocks_left -= run.blocks;
        pos          = run.next;
    }
    return 1;
}

/** A frame that cannot be read keeps the benefit of the doubt. */
static int is_false_keyframe(const AVStream *st, const AVIndexEntry *entry,
                             AVIOContext *pb, int data_offset, AVPacket *pkt)
{
    av_packet_unref(pkt);
    if (avio_seek(pb, av_sat_add64(entry->pos, data_offset), SEEK_SET) < 0 ||
        av_get_packet(pb, pkt, entry->size) < 0)
        return 0;
    return !paints_every_block(pkt, st->codecpar);
}

void ff_rpza_verify_seek_point(AVStream *st, AVIOContext *pb, int data_offset,
                               int64_t timestamp, int flags)
{
    AVIndexEntry *entries = ffstream(st)->index_entries;
    int nb_entries = ffstream(st)->nb_index_entries;
    int step       = flags & AVSEEK_FLAG_BACKWARD ? -1 : 1;
    int first      = 0;
    int64_t resume;
    AVPacket *pkt;

    if (st->codecpar->codec_id != AV_CODEC_ID_RPZA || flags & AVSEEK_FLAG_ANY ||
        !pb || !(pb->seekable & AVIO_SEEKABLE_NORMAL))
        return;
    pkt = av_packet_alloc();
    if (!pkt)
        return;

    /* Decoding starts at the first keyframe, whatever it holds. */
    while (first < nb_entries && !(entries[first].flags & AVINDEX_KEYFRAME))
        first++;

    resume = avio_tell(pb);
    for (int i = av_index_search_timestamp(st, timestamp, flags);
         i > first && i < nb_entries; i += step) {
        if (!(entries[i].flags & AVINDEX_KEYFRAME))
            continue;
        if (!is_false_keyframe(st, &entries[i], pb, data_offset, pkt))
            break;
        entries[i].flags &= ~AVINDEX_KEYFRAME;
    }
    avio_seek(pb, resume, SEEK_SET);
    av_packet_free(&pkt);
}
