/*
 * Texture encoding: block kernels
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
#include "libavutil/thread.h"

#include "bptc_pack.h"
#include "dsp.h"
#include "kernels.h"
#include "single_color.h"

static av_cold void init_tables(void)
{
    ff_s3tc_single_color_init();
    ff_bptc_init_subsets();
}

av_cold void ff_texture_enc_dsp_init(TextureEncDSPContext *c)
{
    static AVOnce tables_once = AV_ONCE_INIT;

    ff_thread_once(&tables_once, init_tables);
    ff_s3tc_enc_init_c(c);
    ff_bptc_enc_init_c(c);

#if ARCH_AARCH64
    ff_texture_enc_dsp_init_aarch64(c);
#elif ARCH_X86_64
    ff_texture_enc_dsp_init_x86(c);
#endif
}
