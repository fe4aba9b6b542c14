/*
 * Hap encoder: from textures to a packet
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
#include "libavcodec/encode.h"
#include "packet.h"

/* Under a rate limit, a still block is chosen anew only once the level has moved this far. */
#define KEPT_LEVELS 20

#define FIRST_LEVEL 50

/* A level makes a frame smaller by about one part in this many. */
#define LEVELS_PER_SIZE 64

/* A frame that fits is taken once it leaves at most one part in this many of its share, for each try. */
#define CLOSE_ENOUGH 40

typedef struct Try {
    int level, size;
} Try;

typedef struct Destination {
    const HapWriter *writer;
    uint8_t *data;
} Destination;

static int has_changed(const HapOutput *out, const HapWrittenPiece *piece)
{
    const int texture_index         = (piece->chunk - out->writer.chunks) / out->writer.textures[0].nb_chunks;
    const HapSourceTexture *texture = &out->textures[texture_index];
    const int block_size = ff_hap_block_size(texture->type), row_blocks = ff_hap_blocks(out->encoder->input->width);
    const int first      = (piece->chunk->data + piece->start - texture->data) / block_size;
    const int end        = first + piece->size / block_size;
    uint8_t list[TEXTURE_STRIP_BLOCKS];

    for (int place = first, count; place < end; place += count) {
        count = FFMIN3(TEXTURE_STRIP_BLOCKS, row_blocks - place % row_blocks, end - place);
        if (ff_hap_list_changes(&out->encoder->changes, list, place % row_blocks, place / row_blocks, count))
            return 1;
    }
    return 0;
}

static int pack_job(AVCodecContext *avctx, void *arg, int job, int thread)
{
    HapOutput *out = arg;

    if (!out->can_reuse_pieces || has_changed(out, &out->writer.pieces[job]))
        ff_hap_writer_pack(&out->writer, job, thread);
    return 0;
}

static int output_job(AVCodecContext *avctx, void *arg, int job, int thread)
{
    const Destination *dst = arg;

    ff_hap_writer_output(dst->writer, dst->data, job);
    return 0;
}

/** @return the size of the frame that the writer now holds */
static int pack(HapOutput *out, AVCodecContext *avctx, const HapSourceTexture *textures, enum HapPacker packer)
{
    out->nb_jobs = ff_hap_writer_begin(&out->writer, textures, out->nb_textures, packer,
                                       FFMAX(avctx->thread_count, 1));
    out->can_reuse_pieces &= out->nb_jobs >= 0 && packer == HAP_PACKER_QUICK;
    if (out->nb_jobs < 0)
        return out->nb_jobs;
    if (packer != HAP_PACKER_NONE)
        avctx->execute2(avctx, pack_job, out, NULL, out->nb_jobs);
    out->can_reuse_pieces = packer == HAP_PACKER_QUICK;
    return ff_hap_writer_size(&out->writer);
}

static int shrink_and_pack(HapOutput *out, AVCodecContext *avctx, int level)
{
    HapSourceTexture shrunk[HAP_MAX_TEXTURES];

    ff_hap_shrink(&out->shrinker, avctx, shrunk, level, level - KEPT_LEVELS, level + KEPT_LEVELS);
    return pack(out, avctx, shrunk, HAP_PACKER_THOROUGH);
}

/** @param too_big, fits the nearest tries on either side; one that has not been made has no size */
static int next_level(Try too_big, Try fits, int share, int nb_tries)
{
    int64_t level;

    if (too_big.size && fits.size)
        level = too_big.level + 1 + (int64_t)(fits.level - too_big.level) * (too_big.size - share) /
                                    (too_big.size - fits.size);
    else if (too_big.size)
        level = too_big.level + nb_tries * (1 + (int64_t)LEVELS_PER_SIZE * (too_big.size - share) / too_big.size);
    else
        level = fits.level - (int64_t)nb_tries * LEVELS_PER_SIZE * (share - fits.size) / share;
    return FFMAX(FFMIN(level, fits.level - 1), too_big.level + 1);
}

/** Find about the lowest level at which the frame fits, or else use the highest. @return the frame's size */
static int shrink_to_fit(HapOutput *out, AVCodecContext *avctx, int share)
{
    Try too_big = { .level = FFMAX(out->options.shrink, 1) - 1 }, fits = { .level = HAP_MAX_SHRINK_LEVEL + 1 };

    for (int nb_tries = 1;; nb_tries++) {
        const Try last = { out->level, shrink_and_pack(out, avctx, out->level) };

        if (last.size < 0)
            return last.size;
        if (last.size > share) {
            if (last.level == HAP_MAX_SHRINK_LEVEL)
                return last.size;
            too_big = last;
        } else {
            const int is_close  = share - last.size <= (int64_t)nb_tries * share / CLOSE_ENOUGH;
            const int is_still  = last.size == fits.size; // so that the level makes no difference
            const int is_lowest = last.level == too_big.level + 1;

            if (is_close || is_still || is_lowest)
                return last.size;
            fits = last;
        }
        out->level = next_level(too_big, fits, share, nb_tries);
    }
}

/** @return the size of the frame that the writer now holds */
static int make_frame(HapOutput *out, AVCodecContext *avctx, int share)
{
    int size;

    if (!out->options.shrink) {
        size = pack(out, avctx, out->textures, out->packer);
        if (size > share && out->packer == HAP_PACKER_QUICK)
            size = pack(out, avctx, out->textures, HAP_PACKER_THOROUGH);
        if (size <= share || !out->can_shrink)
            return size;
    }
    size = shrink_to_fit(out, avctx, share);
    ff_hap_shrinker_accept(&out->shrinker);
    return size;
}

/** @return the most bytes that a frame of this length may have */
static int frame_share(const HapOutput *out, AVRational seconds)
{
    int64_t share = av_rescale_rnd(out->options.rate_limit, seconds.num, 8LL * seconds.den, AV_ROUND_DOWN);

    return out->options.rate_limit && seconds.num && share >= 0 ? FFMIN(share, INT_MAX) : INT_MAX;
}

int ff_hap_output_packet(HapOutput *out, AVCodecContext *avctx, AVPacket *pkt, AVRational seconds)
{
    const int share = frame_share(out, seconds);
    const int size  = make_frame(out, avctx, share);
    const int ret   = size < 0 ? size : ff_get_encode_buffer(avctx, pkt, size, 0);

    if (ret < 0)
        return ret;
    avctx->execute2(avctx, output_job, &(Destination){ &out->writer, pkt->data }, NULL, out->nb_jobs);

    if (size > share && !out->has_warned) {
        av_log(avctx, AV_LOG_WARNING, "The rate limit cannot be met: it allows %d bytes for frame %"PRId64", "
               "which takes at least %d. Such frames are made as small as they can be.\n",
               share, out->nb_frames, size);
        out->has_warned = 1;
    }
    out->nb_frames++;
    if (!seconds.num) {
        if (out->options.rate_limit)
            av_log_once(avctx, AV_LOG_WARNING, AV_LOG_TRACE, &out->has_warned_of_duration,
                        "The rate limit is not applied to frames of unknown duration. Set a frame rate with -r.\n");
        return 0;
    }
    out->total_bytes   += size;
    out->total_seconds += av_q2d(seconds);
    out->peak_rate      = FFMAX(out->peak_rate, size / av_q2d(seconds));
    return 0;
}

av_cold int ff_hap_output_init(HapOutput *out, AVCodecContext *avctx, const HapTextureEncoder *encoder,
                               int nb_chunks, int use_snappy, const HapSizeOptions *options)
{
    out->encoder     = encoder;
    out->options     = *options;
    out->nb_textures = encoder->nb_textures;
    for (int t = 0; t < out->nb_textures; t++) {
        const HapEncTexture *texture = &encoder->textures[t];

        out->textures[t] = (HapSourceTexture) {
            .type = texture->type, .data = texture->data, .size = texture->size, .nb_chunks = nb_chunks,
        };
    }
    if (use_snappy)
        out->packer = encoder->preset == TEXTURE_PRESET_BEST ? HAP_PACKER_THOROUGH : HAP_PACKER_QUICK;

    out->can_shrink = use_snappy && ff_hap_shrink_format(out->textures[0].type);
    if (options->shrink && !out->can_shrink) {
        av_log(avctx, AV_LOG_WARNING, use_snappy ? "For hap_hdr, shrink only packs harder, and changes no pixel.\n"
                                                 : "The option shrink has no effect without a compressor.\n");
        out->options.shrink = 0;
        out->packer         = use_snappy ? HAP_PACKER_THOROUGH : HAP_PACKER_NONE;
    }
    out->level = options->shrink ? options->shrink : FIRST_LEVEL;
    if (!out->can_shrink || (!options->shrink && !options->rate_limit))
        return 0;
    return ff_hap_shrinker_init(&out->shrinker, avctx, encoder->input, out->textures, out->nb_textures,
                                encoder->preset);
}

av_cold void ff_hap_output_uninit(HapOutput *out, AVCodecContext *avctx)
{
    if ((out->options.shrink || out->options.rate_limit) && out->total_bytes)
        av_log(avctx, AV_LOG_INFO, "Data rate: mean %.2f MB/s, peak %.2f MB/s\n",
               (double)out->total_bytes / out->total_seconds / 1e6, out->peak_rate / 1e6);
    ff_hap_shrinker_uninit(&out->shrinker);
    ff_hap_writer_uninit(&out->writer);
}
