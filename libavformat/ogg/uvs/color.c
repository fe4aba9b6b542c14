/*
 * Colour properties in the comments of an OggUVS stream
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

#include "libavutil/avstring.h"
#include "libavutil/pixdesc.h"

#include "color.h"

/* H.273 has codes of 8 bits, and FFmpeg numbers a few of its own after them. */
#define NB_VALUES 512

/* A row has the comment, the field of AVCodecParameters, its value for "not stated", and the stem of its lookups. */
#define PROPERTIES(ROW)                                                                   \
    ROW("COLOR_SPACE",     color_space,     AVCOL_SPC_UNSPECIFIED,    av_color_space)     \
    ROW("COLOR_RANGE",     color_range,     AVCOL_RANGE_UNSPECIFIED,  av_color_range)     \
    ROW("COLOR_PRIMARIES", color_primaries, AVCOL_PRI_UNSPECIFIED,    av_color_primaries) \
    ROW("COLOR_TRANSFER",  color_trc,       AVCOL_TRC_UNSPECIFIED,    av_color_transfer)  \
    ROW("CHROMA_LOCATION", chroma_location, AVCHROMA_LOC_UNSPECIFIED, av_chroma_location)

int ff_ogg_uvs_color_to_comments(AVStream *st)
{
    const AVCodecParameters *par = st->codecpar;
    int ret = 0;

#define WRITE(key, field, unspecified, lookup)                                \
    if (ret >= 0 && par->field != (unspecified) && lookup ## _name(par->field)) \
        ret = av_dict_set(&st->metadata, key, lookup ## _name(par->field), 0);
    PROPERTIES(WRITE)
    return ret;
}

/* Removes the comment if it has this value. */
static int take_comment(AVStream *st, const char *key, const char *value)
{
    const AVDictionaryEntry *comment = value ? av_dict_get(st->metadata, key, NULL, 0) : NULL;

    if (!comment || av_strcasecmp(comment->value, value))
        return 0;
    av_dict_set(&st->metadata, key, NULL, 0);
    return 1;
}

/* libavutil's lookups by name match a mere prefix, and would take ycgco-re for ycgco. */
void ff_ogg_uvs_color_from_comments(AVStream *st)
{
#define READ(key, field, unspecified, lookup)              \
    for (int value = 0; value < NB_VALUES; value++)        \
        if (take_comment(st, key, lookup ## _name(value))) \
            st->codecpar->field = value;
    PROPERTIES(READ)
}
