/*
 * QuickTime movies that have two forks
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
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/bprint.h"
#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "libavformat/avio_internal.h"
#include "libavformat/demux.h"
#include "libavformat/internal.h"
#include "archives.h"
#include "companions.h"
#include "movie.h"

#define ATOM_HEADER_SIZE 8
#define MDAT             MKBETAG('m', 'd', 'a', 't')
#define MOOV             MKBETAG('m', 'o', 'o', 'v')
#define MPEG_PACK_START  0x000001BA

/* A wrapper's offsets and sizes have 32 bits, so this far on it has ended. */
#define BEYOND_ANY_WRAPPER (1LL << 34)

/* The most that is searched of the end of a file for its moov atom */
#define MAX_TAIL_SIZE (32 << 20)

typedef struct ForkSearch {
    AVFormatContext *s;
    MacMovie *movie;    ///< NULL to ask only whether there is a moov atom
} ForkSearch;

static int is_seekable(const AVIOContext *pb)
{
    return pb->seekable & AVIO_SEEKABLE_NORMAL;
}

/* With the caller's own AVIOContext, the URL is only a label. */
static int is_local_file(const AVFormatContext *s)
{
    const char *protocol = avio_find_protocol_name(s->url);

    return !(s->flags & AVFMT_FLAG_CUSTOM_IO) && *s->url && protocol && !strcmp(protocol, "file") &&
           is_seekable(s->pb);
}

/*
 * The search functions return 1 once they have found the moov atom. A fork that
 * is damaged gives a message and 0, as another may serve.
 */

static int report_damage(const ForkSearch *search, const char *url, const char *cause)
{
    av_log(search->s, search->movie ? AV_LOG_ERROR : AV_LOG_WARNING,
           "The resource fork in '%s' is damaged: %s\n", url, cause);
    return 0;
}

static int read_moov_from_memory(AVFormatContext *s, const MacMovie *movie, const uint8_t *moov, int size)
{
    FFIOContext atom;

    ffio_init_read_context(&atom, moov, size);
    atom.pub.seekable = AVIO_SEEKABLE_NORMAL;
    return movie->read_moov(s, &atom.pub, AV_RB32(moov) ? AV_RB32(moov) : size, movie->file.data.offset);
}

static int search_resources(const ForkSearch *search, const uint8_t *fork, int size, const char *url)
{
    const char *damage;
    MacRange moov;
    int ret = size ? ff_mac_find_resource(fork, size, MOOV, &moov, &damage) : 0;

    if (ret < 0)
        return report_damage(search, url, damage);
    if (!ret) {
        av_log(search->s, search->movie ? AV_LOG_WARNING : AV_LOG_VERBOSE, "'%s' has no moov resource\n", url);
        return 0;
    }
    fork += moov.offset;
    if (moov.size <= ATOM_HEADER_SIZE || AV_RB32(fork + 4) != MOOV || AV_RB32(fork) > moov.size)
        return report_damage(search, url, "its moov resource is not a whole atom");
    if (!search->movie)
        return 1;

    av_log(search->s, AV_LOG_INFO, "Using the moov atom from the resource fork in '%s'\n", url);
    if ((ret = read_moov_from_memory(search->s, search->movie, fork, moov.size)) < 0)
        report_damage(search, url, "its moov atom cannot be read");
    return ret < 0 ? ret : 1;
}

/** @param range where the fork is in pb, or NULL if it is all that is left of pb */
static int search_fork(const ForkSearch *search, AVIOContext *pb, const MacRange *range, const char *url)
{
    const int size = range ? FFMIN(range->size, MAC_MAX_RESOURCE_FORK) : MAC_MAX_RESOURCE_FORK;
    AVBPrint fork;
    int ret;

    if (range && size && avio_seek(pb, range->offset, SEEK_SET) < 0)
        return report_damage(search, url, "it lies outside the file");

    /* The buffer grows with the data that is there, whatever size was declared. */
    av_bprint_init(&fork, 0, AV_BPRINT_SIZE_UNLIMITED);
    ret = avio_read_to_bprint(pb, &fork, size);
    if (ret < 0 && ret != AVERROR(ENOMEM) && ret != AVERROR_EXIT)
        ret = report_damage(search, url, av_err2str(ret));
    else if (ret >= 0 && range && fork.len < size)
        ret = report_damage(search, url, "the file is cut short");
    else if (ret >= 0)
        ret = search_resources(search, fork.str, fork.len, url);
    av_bprint_finalize(&fork, NULL);
    return ret;
}

static int search_companion(const void *opaque, const char *url)
{
    const ForkSearch *search = opaque;
    AVFormatContext *s       = search->s;
    AVIOContext *pb          = NULL;
    MacFile file;
    int ret = s->io_open(s, &pb, url, AVIO_FLAG_READ, NULL);

    if (ret == AVERROR(ENOMEM) || ret == AVERROR_EXIT)
        return ret;
    if (ret < 0) {
        av_log(s, ret == AVERROR(EACCES) ? AV_LOG_WARNING : AV_LOG_DEBUG,
               "Cannot look for a resource fork in '%s': %s\n", url, av_err2str(ret));
        return 0;
    }

    ret = ff_mac_read_wrapper(pb, &file);
    if (ret >= 0)
        ret = search_fork(search, pb, file.wrapper ? &file.resources : NULL, url);
    else if (ret != AVERROR(ENOMEM))
        ret = report_damage(search, url, file.wrapper ? "the header is cut short" : av_err2str(ret));
    ff_format_io_close(s, &pb);
    return ret;
}

static int search_companions(const ForkSearch *search)
{
    return is_local_file(search->s) ? ff_mac_visit_companions(search->s->url, search_companion, search) : 0;
}

/** @return where the contents of a top-level mdat atom of size 0 start, or 0 if there is none */
static int64_t find_unsized_mdat(AVIOContext *pb, int64_t pos, int64_t end)
{
    while (pos <= end - ATOM_HEADER_SIZE && avio_seek(pb, pos, SEEK_SET) >= 0) {
        const uint32_t size = avio_rb32(pb);

        if (size < ATOM_HEADER_SIZE)
            return !size && avio_rb32(pb) == MDAT ? pos + ATOM_HEADER_SIZE : 0;
        pos += size;
    }
    return 0;
}

static int starts_moov_atom(const uint8_t *data, int size)
{
    const uint32_t first_child = AV_RB32(data + ATOM_HEADER_SIZE + 4);

    return AV_RB32(data + 4) == MOOV && AV_RB32(data) >= 2 * ATOM_HEADER_SIZE && AV_RB32(data) <= size &&
           (first_child == MKBETAG('m', 'v', 'h', 'd') || first_child == MKBETAG('c', 'm', 'o', 'v'));
}

/* An mdat atom of size 0 reaches to the end of the file, and so hides a moov atom that was appended to it. */
static int search_tail(AVFormatContext *s, const MacMovie *movie)
{
    const MacFile *file = &movie->file;
    int64_t start, end;
    uint8_t *tail;
    int size, ret = 0;

    if (!is_seekable(s->pb))
        return 0;
    end = file->wrapper ? FFMIN(file->data.offset + file->data.size, avio_size(s->pb)) : avio_size(s->pb);
    if (!(start = find_unsized_mdat(s->pb, file->data.offset, end)))
        return 0;
    size = FFMIN(end - start, MAX_TAIL_SIZE);
    if (!(tail = av_malloc(size)))
        return AVERROR(ENOMEM);

    size = avio_seek(s->pb, end - size, SEEK_SET) < 0 ? 0 : avio_read(s->pb, tail, size);
    for (int at = FFMAX(size, 0) - 2 * ATOM_HEADER_SIZE; at >= 0 && !ret; at--) {
        if (starts_moov_atom(tail + at, size - at)) {
            av_log(s, AV_LOG_INFO, "Using the moov atom that follows an mdat atom of size 0\n");
            ret = read_moov_from_memory(s, movie, tail + at, size - at);
            ret = ret < 0 ? ret : 1;
        }
    }
    av_free(tail);
    return ret;
}

static int search_wrapper(AVFormatContext *s, MacMovie *movie)
{
    movie->has_read_resources = 1;
    return search_fork(&(ForkSearch){ s, movie }, s->pb, &movie->file.resources, s->url);
}

/** @return the four bytes at an offset in a range, or 0 if the probe does not have them */
static uint32_t probe_tag(const AVProbeData *p, MacRange range, int offset)
{
    return offset + 4 <= FFMIN(range.size, p->buf_size - range.offset) ? AV_RB32(p->buf + range.offset + offset) : 0;
}

/** QuickTime also gave its file type to MPEG, which has demuxers of its own. */
static int may_have_moov_resource(const AVProbeData *p, const MacFile *file)
{
    return file->resources.size && probe_tag(p, file->data, 0) != MPEG_PACK_START;
}

int ff_mac_movie_probe(const AVProbeData *p)
{
    FFIOContext pb;
    MacFile file;

    ffio_init_read_context(&pb, p->buf, p->buf_size);
    if (ff_mac_read_wrapper(&pb.pub, &file) < 0 || !file.wrapper)
        return 0;

    switch (probe_tag(p, file.data, 4)) {
    case MKBETAG('f', 't', 'y', 'p'):
    case MKBETAG('p', 'n', 'o', 't'):
    case MKBETAG('w', 'i', 'd', 'e'):
    case MDAT:
    case MOOV:
        return AVPROBE_SCORE_MAX;
    }
    if (probe_tag(p, file.finder_info, 0) != MKBETAG('M', 'o', 'o', 'V'))
        return 0;
    /* The lowest score still gets a movie without an index its explanation. */
    return may_have_moov_resource(p, &file) ? AVPROBE_SCORE_MAX : 1;
}

/** A data fork with no atoms passes for nothing, or for a bare stream of the codec that it starts with. */
static int may_be_data_fork(const AVFormatContext *s, int score)
{
    if (!s->iformat || score <= AVPROBE_SCORE_RETRY)
        return 1;
    return ffifmt(s->iformat)->raw_codec_id && !av_match_ext(s->url, s->iformat->extensions) &&
           ff_guess_image2_codec(s->url) == AV_CODEC_ID_NONE;
}

int ff_mac_movie_claim(AVFormatContext *s, int score)
{
    const ForkSearch search = { .s = s };
    const int64_t start     = avio_tell(s->pb);
    MacFile file;
    int64_t pos;
    int ret;

    if (!may_be_data_fork(s, score))
        return 0;
    /* A pipe that some format has taken may be live, and must not be waited for. */
    if ((is_seekable(s->pb) || !s->iformat) && (ret = ff_mac_refuse_archive(s)) < 0)
        return ret;
    if (!is_seekable(s->pb))
        return 0;
    ret = ff_mac_read_wrapper(s->pb, &file);
    if (ret == AVERROR_INVALIDDATA)
        av_log(s, AV_LOG_ERROR, "The %s header is cut short\n", ff_mac_wrapper_name(file.wrapper));
    else if (ret >= 0 && file.wrapper)
        ret = search_fork(&search, s->pb, &file.resources, s->url);
    else if (ret >= 0)
        ret = search_companions(&search);

    pos = avio_seek(s->pb, start, SEEK_SET);
    return pos < 0 ? pos : ret;
}

static int overlap(MacRange a, MacRange b)
{
    return a.size && b.size && a.offset < b.offset + b.size && b.offset < a.offset + a.size;
}

static int check_wrapper(AVFormatContext *s, const MacFile *file)
{
    const char *name        = ff_mac_wrapper_name(file->wrapper);
    const int64_t file_size = is_seekable(s->pb) ? avio_size(s->pb) : -1;
    const int is_cut        = file_size >= 0 && file->data.offset + file->data.size > file_size;

    if (file->wrapper == MAC_WRAPPER_APPLEDOUBLE) {
        av_log(s, AV_LOG_ERROR, "An AppleDouble file holds no samples: open the file that it belongs to\n");
        return AVERROR_INVALIDDATA;
    }
    if (!file->data.size) {
        av_log(s, AV_LOG_ERROR, "The %s file has no data fork, so the movie's samples are in other files\n", name);
        return AVERROR_INVALIDDATA;
    }
    if (file->has_bad_checksum)
        av_log(s, AV_LOG_ERROR, "The %s header fails its checksum\n", name);
    if (is_cut) {
        av_log(s, AV_LOG_ERROR, "The %s file is cut short: it has %"PRId64" of the data fork's %"PRId64" bytes\n",
               name, FFMAX(file_size - file->data.offset, 0), file->data.size);
    } else if (overlap(file->data, file->resources)) {
        av_log(s, AV_LOG_ERROR, "The forks of the %s file overlap\n", name);
        return AVERROR_INVALIDDATA;
    }
    return (file->has_bad_checksum || is_cut) && s->error_recognition & AV_EF_EXPLODE ? AVERROR_INVALIDDATA : 0;
}

int ff_mac_movie_open(AVFormatContext *s, MacMovie *movie, int64_t *size)
{
    const MacFile *file = &movie->file;
    int ret = ff_mac_read_wrapper(s->pb, &movie->file);

    if (ret == AVERROR_INVALIDDATA && file->wrapper)
        av_log(s, AV_LOG_ERROR, "The %s header is cut short\n", ff_mac_wrapper_name(file->wrapper));
    if (ret < 0 || !file->wrapper || (ret = check_wrapper(s, file)) < 0)
        return ret;
    av_log(s, AV_LOG_VERBOSE, "The movie is wrapped in %s\n", ff_mac_wrapper_name(file->wrapper));

    /* A pipe cannot come back to a resource fork that precedes the data. */
    if (!is_seekable(s->pb) && file->resources.size && file->resources.offset < file->data.offset &&
        (ret = search_wrapper(s, movie)) < 0)
        return ret;
    *size = ret ? 0 : file->data.size;

    if (avio_seek(s->pb, file->data.offset, SEEK_SET) < 0) {
        av_log(s, AV_LOG_ERROR, "The data fork lies outside the %s file\n", ff_mac_wrapper_name(file->wrapper));
        return AVERROR_INVALIDDATA;
    }
    return 0;
}

/** Make samples past the data fork's end missing, as in a cut file, rather than read what follows the fork. */
static int hide_stray_samples(AVFormatContext *s, MacRange data)
{
    int64_t count = 0;

    for (unsigned i = 0; i < s->nb_streams; i++) {
        const FFStream *sti = ffstream(s->streams[i]);

        for (int j = 0; j < sti->nb_index_entries; j++) {
            AVIndexEntry *entry = &sti->index_entries[j];

            if (entry->pos > data.offset + data.size - entry->size) {
                entry->pos = av_sat_add64(entry->pos, BEYOND_ANY_WRAPPER);
                count++;
            }
        }
    }
    if (count)
        av_log(s, AV_LOG_ERROR, "The data fork is cut short: %"PRId64" samples are missing\n", count);
    return count && s->error_recognition & AV_EF_EXPLODE ? AVERROR_INVALIDDATA : 0;
}

int ff_mac_movie_finish(AVFormatContext *s, MacMovie *movie, int lacks_moov)
{
    const MacFile *file = &movie->file;
    int ret;

    if (!file->wrapper) {
        if (!lacks_moov)
            return 0;
        ret = search_companions(&(ForkSearch){ s, movie });
        return ret ? ret : search_tail(s, movie);
    }

    if (lacks_moov) {
        ret = movie->has_read_resources ? 0 : search_wrapper(s, movie);
        if (ret < 0 || (!ret && (ret = search_tail(s, movie)) <= 0))
            return ret;
        if (avio_seek(s->pb, file->data.offset, SEEK_SET) < 0) {
            av_log(s, AV_LOG_ERROR, "The movie's index follows its samples, so it cannot be read from a pipe\n");
            return AVERROR(ESPIPE);
        }
    }
    return hide_stray_samples(s, file->data);
}

void ff_mac_movie_advise(AVFormatContext *s, const MacMovie *movie)
{
    const char *name = is_local_file(s) ? av_basename(s->url) : "NAME";

    /* The ftyp atom is younger than the movies that keep their index in a fork. */
    if (!movie->file.wrapper && av_dict_get(s->metadata, "major_brand", NULL, 0)) {
        av_log(s, AV_LOG_ERROR, "The file was never finished, or its end was cut off, and the index is written last. "
               "To survive a crash, record with -movflags hybrid_fragmented+frag_keyframe -flush_packets 1\n");
        return;
    }
    av_strstart(name, "file:", &name);

    if (movie->file.wrapper)
        av_log(s, AV_LOG_ERROR, "Neither the data fork nor the resource fork of this %s file has one.\n",
               ff_mac_wrapper_name(movie->file.wrapper));
    else
        av_log(s, AV_LOG_ERROR, "An old Macintosh movie keeps it in its resource fork, which %s as '._%s', "
               "'%s.rsrc', a .qtr file, or in a folder named .AppleDouble, .rsrc or __MACOSX.\n",
               is_local_file(s) ? "would lie beside this file" : "is looked for only beside a local file,", name, name);
    av_log(s, AV_LOG_ERROR, "If that is lost and the video is RPZA, \"-f rpza -video_size WxH\" rescues the pictures; "
           "\"-f rpza\" alone suggests sizes.\n");
}
