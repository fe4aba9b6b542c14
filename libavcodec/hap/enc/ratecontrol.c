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

/* An unchanged block keeps its bytes until the shrink level has moved this far from the one that chose them. */
#define KEPT_LEVELS 20

/* The search starts here for the first frame that exceeds its budget. */
#define FIRST_LEVEL 50

/* One more shrink level makes a frame smaller by about 1 / LEVELS_PER_SIZE. */
#define LEVELS_PER_SIZE 64

/*
 * The search ends once trial n leaves at most n / CLOSE_ENOUGH of the budget unused, so it gets less
 * strict as it goes on.
 */
#define CLOSE_ENOUGH 40

/** The size of the frame at one shrink level. It is 0 until that level has been tried. */
typedef struct Trial {
    int level, size;
} Trial;

static int pack_at_level(HapRateControl *rc, AVCodecContext *avctx, int level)
{
    HapSourceTexture shrunk[HAP_MAX_TEXTURES];

    ff_hap_shrink(&rc->shrinker, avctx, shrunk, level, level - KEPT_LEVELS, level + KEPT_LEVELS);
    return ff_hap_pack_textures(rc->packetizer, avctx, shrunk, HAP_PACKER_THOROUGH);
}

/**
 * Interpolate between the nearest trials on either side of the budget. With
 * only one of them, extrapolate from it, and further with each trial.
 */
static int next_level(Trial too_big, Trial fits, int budget, int nb_trials)
{
    int64_t level;

    if (too_big.size && fits.size)
        level = too_big.level + 1 + (int64_t)(fits.level - too_big.level) * (too_big.size - budget) /
                                    (too_big.size - fits.size);
    else if (too_big.size)
        level = too_big.level + nb_trials * (1 + (int64_t)LEVELS_PER_SIZE * (too_big.size - budget) / too_big.size);
    else
        level = fits.level - (int64_t)nb_trials * LEVELS_PER_SIZE * (budget - fits.size) / budget;
    return FFMAX(FFMIN(level, fits.level - 1), too_big.level + 1);
}

/** Find about the lowest shrink level at which the frame fits, or else use the highest. @return the frame's size */
static int shrink_to_fit(HapRateControl *rc, AVCodecContext *avctx, int budget)
{
    Trial too_big = { .level = FFMAX(rc->min_level, 1) - 1 }, fits = { .level = HAP_MAX_SHRINK_LEVEL + 1 };

    for (int nb_trials = 1;; nb_trials++) {
        const Trial last = { rc->level, pack_at_level(rc, avctx, rc->level) };

        if (last.size < 0)
            return last.size;
        if (last.size > budget) {
            if (last.level == HAP_MAX_SHRINK_LEVEL)
                return last.size;
            too_big = last;
        } else {
            const int is_close      = budget - last.size <= (int64_t)nb_trials * budget / CLOSE_ENOUGH;
            const int ignores_level = last.size == fits.size; // All blocks were kept, as in a still picture.
            const int is_lowest     = last.level == too_big.level + 1;

            if (is_close || ignores_level || is_lowest)
                return last.size;
            fits = last;
        }
        rc->level = next_level(too_big, fits, budget, nb_trials);
    }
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
    size = shrink_to_fit(rc, avctx, budget);
    ff_hap_shrinker_accept(&rc->shrinker);
    return size;
}

/** @return the most bytes that a frame of this duration may have */
static int frame_budget(const HapRateControl *rc, AVRational seconds)
{
    const int64_t budget = av_rescale_rnd(rc->rate_limit, seconds.num, 8LL * seconds.den, AV_ROUND_DOWN);

    return rc->rate_limit && seconds.num && budget >= 0 ? FFMIN(budget, INT_MAX) : INT_MAX;
}

int ff_hap_rate_control_frame(HapRateControl *rc, AVCodecContext *avctx, AVRational seconds)
{
    const int budget = frame_budget(rc, seconds);
    const int size   = compress_frame(rc, avctx, budget);

    if (size < 0)
        return size;
    if (size > budget)
        av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, &rc->has_warned_of_size,
                    "The rate limit cannot be met: it allows %d bytes for frame %"PRId64", which takes at least %d. "
                    "Such frames are made as small as they can be.\n", budget, rc->nb_frames, size);
    if (rc->rate_limit && !seconds.num)
        av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, &rc->has_warned_of_duration,
                    "The rate limit is not applied to frames of unknown duration. Set a frame rate with -r.\n");

    rc->nb_frames++;
    if (seconds.num) {
        rc->total_bytes   += size;
        rc->total_seconds += av_q2d(seconds);
        rc->peak_rate      = FFMAX(rc->peak_rate, size / av_q2d(seconds));
    }
    return size;
}

av_cold int ff_hap_rate_control_init(HapRateControl *rc, AVCodecContext *avctx, const HapEncOptions *options,
                                     HapPacketizer *packetizer)
{
    rc->packetizer = packetizer;
    rc->rate_limit = options->rate_limit;
    rc->can_shrink = options->uses_snappy && ff_hap_can_shrink(packetizer->textures[0].type);
    rc->min_level  = rc->can_shrink ? options->shrink : 0;
    rc->level      = options->shrink ? options->shrink : FIRST_LEVEL;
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
    if ((rc->min_level || rc->rate_limit) && rc->total_bytes)
        av_log(avctx, AV_LOG_INFO, "Data rate: mean %.2f MB/s, peak %.2f MB/s\n",
               (double)rc->total_bytes / rc->total_seconds / 1e6, rc->peak_rate / 1e6);
    ff_hap_shrinker_uninit(&rc->shrinker);
}
