/*
 * RPZA encoder: options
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

#ifndef AVCODEC_RPZA_ENC_OPTIONS_H
#define AVCODEC_RPZA_ENC_OPTIONS_H

#include <stdint.h>

#include "libavutil/log.h"

#include "search.h"

/** This comes first in the encoder's private context. */
typedef struct RPZAEncOptions {
    const AVClass *class;
    int shrink;
    int64_t rate_limit;
    int skip_threshold, start_fill_threshold, continue_fill_threshold, raw_threshold;
} RPZAEncOptions;

extern const AVClass ff_rpza_encoder_class;

/** The prices that the options set at a shrink level. The result keeps no block of the previous picture. */
RPZASearchParams ff_rpza_search_params(const RPZAEncOptions *options, int level);

#endif /* AVCODEC_RPZA_ENC_OPTIONS_H */
