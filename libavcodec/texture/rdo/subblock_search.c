/*
 * Texture RDO: candidates for one sub-block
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

#include "cost.h"

#define FAR_INDICES_PENALTY (RDO_UNRELATED_INDICES_SSD / 64)

/* The indices are fitted afterwards and absorb most of the endpoints' mismatch, so count only a quarter of it. */
#define ENDPOINTS_ERROR_PER_SSD (RDO_ERROR_PER_SSD / 4)

/** The search for one sub-block, while the other stays as it is. */
typedef struct SubblockSearch {
    int index, offset;
    const RDOSubblock *subblock;
    const RDOHistory *history;
    const RDOPixels *others;
    RDOPixels residual; ///< the source less the other sub-block
    int32_t sums[4];    ///< of each of the residual's channels

    /* These endpoints and indices have been tried alone. At the end, each pair of them is tried together. */
    int nb_endpoint_sets, nb_index_sets;
    struct { RDOUnpacked unpacked; int distance; } endpoint_sets[RDO_LANES + 1];
    struct { RDOVector selectors; int distance, layout; } index_sets[RDO_LANES];
} SubblockSearch;

static av_always_inline void copy_subblock(const SubblockSearch *sub, uint8_t *dst, const uint8_t *src)
{
    AV_COPY64U(dst, src);
    if (sub->subblock->size > 8)
        AV_COPY64U(dst + 8, src + 8);
}

static void consider_subblock(RDODecision *c, const SubblockSearch *sub, const uint8_t *bytes, int endpoints_size,
                              int endpoints_distance, int indices_distance, const RDOPixels *pixels, int64_t error)
{
    RDOCandidate candidate = c->best;

    copy_subblock(sub, candidate.bytes + sub->offset, bytes);
    candidate.distances[sub->index][ENDPOINTS] = endpoints_distance;
    candidate.distances[sub->index][INDICES] = indices_distance;
    candidate.endpoints_sizes[sub->index] = endpoints_size;
    if (ff_rdo_consider(c, &candidate, error, 0))
        c->pixels[sub->index] = *pixels;
}

static void try_subblock_copy(RDODecision *c, const SubblockSearch *sub, int distance)
{
    const RDOPixels *pixels = rdo_history_pixels(sub->history, distance);
    const int64_t error     = c->dsp->error(&c->block->target, pixels, sub->others);

    if (is_promising(c, error, 0))
        consider_subblock(c, sub, earlier(c, distance) + sub->offset, c->best.endpoints_sizes[sub->index],
                          distance, distance, pixels, error);
}

static void set_gains(RDORamp *ramp, int nb_subsets, int max_selector)
{
    for (int s = 0; s < nb_subsets; s++) {
        int64_t squared_length = 1, scale;

        for (int ch = 0; ch < 4; ch++)
            squared_length += ramp->span[ch][s] * ramp->span[ch][s];
        scale = ((int64_t)max_selector << (RDO_GAIN_BITS + 24)) / squared_length;
        for (int ch = 0; ch < 4; ch++)
            ramp->gain[ch][s] = av_clip64((ramp->span[ch][s] * scale + (1 << 23)) >> 24, -INT16_MAX, INT16_MAX);
    }
}

/** Copy the endpoints of an earlier block, and fit indices to them. */
static void try_endpoints(RDODecision *c, SubblockSearch *sub, int distance)
{
    RDOUnpacked *unpacked = &sub->endpoint_sets[sub->nb_endpoint_sets].unpacked;
    uint8_t bytes[RDO_MAX_BLOCK_SIZE];
    RDOPixels pixels;
    int64_t error;

    for (int i = 0; i < sub->nb_endpoint_sets; i++)
        if (same_bytes(earlier(c, distance), earlier(c, sub->endpoint_sets[i].distance), sub->offset,
                       sub->offset + sub->endpoint_sets[i].unpacked.endpoints_size))
            return;
    sub->endpoint_sets[sub->nb_endpoint_sets++].distance = distance;
    sub->subblock->read(unpacked, earlier(c, distance) + sub->offset);
    for (int i = 0; i < unpacked->nb_ramps; i++) {
        set_gains(&unpacked->ramps[i], unpacked->nb_subsets, unpacked->max_selector[i]);
        c->dsp->fit_selectors(&unpacked->selectors[i], &sub->residual, &unpacked->ramps[i]);
    }
    reconstruct(c->dsp, &pixels, unpacked);
    error = c->dsp->error(&c->block->target, &pixels, sub->others);
    if (!is_promising(c, error, sub->subblock->size - unpacked->endpoints_size))
        return;
    copy_subblock(sub, bytes, earlier(c, distance) + sub->offset);
    sub->subblock->write_selectors(bytes, unpacked);
    consider_subblock(c, sub, bytes, unpacked->endpoints_size, distance, 0, &pixels, error);
}

/** Fit endpoints to the selectors by least squares. @return 0 if the selectors are all equal */
static int fit_endpoints(const RDODecision *c, const SubblockSearch *sub, RDOEndpointFit *fit,
                         const RDOVector *selectors)
{
    const int n = sub->subblock->max_selector;
    int sum = 0, squares = 0, variance, rest;
    int32_t products[4];
    int64_t inverse;

    for (int i = 0; i < RDO_PIXELS; i++) {
        sum     += selectors->v[i];
        squares += selectors->v[i] * selectors->v[i];
    }
    variance = RDO_PIXELS * squares - sum * sum;
    if (!variance)
        return 0;
    inverse = (1 << 30) / variance;

    c->dsp->correlate(products, &sub->residual, selectors);
    rest = RDO_PIXELS * n - sum;
    for (int ch = 0; ch < 4; ch++) {
        int slope = (RDO_PIXELS * products[ch] - sum * sub->sums[ch]) * inverse >> 26; // in 1/16

        fit->endpoints[0][ch] = (16 * sub->sums[ch] - slope * sum)  / (16 * RDO_PIXELS);
        fit->endpoints[1][ch] = (16 * sub->sums[ch] + slope * rest) / (16 * RDO_PIXELS);
    }
    fit->aa = n * (rest - sum) + squares + RDO_MEAN_WEIGHT * rest * rest / RDO_PIXELS;
    fit->bb =                    squares + RDO_MEAN_WEIGHT * sum  * sum  / RDO_PIXELS;
    fit->ab = 2 * (n * sum     - squares + RDO_MEAN_WEIGHT * sum  * rest / RDO_PIXELS);
    return 1;
}

/** Copy the indices of an earlier block, and fit endpoints to them. */
static void try_indices(RDODecision *c, SubblockSearch *sub, int distance)
{
    const int endpoints_size = sub->subblock->size - sub->subblock->indices_size;
    RDOVector *selectors = &sub->index_sets[sub->nb_index_sets].selectors;
    uint8_t bytes[RDO_MAX_BLOCK_SIZE];
    RDOPixels pixels;
    RDOUnpacked unpacked;
    RDOEndpointFit fit;
    int64_t error;

    for (int i = 0; i < sub->nb_index_sets; i++)
        if (same_bytes(earlier(c, distance), earlier(c, sub->index_sets[i].distance), sub->offset + endpoints_size,
                       sub->offset + sub->subblock->size))
            return;
    copy_subblock(sub, bytes, earlier(c, distance) + sub->offset);
    sub->index_sets[sub->nb_index_sets].distance = distance;
    sub->index_sets[sub->nb_index_sets++].layout = sub->subblock->read_indices(selectors, bytes);
    if (!fit_endpoints(c, sub, &fit, selectors) || !sub->subblock->write_endpoints(bytes, &fit))
        return;
    sub->subblock->read(&unpacked, bytes);
    reconstruct(c->dsp, &pixels, &unpacked);
    error = c->dsp->error(&c->block->target, &pixels, sub->others);
    if (is_promising(c, error, 0))
        consider_subblock(c, sub, bytes, endpoints_size, 0, distance, &pixels, error);
}

static void try_endpoints_with_indices(RDODecision *c, const SubblockSearch *sub)
{
    const int endpoints_size = sub->subblock->size - sub->subblock->indices_size;
    uint8_t bytes[RDO_MAX_BLOCK_SIZE];
    RDOPixels pixels;

    for (int e = 0; e < sub->nb_endpoint_sets; e++) {
        for (int i = 0; i < sub->nb_index_sets; i++) {
            int64_t error;

            if (sub->endpoint_sets[e].unpacked.index_layout != sub->index_sets[i].layout)
                continue;
            c->dsp->reconstruct(&pixels, &ff_rdo_zero_pixels, &sub->endpoint_sets[e].unpacked.ramps[0],
                                &sub->index_sets[i].selectors);
            error = c->dsp->error(&c->block->target, &pixels, sub->others);
            if (!is_promising(c, error, 2))
                continue;
            copy_subblock(sub, bytes, earlier(c, sub->index_sets[i].distance) + sub->offset);
            memcpy(bytes, earlier(c, sub->endpoint_sets[e].distance) + sub->offset, endpoints_size);
            consider_subblock(c, sub, bytes, endpoints_size, sub->endpoint_sets[e].distance,
                              sub->index_sets[i].distance, &pixels, error);
        }
    }
}

/**
 * Compute the feature vector of the ideal indices: the residual projected on the line between the
 * original's endpoints.
 *
 * @return about the length of that pattern in 1/16 of a code value, or 0 if it is flat
 */
static int describe_residual_indices(const RDODecision *c, const SubblockSearch *sub, RDOQuery *query,
                                     const RDOUnpacked *unpacked)
{
    const RDORamp *ramp = &unpacked->ramps[0];
    int length = 0, scale;
    RDOVector pattern;
    int16_t axis[4];

    for (int ch = 0; ch < 4; ch++)
        length += FFABS(ramp->span[ch][0]);
    if (!length)
        return 0;
    scale = (1 << 29) / length;
    for (int ch = 0; ch < 4; ch++)
        axis[ch] = ramp->span[ch][0] * scale >> 16;
    c->dsp->project(&pattern, &sub->residual, axis);
    length = ff_rdo_describe_indices(query, &pattern);

    /*
     * BC7's first pixel is an anchor, whose selector lies in the lower half. Swapping the endpoints
     * negates the pattern, so search for the sign that can be stored.
     */
    if (ramp->selector_limit[0] < unpacked->max_selector[0] && length && query->features[0] > 0)
        for (int i = 0; i < RDO_PIXELS; i++)
            query->features[i] *= -1;
    return length;
}

static void search_whole_matches(RDODecision *c, SubblockSearch *sub, RDOQuery *query, int far_penalty)
{
    RDOMatch matches[RDO_LANES];
    int count = ff_rdo_history_find(sub->history, RDO_MATCH_WHOLE, query, far_penalty, matches);

    /* The SSD leaves out some of the error and hardly ever overstates it, so it serves as a lower bound. */
    for (int i = 0; i < count && matches[i].ssd * RDO_ERROR_PER_SSD < c->cost; i++) {
        if (c->format->nb_subblocks > 1) {
            try_subblock_copy(c, sub, matches[i].distance);
            c->copy_distances[c->nb_copies++] = matches[i].distance;
        } else {
            ff_rdo_try_copy(c, matches[i].distance);
        }
    }
}

static void search_endpoints(RDODecision *c, SubblockSearch *sub, RDOQuery *query, int far_penalty)
{
    RDOMatch matches[RDO_LANES];
    int count = ff_rdo_history_find(sub->history, RDO_MATCH_ENDPOINTS, query, far_penalty, matches);

    for (int i = 0; i < count && matches[i].ssd * ENDPOINTS_ERROR_PER_SSD < c->cost; i++)
        try_endpoints(c, sub, matches[i].distance);
}

static void search_indices(RDODecision *c, SubblockSearch *sub, const RDOUnpacked *original)
{
    RDOMatch matches[RDO_LANES];
    RDOQuery query;
    const int64_t length = describe_residual_indices(c, sub, &query, original);
    const int64_t energy = 2 * length * length;
    int count;

    /* Even the best earlier indices lose about a sixteenth of the energy of the detail. */
    if (!length || energy / 16 > c->cost)
        return;
    count = ff_rdo_history_find(sub->history, RDO_MATCH_INDICES, &query, FAR_INDICES_PENALTY, matches);
    for (int i = 0; i < count && energy * matches[i].ssd / RDO_UNRELATED_INDICES_SSD < c->cost; i++)
        try_indices(c, sub, matches[i].distance);
}

/**
 * Whether copying only endpoints or only indices can beat the best candidate. It costs about three
 * bytes more than a whole copy.
 */
static av_always_inline int may_gain_by_partial_match(const RDODecision *c, const SubblockSearch *sub)
{
    const int *distances = c->best.distances[sub->index];
    const int is_whole_copy = distances[ENDPOINTS] && distances[ENDPOINTS] == distances[INDICES];

    return !is_whole_copy || c->error - c->original_error > 3 * c->lambda;
}

void ff_rdo_search_subblock(RDODecision *c, int index, const RDOUnpacked *original)
{
    const RDOSearchWindow *windows = c->s->histories[index].windows;
    const int open_distance        = index ? c->best.distances[0][INDICES] : c->s->token.distance;
    const int far_penalty          = FFMIN(c->lambda / RDO_ERROR_PER_SSD, RDO_NO_MATCH / 2);
    RDOQuery whole, endpoints;
    SubblockSearch sub;

    sub.index            = index;
    sub.offset           = index * c->format->subblocks[0]->size;
    sub.subblock         = c->format->subblocks[index];
    sub.history          = &c->s->histories[index];
    sub.others           = &c->pixels[!index];
    sub.nb_endpoint_sets = sub.nb_index_sets = 0;

    if (open_distance && c->format->nb_subblocks > 1) {
        try_subblock_copy(c, &sub, open_distance);
        if (c->best.distances[index][INDICES] == open_distance && c->error <= c->original_error)
            return;
    }
    c->dsp->subtract(&sub.residual, &c->block->target.source, sub.others);
    c->dsp->correlate(sub.sums, &sub.residual, &ff_rdo_ones);
    ff_rdo_describe_pixels(sub.history, &whole, &endpoints, &sub.residual);
    search_whole_matches(c, &sub, &whole, far_penalty);
    if (!may_gain_by_partial_match(c, &sub))
        return;

    if (open_distance)
        try_endpoints(c, &sub, open_distance);
    if (windows[RDO_MATCH_ENDPOINTS].nb_tried)
        search_endpoints(c, &sub, &endpoints, far_penalty);
    if (windows[RDO_MATCH_INDICES].nb_tried)
        search_indices(c, &sub, original);
    try_endpoints_with_indices(c, &sub);
}
