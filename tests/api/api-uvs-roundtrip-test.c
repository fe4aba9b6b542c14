/*
 * Random pictures through the OggUVS encoder, muxer, demuxer and decoder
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

#include "libavcodec/avcodec.h"
#include "libavutil/imgutils.h"
#include "libavutil/opt.h"
#include "libavutil/pixdesc.h"

#include "uvs_test.h"

#define NB_FRAMES      4
#define SEEDS_FOR_EACH 24

typedef struct Timing {
    AVRational time_base, frame_rate;
    int step;
    int needs_late;
} Timing;

static const Timing timings[] = {
    { {    1,    25 }, {    25,    1 },    1 },
    { { 1001, 30000 }, { 30000, 1001 },    1 },
    { {    1,    12 }, {     0,    1 },    1 },
    { {    1, 90000 }, { 30000, 1001 }, 3003 },
    { { 1001, 60000 }, { 60000, 1001 },    1, .needs_late = 1 },
    { {    1,  1000 }, {     0,    1 },   17, .needs_late = 1 },
};

static AVCodecContext *open_encoder(const AVCodec *codec, enum AVPixelFormat pix_fmt, const Timing *timing)
{
    AVCodecContext *avctx = avcodec_alloc_context3(codec);
    int largest = between(0, 7) ? 20 : 300;

    CHECK(avctx);
    avctx->pix_fmt     = pix_fmt;
    avctx->width       = between(1, largest);
    avctx->height      = between(1, largest);
    avctx->time_base   = timing->time_base;
    avctx->framerate   = timing->frame_rate;
    avctx->field_order = between(0, 1) ? AV_FIELD_TT : AV_FIELD_PROGRESSIVE;
    avctx->sample_aspect_ratio = between(0, 1) ? av_make_q(16, 15) : av_make_q(0, 1);
    CHECK(av_opt_set(avctx->priv_data, "revision", timing->needs_late || between(0, 1) ? "late" : "early", 0) >= 0);
    CHECK(avcodec_open2(avctx, codec, NULL) >= 0);
    return avctx;
}

static int plane_rows(const AVFrame *frame, int plane)
{
    int shift = plane == 1 || plane == 2 ? av_pix_fmt_desc_get(frame->format)->log2_chroma_h : 0;

    return AV_CEIL_RSHIFT(frame->height, shift);
}

static AVFrame *random_frame(const AVCodecContext *avctx, int64_t pts, int duration)
{
    AVFrame *frame = av_frame_alloc();
    int upside_down = between(0, 1);

    CHECK(frame);
    frame->format   = avctx->pix_fmt;
    frame->width    = avctx->width;
    frame->height   = avctx->height;
    frame->pts      = pts;
    frame->duration = duration;
    CHECK(av_frame_get_buffer(frame, 0) >= 0);
    for (int i = 0; i < av_pix_fmt_count_planes(frame->format); i++) {
        fill_randomly(frame->data[i], plane_rows(frame, i) * frame->linesize[i]);
        if (upside_down) {
            frame->data[i]    += (plane_rows(frame, i) - 1) * frame->linesize[i];
            frame->linesize[i] = -frame->linesize[i];
        }
    }
    return frame;
}

static void write_file(Bytes *file, AVCodecContext *avctx, AVFrame *const *frames, AVPacket *pkt)
{
    AVFormatContext *s;
    AVStream *st;

    CHECK(avformat_alloc_output_context2(&s, NULL, "ogg", NULL) >= 0);
    s->pb = avio_alloc_context(av_malloc(IO_BUFFER_SIZE), IO_BUFFER_SIZE, 1, file, NULL, append, NULL);
    st    = avformat_new_stream(s, NULL);
    CHECK(s->pb && st && avcodec_parameters_from_context(st->codecpar, avctx) >= 0);
    CHECK(avformat_write_header(s, NULL) >= 0);

    for (int i = 0; i < NB_FRAMES; i++) {
        CHECK(avcodec_send_frame(avctx, frames[i]) >= 0);
        CHECK(avcodec_receive_packet(avctx, pkt) >= 0);
        av_packet_rescale_ts(pkt, avctx->time_base, st->time_base);
        CHECK(av_interleaved_write_frame(s, pkt) >= 0);
    }
    // After a flush, the stream has to end with an empty packet.
    if (!between(0, 3))
        CHECK(av_write_frame(s, NULL) >= 0);
    CHECK(av_write_trailer(s) >= 0);
    free_io(s->pb);
    avformat_free_context(s);
}

static void check_same_picture(const AVFrame *a, const AVFrame *b)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(a->format);

    CHECK(a->format == b->format && a->width == b->width && a->height == b->height);
    for (int c = 0; c < desc->nb_components; c++) {
        const AVComponentDescriptor *comp = &desc->comp[c];
        int width = AV_CEIL_RSHIFT(a->width, c == 1 || c == 2 ? desc->log2_chroma_w : 0);

        for (int y = 0; y < plane_rows(a, comp->plane); y++)
            for (int x = comp->offset; x < width * comp->step; x += comp->step)
                CHECK(a->data[comp->plane][y * a->linesize[comp->plane] + x] ==
                      b->data[comp->plane][y * b->linesize[comp->plane] + x]);
    }
}

static void check_file(Bytes *file, const AVCodecContext *encoder, AVFrame *const *frames, AVPacket *pkt)
{
    const AVCodec *codec  = avcodec_find_decoder_by_name("uvs");
    AVCodecContext *avctx = avcodec_alloc_context3(codec);
    AVFormatContext *s    = open_bytes(file, between(0, 1));
    AVFrame *frame        = av_frame_alloc();
    int interlaced = encoder->field_order == AV_FIELD_TT;

    CHECK(avctx && s && frame);
    CHECK(avcodec_parameters_to_context(avctx, s->streams[0]->codecpar) >= 0);
    CHECK(avcodec_open2(avctx, codec, NULL) >= 0);

    for (int i = 0; i < NB_FRAMES; i++) {
        CHECK(av_read_frame(s, pkt) >= 0);
        CHECK(avcodec_send_packet(avctx, pkt) >= 0);
        CHECK(avcodec_receive_frame(avctx, frame) >= 0);
        check_same_picture(frames[i], frame);
        CHECK(!av_compare_ts(frame->pts, s->streams[0]->time_base, frames[i]->pts, encoder->time_base));
        CHECK(!!(frame->flags & AV_FRAME_FLAG_TOP_FIELD_FIRST) == interlaced);
        CHECK(interlaced || frame->buf[0]->buffer == pkt->buf->buffer);
        av_packet_unref(pkt);
    }
    CHECK(av_read_frame(s, pkt) == AVERROR_EOF);
    CHECK(!av_cmp_q(s->streams[0]->sample_aspect_ratio, encoder->sample_aspect_ratio));

    av_frame_free(&frame);
    avcodec_free_context(&avctx);
    close_source(s);
}

static void test_round_trip(const AVCodec *codec, enum AVPixelFormat pix_fmt, AVPacket *pkt)
{
    const Timing *timing  = &timings[between(0, FF_ARRAY_ELEMS(timings) - 1)];
    AVCodecContext *avctx = open_encoder(codec, pix_fmt, timing);
    AVFrame *frames[NB_FRAMES];
    Bytes file = { 0 };
    int64_t pts = 0;

    for (int i = 0; i < NB_FRAMES; i++) {
        frames[i] = random_frame(avctx, pts, timing->step);
        pts += timing->step * between(1, 3);
    }
    write_file(&file, avctx, frames, pkt);
    check_file(&file, avctx, frames, pkt);

    for (int i = 0; i < NB_FRAMES; i++)
        av_frame_free(&frames[i]);
    av_free(file.data);
    avcodec_free_context(&avctx);
}

int main(void)
{
    const AVCodec *codec = avcodec_find_encoder_by_name("uvs");
    const enum AVPixelFormat *formats;
    AVPacket *pkt = av_packet_alloc();
    int nb_formats;

    av_log_set_level(AV_LOG_ERROR);
    CHECK(codec && pkt);
    CHECK(avcodec_get_supported_config(NULL, codec, AV_CODEC_CONFIG_PIX_FORMAT, 0,
                                       (const void **)&formats, &nb_formats) >= 0 && nb_formats);
    for (int seed = 0; seed < nb_formats * SEEDS_FOR_EACH; seed++) {
        use_seed(seed);
        test_round_trip(codec, formats[seed % nb_formats], pkt);
    }
    av_packet_free(&pkt);
    return 0;
}
