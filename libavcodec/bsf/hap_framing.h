/*
 * The output options that hap_repack and hap_crop share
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

#ifndef AVCODEC_BSF_HAP_FRAMING_H
#define AVCODEC_BSF_HAP_FRAMING_H

#include "libavutil/opt.h"
#include "libavutil/slicethread.h"

#include "libavcodec/hap/parse.h"
#include "libavcodec/hap/section.h"
#include "libavcodec/hap/write.h"

#define HAP_FRAMING_KEEP        0
#define HAP_FRAMING_MAX_THREADS 64

enum { HAP_EFFORT_QUICK, HAP_EFFORT_BEST };

typedef void (*HapJob)(void *opaque, int job, int thread);

typedef struct HapFraming {
    int compressor;
    int nb_chunks;
    int effort;
    int nb_threads;     ///< after ff_hap_framing_init(), more than any thread's index

    HapWriter writer;
    AVSliceThread *threads;
    HapJob job;
    void *job_opaque;
} HapFraming;

#define HAP_BSF_FLAGS (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_BSF_PARAM)
#define HAP_FRAMING_VALUE(option, name, value, help) \
    { name, help, 0, AV_OPT_TYPE_CONST, { .i64 = (value) }, 0, 0, HAP_BSF_FLAGS, .unit = (option) }

/** The AVOptions of a context whose HapFraming is named framing. */
#define HAP_FRAMING_OPTIONS(Context)                                                                            \
    { "compressor", "second-stage compressor", offsetof(Context, framing.compressor), AV_OPT_TYPE_INT,          \
      { .i64 = HAP_FRAMING_KEEP }, HAP_FRAMING_KEEP, HAP_PACKING_SNAPPY, HAP_BSF_FLAGS, .unit = "compressor" }, \
    HAP_FRAMING_VALUE("compressor", "keep",   HAP_FRAMING_KEEP,   "as in each input frame"),                    \
    HAP_FRAMING_VALUE("compressor", "none",   HAP_PACKING_STORED, "bare textures"),                             \
    HAP_FRAMING_VALUE("compressor", "snappy", HAP_PACKING_SNAPPY, "Snappy"),                                    \
    { "chunks", "chunks in each texture; 0 keeps the count, or gives 1 with compressor=none",                   \
      offsetof(Context, framing.nb_chunks), AV_OPT_TYPE_INT,                                                    \
      { .i64 = HAP_FRAMING_KEEP }, HAP_FRAMING_KEEP, HAP_MAX_WRITTEN_CHUNKS, HAP_BSF_FLAGS },                   \
    { "effort", "how hard to compress", offsetof(Context, framing.effort), AV_OPT_TYPE_INT,                     \
      { .i64 = HAP_EFFORT_QUICK }, HAP_EFFORT_QUICK, HAP_EFFORT_BEST, HAP_BSF_FLAGS, .unit = "effort" },        \
    HAP_FRAMING_VALUE("effort", "quick", HAP_EFFORT_QUICK, "as the encoder does by default"),                   \
    HAP_FRAMING_VALUE("effort", "best",  HAP_EFFORT_BEST,  "smaller, and for stored frames too"),               \
    { "threads", "threads to use; 0 is one for each core", offsetof(Context, framing.nb_threads),               \
      AV_OPT_TYPE_INT, { .i64 = 0 }, 0, HAP_FRAMING_MAX_THREADS, HAP_BSF_FLAGS }

/** Check the options, and start the threads. */
int ff_hap_framing_init(HapFraming *f, void *logctx);

/** Run jobs on the threads, and wait for them. */
void ff_hap_framing_execute(HapFraming *f, HapJob job, void *opaque, int nb_jobs);

/**
 * Pack textures into a new packet.
 *
 * @param input    the frame that they come from, whose framing the options may keep
 * @param textures one for each of the input's; this sets their number of chunks
 */
int ff_hap_framing_write(HapFraming *f, AVPacket *out, const HapFrame *input, HapSourceTexture *textures);

void ff_hap_framing_uninit(HapFraming *f);

#endif /* AVCODEC_BSF_HAP_FRAMING_H */
