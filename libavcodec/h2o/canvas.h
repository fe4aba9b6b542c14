/*
 * H2O video: the state that frames act on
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

#ifndef AVCODEC_H2O_CANVAS_H
#define AVCODEC_H2O_CANVAS_H

#include <stdint.h>

#include "libavutil/pixfmt.h"

#include "blocks.h"
#include "codes.h"
#include "packet.h"

typedef struct H2OCanvas {
    /* Set by the owner before ff_h2o_canvas_init() */
    void *logctx;
    int initial_width, initial_height;
    int64_t max_pixels;
    int forced_dialect;     ///< an enum H2ODialect

    H2OPlane picture;       ///< has no pixels until a frame is applied
    H2OPlane view;          ///< the part of picture that blocks cover
    uint32_t palette[AVPALETTE_COUNT];
    int changed;            ///< set when the picture or palette changes; the owner clears it

    H2OCodes codes;
    enum H2ODialect dialect;
    int dialect_is_settled;

    H2OSymbols symbols;
    unsigned symbols_allocated;
    int64_t frame_pos;
    int frame_is_damaged;
} H2OCanvas;

int ff_h2o_canvas_init(H2OCanvas *canvas);
void ff_h2o_canvas_free(H2OCanvas *canvas);

/** Forget all frames. */
void ff_h2o_canvas_reset(H2OCanvas *canvas);

/**
 * Apply the intact parts of a frame. Damage is logged and sets frame_is_damaged.
 *
 * @param pos the frame's place in its file, for messages, or -1
 * @return a negative error code if there is no picture to show
 */
int ff_h2o_canvas_apply(H2OCanvas *canvas, const H2OPacket *packet, int64_t pos);

#endif /* AVCODEC_H2O_CANVAS_H */
