/*
 * H2O demuxer: finding the frames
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
 * Finds each frame's payloads and its end. A frame has no sync code, so after damage the next one
 * is recognised by sizes that agree with each other.
 */

#include "libavutil/common.h"
#include "libavutil/error.h"
#include "libavutil/intreadwrite.h"

#include "framing.h"
#include "h2o.h"

#define KNOWN_FLAGS 0xC7
/* In quiet audio, bytes that look like a frame smaller than this turn up by chance. */
#define MIN_CONVINCING_SIZE 24
/* Slack is the bytes of a frame after its last payload. */
#define MAX_CONVINCING_SLACK  4096
#define MAX_SLACK_AFTER_EMPTY 64
/* Fewer empty frames in a row than this are never taken for zeroed data. */
#define MIN_ZEROED_FRAMES 4
/* The frames that are examined to choose between the two size rules */
#define RULE_LOOKAHEAD 4
#define CONVINCING_SCORE (RULE_LOOKAHEAD * GRADE_LOOSE - 1)

/** How well the bytes at some place pass for a frame */
enum Grade {
    GRADE_BAD,
    GRADE_BARE,  ///< a size, with no payload to confirm it
    GRADE_LOOSE, ///< the payloads fit, with bytes to spare
    GRADE_EXACT, ///< the payloads fill the frame, or the movie ends here
};

enum Layout {
    LAYOUT_WHOLE,
    LAYOUT_CUT,
    LAYOUT_TOO_LARGE,
};

static enum Layout read_layout(H2OWindow *w, H2OFrame *f, int64_t pos, int trust_size_field)
{
    const uint8_t *field = ff_h2o_window_peek(w, pos, H2O_FRAME_HEADER_SIZE);
    int64_t limit;

    *f = (H2OFrame) { .pos = pos, .payloads_end = pos + H2O_FRAME_HEADER_SIZE, .flags = KNOWN_FLAGS };
    if (!field)
        return LAYOUT_CUT;
    f->size_field = AV_RL24(field);
    f->flags      = field[3] & KNOWN_FLAGS;
    limit = f->payloads_end + (trust_size_field ? f->size_field : H2O_MAX_FRAME_SIZE);

    for (int type = 0; type < H2O_NB_PAYLOADS; type++) {
        const int64_t data_pos = f->payloads_end + H2O_SIZE_FIELD;

        if (!(f->flags & h2o_payload_flag(type)))
            continue;
        if (data_pos > limit)
            return LAYOUT_TOO_LARGE;
        if (!(field = ff_h2o_window_peek(w, f->payloads_end, H2O_SIZE_FIELD)))
            return LAYOUT_CUT;
        if (AV_RL32(field) > limit - data_pos)
            return LAYOUT_TOO_LARGE;
        f->payloads[type].pos  = data_pos;
        f->payloads[type].size = AV_RL32(field);
        f->payloads_end        = data_pos + f->payloads[type].size;
    }
    return LAYOUT_WHOLE;
}

static int64_t declared_end(const H2OFrame *f, enum H2OSizeRule rule)
{
    return f->pos + f->size_field + (rule == H2O_SIZE_WIKI ? 0 : H2O_FRAME_HEADER_SIZE);
}

/* Whether the movie goes on up to pos. Only a pipe has to be read to find out. */
static int reaches(H2OWindow *w, int64_t pos)
{
    if (w->end != INT64_MAX && w->pb->seekable & AVIO_SEEKABLE_NORMAL)
        return pos <= w->end;
    return !!ff_h2o_window_peek(w, pos - 1, 1);
}

static enum Grade grade_frame(H2OWindow *w, H2OFrame *f, int64_t pos, enum H2OSizeRule rule)
{
    const enum Layout layout = read_layout(w, f, pos, 1);
    const int64_t slack = declared_end(f, rule) - f->payloads_end;

    if (layout == LAYOUT_CUT)
        return pos == w->end ? GRADE_EXACT : pos < w->end ? GRADE_BARE : GRADE_BAD;
    if (layout == LAYOUT_TOO_LARGE || slack < 0)
        return GRADE_BAD;
    if (!slack || (rule == H2O_SIZE_UNKNOWN && slack == H2O_FRAME_HEADER_SIZE))
        return GRADE_EXACT;
    return f->flags ? GRADE_LOOSE : GRADE_BARE;
}

static enum Grade grade_at(H2OWindow *w, int64_t pos, enum H2OSizeRule rule)
{
    H2OFrame f;

    return grade_frame(w, &f, pos, rule);
}

/* The sum of the grades of the frames that would follow this one under a rule. */
static int score_rule(H2OWindow *w, const H2OFrame *first, enum H2OSizeRule rule)
{
    H2OFrame f = *first;
    int score = 0;

    for (int left = RULE_LOOKAHEAD; left; left--) {
        const enum Grade grade = grade_frame(w, &f, declared_end(&f, rule), rule);

        if (grade == GRADE_BAD || f.pos == w->end)
            return score + left * grade;
        score += grade;
    }
    return score;
}

/* Decides what this frame's size field counts. Good evidence settles that for the whole movie. */
static enum H2OSizeRule choose_rule(H2OWindow *w, H2OFraming *framing, const H2OFrame *f)
{
    const int64_t wiki_slack = declared_end(f, H2O_SIZE_WIKI) - f->payloads_end;
    int game, wiki;

    if (framing->rule != H2O_SIZE_UNKNOWN)
        return framing->rule;
    if (wiki_slack < 0) {
        if (f->flags && declared_end(f, H2O_SIZE_GAME) == f->payloads_end)
            framing->rule = H2O_SIZE_GAME;
        return H2O_SIZE_GAME;
    }

    /* Four spare bytes look the same as a size that counts itself, so the next frames decide. */
    wiki = score_rule(w, f, H2O_SIZE_WIKI);
    game = score_rule(w, f, H2O_SIZE_GAME);
    if (game != wiki && FFMAX(game, wiki) >= CONVINCING_SCORE)
        return framing->rule = wiki > game ? H2O_SIZE_WIKI : H2O_SIZE_GAME;
    return !wiki_slack || wiki > game ? H2O_SIZE_WIKI : H2O_SIZE_GAME;
}

/* Whether a frame starts here, by evidence that chance is unlikely to give. */
static int is_convincing(H2OWindow *w, int64_t pos, enum H2OSizeRule rule)
{
    H2OFrame f;
    const enum Grade grade = grade_frame(w, &f, pos, rule);
    const int64_t end = declared_end(&f, rule);

    if (grade < GRADE_LOOSE || f.payloads_end - pos <= 2 * H2O_SIZE_FIELD)
        return 0;
    if (grade == GRADE_EXACT && f.payloads_end - pos >= MIN_CONVINCING_SIZE)
        return 1;
    return end - f.payloads_end <= MAX_CONVINCING_SLACK && grade_at(w, end, rule) >= GRADE_LOOSE;
}

/* Gives the frame up, and searches for the next one. */
static void lose_frame(H2OWindow *w, const H2OFraming *framing, H2OFrame *f, const char *damage)
{
    const int64_t end = declared_end(f, framing->rule);
    const uint8_t *header;
    int64_t pos = f->pos + 1;

    for (; (header = ff_h2o_window_peek(w, pos, H2O_FRAME_HEADER_SIZE)); pos++) {
        const int flags = header[3];

        if (pos == end && f->size_field && grade_at(w, pos, framing->rule) >= GRADE_LOOSE)
            break;
        if (flags && !(flags & ~KNOWN_FLAGS) && is_convincing(w, pos, framing->rule))
            break;
        ff_h2o_window_move(w, pos);
    }
    *f = (H2OFrame) { .pos = f->pos, .next = header ? pos : w->end, .damage = damage, .is_lost = 1 };
}

static void cut_frame(const H2OWindow *w, H2OFrame *f)
{
    for (int type = 0; type < H2O_NB_PAYLOADS; type++) {
        const int64_t pos = f->payloads[type].pos;

        if (!(f->flags & h2o_payload_flag(type)) || (pos && pos + f->payloads[type].size <= w->end))
            continue;
        f->payloads[type].size = pos ? w->end - pos : 0;
        f->picture_is_cut     |= type != H2O_AUDIO;
    }
    f->next   = w->end;
    f->damage = "the file ends inside it";
}

/* Very long rows of zeros are not followed to their end, as a pipe's would have to be kept in memory. */
static int only_zeros_follow(H2OWindow *w, H2OFraming *framing, int64_t pos)
{
    const uint8_t *byte;
    int64_t end = pos;

    if (framing->zeros_from || pos < framing->data_until)
        return !!framing->zeros_from;
    while ((byte = ff_h2o_window_peek(w, end, 1)) && !*byte && end - pos < H2O_MAX_FRAME_SIZE)
        end++;
    if (byte)
        framing->data_until = end + 1;
    else
        framing->zeros_from = pos;
    return !byte;
}

/* Zeros after the counted frames are padding. Without a count, only those too few for a frame are. */
static int is_padding(H2OWindow *w, H2OFraming *framing, int64_t pos, int64_t frames_left)
{
    if (frames_left == H2O_NO_COUNT ? !!ff_h2o_window_peek(w, pos, H2O_FRAME_HEADER_SIZE) : frames_left > 0)
        return 0;
    return only_zeros_follow(w, framing, pos);
}

/* Four zeros are also an empty frame. They are damage if there are too many, or no frame follows. */
static int is_zeroed(H2OWindow *w, H2OFraming *framing, int64_t pos, int64_t frames_left)
{
    const uint8_t *header;
    int64_t end = pos, count;
    enum Grade next;

    if (frames_left < 0 || pos < framing->trusted_until || only_zeros_follow(w, framing, pos))
        return 0;
    while (end - pos < H2O_MAX_FRAME_SIZE &&
           (header = ff_h2o_window_peek(w, end, H2O_FRAME_HEADER_SIZE)) && !AV_RN32(header))
        end += H2O_FRAME_HEADER_SIZE;
    framing->trusted_until = end;

    count = (end - pos) / H2O_FRAME_HEADER_SIZE;
    if (end - pos >= H2O_MAX_FRAME_SIZE)
        return count > frames_left;
    next = grade_at(w, end, framing->rule);
    if (count > frames_left)
        return next < GRADE_LOOSE;
    return next == GRADE_BAD && count >= MIN_ZEROED_FRAMES;
}

static enum Grade grade_next(H2OWindow *w, const H2OFrame *f, enum H2OSizeRule rule)
{
    return f->next > f->payloads_end && reaches(w, f->next) ? grade_at(w, f->next, rule) : GRADE_BAD;
}

/* If a payload's size was overwritten with zeros, its data looks like slack. */
static int has_zeroed_size(const H2OFrame *f)
{
    for (int type = H2O_NB_PAYLOADS - 1; type >= 0; type--)
        if (f->payloads[type].pos)
            return !f->payloads[type].size && f->next - f->payloads_end > MAX_SLACK_AFTER_EMPTY;
    return 0;
}

/* Whether the next frame, or the end of the movie, comes right after the payloads. */
static int ends_with_its_payloads(H2OWindow *w, const H2OFraming *framing, const H2OFrame *f,
                                  enum H2OSizeRule rule)
{
    if (is_convincing(w, f->payloads_end, framing->rule))
        return 1;
    if (!f->flags || grade_at(w, f->payloads_end, rule) != GRADE_EXACT)
        return 0;
    /* A small frame there could be slack, unless the size leaves no room for any. */
    return f->next <= f->payloads_end || f->payloads_end == w->end;
}

/* The payloads were found, but the frame's size does not end where they do. */
static void resolve_sizes(H2OWindow *w, const H2OFraming *framing, H2OFrame *f, enum H2OSizeRule rule)
{
    const int has_slack = f->next > f->payloads_end;

    if (ends_with_its_payloads(w, framing, f, rule) && grade_next(w, f, rule) < GRADE_LOOSE) {
        f->next   = f->payloads_end;
        f->damage = "its size disagrees with its payloads";
    } else if (!has_slack) {
        lose_frame(w, framing, f, f->flags ? "its payloads are larger than the frame" : "its header is invalid");
    } else if (!f->flags && grade_next(w, f, rule) == GRADE_BAD) {
        lose_frame(w, framing, f, "its header is invalid");
    } else if (!reaches(w, f->next)) {
        cut_frame(w, f);
    } else if (has_zeroed_size(f)) {
        f->damage = "its last payload has lost its size";
    }
}

static void examine_frame(H2OWindow *w, H2OFraming *framing, H2OFrame *f, int64_t frames_left)
{
    enum Layout layout = read_layout(w, f, f->pos, 1);
    const int oversized = layout == LAYOUT_TOO_LARGE;
    enum H2OSizeRule rule;

    if (oversized)
        layout = read_layout(w, f, f->pos, 0);
    if (layout != LAYOUT_WHOLE || !reaches(w, f->payloads_end)) {
        if (oversized)
            lose_frame(w, framing, f, "its payloads are larger than the frame");
        else
            cut_frame(w, f);
        return;
    }
    if (!f->size_field && !f->flags && is_zeroed(w, framing, f->pos, frames_left)) {
        lose_frame(w, framing, f, "it is overwritten with zeros");
        return;
    }

    rule    = choose_rule(w, framing, f);
    f->next = declared_end(f, rule);
    if (f->next != f->payloads_end)
        resolve_sizes(w, framing, f, rule);
}

int ff_h2o_find_frame(H2OWindow *w, H2OFraming *framing, H2OFrame *frame,
                      int64_t pos, int64_t frames_left)
{
    int ret = ff_h2o_window_move(w, pos);

    if (ret < 0)
        return ret;
    w->error = 0;
    if (!ff_h2o_window_peek(w, pos, 1) || is_padding(w, framing, pos, frames_left))
        return w->error ? w->error : AVERROR_EOF;

    frame->pos = pos;
    examine_frame(w, framing, frame, frames_left);
    return w->error;
}
