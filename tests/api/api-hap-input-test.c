/*
 * The Hap encoder's conversion of its input, and its reuse of blocks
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

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavcodec/hap/enc/input.h"
#include "libavutil/avassert.h"
#include "libavutil/common.h"
#include "libavutil/imgutils.h"
#include "libavutil/intfloat.h"
#include "libavutil/lfg.h"
#include "libavutil/opt.h"

/** In levels of 8 bits. */
#define TOLERANCE 0.2

static const struct {
    enum AVColorSpace tag;
    double red, blue;
} matrices[] = {
    { AVCOL_SPC_UNSPECIFIED, 0.299,  0.114  },
    { AVCOL_SPC_SMPTE170M,   0.299,  0.114  },
    { AVCOL_SPC_BT709,       0.2126, 0.0722 },
    { AVCOL_SPC_BT2020_NCL,  0.2627, 0.0593 },
    { AVCOL_SPC_SMPTE240M,   0.212,  0.087  },
};

/** The first chroma sample's place, in luma samples. */
static const double sitings[AVCHROMA_LOC_NB][2] = {
    [AVCHROMA_LOC_UNSPECIFIED] = { 0.5, 0.5 },
    [AVCHROMA_LOC_LEFT]        = { 0,   0.5 }, [AVCHROMA_LOC_CENTER] = { 0.5, 0.5 },
    [AVCHROMA_LOC_TOPLEFT]     = { 0,   0   }, [AVCHROMA_LOC_TOP]    = { 0.5, 0   },
    [AVCHROMA_LOC_BOTTOMLEFT]  = { 0,   1   }, [AVCHROMA_LOC_BOTTOM] = { 0.5, 1   },
};

static AVLFG lfg;

static int draw(int count)
{
    return av_lfg_get(&lfg) % count;
}

static const AVPixFmtDescriptor *desc_of(const AVFrame *frame)
{
    return av_pix_fmt_desc_get(frame->format);
}

static int is_chroma(int c)
{
    return c == 1 || c == 2;
}

static int width_of(const AVFrame *frame, int c)
{
    return AV_CEIL_RSHIFT(frame->width, is_chroma(c) ? desc_of(frame)->log2_chroma_w : 0);
}

static int height_of(const AVFrame *frame, int c)
{
    return AV_CEIL_RSHIFT(frame->height, is_chroma(c) ? desc_of(frame)->log2_chroma_h : 0);
}

/** Past the edge, the edge repeats. */
static double get_sample(const AVFrame *frame, int c, int x, int y)
{
    uint32_t sample;

    av_read_image_line2(&sample, (const uint8_t **)frame->data, frame->linesize, desc_of(frame),
                        av_clip(x, 0, width_of(frame, c) - 1), av_clip(y, 0, height_of(frame, c) - 1), c, 1, 0, 4);
    return sample;
}

static void put_sample(AVFrame *frame, int c, int x, int y, uint32_t sample)
{
    const AVPixFmtDescriptor *desc    = desc_of(frame);
    const AVComponentDescriptor *comp = &desc->comp[c];
    const int size = (comp->depth + 7) / 8;
    uint8_t *dst   = frame->data[comp->plane] + y * frame->linesize[comp->plane] + x * comp->step + comp->offset;

    for (int i = 0; i < size; i++)
        dst[desc->flags & AV_PIX_FMT_FLAG_BE ? size - 1 - i : i] = sample >> 8 * i;
}

static void put_random_sample(AVFrame *frame, int c, int x, int y)
{
    const int depth = desc_of(frame)->comp[c].depth;

    put_sample(frame, c, x, y, depth == 32 ? av_float2int(draw(1200) / 1000.0f - 0.1f) : draw(1 << depth));
}

static AVFrame *random_frame(enum AVPixelFormat pix_fmt, int width, int height)
{
    AVFrame *frame = av_frame_alloc();

    av_assert0(frame);
    frame->format = pix_fmt;
    frame->width  = width;
    frame->height = height;
    av_assert0(av_frame_get_buffer(frame, 0) >= 0);
    for (int c = 0; c < desc_of(frame)->nb_components; c++)
        for (int y = 0; y < height_of(frame, c); y++)
            for (int x = 0; x < width_of(frame, c); x++)
                put_random_sample(frame, c, x, y);
    return frame;
}

static double bicubic(double distance)
{
    const double x = fabs(distance), c = 0.6;

    return x < 1 ? (2 - c) * x * x * x + (c - 3) * x * x + 1 :
           x < 2 ? -c * (x * x * x - 5 * x * x + 8 * x - 4) : 0;
}

static double get_chroma(const AVFrame *frame, int c, int x, int y)
{
    const double *siting = sitings[frame->chroma_location];
    const double at_x = desc_of(frame)->log2_chroma_w ? (x - siting[0]) / 2 : x;
    const double at_y = desc_of(frame)->log2_chroma_h ? (y - siting[1]) / 2 : y;
    double sum = 0;

    for (int j = floor(at_y) - 1; j <= at_y + 2; j++)
        for (int i = floor(at_x) - 1; i <= at_x + 2; i++)
            sum += bicubic(i - at_x) * bicubic(j - at_y) * get_sample(frame, c, i, j);
    return sum;
}

static double get_level(const AVFrame *frame, int c, int x, int y)
{
    const AVComponentDescriptor *comp = &desc_of(frame)->comp[c];
    float value;

    if (comp->depth < 32)
        return get_sample(frame, c, x, y) * 255 / ((1 << comp->depth) - 1);
    memcpy(&value, frame->data[comp->plane] + y * frame->linesize[comp->plane] + 4 * x, 4);
    return value * 255;
}

/** By the formulas of ITU-T H.273. */
static void expected_pixel(double rgba[4], const AVFrame *frame, int matrix, int x, int y)
{
    const AVPixFmtDescriptor *desc = desc_of(frame);

    rgba[3] = desc->flags & AV_PIX_FMT_FLAG_ALPHA ? get_level(frame, desc->nb_components - 1, x, y) : 255;
    if (desc->flags & AV_PIX_FMT_FLAG_RGB || desc->nb_components < 3) {
        for (int c = 0; c < 3; c++)
            rgba[c] = get_level(frame, desc->nb_components < 3 ? 0 : c, x, y);
    } else {
        const double kr = matrices[matrix].red, kb = matrices[matrix].blue, unit = 1 << (desc->comp[0].depth - 8);
        const int is_full = frame->color_range == AVCOL_RANGE_JPEG || strstr(desc->name, "yuvj");
        const double span = is_full ? 256 * unit - 1 : 224 * unit;
        const double luma = is_full ? get_level(frame, 0, x, y) : (get_sample(frame, 0, x, y) / unit - 16) * 255 / 219;

        rgba[0] = luma + 2 * (1 - kr) * (get_chroma(frame, 2, x, y) - 128 * unit) * 255 / span;
        rgba[2] = luma + 2 * (1 - kb) * (get_chroma(frame, 1, x, y) - 128 * unit) * 255 / span;
        rgba[1] = (luma - kr * rgba[0] - kb * rgba[2]) / (1 - kr - kb);
    }
}

static void start_input(HapInput *input, const AVFrame *frame, enum HapProfile profile)
{
    AVCodecContext *avctx = avcodec_alloc_context3(NULL);

    av_assert0(avctx);
    avctx->pix_fmt = frame->format;
    avctx->width   = frame->width;
    avctx->height  = frame->height;
    ff_hap_input_init(input, avctx, &ff_hap_variants[profile]);
    ff_hap_input_set_frame(input, frame);
    avcodec_free_context(&avctx);
}

static void check_strip(const HapInput *input, int matrix, int block_x, int block_y, int nb_blocks)
{
    const AVFrame *frame = input->frame;
    TextureStrip strip;

    ff_hap_load_strip(input, &strip, block_x, block_y, nb_blocks);
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 4 * nb_blocks; x++) {
            double rgba[4];

            expected_pixel(rgba, frame, matrix, FFMIN(4 * block_x + x, frame->width  - 1),
                                                FFMIN(4 * block_y + y, frame->height - 1));
            for (int c = 0; c < 3 + (ff_hap_input_has_alpha(input) || input->variant->has_alpha); c++) {
                const int is_snapped = c == 3 && (rgba[c] < 0.6 || rgba[c] > 254);
                const double level   = strip.samples[c][y][x] / (double)TEXTURE_CODE_UNIT;

                av_assert0(fabs(level - av_clipd(rgba[c], 0, 255)) <= (is_snapped ? 1 : TOLERANCE));
            }
        }
}

static void check_conversion(enum AVPixelFormat pix_fmt)
{
    const int width  = 1 + draw(draw(2) ? 40 : 400), matrix = draw(FF_ARRAY_ELEMS(matrices));
    AVFrame *frame   = random_frame(pix_fmt, width, 1 + draw(14));
    HapInput input;

    frame->colorspace      = matrices[matrix].tag;
    frame->color_range     = draw(AVCOL_RANGE_NB);
    frame->chroma_location = draw(AVCHROMA_LOC_NB);
    /* With alpha in both, hidden colours would be replaced. */
    start_input(&input, frame, desc_of(frame)->flags & AV_PIX_FMT_FLAG_ALPHA ? HAP_PROFILE_HAP : HAP_PROFILE_R);

    for (int y = 0; y < ff_hap_blocks(frame->height); y++)
        for (int x = 0, count; x < ff_hap_blocks(width); x += count) {
            count = draw(2) ? TEXTURE_STRIP_BLOCKS : 1 + draw(TEXTURE_STRIP_BLOCKS);
            count = FFMIN(count, ff_hap_blocks(width) - x);
            check_strip(&input, matrix, x, y, count);
        }
    av_frame_free(&frame);
}

/* Black, white and opaque are exact, and gray has no cast at all. */
static void check_grays(enum AVPixelFormat pix_fmt, int matrix)
{
    AVFrame *frame = random_frame(pix_fmt, 220, 4);
    const int unit = 1 << (desc_of(frame)->comp[0].depth - 8);
    const int opaque = unit == 256 ? 65535 : 255 * unit; /* widened by a shift, where that can be told */
    TextureStrip strip;
    HapInput input;

    frame->colorspace = matrices[matrix].tag;
    for (int c = 0; c < desc_of(frame)->nb_components; c++)
        for (int y = 0; y < height_of(frame, c); y++)
            for (int x = 0; x < width_of(frame, c); x++)
                put_sample(frame, c, x, y, c == 3 ? opaque : unit * (c == 0 ? 16 + x : 128));
    start_input(&input, frame, HAP_PROFILE_R);
    ff_hap_load_strip(&input, &strip, 0, 0, 55);

    av_assert0(strip.samples[0][0][0] == 0 && strip.samples[0][0][219] == TEXTURE_MAX_SAMPLE);
    av_assert0(strip.samples[3][0][0] == TEXTURE_MAX_SAMPLE);
    for (int c = 1; c < 3; c++)
        av_assert0(!memcmp(strip.samples[0][3], strip.samples[c][3], 220 * sizeof(int16_t)));
    av_frame_free(&frame);
}

static AVCodecContext *open_encoder(const AVFrame *frame, const char *format, const char *options)
{
    AVCodecContext *enc = avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_HAP));

    av_assert0(enc);
    enc->width        = frame->width;
    enc->height       = frame->height;
    enc->pix_fmt      = frame->format;
    enc->time_base    = (AVRational){ 1, 25 };
    enc->thread_count = 1 + draw(3);
    av_assert0(av_opt_set(enc->priv_data, "format", format, 0) >= 0);
    av_assert0(av_set_options_string(enc->priv_data, options, "=", ":") >= 0);
    av_assert0(avcodec_open2(enc, NULL, NULL) >= 0);
    return enc;
}

/* The frame is painted over in place, as careless programs do. Each frame gets its packet at once. */
static void check_reuse(enum AVPixelFormat pix_fmt, const char *format, int nb_frames)
{
    const int width = 1 + draw(draw(3) ? 60 : 600);
    AVFrame *frame  = random_frame(pix_fmt, width, 1 + draw(22));
    AVCodecContext *enc[2] = { open_encoder(frame, format, "preset=fast"),
                               open_encoder(frame, format, "preset=fast:reuse_blocks=0") };
    AVPacket *pkt[2] = { av_packet_alloc(), av_packet_alloc() };

    av_assert0(pkt[0] && pkt[1]);
    for (int n = 0; n < nb_frames; n++) {
        const int nb_changes = n == 6 ? width * frame->height : draw(1 << draw(6));

        for (int i = 0; i < nb_changes; i++) {
            const int c = draw(desc_of(frame)->nb_components), x = draw(width_of(frame, c));

            put_random_sample(frame, c, x, draw(height_of(frame, c)));
        }
        if (n == 4)
            frame->colorspace = AVCOL_SPC_BT709;
        for (int i = 0; i < 2; i++)
            av_assert0(avcodec_send_frame(enc[i], frame) >= 0 && avcodec_receive_packet(enc[i], pkt[i]) >= 0);
        av_assert0(pkt[0]->size == pkt[1]->size && !memcmp(pkt[0]->data, pkt[1]->data, pkt[0]->size));
    }
    for (int i = 0; i < 2; i++) {
        avcodec_free_context(&enc[i]);
        av_packet_free(&pkt[i]);
    }
    av_frame_free(&frame);
}

int main(void)
{
    static const char *const formats[] = { "hap", "hap_alpha", "hap_q", "hap_q_alpha", "hap_r" };
    int count;
    const enum AVPixelFormat *pix_fmts = ff_hap_input_formats(&ff_hap_variants[HAP_PROFILE_HAP], &count);

    av_log_set_level(AV_LOG_ERROR);
    av_lfg_init(&lfg, 1);

    for (int i = 0; i < count; i++) {
        const char *name = av_get_pix_fmt_name(pix_fmts[i]);

        fprintf(stderr, "%s\n", name);
        for (int trial = 0; trial < 8; trial++)
            check_conversion(pix_fmts[i]);
        if (strstr(name, "yuv") && !strstr(name, "yuvj"))
            check_grays(pix_fmts[i], i % FF_ARRAY_ELEMS(matrices));
        check_reuse(pix_fmts[i], formats[i % FF_ARRAY_ELEMS(formats)], i < 4 ? 30 : 6);
    }
    for (int trial = 0; trial < 8; trial++)
        check_reuse(AV_PIX_FMT_YUV420P, "hap", 6);
    check_reuse(AV_PIX_FMT_GRAY8,   "hap_alpha_only", 6);
    check_reuse(AV_PIX_FMT_GBRPF32, "hap_hdr",        6);
    return 0;
}
