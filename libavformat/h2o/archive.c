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
#include <stdio.h>

#include "libavutil/bprint.h"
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

typedef struct Listing {
    AVBPrint movies;          ///< their indices, with commas
    int nb_movies, nb_packed;
    int nb_unseen;            ///< entries of a pipe that come after the chosen one, and could be movies
    int chosen;               ///< an entry's index, or -1
    enum EntryType chosen_type;
} Listing;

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

static int64_t entry_size(const uint8_t *table, int entry)
{
    return entry_offset(table, entry + 1) - entry_offset(table, entry);
}

/* Skips in steps, so that the entries on the way do not pile up in memory. */
static void approach_in_pipe(H2OWindow *w, int64_t target)
{
    const int step = INT16_MAX;

    while (target - w->start > step) {
        if (!ff_h2o_window_peek(w, w->start, FFMAX(w->size, step)) || w->start + w->size > target)
            return;
        ff_h2o_window_move(w, w->start + w->size);
    }
}

/* For a movie, also finds its header. */
static enum EntryType inspect_entry(H2OWindow *w, const uint8_t *table, int entry, const uint8_t **header_out)
{
    const int64_t start = entry_offset(table, entry), size = entry_size(table, entry);
    const uint8_t *header;

    if (!size)
        return ENTRY_EMPTY;
    if (size < 0 || start < table_size(AV_RL16(table)))
        return ENTRY_MISPLACED;
    if (!(w->pb->seekable & AVIO_SEEKABLE_NORMAL))
        approach_in_pipe(w, start);
    if (ff_h2o_window_move(w, start) < 0 || !(header = ff_h2o_window_peek(w, start, FFMIN(size, H2O_HEADER_SIZE))))
        return ENTRY_MISPLACED;

    if (size >= 4 && (AV_RL32(header) == MKTAG('D', 'B', 'E', 1) || AV_RL32(header) == MKTAG('A', 'C', 'C', 1)))
        return ENTRY_PACKED;
    if (size < H2O_HEADER_SIZE || AV_RL32(header) != H2O_MAGIC)
        return ENTRY_OTHER;
    *header_out = header;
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

static int list_movie(AVFormatContext *s, Listing *l, int entry, const uint8_t *header, int64_t size)
{
    const int width = AV_RL16(header + H2O_HEADER_WIDTH), height = AV_RL16(header + H2O_HEADER_HEIGHT);
    const uint32_t nb_frames = h2o_frame_count(header, size);
    char key[32], description[64];

    if (width || height)
        snprintf(description, sizeof(description), "%dx%d, %"PRIu32" frames", width, height, nb_frames);
    else
        snprintf(description, sizeof(description), "audio only, %"PRIu32" frames", nb_frames);
    av_log(s, AV_LOG_INFO, "Movie at entry %d: %s\n", entry, description);

    av_bprintf(&l->movies, "%s%d", l->nb_movies++ ? "," : "", entry);
    snprintf(key, sizeof(key), "entry_%d", entry);
    /* The keys are unique, and this flag saves searching for each among the others. */
    return av_dict_set(&s->metadata, key, description, AV_DICT_MULTIKEY);
}

static int list_entries(AVFormatContext *s, H2OWindow *w, const uint8_t *table, Listing *l)
{
    for (int i = 0; i < AV_RL16(table) - 1; i++) {
        const uint8_t *header = NULL;
        enum EntryType type;
        int ret;

        if (l->chosen_type == ENTRY_MOVIE && !(w->pb->seekable & AVIO_SEEKABLE_NORMAL)) {
            l->nb_unseen += entry_size(table, i) >= H2O_HEADER_SIZE;
            continue;
        }
        type = inspect_entry(w, table, i, &header);
        if (w->error)
            return w->error;
        if (type == ENTRY_MOVIE && (ret = list_movie(s, l, i, header, entry_size(table, i))) < 0)
            return ret;

        l->nb_packed += type == ENTRY_PACKED;
        if (l->chosen < 0 && type == ENTRY_MOVIE)
            l->chosen = i;
        if (i == l->chosen)
            l->chosen_type = type;
    }
    if (!av_bprint_is_complete(&l->movies))
        return AVERROR(ENOMEM);
    return av_dict_set(&s->metadata, "entries", l->movies.str, 0);
}

static int choose_entry(AVFormatContext *s, H2OWindow *w, const uint8_t *table, int wanted)
{
    const int nb_entries = AV_RL16(table) - 1;
    Listing l = { .chosen = wanted, .chosen_type = ENTRY_OTHER };
    int ret;

    av_bprint_init(&l.movies, 0, AV_BPRINT_SIZE_UNLIMITED);
    ret = list_entries(s, w, table, &l);
    av_bprint_finalize(&l.movies, NULL);
    if (ret < 0)
        return ret;

    if (l.chosen < 0) {
        av_log(s, AV_LOG_ERROR, "No H2O movie among the archive's %d entries, of which %d are packed\n",
               nb_entries, l.nb_packed);
        return AVERROR_INVALIDDATA;
    }
    if (l.chosen >= nb_entries) {
        av_log(s, AV_LOG_ERROR, "There is no entry %d: the archive has entries 0 to %d\n",
               l.chosen, nb_entries - 1);
        return AVERROR(EINVAL);
    }
    if (l.chosen_type != ENTRY_MOVIE)
        return refuse_entry(s, l.chosen, l.chosen_type);

    if (wanted < 0 && l.nb_movies + l.nb_unseen > 1)
        av_log(s, AV_LOG_WARNING, "Reading entry %d, the first of %s%d movies in the archive. "
               "To pick another, put -entry N before -i\n",
               l.chosen, l.nb_unseen ? "up to " : "", l.nb_movies + l.nb_unseen);
    ret = av_dict_set_int(&s->metadata, "entry", l.chosen, 0);
    return ret < 0 ? ret : l.chosen;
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
