/*
 * Heptafon decoder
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

#include "libavutil/channel_layout.h"

#include "libavcodec/avcodec.h"
#include "libavcodec/codec_internal.h"
#include "libavcodec/decode.h"

#include "dsp.h"
#include "sector.h"

/* Keeps the size of a frame in bytes within an int. */
#define MAX_FRAME_SECTORS (1 << 16)

typedef struct HeptafonDecContext {
    HeptafonDSPContext dsp;
    int64_t reserved_clear_votes;  ///< sectors so far with all reserved bits clear, minus those with any set
} HeptafonDecContext;

static av_cold int heptafon_decode_init(AVCodecContext *avctx)
{
    HeptafonDecContext *s = avctx->priv_data;

    av_channel_layout_uninit(&avctx->ch_layout);
    avctx->ch_layout  = (AVChannelLayout)AV_CHANNEL_LAYOUT_STEREO;
    avctx->sample_fmt = AV_SAMPLE_FMT_S16;
    if (avctx->sample_rate <= 0)
        avctx->sample_rate = HEPTAFON_SAMPLE_RATE;

    ff_heptafon_dsp_init(&s->dsp);
    return 0;
}

/*
 * The format has no checksum, and a stream is free to use the reserved bits. By default, a sector therefore
 * counts as damaged only if it has both reserved bits set and a scale out of range, in a stream whose reserved
 * bits are mostly clear. With AV_EF_BITSTREAM, either sign is enough.
 */
static int is_damaged(const AVCodecContext *avctx, const uint8_t *src)
{
    const HeptafonDecContext *s = avctx->priv_data;

    if (avctx->err_recognition & AV_EF_BITSTREAM)
        return heptafon_has_reserved_bits(src) || heptafon_has_stray_scale(src);
    return s->reserved_clear_votes > 0 && heptafon_has_reserved_bits(src) && heptafon_has_stray_scale(src);
}

static void report_damage(AVCodecContext *avctx, const AVPacket *pkt, int first, int count)
{
    int known = pkt->pos >= 0;

    av_log(avctx, AV_LOG_ERROR,
           "%d damaged sector(s), the first at byte %"PRIu64" of the %s: "
           "reserved bits set or scale out of range\n", count,
           (known ? (uint64_t)pkt->pos : 0) + first * HEPTAFON_SECTOR_SIZE, known ? "file" : "packet");
}

/** @return the number of damaged sectors */
static int check_sectors(AVCodecContext *avctx, const AVPacket *pkt, int nb_sectors)
{
    HeptafonDecContext *s = avctx->priv_data;
    int first = 0, count = 0;

    for (int i = 0; i < nb_sectors; i++)
        s->reserved_clear_votes += heptafon_has_reserved_bits(pkt->data + i * HEPTAFON_SECTOR_SIZE) ? -1 : 1;
    for (int i = 0; i < nb_sectors; i++)
        if (is_damaged(avctx, pkt->data + i * HEPTAFON_SECTOR_SIZE) && !count++)
            first = i;
    if (count)
        report_damage(avctx, pkt, first, count);
    return count;
}

static int heptafon_decode_frame(AVCodecContext *avctx, AVFrame *frame, int *got_frame, AVPacket *pkt)
{
    HeptafonDecContext *s = avctx->priv_data;
    int nb_sectors = FFMIN(pkt->size / HEPTAFON_SECTOR_SIZE, MAX_FRAME_SECTORS);
    int nb_groups  = nb_sectors / HEPTAFON_SECTOR_GROUP;
    int grouped    = nb_groups * HEPTAFON_SECTOR_GROUP;
    int damaged, ret;
    int16_t *dst;

    if (!nb_sectors) {
        /* The demuxer has already reported that the file is truncated. */
        if (pkt->flags & AV_PKT_FLAG_CORRUPT)
            return pkt->size;
        av_log(avctx, AV_LOG_ERROR, "Packet ends with %d bytes that are not a whole sector\n", pkt->size);
        return AVERROR_INVALIDDATA;
    }

    damaged = check_sectors(avctx, pkt, nb_sectors);
    if (damaged && avctx->err_recognition & AV_EF_EXPLODE)
        return AVERROR_INVALIDDATA;

    frame->nb_samples = nb_sectors * HEPTAFON_SECTOR_SAMPLES;
    ret = ff_get_buffer(avctx, frame, 0);
    if (ret < 0)
        return ret;
    if (damaged)
        frame->decode_error_flags |= FF_DECODE_ERROR_INVALID_BITSTREAM;

    dst = (int16_t *)frame->data[0];
    if (nb_groups)
        s->dsp.decode_groups(dst, pkt->data, nb_groups);
    ff_heptafon_decode_sectors(dst + grouped * HEPTAFON_SECTOR_SAMPLES * HEPTAFON_CHANNELS,
                               pkt->data + grouped * HEPTAFON_SECTOR_SIZE, nb_sectors - grouped);

    *got_frame = 1;
    return nb_sectors * HEPTAFON_SECTOR_SIZE;
}

const FFCodec ff_heptafon_decoder = {
    .p.name         = "heptafon",
    CODEC_LONG_NAME("Heptafon ADPCM"),
    .p.type         = AVMEDIA_TYPE_AUDIO,
    .p.id           = AV_CODEC_ID_HEPTAFON,
    .p.capabilities = AV_CODEC_CAP_DR1 | AV_CODEC_CAP_CHANNEL_CONF,
    .priv_data_size = sizeof(HeptafonDecContext),
    .init           = heptafon_decode_init,
    FF_CODEC_DECODE_CB(heptafon_decode_frame),
};
