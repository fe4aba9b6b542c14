/*
 * RPZA encoder: reading frames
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

#ifndef AVCODEC_RPZA_ENC_INPUT_H
#define AVCODEC_RPZA_ENC_INPUT_H

#include "libavutil/frame.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/hap/enc/input.h"
#include "band.h"

typedef struct RPZAInput {
    const AVFrame *frame;
    int is_rgb555;      ///< the frame is read as it is
    HapInput converter; ///< reads any other frame
} RPZAInput;

/** Ended by AV_PIX_FMT_NONE. */
extern const enum AVPixelFormat ff_rpza_input_formats[];

void ff_rpza_input_init(RPZAInput *input, const AVCodecContext *avctx);

/** Log an error unless the frame has the stream's size and a format that can be read. */
int ff_rpza_check_frame(const RPZAInput *input, AVCodecContext *avctx, const AVFrame *frame);

/** Name a checked frame, which must stay valid while bands are loaded. */
void ff_rpza_input_set_frame(RPZAInput *input, const AVFrame *frame);

/**
 * Load the rows of blocks of one band, on any thread. Blocks that extend past the picture repeat its edge.
 *
 * @return whether some pixel is transparent
 */
int ff_rpza_load_band(const RPZAInput *input, RPZASourceColumn *columns, int first_row, int nb_rows);

#endif /* AVCODEC_RPZA_ENC_INPUT_H */
