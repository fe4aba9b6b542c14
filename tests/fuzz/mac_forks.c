/*
 * Fuzzing Macintosh wrappers and resource forks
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
 * The input is a file to open, or with FLAG_ALTERNATIVE the file beside it.
 * The moov atom goes to a stand-in, as FFmpeg's parser of it is not ours to fuzz.
 */

#include <string.h>

#include "libavcodec/defs.h"
#include "libavformat/mac/movie.h"
#include "libavutil/avassert.h"
#include "libavutil/mem.h"

#include "memory_file.h"
#include "target.h"

#define MAX_SAMPLES 8

typedef struct Folder {
    FuzzRun *run;
    MemoryFile input, companion;
    int names_to_miss;  ///< before the companion is found
    int open_files;
} Folder;

static int fill_file(MemoryFile *file, const uint8_t *data, int size, int mode)
{
    const int ret = memory_file_alloc(file, size);

    if (ret < 0)
        return ret;
    memcpy(file->data, data, size);
    file->size = size;
    return memory_file_open(file, mode);
}

static int open_companion(AVFormatContext *s, AVIOContext **pb, const char *url, int flags, AVDictionary **options)
{
    Folder *folder = s->opaque;
    int ret;

    if (folder->names_to_miss-- > 0)
        return AVERROR(ENOENT);
    if ((ret = memory_file_open(&folder->companion, 0)) < 0)
        return ret;
    *pb = folder->companion.pb;
    folder->open_files++;
    return 0;
}

static int close_companion(AVFormatContext *s, AVIOContext *pb)
{
    ((Folder *)s->opaque)->open_files--;
    return 0;
}

/** Reads the whole atom, and takes its first words for the places of samples. */
static int read_moov(AVFormatContext *s, AVIOContext *pb, int size, int64_t data_offset)
{
    FuzzRun *run = ((Folder *)s->opaque)->run;
    AVStream *st = avformat_new_stream(s, NULL);

    if (!st)
        return AVERROR(ENOMEM);
    for (int i = 0; i < size / 4; i++) {
        const uint32_t word = avio_rb32(pb);

        fuzz_add_number(run, word);
        if (i < MAX_SAMPLES && av_add_index_entry(st, data_offset + word, i, word & 0xFF, 0, 0) < 0)
            return AVERROR(ENOMEM);
    }
    av_assert0(!pb->eof_reached);
    run->outputs++;
    return 0;
}

static void open_movie(FuzzRun *run, AVFormatContext *s)
{
    MacMovie movie = { .read_moov = read_moov };
    int64_t size   = 0;

    if (!fuzz_ok(run, ff_mac_movie_claim(s, 0)))
        return;
    av_assert0(!avio_tell(s->pb));
    if (!fuzz_ok(run, ff_mac_movie_open(s, &movie, &size)))
        return;
    av_assert0(avio_tell(s->pb) == movie.file.data.offset);

    avio_skip(s->pb, size);
    if (fuzz_ok(run, ff_mac_movie_finish(s, &movie, !s->nb_streams)) && !s->nb_streams) {
        ff_mac_movie_advise(s, &movie);
        run->errors++;
    }
}

void fuzz_mac_forks(FuzzRun *run)
{
    static const uint8_t data_fork[] = "\0\0\0\0mdat";
    const int flags    = run->settings[SETTING_FLAGS];
    const int is_aside = flags & FLAG_ALTERNATIVE;
    const int is_pipe  = flags & FLAG_PIPE && !is_aside;
    Folder folder      = { .run = run, .names_to_miss = run->settings[SETTING_OPTIONS] % 4 };
    AVFormatContext *s = avformat_alloc_context();

    if (fuzz_ok(run, s && (s->url = av_strdup("file:folder/movie")) ? 0 : AVERROR(ENOMEM)) &&
        fuzz_ok(run, fill_file(&folder.companion, run->data, run->size, 0)) &&
        fuzz_ok(run, fill_file(&folder.input, is_aside ? data_fork : run->data,
                               is_aside ? sizeof(data_fork) : run->size, is_pipe ? FILE_PIPE : 0))) {
        fuzz_add_number(run, ff_mac_movie_probe(&(AVProbeData){ "", folder.input.data, folder.input.size }));
        s->pb        = folder.input.pb;
        s->opaque    = &folder;
        s->io_open   = open_companion;
        s->io_close2 = close_companion;
        if (flags & FLAG_EXPLODE)
            s->error_recognition |= AV_EF_EXPLODE;
        open_movie(run, s);
        av_assert0(!folder.open_files);
    }
    avformat_free_context(s);
    memory_file_free(&folder.input);
    memory_file_free(&folder.companion);
}
