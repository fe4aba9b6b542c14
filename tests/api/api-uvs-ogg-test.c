/*
 * OggUVS streams paged as other writers might: reading, seeking and damage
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

#include "libavutil/crc.h"

#include "uvs_test.h"

#define NB_STREAMS  240
#define MAX_FIELDS  96
#define MAX_PAGES   8192
#define PAGE_HEADER 27
#define FULL_PAGE   (255 * 255)
#define YUY2        0x32595559

enum { CONTINUED = 1, FIRST = 2, LAST = 4 };
enum Timing { COUNT_FIELDS, WHOLE_TICKS, ROUNDED_TICKS, VARIABLE, NB_TIMINGS };

typedef struct Stream {
    MainHeader main;
    enum Timing timing;
    int per_frame, nb_frames;
    int segments_per_page;
    int packs_fields;      ///< a page goes on after the end of a field
    int has_tags;
    int64_t times[MAX_FIELDS + 1];
    int first_page[MAX_FIELDS], last_page[MAX_FIELDS];

    Bytes file;
    int page_starts[MAX_PAGES + 1];
    int nb_pages;

    /* The page being filled */
    uint8_t segments[255];
    int nb_segments, flags;
    int64_t granule;
    Bytes body;
} Stream;

static void make_page_header(uint8_t *page, int flags, int64_t granule, uint32_t sequence, int nb_segments, int size)
{
    memcpy(page, "OggS", 5);
    page[5] = flags;
    AV_WL64(page +  6, granule);
    AV_WL32(page + 14, 7);
    AV_WL32(page + 18, sequence);
    AV_WL32(page + 22, 0);
    page[26] = nb_segments;
    AV_WB32(page + 22, av_crc(av_crc_get_table(AV_CRC_32_IEEE), 0, page, size));
}

static void end_page(Stream *t, int flags)
{
    const uint8_t header[PAGE_HEADER] = { 0 };
    int start = t->file.size;

    CHECK(t->nb_pages < MAX_PAGES);
    append(&t->file, header, PAGE_HEADER);
    append(&t->file, t->segments, t->nb_segments);
    append(&t->file, t->body.data, t->body.size);
    make_page_header(t->file.data + start, t->flags | flags, t->granule, t->nb_pages,
                     t->nb_segments, t->file.size - start);
    t->page_starts[++t->nb_pages] = t->file.size;
    t->flags       = t->segments[t->nb_segments - 1] == 255 ? CONTINUED : 0;
    t->nb_segments = t->body.size = 0;
    t->granule     = -1;
}

/** Lace a packet, and empty it. */
static void put_packet(Stream *t, Bytes *packet, int64_t granule)
{
    for (int pos = 0; pos <= packet->size; pos += 255) {
        if (t->nb_segments == t->segments_per_page)
            end_page(t, 0);
        t->segments[t->nb_segments++] = append(&t->body, packet->data + pos, FFMIN(packet->size - pos, 255));
    }
    t->granule   = granule;
    packet->size = 0;
}

static uint8_t field_byte(int field, int i)
{
    return field + i * 7 + (i >> 8);
}

static void put_headers(Stream *t, Bytes *packet)
{
    append_main_header(packet, &t->main);
    put_packet(t, packet, 0);
    end_page(t, FIRST);
    append(packet, "not a comment", between(0, 13));
    put_packet(t, packet, 0);
    for (int i = 0; i < t->main.nb_extra; i++) {
        append32(packet, 0x4000 + i);
        put_packet(t, packet, 0);
    }
}

static void put_fields(Stream *t, Bytes *packet)
{
    static uint8_t image[1 << 16];

    for (int field = 0; field < t->nb_frames * t->per_frame; field++) {
        if (!t->packs_fields || t->nb_segments == t->segments_per_page || (!field && between(0, 1)))
            end_page(t, 0);
        if (t->has_tags)
            append(packet, field % t->per_frame ? "FLD1" : "FLD0", 4);
        for (int i = 0; i < t->main.field_size; i++)
            image[i] = field_byte(field, i);
        append(packet, image, t->main.field_size);
        t->first_page[field] = t->nb_pages;
        put_packet(t, packet, t->times[field + 1]);
        t->last_page[field] = t->nb_pages;
    }
    if (between(0, 1))
        put_packet(t, packet, t->granule);
    end_page(t, LAST);
}

static void choose_times(Stream *t)
{
    int first = t->timing == VARIABLE ? 0 : between(0, 5);

    t->main.rate     = t->timing == VARIABLE ? av_make_q(0, 0) : av_make_q(30000, 1001);
    t->main.timebase = t->timing == COUNT_FIELDS ? 0 : t->timing == WHOLE_TICKS ? 90000 : 1000;
    for (int i = 0; i <= MAX_FIELDS; i++) {
        if (t->timing == VARIABLE) // where fields share a page, their own times are not stored
            t->times[i] = i ? t->times[i - 1] + (t->packs_fields ? 40 : between(1, 90)) : 0;
        else
            t->times[i] = t->main.timebase ? av_rescale(first + i, t->main.timebase * 1001, 30000) : first + i;
    }
}

static Stream *random_stream(void)
{
    Stream *t = av_mallocz(sizeof(*t));
    int large = current_seed % 20 == 0;
    Bytes packet = { 0 };

    CHECK(t);
    t->timing       = between(0, NB_TIMINGS - 1);
    t->per_frame    = between(1, 2);
    t->nb_frames    = between(large ? 20 : 3, MAX_FIELDS / t->per_frame / (1 + large));
    t->packs_fields = between(0, 1);
    t->segments_per_page = large || between(0, 1) ? 255 : between(2, 40);
    t->main = (MainHeader){ t->timing || between(0, 1), .interlaced = t->per_frame == 2, .layout_id = YUY2 };
    t->main.width      = large ? 256 : 2 * between(1, 51);
    t->main.height     = t->per_frame * (large ? 128 : between(1, 40));
    t->main.field_size = 2 * t->main.width * t->main.height / t->per_frame;
    t->main.nb_extra   = between(0, 2);
    t->has_tags        = t->main.late && between(0, 1);
    choose_times(t);

    put_headers(t, &packet);
    put_fields(t, &packet);
    av_free(packet.data);
    av_freep(&t->body.data);
    return t;
}

/** @return the number of the frame, whose fields are checked */
static int identify(const Stream *t, const AVPacket *pkt)
{
    int top = pkt->data[0];

    CHECK(pkt->size == t->main.field_size * t->per_frame && top % t->per_frame == 0);
    for (int i = 0; i < pkt->size; i += 13)
        CHECK(pkt->data[i] == field_byte(top + i / t->main.field_size, i % t->main.field_size));
    return top / t->per_frame;
}

static int64_t frame_time(const Stream *t, int frame)
{
    return t->times[frame * t->per_frame];
}

static void expect_frame(const Stream *t, AVFormatContext *s, AVPacket *pkt, int frame)
{
    CHECK(av_read_frame(s, pkt) >= 0 && pkt->flags == AV_PKT_FLAG_KEY);
    CHECK(identify(t, pkt) == frame);
    CHECK(pkt->pts == frame_time(t, frame) && pkt->pts + pkt->duration == frame_time(t, frame + 1));
    av_packet_unref(pkt);
}

static void test_reading(Stream *t, AVPacket *pkt, int seekable)
{
    AVFormatContext *s = open_bytes(&t->file, seekable);

    CHECK(s);
    CHECK(!seekable || s->streams[0]->duration == frame_time(t, t->nb_frames) - t->times[0]);
    for (int frame = 0; frame < t->nb_frames; frame++)
        expect_frame(t, s, pkt, frame);
    CHECK(av_read_frame(s, pkt) == AVERROR_EOF);
    close_source(s);
}

static void test_seeking(Stream *t, AVPacket *pkt)
{
    AVFormatContext *s = open_bytes(&t->file, 1);

    for (int i = 0; i < 12; i++) {
        int64_t time = between(0, 1) ? frame_time(t, between(0, t->nb_frames))
                                     : between(-2, frame_time(t, t->nb_frames) + 2);
        int backward = between(0, 1), frame = 0;

        while (frame < t->nb_frames - 1 && (backward ? frame_time(t, frame + 1) <= time : frame_time(t, frame) < time))
            frame++;
        CHECK(av_seek_frame(s, 0, time, backward ? AVSEEK_FLAG_BACKWARD : 0) >= 0);
        expect_frame(t, s, pkt, frame);
        if (frame + 1 < t->nb_frames)
            expect_frame(t, s, pkt, frame + 1);
        else
            CHECK(av_read_frame(s, pkt) == AVERROR_EOF);
    }

    if (t->timing != VARIABLE) {
        CHECK(av_seek_frame(s, 0, between(0, t->page_starts[t->first_page[(t->nb_frames - 1) * t->per_frame]]),
                            AVSEEK_FLAG_BYTE) >= 0);
        CHECK(av_read_frame(s, pkt) >= 0 && pkt->size && pkt->pts == frame_time(t, identify(t, pkt)));
        av_packet_unref(pkt);
    }
    close_source(s);
}

/** Every frame that has no part in pages first to last must come, in order and at its time. */
static void expect_survivors(const Stream *t, Bytes *file, int first, int last, AVPacket *pkt)
{
    AVFormatContext *s = open_bytes(file, between(0, 1));
    int reports = 0;

    CHECK(s);
    for (int frame = 0; frame <= t->nb_frames; frame++) {
        int top = frame * t->per_frame, ret;

        if (frame < t->nb_frames && first <= last &&
            t->first_page[top] <= last && t->last_page[top + t->per_frame - 1] >= first)
            continue;
        ret      = av_read_frame(s, pkt);
        reports += ret >= 0 && pkt->flags & AV_PKT_FLAG_CORRUPT;
        // Only damage that no frame follows gets a packet of its own.
        if (frame == t->nb_frames && ret >= 0) {
            CHECK(pkt->size == 1 && pkt->flags & AV_PKT_FLAG_CORRUPT && pkt->flags & AV_PKT_FLAG_DISCARD);
            av_packet_unref(pkt);
            ret = av_read_frame(s, pkt);
        }
        CHECK(frame < t->nb_frames ? ret >= 0 && identify(t, pkt) == frame : ret == AVERROR_EOF);
        CHECK(ret < 0 || t->timing == VARIABLE || pkt->pts == frame_time(t, frame));
        av_packet_unref(pkt);
    }
    CHECK(reports);
    close_source(s);
}

static void test_damage(const Stream *t, AVPacket *pkt)
{
    int page  = between(FFMIN(t->last_page[0] + 1, t->nb_pages - 1), t->nb_pages - 1);
    int start = t->page_starts[page], end = t->page_starts[page + 1];
    int pos   = between(start, between(0, 1) ? start + PAGE_HEADER : end - 1);
    // Lost pages of an unknown number of fields, at unknown times, leave nothing to tell top from bottom.
    int can_resume = t->timing != VARIABLE || t->per_frame == 1 || !t->packs_fields;
    Bytes file = { 0 };

    if (page <= t->last_page[0])
        return;

    append(&file, t->file.data, pos);
    expect_survivors(t, &file, page, MAX_PAGES, pkt);

    file.size = start;
    for (int i = between(1, 1200); i > 0; i--)
        append(&file, i % 50 ? "junk OggS" : "OggS\0junk", between(1, 9));
    append(&file, t->file.data + start, t->file.size - start);
    expect_survivors(t, &file, 1, 0, pkt);

    if (can_resume) {
        file.size = 0;
        append(&file, t->file.data, t->file.size);
        file.data[pos] ^= between(1, 255);
        expect_survivors(t, &file, page, page, pkt);

        file.size = start;
        append(&file, t->file.data + end, t->file.size - end);
        expect_survivors(t, &file, page, page, pkt);
    }
    av_free(file.data);
}

static void test_chaining(const Stream *t, AVPacket *pkt)
{
    Bytes file = { 0 };
    AVFormatContext *s;

    append(&file, t->file.data, t->file.size);
    append(&file, t->file.data, t->file.size);
    s = open_bytes(&file, between(0, 1));
    CHECK(s);
    for (int i = 0; i < 2 * t->nb_frames; i++) {
        CHECK(av_read_frame(s, pkt) >= 0 && pkt->size && identify(t, pkt) == i % t->nb_frames);
        CHECK(pkt->pts == frame_time(t, i % t->nb_frames) + i / t->nb_frames * frame_time(t, t->nb_frames));
        av_packet_unref(pkt);
    }
    CHECK(av_read_frame(s, pkt) == AVERROR_EOF);
    close_source(s);
    av_free(file.data);
}

/*
 * A file of 13 GB that is made as it is read. Every field starts in the last
 * segment of the page before its own, so that no page ends with a packet.
 */
#define ENDLESS_PAGES     200000
#define ENDLESS_PAGE_SIZE (PAGE_HEADER + 255 + FULL_PAGE - 1)

typedef struct Endless {
    Bytes headers;
    int64_t pos, made;
    uint8_t page[ENDLESS_PAGE_SIZE];
} Endless;

static int64_t seek_endless(void *opaque, int64_t offset, int whence)
{
    Endless *e = opaque;

    return whence == AVSEEK_SIZE ? e->headers.size + (int64_t)ENDLESS_PAGES * ENDLESS_PAGE_SIZE : (e->pos = offset);
}

static int read_endless(void *opaque, uint8_t *data, int size)
{
    Endless *e = opaque;
    int64_t index = (e->pos - e->headers.size) / ENDLESS_PAGE_SIZE;
    int offset    = (e->pos - e->headers.size) % ENDLESS_PAGE_SIZE;

    if (e->pos < e->headers.size) {
        e->headers.pos = e->pos;
        size = read_bytes(&e->headers, data, size);
    } else if (index < ENDLESS_PAGES) {
        if (index != e->made) {
            memset(e->page + PAGE_HEADER, 255, 255);
            e->page[PAGE_HEADER + 253] = 254;
            AV_WB32(e->page + PAGE_HEADER + 255, index);
            AV_WB32(e->page + ENDLESS_PAGE_SIZE - 255, index + 1);
            make_page_header(e->page, index ? CONTINUED : 0, index + 1, index + 2, 255, ENDLESS_PAGE_SIZE);
            e->made = index;
        }
        size = FFMIN(size, ENDLESS_PAGE_SIZE - offset);
        memcpy(data, e->page + offset, size);
    } else {
        return AVERROR_EOF;
    }
    e->pos += size;
    return size;
}

static void test_long_file(AVPacket *pkt)
{
    static Stream t = { { 1, 2, 2, { 50, 1 }, .field_size = FULL_PAGE - 1, .interlaced = 1, .layout_id = YUY2 },
                        .segments_per_page = 255 };
    static Endless endless = { .made = -1 };
    static const int targets[] = { 190001, 70000, 0 };
    Bytes packet = { 0 };
    AVFormatContext *s;

    put_headers(&t, &packet);
    end_page(&t, 0);
    endless.headers = t.file;
    av_max_alloc(1 << 20);
    s = open_source(&endless, read_endless, seek_endless);
    CHECK(s && s->streams[0]->duration == ENDLESS_PAGES);

    for (int i = 0; i < FF_ARRAY_ELEMS(targets); i++) {
        CHECK(av_seek_frame(s, 0, targets[i], AVSEEK_FLAG_BACKWARD) >= 0);
        for (int field = targets[i] & ~1; field < targets[i] + 50; field += 2) {
            CHECK(av_read_frame(s, pkt) >= 0 && pkt->size && pkt->pts == field && AV_RB32(pkt->data) == field);
            CHECK(pkt->pos > UINT32_MAX || !targets[i]);
            av_packet_unref(pkt);
        }
    }
    close_source(s);
    av_free(packet.data);
    av_free(t.body.data);
    av_free(t.file.data);
}

int main(void)
{
    AVPacket *pkt = av_packet_alloc();

    CHECK(pkt);
    av_log_set_level(AV_LOG_QUIET);
    for (int seed = 0; seed < NB_STREAMS; seed++) {
        Stream *t;

        use_seed(seed);
        t = random_stream();
        test_reading(t, pkt, between(0, 1));
        test_seeking(t, pkt);
        test_damage(t, pkt);
        test_chaining(t, pkt);
        av_free(t->file.data);
        av_free(t);
    }
    test_long_file(pkt);
    av_packet_free(&pkt);
    return 0;
}
