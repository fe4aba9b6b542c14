/*
 * Hap decoder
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
#include "libavutil/mem_internal.h"
#include "libavutil/opt.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/thread.h"
#include "libavcodec/texture/dec/bptc.h"
#include "parse.h"
#include "libavcodec/texture/dec/s3tc.h"

/* Planar float output passes through a strip of this many blocks of half floats. */
#define STRIP_BLOCKS 64

typedef struct HapDecContext {
    const AVClass *class;
    int planar_float;

    HapFrame parsed;
    S3TCDSPContext s3tc;
    BPTCDSPContext bptc;
    int blocks_x, blocks_y;
    int nb_slices;
} HapDecContext;

static void set_variant(AVCodecContext *avctx, enum HapProfile profile)
{
    const HapDecContext *s    = avctx->priv_data;
    const HapVariant *variant = &ff_hap_variants[profile];

    avctx->profile = profile;
    avctx->pix_fmt = profile == HAP_PROFILE_HDR && s->planar_float ? AV_PIX_FMT_GBRPF32
                                                                   : variant->pix_fmt;
    /* Matroska keeps no depth, and some writers give 24 to a variant with alpha. */
    if (variant->depth == 32 || !avctx->bits_per_coded_sample)
        avctx->bits_per_coded_sample = variant->depth;
}

/* The size comes from the container, and the caller may change it between frames. */
static int set_size(AVCodecContext *avctx)
{
    HapDecContext *s = avctx->priv_data;
    int ret = av_image_check_size2(avctx->width, avctx->height, avctx->max_pixels,
                                   AV_PIX_FMT_NONE, 0, avctx);
    if (ret < 0)
        return ret;

    s->blocks_x  = ff_hap_blocks(avctx->width);
    s->blocks_y  = ff_hap_blocks(avctx->height);
    s->nb_slices = avctx->active_thread_type & FF_THREAD_SLICE ?
                   av_clip(avctx->thread_count, 1, s->blocks_y) : 1;
    /* The frame's buffer is of the coded size, so whole blocks fit it. */
    avctx->coded_width  = s->blocks_x * HAP_BLOCK_DIM;
    avctx->coded_height = s->blocks_y * HAP_BLOCK_DIM;
    ff_s3tcdsp_init(&s->s3tc, s->blocks_x);
    return 0;
}

static av_cold int hap_decode_init(AVCodecContext *avctx)
{
    HapDecContext *s = avctx->priv_data;

    ff_bptcdsp_init(&s->bptc);
    /* The tag is a first guess; each frame says what it is. */
    for (int i = 0; i < HAP_NB_PROFILES; i++)
        if (avctx->codec_tag == ff_hap_variants[i].tag)
            set_variant(avctx, i);
    return set_size(avctx);
}

static float *float_row(const AVFrame *frame, int plane, int y)
{
    return (float *)(frame->data[plane] + (ptrdiff_t)y * frame->linesize[plane]);
}

static void decode_planar_row(const HapDecContext *s, AVFrame *frame, int top,
                              const uint8_t *src, int is_signed)
{
    LOCAL_ALIGNED_32(uint16_t, strip, [HAP_BLOCK_DIM], [STRIP_BLOCKS * HAP_BLOCK_DIM * 4]);

    for (int block = 0; block < s->blocks_x; block += STRIP_BLOCKS) {
        int count = FFMIN(s->blocks_x - block, STRIP_BLOCKS);
        int left  = block * HAP_BLOCK_DIM;

        s->bptc.bc6h[is_signed]((uint8_t *)strip, sizeof(strip[0]), src + 16 * block, count);
        for (int y = 0; y < HAP_BLOCK_DIM; y++)
            s->bptc.half_to_planar(float_row(frame, 0, top + y) + left,
                                   float_row(frame, 1, top + y) + left,
                                   float_row(frame, 2, top + y) + left,
                                   strip[y], count * HAP_BLOCK_DIM);
    }
}

static const uint8_t *texture_row(const HapDecContext *s, int texture, int row)
{
    const HapTexture *tex = &s->parsed.textures[texture];

    return tex->data + row * s->blocks_x * ff_hap_block_size(tex->type);
}

static void decode_row(const HapDecContext *s, AVFrame *frame, int row)
{
    const uint8_t *src = texture_row(s, 0, row);
    ptrdiff_t stride   = frame->linesize[0];
    uint8_t *dst       = frame->data[0] + stride * row * HAP_BLOCK_DIM;
    int is_signed      = s->parsed.textures[0].type == HAP_TEXTURE_BC6H_SIGNED;

    switch (s->parsed.profile) {
    case HAP_PROFILE_HAP:        s->s3tc.bc1  (dst, stride, src, s->blocks_x); break;
    case HAP_PROFILE_ALPHA:      s->s3tc.bc3  (dst, stride, src, s->blocks_x); break;
    case HAP_PROFILE_Q:          s->s3tc.ycocg(dst, stride, src, s->blocks_x); break;
    case HAP_PROFILE_ALPHA_ONLY: s->s3tc.bc4  (dst, stride, src, s->blocks_x); break;
    case HAP_PROFILE_R:          s->bptc.bc7  (dst, stride, src, s->blocks_x); break;
    case HAP_PROFILE_Q_ALPHA:
        s->s3tc.ycocg_alpha(dst, stride, src, s->blocks_x, texture_row(s, 1, row));
        break;
    default:
        if (frame->format == AV_PIX_FMT_GBRPF32)
            decode_planar_row(s, frame, row * HAP_BLOCK_DIM, src, is_signed);
        else
            s->bptc.bc6h[is_signed](dst, stride, src, s->blocks_x);
    }
}

static int decode_slice(AVCodecContext *avctx, void *frame, int slice, int thread)
{
    const HapDecContext *s = avctx->priv_data;
    int end = s->blocks_y * (slice + 1LL) / s->nb_slices;

    for (int row = s->blocks_y * (int64_t)slice / s->nb_slices; row < end; row++)
        decode_row(s, frame, row);
    return 0;
}

static int unpack_chunk(AVCodecContext *avctx, void *parsed, int job, int thread)
{
    ff_hap_unpack_chunk(parsed, job);
    return 0;
}

static int hap_decode_frame(AVCodecContext *avctx, AVFrame *frame, int *got_frame, AVPacket *pkt)
{
    HapDecContext *s = avctx->priv_data;
    int nb_jobs, ret;

    if ((ret = set_size(avctx)) < 0 ||
        (ret = ff_hap_parse_textures(&s->parsed, pkt, avctx)) < 0)
        return ret;
    if ((nb_jobs = ff_hap_parse_chunks(&s->parsed, avctx->width, avctx->height)) < 0)
        return nb_jobs;

    set_variant(avctx, s->parsed.profile);
    if ((ret = ff_thread_get_buffer(avctx, frame, 0)) < 0)
        return ret;

    if (nb_jobs)
        avctx->execute2(avctx, unpack_chunk, &s->parsed, NULL, nb_jobs);
    if ((ret = ff_hap_check_unpacked(&s->parsed)) < 0)
        return ret;
    avctx->execute2(avctx, decode_slice, frame, NULL, s->nb_slices);

    *got_frame = 1;
    return pkt->size;
}

static av_cold int hap_decode_close(AVCodecContext *avctx)
{
    HapDecContext *s = avctx->priv_data;

    ff_hap_frame_uninit(&s->parsed);
    return 0;
}

static const AVOption options[] = {
    { "planar_float", "output Hap HDR as gbrpf32, which reaches EXR without being clipped",
      offsetof(HapDecContext, planar_float), AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1,
      AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_DECODING_PARAM },
    { NULL },
};

static const AVClass hap_decoder_class = {
    .class_name = "Hap decoder",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFCodec ff_hap_decoder = {
    .p.name         = "hap",
    CODEC_LONG_NAME("Vidvox Hap"),
    .p.type         = AVMEDIA_TYPE_VIDEO,
    .p.id           = AV_CODEC_ID_HAP,
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_FRAME_THREADS | AV_CODEC_CAP_SLICE_THREADS,
    .p.priv_class   = &hap_decoder_class,
    .p.profiles     = NULL_IF_CONFIG_SMALL(ff_hap_profiles),
    .priv_data_size = sizeof(HapDecContext),
    .init           = hap_decode_init,
    FF_CODEC_DECODE_CB(hap_decode_frame),
    .close          = hap_decode_close,
};
