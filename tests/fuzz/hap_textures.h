/*
 * Fuzzing of the Hap texture API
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

#ifndef TESTS_FUZZ_HAP_TEXTURES_H
#define TESTS_FUZZ_HAP_TEXTURES_H

#include "libavcodec/codec_par.h"
#include "libavcodec/hap_texture.h"

/** A packet's textures, each in memory of the exact size, for the sanitizers. */
typedef struct HapTextures {
    AVHapFrame *frame;
    uint8_t *blocks[2];
} HapTextures;

/**
 * Call textures_free() afterwards, also on failure.
 * @param by_chunk unpack the chunks one at a time, and from the last to the first
 */
int textures_unpack(HapTextures *textures, const AVCodecParameters *par, const AVPacket *pkt, int by_chunk);

void textures_free(HapTextures *textures);

#endif /* TESTS_FUZZ_HAP_TEXTURES_H */
