/*
 * Decoding, for the fuzz targets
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

#ifndef TESTS_FUZZ_DECODER_H
#define TESTS_FUZZ_DECODER_H

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_par.h"

#include "target.h"

#define FUZZ_MAX_PIXELS (640 * 512)

typedef struct FuzzDecoder {
    FuzzRun *run;
    AVCodecContext *avctx;
    AVFrame *frame;
    AVFrame *held;
} FuzzDecoder;

/** A decoder that failed to open ignores what it is given, and still needs closing. */
void decoder_open(FuzzDecoder *dec, FuzzRun *run, const AVCodecParameters *par);

/** Decode a packet, and add its frames to the run's output. */
void decoder_send(FuzzDecoder *dec, const AVPacket *pkt);

/** Drain the decoder, and make it ready for other packets. */
void decoder_flush(FuzzDecoder *dec);

/** Drain and free it. A zeroed decoder may be closed too. */
void decoder_close(FuzzDecoder *dec);

#endif /* TESTS_FUZZ_DECODER_H */
