/*
 * Hap encoder: from textures to a packet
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
#include "libavcodec/encode.h"
#include "output.h"

typedef struct Destination {
    const HapWriter *writer;
    uint8_t *data;
} Destination;

static int pack_job(AVCodecContext *avctx, void *writer, int job, int thread)
{
    ff_hap_writer_pack(writer, job, thread);
    return 0;
}

static int output_job(AVCodecContext *avctx, void *arg, int job, int thread)
{
    const Destination *dst = arg;

    ff_hap_writer_output(dst->writer, dst->data, job);
    return 0;
}

/** @return the size of the frame that the writer now holds */
static int pack(HapOutput *out, AVCodecContext *avctx, const HapSourceTexture *textures, enum HapPacker packer)
{
    out->nb_jobs = ff_hap_writer_begin(&out->writer, textures, out->nb_textures, packer,
                                       FFMAX(avctx->thread_count, 1));
    if (out->nb_jobs < 0)
        return out->nb_jobs;
    if (packer != HAP_PACKER_NONE)
        avctx->execute2(avctx, pack_job, &out->writer, NULL, out->nb_jobs);
    return ff_hap_writer_size(&out->writer);
}

int ff_hap_output_packet(HapOutput *out, AVCodecContext *avctx, AVPacket *pkt)
{
    int size = pack(out, avctx, out->textures, out->packer);
    int ret  = size < 0 ? size : ff_get_encode_buffer(avctx, pkt, size, 0);

    if (ret < 0)
        return ret;
    avctx->execute2(avctx, output_job, &(Destination){ &out->writer, pkt->data }, NULL, out->nb_jobs);
    return 0;
}

av_cold int ff_hap_output_init(HapOutput *out, AVCodecContext *avctx, const HapTextureEncoder *encoder,
                               int nb_chunks, int use_snappy)
{
    out->nb_textures = encoder->nb_textures;
    for (int t = 0; t < out->nb_textures; t++) {
        const HapEncTexture *texture = &encoder->textures[t];

        out->textures[t] = (HapSourceTexture) {
            .type = texture->type, .data = texture->data, .size = texture->size, .nb_chunks = nb_chunks,
        };
    }
    if (use_snappy)
        out->packer = encoder->preset == TEXTURE_PRESET_BEST ? HAP_PACKER_THOROUGH : HAP_PACKER_QUICK;
    return 0;
}

av_cold void ff_hap_output_uninit(HapOutput *out, AVCodecContext *avctx)
{
    ff_hap_writer_uninit(&out->writer);
}
