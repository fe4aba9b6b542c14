/*
 * RPZA encoder: sharing the bytes of a second among frames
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

#include <limits.h>
#include <string.h>

#include "libavutil/avutil.h"
#include "libavutil/common.h"

#include "budget.h"

/* Durations are rounded, so a frame that starts in a second's last half millisecond counts toward the next. */
#define WINDOW_DURATION (AV_TIME_BASE - AV_TIME_BASE / 2000)

/* The eighths of their shares that other frames may have to lend to a keyframe. */
#define LENT_FOR_REFINEMENT 3
#define LENT_TO_NEW         4
#define LENT_TO_KEPT        6

/** What is left of one second: the frame being planned, and those after it. */
typedef struct Window {
    int64_t bytes;
    int nb_keyframes, nb_others;
} Window;

static Window rest_of_window(const RPZAOutlook *outlook, int nb_past, int64_t elapsed, int64_t debt)
{
    const int nb_frames    = av_clip64((WINDOW_DURATION - elapsed - 1) / outlook->duration + 1,
                                       1, RPZA_MAX_WINDOW - nb_past);
    const int nb_keyframes = outlook->next_keyframe >= nb_frames ? 0 :
                             1 + (nb_frames - 1 - outlook->next_keyframe) / outlook->key_interval;

    return (Window){ (int64_t)nb_frames * outlook->share - debt, nb_keyframes, nb_frames - nb_keyframes };
}

/** What each frame gets if all get the same. Nobody lends in a window that has less than that to spare. */
static int64_t even_part(Window w)
{
    return w.bytes / (w.nb_keyframes + w.nb_others);
}

static int keyframe_part(Window w, int share, int lent)
{
    const int64_t others = (int64_t)w.nb_others * share * (8 - lent) / 8;

    return av_clip64(FFMAX((w.bytes - others) / w.nb_keyframes, even_part(w)), 1, INT_MAX);
}

static int other_part(Window w, int share, int64_t keyframe_size)
{
    if (w.nb_keyframes)
        keyframe_size = FFMIN(keyframe_size, keyframe_part(w, share, LENT_TO_KEPT));
    return av_clip64((w.bytes - w.nb_keyframes * keyframe_size) / w.nb_others, 1, INT_MAX);
}

RPZABudget ff_rpza_plan_frame(const RPZAHistory *history, const RPZAOutlook *outlook)
{
    /* The picture may grow a little before the next keyframe has to repeat it. */
    const int64_t keyframe_size = outlook->keyframe_size + (int64_t)outlook->keyframe_size / 16;
    const int share             = outlook->share;
    RPZABudget budget           = { .changes = share, .new_keyframe = INT_MAX, .kept_keyframe = INT_MAX };
    RPZAOutlook from_keyframe   = *outlook;
    int64_t elapsed = 0, debt = 0;

    /* Each of the recent frames starts a second that this frame is part of, and so does this frame. */
    for (int nb_past = 0; nb_past <= history->nb_frames; nb_past++) {
        Window w;

        if (nb_past) {
            const RPZASpending *past = &history->frames[history->nb_frames - nb_past];

            elapsed += past->duration;
            debt    += past->size - past->share;
        }
        w = rest_of_window(outlook, nb_past, elapsed, debt);
        if (w.nb_others)
            budget.changes = FFMIN(budget.changes, other_part(w, share, keyframe_size));
        if (w.nb_keyframes) {
            budget.new_keyframe  = FFMIN(budget.new_keyframe,  keyframe_part(w, share, LENT_TO_NEW));
            budget.kept_keyframe = FFMIN(budget.kept_keyframe, keyframe_part(w, share, LENT_TO_KEPT));
        }
    }

    from_keyframe.next_keyframe = 0;
    budget.refinement = outlook->next_keyframe == INT_MAX ? INT_MAX :
                        keyframe_part(rest_of_window(&from_keyframe, 0, 0, 0), share, LENT_FOR_REFINEMENT);
    return budget;
}

int64_t ff_rpza_record_frame(RPZAHistory *history, RPZASpending frame)
{
    int64_t elapsed = 0, bytes = 0;
    int nb_kept     = 0;

    history->frames[history->nb_frames++] = frame;
    for (int i = history->nb_frames - 1; i >= 0; i--) {
        elapsed += history->frames[i].duration;
        bytes   += history->frames[i].size;
        nb_kept += elapsed < WINDOW_DURATION && nb_kept < RPZA_MAX_WINDOW - 1;
    }
    memmove(history->frames, history->frames + history->nb_frames - nb_kept, nb_kept * sizeof(frame));
    history->nb_frames = nb_kept;
    return bytes;
}
