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

#include "libavutil/buffer.h"
#include "libavutil/opt.h"

#include "libavcodec/hap/parse.h"
#include "libavcodec/hap/section.h"
#include "libavcodec/hap/write.h"
#include "hap_threads.h"

#define HAP_FRAMING_KEEP 0

enum { HAP_EFFORT_QUICK, HAP_EFFORT_BEST };

typedef struct HapFraming {
    int compressor;
    int nb_chunks;
    int effort;
    HapThreads threads;

    HapWriter writer;
    AVBufferPool *packets;
    size_t packet_room;
} HapFraming;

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
    HAP_THREADS_OPTION(offsetof(Context, framing.threads.count))

/** Check the options, and start the threads. */
int ff_hap_framing_init(HapFraming *f, void *logctx);

/**
 * Pack textures into a new packet.
 *
 * @param input    the frame that they come from, whose framing the options may keep
 * @param textures one for each of the input's; this sets their number of chunks
 */
int ff_hap_framing_write(HapFraming *f, AVPacket *out, const HapFrame *input, HapSourceTexture *textures);

void ff_hap_framing_uninit(HapFraming *f);

#endif /* AVCODEC_BSF_HAP_FRAMING_H */
