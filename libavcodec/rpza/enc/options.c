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

#include "libavutil/opt.h"

#include "libavcodec/rate_limit.h"
#include "options.h"
#include "write.h"

/* The squared error that one byte must save at level 0. Shrinking adds a multiple of its factor. */
#define BASE_LAMBDA   27
#define SHRINK_LAMBDA 6

/* With this lambda, no error in a run is worth another opcode. */
#define SMALLEST_FRAME_LAMBDA 0x1p26f

#define MAX_THRESHOLD 24

#define OFFSET(x) offsetof(RPZAEncOptions, x)
#define FLAGS (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_ENCODING_PARAM)
#define THRESHOLD(name, field, value, help) \
    { name, help, OFFSET(field), AV_OPT_TYPE_INT, { .i64 = (value) }, 0, MAX_THRESHOLD, FLAGS }

static const AVOption rpza_options[] = {
    { "shrink", "trade quality for a smaller file; 0 is off, and 40 halves a photograph", OFFSET(shrink),
      AV_OPT_TYPE_INT, { .i64 = 0 }, 0, 100, FLAGS },
    { "rate_limit", "shrink the frames that exceed this many bits per second; 0 is off", OFFSET(rate_limit),
      AV_OPT_TYPE_INT64, { .i64 = 0 }, 0, INT64_MAX, FLAGS },

    THRESHOLD("skip_frame_thresh", skip_threshold, 1,
              "divides the error of a skipped block; 0 skips none"),
    THRESHOLD("start_one_color_thresh", start_fill_threshold, 1,
              "divides the error of a block of one colour; 0 allows no error"),
    THRESHOLD("continue_one_color_thresh", continue_fill_threshold, 0,
              "the same, if it is larger"),
    THRESHOLD("sixteen_color_thresh", raw_threshold, 1,
              "multiplies the price of a raw block; 0 allows no error in a block of four colours"),
    { NULL },
};

const AVClass ff_rpza_encoder_class = {
    .class_name = "rpza",
    .item_name  = av_default_item_name,
    .option     = rpza_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

RPZASearchParams ff_rpza_search_params(const RPZAEncOptions *options, int level)
{
    const int fill_threshold = FFMAX(options->start_fill_threshold, options->continue_fill_threshold);
    const int extra_lambda   = SHRINK_LAMBDA * (ff_shrink_factor(level) - ff_shrink_factor(0));
    RPZASearchParams params  = {
        .lambda         = BASE_LAMBDA + (float)extra_lambda / (1 << SHRINK_FACTOR_BITS),
        .raw_price      = RPZA_RAW_SIZE * FFMAX(options->raw_threshold, 1),
        .skip_weight    = 1.0f / (float)FFMAX(options->skip_threshold, 1),
        .fill_weight    = 1.0f / (float)FFMAX(fill_threshold, 1),
        .palette_weight = 1,
        .has_short_form = 1,
        .max_kept_level = -1,
        .level          = level,
    };

    if (level == SHRINK_MAX_LEVEL)
        params.lambda = SMALLEST_FRAME_LAMBDA;
    /* Shrinking outranks a demand for exact blocks. */
    if (level)
        return params;
    if (!fill_threshold)
        params.fill_weight = RPZA_WEIGHT_EXACT;
    if (!options->raw_threshold) {
        params.palette_weight = RPZA_WEIGHT_EXACT;
        params.has_short_form = 0; // It would set the spare bit of decoded pixels.
    }
    /* In stock FFmpeg, a skip threshold of 1 skips only equal blocks, and so is lossless when the others are. */
    if (!fill_threshold && !options->raw_threshold && options->skip_threshold <= 1)
        params.skip_weight = RPZA_WEIGHT_EXACT;
    return params;
}
