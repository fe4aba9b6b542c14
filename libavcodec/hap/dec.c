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

#include "config_components.h"

#include "libavutil/imgutils.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavutil/mem_internal.h"
#include "libavutil/opt.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/decode.h"
#include "libavcodec/huge_pages.h"
#include "libavcodec/hwaccel_internal.h"
#include "libavcodec/hwconfig.h"
#include "libavcodec/quintet_compat.h"
#include "libavcodec/thread.h"
#include "libavcodec/texture/dec/bptc.h"
#include "libavcodec/texture/dec/s3tc.h"
#include "hwaccel.h"
#include "parse.h"
#include "reader.h"

/* Planar float output passes through a buffer of this many blocks of half floats. */
#define HALF_FLOAT_BLOCKS 64

/* A picture of this many bytes would leave the cache before anyone reads it. */
#define MIN_UNCACHED_SIZE (16 << 20)

/* If lines lie about a multiple of this many bytes apart, as at widths of 4096 and 7680,
 * the kernels with uncached stores run six times slower on Zen 3. */
#define ALIASING_PERIOD 2048
#define ALIASING_MARGIN 256

/*
 * A picture that bypasses the cache is decoded in strips of this many blocks, so that unpacking one
 * strip overlaps with storing the one before.
 */
#define STRIP_BLOCKS 128

/* A run of blocks within one row. */
typedef struct HapStrip {
    int row, column; ///< in blocks
    int nb_blocks;
    const uint8_t *blocks[HAP_MAX_TEXTURES];
} HapStrip;

/* The state of one thread's share of the rows. */
typedef struct HapSlice {
    HapReader readers[HAP_MAX_TEXTURES];
    int error;
} HapSlice;

/* The pixel format, and what it was chosen for. */
typedef struct HapStreamFormat {
    enum AVPixelFormat pix_fmt;
    const HapVariant *variant;
    int width, height;
} HapStreamFormat;

typedef struct HapDecContext {
    const AVClass *class;
    int ideal;
    int planar_float;

    HapStreamFormat negotiated;
    HapFrame parsed;
    S3TCDSPContext s3tc;
    BPTCDSPContext bptc;
    int blocks_x, blocks_y;
    int strip_blocks;             ///< a row's last strip also takes what is left over
    ptrdiff_t pixel_size;
    enum HapCopyRange copy_range; ///< the longest that an intact frame has needed so far
    HapSlice *slices;
    int nb_slices;
} HapDecContext;

static void set_variant(AVCodecContext *avctx, const HapVariant *variant)
{
    const HapDecContext *s = avctx->priv_data;

    avctx->profile = variant->profile;
    avctx->pix_fmt = variant->is_float && s->planar_float ? AV_PIX_FMT_GBRPF32 : variant->pix_fmt;
    /* Matroska keeps no depth, and some writers give 24 to a variant with alpha. */
    if (variant->has_alpha || !avctx->bits_per_coded_sample)
        avctx->bits_per_coded_sample = ff_hap_depth(variant);
}

/* A hwaccel is set up for one variant and size. Without one, the caller has no choice to make. */
static int negotiate_format(AVCodecContext *avctx, const HapVariant *variant)
{
    HapDecContext *s = avctx->priv_data;

    if (avctx->pix_fmt == s->negotiated.pix_fmt && variant == s->negotiated.variant &&
        avctx->width == s->negotiated.width && avctx->height == s->negotiated.height)
        return 0;

    s->negotiated.variant = NULL;
    set_variant(avctx, variant);
    if (CONFIG_HAP_VULKAN_HWACCEL) {
        const enum AVPixelFormat choices[] = { AV_PIX_FMT_VULKAN, avctx->pix_fmt, AV_PIX_FMT_NONE };

        if ((avctx->pix_fmt = ff_get_format(avctx, choices)) == AV_PIX_FMT_NONE)
            return AVERROR(EINVAL);
    }
    s->negotiated = (HapStreamFormat){ avctx->pix_fmt, variant, avctx->width, avctx->height };
    return 0;
}

/* The size comes from the container, and the caller may change it between frames. */
static int set_size(AVCodecContext *avctx)
{
    HapDecContext *s = avctx->priv_data;
    int ret = av_image_check_size2(avctx->width, avctx->height, avctx->max_pixels,
                                   AV_PIX_FMT_NONE, 0, avctx);
    if (ret < 0)
        return ret;

    s->blocks_x = ff_hap_blocks(avctx->width);
    s->blocks_y = ff_hap_blocks(avctx->height);
    /* The frame's buffer is of the coded size, so whole blocks fit it. */
    avctx->coded_width  = s->blocks_x * HAP_BLOCK_DIM;
    avctx->coded_height = s->blocks_y * HAP_BLOCK_DIM;
    return 0;
}

/* libavcodec applies a packet's new size to the caller's context, but not to those of frame threads. */
static int apply_size_change(AVCodecContext *avctx, const AVPacket *pkt)
{
    size_t size;
    const uint8_t *change = av_packet_get_side_data(pkt, AV_PKT_DATA_PARAM_CHANGE, &size);

    if (!change || size < 12 || AV_RL32(change) != AV_SIDE_DATA_PARAM_CHANGE_DIMENSIONS)
        return 0;
    return ff_set_dimensions(avctx, AV_RL32(change + 4), AV_RL32(change + 8));
}

static av_cold int hap_decode_init(AVCodecContext *avctx)
{
    HapDecContext *s = avctx->priv_data;
    int nb_slices    = avctx->active_thread_type & FF_THREAD_SLICE ? FFMAX(avctx->thread_count, 1) : 1;

    if (!(s->slices = av_calloc(nb_slices, sizeof(*s->slices))))
        return AVERROR(ENOMEM);
    s->nb_slices = nb_slices;

    ff_bptcdsp_init(&s->bptc);
    /* The container's tag gives the variant until the first frame states its own. */
    for (int i = 0; i < HAP_NB_PROFILES; i++)
        if (avctx->codec_tag == ff_hap_variants[i].tag)
            set_variant(avctx, &ff_hap_variants[i]);
    return set_size(avctx);
}

static void choose_kernels(HapDecContext *s, const AVFrame *frame)
{
    int is_large   = FFABS(frame->linesize[0]) * (int64_t)frame->height >= MIN_UNCACHED_SIZE;
    int is_aligned = !(((uintptr_t)frame->data[0] | frame->linesize[0]) % S3TC_UNCACHED_ALIGN) &&
                     !(s->blocks_x % 2);
    int is_aliased = (FFABS(frame->linesize[0]) + ALIASING_MARGIN) % ALIASING_PERIOD < 2 * ALIASING_MARGIN;
    int uncached   = is_large && is_aligned && !is_aliased;

    s->pixel_size   = av_image_get_linesize(frame->format, 1, 0);
    s->strip_blocks = uncached ? FFMIN(STRIP_BLOCKS, s->blocks_x) : s->blocks_x;
    ff_s3tcdsp_init(&s->s3tc, s->strip_blocks,
                    (s->ideal ? S3TC_IDEAL : 0) | (uncached ? S3TC_UNCACHED : 0));
}

static float *float_row(const AVFrame *frame, int plane, int y)
{
    return (float *)(frame->data[plane] + (ptrdiff_t)y * frame->linesize[plane]);
}

static void decode_planar(const HapDecContext *s, AVFrame *frame, const HapStrip *strip, int is_signed)
{
    LOCAL_ALIGNED_32(uint16_t, halves, [HAP_BLOCK_DIM], [HALF_FLOAT_BLOCKS * HAP_BLOCK_DIM * 4]);
    int top = strip->row * HAP_BLOCK_DIM;

    for (int block = 0; block < strip->nb_blocks; block += HALF_FLOAT_BLOCKS) {
        int count = FFMIN(strip->nb_blocks - block, HALF_FLOAT_BLOCKS);
        int left  = (strip->column + block) * HAP_BLOCK_DIM;

        s->bptc.bc6h[is_signed]((uint8_t *)halves, sizeof(halves[0]), strip->blocks[0] + 16 * block, count);
        for (int y = 0; y < HAP_BLOCK_DIM; y++)
            s->bptc.half_to_planar(float_row(frame, 0, top + y) + left,
                                   float_row(frame, 1, top + y) + left,
                                   float_row(frame, 2, top + y) + left,
                                   halves[y], count * HAP_BLOCK_DIM);
    }
}

static av_always_inline void decode_strip(const HapDecContext *s, AVFrame *frame, const HapStrip *strip)
{
    const uint8_t *src = strip->blocks[0];
    ptrdiff_t stride   = frame->linesize[0];
    uint8_t *dst       = frame->data[0] + HAP_BLOCK_DIM * (strip->row * stride + strip->column * s->pixel_size);
    int count          = strip->nb_blocks;
    int is_signed      = s->parsed.textures[0].type == HAP_TEXTURE_BC6H_SIGNED;

    switch (s->parsed.textures[0].type) {
    case HAP_TEXTURE_BC1: s->s3tc.bc1(dst, stride, src, count); break;
    case HAP_TEXTURE_BC3: s->s3tc.bc3(dst, stride, src, count); break;
    case HAP_TEXTURE_BC4: s->s3tc.bc4(dst, stride, src, count); break;
    case HAP_TEXTURE_BC7: s->bptc.bc7(dst, stride, src, count); break;
    case HAP_TEXTURE_YCOCG:
        if (s->parsed.nb_textures > 1)
            s->s3tc.ycocg_alpha(dst, stride, src, count, strip->blocks[1]);
        else
            s->s3tc.ycocg(dst, stride, src, count);
        break;
    case HAP_TEXTURE_BC6H_UNSIGNED:
    case HAP_TEXTURE_BC6H_SIGNED:
        if (frame->format == AV_PIX_FMT_GBRPF32)
            decode_planar(s, frame, strip, is_signed);
        else
            s->bptc.bc6h[is_signed](dst, stride, src, count);
    }
}

static int block_size(const HapDecContext *s, int texture)
{
    return ff_hap_block_size(s->parsed.textures[texture].type);
}

static int row_size(const HapDecContext *s, int texture)
{
    return s->blocks_x * block_size(s, texture);
}

static int decode_unpacked_slice(AVCodecContext *avctx, void *frame, int job, int thread)
{
    const HapDecContext *s = avctx->priv_data;
    int end = s->blocks_y * (job + 1LL) / s->nb_slices;

    for (int row = s->blocks_y * (int64_t)job / s->nb_slices; row < end; row++) {
        HapStrip strip = { .row = row, .nb_blocks = s->blocks_x };

        for (int t = 0; t < s->parsed.nb_textures; t++)
            strip.blocks[t] = s->parsed.textures[t].data + (ptrdiff_t)row * row_size(s, t);
        decode_strip(s, frame, &strip);
    }
    s->s3tc.finish();
    return 0;
}

static int unpack_chunk(AVCodecContext *avctx, void *parsed, int job, int thread)
{
    ff_hap_run_unpacking_job(parsed, job);
    return 0;
}

static int unpack_then_decode(AVCodecContext *avctx, AVFrame *frame, int nb_jobs)
{
    HapDecContext *s = avctx->priv_data;
    int ret;

    if (nb_jobs)
        avctx->execute2(avctx, unpack_chunk, &s->parsed, NULL, nb_jobs);
    if ((ret = ff_hap_check_unpacked(&s->parsed)) < 0)
        return ret;
    avctx->execute2(avctx, decode_unpacked_slice, frame, NULL, s->nb_slices);
    return 0;
}

/* A Snappy stream can only be read from its start, so each slice needs chunks of its own. */
static int has_chunks_for_all_slices(const HapDecContext *s)
{
    for (int t = 0; t < s->parsed.nb_textures; t++)
        if (s->parsed.textures[t].nb_chunks < s->nb_slices)
            return 0;
    return 1;
}

/* The first row that starts in the slice's share of the chunks. */
static int first_row_of_slice(const HapDecContext *s, int slice)
{
    const HapTexture *tex = &s->parsed.textures[0];
    int chunk             = tex->nb_chunks * (int64_t)slice / s->nb_slices;
    int offset            = chunk < tex->nb_chunks ? tex->chunks[chunk].texture_offset : tex->size;

    return offset ? (offset - 1) / row_size(s, 0) + 1 : 0;
}

static int read_row(const HapDecContext *s, AVFrame *frame, HapReader *readers, int row)
{
    for (HapStrip strip = { .row = row }; strip.column < s->blocks_x; strip.column += strip.nb_blocks) {
        int left = s->blocks_x - strip.column;

        strip.nb_blocks = left < 2 * s->strip_blocks ? left : s->strip_blocks;
        for (int t = 0; t < s->parsed.nb_textures; t++)
            if (!(strip.blocks[t] = ff_hap_read(&readers[t], strip.nb_blocks * block_size(s, t))))
                return AVERROR_INVALIDDATA;
        decode_strip(s, frame, &strip);
    }
    return 0;
}

static int read_rows(const HapDecContext *s, AVFrame *frame, HapReader *readers, int row, int end)
{
    int ret = 0;

    for (int t = 0; t < s->parsed.nb_textures && row < end && ret >= 0; t++)
        ret = ff_hap_reader_start(&readers[t], &s->parsed.textures[t], row * row_size(s, t),
                                  row_size(s, t), s->copy_range);
    for (; row < end && ret >= 0; row++)
        ret = read_row(s, frame, readers, row);
    s->s3tc.finish();
    return ret;
}

static int read_slice(AVCodecContext *avctx, void *frame, int job, int thread)
{
    const HapDecContext *s = avctx->priv_data;
    HapSlice *slice        = &s->slices[job];

    slice->error = read_rows(s, frame, slice->readers,
                             first_row_of_slice(s, job), first_row_of_slice(s, job + 1));
    return 0;
}

static int decode_while_unpacking(AVCodecContext *avctx, AVFrame *frame)
{
    const HapDecContext *s = avctx->priv_data;

    avctx->execute2(avctx, read_slice, frame, NULL, s->nb_slices);
    for (int i = 0; i < s->nb_slices; i++)
        if (s->slices[i].error < 0)
            return s->slices[i].error;
    return 0;
}

/* A reader fails alike on damage and on a copy from beyond its window. Unpacking the whole texture tells them apart. */
static int decode_textures(AVCodecContext *avctx, AVFrame *frame, int nb_jobs)
{
    HapDecContext *s              = avctx->priv_data;
    enum HapCopyRange known_range = s->copy_range;
    int ret;

    if (nb_jobs && has_chunks_for_all_slices(s))
        for (; s->copy_range < HAP_COPIES_ANYWHERE; s->copy_range++)
            if ((ret = decode_while_unpacking(avctx, frame)) != AVERROR_INVALIDDATA)
                return ret;

    if ((ret = unpack_then_decode(avctx, frame, nb_jobs)) < 0)
        s->copy_range = known_range;
    return ret;
}

static int decode_on_cpu(AVCodecContext *avctx, AVFrame *frame)
{
    HapDecContext *s = avctx->priv_data;
    int nb_jobs      = ff_hap_plan_unpacking(&s->parsed, NULL);

    if (nb_jobs < 0)
        return nb_jobs;
    choose_kernels(s, frame);
    return decode_textures(avctx, frame, nb_jobs);
}

static int hap_decode_frame(AVCodecContext *avctx, AVFrame *frame, int *got_frame, AVPacket *pkt)
{
    HapDecContext *s = avctx->priv_data;
    int ret;

    if ((ret = apply_size_change(avctx, pkt)) < 0 ||
        (ret = set_size(avctx)) < 0 ||
        (ret = ff_hap_parse_textures(&s->parsed, pkt, avctx)) < 0 ||
        (ret = ff_hap_parse_chunks(&s->parsed, avctx->width, avctx->height)) < 0 ||
        (ret = negotiate_format(avctx, s->parsed.variant)) < 0 ||
        (ret = ff_thread_get_buffer(avctx, frame, 0)) < 0)
        return ret;
    ff_thread_finish_setup(avctx);

#if CONFIG_HAP_VULKAN_HWACCEL
    if (avctx->hwaccel)
        ret = ff_hap_vulkan_decode(avctx, frame, &s->parsed, s->ideal);
    else
#endif
        ret = decode_on_cpu(avctx, frame);
    if (ret < 0)
        return ret;

    *got_frame = 1;
    return pkt->size;
}

#if HAVE_THREADS
static int hap_update_thread_context(AVCodecContext *dst, const AVCodecContext *src)
{
    const HapDecContext *from = src->priv_data;
    HapDecContext *to         = dst->priv_data;

    to->negotiated = from->negotiated;
    return 0;
}
#endif

static av_cold int hap_decode_close(AVCodecContext *avctx)
{
    HapDecContext *s = avctx->priv_data;

    for (int i = 0; i < s->nb_slices; i++)
        for (int t = 0; t < HAP_MAX_TEXTURES; t++)
            ff_hap_reader_uninit(&s->slices[i].readers[t]);
    av_freep(&s->slices);
    ff_hap_frame_uninit(&s->parsed);
    return 0;
}

#define OFFSET(x) offsetof(HapDecContext, x)
#define FLAGS (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_DECODING_PARAM)

static const AVOption options[] = {
    { "ideal", "give the picture that an ideal GPU shows, in place of FFmpeg's traditional one",
      OFFSET(ideal), AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1, FLAGS },
    { "planar_float", "output Hap HDR as gbrpf32, which reaches EXR without being clipped",
      OFFSET(planar_float), AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1, FLAGS },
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
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_FRAME_THREADS | AV_CODEC_CAP_SLICE_THREADS |
                      AV_CODEC_CAP_PARAM_CHANGE,
    .p.priv_class   = &hap_decoder_class,
    .p.profiles     = NULL_IF_CONFIG_SMALL(ff_hap_profiles),
    .priv_data_size = sizeof(HapDecContext),
    .init           = hap_decode_init,
    FF_CODEC_DECODE_CB(hap_decode_frame),
    .close          = hap_decode_close,
    UPDATE_THREAD_CONTEXT(hap_update_thread_context),
    .caps_internal  = FF_CODEC_CAP_INIT_CLEANUP | FF_CODEC_CAP_HUGE_PAGES,
#if CONFIG_HAP_VULKAN_HWACCEL
    .hw_configs     = (const AVCodecHWConfigInternal *const []) { HWACCEL_VULKAN(hap), NULL },
#endif
};
