/*
 * The fuzz target of Hap's bitstream filters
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

#include "libavcodec/bsf.h"
#include "libavutil/avassert.h"
#include "libavutil/opt.h"

#include "decoder.h"
#include "packets.h"
#include "target.h"

/** A decoder with a run of its own, so that its output can be compared. */
typedef struct Witness {
    FuzzRun run;
    FuzzDecoder dec;
} Witness;

static int open_filter(FuzzRun *run, AVBSFContext **bsf, PacketReader *reader)
{
    const int extract = run->settings[SETTING_FLAGS] & FLAG_ALTERNATIVE;
    const AVBitStreamFilter *filter = av_bsf_get_by_name(extract ? "hapqa_extract" : "hap_repack");
    AVDictionary *options = NULL;
    int ret;

    av_assert0(filter);
    if ((ret = av_bsf_alloc(filter, bsf)) < 0 ||
        (ret = packets_read_header(reader, run->data, run->size, (*bsf)->par_in)) < 0)
        return ret;
    (*bsf)->par_in->codec_type = AVMEDIA_TYPE_VIDEO;
    (*bsf)->par_in->codec_id   = AV_CODEC_ID_HAP;

    ret = fuzz_pick_options(run, filter->priv_class, &options);
    /* Threads are slow to start, so few inputs get them. */
    if (ret >= 0 && !extract && !(run->awkward && run->settings[SETTING_THREADS] >= 0xF8))
        ret = av_dict_set(&options, "threads", "1", 0);
    if (ret >= 0)
        ret = av_opt_set_dict((*bsf)->priv_data, &options);
    av_dict_free(&options);
    return ret < 0 ? ret : av_bsf_init(*bsf);
}

static void decode_alone(Witness *w, const FuzzRun *run, const AVCodecParameters *par, const AVPacket *pkt)
{
    static const uint8_t plain_settings[SETTINGS_SIZE];

    w->run = (FuzzRun){ .target = run->target, .settings = plain_settings };
    decoder_open(&w->dec, &w->run, par);
    decoder_send(&w->dec, pkt);
    decoder_close(&w->dec);
}

/** Repacking must never change an intact picture. */
static void compare_pictures(FuzzRun *run, const AVBSFContext *bsf, const AVPacket *in, const AVPacket *out)
{
    Witness before, after;

    decode_alone(&before, run, bsf->par_in, in);
    if (before.run.errors)
        return;
    decode_alone(&after, run, bsf->par_out, out);
    av_assert0(after.run.outputs == before.run.outputs && after.run.checksum == before.run.checksum);
}

static void filter_packet(FuzzRun *run, AVBSFContext *bsf, const AVPacket *in, AVPacket *out)
{
    if (fuzz_ok(run, av_packet_ref(out, in)) && fuzz_ok(run, av_bsf_send_packet(bsf, out)) &&
        fuzz_ok(run, av_bsf_receive_packet(bsf, out))) {
        fuzz_add_packet(run, out);
        if (run->awkward && !(run->settings[SETTING_FLAGS] & FLAG_ALTERNATIVE))
            compare_pictures(run, bsf, in, out);
    }
    av_packet_unref(out);
}

void fuzz_hap_filters(FuzzRun *run)
{
    AVPacket *in = av_packet_alloc(), *out = av_packet_alloc();
    AVBSFContext *bsf = NULL;
    PacketReader reader;

    if (fuzz_ok(run, in && out ? 0 : AVERROR(ENOMEM)) && fuzz_ok(run, open_filter(run, &bsf, &reader))) {
        while (run->work_left > 0 && fuzz_ok(run, packets_read(&reader, in))) {
            if (reader.flush_first)
                av_bsf_flush(bsf);
            filter_packet(run, bsf, in, out);
        }
    }
    av_bsf_free(&bsf);
    av_packet_free(&in);
    av_packet_free(&out);
}
