/*
 * RPZA encoder: coding a picture on all threads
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

#include "libavutil/attributes.h"
#include "libavutil/mem.h"

#include "libavcodec/encode.h"
#include "picture.h"
#include "write.h"

typedef struct Task {
    RPZAPicture *picture;
    const RPZASearchParams *params;
    int is_whole;
} Task;

static int code_band(AVCodecContext *avctx, void *arg, int index, int thread)
{
    const Task *task         = arg;
    const RPZAPicture *p     = task->picture;
    RPZASourceColumn *source = p->source + (size_t)thread * p->nb_columns;
    const RPZABand band      = {
        .source     = source,
        .previous   = p->previous + index * p->nb_columns,
        .next       = p->next     + index * p->nb_columns,
        .path       = p->path + (size_t)thread * p->nb_columns,
        .nb_columns = p->nb_columns,
        .nb_rows    = FFMIN(p->nb_rows - index * RPZA_BAND_ROWS, RPZA_BAND_ROWS),
    };
    RPZACodedBand coded = { .opcodes = p->bands[index].opcodes, .is_transparent = p->bands[index].is_transparent };
    uint8_t *end        = coded.opcodes;

    if (task->params) {
        coded.is_transparent |= ff_rpza_load_band(&p->input, source, index * RPZA_BAND_ROWS, band.nb_rows);
        p->search(&band, task->params);
    }
    for (int row = 0; row < band.nb_rows; row++)
        end = ff_rpza_write_row(end, band.next, band.nb_columns, row, task->is_whole, &coded.has_skips);
    coded.size      = end - coded.opcodes;
    p->bands[index] = coded;
    return 0;
}

int ff_rpza_code_picture(RPZAPicture *p, AVCodecContext *avctx, const RPZASearchParams *params, int is_whole)
{
    Task task = { p, params, is_whole };

    avctx->execute2(avctx, code_band, &task, NULL, p->nb_bands);

    p->size      = RPZA_HEADER_SIZE;
    p->has_skips = 0;
    for (int i = 0; i < p->nb_bands; i++) {
        p->size           += p->bands[i].size;
        p->has_skips      |= p->bands[i].has_skips;
        p->is_transparent |= p->bands[i].is_transparent;
    }
    return p->size;
}

int ff_rpza_accept_picture(RPZAPicture *p, AVCodecContext *avctx, AVPacket *pkt)
{
    const int ret = ff_get_encode_buffer(avctx, pkt, p->size, 0);

    if (ret < 0)
        return ret;
    pkt->data[0] = RPZA_MARKER;
    AV_WB24(pkt->data + 1, p->size & RPZA_LENGTH_MASK);
    for (int i = 0, offset = RPZA_HEADER_SIZE; i < p->nb_bands; offset += p->bands[i++].size)
        memcpy(pkt->data + offset, p->bands[i].opcodes, p->bands[i].size);
    if (!p->has_skips)
        pkt->flags |= AV_PKT_FLAG_KEY;
    FFSWAP(RPZAColumn *, p->previous, p->next);
    return 0;
}

av_cold int ff_rpza_picture_init(RPZAPicture *p, const AVCodecContext *avctx)
{
    const int nb_threads = FFMAX(avctx->thread_count, 1);
    size_t row_size;

    ff_rpza_input_init(&p->input, avctx);
    p->search     = ff_rpza_get_search();
    p->nb_columns = rpza_blocks(avctx->width);
    p->nb_rows    = rpza_blocks(avctx->height);
    p->nb_bands   = (p->nb_rows + RPZA_BAND_ROWS - 1) / RPZA_BAND_ROWS;
    row_size      = (size_t)p->nb_columns * RPZA_RAW_SIZE;

    p->previous = av_calloc(p->nb_bands, p->nb_columns * sizeof(*p->previous));
    p->next     = av_calloc(p->nb_bands, p->nb_columns * sizeof(*p->next));
    p->source   = av_calloc((size_t)nb_threads * p->nb_columns, sizeof(*p->source));
    p->path     = av_malloc_array((size_t)nb_threads * p->nb_columns, sizeof(*p->path));
    p->bands    = av_calloc(p->nb_bands, sizeof(*p->bands));
    p->opcodes  = av_malloc_array(p->nb_rows, row_size);
    if (!p->previous || !p->next || !p->source || !p->path || !p->bands || !p->opcodes)
        return AVERROR(ENOMEM);
    for (int i = 0; i < p->nb_bands; i++)
        p->bands[i].opcodes = p->opcodes + i * row_size * RPZA_BAND_ROWS;
    return 0;
}

av_cold void ff_rpza_picture_uninit(RPZAPicture *p)
{
    av_freep(&p->previous);
    av_freep(&p->next);
    av_freep(&p->source);
    av_freep(&p->path);
    av_freep(&p->bands);
    av_freep(&p->opcodes);
}
