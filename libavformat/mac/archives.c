/*
 * Macintosh archives, which we recognise but do not unpack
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

#include "libavformat/avio_internal.h"
#include "archives.h"
#include "forks.h"

/* Mail and news put their headers, and often a description, before BinHex's first line. */
#define HEAD_SIZE 8192

static int has_text_at(const uint8_t *data, int size, int64_t offset, const char *text)
{
    return offset + (int64_t)strlen(text) <= size && !memcmp(data + offset, text, strlen(text));
}

static int is_binhex(const uint8_t *data, int size)
{
    for (int i = 0; i < size && data[i]; i++)
        if (has_text_at(data, size, i, "(This file must be converted with BinHex"))
            return 1;
    return 0;
}

/* The versions up to 4 have a second signature, after a first that varies. Then come 5, and StuffIt X. */
static int is_stuffit(const uint8_t *data, int size, int64_t start)
{
    return (has_text_at(data, size, start, "S") && has_text_at(data, size, start + 10, "rLau")) ||
           has_text_at(data, size, start, "StuffIt (c)1997") || has_text_at(data, size, start, "StuffIt!");
}

static const char *archive_name(const uint8_t *data, int size)
{
    FFIOContext head;
    MacFile file;

    /* Downloads often wrap StuffIt in MacBinary. */
    ffio_init_read_context(&head, data, size);
    if (is_stuffit(data, size, ff_mac_read_wrapper(&head.pub, &file) >= 0 ? file.data.offset : 0))
        return "StuffIt";
    return is_binhex(data, size) ? "BinHex" : NULL;
}

int ff_mac_refuse_archive(AVFormatContext *s)
{
    const int64_t start = avio_tell(s->pb);
    uint8_t head[HEAD_SIZE];
    const char *name;
    int64_t pos;
    int size = ffio_ensure_seekback(s->pb, sizeof(head));

    if (size < 0)
        return size;
    size = avio_read(s->pb, head, sizeof(head));
    if ((pos = avio_seek(s->pb, start, SEEK_SET)) < 0)
        return pos;
    if (size <= 0 || !(name = archive_name(head, size)))
        return 0;
    av_log(s, AV_LOG_ERROR, "This is a %s file. Unpack it with unar (The Unarchiver), which keeps the resource "
           "fork beside each movie, and open the result\n", name);
    return AVERROR_INVALIDDATA;
}
