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

#include <math.h>

#include "libavutil/avutil.h"

#include "libavcodec/hap/snappy/unpack.h"
#include "hap_survey.h"

/* From this size on, one thread may be too slow to unpack a frame in time. */
#define LARGE_PICTURE (3840 * 2160)

/* Matroska rounds timestamps to milliseconds, so durations that differ by this many seconds are even. */
#define TIMESTAMP_ROUNDING 0.001001

static void note(HapSurvey *s, enum HapFault fault, HapPlace place)
{
    if (!s->findings[fault].count++)
        s->findings[fault].first = place;
}

static int check_snappy(const HapFrame *frame)
{
    for (const HapTexture *tex = frame->textures; tex < frame->textures + frame->nb_textures; tex++)
        for (int i = 0; i < tex->nb_chunks; i++)
            if (tex->chunks[i].is_snappy && ff_hap_snappy_check(tex->chunks[i].data, tex->chunks[i].size) < 0)
                return ff_hap_report_corrupt_chunk(frame, tex, i);
    return 0;
}

int ff_hap_is_intact(HapFrame *frame, const AVPacket *pkt, const AVCodecParameters *par)
{
    frame->is_quiet = 1;
    return ff_hap_parse_textures(frame, pkt, NULL) >= 0 && ff_hap_parse_chunks(frame, par->width, par->height) >= 0 &&
           check_snappy(frame) >= 0;
}

static void inspect_variant(HapSurvey *s, const HapVariant *variant, HapPlace place)
{
    uint32_t tag = s->bsf->par_in->codec_tag;

    if (!s->variant)
        s->variant = variant;
    if (variant != s->variant) {
        if (!s->other_variant)
            s->other_variant = variant;
        note(s, HAP_FAULT_VARIANT_CHANGE, place);
    } else if (tag && tag != variant->tag) {
        note(s, HAP_FAULT_WRONG_TAG, place);
    }
}

static void inspect_framing(HapSurvey *s, const HapFrame *frame, HapPlace place)
{
    const AVCodecParameters *par = s->bsf->par_in;
    const HapTexture *color      = &frame->textures[0];

    s->min_chunks = s->min_chunks ? FFMIN(s->min_chunks, color->nb_chunks) : color->nb_chunks;
    s->max_chunks = FFMAX(s->max_chunks, color->nb_chunks);
    if (par->width % HAP_BLOCK_DIM || par->height % HAP_BLOCK_DIM)
        note(s, HAP_FAULT_PARTIAL_BLOCKS, place);
    /* The draft's framing always has a long header. */
    if (frame->has_draft_framing)
        note(s, HAP_FAULT_DRAFT_FRAMING, place);
    else if (frame->has_needless_long_header)
        note(s, HAP_FAULT_LONG_HEADER, place);
    if (color->nb_chunks == 1 && color->chunks[0].is_snappy && par->width * par->height >= LARGE_PICTURE)
        note(s, HAP_FAULT_SINGLE_CHUNK, place);
}

static int inspect_packet(HapSurvey *s, const AVPacket *pkt, int is_intact, HapPlace place)
{
    HapFrame *frame = &s->parsed;
    int ret;

    /* The parser names the cause for the first damaged frame. The others are only counted. */
    frame->is_quiet = s->findings[HAP_FAULT_DAMAGE].count > 0;
    if ((ret = ff_hap_parse_textures(frame, pkt, s->bsf)) >= 0 &&
        (ret = ff_hap_parse_chunks(frame, s->bsf->par_in->width, s->bsf->par_in->height)) >= 0) {
        inspect_variant(s, frame->variant, place);
        inspect_framing(s, frame, place);
        ret = is_intact ? 0 : check_snappy(frame);
    }
    if (ret == AVERROR(ENOMEM))
        return ret;
    if (ret < 0 || pkt->flags & AV_PKT_FLAG_CORRUPT)
        note(s, HAP_FAULT_DAMAGE, place);
    return 0;
}

static double clock_rate(const HapSurvey *s)
{
    return FFMAX(s->bsf->time_base_in.den, 1);
}

static void raise_peak(HapPeak *peak, double bit_rate, HapPlace place)
{
    if (bit_rate > peak->bit_rate)
        *peak = (HapPeak){ bit_rate, place };
}

/* Between rounded timestamps, a stretch of the clip may be a little longer than it seems. */
static int exceeds_limit(const HapSurvey *s, double bits, double seconds)
{
    double uncertainty = s->has_rounded_timestamps ? 2 * TIMESTAMP_ROUNDING : 0;

    return s->rate_limit && bits > ceil((double)s->rate_limit * (seconds + uncertainty));
}

/* Measure the second that ends with this frame. The oldest frame counts by its share of that second. */
static int measure_second(HapSurvey *s, const HapTimedFrame *frame)
{
    double start = s->clock - clock_rate(s), bit_rate;
    HapTimedFrame oldest;
    int ret;

    if (!s->last_second && !(s->last_second = av_fifo_alloc2(64, sizeof(*frame), AV_FIFO_FLAG_AUTO_GROW)))
        return AVERROR(ENOMEM);
    av_fifo_auto_grow_limit(s->last_second, SIZE_MAX);
    if ((ret = av_fifo_write(s->last_second, frame, 1)) < 0)
        return ret;
    s->bytes_in_last_second += frame->size;

    while (av_fifo_peek(s->last_second, &oldest, 1, 0) >= 0 && av_fifo_can_read(s->last_second) > 1 &&
           oldest.start + oldest.duration <= start) {
        s->bytes_in_last_second -= oldest.size;
        av_fifo_drain2(s->last_second, 1);
    }
    if (start < 0)
        return 0;

    bit_rate = 8 * ((double)s->bytes_in_last_second - oldest.size * FFMAX(start - oldest.start, 0) / oldest.duration);
    raise_peak(&s->second_peak, bit_rate, oldest.place);
    /* Seconds that overlap count as one. */
    if (exceeds_limit(s, bit_rate, 1) && start >= s->end_of_excess) {
        note(s, HAP_FAULT_RATE_EXCESS, oldest.place);
        s->end_of_excess = s->clock;
    }
    return 0;
}

static int measure_rates(HapSurvey *s, HapTimedFrame *frame)
{
    if (frame->duration <= 0)
        return 0;
    frame->start = s->clock;
    s->clock    += frame->duration;
    raise_peak(&s->frame_peak, 8.0 * frame->size * clock_rate(s) / frame->duration, frame->place);
    return measure_second(s, frame);
}

static void compare_durations(HapSurvey *s, const HapTimedFrame *frame)
{
    double change = s->previous_duration > 0 ? fabs(frame->duration - s->previous_duration) / clock_rate(s) : 0;

    if (change > TIMESTAMP_ROUNDING) {
        note(s, HAP_FAULT_UNEVEN_DURATION, frame->place);
        s->run = (HapSteadyRun){ 0 };
    } else if (change > 0) {
        s->has_rounded_timestamps = 1;
    }
    s->previous_duration = frame->duration;
    s->run.duration     += frame->duration;
    if (++s->run.nb_frames > s->longest_run.nb_frames)
        s->longest_run = s->run;
}

/* What the packet or else the stream says, which holds unless the next timestamp says otherwise. */
static double stated_duration(const HapSurvey *s, const AVPacket *pkt)
{
    AVRational frame_rate = s->bsf->par_in->framerate;

    if (pkt->duration > 0 && s->bsf->time_base_in.num > 0)
        return (double)pkt->duration * s->bsf->time_base_in.num;
    return frame_rate.num > 0 && frame_rate.den > 0 ? clock_rate(s) / av_q2d(frame_rate) : 0;
}

int ff_hap_survey_add(HapSurvey *s, const AVPacket *pkt, int is_intact)
{
    int tick          = s->bsf->time_base_in.num;
    int64_t timestamp = tick <= 0 ? AV_NOPTS_VALUE : pkt->pts != AV_NOPTS_VALUE ? pkt->pts : pkt->dts;
    double seconds;
    int ret;

    if (s->nb_frames) {
        if (s->latest.timestamp != AV_NOPTS_VALUE && timestamp > s->latest.timestamp)
            s->latest.duration = (double)((uint64_t)timestamp - s->latest.timestamp) * tick;
        compare_durations(s, &s->latest);
        if ((ret = measure_rates(s, &s->latest)) < 0)
            return ret;
    }
    seconds   = (timestamp != AV_NOPTS_VALUE ? (double)timestamp * tick : s->clock) / clock_rate(s);
    s->latest = (HapTimedFrame){
        .place     = { s->nb_frames++, seconds },
        .size      = pkt->size,
        .timestamp = timestamp,
        .duration  = stated_duration(s, pkt),
    };
    s->nb_bytes += pkt->size;
    return inspect_packet(s, pkt, is_intact, s->latest.place);
}

int ff_hap_survey_finish(HapSurvey *s)
{
    HapTimedFrame first;
    int ret;

    /* Cuts and containers often misstate the last frame's duration, so it is taken to be like the one before. */
    if (s->previous_duration > 0)
        s->latest.duration = s->previous_duration;
    compare_durations(s, &s->latest);
    if ((ret = measure_rates(s, &s->latest)) < 0 || s->clock <= 0)
        return ret;

    s->seconds          = s->clock / clock_rate(s);
    s->usual_frame_rate = s->longest_run.duration > 0 ?
                          (double)s->longest_run.nb_frames * clock_rate(s) / s->longest_run.duration : 0;
    /* A clip that is shorter than a second fills one by looping. */
    if (s->seconds < 1 && av_fifo_peek(s->last_second, &first, 1, 0) >= 0) {
        s->second_peak = (HapPeak){ 8.0 * (double)s->nb_bytes / s->seconds, first.place };
        if (exceeds_limit(s, 8.0 * (double)s->nb_bytes, s->seconds))
            note(s, HAP_FAULT_RATE_EXCESS, first.place);
    }
    return 0;
}

void ff_hap_survey_reset(HapSurvey *s)
{
    av_fifo_freep2(&s->last_second);
    ff_hap_frame_uninit(&s->parsed);
    *s = (HapSurvey){ .bsf = s->bsf, .rate_limit = s->rate_limit };
}
