/*
 * Fuzz target for seeking in RPZA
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
 * Puts the packets into a file beside some audio, with whatever keyframe marks
 * they have. Each seek must then start with a keyframe, and give the pictures
 * that decoding from the start gives, whether or not the decoder is flushed.
 */

#include <string.h>

#include "libavutil/avassert.h"

#include "decoder.h"
#include "muxer.h"
#include "packets.h"

#define FRAME_RATE        10
#define SAMPLES_PER_FRAME 8
#define MAX_FRAMES        32
#define FRAMES_AFTER_SEEK 3
#define FILE_OVERHEAD     16384

static const AVRational frame_time = { 1, FRAME_RATE };

typedef struct Movie {
    FuzzRun *run;
    AVCodecParameters *par;
    AVPacket *pkt;
    FuzzMuxer muxer;
    int indexes_all; ///< the container's index has every frame, and not just the marked ones
    int nb_frames;

    AVFormatContext *s;
    FuzzDecoder dec;
    uint32_t checksums[MAX_FRAMES];
    uint8_t has_picture[MAX_FRAMES];
} Movie;

static int add_streams(Movie *m)
{
    const AVCodecParameters audio = {
        .codec_type  = AVMEDIA_TYPE_AUDIO,
        .codec_id    = AV_CODEC_ID_PCM_U8,
        .sample_rate = FRAME_RATE * SAMPLES_PER_FRAME,
        .ch_layout   = AV_CHANNEL_LAYOUT_MONO,
    };
    const AVCodecParameters video = {
        .codec_type = AVMEDIA_TYPE_VIDEO,
        .codec_id   = AV_CODEC_ID_RPZA,
        .width      = m->par->width,
        .height     = m->par->height,
    };
    const int ret = muxer_add_stream(&m->muxer, &video, frame_time, av_inv_q(frame_time));

    return ret < 0 ? ret : muxer_add_stream(&m->muxer, &audio, av_make_q(1, audio.sample_rate), av_make_q(0, 1));
}

static int write_packet(Movie *m, int stream)
{
    av_packet_free_side_data(m->pkt);
    m->pkt->stream_index = stream;
    m->pkt->pts          = m->pkt->dts = m->nb_frames;
    m->pkt->duration     = 1;
    return muxer_write(&m->muxer, m->pkt, frame_time);
}

static int write_frame_and_audio(Movie *m)
{
    int ret;

    if (!m->indexes_all && !m->nb_frames)
        m->pkt->flags |= AV_PKT_FLAG_KEY;
    if ((ret = write_packet(m, 0)) < 0 || (ret = av_new_packet(m->pkt, SAMPLES_PER_FRAME)) < 0)
        return ret;
    memset(m->pkt->data, 0, m->pkt->size);
    m->pkt->flags = AV_PKT_FLAG_KEY;
    return write_packet(m, 1);
}

static const char *choose_container(Movie *m)
{
    const int flags = m->run->settings[SETTING_FLAGS];
    const char *sparse = flags & FLAG_ALTERNATIVE ? "nut" : "matroska";

    m->indexes_all = !(flags & FLAG_COPY) || !av_guess_format(sparse, NULL, NULL) || !av_find_input_format(sparse);
    return !m->indexes_all ? sparse : flags & FLAG_ALTERNATIVE ? "avi" : "mov";
}

static int write_movie(Movie *m)
{
    const FuzzRun *run = m->run;
    PacketReader reader;
    int64_t pixels;
    int ret;

    if ((ret = packets_read_header(&reader, run->data, run->size, m->par)) < 0)
        return ret;
    pixels = (int64_t)m->par->width * m->par->height;
    if (!pixels || pixels > FUZZ_MAX_PIXELS)
        return AVERROR(EINVAL);

    if ((ret = muxer_open(&m->muxer, choose_container(m), run->size + FILE_OVERHEAD, 0)) < 0 ||
        (ret = add_streams(m)) < 0 || (ret = avformat_write_header(m->muxer.s, NULL)) < 0)
        return ret;
    for (; m->nb_frames < MAX_FRAMES && m->nb_frames * pixels < FUZZ_MAX_PIXELS; m->nb_frames++)
        if (packets_read(&reader, m->pkt) < 0 || (ret = write_frame_and_audio(m)) < 0)
            break;
    return ret < 0 ? ret : m->nb_frames ? muxer_finish(&m->muxer) : AVERROR_EOF;
}

static int open_movie(Movie *m)
{
    const AVInputFormat *format = av_find_input_format(m->muxer.s->oformat->name);
    int ret = memory_file_open(&m->muxer.file, 0);

    av_assert0(format);
    if (ret < 0 || !(m->s = avformat_alloc_context()))
        return AVERROR(ENOMEM);
    m->s->pb = m->muxer.file.pb;
    if ((ret = avformat_open_input(&m->s, "", format, NULL)) < 0)
        return ret;
    decoder_open(&m->dec, m->run, m->s->streams[0]->codecpar);
    return 0;
}

/** @return the number of the next frame, or -1 at the end */
static int decode_frame(Movie *m, uint32_t *checksum, uint8_t *has_picture)
{
    FuzzRun *run = m->run;

    for (av_packet_unref(m->pkt); av_read_frame(m->s, m->pkt) >= 0; av_packet_unref(m->pkt)) {
        const uint32_t total = run->checksum;
        const int outputs    = run->outputs;

        if (m->pkt->stream_index)
            continue;
        run->checksum = 0;
        decoder_send(&m->dec, m->pkt);
        *checksum     = run->checksum;
        *has_picture  = run->outputs > outputs;
        run->checksum = total;
        fuzz_add_number(run, *checksum);

        av_assert0(!(m->pkt->flags & AV_PKT_FLAG_DISCARD));
        return av_rescale_q(m->pkt->dts, m->s->streams[0]->time_base, frame_time);
    }
    return -1;
}

/** @param how the direction and the stream; whether to flush; the frame */
static void check_seek(Movie *m, const uint8_t how[SEEK_SIZE])
{
    const int backward = how[0] & AVSEEK_FLAG_BACKWARD;
    const int stream   = how[0] >> 4 & 1;
    const int target   = how[2] % m->nb_frames;
    const int ret      = av_seek_frame(m->s, stream, av_rescale_q(target, frame_time, m->s->streams[stream]->time_base),
                                       backward);
    /* Audio is sought by chunks, and a sparse index by marks. None of either may lie ahead. */
    const int must_land = !stream && (backward || m->indexes_all);

    av_assert0(ret >= 0 || !must_land);
    if (!(how[1] & 1))
        decoder_flush(&m->dec);

    for (int i = 0; ret >= 0 && i < FRAMES_AFTER_SEEK; i++) {
        uint32_t checksum;
        uint8_t has_picture;
        const int frame = decode_frame(m, &checksum, &has_picture);

        av_assert0(i || !must_land || frame == target);
        if (frame < 0)
            break;
        av_assert0(i || m->pkt->flags & AV_PKT_FLAG_KEY);
        /* A damaged frame that the decoder was told to refuse still has a picture once it is merged. */
        if (i || m->has_picture[frame])
            av_assert0(has_picture == m->has_picture[frame] && checksum == m->checksums[frame]);
    }
}

void fuzz_rpza_seek(FuzzRun *run)
{
    Movie m = { run, avcodec_parameters_alloc(), av_packet_alloc() };

    if (fuzz_ok(run, m.par && m.pkt ? 0 : AVERROR(ENOMEM)) &&
        fuzz_ok(run, write_movie(&m)) && fuzz_ok(run, open_movie(&m))) {
        for (int i = 0; i < m.nb_frames; i++)
            av_assert0(decode_frame(&m, &m.checksums[i], &m.has_picture[i]) == i);
        for (int i = 0; i < MAX_SEEKS; i++)
            check_seek(&m, run->settings + SETTING_SEEKS + i * SEEK_SIZE);
    }

    decoder_close(&m.dec);
    avformat_close_input(&m.s);
    muxer_free(&m.muxer);
    av_packet_free(&m.pkt);
    avcodec_parameters_free(&m.par);
}
