/*
 * Drives the fuzz targets without libFuzzer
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

#include "libavutil/avassert.h"
#include "libavutil/avstring.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/lfg.h"
#include "libavutil/mem.h"

#include "random_stream.h"
#include "seed.h"
#include "target.h"

#define MAX_SEEDS     256
#define SEED_PACKETS  16
#define MAX_MUTATIONS 6
#define MAX_SPLICE    64

static const char usage[] =
    "usage: drive mutate TARGET SEED COUNT SAMPLE...  check COUNT mutations of the samples\n"
    "       drive seeds  TARGET FOLDER SAMPLE...      write the samples as inputs\n"
    "       drive replay TARGET INPUT...              check inputs, and show their messages\n";

/** Headers are at the start, so half of the positions are near it. */
static int random_position(AVLFG *lfg, int size)
{
    const int reach = random_below(lfg, 2) ? 256 : size;

    return SETTINGS_SIZE + random_below(lfg, FFMIN(size - SETTINGS_SIZE, reach));
}

/** There must be room for MAX_SPLICE more bytes. @return the new size */
static int mutate_once(AVLFG *lfg, uint8_t *data, int size)
{
    static const uint32_t edges[] = { 0, 1, 0x7F, 0x80, 0xFFFF, 0x10000, 0xFFFFFF, 0x7FFFFFFF, 0x80000000, ~0U };
    const int pos   = random_position(lfg, size);
    const int count = 1 + random_below(lfg, FFMIN(MAX_SPLICE, size - pos));
    const uint32_t edge = edges[random_below(lfg, FF_ARRAY_ELEMS(edges))];

    switch (random_below(lfg, 8)) {
    case 0:
        return pos + 1;
    case 1:
        memmove(data + pos + count, data + pos, size - pos);
        return size + count;
    case 2:
        memmove(data + pos + 1, data + pos + count, size - pos - count);
        return size - count + 1;
    case 3:
        AV_WL32(data + pos, edge);
        break;
    case 4:
        AV_WB32(data + pos, edge);
        break;
    case 5:
        data[pos] += random_below(lfg, 9) - 4;
        break;
    default:
        data[pos] ^= 1 << random_below(lfg, 8);
    }
    return size;
}

static void vary_settings(AVLFG *lfg, uint8_t *settings)
{
    for (int i = 0; i < SETTINGS_SIZE; i++)
        if (i < SETTING_OPTIONS || !random_below(lfg, i < SETTING_SEEKS ? 4 : 2))
            settings[i] = av_lfg_get(lfg);
}

static void write_file(const char *path, const uint8_t *data, int size)
{
    FILE *file = path ? fopen(path, "wb") : NULL;

    av_assert0(file && fwrite(data, size, 1, file) == 1 && !fclose(file));
}

static FuzzRun check_mutation(AVLFG *lfg, const FuzzTarget *target, const Seed *seed)
{
    uint8_t *input = av_mallocz(seed->size + MAX_MUTATIONS * MAX_SPLICE);
    int size = seed->size;
    FuzzRun run;

    av_assert0(input);
    memcpy(input, seed->data, size);
    vary_settings(lfg, input);
    for (int left = 1 + random_below(lfg, MAX_MUTATIONS); left > 0; left--)
        size = mutate_once(lfg, input, size);
    if (getenv("MUTATION_FILE"))
        write_file(getenv("MUTATION_FILE"), input, size);
    run = fuzz_check(target, input, size);
    av_free(input);
    return run;
}

static int mutate(const FuzzTarget *target, int random_seed, int count, char **samples)
{
    int nb_seeds = 0, with_output = 0, with_errors = 0;
    Seed seeds[MAX_SEEDS];
    AVLFG lfg;

    fuzz_silence_log();
    av_lfg_init(&lfg, random_seed);
    for (; *samples && nb_seeds < MAX_SEEDS; samples++) {
        seeds[nb_seeds] = seed_from_sample(target, *samples, SEED_PACKETS);
        nb_seeds       += seeds[nb_seeds].size > SETTINGS_SIZE;
    }

    for (int i = 0; i < count && nb_seeds; i++) {
        FuzzRun run = check_mutation(&lfg, target, &seeds[i % nb_seeds]);

        with_output += run.outputs > 0;
        with_errors += run.errors > 0;
    }
    for (int i = 0; i < nb_seeds; i++)
        av_free(seeds[i].data);

    /* Mutations that are all refused, or all accepted, would test little. */
    printf("%d mutations of %d samples: %d with output, %d with errors\n",
           count, nb_seeds, with_output, with_errors);
    return with_output < count / 10 || !with_errors;
}

static void write_seed(const Seed *seed, const char *folder, const char *sample, int number)
{
    char *path = av_asprintf("%s/%s-%d", folder, av_basename(sample), number);

    write_file(path, seed->data, seed->size);
    av_free(path);
}

/** Each sample gives a short and a long input, with plain settings and with random ones. */
static int write_seeds(const FuzzTarget *target, const char *folder, char **samples)
{
    AVLFG lfg;

    fuzz_silence_log();
    av_lfg_init(&lfg, 1);
    for (; *samples; samples++) {
        for (int i = 0; i < 4; i++) {
            Seed seed = seed_from_sample(target, *samples, i & 1 ? SEED_PACKETS : 1);

            if (seed.size && i)
                vary_settings(&lfg, seed.data);
            if (seed.size)
                write_seed(&seed, folder, *samples, i);
            av_free(seed.data);
        }
    }
    return 0;
}

static int replay(const FuzzTarget *target, char **paths)
{
    for (; *paths; paths++) {
        Seed input = seed_from_input(*paths);
        FuzzRun run;

        av_assert0(input.size >= SETTINGS_SIZE);
        run = fuzz_check(target, input.data, input.size);
        printf("%s: %d outputs, %d errors\n", av_basename(*paths), run.outputs, run.errors);
        av_free(input.data);
    }
    return 0;
}

int main(int argc, char **argv)
{
    if (argc > 5 && !strcmp(argv[1], "mutate"))
        return mutate(fuzz_find_target(argv[2]), strtol(argv[3], NULL, 10), strtol(argv[4], NULL, 10), argv + 5);
    if (argc > 4 && !strcmp(argv[1], "seeds"))
        return write_seeds(fuzz_find_target(argv[2]), argv[3], argv + 4);
    if (argc > 3 && !strcmp(argv[1], "replay"))
        return replay(fuzz_find_target(argv[2]), argv + 3);
    fputs(usage, stderr);
    return 2;
}
