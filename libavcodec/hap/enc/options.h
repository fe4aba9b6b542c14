/*
 * Hap encoder: its options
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

#ifndef AVCODEC_HAP_ENC_OPTIONS_H
#define AVCODEC_HAP_ENC_OPTIONS_H

#include <stdint.h>

#include "libavcodec/avcodec.h"
#include "libavcodec/hap/variant.h"

/** This is the first member of the encoder's private context. */
typedef struct HapEncOptions {
    const AVClass *class;
    int format;
    char *profile;
    int preset;
    int chunks;
    int compressor;
    int shrink;
    int64_t rate_limit; ///< in bits per second, or 0 for none
    int is_signed;
    int reuse_blocks;
    int check_chroma;   ///< unused, and kept for the commands that set it

    /* ff_hap_resolve_options() sets the rest. */
    const HapVariant *variant;
    int nb_chunks;
    int uses_snappy;
} HapEncOptions;

extern const AVClass ff_hap_encoder_class;

/**
 * The format option decides, else the profile, else the context's tag. A profile or
 * a tag that is unknown or overruled is no error, because stock FFmpeg ignores both.
 *
 * @param log_level for the messages that say what was ignored
 * @return NULL if the format option names no variant
 */
const HapVariant *ff_hap_choose_variant(const AVCodecContext *avctx, const HapEncOptions *options, int log_level);

/** Check the options, and work out what follows from them. */
int ff_hap_resolve_options(AVCodecContext *avctx, HapEncOptions *options);

#endif /* AVCODEC_HAP_ENC_OPTIONS_H */
