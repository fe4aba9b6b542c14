/*
 * Encoding and muxing, for the allocation-failure test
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

#ifndef TESTS_FUZZ_WRITER_H
#define TESTS_FUZZ_WRITER_H

#include "target.h"

/**
 * Encode and mux a few made-up frames. The file is the run's output.
 * The run's data is a string of encoder options such as "format=hap_q:chunks=2",
 * with the keys "encoder" and "muxer", and "input" for a pixel or sample format.
 */
void fuzz_writer(FuzzRun *run);

#endif /* TESTS_FUZZ_WRITER_H */
