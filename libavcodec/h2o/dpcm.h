/*
 * H2O compressed audio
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

#ifndef AVCODEC_H2O_DPCM_H
#define AVCODEC_H2O_DPCM_H

#include <stdint.h>

#define H2O_DPCM_STEREO       2
#define H2O_DPCM_8_BITS       4
#define H2O_DPCM_MAX_CHANNELS 2
#define H2O_DPCM_MIN_WIDTH    2
#define H2O_DPCM_MAX_WIDTH    16
/** In a payload, over all channels. Repeats could otherwise ask for gigabytes. */
#define H2O_DPCM_MAX_SAMPLES  (1 << 24)

/** The two bits after an escape */
enum H2ODpcmEscape {
    H2O_ESCAPE_COMMAND,
    H2O_ESCAPE_WIDEN,
    H2O_ESCAPE_NARROW,
    H2O_ESCAPE_NONE,
};

/** The four bits after H2O_ESCAPE_COMMAND. Larger values set the width. */
enum H2ODpcmCommand {
    H2O_COMMAND_END,
    H2O_COMMAND_REPEAT,
};

/** Samples are interleaved: unsigned with a depth of 8, native signed with 16. */
typedef struct H2OAudioFormat {
    int channels;
    int depth;
} H2OAudioFormat;

/** The bytes that one sample of every channel takes */
static inline int h2o_sample_size(H2OAudioFormat format)
{
    return format.channels * format.depth / 8;
}

static inline int h2o_dpcm_flags(H2OAudioFormat format)
{
    return (format.channels == 2 ? H2O_DPCM_STEREO : 0) | (format.depth == 8 ? H2O_DPCM_8_BITS : 0);
}

static inline int h2o_dpcm_max_size(H2OAudioFormat format, int nb_samples)
{
    return 3 * nb_samples * format.channels + 32;
}

/**
 * Count a payload's samples for each channel, up to any damage. The data must be padded.
 *
 * @param damage is set to what is wrong with the payload, or to NULL
 */
int ff_h2o_dpcm_count(H2OAudioFormat format, const uint8_t *data, int size, const char **damage);

/** Decode the samples that ff_h2o_dpcm_count() found. */
void ff_h2o_dpcm_decode(void *samples, int nb_samples, H2OAudioFormat format,
                        const uint8_t *data, int size);

/**
 * Write a payload of at least one sample into h2o_dpcm_max_size() bytes.
 *
 * @return its size
 */
int ff_h2o_dpcm_encode(uint8_t *dst, H2OAudioFormat format, const void *samples, int nb_samples);

#endif /* AVCODEC_H2O_DPCM_H */
