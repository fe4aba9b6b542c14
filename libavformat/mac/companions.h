/*
 * The files in which a resource fork may lie beside its data fork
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

#ifndef AVFORMAT_MAC_COMPANIONS_H
#define AVFORMAT_MAC_COMPANIONS_H

/** @return 0 to go on to the next file */
typedef int (*MacCompanionVisitor)(const void *opaque, const char *url);

/**
 * Visit each name that may hold a local file's resource fork. Most of them will not exist.
 *
 * @return the first result that is not 0, or else 0
 */
int ff_mac_visit_companions(const char *url, MacCompanionVisitor visit, const void *opaque);

#endif /* AVFORMAT_MAC_COMPANIONS_H */
