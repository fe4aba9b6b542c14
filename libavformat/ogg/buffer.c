/*
 * Handing an Ogg stream's buffer to a packet, in place of a copy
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

#include "libavutil/mem.h"

#include "buffer.h"

/** oggdec.c reallocates and frees a stream's buffer, so the pool cannot own that. It holds these instead. */
typedef struct Spare {
    uint8_t *data;
    unsigned int size; ///< without the padding, like ogg_stream.bufsize
} Spare;

static void free_spare(void *opaque, uint8_t *spare)
{
    av_free(((Spare *)spare)->data);
    av_free(spare);
}

static AVBufferRef *alloc_spare(size_t size)
{
    uint8_t *spare   = av_mallocz(size);
    AVBufferRef *ref = spare ? av_buffer_create(spare, size, free_spare, NULL, 0) : NULL;

    if (!ref)
        av_free(spare);
    return ref;
}

AVBufferPool *ff_ogg_spare_buffers(void)
{
    return av_buffer_pool_init(sizeof(Spare), alloc_spare);
}

static void return_to_pool(void *opaque, uint8_t *data)
{
    AVBufferRef *spare = opaque;

    av_buffer_unref(&spare);
}

static int grow_stream_buffer(struct ogg_stream *os, unsigned int size)
{
    uint8_t *data;

    if (os->bufsize >= size)
        return 0;
    if (!(data = av_realloc(os->buf, (size_t)size + AV_INPUT_BUFFER_PADDING_SIZE)))
        return AVERROR(ENOMEM);
    os->buf     = data;
    os->bufsize = size;
    return 0;
}

static int grow_spare(Spare *spare, unsigned int size)
{
    if (spare->size >= size)
        return 0;
    av_free(spare->data);
    spare->data = av_malloc((size_t)size + AV_INPUT_BUFFER_PADDING_SIZE);
    spare->size = spare->data ? size : 0;
    return spare->data ? 0 : AVERROR(ENOMEM);
}

int ff_ogg_hand_over_buffer(AVBufferPool *spares, struct ogg_stream *os, AVPacket *pkt, int capacity)
{
    AVBufferRef *ref = av_buffer_pool_get(spares);
    Spare *spare     = ref ? (Spare *)ref->data : NULL;

    if (spare && grow_stream_buffer(os, capacity) >= 0 && grow_spare(spare, os->bufsize) >= 0)
        pkt->buf = av_buffer_create(os->buf, (size_t)capacity + AV_INPUT_BUFFER_PADDING_SIZE, return_to_pool, ref, 0);
    if (!spare || !pkt->buf) {
        av_buffer_unref(&ref);
        return AVERROR(ENOMEM);
    }
    pkt->data = os->buf;

    // The page may hold more packets, or the start of one.
    os->bufpos -= os->pstart;
    memcpy(spare->data, os->buf + os->pstart, os->bufpos);
    memset(spare->data + os->bufpos, 0, AV_INPUT_BUFFER_PADDING_SIZE);
    os->pstart = 0;
    FFSWAP(uint8_t *,    os->buf,     spare->data);
    FFSWAP(unsigned int, os->bufsize, spare->size);
    return 0;
}
