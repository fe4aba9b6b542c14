/*
 * Snappy decompression for Hap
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

#ifndef AVCODEC_HAP_UNSNAP_H
#define AVCODEC_HAP_UNSNAP_H

#include <stdint.h>

/**
 * @return the length that a Snappy stream declares, or AVERROR_INVALIDDATA
 *         if no stream of this size could fill it
 */
int ff_hap_snappy_length(const uint8_t *src, int size);

/** Succeeds only if the stream writes every one of its length bytes. */
int ff_hap_unsnap(uint8_t *dst, int length, const uint8_t *src, int size);

#endif /* AVCODEC_HAP_UNSNAP_H */
