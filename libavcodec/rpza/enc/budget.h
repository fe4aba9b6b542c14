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

/**
 * @file
 * A frame's share is the rate limit times its duration. The frames that start within any one second take no more
 * than their shares together. Only a keyframe may exceed its own, and the other frames make up for that.
 */

#ifndef AVCODEC_RPZA_ENC_BUDGET_H
#define AVCODEC_RPZA_ENC_BUDGET_H

#include <stdint.h>

/** At a higher frame rate, the limit holds over this many frames rather than over a second. */
#define RPZA_MAX_WINDOW 256

typedef struct RPZASpending {
    int64_t duration; ///< in AV_TIME_BASE
    int share, size;
} RPZASpending;

/** The frames that share a second with the next one, oldest first. Zero it before the first use. */
typedef struct RPZAHistory {
    RPZASpending frames[RPZA_MAX_WINDOW];
    int nb_frames;
} RPZAHistory;

/** What is known of a frame before it is coded. Later frames are expected to be like it. */
typedef struct RPZAOutlook {
    int64_t duration;  ///< in AV_TIME_BASE, and at least 1
    int share;
    int next_keyframe; ///< in how many frames one is due: 0 for this frame, or INT_MAX for never
    int key_interval;  ///< at least 1, or INT_MAX
    int keyframe_size; ///< what the previous picture would take as a keyframe
} RPZAOutlook;

typedef struct RPZABudget {
    int changes;       ///< for the blocks that differ from the previous picture
    int new_keyframe;  ///< for a keyframe that is coded afresh
    int kept_keyframe; ///< more than that, for a keyframe that repeats what is shown and so does not flicker
    int refinement;    ///< still areas may improve while the picture would make a smaller keyframe than this
} RPZABudget;

RPZABudget ff_rpza_plan_frame(const RPZAHistory *history, const RPZAOutlook *outlook);

/** @return the bytes of the second that ends with this frame */
int64_t ff_rpza_record_frame(RPZAHistory *history, RPZASpending frame);

#endif /* AVCODEC_RPZA_ENC_BUDGET_H */
