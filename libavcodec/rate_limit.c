/*
 * The options shrink and rate_limit, for any encoder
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

#include "libavutil/common.h"

#include "rate_limit.h"

/* The search starts here for the first frame that exceeds its budget. */
#define FIRST_LEVEL 50

/* One more shrink level makes a frame smaller by about 1 / LEVELS_PER_SIZE. */
#define LEVELS_PER_SIZE 64

/** The size of the frame at one shrink level. It is 0 until that level has been tried. */
typedef struct Trial {
    int level, size;
} Trial;

const FFCodecDefault ff_rate_limit_defaults[] = {
    { "b", "0" },
    { NULL },
};

av_cold void ff_warn_of_unused_rate_options(AVCodecContext *avctx, const char *format_name)
{
    if (avctx->bit_rate > 0 || avctx->global_quality > 0 || avctx->flags & AV_CODEC_FLAG_QSCALE)
        av_log(avctx, AV_LOG_WARNING, "-b:v and -q:v have no effect on %s. For smaller files, "
               "use -shrink 0..100 or -rate_limit BITS_PER_SECOND.\n", format_name);
}

int ff_shrink_factor(int level)
{
    static const int powers[SHRINK_LEVELS_PER_DOUBLING] = { 256, 274, 294, 315, 338, 362, 388, 416, 446, 478 };

    return powers[level % SHRINK_LEVELS_PER_DOUBLING] << level / SHRINK_LEVELS_PER_DOUBLING;
}

int ff_rate_limit_share(const RateLimit *limit, AVRational seconds)
{
    const int64_t budget = av_rescale_rnd(limit->bits_per_second, seconds.num, 8LL * seconds.den, AV_ROUND_DOWN);

    return limit->bits_per_second && seconds.num && budget >= 0 ? FFMIN(budget, INT_MAX) : INT_MAX;
}

/**
 * Interpolate between the nearest trials on either side of the budget. With
 * only one of them, extrapolate from it, and further with each trial.
 */
static int next_level(Trial too_big, Trial fits, int budget, int fixed_size, int nb_trials)
{
    int64_t level;

    if (too_big.size && fits.size)
        level = too_big.level + 1 + (int64_t)(fits.level - too_big.level) * (too_big.size - budget) /
                                    (too_big.size - fits.size);
    else if (too_big.size)
        level = too_big.level + nb_trials * (1 + (int64_t)LEVELS_PER_SIZE * (too_big.size - budget) /
                                                     (too_big.size - fixed_size));
    else
        level = fits.level - (int64_t)nb_trials * LEVELS_PER_SIZE * (budget - fits.size) /
                             FFMAX(budget - fixed_size, 1);
    return FFMAX(FFMIN(level, fits.level - 1), too_big.level + 1);
}

int ff_rate_limit_search(RateLimit *limit, AVCodecContext *avctx, ShrinkTrialFunc trial, void *opaque,
                         int min_level, int budget)
{
    Trial too_big = { .level = min_level - 1 }, fits = { .level = SHRINK_MAX_LEVEL + 1 };

    limit->level = FFMAX(limit->level ? limit->level : FIRST_LEVEL, min_level);
    for (int nb_trials = 1;; nb_trials++) {
        const Trial last = { limit->level, trial(opaque, avctx, limit->level) };

        if (last.size < 0)
            return last.size;
        if (last.size > budget) {
            if (last.level == SHRINK_MAX_LEVEL)
                return last.size;
            too_big = last;
        } else {
            const int64_t slack     = FFMAX(nb_trials, limit->slack) * (int64_t)(budget - limit->fixed_size);
            const int is_close      = budget - last.size <= slack / RATE_SLACK_UNIT;
            const int ignores_level = last.size == fits.size; // All blocks were kept, as in a still picture.
            const int is_lowest     = last.level == too_big.level + 1;

            if (is_close || ignores_level || is_lowest)
                return last.size;
            fits = last;
        }
        limit->level = next_level(too_big, fits, budget, limit->fixed_size, nb_trials);
    }
}

void ff_rate_limit_count(RateLimit *limit, AVCodecContext *avctx, int size, int budget, AVRational seconds)
{
    if (size > budget)
        av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, &limit->has_warned_of_size,
                    "The rate limit cannot be met: it allows %d bytes for frame %"PRId64", which takes at least %d. "
                    "Such frames are made as small as they can be.\n", budget, limit->nb_frames, size);
    if (limit->bits_per_second && !seconds.num)
        av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, &limit->has_warned_of_duration,
                    "The rate limit is not applied to frames of unknown duration. Set a frame rate with -r.\n");

    limit->nb_frames++;
    if (seconds.num) {
        limit->total_bytes   += size;
        limit->total_seconds += av_q2d(seconds);
    }
}
