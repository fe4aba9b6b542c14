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
 * A frame that exceeds it is shrunk, at a level that is found by trial, starting from the
 * previous frame's. If that frame needed no shrinking, more thorough packing is tried first.
 *
 * The level applies to the blocks that have changed. Still ones keep their bytes, unless
 * the frame does not fit at any level.
 */

#include "libavutil/common.h"

#include "ratecontrol.h"

/* Still blocks that have to change go this much further than is needed, so that they need not do so again soon. */
#define HEADROOM_LEVELS 5

/* The search takes at least this share of the budget to depend on the level, which bounds its precision. */
#define LEAST_MOVING_SHARE 8

/*
 * The frames of a steady scene vary by a few percent, as with the picture types of an H.264 source. To follow
 * that would take two trials for most frames. So the level stays while it leaves up to STEADY_SLACK /
 * RATE_SLACK_UNIT unused, unless MAX_SMALL_FRAMES in a row are smaller than a search would make them, or
 * the level is falling already, as in a fade.
 */
#define STEADY_SLACK     3
#define MAX_SMALL_FRAMES 6

/** Which still blocks keep their bytes. */
enum Keeping {
    KEEP_ALL,
    KEEP_SMALLER, ///< those chosen at this level or a higher one
    KEEP_NONE,    ///< for the highest level only
};

typedef struct Attempt {
    HapRateControl *rc;
    int budget;
    enum Keeping keeping;
    HapShrinkResult shrunk;
} Attempt;

/** Pack some textures, and pack them again thoroughly if they are too large. */
static int pack_to_fit(HapPacketizer *p, AVCodecContext *avctx, const HapSourceTexture *textures,
                       enum HapPacker packer, int budget)
{
    const int size = ff_hap_pack_textures(p, avctx, textures, packer);

    if (size > budget && (packer == HAP_PACKER_QUICK || packer == HAP_PACKER_GUIDED))
        return ff_hap_pack_textures(p, avctx, textures, HAP_PACKER_THOROUGH);
    return size;
}

static int pack_at_level(void *opaque, AVCodecContext *avctx, int level)
{
    Attempt *a            = opaque;
    HapRateControl *rc    = a->rc;
    const int nb_blocks   = rc->shrinker.nb_blocks * rc->shrinker.nb_textures;
    HapShrinkResult *done = &a->shrunk;

    ff_hap_shrink(&rc->shrinker, avctx, done, level, a->keeping == KEEP_ALL ? 0 : level + (a->keeping == KEEP_NONE));
    rc->limit.fixed_size = FFMIN(a->keeping == KEEP_ALL ? av_rescale(a->budget, done->nb_kept, nb_blocks) : INT_MAX,
                                 a->budget - a->budget / LEAST_MOVING_SHARE);
    /* The guided packer may not know the matches of kept blocks, and at the highest level only packing can help. */
    return pack_to_fit(rc->packetizer, avctx, done->textures, rc->shrunk_packer,
                       done->has_kept_blocks || level == SHRINK_MAX_LEVEL ? a->budget : INT_MAX);
}

/** Shrink the whole frame at one level. Still blocks keep that for good, so the search is as precise as it can be. */
static int give_up_still_blocks(Attempt *attempt, AVCodecContext *avctx, int min_level)
{
    RateLimit *limit = &attempt->rc->limit;
    int size;

    attempt->keeping = KEEP_SMALLER;
    size = ff_rate_limit_search(limit, avctx, pack_at_level, attempt, min_level, attempt->budget);
    if (size < 0 || limit->level == SHRINK_MAX_LEVEL)
        return size;
    size = pack_at_level(attempt, avctx, FFMIN(limit->level + HEADROOM_LEVELS, SHRINK_MAX_LEVEL));
    return size > attempt->budget ? pack_at_level(attempt, avctx, limit->level) : size;
}

/** Even a block from the highest level may be large now, if what it copied has changed. */
static int try_afresh(Attempt *attempt, AVCodecContext *avctx)
{
    int size;

    attempt->keeping = KEEP_NONE;
    size = pack_at_level(attempt, avctx, SHRINK_MAX_LEVEL);
    if (size <= attempt->budget)
        return size;
    /* The limit is missed either way, which is no reason to flicker. */
    attempt->keeping = KEEP_SMALLER;
    return pack_at_level(attempt, avctx, SHRINK_MAX_LEVEL);
}

static int shrink_to_fit(HapRateControl *rc, AVCodecContext *avctx, int budget)
{
    const int min_level = FFMAX(rc->min_level, 1), last_level = rc->limit.level;
    Attempt attempt     = { .rc = rc, .budget = budget };
    int size;

    rc->limit.slack = rc->needed_shrinking && rc->nb_spare_frames ? STEADY_SLACK : 0;
    size            = ff_rate_limit_search(&rc->limit, avctx, pack_at_level, &attempt, min_level, budget);
    if (rc->limit.level < last_level)
        rc->nb_spare_frames = 0;
    else if (rc->limit.slack && size < budget - budget / RATE_SLACK_UNIT)
        rc->nb_spare_frames--;
    else
        rc->nb_spare_frames = MAX_SMALL_FRAMES;

    if (size > budget && attempt.shrunk.has_kept_blocks) {
        rc->limit.slack = 0;
        rc->limit.level = last_level;
        size            = give_up_still_blocks(&attempt, avctx, min_level);
    }
    return size > budget && attempt.shrunk.nb_kept ? try_afresh(&attempt, avctx) : size;
}

/** Shrink no block anew. @return a size beyond the budget if that is not enough, or is unlikely to be */
static int try_without_shrinking(HapRateControl *rc, AVCodecContext *avctx, int budget)
{
    HapPacketizer *p = rc->packetizer;
    const int size   = ff_hap_pack_textures(p, avctx, p->textures, rc->packer);
    HapShrinkResult mixed;

    if (size < 0 || (size > budget && rc->needed_shrinking))
        return size;
    ff_hap_shrink(&rc->shrinker, avctx, &mixed, 0, 0);
    if (mixed.has_shrunk_blocks || (size > budget && rc->packer == HAP_PACKER_QUICK))
        return ff_hap_pack_textures(p, avctx, mixed.textures, HAP_PACKER_THOROUGH);
    return size;
}

static int compress_frame(HapRateControl *rc, AVCodecContext *avctx, int budget)
{
    int size;

    if (!rc->may_shrink)
        return pack_to_fit(rc->packetizer, avctx, rc->packetizer->textures, rc->packer, budget);

    if (rc->min_level || (size = try_without_shrinking(rc, avctx, budget)) > budget) {
        size                 = shrink_to_fit(rc, avctx, budget);
        rc->needed_shrinking = rc->limit.level > 1;
    } else {
        rc->needed_shrinking = 0;
    }
    if (size >= 0)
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
    const enum HapTextureType type = packetizer->textures[0].type;
    const int can_shrink = options->uses_snappy && ff_hap_can_shrink(type);
    const int is_best    = options->preset == TEXTURE_PRESET_BEST;

    rc->packetizer = packetizer;
    rc->may_shrink = can_shrink && (options->shrink || options->rate_limit);
    rc->min_level  = can_shrink ? options->shrink : 0;
    rc->limit      = (RateLimit){ .bits_per_second = options->rate_limit, .level = options->shrink };
    if (options->uses_snappy)
        rc->packer = is_best || options->shrink ? HAP_PACKER_THOROUGH : HAP_PACKER_QUICK;
    /* In BC3, most matches run from constant alpha into the colour by chance, and the guided packer misses some. */
    rc->shrunk_packer = is_best || type == HAP_TEXTURE_BC3 ? HAP_PACKER_THOROUGH : HAP_PACKER_GUIDED;

    if (options->shrink && !can_shrink)
        av_log(avctx, AV_LOG_WARNING, options->uses_snappy
               ? "For hap_hdr, shrink only packs harder, and changes no pixel.\n"
               : "The option shrink has no effect without a compressor.\n");
    if (!rc->may_shrink)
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
