/*
 * Heptafon sample prediction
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

#ifndef AVCODEC_HEPTAFON_PREDICT_H
#define AVCODEC_HEPTAFON_PREDICT_H

#include <stdint.h>

#include "libavutil/attributes.h"

#include "sector.h"

/* The format's arithmetic wraps at 32 bits, hence the unsigned operands. */

/** The last three coded samples of a channel; d1 is the newest. */
typedef struct HeptafonHistory {
    int32_t d1, d2, d3;
} HeptafonHistory;

static av_always_inline int32_t heptafon_predict(HeptafonHistory h, int predictor)
{
    switch (predictor) {
    case HEPTAFON_HOLD:      return h.d1;
    case HEPTAFON_LINEAR:    return 2U * h.d1 - h.d2;
    case HEPTAFON_QUADRATIC: return 3U * h.d1 - 3U * h.d2 + h.d3;
    default:                 return (int32_t)(2U * h.d1 + h.d2 + h.d3) >> 2;
    }
}

/** Negate value if the previous sample is negative. The format codes residuals relative to that sign. */
static av_always_inline int32_t heptafon_apply_sign(HeptafonHistory h, uint32_t value)
{
    uint32_t sign = h.d1 >> 31;

    return (value ^ sign) - sign;
}

static av_always_inline HeptafonHistory heptafon_push(HeptafonHistory h, int32_t sample)
{
    return (HeptafonHistory){ sample, h.d1, h.d2 };
}

/** Dequantise a code and add the prediction. The new sample is d1 of the returned history. */
static av_always_inline HeptafonHistory heptafon_reconstruct(HeptafonHistory h, int predictor, int code, int scale)
{
    uint32_t delta = heptafon_apply_sign(h, (uint32_t)code << (scale & 31));

    return heptafon_push(h, heptafon_predict(h, predictor) + delta);
}

/** Interpolate the sample between the last two coded samples of a half-rate channel. */
static av_always_inline int32_t heptafon_midpoint(HeptafonHistory h)
{
    return (int32_t)((uint32_t)h.d1 + h.d2) >> 1;
}

#endif /* AVCODEC_HEPTAFON_PREDICT_H */
