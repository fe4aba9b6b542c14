/*
 * Merging RPZA frames into one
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
 * Packets that are flagged for discarding are merged into the next one. An opcode that paints a block
 * needs nothing else, so the last one for each block is all that has to be kept.
 *
 * If the first packet is marked as a keyframe, it starts the stream, and is painted over black.
 * Otherwise blocks that no packet paints stay skipped, and the result is no keyframe.
 */

#include <inttypes.h>
#include <string.h>

#include "libavutil/imgutils.h"
#include "libavutil/mem.h"

#include "libavcodec/bsf.h"
#include "libavcodec/bsf_internal.h"
#include "libavcodec/bytestream.h"
#include "libavcodec/rpza/bitstream.h"

#define PALETTE_SIZE (2 * RPZA_COLOR_SIZE)
#define RAW_SIZE     (RPZA_BLOCK_SIDE * RPZA_BLOCK_BYTES)

typedef struct Block {
    uint8_t type;           ///< an enum RPZARunType
    uint8_t is_lost;        ///< a damaged frame may have meant to paint it
    uint8_t data[RAW_SIZE]; ///< the colors, then the indices
} Block;

typedef struct RPZARestartContext {
    AVPacket *in;
    int has_output, is_merging;
    int width, height;
    int columns, nb_blocks;
    Block *blocks;
    int64_t damage_pos;
} RPZARestartContext;

static const struct {
    uint8_t opcode;
    uint8_t shared_size; ///< the data that a run has once
    uint8_t own_size;    ///< and that it has for each block
} run_layouts[] = {
    [RPZA_RUN_SKIP]    = { .opcode = RPZA_OP_SKIP },
    [RPZA_RUN_FILL]    = { .opcode = RPZA_OP_FILL,    .shared_size = RPZA_COLOR_SIZE },
    [RPZA_RUN_INDEXED] = { .opcode = RPZA_OP_INDEXED, .shared_size = PALETTE_SIZE, .own_size = RPZA_INDICES_SIZE },
    [RPZA_RUN_RAW]     = { .shared_size = RAW_SIZE },
};

static const uint8_t *first_opcode(const AVPacket *pkt)
{
    return pkt->data + FFMIN(pkt->size, RPZA_HEADER_SIZE);
}

static int paints_every_block(const AVPacket *pkt, int blocks_left)
{
    RPZARun run = { .next = first_opcode(pkt) };

    for (; blocks_left; blocks_left -= run.blocks) {
        run = rpza_parse_run(run.next, pkt->data + pkt->size, blocks_left);
        if (!run.blocks || run.type == RPZA_RUN_SKIP)
            return 0;
    }
    return 1;
}

static int start_merging(AVBSFContext *ctx, int is_start)
{
    RPZARestartContext *s = ctx->priv_data;

    /* The size is only the container's word, and no decoder's max_pixels applies here. */
    if (!s->blocks && rpza_is_size_suspect(s->nb_blocks, s->in->size)) {
        av_log(ctx, AV_LOG_ERROR, "A frame of %d bytes is too short for a picture of %dx%d\n",
               s->in->size, s->width, s->height);
        return AVERROR_INVALIDDATA;
    }
    if (!s->blocks && !(s->blocks = av_malloc_array(s->nb_blocks, sizeof(*s->blocks))))
        return AVERROR(ENOMEM);
    for (int i = 0; i < s->nb_blocks; i++)
        s->blocks[i] = (Block) { .type = is_start ? RPZA_RUN_FILL : RPZA_RUN_SKIP };
    s->is_merging = 1;
    return 0;
}

static void keep_run(Block *blocks, const RPZARun *run)
{
    const int shared_size = run_layouts[run->type].shared_size, own_size = run_layouts[run->type].own_size;

    for (int i = 0; i < run->blocks; i++) {
        blocks[i].type    = run->type;
        blocks[i].is_lost = 0;
        memcpy(blocks[i].data, run->colors, shared_size);
        memcpy(blocks[i].data + shared_size, run->indices + i * own_size, own_size);
    }
}

static void merge_frame(RPZARestartContext *s, const AVPacket *pkt)
{
    const uint8_t *src = first_opcode(pkt);
    RPZARun run = { 0 };
    int block = 0;

    for (; block < s->nb_blocks; block += run.blocks, src = run.next) {
        run = rpza_parse_run(src, pkt->data + pkt->size, s->nb_blocks - block);
        if (!run.blocks)
            break;
        if (run.type != RPZA_RUN_SKIP)
            keep_run(s->blocks + block, &run);
    }
    if (block == s->nb_blocks ||
        (pkt->size >= RPZA_HEADER_SIZE && rpza_stops_cleanly(pkt->data, pkt->size, src - pkt->data, run.type)))
        return;

    s->damage_pos = pkt->pos;
    for (; block < s->nb_blocks; block++)
        s->blocks[block].is_lost = 1;
}

/* Runs end with their row, like those of FFmpeg's encoder, which found that QuickTime needs it. */
static int run_length(const RPZARestartContext *s, int first)
{
    const Block *block = &s->blocks[first];
    const int limit = block->type == RPZA_RUN_RAW ? 1 : FFMIN(RPZA_MAX_RUN, s->columns - first % s->columns);
    int count = 1;

    while (count < limit && block[count].type == block->type &&
           !memcmp(block[count].data, block->data, run_layouts[block->type].shared_size))
        count++;
    return count;
}

static int needs_opcode(const Block *block, int count)
{
    if (block->type == RPZA_RUN_INDEXED && count == 1)
        return block->data[0] >= 0x80 || block->data[RPZA_COLOR_SIZE] < 0x80;
    return block->type != RPZA_RUN_RAW;
}

static uint8_t *put_run(uint8_t *dst, const Block *blocks, int count)
{
    const int shared_size = run_layouts[blocks->type].shared_size;

    if (needs_opcode(blocks, count))
        bytestream_put_byte(&dst, run_layouts[blocks->type].opcode + count - 1);
    bytestream_put_buffer(&dst, blocks->data, shared_size);
    for (int i = 0; i < count; i++)
        bytestream_put_buffer(&dst, blocks[i].data + shared_size, run_layouts[blocks->type].own_size);
    return dst;
}

static int send_merged_frame(AVBSFContext *ctx, AVPacket *out)
{
    RPZARestartContext *s = ctx->priv_data;
    int max_size = RPZA_HEADER_SIZE, nb_lost = 0, is_key = 1, ret;
    uint8_t *dst;

    for (const Block *block = s->blocks; block < s->blocks + s->nb_blocks; block++) {
        max_size += 1 + run_layouts[block->type].shared_size + run_layouts[block->type].own_size;
        nb_lost  += block->is_lost;
        is_key   &= block->type != RPZA_RUN_SKIP;
    }
    s->is_merging = 0;
    if ((ret = av_new_packet(out, max_size)) < 0 || (ret = av_packet_copy_props(out, s->in)) < 0) {
        av_packet_unref(out);
        return ret;
    }

    dst = out->data + RPZA_HEADER_SIZE;
    for (int block = 0, count; block < s->nb_blocks; block += count) {
        count = run_length(s, block);
        dst   = put_run(dst, s->blocks + block, count);
    }
    av_shrink_packet(out, dst - out->data);
    out->data[0] = RPZA_MARKER;
    AV_WB24(out->data + 1, out->size & RPZA_LENGTH_MASK);

    out->flags = (out->flags & ~AV_PKT_FLAG_KEY) | (is_key ? AV_PKT_FLAG_KEY : 0);
    if (nb_lost) {
        av_log(ctx, AV_LOG_ERROR, "Damaged frame at byte %"PRId64": %d blocks may be out of date\n",
               s->damage_pos, nb_lost);
        out->flags |= AV_PKT_FLAG_CORRUPT;
    }
    return 0;
}

static int set_size(AVBSFContext *ctx, int width, int height)
{
    RPZARestartContext *s = ctx->priv_data;
    const int ret = av_image_check_size(width, height, 0, ctx);

    if (ret < 0)
        return ret;
    s->width      = width;
    s->height     = height;
    s->columns    = rpza_blocks(width);
    s->nb_blocks  = rpza_blocks(height) * s->columns;
    s->is_merging = 0;
    av_freep(&s->blocks);
    return 0;
}

/** @return 1 if the packet announces another size */
static int follow_size(AVBSFContext *ctx)
{
    const RPZARestartContext *s = ctx->priv_data;
    size_t size;
    const uint8_t *change = av_packet_get_side_data(s->in, AV_PKT_DATA_PARAM_CHANGE, &size);
    int ret;

    if (!change || size < 12 || AV_RL32(change) != AV_SIDE_DATA_PARAM_CHANGE_DIMENSIONS ||
        (AV_RL32(change + 4) == s->width && AV_RL32(change + 8) == s->height))
        return 0;
    ret = set_size(ctx, AV_RL32(change + 4), AV_RL32(change + 8));
    return ret < 0 ? ret : 1;
}

static int filter_packet(AVBSFContext *ctx, AVPacket *out)
{
    RPZARestartContext *s = ctx->priv_data;
    const int discard      = s->in->flags & AV_PKT_FLAG_DISCARD;
    const int joins_others = s->is_merging || (discard && s->has_output);
    int is_start           = !s->has_output && s->in->flags & AV_PKT_FLAG_KEY;
    int ret                = follow_size(ctx);

    if (ret < 0)
        return ret;
    /* The decoder starts each new size from black. */
    is_start |= ret && joins_others;

    if (!discard && !s->is_merging) {
        const int is_first_keyframe = !s->has_output && paints_every_block(s->in, s->nb_blocks);

        if (is_first_keyframe || !is_start) {
            av_packet_move_ref(out, s->in);
            out->flags |= is_first_keyframe ? AV_PKT_FLAG_KEY : 0;
            return 0;
        }
    }

    if (!s->is_merging && (ret = start_merging(ctx, is_start)) < 0)
        return ret;
    merge_frame(s, s->in);
    return discard ? AVERROR(EAGAIN) : send_merged_frame(ctx, out);
}

static int rpza_restart_filter(AVBSFContext *ctx, AVPacket *out)
{
    RPZARestartContext *s = ctx->priv_data;
    int ret = ff_bsf_get_packet_ref(ctx, s->in);

    if (ret >= 0) {
        ret = filter_packet(ctx, out);
        s->has_output |= ret >= 0;
        av_packet_unref(s->in);
    }
    return ret;
}

static av_cold int rpza_restart_init(AVBSFContext *ctx)
{
    RPZARestartContext *s = ctx->priv_data;
    const int ret = set_size(ctx, ctx->par_in->width, ctx->par_in->height);

    if (ret < 0)
        return ret;
    s->in = av_packet_alloc();
    return s->in ? 0 : AVERROR(ENOMEM);
}

static void rpza_restart_flush(AVBSFContext *ctx)
{
    RPZARestartContext *s = ctx->priv_data;

    s->has_output = s->is_merging = 0;
}

static av_cold void rpza_restart_close(AVBSFContext *ctx)
{
    RPZARestartContext *s = ctx->priv_data;

    av_packet_free(&s->in);
    av_freep(&s->blocks);
}

const FFBitStreamFilter ff_rpza_restart_bsf = {
    .p.name         = "rpza_restart",
    .p.codec_ids    = (const enum AVCodecID[]) { AV_CODEC_ID_RPZA, AV_CODEC_ID_NONE },
    .priv_data_size = sizeof(RPZARestartContext),
    .init           = rpza_restart_init,
    .filter         = rpza_restart_filter,
    .flush          = rpza_restart_flush,
    .close          = rpza_restart_close,
};
