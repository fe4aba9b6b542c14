/*
 * The checksum of Ogg pages, by carry-less multiplication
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

#include "config.h"

#include "libavutil/attributes.h"
#include "libavutil/cpu.h"
#include "libavutil/thread.h"
#include "libavutil/x86/cpu.h"

#include "libavformat/ogg/crc.h"
#include "libavformat/ogg/crc_fold.h"

#define LEAF_1_PCLMULQDQ  (1 << 1)
#define LEAF_7_VPCLMULQDQ (1 << 10)

int ff_ogg_cpuid_ecx(int leaf);
void ff_ogg_crc_fold_clmul(uint8_t *block, const uint8_t *buf, size_t size, uint32_t checksum);
void ff_ogg_crc_fold_avx2(uint8_t *block, const uint8_t *buf, size_t size, uint32_t checksum);

/* FFmpeg 7.1 has a CPU flag for neither instruction. CPUID is slow in a virtual machine, so it runs once. */
static int has_pclmulqdq, has_vpclmulqdq;

static av_cold void detect_pclmulqdq(void)
{
    has_pclmulqdq = ff_ogg_cpuid_ecx(1) & LEAF_1_PCLMULQDQ;
}

/* Only with AVX2 is leaf 7 known to exist. */
static av_cold void detect_vpclmulqdq(void)
{
    has_vpclmulqdq = ff_ogg_cpuid_ecx(7) & LEAF_7_VPCLMULQDQ;
}

static unsigned long update_clmul(unsigned long checksum, const uint8_t *buf, unsigned int size)
{
    return ogg_crc_by_folding(checksum, buf, size, ff_ogg_crc_fold_clmul, 64);
}

#if HAVE_AVX512ICL_EXTERNAL
static unsigned long update_avx2(unsigned long checksum, const uint8_t *buf, unsigned int size)
{
    return ogg_crc_by_folding(checksum, buf, size, ff_ogg_crc_fold_avx2, 128);
}
#endif

void ff_ogg_crc_init_x86(OggCRCFunction *update)
{
    static AVOnce narrow_once = AV_ONCE_INIT, wide_once = AV_ONCE_INIT;
    int cpu_flags = av_get_cpu_flags();

    if (EXTERNAL_SSE42(cpu_flags)) {
        ff_thread_once(&narrow_once, detect_pclmulqdq);
        if (has_pclmulqdq)
            *update = update_clmul;
    }
    if (EXTERNAL_AVX2_FAST(cpu_flags)) {
        ff_thread_once(&wide_once, detect_vpclmulqdq);
#if HAVE_AVX512ICL_EXTERNAL
        if (has_vpclmulqdq)
            *update = update_avx2;
#endif
    }
}
