/*
 * Leaving the last conversion to RGB to the encoder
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
 * An encoder with AV_CODEC_CAP_CONVERTS_TO_RGB lists many pixel formats, but
 * stores only RGB. If the filter graph saw that list, its sources, filters and
 * other outputs would settle on other formats than they do for an RGB encoder.
 *
 * So the graph is offered the encoder's first format alone. If negotiation then
 * ends in a scaler that only converts, that scaler passes frames on as they are,
 * and the encoder converts them. If that format is as coarse as rgb555, a last
 * scaler that resizes is asked for rgba, so that it does not dither.
 */

#ifndef FFTOOLS_FFMPEG_RGB_H
#define FFTOOLS_FFMPEG_RGB_H

#include "libavutil/bprint.h"
#include "libavutil/frame.h"

#include "libavcodec/avcodec.h"

#include "libavfilter/avfilter.h"

/** The state for one output of a filter graph. */
typedef struct RGBHandoff RGBHandoff;

/** @param handoff stays NULL for any other kind of encoder */
int rgb_handoff_alloc(RGBHandoff **handoff, const AVCodecContext *enc_ctx, void *log_ctx);

void rgb_handoff_free(RGBHandoff **handoff);

/**
 * Call this before each configuration of the graph.
 *
 * @param last_filter the filter that feeds the output
 * @param can_convert whether the graph may insert scalers
 * @param format_args receives the pixel formats, as an option of the format filter
 */
int rgb_handoff_offer_formats(RGBHandoff *handoff, AVFilterContext *last_filter, int can_convert,
                              AVBPrint *format_args);

/** Call this after each configuration of the graph. The handoff may be NULL. */
int rgb_handoff_configure(RGBHandoff *handoff, AVFilterContext *sink);

/** Ready a frame from the sink for the encoder. The handoff may be NULL. */
int rgb_handoff_frame(RGBHandoff *handoff, AVFrame *frame);

#endif /* FFTOOLS_FFMPEG_RGB_H */
