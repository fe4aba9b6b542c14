/*
 * OggUVS: from granule positions to the times and order of fields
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
#include "libavutil/mathematics.h"

#include "clock.h"

#define MAX_SECONDS (1LL << 32)
#define MAX_TICKS   (1LL << 60)

int64_t ff_ogg_uvs_ticks(const UVSHeader *h, int64_t nb_fields)
{
    return av_rescale_q(nb_fields, av_inv_q(h->field_rate), ff_uvs_time_base(h));
}

static int64_t fields_in(const UVSHeader *h, int64_t ticks)
{
    return av_rescale_q(ticks, ff_uvs_time_base(h), av_inv_q(h->field_rate));
}

int64_t ff_ogg_uvs_max_granule(const UVSHeader *h)
{
    AVRational time_base = ff_uvs_time_base(h);

    return FFMIN(MAX_SECONDS * time_base.den / time_base.num, MAX_TICKS);
}

static int64_t page_end_time(const OggUVSClock *clock, const UVSHeader *h, const OggPageHeader *page)
{
    int64_t limit = ff_ogg_uvs_max_granule(h);
    int64_t duration;

    if (page->granule >= 0 && page->granule <= limit)
        return page->granule;
    duration = h->field_rate.num ? ff_ogg_uvs_ticks(h, clock->nb_fields) : clock->end - clock->start;
    return FFMIN(clock->end + duration, limit);
}

static void count_at_fixed_rate(OggUVSClock *clock, const UVSHeader *h, int64_t end)
{
    int64_t by_time = fields_in(h, end);

    if (!clock->started && !clock->lost)
        clock->origin = by_time - clock->nb_fields;
    by_time -= clock->origin;
    // A granule position that jumps ahead means that fields are missing. One that lags is ignored.
    clock->count = clock->lost ? by_time : FFMAX(by_time, clock->count + clock->nb_fields);
}

/** At a variable rate, only page numbers tell how many fields went by unseen. */
static int64_t fields_in_pages(const OggUVSClock *clock, const UVSHeader *h, int32_t nb_pages)
{
    int pages_per_field = FFMAX(h->field_size, h->min_field_size[0]) / OGG_MAX_BODY + 1;

    if (clock->sampled_pages)
        return av_rescale(nb_pages, clock->sampled_fields, clock->sampled_pages);
    return av_rescale(nb_pages, clock->nb_fields, pages_per_field);
}

static void count_at_variable_rate(OggUVSClock *clock, const UVSHeader *h,
                                   const OggPageHeader *page, int64_t end)
{
    int32_t nb_pages = page->sequence - clock->sequence;

    clock->start = FFMIN(clock->end, end);
    if (clock->lost) {
        int64_t passed = fields_in_pages(clock, h, nb_pages);

        if (nb_pages > 0)
            passed = FFMAX(passed, clock->nb_fields);
        if (passed)
            clock->start = end - av_rescale(FFABS(end - clock->end), clock->nb_fields,
                                            FFMAX(FFABS(passed), clock->nb_fields));
        clock->count += passed;
        return;
    }
    clock->count          += clock->nb_fields;
    clock->sampled_fields += clock->nb_fields;
    clock->sampled_pages  += FFMAX(nb_pages, 1);
    clock->irregular      |= clock->nb_fields > 1 || page->segments[page->nb_segments - 1] == OGG_FULL_SEGMENT;
}

void ff_ogg_uvs_clock_advance(OggUVSClock *clock, const UVSHeader *h,
                              const OggPageHeader *page, int nb_fields)
{
    int64_t end;

    clock->nb_fields = nb_fields;
    if (!nb_fields)
        return;

    end = page_end_time(clock, h, page);
    if (h->field_rate.num)
        count_at_fixed_rate(clock, h, end);
    else
        count_at_variable_rate(clock, h, page, end);
    clock->end      = end;
    clock->sequence = page->sequence;
    clock->started  = 1;
    clock->lost     = 0;
}

/** Whether the page ends where a whole number of fields does, but for rounding to ticks. */
static int end_is_rounded(const OggUVSClock *clock, const UVSHeader *h, int64_t number)
{
    int fields_last_whole_ticks = !((int64_t)h->timebase * h->field_rate.den % h->field_rate.num);

    return !fields_last_whole_ticks && FFABS(ff_ogg_uvs_ticks(h, number) - clock->end) <= 1;
}

/** The time that lies some fields before the end of the current page. */
static int64_t time_before_end(const OggUVSClock *clock, const UVSHeader *h, int nb_fields)
{
    int64_t number;

    if (!h->field_rate.num)
        return clock->end - av_rescale(clock->end - clock->start, nb_fields, clock->nb_fields);

    // Where a field is not a whole number of ticks, round once rather than twice.
    number = fields_in(h, clock->end);
    if (nb_fields && end_is_rounded(clock, h, number))
        return ff_ogg_uvs_ticks(h, number - nb_fields);
    return clock->end - ff_ogg_uvs_ticks(h, nb_fields);
}

OggUVSField ff_ogg_uvs_clock_field(const OggUVSClock *clock, const UVSHeader *h, int index)
{
    int remaining = clock->nb_fields - index;

    return (OggUVSField){
        .start  = time_before_end(clock, h, remaining),
        .end    = time_before_end(clock, h, remaining - 1),
        .number = clock->count - remaining,
    };
}
