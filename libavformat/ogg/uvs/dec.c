/*
 * OggUVS mapping for the Ogg demuxer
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
 * Uncompressed fields span many pages and carry no marks of their own. So in
 * a file with a UVS stream, and only there, this mapping takes over the checks
 * between pages and the search for a time.
 */

#include "libavutil/mem.h"

#include "libavformat/ogg/buffer.h"
#include "libavformat/ogg/crc.h"

#include "demux.h"

static const struct ogg_file_ops uvs_file_ops = {
    .before_page    = ff_ogg_uvs_before_page,
    .after_page     = ff_ogg_uvs_after_page,
    .read_packet    = ff_ogg_uvs_read_packet,
    .read_seek      = ff_ogg_uvs_read_seek,
    .read_durations = ff_ogg_uvs_read_durations,
};

static void free_demuxer(struct ogg *ogg)
{
    OggUVSDemuxer *demuxer = ogg->file_private;

    if (!demuxer)
        return;
    ff_ogg_sync_uninit(&demuxer->sync);
    av_freep(&ogg->file_private);
    ogg->file_ops = NULL;
}

static int create_demuxer(AVFormatContext *s, int idx)
{
    struct ogg *ogg = s->priv_data;
    OggUVSDemuxer *demuxer = ogg->file_private = av_mallocz(sizeof(*demuxer));

    if (!demuxer || ff_ogg_sync_init(&demuxer->sync, s, idx) < 0) {
        free_demuxer(ogg);
        return AVERROR(ENOMEM);
    }
    demuxer->first_stream = idx;
    demuxer->seek_pos     = -1;
    ogg->file_ops         = &uvs_file_ops;
    ogg->update_checksum  = ff_ogg_crc_function();
    return 0;
}

static int create_stream(AVFormatContext *s, int idx)
{
    struct ogg_stream *os = ff_ogg_stream(s, idx);
    OggUVSStream *uvs    = av_mallocz(sizeof(*uvs));
    AVPacket *top        = av_packet_alloc();
    AVBufferPool *spares = ff_ogg_spare_buffers();

    if (!uvs || !top || !spares || (!ff_ogg_uvs_demuxer(s) && create_demuxer(s, idx) < 0)) {
        av_free(uvs);
        av_packet_free(&top);
        av_buffer_pool_uninit(&spares);
        return AVERROR(ENOMEM);
    }
    uvs->top     = top;
    uvs->spares  = spares;
    uvs->serial  = os->serial;
    uvs->min_pts = INT64_MIN;
    os->private  = uvs;
    ff_ogg_uvs_expect_headers(os);
    return 0;
}

static void uvs_cleanup(AVFormatContext *s, int idx)
{
    OggUVSStream *uvs = ff_ogg_stream(s, idx)->private;

    if (uvs) {
        av_packet_free(&uvs->top);
        av_buffer_pool_uninit(&uvs->spares);
        av_buffer_pool_uninit(&uvs->pool);
    }
    free_demuxer(s->priv_data);
}

static int uvs_header(AVFormatContext *s, int idx)
{
    int ret;

    if (!ff_ogg_stream(s, idx)->private && (ret = create_stream(s, idx)) < 0)
        return ret;
    return ff_ogg_uvs_read_header_packet(s, idx);
}

const struct ogg_codec ff_early_uvs_codec = {
    .magic     = UVS_EARLY_MAGIC,
    .magicsize = UVS_MAGIC_SIZE,
    .header    = uvs_header,
    .cleanup   = uvs_cleanup,
    .file_ops  = &uvs_file_ops,
};

const struct ogg_codec ff_late_uvs_codec = {
    .magic     = UVS_LATE_MAGIC,
    .magicsize = UVS_MAGIC_SIZE,
    .header    = uvs_header,
    .cleanup   = uvs_cleanup,
    .file_ops  = &uvs_file_ops,
};
