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
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static int compare(FILE *source, FILE *decoded, size_t frame_size)
{
    uint8_t *frames = malloc(2 * frame_size);
    int *errors     = calloc(frame_size, sizeof(*errors));
    int64_t squares = 0, change_squares = 0, count = 0;

    for (; frames && errors && fread(frames, frame_size, 1, source) &&
           fread(frames + frame_size, frame_size, 1, decoded); count++) {
        for (size_t i = 0; i < frame_size; i++) {
            const int error = frames[frame_size + i] - frames[i], change = count ? error - errors[i] : 0;

            squares        += error * error;
            change_squares += change * change;
            errors[i]       = error;
        }
    }
    free(frames);
    free(errors);
    if (count < 2 || !feof(source) || getc(decoded) != EOF)
        return 1;
    printf("%.3f %.3f\n", 10 * log10(255 * 255 * (double)(count * frame_size) / (double)squares),
           sqrt((double)change_squares / (double)((count - 1) * frame_size)));
    return 0;
}

int main(int argc, char **argv)
{
    const long frame_size = argc == 4 ? strtol(argv[3], NULL, 10) : 0;
    int ret = 1;

    if (frame_size > 0) {
        FILE *source = fopen(argv[1], "rb"), *decoded = fopen(argv[2], "rb");

        ret = !source || !decoded || compare(source, decoded, frame_size);
        if (source)
            fclose(source);
        if (decoded)
            fclose(decoded);
    }
    if (ret)
        fprintf(stderr, "clip_error: bad arguments or clips\n");
    return ret;
}
