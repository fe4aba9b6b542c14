/*
 * Heptafon encoder trials, NEON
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

#include "libavutil/attributes.h"
#include "libavutil/aarch64/cpu.h"
#include "libavutil/cpu.h"

#include "libavcodec/heptafon/trial.h"

void ff_heptafon_run_full_rate_neon(HeptafonTrials *trials, int count, const HeptafonTarget *target);
void ff_heptafon_run_half_rate_neon(HeptafonTrials *trials, int count, const HeptafonTarget *target);

av_cold void ff_heptafon_trial_init_aarch64(HeptafonTrialContext *c)
{
    if (have_neon(av_get_cpu_flags())) {
        c->run[0] = ff_heptafon_run_full_rate_neon;
        c->run[1] = ff_heptafon_run_half_rate_neon;
    }
}
