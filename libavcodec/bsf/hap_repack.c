/*
 * Change the framing of Hap, and never the picture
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

#include "libavutil/imgutils.h"

#include "libavcodec/bsf.h"
#include "libavcodec/bsf_internal.h"
#include "hap_framing.h"

typedef struct HapRepackContext {
    const AVClass *class;
    HapFraming framing;
    HapFrame parsed;
} HapRepackContext;

static av_cold int hap_repack_init(AVBSFContext *bsf)
{
    HapRepackContext *s = bsf->priv_data;
    int ret             = av_image_check_size(bsf->par_in->width, bsf->par_in->height, 0, bsf);

    return ret < 0 ? ret : ff_hap_framing_init(&s->framing, bsf);
}

static void unpack_chunk(void *parsed, int job, int thread)
{
    ff_hap_run_unpacking_job(parsed, job);
}

static int unpack(AVBSFContext *bsf, const AVPacket *in)
{
    HapRepackContext *s = bsf->priv_data;
    int nb_jobs, ret;

    if ((ret = ff_hap_parse_textures(&s->parsed, in, bsf)) < 0 ||
        (ret = ff_hap_parse_chunks(&s->parsed, bsf->par_in->width, bsf->par_in->height)) < 0)
        return ret;
    if ((nb_jobs = ff_hap_plan_unpacking(&s->parsed, NULL)) < 0)
        return nb_jobs;
    ff_hap_threads_execute(&s->framing.threads, unpack_chunk, &s->parsed, nb_jobs);
    return ff_hap_check_unpacked(&s->parsed);
}

static int pack(HapRepackContext *s, AVPacket *out)
{
    HapSourceTexture textures[HAP_MAX_TEXTURES];

    for (int t = 0; t < s->parsed.nb_textures; t++) {
        const HapTexture *tex = &s->parsed.textures[t];

        textures[t] = (HapSourceTexture){ .type = tex->type, .data = tex->data, .size = tex->size };
    }
    return ff_hap_framing_write(&s->framing, out, &s->parsed, textures);
}

static int hap_repack_filter(AVBSFContext *bsf, AVPacket *out)
{
    AVPacket *in;
    int ret = ff_bsf_get_packet(bsf, &in);

    if (ret < 0)
        return ret;
    if ((ret = unpack(bsf, in)) < 0 ||
        (ret = pack(bsf->priv_data, out)) < 0 ||
        (ret = av_packet_copy_props(out, in)) < 0)
        av_packet_unref(out);
    av_packet_free(&in);
    return ret;
}

static av_cold void hap_repack_close(AVBSFContext *bsf)
{
    HapRepackContext *s = bsf->priv_data;

    ff_hap_framing_uninit(&s->framing);
    ff_hap_frame_uninit(&s->parsed);
}

static const AVOption options[] = {
    HAP_FRAMING_OPTIONS(HapRepackContext),
    { NULL },
};

static const AVClass hap_repack_class = {
    .class_name = "hap_repack",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFBitStreamFilter ff_hap_repack_bsf = {
    .p.name         = "hap_repack",
    .p.codec_ids    = (const enum AVCodecID[]){ AV_CODEC_ID_HAP, AV_CODEC_ID_NONE },
    .p.priv_class   = &hap_repack_class,
    .priv_data_size = sizeof(HapRepackContext),
    .init           = hap_repack_init,
    .filter         = hap_repack_filter,
    .close          = hap_repack_close,
};
