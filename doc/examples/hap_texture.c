/*
 * A Hap player that leaves the decoding to the GPU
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
 * @file libavcodec Hap texture API usage example
 * @example hap_texture.c
 *
 * Plays the video of a Hap file in a loop, with SDL2 and OpenGL 3.3, over a grey background.
 * Given a number of frames, it reads that many pictures back from the window instead, and writes them
 * to the standard output as rgb24.
 *
 * cc hap_texture.c $(pkg-config --cflags --libs libavformat libavcodec libavutil sdl2)
 */

#include <stdio.h>
#include <stdlib.h>

#include <SDL.h>
#include <SDL_opengl.h>

#include <libavcodec/hap_texture.h>
#include <libavformat/avformat.h>
#include <libavutil/mem.h>
#include <libavutil/time.h>

#define MAX_WINDOW_SIDE 1920

/* OpenGL's functions are found at run time, so there is no library to link. */
#define GL_FUNCTIONS(F)                                                                             \
    F(void,      ActiveTexture,      GLenum)                                                        \
    F(void,      AttachShader,       GLuint, GLuint)                                                \
    F(void,      BindBuffer,         GLenum, GLuint)                                                \
    F(void,      BindTexture,        GLenum, GLuint)                                                \
    F(void,      BindVertexArray,    GLuint)                                                        \
    F(void,      BufferData,         GLenum, GLsizeiptr, const void *, GLenum)                      \
    F(void,      Clear,              GLbitfield)                                                    \
    F(void,      CompileShader,      GLuint)                                                        \
    F(void,      CompressedTexImage2D, GLenum, GLint, GLenum, GLsizei, GLsizei, GLint, GLsizei, const void *) \
    F(GLuint,    CreateProgram,      void)                                                          \
    F(GLuint,    CreateShader,       GLenum)                                                        \
    F(void,      DrawArrays,         GLenum, GLint, GLsizei)                                        \
    F(void,      GenBuffers,         GLsizei, GLuint *)                                             \
    F(void,      GenTextures,        GLsizei, GLuint *)                                             \
    F(void,      GenVertexArrays,    GLsizei, GLuint *)                                             \
    F(GLenum,    GetError,           void)                                                          \
    F(GLint,     GetUniformLocation, GLuint, const GLchar *)                                        \
    F(void,      LinkProgram,        GLuint)                                                        \
    F(void *,    MapBuffer,          GLenum, GLenum)                                                \
    F(void,      PixelStorei,        GLenum, GLint)                                                 \
    F(void,      ReadPixels,         GLint, GLint, GLsizei, GLsizei, GLenum, GLenum, void *)        \
    F(void,      ShaderSource,       GLuint, GLsizei, const GLchar *const *, const GLint *)         \
    F(void,      TexParameteri,      GLenum, GLenum, GLint)                                         \
    F(void,      Uniform1i,          GLint, GLint)                                                  \
    F(void,      Uniform2f,          GLint, GLfloat, GLfloat)                                       \
    F(GLboolean, UnmapBuffer,        GLenum)                                                        \
    F(void,      UseProgram,         GLuint)                                                        \
    F(void,      Viewport,           GLint, GLint, GLsizei, GLsizei)

#define DECLARE_FUNCTION(type, name, ...) type (APIENTRY *name)(__VA_ARGS__);
static struct { GL_FUNCTIONS(DECLARE_FUNCTION) } gl;

static const GLenum gl_formats[] = {
    [AV_HAP_BLOCK_BC1]           = GL_COMPRESSED_RGB_S3TC_DXT1_EXT,
    [AV_HAP_BLOCK_BC3]           = GL_COMPRESSED_RGBA_S3TC_DXT5_EXT,
    [AV_HAP_BLOCK_BC4]           = GL_COMPRESSED_RED_RGTC1,
    [AV_HAP_BLOCK_BC6H_UNSIGNED] = GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT_ARB,
    [AV_HAP_BLOCK_BC6H_SIGNED]   = GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT_ARB,
    [AV_HAP_BLOCK_BC7]           = GL_COMPRESSED_RGBA_BPTC_UNORM_ARB,
};

static const char vertex_shader[] =
    "#version 330 core\n"
    "out vec2 position;\n"
    "void main() {\n"
    "    position    = vec2(gl_VertexID & 1, gl_VertexID >> 1);\n"
    "    gl_Position = vec4(2 * position.x - 1, 1 - 2 * position.y, 0, 1);\n"
    "}\n";

static const char fragment_shader[] =
    "#version 330 core\n"
    "uniform sampler2D first, second;\n"
    "uniform vec2 picture_size;\n"
    "uniform bool is_scaled_ycocg, is_matte, has_second;\n"
    "in vec2 position;\n"
    "out vec4 pixel;\n"
    "void main() {\n"
         /* The texture has whole blocks. Staying half a pixel inside the picture keeps their padding out. */
    "    vec2 at    = clamp(position * picture_size, vec2(0.5), picture_size - 0.5) / textureSize(first, 0);\n"
    "    vec4 color = texture(first, at);\n"
    "    if (is_scaled_ycocg) {\n"
    "        vec2 chroma = (color.rg - 128.0 / 255) / (color.b * 255 / 8 + 1);\n"
    "        color = vec4(color.a + vec3(chroma.x - chroma.y, chroma.y, -chroma.x - chroma.y), 1);\n"
    "    }\n"
    "    if (is_matte)\n"
    "        color.rgb = color.rrr;\n"
    "    if (has_second)\n"
    "        color.a = texture(second, at).r;\n"
         /* Hap's alpha is not premultiplied. Hap HDR is clipped, where a real player would tone-map it. */
    "    pixel = vec4(mix(vec3(0.5), clamp(color.rgb, 0, 1), color.a), 1);\n"
    "}\n";

typedef struct Player {
    AVFormatContext *input;
    AVStream *stream;
    AVPacket *packet;
    AVHapFrame *frame;
    int width, height;
    int frames_in_this_pass;

    SDL_Window *window;
    GLuint program, upload_buffer;
} Player;

static void require(int condition, const char *problem, const char *cause)
{
    if (!condition) {
        fprintf(stderr, "%s: %s\n", problem, cause);
        exit(1);
    }
}

static void open_input(Player *p, const char *path)
{
    int ret = avformat_open_input(&p->input, path, NULL, NULL);

    require(ret >= 0, path, av_err2str(ret));
    for (unsigned i = 0; i < p->input->nb_streams && !p->stream; i++)
        if (p->input->streams[i]->codecpar->codec_id == AV_CODEC_ID_HAP)
            p->stream = p->input->streams[i];
    require(!!p->stream, path, "there is no Hap in it");
    p->width  = p->stream->codecpar->width;
    p->height = p->stream->codecpar->height;
    p->packet = av_packet_alloc();
    p->frame  = av_hap_frame_alloc();
    require(p->packet && p->frame, path, "out of memory");
}

static void open_window(Player *p, const char *title)
{
    int divisor = (FFMAX(p->width, p->height) - 1) / MAX_WINDOW_SIDE + 1;

    require(!SDL_Init(SDL_INIT_VIDEO), "Cannot start SDL", SDL_GetError());
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    p->window = SDL_CreateWindow(title, SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, p->width / divisor,
                                 p->height / divisor, SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE);
    if (!p->window || !SDL_GL_CreateContext(p->window))
        require(0, "Cannot open a window with OpenGL 3.3", SDL_GetError());

#define LOAD_FUNCTION(type, name, ...) \
    require(!!(gl.name = SDL_GL_GetProcAddress("gl" #name)), "OpenGL lacks a function", #name);
    GL_FUNCTIONS(LOAD_FUNCTION)
}

static void attach_shader(GLuint program, GLenum type, const char *source)
{
    GLuint shader = gl.CreateShader(type);

    gl.ShaderSource(shader, 1, &source, NULL);
    gl.CompileShader(shader);
    gl.AttachShader(program, shader);
}

static void set_uniform(const Player *p, const char *name, int value)
{
    gl.Uniform1i(gl.GetUniformLocation(p->program, name), value);
}

static void set_up_drawing(Player *p)
{
    GLuint textures[2], vertex_array;

    p->program = gl.CreateProgram();
    attach_shader(p->program, GL_VERTEX_SHADER, vertex_shader);
    attach_shader(p->program, GL_FRAGMENT_SHADER, fragment_shader);
    gl.LinkProgram(p->program);
    gl.UseProgram(p->program);
    gl.Uniform2f(gl.GetUniformLocation(p->program, "picture_size"), p->width, p->height);
    set_uniform(p, "second", 1);

    gl.GenTextures(2, textures);
    for (int i = 0; i < 2; i++) {
        gl.ActiveTexture(GL_TEXTURE0 + i);
        gl.BindTexture(GL_TEXTURE_2D, textures[i]);
        gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    }
    gl.GenBuffers(1, &p->upload_buffer);
    gl.GenVertexArrays(1, &vertex_array);
    gl.BindVertexArray(vertex_array);
    require(!gl.GetError(), "Cannot set up OpenGL", "it refuses the shaders");
}

/* Read the next packet of video, and go back to the start after the last one. */
static void read_packet(Player *p)
{
    int ret;

    do {
        av_packet_unref(p->packet);
        ret = av_read_frame(p->input, p->packet);
        if (ret == AVERROR_EOF && p->frames_in_this_pass) {
            p->frames_in_this_pass = 0;
            ret = avformat_seek_file(p->input, p->stream->index, INT64_MIN, 0, INT64_MAX, 0);
        }
        require(ret >= 0, "Cannot read a frame", av_err2str(ret));
    } while (!p->packet->size || p->packet->stream_index != p->stream->index);
}

static int upload_texture(const Player *p, int index)
{
    const AVHapTexture *texture = p->frame->textures[index];

    /* A stored texture is read from the packet. Any other is unpacked straight into the driver's memory. */
    gl.BindBuffer(GL_PIXEL_UNPACK_BUFFER, texture->data ? 0 : p->upload_buffer);
    if (!texture->data) {
        uint8_t *mapped;
        int ret;

        /* Snappy reads what it has written, so the buffer must be quick to read. */
        gl.BufferData(GL_PIXEL_UNPACK_BUFFER, texture->size, NULL, GL_STREAM_READ);
        mapped = gl.MapBuffer(GL_PIXEL_UNPACK_BUFFER, GL_READ_WRITE);
        require(!!mapped, "Cannot map the upload buffer", "out of memory");
        ret = av_hap_unpack(p->frame, index, AV_HAP_ALL_CHUNKS, mapped, texture->size);
        gl.UnmapBuffer(GL_PIXEL_UNPACK_BUFFER);
        if (ret < 0)
            return ret;
    }
    gl.ActiveTexture(GL_TEXTURE0 + index);
    gl.CompressedTexImage2D(GL_TEXTURE_2D, 0, gl_formats[texture->format], 4 * texture->width_in_blocks,
                            4 * texture->height_in_blocks, 0, texture->size, texture->data);
    require(!gl.GetError(), "Cannot upload a texture", "OpenGL lacks its format, or it is too large");
    return 0;
}

static int upload_frame(Player *p)
{
    int ret = av_hap_frame_parse(p->frame, p->packet, p->width, p->height, NULL);

    for (int i = 0; ret >= 0 && i < p->frame->nb_textures; i++)
        ret = upload_texture(p, i);
    if (ret < 0)
        return ret;
    set_uniform(p, "is_scaled_ycocg", p->frame->textures[0]->is_scaled_ycocg);
    set_uniform(p, "is_matte",        p->frame->variant == AV_HAP_VARIANT_ALPHA_ONLY);
    set_uniform(p, "has_second",      p->frame->nb_textures > 1);
    p->frames_in_this_pass++;
    return 0;
}

/* The picture keeps its shape, in the middle of the window. */
static void draw(const Player *p)
{
    int window_width, window_height, width, height;

    SDL_GL_GetDrawableSize(p->window, &window_width, &window_height);
    width  = FFMIN(window_width,  av_rescale(window_height, p->width, p->height));
    height = FFMIN(window_height, av_rescale(window_width,  p->height, p->width));
    gl.Viewport((window_width - width) / 2, (window_height - height) / 2, width, height);
    gl.Clear(GL_COLOR_BUFFER_BIT);
    gl.DrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

static void write_window(const Player *p)
{
    int width, height;
    uint8_t *row;

    SDL_GL_GetDrawableSize(p->window, &width, &height);
    row = av_malloc_array(width, 3);
    require(!!row, "Cannot read the window", "out of memory");
    gl.PixelStorei(GL_PACK_ALIGNMENT, 1);
    for (int y = height - 1; y >= 0; y--) {
        gl.ReadPixels(0, y, width, 1, GL_RGB, GL_UNSIGNED_BYTE, row);
        require(fwrite(row, 3, width, stdout) == (size_t)width, "Cannot write a picture", "the output fails");
    }
    av_free(row);
}

static int should_quit(void)
{
    SDL_Event event;

    while (SDL_PollEvent(&event))
        if (event.type == SDL_QUIT || (event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE))
            return 1;
    return 0;
}

/* A damaged frame has been reported by libavcodec, and the one before stays on the screen. */
static void play(Player *p)
{
    int64_t due = av_gettime_relative();

    while (!should_quit()) {
        int64_t now;

        read_packet(p);
        if (upload_frame(p) >= 0) {
            draw(p);
            now = av_gettime_relative();
            av_usleep(FFMAX(due - now, 0));
            SDL_GL_SwapWindow(p->window);
        }
        due += av_rescale_q(FFMAX(p->packet->duration, 1), p->stream->time_base, AV_TIME_BASE_Q);
    }
}

static void write_pictures(Player *p, long count)
{
    while (count > 0) {
        read_packet(p);
        if (upload_frame(p) >= 0) {
            draw(p);
            write_window(p);
            count--;
        }
    }
}

int main(int argc, char **argv)
{
    Player p = { 0 };

    require(argc == 2 || (argc == 3 && strtol(argv[2], NULL, 10) > 0), "usage", "hap_texture INPUT [FRAMES]");
    open_input(&p, argv[1]);
    open_window(&p, argv[1]);
    set_up_drawing(&p);
    if (argc == 3)
        write_pictures(&p, strtol(argv[2], NULL, 10));
    else
        play(&p);

    SDL_Quit();
    av_hap_frame_free(&p.frame);
    av_packet_free(&p.packet);
    avformat_close_input(&p.input);
    return 0;
}
