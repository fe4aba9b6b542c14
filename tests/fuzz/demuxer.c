/*
 * The fuzz target of a demuxer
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

#include <stdio.h>
#include <string.h>

#include "libavformat/avformat.h"
#include "libavutil/avassert.h"
#include "libavutil/avstring.h"
#include "libavutil/crc.h"
#include "libavutil/intreadwrite.h"

#include "decoder.h"
#include "muxer.h"
#include "target.h"

#define PROBE_SIZE      8192
#define MAX_STREAMS     4
#define MAX_PACKETS     200
#define MAX_READ_ERRORS 8
#define COPY_HEADROOM   8192

#define OGG_HEADER_SIZE 27
#define OGG_CRC_OFFSET  22

typedef struct Demuxer {
    FuzzRun *run;
    MemoryFile file;
    AVFormatContext *s;
    AVPacket *pkt;
    FuzzDecoder decoders[MAX_STREAMS];
    FuzzMuxer copy;
    int is_copying;
} Demuxer;

/** FFmpeg's OGM and Dirac mappings have faults of their own, with or without a UVS stream. */
static void hide_other_mappings(uint8_t *file, int size)
{
    static const char *const magics[] = { "\001video", "\001audio", "\001text", "\001Direct", "BBCD", "KW-DIRAC" };

    for (int i = 0; i < FF_ARRAY_ELEMS(magics); i++)
        for (uint8_t *pos = file; (pos = memchr(pos, magics[i][0], file + size - pos)); pos++)
            if (av_strstart(pos, magics[i], NULL))
                *pos = 0;
}

/** Checksums that start with a zero byte are left wrong, so that the fuzzer can also make damaged pages. */
static void fix_ogg_checksums(uint8_t *file, int size)
{
    for (int pos = 0; pos + OGG_HEADER_SIZE <= size; pos++) {
        uint8_t *page = file + pos;
        int segments  = page[OGG_HEADER_SIZE - 1];
        int page_size = OGG_HEADER_SIZE + segments;

        if (AV_RB32(page) != MKBETAG('O', 'g', 'g', 'S') || !page[OGG_CRC_OFFSET] || page_size > size - pos)
            continue;
        for (int i = 0; i < segments; i++)
            page_size += page[OGG_HEADER_SIZE + i];
        if (page_size > size - pos)
            continue;
        AV_WN32(page + OGG_CRC_OFFSET, 0);
        AV_WB32(page + OGG_CRC_OFFSET, av_crc(av_crc_get_table(AV_CRC_32_IEEE), 0, page, page_size));
        pos += page_size - 1;
    }
}

static int open_file(Demuxer *d)
{
    const FuzzRun *run = d->run;
    const int ret      = memory_file_alloc(&d->file, run->size);

    if (ret < 0)
        return ret;
    memcpy(d->file.data, run->data, run->size);
    d->file.size = run->size;
    if (!strcmp(run->target->demuxers, "ogg")) {
        hide_other_mappings(d->file.data, run->size);
        fix_ogg_checksums(d->file.data, run->size);
    }
    return memory_file_open(&d->file, run->settings[SETTING_FLAGS] & FLAG_PIPE ? FILE_PIPE : 0);
}

/** Stream analysis opens decoders of its own, which need the limit on pictures too. */
static int find_stream_info(AVFormatContext *s)
{
    AVDictionary *options[MAX_STREAMS] = { NULL };
    int ret = 0;

    for (int i = 0; i < MAX_STREAMS && ret >= 0; i++)
        ret = av_dict_set_int(&options[i], "max_pixels", FUZZ_MAX_PIXELS, 0);
    if (ret >= 0)
        ret = avformat_find_stream_info(s, options);
    for (int i = 0; i < MAX_STREAMS; i++)
        av_dict_free(&options[i]);
    return ret;
}

static const AVInputFormat *choose_demuxer(const Demuxer *d)
{
    const AVProbeData probe = { .filename = "", .buf = d->file.data, .buf_size = d->run->size };
    const char *names       = d->run->target->demuxers;
    const AVInputFormat *format;
    char first[16];
    int score;

    format = av_probe_input_format3(&probe, 1, &score);
    if (format && av_match_name(format->name, names))
        return format;
    av_strlcpy(first, names, FFMIN(strcspn(names, ",") + 1, sizeof(first)));
    return av_find_input_format(first);
}

/** The first two bytes of options give a size in pixels; the samples' own for zeros, and none for 255. */
static int pick_video_size(const FuzzRun *run, AVDictionary **options)
{
    const uint8_t *pick = run->settings + SETTING_OPTIONS;
    char size[16];

    snprintf(size, sizeof(size), "%dx%d", pick[0] ? pick[0] : 80, pick[1] ? pick[1] : 48);
    return pick[0] == UINT8_MAX ? 0 : av_dict_set(options, "video_size", size, 0);
}

static int pick_options(const FuzzRun *run, const AVInputFormat *format, AVDictionary **options)
{
    int ret;

    /* Still images can name any codec, and PICT decodes its bands. FFmpeg's decoders are not ours to fuzz. */
    if (av_match_name(format->name, "pict,qtif") &&
        ((ret = av_dict_set(options, "codec_whitelist", "hap,rawvideo,rpza", 0)) < 0 ||
         (ret = av_dict_set_int(options, "max_pixels", FUZZ_MAX_PIXELS, 0)) < 0))
        return ret;
    if (!strcmp(format->name, "rpza"))
        return pick_video_size(run, options);
    return fuzz_pick_options(run, format->priv_class, options);
}

static int open_demuxer(Demuxer *d)
{
    const AVInputFormat *format = choose_demuxer(d);
    const AVInputFormat *image2 = av_find_input_format("image2");
    const int flags             = d->run->settings[SETTING_FLAGS];
    AVDictionary *options       = NULL;
    int ret;

    av_assert0(format);

    d->pkt = av_packet_alloc();
    d->s   = avformat_alloc_context();
    if (!d->pkt || !d->s)
        return AVERROR(ENOMEM);
    d->s->pb          = d->file.pb;
    d->s->flags      |= AVFMT_FLAG_CUSTOM_IO;
    d->s->max_streams = MAX_STREAMS;
    d->s->probesize   = PROBE_SIZE;
    if (flags & FLAG_EXPLODE)
        d->s->error_recognition |= AV_EF_EXPLODE;

    /* A numbered sequence is unwrapped from memory, one file at a time. */
    if (image2 && flags & FLAG_ALTERNATIVE && !(flags & FLAG_PIPE) && !strcmp(format->name, "hpz"))
        ret = avformat_open_input(&d->s, "image.hpz", image2, NULL);
    else if ((ret = pick_options(d->run, format, &options)) >= 0)
        ret = avformat_open_input(&d->s, "", format, &options);
    av_dict_free(&options);
    return ret >= 0 && flags & FLAG_STREAM_INFO ? find_stream_info(d->s) : ret;
}

static int can_copy(const Demuxer *d)
{
    const char *muxer = d->run->target->muxer;

    return muxer && !av_match_name(d->s->iformat->name, "pict,qtif");
}

static int start_copy(Demuxer *d)
{
    const int is_plain       = d->run->settings[SETTING_FLAGS] & FLAG_COPY_NO_RATE;
    const AVRational no_rate = { 0, 1 };
    int ret = muxer_open(&d->copy, d->run->target->muxer, d->run->size + COPY_HEADROOM,
                         d->run->settings[SETTING_FLAGS] & FLAG_COPY_PIPE ? FILE_PIPE : 0);

    for (int i = 0; i < d->s->nb_streams && ret >= 0; i++) {
        const AVStream *st = d->s->streams[i];

        if ((int64_t)st->codecpar->width * st->codecpar->height > FUZZ_MAX_PIXELS)
            return AVERROR(EINVAL);
        if (is_plain)
            st->codecpar->framerate = no_rate;
        ret = muxer_add_stream(&d->copy, st->codecpar, is_plain ? AV_TIME_BASE_Q : st->time_base,
                               is_plain ? no_rate : st->avg_frame_rate);
    }
    return ret < 0 ? ret : avformat_write_header(d->copy.s, NULL);
}

static void copy_packet(Demuxer *d)
{
    const int stream = d->pkt->stream_index;

    if (d->is_copying && stream < d->copy.s->nb_streams)
        d->is_copying = fuzz_ok(d->run, muxer_write(&d->copy, d->pkt, d->s->streams[stream]->time_base));
}

/** On damaged data, other decoders need not give the same output with and without SIMD or threads. */
static int is_worth_decoding(enum AVCodecID id)
{
    return id == AV_CODEC_ID_H2O || id == AV_CODEC_ID_H2O_DPCM || id == AV_CODEC_ID_HEPTAFON ||
           id == AV_CODEC_ID_UVS || id == AV_CODEC_ID_PCM_U8   || id == AV_CODEC_ID_PCM_S16LE;
}

/** PICT's bands go through FFmpeg's raw video decoder, which leaves the rest of a short packet's palette indices unset. */
static int may_hold_unset_pixels(const Demuxer *d, const AVCodecParameters *par)
{
    return !strcmp(d->s->iformat->name, "pict") && (par->format == AV_PIX_FMT_PAL8 || par->format == AV_PIX_FMT_MONOWHITE);
}

static void read_packets(Demuxer *d, int count)
{
    for (int errors = 0; count > 0 && errors < MAX_READ_ERRORS && d->run->work_left > 0; count--) {
        int ret = av_read_frame(d->s, d->pkt);
        const AVCodecParameters *par;
        FuzzDecoder *dec;

        if (ret == AVERROR_EOF)
            break;
        if (!fuzz_ok(d->run, ret)) {
            errors++;
            continue;
        }
        dec = &d->decoders[d->pkt->stream_index];
        par = d->s->streams[d->pkt->stream_index]->codecpar;
        if (may_hold_unset_pixels(d, par))
            d->pkt->size = 0;
        fuzz_add_packet(d->run, d->pkt);
        d->run->errors += !!(d->pkt->flags & AV_PKT_FLAG_CORRUPT);

        if (!dec->run && is_worth_decoding(par->codec_id))
            decoder_open(dec, d->run, par);
        if (d->pkt->size)
            decoder_send(dec, d->pkt);
        copy_packet(d);
        av_packet_unref(d->pkt);
    }
}

/** @param how flags and stream; packets to read first; mantissa and exponent of the time */
static void read_and_seek(Demuxer *d, const uint8_t how[SEEK_SIZE])
{
    const int64_t timestamp = (uint64_t)(int8_t)how[2] << (how[3] & 63);
    const int flags         = how[0] & (AVSEEK_FLAG_BACKWARD | AVSEEK_FLAG_BYTE | AVSEEK_FLAG_ANY);
    int stream;

    read_packets(d, how[1] % 32);
    stream = (how[0] >> 4) % (d->s->nb_streams + 1) - 1;

    fuzz_ok(d->run, av_seek_frame(d->s, stream, timestamp, flags));
    for (int i = 0; i < MAX_STREAMS; i++)
        decoder_flush(&d->decoders[i]);
}

void fuzz_demuxer(FuzzRun *run)
{
    Demuxer d = { run };

    if (fuzz_ok(run, open_file(&d)) && fuzz_ok(run, open_demuxer(&d))) {
        for (int i = 0; i < MAX_SEEKS; i++)
            if (run->settings[SETTING_SEEKS + i * SEEK_SIZE])
                read_and_seek(&d, run->settings + SETTING_SEEKS + i * SEEK_SIZE);
        d.is_copying = run->settings[SETTING_FLAGS] & FLAG_COPY && can_copy(&d) && fuzz_ok(run, start_copy(&d));
        read_packets(&d, MAX_PACKETS);
        if (d.is_copying && fuzz_ok(run, muxer_finish(&d.copy)))
            fuzz_add_bytes(run, d.copy.file.data, d.copy.file.size);
    }

    for (int i = 0; i < MAX_STREAMS; i++)
        decoder_close(&d.decoders[i]);
    avformat_close_input(&d.s);
    av_packet_free(&d.pkt);
    muxer_free(&d.copy);
    memory_file_free(&d.file);
}
