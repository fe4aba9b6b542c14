/*
 * OggUVS header packets: what reading and writing them share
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

#ifndef AVCODEC_UVS_SYNTAX_H
#define AVCODEC_UVS_SYNTAX_H

#include <stdint.h>

#include "header.h"

#define UVS_LAYOUT_PACKET_ID 1
#define UVS_FLAG_INTERLACED  1

/** The order of each group of values in the layout packet. */
static const uint8_t uvs_packet_order[UVS_NB_CHANNELS] = { UVS_ALPHA, UVS_Y_R, UVS_U_G, UVS_V_B };

#endif /* AVCODEC_UVS_SYNTAX_H */
