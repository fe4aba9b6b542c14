/*
 * Take the compressed textures out of a Hap file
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
 * @file libavcodec hap_repack usage example
 * @example hap_texture.c
 *
 * Writes each frame's textures to a file, as a player would hand them to
 * glCompressedTexImage2D(). No pixel is decoded.
 */

#include <stdio.h>

#include <libavcodec/bsf.h>
#include <libavformat/avformat.h>
#include <libavutil/intreadwrite.h>

#define SECTION_IMAGES 0x0D

static const char *const gl_formats[16] = {
    [0x1] = "GL_COMPRESSED_RED_RGTC1",
    [0x2] = "GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT",
    [0x3] = "GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT",
    [0xB] = "GL_COMPRESSED_RGB_S3TC_DXT1_EXT",
    [0xC] = "GL_COMPRESSED_RGBA_BPTC_UNORM",
    [0xE] = "GL_COMPRESSED_RGBA_S3TC_DXT5_EXT",
    [0xF] = "GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, holding scaled YCoCg",
};

/* The filter has checked the frame, and left only headers and bare textures in it. */
static int write_textures(const AVPacket *frame, FILE *output)
{
    const uint8_t *next = frame->data;

    while (next < frame->data + frame->size) {
        size_t size = AV_RL24(next);
        int type    = next[3];

        next += 4;
        if (!size) {
            size  = AV_RL32(next);
            next += 4;
        }
        if (type == SECTION_IMAGES) /* the textures are inside it */
            continue;

        printf("pts %"PRId64": %zu bytes of %s\n", frame->pts, size, gl_formats[type & 0xF]);
        if (fwrite(next, 1, size, output) != size)
            return AVERROR(EIO);
        next += size;
    }
    return 0;
}

static int open_filter(AVBSFContext **filter, const AVStream *stream)
{
    int ret = av_bsf_list_parse_str("hap_repack=compressor=none", filter);

    if (ret < 0 || (ret = avcodec_parameters_copy((*filter)->par_in, stream->codecpar)) < 0)
        return ret;
    (*filter)->time_base_in = stream->time_base;
    return av_bsf_init(*filter);
}

static int extract(AVFormatContext *input, FILE *output)
{
    int stream = av_find_best_stream(input, AVMEDIA_TYPE_VIDEO, -1, -1, NULL, 0);
    AVPacket *pkt = av_packet_alloc();
    AVBSFContext *filter = NULL;
    int ret = pkt ? stream : AVERROR(ENOMEM);

    if (ret >= 0)
        ret = open_filter(&filter, input->streams[stream]);
    while (ret >= 0 && (ret = av_read_frame(input, pkt)) >= 0) {
        /* hap_repack gives one packet for each that it takes. */
        if (pkt->stream_index == stream &&
            (ret = av_bsf_send_packet(filter, pkt)) >= 0 &&
            (ret = av_bsf_receive_packet(filter, pkt)) >= 0)
            ret = write_textures(pkt, output);
        av_packet_unref(pkt);
    }
    av_bsf_free(&filter);
    av_packet_free(&pkt);
    return ret == AVERROR_EOF ? 0 : ret;
}

int main(int argc, char **argv)
{
    AVFormatContext *input = NULL;
    FILE *output;
    int ret;

    if (argc != 3) {
        fprintf(stderr, "usage: %s INPUT OUTPUT\n", argv[0]);
        return 2;
    }
    if (!(output = fopen(argv[2], "wb"))) {
        perror(argv[2]);
        return 1;
    }
    if ((ret = avformat_open_input(&input, argv[1], NULL, NULL)) >= 0)
        ret = extract(input, output);
    avformat_close_input(&input);
    if (fclose(output) && ret >= 0)
        ret = AVERROR(EIO);
    if (ret < 0)
        fprintf(stderr, "Cannot extract from %s: %s\n", argv[1], av_err2str(ret));
    return ret < 0;
}
