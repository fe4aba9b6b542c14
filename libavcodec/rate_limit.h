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

#ifndef AVCODEC_RATE_LIMIT_H
#define AVCODEC_RATE_LIMIT_H

#include <stdint.h>

#include "libavutil/rational.h"

#include "avcodec.h"
#include "codec_internal.h"

/** A rate limit may go this far beyond the shrink option's 100. */
#define SHRINK_MAX_LEVEL 160

/**
 * A search ends once trial n leaves at most n / RATE_SLACK_UNIT unused of the budget beyond the fixed
 * size, so it gets less strict as it goes on.
 */
#define RATE_SLACK_UNIT 40

#define SHRINK_LEVELS_PER_DOUBLING 10
#define SHRINK_FACTOR_BITS         8

/** Zero it before the first use. */
typedef struct RateLimit {
    int64_t bits_per_second; ///< or 0 for no limit
    int level;               ///< where the last search ended and the next starts, or 0 before the first
    int slack;               ///< a search may leave slack / RATE_SLACK_UNIT unused from its first trial on
    int fixed_size;          ///< about how many bytes of the budget no level can change; a trial may set it

    int has_warned_of_size, has_warned_of_duration;
    int64_t nb_frames, total_bytes;
    double total_seconds, peak_rate;
} RateLimit;

/** Encode the frame at a shrink level. @return its size, or an error */
typedef int (*ShrinkTrialFunc)(void *opaque, AVCodecContext *avctx, int level);

/** FFmpeg's default bit rate is not 0. With these defaults, any other value is the user's. */
extern const FFCodecDefault ff_rate_limit_defaults[];

/** Point a user who has set a bit rate or a quality to the options that work. */
void ff_warn_of_unused_rate_options(AVCodecContext *avctx, const char *format_name);

/** 2 to the power of level / SHRINK_LEVELS_PER_DOUBLING, with SHRINK_FACTOR_BITS fractional bits. */
int ff_shrink_factor(int level);

/** @return the bytes that the limit allows for this duration, or INT_MAX if either is 0 */
int ff_rate_limit_share(const RateLimit *limit, AVRational seconds);

/**
 * Find about the lowest shrink level at which the frame fits, or else use the highest. The last trial is the result.
 *
 * @param min_level at least 1
 * @return the frame's size, or an error
 */
int ff_rate_limit_search(RateLimit *limit, AVCodecContext *avctx, ShrinkTrialFunc trial, void *opaque,
                         int min_level, int budget);

/** Add a frame to the totals, and warn once if the limit did not hold for it. The caller keeps peak_rate. */
void ff_rate_limit_count(RateLimit *limit, AVCodecContext *avctx, int size, int budget, AVRational seconds);

#endif /* AVCODEC_RATE_LIMIT_H */
