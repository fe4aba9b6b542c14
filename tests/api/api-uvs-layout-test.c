/*
 * Random OggUVS layouts, against the specification's addressing rule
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
#include "libavutil/pixdesc.h"

#include "uvs_test.h"

#define NB_LAYOUTS 3000
#define ALPHA      3

typedef struct Channel {
    int offset, x_stride, y_stride;
} Channel;

typedef struct Layout {
    MainHeader main;
    int luma_size[2], chroma_size[2];
    int ratio[2];
    int has_alpha, has_alpha_x_stride;
    int is_plain; ///< separate planes with unit X strides
    Channel channels[2][4];
} Layout;

/** @return the size of a field that holds the channel */
static int place_channel(Channel *channel, const Layout *layout, int c, int used, int x_stride)
{
    const int *size = c == 1 || c == 2 ? layout->chroma_size : layout->luma_size;
    int start = layout->is_plain ? used + between(0, 5) : between(0, used);
    int y_stride = layout->is_plain ? size[0] + between(0, 3) : between(c == ALPHA, 80);
    int across, down;

    y_stride *= between(0, 1) ? 1 : -1;
    across   = (size[0] - 1) * x_stride;
    down     = (size[1] - 1) * y_stride;
    *channel = (Channel){ start - FFMIN(across, 0) - FFMIN(down, 0), x_stride, y_stride };
    return FFMAX(used, start + abs(across) + abs(down) + 1);
}

static void choose_sizes(Layout *layout)
{
    int displayed[2] = { layout->main.width, AV_CEIL_RSHIFT(layout->main.height, layout->main.interlaced) };

    for (int axis = 0; axis < 2; axis++) {
        int ratio = layout->ratio[axis] = between(0, 2) ? between(1, 2) : between(1, 4);

        // Too few samples could not tell thirds from quarters.
        layout->chroma_size[axis] = (displayed[axis] + ratio - 1) / ratio + between(0, 2) + 4 * (ratio == 3);
        layout->luma_size[axis]   = layout->chroma_size[axis] * ratio;
    }
}

static Layout random_layout(void)
{
    Layout layout = { { .rate = { 25, 1 }, .nb_extra = 1 } };

    layout.main.late       = between(0, 1);
    layout.main.width      = between(1, 40);
    layout.main.height     = between(1, 20);
    layout.main.colorspace = between(0, 2);
    layout.main.interlaced = between(0, 1);
    layout.has_alpha          = between(0, 1);
    layout.has_alpha_x_stride = between(0, 1);
    layout.is_plain           = between(0, 1);
    choose_sizes(&layout);

    for (int field = 0; field <= layout.main.interlaced; field++) {
        Channel *channels = layout.channels[field];
        int used = 0;

        for (int c = 0; c < 3 + layout.has_alpha; c++) {
            int x_stride = layout.is_plain ? 1 : between(-4, 4);

            if (c == ALPHA && !layout.has_alpha_x_stride)
                x_stride = channels[0].x_stride;
            used = place_channel(&channels[c], &layout, c, used, x_stride);
        }
        layout.main.field_size = FFMAX(layout.main.field_size, used);
    }
    return layout;
}

static void append_layout(Bytes *bytes, const Layout *layout)
{
    append32(bytes, 1);
    append32(bytes, 0);
    append16s(bytes, layout->luma_size[1], layout->luma_size[0]);
    append16s(bytes, layout->chroma_size[1], layout->chroma_size[0]);
    for (int field = 0; field <= layout->main.interlaced; field++) {
        const Channel *channels = layout->channels[field];

        for (int i = 0; i < 4; i++)
            append32(bytes, channels[(i + ALPHA) % 4].offset);
        for (int i = 0; i < 4; i++)
            append32(bytes, channels[(i + ALPHA) % 4].y_stride);
        for (int i = !layout->has_alpha_x_stride; i < 4; i++)
            append32(bytes, channels[(i + ALPHA) % 4].x_stride);
    }
}

static int get_upside_down_buffer(AVCodecContext *avctx, AVFrame *frame, int flags)
{
    int shift = av_pix_fmt_desc_get(frame->format)->log2_chroma_h;

    CHECK(avcodec_default_get_buffer2(avctx, frame, flags) >= 0);
    for (int i = 0; i < av_pix_fmt_count_planes(frame->format); i++) {
        int rows = AV_CEIL_RSHIFT(frame->height, i == 1 || i == 2 ? shift : 0);

        frame->data[i]    += (rows - 1) * frame->linesize[i];
        frame->linesize[i] = -frame->linesize[i];
    }
    return 0;
}

/** @return NULL if the decoder refuses the layout */
static AVCodecContext *open_decoder(const Layout *layout)
{
    const AVCodec *codec = avcodec_find_decoder_by_name("uvs");
    AVCodecContext *avctx = avcodec_alloc_context3(codec);
    Bytes headers = { 0 };

    CHECK(avctx);
    append_main_header(&headers, &layout->main);
    append_layout(&headers, layout);
    avctx->extradata = av_mallocz(headers.size + AV_INPUT_BUFFER_PADDING_SIZE);
    CHECK(avctx->extradata);
    memcpy(avctx->extradata, headers.data, headers.size);
    avctx->extradata_size = headers.size;
    av_free(headers.data);

    if (between(0, 1))
        avctx->get_buffer2 = get_upside_down_buffer;
    if (avcodec_open2(avctx, codec, NULL) < 0)
        avcodec_free_context(&avctx);
    return avctx;
}

static void check_channel(const AVFrame *frame, const Layout *layout, const uint8_t *packet, int c)
{
    const AVPixFmtDescriptor *desc    = av_pix_fmt_desc_get(frame->format);
    const AVComponentDescriptor *comp = &desc->comp[c];
    int is_chroma = c == 1 || c == 2;
    int shift_w   = is_chroma ? desc->log2_chroma_w : 0;
    int shift_h   = is_chroma ? desc->log2_chroma_h : 0;

    for (int y = 0; y < AV_CEIL_RSHIFT(frame->height, shift_h); y++) {
        int field = y & layout->main.interlaced;
        int row   = (y >> layout->main.interlaced << shift_h) / (is_chroma ? layout->ratio[1] : 1);
        const Channel *channel = &layout->channels[field][c];

        for (int x = 0; x < AV_CEIL_RSHIFT(frame->width, shift_w); x++) {
            int column = (x << shift_w) / (is_chroma ? layout->ratio[0] : 1);
            int offset = channel->offset + row * channel->y_stride + column * channel->x_stride;

            CHECK(frame->data[comp->plane][y * frame->linesize[comp->plane] + x * comp->step + comp->offset] ==
                  packet[field * layout->main.field_size + offset]);
        }
    }
}

static void check_frame(const AVFrame *frame, const Layout *layout, const AVPacket *pkt)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(frame->format);
    int subsampled = layout->ratio[0] > 1 || layout->ratio[1] > 1;
    int is_rgb     = layout->main.colorspace ? layout->main.colorspace == 1 : !subsampled;
    int keeps_ratio = layout->ratio[0] == 1 << desc->log2_chroma_w && layout->ratio[1] == 1 << desc->log2_chroma_h;

    CHECK(frame->width == layout->main.width && frame->height == layout->main.height);
    CHECK(desc->nb_components == 3 + layout->has_alpha);
    CHECK(!!(desc->flags & AV_PIX_FMT_FLAG_RGB) == is_rgb);
    CHECK(!!(frame->flags & AV_FRAME_FLAG_INTERLACED) == layout->main.interlaced);
    CHECK(keeps_ratio || is_rgb || layout->ratio[0] != 2 || layout->ratio[1] > 2);
    if (layout->is_plain && keeps_ratio && !layout->main.interlaced)
        CHECK(frame->buf[0]->buffer == pkt->buf->buffer);
    for (int c = 0; c < desc->nb_components; c++)
        check_channel(frame, layout, pkt->data, c);
}

static void test_decoding(const Layout *layout, AVPacket *pkt, AVFrame *frame)
{
    AVCodecContext *avctx = open_decoder(layout);

    CHECK(avctx);
    CHECK(av_new_packet(pkt, layout->main.field_size << layout->main.interlaced) >= 0);
    fill_randomly(pkt->data, pkt->size);
    CHECK(avcodec_send_packet(avctx, pkt) >= 0);
    CHECK(avcodec_receive_frame(avctx, frame) >= 0);
    check_frame(frame, layout, pkt);

    av_frame_unref(frame);
    av_packet_unref(pkt);
    avcodec_free_context(&avctx);
}

/** Without padding, the last byte of the field and the first are both needed. */
static void test_bounds(AVPacket *pkt, AVFrame *frame)
{
    const Layout tight = {
        .main     = { 1, 4, 2, { 25, 1 }, .field_size = 24, .nb_extra = 1, .colorspace = 1 },
        .luma_size = { 4, 2 }, .chroma_size = { 4, 2 }, .ratio = { 1, 1 }, .is_plain = 1,
        .channels = { { { 4, 1, -4 }, { 8, 1, 4 }, { 16, 1, 4 } } },
    };
    const Channel outside[] = {
        { 3, 1, -4 }, { 17, 1, 4 }, { -1, 1, 4 }, { 0, INT_MAX, 4 }, { 0, 1, INT_MIN }, { 2, -1, 4 },
    };
    AVCodecContext *avctx = open_decoder(&tight);
    Layout layout = tight;

    test_decoding(&tight, pkt, frame);
    CHECK(av_new_packet(pkt, 23) >= 0);
    CHECK(avcodec_send_packet(avctx, pkt) == AVERROR_INVALIDDATA);
    av_packet_unref(pkt);
    avcodec_free_context(&avctx);

    for (int i = 0; i < FF_ARRAY_ELEMS(outside); i++) {
        layout.channels[0][i % 3] = outside[i];
        CHECK(!open_decoder(&layout));
        layout = tight;
    }
    layout.luma_size[0] = 3;
    CHECK(!open_decoder(&layout));
}

int main(void)
{
    AVPacket *pkt  = av_packet_alloc();
    AVFrame *frame = av_frame_alloc();

    CHECK(pkt && frame);
    for (int seed = 0; seed < NB_LAYOUTS; seed++) {
        Layout layout;

        use_seed(seed);
        layout = random_layout();
        test_decoding(&layout, pkt, frame);
    }
    av_log_set_level(AV_LOG_QUIET);
    test_bounds(pkt, frame);

    av_packet_free(&pkt);
    av_frame_free(&frame);
    return 0;
}
