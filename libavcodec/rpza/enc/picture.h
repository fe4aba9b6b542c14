/*
 * RPZA encoder: coding a picture on all threads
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

#ifndef AVCODEC_RPZA_ENC_PICTURE_H
#define AVCODEC_RPZA_ENC_PICTURE_H

#include <stdint.h>

#include "libavcodec/avcodec.h"
#include "input.h"
#include "search.h"

typedef struct RPZACodedBand {
    uint8_t *opcodes;
    int size;
    int has_skips;
    int is_transparent; ///< of its source
} RPZACodedBand;

/** A frame may be coded any number of times, until one result is accepted. Zero it before the first use. */
typedef struct RPZAPicture {
    RPZAInput input;
    RPZASearchFunc search;
    int nb_columns, nb_rows, nb_bands;

    RPZAColumn *previous, *next; ///< band after band
    RPZASourceColumn *source;    ///< a band for each thread
    RPZAPathColumn *path;        ///< likewise
    RPZACodedBand *bands;
    uint8_t *opcodes;

    /* These describe the latest result. */
    int size;                    ///< with the header
    int has_skips;
    int is_transparent;
} RPZAPicture;

int ff_rpza_picture_init(RPZAPicture *p, const AVCodecContext *avctx);
void ff_rpza_picture_uninit(RPZAPicture *p);

/**
 * Code the input's frame.
 *
 * @param params   NULL to write the latest result's pixels again
 * @param is_whole whether kept blocks are painted rather than skipped, which makes a keyframe
 * @return the frame's size
 */
int ff_rpza_code_picture(RPZAPicture *p, AVCodecContext *avctx, const RPZASearchParams *params, int is_whole);

/** Put the latest result in a packet, and take it as what the decoder shows. */
int ff_rpza_accept_picture(RPZAPicture *p, AVCodecContext *avctx, AVPacket *pkt);

#endif /* AVCODEC_RPZA_ENC_PICTURE_H */
