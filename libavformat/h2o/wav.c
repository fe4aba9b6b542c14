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

#include "libavformat/avio_internal.h"

#include "wav.h"

enum WavOffset {
    WAV_CHANNELS = 22,
    WAV_RATE     = 24,
    WAV_DEPTH    = 34,
    WAV_LENGTH   = 40,
};

const char *ff_h2o_parse_wav_header(H2OWavHeader *wav, const uint8_t *data, int is_compressed)
{
    const int max_channels = is_compressed ? H2O_DPCM_MAX_CHANNELS : H2O_MAX_PCM_CHANNELS;

    wav->format.channels = AV_RL16(data + WAV_CHANNELS);
    wav->format.depth    = AV_RL16(data + WAV_DEPTH);
    wav->sample_rate     = AV_RL32(data + WAV_RATE);
    wav->length          = AV_RL32(data + WAV_LENGTH);

    if (AV_RL32(data) != MKTAG('R', 'I', 'F', 'F'))
        return "it does not start with RIFF";
    if (wav->format.channels < 1 || wav->format.channels > max_channels)
        return "its number of channels is not supported";
    if (wav->format.depth != 8 && wav->format.depth != 16)
        return "its samples have neither 8 nor 16 bits";
    if (wav->sample_rate <= 0)
        return "its sample rate is invalid";
    return NULL;
}

void ff_h2o_write_wav_header(AVIOContext *pb, const H2OWavHeader *wav)
{
    const int sample_size = h2o_sample_size(wav->format);

    ffio_wfourcc(pb, "RIFF");
    avio_wl32(pb, FFMIN(wav->length + H2O_WAV_HEADER_SIZE - 8, H2O_WAV_UNKNOWN_LENGTH));
    ffio_wfourcc(pb, "WAVE");
    ffio_wfourcc(pb, "fmt ");
    avio_wl32(pb, 16);
    avio_wl16(pb, 1);
    avio_wl16(pb, wav->format.channels);
    avio_wl32(pb, wav->sample_rate);
    avio_wl32(pb, (unsigned)wav->sample_rate * sample_size);
    avio_wl16(pb, sample_size);
    avio_wl16(pb, wav->format.depth);
    ffio_wfourcc(pb, "data");
    avio_wl32(pb, FFMIN(wav->length, H2O_WAV_UNKNOWN_LENGTH));
}
