/*
 * Hap encoder: finding where the chroma samples lie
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

#include "libavutil/common.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/pixdesc.h"

#include "siting.h"

/* A window is this many steps from one chroma sample to the next, along a row. */
#define STEPS       8
#define MAX_WINDOWS 16384

/* The sum of a window's squared chroma steps, below which they are mostly rounding. */
#define MIN_ENERGY 32

/* The filters below, over two rows, multiply luma by this. Steps of about a level explain nothing. */
#define LUMA_GAIN  64
#define LUMA_NOISE (4 * LUMA_GAIN * LUMA_GAIN)

/* Evidence is the mean difference between the two fits, in squared levels times EVIDENCE_UNIT. */
#define EVIDENCE_UNIT   256
#define LEAST_EVIDENCE  (EVIDENCE_UNIT / 16)
#define AMPLE_EVIDENCE  EVIDENCE_UNIT
#define NEW_EVIDENCE    4   ///< times the last, to decide again
#define MIN_EDGES       32  ///< so that a few edges do not decide by chance
#define MAX_FRAMES      600 ///< a clip that stays plain for longer is not worth the time

/** The rows that share one row of chroma. */
typedef struct Rows {
    const uint8_t *luma[2], *chroma[2];
} Rows;

/** By how much each position fitted better, summed over the windows in which it did. */
typedef struct Votes {
    int64_t left, centered;
    int nb_edges;
} Votes;

static av_always_inline int sample(const uint8_t *row, int x, int depth)
{
    return depth > 8 ? av_clip_uint8(AV_RN16(row + 2 * x) >> (depth - 8)) : row[x];
}

/** @return how much of the chroma steps' energy is in proportion to the luma's steps */
static int64_t fit(const int chroma_steps[2][STEPS], const int luma[STEPS + 1])
{
    int64_t u = 0, v = 0, energy = LUMA_NOISE;

    for (int i = 0; i < STEPS; i++) {
        const int step = luma[i + 1] - luma[i];

        u      += step * chroma_steps[0][i];
        v      += step * chroma_steps[1][i];
        energy += step * step;
    }
    return EVIDENCE_UNIT * (u * u + v * v) / energy;
}

/** @param start the window's first chroma sample, which is not the row's first */
static av_always_inline void vote(Votes *votes, const Rows *rows, int start, int depth)
{
    int steps[2][STEPS], columns[2 * STEPS + 5], left[STEPS + 1], centered[STEPS + 1];
    int64_t energy = 0, left_fit, centered_fit;

    for (int c = 0; c < 2; c++)
        for (int i = 0; i < STEPS; i++) {
            steps[c][i] = sample(rows->chroma[c], start + i + 1, depth) - sample(rows->chroma[c], start + i, depth);
            energy     += steps[c][i] * steps[c][i];
        }
    if (energy < MIN_ENERGY)
        return;

    for (int i = 0, x = 2 * start - 2; i < FF_ARRAY_ELEMS(columns); i++, x++)
        columns[i] = sample(rows->luma[0], x, depth) + sample(rows->luma[1], x, depth);
    /* Both filters blur equally, so that only the position differs. */
    for (int i = 0; i <= STEPS; i++) {
        const int *y = columns + 2 * i + 2;

        left[i]     = y[-2] + 8 * y[-1] + 14 * y[0] +  8 * y[1] +     y[2];
        centered[i] =         4 * y[-1] + 12 * y[0] + 12 * y[1] + 4 * y[2];
    }
    left_fit     = fit(steps, left);
    centered_fit = fit(steps, centered);

    /* Chroma that does not follow the luma says nothing of its position. */
    if (3 * FFMAX(left_fit, centered_fit) <= 2 * EVIDENCE_UNIT * energy)
        return;
    votes->left     += FFMAX(left_fit - centered_fit, 0);
    votes->centered += FFMAX(centered_fit - left_fit, 0);
    votes->nb_edges++;
}

static const uint8_t *row_of(const AVFrame *frame, int plane, int y)
{
    return frame->data[plane] + (ptrdiff_t)y * frame->linesize[plane];
}

/** @return the number of windows, which come from rows spread over the picture */
static int collect_votes(Votes *votes, const AVFrame *frame)
{
    const AVPixFmtDescriptor *desc = av_pix_fmt_desc_get(frame->format);
    const int depth       = desc->comp[0].depth, log2_rows = desc->log2_chroma_h;
    const int height      = frame->height >> log2_rows;
    const int row_windows = (frame->width / 2 - 3) / STEPS;
    const int nb_rows     = row_windows > 0 ? FFMIN(height, MAX_WINDOWS / row_windows) : 0;

    for (int i = 0; i < nb_rows; i++) {
        const int y = (int64_t)i * height / nb_rows;
        const Rows rows = {
            .luma   = { row_of(frame, 0, y << log2_rows), row_of(frame, 0, (y << log2_rows) + log2_rows) },
            .chroma = { row_of(frame, 1, y), row_of(frame, 2, y) },
        };

        for (int w = 0; w < row_windows; w++) {
            if (depth == 8)
                vote(votes, &rows, 1 + w * STEPS, 8);
            else
                vote(votes, &rows, 1 + w * STEPS, depth);
        }
    }
    return nb_rows * row_windows;
}

/* Compression, and a camera's own colour fringes, give the wrong side up to about 30% of the votes. */
static int is_clear_win(int64_t votes, int64_t total)
{
    return 10 * votes > 7 * total;
}

enum HapChromaShift ff_hap_find_siting(HapSiting *siting, const AVFrame *frame)
{
    Votes votes = { 0 };
    int64_t total, evidence;
    int nb_windows;

    if (siting->evidence >= AMPLE_EVIDENCE || siting->nb_frames >= MAX_FRAMES)
        return siting->shift;
    siting->nb_frames++;

    nb_windows = collect_votes(&votes, frame);
    total      = votes.left + votes.centered;
    evidence   = votes.nb_edges >= MIN_EDGES ? total / nb_windows : 0;
    if (evidence >= FFMAX(LEAST_EVIDENCE, NEW_EVIDENCE * siting->evidence)) {
        siting->evidence = evidence;
        siting->shift    = is_clear_win(votes.left, total)     ? HAP_CHROMA_LEFT     :
                           is_clear_win(votes.centered, total) ? HAP_CHROMA_CENTERED : HAP_CHROMA_BETWEEN;
    }
    return siting->shift;
}
