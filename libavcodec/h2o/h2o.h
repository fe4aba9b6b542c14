/*
 * Access Software H2O: definitions shared by the codecs and the container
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

#ifndef AVCODEC_H2O_H2O_H
#define AVCODEC_H2O_H2O_H

#include <stdint.h>

#include "libavutil/intreadwrite.h"

#define H2O_MAX_DIMENSION   4096
#define H2O_BLOCK_SIZE      4
#define H2O_SIZE_FIELD      4
#define H2O_VIEW_SIZE       16
#define H2O_MAX_FRAME_SIZE  0xFFFFFF
/** A frame that h2o_restart makes for a seek need not fit into a file. */
#define H2O_MAX_PACKET_SIZE (64 << 20)

/* More than this overruns WinTex's buffers. Both count decoded bytes, of one frame. */
#define H2O_WINTEX_AUDIO_BYTES 20000
#define H2O_WINTEX_VIDEO_BYTES (1 << 20)

/** In the order in which a frame holds them. */
enum H2OPayloadType {
    H2O_VIEW,
    H2O_CODES,
    H2O_PALETTE,
    H2O_BLOCKS,
    H2O_AUDIO,
    H2O_NB_PAYLOADS,
};

#define H2O_NB_VIDEO_PAYLOADS H2O_AUDIO

/**
 * A video packet is a byte of flags, then the frame's video payloads, each behind its size.
 * These flags exist in packets alone.
 */
enum H2OPacketFlag {
    H2O_PACKET_START = 0x08, ///< the frame is drawn on a blank canvas, whatever was decoded before
    H2O_PACKET_STATE = 0x10, ///< a payload before the others has what a frame cannot say; see state.h
};

/** The table of run lengths. A byte of extradata may name it. */
enum H2ODialect {
    H2O_DIALECT_AUTO,
    H2O_DIALECT_GAME,
    H2O_DIALECT_WIKI,
};

/** For the decoder, and for the demuxer, whose seeks decode too. */
#define H2O_DIALECT_OPTIONS(offset, flags)                                     \
    { "dialect", "table of run lengths", offset, AV_OPT_TYPE_INT,              \
        { .i64 = H2O_DIALECT_AUTO }, H2O_DIALECT_AUTO, H2O_DIALECT_WIKI,       \
        flags, .unit = "dialect" },                                            \
    { "auto", "find it from the data", 0, AV_OPT_TYPE_CONST,                   \
        { .i64 = H2O_DIALECT_AUTO }, 0, 0, flags, .unit = "dialect" },         \
    { "game", "codes 59 to 63 are 128 to 2048 blocks", 0, AV_OPT_TYPE_CONST,   \
        { .i64 = H2O_DIALECT_GAME }, 0, 0, flags, .unit = "dialect" },         \
    { "wiki", "codes 59 to 63 are 60 to 1024 blocks", 0, AV_OPT_TYPE_CONST,    \
        { .i64 = H2O_DIALECT_WIKI }, 0, 0, flags, .unit = "dialect" }

static inline enum H2ODialect h2o_extradata_dialect(const uint8_t *data, int size)
{
    return size == 1 && data[0] <= H2O_DIALECT_WIKI ? data[0] : H2O_DIALECT_AUTO;
}

static inline int h2o_payload_flag(enum H2OPayloadType type)
{
    static const uint8_t flags[H2O_NB_PAYLOADS] = { 0x80, 0x40, 0x01, 0x02, 0x04 };

    return flags[type];
}

static inline int h2o_valid_size(uint32_t width, uint32_t height)
{
    return width && width <= H2O_MAX_DIMENSION && height && height <= H2O_MAX_DIMENSION;
}

static inline int h2o_widen_colour(int value)
{
    return value << 2 | value >> 4;
}

/** The nearest 6-bit level. */
static inline int h2o_narrow_colour(int value)
{
    return (value * 63 + 127) / 255;
}

/*
 * The format has no key frames. Our encoder marks a frame that depends on no earlier one by
 * sending the whole palette in regions of these lengths, which mean nothing to other readers.
 */
#define H2O_KEY_REGIONS      4
#define H2O_KEY_PALETTE_SIZE (2 + 2 * H2O_KEY_REGIONS + 3 * 256)

static inline int h2o_key_region_length(int region)
{
    static const uint8_t lengths[H2O_KEY_REGIONS] = { 72, 50, 79, 55 };

    return lengths[region];
}

static inline int h2o_is_key_palette(const uint8_t *data, int size)
{
    if (size != H2O_KEY_PALETTE_SIZE || AV_RL16(data) != H2O_KEY_REGIONS)
        return 0;
    data += 2;
    for (int region = 0; region < H2O_KEY_REGIONS; region++) {
        if (data[0] || data[1] != h2o_key_region_length(region))
            return 0;
        data += 2 + 3 * data[1];
    }
    return 1;
}

#endif /* AVCODEC_H2O_H2O_H */
