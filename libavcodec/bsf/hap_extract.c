/*
 * Take the colour or the alpha out of Hap Q Alpha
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

#include "libavutil/opt.h"

#include "libavcodec/bsf.h"
#include "libavcodec/bsf_internal.h"
#include "libavcodec/hap/parse.h"

enum { COLOR, ALPHA };

typedef struct HapExtractContext {
    const AVClass *class;
    int texture;
} HapExtractContext;

static int cut_to_texture(AVBSFContext *bsf, AVPacket *pkt)
{
    const HapExtractContext *s = bsf->priv_data;
    enum HapTextureType wanted = s->texture == ALPHA ? HAP_TEXTURE_BC4 : HAP_TEXTURE_YCOCG;
    HapFrame frame = { 0 };
    int ret = ff_hap_parse_textures(&frame, pkt, bsf);

    if (ret < 0)
        return ret;
    for (int t = 0; t < frame.nb_textures; t++) {
        if (frame.textures[t].type == wanted) {
            pkt->data += frame.textures[t].section - pkt->data;
            pkt->size  = frame.textures[t].section_size;
            return 0;
        }
    }
    av_log(bsf, AV_LOG_ERROR, "The frame is %s, not Hap Q Alpha\n", frame.variant->name);
    return AVERROR_INVALIDDATA;
}

static int hap_extract_filter(AVBSFContext *bsf, AVPacket *pkt)
{
    int ret = ff_bsf_get_packet_ref(bsf, pkt);

    if (ret >= 0 && (ret = cut_to_texture(bsf, pkt)) < 0)
        av_packet_unref(pkt);
    return ret;
}

#define FLAGS (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_BSF_PARAM)
static const AVOption options[] = {
    { "texture", "the texture that remains", offsetof(HapExtractContext, texture), AV_OPT_TYPE_INT,
      { .i64 = COLOR }, COLOR, ALPHA, FLAGS, .unit = "texture" },
        { "color", "gives Hap Q",          0, AV_OPT_TYPE_CONST, { .i64 = COLOR }, 0, 0, FLAGS, .unit = "texture" },
        { "alpha", "gives Hap Alpha-Only", 0, AV_OPT_TYPE_CONST, { .i64 = ALPHA }, 0, 0, FLAGS, .unit = "texture" },
    { NULL },
};

static const AVClass hap_extract_class = {
    .class_name = "hapqa_extract_bsf",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFBitStreamFilter ff_hapqa_extract_bsf = {
    .p.name         = "hapqa_extract",
    .p.codec_ids    = (const enum AVCodecID[]){ AV_CODEC_ID_HAP, AV_CODEC_ID_NONE },
    .p.priv_class   = &hap_extract_class,
    .priv_data_size = sizeof(HapExtractContext),
    .filter         = hap_extract_filter,
};
