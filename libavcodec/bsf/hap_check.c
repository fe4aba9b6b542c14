/*
 * Report whether a media server will play a Hap clip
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

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libavutil/avutil.h"
#include "libavutil/bprint.h"
#include "libavutil/file_open.h"
#include "libavutil/imgutils.h"
#include "libavutil/opt.h"

#include "libavcodec/bsf_internal.h"
#include "libavcodec/hap/write.h"
#include "hap_survey.h"
#include "hap_threads.h"

/* The encoder's -chunks auto gives a chunk to this many pixels. */
#define PIXELS_PER_CHUNK (1 << 20)

/* A frame with one chunk cannot be shared out, so each thread takes a frame of its own. */
typedef struct PendingFrame {
    AVPacket *pkt;
    HapFrame parsed;
    int is_intact;
} PendingFrame;

typedef struct HapCheckContext {
    const AVClass *class;
    char *stats_path;
    HapSurvey survey;
    HapThreads threads;

    PendingFrame pending[HAP_MAX_THREADS]; ///< these have been passed on, but are not yet in the survey
    int nb_pending;
    FILE *stats_file;
    int has_reported;
} HapCheckContext;

static const struct {
    const char *key;    ///< in the statistics file
    const char *unit;   ///< of the count
} faults[HAP_NB_FAULTS] = {
    [HAP_FAULT_DAMAGE]          = { "damage",          "frame"  },
    [HAP_FAULT_VARIANT_CHANGE]  = { "variant_change",  "frame"  },
    [HAP_FAULT_WRONG_TAG]       = { "wrong_tag",       "frame"  },
    [HAP_FAULT_RATE_EXCESS]     = { "rate_excess",     "second" },
    [HAP_FAULT_PARTIAL_BLOCKS]  = { "partial_blocks",  "frame"  },
    [HAP_FAULT_UNEVEN_DURATION] = { "uneven_duration", "change" },
    [HAP_FAULT_DRAFT_FRAMING]   = { "draft_framing",   "frame"  },
    [HAP_FAULT_LONG_HEADER]     = { "long_header",     "frame"  },
    [HAP_FAULT_SINGLE_CHUNK]    = { "single_chunk",    "frame"  },
};

static double per_second(const HapSurvey *s, double amount)
{
    return s->seconds > 0 ? amount / s->seconds : 0;
}

static int count_findings(const HapSurvey *s, enum HapFault first, enum HapFault end)
{
    int count = 0;

    for (enum HapFault fault = first; fault < end; fault++)
        count += s->findings[fault].count > 0;
    return count;
}

static void print_place(AVBPrint *line, HapPlace place)
{
    double milliseconds = round(fabs(place.seconds) * 1000);

    av_bprintf(line, "frame %"PRId64" (%s%.0f:%02.0f:%06.3f)", place.frame, place.seconds < 0 ? "-" : "",
               floor(milliseconds / 3600000), fmod(floor(milliseconds / 60000), 60), fmod(milliseconds, 60000) / 1000);
}

static void log_rate(const HapSurvey *s, const char *name, double bit_rate, const HapPlace *place)
{
    AVBPrint line;

    av_bprint_init(&line, 0, AV_BPRINT_SIZE_AUTOMATIC);
    av_bprintf(&line, "%-21s %8.2f MB/s, %8.2f Mbit/s", name, bit_rate / 8e6, bit_rate / 1e6);
    if (place) {
        av_bprintf(&line, ", at ");
        print_place(&line, *place);
    }
    av_log(s->bsf, AV_LOG_INFO, "%s\n", line.str);
}

static void log_summary(const HapSurvey *s)
{
    char chunks[32];

    snprintf(chunks, sizeof(chunks), s->min_chunks == s->max_chunks ? "%d" : "%d to %d", s->min_chunks, s->max_chunks);
    av_log(s->bsf, AV_LOG_INFO, "%s, %dx%d, %"PRId64" frame%s at %.5g a second, %s chunk%s\n",
           s->variant ? s->variant->name : "No variant", s->bsf->par_in->width, s->bsf->par_in->height,
           s->nb_frames, s->nb_frames == 1 ? "" : "s", per_second(s, (double)s->nb_frames),
           chunks, s->max_chunks == 1 ? "" : "s");
    if (s->seconds > 0) {
        log_rate(s, "Mean data rate:", per_second(s, 8.0 * (double)s->nb_bytes), NULL);
        log_rate(s, "Peak over one frame:", s->frame_peak.bit_rate, &s->frame_peak.place);
        log_rate(s, "Peak over one second:", s->second_peak.bit_rate, &s->second_peak.place);
    } else if (s->nb_frames) {
        av_log(s->bsf, AV_LOG_WARNING, "The frames have no times, so the data rate was not checked\n");
    }
}

static void print_problem(AVBPrint *line, const HapSurvey *s, enum HapFault fault)
{
    static const char *const plain[HAP_NB_FAULTS] = {
        [HAP_FAULT_DAMAGE]          = "The clip is damaged",
        [HAP_FAULT_PARTIAL_BLOCKS]  = "The size is no multiple of 4, which some players refuse",
        [HAP_FAULT_UNEVEN_DURATION] = "The frames' durations are uneven",
        [HAP_FAULT_DRAFT_FRAMING]   = "The partitions are those of the 2013 draft, which other players cannot read",
        [HAP_FAULT_LONG_HEADER]     = "Headers are needlessly long, which some players cannot read",
        [HAP_FAULT_SINGLE_CHUNK]    = "Large frames are one chunk, which a player unpacks on one core",
    };

    if (fault == HAP_FAULT_VARIANT_CHANGE)
        av_bprintf(line, "The variant changes from %s to %s", s->variant->name, s->other_variant->name);
    else if (fault == HAP_FAULT_WRONG_TAG)
        av_bprintf(line, "The frames are %s, but the container's tag is %s",
                   s->variant->name, av_fourcc2str(s->bsf->par_in->codec_tag));
    else if (fault == HAP_FAULT_RATE_EXCESS)
        av_bprintf(line, "The data rate exceeds the limit of %g Mbit/s", (double)s->rate_limit / 1e6);
    else
        av_bprintf(line, "%s", plain[fault]);
}

/* Timestamps that were rounded give a rate that is a little off, so prefer a whole or an NTSC one. */
static void print_frame_rate(AVBPrint *line, double rate)
{
    double whole = round(rate);

    if (whole < 1 || fabs(rate - whole) > 0.005 * rate)
        av_bprintf(line, "-r %.5g ", rate);
    else
        av_bprintf(line, rate > whole / 1.0005 ? "-r %.0f " : "-r %.0f000/1001 ", whole);
}

/* The options of the ffmpeg command that mends a fault. */
static void print_remedy(AVBPrint *line, const HapSurvey *s, enum HapFault fault)
{
    const AVCodecParameters *par = s->bsf->par_in;
    int has_whole_block          = FFMIN(par->width, par->height) >= HAP_BLOCK_DIM;

    if (fault == HAP_FAULT_WRONG_TAG) {
        av_bprintf(line, "-c copy -tag:v %s", av_fourcc2str(s->variant->tag));
    } else if (fault == HAP_FAULT_PARTIAL_BLOCKS && has_whole_block) {
        av_bprintf(line, "-c copy -bsf:v hap_crop=w=%d:h=%d", par->width & -HAP_BLOCK_DIM, par->height & -HAP_BLOCK_DIM);
    } else if (fault == HAP_FAULT_DRAFT_FRAMING || fault == HAP_FAULT_LONG_HEADER) {
        av_bprintf(line, "-c copy -bsf:v hap_repack");
    } else if (fault == HAP_FAULT_SINGLE_CHUNK) {
        av_bprintf(line, "-c copy -bsf:v hap_repack=chunks=%d",
                   FFMIN((par->width * par->height - 1) / PIXELS_PER_CHUNK + 1, HAP_MAX_WRITTEN_CHUNKS));
    } else {
        if (fault == HAP_FAULT_PARTIAL_BLOCKS)
            av_bprintf(line, "-vf pad=%d:%d ", FFALIGN(par->width, HAP_BLOCK_DIM), FFALIGN(par->height, HAP_BLOCK_DIM));
        if (fault == HAP_FAULT_UNEVEN_DURATION)
            print_frame_rate(line, s->usual_frame_rate);
        av_bprintf(line, "-c:a copy -c:v hap -format %s", s->variant->option_name);
        if (fault == HAP_FAULT_RATE_EXCESS)
            av_bprintf(line, " -rate_limit %"PRId64, s->rate_limit);
    }
}

static void log_finding(const HapSurvey *s, enum HapFault fault)
{
    const HapFinding *finding = &s->findings[fault];
    AVBPrint line;

    av_bprint_init(&line, 0, AV_BPRINT_SIZE_AUTOMATIC);
    print_problem(&line, s, fault);
    av_bprintf(&line, ": %"PRId64" %s%s, from ", finding->count, faults[fault].unit, finding->count == 1 ? "" : "s");
    print_place(&line, finding->first);
    if (fault != HAP_FAULT_DAMAGE && s->variant) {
        av_bprintf(&line, ". To mend it: ffmpeg -i in.mov ");
        print_remedy(&line, s, fault);
        av_bprintf(&line, " out.mov");
    }
    av_log(s->bsf, fault < HAP_FIRST_WARNING ? AV_LOG_ERROR : AV_LOG_WARNING, "%s\n", line.str);
}

static void write_place(FILE *file, const char *key, HapPlace place)
{
    fprintf(file, "%s_frame=%"PRId64"\n%s_time=%.6f\n", key, place.frame, key, place.seconds);
}

static int write_statistics(FILE *file, const HapSurvey *s, int nb_errors)
{
    fprintf(file, "variant=%s\nwidth=%d\nheight=%d\n", s->variant ? s->variant->option_name : "unknown",
            s->bsf->par_in->width, s->bsf->par_in->height);
    fprintf(file, "frames=%"PRId64"\nduration=%.6f\nframe_rate=%.6f\n",
            s->nb_frames, s->seconds, per_second(s, (double)s->nb_frames));
    fprintf(file, "min_chunks=%d\nmax_chunks=%d\n", s->min_chunks, s->max_chunks);
    fprintf(file, "mean_rate=%.0f\n", per_second(s, 8.0 * (double)s->nb_bytes));
    fprintf(file, "frame_peak_rate=%.0f\n", s->frame_peak.bit_rate);
    write_place(file, "frame_peak", s->frame_peak.place);
    fprintf(file, "second_peak_rate=%.0f\n", s->second_peak.bit_rate);
    write_place(file, "second_peak", s->second_peak.place);
    fprintf(file, "errors=%d\nwarnings=%d\n", nb_errors, count_findings(s, HAP_FIRST_WARNING, HAP_NB_FAULTS));
    for (enum HapFault fault = 0; fault < HAP_NB_FAULTS; fault++) {
        fprintf(file, "%s=%"PRId64"\n", faults[fault].key, s->findings[fault].count);
        if (s->findings[fault].count)
            write_place(file, faults[fault].key, s->findings[fault].first);
    }
    return fflush(file) || ferror(file) ? AVERROR(EIO) : 0;
}

/* @return AVERROR_INVALIDDATA if the clip has errors */
static void walk_frame(void *context, int job, int thread)
{
    HapCheckContext *c  = context;
    PendingFrame *frame = &c->pending[job];

    frame->is_intact = ff_hap_is_intact(&frame->parsed, frame->pkt, c->survey.bsf->par_in);
}

static int survey_pending(HapCheckContext *c)
{
    int ret = 0;

    ff_hap_threads_execute(&c->threads, walk_frame, c, c->nb_pending);
    for (PendingFrame *frame = c->pending; frame < c->pending + c->nb_pending; frame++) {
        if (ret >= 0)
            ret = ff_hap_survey_add(&c->survey, frame->pkt, frame->is_intact);
        av_packet_free(&frame->pkt);
    }
    c->nb_pending = 0;
    return ret;
}

static int add_pending(HapCheckContext *c, const AVPacket *pkt)
{
    if (!(c->pending[c->nb_pending].pkt = av_packet_clone(pkt)))
        return AVERROR(ENOMEM);
    return ++c->nb_pending < FFMIN(c->threads.count, HAP_MAX_THREADS) ? 0 : survey_pending(c);
}

static int report(AVBSFContext *bsf)
{
    HapCheckContext *c = bsf->priv_data;
    HapSurvey *s       = &c->survey;
    int nb_errors, ret;

    c->has_reported = 1;
    if ((ret = survey_pending(c)) < 0 || (ret = ff_hap_survey_finish(s)) < 0)
        return ret;
    nb_errors = count_findings(s, 0, HAP_FIRST_WARNING) + !s->nb_frames;
    if (s->nb_frames)
        log_summary(s);
    else
        av_log(bsf, AV_LOG_ERROR, "The clip has no frames\n");
    for (enum HapFault fault = 0; fault < HAP_NB_FAULTS; fault++)
        if (s->findings[fault].count)
            log_finding(s, fault);
    if (c->stats_file && (ret = write_statistics(c->stats_file, s, nb_errors)) < 0) {
        av_log(bsf, AV_LOG_ERROR, "Cannot write to %s\n", c->stats_path);
        return ret;
    }
    return nb_errors ? AVERROR_INVALIDDATA : 0;
}

static av_cold int hap_check_init(AVBSFContext *bsf)
{
    HapCheckContext *c = bsf->priv_data;
    int ret            = av_image_check_size(bsf->par_in->width, bsf->par_in->height, 0, bsf);

    c->survey.bsf = bsf;
    ff_hap_threads_init(&c->threads);
    if (ret < 0 || !c->stats_path)
        return ret;
    c->stats_file = strcmp(c->stats_path, "-") ? avpriv_fopen_utf8(c->stats_path, "w") : stdout;
    if (!c->stats_file) {
        ret = AVERROR(errno);
        av_log(bsf, AV_LOG_ERROR, "Cannot open %s: %s\n", c->stats_path, av_err2str(ret));
    }
    return ret;
}

/* Every packet passes, damaged or not. A clip with errors gives one error at its end, before AVERROR_EOF. */
static int hap_check_filter(AVBSFContext *bsf, AVPacket *pkt)
{
    HapCheckContext *c = bsf->priv_data;
    int ret            = ff_bsf_get_packet_ref(bsf, pkt);

    if (ret == AVERROR_EOF && !c->has_reported)
        return (ret = report(bsf)) < 0 ? ret : AVERROR_EOF;
    if (ret >= 0 && (ret = add_pending(c, pkt)) < 0)
        av_packet_unref(pkt);
    return ret;
}

/* A caller that seeks or stops early still gets the report on what has passed. */
static void hap_check_flush(AVBSFContext *bsf)
{
    HapCheckContext *c = bsf->priv_data;

    if ((c->survey.nb_frames || c->nb_pending) && !c->has_reported)
        report(bsf);
    c->has_reported = 0;
    ff_hap_survey_reset(&c->survey);
}

static av_cold void hap_check_close(AVBSFContext *bsf)
{
    HapCheckContext *c = bsf->priv_data;

    hap_check_flush(bsf);
    ff_hap_threads_uninit(&c->threads);
    for (int i = 0; i < HAP_MAX_THREADS; i++)
        ff_hap_frame_uninit(&c->pending[i].parsed);
    if (c->stats_file && c->stats_file != stdout)
        fclose(c->stats_file);
}

#define OFFSET(field) offsetof(HapCheckContext, field)
static const AVOption options[] = {
    { "rate_limit", "the most bits that any second may have; 0 is off", OFFSET(survey.rate_limit),
      AV_OPT_TYPE_INT64, { .i64 = 0 }, 0, INT64_MAX, HAP_BSF_FLAGS },
    { "stats_file", "write the report there as key=value lines; - is the standard output", OFFSET(stats_path),
      AV_OPT_TYPE_STRING, { .str = NULL }, 0, 0, HAP_BSF_FLAGS },
    HAP_THREADS_OPTION(OFFSET(threads.count)),
    { NULL },
};

static const AVClass hap_check_class = {
    .class_name = "hap_check",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFBitStreamFilter ff_hap_check_bsf = {
    .p.name         = "hap_check",
    .p.codec_ids    = (const enum AVCodecID[]){ AV_CODEC_ID_HAP, AV_CODEC_ID_NONE },
    .p.priv_class   = &hap_check_class,
    .priv_data_size = sizeof(HapCheckContext),
    .init           = hap_check_init,
    .filter         = hap_check_filter,
    .flush          = hap_check_flush,
    .close          = hap_check_close,
};
