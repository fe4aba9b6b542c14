/*
 * The Pandora Directive's .AP archives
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

#include <inttypes.h>

#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "archive.h"
#include "h2o.h"

#define COUNT_SIZE 2

enum EntryType {
    ENTRY_MISPLACED,
    ENTRY_EMPTY,
    ENTRY_PACKED,
    ENTRY_OTHER,
    ENTRY_MOVIE,
};

static int table_size(int nb_offsets)
{
    return COUNT_SIZE + 4 * nb_offsets;
}

static int64_t entry_offset(const uint8_t *table, int entry)
{
    return AV_RL32(table + table_size(entry));
}

int ff_h2o_probe_archive(const AVProbeData *p)
{
    const int nb_offsets = AV_RL16(p->buf);
    int64_t previous = table_size(nb_offsets);

    if (nb_offsets < 2 || table_size(nb_offsets) > p->buf_size)
        return 0;
    for (int i = 0; i < nb_offsets; i++) {
        const int64_t offset = entry_offset(p->buf, i);

        if (offset < previous)
            return 0;
        if (i && offset - previous >= H2O_HEADER_SIZE && previous + 4 <= p->buf_size &&
            AV_RL32(p->buf + previous) == H2O_MAGIC)
            return AVPROBE_SCORE_MAX;
        previous = offset;
    }

    /* No movie is in the probed bytes, but one may follow if the entries go on past them. */
    if (entry_offset(p->buf, 0) != table_size(nb_offsets))
        return 0;
    if (av_match_ext(p->filename, "ap"))
        return AVPROBE_SCORE_EXTENSION;
    return entry_offset(p->buf, nb_offsets - 2) + 4 > p->buf_size ? AVPROBE_SCORE_RETRY : 0;
}

static enum EntryType inspect_entry(AVFormatContext *s, H2OWindow *w, const uint8_t *table, int entry)
{
    const int64_t start = entry_offset(table, entry), size = entry_offset(table, entry + 1) - start;
    const uint8_t *header;

    if (!size)
        return ENTRY_EMPTY;
    if (size < 0 || start < table_size(AV_RL16(table)))
        return ENTRY_MISPLACED;
    /* Skip through a pipe in steps, so that the entries on the way do not pile up in memory. */
    while (!(w->pb->seekable & AVIO_SEEKABLE_NORMAL) && start - w->start > INT16_MAX &&
           ff_h2o_window_peek(w, w->start, FFMAX(w->size, INT16_MAX)) && w->start + w->size <= start)
        ff_h2o_window_move(w, w->start + w->size);
    if (ff_h2o_window_move(w, start) < 0 || !(header = ff_h2o_window_peek(w, start, FFMIN(size, H2O_HEADER_SIZE))))
        return ENTRY_MISPLACED;

    if (size >= 4 && (AV_RL32(header) == MKTAG('D', 'B', 'E', 1) || AV_RL32(header) == MKTAG('A', 'C', 'C', 1)))
        return ENTRY_PACKED;
    if (size < H2O_HEADER_SIZE || AV_RL32(header) != H2O_MAGIC)
        return ENTRY_OTHER;

    if (AV_RL64(header + H2O_HEADER_WIDTH))
        av_log(s, AV_LOG_INFO, "Movie at entry %d: %"PRIu32"x%"PRIu32", %"PRIu32" frames\n", entry,
               AV_RL32(header + H2O_HEADER_WIDTH), AV_RL32(header + H2O_HEADER_HEIGHT),
               AV_RL32(header + H2O_HEADER_FRAMES));
    else
        av_log(s, AV_LOG_INFO, "Movie at entry %d: audio only, %"PRIu32" frames\n", entry,
               AV_RL32(header + H2O_HEADER_FRAMES));
    return ENTRY_MOVIE;
}

static int refuse_entry(AVFormatContext *s, int entry, enum EntryType type)
{
    static const char *const causes[] = {
        [ENTRY_MISPLACED] = "has offsets outside the archive's data",
        [ENTRY_EMPTY]     = "is empty",
        [ENTRY_PACKED]    = "is packed (DBE or ACC), which is not supported",
        [ENTRY_OTHER]     = "is not an H2O movie",
    };

    av_log(s, AV_LOG_ERROR, "Entry %d %s\n", entry, causes[type]);
    return type == ENTRY_PACKED ? AVERROR_PATCHWELCOME : AVERROR_INVALIDDATA;
}

static int choose_entry(AVFormatContext *s, H2OWindow *w, const uint8_t *table, int entry)
{
    const int nb_entries = AV_RL16(table) - 1;
    enum EntryType chosen = ENTRY_OTHER;
    int nb_packed = 0;

    for (int i = 0; i < nb_entries; i++) {
        const enum EntryType type = inspect_entry(s, w, table, i);

        if (w->error)
            return w->error;
        nb_packed += type == ENTRY_PACKED;
        if (entry < 0 && type == ENTRY_MOVIE)
            entry = i;
        if (i == entry)
            chosen = type;
        if (chosen == ENTRY_MOVIE && !(w->pb->seekable & AVIO_SEEKABLE_NORMAL))
            break;
    }

    if (entry < 0) {
        av_log(s, AV_LOG_ERROR, "No H2O movie among the archive's %d entries, of which %d are packed\n",
               nb_entries, nb_packed);
        return AVERROR_INVALIDDATA;
    }
    if (entry >= nb_entries) {
        av_log(s, AV_LOG_ERROR, "There is no entry %d: the archive has entries 0 to %d\n",
               entry, nb_entries - 1);
        return AVERROR(EINVAL);
    }
    if (chosen != ENTRY_MOVIE)
        return refuse_entry(s, entry, chosen);
    av_log(s, AV_LOG_INFO, "Reading entry %d; -entry picks another\n", entry);
    return entry;
}

int64_t ff_h2o_open_archive(AVFormatContext *s, H2OWindow *w, int entry)
{
    const uint8_t *data = ff_h2o_window_peek(w, 0, COUNT_SIZE);
    const int nb_offsets = data ? AV_RL16(data) : 0;
    uint8_t *table;
    int64_t ret;

    if (nb_offsets < 2 || !(data = ff_h2o_window_peek(w, 0, table_size(nb_offsets)))) {
        if (w->error)
            return w->error;
        av_log(s, AV_LOG_ERROR, "The file starts with neither an H2O header nor an archive's table\n");
        return AVERROR_INVALIDDATA;
    }
    table = av_memdup(data, table_size(nb_offsets));
    if (!table)
        return AVERROR(ENOMEM);

    ret = entry = choose_entry(s, w, table, entry);
    if (entry >= 0) {
        w->end = FFMIN(w->end, entry_offset(table, entry + 1));
        ret    = entry_offset(table, entry);
    }
    av_free(table);
    return ret;
}
