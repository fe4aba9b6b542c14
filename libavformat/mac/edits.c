/*
 * QuickTime edits that FFmpeg does not follow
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

#include "libavformat/isom.h"
#include "libavformat/restart/restart.h"
#include "tracks.h"

#define EMPTY_EDIT (-1)

/* MP4 has no slow edits, but some of its writers put 0 there, or 1 in the rate's fraction. */
#define LEAST_MP4_RATE 0.001

static void check_rates(AVFormatContext *s, const AVStream *st)
{
    const MOVContext *mov      = s->priv_data;
    const MOVStreamContext *sc = st->priv_data;

    for (unsigned i = 0; i < sc->elst_count && sc->elst_data; i++) {
        /* The demuxer takes the 16.16 bits for unsigned. */
        const double rate = sc->elst_data[i].rate - (sc->elst_data[i].rate >= 32768 ? 65536 : 0);

        if (rate != 1 && sc->elst_data[i].time != EMPTY_EDIT && (!mov->isom || FFABS(rate) >= LEAST_MP4_RATE)) {
            av_log(s, AV_LOG_WARNING, "Edit %u of stream %d should play at %g times normal speed, which is ignored. "
                   "-ignore_editlist 1 gives all that is stored, and the setpts and atempo filters change its speed\n",
                   i + 1, st->index, rate);
            return;
        }
    }
}

void ff_mac_check_edits(AVFormatContext *s, AVStream *st)
{
    const enum AVMediaType type = st->codecpar->codec_type;

    if (type != AVMEDIA_TYPE_VIDEO && type != AVMEDIA_TYPE_AUDIO)
        return;
    check_rates(s, st);
    if (ff_restart_hides_frames_between_edits(st) && !ff_restart_merges_hidden_frames(s, st))
        av_log(s, AV_LOG_WARNING, "Stream %d has edits that a stream copy would spoil. To keep them, decode it, "
               "as with %s\n", st->index, type == AVMEDIA_TYPE_VIDEO ? "-c:v ffv1" : "-c:a pcm_s16le");
}
