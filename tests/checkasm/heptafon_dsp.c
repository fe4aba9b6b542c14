/*
 * Heptafon decoding kernel test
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

#include <string.h>

#include "libavcodec/heptafon/dsp.h"

#include "checkasm.h"
#include "guard_pages.h"

#define MAX_GROUPS    3
#define GROUP_SIZE    (HEPTAFON_SECTOR_GROUP * HEPTAFON_SECTOR_SIZE)
#define GROUP_DECODED (HEPTAFON_SECTOR_GROUP * HEPTAFON_SECTOR_SAMPLES * HEPTAFON_CHANNELS * (int)sizeof(int16_t))

/* Random sectors mostly clamp, which would hide errors; a quiet one has small scales and stable predictors. */
static void fill_sector(uint8_t *sector)
{
    for (int i = 0; i < HEPTAFON_SECTOR_SIZE; i++)
        sector[i] = rnd();
    if (rnd() % 4 == 0)
        return;

    memset(sector + HEPTAFON_RAW_OFFSET, 0, HEPTAFON_ROTATION_OFFSET - HEPTAFON_RAW_OFFSET);
    for (int i = 0; i < HEPTAFON_UNITS; i++) {
        uint8_t *params = sector + HEPTAFON_PARAMS_OFFSET + 2 * i;

        params[0] = params[0] & 0x31 | 0x02;
        if (rnd() % 8)
            params[1] = params[1] & 0xF0 | rnd() % 2 * HEPTAFON_WEIGHTED | rnd() % 2 * HEPTAFON_WEIGHTED << 2;
    }
}

static void check_groups(const GuardedBuffer *in, const GuardedBuffer out[2], int nb_groups, int at_end)
{
    size_t out_size = out[0].end - out[0].start;
    size_t offset   = at_end ? out_size - nb_groups * GROUP_DECODED : 0;
    uint8_t *src    = at_end ? in->end - nb_groups * GROUP_SIZE : in->start;

    declare_func(void, int16_t *dst, const uint8_t *src, int nb_groups);

    for (int i = 0; i < nb_groups * HEPTAFON_SECTOR_GROUP; i++)
        fill_sector(src + i * HEPTAFON_SECTOR_SIZE);
    memset(out[0].start, 0xA5, out_size);
    memset(out[1].start, 0xA5, out_size);

    call_ref((int16_t *)(out[0].start + offset), src, nb_groups);
    call_new((int16_t *)(out[1].start + offset), src, nb_groups);
    if (memcmp(out[0].start, out[1].start, out_size) != 0)
        fail();
    if (at_end)
        bench_new((int16_t *)(out[1].start + offset), src, 1);
}

void checkasm_check_heptafon_dsp(void)
{
    GuardedBuffer in     = guarded_alloc(MAX_GROUPS * GROUP_SIZE);
    GuardedBuffer out[2] = { guarded_alloc(MAX_GROUPS * GROUP_DECODED), guarded_alloc(MAX_GROUPS * GROUP_DECODED) };
    HeptafonDSPContext dsp;

    ff_heptafon_dsp_init(&dsp);
    if (check_func(dsp.decode_groups, "heptafon_decode_groups"))
        for (int i = 0; i < 8; i++)
            check_groups(&in, out, 1 + rnd() % MAX_GROUPS, i % 2);
    report("decode_groups");

    guarded_free(&in);
    guarded_free(&out[0]);
    guarded_free(&out[1]);
}
