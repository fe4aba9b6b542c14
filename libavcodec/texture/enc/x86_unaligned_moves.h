/*
 * For files with AVX intrinsics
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
#ifndef AVCODEC_TEXTURE_ENC_X86_UNALIGNED_MOVES_H
#define AVCODEC_TEXTURE_ENC_X86_UNALIGNED_MOVES_H

/* For 64-bit Windows, GCC may put a vector of 32 or 64 bytes on a stack that it has not aligned
 * for it (GCC bug 54412). So the assembler is told to make every move an unaligned one. */
#if (defined(_WIN64) || defined(__CYGWIN__)) && !defined(__clang__)
#define UNALIGNED_MOVE(aligned, unaligned) ".macro " aligned " operands:vararg\n" unaligned " \\operands\n.endm\n"
__asm__(".ifndef .Lunaligned_moves\n.set .Lunaligned_moves, 1\n"
        UNALIGNED_MOVE("vmovdqa", "vmovdqu")
        UNALIGNED_MOVE("vmovdqa32", "vmovdqu32")
        UNALIGNED_MOVE("vmovdqa64", "vmovdqu64")
        UNALIGNED_MOVE("vmovaps", "vmovups")
        UNALIGNED_MOVE("vmovapd", "vmovupd")
        ".endif");
#endif

#endif /* AVCODEC_TEXTURE_ENC_X86_UNALIGNED_MOVES_H */
