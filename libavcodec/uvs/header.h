/*
 * OggUVS header packets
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

#ifndef AVCODEC_UVS_HEADER_H
#define AVCODEC_UVS_HEADER_H

#include <stdint.h>

#include "libavutil/pixfmt.h"
#include "libavutil/rational.h"

/*
 * Between libavformat and libavcodec, the extradata is the main header and
 * then the layout packet, if there is one. An AVPacket is a whole frame: in an
 * interlaced stream, its first half is the top field and its second the bottom.
 */

#define UVS_EARLY_MAGIC     "UVS\0\0\0\0\0"
#define UVS_LATE_MAGIC      "UVS     "
#define UVS_MAGIC_SIZE      8
#define UVS_MAX_MAIN_SIZE   48
#define UVS_MAX_LAYOUT_SIZE 112
#define UVS_MAX_FRAME_SIZE  2000000000
#define UVS_MAX_FIELDS      2

enum UVSRevision {
    UVS_EARLY,
    UVS_LATE,
};

enum UVSChannelID {
    UVS_Y_R,
    UVS_U_G,
    UVS_V_B,
    UVS_ALPHA,
    UVS_NB_CHANNELS,
};

typedef struct UVSChannel {
    int64_t offset; ///< of the top left sample
    int x_stride;
    int y_stride;
} UVSChannel;

typedef struct UVSLayout {
    int luma_width, luma_height; ///< of a stored field
    int chroma_width, chroma_height;
    UVSChannel channels[UVS_MAX_FIELDS][UVS_NB_CHANNELS];
} UVSLayout;

typedef struct UVSHeader {
    enum UVSRevision revision;
    int width, height;     ///< of a displayed frame
    AVRational aspect;     ///< 0/1 if unknown
    AVRational field_rate; ///< 0/1 if variable
    int timebase;          ///< granule ticks a second, or 0 if granules count fields
    uint32_t field_size;   ///< 0 if unknown
    uint32_t nb_extra_headers;
    uint32_t colorspace;
    uint32_t layout_id;
    int nb_fields;
    UVSLayout layout;
    int has_layout_packet;

    /* The rest is derived by ff_uvs_finish_header(). */
    int is_rgb;
    int has_alpha;
    int has_chroma;
    int chroma_shift_w, chroma_shift_h; ///< -1 for a ratio other than 1, 2 or 4
    int min_field_size[UVS_MAX_FIELDS]; ///< bytes that the displayed samples span
    int wide_rows_size;                 ///< see ff_uvs_choose_rows(); 0 if there is no choice
} UVSHeader;

/** @return the number of bytes used, or a negative error code */
int ff_uvs_parse_main_header(UVSHeader *h, const uint8_t *buf, int size, void *logctx);

/** Whether an extra header packet has the layout packet's ID. */
int ff_uvs_is_layout_packet(const uint8_t *buf, int size);

int ff_uvs_parse_layout(UVSHeader *h, const uint8_t *buf, int size, void *logctx);

/** Settle and check the layout, once all header packets are parsed. */
int ff_uvs_finish_header(UVSHeader *h, void *logctx);

/** Parse and finish a header. */
int ff_uvs_parse_extradata(UVSHeader *h, const uint8_t *buf, int size, void *logctx);

/**
 * The early revision defines two strides for RGB24. Where only the size of a
 * field can tell which is meant, set the layout to the one that fits.
 */
void ff_uvs_choose_rows(UVSHeader *h, int field_size);

/**
 * Give a header the layout that stores a pixel format, and finish it.
 * The revision, the picture size and nb_fields must be set.
 */
int ff_uvs_set_pixel_format(UVSHeader *h, enum AVPixelFormat pix_fmt, void *logctx);

/** The number of columns and rows of a channel that a field displays. */
void ff_uvs_channel_size(const UVSHeader *h, int field, enum UVSChannelID channel,
                         int *width, int *height);

/** @return the size of the packet, at most UVS_MAX_MAIN_SIZE */
int ff_uvs_write_main_header(const UVSHeader *h, uint8_t *buf);

/** @return the size of the packet, at most UVS_MAX_LAYOUT_SIZE */
int ff_uvs_write_layout(const UVSHeader *h, uint8_t *buf);

/** The unit of granule positions. */
static inline AVRational ff_uvs_time_base(const UVSHeader *h)
{
    return h->timebase ? av_make_q(1, h->timebase) : av_inv_q(h->field_rate);
}

/** How many of a picture's rows belong to a field. */
static inline int ff_uvs_field_rows(const UVSHeader *h, int field, int rows)
{
    return (rows + h->nb_fields - 1 - field) / h->nb_fields;
}

#endif /* AVCODEC_UVS_HEADER_H */
