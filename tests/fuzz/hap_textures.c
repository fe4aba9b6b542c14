/*
 * Fuzzing of the Hap texture API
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

#include "libavutil/avassert.h"
#include "libavutil/mem.h"

#include "decoder.h"
#include "hap_textures.h"
#include "packets.h"
#include "target.h"

static int unpack_texture(const AVHapFrame *frame, int index, uint8_t *blocks, int by_chunk)
{
    const AVHapTexture *texture = frame->textures[index];
    int ret = 0;

    av_assert0(av_hap_unpack(frame, index, AV_HAP_ALL_CHUNKS, blocks, texture->size - 1) == AVERROR(EINVAL));
    if (!by_chunk)
        ret = av_hap_unpack(frame, index, AV_HAP_ALL_CHUNKS, blocks, texture->size);
    for (int chunk = texture->nb_chunks - 1; by_chunk && chunk >= 0 && ret >= 0; chunk--)
        ret = av_hap_unpack(frame, index, chunk, blocks, texture->size);
    av_assert0(!texture->data || (ret >= 0 && !memcmp(texture->data, blocks, texture->size)));
    return ret;
}

int textures_unpack(HapTextures *t, const AVCodecParameters *par, const AVPacket *pkt, int by_chunk)
{
    int ret;

    *t  = (HapTextures){ av_hap_frame_alloc() };
    ret = t->frame ? av_hap_frame_parse(t->frame, pkt, par->width, par->height, NULL) : AVERROR(ENOMEM);
    for (int i = 0; ret >= 0 && i < t->frame->nb_textures; i++) {
        t->blocks[i] = av_malloc(t->frame->textures[i]->size);
        ret          = t->blocks[i] ? unpack_texture(t->frame, i, t->blocks[i], by_chunk) : AVERROR(ENOMEM);
    }
    return ret;
}

void textures_free(HapTextures *t)
{
    av_hap_frame_free(&t->frame);
    av_freep(&t->blocks[0]);
    av_freep(&t->blocks[1]);
}

/** The functions take the packets that the decoder takes, and no others. */
static void compare_with_decoder(const FuzzRun *run, const AVCodecParameters *par, const AVPacket *pkt, int ret)
{
    static const uint8_t plain_settings[SETTINGS_SIZE];
    FuzzRun decoding = { .target = run->target, .settings = plain_settings };
    FuzzDecoder dec;

    decoder_open(&dec, &decoding, par);
    decoder_send(&dec, pkt);
    decoder_close(&dec);
    /* The decoder has a limit on pixels here, and counts the padding of its lines against it. */
    if (FFALIGN((int64_t)par->width, 64) * FFALIGN(par->height, 4) <= FUZZ_MAX_PIXELS)
        av_assert0((ret >= 0) == (decoding.outputs > 0));
}

static void read_textures(FuzzRun *run, const AVCodecParameters *par, AVPacket *pkt)
{
    uint8_t *padded = pkt->data, *unpadded = av_memdup(pkt->data, pkt->size);
    HapTextures textures = { 0 };
    int ret;

    pkt->data = unpadded;
    ret       = unpadded ? textures_unpack(&textures, par, pkt, run->awkward) : AVERROR(ENOMEM);
    pkt->data = padded;
    if (fuzz_ok(run, ret)) {
        for (int i = 0; i < textures.frame->nb_textures; i++) {
            fuzz_add_bytes(run, textures.blocks[i], textures.frame->textures[i]->size);
            run->work_left -= textures.frame->textures[i]->size;
        }
        run->outputs++;
    }
    if (run->awkward)
        compare_with_decoder(run, par, pkt, ret);
    textures_free(&textures);
    av_free(unpadded);
}

void fuzz_hap_textures(FuzzRun *run)
{
    AVCodecParameters *par = avcodec_parameters_alloc();
    AVPacket *pkt          = av_packet_alloc();
    PacketReader reader;

    if (fuzz_ok(run, par && pkt ? packets_read_header(&reader, run->data, run->size, par) : AVERROR(ENOMEM))) {
        par->codec_type = AVMEDIA_TYPE_VIDEO;
        par->codec_id   = AV_CODEC_ID_HAP;
        while (run->work_left > 0 && fuzz_ok(run, packets_read(&reader, pkt)))
            read_textures(run, par, pkt);
    }
    avcodec_parameters_free(&par);
    av_packet_free(&pkt);
}
