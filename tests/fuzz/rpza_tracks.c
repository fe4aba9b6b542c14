/*
 * Fuzz target for QuickTime tracks with edits and several sample descriptions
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
 * Builds a movie around the packets. The settings' options choose its descriptions, and their seeks its
 * edits. A packet that asks for a flush moves on to the next description. Unless something is damaged,
 * the pictures must be those that the stored packets give, under AVFMT_FLAG_NORESTART.
 */

#include <string.h>

#include "libavformat/avformat.h"
#include "libavutil/avassert.h"
#include "libavutil/intreadwrite.h"

#include "decoder.h"
#include "memory_file.h"
#include "packets.h"

#define MAX_SAMPLES   32
#define TIME_SCALE    10
#define FILE_OVERHEAD 4096
#define MAX_DEPTH     8

typedef struct Sample {
    int offset, size, description, is_key;
} Sample;

typedef struct Movie {
    FuzzRun *run;
    AVCodecParameters *par;
    AVPacket *pkt;
    MemoryFile file;
    int atoms[MAX_DEPTH], depth; ///< the starts of the atoms that are open
    Sample samples[MAX_SAMPLES];
    int nb_samples, nb_keys;
} Movie;

static void put_bytes(Movie *m, const void *data, int size)
{
    av_assert0(size <= m->file.capacity - m->file.size);
    memcpy(m->file.data + m->file.size, data, size);
    m->file.size += size;
}

static void put_word(Movie *m, uint32_t value)
{
    uint8_t word[4];

    AV_WB32(word, value);
    put_bytes(m, word, sizeof(word));
}

static void put_zeros(Movie *m, int size)
{
    while (size--)
        put_bytes(m, "", 1);
}

static void open_atom(Movie *m, const char *type)
{
    m->atoms[m->depth++] = m->file.size;
    put_word(m, 0);
    put_bytes(m, type, 4);
}

static void close_atom(Movie *m)
{
    const int start = m->atoms[--m->depth];

    AV_WB32(m->file.data + start, m->file.size - start);
}

static void open_table(Movie *m, const char *type, int nb_entries)
{
    open_atom(m, type);
    put_word(m, 0);
    put_word(m, nb_entries);
}

/* The movie's and the media's headers start alike. */
static void put_header(Movie *m, const char *type, int size)
{
    open_atom(m, type);
    put_zeros(m, 12);
    put_word(m, TIME_SCALE);
    put_word(m, m->nb_samples);
    put_zeros(m, size - 20);
    close_atom(m);
}

static void put_samples(Movie *m, PacketReader *reader)
{
    int description = 0;

    open_atom(m, "mdat");
    while (m->nb_samples < MAX_SAMPLES && packets_read(reader, m->pkt) >= 0) {
        const int is_key = m->pkt->flags & AV_PKT_FLAG_KEY;

        description = (description + !!reader->flush_first) % MAX_OPTIONS;
        m->samples[m->nb_samples++] = (Sample){ m->file.size, m->pkt->size, description, is_key };
        m->nb_keys += !!is_key;
        put_bytes(m, m->pkt->data, m->pkt->size);
    }
    close_atom(m);
}

/* A setting has the first frame, the number of frames, the rate in halves less 2, and whether the edit is empty. */
static void put_edits(Movie *m)
{
    const uint8_t *edit = m->run->settings + SETTING_SEEKS;
    int nb_edits = 0;

    while (nb_edits < MAX_SEEKS && edit[nb_edits * SEEK_SIZE + 1])
        nb_edits++;
    open_atom(m, "edts");
    open_table(m, "elst", nb_edits);
    for (; nb_edits--; edit += SEEK_SIZE) {
        put_word(m, edit[1] % MAX_SAMPLES);
        put_word(m, edit[3] == UINT8_MAX ? -1 : edit[0] % m->nb_samples);
        put_word(m, ((int8_t)edit[2] + 2) * 0x8000);
    }
    close_atom(m);
    close_atom(m);
}

/* A setting has three bits each that add to the width and height, and two that choose the tag. */
static void put_description(Movie *m, int setting)
{
    static const char *const tags[] = { "rpza", "rpza", "raw ", "smc " };

    open_atom(m, tags[setting >> 6]);
    put_word(m, 0);
    put_word(m, 1);
    put_zeros(m, 16);
    put_word(m, (m->par->width + (setting & 7)) << 16 | (m->par->height + (setting >> 3 & 7)));
    put_zeros(m, 46);
    put_word(m, 16 << 16 | 0xFFFF);
    close_atom(m);
}

/* Each sample is a chunk. */
static void put_tables(Movie *m)
{
    open_table(m, "stsd", MAX_OPTIONS);
    for (int i = 0; i < MAX_OPTIONS; i++)
        put_description(m, m->run->settings[SETTING_OPTIONS + i] & (i ? 0xFF : 0x3F));
    close_atom(m);

    open_table(m, "stts", 1);
    put_word(m, m->nb_samples);
    put_word(m, 1);
    close_atom(m);

    open_table(m, "stss", m->nb_keys);
    for (int i = 0; i < m->nb_samples; i++)
        if (m->samples[i].is_key)
            put_word(m, i + 1);
    close_atom(m);

    open_table(m, "stsc", m->nb_samples);
    for (int i = 0; i < m->nb_samples; i++) {
        put_word(m, i + 1);
        put_word(m, 1);
        put_word(m, m->samples[i].description + 1);
    }
    close_atom(m);

    open_table(m, "stsz", 0);
    put_word(m, m->nb_samples);
    for (int i = 0; i < m->nb_samples; i++)
        put_word(m, m->samples[i].size);
    close_atom(m);

    open_table(m, "stco", m->nb_samples);
    for (int i = 0; i < m->nb_samples; i++)
        put_word(m, m->samples[i].offset);
    close_atom(m);
}

static int write_movie(Movie *m)
{
    PacketReader reader;
    int ret = packets_read_header(&reader, m->run->data, m->run->size, m->par);

    if (ret < 0 || (ret = memory_file_alloc(&m->file, m->run->size + FILE_OVERHEAD)) < 0)
        return ret;
    put_samples(m, &reader);
    if (!m->nb_samples || m->par->width > 256 || m->par->height > 256)
        return AVERROR(EINVAL);

    open_atom(m, "moov");
    put_header(m, "mvhd", 100);
    open_atom(m, "trak");
    put_edits(m);
    open_atom(m, "mdia");
    put_header(m, "mdhd", 24);
    open_atom(m, "hdlr");
    put_bytes(m, "\0\0\0\0mhlrvide", 12);
    put_zeros(m, 12);
    close_atom(m);
    open_atom(m, "minf");
    open_atom(m, "stbl");
    put_tables(m);
    while (m->depth)
        close_atom(m);
    return 0;
}

static void decode_rest(Movie *m, AVFormatContext *s, FuzzDecoder *dec)
{
    for (av_packet_unref(m->pkt); fuzz_ok(dec->run, av_read_frame(s, m->pkt)); av_packet_unref(m->pkt)) {
        dec->run->errors += !!(m->pkt->flags & AV_PKT_FLAG_CORRUPT);
        decoder_send(dec, m->pkt);
    }
}

/** @return the output of playing the movie once. A seek back into it then adds to m->run. */
static FuzzRun play(Movie *m, int flags)
{
    static const uint8_t plain_settings[SETTINGS_SIZE];
    FuzzRun run        = { .target = m->run->target, .settings = plain_settings, .awkward = m->run->awkward };
    AVFormatContext *s = NULL;
    FuzzDecoder dec    = { 0 };

    if (fuzz_ok(&run, memory_file_open(&m->file, 0) >= 0 && (s = avformat_alloc_context()) ? 0 : AVERROR(ENOMEM))) {
        s->pb     = m->file.pb;
        s->flags |= flags;
    }
    if (s && fuzz_ok(&run, avformat_open_input(&s, "", av_find_input_format("mov"), NULL))) {
        decoder_open(&dec, &run, s->streams[0]->codecpar);
        decode_rest(m, s, &dec);
        dec.run = m->run;
        if (fuzz_ok(m->run, av_seek_frame(s, 0, m->run->settings[SETTING_THREADS] % MAX_SAMPLES, AVSEEK_FLAG_BACKWARD)))
            decode_rest(m, s, &dec);
    }
    decoder_close(&dec);
    avformat_close_input(&s);
    m->run->errors += run.errors;
    return run;
}

void fuzz_rpza_tracks(FuzzRun *run)
{
    Movie m = { run, avcodec_parameters_alloc(), av_packet_alloc() };

    if (fuzz_ok(run, m.par && m.pkt ? 0 : AVERROR(ENOMEM)) && fuzz_ok(run, write_movie(&m))) {
        const FuzzRun stored = play(&m, AVFMT_FLAG_NORESTART), merged = play(&m, 0);

        av_assert0(stored.errors || merged.errors ||
                   (merged.outputs == stored.outputs && merged.checksum == stored.checksum));
    }
    memory_file_free(&m.file);
    av_packet_free(&m.pkt);
    avcodec_parameters_free(&m.par);
}
