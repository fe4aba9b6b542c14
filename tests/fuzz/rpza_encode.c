/*
 * Fuzz target: a round trip through the RPZA encoder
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
 * The settings choose the size and the options. The data is a list of rectangles to draw, because arbitrary
 * pixels would all become raw blocks.
 */

#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavcodec/rpza/bitstream.h"
#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/imgutils.h"
#include "libavutil/opt.h"

#include "target.h"

#define MAX_WIDTH  150 ///< beyond the longest run
#define MAX_HEIGHT 70  ///< beyond one band
#define MAX_PIXELS 1200
#define MAX_FRAMES 6
#define MAX_SHAPES 8
#define FRAME_RATE 4

/* By default, even the longest run has less squared error than its blocks would have had to save as raw ones. */
#define MAX_BLOCK_ERROR (RPZA_MAX_RUN * 32 * 27 + 48 * 5 * 5)

/** This target seeks nowhere, and uses those settings for its own. */
enum { SETTING_WIDTH = SETTING_SEEKS, SETTING_HEIGHT, SETTING_MODE, SETTING_AMOUNT, SETTING_GOP, SETTING_FORMAT };

enum Mode { DEFAULT, LOSSLESS, SHRINK, RATE_LIMIT, THRESHOLDS, NB_MODES };

enum {
    FRAME_IS_KEY     = 1 << 4,
    FRAME_WRONG_SIZE = 0xFF,
};

typedef uint8_t Picture[MAX_HEIGHT][MAX_WIDTH][3];

typedef struct Trip {
    FuzzRun *run;
    int position; ///< in the data
    enum Mode mode;
    AVCodecContext *enc, *dec;
    AVFrame *frame, *decoded;
    AVPacket *pkt;

    Picture source;
    uint16_t shown[MAX_HEIGHT][MAX_WIDTH];
    int share; ///< of a frame under a rate limit, in bytes
    int sizes[MAX_FRAMES], nb_frames, since_keyframe;
} Trip;

static int next_byte(Trip *t)
{
    return t->position < t->run->size ? t->run->data[t->position++] : 0;
}

static int widen(int code)
{
    return code << 3 | code >> 2;
}

/** A ramp between two colours, with noise from the data. */
static void draw_shape(Trip *t)
{
    const int left  = next_byte(t) % t->enc->width, top = next_byte(t) % t->enc->height;
    const int width = 1 + next_byte(t) % (t->enc->width - left), height = 1 + next_byte(t) % (t->enc->height - top);
    const int style = next_byte(t), noise = (1 << style % 9) - 1;

    for (int c = 0; c < 3; c++) {
        const int base = next_byte(t), slope = (int8_t)next_byte(t) >> (style >> 5);

        for (int y = 0; y < height; y++)
            for (int x = 0; x < width; x++) {
                const int grain = t->run->data[(t->position + (y * width + x) * 3 + c) % t->run->size] & noise;
                const int value = av_clip_uint8(base + slope * (x % 4 + y % 2) / 2 + grain);

                t->source[top + y][left + x][c] = t->enc->pix_fmt == AV_PIX_FMT_RGBA ? value : widen(value >> 3);
            }
    }
}

/* The awkward run's frame is upside down in memory. Neither has padding, so a sanitizer sees a read past it. */
static void fill_frame(Trip *t)
{
    AVFrame *frame   = t->frame;
    const int stride = av_image_get_linesize(t->enc->pix_fmt, t->enc->width, 0);

    av_frame_unref(frame);
    frame->format = t->enc->pix_fmt;
    frame->width  = t->enc->width;
    frame->height = t->enc->height;
    frame->pts    = t->nb_frames;
    frame->buf[0] = av_buffer_alloc((size_t)stride * frame->height);
    av_assert0(frame->buf[0]);
    frame->linesize[0] = t->run->awkward ? -stride : stride;
    frame->data[0]     = frame->buf[0]->data + (t->run->awkward ? stride * (frame->height - 1) : 0);

    for (int y = 0; y < frame->height; y++)
        for (int x = 0; x < frame->width; x++) {
            const uint8_t *rgb = t->source[y][x];
            uint8_t *line      = frame->data[0] + y * frame->linesize[0];

            if (frame->format == AV_PIX_FMT_RGBA)
                AV_WB32(line + 4 * x, AV_RB24(rgb) * 256U + 255);
            else
                AV_WN16(line + 2 * x, t->run->awkward << 15 | rgb[0] >> 3 << 10 | rgb[1] >> 3 << 5 | rgb[2] >> 3);
        }
}

/** The frame keeps to what Apple's encoder writes. @return whether it skips a block */
static int check_opcodes(const Trip *t)
{
    const uint8_t *pos   = t->pkt->data + RPZA_HEADER_SIZE, *end = t->pkt->data + t->pkt->size;
    const int nb_columns = rpza_blocks(t->enc->width);
    int has_skips        = 0;

    av_assert0(AV_RB32(t->pkt->data) == ((uint32_t)RPZA_MARKER << 24 | t->pkt->size));
    for (int block = 0; block < nb_columns * rpza_blocks(t->enc->height);) {
        const RPZARun run = rpza_parse_run(pos, end, RPZA_MAX_RUN);

        av_assert0(run.blocks && block % nb_columns + run.blocks <= nb_columns);
        for (const uint8_t *color = run.colors; color < run.indices; color += RPZA_COLOR_SIZE)
            av_assert0(*color >> 7 == (run.type == RPZA_RUN_INDEXED && color == pos + RPZA_COLOR_SIZE));
        has_skips |= run.type == RPZA_RUN_SKIP;
        block     += run.blocks;
        pos        = run.next;
    }
    av_assert0(pos == end);
    return has_skips;
}

static void check_packet(Trip *t, int is_forced)
{
    const int is_key = !check_opcodes(t), gop_size = t->enc->gop_size;
    int second_size  = 0;

    av_assert0(is_key == !!(t->pkt->flags & AV_PKT_FLAG_KEY) && t->pkt->pts == t->nb_frames);
    av_assert0(is_key || (t->nb_frames && !is_forced && (gop_size < 0 || t->since_keyframe < gop_size)));
    t->since_keyframe        = is_key ? 1 : t->since_keyframe + 1;
    t->sizes[t->nb_frames++] = t->pkt->size;

    for (int i = FFMAX(t->nb_frames - FRAME_RATE, 0); i < t->nb_frames; i++)
        second_size += t->sizes[i];
    av_assert0(!t->share || (second_size <= FRAME_RATE * t->share && (is_key || t->pkt->size <= t->share)));
}

static void check_block(Trip *t, int left, int top, const Picture *old_source)
{
    int error = 0, source_changed = t->nb_frames == 1, picture_changed = 0, has_spare_bits = 0;

    for (int y = top; y < FFMIN(top + RPZA_BLOCK_SIDE, t->enc->height); y++)
        for (int x = left; x < FFMIN(left + RPZA_BLOCK_SIDE, t->enc->width); x++)
            for (int c = 0; c < 3; c++) {
                const int pixel = AV_RN16(t->decoded->data[0] + y * t->decoded->linesize[0] + 2 * x);
                const int value = widen(pixel >> (10 - 5 * c) & 31);

                error           += (value - t->source[y][x][c]) * (value - t->source[y][x][c]);
                source_changed  |= t->source[y][x][c] != (*old_source)[y][x][c];
                picture_changed |= pixel != t->shown[y][x];
                has_spare_bits  |= pixel >> 15;
                t->shown[y][x]   = pixel;
            }
    av_assert0(t->mode != LOSSLESS || (!error && !has_spare_bits));
    av_assert0(t->mode != DEFAULT || error <= MAX_BLOCK_ERROR);
    av_assert0(t->mode == RATE_LIMIT || source_changed || !picture_changed);
}

static void make_trip(Trip *t, int flags)
{
    Picture old_source;

    memcpy(old_source, t->source, sizeof(old_source));
    for (int i = 0; i < flags % MAX_SHAPES; i++)
        draw_shape(t);
    fill_frame(t);
    t->frame->pict_type = flags & FRAME_IS_KEY ? AV_PICTURE_TYPE_I : AV_PICTURE_TYPE_NONE;

    av_assert0(avcodec_send_frame(t->enc, t->frame) >= 0 && avcodec_receive_packet(t->enc, t->pkt) >= 0);
    fuzz_add_packet(t->run, t->pkt);
    check_packet(t, flags & FRAME_IS_KEY);

    av_assert0(avcodec_send_packet(t->dec, t->pkt) >= 0 && avcodec_receive_frame(t->dec, t->decoded) >= 0);
    av_assert0(!t->decoded->decode_error_flags);
    for (int y = 0; y < t->enc->height; y += RPZA_BLOCK_SIDE)
        for (int x = 0; x < t->enc->width; x += RPZA_BLOCK_SIDE)
            check_block(t, x, y, &old_source);
}

static void send_wrong_size(Trip *t)
{
    fill_frame(t);
    t->frame->height++;
    av_assert0(!fuzz_ok(t->run, avcodec_send_frame(t->enc, t->frame)));
}

static void set_options(Trip *t, const uint8_t *settings)
{
    static const char *const thresholds[MAX_OPTIONS] = {
        "skip_frame_thresh", "start_one_color_thresh", "continue_one_color_thresh", "sixteen_color_thresh",
    };
    const int amount = settings[SETTING_AMOUNT];
    void *options    = t->enc->priv_data;

    if (t->mode == SHRINK)
        av_assert0(av_opt_set_int(options, "shrink", amount % 101, 0) >= 0);
    if (t->mode == RATE_LIMIT) {
        /* A frame that has lent all it can still has room for two fills in each row. */
        t->share = 4 * (RPZA_HEADER_SIZE + 6 * rpza_blocks(t->enc->height)) + 4 * amount;
        av_assert0(av_opt_set_int(options, "rate_limit", 8LL * FRAME_RATE * t->share, 0) >= 0);
    }
    for (int i = 0; i < MAX_OPTIONS && (t->mode == LOSSLESS || t->mode == THRESHOLDS); i++) {
        const int value = t->mode == THRESHOLDS ? settings[SETTING_OPTIONS + i] % 25 : !i && amount & 1;

        av_assert0(av_opt_set_int(options, thresholds[i], value, 0) >= 0);
    }
}

static void open_codecs(Trip *t, const uint8_t *settings)
{
    AVCodecContext *enc = t->enc = avcodec_alloc_context3(avcodec_find_encoder_by_name("rpza"));
    AVCodecContext *dec = t->dec = avcodec_alloc_context3(avcodec_find_decoder_by_name("rpza"));

    av_assert0(enc && dec);
    t->mode           = settings[SETTING_MODE] % NB_MODES;
    enc->width        = dec->width  = MAX_WIDTH - settings[SETTING_WIDTH] % MAX_WIDTH;
    enc->height       = dec->height = FFMIN(MAX_HEIGHT - settings[SETTING_HEIGHT] % MAX_HEIGHT,
                                            MAX_PIXELS / enc->width);
    enc->pix_fmt      = settings[SETTING_FORMAT] & 1 && t->mode != LOSSLESS ? AV_PIX_FMT_RGBA : AV_PIX_FMT_RGB555;
    enc->time_base    = av_make_q(1, FRAME_RATE);
    enc->gop_size     = settings[SETTING_GOP] % 6 - 1;
    enc->thread_count = t->run->awkward ? 1 + settings[SETTING_THREADS] % 3 : 1;
    set_options(t, settings);
    av_assert0(avcodec_open2(enc, NULL, NULL) >= 0 && avcodec_open2(dec, NULL, NULL) >= 0);
}

void fuzz_rpza_encode(FuzzRun *run)
{
    Trip t = { .run = run, .frame = av_frame_alloc(), .decoded = av_frame_alloc(), .pkt = av_packet_alloc() };

    av_assert0(t.frame && t.decoded && t.pkt);
    open_codecs(&t, run->settings);
    for (int i = 0; i < MAX_FRAMES && t.position < run->size; i++) {
        const int flags = next_byte(&t);

        if (flags == FRAME_WRONG_SIZE)
            send_wrong_size(&t);
        else
            make_trip(&t, flags);
    }
    avcodec_free_context(&t.enc);
    avcodec_free_context(&t.dec);
    av_frame_free(&t.frame);
    av_frame_free(&t.decoded);
    av_packet_free(&t.pkt);
}
