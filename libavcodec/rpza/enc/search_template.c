/*
 * RPZA encoder: the choice of opcodes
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
 * A beam search along each row. At each block, it extends a few open runs of fills and of palettes, refitting
 * their colours to all the pixels so far, and starts a new run of each kind after the cheapest path. The
 * cheapest of those runs, a skip and a raw block is noted. A second pass follows the notes back and paints.
 *
 * A price is weighted error plus lambda times bytes. Prices are relative to the cheapest path so far, which
 * keeps them small and their rounding independent of the row's length.
 */

#include "libavcodec/rpza/bitstream.h"
#include "fit_template.c"
#include "search.h"

/* On photographs, one more of any of these gains under 0.05 dB at the same size. */
#define NB_OPEN_FILLS    2
#define NB_OPEN_PALETTES 1
#define NB_SEEDS         2
#define NB_REFITS        1

/* These differ from BC1's, because the decoder's rounding moves the middle entries toward the dark end. */
static const ColorSeed palette_seeds[NB_SEEDS] = {
    { .wide = { .low = 0.0f,  .high = 0.2f }, .narrow = { .low = -0.1f,  .high = -0.4f  } },
    { .wide = { .low = 0.05f, .high = 0.0f }, .narrow = { .low = -0.05f, .high = -0.95f } },
};

/* The bytes of each opcode, without indices. */
#define SKIP_SIZE    1
#define FILL_SIZE    (1 + RPZA_COLOR_SIZE)
#define PALETTE_SIZE (1 + 2 * RPZA_COLOR_SIZE)

#define LOAD(vector, array, row)  memcpy(&(vector), &(array)[row], sizeof(vector))
#define STORE(array, row, vector) memcpy(&(array)[row], &(vector), sizeof(vector))
#define NB_WORDS(object)          ((int)(sizeof(object) / sizeof(Lanes)))

/** What open runs of both kinds have in common. */
typedef struct OpenRun {
    FloatLanes start; ///< the price of the path before the run, and of the run's bytes
    FloatLanes price; ///< that, and the run's error
    Lanes length;
    Lanes raw_cost;   ///< the cost of the run's pixels as raw blocks
} OpenRun;

typedef struct OpenFill {
    OpenRun run;
    Lanes sum[3];
} OpenFill;

typedef struct OpenPalette {
    OpenRun run;
    Palette palette;
    Tally tally;
} OpenPalette;

/** The last run of a path. */
typedef struct Choice {
    FloatLanes price;
    Lanes type, length, colors;
} Choice;

typedef struct Search {
    const RPZASearchParams *params;
    Block block;
    Lanes raw_cost;
    Choice best;

    FloatLanes skip_price; ///< of the cheapest path that ends in a skip
    /* The last of each array is the run that starts at this block. */
    OpenFill fills[NB_OPEN_FILLS + 1];
    OpenPalette palettes[NB_OPEN_PALETTES + 1];
} Search;

LANES_INLINE void consider(Choice *best, FloatLanes price, enum RPZARunType type, Lanes length, Lanes colors)
{
    const Lanes is_cheaper = price < best->price;

    best->price  = float_min(price, best->price);
    best->type   = pick(is_cheaper, splat(type), best->type);
    best->length = pick(is_cheaper, length, best->length);
    best->colors = pick(is_cheaper, colors, best->colors);
}

/** Store a word for each lane: that of if_set where the mask is set, and that of if_clear elsewhere. */
LANES_INLINE void merge_words(void *dst, Lanes mask, const void *if_set, const void *if_clear, int nb_words)
{
    UNROLLED
    for (int i = 0; i < nb_words; i++) {
        Lanes set, clear;

        memcpy(&set,   (const char *)if_set   + i * sizeof(Lanes), sizeof(Lanes));
        memcpy(&clear, (const char *)if_clear + i * sizeof(Lanes), sizeof(Lanes));
        set = pick(mask, set, clear);
        memcpy((char *)dst + i * sizeof(Lanes), &set, sizeof(Lanes));
    }
}

LANES_INLINE void add_block(OpenRun *run, const Search *s, int bytes)
{
    run->start    += float_splat(s->params->lambda * (float)bytes);
    run->length   += 1;
    run->raw_cost += s->raw_cost;
}

LANES_INLINE FloatLanes price_of(const OpenRun *run, Lanes cost, float weight)
{
    return run->start + to_float(cost - run->raw_cost) * float_splat(weight / COST_UNIT);
}

LANES_INLINE void try_fills(Search *s)
{
    s->fills[NB_OPEN_FILLS] = (OpenFill){ .run.start = float_splat(s->params->lambda * FILL_SIZE) };

    for (OpenFill *fill = s->fills; fill <= s->fills + NB_OPEN_FILLS; fill++) {
        Lanes codes[3], color;

        add_block(&fill->run, s, 0);
        UNROLLED
        for (int c = 0; c < 3; c++)
            fill->sum[c] += s->block.sum[c];
        fill->run.price = price_of(&fill->run, fit_fill(codes, fill->run.length * (2 * NB_PAIRS), fill->sum),
                                   s->params->fill_weight);
        color = pack_rgb555(codes);
        consider(&s->best, fill->run.price, RPZA_RUN_FILL, fill->run.length, color << 16 | color);
    }
}

/* The next two are not inlined, as they are large and have several callers. */
LANES_FUNC av_noinline void find_indices(Pairs indices[NB_PAIRS], const Block *block, const Palette *palette)
{
    assign_indices(indices, block, palette);
}

LANES_FUNC av_noinline void extend_palette(OpenPalette *open, const Search *s, const Pairs indices[NB_PAIRS])
{
    add_block(&open->run, s, RPZA_INDICES_SIZE);
    tally_block(&open->tally, &s->block, indices);
    open->run.price = price_of(&open->run, fit_palette(&open->palette, &open->tally), s->params->palette_weight);
}

/** Start a run with the block's own palette, which is seeded from its principal axis as in BC1. */
LANES_INLINE void start_palette(OpenPalette *best, Search *s)
{
    const OpenPalette empty = { .run.start = float_splat(s->params->lambda * PALETTE_SIZE) };
    Pairs indices[NB_PAIRS], factors[3];
    IndexMap seed_maps[NB_SEEDS];
    OpenPalette trial;

    find_means(&s->block.fine, COLOR_RGB4);
    find_axis_factors(factors, &s->block.fine, 1, COLOR_RGB4);
    project_block(&s->block.fine, factors, COLOR_RGB4);
    for (int i = 0; i < NB_SEEDS; i++)
        init_seed_map(&seed_maps[i], &s->block.fine.proj, &palette_seeds[i], COLOR_RGB4);
    for (int pass = 0; pass < NB_SEEDS + NB_REFITS; pass++) {
        if (pass < NB_SEEDS)
            seed_indices(indices, &s->block.fine.proj, &seed_maps[pass], COLOR_RGB4);
        else
            find_indices(indices, &s->block, &best->palette);
        trial = empty;
        extend_palette(&trial, s, indices);
        if (pass)
            merge_words(best, trial.run.price < best->run.price, &trial, best, NB_WORDS(trial));
        else
            *best = trial;
    }
}

LANES_INLINE void try_palettes(Search *s)
{
    OpenPalette *fresh = &s->palettes[NB_OPEN_PALETTES];
    Pairs indices[NB_PAIRS];

    for (OpenPalette *open = s->palettes; open < fresh; open++) {
        find_indices(indices, &s->block, &open->palette);
        extend_palette(open, s, indices);
        consider(&s->best, open->run.price, RPZA_RUN_INDEXED, open->run.length, pack_palette(&open->palette));
    }
    start_palette(fresh, s);
    /* The short form saves the opcode's byte. */
    consider(&s->best, fresh->run.price - float_splat(s->params->has_short_form ? s->params->lambda : 0),
             RPZA_RUN_INDEXED, splat(1),
             pack_palette(&fresh->palette) | (s->params->has_short_form ? RPZA_SHORT_FORM : 0));
}

/**
 * Drop the dearest of nb_open + 1 runs, so that the first nb_open remain, and rebase their prices.
 *
 * @param runs     OpenFill or OpenPalette, of nb_words each
 * @param must_end the lanes in which no run may go on
 */
LANES_INLINE void prune_runs(void *runs, int nb_words, int nb_open, Lanes must_end, FloatLanes base)
{
#define RUN(i) ((OpenRun *)((char *)runs + sizeof(Lanes) * nb_words * (i)))
    FloatLanes highest = float_splat(-HUGE_ERROR);
    Lanes dearest      = { 0 };

    UNROLLED
    for (int i = 0; i <= nb_open; i++) {
        const FloatLanes price = float_pick(RUN(i)->length == RPZA_MAX_RUN, float_splat(HUGE_ERROR), RUN(i)->price);

        dearest = pick(price > highest, splat(i), dearest);
        highest = float_max(price, highest);
    }
    UNROLLED
    for (int i = 0; i < nb_open; i++) {
        /* A run that ends is replaced too, so that its sums cannot grow until they overflow. */
        const Lanes is_replaced = (dearest == i) | (RUN(i)->length == RPZA_MAX_RUN) | must_end;

        merge_words(RUN(i), is_replaced, RUN(nb_open), RUN(i), nb_words);
        RUN(i)->start = float_pick(must_end, float_splat(HUGE_ERROR), RUN(i)->start - base);
    }
#undef RUN
}

LANES_INLINE void close_all_runs(Search *s)
{
    for (int i = 0; i < NB_OPEN_FILLS; i++)
        s->fills[i] = (OpenFill){ .run.start = float_splat(HUGE_ERROR) };
    for (int i = 0; i < NB_OPEN_PALETTES; i++)
        s->palettes[i] = (OpenPalette){ .run.start = float_splat(HUGE_ERROR) };
}

/** Find the cheapest paths that end at this block, where it is not locked to its previous pixels. */
LANES_INLINE void search_block(Search *s, Lanes shown_error, Lanes is_locked)
{
    const RPZASearchParams *params = s->params;
    FloatLanes skip_price          = float_splat(HUGE_ERROR);
    Lanes raw_error;

    measure_raw(&s->raw_cost, &raw_error, &s->block);
    if (params->may_skip)
        skip_price = float_min(s->skip_price, float_splat(params->lambda * SKIP_SIZE)) +
                     to_float(shown_error - raw_error) * float_splat(params->skip_weight / (1 << 2 * COARSE_BITS));

    s->best = (Choice){ float_pick(is_locked, float_splat(-HUGE_ERROR), skip_price), splat(RPZA_RUN_SKIP), splat(1) };
    try_fills(s);
    try_palettes(s);
    consider(&s->best, float_splat(params->lambda * params->raw_price), RPZA_RUN_RAW, splat(1), splat(0));

    s->best.price = float_mask(~is_locked, s->best.price);
    s->skip_price = float_mask(~is_locked, skip_price - s->best.price);
    prune_runs(s->fills,    NB_WORDS(*s->fills),    NB_OPEN_FILLS,    is_locked, s->best.price);
    prune_runs(s->palettes, NB_WORDS(*s->palettes), NB_OPEN_PALETTES, is_locked, s->best.price);
}

/** Note the paths through NB_LANES rows, and fill the next picture as if every block were kept. */
LANES_INLINE void find_paths(const RPZABand *band, const RPZASearchParams *params, int row)
{
    Search s = { .params = params, .skip_price = float_splat(HUGE_ERROR) };
    Lanes is_outside;

    for (int lane = 0; lane < NB_LANES; lane++)
        is_outside[lane] = -(row + lane >= band->nb_rows);
    close_all_runs(&s);

    for (int x = 0; x < band->nb_columns; x++) {
        const RPZAColumn *previous = &band->previous[x];
        Pairs shown[NB_PAIRS];
        Lanes error, old_error, level, is_locked;

        load_block(&s.block, &band->source[x], row);
        UNROLLED
        for (int i = 0; i < NB_PAIRS; i++)
            LOAD(shown[i], previous->pixels[i], row);
        LOAD(old_error, previous->error, row);
        LOAD(level,     previous->level, row);
        error     = measure_pixels(&s.block, shown);
        is_locked = is_outside |
                    ((error == old_error) & (level >= params->min_kept_level) & (level <= params->max_kept_level));
        level     = pick(is_locked, level, splat(params->level));
        STORE(band->next[x].error, row, error);
        STORE(band->next[x].level, row, level);

        if (any_lane(~is_locked)) {
            search_block(&s, error, is_locked);
        } else {
            s.best       = (Choice){ .type = splat(RPZA_RUN_SKIP), .length = splat(1) };
            s.skip_price = float_splat(0);
            close_all_runs(&s);
        }
        STORE(band->path[x].type,   row, s.best.type);
        STORE(band->path[x].length, row, s.best.length);
        STORE(band->path[x].colors, row, s.best.colors);
    }
}

LANES_INLINE void paint_column(const RPZABand *band, int x, int row, const Choice *run)
{
    const RPZAColumn *previous = &band->previous[x];
    RPZAColumn *next           = &band->next[x];
    const Lanes is_kept        = run->type == RPZA_RUN_SKIP, is_raw = run->type == RPZA_RUN_RAW;
    Pairs pixels[NB_PAIRS]     = { 0 };
    Lanes index_bits           = { 0 };

    if (any_lane(~is_kept)) {
        Pairs indices[NB_PAIRS];
        Palette palette;
        Block block;
        Lanes error;

        load_block(&block, &band->source[x], row);
        unpack_palette(&palette, run->colors);
        find_indices(indices, &block, &palette);
        paint_indices(pixels, &palette, indices);
        index_bits = pack_index_bits(indices);

        for (int i = 0; i < NB_PAIRS && any_lane(is_raw); i++) {
            Pairs raw = { 0 };

            UNROLLED
            for (int c = 0; c < 3; c++)
                raw |= nearest_codes(block.fine.samples[c][i]) << channel_shift(c);
            pixels[i] = (Pairs)pick(is_raw, (Lanes)raw, (Lanes)pixels[i]);
        }
        error = measure_pixels(&block, pixels);
        merge_words(&next->error[row], is_kept, &next->error[row], &error, 1);
    }

    UNROLLED
    for (int i = 0; i < NB_PAIRS; i++)
        merge_words(next->pixels[i][row], is_kept, previous->pixels[i][row], &pixels[i], 1);
    merge_words(&next->type[row],    is_kept, &previous->type[row],    &run->type,   1);
    merge_words(&next->colors[row],  is_kept, &previous->colors[row],  &run->colors, 1);
    merge_words(&next->indices[row], is_kept, &previous->indices[row], &index_bits,  1);
    STORE(next->is_kept, row, is_kept);
}

/** Follow the cheapest paths back from the end of NB_LANES rows. */
LANES_INLINE void paint_paths(const RPZABand *band, int row)
{
    Choice run = { 0 };

    for (int x = band->nb_columns - 1; x >= 0; x--) {
        const Lanes continues = run.length > 0;
        Choice noted;

        LOAD(noted.type,   band->path[x].type,   row);
        LOAD(noted.length, band->path[x].length, row);
        LOAD(noted.colors, band->path[x].colors, row);
        run.type   = pick(continues, run.type,   noted.type);
        run.colors = pick(continues, run.colors, noted.colors);
        run.length = pick(continues, run.length, noted.length) - 1;
        paint_column(band, x, row, &run);
    }
}

LANES_FUNC void search_band(const RPZABand *band, const RPZASearchParams *params)
{
    for (int row = 0; row < band->nb_rows; row += NB_LANES) {
        find_paths(band, params, row);
        paint_paths(band, row);
    }
    leave_lanes();
}
