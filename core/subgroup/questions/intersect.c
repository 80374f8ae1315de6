/* The intersection's graph is the core of the part of the product graph that holds the bases. That
 * part is folded already, and a breadth-first search meets it in canonical order. */
#include "core/subgroup/questions/intersect.h"

#include "core/base/buffer.h"
#include "core/subgroup/questions/pairs.h"

#include <string.h>

enum { VERTICES_BETWEEN_REPORTS = 1 << 12 };

/* The arrays of a graph whose size is not yet known. */
typedef struct {
    buffer first, target, label;
    size_t arcs;
} product;

static bool add_row(product *p, pair_set *met, const stallings_subgroup *h,
                    const stallings_subgroup *k, pair from)
{
    uint32_t arcs[2 * STALLINGS_MAX_RANK][2];
    vertex target[2 * STALLINGS_MAX_RANK];
    letter label[2 * STALLINGS_MAX_RANK];
    size_t count = pairs_common_arcs(arcs, h, k, from);
    for (size_t i = 0; i < count; i++) {
        label[i] = h->label[arcs[i][0]];
        target[i] = pairs_add(met, (pair){h->target[arcs[i][0]], k->target[arcs[i][1]]});
        if (target[i] == NO_VERTEX)
            return false;
    }
    buffer_add(&p->first, &(uint32_t){(uint32_t)p->arcs}, sizeof(uint32_t));
    buffer_add(&p->target, target, count * sizeof *target);
    buffer_add(&p->label, label, count * sizeof *label);
    p->arcs += count;
    return !p->first.failed && !p->target.failed && !p->label.failed;
}

static stallings_status explore(product *p, const stallings_subgroup *h,
                                const stallings_subgroup *k, product_watcher watch, void *context,
                                stallings_error *error)
{
    const size_t most_arcs = 2 * (size_t)STALLINGS_MAX_LETTERS;
    pair_set met = {0};
    bool ok = pairs_add(&met, (pair){0, 0}) != NO_VERTEX && add_row(p, &met, h, k, (pair){0, 0});
    stallings_status status = STALLINGS_OK;
    for (size_t v = 1; ok && !status && v < met.table.count && p->arcs <= most_arcs; v++) {
        ok = add_row(p, &met, h, k, pairs_at(&met, v));
        if (watch && (v % VERTICES_BETWEEN_REPORTS == 0 || v + 1 == met.table.count))
            status = watch(context, (int64_t)met.table.count, error);
    }
    pairs_clear(&met);
    if (status)
        return status;
    if (!ok)
        return error_no_memory(error);
    return p->arcs > most_arcs ? graph_too_large(error) : STALLINGS_OK;
}

/* NULL when memory runs out. */
static stallings_subgroup *assemble(const product *p, int ambient_rank)
{
    vertex vertices = (vertex)(p->first.size / sizeof(uint32_t));
    stallings_subgroup *g = graph_new(ambient_rank, vertices, (uint32_t)p->arcs);
    if (!g)
        return NULL;
    memcpy(g->first, p->first.data, p->first.size);
    memcpy(g->target, p->target.data, p->target.size);
    memcpy(g->label, p->label.data, p->label.size);
    g->first[vertices] = g->arcs;
    return g;
}

stallings_status intersect_watched(stallings_subgroup **meet, const stallings_subgroup *h,
                                   const stallings_subgroup *k, product_watcher watch,
                                   void *context, stallings_error *error)
{
    *meet = NULL;
    product p = {0};
    stallings_status status = explore(&p, h, k, watch, context, error);
    stallings_subgroup *g = status ? NULL : assemble(&p, h->ambient_rank);
    buffer_clear(&p.first);
    buffer_clear(&p.target);
    buffer_clear(&p.label);
    return status ? status : graph_finish(meet, g, error);
}

stallings_status stallings_subgroup_intersect(stallings_subgroup **meet,
                                              const stallings_subgroup *h,
                                              const stallings_subgroup *k, stallings_error *error)
{
    *meet = NULL;
    if (graph_check_ranks(h->ambient_rank, k->ambient_rank, error))
        return STALLINGS_BAD_INPUT;
    return intersect_watched(meet, h, k, NULL, NULL, error);
}
