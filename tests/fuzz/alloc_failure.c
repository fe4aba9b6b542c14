/*
 * Fails each allocation in turn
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
 * A failed allocation must not crash or leak, and must either be reported or
 * make no difference to the output.
 */

#include <stdio.h>
#include <string.h>

#include "libavutil/avassert.h"
#include "libavutil/mem.h"

#include "allocator.h"
#include "seed.h"
#include "target.h"
#include "writer.h"

#define SEED_PACKETS 4

static const char usage[] =
    "usage: alloc_failure read TARGET SAMPLE...\n"
    "       alloc_failure write encoder=NAME:muxer=NAME:input=FORMAT[:OPTION=VALUE]...\n";

/** @return the number of failures that changed the output without an error */
static int fail_each_allocation(const FuzzTarget *target, const Seed *input, const char *name)
{
    const FuzzRun intact = fuzz_run(target, input->data, input->size, 0);
    int silent = 0, n = 1;

    av_assert0(intact.outputs && !intact.errors);
    for (;; n++) {
        FuzzRun run;

        allocator_fail_nth(n);
        run = fuzz_run(target, input->data, input->size, 0);
        if (!allocator_has_failed())
            break;
        if (!run.errors && run.checksum != intact.checksum) {
            fprintf(stderr, "%s: the failure of allocation %d changed the output silently\n", name, n);
            silent++;
        }
    }
    allocator_fail_nth(0);
    av_assert0(n > 1);
    printf("%s: %d allocations\n", name, n - 1);
    return silent;
}

static int test_reading(const FuzzTarget *target, const char *sample)
{
    static const uint8_t seeks_back[][SEEK_SIZE] = { { 0x11, 3, 1, 0 }, { 0x11, 12, 1, 0 } };
    Seed input = seed_from_sample(target, sample, SEED_PACKETS);
    int silent;

    av_assert0(input.size);
    input.data[SETTING_FLAGS] = FLAG_HOLD_FRAMES | FLAG_COPY;
    memcpy(input.data + SETTING_SEEKS, seeks_back, sizeof(seeks_back));
    silent = fail_each_allocation(target, &input, sample);

    if (target->run == fuzz_hap_filters && strstr(sample, "HapM")) {
        input.data[SETTING_FLAGS] |= FLAG_ALTERNATIVE;
        silent += fail_each_allocation(target, &input, "hapqa_extract");
    }
    av_free(input.data);
    return silent;
}

static int test_writing(const char *options)
{
    static const FuzzTarget writer = { .name = "writer", .run = fuzz_writer };
    uint8_t data[SETTINGS_SIZE + 256] = { 0 };

    snprintf(data + SETTINGS_SIZE, sizeof(data) - SETTINGS_SIZE, "%s", options);
    return fail_each_allocation(&writer, &(Seed){ data, sizeof(data) }, options);
}

int main(int argc, char **argv)
{
    int silent = 0;

    fuzz_silence_log();
    if (argc > 3 && !strcmp(argv[1], "read")) {
        for (int i = 3; i < argc; i++)
            silent += test_reading(fuzz_find_target(argv[2]), argv[i]);
    } else if (argc > 2 && !strcmp(argv[1], "write")) {
        for (int i = 2; i < argc; i++)
            silent += test_writing(argv[i]);
    } else {
        fputs(usage, stderr);
        return 2;
    }
    return silent > 0;
}
