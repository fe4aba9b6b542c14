/*
 * Seeded test of seeking in a Heptafon file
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
#include <stdlib.h>
#include <string.h>

#include "libavformat/avformat.h"
#include "libavutil/lfg.h"

#define SECTOR      512
#define SAMPLES     563
#define MAX_SECTORS 64

static uint8_t file[MAX_SECTORS * SECTOR];
static int nb_sectors;

static int read_file(const char *path)
{
    FILE *f = fopen(path, "rb");

    if (!f)
        return 0;
    nb_sectors = fread(file, SECTOR, MAX_SECTORS, f);
    fclose(f);
    return nb_sectors;
}

/** Tell whether the next packet holds the file from that sector on, or is missing at the end. */
static int reads_sector(AVFormatContext *s, AVPacket *pkt, int sector)
{
    int ret = av_read_frame(s, pkt), ok;

    if (sector >= nb_sectors)
        return ret == AVERROR_EOF;
    ok = ret >= 0 && pkt->pts == sector * SAMPLES && pkt->size == FFMIN(5, nb_sectors - sector) * SECTOR &&
         pkt->duration == pkt->size / SECTOR * SAMPLES && !memcmp(pkt->data, file + sector * SECTOR, pkt->size);
    av_packet_unref(pkt);
    return ok;
}

static int seek_at_random(AVFormatContext *s, AVPacket *pkt)
{
    AVLFG lfg;

    av_lfg_init(&lfg, 512);
    for (int i = 0; i < 500; i++) {
        /* On, just before and just after the start of a sector, also outside the file. */
        int time     = ((int)(av_lfg_get(&lfg) % (nb_sectors + 4)) - 2) * SAMPLES + i % 3 - 1;
        int backward = i % 2;
        int sector   = (FFMAX(time, 0) + (backward ? 0 : SAMPLES - 1)) / SAMPLES;

        if (av_seek_frame(s, 0, time, backward ? AVSEEK_FLAG_BACKWARD : 0) < 0 ||
            !reads_sector(s, pkt, sector) || !reads_sector(s, pkt, sector + 5)) {
            fprintf(stderr, "seeking to sample %d did not give sector %d\n", time, sector);
            return 0;
        }
    }
    return av_seek_frame(s, 0, INT64_MAX, 0) >= 0 && reads_sector(s, pkt, nb_sectors) &&
           av_seek_frame(s, 0, INT64_MIN, 0) >= 0 && reads_sector(s, pkt, 0);
}

int main(int argc, char **argv)
{
    AVPacket *pkt = av_packet_alloc();
    AVDictionary *options = NULL;
    AVFormatContext *s = NULL;
    int ok;

    ok = argc == 2 && pkt && read_file(argv[1]) &&
         av_dict_set(&options, "packet_sectors", "5", 0) >= 0 &&
         avformat_open_input(&s, argv[1], NULL, &options) >= 0 && seek_at_random(s, pkt);

    avformat_close_input(&s);
    av_dict_free(&options);
    av_packet_free(&pkt);
    return !ok;
}
