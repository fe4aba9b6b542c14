/*
 * Hap encoder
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

#include "config.h"

#include "libavutil/common.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/encode.h"
#include "libavcodec/quintet_compat.h"
#include "enc_input.h"
#include "libavcodec/texture/enc/dsp.h"
#include "section.h"
#include "variant.h"
#include "write.h"

/* Options take numbers as well as names. Theirs are the types that start a frame. */
#define FORMAT_Q_ALPHA    HAP_SECTION_IMAGES
#define FORMAT_HDR        HAP_TEXTURE_BC6H_UNSIGNED
#define COMPRESSOR_NONE   (HAP_PACKING_STORED << 4)
#define COMPRESSOR_SNAPPY (HAP_PACKING_SNAPPY << 4)

#define CHUNKS_AUTO       0
#define AUTO_CHUNK_PIXELS (1 << 20)

typedef struct HapEncTexture {
    TextureEncodeFunc encode_row;
    uint8_t *data;
} HapEncTexture;

typedef struct HapEncContext {
    const AVClass *class;
    int format;
    int preset;
    int chunks;
    int compressor;
    int is_signed;

    TextureEncDSPContext dsp;
    int nb_textures;
    HapEncTexture textures[HAP_MAX_TEXTURES];
    HapSourceTexture sources[HAP_MAX_TEXTURES]; ///< the same, for the writer
    HapWriter writer;
} HapEncContext;

static const enum AVPixelFormat matte_pix_fmts[] = {
    AV_PIX_FMT_RGBA, AV_PIX_FMT_GRAY8, AV_PIX_FMT_NONE
};

/* All that the EXR decoder gives, because the scaler would clip it. */
static const enum AVPixelFormat hdr_pix_fmts[] = {
    AV_PIX_FMT_GBRPF32, AV_PIX_FMT_GBRAPF32, AV_PIX_FMT_GRAYF32,
    AV_PIX_FMT_RGBAF16, AV_PIX_FMT_RGBF32, AV_PIX_FMT_RGBAF32,
#ifdef AV_PIX_FMT_YAF16
    AV_PIX_FMT_GBRPF16, AV_PIX_FMT_GBRAPF16, AV_PIX_FMT_GRAYF16,
    AV_PIX_FMT_RGBF16, AV_PIX_FMT_YAF16, AV_PIX_FMT_YAF32,
#endif
    AV_PIX_FMT_NONE
};

static int hap_get_supported_config(const AVCodecContext *avctx, const AVCodec *codec,
                                    enum AVCodecConfig config, unsigned flags,
                                    const void **out, int *out_num)
{
    const HapEncContext *s = avctx && avctx->codec == codec ? avctx->priv_data : NULL;

    if (s && config == AV_CODEC_CONFIG_PIX_FORMAT) {
        if (s->format == FORMAT_HDR) {
            *out     = hdr_pix_fmts;
            *out_num = FF_ARRAY_ELEMS(hdr_pix_fmts) - 1;
            return 0;
        }
        if (s->format == HAP_TEXTURE_BC4) {
            *out     = matte_pix_fmts;
            *out_num = FF_ARRAY_ELEMS(matte_pix_fmts) - 1;
            return 0;
        }
    }
    return ff_default_get_supported_config(avctx, codec, config, flags, out, out_num);
}

static int encode_block_row(AVCodecContext *avctx, void *frame, int block_y, int thread)
{
    const HapEncContext *s = avctx->priv_data;
    const int row_blocks   = ff_hap_blocks(avctx->width);
    TextureStrip strip;
    HapTile tile;

    for (int block_x = 0; block_x < row_blocks; block_x += HAP_TILE_BLOCKS) {
        int nb_blocks = FFMIN(HAP_TILE_BLOCKS, row_blocks - block_x);

        ff_hap_load_tile(&tile, avctx, frame, block_x, block_y, nb_blocks);
        if (s->format == FORMAT_HDR) {
            int offset = (block_y * row_blocks + block_x) * ff_hap_block_size(s->sources[0].type);

            s->dsp.bc6h[s->is_signed](s->textures[0].data + offset, tile.pixels, tile.stride,
                                      nb_blocks, s->preset);
            continue;
        }
        s->dsp.load_rgba(&strip, tile.pixels, tile.stride, nb_blocks);
        for (int t = 0; t < s->nb_textures; t++) {
            int offset = (block_y * row_blocks + block_x) * ff_hap_block_size(s->sources[t].type);

            s->textures[t].encode_row(s->textures[t].data + offset, &strip, nb_blocks, s->preset);
        }
    }
    return 0;
}

static int compress_chunk(AVCodecContext *avctx, void *writer, int job, int thread)
{
    ff_hap_writer_compress(writer, job);
    return 0;
}

static int hap_encode(AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame, int *got_packet)
{
    HapEncContext *s = avctx->priv_data;
    int nb_jobs, size, ret;

    avctx->execute2(avctx, encode_block_row, (void *)frame, NULL, ff_hap_blocks(avctx->height));

    nb_jobs = ff_hap_writer_begin(&s->writer, s->sources, s->nb_textures,
                                  s->compressor == COMPRESSOR_SNAPPY);
    if (nb_jobs < 0)
        return nb_jobs;
    if (nb_jobs)
        avctx->execute2(avctx, compress_chunk, &s->writer, NULL, nb_jobs);

    size = ff_hap_writer_size(&s->writer);
    if (size < 0)
        return size;
    ret = ff_get_encode_buffer(avctx, pkt, size, 0);
    if (ret < 0)
        return ret;
    ff_hap_writer_output(&s->writer, pkt->data);

    *got_packet = 1;
    return 0;
}

static av_cold void add_texture(HapEncContext *s, enum HapTextureType type,
                                TextureEncodeFunc encode_row)
{
    s->sources[s->nb_textures].type          = type;
    s->textures[s->nb_textures++].encode_row = encode_row;
}

/** @return the format's profile, or AV_PROFILE_UNKNOWN if there is no such format */
static av_cold int choose_textures(HapEncContext *s)
{
    ff_texture_enc_dsp_init(&s->dsp);

    switch (s->format) {
    case HAP_TEXTURE_BC1:
        add_texture(s, HAP_TEXTURE_BC1, s->dsp.bc1);
        return HAP_PROFILE_HAP;
    case HAP_TEXTURE_BC3:
        add_texture(s, HAP_TEXTURE_BC3, s->dsp.bc3);
        return HAP_PROFILE_ALPHA;
    case HAP_TEXTURE_YCOCG:
        add_texture(s, HAP_TEXTURE_YCOCG, s->dsp.ycocg);
        return HAP_PROFILE_Q;
    case FORMAT_Q_ALPHA:
        add_texture(s, HAP_TEXTURE_YCOCG, s->dsp.ycocg);
        add_texture(s, HAP_TEXTURE_BC4,   s->dsp.bc4);
        return HAP_PROFILE_Q_ALPHA;
    case HAP_TEXTURE_BC4:
        add_texture(s, HAP_TEXTURE_BC4, s->dsp.bc4);
        return HAP_PROFILE_ALPHA_ONLY;
    case HAP_TEXTURE_BC7:
        add_texture(s, HAP_TEXTURE_BC7, s->dsp.bc7);
        return HAP_PROFILE_R;
    case FORMAT_HDR:
        add_texture(s, s->is_signed ? HAP_TEXTURE_BC6H_SIGNED : HAP_TEXTURE_BC6H_UNSIGNED, NULL);
        return HAP_PROFILE_HDR;
    default:
        return AV_PROFILE_UNKNOWN;
    }
}

static av_cold int choose_chunks(AVCodecContext *avctx, int nb_blocks)
{
    const HapEncContext *s = avctx->priv_data;
    const int auto_blocks  = AUTO_CHUNK_PIXELS / (HAP_BLOCK_DIM * HAP_BLOCK_DIM);

    if (s->chunks > nb_blocks) {
        av_log(avctx, AV_LOG_INFO, "%d chunks requested but %d used: one for each block.\n",
               s->chunks, nb_blocks);
        return nb_blocks;
    }
    if (s->chunks != CHUNKS_AUTO)
        return s->chunks;
    /* Chunks let a player share out decompression, and stored frames need none. */
    if (s->compressor == COMPRESSOR_NONE)
        return 1;
    return FFMIN((nb_blocks + auto_blocks - 1) / auto_blocks, HAP_MAX_WRITTEN_CHUNKS);
}

static av_cold int check_options(AVCodecContext *avctx)
{
    HapEncContext *s = avctx->priv_data;

    if (s->compressor != COMPRESSOR_NONE && s->compressor != COMPRESSOR_SNAPPY) {
        av_log(avctx, AV_LOG_ERROR, "There is no compressor %d: use none or snappy.\n", s->compressor);
        return AVERROR(EINVAL);
    }
    if (!CONFIG_LIBSNAPPY && s->compressor == COMPRESSOR_SNAPPY) {
        av_log(avctx, AV_LOG_WARNING, "This build has no libsnappy, so frames are stored, "
               "which makes them larger.\n");
        s->compressor = COMPRESSOR_NONE;
    }
    if (s->is_signed && s->format != FORMAT_HDR)
        av_log(avctx, AV_LOG_WARNING, "The option signed has no effect: it is for hap_hdr.\n");
    if (avctx->width % HAP_BLOCK_DIM || avctx->height % HAP_BLOCK_DIM)
        av_log(avctx, AV_LOG_WARNING, "%dx%d is valid in Hap, but some media servers want "
               "a width and height that are multiples of 4.\n", avctx->width, avctx->height);
    return 0;
}

static av_cold int hap_encode_init(AVCodecContext *avctx)
{
    HapEncContext *s    = avctx->priv_data;
    const int nb_blocks = ff_hap_blocks(avctx->width) * ff_hap_blocks(avctx->height);
    int nb_chunks, ret;

    avctx->profile = choose_textures(s);
    if (avctx->profile == AV_PROFILE_UNKNOWN) {
        av_log(avctx, AV_LOG_ERROR, "There is no Hap format %d.\n", s->format);
        return AVERROR(EINVAL);
    }
    avctx->codec_tag             = ff_hap_variants[avctx->profile].tag;
    avctx->bits_per_coded_sample = ff_hap_variants[avctx->profile].depth;

    ret = check_options(avctx);
    if (ret < 0)
        return ret;

    nb_chunks = choose_chunks(avctx, nb_blocks);
    for (int t = 0; t < s->nb_textures; t++) {
        HapSourceTexture *source = &s->sources[t];

        source->nb_chunks = nb_chunks;
        source->size      = nb_blocks * ff_hap_block_size(source->type);
        source->data      = s->textures[t].data = av_malloc(source->size);
        if (!source->data)
            return AVERROR(ENOMEM);
    }
    return 0;
}

static av_cold int hap_encode_close(AVCodecContext *avctx)
{
    HapEncContext *s = avctx->priv_data;

    for (int t = 0; t < s->nb_textures; t++)
        av_freep(&s->textures[t].data);
    ff_hap_writer_uninit(&s->writer);
    return 0;
}

#define OFFSET(x) offsetof(HapEncContext, x)
#define FLAGS (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_ENCODING_PARAM)
#define VALUE(option, name, value, help) \
    { name, help, 0, AV_OPT_TYPE_CONST, { .i64 = (value) }, 0, 0, FLAGS, .unit = (option) }

static const AVOption hap_options[] = {
    { "format", "the variant of Hap", OFFSET(format), AV_OPT_TYPE_INT,
      { .i64 = HAP_TEXTURE_BC1 }, HAP_TEXTURE_BC4, HAP_TEXTURE_YCOCG, FLAGS, .unit = "format" },
    VALUE("format", "hap",            HAP_TEXTURE_BC1,   "Hap: the smallest (BC1)"),
    VALUE("format", "hap_alpha",      HAP_TEXTURE_BC3,   "Hap Alpha: Hap with alpha (BC3)"),
    VALUE("format", "hap_q",          HAP_TEXTURE_YCOCG, "Hap Q: a better picture (scaled YCoCg in BC3)"),
    VALUE("format", "hap_q_alpha",    FORMAT_Q_ALPHA,    "Hap Q Alpha: Hap Q with alpha (and BC4)"),
    VALUE("format", "hap_alpha_only", HAP_TEXTURE_BC4,   "Hap Alpha-Only: the alpha, or a gray picture (BC4)"),
    VALUE("format", "hap_r",          HAP_TEXTURE_BC7,   "Hap R: the best picture, with alpha (BC7)"),
    VALUE("format", "hap_hdr",        FORMAT_HDR,        "Hap HDR: floating-point colour (BC6H)"),

    { "preset", "how long to search for each block", OFFSET(preset), AV_OPT_TYPE_INT,
      { .i64 = TEXTURE_PRESET_NORMAL }, TEXTURE_PRESET_FAST, TEXTURE_PRESET_BEST, FLAGS, .unit = "preset" },
    VALUE("preset", "fast",      TEXTURE_PRESET_FAST,   "for previews and live recording"),
    VALUE("preset", "normal",    TEXTURE_PRESET_NORMAL, "for most work"),
    VALUE("preset", "best",      TEXTURE_PRESET_BEST,   "slightly better and much slower"),
    /* Command lines carry these over from x264, and the earlier encoder let them pass. */
    VALUE("preset", "ultrafast", TEXTURE_PRESET_FAST,   "same as fast"),
    VALUE("preset", "superfast", TEXTURE_PRESET_FAST,   "same as fast"),
    VALUE("preset", "veryfast",  TEXTURE_PRESET_FAST,   "same as fast"),
    VALUE("preset", "faster",    TEXTURE_PRESET_FAST,   "same as fast"),
    VALUE("preset", "medium",    TEXTURE_PRESET_NORMAL, "same as normal"),
    VALUE("preset", "slow",      TEXTURE_PRESET_NORMAL, "same as normal"),
    VALUE("preset", "slower",    TEXTURE_PRESET_BEST,   "same as best"),
    VALUE("preset", "veryslow",  TEXTURE_PRESET_BEST,   "same as best"),
    VALUE("preset", "placebo",   TEXTURE_PRESET_BEST,   "same as best"),

    { "chunks", "the parts of a texture, which a player can decompress in parallel", OFFSET(chunks),
      AV_OPT_TYPE_INT, { .i64 = 1 }, CHUNKS_AUTO, HAP_MAX_WRITTEN_CHUNKS, FLAGS, .unit = "chunks" },
    VALUE("chunks", "auto", CHUNKS_AUTO, "one for each megapixel"),

    { "compressor", "the lossless stage after texture compression", OFFSET(compressor), AV_OPT_TYPE_INT,
      { .i64 = COMPRESSOR_SNAPPY }, COMPRESSOR_NONE, COMPRESSOR_SNAPPY, FLAGS, .unit = "compressor" },
    VALUE("compressor", "none",   COMPRESSOR_NONE,   "store the textures"),
    VALUE("compressor", "snappy", COMPRESSOR_SNAPPY, "Snappy, for each chunk that it shrinks"),

    { "signed", "keep negative values in hap_hdr, at the cost of a bit of precision", OFFSET(is_signed),
      AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1, FLAGS },
    { NULL },
};

static const AVClass hap_encoder_class = {
    .class_name = "Hap encoder",
    .item_name  = av_default_item_name,
    .option     = hap_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

/* Not const: with get_supported_config, FFmpeg 7.1 writes the public lists at start-up. */
FFCodec ff_hap_encoder = {
    .p.name               = "hap",
    CODEC_LONG_NAME("Vidvox Hap"),
    .p.type               = AVMEDIA_TYPE_VIDEO,
    .p.id                 = AV_CODEC_ID_HAP,
    .p.capabilities       = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_SLICE_THREADS |
                            AV_CODEC_CAP_ENCODER_REORDERED_OPAQUE,
    .p.priv_class         = &hap_encoder_class,
    .p.profiles           = NULL_IF_CONFIG_SMALL(ff_hap_profiles),
    /* Programs that choose from this list know nothing of the format option. */
    CODEC_PIXFMTS(AV_PIX_FMT_RGBA),
    .get_supported_config = hap_get_supported_config,
    .priv_data_size       = sizeof(HapEncContext),
    .init                 = hap_encode_init,
    FF_CODEC_ENCODE_CB(hap_encode),
    .close                = hap_encode_close,
    .caps_internal        = FF_CODEC_CAP_INIT_CLEANUP,
};
