/*
 * Decode a file and print the MD5 of its pictures or samples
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
 * @file libavcodec decoding example
 * @example decode_md5.c
 *
 * Decodes a file's video, or its audio if it has no video. Nothing here names
 * a format, so the program also works when compiled against stock FFmpeg.
 *
 *     cc decode_md5.c $(pkg-config --cflags --libs libavformat libavcodec libavutil)
 */

#include <stdio.h>

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/hash.h>
#include <libavutil/imgutils.h>
#include <libavutil/mem.h>

static int hash_picture(struct AVHashContext *hash, const AVFrame *frame)
{
    int size = av_image_get_buffer_size(frame->format, frame->width, frame->height, 1);
    uint8_t *packed;

    if (size < 0)
        return size;
    if (!(packed = av_malloc(size)))
        return AVERROR(ENOMEM);
    size = av_image_copy_to_buffer(packed, size, (const uint8_t *const *)frame->data, frame->linesize,
                                   frame->format, frame->width, frame->height, 1);
    if (size >= 0)
        av_hash_update(hash, packed, size);
    av_free(packed);
    return size;
}

static int hash_samples(struct AVHashContext *hash, const AVFrame *frame)
{
    int channels = frame->ch_layout.nb_channels, plane_size;
    int ret = av_samples_get_buffer_size(&plane_size, channels, frame->nb_samples, frame->format, 1);

    for (int i = 0; ret >= 0 && i < (av_sample_fmt_is_planar(frame->format) ? channels : 1); i++)
        av_hash_update(hash, frame->extended_data[i], plane_size);
    return ret;
}

/* A null packet drains the decoder. */
static int decode_packet(AVCodecContext *dec, const AVPacket *pkt, struct AVHashContext *hash)
{
    AVFrame *frame = av_frame_alloc();
    int ret = frame ? avcodec_send_packet(dec, pkt) : AVERROR(ENOMEM);

    while (ret >= 0 && (ret = avcodec_receive_frame(dec, frame)) >= 0)
        ret = frame->nb_samples ? hash_samples(hash, frame) : hash_picture(hash, frame);
    av_frame_free(&frame);
    return ret == AVERROR(EAGAIN) || ret == AVERROR_EOF ? 0 : ret;
}

static int decode_stream(AVFormatContext *input, int stream, AVCodecContext *dec,
                         struct AVHashContext *hash)
{
    AVPacket *pkt = av_packet_alloc();
    int ret = pkt ? avcodec_parameters_to_context(dec, input->streams[stream]->codecpar) : AVERROR(ENOMEM);

    if (ret >= 0)
        ret = avcodec_open2(dec, NULL, NULL);
    while (ret >= 0 && (ret = av_read_frame(input, pkt)) >= 0) {
        if (pkt->stream_index == stream)
            ret = decode_packet(dec, pkt, hash);
        av_packet_unref(pkt);
    }
    av_packet_free(&pkt);
    return ret == AVERROR_EOF ? decode_packet(dec, NULL, hash) : ret;
}

static int print_md5(AVFormatContext *input)
{
    struct AVHashContext *hash;
    const AVCodec *codec;
    AVCodecContext *dec;
    uint8_t md5[2 * AV_HASH_MAX_SIZE + 1];
    int stream, ret;

    if ((stream = av_find_best_stream(input, AVMEDIA_TYPE_VIDEO, -1, -1, &codec, 0)) < 0 &&
        (stream = av_find_best_stream(input, AVMEDIA_TYPE_AUDIO, -1, -1, &codec, 0)) < 0)
        return stream;
    if ((ret = av_hash_alloc(&hash, "MD5")) < 0)
        return ret;
    av_hash_init(hash);

    dec = avcodec_alloc_context3(codec);
    ret = dec ? decode_stream(input, stream, dec, hash) : AVERROR(ENOMEM);
    if (ret >= 0) {
        av_hash_final_hex(hash, md5, sizeof(md5));
        printf("%s %s\n", codec->name, md5);
    }
    avcodec_free_context(&dec);
    av_hash_freep(&hash);
    return ret;
}

int main(int argc, char **argv)
{
    AVFormatContext *input = NULL;
    int ret;

    if (argc != 2) {
        fprintf(stderr, "usage: %s FILE\n", argv[0]);
        return 2;
    }
    if ((ret = avformat_open_input(&input, argv[1], NULL, NULL)) >= 0 &&
        (ret = avformat_find_stream_info(input, NULL)) >= 0)
        ret = print_md5(input);
    avformat_close_input(&input);
    if (ret < 0)
        fprintf(stderr, "Cannot decode %s: %s\n", argv[1], av_err2str(ret));
    return ret < 0;
}
