/*
 * Change the framing of Hap, and never the picture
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

#include "libavutil/imgutils.h"
#include "libavutil/opt.h"
#include "libavutil/slicethread.h"

#include "libavcodec/bsf.h"
#include "libavcodec/bsf_internal.h"
#include "libavcodec/hap/parse.h"
#include "libavcodec/hap/section.h"
#include "libavcodec/hap/write.h"

#define KEEP 0
#define MAX_THREADS 64

enum { EFFORT_QUICK, EFFORT_BEST };

typedef struct HapRepackContext {
    const AVClass *class;
    int compressor;
    int nb_chunks;
    int effort;
    int nb_threads;

    AVSliceThread *threads;
    HapFrame parsed;
    HapWriter writer;
} HapRepackContext;

static void pack_job(void *writer, int job, int thread, int nb_jobs, int nb_threads)
{
    ff_hap_writer_pack(writer, job, thread);
}

static av_cold int hap_repack_init(AVBSFContext *bsf)
{
    HapRepackContext *s = bsf->priv_data;

    if (s->compressor != KEEP && s->compressor != HAP_PACKING_STORED &&
        s->compressor != HAP_PACKING_SNAPPY) {
        av_log(bsf, AV_LOG_ERROR, "The compressor must be keep, none or snappy\n");
        return AVERROR(EINVAL);
    }
    /* The other settings leave too little work to share. Failing to start threads only costs time. */
    if (s->effort == EFFORT_BEST && s->nb_threads != 1)
        s->nb_threads = avpriv_slicethread_create(&s->threads, &s->writer, pack_job, NULL, s->nb_threads);
    if (!s->threads)
        s->nb_threads = 1;
    return av_image_check_size(bsf->par_in->width, bsf->par_in->height, 0, bsf);
}

static int unpack(AVBSFContext *bsf, const AVPacket *in)
{
    HapRepackContext *s = bsf->priv_data;
    int nb_jobs, ret;

    if ((ret = ff_hap_parse_textures(&s->parsed, in, bsf)) < 0 ||
        (ret = ff_hap_parse_chunks(&s->parsed, bsf->par_in->width, bsf->par_in->height)) < 0)
        return ret;
    if ((nb_jobs = ff_hap_plan_unpacking(&s->parsed, NULL)) < 0)
        return nb_jobs;
    for (int job = 0; job < nb_jobs; job++)
        ff_hap_run_unpacking_job(&s->parsed, job);
    return ff_hap_check_unpacked(&s->parsed);
}

static int uses_snappy(const HapFrame *frame)
{
    for (int t = 0; t < frame->nb_textures; t++)
        for (int i = 0; i < frame->textures[t].nb_chunks; i++)
            if (frame->textures[t].chunks[i].is_snappy)
                return 1;
    return 0;
}

static int count_chunks(const HapRepackContext *s, const HapTexture *tex)
{
    if (s->nb_chunks != KEEP)
        return s->nb_chunks;
    /* Chunks serve parallel decompression; one who asks for none wants the bare texture. */
    if (s->compressor == HAP_PACKING_STORED)
        return 1;
    return FFMIN(tex->nb_chunks, HAP_MAX_WRITTEN_CHUNKS);
}

static enum HapPacker choose_packer(const HapRepackContext *s)
{
    if (s->compressor == HAP_PACKING_STORED)
        return HAP_PACKER_NONE;
    if (s->effort == EFFORT_BEST)
        return HAP_PACKER_THOROUGH;
    return s->compressor == HAP_PACKING_SNAPPY || uses_snappy(&s->parsed) ? HAP_PACKER_QUICK : HAP_PACKER_NONE;
}

static int pack(HapRepackContext *s, AVPacket *out)
{
    HapSourceTexture textures[HAP_MAX_TEXTURES];
    int nb_jobs, size, ret;

    for (int t = 0; t < s->parsed.nb_textures; t++) {
        const HapTexture *tex = &s->parsed.textures[t];

        textures[t] = (HapSourceTexture){ tex->type, tex->data, tex->size, count_chunks(s, tex) };
    }
    nb_jobs = ff_hap_writer_begin(&s->writer, textures, s->parsed.nb_textures, choose_packer(s), s->nb_threads);
    if (nb_jobs < 0)
        return nb_jobs;
    if (s->threads) {
        avpriv_slicethread_execute(s->threads, nb_jobs, 0);
    } else {
        for (int job = 0; job < nb_jobs; job++)
            ff_hap_writer_pack(&s->writer, job, 0);
    }

    if ((size = ff_hap_writer_size(&s->writer)) < 0)
        return size;
    if ((ret = av_new_packet(out, size)) < 0)
        return ret;
    for (int job = 0; job < nb_jobs; job++)
        ff_hap_writer_output(&s->writer, out->data, job);
    return 0;
}

static int hap_repack_filter(AVBSFContext *bsf, AVPacket *out)
{
    AVPacket *in;
    int ret = ff_bsf_get_packet(bsf, &in);

    if (ret < 0)
        return ret;
    if ((ret = unpack(bsf, in)) < 0 ||
        (ret = pack(bsf->priv_data, out)) < 0 ||
        (ret = av_packet_copy_props(out, in)) < 0)
        av_packet_unref(out);
    av_packet_free(&in);
    return ret;
}

static av_cold void hap_repack_close(AVBSFContext *bsf)
{
    HapRepackContext *s = bsf->priv_data;

    avpriv_slicethread_free(&s->threads);
    ff_hap_frame_uninit(&s->parsed);
    ff_hap_writer_uninit(&s->writer);
}

#define OFFSET(field) offsetof(HapRepackContext, field)
#define FLAGS (AV_OPT_FLAG_VIDEO_PARAM | AV_OPT_FLAG_BSF_PARAM)
static const AVOption options[] = {
    { "compressor", "second-stage compressor", OFFSET(compressor), AV_OPT_TYPE_INT,
      { .i64 = KEEP }, KEEP, HAP_PACKING_SNAPPY, FLAGS, .unit = "compressor" },
        { "keep",   "as in each input frame", 0, AV_OPT_TYPE_CONST, { .i64 = KEEP },               0, 0, FLAGS, .unit = "compressor" },
        { "none",   "bare textures",          0, AV_OPT_TYPE_CONST, { .i64 = HAP_PACKING_STORED }, 0, 0, FLAGS, .unit = "compressor" },
        { "snappy", "Snappy",                 0, AV_OPT_TYPE_CONST, { .i64 = HAP_PACKING_SNAPPY }, 0, 0, FLAGS, .unit = "compressor" },
    { "chunks", "chunks in each texture; 0 keeps the count, or gives 1 with compressor=none",
      OFFSET(nb_chunks), AV_OPT_TYPE_INT, { .i64 = KEEP }, KEEP, HAP_MAX_WRITTEN_CHUNKS, FLAGS },
    { "effort", "how hard to compress", OFFSET(effort), AV_OPT_TYPE_INT,
      { .i64 = EFFORT_QUICK }, EFFORT_QUICK, EFFORT_BEST, FLAGS, .unit = "effort" },
        { "quick", "as the encoder does by default",     0, AV_OPT_TYPE_CONST, { .i64 = EFFORT_QUICK }, 0, 0, FLAGS, .unit = "effort" },
        { "best",  "smaller, and for stored frames too", 0, AV_OPT_TYPE_CONST, { .i64 = EFFORT_BEST },  0, 0, FLAGS, .unit = "effort" },
    { "threads", "threads for effort=best; 0 is one for each core", OFFSET(nb_threads), AV_OPT_TYPE_INT,
      { .i64 = 0 }, 0, MAX_THREADS, FLAGS },
    { NULL },
};

static const AVClass hap_repack_class = {
    .class_name = "hap_repack",
    .item_name  = av_default_item_name,
    .option     = options,
    .version    = LIBAVUTIL_VERSION_INT,
};

const FFBitStreamFilter ff_hap_repack_bsf = {
    .p.name         = "hap_repack",
    .p.codec_ids    = (const enum AVCodecID[]){ AV_CODEC_ID_HAP, AV_CODEC_ID_NONE },
    .p.priv_class   = &hap_repack_class,
    .priv_data_size = sizeof(HapRepackContext),
    .init           = hap_repack_init,
    .filter         = hap_repack_filter,
    .close          = hap_repack_close,
};
