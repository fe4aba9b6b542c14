/*
 * QuickTime image description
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

#ifndef AVFORMAT_STILL_DESCRIPTION_H
#define AVFORMAT_STILL_DESCRIPTION_H

#include <inttypes.h>

#include "libavutil/error.h"
#include "libavutil/log.h"

#include "libavcodec/codec_par.h"
#include "libavcodec/packet.h"
#include "libavcodec/rpza/bitstream.h"

/** Offsets in a description, which starts with its size. A palette and atoms may follow the fixed part. */
enum {
    DESCRIPTION_TAG        = 4,
    DESCRIPTION_WIDTH      = 32,
    DESCRIPTION_HEIGHT     = 34,
    DESCRIPTION_DATA_SIZE  = 44,    ///< 0 if it is not known
    DESCRIPTION_DEPTH      = 82,
    DESCRIPTION_FIXED_SIZE = 86,
};

/**
 * Set blank parameters from a description, and give the frame's packet its palette.
 *
 * @param size how many bytes can be read at data
 * @return the description's size
 */
int ff_still_parse_description(void *logctx, const uint8_t *data, int size, AVCodecParameters *par, AVPacket *pkt);

/** RPZA's frames may stop early, so its decoder cannot tell that a size is forged, and would allocate for it. */
static inline int ff_still_check_size(void *logctx, const AVCodecParameters *par, int64_t data_size)
{
    const int64_t harmless_blocks = 1 << 16;
    const int64_t blocks          = (int64_t)rpza_blocks(par->width) * rpza_blocks(par->height);

    if (par->codec_id != AV_CODEC_ID_RPZA || blocks <= harmless_blocks + data_size * RPZA_MAX_RUN)
        return 0;
    av_log(logctx, AV_LOG_ERROR, "%"PRId64" bytes of RPZA cannot fill a picture of %dx%d\n",
           data_size, par->width, par->height);
    return AVERROR_INVALIDDATA;
}

#endif /* AVFORMAT_STILL_DESCRIPTION_H */
