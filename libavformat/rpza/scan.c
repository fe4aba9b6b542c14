/*
 * Finding RPZA frames among other bytes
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
 * A frame starts with one marker byte and its length, and audio has many such
 * bytes. So a candidate's opcodes must end exactly at its length. That settles
 * it if they also cover the picture; one that stops early needs more evidence.
 */

#include <string.h>

#include "libavutil/error.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/log.h"
#include "libavutil/mem.h"

#include "libavcodec/rpza/bitstream.h"

#include "scan.h"

#define READ_SIZE      (32 << 10)
#define MAX_PADDING    3
#define RAW_BLOCK_SIZE (RPZA_BLOCK_SIDE * RPZA_BLOCK_BYTES)

/* One random opcode in eight is invalid. Raw blocks are no evidence, as quiet audio looks like them. */
#define CONVINCING_RUNS 24

/* Bytes that are crafted to fail late would take quadratic time. */
#define FREE_WASTED_RUNS     (1 << 22)
#define WASTED_RUNS_PER_BYTE 16

enum Verdict {
    NO_FRAME,       ///< the marker or the length is wrong
    BAD_OPCODES,
    CUT,            ///< the input ends first
    SHORT,          ///< stops before the last block, or the picture's size is not known
    FULL,
};

typedef struct Candidate {
    enum Verdict verdict;
    int size;
    int64_t blocks;
    int runs, coded_runs, skips;
} Candidate;

/** Read ahead. @return how many bytes the window has from its start, which is fewer only at the input's end */
static int fill(RPZAScanner *s, int wanted)
{
    while (s->end - s->start < wanted && !s->error) {
        uint8_t *window;
        int got;

        if (s->start > s->end / 2) {
            memmove(s->window, s->window + s->start, s->end - s->start);
            s->end  -= s->start;
            s->start = 0;
        }
        window = av_fast_realloc(s->window, &s->capacity, s->end + READ_SIZE);
        if (window)
            s->window = window;
        got = window ? avio_read_partial(s->pb, window + s->end, READ_SIZE) : AVERROR(ENOMEM);
        if (got > 0)
            s->end += got;
        else
            s->error = got ? got : AVERROR_EOF;
    }
    return s->end - s->start;
}

/** Parse opcodes until the candidate's length, its last block or a fault. @return the bytes parsed */
static int parse_runs(RPZAScanner *s, int offset, Candidate *c)
{
    int parsed = RPZA_HEADER_SIZE, available = parsed;

    while (!s->nb_blocks || c->blocks < s->nb_blocks) {
        const uint8_t *frame = s->window + s->start + offset;
        const RPZARun run    = rpza_parse_run(frame + parsed, frame + available,
                                              s->nb_blocks ? s->nb_blocks - c->blocks : RPZA_MAX_RUN);

        if (run.type == RPZA_RUN_INVALID)
            break;
        if (run.type == RPZA_RUN_END || run.type == RPZA_RUN_CUT) {
            const int before = available;

            if (available == c->size)
                break;
            available = FFMIN(fill(s, offset + available + 1) - offset, c->size);
            if (available > before)
                continue;
            c->verdict = CUT;
            break;
        }
        parsed         = run.next - frame;
        c->blocks     += run.blocks;
        c->coded_runs += run.type != RPZA_RUN_RAW;
        c->skips      += run.type == RPZA_RUN_SKIP;
        c->runs++;
    }
    return parsed;
}

static Candidate examine(RPZAScanner *s, int offset)
{
    Candidate c = { .verdict = NO_FRAME };
    int spare;

    if (fill(s, offset + RPZA_HEADER_SIZE) < offset + RPZA_HEADER_SIZE || s->window[s->start + offset] != RPZA_MARKER)
        return c;
    c.size = AV_RB32(s->window + s->start + offset) & RPZA_LENGTH_MASK;
    if (c.size < RPZA_HEADER_SIZE ||
        s->nb_blocks && c.size > RPZA_HEADER_SIZE + s->nb_blocks * RAW_BLOCK_SIZE + MAX_PADDING)
        return c;

    spare = c.size - parse_runs(s, offset, &c);
    if (c.verdict == CUT)
        return c;
    if (s->nb_blocks && c.blocks == s->nb_blocks)
        c.verdict = spare <= MAX_PADDING && fill(s, offset + c.size) >= offset + c.size ? FULL : BAD_OPCODES;
    else
        c.verdict = spare ? BAD_OPCODES : SHORT;
    return c;
}

/** Whether a frame, or the end of the input, comes right after the candidate. */
static int is_followed(RPZAScanner *s, const Candidate *c)
{
    const int available = fill(s, c->size + 1);
    Candidate next;

    if (available <= c->size)
        return available == c->size;
    next = examine(s, c->size);
    s->wasted_runs += next.verdict < SHORT ? next.runs : 0;
    return next.verdict >= SHORT;
}

static int is_convincing(const Candidate *c)
{
    return c->coded_runs >= CONVINCING_RUNS;
}

static int is_frame(RPZAScanner *s, const Candidate *c)
{
    const int is_expected = !s->follows_foreign;

    switch (c->verdict) {
    case FULL:
        return 1;
    case SHORT:
        /* A sparse frame between two chunks of audio is believed if the stream is known to have such frames. */
        return is_expected || is_convincing(c) || s->has_short_frames && c->coded_runs > 1 ||
               c->runs && is_followed(s, c);
    case CUT:
        return is_expected && c->runs || is_convincing(c) && s->nb_blocks;
    case BAD_OPCODES:
        /* A damaged frame between intact ones keeps its place in time. */
        return is_expected && s->has_frames && is_followed(s, c);
    default:
        return 0;
    }
}

static void skip_foreign(RPZAScanner *s)
{
    const uint8_t *first  = s->window + s->start;
    const uint8_t *marker = memchr(first + 1, RPZA_MARKER, s->end - s->start - 1);
    const int count       = marker ? marker - first : s->end - s->start;

    s->start          += count;
    s->foreign_bytes  += count;
    s->follows_foreign = 1;
}

static void take_frame(RPZAScanner *s, const Candidate *c, RPZAFrame *frame)
{
    const int size = FFMIN(c->size, s->end - s->start);

    *frame = (RPZAFrame){
        .data       = s->window + s->start,
        .pos        = avio_tell(s->pb) - (s->end - s->start),
        .size       = size,
        .blocks     = c->blocks,
        .is_key     = c->verdict == FULL && !c->skips,
        .is_damaged = c->verdict < SHORT,
        .is_certain = c->verdict >= SHORT && (is_convincing(c) || !s->follows_foreign),
    };
    s->has_short_frames |= c->verdict == SHORT && frame->is_certain;
    s->has_frames        = 1;
    s->follows_foreign   = 0;
    s->start            += size;
}

int ff_rpza_scan(RPZAScanner *s, RPZAFrame *frame)
{
    while (fill(s, 1)) {
        const Candidate c = examine(s, 0);
        const int found   = is_frame(s, &c);

        if (s->error && s->error != AVERROR_EOF)
            break;
        if (found) {
            take_frame(s, &c, frame);
            return 0;
        }
        s->wasted_runs += c.runs;
        if (s->wasted_runs > FREE_WASTED_RUNS + s->foreign_bytes * WASTED_RUNS_PER_BYTE) {
            av_log(s->logctx, AV_LOG_ERROR, "Too much of the input looks like RPZA frames without being any\n");
            s->start = s->end;
            return s->error = AVERROR_INVALIDDATA;
        }
        skip_foreign(s);
    }
    return s->error;
}

void ff_rpza_scanner_free(RPZAScanner *s)
{
    av_freep(&s->window);
}

int ff_rpza_starts_with_frame(const uint8_t *buf, int size)
{
    /* As the input has ended, the window is only read. */
    RPZAScanner s     = { .window = (uint8_t *)buf, .end = size, .error = AVERROR_EOF };
    const Candidate c = examine(&s, 0);

    return c.verdict == SHORT && (is_convincing(&c) || c.runs && is_followed(&s, &c));
}
