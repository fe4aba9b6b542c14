/*
 * RPZA encoder: choosing keyframes and shrink levels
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
 * A keyframe is searched like any other frame, and then written with the kept blocks painted again, so it does
 * not flicker. Only a rate limit can make it code the picture afresh.
 */

#include <limits.h>

#include "libavutil/attributes.h"
#include "libavutil/common.h"

#include "ratecontrol.h"

/* An unchanged block keeps its bytes until the shrink level has moved this far from the one that chose them. */
#define SHRINK_KEPT_LEVELS 20

enum Method {
    CODE_AFRESH,   ///< keep no block
    CODE_ALONE,    ///< keep only unchanged blocks, since in a stream of keyframes a skip saves nothing
    CODE_CHANGES,  ///< keep unchanged blocks, and any that are not worth their bytes
    CODE_REFINING, ///< the same, but improve still areas that were coded at a higher level
};

typedef struct Trial {
    RPZARateControl *rc;
    enum Method method;
    int is_whole;
} Trial;

static int code_at_level(void *opaque, AVCodecContext *avctx, int level)
{
    Trial *trial            = opaque;
    RPZASearchParams params = ff_rpza_search_params(trial->rc->options, level);

    if (trial->method == CODE_ALONE) {
        params.min_kept_level = level - SHRINK_KEPT_LEVELS;
        params.max_kept_level = level + SHRINK_KEPT_LEVELS;
    } else if (trial->method != CODE_AFRESH) {
        params.may_skip       = 1;
        params.max_kept_level = trial->method == CODE_REFINING ? level : FFMAX(level, trial->rc->settled_level);
    }
    trial->rc->level = level;
    return ff_rpza_code_picture(trial->rc->picture, avctx, &params, trial->is_whole);
}

static void code_within(RPZARateControl *rc, AVCodecContext *avctx, enum Method method, int is_whole, int budget)
{
    const int min_level = rc->options->shrink;
    Trial trial         = { rc, method, is_whole };

    if (code_at_level(&trial, avctx, min_level) > budget)
        ff_rate_limit_search(&rc->limit, avctx, code_at_level, &trial, min_level + 1, budget);
    if (method != CODE_CHANGES)
        rc->settled_level = rc->level;
}

static enum Method choose_method(const RPZARateControl *rc)
{
    return !rc->limit.nb_frames ? CODE_AFRESH : rc->key_interval == 1 ? CODE_ALONE : CODE_CHANGES;
}

/** After a jump in level, as at a cut, or at the highest, what is shown is not worth a keyframe's bytes. */
static int has_fallen_behind(int level, int old_level)
{
    return level > old_level + SHRINK_KEPT_LEVELS || level == SHRINK_MAX_LEVEL;
}

/** @return the budget that applied in the end */
static int code_under_limit(RPZARateControl *rc, AVCodecContext *avctx, const RPZAOutlook *outlook)
{
    const RPZABudget budget = ff_rpza_plan_frame(&rc->history, outlook);
    enum Method method      = choose_method(rc);

    if (method == CODE_CHANGES) {
        const int may_refine = rc->keyframe_size < budget.refinement && rc->next_keyframe;
        const int old_level  = FFMAX(rc->level, rc->settled_level);

        code_within(rc, avctx, may_refine ? CODE_REFINING : CODE_CHANGES, 0, budget.changes);
        rc->keyframe_size = ff_rpza_code_picture(rc->picture, avctx, NULL, 1);
        if (rc->next_keyframe) {
            ff_rpza_code_picture(rc->picture, avctx, NULL, 0);
            return budget.changes;
        }
        if (rc->keyframe_size <= budget.kept_keyframe && !has_fallen_behind(rc->level, old_level))
            return budget.kept_keyframe;
        method = CODE_AFRESH;
    }
    code_within(rc, avctx, method, 1, budget.new_keyframe);
    rc->keyframe_size = rc->picture->size;
    return budget.new_keyframe;
}

int ff_rpza_rate_control_frame(RPZARateControl *rc, AVCodecContext *avctx, AVPacket *pkt, AVRational seconds)
{
    int budget = INT_MAX, ret;
    RPZAOutlook outlook;

    if (rc->picture->input.frame->pict_type == AV_PICTURE_TYPE_I)
        rc->next_keyframe = 0;
    outlook = (RPZAOutlook){
        .duration      = FFMAX(av_rescale(seconds.num, AV_TIME_BASE, seconds.den), 1),
        .share         = ff_rate_limit_share(&rc->limit, seconds),
        .next_keyframe = rc->next_keyframe,
        .key_interval  = rc->key_interval,
        .keyframe_size = rc->keyframe_size,
    };

    if (outlook.share < INT_MAX)
        budget = code_under_limit(rc, avctx, &outlook);
    else
        code_within(rc, avctx, choose_method(rc), !rc->next_keyframe, INT_MAX);
    if ((ret = ff_rpza_accept_picture(rc->picture, avctx, pkt)) < 0)
        return ret;

    if (pkt->flags & AV_PKT_FLAG_KEY)
        rc->next_keyframe = rc->key_interval;
    if (rc->next_keyframe < INT_MAX)
        rc->next_keyframe--;

    ff_rate_limit_count(&rc->limit, avctx, pkt->size, budget, seconds);
    if (seconds.num) {
        const int64_t bytes = ff_rpza_record_frame(&rc->history,
                                                   (RPZASpending){ outlook.duration, outlook.share, pkt->size });

        rc->limit.peak_rate = FFMAX(rc->limit.peak_rate, bytes);
    }
    return 0;
}

av_cold void ff_rpza_rate_control_init(RPZARateControl *rc, const AVCodecContext *avctx,
                                       const RPZAEncOptions *options, RPZAPicture *picture)
{
    rc->options      = options;
    rc->picture      = picture;
    rc->key_interval = !options->skip_threshold ? 1 : avctx->gop_size < 0 ? INT_MAX : FFMAX(avctx->gop_size, 1);
    rc->limit        = (RateLimit){ .bits_per_second = options->rate_limit, .level = options->shrink };
}

av_cold void ff_rpza_rate_control_report(const RPZARateControl *rc, AVCodecContext *avctx)
{
    const RateLimit *limit = &rc->limit;

    if (limit->total_bytes && (rc->options->shrink || limit->bits_per_second))
        av_log(avctx, AV_LOG_INFO, "Data rate: mean %.1f kB/s, and at most %.1f kB in one second\n",
               (double)limit->total_bytes / limit->total_seconds / 1e3, limit->peak_rate / 1e3);
}
