/*
 * PacketList on every supported FFmpeg release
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

#ifndef AVFORMAT_PACKET_LIST_COMPAT_H
#define AVFORMAT_PACKET_LIST_COMPAT_H

#include "version_major.h"

/* Our sources use the newest release's names; older releases get them here. */
#if LIBAVFORMAT_VERSION_MAJOR >= 63
#include "packet_internal.h"
#else
#include "libavcodec/packet_internal.h"

#define ff_packet_list_put  avpriv_packet_list_put
#define ff_packet_list_get  avpriv_packet_list_get
#define ff_packet_list_free avpriv_packet_list_free
#endif

#endif /* AVFORMAT_PACKET_LIST_COMPAT_H */
