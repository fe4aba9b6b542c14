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
#include "packet.h"

typedef struct Destination {
    const HapWriter *writer;
    uint8_t *data;
} Destination;

static int has_changed(const HapPacketizer *p, const HapWrittenPiece *piece)
{
    const int texture_index = (piece->chunk - p->writer.chunks) / p->writer.textures[0].nb_chunks;
    const HapSourceTexture *texture = &p->textures[texture_index];
    const int block_size = ff_hap_block_size(texture->type), row_blocks = ff_hap_blocks(p->encoder->input->width);
    const int first = (piece->chunk->data + piece->start - texture->data) / block_size;
    const int end = first + piece->size / block_size;
    uint8_t list[TEXTURE_STRIP_BLOCKS];

    for (int index = first, count; index < end; index += count) {
        count = FFMIN3(TEXTURE_STRIP_BLOCKS, row_blocks - index % row_blocks, end - index);
        if (ff_hap_reuse_list_changed(&p->encoder->reuse, list, index % row_blocks, index / row_blocks, count))
            return 1;
    }
    return 0;
}

static int pack_job(AVCodecContext *avctx, void *arg, int job, int thread)
{
    HapPacketizer *p = arg;

    if (!p->can_reuse_pieces || has_changed(p, &p->writer.pieces[job]))
        ff_hap_writer_pack(&p->writer, job, thread);
    return 0;
}

static int output_job(AVCodecContext *avctx, void *arg, int job, int thread)
{
    const Destination *dst = arg;

    ff_hap_writer_output(dst->writer, dst->data, job);
    return 0;
}

int ff_hap_pack_textures(HapPacketizer *p, AVCodecContext *avctx, const HapSourceTexture *textures,
                         enum HapPacker packer)
{
    const int is_reusable = textures == p->textures && packer == HAP_PACKER_QUICK;

    p->nb_jobs = ff_hap_writer_begin(&p->writer, textures, p->nb_textures, packer, FFMAX(avctx->thread_count, 1));
    p->can_reuse_pieces &= p->nb_jobs >= 0 && is_reusable;
    if (p->nb_jobs < 0)
        return p->nb_jobs;
    if (packer != HAP_PACKER_NONE)
        avctx->execute2(avctx, pack_job, p, NULL, p->nb_jobs);
    p->can_reuse_pieces = is_reusable;
    return ff_hap_writer_size(&p->writer);
}

int ff_hap_write_packet(HapPacketizer *p, AVCodecContext *avctx, AVPacket *pkt, int size)
{
    const int ret = ff_get_encode_buffer(avctx, pkt, size, 0);

    if (ret < 0)
        return ret;
    avctx->execute2(avctx, output_job, &(Destination){ &p->writer, pkt->data }, NULL, p->nb_jobs);
    return 0;
}

av_cold void ff_hap_packetizer_init(HapPacketizer *p, const HapBlockEncoder *encoder, int nb_chunks)
{
    p->encoder     = encoder;
    p->nb_textures = encoder->nb_textures;
    for (int t = 0; t < p->nb_textures; t++) {
        const HapEncTexture *texture = &encoder->textures[t];

        p->textures[t] = (HapSourceTexture) {
            .type = texture->type, .data = texture->data, .size = texture->size, .nb_chunks = nb_chunks,
        };
    }
}

av_cold void ff_hap_packetizer_uninit(HapPacketizer *p)
{
    ff_hap_writer_uninit(&p->writer);
}
