/*
 * The fuzz targets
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

#include "config_components.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "libavcodec/defs.h"
#include "libavutil/adler32.h"
#include "libavutil/avassert.h"
#include "libavutil/cpu.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/opt.h"

#include "allocator.h"
#include "target.h"

#define MAX_OUTPUT_BYTES (2 << 20)

static const FuzzTarget targets[] = {
    { .name = "hap",              .run = fuzz_decoder, .decoder = "hap" },
    { .name = "rpza",             .run = fuzz_decoder, .decoder = "rpza" },
    { .name = "h2o",              .run = fuzz_decoder, .decoder = "h2o" },
    { .name = "h2o_dpcm",         .run = fuzz_decoder, .decoder = "h2o_dpcm" },
    { .name = "heptafon",         .run = fuzz_decoder, .decoder = "heptafon" },
    { .name = "uvs",              .run = fuzz_decoder, .decoder = "uvs" },
    { .name = "h2o_demuxer",      .run = fuzz_demuxer, .demuxers = "h2o", .muxer = "h2o" },
    { .name = "heptafon_demuxer", .run = fuzz_demuxer, .demuxers = "heptafon", .muxer = "heptafon" },
    { .name = "uvs_demuxer",      .run = fuzz_demuxer, .demuxers = "ogg", .muxer = "ogg" },
    { .name = "rpza_demuxer",     .run = fuzz_demuxer, .demuxers = "rpza" },
    { .name = "still_demuxers",   .run = fuzz_demuxer, .demuxers = "hpz,pict,qtif", .muxer = "hpz" },
    { .name = "hap_repack",       .run = fuzz_hap_filters, .decoder = "hap" },
    { .name = "hap_check",        .run = fuzz_hap_check, .decoder = "hap" },
    { .name = "hap_crop",         .run = fuzz_hap_crop, .decoder = "hap" },
    { .name = "hap_textures",     .run = fuzz_hap_textures, .decoder = "hap" },
    { .name = "rpza_encode",      .run = fuzz_rpza_encode, .decoder = "rpza" },
    { .name = "rpza_seek",        .run = fuzz_rpza_seek, .decoder = "rpza" },
    { .name = "rpza_tracks",      .run = fuzz_rpza_tracks, .decoder = "rpza" },
    /* These call a component's own functions, which other builds lack. */
#if CONFIG_HAP_REPACK_BSF
    { .name = "hap_snappy",       .run = fuzz_hap_snappy, .decoder = "hap" },
#endif
#if CONFIG_MOV_DEMUXER
    { .name = "mac_forks",        .run = fuzz_mac_forks, .demuxers = "mov" },
#endif
};

const FuzzTarget *fuzz_find_target(const char *name)
{
    for (int i = 0; i < FF_ARRAY_ELEMS(targets); i++)
        if (!strcmp(name, targets[i].name))
            return &targets[i];
    fprintf(stderr, "There is no fuzz target named '%s'\n", name);
    exit(2);
}

FuzzRun fuzz_run(const FuzzTarget *target, const uint8_t *input, int size, int awkward)
{
    const int live_blocks = allocator_live_blocks();
    FuzzRun run = {
        .target    = target,
        .settings  = input,
        .data      = input + SETTINGS_SIZE,
        .size      = size - SETTINGS_SIZE,
        .awkward   = awkward,
        .work_left = MAX_OUTPUT_BYTES,
    };

    target->run(&run);
    av_assert0(allocator_live_blocks() == live_blocks);
    return run;
}

FuzzRun fuzz_check(const FuzzTarget *target, const uint8_t *input, int size)
{
    static int cpu_flags = -1;
    FuzzRun plain, awkward;

    /* Detecting CPU features is slow in a virtual machine. */
    if (cpu_flags == -1)
        cpu_flags = av_get_cpu_flags();

    allocator_set_poison(0x00);
    plain = fuzz_run(target, input, size, 0);

    allocator_set_poison(0xFF);
    av_force_cpu_flags(0);
    awkward = fuzz_run(target, input, size, 1);
    av_force_cpu_flags(cpu_flags);

    av_assert0(plain.outputs == awkward.outputs);
    av_assert0(plain.checksum == awkward.checksum);
    return plain;
}

static void format_message(void *context, int level, const char *format, va_list arguments)
{
    char line[256];

    if (level <= AV_LOG_PANIC)
        av_log_default_callback(context, level, format, arguments);
    else if (level <= AV_LOG_VERBOSE)
        vsnprintf(line, sizeof(line), format, arguments);
}

void fuzz_silence_log(void)
{
    av_log_set_callback(format_message);
}

void fuzz_add_bytes(FuzzRun *run, const uint8_t *data, int size)
{
    if (size)
        run->checksum = av_adler32_update(run->checksum, data, size);
}

void fuzz_add_number(FuzzRun *run, int64_t number)
{
    uint8_t bytes[8];

    AV_WL64(bytes, number);
    fuzz_add_bytes(run, bytes, sizeof(bytes));
}

void fuzz_add_packet(FuzzRun *run, const AVPacket *pkt)
{
    for (int i = 0; i < AV_INPUT_BUFFER_PADDING_SIZE && pkt->size; i += 8)
        (void)*(volatile const uint8_t *)&pkt->data[pkt->size + i];

    fuzz_add_bytes(run, pkt->data, pkt->size);
    for (int i = 0; i < pkt->side_data_elems; i++)
        fuzz_add_bytes(run, pkt->side_data[i].data, pkt->side_data[i].size);
    fuzz_add_number(run, pkt->pts);
    fuzz_add_number(run, pkt->duration);
    run->work_left -= pkt->size;
    run->outputs++;
}

int fuzz_pick_options(const FuzzRun *run, const AVClass *class, AVDictionary **options)
{
    const AVOption *option = NULL;
    int count = 0, ret = 0;

    while (class && ret >= 0 && count < MAX_OPTIONS && (option = av_opt_next(&class, option))) {
        int pick;

        if (option->type != AV_OPT_TYPE_INT && option->type != AV_OPT_TYPE_BOOL)
            continue;
        pick = run->settings[SETTING_OPTIONS + count++];
        if (pick == UINT8_MAX)
            ret = av_dict_set_int(options, option->name, option->max, 0);
        else if (pick)
            ret = av_dict_set_int(options, option->name,
                                  option->min + (pick - 1) % (int64_t)(option->max - option->min + 1), 0);
    }
    return ret;
}
