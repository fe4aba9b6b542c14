/*
 * Access Software H2O demuxer: turning a frame into packets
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

#include "demux.h"
#include "h2o.h"

static int is_key_frame(H2ODemuxContext *h, const H2OFrame *f)
{
    const int size = f->payloads[H2O_PALETTE].size;
    const uint8_t *palette;

    if (f->damage || size != H2O_KEY_PALETTE_SIZE || !f->payloads[H2O_CODES].pos || !f->payloads[H2O_BLOCKS].pos)
        return 0;
    palette = ff_h2o_window_peek(&h->window, f->payloads[H2O_PALETTE].pos, size);
    return palette && h2o_is_key_palette(palette, size);
}

static int read_video(H2ODemuxContext *h, const H2OFrame *f, AVPacket *pkt, int is_key)
{
    const int64_t start = f->pos + H2O_FRAME_HEADER_SIZE;
    const int64_t end   = f->payloads[H2O_AUDIO].pos ? f->payloads[H2O_AUDIO].pos - H2O_SIZE_FIELD
                                                     : f->payloads_end;
    const int has_payloads = !f->is_lost && !f->picture_is_cut;
    const int size = has_payloads ? end - start : 0;
    const int is_start = !h->cursor.frame;
    int ret;

    if ((ret = av_new_packet(pkt, 1 + size)) < 0 ||
        (size && (ret = ff_h2o_window_copy(&h->window, pkt->data + 1, start, size)) < 0))
        return ret;

    pkt->data[0]      = has_payloads ? f->flags & ~h2o_payload_flag(H2O_AUDIO) : 0;
    pkt->data[0]     |= is_start ? H2O_PACKET_START : 0;
    pkt->stream_index = h->video->index;
    pkt->pos          = f->pos;
    pkt->pts          = pkt->dts = h->cursor.frame * h->frame_ms;
    pkt->duration     = h->frame_ms;
    if (is_start || is_key)
        pkt->flags |= AV_PKT_FLAG_KEY;
    /* A lost frame repeats the picture to keep time. At the end of the file it is not shown. */
    if (h->cursor.frame < h->wanted_frame || (!has_payloads && f->next == h->window.end))
        pkt->flags |= AV_PKT_FLAG_DISCARD;
    if (f->damage || (!h->audio && f->payloads[H2O_AUDIO].pos == h->wav_pos && h->wav_pos))
        pkt->flags |= AV_PKT_FLAG_CORRUPT;
    return 0;
}

static void report_damage(AVFormatContext *s, const H2OFrame *f)
{
    H2ODemuxContext *h = s->priv_data;

    if (f->is_lost)
        av_log(s, AV_LOG_ERROR, "Damaged frame %"PRId64" at byte %"PRId64": %s; skipping %"PRId64" bytes\n",
               h->cursor.frame, f->pos, f->damage, f->next - f->pos);
    else
        av_log(s, AV_LOG_ERROR, "Damaged frame %"PRId64" at byte %"PRId64": %s\n",
               h->cursor.frame, f->pos, f->damage);
}

static int reaches_caller(const AVStream *st, const AVPacket *pkt)
{
    return st && st->discard != AVDISCARD_ALL && pkt->size;
}

int ff_h2o_read_frame(AVFormatContext *s, AVPacket *video, AVPacket *audio)
{
    H2ODemuxContext *h = s->priv_data;
    H2OFraming framing = h->cursor.framing;
    H2OFrame f;
    int is_key, ret;

    ret = ff_h2o_find_frame(&h->window, &framing, &f, h->cursor.pos, h2o_frames_left(h, &h->cursor));
    if (ret < 0)
        return ret;
    is_key = is_key_frame(h, &f);
    if ((ret = ff_h2o_note_frame(h, is_key)) < 0)
        return ret;
    if (f.damage && video)
        report_damage(s, &f);

    if (!h->wav_pos && f.payloads[H2O_AUDIO].size && (ret = ff_h2o_add_audio_stream(s, &f, h->cursor.frame)) < 0)
        return ret;
    if (h->video && video && (ret = read_video(h, &f, video, is_key)) < 0)
        return ret;
    if (h->audio && (ret = ff_h2o_read_audio(s, &f, audio)) < 0)
        return ret;
    /* Damage is flagged on this frame's packets, or on the next audio. An error is the last resort. */
    if (video && f.damage && f.next == h->window.end &&
        !reaches_caller(h->video, video) && !reaches_caller(h->audio, audio))
        h->end_status = AVERROR_INVALIDDATA;

    h->cursor.framing = framing;
    h->cursor.pos     = f.next;
    h->cursor.frame++;
    return 0;
}
