/*
 * Shrink and compare HDR pictures, which FFmpeg's filters would clip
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
 * Usage: hdr_error shrink WIDTH HEIGHT <picture >smaller
 *        hdr_error compare SOURCE DECODED
 *
 * Pictures are raw gbrpf32 in native byte order.
 */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/** Added before a logarithm is taken, so that black has one. */
#define BLACK_LEVEL 0.001

/** Scale by 3/4: each pixel is the mean of the area that it covers. */
static int shrink(long width, long height)
{
    float *plane = width > 0 && height > 0 ? calloc(width * height, sizeof(*plane)) : NULL;

    if (!plane)
        return 1;
    while (fread(plane, width * sizeof(*plane), height, stdin) == (size_t)height) {
        for (long y = 0; y < height * 3 / 4; y++) {
            for (long x = 0; x < width * 3 / 4; x++) {
                float mean = 0;

                for (int i = 0; i < 16; i++)
                    mean += plane[(4 * y + i / 4) / 3 * width + (4 * x + i % 4) / 3] / 16;
                fwrite(&mean, sizeof(mean), 1, stdout);
            }
        }
    }
    free(plane);
    return 0;
}

static double stops(double x)
{
    return copysign(log2(1 + fabs(x) / BLACK_LEVEL), x);
}

/** Reinhard's tone curve, then a gamma of 2.2. */
static double displayed(double x)
{
    return copysign(pow(fabs(x) / (1 + fabs(x)), 1 / 2.2), x);
}

/** Print the RMS error in stops and the PSNR after tone mapping. */
static int compare(FILE *source, FILE *decoded)
{
    double stop_error = 0, display_error = 0, count = 0;
    float a, b;

    while (fread(&a, sizeof(a), 1, source)) {
        if (!fread(&b, sizeof(b), 1, decoded))
            return 1;
        stop_error    += pow(stops(a)     - stops(b),     2);
        display_error += pow(displayed(a) - displayed(b), 2);
        count++;
    }
    printf("%.4f %.2f\n", sqrt(stop_error / count), 10 * log10(count / display_error));
    return count == 0;
}

int main(int argc, char **argv)
{
    int ret = 1;

    if (argc == 4 && !strcmp(argv[1], "shrink")) {
        ret = shrink(strtol(argv[2], NULL, 10), strtol(argv[3], NULL, 10));
    } else if (argc == 4 && !strcmp(argv[1], "compare")) {
        FILE *source = fopen(argv[2], "rb"), *decoded = fopen(argv[3], "rb");

        ret = !source || !decoded || compare(source, decoded);
        if (source)
            fclose(source);
        if (decoded)
            fclose(decoded);
    }
    if (ret)
        fprintf(stderr, "hdr_error: bad arguments or pictures\n");
    return ret;
}
