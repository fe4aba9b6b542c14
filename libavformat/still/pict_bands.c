/*
 * PICT: reading a band, and joining several into one picture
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
 * Each band is a frame of its own, and no codec's frames can be joined in
 * general. So a picture in several bands is decoded here, and becomes raw video.
 */

#include <string.h>

#include "libavutil/imgutils.h"
#include "libavutil/internal.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/opt.h"
#include "libavutil/pixdesc.h"

#include "libavcodec/avcodec.h"

#include "description.h"
#include "pict.h"

/* A declared size is believed only up to PIXELS_FOR_FREE, and beyond that as far as the file has bytes for it.
 * Even a blank picture needs a byte for this many pixels. */
#define MAX_PIXELS_PER_BYTE 1024
#define PIXELS_FOR_FREE     (4 << 20)

typedef struct Canvas {
    StillReader *reader;
    PictRect bounds;
    int64_t pixels_left;        ///< to decode
    uint8_t *planes[4];         ///< in the reader's packet, from the first band on
    int strides[4];
} Canvas;

int ff_pict_read_band(void *logctx, const PictBand *band, AVCodecParameters *par, AVPacket *pkt)
{
    const uint32_t declared = AV_RB32(band->description + DESCRIPTION_DATA_SIZE);
    const int start = ff_still_parse_description(logctx, band->description, band->size, par, pkt);
    int size, ret;

    if (start < 0)
        return start;
    size = declared ? FFMIN(declared, band->size - start) : band->size - start;
    if (!size || size < declared || band->is_cut && !declared) {
        av_log(logctx, AV_LOG_ERROR, "The data of a QuickTime picture is cut short at %d bytes\n", size);
        pkt->flags |= AV_PKT_FLAG_CORRUPT;
    }
    if (!size)
        return AVERROR_INVALIDDATA;
    if ((ret = av_grow_packet(pkt, size)) < 0)
        return ret;
    memcpy(pkt->data, band->description + start, size);
    return 0;
}

static PictRect find_bounds(const PictBand *bands, int nb_bands)
{
    int left = INT_MAX, top = INT_MAX, right = INT_MIN, bottom = INT_MIN;

    for (int i = 0; i < nb_bands; i++) {
        left   = FFMIN(left,   bands[i].x);
        top    = FFMIN(top,    bands[i].y);
        right  = FFMAX(right,  bands[i].x + bands[i].source.width);
        bottom = FFMAX(bottom, bands[i].y + bands[i].source.height);
    }
    return (PictRect){ left, top, right - left, bottom - top };
}

static int open_decoder(const Canvas *canvas, const AVCodecParameters *par, AVCodecContext **decoder)
{
    AVFormatContext *s   = canvas->reader->s;
    const AVCodec *codec = avcodec_find_decoder(par->codec_id);
    int ret;

    if (!codec) {
        av_log(s, AV_LOG_ERROR, "There is no decoder for the picture's codec '%s'\n", av_fourcc2str(par->codec_tag));
        return AVERROR_DECODER_NOT_FOUND;
    }
    if (!(*decoder = avcodec_alloc_context3(codec)))
        return AVERROR(ENOMEM);
    (*decoder)->max_pixels      = FFMIN(canvas->pixels_left, canvas->reader->max_pixels);
    (*decoder)->err_recognition = s->error_recognition;
    if (s->flags & AVFMT_FLAG_BITEXACT)
        (*decoder)->flags |= AV_CODEC_FLAG_BITEXACT;
    if ((ret = avcodec_parameters_to_context(*decoder, par)) < 0 ||
        s->codec_whitelist && (ret = av_opt_set(*decoder, "codec_whitelist", s->codec_whitelist, 0)) < 0)
        return ret;
    return avcodec_open2(*decoder, codec, NULL);
}

static int decode_band(Canvas *canvas, const PictBand *band, AVFrame *frame)
{
    AVCodecParameters *par  = avcodec_parameters_alloc();
    AVPacket *pkt           = av_packet_alloc();
    AVCodecContext *decoder = NULL;
    int ret = par && pkt ? ff_pict_read_band(canvas->reader->s, band, par, pkt) : AVERROR(ENOMEM);

    if (ret >= 0 && (ret = open_decoder(canvas, par, &decoder)) >= 0) {
        if ((ret = avcodec_send_packet(decoder, pkt))  >= 0 &&
            (ret = avcodec_send_packet(decoder, NULL)) >= 0)
            ret = avcodec_receive_frame(decoder, frame);
        canvas->pixels_left -= FFMIN((int64_t)decoder->width * decoder->height, canvas->pixels_left);
    }
    if (ret >= 0 && (pkt->flags & AV_PKT_FLAG_CORRUPT || frame->decode_error_flags))
        canvas->reader->pkt->flags |= AV_PKT_FLAG_CORRUPT;

    avcodec_free_context(&decoder);
    avcodec_parameters_free(&par);
    av_packet_free(&pkt);
    return ret == AVERROR_EOF ? AVERROR_INVALIDDATA : ret;
}

static int start_canvas(Canvas *canvas, const AVFrame *frame)
{
    AVCodecParameters *par = canvas->reader->par;
    AVPacket *pkt          = canvas->reader->pkt;
    ptrdiff_t strides[4];
    int ret;

    par->codec_id        = AV_CODEC_ID_RAWVIDEO;
    par->format          = frame->format;
    par->width           = canvas->bounds.width;
    par->height          = canvas->bounds.height;
    par->color_range     = frame->color_range;
    par->color_space     = frame->colorspace;
    par->color_primaries = frame->color_primaries;
    par->color_trc       = frame->color_trc;
    par->chroma_location = frame->chroma_location;

    if ((ret = av_image_get_buffer_size(par->format, par->width, par->height, 1)) < 0 ||
        (ret = av_grow_packet(pkt, ret)) < 0 ||
        (ret = av_image_fill_arrays(canvas->planes, canvas->strides, pkt->data,
                                    par->format, par->width, par->height, 1)) < 0)
        return ret;
    memset(pkt->data, 0, pkt->size);

    if (par->format == AV_PIX_FMT_PAL8) {
        uint8_t *palette = av_packet_new_side_data(pkt, AV_PKT_DATA_PALETTE, AVPALETTE_SIZE);

        if (!palette)
            return AVERROR(ENOMEM);
        par->codec_tag = avcodec_pix_fmt_to_codec_tag(par->format); /* says that rows are not padded */
        memcpy(palette,           frame->data[1], AVPALETTE_SIZE);
        memcpy(canvas->planes[1], frame->data[1], AVPALETTE_SIZE);
        return 0;
    }
    /* Where this does not know the format, the zeros stay. */
    for (int i = 0; i < FF_ARRAY_ELEMS(strides); i++)
        strides[i] = canvas->strides[i];
    av_image_fill_black(canvas->planes, strides, par->format, par->color_range, par->width, par->height);
    return 0;
}

/** Pixels that share a byte, or a chroma sample within a row, cannot be parted by copying. */
static int can_start_at(const AVPixFmtDescriptor *desc, int x)
{
    return !(x % (desc->flags & AV_PIX_FMT_FLAG_BITSTREAM ? 8 : 1 << desc->log2_chroma_w));
}

static int matches_canvas(const Canvas *canvas, const AVFrame *frame)
{
    return frame->format == canvas->reader->par->format &&
           (frame->format != AV_PIX_FMT_PAL8 || !memcmp(frame->data[1], canvas->planes[1], AVPALETTE_SIZE));
}

static int draw_band(Canvas *canvas, const PictBand *band, const AVFrame *frame)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(frame->format);
    const PictRect source = band->source;
    const int x = band->x - canvas->bounds.x, y = band->y - canvas->bounds.y;

    if (source.x + source.width > frame->width || source.y + source.height > frame->height) {
        av_log(canvas->reader->s, AV_LOG_ERROR, "A band is smaller than its description says\n");
        return AVERROR_INVALIDDATA;
    }
    if (!matches_canvas(canvas, frame) || !can_start_at(desc, x) || !can_start_at(desc, source.x)) {
        avpriv_report_missing_feature(canvas->reader->s,
                                      "Joining bands whose pixel formats, palettes or columns differ");
        return AVERROR_PATCHWELCOME;
    }

    for (int plane = 0; plane < av_pix_fmt_count_planes(frame->format); plane++) {
        const int shift    = plane == 1 || plane == 2 ? desc->log2_chroma_h : 0;
        const int size     = av_image_get_linesize(frame->format, source.width, plane);
        const uint8_t *src = frame->data[plane]    + av_image_get_linesize(frame->format, source.x, plane);
        uint8_t *dst       = canvas->planes[plane] + av_image_get_linesize(frame->format, x, plane);

        /* A band may start on an odd line, in the middle of a row of chroma. */
        for (int row = y >> shift; row < AV_CEIL_RSHIFT(y + source.height, shift); row++) {
            const int line = source.y + FFMAX((row << shift) - y, 0);

            memcpy(dst + (ptrdiff_t)row * canvas->strides[plane],
                   src + (ptrdiff_t)(line >> shift) * frame->linesize[plane], size);
        }
    }
    return 0;
}

static int join_band(Canvas *canvas, const PictBand *band, AVFrame *frame)
{
    int ret = decode_band(canvas, band, frame);

    if (ret >= 0 && !canvas->planes[0] && (ret = start_canvas(canvas, frame)) < 0)
        return AVERROR(ENOMEM);
    if (ret >= 0)
        ret = draw_band(canvas, band, frame);
    av_frame_unref(frame);
    return ret;
}

int ff_pict_join_bands(StillReader *reader, const PictBand *bands, int nb_bands)
{
    Canvas canvas = { .reader = reader, .bounds = find_bounds(bands, nb_bands), .pixels_left = PIXELS_FOR_FREE };
    AVFrame *frame;
    int ret = 0;

    for (int i = 0; i < nb_bands; i++)
        canvas.pixels_left += (int64_t)bands[i].size * MAX_PIXELS_PER_BYTE;
    canvas.pixels_left = FFMIN(canvas.pixels_left, 2 * reader->max_pixels);
    if (av_image_check_size2(canvas.bounds.width, canvas.bounds.height, FFMIN(canvas.pixels_left, reader->max_pixels),
                             AV_PIX_FMT_NONE, 0, reader->s) < 0) {
        av_log(reader->s, AV_LOG_ERROR, "The bands span too large a picture for their data or for max_pixels\n");
        return AVERROR_INVALIDDATA;
    }

    if (!(frame = av_frame_alloc()))
        return AVERROR(ENOMEM);
    for (int i = 0; i < nb_bands; i++) {
        ret = join_band(&canvas, &bands[i], frame);
        if (ret == AVERROR(ENOMEM) || ret == AVERROR_PATCHWELCOME || ret == AVERROR_DECODER_NOT_FOUND)
            break;
        if (ret < 0) {
            av_log(reader->s, AV_LOG_ERROR, "Band %d of %d is lost: %s\n", i + 1, nb_bands, av_err2str(ret));
            reader->pkt->flags |= AV_PKT_FLAG_CORRUPT;
        }
        if (canvas.planes[0])
            ret = 0;
    }
    av_frame_free(&frame);
    return ret;
}
