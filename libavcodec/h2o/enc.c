/*
 * Access Software H2O video encoder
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

/**
 * @file
 * Huffman tables are large, and a frame can reuse one only if it has a code for each of the frame's
 * values. So frames are held back in a group for as long as one shared table makes them smaller.
 */

#include <string.h>

#include "libavutil/imgutils.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/encode.h"
#include "libavcodec/frame_check.h"
#include "libavcodec/mathops.h"
#include "libavcodec/quintet_compat.h"

#include "plan.h"
#include "quantize.h"
#include "write.h"

#define MAX_LOOKAHEAD     64
#define MAX_GROUP_SYMBOLS (1 << 23)
#define MAX_GROUP_SECONDS 4
#define BIT               (1 << 16)

/* WinTex may also decode the padding of the last word, as up to 32 more values. */
#define WINTEX_MAX_SYMBOLS (H2O_WINTEX_VIDEO_BYTES / 2 - 32)
/* A picture of this many pixels fits even if it is noise. */
#define WINTEX_SAFE_PIXELS (1280 * 720)

typedef struct WaitingFrame {
    AVPacket *props;
    int is_start;
    uint16_t *symbols;
    int nb_symbols;
    uint8_t palette[H2O_MAX_PALETTE_SIZE];
    int palette_size;
} WaitingFrame;

typedef struct H2OEncContext {
    const AVClass *class;
    int lookahead;
    int error;

    AVFrame *frame;
    H2OQuantizer *quantizer;
    H2OPlane picture;
    uint8_t *previous;
    uint32_t palette[AVPALETTE_COUNT];
    int has_started, frames_since_key;
    int has_warned_of_palette, has_warned_of_size;
    H2OPlan plan;
    H2OHistogram histogram; ///< of the latest frame

    /* The first nb_closed frames have their codes, and the others form the open group. */
    WaitingFrame waiting[MAX_LOOKAHEAD + 1];
    int nb_waiting, nb_closed, nb_sent;
    H2OHistogram group;
    int64_t group_symbols;

    H2OCodeBook books[2], *book, *spare_book;
    int book_is_unsent;
    H2OBuffer blocks;
} H2OEncContext;

static av_cold int check_size(AVCodecContext *avctx)
{
    const int width = avctx->width, height = avctx->height;

    if (!h2o_valid_size(width, height)) {
        av_log(avctx, AV_LOG_ERROR, "%dx%d is larger than %dx%d. Add -vf scale=%s\n", width, height,
               H2O_MAX_DIMENSION, H2O_MAX_DIMENSION, width >= height ? "4096:-4" : "-4:4096");
        return AVERROR(EINVAL);
    }
    if (width % H2O_BLOCK_SIZE || height % H2O_BLOCK_SIZE) {
        av_log(avctx, AV_LOG_ERROR, "The width and height must be a multiple of 4, and %dx%d is not. "
               "Add -vf scale=%d:%d, or pad or crop the picture\n",
               width, height, FFALIGN(width, H2O_BLOCK_SIZE), FFALIGN(height, H2O_BLOCK_SIZE));
        return AVERROR(EINVAL);
    }
    return 0;
}

static av_cold int h2o_encode_init(AVCodecContext *avctx)
{
    H2OEncContext *s = avctx->priv_data;
    const int width = avctx->width, height = avctx->height;
    const int ret = check_size(avctx);

    if (ret < 0)
        return ret;
    s->book       = &s->books[0];
    s->spare_book = &s->books[1];
    s->picture    = (H2OPlane) { av_calloc(width, height), width, width, height };
    s->previous   = av_calloc(width, height);
    s->frame      = av_frame_alloc();
    if (!s->picture.data || !s->previous || !s->frame)
        return AVERROR(ENOMEM);
    if (avctx->pix_fmt != AV_PIX_FMT_PAL8 && !(s->quantizer = ff_h2o_quantizer_alloc()))
        return AVERROR(ENOMEM);
    return 0;
}

static void load_pal8(AVCodecContext *avctx, uint32_t *palette, const AVFrame *frame)
{
    H2OEncContext *s = avctx->priv_data;
    const uint32_t *source = (const uint32_t *)frame->data[1];
    const int nb_pixels = s->picture.width * s->picture.height;

    av_image_copy_plane(s->picture.data, s->picture.stride, frame->data[0], frame->linesize[0],
                        s->picture.width, s->picture.height);
    for (int i = 0; i < AVPALETTE_COUNT; i++) {
        palette[i] = 0xFF;
        for (int shift = 16; shift >= 0; shift -= 8)
            palette[i] = palette[i] << 8 | h2o_widen_colour(h2o_narrow_colour(source[i] >> shift & 0xFF));

        if (palette[i] != source[i] && !s->has_warned_of_palette && memchr(s->picture.data, i, nb_pixels)) {
            av_log(avctx, AV_LOG_WARNING, "Palette entries lose bits, as the format has 6 for each colour "
                   "and no alpha: entry %d becomes %08X in place of %08X\n", i, palette[i], source[i]);
            s->has_warned_of_palette = 1;
        }
    }
}

static void check_wintex_limit(AVCodecContext *avctx, int nb_symbols)
{
    H2OEncContext *s = avctx->priv_data;
    int width, height;

    if (nb_symbols <= WINTEX_MAX_SYMBOLS || s->has_warned_of_size)
        return;
    width  = ff_sqrt(av_rescale(WINTEX_SAFE_PIXELS, avctx->width, avctx->height)) / H2O_BLOCK_SIZE * H2O_BLOCK_SIZE;
    height = width * avctx->height / avctx->width / H2O_BLOCK_SIZE * H2O_BLOCK_SIZE;
    av_log(avctx, AV_LOG_WARNING, "WinTex cannot play this file: a frame decodes to %d bytes, and it holds %d. "
           "A picture of %dx%d would fit: add -vf scale=%d:%d\n",
           2 * nb_symbols, H2O_WINTEX_VIDEO_BYTES, width, height, width, height);
    s->has_warned_of_size = 1;
}

static int is_key_due(const AVCodecContext *avctx, const AVFrame *frame)
{
    const H2OEncContext *s = avctx->priv_data;

    return frame->pict_type == AV_PICTURE_TYPE_I ||
           (avctx->gop_size >= 0 && s->frames_since_key >= avctx->gop_size);
}

static int analyse_frame(AVCodecContext *avctx, WaitingFrame *w, const AVFrame *frame)
{
    H2OEncContext *s = avctx->priv_data;
    const int is_key = s->has_started && is_key_due(avctx, frame);
    uint32_t palette[AVPALETTE_COUNT];
    H2OPayload update;
    int ret;

    FFSWAP(uint8_t *, s->picture.data, s->previous);
    if (s->quantizer)
        ff_h2o_quantize(s->quantizer, &s->picture, palette, frame);
    else
        load_pal8(avctx, palette, frame);

    update = is_key ? ff_h2o_write_key_palette(w->palette, palette)
                    : ff_h2o_write_palette(w->palette, palette, s->has_started ? s->palette : NULL);
    w->palette_size = update.data ? update.size : 0;
    memcpy(s->palette, palette, sizeof(palette));

    if ((ret = ff_h2o_plan_blocks(&s->plan, &s->picture, is_key ? NULL : s->previous, 1)) < 0)
        return ret;
    w->nb_symbols = s->plan.nb_symbols;
    check_wintex_limit(avctx, w->nb_symbols);
    if (w->nb_symbols && !(w->symbols = av_memdup(s->plan.symbols, w->nb_symbols * sizeof(*w->symbols))))
        return AVERROR(ENOMEM);

    if (!(w->props = av_packet_alloc()))
        return AVERROR(ENOMEM);
    w->is_start         = !s->has_started;
    w->props->pts       = w->props->dts = frame->pts;
    w->props->duration  = frame->duration;
    w->props->flags     = is_key || w->is_start ? AV_PKT_FLAG_KEY : 0;
    s->frames_since_key = is_key ? 1 : s->frames_since_key + (avctx->gop_size >= 0);
    s->has_started      = 1;
    return ff_encode_reordered_opaque(avctx, w->props, frame);
}

/* In units of 1 / BIT, to within a hundredth. Integers keep the output the same on every CPU. */
static int64_t fixed_log2(uint32_t value)
{
    const int whole = av_log2(value);
    const int64_t fraction = ((int64_t)value * BIT >> whole) - BIT;

    return whole * BIT + fraction + fraction * (BIT - fraction) * 11 / (32 * BIT);
}

/* What the symbols of one or two histograms would take with codes of their own, in bits. */
static int64_t estimate_bits(const H2OHistogram *a, const H2OHistogram *b, int64_t nb_symbols)
{
    const int64_t total_log = fixed_log2(nb_symbols);
    int64_t sum = 0;

    for (int value = 0; value < H2O_NB_VALUES; value++) {
        const int64_t count = a->counts[value] + (b ? b->counts[value] : 0);

        if (count)
            sum += count * FFMAX(total_log - fixed_log2(count), BIT) + 16 * BIT;
    }
    return sum / BIT + 8 * (H2O_SIZE_FIELD + H2O_MAX_CODE_LENGTH / 2);
}

static int gains_from_group(const H2OEncContext *s, int nb_symbols)
{
    return !nb_symbols || !s->group_symbols ||
           estimate_bits(&s->group, &s->histogram, s->group_symbols + nb_symbols) <=
           estimate_bits(&s->group, NULL, s->group_symbols) + estimate_bits(&s->histogram, NULL, nb_symbols);
}

/* Gives the first frames their codes: new ones, unless those in force are as good. */
static int close_group(H2OEncContext *s, int nb_frames)
{
    int64_t new_bits;
    int ret;

    s->nb_closed = nb_frames;
    if (!s->group_symbols)
        return 0;
    if ((ret = ff_h2o_build_book(s->spare_book, &s->group)) < 0)
        return ret;

    new_bits = ff_h2o_coded_bits(s->spare_book, &s->group) +
               8 * (H2O_SIZE_FIELD + s->spare_book->definitions_size);
    if (s->waiting[0].props->flags & AV_PKT_FLAG_KEY || new_bits < ff_h2o_coded_bits(s->book, &s->group)) {
        FFSWAP(H2OCodeBook *, s->book, s->spare_book);
        s->book_is_unsent = 1;
    }
    memset(&s->group, 0, sizeof(s->group));
    s->group_symbols = 0;
    return 0;
}

static int add_frame(AVCodecContext *avctx, AVFrame *frame)
{
    H2OEncContext *s = avctx->priv_data;
    WaitingFrame *w = &s->waiting[s->nb_waiting];
    int ret;

    if ((ret = ff_check_video_frame(avctx, frame)) < 0)
        return ret;
    frame->format = avctx->pix_fmt; // The quantiser goes by it, and a program may have left it unset.
    if ((ret = analyse_frame(avctx, w, frame)) < 0)
        return ret;

    if (w->nb_symbols)
        ff_h2o_count_symbols(&s->histogram, w->symbols, w->nb_symbols);
    if ((w->props->flags & AV_PKT_FLAG_KEY || !gains_from_group(s, w->nb_symbols)) &&
        (ret = close_group(s, s->nb_waiting)) < 0)
        return ret;

    for (int i = 0; i < w->nb_symbols; i++)
        s->group.counts[w->symbols[i]]++;
    s->group_symbols += w->nb_symbols;
    s->nb_waiting++;
    return 0;
}

static int is_group_full(const AVCodecContext *avctx)
{
    const H2OEncContext *s = avctx->priv_data;
    int64_t span;

    if (!s->nb_waiting)
        return 0;
    span = av_sat_sub64(s->waiting[s->nb_waiting - 1].props->pts, s->waiting[0].props->pts);
    /* Frames without symbols have no codes to wait for. */
    if (!s->group_symbols)
        return 1;
    return s->nb_waiting >= s->lookahead || s->group_symbols > MAX_GROUP_SYMBOLS ||
           av_compare_ts(span, avctx->time_base, MAX_GROUP_SECONDS, (AVRational) { 1, 1 }) >= 0;
}

static int write_packet(AVCodecContext *avctx, AVPacket *pkt, const WaitingFrame *w)
{
    H2OEncContext *s = avctx->priv_data;
    H2OPacket packet = { .is_start = w->is_start };
    int ret;

    if (w->palette_size)
        packet.payloads[H2O_PALETTE] = (H2OPayload) { w->palette, w->palette_size };
    if (w->nb_symbols) {
        if (s->book_is_unsent)
            packet.payloads[H2O_CODES] = (H2OPayload) { s->book->definitions, s->book->definitions_size };
        s->book_is_unsent = 0;
        ret = ff_h2o_write_blocks(&packet.payloads[H2O_BLOCKS], &s->blocks, s->book, w->symbols, w->nb_symbols);
        if (ret < 0)
            return ret;
    }

    if ((ret = ff_get_encode_buffer(avctx, pkt, ff_h2o_packet_size(&packet), 0)) < 0)
        return ret;
    ff_h2o_join_packet(pkt->data, &packet);
    return av_packet_copy_props(pkt, w->props);
}

static void free_frame(WaitingFrame *w)
{
    av_packet_free(&w->props);
    av_freep(&w->symbols);
}

static int send_closed_frame(AVCodecContext *avctx, AVPacket *pkt)
{
    H2OEncContext *s = avctx->priv_data;
    const int ret = write_packet(avctx, pkt, &s->waiting[s->nb_sent]);

    free_frame(&s->waiting[s->nb_sent++]);
    if (s->nb_sent == s->nb_closed) {
        /* At most the frame that closed the group is left. */
        FFSWAP(WaitingFrame, s->waiting[0], s->waiting[s->nb_closed]);
        s->nb_waiting -= s->nb_closed;
        s->nb_sent = s->nb_closed = 0;
    }
    return ret;
}

static int h2o_receive_packet(AVCodecContext *avctx, AVPacket *pkt)
{
    H2OEncContext *s = avctx->priv_data;

    /* Every frame builds on the last, so a failure is final. */
    while (!s->error && !s->nb_closed) {
        const int ret = is_group_full(avctx) ? AVERROR_EOF : ff_encode_get_frame(avctx, s->frame);

        if (ret == AVERROR_EOF && s->nb_waiting)
            s->error = close_group(s, s->nb_waiting);
        else if (ret < 0)
            return ret;
        else
            s->error = add_frame(avctx, s->frame);
        av_frame_unref(s->frame);
    }
    if (!s->error)
        s->error = send_closed_frame(avctx, pkt);
    return s->error;
}

static av_cold int h2o_encode_close(AVCodecContext *avctx)
{
    H2OEncContext *s = avctx->priv_data;

    for (int i = 0; i < FF_ARRAY_ELEMS(s->waiting); i++)
        free_frame(&s->waiting[i]);
    av_frame_free(&s->frame);
    av_freep(&s->quantizer);
    av_freep(&s->picture.data);
    av_freep(&s->previous);
    av_freep(&s->plan.modes);
    av_freep(&s->plan.symbols);
    av_freep(&s->blocks.data);
    return 0;
}

static const AVOption h2o_options[] = {
    { "lookahead", "most frames to hold back so that they can share Huffman codes",
        offsetof(H2OEncContext, lookahead), AV_OPT_TYPE_INT, { .i64 = 32 }, 1, MAX_LOOKAHEAD,
        AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_ENCODING_PARAM },
    { NULL },
};

static const AVClass h2o_encoder_class = {
    .class_name = "H2O encoder",
    .item_name  = av_default_item_name,
    .option     = h2o_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

static const FFCodecDefault h2o_defaults[] = {
    { "b", "0" },
    { "g", "250" },
    { NULL },
};

const FFCodec ff_h2o_encoder = {
    .p.name         = "h2o",
    CODEC_LONG_NAME("Access Software H2O video"),
    .p.type         = AVMEDIA_TYPE_VIDEO,
    .p.id           = AV_CODEC_ID_H2O,
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_DELAY | AV_CODEC_CAP_ENCODER_REORDERED_OPAQUE,
    .p.priv_class   = &h2o_encoder_class,
    .priv_data_size = sizeof(H2OEncContext),
    .defaults       = h2o_defaults,
    .init           = h2o_encode_init,
    FF_CODEC_RECEIVE_PACKET_CB(h2o_receive_packet),
    .close          = h2o_encode_close,
    CODEC_PIXFMTS(AV_PIX_FMT_RGB24, AV_PIX_FMT_GRAY8, AV_PIX_FMT_PAL8),
    .caps_internal  = FF_CODEC_CAP_INIT_CLEANUP,
};
