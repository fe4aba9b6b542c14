/*
 * A transpose that the texture decoding kernels share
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

// Turns four vectors of four 32-bit lanes. The outputs may be the inputs.
.macro transpose_4x4S out0, out1, out2, out3, in0, in1, in2, in3, tmp0, tmp1, tmp2, tmp3
        zip1            \tmp0\().4s, \in0\().4s,  \in1\().4s
        zip2            \tmp1\().4s, \in0\().4s,  \in1\().4s
        zip1            \tmp2\().4s, \in2\().4s,  \in3\().4s
        zip2            \tmp3\().4s, \in2\().4s,  \in3\().4s
        zip1            \out0\().2d, \tmp0\().2d, \tmp2\().2d
        zip2            \out1\().2d, \tmp0\().2d, \tmp2\().2d
        zip1            \out2\().2d, \tmp1\().2d, \tmp3\().2d
        zip2            \out3\().2d, \tmp1\().2d, \tmp3\().2d
.endm
