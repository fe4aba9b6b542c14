/*
 * H2O video: the state that frames act on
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

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "libavutil/imgutils.h"
#include "libavutil/mem.h"

#include "libavcodec/bytestream.h"

#include "canvas.h"
#include "state.h"

#define OPAQUE_BLACK      0xFF000000
#define MAX_SPARE_SYMBOLS 32

static av_printf_format(2, 3) void report_damage(H2OCanvas *c, const char *format, ...)
{
    char cause[128];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof(cause), format, arguments);
    va_end(arguments);

    if (c->frame_pos >= 0)
        av_log(c->logctx, AV_LOG_ERROR, "Damaged frame at byte %"PRId64": %s\n", c->frame_pos, cause);
    else
        av_log(c->logctx, AV_LOG_ERROR, "Damaged frame: %s\n", cause);
    c->frame_is_damaged = 1;
}

static H2OPlane centre_of(const H2OPlane *plane, int width, int height)
{
    const int left = (plane->width  - width)  / 2;
    const int top  = (plane->height - height) / 2;

    return (H2OPlane) { plane->data + top * plane->stride + left, plane->stride, width, height };
}

/* The old picture ends up centred in the new one. */
static int enlarge_picture(H2OCanvas *c, int width, int height)
{
    H2OPlane larger = { av_calloc(width, height), width, width, height };

    if (!larger.data)
        return AVERROR(ENOMEM);
    if (c->picture.data) {
        const H2OPlane old = centre_of(&larger, c->picture.width, c->picture.height);

        av_image_copy_plane(old.data, old.stride, c->picture.data, c->picture.stride,
                            old.width, old.height);
        av_free(c->picture.data);
    }
    c->picture = c->view = larger;
    c->changed = 1;
    return 0;
}

static void clear_outside_view(H2OCanvas *c)
{
    uint8_t *gap = c->picture.data;

    for (int y = 0; y < c->view.height; y++) {
        uint8_t *row = c->view.data + y * c->view.stride;

        memset(gap, 0, row - gap);
        gap = row + c->view.width;
    }
    memset(gap, 0, c->picture.data + c->picture.height * c->picture.stride - gap);
    c->changed = 1;
}

static int make_room(H2OCanvas *c, int width, int height)
{
    int ret;

    width  = FFMAX(c->picture.width,  width);
    height = FFMAX(c->picture.height, height);
    if (width == c->picture.width && height == c->picture.height)
        return 0;
    ret = av_image_check_size2(width, height, c->max_pixels, AV_PIX_FMT_PAL8, 0, c->logctx);
    return ret < 0 ? ret : enlarge_picture(c, width, height);
}

static int apply_view(H2OCanvas *c, const H2OPayload *payload)
{
    int width, height, ret;

    if (payload->size < 8) {
        report_damage(c, "the view size is cut short");
        return 0;
    }
    /* As in the header, only the low 16 bits count. */
    width  = AV_RL16(payload->data);
    height = AV_RL16(payload->data + 4);
    if (!h2o_valid_size(width, height)) {
        report_damage(c, "a view of %dx%d is outside 1x1 to %dx%d",
                      width, height, H2O_MAX_DIMENSION, H2O_MAX_DIMENSION);
        return 0;
    }

    if ((ret = make_room(c, width, height)) < 0)
        return ret;
    c->view = centre_of(&c->picture, width, height);
    clear_outside_view(c);
    return 0;
}

static const char *apply_palette(H2OCanvas *c, const H2OPayload *payload)
{
    static const char cut_short[] = "the palette is cut short";
    GetByteContext gb;
    int index = 0;

    if (payload->size < 2)
        return cut_short;
    bytestream2_init(&gb, payload->data, payload->size);

    for (int regions = bytestream2_get_le16u(&gb); regions; regions--) {
        int count;

        if (bytestream2_get_bytes_left(&gb) < 2)
            return cut_short;
        index += bytestream2_get_byteu(&gb);
        count  = bytestream2_get_byteu(&gb);
        count  = count ? count : AVPALETTE_COUNT;
        if (index + count > AVPALETTE_COUNT)
            return "a palette region passes the last entry";
        if (bytestream2_get_bytes_left(&gb) < 3 * count)
            return cut_short;

        for (; count; count--, index++) {
            uint32_t colour = OPAQUE_BLACK;

            for (int shift = 16; shift >= 0; shift -= 8)
                colour |= h2o_widen_colour(bytestream2_get_byteu(&gb) & 0x3F) << shift;
            c->changed |= c->palette[index] != colour;
            c->palette[index] = colour;
        }
    }
    return NULL;
}

static int ends_exactly(const H2OWalk *walk, const H2OSymbols *symbols)
{
    return !walk->damage && !walk->was_cut && walk->symbols > symbols->before_last;
}

static int uses_every_set_bit(const H2OWalk *walk, const H2OSymbols *symbols)
{
    return walk->symbols > symbols->before_zeros;
}

static void detect_dialect(H2OCanvas *c)
{
    const H2OWalk game = ff_h2o_scan_blocks(&c->view, &c->symbols, H2O_DIALECT_GAME);
    H2OWalk wiki;
    int game_fits, wiki_fits;

    if (!game.long_runs)
        return;
    wiki      = ff_h2o_scan_blocks(&c->view, &c->symbols, H2O_DIALECT_WIKI);
    game_fits = ends_exactly(&game, &c->symbols);
    wiki_fits = ends_exactly(&wiki, &c->symbols);
    /* Both tables may end in the last word. Padding is zeros, so prefer the one that uses every set bit. */
    if (wiki_fits && uses_every_set_bit(&wiki, &c->symbols) && !uses_every_set_bit(&game, &c->symbols))
        game_fits = 0;

    if (game_fits != wiki_fits) {
        /* A last run that the game's table would cut gives the same picture, and proves nothing. */
        const int same_picture = wiki_fits && game.long_runs == 1 && game.symbols == wiki.symbols;

        c->dialect            = wiki_fits ? H2O_DIALECT_WIKI : H2O_DIALECT_GAME;
        c->dialect_is_settled = !same_picture;
        av_log(c->logctx, AV_LOG_VERBOSE, "The runs fit the %s dialect\n", wiki_fits ? "wiki" : "game");
    } else if (wiki.damage && !game.damage) {
        c->dialect = H2O_DIALECT_GAME;
    }
}

static int apply_blocks(H2OCanvas *c, const H2OPayload *payload)
{
    const int total = (c->view.width / H2O_BLOCK_SIZE) * (c->view.height / H2O_BLOCK_SIZE);
    const int max_symbols = FFMIN(total * H2O_MAX_BLOCK_SYMBOLS, payload->size * 8);
    H2OWalk walk;

    if (!max_symbols)
        return 0;
    if (!c->codes.nb_values) {
        report_damage(c, "there is video data but no code definitions");
        return 0;
    }
    av_fast_malloc(&c->symbols.values, &c->symbols_allocated, max_symbols * sizeof(*c->symbols.values));
    if (!c->symbols.values)
        return AVERROR(ENOMEM);

    ff_h2o_unpack(&c->symbols, max_symbols, &c->codes, payload->data, payload->size);
    if (!c->dialect_is_settled)
        detect_dialect(c);
    walk = ff_h2o_paint_blocks(&c->view, &c->symbols, c->dialect);

    c->changed |= walk.paints;
    if (walk.damage)
        report_damage(c, "%s at block %d of %d", walk.damage, walk.blocks, total);
    else if (c->symbols.before_last - walk.symbols > MAX_SPARE_SYMBOLS)
        av_log(c->logctx, AV_LOG_WARNING, "Video data goes on after the last block. "
               "The frame may be damaged, or of the other dialect\n");
    return 0;
}

static int restore_dialect_and_size(H2OCanvas *c, const H2OPayload *state)
{
    const uint8_t *data = state->data;

    if (state->size < H2O_STATE_MARGIN ||
        !h2o_valid_size(AV_RL16(data + H2O_STATE_WIDTH), AV_RL16(data + H2O_STATE_HEIGHT))) {
        report_damage(c, "the state after a seek is invalid");
        return 0;
    }
    if (c->forced_dialect == H2O_DIALECT_AUTO) {
        c->dialect            = data[H2O_STATE_DIALECT] == H2O_DIALECT_WIKI ? H2O_DIALECT_WIKI : H2O_DIALECT_GAME;
        c->dialect_is_settled = !!data[H2O_STATE_IS_SETTLED];
    }
    return make_room(c, AV_RL16(data + H2O_STATE_WIDTH), AV_RL16(data + H2O_STATE_HEIGHT));
}

static void restore_margin(H2OCanvas *c, const H2OPayload *state)
{
    GetByteContext gb;

    bytestream2_init(&gb, state->data, state->size);
    bytestream2_skip(&gb, H2O_STATE_MARGIN);
    for (int y = 0; y < c->view.height; y++) {
        const int x = h2o_margin_start(&c->view, y);

        bytestream2_get_buffer(&gb, c->view.data + y * c->view.stride + x, c->view.width - x);
    }
    c->changed = 1;
}

int ff_h2o_canvas_apply(H2OCanvas *c, const H2OPacket *packet, int64_t pos)
{
    const H2OPayload *payloads = packet->payloads, *codes = &payloads[H2O_CODES];
    const char *damage;
    int ret;

    c->frame_pos        = pos;
    c->frame_is_damaged = 0;
    if (packet->is_start)
        ff_h2o_canvas_reset(c);
    if (!c->picture.data && (ret = enlarge_picture(c, c->initial_width, c->initial_height)) < 0)
        return ret;

    /* Codes and palette go first, so that they hold for later frames even if the view is refused. */
    if (codes->data && (damage = ff_h2o_read_codes(&c->codes, codes->data, codes->size)))
        report_damage(c, "%s", damage);
    if (payloads[H2O_PALETTE].data && (damage = apply_palette(c, &payloads[H2O_PALETTE])))
        report_damage(c, "%s", damage);

    if (packet->state.data && (ret = restore_dialect_and_size(c, &packet->state)) < 0)
        return ret;
    if (payloads[H2O_VIEW].data && (ret = apply_view(c, &payloads[H2O_VIEW])) < 0)
        return ret;
    if (packet->state.data)
        restore_margin(c, &packet->state);
    return apply_blocks(c, &payloads[H2O_BLOCKS]);
}

void ff_h2o_canvas_reset(H2OCanvas *c)
{
    av_free(c->picture.data);
    c->picture = c->view = (H2OPlane) { 0 };
    for (int i = 0; i < AVPALETTE_COUNT; i++)
        c->palette[i] = OPAQUE_BLACK;
    c->codes.nb_values    = 0;
    c->dialect_is_settled = c->forced_dialect != H2O_DIALECT_AUTO;
    c->dialect            = c->dialect_is_settled ? c->forced_dialect : H2O_DIALECT_GAME;
}

av_cold int ff_h2o_canvas_init(H2OCanvas *c)
{
    if (!h2o_valid_size(c->initial_width, c->initial_height)) {
        av_log(c->logctx, AV_LOG_ERROR, "A picture of %dx%d is outside 1x1 to %dx%d\n",
               c->initial_width, c->initial_height, H2O_MAX_DIMENSION, H2O_MAX_DIMENSION);
        return AVERROR_INVALIDDATA;
    }
    ff_h2o_canvas_reset(c);
    return 0;
}

av_cold void ff_h2o_canvas_free(H2OCanvas *c)
{
    av_freep(&c->picture.data);
    av_freep(&c->symbols.values);
}
