/*
 * A hint for the users of a build that leaves components out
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

#ifndef AVUTIL_REDUCED_BUILD_H
#define AVUTIL_REDUCED_BUILD_H

#include "log.h"

/**
 * Add to an error about an unknown component the way to get it.
 *
 * Whoever configures a build with components left out defines
 * REDUCED_BUILD_HINT as a sentence that says how. Otherwise this is silent.
 *
 * @param what the component, such as "that decoder"
 */
static inline void ff_log_reduced_build(void *logctx, const char *what)
{
#ifdef REDUCED_BUILD_HINT
    av_log(logctx, AV_LOG_ERROR, "This is a reduced build, which may lack %s. %s\n",
           what, REDUCED_BUILD_HINT);
#endif
}

#endif /* AVUTIL_REDUCED_BUILD_H */
