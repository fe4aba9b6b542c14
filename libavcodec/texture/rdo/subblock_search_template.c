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

#ifndef AVCODEC_TEXTURE_RDO_SUBBLOCK_SEARCH_TEMPLATE_C
#define AVCODEC_TEXTURE_RDO_SUBBLOCK_SEARCH_TEMPLATE_C

#include "cost_template.c"

#define FAR_INDICES_PENALTY (UNRELATED_INDICES_SSD / 64)

/* The indices are fitted afterwards and absorb most of the endpoints' mismatch, so count only a quarter of it. */
#define ENDPOINTS_ERROR_PER_SSD (ERROR_PER_SSD / 4)

/** Which sub-block is searched, while the other stays as it is. The members are compile-time constants. */
typedef struct Place {
    enum TextureFormat format;
    int index;
    enum RDOSubblockType type;
} Place;

/** The endpoints and indices that have been tried alone. At the end, each pair of them is tried together. */
typedef struct Tried {
    int nb_endpoints, nb_indices;
    struct { Ramp ramp; int distance; } endpoints[RDO_GROUP + 1];
    struct { Vector selectors; int distance, layout; } indices[RDO_GROUP];
} Tried;

/** Match distances at which one sub-block matched, so that the whole block may too. */
typedef struct CopyList {
    int count;
    int distances[RDO_MAX_SUBBLOCKS * RDO_GROUP];
} CopyList;

LANES_INLINE Bits earlier_subblock(const Decision *c, int distance, Place place)
{
    return subblock_bits(earlier_block(c, distance, place.format), place.index, place.format);
}

/**
 * Try the best candidate with one sub-block replaced.
 *
 * @param pixels the whole block's
 */
LANES_INLINE void consider_subblock(Decision *c, Bits bits, int endpoints_size, int endpoints_distance,
                                    int indices_distance, Pixels pixels, int64_t error, Place place)
{
    Candidate candidate = c->best;

    if (nb_subblocks(place.format) > 1)
        candidate.bits.words[place.index] = bits.words[0];
    else
        candidate.bits = bits;
    candidate.distances[place.index][ENDPOINTS] = endpoints_distance;
    candidate.distances[place.index][INDICES]   = indices_distance;
    candidate.endpoints_size                    = endpoints_size;
    consider(c, &candidate, pixels, error, 0, place.format);
}

LANES_INLINE Pixels with_subblock(const Decision *c, const Vector *subblock, Place place)
{
    Pixels pixels = best_pixels(c);

    pixels.subblocks[place.index] = subblock;
    return pixels;
}

LANES_INLINE void try_subblock_copy(Decision *c, int distance, Place place)
{
    const Pixels pixels = with_subblock(c, history_pixels(c->s, place.index, distance, place.type), place);
    const int64_t error = error_of(c, pixels, place.format);

    if (is_promising(c, error, 0))
        consider_subblock(c, earlier_subblock(c, distance, place), c->best.endpoints_size, distance, distance,
                          pixels, error, place);
}

/** Copy the endpoints of an earlier block, and fit indices to them. */
LANES_INLINE void try_endpoints(Decision *c, Tried *tried, const Vector residual[], int distance, Place place)
{
    const Bits bits = earlier_subblock(c, distance, place);
    Ramp *ramp      = &tried->endpoints[tried->nb_endpoints].ramp;
    Vector selectors[2], subblock[4];
    int64_t error;

    for (int i = 0; i < tried->nb_endpoints; i++)
        if (same_bytes(bits, earlier_subblock(c, tried->endpoints[i].distance, place), 0,
                       tried->endpoints[i].ramp.endpoints_size))
            return;
    tried->endpoints[tried->nb_endpoints++].distance = distance;
    read_ramp(ramp, bits, place.type);
    fit_selectors(selectors, ramp, residual, place.type);
    reconstruct(subblock, ramp, selectors, place.type);
    error = error_of(c, with_subblock(c, subblock, place), place.format);
    if (is_promising(c, error, rdo_subblocks[place.type].size - ramp->endpoints_size))
        consider_subblock(c, with_selectors(bits, ramp, selectors, place.type), ramp->endpoints_size, distance, 0,
                          with_subblock(c, subblock, place), error, place);
}

/** Copy the indices of an earlier block, and fit endpoints to them. */
LANES_INLINE void try_indices(Decision *c, Tried *tried, const Vector residual[], int distance, Place place)
{
    const int size    = rdo_subblocks[place.type].size, endpoints_size = size - rdo_subblocks[place.type].indices_size;
    Vector *selectors = &tried->indices[tried->nb_indices].selectors;
    Bits bits         = earlier_subblock(c, distance, place);
    Vector subblock[4];
    EndpointFit fit;
    int64_t error;
    Ramp ramp;

    for (int i = 0; i < tried->nb_indices; i++)
        if (same_bytes(bits, earlier_subblock(c, tried->indices[i].distance, place), endpoints_size, size))
            return;
    tried->indices[tried->nb_indices].distance = distance;
    tried->indices[tried->nb_indices++].layout = read_lone_selectors(selectors, bits, place.type);
    if (!fit_endpoints(&fit, selectors, residual, sum_channels(residual, channels_in(place.type)), place.type) ||
        !set_endpoints(&bits, &fit, place.type))
        return;
    read_pixels(subblock, &ramp, bits, place.type);
    error = error_of(c, with_subblock(c, subblock, place), place.format);
    if (is_promising(c, error, 2))
        consider_subblock(c, bits, endpoints_size, 0, distance, with_subblock(c, subblock, place), error, place);
}

LANES_INLINE void try_endpoints_with_indices(Decision *c, const Tried *tried, Place place)
{
    const int endpoints_size = rdo_subblocks[place.type].size - rdo_subblocks[place.type].indices_size;

    for (int i = 0; i < tried->nb_indices; i++) {
        for (int e = 0; e < tried->nb_endpoints; e++) {
            const int distances[2] = { tried->endpoints[e].distance, tried->indices[i].distance };
            const Vector selectors[2] = { tried->indices[i].selectors };
            Vector subblock[4];
            int64_t error;
            Bits bits;

            if (tried->endpoints[e].ramp.index_layout != tried->indices[i].layout)
                continue;
            reconstruct(subblock, &tried->endpoints[e].ramp, selectors, place.type);
            error = error_of(c, with_subblock(c, subblock, place), place.format);
            if (!is_promising(c, error, 2))
                continue;
            bits           = earlier_subblock(c, distances[INDICES], place);
            bits.words[0] ^= (bits.words[0] ^ earlier_subblock(c, distances[ENDPOINTS], place).words[0]) &
                             mask_before(endpoints_size, 0);
            consider_subblock(c, bits, endpoints_size, distances[ENDPOINTS], distances[INDICES],
                              with_subblock(c, subblock, place), error, place);
        }
    }
}

/**
 * Compute the feature vector of the ideal indices: the residual projected on the line between the
 * original's endpoints.
 *
 * @return about the length of that pattern in 1/16 of a code value, or 0 if it is flat
 */
LANES_INLINE int describe_residual_indices(Features *query, const Vector residual[], const Ramp *original,
                                           enum RDOSubblockType type)
{
    int spans[4], length = 0, scale;
    Vector pattern;
    int16_t axis[4];

    FOR_EACH(c, channels_in(type)) {
        spans[c] = set_of_channel(original, c, type) ? 0 : span_of(original, c, 0);
        length  += FFABS(spans[c]);
    }
    if (!length)
        return 0;
    scale = (1 << 29) / length;
    FOR_EACH(c, channels_in(type))
        axis[c] = spans[c] * scale >> 16;
    project(&pattern, residual, channels_in(type), axis);
    length = describe_indices(query, &pattern);

    /*
     * BC7's first pixel is an anchor, whose selector lies in the lower half. Swapping the endpoints
     * negates the pattern, so search for the sign that can be stored.
     */
    if (type == RDO_BC7) {
        const int16_t sign = query->main.vector.parts[0][0] > 0 ? -1 : 1;

        FOR_EACH(i, NB_PARTS)
            query->main.vector.parts[i] *= sign;
    }
    return length;
}

LANES_INLINE int nb_tried(const Decision *c, enum RDOMatchKind kind, Place place)
{
    return c->s->histories[place.index].tables[kind].nb_tried;
}

LANES_INLINE int far_penalty(const Decision *c)
{
    return FFMIN((uint64_t)c->lambda / ERROR_PER_SSD, NO_MATCH / 2);
}

LANES_INLINE void search_whole_matches(Decision *c, CopyList *copies, const Vector residual[], Place place)
{
    Features query;
    Matches matches;

    describe_pixels(&query, residual, place.type);
    find_matches(&matches, c->s, place.index, &query, far_penalty(c), RDO_MATCH_WHOLE, place.type);
    for (int i = 0; i < nb_tried(c, RDO_MATCH_WHOLE, place); i++) {
        const Match match = take_match(&matches);

        /* The SSD leaves out some of the error and hardly ever overstates it, so it serves as a lower bound. */
        if (!match.distance || match.ssd * ERROR_PER_SSD >= c->cost)
            break;
        if (nb_subblocks(place.format) > 1) {
            try_subblock_copy(c, match.distance, place);
            copies->distances[copies->count++] = match.distance;
        } else {
            try_copy(c, match.distance, place.format);
        }
    }
}

/** @param open_distance the match distance of the copy that is open before the sub-block, or 0 */
LANES_INLINE void search_endpoints(Decision *c, Tried *tried, const Vector residual[], int open_distance, Place place)
{
    const int count = nb_tried(c, RDO_MATCH_ENDPOINTS, place);
    Matches matches = { 0 };
    Features query;

    if (count) {
        describe_endpoints(&query, residual, place.type);
        find_matches(&matches, c->s, place.index, &query, far_penalty(c), RDO_MATCH_ENDPOINTS, place.type);
    }
    for (int i = open_distance ? -1 : 0; i < count; i++) {
        const Match match = i < 0 ? (Match){ .distance = open_distance } : take_match(&matches);

        if (!match.distance || match.ssd * ENDPOINTS_ERROR_PER_SSD >= c->cost)
            break;
        try_endpoints(c, tried, residual, match.distance, place);
    }
}

LANES_INLINE void search_indices(Decision *c, Tried *tried, const Vector residual[], const Ramp *original, Place place)
{
    Features query;
    const int64_t length = describe_residual_indices(&query, residual, original, place.type);
    const int64_t energy = 2 * length * length;
    Matches matches;

    /* Even the best earlier indices lose about a sixteenth of the energy of the detail. */
    if (!length || energy / 16 > c->cost)
        return;
    find_matches(&matches, c->s, place.index, &query, FAR_INDICES_PENALTY, RDO_MATCH_INDICES, place.type);
    for (int i = 0; i < nb_tried(c, RDO_MATCH_INDICES, place); i++) {
        const Match match = take_match(&matches);

        if (!match.distance || energy * match.ssd / UNRELATED_INDICES_SSD >= c->cost)
            break;
        try_indices(c, tried, residual, match.distance, place);
    }
}

/**
 * Whether copying only endpoints or only indices can beat the best candidate. It costs about three
 * bytes more than a whole copy.
 */
LANES_INLINE int may_gain_by_partial_match(const Decision *c, Place place)
{
    const int *distances    = c->best.distances[place.index];
    const int is_whole_copy = distances[ENDPOINTS] && distances[ENDPOINTS] == distances[INDICES];

    return !is_whole_copy || c->error - c->original_error > 3 * c->lambda;
}

/** Try to replace one sub-block of the best candidate with bytes that occurred earlier. */
LANES_INLINE void search_subblock(Decision *c, CopyList *copies, const Ramp *original, Place place)
{
    const int open_distance = place.index ? c->best.distances[0][INDICES] : c->s->token.distance;
    Vector residual[4];
    Tried tried;

    if (open_distance && nb_subblocks(place.format) > 1) {
        try_subblock_copy(c, open_distance, place);
        if (c->best.distances[place.index][INDICES] == open_distance && c->error <= c->original_error)
            return;
    }
    find_residual(residual, &c->target, c->pixels[!place.index], place.type);
    search_whole_matches(c, copies, residual, place);
    if (!may_gain_by_partial_match(c, place))
        return;

    tried.nb_endpoints = tried.nb_indices = 0;
    search_endpoints(c, &tried, residual, open_distance, place);
    if (nb_tried(c, RDO_MATCH_INDICES, place)) {
        search_indices(c, &tried, residual, original, place);
        try_endpoints_with_indices(c, &tried, place);
    }
}

#endif /* AVCODEC_TEXTURE_RDO_SUBBLOCK_SEARCH_TEMPLATE_C */
