/*
 * The output options that hap_repack and hap_crop share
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
#include "libavutil/log.h"

#include "hap_framing.h"

static void run_job(void *framing, int job, int thread, int nb_jobs, int nb_threads)
{
    const HapFraming *f = framing;

    f->job(f->job_opaque, job, thread);
}

av_cold int ff_hap_framing_init(HapFraming *f, void *logctx)
{
    if (f->compressor != HAP_FRAMING_KEEP && f->compressor != HAP_PACKING_STORED &&
        f->compressor != HAP_PACKING_SNAPPY) {
        av_log(logctx, AV_LOG_ERROR, "The compressor must be keep, none or snappy\n");
        return AVERROR(EINVAL);
    }
    /* Failing to start threads only costs time. */
    if (f->nb_threads != 1)
        f->nb_threads = avpriv_slicethread_create(&f->threads, f, run_job, NULL, f->nb_threads);
    if (!f->threads)
        f->nb_threads = 1;
    return 0;
}

void ff_hap_framing_execute(HapFraming *f, HapJob job, void *opaque, int nb_jobs)
{
    if (f->threads && nb_jobs > 1) {
        f->job        = job;
        f->job_opaque = opaque;
        avpriv_slicethread_execute(f->threads, nb_jobs, 0);
    } else {
        for (int i = 0; i < nb_jobs; i++)
            job(opaque, i, 0);
    }
}

static int uses_snappy(const HapFrame *frame)
{
    for (int t = 0; t < frame->nb_textures; t++)
        for (int i = 0; i < frame->textures[t].nb_chunks; i++)
            if (frame->textures[t].chunks[i].is_snappy)
                return 1;
    return 0;
}

static int count_chunks(const HapFraming *f, const HapTexture *input)
{
    if (f->nb_chunks != HAP_FRAMING_KEEP)
        return f->nb_chunks;
    /* Chunks serve parallel decompression; one who asks for none wants the bare texture. */
    if (f->compressor == HAP_PACKING_STORED)
        return 1;
    return FFMIN(input->nb_chunks, HAP_MAX_WRITTEN_CHUNKS);
}

static enum HapPacker choose_packer(const HapFraming *f, const HapFrame *input)
{
    if (f->compressor == HAP_PACKING_STORED)
        return HAP_PACKER_NONE;
    if (f->effort == HAP_EFFORT_BEST)
        return HAP_PACKER_THOROUGH;
    return f->compressor == HAP_PACKING_SNAPPY || uses_snappy(input) ? HAP_PACKER_QUICK : HAP_PACKER_NONE;
}

static void pack_piece(void *writer, int job, int thread)
{
    ff_hap_writer_pack(writer, job, thread);
}

int ff_hap_framing_write(HapFraming *f, AVPacket *out, const HapFrame *input, HapSourceTexture *textures)
{
    int nb_jobs, size, ret;

    for (int t = 0; t < input->nb_textures; t++)
        textures[t].nb_chunks = count_chunks(f, &input->textures[t]);
    nb_jobs = ff_hap_writer_begin(&f->writer, textures, input->nb_textures, choose_packer(f, input), f->nb_threads);
    if (nb_jobs < 0)
        return nb_jobs;
    ff_hap_framing_execute(f, pack_piece, &f->writer, nb_jobs);

    if ((size = ff_hap_writer_size(&f->writer)) < 0)
        return size;
    if ((ret = av_new_packet(out, size)) < 0)
        return ret;
    for (int job = 0; job < nb_jobs; job++)
        ff_hap_writer_output(&f->writer, out->data, job);
    return 0;
}

av_cold void ff_hap_framing_uninit(HapFraming *f)
{
    avpriv_slicethread_free(&f->threads);
    ff_hap_writer_uninit(&f->writer);
}
