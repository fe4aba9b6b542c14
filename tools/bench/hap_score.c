/*
 * Scores the first frame of a Hap file against its source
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
 * usage: hap_score SOURCE CLIP
 * SOURCE is an RGB picture of any depth, with or without alpha. Prints the
 * frame's size in bytes, and then for the ideal GPU, the simple GPU and FFmpeg's
 * decoder in turn: the PSNR, the PSNR of 8x8 means, the PSNR of alpha, and the
 * largest mean error of a colour. tests/api/gpu_model.h explains them.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavcodec/avcodec.h"
#include "libavcodec/bsf.h"
#include "libavformat/avformat.h"
#include "libavutil/mem.h"
#include "libavutil/pixdesc.h"

#include "tests/api/gpu_model.h"

enum { TWO_TEXTURES = 0x0D, STORED_BC4 = 0xA1, STORED_BC1 = 0xAB, STORED_BC3 = 0xAE, STORED_YCOCG = 0xAF };

typedef struct Picture {
    int width, height, has_alpha;
    float *rgba;
    AVPacket *packet;
    AVCodecParameters *parameters;
} Picture;

static void require(int condition, const char *message)
{
    if (!condition) {
        fprintf(stderr, "hap_score: %s\n", message);
        exit(1);
    }
}

static void read_levels(Picture *picture, const AVFrame *frame)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(frame->format);
    uint16_t *line = av_calloc(frame->width, sizeof(*line));

    require((desc->flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_FLOAT)) == AV_PIX_FMT_FLAG_RGB,
            "a picture is not RGB in whole numbers");
    picture->width     = frame->width;
    picture->height    = frame->height;
    picture->has_alpha = desc->nb_components == 4;
    picture->rgba      = av_calloc(frame->height, 4 * sizeof(float) * frame->width);
    require(line && picture->rgba, "out of memory");

    for (int y = 0; y < frame->height; y++) {
        for (int c = 0; c < 4; c++) {
            float *out = picture->rgba + (size_t)4 * y * frame->width + c;

            if (c < desc->nb_components)
                av_read_image_line(line, (const uint8_t **)frame->data, frame->linesize, desc,
                                   0, y, c, frame->width, 0);
            for (int x = 0; x < frame->width; x++, out += 4)
                *out = c < desc->nb_components ? (float)(line[x] * 255.0 / ((1 << desc->comp[c].depth) - 1)) : 255;
        }
    }
    av_free(line);
}

static void read_picture(Picture *picture, const char *path)
{
    AVFormatContext *file = NULL;
    AVFrame *frame        = av_frame_alloc();
    AVCodecContext *decoder;
    const AVCodec *codec;
    int stream;

    picture->packet     = av_packet_alloc();
    picture->parameters = avcodec_parameters_alloc();
    require(frame && picture->packet && picture->parameters, "out of memory");
    require(avformat_open_input(&file, path, NULL, NULL) >= 0, "cannot open a file");
    stream = av_find_best_stream(file, AVMEDIA_TYPE_VIDEO, -1, -1, &codec, 0);
    require(stream >= 0, "a file has no video that can be decoded");
    do {
        av_packet_unref(picture->packet);
        require(av_read_frame(file, picture->packet) >= 0, "a file has no frame");
    } while (picture->packet->stream_index != stream);

    decoder = avcodec_alloc_context3(codec);
    require(decoder && avcodec_parameters_copy(picture->parameters, file->streams[stream]->codecpar) >= 0 &&
            avcodec_parameters_to_context(decoder, picture->parameters) >= 0 &&
            avcodec_open2(decoder, NULL, NULL) >= 0 && avcodec_send_packet(decoder, picture->packet) >= 0 &&
            avcodec_receive_frame(decoder, frame) >= 0, "cannot decode a frame");
    read_levels(picture, frame);

    av_frame_free(&frame);
    avcodec_free_context(&decoder);
    avformat_close_input(&file);
}

static void free_picture(Picture *picture)
{
    av_free(picture->rgba);
    av_packet_free(&picture->packet);
    avcodec_parameters_free(&picture->parameters);
}

static void unpack_frame(Picture *clip)
{
    AVBSFContext *filter;

    require(av_bsf_list_parse_str("hap_repack=compressor=none:chunks=1", &filter) >= 0 &&
            avcodec_parameters_copy(filter->par_in, clip->parameters) >= 0 && av_bsf_init(filter) >= 0 &&
            av_bsf_send_packet(filter, clip->packet) >= 0 && av_bsf_receive_packet(filter, clip->packet) >= 0,
            "the clip is not Hap");
    av_bsf_free(&filter);
}

/** Draw the textures of an unpacked frame. BC7 is left as it was decoded, since every GPU agrees on it. */
static void show_textures(uint8_t *shown, const Picture *clip, enum GPUModel model)
{
    const uint8_t *next = clip->packet->data, *end = next + clip->packet->size;

    while (next < end) {
        const int type = next[3], is_long = !AV_RL24(next);
        const uint8_t *blocks = next + (is_long ? 8 : 4);

        next = type == TWO_TEXTURES ? blocks : blocks + (is_long ? AV_RL32(next + 4) : AV_RL24(next));
        if (type == STORED_BC1 || type == STORED_BC3 || type == STORED_YCOCG || type == STORED_BC4)
            gpu_show_texture(shown, clip->width, clip->height, blocks,
                             type == STORED_BC1 ? GPU_BC1 : type == STORED_BC3 ? GPU_BC3 :
                             type == STORED_BC4 ? GPU_BC4 : GPU_YCOCG, model);
    }
}

static void print_score(const Picture *source, const uint8_t *shown)
{
    PictureScore score = score_picture(source->rgba, shown, source->width, source->height);

    printf(" %.4f %.4f %.4f %.4f", score.psnr, score.smooth, score.alpha_psnr,
           FFMAX3(fabs(score.bias[0]), fabs(score.bias[1]), fabs(score.bias[2])));
}

int main(int argc, char **argv)
{
    Picture source, clip;
    size_t nb_values;
    uint8_t *shown;

    require(argc == 3, "usage: hap_score SOURCE CLIP");
    read_picture(&source, argv[1]);
    read_picture(&clip,   argv[2]);
    require(source.width == clip.width && source.height == clip.height, "the sizes differ");
    nb_values = (size_t)4 * source.width * source.height;
    shown     = av_malloc(nb_values);
    require(shown != NULL, "out of memory");
    for (size_t i = 3; i < nb_values && !clip.has_alpha; i += 4)
        source.rgba[i] = 255;

    printf("%d", clip.packet->size);
    unpack_frame(&clip);
    for (int model = 0; model <= NB_GPU_MODELS; model++) {
        for (size_t i = 0; i < nb_values; i++)
            shown[i] = (uint8_t)clip.rgba[i];
        if (model < NB_GPU_MODELS)
            show_textures(shown, &clip, model);
        print_score(&source, shown);
    }
    printf("\n");

    av_free(shown);
    free_picture(&source);
    free_picture(&clip);
    return 0;
}
