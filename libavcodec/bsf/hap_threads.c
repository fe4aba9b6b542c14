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

#include "libavutil/attributes.h"

#include "hap_threads.h"

static void run_job(void *threads, int job, int thread, int nb_jobs, int nb_threads)
{
    const HapThreads *t = threads;

    t->job(t->job_opaque, job, thread);
}

av_cold void ff_hap_threads_init(HapThreads *t)
{
    if (t->count != 1)
        t->count = avpriv_slicethread_create(&t->pool, t, run_job, NULL, t->count);
    if (!t->pool)
        t->count = 1;
}

void ff_hap_threads_execute(HapThreads *t, HapJob job, void *opaque, int nb_jobs)
{
    if (t->pool && nb_jobs > 1) {
        t->job        = job;
        t->job_opaque = opaque;
        avpriv_slicethread_execute(t->pool, nb_jobs, 0);
    } else {
        for (int i = 0; i < nb_jobs; i++)
            job(opaque, i, 0);
    }
}

av_cold void ff_hap_threads_uninit(HapThreads *t)
{
    avpriv_slicethread_free(&t->pool);
}
