/*
 * Hap encoder: warnings about input that will not look as its owner expects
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

#ifndef AVCODEC_HAP_ENC_WARNINGS_H
#define AVCODEC_HAP_ENC_WARNINGS_H

#include "libavcodec/avcodec.h"
#include "input.h"

/** The warnings that have been given. Zero it before the first use. */
typedef struct HapWarnings {
    int about_matrix;
    int about_transfer;
    int about_fields;
    int about_aspect_ratio;
    int about_alpha;

    int saw_frame;
    int saw_alpha; ///< an alpha channel in the source, or transparency that a filter made
} HapWarnings;

/** Warn of options and sizes that do not suit Hap. */
void ff_hap_warn_of_options(AVCodecContext *avctx);

/**
 * Warn of the input's frame, once for each cause.
 * @param saw_transparency whether any pixel so far was not opaque
 */
void ff_hap_warn_of_frame(HapWarnings *warned, AVCodecContext *avctx, const HapInput *input, int saw_transparency);

/** Warn of what only the whole clip can tell. */
void ff_hap_warn_at_end(const HapWarnings *warned, AVCodecContext *avctx, const HapVariant *variant);

#endif /* AVCODEC_HAP_ENC_WARNINGS_H */
