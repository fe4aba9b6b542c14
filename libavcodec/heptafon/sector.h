/*
 * Heptafon sector layout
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

/**
 * @file
 * A sector codes two channels, X and Y, as three raw samples and then 35 units of 16.
 * doc/heptafon.md describes the format. Its terms are:
 * - rotation: the stereo matrix that turns X and Y into left and right
 * - mode:     how a unit divides its bits between X and Y
 * - code:     a quantised prediction residual
 * - scale:    the base-2 logarithm of the quantiser step
 * - ride:     the change in X's scale for the second half of a unit
 */

#ifndef AVCODEC_HEPTAFON_SECTOR_H
#define AVCODEC_HEPTAFON_SECTOR_H

#include <stdint.h>

#include "libavutil/intreadwrite.h"

#define HEPTAFON_SAMPLE_RATE    32000
#define HEPTAFON_CHANNELS       2
#define HEPTAFON_SECTOR_SIZE    512
#define HEPTAFON_RAW_SAMPLES    3
#define HEPTAFON_UNITS          35
#define HEPTAFON_UNIT_SAMPLES   16
#define HEPTAFON_HALF_UNIT      (HEPTAFON_UNIT_SAMPLES / 2)
#define HEPTAFON_SECTOR_SAMPLES (HEPTAFON_RAW_SAMPLES + HEPTAFON_UNITS * HEPTAFON_UNIT_SAMPLES)

#define HEPTAFON_RAW_OFFSET      8
#define HEPTAFON_ROTATION_OFFSET 20
#define HEPTAFON_PARAMS_OFFSET   22
#define HEPTAFON_DATA_OFFSET     92
#define HEPTAFON_UNIT_DATA_SIZE  12

#define HEPTAFON_MAX_SCALE 15
#define HEPTAFON_MIN_RIDE  (-2)
#define HEPTAFON_MAX_RIDE  1

enum HeptafonChannel {
    HEPTAFON_X,
    HEPTAFON_Y,
};

enum HeptafonRotation {
    HEPTAFON_MID,
    HEPTAFON_SIDE,
    HEPTAFON_LEFT,
    HEPTAFON_RIGHT,
    HEPTAFON_ROTATIONS
};

enum HeptafonPredictor {
    HEPTAFON_HOLD,
    HEPTAFON_LINEAR,
    HEPTAFON_QUADRATIC,
    HEPTAFON_WEIGHTED,
    HEPTAFON_PREDICTORS
};

enum HeptafonMode {
    HEPTAFON_6BIT,
    HEPTAFON_3BIT,
    HEPTAFON_YSUB,
    HEPTAFON_XSUB,
    HEPTAFON_MODES
};

/** One channel's parameters and codes in a unit. */
typedef struct HeptafonChannelData {
    int    predictor;
    int    scale[2];                     ///< for each half of the unit; the two are equal in Y
    int8_t code[HEPTAFON_UNIT_SAMPLES];  ///< at half rate, the even ones are unused
} HeptafonChannelData;

typedef struct HeptafonUnit {
    int                 mode;
    HeptafonChannelData channel[HEPTAFON_CHANNELS];
} HeptafonUnit;

/** Any 512 bytes make a sector that can be decoded, so reading one cannot fail. */
typedef struct HeptafonSector {
    int          rotation;
    int16_t      raw[HEPTAFON_RAW_SAMPLES][HEPTAFON_CHANNELS];
    HeptafonUnit unit[HEPTAFON_UNITS];
} HeptafonSector;

/** How a mode stores a channel. A code is its high bits followed by its low bits. */
typedef struct HeptafonCoding {
    uint8_t high_bits;  ///< bits stored in data word 0
    uint8_t low_bits;   ///< bits stored in data word 1 or 2
    uint8_t shared;     ///< 1 if each part is stored after an equally wide part of the other channel
    uint8_t half_rate;  ///< 1 if only the odd samples are coded, and the even ones interpolated
} HeptafonCoding;

extern const HeptafonCoding ff_heptafon_codings[HEPTAFON_MODES][HEPTAFON_CHANNELS];

void ff_heptafon_read_sector(HeptafonSector *sector, const uint8_t *src);
void ff_heptafon_write_sector(uint8_t *dst, const HeptafonSector *sector);

/* These functions are inline because the demuxer's probe needs them too. */

static inline int heptafon_ride(unsigned params)
{
    return (int)(params >> 14) + HEPTAFON_MIN_RIDE;
}

static inline int heptafon_has_reserved_bits(const uint8_t *src)
{
    return AV_RL16(src + HEPTAFON_ROTATION_OFFSET) >= HEPTAFON_ROTATIONS;
}

/** Tell whether a ride takes a scale out of 0..15, which no known encoder does. */
static inline int heptafon_has_stray_scale(const uint8_t *src)
{
    for (int i = 0; i < HEPTAFON_UNITS; i++) {
        unsigned params = AV_RL16(src + HEPTAFON_PARAMS_OFFSET + 2 * i);
        int scale       = (int)(params & 15) + heptafon_ride(params);

        if (scale < 0 || scale > HEPTAFON_MAX_SCALE)
            return 1;
    }
    return 0;
}

#endif /* AVCODEC_HEPTAFON_SECTOR_H */
