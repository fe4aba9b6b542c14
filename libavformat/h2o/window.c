/*
 * H2O demuxer: reading ahead, also in a pipe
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

#include "libavutil/common.h"
#include "libavutil/error.h"
#include "libavutil/mem.h"

#include "window.h"

/* Reading in steps keeps a false size field from allocating much more than the file holds. */
#define MAX_READ (1 << 20)

static void read_more(H2OWindow *w, int wanted)
{
    uint8_t *data = av_fast_realloc(w->data, &w->allocated, (size_t)w->size + wanted);
    int got;

    if (!data) {
        w->error = AVERROR(ENOMEM);
        return;
    }
    w->data = data;

    got = avio_read(w->pb, data + w->size, wanted);
    if (got > 0)
        w->size += got;
    else if (got == AVERROR_EOF || !got)
        w->end = w->start + w->size;
    else
        w->error = got;
}

const uint8_t *ff_h2o_window_peek(H2OWindow *w, int64_t pos, int size)
{
    while (pos + size <= w->end && !w->error) {
        const int64_t missing = pos + size - (w->start + w->size);

        if (missing <= 0)
            return w->data + (pos - w->start);
        read_more(w, FFMIN(missing, MAX_READ));
    }
    return NULL;
}

int ff_h2o_window_move(H2OWindow *w, int64_t pos)
{
    const int64_t passed = FFMIN(pos, w->end) - w->start;

    if (passed >= 0 && pos <= w->retain)
        return 0;
    if (passed >= 0 && passed <= w->size) {
        /* Move the data only once half of it is stale, which keeps the total cost linear. */
        if (passed && passed >= w->size - passed) {
            w->start += passed;
            w->size  -= passed;
            memmove(w->data, w->data + passed, w->size);
        }
    } else if (w->pb->seekable & AVIO_SEEKABLE_NORMAL) {
        const int64_t ret = avio_seek(w->pb, w->start + passed, SEEK_SET);

        if (ret < 0)
            return ret;
        w->start += passed;
        w->size   = 0;
    } else if (passed < 0) {
        return AVERROR(ESPIPE);
    }
    return 0;
}

int ff_h2o_window_copy(H2OWindow *w, uint8_t *dst, int64_t pos, int size)
{
    const uint8_t *src = ff_h2o_window_peek(w, pos, size);

    if (!src)
        return w->error ? w->error : AVERROR_INVALIDDATA;
    memcpy(dst, src, size);
    return 0;
}
