/*
 * Let H2O video start at any frame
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
 * Packets that are flagged for discarding are drawn, with the next one, and the result is sent as
 * one key frame. The same is done for the first frame of a movie that follows another, because
 * that frame expects a blank canvas, which a file has only at its start.
 */

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "libavcodec/bsf.h"
#include "libavcodec/bsf_internal.h"
#include "libavcodec/bytestream.h"
#include "libavcodec/h2o/canvas.h"
#include "libavcodec/h2o/plan.h"
#include "libavcodec/h2o/state.h"
#include "libavcodec/h2o/write.h"

typedef struct H2ORestartContext {
    AVPacket *in;
    int has_output, is_drawing, has_views;
    int is_damaged; ///< some frame since the last key frame was damaged

    /* The key frame displaces the stream's own codes, so they are sent again with the next blocks. */
    AVPacket *codes_packet;
    H2OPayload owed_codes;

    H2OCanvas canvas;
    H2OPlan plan;
    H2OHistogram histogram;
    H2OCodeBook book;
    H2OBuffer blocks;
    uint8_t state[H2O_MAX_STATE_SIZE];
} H2ORestartContext;

static int make_packet(AVPacket *out, const H2OPacket *packet, const AVPacket *props)
{
    int ret;

    if ((ret = av_new_packet(out, ff_h2o_packet_size(packet))) < 0)
        return ret;
    ff_h2o_join_packet(out->data, packet);
    if ((ret = av_packet_copy_props(out, props)) < 0)
        av_packet_unref(out);
    return ret;
}

static int draw_frame(H2ORestartContext *s, const H2OPacket *packet)
{
    int ret;

    if (packet->is_start || !s->is_drawing) {
        ff_h2o_canvas_reset(&s->canvas);
        s->owed_codes.data = NULL;
    }
    if (s->in->flags & AV_PKT_FLAG_KEY || !s->is_drawing)
        s->is_damaged = 0;
    s->is_drawing = 1;
    if (packet->payloads[H2O_CODES].data) {
        s->owed_codes.data = NULL;
        av_packet_unref(s->codes_packet);
        if ((ret = av_packet_ref(s->codes_packet, s->in)) < 0)
            return ret;
        s->owed_codes = packet->payloads[H2O_CODES];
    }
    ret = ff_h2o_canvas_apply(&s->canvas, packet, s->in->pos);
    s->is_damaged |= s->canvas.frame_is_damaged || s->in->flags & AV_PKT_FLAG_CORRUPT;
    return ret;
}

static H2OPayload write_state(uint8_t *dst, const H2OCanvas *c)
{
    uint8_t *next = dst + H2O_STATE_MARGIN;

    dst[H2O_STATE_DIALECT]    = c->dialect;
    dst[H2O_STATE_IS_SETTLED] = c->dialect_is_settled;
    AV_WL16(dst + H2O_STATE_WIDTH,  c->picture.width);
    AV_WL16(dst + H2O_STATE_HEIGHT, c->picture.height);
    for (int y = 0; y < c->view.height; y++) {
        const int x = h2o_margin_start(&c->view, y);

        bytestream_put_buffer(&next, c->view.data + y * c->view.stride + x, c->view.width - x);
    }
    return (H2OPayload) { dst, next - dst };
}

static int send_canvas(H2ORestartContext *s, AVPacket *out)
{
    uint8_t view[H2O_VIEW_SIZE] = { 0 }, palette[H2O_MAX_PALETTE_SIZE];
    H2OPacket packet = { .is_start = !s->has_output, .state = write_state(s->state, &s->canvas) };
    int ret;

    AV_WL32(view,     s->canvas.view.width);
    AV_WL32(view + 4, s->canvas.view.height);
    if (s->has_views)
        packet.payloads[H2O_VIEW] = (H2OPayload) { view, sizeof(view) };
    packet.payloads[H2O_PALETTE] = ff_h2o_write_palette(palette, s->canvas.palette, NULL);

    /* Long runs would settle the dialect, which is for the stream's own frames to do. */
    if ((ret = ff_h2o_plan_blocks(&s->plan, &s->canvas.view, NULL, 0)) < 0)
        return ret;
    if (s->plan.nb_symbols) {
        ff_h2o_count_symbols(&s->histogram, s->plan.symbols, s->plan.nb_symbols);
        if ((ret = ff_h2o_build_book(&s->book, &s->histogram)) < 0 ||
            (ret = ff_h2o_write_blocks(&packet.payloads[H2O_BLOCKS], &s->blocks, &s->book,
                                       s->plan.symbols, s->plan.nb_symbols)) < 0)
            return ret;
        packet.payloads[H2O_CODES] = (H2OPayload) { s->book.definitions, s->book.definitions_size };
    }

    s->is_drawing = 0;
    s->in->flags |= AV_PKT_FLAG_KEY | (s->is_damaged ? AV_PKT_FLAG_CORRUPT : 0);
    return make_packet(out, &packet, s->in);
}

static int pass_frame(H2ORestartContext *s, AVPacket *out, H2OPacket *packet)
{
    H2OPayload *codes = &packet->payloads[H2O_CODES];

    if (codes->data)
        s->owed_codes.data = NULL;
    if (s->owed_codes.data && packet->payloads[H2O_BLOCKS].data) {
        FFSWAP(H2OPayload, *codes, s->owed_codes);
        return make_packet(out, packet, s->in);
    }
    av_packet_move_ref(out, s->in);
    return 0;
}

static int filter_packet(AVBSFContext *ctx, AVPacket *out)
{
    H2ORestartContext *s = ctx->priv_data;
    const int discard = s->in->flags & AV_PKT_FLAG_DISCARD;
    H2OPacket packet;
    int ret;

    if ((ret = ff_h2o_split_packet(ctx, &packet, s->in->data, s->in->size)) < 0)
        return ret;
    s->has_views |= !!packet.payloads[H2O_VIEW].data;
    if (!discard && !s->is_drawing && !(packet.is_start && s->has_output))
        return pass_frame(s, out, &packet);

    if ((ret = draw_frame(s, &packet)) < 0)
        return ret;
    return discard ? AVERROR(EAGAIN) : send_canvas(s, out);
}

static int h2o_restart_filter(AVBSFContext *ctx, AVPacket *out)
{
    H2ORestartContext *s = ctx->priv_data;
    int ret = ff_bsf_get_packet_ref(ctx, s->in);

    if (ret < 0)
        return ret;
    ret = filter_packet(ctx, out);
    av_packet_unref(s->in);
    s->has_output |= ret >= 0;
    return ret;
}

static av_cold int h2o_restart_init(AVBSFContext *ctx)
{
    H2ORestartContext *s = ctx->priv_data;

    s->in           = av_packet_alloc();
    s->codes_packet = av_packet_alloc();
    if (!s->in || !s->codes_packet)
        return AVERROR(ENOMEM);

    s->canvas.logctx         = ctx;
    s->canvas.initial_width  = ctx->par_in->width;
    s->canvas.initial_height = ctx->par_in->height;
    s->canvas.max_pixels     = INT64_MAX;
    s->canvas.forced_dialect = h2o_extradata_dialect(ctx->par_in->extradata, ctx->par_in->extradata_size);
    return ff_h2o_canvas_init(&s->canvas);
}

static void h2o_restart_flush(AVBSFContext *ctx)
{
    H2ORestartContext *s = ctx->priv_data;

    s->has_output = s->is_drawing = s->has_views = 0;
    s->owed_codes.data = NULL;
}

static av_cold void h2o_restart_close(AVBSFContext *ctx)
{
    H2ORestartContext *s = ctx->priv_data;

    av_packet_free(&s->in);
    av_packet_free(&s->codes_packet);
    ff_h2o_canvas_free(&s->canvas);
    av_freep(&s->plan.modes);
    av_freep(&s->plan.symbols);
    av_freep(&s->blocks.data);
}

const FFBitStreamFilter ff_h2o_restart_bsf = {
    .p.name         = "h2o_restart",
    .p.codec_ids    = (const enum AVCodecID[]) { AV_CODEC_ID_H2O, AV_CODEC_ID_NONE },
    .priv_data_size = sizeof(H2ORestartContext),
    .init           = h2o_restart_init,
    .filter         = h2o_restart_filter,
    .flush          = h2o_restart_flush,
    .close          = h2o_restart_close,
};
