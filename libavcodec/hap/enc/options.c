/*
 * Hap encoder: its options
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

#include <stdio.h>
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/avutil.h"
#include "libavutil/log.h"
#include "libavutil/opt.h"
#include "libavutil/pixdesc.h"

#include "libavcodec/hap/section.h"
#include "libavcodec/hap/write.h"
#include "libavcodec/texture/enc/dsp.h"
#include "options.h"

#define FORMAT_AUTO 0

/* The compressor option takes numbers as well as names. They are the high nibbles of a frame's type. */
#define COMPRESSOR_NONE   (HAP_PACKING_STORED << 4)
#define COMPRESSOR_SNAPPY (HAP_PACKING_SNAPPY << 4)

#define CHUNKS_AUTO       0
#define AUTO_CHUNK_PIXELS (1 << 20)

#define OFFSET(x) offsetof(HapEncOptions, x)
#define FLAGS (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_ENCODING_PARAM)
#define VALUE(option, name, value, help) \
    { name, help, 0, AV_OPT_TYPE_CONST, { .i64 = (value) }, 0, 0, FLAGS, .unit = (option) }
#define FORMAT_VALUE(id, name, option_name, value, help, ...) VALUE("format", option_name, value, name ": " help),

static const AVOption hap_options[] = {
    { "format", "the variant of Hap", OFFSET(format), AV_OPT_TYPE_INT,
      { .i64 = FORMAT_AUTO }, FORMAT_AUTO, UINT8_MAX, FLAGS, .unit = "format" },
    VALUE("format", "auto", FORMAT_AUTO, "what the profile or the tag names, else hap"),
    HAP_VARIANTS(FORMAT_VALUE)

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

    { "shrink", "trade quality for a smaller file; 0 is off, and 40 is hard to see", OFFSET(shrink),
      AV_OPT_TYPE_INT, { .i64 = 0 }, 0, 100, FLAGS },
    { "rate_limit", "shrink the frames that exceed this many bits per second; 0 is off", OFFSET(rate_limit),
      AV_OPT_TYPE_INT64, { .i64 = 0 }, 0, INT64_MAX, FLAGS },

    { "signed", "keep negative values in hap_hdr, at the cost of a bit of precision", OFFSET(is_signed),
      AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1, FLAGS },

    { "reuse_blocks", "encode only the blocks that change, which gives the same bytes", OFFSET(reuse_blocks),
      AV_OPT_TYPE_BOOL, { .i64 = 1 }, 0, 1, FLAGS },

    { "check_chroma", "has no effect", OFFSET(check_chroma), AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1, FLAGS },
    { NULL },
};

const AVClass ff_hap_encoder_class = {
    .class_name = "Hap encoder",
    .item_name  = av_default_item_name,
    .option     = hap_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

/** Case and separators do not count, so that ffprobe's "Hap Q" is hap_q. */
static av_cold int is_same_name(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, " _-");
        b += strspn(b, " _-");
        if (!*a || av_tolower(*a) != av_tolower(*b))
            return !*a && !*b;
    }
}

/** @param text a variant's name, tag or profile number */
static av_cold const HapVariant *find_named_variant(const char *text)
{
    for (const HapVariant *variant = ff_hap_variants; variant < ff_hap_variants + HAP_NB_PROFILES; variant++) {
        char number[16];

        snprintf(number, sizeof(number), "%d", variant->profile);
        if (!strcmp(text, number) || is_same_name(text, variant->option_name) ||
            is_same_name(text, av_fourcc2str(variant->tag)))
            return variant;
    }
    return NULL;
}

/** A program that copies another stream's parameters may name Hap HDR and still send 8-bit pixels. */
static av_cold int suits_pixels(const AVCodecContext *avctx, const HapVariant *variant)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(avctx->pix_fmt);

    return !variant->is_float || !desc || desc->flags & AV_PIX_FMT_FLAG_FLOAT;
}

/**
 * @param chosen what an option of higher priority has asked for, or NULL
 * @return the variant that holds after this option
 */
static av_cold const HapVariant *apply_option(const AVCodecContext *avctx, const HapVariant *chosen,
                                              const char *option, const char *text, int log_level)
{
    const HapVariant *asked = find_named_variant(text);
    void *log_ctx           = (void *)avctx;

    if (!asked)
        av_log(log_ctx, log_level, "Ignoring the %s '%s', which is no Hap variant. "
               "ffmpeg -h encoder=hap lists them under -format.\n", option, text);
    else if (chosen && chosen != asked)
        av_log(log_ctx, log_level, "Ignoring the %s '%s': writing %s, as another option asks.\n",
               option, text, chosen->option_name);
    else if (!suits_pixels(avctx, asked))
        av_log(log_ctx, log_level, "Ignoring the %s '%s', which needs floating-point pixels.\n", option, text);
    else
        return asked;
    return chosen;
}

av_cold const HapVariant *ff_hap_choose_variant(const AVCodecContext *avctx, const HapEncOptions *options,
                                                int log_level)
{
    const HapVariant *chosen = NULL;
    const char *profile      = options->profile;
    char number[16];

    for (int i = 0; i < HAP_NB_PROFILES; i++)
        if (options->format == ff_hap_variants[i].option_value)
            chosen = &ff_hap_variants[i];
    if (!chosen && options->format != FORMAT_AUTO)
        return NULL;

    if (!profile && avctx->profile != AV_PROFILE_UNKNOWN) {
        snprintf(number, sizeof(number), "%d", avctx->profile);
        profile = number;
    }
    if (profile)
        chosen = apply_option(avctx, chosen, "profile", profile, log_level);
    if (avctx->codec_tag)
        chosen = apply_option(avctx, chosen, "tag", av_fourcc2str(avctx->codec_tag), log_level);
    return chosen ? chosen : &ff_hap_variants[HAP_PROFILE_HAP];
}

static av_cold int choose_chunks(AVCodecContext *avctx, const HapEncOptions *options)
{
    const int nb_blocks   = ff_hap_blocks(avctx->width) * ff_hap_blocks(avctx->height);
    const int auto_blocks = AUTO_CHUNK_PIXELS / (HAP_BLOCK_DIM * HAP_BLOCK_DIM);

    if (options->chunks > nb_blocks) {
        av_log(avctx, AV_LOG_INFO, "%d chunks requested but %d used: one for each block.\n",
               options->chunks, nb_blocks);
        return nb_blocks;
    }
    if (options->chunks != CHUNKS_AUTO)
        return options->chunks;
    /* Chunks let a player share out decompression, and stored frames need none. */
    if (options->compressor == COMPRESSOR_NONE)
        return 1;
    return FFMIN((nb_blocks + auto_blocks - 1) / auto_blocks, HAP_MAX_WRITTEN_CHUNKS);
}

av_cold int ff_hap_resolve_options(AVCodecContext *avctx, HapEncOptions *options)
{
    options->variant = ff_hap_choose_variant(avctx, options, AV_LOG_WARNING);
    if (!options->variant) {
        av_log(avctx, AV_LOG_ERROR, "There is no Hap format %d.\n", options->format);
        return AVERROR(EINVAL);
    }
    if (options->compressor != COMPRESSOR_NONE && options->compressor != COMPRESSOR_SNAPPY) {
        av_log(avctx, AV_LOG_ERROR, "There is no compressor %d: use none or snappy.\n", options->compressor);
        return AVERROR(EINVAL);
    }
    if (options->is_signed && !options->variant->is_float)
        av_log(avctx, AV_LOG_WARNING, "The option signed has no effect: it is for hap_hdr.\n");
    options->uses_snappy = options->compressor == COMPRESSOR_SNAPPY;
    options->nb_chunks   = choose_chunks(avctx, options);
    return 0;
}
