/*
 * Ogg page checksum test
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

#include "libavformat/ogg/crc.h"
#include "libavformat/ogg/page.h"

#include "checkasm.h"
#include "guard_pages.h"

/* Each size below this is tried: several blocks, with every length of tail. */
#define SMALL_SIZES (5 * OGG_CRC_MAX_BLOCK)
#define LARGE_SIZES 16

static void check_sizes(const GuardedBuffer *buf)
{
    declare_func(unsigned long, unsigned long checksum, const uint8_t *buf, unsigned int size);

    for (uint8_t *p = buf->start; p < buf->end; p++)
        *p = rnd();
    for (int i = 0; i < SMALL_SIZES + LARGE_SIZES; i++) {
        unsigned int size = i < SMALL_SIZES ? i : rnd() % OGG_MAX_BODY;
        uint32_t checksum = rnd();

        for (int at_end = 0; at_end < 2; at_end++) {
            const uint8_t *src = at_end ? buf->end - size : buf->start;
            unsigned long expected, actual;

            expected = call_ref(checksum, src, size);
            actual   = call_new(checksum, src, size);
            if (actual != expected)
                fail();
        }
    }
    bench_new(0, buf->start, OGG_MAX_BODY);
}

void checkasm_check_ogg_crc(void)
{
    if (check_func(ff_ogg_crc_function(), "ogg_crc")) {
        GuardedBuffer buf = guarded_alloc(OGG_MAX_BODY);

        check_sizes(&buf);
        guarded_free(&buf);
    }
    report("ogg_crc");
}
