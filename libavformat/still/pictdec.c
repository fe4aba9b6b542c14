/*
 * Demuxer for PICT with compressed QuickTime pictures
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
 * What else such a file draws is normally a note for systems without QuickTime,
 * and is left out. Files that start with QuickDraw's own pixels are for the
 * qdraw decoder.
 */

#include <stdlib.h>

#include "libavutil/internal.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "libavformat/demux.h"
#include "libavformat/internal.h"
#include "description.h"
#include "pict.h"

#define MAX_BANDS       4096
#define FIXED_ONE       0x10000
#define PLAIN_MASK_SIZE 10      ///< a region that is only a rectangle

/** Offsets in the opcode's data. The matrix has 16 bits of fraction. */
enum {
    QUICKTIME_SCALE_X    = 2,
    QUICKTIME_SHEAR_Y    = 6,
    QUICKTIME_SHEAR_X    = 14,
    QUICKTIME_SCALE_Y    = 18,
    QUICKTIME_SHIFT_X    = 26,
    QUICKTIME_SHIFT_Y    = 30,
    QUICKTIME_MATTE_SIZE = 38,
    QUICKTIME_SOURCE     = 52,
    QUICKTIME_MASK_SIZE  = 64,
    QUICKTIME_FIXED_SIZE = 68,
};

typedef struct Picture {
    void *logctx;
    PictBand *bands;
    int nb_bands;
    int64_t last_left, last_bottom; ///< of the last band on the page, with 16 bits of fraction
    int is_turned, is_masked, is_damaged;
} Picture;

static PictRect read_rect(const uint8_t *data)
{
    const int top = (int16_t)AV_RB16(data), left = (int16_t)AV_RB16(data + 2);

    return (PictRect){ left, top, (int16_t)AV_RB16(data + 6) - left, (int16_t)AV_RB16(data + 4) - top };
}

static PictRect whole_image(const PictBand *band)
{
    return (PictRect){ 0, 0, AV_RB16(band->description + DESCRIPTION_WIDTH),
                             AV_RB16(band->description + DESCRIPTION_HEIGHT) };
}

static int lies_within(PictRect part, PictRect image)
{
    return part.x >= 0 && part.width  > 0 && part.x + part.width  <= image.width &&
           part.y >= 0 && part.height > 0 && part.y + part.height <= image.height;
}

/** The matrix takes the source to the page. Its scale is undone, so that no pixel is resampled. */
static void place_band(Picture *pict, PictBand *band, const uint8_t *head)
{
    const PictRect source = read_rect(head + QUICKTIME_SOURCE);
    const int32_t scale_x = AV_RB32(head + QUICKTIME_SCALE_X), scale_y = AV_RB32(head + QUICKTIME_SCALE_Y);
    const int64_t left    = (int64_t)source.x * scale_x + (int32_t)AV_RB32(head + QUICKTIME_SHIFT_X);
    const int64_t top     = (int64_t)source.y * scale_y + (int32_t)AV_RB32(head + QUICKTIME_SHIFT_Y);

    band->source = lies_within(source, whole_image(band)) ? source : whole_image(band);
    if (scale_x <= 0 || scale_y <= 0 || AV_RB32(head + QUICKTIME_SHEAR_X) || AV_RB32(head + QUICKTIME_SHEAR_Y)) {
        pict->is_turned = 1;
        return;
    }

    /* A band that continues the last one is put right below it, however its scale was rounded. */
    if (pict->nb_bands && left == pict->last_left && llabs(top - pict->last_bottom) < FIXED_ONE) {
        band->x = band[-1].x;
        band->y = band[-1].y + band[-1].source.height;
    } else {
        band->x = av_clip64(ROUNDED_DIV(left, scale_x), -(1 << 24), 1 << 24);
        band->y = av_clip64(ROUNDED_DIV(top,  scale_y), -(1 << 24), 1 << 24);
    }
    pict->last_left   = left;
    pict->last_bottom = top + (int64_t)band->source.height * scale_y;
}

/** @param gb at the size of the opcode's data */
static int add_band(Picture *pict, GetByteContext *gb)
{
    const uint32_t declared = bytestream2_get_be32(gb);
    const int size          = FFMIN(declared, bytestream2_get_bytes_left(gb));
    const uint8_t *head     = gb->buffer;
    int64_t start           = QUICKTIME_FIXED_SIZE;
    PictBand *band;

    bytestream2_skip(gb, size);
    if (size >= QUICKTIME_FIXED_SIZE)
        start += (int64_t)AV_RB32(head + QUICKTIME_MATTE_SIZE) + AV_RB32(head + QUICKTIME_MASK_SIZE);
    /* A matte starts with an image description of its own, which its size leaves out. */
    if (size >= QUICKTIME_FIXED_SIZE + DESCRIPTION_FIXED_SIZE && AV_RB32(head + QUICKTIME_MATTE_SIZE))
        start += AV_RB32(head + QUICKTIME_FIXED_SIZE);
    if (start + DESCRIPTION_FIXED_SIZE > size) {
        av_log(pict->logctx, AV_LOG_ERROR, "A QuickTime picture ends before its image description does\n");
        pict->is_damaged = 1;
        return 0;
    }
    if (pict->nb_bands == MAX_BANDS) {
        av_log(pict->logctx, AV_LOG_ERROR, "The picture has more than %d bands\n", MAX_BANDS);
        return AVERROR_INVALIDDATA;
    }

    if (!(band = av_realloc_array(pict->bands, pict->nb_bands + 1, sizeof(*band))))
        return AVERROR(ENOMEM);
    pict->bands = band;
    band       += pict->nb_bands;
    *band       = (PictBand){ .description = head + start, .size = size - start, .is_cut = size < declared };
    place_band(pict, band, head);
    pict->is_masked |= AV_RB32(head + QUICKTIME_MATTE_SIZE) || AV_RB32(head + QUICKTIME_MASK_SIZE) > PLAIN_MASK_SIZE;
    pict->nb_bands++;
    return 0;
}

static int find_bands(Picture *pict, const AVPacket *file)
{
    enum PictStop stop;
    GetByteContext gb;
    int ret;

    if (!ff_pict_open(&gb, file->data, file->size)) {
        av_log(pict->logctx, AV_LOG_ERROR, "This is not a PICT file of version 2\n");
        return AVERROR_INVALIDDATA;
    }
    while ((stop = ff_pict_skip_drawing(&gb)) == PICT_AT_QUICKTIME || stop == PICT_AFTER_PIXELS)
        if (stop == PICT_AT_QUICKTIME && (ret = add_band(pict, &gb)) < 0)
            return ret;

    if (stop == PICT_OUT_OF_DATA) {
        av_log(pict->logctx, AV_LOG_ERROR, "The PICT file is cut short\n");
        pict->is_damaged = 1;
    }
    if (!pict->nb_bands) {
        av_log(pict->logctx, AV_LOG_ERROR, "The PICT file holds no compressed QuickTime picture\n");
        return AVERROR_INVALIDDATA;
    }
    return 0;
}

static int deliver(StillReader *reader, const Picture *pict)
{
    const PictBand *band = pict->bands;
    const PictRect image = whole_image(band);

    if (pict->is_turned && pict->nb_bands > 1) {
        avpriv_report_missing_feature(reader->s, "A picture in turned or mirrored bands");
        return AVERROR_PATCHWELCOME;
    }
    if (pict->is_turned)
        av_log(reader->s, AV_LOG_WARNING, "The picture is drawn turned or mirrored; it is given as stored\n");
    if (pict->is_masked)
        av_log(reader->s, AV_LOG_WARNING, "The picture's matte or mask is ignored\n");
    if (pict->is_damaged)
        reader->pkt->flags |= AV_PKT_FLAG_CORRUPT;

    if (pict->nb_bands == 1 && band->source.width == image.width && band->source.height == image.height)
        return ff_pict_read_band(reader->s, band, reader->par, reader->pkt);
    return ff_pict_join_bands(reader, pict->bands, pict->nb_bands);
}

static int pict_read_image(StillReader *reader)
{
    Picture pict   = { .logctx = reader->s };
    AVPacket *file = av_packet_alloc();
    int ret        = file ? ff_still_read_data(reader, file, INT_MAX) : AVERROR(ENOMEM);

    if (ret >= 0)
        ret = find_bands(&pict, file);
    if (ret >= 0)
        ret = deliver(reader, &pict);
    av_free(pict.bands);
    av_packet_free(&file);
    return ret;
}

static int starts_with_quicktime(const uint8_t *data, int size)
{
    GetByteContext gb;

    return ff_pict_open(&gb, data, size) && ff_pict_skip_drawing(&gb) == PICT_AT_QUICKTIME;
}

static int pict_is_wrapped(const AVFormatContext *s, const AVPacket *file)
{
    return s->video_codec_id != AV_CODEC_ID_QDRAW && starts_with_quicktime(file->data, file->size);
}

const StillFormat ff_pict_format = {
    .read_image = pict_read_image,
    .is_wrapped = pict_is_wrapped,
};

/** Where long comments hide the picture from this probe, qdraw_pipe gets the file and unwraps it. */
static int pict_probe(const AVProbeData *p)
{
    return starts_with_quicktime(p->buf, p->buf_size) ? AVPROBE_SCORE_MAX - 1 : 0;
}

static int pict_read_header(AVFormatContext *s)
{
    return ff_still_read_header(s, &ff_pict_format);
}

const FFInputFormat ff_pict_demuxer = {
    .p.name      = "pict",
    .p.long_name = NULL_IF_CONFIG_SMALL("PICT with compressed QuickTime pictures"),
    .read_probe  = pict_probe,
    .read_header = pict_read_header,
    STILL_DEMUXER_FIELDS,
};
