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

#include "libavutil/common.h"
#include "libavutil/opt.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/encode.h"
#include "libavcodec/frame_check.h"
#include "warnings.h"
#include "options.h"
#include "frame_duration.h"
#include "input.h"
#include "packet.h"
#include "libavcodec/hap/section.h"
#include "block_encode.h"
#include "libavcodec/hap/variant.h"

/* The option takes numbers as well as names. They are the types that start a frame. */
#define COMPRESSOR_NONE   (HAP_PACKING_STORED << 4)
#define COMPRESSOR_SNAPPY (HAP_PACKING_SNAPPY << 4)

#define CHUNKS_AUTO       0
#define AUTO_CHUNK_PIXELS (1 << 20)

typedef struct HapEncContext {
    const AVClass *class;
    int format;
    char *profile;
    int preset;
    int chunks;
    int compressor;
    int is_signed;
    int reuse_blocks;
    int check_chroma;
    HapSizeOptions size;

    HapInput input;
    HapTextureEncoder encoder;
    HapOutput output;
    HapAdvice advice;

    AVFrame *delayed;   ///< allocated if each frame waits for the next one's timestamp
    int64_t previous_pts;
} HapEncContext;

static int hap_get_supported_config(const AVCodecContext *avctx, const AVCodec *codec,
                                    enum AVCodecConfig config, unsigned flags,
                                    const void **out, int *out_num)
{
    const HapEncContext *s = avctx && avctx->codec == codec ? avctx->priv_data : NULL;
    int variant;

    if (config != AV_CODEC_CONFIG_PIX_FORMAT)
        return ff_default_get_supported_config(avctx, codec, config, flags, out, out_num);

    variant = s ? ff_hap_choose_variant(avctx, s->format, s->profile, 0) : HAP_PROFILE_HAP;
    *out    = ff_hap_input_formats(variant < 0 ? HAP_PROFILE_HAP : variant, out_num);
    return 0;
}

static int check_frame(AVCodecContext *avctx, const AVFrame *frame)
{
    const HapEncContext *s = avctx->priv_data;
    const char *name       = av_get_pix_fmt_name(frame->format);

    if (ff_hap_input_frame_format(&s->input, frame) != AV_PIX_FMT_NONE)
        return ff_check_frame_size(avctx, frame);
    av_log(avctx, AV_LOG_ERROR, "%s cannot be made from the pixel format %s.\n",
           ff_hap_profiles[avctx->profile].name, name ? name : "of this frame");
    return AVERROR(EINVAL);
}

/** @param next the frame that follows, or NULL if it is not known */
static int encode_frame(AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame, const AVFrame *next)
{
    HapEncContext *s = avctx->priv_data;
    const AVRational duration = ff_hap_frame_duration(avctx, s->previous_pts, frame, next);
    int ret;

    s->previous_pts = frame->pts;
    ff_hap_input_set_frame(&s->input, frame);
    if ((ret = ff_hap_textures_encode(&s->encoder, avctx)) < 0)
        return ret;
    ff_hap_advise_on_frame(&s->advice, avctx, &s->input, atomic_load(&s->encoder.lost_alpha));

    if ((ret = ff_hap_output_packet(&s->output, avctx, pkt, duration)) < 0)
        return ret;
    pkt->pts      = frame->pts;
    pkt->duration = frame->duration;
    return ff_encode_reordered_opaque(avctx, pkt, frame);
}

static int hap_encode(AVCodecContext *avctx, AVPacket *pkt, const AVFrame *frame, int *got_packet)
{
    HapEncContext *s = avctx->priv_data;
    int ret = frame ? check_frame(avctx, frame) : 0;

    if (ret < 0)
        return ret;
    if (!s->delayed) {
        *got_packet = !!frame;
        return frame ? encode_frame(avctx, pkt, frame, NULL) : 0;
    }

    *got_packet = !!s->delayed->buf[0];
    if (*got_packet)
        ret = encode_frame(avctx, pkt, s->delayed, frame);
    av_frame_unref(s->delayed);
    return ret >= 0 && frame ? av_frame_ref(s->delayed, frame) : ret;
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
    if (s->is_signed && avctx->profile != HAP_PROFILE_HDR)
        av_log(avctx, AV_LOG_WARNING, "The option signed has no effect: it is for hap_hdr.\n");
    ff_hap_advise_on_options(avctx);
    return 0;
}

/* Containers take these from the context, and the stream is RGB whatever comes in. */
static av_cold void describe_output(AVCodecContext *avctx)
{
    avctx->codec_tag             = ff_hap_variants[avctx->profile].tag;
    avctx->bits_per_coded_sample = ff_hap_variants[avctx->profile].depth;
    if (avctx->profile != HAP_PROFILE_HDR)
        avctx->bits_per_raw_sample = FFMIN(avctx->bits_per_raw_sample, 8);
    if (avctx->pix_fmt != AV_PIX_FMT_RGBA &&
        avctx->profile != HAP_PROFILE_ALPHA_ONLY && avctx->profile != HAP_PROFILE_HDR) {
        avctx->colorspace             = AVCOL_SPC_RGB;
        avctx->color_range            = AVCOL_RANGE_JPEG;
        avctx->chroma_sample_location = AVCHROMA_LOC_UNSPECIFIED;
    }
}

static av_cold int hap_encode_init(AVCodecContext *avctx)
{
    HapEncContext *s = avctx->priv_data;
    int nb_chunks, ret;

    ret = ff_hap_choose_variant(avctx, s->format, s->profile, 1);
    if (ret < 0) {
        av_log(avctx, AV_LOG_ERROR, "There is no Hap format %d.\n", s->format);
        return ret;
    }
    avctx->profile = ret;

    ret = check_options(avctx);
    if (ret < 0)
        return ret;

    ff_hap_input_init(&s->input, avctx, avctx->profile);
    describe_output(avctx);
    ret = ff_hap_textures_init(&s->encoder, &s->input, s->preset, s->is_signed, s->reuse_blocks);
    if (ret < 0)
        return ret;

    s->previous_pts = AV_NOPTS_VALUE;
    if (s->size.rate_limit && ff_hap_duration_needs_next_frame(avctx) && !(avctx->flags & AV_CODEC_FLAG_LOW_DELAY)) {
        avctx->delay = 1;
        if (!(s->delayed = av_frame_alloc()))
            return AVERROR(ENOMEM);
    }

    nb_chunks = choose_chunks(avctx, ff_hap_blocks(avctx->width) * ff_hap_blocks(avctx->height));
    return ff_hap_output_init(&s->output, avctx, &s->encoder, nb_chunks,
                              s->compressor == COMPRESSOR_SNAPPY, &s->size);
}

static av_cold int hap_encode_close(AVCodecContext *avctx)
{
    HapEncContext *s = avctx->priv_data;

    av_frame_free(&s->delayed);
    ff_hap_textures_uninit(&s->encoder);
    ff_hap_output_uninit(&s->output, avctx);
    return 0;
}

#define OFFSET(x) offsetof(HapEncContext, x)
#define FLAGS (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_ENCODING_PARAM)
#define VALUE(option, name, value, help) \
    { name, help, 0, AV_OPT_TYPE_CONST, { .i64 = (value) }, 0, 0, FLAGS, .unit = (option) }

static const AVOption hap_options[] = {
    { "format", "the variant of Hap", OFFSET(format), AV_OPT_TYPE_INT,
      { .i64 = HAP_FORMAT_AUTO }, HAP_FORMAT_AUTO, HAP_TEXTURE_YCOCG, FLAGS, .unit = "format" },
    VALUE("format", "auto",           HAP_FORMAT_AUTO,    "what the profile or the tag names, else hap"),
    VALUE("format", "hap",            HAP_TEXTURE_BC1,    "Hap: the smallest (BC1)"),
    VALUE("format", "hap_alpha",      HAP_TEXTURE_BC3,    "Hap Alpha: Hap with alpha (BC3)"),
    VALUE("format", "hap_q",          HAP_TEXTURE_YCOCG,  "Hap Q: a better picture (scaled YCoCg in BC3)"),
    VALUE("format", "hap_q_alpha",    HAP_FORMAT_Q_ALPHA, "Hap Q Alpha: Hap Q with alpha (and BC4)"),
    VALUE("format", "hap_alpha_only", HAP_TEXTURE_BC4,    "Hap Alpha-Only: the alpha, or a gray picture (BC4)"),
    VALUE("format", "hap_r",          HAP_TEXTURE_BC7,    "Hap R: the best picture, with alpha (BC7)"),
    VALUE("format", "hap_hdr",        HAP_FORMAT_HDR,     "Hap HDR: floating-point colour (BC6H)"),

    { "profile", "the variant by name, tag or profile number, unless format is set", OFFSET(profile),
      AV_OPT_TYPE_STRING, { .str = NULL }, 0, 0, FLAGS },

    { "preset", "how long to search for each block", OFFSET(preset), AV_OPT_TYPE_INT,
      { .i64 = TEXTURE_PRESET_NORMAL }, 0, TEXTURE_NB_PRESETS - 1, FLAGS, .unit = "preset" },
    VALUE("preset", "ultrafast", TEXTURE_PRESET_ULTRAFAST, "for live recording of large pictures"),
    VALUE("preset", "fast",      TEXTURE_PRESET_FAST,      "for previews and live recording"),
    VALUE("preset", "normal",    TEXTURE_PRESET_NORMAL,    "for most work"),
    VALUE("preset", "best",      TEXTURE_PRESET_BEST,      "slightly better and much slower"),
    /* Command lines carry these over from x264, and stock FFmpeg lets them pass. */
    VALUE("preset", "superfast", TEXTURE_PRESET_FAST,      "same as fast"),
    VALUE("preset", "veryfast",  TEXTURE_PRESET_FAST,      "same as fast"),
    VALUE("preset", "faster",    TEXTURE_PRESET_FAST,      "same as fast"),
    VALUE("preset", "medium",    TEXTURE_PRESET_NORMAL,    "same as normal"),
    VALUE("preset", "slow",      TEXTURE_PRESET_NORMAL,    "same as normal"),
    VALUE("preset", "slower",    TEXTURE_PRESET_BEST,      "same as best"),
    VALUE("preset", "veryslow",  TEXTURE_PRESET_BEST,      "same as best"),
    VALUE("preset", "placebo",   TEXTURE_PRESET_BEST,      "same as best"),

    { "chunks", "the parts of a texture, which a player can decompress in parallel", OFFSET(chunks),
      AV_OPT_TYPE_INT, { .i64 = 1 }, CHUNKS_AUTO, HAP_MAX_WRITTEN_CHUNKS, FLAGS, .unit = "chunks" },
    VALUE("chunks", "auto", CHUNKS_AUTO, "one for each megapixel"),

    { "compressor", "the lossless stage after texture compression", OFFSET(compressor), AV_OPT_TYPE_INT,
      { .i64 = COMPRESSOR_SNAPPY }, COMPRESSOR_NONE, COMPRESSOR_SNAPPY, FLAGS, .unit = "compressor" },
    VALUE("compressor", "none",   COMPRESSOR_NONE,   "store the textures"),
    VALUE("compressor", "snappy", COMPRESSOR_SNAPPY, "Snappy, for each chunk that it shrinks"),

    { "shrink", "trade quality for a smaller file; 0 is off, and 40 is hard to see", OFFSET(size.shrink),
      AV_OPT_TYPE_INT, { .i64 = 0 }, 0, 100, FLAGS },
    { "rate_limit", "shrink the frames that exceed this many bits per second; 0 is off", OFFSET(size.rate_limit),
      AV_OPT_TYPE_INT64, { .i64 = 0 }, 0, INT64_MAX, FLAGS },

    { "signed", "keep negative values in hap_hdr, at the cost of a bit of precision", OFFSET(is_signed),
      AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1, FLAGS },

    { "reuse_blocks", "encode only the blocks that change, which gives the same bytes", OFFSET(reuse_blocks),
      AV_OPT_TYPE_BOOL, { .i64 = 1 }, 0, 1, FLAGS },

    { "check_chroma", "has no effect", OFFSET(check_chroma), AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1, FLAGS },
    { NULL },
};

/* So that any bit rate is one that the user gave. */
static const FFCodecDefault hap_defaults[] = {
    { "b", "0" },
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
    .p.capabilities       = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_SLICE_THREADS | AV_CODEC_CAP_DELAY |
                            AV_CODEC_CAP_ENCODER_REORDERED_OPAQUE | AV_CODEC_CAP_CONVERTS_TO_RGB,
    .p.priv_class         = &hap_encoder_class,
    .p.profiles           = NULL_IF_CONFIG_SMALL(ff_hap_profiles),
    .defaults             = hap_defaults,
    .get_supported_config = hap_get_supported_config,
    .priv_data_size       = sizeof(HapEncContext),
    .init                 = hap_encode_init,
    FF_CODEC_ENCODE_CB(hap_encode),
    .close                = hap_encode_close,
    .caps_internal        = FF_CODEC_CAP_INIT_CLEANUP,
};
