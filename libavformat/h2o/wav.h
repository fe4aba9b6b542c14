/*
 * Access Software H2O: the WAV header that starts the audio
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

#ifndef AVFORMAT_H2O_WAV_H
#define AVFORMAT_H2O_WAV_H

#include <stdint.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"

#include "libavcodec/h2o/dpcm.h"

#include "libavformat/avio.h"

#define H2O_WAV_HEADER_SIZE    44
#define H2O_WAV_UNKNOWN_LENGTH 0xFFFFFFFF
#define H2O_MAX_PCM_CHANNELS   8

typedef struct H2OWavHeader {
    H2OAudioFormat format;
    int sample_rate;
    uint64_t length; ///< of the decoded audio, in bytes
} H2OWavHeader;

static inline int h2o_is_wav_header(const uint8_t *data)
{
    return AV_RL32(data) == MKTAG('R', 'I', 'F', 'F') && AV_RL32(data + 8) == MKTAG('W', 'A', 'V', 'E');
}

/**
 * @param data H2O_WAV_HEADER_SIZE bytes
 * @return NULL, or what is wrong with the header
 */
const char *ff_h2o_parse_wav_header(H2OWavHeader *wav, const uint8_t *data, int is_compressed);

void ff_h2o_write_wav_header(AVIOContext *pb, const H2OWavHeader *wav);

#endif /* AVFORMAT_H2O_WAV_H */
