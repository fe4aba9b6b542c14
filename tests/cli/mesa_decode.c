/*
 * Decode a BC7 or BC6H texture with Mesa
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
 * Usage: mesa_decode bc7|bc6h-unsigned|bc6h-signed WIDTH HEIGHT <texture >pixels
 *
 * The pixels are rgba or native-endian rgbaf16. Mesa is loaded at run time,
 * and the exit status is 77 where it is not installed.
 */

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GL_TEXTURE_2D    0x0DE1
#define GL_UNSIGNED_BYTE 0x1401
#define GL_HALF_FLOAT    0x140B
#define GL_RGBA          0x1908

#define MAX_SIDE 512

typedef struct Format {
    const char *name;
    unsigned    compressed, type;
    size_t      pixel_size;
} Format;

static const Format formats[] = {
    { "bc7",           0x8E8C, GL_UNSIGNED_BYTE, 4 },
    { "bc6h-signed",   0x8E8E, GL_HALF_FLOAT,    8 },
    { "bc6h-unsigned", 0x8E8F, GL_HALF_FLOAT,    8 },
};

static void require(int holds, const char *problem)
{
    if (holds)
        return;
    fprintf(stderr, "mesa_decode: %s\n", problem);
    exit(1);
}

static void *find(void *mesa, const char *name)
{
    void *function = dlsym(mesa, name);

    require(function != NULL, name);
    return function;
}

static void decode(void *mesa, void *pixels, const void *texture, int size, const Format *format,
                   int width, int height)
{
    void *(*create_context)(unsigned, void *)               = find(mesa, "OSMesaCreateContext");
    unsigned char (*make_current)(void *, void *, unsigned, int, int) = find(mesa, "OSMesaMakeCurrent");
    void *(*find_gl)(const char *)                          = find(mesa, "OSMesaGetProcAddress");
    void (*upload)(unsigned, int, unsigned, int, int, int, int, const void *) = find_gl("glCompressedTexImage2D");
    void (*download)(unsigned, int, unsigned, unsigned, void *) = find_gl("glGetTexImage");
    unsigned (*get_error)(void)                             = find_gl("glGetError");
    static unsigned char screen[4];
    void *context = create_context(GL_RGBA, NULL);

    require(context && make_current(context, screen, GL_UNSIGNED_BYTE, 1, 1), "no OpenGL context");
    upload(GL_TEXTURE_2D, 0, format->compressed, width, height, 0, size, texture);
    download(GL_TEXTURE_2D, 0, GL_RGBA, format->type, pixels);
    require(!get_error(), "Mesa refused the texture");
}

int main(int argc, char **argv)
{
    static unsigned char texture[MAX_SIDE * MAX_SIDE], pixels[MAX_SIDE * MAX_SIDE * 8];
    void *mesa = dlopen("libOSMesa.so.8", RTLD_NOW);
    const Format *format = NULL;
    long width, height;

    if (!mesa)
        return 77;
    require(argc == 4, "wrong number of arguments");
    for (size_t i = 0; i < sizeof(formats) / sizeof(formats[0]); i++)
        if (!strcmp(argv[1], formats[i].name))
            format = &formats[i];
    width  = strtol(argv[2], NULL, 10);
    height = strtol(argv[3], NULL, 10);
    require(format && width > 0 && width <= MAX_SIDE && height > 0 && height <= MAX_SIDE, "bad format or size");

    decode(mesa, pixels, texture, fread(texture, 1, sizeof(texture), stdin), format, width, height);
    require(fwrite(pixels, format->pixel_size * width, height, stdout) == (size_t)height, "cannot write");
    return 0;
}
