/*
 * Make the inputs of quality.sh, and score what comes back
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
 * usage: quality_signals write FORMAT [FRAMES] >source
 *        quality_signals score FORMAT [FRAMES] <decoded
 *
 * FORMAT is one of FFmpeg's pixel formats, or s16 for audio, in the machine's
 * byte order. The signals are made in integers, so they are the same on every
 * machine and need none of FFmpeg's filters. Each has parts of different kinds
 * with a score of their own, since the hardest would hide a loss in the others.
 */

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WIDTH       256
#define BAND_HEIGHT 64
#define HEIGHT      (NB_BANDS * BAND_HEIGHT)
#define NB_PIXELS   (WIDTH * HEIGHT)
#define MEAN_SIZE   8 ///< a gradient is scored by the means of such squares, which show bands and not dither

#define PASSAGE_LENGTH (32 * 563) ///< whole sectors of Heptafon
#define AUDIO_LENGTH   (NB_PASSAGES * PASSAGE_LENGTH)
#define NOTE_LENGTH    2900
#define MAX_PERIOD     400

#define COUNT(array) ((int)(sizeof(array) / sizeof(*(array))))

enum Band    { PHOTOGRAPH, GRADIENT, GRAPHICS, CUTOUT, NB_BANDS };
enum Passage { MUSIC, TONES, CLIPPED, NB_PASSAGES };
enum Channel { RED, GREEN, BLUE, ALPHA };

enum Format { RGBA, RGB0, RGB24, GRAY, RGB555, GBRPF32, NB_FORMATS };

static const struct {
    const char *name;
    size_t pixel_size;
} formats[NB_FORMATS] = {
    [RGBA]    = { "rgba",    4 },
    [RGB0]    = { "rgb0",    4 },
    [RGB24]   = { "rgb24",   3 },
    [GRAY]    = { "gray",    1 }, /* holds the alpha */
    [RGB555]  = { "rgb555",  2 },
    [GBRPF32] = { "gbrpf32", 12 },
};

typedef struct Pixel {
    int value[4];
} Pixel;

typedef union Frame {
    uint8_t  bytes[4 * NB_PIXELS];
    uint16_t words[NB_PIXELS];
    float    planes[3][NB_PIXELS];
} Frame;

/** The powers of a signal and of its error. A picture's signal is the peak, which makes the ratio a PSNR. */
typedef struct Score {
    double signal, error;
} Score;

static void fail(const char *message)
{
    fprintf(stderr, "quality_signals: %s\n", message);
    exit(1);
}

static int clip(int value, int low, int high)
{
    return value < low ? low : value > high ? high : value;
}

/** @return a random number from -128 to 127 that depends only on the arguments */
static int noise(int x, int y, int seed)
{
    uint32_t hash = x * 0x9E3779B1U + y * 0x85EBCA77U + seed * 0xC2B2AE3DU;

    hash = (hash ^ hash >> 15) * 0x2C1B3C6DU;
    hash = (hash ^ hash >> 13) * 0x297A2D39U;
    return (int)(hash >> 24) - 128;
}

/** Noise that is interpolated between the corners of square cells. */
static int smooth_noise(int x, int y, int cell, int seed)
{
    const int column = x / cell, row = y / cell, across = x % cell, down = y % cell;
    const int top    = noise(column, row,     seed) * (cell - across) + noise(column + 1, row,     seed) * across;
    const int bottom = noise(column, row + 1, seed) * (cell - across) + noise(column + 1, row + 1, seed) * across;

    return (top * (cell - down) + bottom * down) / (cell * cell);
}

/** Objects with ragged edges, each with a colour of its own, under shading and a varying amount of texture. */
static Pixel photograph(int x, int y)
{
    const int object    = (smooth_noise(x, y, 29, 1) + smooth_noise(x, y, 7, 2) / 5 + 256) / 56;
    const int roughness = clip(smooth_noise(x, y, 43, 3) + 50, 0, 128);
    const int texture   = smooth_noise(x, y, 5, 4) + smooth_noise(x, y, 2, 5) / 2 + noise(x, y, 6) / 4;
    const int light     = 120 + noise(object, 0, 7) / 3 + smooth_noise(x, y, 37, 8) / 2 + texture * roughness / 400;
    Pixel pixel = { .value[ALPHA] = 255 };

    for (int c = RED; c <= BLUE; c++) {
        const int tint = noise(object, c, 9) / 2 + smooth_noise(x, y, 11, 10 + c) / 6;

        pixel.value[c] = clip(light + light * tint / 200 + noise(x, y, 13 + c) / 100, 0, 255);
    }
    return pixel;
}

/** A sky above a dark ramp. */
static Pixel gradient(int x, int y)
{
    if (y < BAND_HEIGHT / 2)
        return (Pixel){ { 70 + (5 * x + 3 * y) / 23, 160 - (3 * x + y) / 29, 220 - (x * x / 64 + 9 * y) / 31, 255 } };
    return (Pixel){ { 2 + (x + y) / 11, 4 + (2 * x + y) / 27, 40 - (x + 2 * y) / 13, 255 } };
}

/** Flat tiles, crossed by stripes and rings, so that up to four colours meet in a block. */
static Pixel hard_graphics(int x, int y)
{
    const int across = x % 128 - 64, down = y - BAND_HEIGHT;
    const int in_stripe = (3 * x + 2 * y) % 97 < 11, in_ring = (across * across + down * down) / 300 % 5 == 0;
    const int color = in_ring ? 1 + in_stripe : in_stripe ? 3 : 4 + x / 75 + y / 45 * 8;

    return (Pixel){ { noise(color, RED, 20) + 128, noise(color, GREEN, 20) + 128, noise(color, BLUE, 20) + 128, 255 } };
}

/** The same at half the size, which smooths the edges. */
static Pixel graphics(int x, int y)
{
    Pixel pixel = { 0 };

    for (int i = 0; i < 4; i++) {
        const Pixel part = hard_graphics(2 * x + i % 2, 2 * y + i / 2);

        for (int c = RED; c <= ALPHA; c++)
            pixel.value[c] += part.value[c];
    }
    for (int c = RED; c <= ALPHA; c++)
        pixel.value[c] /= 4;
    return pixel;
}

/** A photograph with clear and opaque areas, whose edges get harder toward the right. */
static Pixel cutout(int x, int y)
{
    const int shape = smooth_noise(x, y, 23, 30) + smooth_noise(x, y, 3, 31) / 8;
    Pixel pixel = photograph(x, y + BAND_HEIGHT);

    pixel.value[ALPHA] = clip(150 + shape * (32 + x / 2) / 16, 0, 255);
    return pixel;
}

/** From frame to frame the photograph pans and reddens, a window of the graphics moves, and the rest stands still. */
static Pixel source_pixel(int x, int y, int frame)
{
    Pixel pixel;

    switch (y / BAND_HEIGHT) {
    case PHOTOGRAPH:
        pixel = photograph(x + 3 * frame, y);
        pixel.value[RED] = clip(pixel.value[RED] + 6 * frame, 0, 255);
        return pixel;
    case GRADIENT:
        return gradient(x, y % BAND_HEIGHT);
    case GRAPHICS:
        return graphics(x < WIDTH / 3 ? x + frame : x, y % BAND_HEIGHT);
    default:
        return cutout(x, y % BAND_HEIGHT);
    }
}

/** Linear light, with a gain that rises from 1/4 on the left to about 64 on the right. It is exact in a float. */
static float light_of(int value, int x)
{
    return ldexpf(value * value * (32 + x % 32), x / 32 - 23);
}

static void draw_frame(Frame *out, enum Format format, int frame)
{
    for (int i = 0; i < NB_PIXELS; i++) {
        const Pixel pixel = source_pixel(i % WIDTH, i / WIDTH, frame);
        const int *value  = pixel.value;

        if (format == GBRPF32) {
            for (int c = RED; c <= BLUE; c++)
                out->planes[(c + 2) % 3][i] = light_of(value[c], i % WIDTH);
        } else if (format == RGB555) {
            out->words[i] = value[RED] >> 3 << 10 | value[GREEN] >> 3 << 5 | value[BLUE] >> 3;
        } else if (format == GRAY) {
            out->bytes[i] = value[ALPHA];
        } else {
            for (size_t c = 0; c < formats[format].pixel_size; c++)
                out->bytes[i * formats[format].pixel_size + c] = value[c];
        }
    }
}

/** @return a sample on a scale of 0 to 255, which for linear light is logarithmic */
static double sample_at(const Frame *frame, enum Format format, int i, int channel)
{
    switch (format) {
    case GBRPF32: return 255 * asinh(64.0 * frame->planes[(channel + 2) % 3][i]) / asinh(64 * 64);
    case RGB555:  return (frame->words[i] >> 5 * (BLUE - channel) & 31) * 255.0 / 31;
    case GRAY:    return frame->bytes[i];
    default:      return frame->bytes[i * formats[format].pixel_size + channel];
    }
}

static void add_error(Score *score, double signal, double error)
{
    score->signal += signal * signal;
    score->error  += error * error;
}

/** Prints "-" for what was not measured. */
static void print_scores(const Score *scores, int count)
{
    for (int i = 0; i < count; i++) {
        if (!scores[i].signal)
            printf(" -");
        else if (!scores[i].error)
            printf(" exact");
        else
            printf(" %.4f", 10 * log10(scores[i].signal / scores[i].error));
    }
    printf("\n");
}

/** Add one channel of a square. Where the format has alpha, a colour's error counts as far as it is visible. */
static void score_square(Score *score, const Frame *source, const Frame *decoded, enum Format format,
                         int corner, int channel)
{
    const int by_mean = corner / WIDTH / BAND_HEIGHT == GRADIENT;
    double sum = 0;

    for (int n = 0; n < MEAN_SIZE * MEAN_SIZE; n++) {
        const int i = corner + n / MEAN_SIZE * WIDTH + n % MEAN_SIZE;
        double error = sample_at(decoded, format, i, channel) - sample_at(source, format, i, channel);

        if (format == RGBA && channel != ALPHA)
            error *= sample_at(source, format, i, ALPHA) / 255;
        if (by_mean)
            sum += error;
        else
            add_error(score, 255, error);
    }
    if (by_mean)
        add_error(score, 255, sum / (MEAN_SIZE * MEAN_SIZE));
}

/** @param scores one for the colours of each band, then one for the cut-out's alpha */
static void score_frame(Score *scores, const Frame *source, const Frame *decoded, enum Format format)
{
    for (int y = 0; y < HEIGHT; y += MEAN_SIZE) {
        for (int x = 0; x < WIDTH; x += MEAN_SIZE) {
            for (int c = RED; c <= BLUE && format != GRAY; c++)
                score_square(&scores[y / BAND_HEIGHT], source, decoded, format, y * WIDTH + x, c);
            if (y / BAND_HEIGHT == CUTOUT && (format == RGBA || format == GRAY))
                score_square(&scores[NB_BANDS], source, decoded, format, y * WIDTH + x, ALPHA);
        }
    }
}

static void write_all(const void *data, size_t size)
{
    if (fwrite(data, size, 1, stdout) != 1 || fflush(stdout))
        fail("cannot write");
}

static void read_all(void *data, size_t size, int is_last)
{
    if (fread(data, size, 1, stdin) != 1 || (is_last && getchar() != EOF))
        fail("the decoded signal has the wrong length");
}

static void run_video(enum Format format, int nb_frames, int is_scoring)
{
    static Frame source, decoded;
    const size_t size = NB_PIXELS * formats[format].pixel_size;
    Score scores[NB_BANDS + 1] = { 0 };

    for (int frame = 0; frame < nb_frames; frame++) {
        draw_frame(&source, format, frame);
        if (is_scoring) {
            read_all(&decoded, size, frame == nb_frames - 1);
            score_frame(scores, &source, &decoded, format);
        } else {
            write_all(&source, size);
        }
    }
    if (is_scoring)
        print_scores(scores, COUNT(scores));
}

/** Add a plucked string, by Karplus and Strong's method. @param right its share of the right channel, in eighths */
static void pluck(int mix[][2], int start, int period, int right)
{
    int string[MAX_PERIOD];

    for (int i = 0; i < period; i++)
        string[i] = 60 * smooth_noise(i, 0, 9, start) + 6 * noise(i, 1, start);
    for (int t = 0; start + t < PASSAGE_LENGTH; t++) {
        int *sample = &string[t % period];

        mix[start + t][0] += *sample * (8 - right) / 8;
        mix[start + t][1] += *sample * right / 8;
        *sample = (*sample + string[(t + 1) % period]) * 62 / 128;
    }
}

/** Add a sine, by turning a vector. @param step in 65536ths of a radian */
static void add_tone(int mix[][2], int step, int left, int right)
{
    int64_t cosine = 1 << 30, sine = 0;

    for (int t = 0; t < PASSAGE_LENGTH; t++) {
        cosine    -= sine   * step / 65536;
        sine      += cosine * step / 65536;
        mix[t][0] += sine * left  / (1 << 30);
        mix[t][1] += sine * right / (1 << 30);
    }
}

/** Strings across the stereo image, a bass in the middle, and a cymbal between the notes. */
static void add_music(int mix[][2])
{
    static const int periods[] = { 291, 194, 146, 231, 97, 173, 122 };

    for (int note = 0; note < COUNT(periods); note++)
        pluck(mix, note * NOTE_LENGTH, periods[note], note * 5 % 9);
    add_tone(mix, 707, 4000, 4000);
    for (int t = 0; t < PASSAGE_LENGTH; t++) {
        const int since_hit = (t + NOTE_LENGTH / 2) % NOTE_LENGTH;

        for (int ch = 0; ch < 2; ch++)
            mix[t][ch] += (noise(t, 0, 40) + noise(t, ch, 41) / 3) * 600 / (60 + since_hit);
    }
}

static void run_audio(int is_scoring)
{
    static int mix[NB_PASSAGES][PASSAGE_LENGTH][2];
    static int16_t source[AUDIO_LENGTH][2], decoded[AUDIO_LENGTH][2];
    Score scores[NB_PASSAGES] = { 0 };

    add_music(mix[MUSIC]);
    add_music(mix[CLIPPED]);
    add_tone(mix[TONES], 5662, 24000,  3000);
    add_tone(mix[TONES], 4246,  2000, 21000);
    if (is_scoring)
        read_all(decoded, sizeof(decoded), 1);
    for (int t = 0; t < AUDIO_LENGTH; t++) {
        const int passage = t / PASSAGE_LENGTH, gain = passage == CLIPPED ? 8 : 1;

        for (int ch = 0; ch < 2; ch++) {
            source[t][ch] = clip(gain * mix[passage][t % PASSAGE_LENGTH][ch], INT16_MIN, INT16_MAX);
            add_error(&scores[passage], source[t][ch], decoded[t][ch] - source[t][ch]);
        }
    }
    if (is_scoring)
        print_scores(scores, COUNT(scores));
    else
        write_all(source, sizeof(source));
}

int main(int argc, char **argv)
{
    int format = 0, is_scoring;

    if (argc < 3 || (strcmp(argv[1], "write") != 0 && strcmp(argv[1], "score") != 0))
        fail("usage: quality_signals write|score FORMAT [FRAMES]");
    is_scoring = !strcmp(argv[1], "score");
    if (!strcmp(argv[2], "s16")) {
        run_audio(is_scoring);
        return 0;
    }
    while (format < NB_FORMATS && strcmp(argv[2], formats[format].name) != 0)
        format++;
    if (format == NB_FORMATS)
        fail("unknown format");
    run_video(format, argc > 3 ? strtol(argv[3], NULL, 10) : 1, is_scoring);
    return 0;
}
