/*
 * Cut a rectangle out of Hap frames without loss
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

#include <string.h>

#include "libavutil/imgutils.h"
#include "libavutil/mem.h"

#include "libavcodec/bsf.h"
#include "libavcodec/bsf_internal.h"
#include "libavcodec/hap/reader.h"
#include "hap_framing.h"

#define THE_REST 0

/* The part of one texture that is kept. Its rows are rows of blocks, and all is counted in bytes. */
typedef struct HapCut {
    HapTexture *input;
    int start, end;     ///< the first byte that is kept, and the one after the last
    int input_stride;
    int row_size;
    int size;
    uint8_t *blocks;
    unsigned blocks_allocated;
} HapCut;

typedef struct HapCropContext {
    const AVClass *class;
    int x, y, w, h;
    HapFraming framing;

    HapFrame parsed;
    HapCut cuts[HAP_MAX_TEXTURES];
    HapReader *readers; ///< one for each thread
} HapCropContext;

static av_cold int check_offset(AVBSFContext *bsf, const char *name, int offset, int limit)
{
    int last  = (limit - 1) & -HAP_BLOCK_DIM;
    int below = av_clip(offset, 0, last) & -HAP_BLOCK_DIM;

    if (offset == below)
        return 0;
    if (offset > 0 && offset < last)
        av_log(bsf, AV_LOG_ERROR, "%s=%d is no multiple of 4, which Hap's blocks need. Use %s=%d or %s=%d.\n",
               name, offset, name, below, name, below + HAP_BLOCK_DIM);
    else
        av_log(bsf, AV_LOG_ERROR, "%s=%d is not the start of a block of the %dx%d picture. The nearest is %s=%d.\n",
               name, offset, bsf->par_in->width, bsf->par_in->height, name, below);
    return AVERROR(EINVAL);
}

/* Check one direction of the rectangle, and fill in its default length. */
static av_cold int check_range(AVBSFContext *bsf, const char *offset_name, int offset,
                               const char *length_name, int *length, int limit)
{
    char moved[32] = "";
    int ret        = check_offset(bsf, offset_name, offset, limit);

    if (ret < 0)
        return ret;
    if (*length == THE_REST)
        *length = limit - offset;
    if (*length > 0 && *length <= limit - offset)
        return 0;

    if (*length > 0 && *length <= limit)
        snprintf(moved, sizeof(moved), ", or %s=%d", offset_name, (limit - *length) & -HAP_BLOCK_DIM);
    av_log(bsf, AV_LOG_ERROR, "%s=%d at %s=%d does not fit the %dx%d picture. Use %s=%d%s.\n",
           length_name, *length, offset_name, offset, bsf->par_in->width, bsf->par_in->height,
           length_name, av_clip(*length, 1, limit - offset), moved);
    return AVERROR(EINVAL);
}

/* The container's margins belong to the whole picture, and would hide the wrong pixels of a part. */
static av_cold void drop_container_cropping(AVBSFContext *bsf)
{
    AVCodecParameters *par = bsf->par_out;

    if (!av_packet_side_data_get(par->coded_side_data, par->nb_coded_side_data, AV_PKT_DATA_FRAME_CROPPING))
        return;
    av_log(bsf, AV_LOG_WARNING, "The container's own cropping is dropped. Count its margins in x, y, w and h.\n");
    av_packet_side_data_remove(par->coded_side_data, &par->nb_coded_side_data, AV_PKT_DATA_FRAME_CROPPING);
}

static av_cold int hap_crop_init(AVBSFContext *bsf)
{
    HapCropContext *s = bsf->priv_data;
    int ret           = av_image_check_size(bsf->par_in->width, bsf->par_in->height, 0, bsf);
    int across, down;

    if (ret < 0)
        return ret;
    /* Both are checked, so that one try shows all that is wrong. */
    across = check_range(bsf, "x", s->x, "w", &s->w, bsf->par_in->width);
    down   = check_range(bsf, "y", s->y, "h", &s->h, bsf->par_in->height);
    if ((ret = FFMIN(across, down)) < 0 || (ret = ff_hap_framing_init(&s->framing, bsf)) < 0)
        return ret;
    if (!(s->readers = av_calloc(s->framing.threads.count, sizeof(*s->readers))))
        return AVERROR(ENOMEM);

    bsf->par_out->width  = s->w;
    bsf->par_out->height = s->h;
    drop_container_cropping(bsf);
    return 0;
}

static int plan_cut(AVBSFContext *bsf, HapCut *cut, HapTexture *input)
{
    const HapCropContext *s = bsf->priv_data;
    int block_size          = ff_hap_block_size(input->type);
    int nb_rows             = ff_hap_blocks(s->h);

    cut->input        = input;
    cut->input_stride = ff_hap_blocks(bsf->par_in->width) * block_size;
    cut->row_size     = ff_hap_blocks(s->w) * block_size;
    cut->start        = s->y / HAP_BLOCK_DIM * cut->input_stride + s->x / HAP_BLOCK_DIM * block_size;
    cut->end          = cut->start + (nb_rows - 1) * cut->input_stride + cut->row_size;
    cut->size         = nb_rows * cut->row_size;
    av_fast_malloc(&cut->blocks, &cut->blocks_allocated, cut->size);
    return cut->blocks ? 0 : AVERROR(ENOMEM);
}

/* A run of kept bytes within one row and one chunk. */
typedef struct HapRun {
    int start, size;    ///< in the input texture
    uint8_t *dst;
} HapRun;

/* The first run at or after a byte of the input texture. Its size is 0 if the chunk has no more. */
static HapRun next_run(const HapCut *cut, const HapChunk *chunk, int from)
{
    int end    = FFMIN(cut->end, chunk->texture_offset + chunk->unpacked_size);
    int row    = FFMAX(from - cut->start, 0) / cut->input_stride;
    int column = FFMAX(from - cut->start, 0) % cut->input_stride;
    int start;

    if (column >= cut->row_size) {
        row++;
        column = 0;
    }
    start = cut->start + row * cut->input_stride + column;
    if (start >= end)
        return (HapRun){ 0 };
    return (HapRun){ start, FFMIN(cut->row_size - column, end - start), cut->blocks + row * cut->row_size + column };
}

/* Unpack the chunk only as far as its last run, in a window that stays in the cache. */
static int cut_while_unpacking(const HapCut *cut, HapChunk *chunk, HapReader *reader)
{
    HapRun run      = next_run(cut, chunk, chunk->texture_offset);
    HapTexture rest = { .chunks = chunk, .size = chunk->unpacked_size };
    int position    = run.start, ret;

    if (!run.size)
        return 0;
    if ((ret = ff_hap_reader_start(reader, &rest, position, cut->input_stride, HAP_COPIES_WITHIN_64K)) < 0)
        return ret;
    for (; run.size; run = next_run(cut, chunk, position)) {
        int gap               = run.start - position;
        const uint8_t *blocks = ff_hap_read(reader, gap + run.size);

        if (!blocks)
            return AVERROR_INVALIDDATA;
        memcpy(run.dst, blocks + gap, run.size);
        position = run.start + run.size;
    }
    return 0;
}

static int unpack_then_cut(const HapCut *cut, const HapChunk *chunk)
{
    HapChunk alone    = *chunk;
    uint8_t *unpacked = av_malloc(chunk->unpacked_size);
    HapRun run        = { .start = chunk->texture_offset };
    int ret;

    alone.texture_offset = 0;
    ret = unpacked ? ff_hap_unpack_chunk(&alone, unpacked) : AVERROR(ENOMEM);
    while (ret >= 0 && (run = next_run(cut, chunk, run.start + run.size)).size)
        memcpy(run.dst, unpacked + (run.start - chunk->texture_offset), run.size);
    av_free(unpacked);
    return ret;
}

/* A reader fails alike on damage and on a copy from beyond its window. Unpacking the whole chunk tells them apart. */
static void cut_chunk(void *context, int job, int thread)
{
    HapCropContext *s = context;
    const HapCut *cut = s->cuts;
    HapChunk *chunk;

    while (job >= cut->input->nb_chunks)
        job -= (cut++)->input->nb_chunks;
    chunk               = &cut->input->chunks[job];
    chunk->unpack_error = cut_while_unpacking(cut, chunk, &s->readers[thread]);
    if (chunk->unpack_error == AVERROR_INVALIDDATA)
        chunk->unpack_error = unpack_then_cut(cut, chunk);
}

static int crop(AVBSFContext *bsf, AVPacket *out, const AVPacket *in)
{
    HapCropContext *s = bsf->priv_data;
    HapSourceTexture textures[HAP_MAX_TEXTURES];
    int nb_jobs = 0, ret;

    if ((ret = ff_hap_parse_textures(&s->parsed, in, bsf)) < 0 ||
        (ret = ff_hap_parse_chunks(&s->parsed, bsf->par_in->width, bsf->par_in->height)) < 0)
        return ret;
    for (int t = 0; t < s->parsed.nb_textures; t++) {
        HapCut *cut = &s->cuts[t];

        if ((ret = plan_cut(bsf, cut, &s->parsed.textures[t])) < 0)
            return ret;
        textures[t] = (HapSourceTexture){ .type = cut->input->type, .data = cut->blocks, .size = cut->size };
        nb_jobs    += cut->input->nb_chunks;
    }
    ff_hap_threads_execute(&s->framing.threads, cut_chunk, s, nb_jobs);
    if ((ret = ff_hap_check_unpacked(&s->parsed)) < 0)
        return ret;
    return ff_hap_framing_write(&s->framing, out, &s->parsed, textures);
}

static int hap_crop_filter(AVBSFContext *bsf, AVPacket *out)
{
    AVPacket *in;
    int ret = ff_bsf_get_packet(bsf, &in);

    if (ret < 0)
        return ret;
    /* A size that a packet announces is that of the input. */
    av_packet_side_data_remove(in->side_data, &in->side_data_elems, AV_PKT_DATA_PARAM_CHANGE);
    if ((ret = crop(bsf, out, in)) < 0 || (ret = av_packet_copy_props(out, in)) < 0)
        av_packet_unref(out);
    av_packet_free(&in);
    return ret;
}

static av_cold void hap_crop_close(AVBSFContext *bsf)
{
    HapCropContext *s = bsf->priv_data;

    for (int i = 0; s->readers && i < s->framing.threads.count; i++)
        ff_hap_reader_uninit(&s->readers[i]);
    av_freep(&s->readers);
    for (int t = 0; t < HAP_MAX_TEXTURES; t++)
        av_freep(&s->cuts[t].blocks);
    ff_hap_framing_uninit(&s->framing);
    ff_hap_frame_uninit(&s->parsed);
}

/* The options take any number, so that the message for a wrong one can name the nearest that works. */
#define PIXELS(name, help) \
    { #name, help, offsetof(HapCropContext, name), AV_OPT_TYPE_INT, { .i64 = 0 }, INT_MIN, INT_MAX, HAP_BSF_FLAGS }

static const AVOption options[] = {
    PIXELS(w, "width; 0 is the rest of the picture"),
    PIXELS(h, "height; 0 is the rest of the picture"),
    PIXELS(x, "left edge, a multiple of 4"),
    PIXELS(y, "top edge, a multiple of 4"),
    HAP_FRAMING_OPTIONS(HapCropContext),
    { NULL },
};

static const AVClass hap_crop_class = {
    .class_name = "hap_crop",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFBitStreamFilter ff_hap_crop_bsf = {
    .p.name         = "hap_crop",
    .p.codec_ids    = (const enum AVCodecID[]){ AV_CODEC_ID_HAP, AV_CODEC_ID_NONE },
    .p.priv_class   = &hap_crop_class,
    .priv_data_size = sizeof(HapCropContext),
    .init           = hap_crop_init,
    .filter         = hap_crop_filter,
    .close          = hap_crop_close,
};
