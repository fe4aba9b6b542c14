/*
 * What hap_check learns about a clip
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

#ifndef AVCODEC_BSF_HAP_SURVEY_H
#define AVCODEC_BSF_HAP_SURVEY_H

#include <stdint.h>

#include "libavutil/fifo.h"

#include "libavcodec/bsf.h"
#include "libavcodec/hap/parse.h"

enum HapFault {
    /* Errors */
    HAP_FAULT_DAMAGE,
    HAP_FAULT_VARIANT_CHANGE,
    HAP_FAULT_WRONG_TAG,
    HAP_FAULT_RATE_EXCESS,
    /* Warnings */
    HAP_FAULT_PARTIAL_BLOCKS,
    HAP_FAULT_UNEVEN_DURATION,
    HAP_FAULT_DRAFT_FRAMING,
    HAP_FAULT_LONG_HEADER,
    HAP_FAULT_SINGLE_CHUNK,
    HAP_NB_FAULTS
};

#define HAP_FIRST_WARNING HAP_FAULT_PARTIAL_BLOCKS

/** Where a frame is in the clip. */
typedef struct HapPlace {
    int64_t frame;      ///< from 0
    double seconds;
} HapPlace;

typedef struct HapFinding {
    int64_t count;
    HapPlace first;
} HapFinding;

typedef struct HapPeak {
    double bit_rate;
    HapPlace place;
} HapPeak;

/**
 * A frame in time. The clock counts in units of 1 / time_base.den seconds, so that it is exact, and
 * adds up the durations, so that it never goes back.
 */
typedef struct HapTimedFrame {
    HapPlace place;
    int size;
    int64_t timestamp;
    double start, duration; ///< on the clock
} HapTimedFrame;

/** A stretch of frames of about the same duration. */
typedef struct HapSteadyRun {
    int64_t nb_frames;
    double duration;        ///< of them all, on the clock
} HapSteadyRun;

/** Zero it, and set the first two fields. */
typedef struct HapSurvey {
    AVBSFContext *bsf;
    int64_t rate_limit;                 ///< in bits a second, or 0

    /* The results, complete after ff_hap_survey_finish() */
    const HapVariant *variant;          ///< of the first frame that has one, or NULL
    const HapVariant *other_variant;    ///< of the first frame that differs
    int64_t nb_frames, nb_bytes;
    double seconds;                     ///< 0 if nothing tells the frames' durations
    double usual_frame_rate;            ///< that of the longest steady run
    int min_chunks, max_chunks;         ///< in the colour texture
    HapPeak frame_peak, second_peak;
    HapFinding findings[HAP_NB_FAULTS];

    HapFrame parsed;
    HapTimedFrame latest;               ///< waits for the next timestamp, which tells its duration
    double previous_duration;
    int has_rounded_timestamps;
    HapSteadyRun run, longest_run;
    double clock;
    AVFifo *last_second;                ///< of HapTimedFrame
    int64_t bytes_in_last_second;
    double end_of_excess;               ///< of the last second that was counted as exceeding the limit
} HapSurvey;

/**
 * Walk a packet's Snappy streams, which is nearly all of a survey's work. This is silent, and may run on any thread.
 *
 * @param frame scratch space
 */
int ff_hap_is_intact(HapFrame *frame, const AVPacket *pkt, const AVCodecParameters *par);

/**
 * @param is_intact if not, the packet is walked again, to name the cause
 * @return 0, also for a damaged frame, or AVERROR(ENOMEM)
 */
int ff_hap_survey_add(HapSurvey *survey, const AVPacket *pkt, int is_intact);

int ff_hap_survey_finish(HapSurvey *survey);

/** Free what it holds, and make it ready for another clip. */
void ff_hap_survey_reset(HapSurvey *survey);

#endif /* AVCODEC_BSF_HAP_SURVEY_H */
