/*
 * RPZA block painting, NEON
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

#include "libavutil/aarch64/asm.S"

// Mach-O takes only such labels for local ones.
#ifdef __APPLE__
#define LOCAL(name) L ## name
#else
#define LOCAL(name) .L ## name
#endif

// A palette has its four colors in the low halves of four words: B, two blends and A.
const paint_constants, align=4
        .byte           3, 2, 3, 2, 3, 2, 3, 2, 1, 0, 1, 0, 1, 0, 1, 0  // v20: B, B, A, A, each in both halves
        .word           0x03E07C1F, 0x03E07C1F, 0x03E07C1F, 0x03E07C1F  // v21: the channels, spread apart
        .word           0, 21, 21, 0                                    // v22: weights of the nearer color
        .word           0, 11, 11, 0                                    // v23: weights of the other
        .word           -1, 0, 0, -1                                    // v24: entries that are not blends
        .byte           0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1  // v25: index bytes of the top lines
        .byte           2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3  // v26: of the bottom lines
        .byte           -4, -4, -2, -2, 0, 0, 2, 2                      // v27: shifts of each index to bits 2 and 3
        .byte           -4, -4, -2, -2, 0, 0, 2, 2
endconst

cursor          .req    x0
stride          .req    x1
may_skip        .req    w2
src             .req    x3
src_end         .req    x4
dst             .req    x5
dst_end         .req    x6
next            .req    x7
run_end         .req    x8
opcode          .req    w9
blocks          .req    x10
src_indices     .req    x12

// Make the palette in v0 from the colors in s0.
.macro make_palette
        tbl             v1.16b, {v0.16b}, v20.16b
        and             v2.16b, v1.16b, v21.16b
        ext             v3.16b, v2.16b, v2.16b, #8
        mul             v0.4s,  v2.4s,  v22.4s
        mla             v0.4s,  v3.4s,  v23.4s
        ushr            v0.4s,  v0.4s,  #5
        and             v0.16b, v0.16b, v21.16b
        usra            v0.4s,  v0.4s,  #16
        bit             v0.16b, v1.16b, v24.16b
.endm

// Look up two lines by their bytes of the indices in s4.
.macro pick_lines lines, bytes
        tbl             \lines\().16b, {v4.16b}, \bytes\().16b
        ushl            \lines\().16b, \lines\().16b, v27.16b
        bif             \lines\().16b, v29.16b, v28.16b
        tbl             \lines\().16b, {v0.16b}, \lines\().16b
.endm

.macro store_block top, bottom
        add             x11, dst, stride
        str             d\top, [dst], #8
        st1             {v\top\().d}[1],    [x11], stride
        st1             {v\bottom\().d}[0], [x11], stride
        st1             {v\bottom\().d}[1], [x11]
.endm

.macro paint_indexed
        pick_lines      v1,  v25
        pick_lines      v2,  v26
        store_block     1,   2
.endm

// Stop unless the packet reaches next.
.macro check_source
        cmp             next, src_end
        b.hi            LOCAL(stop)
.endm

// Stop unless the packet reaches next, and the row has room for the blocks.
.macro check_run
        add             run_end, dst, blocks, lsl #3
        cmp             next, src_end
        ccmp            run_end, dst_end, #2, ls
        b.hi            LOCAL(stop)
.endm

// Each type ends with branches of its own, which predict better than shared ones.
.macro next_opcode
        mov             src, next
        cmp             dst, dst_end
        b.hs            LOCAL(stop)
        ldrb            opcode, [src]
        tbz             opcode, #7, LOCAL(single)
        b               LOCAL(run)
.endm

// void ff_rpza_paint_row_neon(RPZACursor *cursor, ptrdiff_t stride, int may_skip)
function ff_rpza_paint_row_neon, export=1
        ldp             next, src_end, [cursor]
        ldp             dst,  dst_end, [cursor, #16]
        movrel          x11, paint_constants
        ld1             {v20.16b, v21.16b, v22.16b, v23.16b}, [x11], #64
        ld1             {v24.16b, v25.16b, v26.16b, v27.16b}, [x11]
        movi            v28.16b, #0x0C                  // an entry's offset in the palette
        movi            v29.8h,  #1, lsl #8             // and each of its two bytes
        mov             src, next
        cmp             dst, dst_end
        b.hs            LOCAL(stop)
        ldrb            opcode, [src]
        tbnz            opcode, #7, LOCAL(run)

LOCAL(single):
        add             next, src, #8
        check_source
        ldrb            opcode, [src, #2]
        tbz             opcode, #7, LOCAL(raw)
        ldp             s0,  s4,  [src]
        make_palette
        paint_indexed
        next_opcode

LOCAL(raw):
        add             next, src, #32
        check_source
        ld1             {v1.16b, v2.16b}, [src]
        rev16           v1.16b, v1.16b
        rev16           v2.16b, v2.16b
        store_block     1,   2
        next_opcode

LOCAL(run):
        // Bits 5 and 6 give the type.
        and             blocks, x9, #31
        add             blocks, blocks, #1
        tbnz            opcode, #6, LOCAL(indexed)
        tbnz            opcode, #5, LOCAL(fill)

        // skipped blocks
        cbz             may_skip, LOCAL(stop)
        add             next, src, #1
        check_run
        mov             dst, run_end
        next_opcode

LOCAL(fill):
        add             next, src, #3
        check_run
        ldur            h1,  [src, #1]
        rev16           v1.8b,  v1.8b
        dup             v1.8h,  v1.h[0]
1:      store_block     1,   1
        cmp             dst, run_end
        b.lo            1b
        next_opcode

LOCAL(indexed):
        tbnz            opcode, #5, LOCAL(stop)
        add             src_indices, src, #5
        add             next, src_indices, blocks, lsl #2
        check_run
        ldur            s0,  [src, #1]
        make_palette
2:      ldr             s4,  [src_indices], #4
        paint_indexed
        cmp             dst, run_end
        b.lo            2b
        next_opcode

LOCAL(stop):
        str             src, [cursor]
        str             dst, [cursor, #16]
        ret
endfunc
