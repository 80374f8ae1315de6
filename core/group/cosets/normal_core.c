/* The largest normal subgroup inside h, as the intersection of its conjugates. Meeting a subgroup
 * with a conjugate at least doubles its index, so the last intersection is most of the work. */
#include "core/group/cosets/order_bound.h"
#include "core/group/cosets/reach.h"
#include "core/subgroup/questions/intersect.h"

#include <inttypes.h>
#include <string.h>

enum {
    SMALL_INDEX = 7, /* the core's index is at most the factorial, which is no work */
    BYTES_TO_AN_ARC = 24,
    BYTES_TO_A_VERTEX = 48
};

static stallings_status refuse(const reach *r, int64_t bound, stallings_error *error)
{
    return error_set(error, STALLINGS_OUT_OF_REACH,
                     "the core is out of reach: its index is at least %" PRId64
                     ", and that is over %" PRId64 " cosets, %s",
                     bound, r->most, r->because);
}

static stallings_status watch(void *context, int64_t vertices, stallings_error *error)
{
    reach *r = context;
    if (reach_allow(r, vertices) < vertices)
        return refuse(r, vertices, error);
    return reach_report(r, vertices, vertices, error);
}

/* A conjugate of k, which is not normal, by a generator that does not normalize it. */
static stallings_subgroup *other_conjugate(const stallings_subgroup *k)
{
    for (uint32_t arc = 0;; arc += 2) {
        stallings_subgroup *other = graph_rebase(k, k->target[arc]);
        if (!other || memcmp(other->target, k->target, k->arcs * sizeof(vertex)) != 0)
            return other;
        stallings_subgroup_free(other);
    }
}

static stallings_status meet_conjugates(stallings_subgroup **core, const stallings_subgroup *h,
                                        reach *r, stallings_error *error)
{
    stallings_subgroup *k = graph_rebase(h, 0);
    stallings_status status = k ? STALLINGS_OK : error_no_memory(error);
    while (!status && !k->normal) {
        stallings_subgroup *other = other_conjugate(k);
        stallings_subgroup *meet = NULL;
        if (other)
            status = intersect_watched(&meet, k, other, watch, r, error);
        else
            status = error_no_memory(error);
        stallings_subgroup_free(other);
        stallings_subgroup_free(k);
        k = meet;
    }
    *core = k;
    return status;
}

/* A finitely generated subgroup of infinite index holds no normal subgroup but the trivial one. */
static stallings_status trivial_subgroup(stallings_subgroup **h, int ambient_rank,
                                         stallings_error *error)
{
    stallings_subgroup *g = graph_new(ambient_rank, 1, 0);
    if (g)
        g->first[0] = g->first[1] = 0;
    return graph_finish(h, g, error);
}

stallings_status stallings_subgroup_core(stallings_subgroup **core, const stallings_subgroup *h,
                                         const stallings_limits *limits, stallings_error *error)
{
    *core = NULL;
    reach r;
    size_t coset_size = BYTES_TO_A_VERTEX + 2 * (size_t)h->ambient_rank * BYTES_TO_AN_ARC;
    stallings_status status = reach_init(&r, limits, h->ambient_rank, coset_size, error);
    if (status)
        return status;
    if (!graph_is_cover(h))
        return trivial_subgroup(core, h->ambient_rank, error);
    int64_t bound = h->normal || h->vertices <= SMALL_INDEX ? h->vertices : order_bound(h, r.most);
    if (reach_allow(&r, bound) < bound)
        return refuse(&r, bound, error);
    return meet_conjugates(core, h, &r, error);
}
