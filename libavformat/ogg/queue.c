/*
 * Writing Ogg packets in order of time, in bounded memory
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

#include <string.h>

#include "libavutil/mathematics.h"
#include "libavutil/mem.h"

#include "libavformat/oggdec.h"

#include "page.h"
#include "queue.h"

/* Packets wait for a stream that has paused or ended until they exceed both of these limits. */
#define MAX_WAITING_BYTES   (32 << 20)
#define MAX_WAITING_PACKETS 8 // of the largest size

typedef struct Node {
    OggQueuePacket packet;
    struct Node *next;
} Node;

typedef struct Stream {
    Node *oldest, *newest;
    int empty_packet_ends;
    int overtaken;         ///< the other streams no longer wait for the one packet that it has queued
    int64_t granule;       ///< of the last packet written

    OggPageHeader page;    ///< being filled
    int body_size;
    OggPageHeader written; ///< the previous page; its body stays in body[] until the next is filled
    int written_size;
    uint8_t body[OGG_MAX_BODY];
} Stream;

struct OggQueue {
    AVFormatContext *s;
    Stream *streams;
    int64_t bytes;
    int largest_packet;
};

OggQueue *ff_ogg_queue_alloc(AVFormatContext *s)
{
    OggQueue *queue = av_mallocz(sizeof(*queue));

    if (!queue)
        return NULL;
    queue->s       = s;
    queue->streams = av_calloc(s->nb_streams, sizeof(*queue->streams));
    if (!queue->streams)
        av_freep(&queue);
    return queue;
}

static void remove_oldest(OggQueue *queue, Stream *stream)
{
    Node *node = stream->oldest;

    stream->oldest = node->next;
    if (!stream->oldest)
        stream->newest = NULL;
    queue->bytes -= node->packet.size;
    av_buffer_unref(&node->packet.buf);
    av_free(node);
}

void ff_ogg_queue_free(OggQueue **queue)
{
    if (!*queue)
        return;
    for (unsigned i = 0; i < (*queue)->s->nb_streams; i++)
        while ((*queue)->streams[i].oldest)
            remove_oldest(*queue, &(*queue)->streams[i]);
    av_freep(&(*queue)->streams);
    av_freep(queue);
}

void ff_ogg_queue_start_stream(OggQueue *queue, int stream_index, uint32_t serial,
                               uint32_t sequence, int empty_packet_ends)
{
    Stream *stream = &queue->streams[stream_index];

    stream->page = (OggPageHeader){ .serial = serial, .sequence = sequence, .granule = -1 };
    stream->empty_packet_ends = empty_packet_ends;
}

static void write_page(AVIOContext *pb, Stream *stream, int flags)
{
    OggPageHeader *page = &stream->page;
    int is_continued = page->nb_segments && page->segments[page->nb_segments - 1] == OGG_FULL_SEGMENT;

    page->flags |= flags;
    page->pos    = avio_tell(pb);
    ff_ogg_write_page(pb, page, stream->body, stream->body_size);
    stream->written      = *page;
    stream->written_size = stream->body_size;

    stream->body_size = page->nb_segments = 0;
    page->flags       = is_continued ? OGG_FLAG_CONT : 0;
    page->granule     = -1;
    page->sequence++;
}

/** Spread a packet over pages, leaving the last of them unwritten. */
static void lace_packet(AVIOContext *pb, Stream *stream, const uint8_t *data, int size, int64_t granule)
{
    OggPageHeader *page = &stream->page;

    for (int left = size / OGG_FULL_SEGMENT + 1; left > 0;) {
        int count, bytes;

        if (page->nb_segments == OGG_MAX_SEGMENTS)
            write_page(pb, stream, 0);
        count = FFMIN(left, OGG_MAX_SEGMENTS - page->nb_segments);
        bytes = FFMIN(size, count * OGG_FULL_SEGMENT);

        memset(page->segments + page->nb_segments, OGG_FULL_SEGMENT, count);
        memcpy(stream->body + stream->body_size, data, bytes);
        page->nb_segments += count;
        page->segments[page->nb_segments - 1] = bytes - (count - 1) * OGG_FULL_SEGMENT;
        stream->body_size += bytes;
        data += bytes;
        size -= bytes;
        left -= count;
    }
    page->granule = stream->granule = granule;
}

static void write_oldest(OggQueue *queue, Stream *stream, int end_of_file)
{
    const OggQueuePacket *packet = &stream->oldest->packet;
    AVIOContext *pb = queue->s->pb;
    // A page with a granule position of 0 would be taken for a header, so such a packet shares the next one's.
    int is_priming = packet->granule <= 0;

    lace_packet(pb, stream, packet->data, packet->size, packet->granule);
    if (end_of_file && stream->oldest == stream->newest)
        write_page(pb, stream, OGG_FLAG_EOS);
    else if (!is_priming)
        write_page(pb, stream, 0);
    avio_write_marker(pb, AV_NOPTS_VALUE, AVIO_DATA_MARKER_FLUSH_POINT);
    remove_oldest(queue, stream);
}

static int ends_before(const OggQueuePacket *a, const OggQueuePacket *b)
{
    return av_compare_ts(a->end, a->time_base, b->end, b->time_base) < 0;
}

/** @return the stream with the earliest packet, or NULL if none has any */
static Stream *earliest_stream(const OggQueue *queue)
{
    Stream *best = NULL;

    for (unsigned i = 0; i < queue->s->nb_streams; i++) {
        Stream *stream = &queue->streams[i];

        if (stream->oldest && !stream->overtaken &&
            (!best || ends_before(&stream->oldest->packet, &best->oldest->packet)))
            best = stream;
    }
    return best;
}

static int is_full(const OggQueue *queue)
{
    return queue->bytes > FFMAX(MAX_WAITING_BYTES, (int64_t)MAX_WAITING_PACKETS * queue->largest_packet);
}

static void write_due_packets(OggQueue *queue)
{
    int seekable = queue->s->pb->seekable & AVIO_SEEKABLE_NORMAL;
    Stream *stream;

    while ((stream = earliest_stream(queue))) {
        int may_be_last = stream->oldest == stream->newest;

        if (may_be_last && !is_full(queue))
            break;
        if (may_be_last && !seekable && !stream->empty_packet_ends)
            stream->overtaken = 1;
        else
            write_oldest(queue, stream, 0);
    }
}

int ff_ogg_queue_put(OggQueue *queue, int stream_index, const OggQueuePacket *packet)
{
    Stream *stream = &queue->streams[stream_index];
    Node *node = av_mallocz(sizeof(*node));

    if (!node)
        return AVERROR(ENOMEM);
    node->packet     = *packet;
    node->packet.buf = av_buffer_ref(packet->buf);
    if (!node->packet.buf) {
        av_free(node);
        return AVERROR(ENOMEM);
    }
    *(stream->newest ? &stream->newest->next : &stream->oldest) = node;
    stream->newest    = node;
    stream->overtaken = 0;
    queue->bytes     += packet->size;
    queue->largest_packet = FFMAX(queue->largest_packet, packet->size);

    write_due_packets(queue);
    return queue->s->pb->error;
}

void ff_ogg_queue_retime(OggQueue *queue, int stream_index, int64_t granule)
{
    Node *node = queue->streams[stream_index].newest;

    if (node)
        node->packet.granule = node->packet.end = granule;
}

/** End a stream whose last packet went out before it was known to be the last. */
static int end_stream(AVIOContext *pb, Stream *stream)
{
    if (pb->seekable & AVIO_SEEKABLE_NORMAL && stream->written.nb_segments && !stream->page.nb_segments) {
        int64_t end = avio_tell(pb);
        int64_t ret = avio_seek(pb, stream->written.pos, SEEK_SET);

        if (ret < 0)
            return ret;
        stream->written.flags |= OGG_FLAG_EOS;
        ff_ogg_write_page(pb, &stream->written, stream->body, stream->written_size);
        ret = avio_seek(pb, end, SEEK_SET);
        return FFMIN(ret, 0);
    }
    if (stream->empty_packet_ends)
        lace_packet(pb, stream, "", 0, stream->granule);
    write_page(pb, stream, OGG_FLAG_EOS);
    return 0;
}

int ff_ogg_queue_flush(OggQueue *queue, int end_of_file)
{
    AVIOContext *pb = queue->s->pb;
    Stream *stream;
    int ret;

    for (unsigned i = 0; i < queue->s->nb_streams; i++)
        queue->streams[i].overtaken = 0;
    while ((stream = earliest_stream(queue)))
        write_oldest(queue, stream, end_of_file);

    for (unsigned i = 0; end_of_file && i < queue->s->nb_streams; i++)
        if (!(queue->streams[i].written.flags & OGG_FLAG_EOS) && (ret = end_stream(pb, &queue->streams[i])) < 0)
            return ret;
    return pb->error;
}
