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

#if HAVE_GETAUXVAL
#include <sys/auxv.h>
#endif

#include "libavutil/aarch64/cpu.h"
#include "libavutil/cpu.h"

#include "libavformat/ogg/crc.h"
#include "libavformat/ogg/crc_fold.h"

#define HWCAP_AARCH64_PMULL (1 << 4)

void ff_ogg_crc_fold_pmull(uint8_t *block, const uint8_t *buf, size_t size, uint32_t checksum);

#if HAVE_AS_ARCH_DIRECTIVE || defined(__ARM_FEATURE_AES)
static int has_pmull(int cpu_flags)
{
#if defined(AV_CPU_FLAG_PMULL)
    return cpu_flags & AV_CPU_FLAG_PMULL;
#elif defined(__ARM_FEATURE_AES) // as on every Apple CPU
    return have_neon(cpu_flags);
#elif HAVE_GETAUXVAL
    return have_neon(cpu_flags) && getauxval(AT_HWCAP) & HWCAP_AARCH64_PMULL;
#else
    return 0;
#endif
}

static unsigned long update_pmull(unsigned long checksum, const uint8_t *buf, unsigned int size)
{
    return ogg_crc_by_folding(checksum, buf, size, ff_ogg_crc_fold_pmull, 64);
}
#endif

void ff_ogg_crc_init_aarch64(OggCRCFunction *update)
{
#if HAVE_AS_ARCH_DIRECTIVE || defined(__ARM_FEATURE_AES)
    if (has_pmull(av_get_cpu_flags()))
        *update = update_pmull;
#endif
}
