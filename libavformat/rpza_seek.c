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

#include <string.h>

#include "libavcodec/rpza/bitstream.h"

#include "avformat.h"
#include "internal.h"
#include "rpza_seek.h"

/* Most frames give themselves away in their first opcodes, so they are read in pieces. */
#define PIECE_SIZE 1024

static int paints_every_block(AVIOContext *pb, int size, int64_t blocks_left)
{
    uint8_t piece[PIECE_SIZE];
    const uint8_t *pos = piece, *end = piece;

    while (blocks_left > 0) {
        const RPZARun run = rpza_parse_run(pos, end, blocks_left);

        if (run.type == RPZA_RUN_END || run.type == RPZA_RUN_CUT) {
            const int kept = end - pos;
            int got;

            memmove(piece, pos, kept);
            if (size <= 0 || (got = avio_read(pb, piece + kept, FFMIN(size, PIECE_SIZE - kept))) <= 0)
                return 0;
            size -= got;
            pos   = piece;
            end   = piece + kept + got;
        } else if (run.type == RPZA_RUN_SKIP || run.type == RPZA_RUN_INVALID) {
            return 0;
        } else {
            blocks_left -= run.blocks;
            pos          = run.next;
        }
    }
    return 1;
}

static int find_first_entry(AVStream *st, AVIOContext *pb, int data_offset, int target)
{
    const AVIndexEntry *entries = ffstream(st)->index_entries;
    const int64_t nb_blocks = (int64_t)rpza_blocks(st->codecpar->width) * rpza_blocks(st->codecpar->height);

    /* A pipe has no way to look, but may still hold its first frame. */
    if (!(pb->seekable & AVIO_SEEKABLE_NORMAL))
        return entries[0].pos >= avio_tell(pb) || avio_seek(pb, entries[0].pos, SEEK_SET) >= 0 ? 0 : -1;

    for (int i = target; i > 0; i--)
        if (avio_seek(pb, av_sat_add64(entries[i].pos, data_offset + RPZA_HEADER_SIZE), SEEK_SET) >= 0 &&
            paints_every_block(pb, entries[i].size - RPZA_HEADER_SIZE, nb_blocks))
            return i;
    return 0;
}

int ff_rpza_find_any_frame(AVStream *st, int64_t timestamp, int flags)
{
    if (st->codecpar->codec_id != AV_CODEC_ID_RPZA)
        return -1;
    return av_index_search_timestamp(st, timestamp, flags | AVSEEK_FLAG_ANY);
}

int ff_rpza_plan_preroll(AVFormatContext *s, RPZAPreroll *preroll, AVStream *st,
                         AVIOContext *pb, int data_offset, int target, int flags)
{
    const AVIndexEntry *entries = ffstream(st)->index_entries;
    int64_t resume;
    int first;

    preroll->is_active = 0;
    if (st->codecpar->codec_id != AV_CODEC_ID_RPZA || flags & AVSEEK_FLAG_ANY || !pb)
        return 0;

    resume = avio_tell(pb);
    first  = find_first_entry(st, pb, data_offset, target);
    avio_seek(pb, resume, SEEK_SET);
    if (first < 0) {
        av_log(s, AV_LOG_WARNING, "RPZA cannot be sought exactly in a pipe: "
               "blocks may be missing from the pictures\n");
        return 0;
    }
    *preroll = (RPZAPreroll){ 1, first, entries[first].timestamp, entries[target].timestamp };
    return 1;
}

void ff_rpza_mark_preroll(RPZAPreroll *preroll, AVPacket *pkt)
{
    if (!preroll->is_active)
        return;
    /* The true marks let a stream copy that starts here be decoded too. */
    if (pkt->dts == preroll->first_dts)
        pkt->flags |= AV_PKT_FLAG_KEY;
    else if (pkt->dts <= preroll->target_dts)
        pkt->flags &= ~AV_PKT_FLAG_KEY;

    preroll->is_active = pkt->dts < preroll->target_dts;
    if (preroll->is_active)
        pkt->flags |= AV_PKT_FLAG_DISCARD;
}
