/*
 * H2O encoding: palettes for true-colour pictures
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

#include <limits.h>
#include <string.h>

#include "libavutil/avassert.h"
#include "libavutil/mem.h"

#include "h2o.h"
#include "quantize.h"

#define LEVEL_BITS    6
#define NB_LEVELS     (1 << LEVEL_BITS)
#define NB_COLOURS    (1 << 3 * LEVEL_BITS)
#define GREEN         1
#define UNMAPPED      0xFFFF
#define REFINEMENTS   3
/* Even while the error stays level, a new palette is tried after this many frames. */
#define TRIAL_PERIOD  32

/** The red, green and blue levels, with red in the top bits */
typedef uint32_t Colour;

typedef struct Palette {
    Colour colours[AVPALETTE_COUNT];
    int size;
    uint8_t by_green[AVPALETTE_COUNT];
    uint16_t first_of_green[NB_LEVELS + 1]; ///< where each level starts in by_green
} Palette;

typedef struct Cluster {
    int64_t count, sums[3];
} Cluster;

/** A stretch of the colours in use */
typedef struct Box {
    int start, end;
    Cluster cluster;
    int64_t spread; ///< the squared error along axis, where it is largest
    int axis;
} Box;

struct H2OQuantizer {
    uint8_t levels[256];
    uint32_t counts[NB_COLOURS];
    Colour used[NB_COLOURS];
    int nb_used;

    Palette palette;
    uint16_t indices[NB_COLOURS]; ///< in palette, as far as they were needed
    int64_t trial_error;
    int frames_to_trial;
};

static av_always_inline int level_of(Colour colour, int axis)
{
    return colour >> (2 - axis) * LEVEL_BITS & (NB_LEVELS - 1);
}

static av_always_inline int distance(Colour a, Colour b)
{
    int sum = 0;

    for (int axis = 0; axis < 3; axis++)
        sum += (level_of(a, axis) - level_of(b, axis)) * (level_of(a, axis) - level_of(b, axis));
    return sum;
}

static void sort_by_green(Palette *p)
{
    int count = 0;

    for (int green = 0; green < NB_LEVELS; green++) {
        p->first_of_green[green] = count;
        for (int i = 0; i < p->size; i++)
            if (level_of(p->colours[i], GREEN) == green)
                p->by_green[count++] = i;
    }
    p->first_of_green[NB_LEVELS] = count;
}

/* Searches outward in green, until that axis alone is too far. */
static int nearest_entry(const Palette *p, Colour colour)
{
    const int green = level_of(colour, GREEN);
    int best = 0, best_distance = INT_MAX;

    for (int step = 1; step >= -1; step -= 2) {
        for (int i = p->first_of_green[green] - (step < 0); i >= 0 && i < p->size; i += step) {
            const Colour entry = p->colours[p->by_green[i]];
            const int apart = level_of(entry, GREEN) - green;

            if (apart * apart >= best_distance)
                break;
            if (distance(entry, colour) < best_distance) {
                best_distance = distance(entry, colour);
                best          = p->by_green[i];
            }
        }
    }
    return best;
}

static void add_to_cluster(Cluster *cluster, Colour colour, int64_t count)
{
    cluster->count += count;
    for (int axis = 0; axis < 3; axis++)
        cluster->sums[axis] += count * level_of(colour, axis);
}

static Colour mean_colour(const Cluster *cluster)
{
    Colour colour = 0;

    av_assert0(cluster->count > 0);
    for (int axis = 0; axis < 3; axis++)
        colour = colour << LEVEL_BITS | (cluster->sums[axis] + cluster->count / 2) / cluster->count;
    return colour;
}

static Box measure_box(const H2OQuantizer *q, int start, int end)
{
    Box box = { start, end };
    int64_t squares[3] = { 0 };

    for (int i = start; i < end; i++) {
        const Colour colour = q->used[i];

        add_to_cluster(&box.cluster, colour, q->counts[colour]);
        for (int axis = 0; axis < 3; axis++)
            squares[axis] += (int64_t)q->counts[colour] * level_of(colour, axis) * level_of(colour, axis);
    }
    /* The division rounds down, so the spread is above 0 whenever the box has two different levels on an axis. */
    for (int axis = 0; axis < 3 && box.cluster.count; axis++) {
        const int64_t spread = squares[axis] - box.cluster.sums[axis] * box.cluster.sums[axis] / box.cluster.count;

        if (spread > box.spread) {
            box.spread = spread;
            box.axis   = axis;
        }
    }
    return box;
}

/* Moves the colours up to the mean to the front. Returns where the others start. */
static int partition_box(H2OQuantizer *q, const Box *box)
{
    const int mean = box->cluster.sums[box->axis] / box->cluster.count;
    int middle = box->start;

    for (int i = box->start; i < box->end; i++) {
        if (level_of(q->used[i], box->axis) <= mean) {
            FFSWAP(Colour, q->used[i], q->used[middle]);
            middle++;
        }
    }
    return middle;
}

static void split_boxes(H2OQuantizer *q, Palette *p)
{
    Box boxes[AVPALETTE_COUNT];

    boxes[0] = measure_box(q, 0, q->nb_used);
    for (p->size = 1; p->size < AVPALETTE_COUNT; p->size++) {
        Box *widest = boxes;
        int middle;

        for (int i = 1; i < p->size; i++)
            if (boxes[i].spread > widest->spread)
                widest = &boxes[i];
        if (!widest->spread)
            break;
        middle         = partition_box(q, widest);
        boxes[p->size] = measure_box(q, middle, widest->end);
        *widest        = measure_box(q, widest->start, middle);
    }
    for (int i = 0; i < p->size; i++)
        p->colours[i] = mean_colour(&boxes[i].cluster);
}

/* Moves each entry to the mean of its colours. Returns the error before that, which bounds the one after. */
static int64_t refine_palette(const H2OQuantizer *q, Palette *p)
{
    Cluster clusters[AVPALETTE_COUNT] = { 0 };
    int64_t error = 0;

    sort_by_green(p);
    for (int i = 0; i < q->nb_used; i++) {
        const Colour colour = q->used[i];
        const int entry = nearest_entry(p, colour);

        add_to_cluster(&clusters[entry], colour, q->counts[colour]);
        error += (int64_t)q->counts[colour] * distance(colour, p->colours[entry]);
    }
    for (int i = 0; i < p->size; i++)
        if (clusters[i].count)
            p->colours[i] = mean_colour(&clusters[i]);
    return error;
}

/* Colours that are there already keep their index. Index 0 cannot fill a run, so it is given out last. */
static void adopt_palette(H2OQuantizer *q, const Palette *candidate)
{
    uint8_t is_taken[AVPALETTE_COUNT] = { 0 };
    Colour newcomers[AVPALETTE_COUNT];
    int nb_newcomers = 0, slot = 1;

    for (int i = 0; i < candidate->size; i++) {
        const int entry = nearest_entry(&q->palette, candidate->colours[i]);

        if (q->palette.colours[entry] == candidate->colours[i])
            is_taken[entry] = 1;
        else
            newcomers[nb_newcomers++] = candidate->colours[i];
    }
    for (int i = 0; i < nb_newcomers; i++) {
        while (is_taken[slot % AVPALETTE_COUNT])
            slot++;
        q->palette.colours[slot++ % AVPALETTE_COUNT] = newcomers[i];
    }
    sort_by_green(&q->palette);
    memset(q->indices, 0xFF, sizeof(q->indices));
}

/* Gives each colour in use an index, and returns the squared error. */
static int64_t map_colours(H2OQuantizer *q)
{
    int64_t error = 0;

    for (int i = 0; i < q->nb_used; i++) {
        const Colour colour = q->used[i];

        if (q->indices[colour] == UNMAPPED)
            q->indices[colour] = nearest_entry(&q->palette, colour);
        error += (int64_t)q->counts[colour] * distance(colour, q->palette.colours[q->indices[colour]]);
    }
    return error;
}

/* Counts a frame, and tells whether to try a new palette on it. */
static int is_trial_due(H2OQuantizer *q, int64_t error)
{
    const int scene_has_changed = error > q->trial_error + q->trial_error / 4 || error < q->trial_error / 2;
    const int could_be_exact    = q->nb_used <= AVPALETTE_COUNT;

    return --q->frames_to_trial <= 0 || scene_has_changed || could_be_exact;
}

static void update_palette(H2OQuantizer *q)
{
    const int64_t error = map_colours(q);
    int64_t candidate_error = 0;
    Palette candidate;

    if (!error || !is_trial_due(q, error))
        return;
    split_boxes(q, &candidate);
    for (int i = 0; i < REFINEMENTS; i++)
        candidate_error = refine_palette(q, &candidate);

    q->frames_to_trial = TRIAL_PERIOD;
    q->trial_error     = error;
    if (candidate_error + candidate_error / 8 < error) {
        adopt_palette(q, &candidate);
        q->trial_error = map_colours(q);
    }
}

static av_always_inline Colour read_colour(const H2OQuantizer *q, const uint8_t *row, int x, int is_gray)
{
    const uint8_t *pixel = row + (is_gray ? x : 3 * x);

    return (q->levels[pixel[0]] << LEVEL_BITS | q->levels[pixel[!is_gray]]) << LEVEL_BITS |
           q->levels[pixel[2 * !is_gray]];
}

static av_always_inline void quantize(H2OQuantizer *q, const H2OPlane *dst, const AVFrame *frame, int is_gray)
{
    for (int y = 0; y < dst->height; y++) {
        const uint8_t *row = frame->data[0] + y * (ptrdiff_t)frame->linesize[0];

        for (int x = 0; x < dst->width; x++) {
            const Colour colour = read_colour(q, row, x, is_gray);

            if (!q->counts[colour]++)
                q->used[q->nb_used++] = colour;
        }
    }
    update_palette(q);

    for (int y = 0; y < dst->height; y++) {
        const uint8_t *row = frame->data[0] + y * (ptrdiff_t)frame->linesize[0];
        uint8_t *indices = dst->data + y * dst->stride;

        for (int x = 0; x < dst->width; x++)
            indices[x] = q->indices[read_colour(q, row, x, is_gray)];
    }
}

void ff_h2o_quantize(H2OQuantizer *q, const H2OPlane *dst, uint32_t *palette, const AVFrame *frame)
{
    if (frame->format == AV_PIX_FMT_GRAY8)
        quantize(q, dst, frame, 1);
    else
        quantize(q, dst, frame, 0);
    while (q->nb_used)
        q->counts[q->used[--q->nb_used]] = 0;

    for (int i = 0; i < AVPALETTE_COUNT; i++) {
        palette[i] = 0xFF;
        for (int axis = 0; axis < 3; axis++)
            palette[i] = palette[i] << 8 | h2o_widen_colour(level_of(q->palette.colours[i], axis));
    }
}

av_cold H2OQuantizer *ff_h2o_quantizer_alloc(void)
{
    H2OQuantizer *q = av_mallocz(sizeof(*q));

    if (!q)
        return NULL;
    for (int value = 0; value < FF_ARRAY_ELEMS(q->levels); value++)
        q->levels[value] = h2o_narrow_colour(value);
    q->palette.size = AVPALETTE_COUNT;
    sort_by_green(&q->palette);
    memset(q->indices, 0xFF, sizeof(q->indices));
    return q;
}
