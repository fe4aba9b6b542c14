/*
 * The error and the flicker of a decoded clip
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

/**
 * @file
 * usage: clip_error SOURCE DECODED FRAME_SIZE
 *
 * The clips are raw, with 8-bit samples, and have at least two frames of FRAME_SIZE bytes. Prints the PSNR,
 * and then the flicker: the RMS of the change from each frame to the next, less that change in the source.
 */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int compare(FILE *source, FILE *decoded, int *last_errors, long frame_size)
{
    double squares = 0, change_squares = 0;
    long count = 0;

    for (int sample; (sample = getc(source)) != EOF; count++) {
        const int error = getc(decoded) - sample, change = error - last_errors[count % frame_size];

        squares        += error * error;
        change_squares += count < frame_size ? 0 : change * change;
        last_errors[count % frame_size] = error;
    }
    if (count <= frame_size || feof(decoded) || getc(decoded) != EOF)
        return 1;
    printf("%.3f %.3f\n", 10 * log10(255 * 255 * (double)count / squares),
           sqrt(change_squares / (double)(count - frame_size)));
    return 0;
}

int main(int argc, char **argv)
{
    const long frame_size = argc == 4 ? strtol(argv[3], NULL, 10) : 0;
    int ret = 1;

    if (frame_size > 0) {
        FILE *source     = fopen(argv[1], "rb"), *decoded = fopen(argv[2], "rb");
        int *last_errors = calloc(frame_size, sizeof(*last_errors));

        ret = !source || !decoded || !last_errors || compare(source, decoded, last_errors, frame_size);
        free(last_errors);
        if (source)
            fclose(source);
        if (decoded)
            fclose(decoded);
    }
    if (ret)
        fprintf(stderr, "clip_error: bad arguments or clips\n");
    return ret;
}
