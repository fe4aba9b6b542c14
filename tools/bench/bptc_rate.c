/*
 * Measure the BC7 or BC6H kernel beside another decoder's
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
 * usage: bptc_rate FRAME WIDTH HEIGHT PEER
 * FRAME is a stored Hap R or Hap HDR frame. PEER is a shared object made from
 * bc7decomp (for Hap R) or bcdec (for Hap HDR). Prints our rate and the peer's
 * in Mpx/s, each the best of many passes taken in turn, if the pictures agree.
 *
 * The peer writes one block after another in its own pixel format, so it is
 * not charged for putting the picture together.
 */

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "libavcodec/texture/dec/bptc.h"
#include "libavcodec/texture/bptc_tables.h"
#include "libavutil/file.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/macros.h"
#include "libavutil/mem.h"
#include "libavutil/time.h"

#define MIN_PASSES  5
#define MIN_TIME_US 1000000

#define BC7_PEER  "_ZN9bc7decomp10unpack_bc7EPKvPNS_10color_rgbaE" // bc7decomp::unpack_bc7()
#define BC6H_PEER "bcdec_bc6h_half"

enum { STORED_BC6H_UNSIGNED = 0xA2, STORED_BC6H_SIGNED = 0xA3, STORED_BC7 = 0xAC };

typedef struct Race {
    const uint8_t *blocks;
    int columns, rows; ///< in blocks
    int is_bc7, is_signed;
    ptrdiff_t stride;
    uint8_t *ours, *theirs;
    void (*kernel)(uint8_t *dst, ptrdiff_t stride, const uint8_t *src, int nb_blocks);
    _Bool (*peer_bc7)(const void *block, void *rgba);
    void (*peer_bc6h)(const void *block, void *rgb, int pitch, int is_signed);
} Race;

static void require(int condition, const char *message)
{
    if (!condition) {
        fprintf(stderr, "bptc_rate: %s\n", message);
        exit(1);
    }
}

static void our_pass(const Race *race)
{
    for (size_t y = 0; y < race->rows; y++)
        race->kernel(race->ours + 4 * y * race->stride, race->stride,
                     race->blocks + y * race->columns * BPTC_BLOCK_SIZE, race->columns);
}

static void peer_pass(const Race *race)
{
    size_t nb_blocks = (size_t)race->columns * race->rows;

    for (size_t i = 0; i < nb_blocks; i++) {
        const uint8_t *block = race->blocks + i * BPTC_BLOCK_SIZE;

        if (race->is_bc7)
            race->peer_bc7(block, race->theirs + i * BPTC_PIXELS * 4);
        else
            race->peer_bc6h(block, race->theirs + i * BPTC_PIXELS * 6, 4 * 3, race->is_signed);
    }
}

static int pixel_agrees(const Race *race, size_t x, size_t y)
{
    const uint8_t *row = race->ours + y * race->stride;
    size_t i = (y / 4 * race->columns + x / 4) * BPTC_PIXELS + y % 4 * 4 + x % 4;

    if (race->is_bc7)
        return AV_RN32(row + 4 * x) == AV_RN32(race->theirs + 4 * i);

    for (int c = 0; c < 3; c++) {
        int ours   = AV_RN16(row + 8 * x + 2 * c);
        int theirs = AV_RN16(race->theirs + 6 * i + 2 * c);

        if (ours != theirs && (ours | theirs) & 0x7FFF) // bcdec has no negative zero
            return 0;
    }
    return 1;
}

static int64_t time_pass(void (*pass)(const Race *), const Race *race)
{
    int64_t start = av_gettime_relative();

    pass(race);
    return av_gettime_relative() - start;
}

static void run(const Race *race)
{
    int64_t end   = av_gettime_relative() + MIN_TIME_US;
    int64_t ours  = INT64_MAX, theirs = INT64_MAX;
    double pixels = (double)race->columns * race->rows * BPTC_PIXELS;

    for (int i = 0; i < MIN_PASSES || av_gettime_relative() < end; i++) {
        int64_t our_time  = time_pass(our_pass,  race);
        int64_t peer_time = time_pass(peer_pass, race);

        ours   = FFMIN(ours,   our_time);
        theirs = FFMIN(theirs, peer_time);
    }

    for (int y = 0; y < 4 * race->rows; y++)
        for (int x = 0; x < 4 * race->columns; x++)
            require(pixel_agrees(race, x, y), "the peer decodes another picture");
    printf("%.1f %.1f\n", pixels / FFMAX(ours, 1), pixels / FFMAX(theirs, 1));
}

static void load_peer(Race *race, const char *path)
{
    void *library = dlopen(path, RTLD_NOW);
    void *symbol  = library ? dlsym(library, race->is_bc7 ? BC7_PEER : BC6H_PEER) : NULL;

    require(symbol != NULL, dlerror());
    race->peer_bc7  = symbol;
    race->peer_bc6h = symbol;
}

int main(int argc, char **argv)
{
    size_t frame_size, texture_size;
    BPTCDSPContext dsp;
    uint8_t *frame;
    Race race;

    require(argc == 5, "usage: bptc_rate FRAME WIDTH HEIGHT PEER");
    require(av_file_map(argv[1], &frame, &frame_size, 0, NULL) >= 0, "cannot read the frame");
    race.columns = (strtol(argv[2], NULL, 10) + 3) / 4;
    race.rows    = (strtol(argv[3], NULL, 10) + 3) / 4;
    texture_size = (size_t)race.columns * race.rows * BPTC_BLOCK_SIZE;
    require(race.columns > 0 && race.rows > 0 &&
            (frame_size == texture_size + 4 || frame_size == texture_size + 8),
            "the frame is not of that size");

    race.blocks    = frame + frame_size - texture_size;
    race.is_bc7    = frame[3] == STORED_BC7;
    race.is_signed = frame[3] == STORED_BC6H_SIGNED;
    require(race.is_bc7 || race.is_signed || frame[3] == STORED_BC6H_UNSIGNED,
            "the frame is not stored Hap R or Hap HDR");

    ff_bptcdsp_init(&dsp);
    race.kernel = race.is_bc7 ? dsp.bc7 : dsp.bc6h[race.is_signed];
    race.stride = (ptrdiff_t)race.columns * (race.is_bc7 ? 16 : 32);
    race.ours   = av_calloc(race.rows, 4 * race.stride);
    race.theirs = av_calloc(race.rows, 4 * race.stride);
    require(race.ours && race.theirs, "out of memory");
    load_peer(&race, argv[4]);

    run(&race);

    av_free(race.ours);
    av_free(race.theirs);
    av_file_unmap(frame, frame_size);
    return 0;
}
