/*
 * The public functions of hap_texture.h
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

#include <assert.h>

#include "libavutil/error.h"
#include "libavutil/imgutils.h"
#include "libavutil/mem.h"

#include "libavcodec/hap_texture.h"
#include "parse.h"

#define ASSERT_PUBLIC_NUMBER(id, ...) \
    static_assert((int)AV_HAP_VARIANT_ ## id == (int)HAP_PROFILE_ ## id, "A variant's number is its profile");
HAP_VARIANTS(ASSERT_PUBLIC_NUMBER)

typedef struct FFHapFrame {
    AVHapFrame p;
    AVHapTexture textures[HAP_MAX_TEXTURES];
    const AVHapTexture *texture_list[HAP_MAX_TEXTURES];
    HapFrame parsed;
} FFHapFrame;

static const enum AVHapBlockFormat block_formats[TEXTURE_NB_FORMATS] = {
    [TEXTURE_FORMAT_BC1]           = AV_HAP_BLOCK_BC1,
    [TEXTURE_FORMAT_BC3]           = AV_HAP_BLOCK_BC3,
    [TEXTURE_FORMAT_YCOCG]         = AV_HAP_BLOCK_BC3,
    [TEXTURE_FORMAT_BC4]           = AV_HAP_BLOCK_BC4,
    [TEXTURE_FORMAT_BC6H_UNSIGNED] = AV_HAP_BLOCK_BC6H_UNSIGNED,
    [TEXTURE_FORMAT_BC6H_SIGNED]   = AV_HAP_BLOCK_BC6H_SIGNED,
    [TEXTURE_FORMAT_BC7]           = AV_HAP_BLOCK_BC7,
};

AVHapFrame *av_hap_frame_alloc(void)
{
    FFHapFrame *f = av_mallocz(sizeof(*f));

    if (!f)
        return NULL;
    for (int t = 0; t < HAP_MAX_TEXTURES; t++)
        f->texture_list[t] = &f->textures[t];
    f->p.textures = f->texture_list;
    return &f->p;
}

void av_hap_frame_free(AVHapFrame **frame)
{
    if (*frame)
        ff_hap_frame_uninit(&((FFHapFrame *)*frame)->parsed);
    av_freep(frame);
}

int av_hap_frame_parse(AVHapFrame *frame, const AVPacket *pkt, int width, int height, void *log_ctx)
{
    FFHapFrame *f = (FFHapFrame *)frame;
    int ret;

    frame->nb_textures = 0;
    if ((ret = av_image_check_size(width, height, 0, log_ctx)) < 0 ||
        (ret = ff_hap_parse_textures(&f->parsed, pkt, log_ctx)) < 0 ||
        (ret = ff_hap_parse_chunks(&f->parsed, width, height)) < 0)
        return ret;

    for (int t = 0; t < f->parsed.nb_textures; t++) {
        const HapTexture *tex = &f->parsed.textures[t];

        f->textures[t] = (AVHapTexture){
            .format           = block_formats[ff_hap_texture_format(tex->type)],
            .is_scaled_ycocg  = tex->type == HAP_TEXTURE_YCOCG,
            .width_in_blocks  = ff_hap_blocks(width),
            .height_in_blocks = ff_hap_blocks(height),
            .size             = tex->size,
            .data             = tex->in_packet,
            .nb_chunks        = tex->nb_chunks,
        };
    }
    frame->variant     = (enum AVHapVariant)f->parsed.variant->profile;
    frame->nb_textures = f->parsed.nb_textures;
    return 0;
}

int av_hap_unpack(const AVHapFrame *frame, int texture, int chunk, uint8_t *dst, size_t dst_size)
{
    const HapFrame *parsed = &((const FFHapFrame *)frame)->parsed;
    const HapTexture *tex;
    int end;

    if (texture < 0 || texture >= frame->nb_textures)
        return AVERROR(EINVAL);
    tex = &parsed->textures[texture];
    if (chunk < AV_HAP_ALL_CHUNKS || chunk >= tex->nb_chunks || dst_size < tex->size)
        return AVERROR(EINVAL);

    end = chunk == AV_HAP_ALL_CHUNKS ? tex->nb_chunks : chunk + 1;
    for (int i = FFMAX(chunk, 0); i < end; i++)
        if (ff_hap_unpack_chunk(&tex->chunks[i], dst) < 0)
            return ff_hap_report_corrupt_chunk(parsed, tex, i);
    return 0;
}
