/*
 * Bare RPZA demuxer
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
 * Frames back to back: after an image description, or in the data fork of a
 * movie that has lost its index.
 */

#include <inttypes.h>
#include <string.h>

#include "libavutil/bprint.h"
#include "libavutil/imgutils.h"
#include "libavutil/internal.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"
#include "libavutil/opt.h"

#include "libavcodec/rpza/bitstream.h"

#include "libavformat/avformat.h"
#include "libavformat/avio_internal.h"
#include "libavformat/demux.h"
#include "libavformat/internal.h"
#include "libavformat/still/description.h"
#include "scan.h"

#define RPZA_TAG MKTAG('r', 'p', 'z', 'a')

#define MAX_DESCRIPTION_SIZE (64 << 10)
#define SURVEYED_FRAMES      64
#define MAX_SUGGESTIONS      6

typedef struct RPZADemuxContext {
    const AVClass *class;
    int width, height;
    AVRational framerate;

    RPZAScanner scanner;
    int is_indexed;         ///< the whole file has been scanned
    int64_t next_frame;
    uint8_t *is_damaged;    ///< for each entry of the index
    unsigned is_damaged_size;
} RPZADemuxContext;

static int is_description(const uint8_t *buf, int size)
{
    return size >= DESCRIPTION_FIXED_SIZE && AV_RL32(buf + DESCRIPTION_TAG) == RPZA_TAG &&
           AV_RB32(buf) >= DESCRIPTION_FIXED_SIZE && AV_RB32(buf) <= MAX_DESCRIPTION_SIZE;
}

static int rpza_probe(const AVProbeData *p)
{
    if (is_description(p->buf, p->buf_size))
        return AVPROBE_SCORE_MAX - 1;
    /* Enough for the user to be asked for the size, while any format with a header wins. */
    if (ff_rpza_starts_with_frame(p->buf, p->buf_size) || av_match_ext(p->filename, "rpza"))
        return AVPROBE_SCORE_RETRY + 1;
    return 0;
}

static int read_description(AVFormatContext *s)
{
    RPZADemuxContext *c = s->priv_data;
    uint8_t head[DESCRIPTION_FIXED_SIZE];
    int size = ffio_ensure_seekback(s->pb, sizeof(head));
    int64_t pos;

    if (size < 0 || (size = avio_read(s->pb, head, sizeof(head))) < 0)
        return size == AVERROR_EOF ? 0 : size;
    if (!is_description(head, size)) {
        pos = avio_skip(s->pb, -size);
        return FFMIN(pos, 0);
    }
    if (!c->width) {
        c->width  = AV_RB16(head + DESCRIPTION_WIDTH);
        c->height = AV_RB16(head + DESCRIPTION_HEIGHT);
    }
    avio_skip(s->pb, AV_RB32(head) - size);
    return 0;
}

/** A count is confirmed by another frame, or by being the first frame's, which has no picture before it to keep. */
static int trust_in_blocks(const RPZAFrame *frames, int count, int index)
{
    int is_confirmed = !index;

    for (int i = 0; i < count; i++)
        is_confirmed |= i != index && frames[i].blocks == frames[index].blocks;
    return 2 * frames[index].is_certain + is_confirmed;
}

/** @return the largest of the most trusted counts of blocks in the first frames, or 0 */
static int64_t survey_blocks(AVFormatContext *s)
{
    RPZAScanner scanner = { .logctx = s, .pb = s->pb };
    RPZAFrame frames[SURVEYED_FRAMES];
    int count = 0, best_trust = 0, ret = 0;
    int64_t best = 0;

    while (count < SURVEYED_FRAMES && (ret = ff_rpza_scan(&scanner, &frames[count])) >= 0)
        count += !frames[count].is_damaged && frames[count].blocks;
    ff_rpza_scanner_free(&scanner);
    if (ret < 0 && ret != AVERROR_EOF)
        return ret;

    for (int i = 0; i < count; i++) {
        const int trust = trust_in_blocks(frames, count, i);

        if (trust > best_trust || trust == best_trust && frames[i].blocks > best) {
            best_trust = trust;
            best       = frames[i].blocks;
        }
    }
    return best;
}

/** @return 1 for a picture of 4:3, and more the further it is from that */
static double oddness(int64_t columns, int64_t rows)
{
    const double ratio = 3.0 * columns / (4.0 * rows);

    return FFMAX(ratio, 1 / ratio);
}

static void list_sizes(AVBPrint *text, int64_t blocks)
{
    int64_t columns[MAX_SUGGESTIONS + 1];
    int count = 0;

    for (int64_t side = 1; side * side <= blocks; side++) {
        for (int turned = 0; turned <= (side * side < blocks) && !(blocks % side); turned++) {
            const int64_t width = turned ? side : blocks / side;
            int i = count;

            for (; i && oddness(width, blocks / width) < oddness(columns[i - 1], blocks / columns[i - 1]); i--)
                columns[i] = columns[i - 1];
            columns[i] = width;
            count      = FFMIN(count + 1, MAX_SUGGESTIONS);
        }
    }
    for (int i = 0; i < count; i++)
        av_bprintf(text, "%s%"PRId64"x%"PRId64, i ? ", " : "",
                   columns[i] * RPZA_BLOCK_SIDE, blocks / columns[i] * RPZA_BLOCK_SIDE);
}

static void suggest_sizes(AVFormatContext *s, int level, int64_t blocks)
{
    AVBPrint sizes;

    av_bprint_init(&sizes, 0, AV_BPRINT_SIZE_AUTOMATIC);
    list_sizes(&sizes, blocks);
    av_log(s, level, "The frames have %"PRId64" blocks of 4x4 pixels. Likely values for -video_size are %s; "
           "each side may be up to 3 less.\n", blocks, sizes.str);
}

static int ask_for_size(AVFormatContext *s)
{
    const int64_t blocks = survey_blocks(s);

    if (blocks < 0)
        return blocks;
    if (!blocks) {
        av_log(s, AV_LOG_ERROR, "The input holds no RPZA frame\n");
        return AVERROR_INVALIDDATA;
    }
    av_log(s, AV_LOG_ERROR, "Bare RPZA frames do not record their size. If they are an old Macintosh movie's, its moov "
           "atom has it, in a resource fork that would lie beside the file as ._NAME, .AppleDouble/NAME or NAME.rsrc.\n");
    suggest_sizes(s, AV_LOG_ERROR, blocks);
    av_log(s, AV_LOG_ERROR, "Open the file with \"-f rpza -video_size WxH\".\n");
    return AVERROR(EINVAL);
}

/** With a wrong size, frames are missed or drawn askew. */
static int question_size(AVFormatContext *s, int64_t start)
{
    const RPZADemuxContext *c = s->priv_data;
    int64_t blocks = avio_seek(s->pb, start, SEEK_SET);

    if (blocks >= 0)
        blocks = survey_blocks(s);
    if (blocks > 0 && blocks != c->scanner.nb_blocks) {
        av_log(s, AV_LOG_WARNING, "No frame covers a picture of %dx%d.\n", c->width, c->height);
        suggest_sizes(s, AV_LOG_WARNING, blocks);
    }
    return FFMIN(blocks, 0);
}

static int add_frame(RPZADemuxContext *c, AVStream *st, const RPZAFrame *frame)
{
    const int flags  = frame->is_key || !st->nb_frames ? AVINDEX_KEYFRAME : 0;
    uint8_t *damaged = av_fast_realloc(c->is_damaged, &c->is_damaged_size, st->nb_frames + 1);

    if (!damaged)
        return AVERROR(ENOMEM);
    c->is_damaged = damaged;
    if (av_add_index_entry(st, frame->pos, st->nb_frames, frame->size, 0, flags) < 0)
        return AVERROR(ENOMEM);
    damaged[st->nb_frames++] = frame->is_damaged;
    return 0;
}

static int index_frames(AVFormatContext *s, AVStream *st)
{
    RPZADemuxContext *c = s->priv_data;
    const int64_t start = avio_tell(s->pb);
    int has_full_frame  = 0, ret;
    int64_t end;
    RPZAFrame frame;

    while ((ret = ff_rpza_scan(&c->scanner, &frame)) >= 0 && (ret = add_frame(c, st, &frame)) >= 0)
        has_full_frame |= frame.blocks == c->scanner.nb_blocks && !frame.is_damaged;
    end = avio_tell(s->pb);
    ff_rpza_scanner_free(&c->scanner);
    if (ret != AVERROR_EOF || !has_full_frame && (ret = question_size(s, start)) < 0)
        return ret;
    if (!st->nb_frames) {
        av_log(s, AV_LOG_ERROR, "The input holds no RPZA frame of %dx%d\n", c->width, c->height);
        return AVERROR_INVALIDDATA;
    }
    if (!has_full_frame && (ret = ff_still_check_size(s, st->codecpar, end - start - c->scanner.foreign_bytes)) < 0)
        return ret;

    if (c->scanner.foreign_bytes)
        av_log(s, AV_LOG_INFO, "Found %"PRId64" frames, and skipped %"PRId64" other bytes\n",
               st->nb_frames, c->scanner.foreign_bytes);
    st->duration  = st->nb_frames;
    c->is_indexed = 1;
    return 0;
}

static int rpza_read_header(AVFormatContext *s)
{
    RPZADemuxContext *c = s->priv_data;
    AVStream *st;
    int ret = read_description(s);

    if (ret < 0)
        return ret;
    if (!c->width || !c->height)
        return ask_for_size(s);
    if ((ret = av_image_check_size(c->width, c->height, 0, s)) < 0)
        return ret;
    if (!(st = avformat_new_stream(s, NULL)))
        return AVERROR(ENOMEM);

    st->codecpar->codec_type            = AVMEDIA_TYPE_VIDEO;
    st->codecpar->codec_id              = AV_CODEC_ID_RPZA;
    st->codecpar->width                 = c->width;
    st->codecpar->height                = c->height;
    st->codecpar->bits_per_coded_sample = 16;
    st->avg_frame_rate = st->r_frame_rate = c->framerate;
    st->start_time     = 0;
    avpriv_set_pts_info(st, 64, c->framerate.den, c->framerate.num);

    c->scanner = (RPZAScanner){ .logctx = s, .pb = s->pb,
                                .nb_blocks = (int64_t)rpza_blocks(c->width) * rpza_blocks(c->height) };
    return s->pb->seekable & AVIO_SEEKABLE_NORMAL ? index_frames(s, st) : 0;
}

static int read_indexed_frame(AVFormatContext *s, AVPacket *pkt)
{
    const RPZADemuxContext *c = s->priv_data;
    const AVIndexEntry *entry = avformat_index_get_entry(s->streams[0], c->next_frame);
    int64_t ret;

    if (!entry)
        return AVERROR_EOF;
    if ((ret = avio_seek(s->pb, entry->pos, SEEK_SET)) < 0 ||
        (ret = av_get_packet(s->pb, pkt, entry->size)) < 0)
        return ret;
    if (entry->flags & AVINDEX_KEYFRAME)
        pkt->flags |= AV_PKT_FLAG_KEY;
    if (c->is_damaged[c->next_frame])
        pkt->flags |= AV_PKT_FLAG_CORRUPT;
    return 0;
}

static int scan_for_frame(AVFormatContext *s, AVPacket *pkt)
{
    RPZADemuxContext *c = s->priv_data;
    RPZAFrame frame;
    int ret = ff_rpza_scan(&c->scanner, &frame);

    if (ret == AVERROR_EOF && !c->next_frame)
        av_log(s, AV_LOG_ERROR, "The input holds no RPZA frame of %dx%d\n", c->width, c->height);
    if (ret >= 0 && !c->next_frame)
        ret = ff_still_check_size(s, s->streams[0]->codecpar, frame.size);
    if (ret < 0 || (ret = av_new_packet(pkt, frame.size)) < 0)
        return ret;
    memcpy(pkt->data, frame.data, frame.size);
    pkt->pos = frame.pos;
    if (frame.is_key || !c->next_frame)
        pkt->flags |= AV_PKT_FLAG_KEY;
    if (frame.is_damaged)
        pkt->flags |= AV_PKT_FLAG_CORRUPT;
    return 0;
}

static int rpza_read_packet(AVFormatContext *s, AVPacket *pkt)
{
    RPZADemuxContext *c = s->priv_data;
    const int ret = c->is_indexed ? read_indexed_frame(s, pkt) : scan_for_frame(s, pkt);

    if (ret < 0)
        return ret;
    if (pkt->flags & AV_PKT_FLAG_CORRUPT)
        av_log(s, AV_LOG_WARNING, "The frame at byte %"PRId64" is damaged or cut short\n", pkt->pos);
    pkt->pts      = pkt->dts = c->next_frame++;
    pkt->duration = 1;
    return 0;
}

static int rpza_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags)
{
    RPZADemuxContext *c = s->priv_data;
    int index;

    if (!c->is_indexed)
        return AVERROR(ESPIPE);
    if ((index = av_index_search_timestamp(s->streams[0], FFMAX(timestamp, 0), flags)) < 0)
        return AVERROR_EOF;
    c->next_frame = index;
    return 0;
}

static int rpza_read_close(AVFormatContext *s)
{
    RPZADemuxContext *c = s->priv_data;

    ff_rpza_scanner_free(&c->scanner);
    av_freep(&c->is_damaged);
    return 0;
}

#define OFFSET(x) offsetof(RPZADemuxContext, x)
#define FLAGS     AV_OPT_FLAG_DECODING_PARAM
static const AVOption rpza_options[] = {
    { "video_size", "size of the pictures, where no image description gives it", OFFSET(width),
      AV_OPT_TYPE_IMAGE_SIZE, { .str = NULL }, 0, 0, FLAGS },
    { "framerate", "frames per second", OFFSET(framerate),
      AV_OPT_TYPE_VIDEO_RATE, { .str = "25" }, 0, INT_MAX, FLAGS },
    { NULL },
};

static const AVClass rpza_demuxer_class = {
    .class_name = "RPZA demuxer",
    .item_name  = av_default_item_name,
    .option     = rpza_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFInputFormat ff_rpza_demuxer = {
    .p.name         = "rpza",
    .p.long_name    = NULL_IF_CONFIG_SMALL("bare Apple Video (RPZA)"),
    .p.extensions   = "rpza",
    .p.flags        = AVFMT_NO_BYTE_SEEK | AVFMT_NOBINSEARCH | AVFMT_NOGENSEARCH,
    .p.priv_class   = &rpza_demuxer_class,
    .raw_codec_id   = AV_CODEC_ID_RPZA,
    .priv_data_size = sizeof(RPZADemuxContext),
    .flags_internal = FF_INFMT_FLAG_INIT_CLEANUP,
    .read_probe     = rpza_probe,
    .read_header    = rpza_read_header,
    .read_packet    = rpza_read_packet,
    .read_seek      = rpza_read_seek,
    .read_close     = rpza_read_close,
};
