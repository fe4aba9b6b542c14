/*
 * Fuzzing of hap_crop and hap_check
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

#include "libavcodec/bsf.h"
#include "libavutil/avassert.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/opt.h"

#include "hap_textures.h"
#include "packets.h"
#include "target.h"

typedef struct Filtering {
    FuzzRun *run;
    AVBSFContext *bsf;
    PacketReader reader;
    AVPacket *in, *out;
} Filtering;

static int start(Filtering *f, FuzzRun *run)
{
    const AVBitStreamFilter *filter = av_bsf_get_by_name(run->target->name);
    int ret;

    av_assert0(filter);
    *f = (Filtering){ .run = run, .in = av_packet_alloc(), .out = av_packet_alloc() };
    if ((ret = f->in && f->out ? av_bsf_alloc(filter, &f->bsf) : AVERROR(ENOMEM)) < 0 ||
        (ret = packets_read_header(&f->reader, run->data, run->size, f->bsf->par_in)) < 0)
        return ret;
    f->bsf->par_in->codec_type = AVMEDIA_TYPE_VIDEO;
    f->bsf->par_in->codec_id   = AV_CODEC_ID_HAP;
    return 0;
}

static int filter_packet(Filtering *f)
{
    int ret;

    av_packet_unref(f->out);
    if ((ret = av_packet_ref(f->out, f->in)) < 0 || (ret = av_bsf_send_packet(f->bsf, f->out)) < 0 ||
        (ret = av_bsf_receive_packet(f->bsf, f->out)) < 0)
        return ret;
    fuzz_add_packet(f->run, f->out);
    return 0;
}

static void stop(Filtering *f)
{
    av_bsf_free(&f->bsf);
    av_packet_free(&f->in);
    av_packet_free(&f->out);
}

static void set_option(const Filtering *f, const char *name, int64_t value)
{
    av_assert0(av_opt_set_int(f->bsf->priv_data, name, value, 0) >= 0);
}

/** The output's blocks are those of the rectangle, if the input is intact. */
static void compare_blocks(const Filtering *f, int x, int y, int result)
{
    HapTextures whole, part = { 0 };

    if (textures_unpack(&whole, f->bsf->par_in, f->in, 0) >= 0) {
        av_assert0(result >= 0 && textures_unpack(&part, f->bsf->par_out, f->out, 0) >= 0);
        av_assert0(part.frame->variant == whole.frame->variant);
        for (int t = 0; t < whole.frame->nb_textures; t++) {
            const AVHapTexture *from = whole.frame->textures[t], *to = part.frame->textures[t];
            size_t row_size = to->size / to->height_in_blocks, block_size = row_size / to->width_in_blocks;

            av_assert0(from->format == to->format);
            for (size_t row = 0; row < to->height_in_blocks; row++)
                av_assert0(!memcmp(part.blocks[t] + row * row_size,
                                   whole.blocks[t] + ((y / 4 + row) * from->width_in_blocks + x / 4) * block_size,
                                   row_size));
        }
    }
    textures_free(&whole);
    textures_free(&part);
}

/* The settings give the rectangle in 256ths of what fits, so that most are valid. */
void fuzz_hap_crop(FuzzRun *run)
{
    const uint8_t *share = run->settings + SETTING_SEEKS, *option = run->settings + SETTING_OPTIONS;
    Filtering f;

    if (fuzz_ok(run, start(&f, run))) {
        const AVCodecParameters *par = f.bsf->par_in;
        int x = par->width * share[0] >> 8 & -4, y = par->height * share[1] >> 8 & -4;

        set_option(&f, "x", x);
        set_option(&f, "y", y);
        set_option(&f, "w", (par->width  - x) * share[2] >> 8);
        set_option(&f, "h", (par->height - y) * share[3] >> 8);
        if (option[3] >= 0xF0)
            set_option(&f, (const char *[]){ "x", "y", "w", "h" }[option[3] & 3], (int32_t)(AV_RL32(share + 4) | 1));
        set_option(&f, "compressor", (const int[]){ 0, 0xA, 0xB }[option[0] % 3]);
        set_option(&f, "chunks", option[1] % 65);
        set_option(&f, "effort", option[2] >= 0xE0);
        set_option(&f, "threads", run->awkward && run->settings[SETTING_THREADS] >= 0xF8 ? 3 : 1);

        if (fuzz_ok(run, av_bsf_init(f.bsf))) {
            while (run->work_left > 0 && fuzz_ok(run, packets_read(&f.reader, f.in))) {
                int ret = filter_packet(&f);

                fuzz_ok(run, ret);
                if (run->awkward)
                    compare_blocks(&f, x, y, ret);
            }
        }
    }
    stop(&f);
}

static int is_damaged(const Filtering *f)
{
    HapTextures textures;
    int ret = textures_unpack(&textures, f->bsf->par_in, f->in, 0);

    textures_free(&textures);
    return ret < 0 || f->in->flags & AV_PKT_FLAG_CORRUPT;
}

/** Timestamps and durations that jump, stand still, go back, or are missing. */
static void disturb_times(AVPacket *pkt, const uint8_t *settings)
{
    static const int64_t times[] = { AV_NOPTS_VALUE, INT64_MIN + 1, -1, 0, 1, 1000, 1 << 30, INT64_MAX };
    int pick = settings[SETTING_SEEKS + pkt->pts % 8];

    pkt->duration = pick & 0x80 ? times[pick >> 3 & 7] : 1;
    if (pick & 0x40)
        pkt->pts = times[pick & 7];
}

static void check_clip(Filtering *f)
{
    FuzzRun *run   = f->run;
    int has_damage = 0, ret;

    while (run->work_left > 0 && fuzz_ok(run, packets_read(&f->reader, f->in))) {
        if (f->reader.flush_first) {
            av_bsf_flush(f->bsf);
            has_damage = 0;
        }
        disturb_times(f->in, run->settings);
        if (!fuzz_ok(run, filter_packet(f)))
            return;
        av_assert0(f->out->data == f->in->data && f->out->size == f->in->size && f->out->pts == f->in->pts);
        has_damage |= run->awkward && is_damaged(f);
    }

    av_packet_unref(f->out);
    av_assert0(av_bsf_send_packet(f->bsf, NULL) >= 0);
    ret = av_bsf_receive_packet(f->bsf, f->out);
    fuzz_ok(run, ret);
    fuzz_add_number(run, ret);
    av_assert0(ret < 0 && (!has_damage || ret == AVERROR_INVALIDDATA));
    av_assert0(av_bsf_receive_packet(f->bsf, f->out) == AVERROR_EOF);
}

void fuzz_hap_check(FuzzRun *run)
{
    static const AVRational time_bases[] = { { 1, 25 }, { 1, 2 }, { 1, 1000 }, { 1001, 30000 },
                                             { 0, 1 }, { 0, 0 }, { INT_MAX, 1 }, { 1, INT_MAX } };
    const uint8_t *option = run->settings + SETTING_OPTIONS;
    Filtering f;

    if (fuzz_ok(run, start(&f, run))) {
        f.bsf->time_base_in      = time_bases[option[0] & 7];
        f.bsf->par_in->framerate = option[1] & 8 ? av_inv_q(time_bases[option[1] & 7]) : (AVRational){ 0, 1 };
        set_option(&f, "rate_limit", (int64_t)option[2] << (option[3] & 31));
        set_option(&f, "threads", run->awkward && run->settings[SETTING_THREADS] >= 0xF8 ? 3 : 1);
        if (fuzz_ok(run, av_bsf_init(f.bsf)))
            check_clip(&f);
    }
    stop(&f);
}
