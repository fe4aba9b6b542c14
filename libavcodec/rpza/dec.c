/*
 * Apple Video (RPZA) decoder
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

#include "libavutil/frame.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/log.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/decode.h"
#include "libavcodec/huge_pages.h"

#include "bitstream.h"
#include "dsp.h"

/* The previous picture is copied in bands that are still in the cache when they are painted. */
#define BAND_BLOCKS 512

typedef struct RPZAContext {
    RPZADSPContext dsp;
    AVFrame *picture;
    AVFrame *previous;          ///< the last picture, while the next is painted in a new buffer
    int header_warned;
} RPZAContext;

/** The progress of one packet. */
typedef struct Painter {
    const RPZADSPContext *dsp;
    AVFrame *picture;
    const AVFrame *background;  ///< what skipped blocks show: a frame, this one, or NULL for black
    int columns, rows;

    RPZACursor cursor;
    RPZARun run;                ///< the blocks of the last opcode that are not painted yet
    int row;
    int background_rows;        ///< above this row, blocks not painted yet hold the background
} Painter;

static uint8_t *line_of(const AVFrame *frame, int y)
{
    return frame->data[0] + (ptrdiff_t)y * frame->linesize[0];
}

static int current_column(const Painter *p)
{
    return p->columns - (p->cursor.dst_end - p->cursor.dst) / RPZA_BLOCK_BYTES;
}

/**
 * Lay the background from the cursor to the end of a row. A long copy that is
 * partly painted over costs much less than a short one for each skip, and
 * a picture without skips is not copied at all.
 */
static void lay_background(Painter *p, int end_row)
{
    const size_t width = (size_t)p->columns * RPZA_BLOCK_BYTES;
    const int first    = FFMAX(p->row, p->background_rows) * RPZA_BLOCK_SIDE;

    p->background_rows = p->background == p->picture ? p->rows : FFMIN(end_row, p->rows);
    if (p->background == p->picture)
        return;

    for (int y = first; y < p->background_rows * RPZA_BLOCK_SIDE; y++) {
        size_t x = y / RPZA_BLOCK_SIDE == p->row ? (size_t)current_column(p) * RPZA_BLOCK_BYTES : 0;

        if (p->background)
            memcpy(line_of(p->picture, y) + x, line_of(p->background, y) + x, width - x);
        else
            memset(line_of(p->picture, y) + x, 0, width - x);
    }
}

/** Paint a run that the kernel stopped at, up to the end of the row. @return whether the packet had more blocks */
static int paint_one_run(Painter *p)
{
    RPZACursor *c    = &p->cursor;
    const int column = current_column(p);
    int blocks;

    if (!p->run.blocks) {
        p->run = rpza_parse_run(c->src, c->src_end, (int64_t)(p->rows - p->row) * p->columns - column);
        if (!p->run.blocks)
            return 0;
        c->src = p->run.next;
    }
    if (p->run.type == RPZA_RUN_SKIP && p->row >= p->background_rows)
        lay_background(p, p->row + 1 + BAND_BLOCKS / p->columns);

    blocks = FFMIN(p->run.blocks, p->columns - column);
    ff_rpza_paint_run(c->dst, p->picture->linesize[0], &p->run, blocks);
    c->dst += blocks * RPZA_BLOCK_BYTES;
    return 1;
}

/** Every block gets its pixels, however early the packet ends. */
static void paint_picture(Painter *p)
{
    RPZACursor *c = &p->cursor;

    for (p->row = 0; p->row < p->rows; p->row++) {
        c->dst     = line_of(p->picture, p->row * RPZA_BLOCK_SIDE);
        c->dst_end = c->dst + (ptrdiff_t)p->columns * RPZA_BLOCK_BYTES;

        while (c->dst < c->dst_end) {
            if (!p->run.blocks)
                p->dsp->paint_row(c, p->picture->linesize[0], p->row < p->background_rows);
            if (c->dst < c->dst_end && !paint_one_run(p)) {
                lay_background(p, p->rows);
                return;
            }
        }
    }
}

static int only_skips(const uint8_t *src, const uint8_t *end)
{
    RPZARun run = { .next = src };

    do
        run = rpza_parse_run(run.next, end, RPZA_MAX_RUN);
    while (run.type == RPZA_RUN_SKIP);
    return run.type == RPZA_RUN_END;
}

/** Tell a picture that ends early, or is padded, from one that is damaged. */
static int check_ending(AVCodecContext *avctx, const Painter *p, const AVPacket *pkt)
{
    const int offset = p->cursor.src - pkt->data;
    const char *fault;

    if (pkt->size < RPZA_HEADER_SIZE) {
        av_log(avctx, AV_LOG_ERROR, "Frame cut short at byte %d, in its header\n", pkt->size);
        return AVERROR_INVALIDDATA;
    }

    if (p->row == p->rows) {
        if (offset == rpza_declared_size(pkt->data, pkt->size) || only_skips(p->cursor.src, p->cursor.src_end))
            return 0;
        av_log(avctx, AV_LOG_ERROR, "Data after the last block, at byte %d of %d\n",
               offset, pkt->size);
        return AVERROR_INVALIDDATA;
    }

    if (rpza_stops_cleanly(pkt->data, pkt->size, offset, p->run.type))
        return 0;
    fault = p->run.type == RPZA_RUN_INVALID ? "Invalid opcode" : "Frame cut short";
    av_log(avctx, AV_LOG_ERROR, "%s at byte %d of %d, in the block at %d,%d\n", fault, offset,
           pkt->size, current_column(p) * RPZA_BLOCK_SIDE, p->row * RPZA_BLOCK_SIDE);
    return AVERROR_INVALIDDATA;
}

/** Nothing in the header is needed to decode, so an odd one is no reason to stop. */
static void check_header(AVCodecContext *avctx, const AVPacket *pkt)
{
    RPZAContext *s = avctx->priv_data;

    if (pkt->data[0] != RPZA_MARKER || rpza_declared_size(pkt->data, pkt->size) != pkt->size)
        av_log_once(avctx, AV_LOG_WARNING, AV_LOG_DEBUG, &s->header_warned,
                    "Frame header is %08"PRIX32", where %02X%06X was expected\n",
                    (uint32_t)AV_RB32(pkt->data), RPZA_MARKER, pkt->size & RPZA_LENGTH_MASK);
}

/**
 * Find the buffer to paint in, and its background. Unlike ff_reget_buffer(),
 * this does not copy a picture that the caller still holds.
 */
static int get_picture(AVCodecContext *avctx, Painter *p)
{
    RPZAContext *s = avctx->priv_data;
    int ret;

    if (s->picture->data[0] &&
        (av_frame_is_writable(s->picture) || only_skips(p->cursor.src, p->cursor.src_end))) {
        p->background = s->picture;
        return ff_reget_buffer(avctx, s->picture, FF_REGET_BUFFER_FLAG_READONLY);
    }

    av_frame_move_ref(s->previous, s->picture);
    p->background = s->previous->data[0] ? s->previous : NULL;
    ret = ff_get_buffer(avctx, s->picture, AV_GET_BUFFER_FLAG_REF);
    if (ret < 0)
        av_frame_move_ref(s->picture, s->previous);
    return ret;
}

static int rpza_decode_frame(AVCodecContext *avctx, AVFrame *frame, int *got_frame, AVPacket *pkt)
{
    RPZAContext *s = avctx->priv_data;
    Painter p = {
        .dsp     = &s->dsp,
        .picture = s->picture,
        .columns = rpza_blocks(avctx->width),
        .rows    = rpza_blocks(avctx->height),
    };
    int ret, damage;

    if (s->picture->width != avctx->width || s->picture->height != avctx->height)
        av_frame_unref(s->picture);
    if (!s->picture->data[0] && rpza_is_size_suspect((int64_t)p.columns * p.rows, pkt->size)) {
        av_log(avctx, AV_LOG_ERROR, "A frame of %d bytes is too short for a picture of %dx%d\n",
               pkt->size, avctx->width, avctx->height);
        return AVERROR_INVALIDDATA;
    }
    if (pkt->size >= RPZA_HEADER_SIZE)
        check_header(avctx, pkt);
    p.cursor.src     = pkt->data + FFMIN(pkt->size, RPZA_HEADER_SIZE);
    p.cursor.src_end = pkt->data + pkt->size;

    ret = get_picture(avctx, &p);
    if (ret < 0)
        return ret;
    paint_picture(&p);
    av_frame_unref(s->previous);

    damage = check_ending(avctx, &p, pkt);
    if (damage && avctx->err_recognition & AV_EF_EXPLODE)
        return damage;

    ret = av_frame_ref(frame, s->picture);
    if (ret < 0)
        return ret;
    if (damage)
        frame->decode_error_flags |= FF_DECODE_ERROR_INVALID_BITSTREAM;
    frame->pict_type = p.background_rows ? AV_PICTURE_TYPE_P : AV_PICTURE_TYPE_I;
    frame->flags    &= ~AV_FRAME_FLAG_KEY;
    frame->flags    |= p.background_rows ? 0 : AV_FRAME_FLAG_KEY;

    *got_frame = 1;
    return pkt->size;
}

static av_cold int rpza_init(AVCodecContext *avctx)
{
    RPZAContext *s = avctx->priv_data;

    avctx->pix_fmt = AV_PIX_FMT_RGB555;
    ff_rpza_dsp_init(&s->dsp);

    s->picture  = av_frame_alloc();
    s->previous = av_frame_alloc();
    return s->picture && s->previous ? 0 : AVERROR(ENOMEM);
}

static av_cold int rpza_close(AVCodecContext *avctx)
{
    RPZAContext *s = avctx->priv_data;

    av_frame_free(&s->picture);
    av_frame_free(&s->previous);
    return 0;
}

/* The picture survives a flush, because players with a demuxer or cache of their own resume at false keyframes. */
const FFCodec ff_rpza_decoder = {
    .p.name         = "rpza",
    CODEC_LONG_NAME("QuickTime video (RPZA)"),
    .p.type         = AVMEDIA_TYPE_VIDEO,
    .p.id           = AV_CODEC_ID_RPZA,
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_PARAM_CHANGE,
    .priv_data_size = sizeof(RPZAContext),
    .init           = rpza_init,
    FF_CODEC_DECODE_CB(rpza_decode_frame),
    .close          = rpza_close,
    .caps_internal  = FF_CODEC_CAP_INIT_CLEANUP | FF_CODEC_CAP_HUGE_PAGES,
};
