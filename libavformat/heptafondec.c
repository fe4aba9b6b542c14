/*
 * Heptafon demuxer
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
#include <string.h>

#include "libavutil/channel_layout.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/opt.h"

#include "libavcodec/heptafon/sector.h"

#include "avformat.h"
#include "avio_internal.h"
#include "demux.h"
#include "internal.h"

#define DATA_SIZE   (HEPTAFON_SECTOR_SIZE - HEPTAFON_DATA_OFFSET)
#define PARAMS_SIZE (HEPTAFON_DATA_OFFSET - HEPTAFON_PARAMS_OFFSET)

/* Codes of real audio are close to noise, and use far more byte values than this. */
#define MIN_BYTE_VALUES 16
/* Sectors that make the probe sure, without and with application data in them. */
#define SURE_PLAIN_SECTORS  4
#define SURE_TAGGED_SECTORS 8
/* By this many, a format without a magic number has had its chance to be recognised. */
#define EXTENSION_SECTORS   16

/* A stream copy can only cut between packets, so by default one lasts no longer than this. */
#define SHORT_PACKET_MS      75
#define LARGE_PACKET_SECTORS 256

typedef struct HeptafonDemuxContext {
    const AVClass *class;
    int sample_rate;
    int packet_sectors;
    int large_packets;
} HeptafonDemuxContext;

static int packet_size(const HeptafonDemuxContext *c)
{
    int sectors = av_clip(av_rescale_rnd(c->sample_rate, SHORT_PACKET_MS,
                                         INT64_C(1000) * HEPTAFON_SECTOR_SAMPLES, AV_ROUND_DOWN), 1, LARGE_PACKET_SECTORS);

    if (c->large_packets)
        sectors = LARGE_PACKET_SECTORS;
    return (c->packet_sectors ? c->packet_sectors : sectors) * HEPTAFON_SECTOR_SIZE;
}

static int count_byte_values(const uint8_t *data, int size)
{
    uint8_t seen[256] = { 0 };
    int count = 0;

    for (int i = 0; i < size; i++) {
        count += !seen[data[i]];
        seen[data[i]] = 1;
    }
    return count;
}

/*
 * Flat or periodic raw data can keep the rules of the format by chance. An
 * encoder's sector has either no codes at all, or varied ones with parameters
 * that change from one sector to the next.
 */
static int looks_encoded(const uint8_t *sector, const uint8_t *previous)
{
    int values = count_byte_values(sector + HEPTAFON_DATA_OFFSET, DATA_SIZE);

    if (values == 1)
        return !sector[HEPTAFON_DATA_OFFSET];
    if (previous && !memcmp(sector + HEPTAFON_PARAMS_OFFSET, previous + HEPTAFON_PARAMS_OFFSET, PARAMS_SIZE))
        return 0;
    return values >= MIN_BYTE_VALUES;
}

static int probe_content(const AVProbeData *p)
{
    int nb_sectors = p->buf_size / HEPTAFON_SECTOR_SIZE;
    int broken = 0, plain = 0, tagged = 0;

    for (int i = 0; i < nb_sectors; i++) {
        const uint8_t *sector = p->buf + i * HEPTAFON_SECTOR_SIZE;

        /* Zeros break the rules too: they mean scale 0 with a ride of -2. */
        if (heptafon_has_reserved_bits(sector) || heptafon_has_stray_scale(sector)) {
            if (++broken > nb_sectors / 8)
                return 0;
        } else if (looks_encoded(sector, i ? sector - HEPTAFON_SECTOR_SIZE : NULL)) {
            plain  +=  !AV_RN64(sector);
            tagged += !!AV_RN64(sector);
        }
    }

    if (plain >= SURE_PLAIN_SECTORS)
        return AVPROBE_SCORE_MAX * 3 / 4;
    if (plain + tagged >= FFMAX(SURE_TAGGED_SECTORS, nb_sectors / 2))
        return AVPROBE_SCORE_EXTENSION + 1;
    if (plain && plain * HEPTAFON_SECTOR_SIZE == p->buf_size)
        return AVPROBE_SCORE_EXTENSION + 1;
    return 0;
}

static int heptafon_probe(const AVProbeData *p)
{
    int score = probe_content(p);

    if (!av_match_ext(p->filename, "hep"))
        return score;
    /* Application data may start with another format's magic number. */
    if (score)
        return AVPROBE_SCORE_MAX - 1;
    /* Any bytes can be decoded, so the name is enough when nothing else claims them. */
    return AVPROBE_SCORE_RETRY + (p->buf_size >= EXTENSION_SECTORS * HEPTAFON_SECTOR_SIZE);
}

/** @return the number of whole sectors, or a negative value for a stream of unknown length */
static int64_t count_sectors(AVFormatContext *s)
{
    int64_t size = s->pb->seekable & AVIO_SEEKABLE_NORMAL ? avio_size(s->pb) : -1;

    return size < s->skip_initial_bytes ? -1 : (size - s->skip_initial_bytes) / HEPTAFON_SECTOR_SIZE;
}

static int64_t sector_time(int64_t sector)
{
    return FFMIN(sector, INT64_MAX / HEPTAFON_SECTOR_SAMPLES) * HEPTAFON_SECTOR_SAMPLES;
}

static int heptafon_read_header(AVFormatContext *s)
{
    const HeptafonDemuxContext *c = s->priv_data;
    AVStream *st = avformat_new_stream(s, NULL);
    int64_t nb_sectors = count_sectors(s);
    int64_t ret;

    if (!st)
        return AVERROR(ENOMEM);

    st->codecpar->codec_type  = AVMEDIA_TYPE_AUDIO;
    st->codecpar->codec_id    = AV_CODEC_ID_HEPTAFON;
    st->codecpar->ch_layout   = (AVChannelLayout)AV_CHANNEL_LAYOUT_STEREO;
    st->codecpar->sample_rate = c->sample_rate;
    st->codecpar->block_align = HEPTAFON_SECTOR_SIZE;
    st->codecpar->bit_rate    = av_rescale(c->sample_rate, 8 * HEPTAFON_SECTOR_SIZE, HEPTAFON_SECTOR_SAMPLES);
    avpriv_set_pts_info(st, 64, 1, c->sample_rate);
    st->start_time = 0;
    if (nb_sectors >= 0)
        st->duration = sector_time(nb_sectors);

    /* Application data that resembles an ID3 tag has been skipped as one. */
    ret = avio_seek(s->pb, s->skip_initial_bytes, SEEK_SET);
    if (ret < 0)
        return ret;

    /* Lets a seek in a pipe go back into the packet that stream analysis has read. */
    return ffio_ensure_seekback(s->pb, packet_size(c));
}

/** Read whole sectors, or else the fragment that ends the file. A pipe is waited on for one sector only. */
static int read_sectors(AVIOContext *pb, uint8_t *dst, int max_size)
{
    int size = avio_read(pb, dst, HEPTAFON_SECTOR_SIZE);
    int more = max_size - HEPTAFON_SECTOR_SIZE;

    if (size < HEPTAFON_SECTOR_SIZE)
        return size >= 0 && pb->error ? pb->error : size;

    if (!(pb->seekable & AVIO_SEEKABLE_NORMAL))
        more = FFMIN(more, (pb->buf_end - pb->buf_ptr) / HEPTAFON_SECTOR_SIZE * HEPTAFON_SECTOR_SIZE);
    /* An error here comes back at the next call. */
    more = more ? avio_read(pb, dst + size, more) : 0;
    if (more <= 0)
        return size;

    if (more % HEPTAFON_SECTOR_SIZE) {
        int64_t ret = avio_skip(pb, -(more % HEPTAFON_SECTOR_SIZE));
        if (ret < 0)
            return ret;
    }
    return size + more - more % HEPTAFON_SECTOR_SIZE;
}

static int heptafon_read_packet(AVFormatContext *s, AVPacket *pkt)
{
    const HeptafonDemuxContext *c = s->priv_data;
    int64_t pos = avio_tell(s->pb);
    int ret = av_new_packet(pkt, packet_size(c));

    if (ret < 0)
        return ret;
    ret = read_sectors(s->pb, pkt->data, pkt->size);
    if (ret <= 0)
        return ret ? ret : AVERROR_EOF;
    av_shrink_packet(pkt, ret);

    pkt->pos      = pos;
    pkt->pts      = sector_time((pos - s->skip_initial_bytes) / HEPTAFON_SECTOR_SIZE);
    pkt->dts      = pkt->pts;
    pkt->duration = sector_time(pkt->size / HEPTAFON_SECTOR_SIZE);
    pkt->flags   |= AV_PKT_FLAG_KEY;
    if (pkt->size < HEPTAFON_SECTOR_SIZE) {
        av_log(s, AV_LOG_WARNING, "The file ends in a partial sector at byte %"PRId64": %d of %d bytes\n",
               pos, pkt->size, HEPTAFON_SECTOR_SIZE);
        pkt->flags |= AV_PKT_FLAG_CORRUPT;
    }
    return 0;
}

static int heptafon_read_seek(AVFormatContext *s, int stream_index, int64_t timestamp, int flags)
{
    int64_t nb_sectors = count_sectors(s);
    int64_t sector = av_rescale_rnd(FFMAX(timestamp, 0), 1, HEPTAFON_SECTOR_SAMPLES,
                                    flags & AVSEEK_FLAG_BACKWARD ? AV_ROUND_DOWN : AV_ROUND_UP);
    int64_t ret;

    if (nb_sectors >= 0)
        sector = FFMIN(sector, nb_sectors);
    ret = avio_seek(s->pb, av_sat_add64(s->skip_initial_bytes, sector * HEPTAFON_SECTOR_SIZE), SEEK_SET);
    if (ret < 0)
        return ret;
    avpriv_update_cur_dts(s, s->streams[0], sector_time(sector));
    return 0;
}

#define OFFSET(x) offsetof(HeptafonDemuxContext, x)
#define FLAGS     AV_OPT_FLAG_DECODING_PARAM
static const AVOption heptafon_options[] = {
    { "sample_rate", "sample rate, which the file does not record", OFFSET(sample_rate),
      AV_OPT_TYPE_INT, { .i64 = HEPTAFON_SAMPLE_RATE }, 1, INT_MAX, FLAGS },
    { "packet_sectors", "largest number of sectors in a packet; 0 is automatic", OFFSET(packet_sectors),
      AV_OPT_TYPE_INT, { .i64 = 0 }, 0, 4096, FLAGS },
    { "large_packets", "prefer speed to fine cuts, as the packets are only decoded", OFFSET(large_packets),
      AV_OPT_TYPE_BOOL, { .i64 = 0 }, 0, 1, FLAGS },
    { NULL },
};

static const AVClass heptafon_demuxer_class = {
    .class_name = "Heptafon demuxer",
    .item_name  = av_default_item_name,
    .option     = heptafon_options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFInputFormat ff_heptafon_demuxer = {
    .p.name         = "heptafon",
    .p.long_name    = NULL_IF_CONFIG_SMALL("Heptafon"),
    .p.extensions   = "hep",
    .p.flags        = AVFMT_NO_BYTE_SEEK | AVFMT_NOBINSEARCH | AVFMT_NOGENSEARCH,
    .p.priv_class   = &heptafon_demuxer_class,
    .priv_data_size = sizeof(HeptafonDemuxContext),
    .read_probe     = heptafon_probe,
    .read_header    = heptafon_read_header,
    .read_packet    = heptafon_read_packet,
    .read_seek      = heptafon_read_seek,
};
