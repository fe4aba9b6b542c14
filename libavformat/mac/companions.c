/*
 * The files in which a resource fork may lie beside its data fork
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

#include "config.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "libavutil/avstring.h"
#include "libavutil/error.h"
#include "libavutil/macros.h"
#include "libavutil/mem.h"

#include "libavformat/avformat.h"
#include "libavformat/os_support.h"
#include "companions.h"

typedef struct Visit {
    MacCompanionVisitor visit;
    const void *opaque;
} Visit;

enum FileKind { UNKNOWN_TO_THE_SYSTEM, REGULAR_FILE, SPECIAL_FILE };

static const struct {
    const char *prefix, *suffix;
} affixes[] = {
    { "._",            ""      },
    { ".AppleDouble/", ""      },
    { "",              ".rsrc" },
#ifdef __APPLE__
    { "",              "/..namedfork/rsrc" },
#endif
    { ".rsrc/",        ""      },
};

static enum FileKind kind_of(const char *url)
{
    struct stat status;

    av_strstart(url, "file:", &url);
    if (stat(url, &status))
        return UNKNOWN_TO_THE_SYSTEM;
    return (status.st_mode & S_IFMT) == S_IFREG ? REGULAR_FILE : SPECIAL_FILE;
}

/*
 * This frees the URL. Opening a FIFO or a device may block, so those are passed over. A name that the system
 * does not know is left to io_open(), unless it is one of many guesses.
 */
static int visit_url(const Visit *v, char *url, int must_exist)
{
    enum FileKind kind = url ? kind_of(url) : SPECIAL_FILE;
    int ret            = url ? 0 : AVERROR(ENOMEM);

    if (kind == REGULAR_FILE || (kind == UNKNOWN_TO_THE_SYSTEM && !must_exist))
        ret = v->visit(v->opaque, url);
    av_free(url);
    return ret;
}

/* QuickTime for Windows changes the extension. A file of another type may share the name, and is no movie. */
static int visit_qtr(const Visit *v, const char *url, const char *name)
{
    const char *dot = strrchr(name, '.');
    int stem        = dot ? dot - url : strlen(url);
    int ret;

    if (dot && !av_match_ext(name, "mov,moov,qt"))
        return 0;
    ret = visit_url(v, av_asprintf("%.*s.qtr", stem, url), 1);
    return ret ? ret : visit_url(v, av_asprintf("%.*s.QTR", stem, url), 1);
}

static int is_separator(char c)
{
    return c == '/' || (HAVE_DOS_PATHS && c == '\\');
}

/** @param absolute set to NULL if the system does not know the file */
static int make_absolute(const char *path, char **absolute)
{
#ifdef _WIN32
    wchar_t *wide = NULL;

    *absolute = NULL;
    if (!utf8towchar(path, &wide) && wide && !get_full_path_name(&wide))
        wchartoutf8(wide, absolute);
    av_free(wide);
    return 0;
#else
    char resolved[PATH_MAX];

    *absolute = NULL;
    return !realpath(path, resolved) || (*absolute = av_strdup(resolved)) ? 0 : AVERROR(ENOMEM);
#endif
}

/* A ZIP file from the Finder keeps the fork of TOP/A/NAME in TOP/__MACOSX/A/._NAME. Any folder may be TOP. */
static int visit_finder_zip(const Visit *v, const char *path)
{
    char *absolute;
    int ret = make_absolute(path, &absolute);
    const char *name;

    if (!absolute)
        return ret;
    name = av_basename(absolute);
    for (const char *below = name; below > absolute && !ret; below--)
        if (is_separator(below[-1]))
            ret = visit_url(v, av_asprintf("file:%.*s__MACOSX/%.*s._%s", (int)(below - absolute), absolute,
                                           (int)(name - below), below, name), 1);
    av_free(absolute);
    return ret;
}

int ff_mac_visit_companions(const char *url, MacCompanionVisitor visit, const void *opaque)
{
    const Visit v    = { visit, opaque };
    const char *path = url, *name;
    int ret          = 0;

    av_strstart(url, "file:", &path);
    if (!*path)
        return 0;
    name = av_basename(path);
    for (int i = 0; i < FF_ARRAY_ELEMS(affixes) && !ret; i++)
        ret = visit_url(&v, av_asprintf("%.*s%s%s%s", (int)(name - url), url,
                                        affixes[i].prefix, name, affixes[i].suffix), 0);
    if (!ret)
        ret = visit_qtr(&v, url, name);
    return ret ? ret : visit_finder_zip(&v, path);
}
