/*
 * QuickTime tracks with several sample descriptions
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

#include "libavutil/avutil.h"
#include "libavutil/intreadwrite.h"
#include "libavutil/mem.h"

#include "libavformat/internal.h"
#include "libavformat/isom.h"
#include "tracks.h"

typedef struct Description {
    uint32_t tag;
    int is_skipped;
    enum AVCodecID codec_id;
    int width, height, depth;
    int sample_rate, nb_channels;
} Description;

/* Consecutive samples with one description */
typedef struct Run {
    int64_t first_sample, nb_samples;
    const Description *description;
} Run;

struct MacDescriptions {
    Description *entries;
    int nb_entries;
    Run *runs;
    int nb_runs;
    int changes_size;   ///< and the decoder follows that
};

enum {
    /* The samples do not record their size, depth or rate, and so are misread under another description. */
    NEEDS_DESCRIPTION = 1 << 0,
    /* The decoder takes a new size as side data, and has one depth. */
    FOLLOWS_SIZE      = 1 << 1,
    /* Each frame names its own variant. */
    TAKES_ANY_TAG     = 1 << 2,
};

static const struct {
    enum AVCodecID id;
    int traits;
} codecs[] = {
    { AV_CODEC_ID_HAP,      FOLLOWS_SIZE | TAKES_ANY_TAG },
    { AV_CODEC_ID_RPZA,     FOLLOWS_SIZE },
    { AV_CODEC_ID_8BPS,     NEEDS_DESCRIPTION },
    { AV_CODEC_ID_CINEPAK,  NEEDS_DESCRIPTION },
    { AV_CODEC_ID_MACE3,    NEEDS_DESCRIPTION },
    { AV_CODEC_ID_MACE6,    NEEDS_DESCRIPTION },
    { AV_CODEC_ID_MSVIDEO1, NEEDS_DESCRIPTION },
    { AV_CODEC_ID_QTRLE,    NEEDS_DESCRIPTION },
    { AV_CODEC_ID_RAWVIDEO, NEEDS_DESCRIPTION },
    { AV_CODEC_ID_SMC,      NEEDS_DESCRIPTION },
};

static int traits_of(enum AVCodecID id)
{
    for (int i = 0; i < FF_ARRAY_ELEMS(codecs); i++)
        if (codecs[i].id == id)
            return codecs[i].traits;
    /* These are PCM and ADPCM. */
    return av_get_bits_per_sample(id) ? NEEDS_DESCRIPTION : 0;
}

int ff_mac_decoder_takes_tag(const AVStream *st, uint32_t tag)
{
    const enum AVCodecID id = st->codecpar->codec_id;

    return traits_of(id) & TAKES_ANY_TAG && ff_codec_get_id(ff_codec_movvideo_tags, tag) == id;
}

int ff_mac_add_description(MacDescriptions **list, uint32_t tag, const AVCodecParameters *par)
{
    Description entry = { .tag = tag, .is_skipped = 1 };

    if (par)
        entry = (Description){
            .tag         = tag,
            .codec_id    = par->codec_id,
            .width       = par->width,
            .height      = par->height,
            .depth       = par->bits_per_coded_sample,
            .sample_rate = par->sample_rate,
            .nb_channels = par->ch_layout.nb_channels,
        };
    if (!*list && !(*list = av_mallocz(sizeof(**list))))
        return AVERROR(ENOMEM);
    return av_dynarray2_add((void **)&(*list)->entries, &(*list)->nb_entries, sizeof(entry), (const uint8_t *)&entry) ?
           0 : AVERROR(ENOMEM);
}

static int list_runs(MacDescriptions *list, const MOVStreamContext *sc)
{
    int64_t sample = 0;

    for (unsigned i = 0; i < sc->stsc_count; i++) {
        const MOVStsc *chunks = &sc->stsc_data[i];
        const int64_t end     = i + 1 < sc->stsc_count ? chunks[1].first : sc->chunk_count + INT64_C(1);
        Run run               = { sample, FFMAX(end - chunks->first, 0) * FFMAX(chunks->count, 0) };

        if (run.nb_samples > INT_MAX - sample)
            break;
        sample += run.nb_samples;
        if (!run.nb_samples || chunks->id < 1 || chunks->id > list->nb_entries)
            continue;
        run.description = &list->entries[chunks->id - 1];
        if (list->nb_runs && list->runs[list->nb_runs - 1].description == run.description)
            list->runs[list->nb_runs - 1].nb_samples += run.nb_samples;
        else if (!av_dynarray2_add((void **)&list->runs, &list->nb_runs, sizeof(run), (const uint8_t *)&run))
            return AVERROR(ENOMEM);
    }
    return 0;
}

/* In the track's own time, which edits may shift. */
static double sample_seconds(const MOVStreamContext *sc, int64_t sample)
{
    double ticks = 0;

    for (unsigned i = 0; i < sc->stts_count && sample > 0; sample -= sc->stts_data[i++].count)
        ticks += (double)FFMIN(sample, sc->stts_data[i].count) * sc->stts_data[i].duration;
    return ticks / FFMAX(sc->time_scale, 1);
}

static int has_same_size(const Description *a, const Description *b)
{
    return a->width == b->width && a->height == b->height;
}

/* The demuxer is left with the last description, but a stream's parameters are those of its first sample. */
static void follow_sizes(AVFormatContext *s, AVStream *st, MacDescriptions *list)
{
    const Description *first = NULL;

    for (const Run *run = list->runs; run < list->runs + list->nb_runs && !list->changes_size; run++) {
        const Description *d = run->description;

        if (d->codec_id != st->codecpar->codec_id)
            continue;
        first = first ? first : d;
        if ((list->changes_size = !has_same_size(d, first)))
            av_log(s, AV_LOG_WARNING, "Stream %d changes size, from %dx%d to %dx%d at %.3f s. "
                   "A stream copy cannot record that, so convert it instead\n", st->index, first->width, first->height,
                   d->width, d->height, sample_seconds(st->priv_data, run->first_sample));
    }
    if (first) {
        st->codecpar->codec_tag             = first->tag;
        st->codecpar->width                 = first->width;
        st->codecpar->height                = first->height;
        st->codecpar->bits_per_coded_sample = first->depth;
    }
}

static int is_read_right(const Description *d, const Description *in_use)
{
    if (d->is_skipped || d->codec_id != in_use->codec_id)
        return 0;
    return !(traits_of(d->codec_id) & NEEDS_DESCRIPTION) ||
           (has_same_size(d, in_use) && d->depth == in_use->depth &&
            d->sample_rate == in_use->sample_rate && d->nb_channels == in_use->nb_channels);
}

static void describe(char *text, size_t size, const Description *d)
{
    char tag[AV_FOURCC_MAX_STRING_SIZE];

    av_fourcc_make_string(tag, d->tag);
    if (d->width)
        snprintf(text, size, "'%s' %dx%d of %d bits", tag, d->width, d->height, d->depth);
    else if (d->sample_rate)
        snprintf(text, size, "'%s' %d Hz of %dx%d bits", tag, d->sample_rate, d->nb_channels, d->depth);
    else
        snprintf(text, size, "'%s'", tag);
}

/* The demuxer indexes uncompressed audio by chunks, and then heeds no description. */
static int leaves_out_other_descriptions(const AVStream *st)
{
    const MOVStreamContext *sc = st->priv_data;
    const int is_chunked_audio = st->codecpar->codec_type == AVMEDIA_TYPE_AUDIO &&
                                 sc->stts_count == 1 && sc->stts_data[0].duration == 1;

    return sc->pseudo_stream_id >= 0 && !is_chunked_audio;
}

static void warn_of_loss(AVFormatContext *s, const AVStream *st, const MacDescriptions *list)
{
    const Description *in_use = &list->entries[list->nb_entries - 1];
    int64_t nb_wrong = 0, nb_samples = 0;
    char ours[64], theirs[64], remedy[96] = "";
    const Run *first = NULL;
    enum AVCodecID other;

    while (in_use > list->entries && in_use->is_skipped)
        in_use--;
    for (const Run *run = list->runs; run < list->runs + list->nb_runs; run++) {
        nb_samples += run->nb_samples;
        if (!is_read_right(run->description, in_use)) {
            nb_wrong += run->nb_samples;
            first     = first ? first : run;
        }
    }
    if (!first)
        return;

    describe(ours, sizeof(ours), in_use);
    describe(theirs, sizeof(theirs), first->description);
    other = ff_codec_get_id(ff_codec_movvideo_tags, first->description->tag);
    if (first->description->is_skipped && st->codecpar->codec_type == AVMEDIA_TYPE_VIDEO && other)
        snprintf(remedy, sizeof(remedy), ". -c:v %s before -i reads those instead", avcodec_get_name(other));
    av_log(s, AV_LOG_WARNING, "Stream %d is read as %s, so %"PRId64" of its %"PRId64" %s are %s, "
           "starting with %s at %.3f s%s\n", st->index, ours, nb_wrong, nb_samples,
           st->codecpar->codec_type == AVMEDIA_TYPE_VIDEO ? "frames" : "samples",
           leaves_out_other_descriptions(st) ? "left out" : "misread",
           theirs, sample_seconds(st->priv_data, first->first_sample), remedy);
}

int ff_mac_check_descriptions(AVFormatContext *s, AVStream *st)
{
    const MOVStreamContext *sc  = st->priv_data;
    const enum AVMediaType type = st->codecpar->codec_type;
    MacDescriptions *list       = sc->descriptions;
    int ret;

    if (!list || !list->nb_entries || !sc->stts_data || (type != AVMEDIA_TYPE_VIDEO && type != AVMEDIA_TYPE_AUDIO))
        return 0;
    if ((ret = list_runs(list, sc)) < 0)
        return ret;
    warn_of_loss(s, st, list);
    if (traits_of(st->codecpar->codec_id) & FOLLOWS_SIZE)
        follow_sizes(s, st, list);
    return 0;
}

/* Every packet gets its size, so that a reader may start anywhere. */
int ff_mac_add_packet_size(const MacDescriptions *list, int64_t sample, AVPacket *pkt)
{
    const Description *d;
    int low = 0, high;
    uint8_t *change;

    if (!list || !list->changes_size || !pkt->size)
        return 0;
    for (high = list->nb_runs - 1; low < high;) {
        int middle = (low + high + 1) / 2;

        if (list->runs[middle].first_sample <= sample)
            low = middle;
        else
            high = middle - 1;
    }
    d = list->runs[low].description;
    if (d->is_skipped)
        return 0;
    if (!(change = av_packet_new_side_data(pkt, AV_PKT_DATA_PARAM_CHANGE, 12)))
        return AVERROR(ENOMEM);
    AV_WL32(change,     AV_SIDE_DATA_PARAM_CHANGE_DIMENSIONS);
    AV_WL32(change + 4, d->width);
    AV_WL32(change + 8, d->height);
    return 0;
}

void ff_mac_free_descriptions(MacDescriptions **list)
{
    if (*list) {
        av_free((*list)->entries);
        av_free((*list)->runs);
    }
    av_freep(list);
}
