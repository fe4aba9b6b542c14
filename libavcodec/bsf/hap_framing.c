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

#include <string.h>

#include "libavutil/attributes.h"
#include "libavutil/log.h"

#include "libavcodec/defs.h"
#include "hap_framing.h"

av_cold int ff_hap_framing_init(HapFraming *f, void *logctx)
{
    if (f->compressor != HAP_FRAMING_KEEP && f->compressor != HAP_PACKING_STORED &&
        f->compressor != HAP_PACKING_SNAPPY) {
        av_log(logctx, AV_LOG_ERROR, "The compressor must be keep, none or snappy\n");
        return AVERROR(EINVAL);
    }
    ff_hap_threads_init(&f->threads);
    return 0;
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

/* Fresh memory for each large packet would cost as much in page faults as packing it does. */
static int get_packet(HapFraming *f, AVPacket *pkt, int size)
{
    const size_t needed = (size_t)size + AV_INPUT_BUFFER_PADDING_SIZE;

    if (!f->packets || needed > f->packet_room || needed < f->packet_room / 4) {
        av_buffer_pool_uninit(&f->packets);
        f->packet_room = needed + needed / 4;
        f->packets     = av_buffer_pool_init(f->packet_room, NULL);
    }
    if (!f->packets || !(pkt->buf = av_buffer_pool_get(f->packets)))
        return AVERROR(ENOMEM);
    pkt->data = pkt->buf->data;
    pkt->size = size;
    memset(pkt->data + size, 0, AV_INPUT_BUFFER_PADDING_SIZE);
    return 0;
}

int ff_hap_framing_write(HapFraming *f, AVPacket *out, const HapFrame *input, HapSourceTexture *textures)
{
    int nb_jobs, size, ret;

    for (int t = 0; t < input->nb_textures; t++)
        textures[t].nb_chunks = count_chunks(f, &input->textures[t]);
    nb_jobs = ff_hap_writer_begin(&f->writer, textures, input->nb_textures, choose_packer(f, input), f->threads.count);
    if (nb_jobs < 0)
        return nb_jobs;
    ff_hap_threads_execute(&f->threads, pack_piece, &f->writer, nb_jobs);

    if ((size = ff_hap_writer_size(&f->writer)) < 0)
        return size;
    if ((ret = get_packet(f, out, size)) < 0)
        return ret;
    for (int job = 0; job < nb_jobs; job++)
        ff_hap_writer_output(&f->writer, out->data, job);
    return 0;
}

av_cold void ff_hap_framing_uninit(HapFraming *f)
{
    ff_hap_threads_uninit(&f->threads);
    av_buffer_pool_uninit(&f->packets);
    ff_hap_writer_uninit(&f->writer);
}
