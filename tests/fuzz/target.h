/*
 * The fuzz targets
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
 * An input is SETTINGS_SIZE bytes that say how to call the libraries, and then
 * a file, or the packets of a stream as packets.h describes.
 */

#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include <stddef.h>
#include <stdint.h>

#include "libavcodec/packet.h"
#include "libavutil/dict.h"
#include "libavutil/error.h"
#include "libavutil/log.h"

/** Offsets in the settings. All zeros stand for plain reading with the default options. */
enum {
    SETTING_FLAGS,
    SETTING_THREADS,
    SETTING_OPTIONS,        ///< MAX_OPTIONS bytes
    SETTING_SEEKS = 6,      ///< MAX_SEEKS times SEEK_SIZE bytes
    SETTINGS_SIZE = 18,
};

#define MAX_OPTIONS 4
#define MAX_SEEKS   3
#define SEEK_SIZE   4

enum {
    FLAG_HOLD_FRAMES  = 1 << 0,
    FLAG_EXPLODE      = 1 << 1,
    FLAG_PIPE         = 1 << 2,
    FLAG_STREAM_INFO  = 1 << 3,
    FLAG_ALTERNATIVE  = 1 << 4, ///< the target's second filter, container or way to open a file
    FLAG_COPY         = 1 << 5, ///< mux what is read after the last seek
    FLAG_COPY_PIPE    = 1 << 6,
    FLAG_COPY_NO_RATE = 1 << 7, ///< tell the muxer no frame rate
};

typedef struct FuzzRun FuzzRun;

typedef struct FuzzTarget {
    const char *name;
    void (*run)(FuzzRun *run);
    const char *decoder;    ///< for an input of packets
    const char *demuxers;   ///< for an input that is a file: the first, unless it probes as another of them
    const char *muxer;      ///< for a stream copy of that file
} FuzzTarget;

struct FuzzRun {
    const FuzzTarget *target;
    const uint8_t *settings;
    const uint8_t *data;
    int size;
    int awkward;            ///< use threads and unusual buffers, which must not change the output
    int64_t work_left;      ///< bytes of output before the run is cut short

    uint32_t checksum;      ///< of all the output
    int outputs;
    int errors;
};

/** Exits if there is no such target. */
const FuzzTarget *fuzz_find_target(const char *name);

/** Run an input of at least SETTINGS_SIZE bytes once. Aborts on a leak. */
FuzzRun fuzz_run(const FuzzTarget *target, const uint8_t *input, int size, int awkward);

/**
 * Run an input plainly, then awkwardly: without SIMD, and with other rubbish
 * in fresh memory. Aborts if the outputs differ.
 *
 * @return the first run
 */
FuzzRun fuzz_check(const FuzzTarget *target, const uint8_t *input, int size);

/** Have messages formatted, which tests their arguments, but not printed. */
void fuzz_silence_log(void);

/* For the targets themselves. */

void fuzz_decoder(FuzzRun *run);
void fuzz_demuxer(FuzzRun *run);
void fuzz_hap_check(FuzzRun *run);
void fuzz_hap_crop(FuzzRun *run);
void fuzz_hap_filters(FuzzRun *run);
void fuzz_hap_snappy(FuzzRun *run);
void fuzz_hap_textures(FuzzRun *run);
void fuzz_mac_forks(FuzzRun *run);
void fuzz_rpza_encode(FuzzRun *run);
void fuzz_rpza_seek(FuzzRun *run);
void fuzz_rpza_tracks(FuzzRun *run);

/** Count an error. @return whether ret is a success */
static inline int fuzz_ok(FuzzRun *run, int ret)
{
    run->errors += ret < 0 && ret != AVERROR_EOF && ret != AVERROR(EAGAIN);
    return ret >= 0;
}

void fuzz_add_bytes(FuzzRun *run, const uint8_t *data, int size);
void fuzz_add_number(FuzzRun *run, int64_t number);
void fuzz_add_packet(FuzzRun *run, const AVPacket *pkt);

/** Pick values for a component's integer options. The class may be NULL. */
int fuzz_pick_options(const FuzzRun *run, const AVClass *class, AVDictionary **options);

#endif /* TESTS_FUZZ_TARGET_H */
