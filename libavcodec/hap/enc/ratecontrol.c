/*
 * Hap encoder: choosing how hard to compress each frame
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

/**
 * @file
 * Under a rate limit, each frame has a budget of bytes: the limit times its duration.
 * A frame that exceeds it is first packed more thoroughly, which changes no pixel, and
 * then shrunk. The shrink level is found by trial, starting from the previous frame's.
 */

#include "libavutil/common.h"

#include "ratecontrol.h"

static int pack_at_level(void *opaque, AVCodecContext *avctx, int level)
{
    HapRateControl *rc = opaque;
    HapSourceTexture shrunk[HAP_MAX_TEXTURES];

    ff_hap_shrink(&rc->shrinker, avctx, shrunk, level, level - SHRINK_KEPT_LEVELS, level + SHRINK_KEPT_LEVELS);
    return ff_hap_pack_textures(rc->packetizer, avctx, shrunk, HAP_PACKER_THOROUGH);
}

static int compress_frame(HapRateControl *rc, AVCodecContext *avctx, int budget)
{
    HapPacketizer *p = rc->packetizer;
    int size;

    if (!rc->min_level) {
        size = ff_hap_pack_textures(p, avctx, p->textures, rc->packer);
        if (size > budget && rc->packer == HAP_PACKER_QUICK)
            size = ff_hap_pack_textures(p, avctx, p->textures, HAP_PACKER_THOROUGH);
        if (size <= budget || !rc->can_shrink)
            return size;
    }
    size = ff_rate_limit_search(&rc->limit, avctx, pack_at_level, rc, FFMAX(rc->min_level, 1), budget);
    ff_hap_shrinker_accept(&rc->shrinker);
    return size;
}

int ff_hap_rate_control_frame(HapRateControl *rc, AVCodecContext *avctx, AVRational seconds)
{
    const int budget = ff_rate_limit_share(&rc->limit, seconds);
    const int size   = compress_frame(rc, avctx, budget);

    if (size < 0)
        return size;
    ff_rate_limit_count(&rc->limit, avctx, size, budget, seconds);
    if (seconds.num)
        rc->limit.peak_rate = FFMAX(rc->limit.peak_rate, size / av_q2d(seconds));
    return size;
}

av_cold int ff_hap_rate_control_init(HapRateControl *rc, AVCodecContext *avctx, const HapEncOptions *options,
                                     HapPacketizer *packetizer)
{
    rc->packetizer = packetizer;
    rc->can_shrink = options->uses_snappy && ff_hap_can_shrink(packetizer->textures[0].type);
    rc->min_level  = rc->can_shrink ? options->shrink : 0;
    rc->limit      = (RateLimit){ .bits_per_second = options->rate_limit, .level = options->shrink };
    if (options->uses_snappy)
        rc->packer = options->preset == TEXTURE_PRESET_BEST || options->shrink ? HAP_PACKER_THOROUGH : HAP_PACKER_QUICK;

    if (options->shrink && !rc->can_shrink)
        av_log(avctx, AV_LOG_WARNING, options->uses_snappy
               ? "For hap_hdr, shrink only packs harder, and changes no pixel.\n"
               : "The option shrink has no effect without a compressor.\n");
    if (!rc->can_shrink || (!options->shrink && !options->rate_limit))
        return 0;
    return ff_hap_shrinker_init(&rc->shrinker, avctx, packetizer->encoder->input, packetizer->textures,
                                packetizer->nb_textures, options->preset);
}

av_cold void ff_hap_rate_control_uninit(HapRateControl *rc, AVCodecContext *avctx)
{
    const RateLimit *limit = &rc->limit;

    if ((rc->min_level || limit->bits_per_second) && limit->total_bytes)
        av_log(avctx, AV_LOG_INFO, "Data rate: mean %.2f MB/s, peak %.2f MB/s\n",
               (double)limit->total_bytes / limit->total_seconds / 1e6, limit->peak_rate / 1e6);
    ff_hap_shrinker_uninit(&rc->shrinker);
}
