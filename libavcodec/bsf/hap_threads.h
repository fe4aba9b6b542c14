/*
 * The threads of Hap's bitstream filters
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

#ifndef AVCODEC_BSF_HAP_THREADS_H
#define AVCODEC_BSF_HAP_THREADS_H

#include "libavutil/opt.h"
#include "libavutil/slicethread.h"

#define HAP_MAX_THREADS 64

typedef void (*HapJob)(void *opaque, int job, int thread);

typedef struct HapThreads {
    int count;          ///< after ff_hap_threads_init(), more than any thread's index

    AVSliceThread *pool;
    HapJob job;
    void *job_opaque;
} HapThreads;

#define HAP_BSF_FLAGS (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_BSF_PARAM)

/** @param offset that of the HapThreads' count in the filter's context */
#define HAP_THREADS_OPTION(offset)                                                  \
    { "threads", "threads to use; 0 is one for each core", offset, AV_OPT_TYPE_INT, \
      { .i64 = 0 }, 0, HAP_MAX_THREADS, HAP_BSF_FLAGS }

/** Start the threads. If that fails, jobs run on the caller's. */
void ff_hap_threads_init(HapThreads *t);

/** Run jobs on the threads, and wait for them. */
void ff_hap_threads_execute(HapThreads *t, HapJob job, void *opaque, int nb_jobs);

void ff_hap_threads_uninit(HapThreads *t);

#endif /* AVCODEC_BSF_HAP_THREADS_H */
