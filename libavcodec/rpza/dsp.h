/*
 * Apple Video (RPZA) block painting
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

#ifndef AVCODEC_RPZA_DSP_H
#define AVCODEC_RPZA_DSP_H

#include <stddef.h>
#include <stdint.h>

#include "bitstream.h"

/** A place in a packet and in a row of blocks. The assembly knows this layout. */
typedef struct RPZACursor {
    const uint8_t *src;
    const uint8_t *src_end; ///< the byte here must be readable
    uint8_t *dst;
    uint8_t *dst_end;       ///< of the row's top line
} RPZACursor;

typedef struct RPZADSPContext {
    /**
     * Paint opcodes and advance the cursor, up to the first opcode that is
     * invalid, cut short, longer than the rest of the row, or a skip while
     * may_skip is 0.
     *
     * Most opcodes are a single block, which costs less than a call would.
     * That is why the kernel, and not its caller, steps through them.
     */
    void (*paint_row)(RPZACursor *cursor, ptrdiff_t stride, int may_skip);
} RPZADSPContext;

/** Paint the first blocks of a run, in native-endian RGB555, and take them off it. */
void ff_rpza_paint_run(uint8_t *dst, ptrdiff_t stride, RPZARun *run, int blocks);

void ff_rpza_dsp_init(RPZADSPContext *dsp);
void ff_rpza_dsp_init_aarch64(RPZADSPContext *dsp);
void ff_rpza_dsp_init_x86(RPZADSPContext *dsp);

#endif /* AVCODEC_RPZA_DSP_H */
