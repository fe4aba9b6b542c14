/*
 * Heptafon decoding kernels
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

#ifndef AVCODEC_HEPTAFON_DSP_H
#define AVCODEC_HEPTAFON_DSP_H

#include <stdint.h>

#include "sector.h"

/** The number of sectors that a vector kernel decodes side by side. */
#define HEPTAFON_SECTOR_GROUP 8

typedef struct HeptafonDSPContext {
    /**
     * Decode nb_groups > 0 groups of sectors to interleaved stereo.
     * Neither buffer needs alignment or padding.
     */
    void (*decode_groups)(int16_t *dst, const uint8_t *src, int nb_groups);
} HeptafonDSPContext;

void ff_heptafon_dsp_init(HeptafonDSPContext *dsp);
void ff_heptafon_dsp_init_aarch64(HeptafonDSPContext *dsp);
void ff_heptafon_dsp_init_x86(HeptafonDSPContext *dsp);

/** Decode any number of sectors, one at a time. */
void ff_heptafon_decode_sectors(int16_t *dst, const uint8_t *src, int nb_sectors);

/** Compute the left and right samples of a sector as they are before clamping. */
void ff_heptafon_synthesize(int32_t dst[HEPTAFON_SECTOR_SAMPLES][HEPTAFON_CHANNELS],
                            const HeptafonSector *sector);

#endif /* AVCODEC_HEPTAFON_DSP_H */
