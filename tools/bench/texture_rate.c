/*
 * Time the way from a Hap packet to its textures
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
 * usage: texture_rate FRAME WIDTHxHEIGHT [VIDVOX]
 * FRAME is one packet, and VIDVOX a shared object with Vidvox's hap.c. Prints the median CPU microseconds
 * that hap_texture.h takes to parse and unpack it, that libsnappy takes for its chunks alone, and that
 * the shared object takes. They take turns, on one thread, and must give the same bytes.
 */

#include <dlfcn.h>
#include <snappy-c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "libavcodec/hap/parse.h"
#include "libavcodec/hap_texture.h"
#include "libavutil/file.h"
#include "libavutil/mem.h"
#include "libavutil/parseutils.h"

#define PASSES    31
#define MAX_PEERS 3

typedef void (*VidvoxJob)(void *state, unsigned index);
typedef void (*VidvoxRunner)(VidvoxJob job, void *state, unsigned count, void *info);
typedef unsigned (*VidvoxDecode)(const void *frame, unsigned long frame_size, unsigned texture,
                                 VidvoxRunner runner, void *info, void *output, unsigned long room,
                                 unsigned long *used, unsigned *format);

typedef struct Race {
    AVPacket *packet;
    int width, height;
    AVHapFrame *frame;
    HapFrame parsed;    ///< tells libsnappy where the chunks are
    VidvoxDecode vidvox;
} Race;

static void require(int condition, const char *message)
{
    if (!condition) {
        fprintf(stderr, "texture_rate: %s\n", message);
        exit(1);
    }
}

static void unpack_with_ours(Race *race, uint8_t *dst)
{
    require(av_hap_frame_parse(race->frame, race->packet, race->width, race->height, NULL) >= 0, "parsing failed");
    for (int t = 0; t < race->frame->nb_textures; t++) {
        require(av_hap_unpack(race->frame, t, AV_HAP_ALL_CHUNKS, dst, race->frame->textures[t]->size) >= 0,
                "unpacking failed");
        dst += race->frame->textures[t]->size;
    }
}

static void unpack_with_libsnappy(Race *race, uint8_t *dst)
{
    for (const HapTexture *tex = race->parsed.textures; tex < race->parsed.textures + race->parsed.nb_textures; tex++) {
        for (const HapChunk *chunk = tex->chunks; chunk < tex->chunks + tex->nb_chunks; chunk++) {
            size_t size = chunk->unpacked_size;

            if (chunk->is_snappy)
                require(snappy_uncompress((const char *)chunk->data, chunk->size, (char *)dst, &size) == SNAPPY_OK,
                        "libsnappy failed");
            else
                memcpy(dst, chunk->data, size);
            dst += size;
        }
    }
}

static void run_in_turn(VidvoxJob job, void *state, unsigned count, void *info)
{
    for (unsigned i = 0; i < count; i++)
        job(state, i);
}

static void unpack_with_vidvox(Race *race, uint8_t *dst)
{
    for (int t = 0; t < race->parsed.nb_textures; t++) {
        unsigned format;

        require(!race->vidvox(race->packet->data, race->packet->size, t, run_in_turn, NULL,
                              dst, race->parsed.textures[t].size, NULL, &format), "hap.c failed");
        dst += race->parsed.textures[t].size;
    }
}

static int compare_times(const void *a, const void *b)
{
    return FFDIFFSIGN(*(const double *)a, *(const double *)b);
}

static void run(Race *race, size_t size)
{
    static void (*const unpackers[MAX_PEERS])(Race *, uint8_t *) = {
        unpack_with_ours, unpack_with_libsnappy, unpack_with_vidvox,
    };
    uint8_t *expected = av_malloc(size), *actual = av_malloc(size);
    int count         = race->vidvox ? MAX_PEERS : MAX_PEERS - 1;
    double times[MAX_PEERS][PASSES];

    require(expected && actual, "out of memory");
    unpack_with_libsnappy(race, expected);
    for (int pass = 0; pass < PASSES; pass++) {
        for (int i = 0; i < count; i++) {
            clock_t start;

            memset(actual, pass, size);
            start = clock();
            unpackers[i](race, actual);
            times[i][pass] = 1e6 * (double)(clock() - start) / CLOCKS_PER_SEC;
            require(!memcmp(actual, expected, size), "the textures differ");
        }
    }
    for (int i = 0; i < count; i++) {
        qsort(times[i], PASSES, sizeof(times[i][0]), compare_times);
        printf("%.0f%c", times[i][PASSES / 2], i + 1 < count ? ' ' : '\n');
    }
    av_free(expected);
    av_free(actual);
}

int main(int argc, char **argv)
{
    Race race = { .packet = av_packet_alloc(), .frame = av_hap_frame_alloc() };
    size_t size;

    require(argc >= 3 && av_parse_video_size(&race.width, &race.height, argv[2]) >= 0,
            "usage: texture_rate FRAME WIDTHxHEIGHT [VIDVOX]");
    require(race.packet && race.frame && av_file_map(argv[1], &race.packet->data, &size, 0, NULL) >= 0,
            "cannot read the frame");
    race.packet->size = (int)size;
    require(ff_hap_parse_textures(&race.parsed, race.packet, NULL) >= 0 &&
            ff_hap_parse_chunks(&race.parsed, race.width, race.height) >= 0, "the frame is damaged");
    if (argc > 3) {
        void *library = dlopen(argv[3], RTLD_NOW);

        race.vidvox = library ? dlsym(library, "HapDecode") : NULL;
        require(!!race.vidvox, dlerror());
    }
    run(&race, (size_t)race.parsed.textures[0].size + race.parsed.textures[1].size);
    return 0;
}
